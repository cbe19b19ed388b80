"""The few library functions that cannot be written in Rust. `models/exact.rs` declares those that models call."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from ..core import ir
from ..diagnostics import InputError
from . import arithmetic, inputs, refusal, types
from .builder import Builder, Slot, Value, expect_type, scalar
from .formatting import format_argument, run_formatter
from .items import Instance
from .types import EXACT, Ty

if TYPE_CHECKING:
    from .calls import Caller


class Site(NamedTuple):
    caller: Caller
    callee: Instance
    arguments: list[Value]
    result: Slot
    text: str | None  # a string literal among the arguments

    @property
    def code(self) -> Builder:
        return self.caller.code

    @property
    def type(self) -> Ty:
        return self.callee.arguments[0]

    def target(self, index: int) -> Slot:
        """What an argument points to."""
        return self.code.slot(self.arguments[index]).deref()


def _box(site: Site) -> None:
    expect_type(site.arguments[0].type, site.result.deref().type)
    site.code.assign(site.result, ir.Build((site.arguments[0].operand,)))


def _effect(statement: Callable[[Site], ir.Statement | None]) -> Callable[[Site], None]:
    def lower(site: Site) -> None:
        if made := statement(site):
            site.code.emit(made)
        site.code.build(site.result, [])

    return lower


def _value(value: Callable[[Site], Value]) -> Callable[[Site], None]:
    return lambda site: site.code.store(site.result, value(site))


def _unreachable(site: Site) -> None:
    """Only `derive` gets to call it in safe code, where variants that it has compared equal would differ."""
    if "intrinsics" in site.caller.program.resolver.catalog.crate.words:
        raise InputError(refusal.LIBRARY, "`intrinsics::unreachable` is not supported")


def _discriminant(site: Site) -> Value:
    return site.caller.discriminant(site.target(0), site.result.type)


def _checked(site: Site) -> Value:
    return arithmetic.checked(
        site.code, site.arguments[0].operand, site.type, site.text or site.caller.message or "compute"
    )


def _array(site: Site) -> None:
    elements = [site.code.local(field.type) for field in site.code.fields(site.result)]
    function = site.code.slot(site.arguments[0])
    for index, element in enumerate(elements):
        site.caller.call_value(function, [scalar(index, types.USIZE)], element)
    site.code.build(site.result, [element.take() for element in elements])


def _elements(site: Site) -> None:
    """Each element of an array, or of a reference to one, in a `Some`."""
    code, whole = site.code, site.code.slot(site.arguments[0])
    borrowed = whole.type.kind != "array"
    options: list[Value] = []
    for element, target in zip(
        code.fields(whole.deref() if borrowed else whole), code.fields(site.result), strict=True
    ):
        option = code.local(target.type)
        code.build(option, [code.borrow(element, whole.type.kind == "&mut") if borrowed else element.take()], 1)
        options.append(option.take())
    code.build(site.result, options)


def _format(site: Site) -> None:
    """`fmt` gives `Ok(())`, and `to_string` a `String`, whose model also has one field with nothing in it."""
    debug = site.callee.definition == "std::fmt::Debug::fmt"
    run_formatter(site.caller, "std::fmt::Debug" if debug else "std::fmt::Display", site.target(0))
    site.code.build(site.result, [site.code.compute(types.UNIT, ir.Build(()))])


def _to_string(site: Site) -> None:
    """A type without `Display` may have an impl of the user's."""
    traits, trait = site.caller.program.resolver.traits, Ty("named", "std::string::ToString", (site.type,))
    if traits.choices(trait):
        site.caller.call_instance(traits.select(trait, "to_string").member("to_string"), site.arguments, site.result)
    else:
        _format(site)


