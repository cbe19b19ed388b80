"""Complete the operands of a closure.

rustc prints one operand for each variable that a closure mentions. Where it captures several fields of one variable,
the last operands are missing. Those captured by reference were borrowed just before, and those captured by value are
known from the closure's own names for them, such as `point__x`.
"""

from collections.abc import Callable, Iterator

from ..diagnostics import InputError
from . import mir, refusal
from .layout import Layout
from .types import Ty


def complete_captures(
    closure: mir.Body,
    types: tuple[Ty, ...],
    body: mir.Body,
    before: list[mir.Line],
    scope: int,
    layout: Layout,
    type_of: Callable[[mir.Place], Ty],
    has_macros: bool,
) -> list[mir.Operand]:
    """All operands, for a closure that is built in this scope of the body, after these lines of its block."""
    names: dict[int, tuple[str, bool]] = {}
    for name, place, _, _ in closure.variables:
        if place.local == 1 and (fields := [step.key for step in place.steps if step.kind == "field"]):
            names[int(fields[0])] = name, place.steps[-1].kind == "deref"
    borrows = [
        line.action.target
        for line in before[len(before) - sum(borrowed for _, borrowed in names.values()) :]
        if isinstance(line.action, mir.Assign) and isinstance(line.action.value, mir.Borrow)
    ]
    if sorted(names) != list(range(len(types))) or len(borrows) != sum(borrowed for _, borrowed in names.values()):
        raise _unclear()
    depth = {outer: index for index, outer in enumerate(body.enclosing(scope))}
    visible = sorted((name for name in reversed(body.variables) if name.scope in depth), key=lambda v: depth[v.scope])
    operands: list[mir.Operand] = []
    for index, type_ in enumerate(types):
        name, borrowed = names[index]
        if borrowed:
            operands.append(mir.Read(borrows.pop(0), True))
            continue
        found = [
            (variable.name, place)
            for variable in visible
            if f"{name}__".startswith(f"{variable.name}__")
            for place in _follow(variable.place, type_of(variable.place), name[len(variable.name) :], layout, type_)
        ]
        # The innermost of one name is meant, unless a macro's hygiene hides it.
        if not found or (len(found) > 1 and (has_macros or len({variable for variable, _ in found}) > 1)):
            raise _unclear()
        operands.append(mir.Read(found[0][1], not layout.is_plain(type_)))
    return operands


def _follow(place: mir.Place, type_: Ty, fields: str, layout: Layout, wanted: Ty) -> Iterator[mir.Place]:
    if not fields:
        yield from [place] * (type_ is wanted)
    elif len(variants := layout.variants(type_)) == 1:
        for index, field in enumerate(variants[0].fields):
            name = f"__{variants[0].field_names[index] if variants[0].field_names else index}"
            if f"{fields}__".startswith(f"{name}__"):
                inner = place._replace(steps=(*place.steps, mir.Step("field", index)))
                yield from _follow(inner, field, fields[len(name) :], layout, wanted)


def _unclear() -> InputError:
    return InputError(
        refusal.AMBIGUOUS,
        "it is not clear which fields this closure captures",
        help="bind each captured field to a variable of its own first",
    )
