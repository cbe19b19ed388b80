"""The strongest facts of some simple forms that are true of all states of one predicate that have been seen."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations, islice, product
from math import gcd, inf
from typing import Literal, NamedTuple

from ....backends import smt
from ....backends.smt import Datatypes, Term
from ...smt import linear
from ..shapes import Shape
from .cells import CellFacts
from .flow import Flow, Form, Role

_DEPTH = 3  # of variants within variants
_MOST_NUMBERS = 24
_ALL_PAIRS = 10  # numbers, up to which each two are compared
_MOST_FLAGS = 16
_MOST_TESTS = 6
_MOST_INSTANCES = 12  # of one form or pattern
_MOST_SUMS = 160
_LARGEST_STEP = 64  # of a remainder, and of a bound that only the states suggest
_WIDE = 1 << 30
_NEAR_ZERO = frozenset((-1, 0, 1))
_AT_MOST = (-(2**48), 1 - 2**63, 1 - 2**64)  # as bounds of the negative: an input's length, any length, any index
_SLOPES = (2, 3, 4, 8)

# What facts may speak of besides plain bounds: flags and tests on which they depend, or each cell of an array.
Level = Literal["plain", "conditions", "cells"]
Row = Sequence[int]  # a value for each term that is watched
Sum = tuple[tuple[int, int], ...]  # the place of each term in a row, and its factor
Truth = tuple[int, bool]  # the place of a truth value, and which it is


class _Leaf(NamedTuple):
    term: Term
    role: Role
    guard: frozenset[Truth]  # the variants that it lies in


class _Ladder:
    """Lower bounds of a sum, of which the highest is believed that no state has broken."""

    def __init__(self, total: Sum, guard: frozenset[Truth], is_conditional: bool) -> None:
        self.total, self.guard, self.is_conditional = total, guard, is_conditional
        self.rungs: list[int] = []
        self.least: dict[Truth | None, int] = {}  # under each condition
        self.first, self.step = 0, 0  # every value differs from the first by a multiple of the step


class Facts:
    def __init__(self, roles: Mapping[smt.Var, Role], flow: Flow, datatypes: Datatypes, level: Level) -> None:
        """The `roles` are those of the predicate's parameters."""
        conditional = level == "conditions"
        self.terms: list[Term] = []
        self._datatypes, self._flow = datatypes, flow
        self._leaves: list[_Leaf] = []
        self._guards: dict[int, frozenset[Truth]] = {}
        self._flags: list[int] = []
        for var, role in roles.items():
            self._open(var, var.sort, role, frozenset(), _DEPTH)
        numbers = [leaf for leaf in self._leaves if smt.sort_of(leaf.term) in (smt.INT, None)][:_MOST_NUMBERS]
        self._numbers = {self._watch(leaf.term, leaf.guard): leaf for leaf in numbers}
        self._ladders: dict[Sum, _Ladder] = {}
        self._add_sums(conditional)
        tests = self._tests()
        for place in (*self._flags, *tests):
            self._add_ladder(((place, 1),), (1,), True)
            self._add_ladder(((place, -1),), (0,), True)
        for place in self._cells():
            self._add_ladder(((place, 1),), (1,), True)
        usable = [*self._flags[:_MOST_FLAGS], *tests[:_MOST_TESTS]] if conditional else []
        self._conditions = [(place, truth) for place in usable for truth in (True, False)]
        self._plain = [place for place, leaf in self._numbers.items() if not leaf.guard]
        self._each_cell, self._scalars = CellFacts(roles if level == "cells" else {}, flow), len(self.terms)
        self.terms += self._each_cell.terms
        self._shape: Shape | None = None
        self._banned: set[Term] = set()
        self._made: dict[tuple[Sum, Truth | None, float], Term] = {}
        self._lemmas: dict[Term, bool] | None = None

    def _watch(self, term: Term, guard: frozenset[Truth]) -> int:
        if term not in self.terms:
            self._guards[len(self.terms)] = guard
            self.terms.append(term)
        return self.terms.index(term)

    def _open(self, term: Term, sort: smt.Sort, role: Role, guard: frozenset[Truth], depth: int) -> None:
        if sort == smt.BOOL:
            self._flags.append(self._watch(term, guard))
        elif not isinstance(sort, smt.Datatype):
            self._leaves += [_Leaf(term, role, guard)] * (sort == smt.INT or not guard)
        elif depth and len(self._flags) < 2 * _MOST_FLAGS:
            constructors = self._datatypes[sort]
            for index, (name, fields) in enumerate(constructors):
                is_other = index == 0 and len(constructors) == 2  # one test tells two variants apart
                place = self._watch((smt.Tester(constructors[1].name if is_other else name), term), guard)
                self._flags += [place] * (not is_other)
                for selector, inner in fields:
                    within = guard | {(place, not is_other)}
                    self._open((selector, term), inner, self._flow.role(selector), within, depth - 1)

    def _instances(self, roles: Iterable[Role], leaves: Iterable[_Leaf]) -> Iterator[tuple[_Leaf, ...]]:
        leaves = list(leaves)
        choices = product(*([leaf for leaf in leaves if leaf.role == role] for role in roles))
        return islice((each for each in islice(choices, 256) if len(set(each)) == len(each)), _MOST_INSTANCES)

    def _sums(self, form: Form) -> Iterator[Sum]:
        for leaves in self._instances((role for role, _ in form), self._numbers.values()):
            yield tuple(sorted((self.terms.index(leaf.term), n) for leaf, (_, n) in zip(leaves, form, strict=True)))

    def _add_sums(self, conditional: bool) -> None:
        def both_ways(total: Sum, limits: Iterable[int], is_conditional: bool) -> None:
            self._add_ladder(total, (*limits, *_NEAR_ZERO), is_conditional)
            opposite = tuple((place, -factor) for place, factor in total)
            self._add_ladder(opposite, (*(1 - limit for limit in limits), *_NEAR_ZERO), is_conditional)

        forms = sorted(self._flow.limits, key=lambda form: (len(form) > 1, form not in self._flow.demanded, len(form)))
        for place in self._numbers:
            both_ways(((place, 1),), (), True)
            self._add_ladder(((place, -1),), _AT_MOST, True)
        for form in forms:
            for total in self._sums(form) if len(self._ladders) < 2 * _MOST_SUMS else ():
                both_ways(total, self._flow.limits[form], True)
        for (one, ours), (other, theirs) in combinations(self._numbers.items(), 2):
            if ours.role == theirs.role or len(self._numbers) <= _ALL_PAIRS:
                both_ways(((one, 1), (other, -1)), (), ours.role == theirs.role)
                self._add_ladder(((one, -1), (other, -1)), _AT_MOST, False)
        for total in [total for total in self._ladders if conditional and len(total) == 2]:
            (one, up), (other, down) = total
            for slope in _SLOPES if up == -down and len(self._numbers) <= _ALL_PAIRS else ():
                self._add_ladder(
                    ((one, up * slope if up > 0 else up), (other, down * slope if down > 0 else down)), (0,), False
                )

    def _add_ladder(self, total: Sum, rungs: Iterable[int], is_conditional: bool) -> None:
        guard = frozenset[Truth]().union(*(self._guards[place] for place, _ in total))
        if not any((place, not truth) in guard for place, truth in guard):
            ladder = self._ladders.setdefault(total, _Ladder(total, guard, is_conditional))
            ladder.rungs = sorted({*ladder.rungs, *rungs})

    def _tests(self) -> list[int]:
        """Whether a number has a value that the program singles out."""
        found: list[int] = []
        for form, values in sorted(self._flow.values.items(), key=lambda pair: len(pair[0])):
            for total, value in product(self._sums(form), sorted(values)[:3]):
                if abs(value) < _WIDE and len(found) < 3 * _MOST_TESTS:
                    guard = frozenset[Truth]().union(*(self._guards[place] for place, _ in total))
                    found.append(self._watch(linear.normal(("=", self._term(total), value)), guard))
        return list(dict.fromkeys(found))

    def _cells(self) -> Iterator[int]:
        for term, holes in islice(self._flow.cells, _MOST_INSTANCES):
            for leaves in self._instances((role for _, role in holes), self._leaves):
                names: dict[smt.Var, Term] = {var: leaf.term for (var, _), leaf in zip(holes, leaves, strict=True)}
                if all((smt.sort_of(value) or smt.INT) == var.sort for var, value in names.items()):
                    guard = frozenset[Truth]().union(*(leaf.guard for leaf in leaves))
                    yield self._watch(smt.substitute(term, names), guard)

    def _term(self, total: Sum) -> Term:
        return linear.as_term({self.terms[place]: factor for place, factor in total})

    def add(self, row: Row) -> None:
        """Take in a state."""
        self._lemmas = None
        self._each_cell.add(row[self._scalars :])
        true = {(place, bool(row[place])) for place in range(self._scalars)}
        conditions = [None, *(each for each in self._conditions if each in true and self._guards[each[0]] <= true)]
        for ladder in (ladder for ladder in self._ladders.values() if ladder.guard <= true):
            value, least = sum([row[place] * factor for place, factor in ladder.total]), ladder.least
            ladder.first = ladder.first if least else value
            ladder.step = gcd(ladder.step, value - ladder.first)
            for condition in conditions if ladder.is_conditional else (None,):
                if value < least.get(condition, inf):
                    least[condition] = value
        point = [row[place] for place in self._plain]
        self._shape = self._shape or Shape(point, (), plain=0)
        self._shape.add(point)

    def trust_samples(self) -> None:
        """A small bound that all states so far keep is tried too, though the program does not name it."""
        self._each_cell.forget_samples()
        for ladder in self._ladders.values():
            if abs(least := ladder.least.get(None, inf)) <= _LARGEST_STEP and all(abs(n) == 1 for _, n in ladder.total):
                ladder.rungs = sorted({*ladder.rungs, int(least)}) if not self._is_truth(ladder) else ladder.rungs

    def ban(self, lemmas: Iterable[Term]) -> None:
        self._banned.update(lemmas)
        self._lemmas = None

    def lemmas(self) -> dict[Term, bool]:
        """Each with whether it is plain, and so more likely to be true."""
        if self._lemmas is None:
            found = {smt.FALSE: True} if self._shape is None else dict(self._found(self._shape))
            self._lemmas = {lemma: is_plain for lemma, is_plain in found.items() if lemma not in self._banned}
        return self._lemmas

    def _found(self, shape: Shape) -> Iterator[tuple[Term, bool]]:
        yield from ((each, True) for each in shape.facts([self.terms[place] for place in self._plain]))
        yield from ((each, True) for each in self._each_cell.lemmas())
        for ladder in self._ladders.values():
            if not ladder.least:
                continue
            general = _rung(ladder, None)
            yield from [(self._lemma(ladder, None, general), True)] if general > -inf else []
            if 1 < ladder.step <= _LARGEST_STEP and ladder.total[0][1] == 1 and abs(ladder.total[-1][1]) == 1:
                remainder = ("=", ("mod", self._term(ladder.total), ladder.step), ladder.first % ladder.step)
                yield self._guarded(ladder.guard, remainder), True
            for condition in ladder.least:
                if condition and (bound := _rung(ladder, condition)) > general and (ladder.total[0][0] != condition[0]):
                    yield self._lemma(ladder, condition, bound), False

    def _is_truth(self, ladder: _Ladder) -> bool:
        return ladder.total[0][0] not in self._numbers

    def _lemma(self, ladder: _Ladder, condition: Truth | None, bound: float) -> Term:
        if (key := (ladder.total, condition, bound)) not in self._made:
            (place, factor), guard = ladder.total[0], ladder.guard
            fact = (
                self._literal((place, factor > 0))
                if self._is_truth(ladder)
                else (">=", self._term(ladder.total), int(bound))
            )
            self._made[key] = self._guarded(
                guard | {condition} | self._guards[condition[0]] if condition else guard, fact
            )
        return self._made[key]

    def _literal(self, literal: Truth) -> Term:
        return self.terms[literal[0]] if literal[1] else smt.negation(self.terms[literal[0]])

    def _guarded(self, guard: frozenset[Truth], fact: Term) -> Term:
        return smt.disjunction([*(self._literal((place, not truth)) for place, truth in sorted(guard)), fact])


def _rung(ladder: _Ladder, condition: Truth | None) -> float:
    index = bisect_right(ladder.rungs, ladder.least[condition])
    return ladder.rungs[index - 1] if index else -inf
