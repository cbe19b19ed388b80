"""The core's types: monomorphic, free of lifetimes, and recursive only through a named `Adt`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple, assert_never

from ..records import record


@record
class Int:
    """An integer. The bounds say which values an input may take; arithmetic itself is exact.

    `F32` and `F64` are integers too: a float is its bits, or `OPEN_NAN`, which no input is. Only a `FloatOp` takes them
    for numbers.
    """

    name: str = "int"  # `int`, `i32`, `usize`, `char`, …; an input of type `char` is never a surrogate
    low: int | None = None
    high: int | None = None


@record
class Bool:
    pass


@record
class Tuple:
    items: tuple[Type, ...]


@record
class Box:
    target: Type


@record
class MutRef:
    target: Type


@record
class SharedRef:
    target: Type


@record
class Seq:
    """A sequence that owns its elements. None is ever longer than `LONGEST`, and no element is out of its bounds.

    `length` and `text` only say what an input may be and how a value is shown: a value, or a pointer to one, may be
    used at a type that differs in just these two.
    """

    element: Type
    length: int | None = None
    text: bool = False  # of chars or of UTF-8, and shown as a string


@record
class Adt:
    """A struct, enum, closure or COR sum, defined in the program's table under this name."""

    name: str


Type = Int | Bool | Tuple | Box | MutRef | SharedRef | Seq | Adt
Pointer = Box | MutRef | SharedRef

INT = Int()
BOOL = Bool()
UNIT = Tuple(())
LONGEST = 2**63 - 1
LENGTH = Int("usize", 0, LONGEST)
F32 = Int("f32", 0, 2**32 - 1)
F64 = Int("f64", 0, 2**64 - 1)


class Variant(NamedTuple):
    name: str  # `Some`, `inj0`, or the struct's own name
    fields: tuple[Type, ...]
    field_names: tuple[str, ...] = ()  # empty where the fields go by position
    sealed: bool = False  # a struct of the library, whose fields are its model's and mean nothing to a user


# A struct has one variant, and a type without values has none.
Adts = Mapping[str, tuple[Variant, ...]]


def float_width(type_: Type) -> int | None:
    return {"f32": 32, "f64": 64}.get(type_.name) if isinstance(type_, Int) else None


def parts(type_: Type, adts: Adts) -> Iterator[Type]:
    """The types one level down."""
    match type_:
        case Int() | Bool():
            pass
        case Tuple(items):
            yield from items
        case Box(target) | MutRef(target) | SharedRef(target) | Seq(target):
            yield target
        case Adt(name):
            for variant in adts[name]:
                yield from variant.fields
        case _:
            assert_never(type_)


class TypeFacts:
    """Facts about a program's types, each computed once."""

    def __init__(self, adts: Adts) -> None:
        self.adts = adts
        self._owns: dict[Type, bool] = {}
        # For each ADT that has values, its variants that have values, a smallest one first.
        self.variants: dict[str, list[int]] = {}
        self._find_inhabited()

    def _find_inhabited(self) -> None:
        waiting = [(name, index) for name, variants in self.adts.items() for index in range(len(variants))]
        while waiting:
            ready = {(name, i) for name, i in waiting if all(map(self.inhabited, self.adts[name][i].fields))}
            if not ready:
                return
            for name, index in sorted(ready):
                self.variants.setdefault(name, []).append(index)
            waiting = [variant for variant in waiting if variant not in ready]

    def inhabited(self, type_: Type) -> bool:
        """Whether the type has a finite value."""
        if isinstance(type_, Adt):
            return type_.name in self.variants
        if isinstance(type_, Seq) and not type_.length:
            return True
        return all(map(self.inhabited, parts(type_, self.adts)))

    def has_no_size(self, type_: Type) -> bool:
        """Whether its values may take no memory, so that nothing limits how many a sequence holds."""
        if isinstance(type_, Seq):
            return type_.length == 0 or (type_.length is not None and self.has_no_size(type_.element))
        if isinstance(type_, Adt):
            variants, inhabited = self.adts[type_.name], self.variants.get(type_.name, [])
            return len(inhabited) == 1 and all(map(self.has_no_size, variants[inhabited[0]].fields))
        return isinstance(type_, Tuple) and all(map(self.has_no_size, type_.items))

    def owns_borrow(self, type_: Type) -> bool:
        """Whether a value can hold a mutable reference that is not behind another reference."""
        if type_ not in self._owns:
            self._owns[type_] = any(isinstance(part, MutRef) for part in self.reachable(type_, owned=True))
        return self._owns[type_]

    def reachable(self, type_: Type, owned: bool = False) -> Iterator[Type]:
        """The type and all types inside it; with `owned`, none behind a reference."""
        seen, todo = {type_}, [type_]
        while todo:
            current = todo.pop()
            yield current
            if not (owned and isinstance(current, MutRef | SharedRef)):
                fresh = [part for part in dict.fromkeys(parts(current, self.adts)) if part not in seen]
                seen.update(fresh)
                todo += fresh
