"""Complete the operands of a closure.

rustc prints one operand for each variable that a closure mentions. Where it captures several fields of one variable,
the last operands are missing. Those captured by reference were borrowed just before, and those captured by value are
known from the closure's own names for them, such as `point__x`, and from where it says that `point` is declared.
"""

from collections.abc import Callable, Iterator, Sequence

from ...diagnostics import InputError, Span
from .. import refusal
from ..read import mir
from ..read.types import Ty
from ..resolve.catalog import Catalog
from .calls import Caller
from .layout import Layout
from .places import Places


def with_captures(caller: Caller, places: Places, body: mir.Body, block: int) -> list[mir.Line]:
    lines = body.blocks[block]
    completed = list(lines)
    for index, line in enumerate(lines):
        match line.action:
            case mir.Assign(target, mir.Aggregate("closure") as value):
                try:
                    operands = _operands(caller, places, body, lines[:index], places.type_of(target), value)
                    action = mir.Assign(target, value._replace(operands=tuple(operands)))
                except InputError as error:
                    action = mir.Refused(error)
                completed[index] = line._replace(action=action)
    return completed


def _operands(
    caller: Caller, places: Places, body: mir.Body, before: list[mir.Line], type_: Ty, value: mir.Aggregate
) -> Sequence[mir.Operand]:
    """For a closure that is built after these lines of its block."""
    if type_.kind != "closure" or type_.name != value.closure:
        raise refusal.unreadable("this closure", value.closure)
    catalog, layout, printed = caller.shared.catalog, caller.code.layout, value.operands
    types = layout.variants(type_)[0].fields
    if len(printed) == len(types):
        return printed
    closure, (has_macros, is_written) = catalog.body(type_.name), _macros(catalog, type_.name)
    names: dict[int, tuple[mir.Variable, bool]] = {}
    for capture in closure.variables:
        local, steps = capture.place
        if local == 1 and (fields := [step.key for step in steps if step.kind == "field"]):
            names[int(fields[0])] = capture, steps[-1].kind == "deref"
    borrows = [
        line.action.target
        for line in before[max(0, len(before) - sum(borrowed for _, borrowed in names.values())) :]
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
        if len(owners) > 1 and (not has_macros or all(is_written(each.span) for each in (capture, *owners))):
            owners = [variable for variable in owners if _covers(variable.span, capture.span)]
            if len(owners) > 1 and not has_macros and capture.span and all(variable.span for variable in owners):
                shown = {operand.place.local for operand in printed if isinstance(operand, mir.Read)}
                owners = [variable for variable in owners if variable.place.local in shown]
        if len(owners) != 1:
            raise _unclear()
        name, place, _, _ = owners[0]
        found = list(_follow(place, places.type_of(place), capture.name[len(name) :], layout, type_))
        if len(found) != 1:
            raise _unclear()
        operands.append(mir.Read(found[0], not layout.is_plain(type_)))
    return operands


def _macros(catalog: Catalog, closure: str) -> tuple[bool, Callable[[Span | None], bool]]:
    """Whether its file may declare a macro, and whether a place is in its function and in no macro's definition."""
    crate, function = catalog.crate(closure), catalog.around(closure)
    extent = function and crate and (function.extent if function.extent and not function.extent.expanded else None)
    text, start = (crate.compiled.text(extent.file), crate.compiled.span(extent)) if crate and extent else (None, None)
    if not (crate and extent and text and start) or any(token.text == "macro_rules" for token in crate.tokens(extent)):
        return True, lambda _: False
    lines = range(extent.line, extent.end_line + 1)
    return "macro_rules" in text.text, lambda span: span is not None and span.file == start.file and span.line in lines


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
