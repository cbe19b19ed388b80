"""The few library functions that cannot be written in Rust. `models/exact.rs` declares those that models call."""

from collections.abc import Callable

from ...core import ir
from ...core import types as core
from ...diagnostics import InputError
from .. import refusal
from ..read import types
from ..read.types import EXACT, Ty
from ..resolve import builtin
from . import arithmetic, formatting, inputs, vectors
from .builder import Value, expect_type, scalar
from .calls import DROP, HANDS_OVER, INPUT, Site
from .casts import discriminant
from .cells import HEAP
from .destructors import drop, require_faithful
from .downcasts import DOWNCASTS
from .facts import FACTS
from .findings import EXITS
from .floats import IEEE_FUNCTIONS
from .layout import is_open
from .ownership import finishes_on_drop, needs_drop
from .sequences import SEQUENCES, effect, value
from .sizes import Size, size


def _box(site: Site) -> None:
    expect_type(site.arguments[0].type, site.result.deref().type)
    site.code.assign(site.result, ir.Build((site.operand(0),)))


def _unreachable(site: Site) -> None:
    """`derive` calls it where variants that it has compared equal would differ."""
    if not site.caller.shared.catalog.is_derived(site.caller.definition):
        raise InputError(refusal.LIBRARY, "`intrinsics::unreachable` is not supported")


def _discriminant(site: Site) -> Value:
    return discriminant(site.caller, site.target(0), site.result.type)


def _size(site: Site) -> Size:
    return size(site.type, site.code.layout, site.caller.shared.catalog)


def _from_rustc(site: Site) -> int | None:
    """What the real function returns, where rustc has made an instance of it."""
    resolver = site.caller.resolver
    numbers = {resolver.instances.result(symbol) for symbol in resolver.callees.made(site.callee)}
    return numbers.pop() if len(numbers) == 1 else None


def _asked_of_rustc(site: Site) -> Value:
    if (number := _from_rustc(site)) is None:
        raise InputError(refusal.LIBRARY, f"`{site.caller.shared.name(site.callee)}` is not known to us here")
    return scalar(number, site.result.type)


def _align_of(site: Site) -> Value:
    type_ = site.type
    while type_.kind in ("array", "slice"):
        type_ = type_.args[0]
    if types.is_word(type_) and types.BITS[types.USIZE] == 64:  # on narrower platforms, wide numbers differ
        return scalar(size(type_, site.code.layout, site.caller.shared.catalog).alignment, types.USIZE)
    return _asked_of_rustc(site)


def _size_of(site: Site) -> Value:
    least, most, _ = _size(site)
    if least != most and (number := _from_rustc(site)) is not None:
        least = most = number
    if least != most:
        raise InputError(refusal.LIBRARY, f"the size of `{site.type}` is not known to us")
    return scalar(least, types.USIZE)


def _fact(test: Callable[[Site], object]) -> Callable[[Site], None]:
    return value(lambda site: scalar(bool(test(site)), types.BOOL))


def _is_copy(site: Site) -> bool:
    """Where that is not clear, as for some of the library's types, a model moves the value."""
    return bool(site.caller.resolver.traits.holds(Ty("trait", builtin.COPY, (site.type,))))


def _declares_fused(site: Site) -> bool:
    choices = site.caller.resolver.traits.user_choices(Ty("trait", "std::iter::FusedIterator", (site.type,)))
    if choices and not any(choice.certain for choice in choices):
        raise InputError(refusal.LIBRARY, f"it is not clear whether `{site.type}` is a `FusedIterator`")
    return bool(choices)


def _may_be_users(type_: Ty) -> bool:
    return is_open(type_) or types.is_users(type_)


def _unsupported(site: Site) -> None:
    raise InputError(refusal.LIBRARY, f"{site.text} is not supported")


def _alike(one: core.Type, other: core.Type) -> bool:
    match one, other:
        case core.Seq(), core.Seq():
            return _alike(one.element, other.element)
        case core.Tuple(), core.Tuple():
            return len(one.items) == len(other.items) and all(map(_alike, one.items, other.items))
        case core.Box() | core.MutRef() | core.SharedRef(), core.Box() | core.MutRef() | core.SharedRef():
            return type(one) is type(other) and _alike(one.target, other.target)
    return one == other


def _reinterpret(site: Site) -> Value:
    [(operand, type_)], lower = site.arguments, site.code.layout.lower
    if not _alike(lower(type_), lower(site.result.type)):
        if made := vectors.converted(site.code, site.arguments[0], site.result.type):
            return made
        raise refusal.unreadable(f"the use of a `{type_}` in the place of this type", types.show(site.result.type))
    return Value(operand, site.result.type)


def _choose(site: Site) -> Value:
    what = site.text or "a choice that the library leaves open"
    return site.code.compute(types.USIZE, ir.Arbitrary(what, bound=site.operand(0)))


