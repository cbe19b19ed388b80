"""The heap of the paper's Appendix A: one array of words, where a pointer is an index."""

from collections import defaultdict
from typing import Any

from .types import Adt, Adts, Pointer, Tuple, Type
from .values import Data, Value


class Undefined(Exception):
    """A word was read that holds nothing: never written, moved out of, or freed."""


class Layout:
    """Sizes and offsets. An ADT is its variant's number, then that variant's fields."""

    def __init__(self, adts: Adts) -> None:
        self.adts = adts
        self._sizes: dict[Type, int] = {}

    def size(self, type_: Type) -> int:
        if type_ not in self._sizes:
            match type_:
                case Tuple(items):
                    size = sum(map(self.size, items))
                case Adt(name):
                    size = 1 + max((sum(map(self.size, variant.fields)) for variant in self.adts[name]), default=0)
                case _:
                    size = 1
            self._sizes[type_] = size
        return self._sizes[type_]

    def fields(self, type_: Type, variant: int) -> list[tuple[int, Type]]:
        """The offset and type of each field."""
        if isinstance(type_, Adt):
            offset, types = 1, self.adts[type_.name][variant].fields
        else:
            assert isinstance(type_, Tuple)
            offset, types = 0, type_.items
        placed: list[tuple[int, Type]] = []
        for field in types:
            placed.append((offset, field))
            offset += self.size(field)
        return placed


class Memory:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.words: list[Any] = []
        self._free: defaultdict[int, list[int]] = defaultdict(list)

    def allocate(self, size: int) -> int:
        if self._free[size]:
            return self._free[size].pop()
        self.words.extend([None] * size)
        return len(self.words) - size

    def free(self, address: int, size: int) -> None:
        self.words[address : address + size] = [None] * size
        self._free[size].append(address)

    def word(self, address: int) -> Any:
        word = self.words[address]
        if word is None:
            raise Undefined
        return word

    def store(self, address: int, value: Value, type_: Type) -> None:
        """Lay a value out, with a new cell behind each pointer."""
        if isinstance(type_, Pointer):
            self.words[address] = target = self.allocate(self.layout.size(type_.target))
            self.store(target, value, type_.target)
        elif isinstance(value, int):
            self.words[address] = value
        else:
            variant, parts = (value.variant, value.fields) if isinstance(value, Data) else (0, value)
            if isinstance(value, Data):
                self.words[address] = variant
            for part, (offset, field) in zip(parts, self.layout.fields(type_, variant), strict=True):
                self.store(address + offset, part, field)

    def read(self, address: int, type_: Type, budget: list[int]) -> Value:
        """The paper's readout. It gives up, as undefined, after `budget[0]` nodes."""
        budget[0] -= 1
        if budget[0] < 0:
            raise Undefined
        if isinstance(type_, Pointer):
            return self.read(self.word(address), type_.target, budget)
        if not isinstance(type_, Tuple | Adt):
            return self.word(address)
        variant = self.word(address) if isinstance(type_, Adt) else 0
        parts = [self.read(address + offset, field, budget) for offset, field in self.layout.fields(type_, variant)]
        return Data(variant, tuple(parts)) if isinstance(type_, Adt) else tuple(parts)
