"""Complete the operands of a closure.

rustc prints one operand for each variable that a closure mentions. Where it captures several fields of one variable,
the last operands are missing. Those captured by reference were borrowed just before, and those captured by value are
known from the closure's own names for them, such as `point__x`, and from where it says that `point` is declared.
"""

from collections.abc import Callable, Iterator

from ...diagnostics import InputError, Span
from .. import refusal
from ..read import mir
from ..read.types import Ty
from .layout import Layout


def complete_captures(
    printed: tuple[mir.Operand, ...],
    closure: mir.Body,
    types: tuple[Ty, ...],
    body: mir.Body,
    before: list[mir.Line],
    layout: Layout,
    type_of: Callable[[mir.Place], Ty],
    has_macros: bool,
) -> list[mir.Operand]:
    """All operands, for a closure that is built in the body after these lines of its block."""
    names: dict[int, tuple[mir.Variable, bool]] = {}
    for capture in closure.variables:
        local, steps = capture.place
        if local == 1 and (fields := [step.key for step in steps if step.kind == "field"]):
            names[int(fields[0])] = capture, steps[-1].kind == "deref"
    borrows = [
        line.action.target
        for line in before[len(before) - sum(borrowed for _, borrowed in names.values()) :]
        if isinstance(line.action, mir.Assign) and isinstance(line.action.value, mir.Borrow)
    ]
    if sorted(names) != list(range(len(types))) or len(borrows) != sum(borrowed for _, borrowed in names.values()):
        raise _unclear()
    operands = list(printed)
    for index, type_ in enumerate(types):
        capture, borrowed = names[index]
        reference = borrows.pop(0) if borrowed else None
        if index < len(printed):
            continue
        if reference:
            operands.append(mir.Read(reference, True))
            continue
        owners = [variable for variable in body.variables if f"{capture.name}__".startswith(f"{variable.name}__")]
        # A macro can declare several variables with one token. In a guard, one binding has two locals.
        if len(owners) > 1 and not has_macros:
            owners = [variable for variable in owners if _covers(variable.span, capture.span)]
            if len(owners) > 1 and capture.span and all(variable.span for variable in owners):
                shown = {operand.place.local for operand in printed if isinstance(operand, mir.Read)}
                owners = [variable for variable in owners if variable.place.local in shown]
        if len(owners) != 1:
            raise _unclear()
        name, place, _, _ = owners[0]
        found = list(_follow(place, type_of(place), capture.name[len(name) :], layout, type_))
        if len(found) != 1:
            raise _unclear()
        operands.append(mir.Read(found[0], not layout.is_plain(type_)))
    return operands


def _covers(pattern: Span | None, name: Span | None) -> bool:
    if pattern is None or name is None or pattern.file != name.file:
        return True
    return pattern.line == name.line and pattern.column <= name.column < pattern.column + pattern.length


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
