"""Where a run gets its entry's arguments and its `rand` results."""

import random
from collections.abc import Iterable, Sequence
from typing import Literal, Protocol, assert_never

from ..diagnostics import Span
from . import ir
from .floats import FLOATS, FloatFormat
from .liveness import operands
from .types import LENGTH, Adt, Bool, Box, Int, MutRef, Seq, SharedRef, Tuple, Type, TypeFacts, float_width
from .values import Data, Value, gap, in_range

LISTED = 16  # elements of an array that are read one by one, like the fields of a tuple
_LONGEST = 2**22  # of a sequence that a run can be given
_LONG = (16, 17, 32, 33, 64, 65, 128, 129, 255, 256, 256, 257, 300, 300, 1000)
_ALPHABETS = ("ab", "abc ", "0123456789-+.", "aAzZ09 _-,.:/=\n", "()[]{}a", "a é€😀ß")


class NoSuchInput(Exception):
    """The run asks for a value that cannot be had, so there is no such run."""

    status: Literal["stopped", "unfinished"] = "stopped"


class TooLong(NoSuchInput):
    """There is such a run, but we cannot follow it."""

    status = "unfinished"


def columns(type_: Seq, facts: TypeFacts) -> list[Int | Bool] | None:
    """The scalars of one element, if the sequence is read as all its first scalars, then all its second, and so on.

    Any other sequence is read element by element. The length comes first in both cases, unless the type fixes it.
    """
    if type_.length is not None and type_.length <= LISTED:
        return None
    found: list[Int | Bool] = []
    todo = [type_.element]
    while todo:
        part = todo.pop()
        if isinstance(part, Bool) or (isinstance(part, Int) and not gap(part)):
            found.append(part)
        elif isinstance(part, Tuple):
            todo += reversed(part.items)
        elif isinstance(part, Adt) and len(facts.adts[part.name]) == 1:
            todo += reversed(facts.adts[part.name][0].fields)
        else:
            return None
    return found


class Inputs(Protocol):
    def argument(self, name: str, type_: Type, facts: TypeFacts) -> Value: ...

    def rand(self, span: Span, type_: Type, facts: TypeFacts) -> Value: ...

    def choice(self, type_: Type, facts: TypeFacts) -> Value: ...


class _Composed:
    """Builds each value from scalars, left to right and depth first."""

    _nesting = 0  # of the sequences around the value being built

    def argument(self, name: str, type_: Type, facts: TypeFacts) -> Value:
        return self._value(type_, facts, 0)

    def rand(self, span: Span, type_: Type, facts: TypeFacts) -> Value:
        return self._value(type_, facts, 0)

    def choice(self, type_: Type, facts: TypeFacts) -> Value:
        return self._value(type_, facts, 0)

    def _value(self, type_: Type, facts: TypeFacts, depth: int) -> Value:
        match type_:
            case Box(target) | MutRef(target) | SharedRef(target):
                return self._value(target, facts, depth)
            case Tuple(items):
                return tuple([self._value(item, facts, depth) for item in items])
            case Adt(name):
                index = self._variant(facts.variants[name], depth)
                fields = facts.adts[name][index].fields
                return Data(index, tuple([self._value(field, facts, depth + 1) for field in fields]))
            case Seq():
                return self._sequence(type_, facts, depth) if facts.inhabited(type_.element) else ()
            case Int():
                return self._integer(type_)
            case Bool():
                return self._boolean()
            case _:
                assert_never(type_)

    def _sequence(self, type_: Seq, facts: TypeFacts, depth: int) -> Value:
        element = type_.element
        length = self._length(isinstance(element, Int | Bool)) if type_.length is None else type_.length
        if length > _LONGEST:
            raise TooLong(f"a sequence of {length:,} elements is too long to run")
        if isinstance(element, Int | Bool):
            return tuple(self._column(element, length))
        if scalars := columns(type_, facts):
            rows = zip(*[self._column(scalar, length) for scalar in scalars], strict=True)
            return tuple([ScalarInputs(row)._value(element, facts, 0) for row in rows])
        self._nesting += 1
        elements = tuple([self._value(element, facts, depth + 1) for _ in range(length)])
        self._nesting -= 1
        return elements

    def _length(self, of_scalars: bool) -> int:
        return self._integer(LENGTH)

    def _column(self, type_: Int | Bool, length: int) -> list[int]:
        return [self._integer(type_) if isinstance(type_, Int) else self._boolean() for _ in range(length)]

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


