"""Variants, arrays and futures in terms of numbers and truths, so that the solver sees only those.

A future is no variable here. It stays open, and where it is looked at it is what a `Settle` before has made it.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from .circuit import Circuit, Condition, Number, Truth, Word


class Future:
    def __init__(self) -> None:
        self.settled: list[tuple[Truth, Value]] = []  # on which runs, and with what


class Either:
    """One of two values of which one may be open, or of two arrays."""

    def __init__(self, condition: Truth, then: Value, otherwise: Value) -> None:
        self.condition, self.then, self.otherwise = condition, then, otherwise


class Cell:
    """Of an array that is open."""

    def __init__(self, array: Future | Cell, index: Number) -> None:
        self.array, self.index = array, index


class Data:
    def __init__(self, variants: dict[int, tuple[Truth, tuple[Value, ...]]]) -> None:
        self.variants = variants  # those that it may hold: where it does, and the fields


class Filled:
    def __init__(self, value: Value) -> None:
        self.value = value


class Written:
    def __init__(self, under: Value, index: Number, value: Value) -> None:
        self.under, self.index, self.value = under, index, value


class Spliced:
    def __init__(self, under: Value, start: Number, count: Number, source: Value, origin: Number) -> None:
        self.under, self.start, self.count, self.source, self.origin = under, start, count, source, origin


class Drawn:
    """An array of arbitrary numbers or truths. Each gets a variable when it is first read."""

    def __init__(self, draw: Callable[[], Number | Truth]) -> None:
        self.draw = draw
        self.seen: list[tuple[Number, Number | Truth]] = []


Value = Number | Truth | Future | Either | Cell | Data | Filled | Written | Spliced | Drawn


class Known(NamedTuple):
    value: Value | None
    where: Truth  # on the other runs it is still open


class Values:
    def __init__(self, circuit: Circuit, spend: Callable[[], None]) -> None:
        self._circuit, self._spend = circuit, spend
        self._cells: dict[tuple[Value, Number], Value] = {}
        self._known: dict[tuple[Value, Number | None], Known] = {}  # since the last `Settle`

    def merge(self, condition: Truth, then: Value, otherwise: Value) -> Value:
        circuit = self._circuit
        if isinstance(condition, bool) or then is otherwise:
            return then if condition else otherwise
        self._spend()
        if isinstance(then, Condition | bool) and isinstance(otherwise, Condition | bool):
            return circuit.either(condition, then, otherwise)
        if isinstance(then, Word | int) and isinstance(otherwise, Word | int):
            return circuit.select(condition, then, otherwise)
        if not isinstance(then, Data) or not isinstance(otherwise, Data):
            return Either(condition, then, otherwise)
        variants: dict[int, tuple[Truth, tuple[Value, ...]]] = {}
        for index, (_, fields) in (then.variants | otherwise.variants).items():
            (one, first), (other, second) = (each.variants.get(index, (False, fields)) for each in (then, otherwise))
            merged = [self.merge(condition, *pair) for pair in zip(first, second, strict=True)]
            variants[index] = (circuit.either(condition, one, other), tuple(merged))
        return Data(variants)

    def settle(self, future: Value, now: Value, guard: Truth) -> None:
        """Of any other `Settle` we take no note. That adds runs, or leaves a future open."""
        self._spend()
        if isinstance(future, Future):
            future.settled.append((guard, now))
            self._known.clear()
        elif isinstance(future, Written | Spliced):
            for index in _written(future):
                self.settle(self.read(future, index), self.read(now, index), guard)
        elif isinstance(future, Either):
            self.settle(future.then, now, self._circuit.all(guard, future.condition))
            self.settle(future.otherwise, now, self._circuit.all(guard, self._circuit.negation(future.condition)))

    def known(self, value: Value, index: Number | None = None) -> Known:
        """A number, a truth or a variant; or with `index`, that cell of an array."""
        if index is not None and not isinstance(value, Future | Cell):
            return self.known(self.read(value, index))
        if not isinstance(value, Future | Either | Cell):
            return Known(value, True)
        self._spend()
        if (value, index) not in self._known:
            self._known[value, index] = Known(None, False)  # for a future that is settled with itself
            self._known[value, index] = self._find(value, index)
        return self._known[value, index]

    def _find(self, value: Future | Either | Cell, index: Number | None) -> Known:
        if isinstance(value, Either):
            return self._either(value.condition, self.known(value.then), self.known(value.otherwise))
        if isinstance(value, Cell):
            return self.known(value.array, value.index) if index is None else Known(None, False)
        found = Known(None, False)
        for guard, now in reversed(value.settled):
            found = self._either(guard, self.known(now, index), found)
        return found

    def _either(self, condition: Truth, then: Known, otherwise: Known) -> Known:
        where = self._circuit.either(condition, then.where, otherwise.where)
        if then.value is None or otherwise.value is None:
            return Known(otherwise.value if then.value is None else then.value, where)
        return Known(self.merge(condition, then.value, otherwise.value), where)

    def read(self, array: Value, index: Number) -> Value:
        while isinstance(array, Written) and self._circuit.compare("==", array.index, index) is False:
            array = array.under
        if (array, index) not in self._cells:
            self._spend()
            self._cells[array, index] = self._read(array, index)
        return self._cells[array, index]

    def _read(self, array: Value, index: Number) -> Value:
        circuit = self._circuit

        def choose(condition: Truth, then: Callable[[], Value], otherwise: Value) -> Value:
            if isinstance(condition, bool):
                return then() if condition else self.read(otherwise, index)
            return self.merge(condition, then(), self.read(otherwise, index))

        match array:
            case Filled():
                return array.value
            case Written():
                return choose(circuit.compare("==", array.index, index), lambda: array.value, array.under)
            case Spliced():
                offset = circuit.compute("-", index, array.start)
                inside = circuit.all(circuit.compare(">=", offset, 0), circuit.compare("<", offset, array.count))
                there = circuit.compute("+", array.origin, offset)
                return choose(inside, lambda: self.read(array.source, there), array.under)
            case Either():
                return choose(array.condition, lambda: self.read(array.then, index), array.otherwise)
            case Drawn():
                cell: Value = array.draw()
                for at, earlier in reversed(array.seen):
                    cell = self.merge(circuit.compare("==", at, index), earlier, cell)
                assert isinstance(cell, Word | int | Condition)
                array.seen.append((index, cell))
                return cell
            case _:
                assert isinstance(array, Future | Cell), "only an array has cells"
                return Cell(array, index)


def _written(array: Value) -> list[Number]:
    """Where single cells were written, as futures are into a sequence of mutable references."""
    found: dict[Number, None] = {}
    seen, todo = {array}, [array]
    while todo:
        layer = todo.pop()
        if isinstance(layer, Written):
            found[layer.index] = None
        lower = [layer.under] if isinstance(layer, Written | Spliced) else []
        fresh = [
            each for each in ([layer.then, layer.otherwise] if isinstance(layer, Either) else lower) if each not in seen
        ]
        seen.update(fresh)
        todo += fresh
    return list(found)
