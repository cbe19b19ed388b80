"""The lemmas that are tried for one predicate: facts about its scalars, about each cell, and about each two cells."""

import random
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import combinations, combinations_with_replacement, pairwise, product
from math import gcd
from typing import NamedTuple

from ....backends import smt
from ....backends.clauses import Predicate
from ....backends.smt import Term, Var
from ...smt import linear
from ...smt.instances import TOTAL, reads
from ..shapes import Shape
from .queries import FIRST, INDICES, SECOND
from .sampling import State
from .tables import Guards, Ladder, Lemma, Regions, Table, observed, strongest
from .values import Evaluator, TooFar
from .vocabulary import WIDE, Sorting, Vocabulary, indices_in, unique

_MOST_SCALARS = 16
_MOST_FIXED_CELLS = 6
_MOST_CELLS = 10
_MOST_BOUNDS = 8  # that differ by more than a constant
_MOST_CONDITIONS = 8
_MOST_CONSTANTS = 10
_ROWS = (1, 9, 24)  # from one state, by the number of indices
_EQUATION_ROWS = 14  # more than there are terms
_LARGEST_FACTOR = 300


class Means(NamedTuple):
    """What lemmas may use, besides comparisons of scalars."""

    cells: bool = True
    conditions: bool = False
    totals: bool = False
    products: bool = False
    pairs: bool = False


class Setting(NamedTuple):
    """What all predicates share."""

    sorts: Sorting
    evaluator: Evaluator
    constants: list[int]


class Guess:
    """Lemmas over so many indices. They are weakened by adding a row that they are false of."""

    def __init__(self, indices: int, table: Table, regions: list[Guards], conditions: list[Term]) -> None:
        self.indices, self.table, self._guards, self._conditions = indices, table, regions, conditions
        self._least = 1 if table.size < 30 else 3 * (indices + 1) if indices else 4
        self._ladders: dict[Ladder, list[Lemma] | None] = {}
        self._conditional: set[Ladder] = set()
        self._equated: list[Term] = []
        self._shape: Shape | None = None
        self.banned: set[Lemma] = set()  # those that the solver could not decide

    def try_also(self, ladders: Iterable[Ladder], conditional: bool = True) -> None:
        for ladder in ladders:
            self._ladders.setdefault(ladder, None)
            self._conditional.update([ladder] * conditional)

    def equate(self, terms: list[Term]) -> None:
        """Keep up the linear equations between these terms."""
        self._equated = terms
        for row in zip(*map(self.table.column, terms), strict=True):
            self._shape = self._shape or Shape(row, (), plain=0)
            self._shape.add(row)

    def equations(self) -> list[Term]:
        return list(map(linear.normal, self._shape.facts(self._equated))) if self._shape else []

    def add(self, row: Sequence[int]) -> None:
        self.table.add(row)
        point = [self.table.column(term)[-1] for term in self._equated]
        self._shape = self._shape or Shape(point, (), plain=0)
        self._shape.add(point)
        for ladder, lemmas in self._ladders.items():
            if lemmas is not None and (self.table.size < 30 or not all(map(self.table.obeys, lemmas))):
                self._ladders[ladder] = None

    def lemmas(self) -> list[Lemma]:
        if not self.table.size:
            return [] if self.indices else [Lemma((), smt.FALSE)]
        if stale := [ladder for ladder, lemmas in self._ladders.items() if lemmas is None]:
            regions = Regions(self.table, self._guards, self._least)
            for ladder in stale:
                conditions = [each for each in self._conditions if _subject(each) != _subject(ladder[0])]
                conditions = conditions if ladder in self._conditional else []
                self._ladders[ladder] = strongest(self.table, ladder, regions, conditions, self._least)
        found = [
            *(Lemma((), each) for each in self.equations()),
            *(m for each in self._ladders.values() for m in each or ()),
        ]
        return [lemma for lemma in dict.fromkeys(found) if lemma not in self.banned]


def equations_only(predicate: Predicate, order: list[Var], states: list[State], setting: Setting) -> Guess:
    guess = Guess(0, _filled(Table(order), 0, [], states, setting), [()], [])
    guess.equate(list(order))
    return guess


