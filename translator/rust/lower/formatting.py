"""`format_args!`. Its type is an enum with a variant for each use, and rendering one is a row of calls."""

from collections.abc import Sequence
from typing import NamedTuple

from ...core import ir
from ...diagnostics import InputError
from ...entries import AS_EXPECTED, NOT_AS_EXPECTED
from .. import refusal
from ..read import types
from ..read.items import Instance, member
from ..read.types import Ty
from .builder import Slot, Value
from .calls import Caller, Site
from .layout import ARGUMENTS, Variant, is_open
from .templates import Count, Placeholder, pieces

_U16, _U32 = types.PRIMITIVES["u16"], types.PRIMITIVES["u32"]
_LITERAL = "literal"  # the key of the variant that holds a text without placeholders


class Argument(NamedTuple):
    trait: str  # empty for a width or a precision
    value: Value  # a reference, or that number


class _Use(NamedTuple):
    template: bytes
    traits: tuple[str, ...]
    types: tuple[Ty, ...]


def panic_message(callee: str, text: str | None, assertion: str) -> str:
    if callee.endswith("::assert_failed"):
        return f"assertion `left {'!=' if assertion == 'Ne' else '=='} right` failed{f': {text}' if text else ''}"
    return "{}" if text is None else text


def tested_panic(caller: Caller, callee: str, message: Value, shown: str) -> ir.Terminator:
    """Make the whole message, and look in it for the text that the test expects."""
    code, name = caller.code, callee.rpartition("::")[2]
    model = Instance(f"std::testing::{name}", message.type.args if name == "panic_display" else ())
    found = caller.call_for(model, [message, code.literal(caller.work.expected.encode(), types.STR)])
    code.check(found.operand, shown + NOT_AS_EXPECTED)
    return ir.Fail(shown + AS_EXPECTED, code.span)


def argument(caller: Caller, constructor: str, reference: Value) -> Argument:
    """For `Argument::new_display(&x)` and its like."""
    code = caller.code
    if constructor == "from_usize":
        count = code.compute(_U16, code.slot(reference).deref().take().operand)
        code.check(code.binary("<=", count.operand, 0xFFFF), "Formatting argument out of range")
        return Argument("", count)
    trait = constructor.removeprefix("new_").title().replace("_", "")
    return Argument(f"std::fmt::{trait}", code.compute(reference.type, reference.operand))


def is_inert(caller: Caller, trait: str, type_: Ty) -> bool:
    """Whether formatting a value runs no code that the user wrote."""
    catalog, traits = caller.shared.catalog, caller.resolver.traits
    for part in caller.code.layout.inside(type_):
        if is_open(part) and part.kind != "pointer":
            return False
        for impl in traits.written(Ty("trait", trait, (part,))) if trait and types.is_users(part) else ():
            if not ((crate := catalog.crate(impl.path)) and crate.is_derived(impl)):
                return False
    return True


def make(caller: Caller, template: bytes, arguments: Sequence[Argument], result: Slot) -> None:
    use = _Use(template, tuple(each.trait for each in arguments), tuple(each.value.type for each in arguments))
    variant = caller.code.layout.add_variant(ARGUMENTS, use, Variant("format", use.types))
    caller.code.build(result, [each.value for each in arguments], variant)


def from_text(site: Site) -> None:
    variant = site.code.layout.add_variant(ARGUMENTS, _LITERAL, Variant(_LITERAL, (types.reference(types.STR),)))
    site.code.build(site.result, site.arguments, variant)


def render(site: Site) -> None:
    site.caller.call_generated("render", "Arguments::render", _render, site.arguments, site.result, ARGUMENTS)


def literal(site: Site) -> None:
    def write(caller: Caller, parameters: list[Slot], result: Slot) -> None:
        code, uses = caller.code, caller.code.layout.added(ARGUMENTS)
        for variant in code.each_variant(parameters[0].place, len(uses)):
            texts = [field.take() for field in code.fields(parameters[0], variant) if uses[variant] == _LITERAL]
            code.build(result, texts, len(texts))

    site.caller.call_generated(_LITERAL, "Arguments::as_str", write, site.arguments, site.result, ARGUMENTS)


def _render(caller: Caller, parameters: list[Slot], result: Slot) -> None:
    code, (arguments, formatter) = caller.code, parameters
    uses = code.layout.added(ARGUMENTS)

    def write(text: Value) -> None:
        caller.call_instance(Instance("std::fmt::piece"), [code.borrow(formatter.deref(), True), text], result)

    for variant in code.each_variant(arguments.place, len(uses)):
        use, fields = uses[variant], code.fields(arguments, variant)
        with code.guarded():
            if not isinstance(use, _Use):
                write(fields[0].take())
                continue
            code.build(result, [code.compute(types.UNIT, ir.Build(()))])
            for piece in pieces(use.template):
                for failed in code.each_variant(result.place, 2):
                    if failed:
                        code.stop(ir.Return(result.take().operand, code.span))
                if isinstance(piece, bytes):
                    write(code.literal(piece, types.STR))
                else:
                    _fill(caller, piece, use.traits[piece.argument], fields, formatter.deref(), result)


def _fill(caller: Caller, place: Placeholder, trait: str, fields: list[Slot], formatter: Slot, result: Slot) -> None:
    code, value = caller.code, fields[place.argument]

    def count(given: Count) -> Value:
        return fields[given.number].take() if given.indirect else Value(ir.Const(given.number), _U16)

    if trait == "std::fmt::Pointer":
        raise InputError(refusal.LIBRARY, "formatting an address is not supported")
    options = [Value(ir.Const(place.flags), _U32), count(place.width), count(place.precision)]
    caller.call_for(Instance("std::fmt::configure"), [code.borrow(formatter, True), *options])
    caller.call(member(trait, "fmt", value.deref().type), [value.take(), code.borrow(formatter, True)], result)
