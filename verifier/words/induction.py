"""Invariants of loops on bit-vectors: assume many candidates, and give up those that a model breaks (Houdini).

At a loop's head, each value that the loop changes becomes any that keeps the candidates. They must hold on entry and
at each jump back. A candidate may speak of the values on entry.
"""

from collections.abc import Hashable, Iterator
from itertools import combinations, product
from typing import NamedTuple

from ...translator.core.types import BOOL, INT
from ...translator.functional import ir
from .circuit import Circuit, Condition, Number, OutOfReach, Truth, Word, bounds, width
from .runs import Flow, Runs
from .values import Value

_RANGES = [each for n in (8, 16, 32, 64, 128) for each in ((0, 2**n - 1), (-(2 ** (n - 1)), 2 ** (n - 1) - 1))]
_RELATED = 8  # values of one loop
_ALIGNMENT = 4  # low bits that a counter may keep
_UNCHANGED = "unchanged"
_CONSERVED = {"+": "+", "-": "-", "xor": "^", "or": "|"}


class Claim(NamedTuple):
    place: Hashable
    form: str  # for users, with `{0}` and `{1}` for the values; not shown if it starts with a space
    positions: tuple[int, ...]


class _Head(NamedTuple):
    label: ir.Function
    entry: Flow
    ranges: dict[int, tuple[int, int] | None]  # for each value that changes; none if it is no number


