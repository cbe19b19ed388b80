"""Runs on long inputs with a simple pattern, for bugs such as a counter that overflows after 256 equal bytes."""

import random
import time
from collections.abc import Iterator, Sequence
from itertools import count, cycle, islice

from ...translator.core import ir
from ...translator.core.inputs import RandomInputs, constants
from ...translator.core.interpreter import Interpreter
from ...translator.core.types import Bool, Int, Seq, TypeFacts, float_width
from ...translator.core.values import in_range
from ..answers import Answer
from ..task import Task
from .trials import LARGEST_BITS

_LENGTHS = (20, 33, 65, 70, 130, 258, 300, 300, 520, 770)
_HUGE = (5_000, 66_000, 66_000, 132_000)
_LONGEST = 1_100_000
_STEPS_PER_CELL = 400


def has_sequences(program: ir.Program) -> bool:
    facts, types = TypeFacts(program.adts), {local.type for each in program.functions.values() for local in each.locals}
    return any(isinstance(part, Seq) for type_ in types for part in facts.reachable(type_))


def run_long(task: Task, seconds: float, first: int = 0) -> Iterator[Answer]:
    """Seeded. Half of the time goes to huge inputs, with the patterns that kept a shorter run busy."""
    deadline = time.monotonic() + seconds
    interpreter, hints = Interpreter(task.core, LARGEST_BITS), constants(task.core)
    named = [hint + step for hint in hints if 16 <= hint < _LONGEST for step in (0, 0, 1, 2)]
    credit = 0.0
    for seed in count(first):
        if (began := time.monotonic()) > deadline:
            break
        chance = random.Random(seed)
        length = chance.choice([each for each in named if each <= _HUGE[0] and seed % 3 == 0] or _LENGTHS)
        is_busy = interpreter.run(_Patterned(seed, hints, length), 2 * length).status == "unfinished"
        lengths = [length]
        if credit >= 0 and (is_busy or max(named, default=0) > _HUGE[0]):
            lengths.append(chance.choice([each for each in named if each > _HUGE[0] and seed % 2] or _HUGE))
        for index, length in enumerate(lengths):
            outcome = interpreter.run(inputs := _Patterned(seed, hints, length), _STEPS_PER_CELL * max(length, 1_000))
            if outcome.status in ("failed", "refused"):
                yield Answer("unsafe", inputs=tuple(inputs.scalars))
                return
            if not inputs.scalars:
                return
            credit += (time.monotonic() - began) * (-1 if index else 1)
            began = time.monotonic()


class _Patterned(RandomInputs):
    """Most sequences have one length, and so have many numbers that could be a length. The seed decides the rest."""

    def __init__(self, seed: int, hints: Sequence[int], length: int) -> None:
        super().__init__(seed, hints, edges=0.1)
        self._size, self._sequences = length, 0

    def _length(self, of_scalars: bool) -> int:
        if self._nesting or self._sequences > 8 or (self._sequences and self._random.random() < 0.2):
            return super()._length(of_scalars)
        self._sequences += 1
        self.scalars.append(self._size)
        return self._size

    def _integer(self, type_: Int) -> int:
        share = 0.6 if type_.name == "usize" else 0.15
        if self._nesting or float_width(type_) or self._random.random() > share or not in_range(self._size, type_):
            return super()._integer(type_)
        self.scalars.append(self._size - self._random.choice((0, 0, 0, 1)))
        return self.scalars[-1]

    def _column(self, type_: Int | Bool, length: int) -> list[int]:
        if float_width(type_):
            return super()._column(type_, length)
        shape = self._random.random()
        period = [self._cell(type_) for _ in range(self._random.choice((1, 1, 1, 2, 2, 3, 4)))]
        cells = list(islice(cycle(period), length))
        if isinstance(type_, Int) and shape < 0.2:
            step = self._random.choice((1, 1, 2, -1))
            rising = list(range(period[0], period[0] + step * length, step))
            cells = rising if all(in_range(cell, type_) for cell in rising) else cells
        elif shape > 0.8 and length:
            cells[self._random.choice((0, -1, -1, length // 2))] = self._cell(type_)
        self.scalars += map(int, cells)
        return cells

    def _cell(self, type_: Int | Bool) -> int:
        if isinstance(type_, Bool):
            return self._random.random() < 0.5
        named = [hint for hint in self._hints if in_range(hint, type_)]
        others = [type_.low or 0, type_.high or 0, 0, 1, self._random.randint(-9, 130), self._random.randint(0, 9)]
        chosen = self._random.choice(named if named and self._random.random() < 0.6 else others)
        return chosen if in_range(chosen, type_) else type_.low or 0