def _hand_over(site: Site) -> None:
    for _, type_ in site.arguments:
        if needs_drop(site.caller.work, type_.args[0] if type_.kind == "&mut" else type_):
            require_faithful(site.caller.work, site.callee.definition, type_)


def _truncate(site: Site) -> None:
    if needs_drop(site.caller.work, site.type):
        require_faithful(site.caller.work, site.caller.definition, site.type)
    SEQUENCES["truncate"](site)


def _drop_in_place(site: Site) -> None:
    drop(site.caller, site.target(0))
    site.code.build(site.result, [])


def _any(site: Site) -> None:
    inputs.kani_any(site.caller, site.result)


def _exit(site: Site) -> None:
    site.caller.work.findings.found.add(EXITS)
    site.code.emit(ir.Assume(ir.Const(False), site.code.span))


_BY_NAME: dict[str, Callable[[Site], None]] = {
    "boxed::Box::new": _box,
    "mem::swap": effect(lambda site: ir.Swap(site.target(0).place, site.target(1).place, site.code.span)),
    "mem::size_of": value(_size_of),
    "mem::align_of": value(_align_of),
    "mem::needs_drop": value(_asked_of_rustc),
    "process::exit": _exit,
    "intrinsics::discriminant_value": value(_discriminant),
    "intrinsics::unreachable": _unreachable,
    "kani::any": _any,
    "kani::Arbitrary::any": _any,
    "kani::any_array": _any,
    "kani::Arbitrary::any_array": _any,
    "kani::assume": effect(lambda site: ir.Assume(site.operand(0), site.code.span)),
    "kani::assert": effect(lambda site: ir.Assert(site.operand(0), site.text or "{}", site.code.span)),
    "kani::cover": effect(lambda site: ir.Cover(site.operand(0), site.text or "{}", site.code.span)),
    "fmt::Arguments::from_str": formatting.from_text,
    "fmt::Arguments::from_str_nonconst": formatting.from_text,
    "fmt::render": formatting.render,
    "fmt::literal": formatting.literal,
    "input::cooked": lambda site: inputs.cook(site.caller, site.arguments[0], site.result),
    "exact::variant_number": value(_discriminant),
    "exact::exact": value(lambda site: Value(arithmetic.number(site.code, site.arguments[0]), EXACT)),
    "exact::narrow": value(lambda site: Value(site.operand(0), site.type)),
    "exact::wrap": value(lambda site: arithmetic.wrap(site.code, site.operand(0), site.type)),
    "exact::checked": value(lambda site: arithmetic.checked(site.code, site.operand(0), site.type, site.text or "{}")),
    "exact::lowest": value(lambda site: scalar(types.bounds(site.type)[0], EXACT)),
    "exact::highest": value(lambda site: scalar(types.bounds(site.type)[1], EXACT)),
    "exact::width": value(lambda site: scalar(types.BITS[site.type], EXACT)),
    "exact::least_size": value(lambda site: scalar(_size(site).least, EXACT)),
    "exact::most_size": value(lambda site: scalar(_size(site).most, EXACT)),
    "exact::is_copy": _fact(_is_copy),
    "exact::is_scalar": _fact(lambda site: types.is_scalar(site.type)),
    "exact::is_object": _fact(lambda site: site.type.kind == "dyn"),
    "exact::finishes_on_drop": _fact(lambda site: finishes_on_drop(site.caller.work, site.type)),
    "exact::is_same": _fact(lambda site: site.type is site.callee.arguments[1]),
    "exact::is_users": _fact(lambda site: any(map(_may_be_users, site.type.walk()))),
    "exact::clones_by_copy": _fact(lambda site: site.code.layout.clones_by_copy(site.type)),
    "exact::declares_fused": _fact(_declares_fused),
    "exact::duplicate": SEQUENCES["duplicate"],
    "exact::reinterpret": value(_reinterpret),
    "exact::leak": value(lambda site: site.code.borrow(site.code.boxed(site.arguments[0]), True)),
    "exact::choose": value(_choose),
    "exact::needs_drop": _fact(lambda site: needs_drop(site.caller.work, site.type)),
    "exact::discard": lambda site: site.code.build(site.result, []),
    "exact::drop_in_place": _drop_in_place,
    "exact::unsupported": _unsupported,
    **{f"sequence::{name}": lower for name, lower in SEQUENCES.items()},
    **{f"ieee::{name}": lower for name, lower in IEEE_FUNCTIONS.items()},
    **{f"any::{name}": lower for name, lower in DOWNCASTS.items()},
    "sequence::truncate": _truncate,
    **{f"heap::{name}": lower for name, lower in HEAP.items()},
    **{f"facts::{name}": lower for name, lower in FACTS.items()},
}

INTRINSICS: dict[str, Callable[[Site], None]] = {
    **{f"std::{name}": lower for name, lower in _BY_NAME.items()},
    DROP: lambda site: drop(site.caller, site.result),
    HANDS_OVER: _hand_over,
    INPUT: lambda site: inputs.arbitrary(site.caller, site.result),
}
