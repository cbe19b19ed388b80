"""The heap of the paper's Appendix A, in blocks: each is a list of words, and a pointer is a block and an offset."""

from typing import Any, NoReturn, assert_never

from .types import Adt, Adts, Bool, Box, Int, MutRef, Seq, SharedRef, Tuple, Type, TypeFacts
from .values import Data, Value

Words = list[Any]


class Undefined(Exception):
    """A word was read that holds nothing: never written, or moved out of."""


class _Hole:
    """Python refuses arithmetic on it by itself."""

    def _refuse(self, *_: object) -> NoReturn:
        raise Undefined

    __bool__ = __eq__ = __ne__ = _refuse


HOLE = _Hole()


class Table(dict[int, int]):
    """The block of an `ir.Table`."""

    def __missing__(self, _: int) -> int:
        return 0

    def __len__(self) -> int:
        return 0

    def copy(self) -> "Table":
        return Table(self)


class Layout:
    """Sizes and offsets. An enum is its variant's number, then the fields. A sequence is a block of its elements."""

    def __init__(self, facts: TypeFacts) -> None:
        self.facts = facts
        self.adts: Adts = facts.adts
        self._sizes: dict[Type, int] = {}
        self._fields: dict[tuple[Type, int], list[tuple[int, Type]]] = {}
        self._holds: dict[Type, bool] = {}

    def size(self, type_: Type) -> int:
        size = self._sizes.get(type_)
        if size is None:
            match type_:
                case Int() | Bool() | Seq():
                    size = 1
                case Box() | MutRef() | SharedRef():
                    size = 2
                case Tuple(items):
                    size = sum(map(self.size, items))
                case Adt(name):
                    sizes = (sum(map(self.size, variant.fields)) for variant in self.adts[name])
                    size = self.is_tagged(type_) + max(sizes, default=0)
                case _:
                    assert_never(type_)
            self._sizes[type_] = size
        return size

    def stride(self, element: Type) -> int:
        """An element without words gets one, so that a block's size tells its length."""
        return self.size(element) or 1

    def is_tagged(self, type_: Type) -> bool:
        return isinstance(type_, Adt) and len(self.adts[type_.name]) != 1

    def fields(self, type_: Type, variant: int) -> list[tuple[int, Type]]:
        """The offset and type of each field."""
        placed = self._fields.get((type_, variant))
        if placed is None:
            assert isinstance(type_, Adt | Tuple), f"{type_} has no fields"
            offset, placed = int(self.is_tagged(type_)), []
            for field in self.adts[type_.name][variant].fields if isinstance(type_, Adt) else type_.items:
                placed.append((offset, field))
                offset += self.size(field)
            self._fields[type_, variant] = placed
        return placed

    def holds_sequence(self, type_: Type) -> bool:
        """Whether copying the words is not enough to copy a value."""
        if type_ not in self._holds:
            self._holds[type_] = any(isinstance(part, Seq) for part in self.facts.reachable(type_, owned=True))
        return self._holds[type_]

    def separate(self, block: Words, offset: int, type_: Type) -> int:
        """Give a value whose words were just copied its own sequences. Returns how many words that copied."""
        starts_whole = isinstance(type_, Seq) or self.is_tagged(type_)
        if not self.holds_sequence(type_) or (starts_whole and block[offset] is HOLE):
            return 0
        if isinstance(type_, Seq):
            cells = block[offset] = block[offset].copy()
            if isinstance(cells, Table):
                return len(cells.keys())
            return len(cells) + self.separate_all(cells, type_.element)
        variant = block[offset] if self.is_tagged(type_) else 0
        return sum([self.separate(block, offset + at, field) for at, field in self.fields(type_, variant)])

    def separate_all(self, block: Words, element: Type) -> int:
        if not self.holds_sequence(element):
            return 0
        return sum([self.separate(block, at, element) for at in range(0, len(block), self.stride(element))])

    def words(self, value: Value, type_: Type) -> Words:
        """Lay a value out, with a new block behind each pointer."""
        match type_:
            case Int() | Bool():
                return [value]
            case Box(target) | MutRef(target) | SharedRef(target):
                return [self.words(value, target), 0]
            case Seq(element):
                assert isinstance(value, tuple)
                return [[word for each in value for word in self.words(each, element) or [HOLE]]]
            case Tuple() | Adt():
                assert not isinstance(value, int)
                variant, parts = (value.variant, value.fields) if isinstance(value, Data) else (0, value)
                words: Words = [variant] if self.is_tagged(type_) else []
                for part, (_, field) in zip(parts, self.fields(type_, variant), strict=True):
                    words += self.words(part, field)
                return words + [HOLE] * (self.size(type_) - len(words))
            case _:
                assert_never(type_)

    def read(self, block: Words, offset: int, type_: Type, budget: list[int]) -> Value:
        """The paper's readout. It gives up, as undefined, after `budget[0]` nodes."""
        budget[0] -= 1
        if budget[0] < 0:
            raise Undefined
        match type_:
            case Int() | Bool():
                return _word(block, offset)
            case Box(target) | MutRef(target) | SharedRef(target):
                return self.read(_word(block, offset), block[offset + 1], target, budget)
            case Seq(element):
                cells = _word(block, offset)
                starts = range(0, len(cells), self.stride(element))
                return tuple([self.read(cells, start, element, budget) for start in starts])
            case Tuple() | Adt():
                variant = _word(block, offset) if self.is_tagged(type_) else 0
                parts = [self.read(block, offset + at, field, budget) for at, field in self.fields(type_, variant)]
                return Data(variant, tuple(parts)) if isinstance(type_, Adt) else tuple(parts)
            case _:
                assert_never(type_)


def _word(block: Words, offset: int) -> Any:
    if block[offset] is HOLE:
        raise Undefined
    return block[offset]