def _size(site: Site) -> Value:
    bits = {**types.BITS, types.BOOL: 8, types.CHAR: 32, types.UNIT: 0}.get(site.type)
    if bits is None:
        raise InputError(refusal.LIBRARY, f"the size of `{site.type}` is not known to us")
    return scalar(bits // 8, types.USIZE)


def _width(site: Site) -> None:
    fits = site.code.binary("<=", site.target(0).take().operand, 0xFFFF)
    site.code.emit(ir.Assert(fits, "Formatting argument out of range", site.code.span))
    site.code.assign(site.result, ir.Build(()))


def _implements(trait: str) -> Callable[[Site], Value]:
    def value(site: Site) -> Value:
        def holds(type_: Ty) -> bool:
            if trait == "std::marker::Copy" and type_.kind in ("tuple", "array", "&mut", "value"):
                return type_.kind != "&mut" and all(map(holds, type_.args))
            verdict = site.caller.program.resolver.traits.holds(Ty("named", trait, (type_,)))
            if verdict is None:
                raise InputError(refusal.LIBRARY, f"it is not clear whether `{type_}` implements `{trait}`")
            return verdict

        return Value(ir.Const(holds(site.type)), types.BOOL)

    return value


def _unsupported(site: Site) -> None:
    raise InputError(refusal.LIBRARY, f"{site.text} is not supported")


_INTRINSICS: dict[str, Callable[[Site], None]] = {
    "boxed::Box::new": _box,
    "mem::swap": _effect(lambda site: ir.Swap(site.target(0).place, site.target(1).place, site.code.span)),
    "mem::size_of": _value(_size),
    "process::exit": lambda site: site.code.emit(ir.Assume(ir.Const(False), site.code.span)),
    "kani::any": lambda site: inputs.kani_any(site.caller, site.result),
    "kani::Arbitrary::any": lambda site: inputs.kani_any(site.caller, site.result),
    "kani::assume": _effect(lambda site: ir.Assume(site.arguments[0].operand, site.code.span)),
    "kani::assert": _effect(
        lambda site: ir.Assert(site.arguments[0].operand, site.text or "assertion failed", site.code.span)
    ),
    "kani::cover": _effect(lambda site: None),
    "fmt::Argument::from_usize": _width,
    "kani::any_array": lambda site: inputs.kani_any(site.caller, site.result),
    "kani::Arbitrary::any_array": lambda site: inputs.kani_any(site.caller, site.result),
    "fmt::Debug::fmt": _format,
    "fmt::Display::fmt": _format,
    "string::ToString::to_string": _to_string,
    "intrinsics::discriminant_value": _value(_discriminant),
    "intrinsics::unreachable": _unreachable,
    "exact::variant_number": _value(_discriminant),
    "exact::exact": _value(lambda site: Value(arithmetic.number(site.code, site.arguments[0]), EXACT)),
    "exact::literal_number": _value(lambda site: Value(ir.Copy(site.target(0).place), EXACT)),
    "exact::narrow": _value(lambda site: Value(site.arguments[0].operand, site.type)),
    "exact::wrap": _value(lambda site: arithmetic.wrap(site.code, site.arguments[0].operand, site.type)),
    "exact::checked": _value(_checked),
    "exact::lowest": _value(lambda site: scalar(types.bounds(site.type)[0], EXACT)),
    "exact::highest": _value(lambda site: scalar(types.bounds(site.type)[1], EXACT)),
    "exact::width": _value(lambda site: scalar(types.BITS[site.type], EXACT)),
    "exact::unsupported": _unsupported,
    "exact::is_copy": _value(_implements("std::marker::Copy")),
    "exact::declares_fused": _value(_implements("std::iter::FusedIterator")),
    "array::from_fn": _array,
    "array::elements": _elements,
}


def lower_intrinsic(site: Site) -> bool:
    """Whether the callee is one."""
    definition = site.callee.definition
    if definition.startswith("std::fmt::Argument::new_"):
        format_argument(site.caller, site.callee, site.arguments, site.result)
    elif definition.startswith("std::") and definition[5:] in _INTRINSICS:
        _INTRINSICS[definition[5:]](site)
    else:
        return False
    return True