def guesses(
    predicate: Predicate, words: Vocabulary, states: list[State], means: Means, setting: Setting
) -> list[Guess]:
    guesser = _Guesser(predicate, words, states, means, setting)
    found = [guesser.scalars()]
    found += [guesser.each_cell()] if guesser.cells else []
    found += [guesser.each_pair()] if means.pairs and guesser.pair_tests else []
    return found


class _Guesser:
    def __init__(
        self, predicate: Predicate, words: Vocabulary, states: list[State], means: Means, setting: Setting
    ) -> None:
        self._states, self._means, self._setting, self._moving = states, means, setting, words.moving
        sort_of, leaves = setting.sorts.of, setting.sorts.leaves

        def is_allowed(term: Term) -> bool:
            return not reads(term) or (means.cells and (means.totals or not _has_total(term)))

        own = [leaf for var in predicate.parameters for leaf in leaves(var)]
        tests = [_positive(test) for test in words.tests if is_allowed(test)]
        cells = [leaf for cell in words.cells if is_allowed(cell) for leaf in leaves(cell)]
        arrays = [each for each in (*own, *cells) if isinstance(sort_of(each), smt.Array) and not indices_in(each)]
        cells = unique([*(leaf for each in arrays if means.cells for leaf in leaves(("select", each, FIRST))), *cells])
        rows = [cell for cell in cells if indices_in(cell) == 1 and isinstance(sort_of(cell), smt.Array)]
        cells = [cell for cell in cells if sort_of(cell) in (smt.INT, smt.BOOL)]
        self._numbers = [each for each in own if sort_of(each) == smt.INT][:_MOST_SCALARS]
        self._counts = self._never_negative()
        self._bounds = self._ends([bound for bound in words.bounds if is_allowed(bound) and not indices_in(bound)])
        self._bases = unique(map(_base, self._bounds))
        self.cells = [cell for cell in cells if indices_in(cell) == 1][:_MOST_CELLS]
        fixed = [cell for cell in cells if not indices_in(cell)][:_MOST_FIXED_CELLS]
        ends = [bound for bound in self._bounds if not reads(bound)][:6]
        self._totals = [
            smt.substitute(c, {FIRST: end}) for c in self.cells if _has_total(c) for end in ends if end != 0
        ]
        self._scalars = [*self._numbers, *(cell for cell in fixed if sort_of(cell) == smt.INT)]
        self._tests = unique([*(each for each in (*own, *fixed, *self.cells) if sort_of(each) == smt.BOOL), *tests])
        self._matrices = [leaf for row in rows for leaf in leaves(("select", row, SECOND)) if sort_of(leaf) == smt.INT]
        self.pair_tests = unique(
            [*self._orders(), *(t for t in tests if indices_in(t) == 2), *((">=", m, 0) for m in self._matrices)]
        )

    def _never_negative(self) -> list[Term]:
        table = _filled(Table(self._numbers), 0, [], self._states, self._setting)
        return [each for each in self._numbers if min(table.column(each), default=0) >= -1]

    def _ends(self, suggested: list[Term]) -> list[Term]:
        moving = [var for var in self._moving if var in self._counts]
        bounds = [b for b in unique([0, *moving[:1], *suggested, *self._counts]) if abs(_offset(b)) < WIDE]
        bases = unique(map(_base, bounds))[:_MOST_BOUNDS]
        return [bound for base in bases for bound in [each for each in bounds if _base(each) == base][:4]]

    def _orders(self) -> Iterator[Term]:
        """A program that compares two cells of an array may keep it in order."""
        for test in self._tests:
            arrays = Counter(
                smt.arguments_of(cell)[0] for cell in reads(test) if self._setting.sorts.of(cell) == smt.INT
            )
            for array in (array for array, count in arrays.items() if count > 1 and not indices_in(array)):
                one, other = (("select", array, index) for index in INDICES)
                yield from (linear.normal((sign, one, other)) for sign in (">=", "="))

    def _products(self, *more: Term) -> list[Term]:
        factors = [*[each for each in self._counts if each in self._bases][:3], *more] if self._means.products else []
        others = [each for each in self._scalars if each not in factors and each not in self._moving][:3]
        pairs = [*combinations_with_replacement(factors, 2), *product(factors, others)]
        return [("*", *pair) for pair in pairs]

    def _conditions(self, indices: int) -> list[Term]:
        if not self._means.conditions:
            return []
        moving = [var for var in self._moving if var in self._counts]
        fixed = [smt.arguments_of(cell)[-1] for each in self._scalars for cell in reads(each)]
        places = [
            at for at in unique(fixed) if smt.variables([at]) and not set(smt.variables([at])) & set(self._moving)
        ]
        progress = [
            ("<", at, bound) for at in places for bound in self._bases if set(smt.variables([bound])) & set(moving)
        ]
        laps = [(">=", var, 1) for var in moving[:1] or self._counts[:1]]
        signs = [(">=", var, 0) for var in moving[1:]]
        general = [test for test in self._tests if 0 < indices_in(test) <= indices]
        plain = [test for test in self._tests if not indices_in(test)]
        plain.sort(key=lambda test: bool(reads(test)) and bool(set(smt.variables([test])) & set(moving)))
        return unique(
            _positive(linear.normal(each)) for each in (*general, *(() if indices else progress), *plain, *laps, *signs)
        )

    def _guess(self, indices: int, terms: Iterable[Term], regions: list[Guards]) -> tuple[Guess, list[Term]]:
        conditions = self._conditions(indices)
        table = Table([*INDICES[:indices], *self._scalars, *self._bounds, *terms, *conditions])
        _filled(table, indices, self._bounds, self._states, self._setting)
        split = {table.rows(each): each for each in reversed(conditions)}
        conditions = [
            each for each in conditions if each in split.values() and table.rows(each) not in (0, table.everything)
        ]
        general = [each for each in conditions if indices_in(each)][: _MOST_CONDITIONS // 2 + 1]
        conditions = unique([*general, *(each for each in conditions if not indices_in(each))])[:_MOST_CONDITIONS]
        conditions = [either for each in conditions for either in (each, linear.normal(("not", each)))]
        return Guess(indices, table, regions, conditions), conditions

    def scalars(self) -> Guess:
        tests = [test for test in self._tests if not indices_in(test)]
        guess, conditions = self._guess(0, [*tests, *self._totals], [()])
        equated = [*sorted(self._scalars, key=lambda each: each in self._moving or bool(reads(each)))]
        guess.equate(equated := [*self._products(), *equated, *self._totals])
        pairs = [*combinations(self._scalars, 2), *combinations([base for base in self._bases if base != 0], 2)]
        differences = [("-", *pair) for pair in pairs]
        moving = [each for each in self._counts if each in self._moving]
        triples = [
            ("-", ("+", *pair), c) for pair in combinations(moving[:4], 2) for c in self._counts[:6] if c not in pair
        ]
        regions = [(condition,) for condition in conditions]
        found = self._discovered(guess.table, regions, equated, lambda each: each not in guess.equations())
        guess.try_also(self._ladders(guess.table, [*self._scalars, *differences], [*tests, *found]))
        guess.try_also(self._ladders(guess.table, triples, []), conditional=False)
        guess.try_also(self._slopes(guess.table, self._scalars, self._counts), conditional=False)
        steps = [*moving, *(("-", var, other) for var in moving for other in self._counts if other is not var)]
        guess.try_also(_remainders(guess.table, steps), conditional=False)
        return guess

    def _ranges(self, index: Var, bounds: list[Term]) -> list[Guards]:
        lows: list[Guards] = [(), *((("<=", bound, index),) for bound in bounds)]
        highs: list[Guards] = [(), *((("<", index, bound),) for bound in bounds)]
        return [(*low, *high) for low, high in product(lows, highs)]

    def _near(self) -> list[Term]:
        return unique([*self._bounds, *(linear.normal(("+", base, step)) for step in (0, 1) for base in self._bases)])

    def each_cell(self) -> Guess:
        tests = [test for test in self._tests if indices_in(test) == 1 and any(map(indices_in, reads(test)))]
        guess, conditions = self._guess(1, [*self.cells, *tests], self._ranges(FIRST, self._near()))
        cells = [cell for cell in self.cells if self._setting.sorts.of(cell) == smt.INT]
        inner = [(("<", low, FIRST), ("<", FIRST, high)) for low in self._bases for high in self._bounds]
        regions = [(*each, *condition) for condition in [(), *((c,) for c in conditions)] for each in inner]
        plain = [
            each
            for each in self._scalars
            if not (reads(each) and set(smt.variables([each])) & set(self._moving) & set(self._counts))
        ]
        equated = [*self._products(FIRST), *plain, FIRST, *cells]
        found = self._discovered(guess.table, regions, equated, lambda each: any(map(indices_in, reads(each))))
        values = [cell for cell in cells if not _has_total(cell)]
        differences = [
            *(("-", *pair) for pair in combinations(values, 2)),
            *(("-", *p) for p in product(values, [FIRST, *self._scalars])),
        ]
        guess.try_also(self._ladders(guess.table, cells, [*tests, *found]))
        guess.try_also(self._ladders(guess.table, differences, []), conditional=False)
        guess.try_also(self._slopes(guess.table, values, [("+", FIRST, 1)]), conditional=False)
        return guess

    def each_pair(self) -> Guess:
        bounds = [bound for bound in self._near() if not reads(bound)][:12]
        lows = [bound for bound in self._bounds if not set(smt.variables([bound])) & set(self._moving)][:2]
        firsts = [
            each
            for each in self._ranges(FIRST, bounds)
            if len(each) == 2 and smt.arguments_of(each[0])[0] in (*lows, *self._moving)
        ]
        seconds = [each for each in self._ranges(SECOND, bounds) if len(each) == 2]
        orders: list[Guards] = [(("<", FIRST, SECOND),), *([()] if self._matrices or len(self.pair_tests) > 2 else [])]
        guess, _ = self._guess(2, self.pair_tests, [])
        firsts, seconds = ([guards for _, guards in Regions(guess.table, each, 6).each] for each in (firsts, seconds))
        guess = Guess(2, guess.table, [(*a, *b, *c) for c, a, b in product(orders, firsts, seconds)], [])
        differences = [("-", cell, other) for cell in self._matrices for other in self._scalars]
        guess.try_also(self._ladders(guess.table, [*self._matrices, *differences], self.pair_tests))
        return guess

    def _discovered(
        self, table: Table, guards: list[Guards], terms: list[Term], is_wanted: Callable[[Term], bool]
    ) -> list[Term]:
        """The linear equations that seem to hold somewhere."""
        found: dict[Term, None] = {}
        chance = random.Random(0)
        for rows, _ in Regions(table, guards, len(terms) // 2 + 6).each:
            points = list(zip(*(table.values(term, rows) for term in terms), strict=True))
            points = chance.sample(points, min(len(points), len(terms) + _EQUATION_ROWS))
            shape = Shape(points[0], (), plain=0) if points else None
            spare = sum(not shape.add(point) for point in points[1:] if shape.has_equations) if shape else 0
            for equation in map(linear.normal, shape.facts(terms) if shape and spare >= 5 else ()):
                factors = (
                    linear.as_sum(smt.arguments_of(equation)[0]).values() if smt.function_of(equation) == "=" else ()
                )
                if factors and max(map(abs, factors)) <= _LARGEST_FACTOR and is_wanted(equation):
                    found[equation] = None
        return list(found)[:24]

    def _ladders(self, table: Table, terms: list[Term], tests: list[Term]) -> Iterator[Ladder]:
        """Lower and upper bounds of the terms, and each test either way."""
        limits: dict[Term, set[int]] = {}

        def note(term: Term, values: Iterable[int]) -> None:
            for sign, value in product((1, -1), values):
                if smt.function_of(fact := linear.normal((">=", ("*", sign, term), sign * value))) == ">=":
                    subject, limit = smt.arguments_of(fact)
                    assert isinstance(limit, int)
                    limits.setdefault(subject, set()).add(limit)

        small = [each for each in self._setting.constants if abs(each) < WIDE][:_MOST_CONSTANTS]
        wide = [each for each in self._setting.constants if abs(each) >= WIDE][:_MOST_CONSTANTS]
        for term in terms:
            note(term, (-1, 0, 1))
            if smt.function_of(term) != "-":
                common = (
                    value for value, count in Counter(table.column(term)).most_common(4) if 12 * count >= table.size
                )
                near = (sign * value + step for value in small for sign in (1, -1) for step in (-1, 0, 1))
                note(
                    term,
                    [
                        *common,
                        *(small if reads(term) else near),
                        *(() if smt.function_of(term) == "select" and indices_in(term) else wide),
                    ],
                )
        for test in tests:
            match test:
                case (">=", subject, int(limit)):
                    note(subject, (limit - 1, limit))
                case ("=", subject, int(limit)):
                    note(subject, (limit,))
                    yield (("not", test),)
                case _:
                    yield from ((test,), (("not", test),))
        for subject, each in limits.items():
            yield tuple((">=", subject, limit) for limit in sorted(each))

    def _slopes(self, table: Table, terms: list[Term], counts: list[Term]) -> Iterator[Ladder]:
        """A sum is at most so many times the number of its terms, and at least so many."""
        starts = [
            ("-", var, start) for var in counts if var in self._moving for start in self._bases if start not in (0, var)
        ]
        rests = [
            ("-", end, var) for var in counts if var in self._moving for end in self._bounds if end not in (0, var)
        ]
        counts = [*counts, *(each for each in (*starts, *rests) if min(table.column(each), default=0) >= 0)][:8]
        factors = {sign * each for each in self._setting.constants[: 2 * _MOST_CONSTANTS] for sign in (1, -1) if each}
        for term, count in product(terms, counts):
            pairs = [pair for pair in zip(table.column(term), table.column(count), strict=True) if pair[1] > 0]
            if term in observed(count) or not pairs or (term in self._bases and term in self._counts):
                continue
            for sign in (1, -1):
                steepest = max(-(-sign * value // steps) for value, steps in pairs)
                own = (
                    {steepest}
                    if sum(sign * value == steepest * steps for value, steps in pairs) * 12 >= len(pairs)
                    else ()
                )
                slopes = sorted((each for each in factors.union(own) if each >= steepest), reverse=True)
                if slopes and steepest not in (0, 1 if sign > 0 else -1):
                    yield tuple(linear.normal(("<=", ("*", sign, term), ("*", slope, count))) for slope in slopes)


def _remainders(table: Table, terms: list[Term]) -> Iterator[Ladder]:
    for term in terms if table.size >= 8 else ():
        first, *others = table.column(term)
        if 1 < (step := gcd(*(value - first for value in others))) <= _LARGEST_FACTOR:
            yield (("=", ("mod", linear.normal(term), step), first % step),)


def _filled(table: Table, indices: int, bounds: list[Term], states: list[State], setting: Setting) -> Table:
    """With rows at the indices inside and around the ranges of each state."""
    chance = random.Random(0)
    codes, ends = ([setting.evaluator.strict(term) for term in terms] for terms in (table.terms, bounds))
    for scope, world in states:
        with suppress(TooFar, RecursionError):
            values = sorted({end(world, scope) for end in ends}) if indices else [0]
            places = {value + step for value in values for step in (-1, 0)}
            places |= {chance.randint(low, high) for low, high in pairwise(values) for _ in range(3)}
            points = list(product(sorted(places), repeat=indices))
            points = [
                point
                for point in points
                if indices < 2 or (min(point) >= 0 and (point[0] < point[1] or chance.random() < 0.4))
            ]
            for point in chance.sample(points, min(len(points), _ROWS[indices])):
                inner = scope | dict(zip(INDICES, point, strict=False))
                table.add([code(world, inner) for code in codes])
    return table


def _has_total(term: Term) -> bool:
    return any(str(smt.function_of(cell)).startswith(TOTAL) for cell in reads(term))


def _offset(bound: Term) -> int:
    return linear.as_sum(bound).get(linear.ONE, 0)


def _base(bound: Term) -> Term:
    return linear.normal(("-", bound, _offset(bound)))


def _positive(test: Term) -> Term:
    """The same for a test and for its negation."""
    other = linear.normal(("not", test))
    return min(test, other, key=lambda each: (smt.function_of(each) == "not", smt.show(each)))


def _subject(fact: Term) -> Term:
    """What a comparison is about, whichever way it goes."""
    fact = _positive(("=", smt.arguments_of(fact)[0], 0) if smt.function_of(fact) == ">=" else fact)
    return smt.arguments_of(linear.normal(fact))[0] if smt.function_of(fact) == "=" else fact
