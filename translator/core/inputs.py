"""Where a run gets its entry's arguments and its `rand` results."""

import random
from collections.abc import Iterable, Sequence
from typing import Protocol

from ..diagnostics import Span
from .types import Adt, Bool, Int, Tuple, Type, TypeFacts
from .values import Data, Value, in_range, pointee


class NoSuchInput(Exception):
    """The run asks for a value that cannot be had, so there is no such run."""


class Inputs(Protocol):
    def argument(self, name: str, type_: Type, facts: TypeFacts) -> Value: ...

    def rand(self, span: Span, type_: Type, facts: TypeFacts) -> Value: ...


class _Composed:
    """Builds each value from scalars, left to right and depth first."""

    def argument(self, name: str, type_: Type, facts: TypeFacts) -> Value:
        return self._value(type_, facts, 0)

    def rand(self, span: Span, type_: Type, facts: TypeFacts) -> Value:
        return self._value(type_, facts, 0)

    def _value(self, type_: Type, facts: TypeFacts, depth: int) -> Value:
        match pointee(type_):
            case Tuple(items):
                return tuple([self._value(item, facts, depth) for item in items])
            case Adt(name):
                index = self._variant(facts.variants[name], depth)
                fields = facts.adts[name][index].fields
                return Data(index, tuple([self._value(field, facts, depth + 1) for field in fields]))
            case Int() as integer:
                return self._integer(integer)
            case other:
                assert isinstance(other, Bool)
                return self._boolean()

    def _variant(self, variants: list[int], depth: int) -> int:
        """One bool for each variant but the smallest, until one is true."""
        return next((index for index in variants[1:] if self._boolean()), variants[0])

    def _integer(self, type_: Int) -> int:
        raise NotImplementedError

    def _boolean(self) -> bool:
        raise NotImplementedError


class ScalarInputs(_Composed):
    """The inputs of a functional run, which has only integers and bools. After the last, all are 0 or false."""

    def __init__(self, scalars: Iterable[int]) -> None:
        self._scalars = iter(scalars)

    def _integer(self, type_: Int) -> int:
        number = int(next(self._scalars, 0))
        if not in_range(number, type_):
            raise NoSuchInput(f"{number} is not a value of type {type_.name}")
        return number

    def _boolean(self) -> bool:
        return bool(next(self._scalars, False))


class RandomInputs(_Composed):
    """Mostly small values, since most bugs show on those, and now and then one near a number in `hints`.

    `edges` is the share of integers that are 0, 1, -1, or the least or greatest of their type.
    """

    def __init__(
        self, seed: int | None = None, hints: Sequence[int] = (), scale: int = 8, bias: float = 0.5, edges: float = 0.0
    ) -> None:
        self._random = random.Random(seed)
        self._hints = hints
        self._scale = scale
        self._bias = bias
        self._edges = edges
        self.scalars: list[int] = []  # what `ScalarInputs` needs to give the same values

    def _integer(self, type_: Int) -> int:
        number = self._random.randint(-self._scale, self._scale)
        if self._hints and self._random.random() < 0.25:
            number = self._random.choice(self._hints) + self._random.randint(-1, 1)
        if self._edges and self._random.random() < self._edges:
            edges = {edge for edge in (0, 1, -1, type_.low, type_.high) if edge is not None and in_range(edge, type_)}
            number = self._random.choice(sorted(edges))
        self.scalars.append(next((near for near in (number, -number) if in_range(near, type_)), 0))
        return self.scalars[-1]

    def _boolean(self) -> bool:
        self.scalars.append(int(self._random.random() < self._bias))
        return bool(self.scalars[-1])

    def _variant(self, variants: list[int], depth: int) -> int:
        # The smallest variant grows likelier with depth, so that trees end.
        position = 0 if self._random.random() * 8 < depth else self._random.randrange(len(variants))
        self.scalars += [0] * (position - 1) + [1] if position else [0] * (len(variants) - 1)
        return variants[position]
