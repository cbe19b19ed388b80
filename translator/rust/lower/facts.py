"""The functions of `models/facts.rs`, on which the collections build."""

from collections.abc import Callable, Iterator

from ...core import ir
from ...diagnostics import InputError
from .. import refusal
from ..read import mir, types
from ..read.names import in_library
from ..read.types import Ty
from ..resolve import builtin
from . import vectors
from .builder import Slot, Value, scalar
from .calls import Caller, Site
from .findings import CELLS, EXITS
from .layout import is_address, is_open
from .sequences import effect, value

_EQUALITY = "std::cmp::PartialEq"
_EQ = "std::cmp::Eq"
_HASH = (_EQUALITY, "std::hash::Hash")
_ORDER = (_EQUALITY, "std::cmp::PartialOrd", "std::cmp::Ord")
_BINARY = (_EQUALITY, "std::cmp::PartialOrd")
_BORROW = "std::borrow::Borrow"
_TOLD_APART = ("std::borrow::Cow",)  # by a `match`, although they compare equal


def has_plain_order(caller: Caller, type_: Ty) -> bool:
    return _is_plain(caller, type_, _ORDER)


def _is_plain(caller: Caller, type_: Ty, traits: tuple[str, ...]) -> bool:
    layout = caller.code.layout
    for part in layout.inside(type_):
        if is_open(part) or is_address(part) or layout.refusal(part) or part in types.FLOATS:
            return False
        if traits is _ORDER and (part.kind == "&mut" or part.name in _TOLD_APART):
            return False
        if part.kind == "adt" and not in_library(part.name) and not _derives(caller, part, traits):
            return False
    return True


def _derives(caller: Caller, adt: Ty, traits: tuple[str, ...]) -> bool:
    """A `Borrow` that leads to the type may be written for any other, so none may be in its crate."""
    crate = caller.shared.catalog.crate(adt.name)
    if crate is None or crate.declarations.impls(_BORROW) or caller.code.layout.destructor(adt):
        return False
    references = (Ty("trait", trait, (adt, adt) if trait in _BINARY else (adt,)) for trait in traits)
    return all(crate.is_derived(impl) for trait in references for impl in caller.resolver.traits.written(trait))


def has_hidden_effects(caller: Caller) -> bool:
    """Whether calls that borrow nothing mutably may still depend on their order: an exit hides a later panic."""
    return caller.work.findings.holds(CELLS) or caller.work.findings.holds(EXITS)


def is_stateless(caller: Caller, function: Ty) -> bool:
    if has_hidden_effects(caller):
        return False
    if function.kind in ("item", "pointer", "&") or (function.kind, function.name) == ("dyn", builtin.CALL_TRAITS[0]):
        return True
    if (target := types.pointee(function)) is not None:
        return is_stateless(caller, target)
    if function.kind != "closure":
        return False
    captures = caller.resolver.captures(function)
    lines = [line.action for block in caller.shared.catalog.body(function.name).blocks.values() for line in block]
    if any(isinstance(action, mir.Refused) for action in lines):
        return False
    for place, lent in (change for action in lines for change in changes(action) if change[0].local == 1):
        fields = [step.key for step in place.steps if step.kind == "field"]
        # To call a captured closure is to borrow it mutably.
        called = lent and len(fields) == 1 and captures[int(fields[0])]
        if not called or _callable(called).kind not in ("closure", "item") or not is_stateless(caller, called):
            return False
    return True


def _callable(type_: Ty) -> Ty:
    return _callable(type_.args[0]) if type_.kind == "&mut" else type_


def changes(action: mir.Action) -> Iterator[tuple[mir.Place, bool]]:
    """The places that a line may change, and whether it only borrows them."""
    if (target := mir.written(action)) is not None:
        yield target, False
    if isinstance(action, mir.Assign) and isinstance(action.value, mir.Borrow) and action.value.mutable:
        yield action.value.place, True


def _holds_mutable(site: Site) -> bool:
    return any(part.kind in ("&mut", "dyn") for part in site.code.layout.inside(site.type, owned=True))


def _has_destructor(site: Site) -> bool:
    layout, order = site.code.layout, [site.type]
    for part in order:
        if part.kind == "dyn" or (part.kind == "adt" and not in_library(part.name) and layout.destructor(part)):
            return True
        inner = part.args if is_address(part) else layout.parts(part)
        order += [each for each in dict.fromkeys(inner) if each not in order]
    return False


def _is_eq(site: Site) -> bool:
    """The real `Rc` has its shortcut only for some unsized types."""
    verdict, sized = (
        site.caller.resolver.traits.holds(Ty("trait", name, (site.type,))) for name in (_EQ, builtin.SIZED)
    )
    if verdict is None or (verdict and not sized):
        raise InputError(refusal.LIBRARY, f"comparing two pointers to the same `{site.type}` is not supported")
    return verdict


def _cell(site: Site) -> Slot:
    return site.code.element(vectors.sequence(site.code, site.target(0)), site.operand(1))


def _recall(site: Site) -> Value:
    about, step, bound = vectors.sequence(site.code, site.target(0)).place, site.operand(1), site.operand(2)
    return site.code.compute(types.USIZE, ir.Arbitrary(site.text or "an order that is open", bound, about, step))


def _fact(test: Callable[[Site], bool]) -> Callable[[Site], None]:
    return value(lambda site: scalar(test(site), types.BOOL))


FACTS: dict[str, Callable[[Site], None]] = {
    "has_plain_hash": _fact(lambda site: _is_plain(site.caller, site.type, _HASH)),
    "has_plain_order": _fact(lambda site: has_plain_order(site.caller, site.type)),
    "has_plain_equality": _fact(lambda site: _is_plain(site.caller, site.type, (_EQUALITY,))),
    "is_eq": _fact(_is_eq),
    "has_cells": _fact(lambda site: site.caller.work.findings.holds(CELLS)),
    "has_hidden_effects": _fact(lambda site: has_hidden_effects(site.caller)),
    "has_destructor": _fact(_has_destructor),
    "holds_mutable": _fact(_holds_mutable),
    "is_stateless": _fact(lambda site: is_stateless(site.caller, site.type)),
    "table": value(lambda site: vectors.make(site.code, site.result.type, ir.Table())),
    "look_up": value(lambda site: _cell(site).take()),
    "enter": effect(lambda site: ir.Assign(_cell(site).place, site.operand(2), site.code.span)),
    "recall": value(_recall),
}
