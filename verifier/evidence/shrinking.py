"""Make a counterexample small: short sequences, plain characters, small numbers, few calls.

Each candidate is run on the heap interpreter, and kept only if it fails in the same place.
"""

import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import assert_never

from ...translator.core import ir
from ...translator.core.floats import FLOATS
from ...translator.core.inputs import ScalarInputs, TooLong
from ...translator.core.interpreter import Interpreter, Named, Outcome
from ...translator.core.types import Adt, Bool, Box, Int, MutRef, Seq, SharedRef, Tuple, Type, TypeFacts, float_width
from ...translator.core.values import Data, Value, in_range, pointee
from ...translator.diagnostics import Span
from ...translator.limits import with_deep_stack

_SECONDS = 1.0
_MOST_RUNS = 4_000
_MOST_FUEL = 2_000_000  # a longer run is left as it is
_LONGEST_CUT = 8  # inputs in a row that are left out at once, as those of one call are
_PLAINEST = "a0b1 A"

_Path = tuple[int, ...]
_Inputs = tuple[tuple[Type, Value], ...]


def shrunk(outcome: Outcome, program: ir.Program) -> Outcome:
    if outcome.status != "failed" or not (outcome.arguments or outcome.rands):
        return outcome
    shrinker = _Shrinker(outcome, program)
    with suppress(_Spent):
        with_deep_stack(shrinker.run)
    return shrinker.best


class _Spent(Exception):
    pass


class _Given:
    """These inputs, and the simplest wherever they run out or have another type. A run gets at `most` so many."""

    def __init__(self, values: _Inputs, choices: Sequence[Named], most: int) -> None:
        self._values, self._choices = list(reversed(values)), iter(choices)
        self._left = most

    def argument(self, name: str, type_: Type, facts: TypeFacts) -> Value:
        self._left -= 1
        return self._values.pop()[1]

    def rand(self, span: Span, type_: Type, facts: TypeFacts) -> Value:
        self._left -= 1
        if self._left < 0:
            raise TooLong("it asks for more inputs than the best run so far")
        if self._values and self._values[-1][0] == type_:
            return self._values.pop()[1]
        return _simplest(type_, facts)

    def choice(self, type_: Type, facts: TypeFacts) -> Value:
        made = next(self._choices, None)
        fits = made and isinstance(made.value, int) and isinstance(type_, Int) and in_range(made.value, type_)
        return made.value if made and (fits or made.type == type_) else _simplest(type_, facts)


def _simplest(type_: Type, facts: TypeFacts) -> Value:
    if isinstance(type_, Int):
        return ord(_PLAINEST[0]) if type_.name == "char" else 0 if in_range(0, type_) else type_.low or 0
    return ScalarInputs(()).choice(type_, facts)