class Induction:
    """For one formula. `refuted` is what earlier ones have shown, and `constants` are worth comparing with."""

    def __init__(self, refuted: set[Claim], constants: list[int]) -> None:
        self._refuted, self._constants = refuted, constants
        self._heads: dict[Hashable, _Head] = {}
        self.hopeless: set[Claim] = set()  # not worth a round each
        self.breaches: list[tuple[Claim, Truth]] = []

    def enter(self, runs: Runs, place: Hashable, label: ir.Function, flow: Flow) -> Flow:
        head = self._heads[place] = _Head(label, flow, {})
        values = list(flow.values)
        for at, var in enumerate(label.parameters):
            if Claim(place, _UNCHANGED, (at,)) not in self._refuted:
                continue
            head.ranges[at] = None
            if var.sort == INT:
                low, high = bounds(_number(values[at]))
                wide = (each for each in _RANGES if each[0] <= low and high <= each[1])
                head.ranges[at] = limits = next((r for r in wide if _in_range(place, at, r) not in self._refuted), None)
                values[at] = runs.circuit.any_number(*limits or (None, None))
            elif var.sort == BOOL:
                values[at] = runs.circuit.any_truth()
            elif isinstance(var.sort, ir.Array):
                values[at] = runs.any_array(var)
            else:
                raise OutOfReach
        self._require(runs.circuit, flow.guard, self._candidates(runs.circuit, place, flow.values))
        assumed = [holds for _, holds in self._candidates(runs.circuit, place, tuple(values))]
        return Flow(runs.circuit.all(flow.guard, *assumed), tuple(values))

    def repeat(self, runs: Runs, place: Hashable, flow: Flow) -> None:
        circuit, head = runs.circuit, self._heads.get(place)
        # A jump into the middle of a loop would get here without the state on entry.
        runs.cuts.append(circuit.all(flow.guard, circuit.negation(head.entry.guard if head else False)))
        if head is None:
            return
        claims = list(self._candidates(circuit, place, flow.values))
        for at, (old, new) in enumerate(zip(head.entry.values, flow.values, strict=True)):
            if at not in head.ranges:
                claims.append((Claim(place, _UNCHANGED, (at,)), _equal(circuit, old, new)))
            elif limits := head.ranges[at]:
                claims.append((_in_range(place, at, limits), circuit.within(_number(new), *limits)))
                if _number(new) in circuit.sums:
                    self.hopeless.update(_keeps_bit(place, at, position) for position in range(_ALIGNMENT, 129))
                if bounds(_number(new))[0] >= 0 and limits[0] >= 0:
                    self.hopeless.update(_in_range(place, at, each) for each in _RANGES[:-1] if each[0] < 0)
        self._require(circuit, flow.guard, iter(claims))

    def _require(self, circuit: Circuit, guard: Truth, claims: Iterator[tuple[Claim, Truth]]) -> None:
        self.breaches += [(claim, circuit.all(guard, circuit.negation(holds))) for claim, holds in claims]

    def describe(self) -> tuple[str, ...]:
        """The candidates that are left, but for those on single bits and on constants, which are many."""
        said: dict[str, dict[str, None]] = {}
        for (place, form, positions), _ in self.breaches:
            label = self._heads[place].label
            names = [label.parameters[at].name or f"#{at + 1}" for at in positions]
            if form != _UNCHANGED and not form.startswith(" "):
                said.setdefault(label.name, {})[form.format(*names)] = None
        return tuple(f"{name}: {' && '.join(claims)}" for name, claims in said.items())

    def _candidates(
        self, circuit: Circuit, place: Hashable, values: tuple[Value, ...]
    ) -> Iterator[tuple[Claim, Truth]]:
        head, compare, compute = self._heads[place], circuit.compare, circuit.compute
        old = {at: value for at, value in enumerate(head.entry.values) if head.label.parameters[at].sort == INT}
        changing = {at: limits for at, limits in head.ranges.items() if limits}
        fixed = [at for at, value in old.items() if at not in changing and isinstance(value, Word)][:_RELATED]
        related = list(changing)[:_RELATED]

        def alive(form: str, *positions: int) -> Claim | None:
            return None if (claim := Claim(place, form, positions)) in self._refuted else claim

        def both(operator: str, state: dict[int, Value] | tuple[Value, ...], positions: tuple[int, int]) -> Number:
            return compute(operator, *(_number(state[at]) for at in positions))

        for at in related:
            new, first = _number(values[at]), _number(old[at])
            for operator in ("<=", ">="):
                if claim := alive(f"{{0}} {operator} old({{0}})", at):
                    yield claim, compare(operator, new, first)
            for operator, constant in (*product(("<", "<=", ">="), self._constants), ("!=", 0)):
                if claim := alive(f" {{0}} {operator} {constant}", at):
                    yield claim, compare(operator, new, constant)
            if claim := alive("{0} & ({0} - 1) == 0", at):
                yield claim, compare("==", compute("and", new, compute("-", new, 1)), 0)
            for form, whole in (("{0} & !old({0}) == 0", new), ("old({0}) & !{0} == 0", first)):
                if claim := alive(form, at):
                    yield claim, compare("==", compute("and", new, first), whole)
            for position in range(width(*changing[at])):
                if (claim := _keeps_bit(place, at, position)) not in self._refuted:
                    yield claim, compare("==", circuit.bit(new, position), circuit.bit(first, position))
        for pair in (*combinations(related, 2), *product(related, fixed)):
            one, other = (_number(values[at] if at in changing else old[at]) for at in pair)
            for operator in ("<", "<=", ">=", ">"):
                if claim := alive(f"{{0}} {operator} {{1}}", *pair):
                    yield claim, compare(operator, one, other)
            for form, wanted in (("{0} & {1} == 0", 0), ("{0} & {1} == {0}", one), ("{0} & {1} == {1}", other)):
                if claim := alive(form, *pair):
                    yield claim, compare("==", compute("and", one, other), wanted)
        for pair, (operator, sign) in product(combinations(related, 2), _CONSERVED.items()):
            if claim := alive(f"{{0}} {sign} {{1}} == old({{0}} {sign} {{1}})", *pair):
                yield claim, compare("==", both(operator, values, pair), both(operator, old, pair))


def _keeps_bit(place: Hashable, at: int, position: int) -> Claim:
    return Claim(place, f" bit {position} of {{0}} is as it was", (at,))


def _in_range(place: Hashable, at: int, limits: tuple[int, int]) -> Claim:
    return Claim(place, f" {limits[0]} <= {{0}} <= {limits[1]}", (at,))


def _number(value: Value) -> Number:
    if not isinstance(value, Word | int):
        raise OutOfReach  # a future that changes from round to round
    return value


def _equal(circuit: Circuit, old: Value, new: Value) -> Truth:
    """False where we cannot tell."""
    if isinstance(old, Condition | bool) and isinstance(new, Condition | bool):
        return circuit.either(old, new, circuit.negation(new))
    if isinstance(old, Word | int) and isinstance(new, Word | int):
        return circuit.compare("==", old, new)
    return old is new
