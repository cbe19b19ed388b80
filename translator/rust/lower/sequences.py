"""The functions of `models/sequence.rs`."""

from collections.abc import Callable

from ...core import ir
from ...core import types as core
from ...diagnostics import InputError
from .. import refusal
from ..read import types
from ..read.types import Ty
from . import vectors
from .builder import Slot, Value, expect_type, scalar
from .calls import Site


def _elements(site: Site) -> ir.Place:
    return vectors.sequence(site.code, site.target(0)).place


def _item(site: Site) -> Slot:
    return site.code.element(site.target(0), site.operand(1))


def _part(site: Site) -> None:
    slice_ = site.target(0)
    site.code.borrow_into(site.result, site.code.part(slice_, site.operand(1), site.operand(2), slice_.type))


def _whole(site: Site) -> None:
    site.code.borrow_into(site.result, Slot(_elements(site), Ty("slice", "", (site.type,))))


def _split(site: Site) -> None:
    code, slice_, count = site.code, site.target(0), site.operand(1)
    middle, rest = code.binary("+", slice_.offset, count), code.binary("-", code.length(slice_), count)
    left, right = (code.unnamed(core.MutRef(code.layout.lower(slice_.type))) for _ in range(2))
    code.emit(ir.Split(left, right, slice_.place, middle, code.span))
    halves = ((ir.Move(left), slice_.offset, count), (ir.Move(right), middle, rest))
    code.build(site.result, [code.compute(site.arguments[0].type, ir.Build(half)) for half in halves])


def _swap(site: Site) -> ir.Statement:
    return ir.Swap(_item(site).place, site.code.element(site.target(0), site.operand(2)).place, site.code.span)


def _same(site: Site) -> None:
    one, other = site.target(0), site.target(1)
    expect_type(one.type, other.type)
    if not types.is_scalar(site.type):
        raise InputError(refusal.LIBRARY, f"comparing `{site.type}` in bulk is not supported")
    site.code.assign(site.result, ir.SameRange(one.place, one.offset, other.place, other.offset, site.code.length(one)))


def _copying(lower: Callable[[Site], None]) -> Callable[[Site], None]:
    def checked(site: Site) -> None:
        if not site.code.layout.is_plain(site.type):
            raise InputError(refusal.LIBRARY, f"copying a `{site.type}` is not supported")
        lower(site)

    return checked


def _overwrite(site: Site) -> ir.Statement:
    target, source = site.target(0), site.target(1)
    return ir.CopyRange(
        target.place, target.offset, source.place, source.offset, site.code.length(source), site.code.span
    )


def _overwrite_within(site: Site) -> ir.Statement:
    slice_ = site.target(0)
    start, source = (site.code.binary("+", slice_.offset, site.operand(index)) for index in (1, 2))
    return ir.CopyRange(slice_.place, start, slice_.place, source, site.operand(3), site.code.span)


def _append(site: Site) -> ir.Statement:
    source = site.target(1)
    return ir.Extend(_elements(site), source.place, source.offset, site.code.length(source), site.code.span)


def _append_within(site: Site) -> ir.Statement:
    place = _elements(site)
    return ir.Extend(place, place, site.operand(1), site.operand(2), site.code.span)


def effect(statement: Callable[[Site], ir.Statement]) -> Callable[[Site], None]:
    def lower(site: Site) -> None:
        site.code.emit(statement(site))
        site.code.build(site.result, [])

    return lower


def _growing(statement: Callable[[Site], ir.Statement]) -> Callable[[Site], None]:
    def lower(site: Site) -> None:
        effect(statement)(site)
        vectors.fit(site.code, site.target(0))

    return lower


def _capacity(site: Site) -> Value:
    site.code.layout.capacity_asked = True
    if not site.code.layout.capacities:
        raise InputError(refusal.LIBRARY, "`Vec::capacity` is not supported with the inputs of this entry")
    return vectors.capacity(site.target(0)).take()


def value(made: Callable[[Site], Value]) -> Callable[[Site], None]:
    return lambda site: site.code.store(site.result, made(site))


SEQUENCES: dict[str, Callable[[Site], None]] = {
    "length": value(lambda site: Value(site.code.length(site.target(0)), types.USIZE)),
    "element": value(lambda site: site.code.borrow(_item(site))),
    "element_mut": value(lambda site: site.code.borrow(_item(site), True)),
    "part": _part,
    "part_mut": _part,
    "split_mut": _split,
    "swap_elements": effect(_swap),
    "take_element": value(lambda site: _item(site).take()),
    "put_element": effect(lambda site: ir.Assign(_item(site).place, site.operand(2), site.code.span)),
    "same_elements": _same,
    "empty": value(lambda site: vectors.make(site.code, site.result.type, ir.Build(()))),
    "whole": _whole,
    "whole_mut": _whole,
    "counts_capacity": value(lambda site: scalar(site.code.layout.capacities, types.BOOL)),
    "capacity": value(_capacity),
    "set_capacity": effect(
        lambda site: ir.Assign(vectors.capacity(site.target(0)).place, site.operand(1), site.code.span)
    ),
    "push": _growing(lambda site: ir.Push(_elements(site), site.operand(1), site.code.span)),
    "pop": lambda site: site.code.emit(ir.Pop(site.result.place, _elements(site), site.code.span)),
    "truncate": effect(lambda site: ir.Truncate(_elements(site), site.operand(1), site.code.span)),
    "repeat": _copying(
        value(lambda site: vectors.make(site.code, site.result.type, ir.Repeat(site.operand(0), site.operand(1))))
    ),
    "overwrite": _copying(effect(_overwrite)),
    "overwrite_within": _copying(effect(_overwrite_within)),
    "append_copies": _copying(_growing(_append)),
    "append_within": _copying(_growing(_append_within)),
    "duplicate": _copying(value(lambda site: site.code.read(site.target(0), move=False))),
}