class _Shrinker:
    def __init__(self, outcome: Outcome, program: ir.Program) -> None:
        self.best = outcome
        self._interpreter, self._facts = Interpreter(program), TypeFacts(program.adts)
        self._deadline, self._runs, self._fuel = time.monotonic() + _SECONDS, 0, 500
        self._size = self._size_of(outcome)

    @property
    def _inputs(self) -> _Inputs:
        return _inputs_of(self.best)

    def run(self) -> None:
        while self._outcome(self._inputs).status == "unfinished":
            self._fuel *= 4
            if self._fuel > _MOST_FUEL:
                return
        self._fuel *= 2
        before = None
        while before != self._size:
            before = self._size
            self._cut_inputs()
            index = 0
            while index < len(self._inputs):
                self._shrink_at((index,))
                index += 1
            self._lower_together()

    def _outcome(self, inputs: _Inputs) -> Outcome:
        self._runs += 1
        if self._runs > _MOST_RUNS or time.monotonic() > self._deadline:
            raise _Spent
        choices = [one for one in self.best.rands if one.choice]
        return self._interpreter.run(_Given(inputs, choices, self._size[0]), self._fuel)

    def _accepts(self, inputs: _Inputs) -> bool:
        outcome = self._outcome(inputs)
        if (outcome.status, outcome.span, outcome.message) != ("failed", self.best.span, self.best.message):
            return False
        if (size := self._size_of(outcome)) >= self._size:
            return False
        self.best, self._size = outcome, size
        return True

    def _size_of(self, outcome: Outcome) -> tuple[int, int, int]:
        inputs = _inputs_of(outcome)
        weights = [_weight(part, kind) for type_, value in inputs for _, part, kind in self._nodes(value, type_, ())]
        return len(inputs), len(weights), sum(weights)

    def _parts(self, value: Value, type_: Type) -> list[tuple[Value, Type]]:
        match pointee(type_), value:
            case Adt(name), Data(variant, fields):
                return list(zip(fields, self._facts.adts[name][variant].fields, strict=True))
            case Tuple(items), tuple():
                return list(zip(value, items, strict=True))
            case Seq(element), tuple():
                return [(item, element) for item in value]
        return []

    def _nodes(self, value: Value, type_: Type, path: _Path) -> Iterator[tuple[_Path, Value, Type]]:
        yield path, value, pointee(type_)
        for index, part in enumerate(self._parts(value, type_)):
            yield from self._nodes(*part, (*path, index))

    def _at(self, path: _Path) -> tuple[Value, Type] | None:
        """None if an earlier step has removed it."""
        parts = [(value, type_) for type_, value in self._inputs]
        found = None
        for index in path:
            if index >= len(parts):
                return None
            found = parts[index]
            parts = self._parts(*found)
        return found and (found[0], pointee(found[1]))

    def _cut_inputs(self) -> None:
        first, count = len(self.best.arguments), max(len(self._inputs) // 2, _LONGEST_CUT)
        while count:
            start = first
            while start + count <= len(inputs := self._inputs):
                start += (
                    0
                    if self._accepts(inputs[:start] + inputs[start + count :])
                    else 1
                    if count <= _LONGEST_CUT
                    else count // 2
                )
            count = count - 1 if count <= _LONGEST_CUT else max(count // 2, _LONGEST_CUT)

    def _shrink_at(self, path: _Path) -> None:
        while (found := self._at(path)) and any(
            self._accepts(_with(self._inputs, {path: one})) for one in self._smaller(*found)
        ):
            pass
        for index in range(len(self._parts(*found)) if found else 0):
            self._shrink_at((*path, index))

    def _smaller(self, value: Value, type_: Type) -> Iterator[Value]:
        simplest = _simplest(type_, self._facts)
        if value == simplest:
            return
        yield simplest
        match type_:
            case Int():
                assert isinstance(value, int)
                yield from (one for one in _numbers(value, type_) if _weight(one, type_) < _weight(value, type_))
            case Seq(element, length):
                assert isinstance(value, tuple)
                count = len(value) // 2 if length is None else 0
                while count:
                    yield from (value[:start] + value[start + count :] for start in range(0, len(value), count)[:16])
                    count //= 2
                yield from ((one,) * len(value) for one in (_simplest(element, self._facts), *value[:1]))
            case Adt():
                yield from (part for path, part, kind in self._nodes(value, type_, ()) if path and kind == type_)
                yield from (Data(index) for index, one in enumerate(self._facts.adts[type_.name]) if not one.fields)
            case Bool() | Tuple() | Box() | MutRef() | SharedRef():
                pass
            case _:
                assert_never(type_)

    def _lower_together(self) -> None:
        """Numbers that have to stay equal, or the same distance apart."""
        nodes = [
            node for index, (type_, value) in enumerate(self._inputs) for node in self._nodes(value, type_, (index,))
        ]
        numbers = [
            (path, value, type_)
            for path, value, type_ in nodes
            if isinstance(type_, Int) and isinstance(value, int) and _weight(value, type_)
        ]
        for _, number, kind in list({value: (path, value, type_) for path, value, type_ in numbers}.values())[:12]:
            for other in (_simplest(kind, self._facts), *_numbers(number, kind)):
                assert isinstance(other, int)
                equal = {path: other for path, value, type_ in numbers if (value, type_) == (number, kind)}
                moved = {path: value + other - number for path, value, type_ in numbers if type_ == kind}
                for changes in (equal, moved):
                    is_valid = len(changes) > 1 and all(in_range(one, kind) for one in changes.values())
                    if is_valid and not float_width(kind) and self._accepts(_with(self._inputs, changes)):
                        return


def _inputs_of(outcome: Outcome) -> _Inputs:
    return tuple((one.type, one.value) for one in (*outcome.arguments, *outcome.rands) if not one.choice)


def _with(inputs: _Inputs, changes: dict[_Path, Value] | dict[_Path, int]) -> _Inputs:
    def put(whole: Value, path: _Path, value: Value) -> Value:
        if not path:
            return value
        parts = whole.fields if isinstance(whole, Data) else whole
        assert isinstance(parts, tuple)
        parts = (*parts[: path[0]], put(parts[path[0]], path[1:], value), *parts[path[0] + 1 :])
        return Data(whole.variant, parts) if isinstance(whole, Data) else parts

    changed = list(inputs)
    for (index, *path), value in changes.items():
        changed[index] = changed[index][0], put(changed[index][1], tuple(path), value)
    return tuple(changed)


def _numbers(number: int, type_: Int) -> Iterator[int]:
    if width := float_width(type_):
        real = FLOATS[width].decode(number)
        near = (round(real), round(real, 1), real / 2, real / 1e10) if abs(real) < float("inf") else ()
        yield from (FLOATS[width].encode(float(one)) for one in (1, -1, 2, *near))
        return
    steps = (number - (abs(number) >> shift) * (1 if number > 0 else -1) for shift in range(1, number.bit_length()))
    first = map(ord, _PLAINEST + "é") if type_.name == "char" else (1, -number, 2, -1, type_.high or 0, type_.low or 0)
    yield from (one for one in dict.fromkeys((*first, *steps)) if in_range(one, type_))


def _weight(value: Value, type_: Type) -> int:
    if isinstance(value, Data):
        return value.variant
    if not isinstance(value, int) or not isinstance(type_, Int):
        return int(value is True)
    if width := float_width(type_):
        return value and len(FLOATS[width].literal(value)) ** 2 + (value != FLOATS[width].encode(1.0))
    if type_.name == "char":
        text = chr(value)
        return (
            _PLAINEST.index(text)
            if text in _PLAINEST
            else 8
            if text == "é"
            else 9 + value + 0x110000 * (not text.isprintable())
        )
    # A large number that has a name is easier to read than one just below it.
    return 2**20 if abs(value) > 2**20 and value in (type_.low, type_.high) else 2 * abs(value) + (value < 0)
