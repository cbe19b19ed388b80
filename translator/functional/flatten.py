"""How a core type becomes a row of variables: a box vanishes, and a mutable reference is its target twice."""

from collections.abc import Callable, Container, Iterator
from typing import assert_never

from .. import limits
from ..core.floats import OPEN_NAN
from ..core.types import (
    INT,
    LENGTH,
    UNIT,
    Adt,
    Adts,
    Bool,
    Box,
    Int,
    MutRef,
    Seq,
    SharedRef,
    Tuple,
    Type,
    TypeFacts,
    Variant,
    float_width,
)
from ..diagnostics import InputError
from . import ir


def fresh_name(name: str, taken: Container[str]) -> str:
    number, unique = 1, name
    while unique in taken:
        number += 1
        unique = f"{name}_{number}"
    return unique


class Flattening:
    def __init__(self, adts: Adts) -> None:
        self._adts = dict(adts)
        self.facts = TypeFacts(self._adts)
        self._sorts: dict[Type, tuple[ir.Sort, ...]] = {}
        self._stored: dict[Type, Type] = {}

    def stored(self, type_: Seq) -> Type:
        """What a sequence's columns hold for one element.

        An element that can hold such a sequence again would have an endless row, so it goes into a variant type. That
        type's first variant fills the cells past the length.
        """
        element = type_.element
        if element not in self._stored:
            self._stored[element] = element if self.facts.inhabited(element) else UNIT
            inner = (part.element for part in self.facts.reachable(element) if isinstance(part, Seq))
            if self.facts.inhabited(element) and element in inner:
                hint = next(part.name for part in self.facts.reachable(element) if isinstance(part, Adt))
                name = fresh_name(f"{hint}_slot", self._adts)
                self._adts[name] = (Variant("Vacant", ()), Variant("Element", (element,)))
                self.facts.variants[name] = [0, 1]
                self._stored[element] = Adt(name)
        return self._stored[element]

    def wraps(self, type_: Seq) -> bool:
        return self.stored(type_) != type_.element

    def is_variant(self, type_: Type) -> bool:
        """Whether the type stays one value. A struct does not, nor an enum with one variant that has values."""
        return isinstance(type_, Adt) and len(self.facts.variants.get(type_.name, ())) > 1

    def fields(self, type_: Type, variant: int | None = None) -> tuple[Type, ...]:
        if isinstance(type_, Tuple):
            return type_.items
        assert isinstance(type_, Adt)
        return self.facts.adts[type_.name][self.facts.variants[type_.name][0] if variant is None else variant].fields

    def constructor(self, type_: Adt, variant: int) -> int | None:
        """A variant's position among the functional type's constructors, if it has values."""
        variants = self.facts.variants.get(type_.name, [])
        return variants.index(variant) if variant in variants else None

    def sorts(self, type_: Type) -> tuple[ir.Sort, ...]:
        if type_ not in self._sorts:
            self._sorts[type_] = sorts = self._flatten(type_, self.sorts, INT)
            if len(sorts) > limits.TYPE_SIZE:
                message = f"a type is too large: it expands to more than {limits.TYPE_SIZE:,} values"
                raise InputError("T0101", message, help="each mutable reference doubles the size of its target")
        return self._sorts[type_]

    def _cell_sorts(self, type_: Type) -> tuple[ir.Sort, ...]:
        """The same row, with the bounds of its integers, widened to take in the 0 that fills a hole."""
        self.sorts(type_)  # refuses a type that is too large
        if isinstance(type_, Int):
            low, high = OPEN_NAN if float_width(type_) else type_.low, type_.high
            return (Int(type_.name, low and min(low, 0), high and max(high, 0)),)
        return self._flatten(type_, self._cell_sorts, LENGTH)

    def _flatten(self, type_: Type, inner: Callable[[Type], tuple[ir.Sort, ...]], integer: Int) -> tuple[ir.Sort, ...]:
        match type_:
            case Int():
                return (integer,)
            case Seq():
                return (integer, *map(ir.Array, self._cell_sorts(self.stored(type_))))
            case Bool():
                return (type_,)
            case Box(target) | SharedRef(target):
                return inner(target)
            case MutRef(target):
                return inner(target) * 2
            case Adt(name) if name not in self.facts.variants:
                return ()
            case Adt() if self.is_variant(type_):
                return (type_,)
            case Adt() | Tuple():
                return tuple(sort for field in self.fields(type_) for sort in inner(field))
            case _:
                assert_never(type_)

    def row(self, types: tuple[Type, ...]) -> tuple[ir.Sort, ...]:
        return tuple(sort for type_ in types for sort in self.sorts(type_))

    def variables(self, name: str, type_: Type) -> tuple[ir.Var, ...]:
        return tuple(map(ir.Var, self.names(name, type_), self.sorts(type_), self._futures(type_)))

    def _futures(self, type_: Type) -> list[bool]:
        if len(self.sorts(type_)) < 2 or isinstance(type_, Seq):
            return [False] * len(self.sorts(type_))
        if isinstance(type_, Box | SharedRef | MutRef):
            now = self._futures(type_.target)
            return now + [True] * len(now) if isinstance(type_, MutRef) else now
        return [flag for field in self.fields(type_) for flag in self._futures(field)]

    def names(self, name: str, type_: Type) -> Iterator[str]:
        """A name for each variable of the row: `p_x` for a field, `r'` for a future."""
        if not name or len(self.sorts(type_)) < 2:
            yield from [name] * len(self.sorts(type_))
        elif isinstance(type_, Box | SharedRef | MutRef):
            now = list(self.names(name, type_.target))
            yield from now
            if isinstance(type_, MutRef):
                yield from (f"{each}'" for each in now)
        elif isinstance(type_, Seq):
            yield f"{name}_len"
            yield from self.names(name, self.stored(type_))
        else:
            variant = self.facts.variants[type_.name][0] if isinstance(type_, Adt) else 0
            for index, field in enumerate(self.fields(type_)):
                yield from self.names(self.field_name(name, type_, variant, index), field)

    def field_name(self, name: str, type_: Type, variant: int, index: int) -> str:
        names = self.facts.adts[type_.name][variant].field_names if isinstance(type_, Adt) else ()
        return name and f"{name}_{names[index] if names else index}"

    def inert(self, sort: ir.Sort) -> ir.Expr:
        """What fills a hole. Each reference in it equals its future, so releasing it assumes nothing."""
        match sort:
            case Int():
                return ir.integer(0)
            case Bool():
                return ir.FALSE
            case Adt():
                return ir.Construct(sort, 0, tuple(map(self.inert, self.row(self.fields(sort)))))
            case ir.Array(element):
                return ir.ArrayOp("fill", sort, (self.inert(element),))
            case _:
                assert_never(sort)

    def types(self) -> dict[str, tuple[ir.Constructor, ...]]:
        types: dict[str, tuple[ir.Constructor, ...]] = {}
        # Flattening one type can add another.
        while names := [name for name, found in self.facts.variants.items() if len(found) > 1 and name not in types]:
            for name in names:
                variants = [self._adts[name][index] for index in self.facts.variants[name]]
                types[name] = tuple(ir.Constructor(variant.name, self.row(variant.fields)) for variant in variants)
        return types
