"""Tell whether the rounds of a loop over an iterator come to the same in every order."""

from collections.abc import Callable, Iterator

from ...graphs import postorder
from ..read import mir, types
from ..read.items import Instance
from ..read.types import Ty
from .dataflow import PANICS, Dataflow
from .facts import changes

Callee = Callable[[mir.Call], Instance | None]


def commutes(flow: Dataflow, head: mir.Call, iterator: int, callee: Callee) -> bool:
    """`head` calls `next` on the local `iterator`, which has no other use.

    The loop must end only at its last item or in a panic, and change nothing but its items and totals that only grow.
    Whether such a total overflows does not depend on the order either.
    """
    body, rounds = flow.body, _rounds(flow, head, iterator)
    if rounds is None:
        return False
    inside = [line.action for number in rounds for line in body.blocks[number]]
    outside = (line.action for number in mir.reachable(body) if number not in rounds for line in body.blocks[number])
    outer = {*range(body.arity + 1), *(place.local for action in outside for place in mir.mentioned(action))}
    outer = {local for local in outer if body.locals[local] is not types.UNIT}  # all loops share one such
    additions = {id(step): total for action in inside for step, total in _addition(flow, action, callee)}
    others = [action for action in inside if id(action) not in additions]
    return not any(
        isinstance(action, mir.Refused)
        or any(place.local in additions.values() for place in mir.mentioned(action))
        or any(place.local in outer for place, _ in changes(action))
        for action in others
    )


def _rounds(flow: Dataflow, head: mir.Call, iterator: int) -> set[int] | None:
    """The blocks that run for an item, unless they can leave the loop other than by a panic."""
    blocks = flow.body.blocks
    match [line.action for line in blocks[head.target]] if head.target is not None else None:
        case [mir.Assign(tested, mir.Discriminant(head.result)), mir.Branch(mir.Read(read), cases, otherwise)] if (
            tested == read
        ):
            some, none = (dict(cases).get(variant, otherwise) for variant in (1, 0))
        case _:
            return None

    def reached(start: int) -> set[int]:
        found = postorder(
            [start], lambda at: [] if blocks[at][-1].action is head else mir.successors(blocks[at][-1].action)
        )
        return {at for at in found if blocks[at][-1].action is not head and blocks[at][-1].action != mir.End(False)}

    rounds = reached(some)
    for action in (line.action for number in rounds for line in blocks[number]):
        stops = (
            isinstance(action, mir.Call) and action.target is None and not PANICS.fullmatch(flow.callee_name(action))
        )
        if stops or action == mir.End(True) or mir.written(action) == mir.Place(iterator):
            return None
    return rounds if rounds.isdisjoint(reached(none)) else None


def _addition(flow: Dataflow, action: mir.Action, callee: Callee) -> Iterator[tuple[mir.Action, int]]:
    """If it is `total += amount`, for an amount that is not negative: the line that names the total, and that."""
    locals_ = flow.body.locals
    match action:
        case mir.Assign(mir.Place(total, ()), mir.Operation("Add", (mir.Read(left), amount))) if left == action.target:
            if _is_natural(amount, locals_[total]):
                yield action, total
        case mir.Call(_, _, (mir.Read(mir.Place(reference, ())), _)):
            match first := flow.definitions.get(reference):
                case mir.Assign(_, mir.Borrow(mir.Place(total, ()), True)) if _is_unsigned(locals_[total]):
                    found, type_ = callee(action), locals_[total]
                    trait = Ty("trait", "std::ops::AddAssign", (type_, types.reference(type_, False)))
                    if found and found.trait is trait:
                        yield first, total


def _is_natural(amount: mir.Operand, type_: Ty) -> bool:
    if isinstance(amount, mir.Read):
        return amount.move and _is_unsigned(type_)  # a temporary, so the line that fills it shows what it reads
    return amount.kind == "scalar" and type_ in types.BITS and types.from_bits(amount.number, type_) >= 0


def _is_unsigned(type_: Ty) -> bool:
    return type_ in types.BITS and types.bounds(type_)[0] == 0