def constants(program: ir.Program) -> list[int]:
    """Those in the user's code, as hints."""
    blocks = (block for function in program.functions.values() if not function.library for block in function.blocks)
    used = (operand for block in blocks for statement in block.statements for operand in operands(statement))
    return sorted({int(operand.value) for operand in used if isinstance(operand, ir.Const)})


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

    def _float(self, format_: FloatFormat) -> int:
        """The hints that are large enough are taken for the bits of floats."""
        pick, chance = self._random.choice, self._random.random()
        hints = [hint for hint in self._hints if format_.sign >> 8 < hint < 2 * format_.sign - 1]
        if chance < max(self._edges, 0.1):
            return pick(format_.edges())
        if chance > 0.9:
            return self._random.getrandbits(format_.width)
        if chance > 0.7 and hints:
            return pick(hints) + self._random.randint(-1, 1)
        return format_.encode(self._random.randint(-self._scale, self._scale) / pick((1, 1, 2, 10)))

    def _integer(self, type_: Int) -> int:
        if width := float_width(type_):
            self.scalars.append(self._float(FLOATS[width]))
            return self.scalars[-1]
        number = self._random.randint(-self._scale, self._scale)
        if self._hints and self._random.random() < 0.25:
            number = self._random.choice(self._hints) + self._random.randint(-1, 1)
        if self._edges and self._random.random() < self._edges:
            edges = {edge for edge in (0, 1, -1, type_.low, type_.high) if edge is not None and in_range(edge, type_)}
            number = self._random.choice(sorted(edges))
        if not in_range(number, type_):
            nearby = (-number, 0, type_.low, type_.high)
            number = next((near for near in nearby if near is not None and in_range(near, type_)), 0)
        self.scalars.append(number)
        return number

    def choice(self, type_: Type, facts: TypeFacts) -> Value:
        """Any of a few values. Of very many, mostly the first, since an assumption will bound it."""
        if not isinstance(type_, Int) or type_.low is None or type_.high is None:
            return super().choice(type_, facts)
        high = type_.high if type_.high - type_.low < _LONGEST else type_.low + self._random.choice((0, 1, 1, 3))
        self.scalars.append(self._random.randint(type_.low, high))
        return self.scalars[-1]

    def _boolean(self) -> bool:
        self.scalars.append(int(self._random.random() < self._bias))
        return bool(self.scalars[-1])

    def _length(self, of_scalars: bool) -> int:
        """Inner sequences are ever shorter, so that trees end."""
        chance, near = self._random.random(), [hint for hint in self._hints if 0 < hint <= 5_000]
        if self._nesting:
            length = self._random.randint(0, 5 if of_scalars else max(1, 4 - self._nesting))
        elif chance < 0.06:
            length = self._random.choice(_LONG)
        elif chance < 0.3 and near:
            length = self._random.choice(near) + self._random.randint(-1, 1)
        else:
            length = self._random.randint(0, min(self._scale, 4 if chance < 0.7 else 12))
        self.scalars.append(length)
        return length

    def _column(self, type_: Int | Bool, length: int) -> list[int]:
        """Many functions want their input sorted, or as text, and many bugs need equal elements."""
        start, shape = len(self.scalars), self._random.random()
        if isinstance(type_, Int) and self._random.random() < {"char": 0.9, "u8": 0.2}.get(type_.name, 0):
            alphabet = [code for code in map(ord, self._random.choice(_ALPHABETS)) if in_range(code, type_)]
            alphabet += [hint for hint in self._hints if in_range(hint, type_)]
            cells = self._random.choices(alphabet or [0], k=length)
        else:
            cells = super()._column(type_, length)
        if shape < (0.4 if length > LISTED else 0.1):
            cells = cells[:1] * length
        elif shape > 0.75:
            cells.sort(reverse=shape > 0.95)
        self.scalars[start:] = map(int, cells)
        return cells

    def _variant(self, variants: list[int], depth: int) -> int:
        # The smallest variant grows likelier with depth, so that trees end.
        position = 0 if self._random.random() * 8 < depth else self._random.randrange(len(variants))
        self.scalars += [0] * (position - 1) + [1] if position else [0] * (len(variants) - 1)
        return variants[position]
