"""Rewrite the forms of MIR that pass through raw memory, or whose order the core cannot keep."""

from collections.abc import Callable

from ..read import mir, types
from ..read.types import Ty

LENGTH, INTO_VEC = "Length", "IntoVec"  # operations of our own, on a place and on an array

CalleeName = Callable[[mir.Call], str]


def rewrite_idioms(body: mir.Body, callee_name: CalleeName) -> mir.Body:
    blocks = {number: _parts_last(_lengths(block, body)) for number, block in body.blocks.items()}
    return _vectors(body._replace(blocks=blocks), callee_name)


def _lengths(block: list[mir.Line], body: mir.Body) -> list[mir.Line]:
    """The length of a slice is read through a raw pointer, or from a reference."""
    lines: list[mir.Line] = []
    for line in block:
        match lines[-1].action if lines else None, line.action:
            case mir.Assign(raw, mir.Borrow(place)), mir.Assign(
                target, mir.Operation("PtrMetadata", (mir.Read(read),))
            ) if raw == read and body.locals[raw.local].kind == "raw":
                lines[-1] = line._replace(action=mir.Assign(target, mir.Operation(LENGTH, (mir.Read(place, False),))))
            case _, mir.Assign(target, mir.Operation("PtrMetadata", (mir.Read(read),))):
                place = read._replace(steps=(*read.steps, mir.Step("deref")))
                lines.append(line._replace(action=mir.Assign(target, mir.Operation(LENGTH, (mir.Read(place, False),)))))
            case _:
                lines.append(line)
    return lines


def _parts_last(block: list[mir.Line]) -> list[mir.Line]:
    """In `[rest @ .., last]`, `rest` borrows the whole sequence, so `last` must have its element before that."""
    lines = list(block)
    for index in reversed(range(len(lines))):
        match lines[index].action:
            case mir.Assign(target, mir.Borrow(place, True)) if place.steps and place.steps[-1].kind == "part":
                last = index
                for later, (action, _, _) in enumerate(lines[index + 1 : -1], index + 1):
                    if any(other.local == target.local for other in mir.mentioned(action)):
                        break
                    if any(_is_beside(other, place) for other in mir.inspected(action)):
                        last = later
                    elif any(other.local == place.local for other in mir.mentioned(action)):
                        break
                lines.insert(last, lines.pop(index))
    return lines


def _is_beside(place: mir.Place, part: mir.Place) -> bool:
    depth = len(part.steps) - 1
    inside = place.local == part.local and place.steps[:depth] == part.steps[:depth]
    return inside and len(place.steps) > depth and place.steps[depth].kind == "element"


def _vectors(body: mir.Body, callee_name: CalleeName) -> mir.Body:
    """`vec![…]` writes an array into a box that is not yet initialized. We keep the array in the box's locals."""
    actions = [line.action for block in body.blocks.values() for line in block]
    calls = [action for action in actions if isinstance(action, mir.Call)]
    moved = {
        call.arguments[0].place: call
        for call in calls
        if callee_name(call) == "std::boxed::box_assume_init_into_vec_unsafe"
        and isinstance(call.arguments[0], mir.Read)
    }
    if not moved:
        return body
    boxes = {
        action.value.place.local: action.target.local
        for action in actions
        if isinstance(action, mir.Assign) and action.target in moved and isinstance(action.value, mir.Read)
    }
    arrays: dict[int, Ty] = {}

    def rewritten(action: mir.Action) -> mir.Action:
        match action:
            case mir.Call(mir.Place(local, ()), _, (), int(target)) if local in boxes:
                return mir.Goto(target) if callee_name(action) == f"{types.BOX}::new_uninit" else action
            case mir.Assign(mir.Place(local, (mir.Step("deref"), *_, mir.Step("field", _, Ty() as array))), value):
                if local in boxes:
                    arrays[local] = arrays[boxes[local]] = array
                    return mir.Assign(mir.Place(local), value)
        return action

    blocks = {n: [line._replace(action=rewritten(line.action)) for line in block] for n, block in body.blocks.items()}
    for block in blocks.values():
        call = block[-1].action
        if isinstance(call, mir.Call) and call.target is not None and any(call is other for other in moved.values()):
            made = mir.Assign(call.result, mir.Operation(INTO_VEC, call.arguments))
            block[-1:] = [block[-1]._replace(action=made), block[-1]._replace(action=mir.Goto(call.target))]
    return body._replace(locals={**body.locals, **arrays}, blocks=blocks)
