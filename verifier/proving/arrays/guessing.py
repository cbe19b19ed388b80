"""The lemmas that are tried for one predicate: facts about its scalars, about each cell, and about each two cells."""

import random
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations, combinations_with_replacement, permutations, product
from math import gcd
from typing import NamedTuple

from ....backends import smt
from ....backends.clauses import Predicate
from ....backends.smt import Term, Var
from ...smt import linear
from ...smt.instantiation import TOTAL, cell_of, reads
from ..shapes import Shape
from . import witnesses
from .branches import WIDE, is_given
from .guess import Guess, Learned, Listed
from .kinds import Kinds
from .points import Points
from .queries import FIRST, INDICES, SECOND
from .row_sets import Guards, Ladder, Regions, Table, observed
from .sorting import Sorting
from .vocabulary import Vocabulary, indices_in, unique

_MOST_SCALARS = 16
_MOST_FIXED_CELLS = 6
_MOST_CELLS = 10
_MOST_BOUNDS = 10  # that differ by more than a constant
_MOST_CONDITIONS = 10
_MOST_RANGES = 40  # in which equations are looked for
_MOST_CONSTANTS = 10
_SHORT = 2  # indices
_EQUATION_ROWS = 14  # more than there are terms
_LARGEST_FACTOR = 16  # unless the program has it as a constant


class Means(NamedTuple):
    """What lemmas may use, besides comparisons of scalars."""

    cells: bool = True
    conditions: bool = False
    totals: bool = False
    products: bool = False
    pairs: bool = False
    witnesses: bool = False  # that some cell has a property
    odd: bool = False  # ranges with one end, or with ends in no fixed order


class Setting(NamedTuple):
    """What all predicates share."""

    sorts: Sorting
    kinds: Kinds
    constants: list[int]


def suggests_pairs(words: Vocabulary) -> bool:
    return any(len(reads(word)) > 1 for word in (*words.tests, *words.stored, *words.cells))


def guesses(predicate: Predicate, words: Vocabulary, points: Points, means: Means, setting: Setting) -> list[Guess]:
    guesser = _Guesser(predicate, words, points, means, setting)
    found: list[Guess] = [guesser.scalars()]
    found += [guesser.each_cell()] if guesser.cells else []
    found += [guesser.each_pair()] if means.pairs and guesser.pair_tests else []
    return found + ([guesser.some_cell()] if means.witnesses and guesser.cells else [])


class _Guesser:
    def __init__(self, predicate: Predicate, words: Vocabulary, points: Points, means: Means, setting: Setting) -> None:
        self._points, self._means, self._setting, self._moving = points, means, setting, words.moving
        self._name = predicate.name
        sort_of, leaves = setting.sorts.of, setting.sorts.leaves

        def is_allowed(term: Term) -> bool:
            return not reads(term) or (means.cells and (means.totals or not _has_total(term)))

        own = [leaf for var in predicate.parameters for leaf in leaves(var)]
        tests = [_positive(test) for test in words.tests if is_allowed(test)]
        cells = [leaf for cell in words.cells if cell_of(cell) and is_allowed(cell) for leaf in leaves(cell)]
        arrays = [each for each in (*own, *cells) if isinstance(sort_of(each), smt.Array) and not indices_in(each)]
        cells = unique([*(leaf for each in arrays if means.cells for leaf in leaves(("select", each, FIRST))), *cells])
        rows = [cell for cell in cells if indices_in(cell) == 1 and isinstance(sort_of(cell), smt.Array)]
        cells = [cell for cell in cells if sort_of(cell) in (smt.INT, smt.BOOL)]
        self._numbers = [each for each in own if sort_of(each) == smt.INT][:_MOST_SCALARS]
        self._counts = self._never_negative()
        self._bounds = self._ends([bound for bound in words.bounds if is_allowed(bound) and not indices_in(bound)])
        self._tested = [
            b for b in self._bounds if b in words.bounds and b != 0 and not set(smt.variables([b])) & set(self._moving)
        ]
        self._bases = unique(map(_base, self._bounds))
        self.cells = [cell for cell in cells if indices_in(cell) == 1][:_MOST_CELLS]
        fixed = [cell for cell in cells if not indices_in(cell)][:_MOST_FIXED_CELLS]
        ends = [bound for bound in self._bounds if not reads(bound)][:6]
        self._totals = [
            smt.substitute(c, {FIRST: end}) for c in self.cells if _has_total(c) for end in ends if end != 0
        ]
        self._scalars = [*self._numbers, *(cell for cell in fixed if sort_of(cell) == smt.INT)]
        self._stored = [each for each in words.stored if is_allowed(each)]
        self._sums = [each for each in words.sums if is_allowed(each)]
        self._tests = unique([*(each for each in (*own, *fixed, *self.cells) if sort_of(each) == smt.BOOL), *tests])
        self._matrices = [leaf for row in rows for leaf in leaves(("select", row, SECOND)) if sort_of(leaf) == smt.INT]
        self.pair_tests = unique(
            [
                *self._orders(),
                *(t for t in (*tests, *self._stored) if indices_in(t) == 2),
                *((">=", m, 0) for m in self._matrices),
            ]
        )

    def _never_negative(self) -> list[Term]:
        table = self._points.table(0, self._numbers, [])
        return [each for each in self._numbers if min(table.column(each), default=0) >= -1]

    def _ends(self, suggested: list[Term]) -> list[Term]:
        moving = [var for var in self._moving if var in self._counts]
        bounds = [b for b in unique([0, *moving[:1], *suggested, *self._counts]) if abs(_offset(b)) < WIDE and b != -1]
        table = self._points.table(0, bounds, [])
        bounds = [bound for bound in bounds if min(table.column(bound), default=0) >= -_SHORT]
        bases = unique(map(_base, bounds))[:_MOST_BOUNDS]
        return [bound for base in bases for bound in [each for each in bounds if _base(each) == base][:4]]

    def _orders(self) -> Iterator[Term]:
        """A program that compares two cells of an array may keep it in order."""
        for test in self._tests:
            signs = (">=", "=") if smt.function_of(test) == "=" else (">=",)
            arrays = Counter(
                smt.arguments_of(cell)[0] for cell in reads(test) if self._setting.sorts.of(cell) == smt.INT
            )
            for array in (array for array, count in arrays.items() if count > 1 and not indices_in(array)):
                one, other = (("select", array, index) for index in INDICES)
                yield from (linear.normal((sign, one, other)) for sign in signs)

    def _products(self, *more: Term) -> list[Term]:
        counts = [each for each in self._bases if each in self._counts and each not in self._sums]
        factors = [*counts[:2], *more] if self._means.products else []
        others = [each for each in self._scalars if each not in factors and each not in self._moving][:4]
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
        laps = [(">=", var, 1) for var in moving[:2] or self._counts[:1]]
        signs = [*((">=", var, 0) for var in moving), *((">=", *pair) for pair in permutations(moving[:3], 2))]
        residues = (test for test in self._tests if indices_in(test) == 1 and not reads(test))
        signs += [smt.substitute(test, {FIRST: var}) for test in residues for var in moving[:1]]
        general = [test for test in self._tests if 0 < indices_in(test) <= indices]
        general += [(">=", FIRST, bound) for bound in self._tested if indices == 1]
        plain = [test for test in self._tests if not indices_in(test)]
        found = (
            _positive(linear.normal(each)) for each in (*general, *(() if indices else progress), *plain, *laps, *signs)
        )
        return sorted(unique(found), key=lambda test: not all(map(indices_in, reads(test))))  # single cells last

    def _guess(self, indices: int, terms: Iterable[Term], regions: list[Guards]) -> tuple[Learned, list[Term]]:
        conditions = self._conditions(indices)
        terms = [*INDICES[:indices], *self._scalars, *self._bounds, *terms, *conditions]
        table = self._points.table(indices, terms, self._bounds)
        splits: dict[int, Term] = {0: smt.TRUE}  # one test for each way to part the rows
        for each in conditions:
            splits.setdefault(min(table.rows(each), table.everything ^ table.rows(each)), each)
        general = [each for each in splits.values() if indices_in(each)][_MOST_CONDITIONS // 2 :]
        conditions = [each for each in list(splits.values())[1:] if each not in general][:_MOST_CONDITIONS]
        conditions = [either for each in conditions for either in (each, linear.normal(("not", each)))]
        return Learned(indices, table, regions, conditions), conditions

    def scalars(self) -> Learned:
        tests, stored = ([test for test in each if not indices_in(test)] for each in (self._tests, self._stored))
        guess, conditions = self._guess(0, [*tests, *stored, *self._totals], [()])
        equated = [*sorted(self._scalars, key=lambda each: each in self._moving or bool(reads(each)))]
        guess.equate(equated := [*self._products(), *equated, *self._totals])
        pairs = [*combinations(self._scalars, 2), *combinations([base for base in self._bases if base != 0], 2)]
        differences = self._differences(pairs)
        moving = [each for each in self._counts if each in self._moving]
        triples: list[Term] = [
            ("-", ("+", *pair), c) for pair in combinations(moving[:4], 2) for c in self._counts[:6] if c not in pair
        ]
        triples += [("+", *pair) for pair in combinations(moving[:4], 2)]
        regions = [(condition,) for condition in conditions]
        found = self._discovered(guess.table, regions, equated, lambda each: each not in guess.equations())
        guess.try_also(self._ladders(guess.table, [*self._scalars, *differences], tests, [*stored, *found]))
        guess.try_also(self._ladders(guess.table, triples, []), conditional=False)
        guess.try_also(self._slopes(guess.table, self._scalars, self._counts))
        steps = [*self._counts, *(("-", var, other) for var in moving for other in self._counts if other is not var)]
        guess.try_also(self._remainders(guess.table, steps), conditional=False)
        return guess

    def _differences(self, pairs: Iterable[tuple[Term, Term]]) -> list[Term]:
        kinds = self._setting.kinds
        return [("-", a, b) for a, b in pairs if not reads(("-", a, b)) or kinds.are_alike(self._name, a, b)]

    def _ranges(self, index: Var, bounds: list[Term]) -> list[Guards]:
        """Without those that are always very short, or often reversed: what is said of them mostly holds by chance."""
        table = self._points.table(0, bounds, [])
        widths = {pair: sorted(table.column(("-", *pair[::-1]))) or [0, _SHORT + 1] for pair in permutations(bounds, 2)}
        short = _SHORT if max((each[-3:][0] for each in widths.values()), default=0) > 2 * _SHORT else 0
        ranges: list[Guards] = [()]
        ranges += [
            ((("<", index, b),), (("<=", b, index),))[side] for side in (0, 1) for b in bounds if self._means.odd
        ]
        for (low, high), each in widths.items():
            is_usual = each[-3:][0] > short and (each[0] >= -_SHORT or self._means.odd)
            ranges += [(("<=", low, index), ("<", index, high))] * (is_usual or (low == 0 and high in self._moving))
        return ranges

    def _near(self) -> list[Term]:
        return unique([*self._bounds, *(linear.normal(("+", base, step)) for step in (0, 1) for base in self._bases)])

    def each_cell(self) -> Learned:
        tests, stored = _of_each_cell(self._tests), _of_each_cell(self._stored)
        guess, conditions = self._guess(1, [*self.cells, *tests, *stored], self._ranges(FIRST, self._near()))
        cells = [cell for cell in self.cells if self._setting.sorts.of(cell) == smt.INT]
        guess.vital += [(("<=", 0, FIRST), ("<", FIRST, var)) for var in self._moving if var in self._counts][:1]
        starts = [linear.normal(("+", base, 1)) for base in self._bases]
        usual = self._ranges(FIRST, unique([*starts, *self._bounds]))
        inner = [each for each in usual if len(each) == 2 and smt.arguments_of(each[0])[0] in starts]
        inner = [each for each in inner if smt.arguments_of(each[1])[1] in self._bounds][:_MOST_RANGES]
        regions: list[Guards] = [
            (*each, *condition)
            for condition in [(), *((c,) for c in conditions[:8])]
            for each in inner[: 8 if condition else None]
        ]
        plain = [
            each
            for each in self._scalars
            if not (reads(each) and set(smt.variables([each])) & set(self._moving) & set(self._counts))
        ]
        equated = [*self._products(FIRST), *plain, FIRST, *cells]
        found = self._discovered(guess.table, regions, equated, lambda each: any(map(indices_in, reads(each))))
        values = [cell for cell in cells if not _has_total(cell)]
        arrays = {smt.arguments_of(cell)[0] for cell in values if smt.arguments_of(cell)[-1] is FIRST}
        shifted = [c for c in values if smt.arguments_of(c)[0] in arrays and smt.arguments_of(c)[-1] is not FIRST]
        own = [cell for cell in cells if cell not in shifted]
        laps = [("+", FIRST, var) for var in self._moving if var in self._counts and self._means.conditions][:2]
        pairs = [pair for pair in combinations(values, 2) if not set(pair) & set(shifted) or _are_neighbours(*pair)]
        pairs += product([cell for cell in own if cell in values], [FIRST, *self._scalars, *laps])
        differences = self._differences(pairs)
        guess.try_also(self._ladders(guess.table, own, tests, [*stored, *found]))
        weighed = [each for each in differences if not all(map(indices_in, reads(each)))]
        guess.try_also(self._ladders(guess.table, weighed, []))
        guess.try_also(self._ladders(guess.table, differences, []), conditional=False)
        guess.try_also(self._slopes(guess.table, own, [("+", FIRST, 1)]), conditional=False)
        return guess

    def each_pair(self) -> Learned:
        bounds = [bound for bound in self._near() if not reads(bound)][:12]
        lows = [bound for bound in self._bounds if not set(smt.variables([bound])) & set(self._moving)][:2]
        firsts = [
            each
            for each in self._ranges(FIRST, bounds)
            if len(each) == 2 and smt.arguments_of(each[0])[0] in (*lows, *self._moving)
        ]
        seconds = [each for each in self._ranges(SECOND, bounds) if len(each) == 2]
        alike = (cell for cell in self.cells if self._setting.kinds.are_alike(self._name, cell, FIRST))
        widths = [cell for cell in alike if self._matrices and smt.arguments_of(cell)[-1] is FIRST][:2]
        seconds = [*((("<=", 0, SECOND), ("<", SECOND, width)) for width in widths), *seconds]
        is_mixed = any(map(_is_mixed, self.pair_tests))
        signs = "<>=" if self._matrices else "<" * (not all(map(_is_mixed, self.pair_tests)))
        swap: dict[Var, Term] = {FIRST: SECOND, SECOND: FIRST}
        mirrored = [_positive(linear.normal(smt.substitute(test, swap))) for test in self.pair_tests]
        tests = [
            t for at, t in enumerate(self.pair_tests) if self._matrices or not _is_mixed(t) or t not in mirrored[:at]
        ]
        orders: list[Guards] = [*[()] * is_mixed, *(((sign, FIRST, SECOND),) for sign in signs)]
        guess, _ = self._guess(2, [*self.pair_tests, *widths], [])
        firsts, seconds = ([guards for _, guards in Regions(guess.table, each, 6).each] for each in (firsts, seconds))
        guess = Learned(2, guess.table, [(*a, *b, *c) for c, a, b in product(orders, firsts, seconds)], [])
        differences = self._differences(product(self._matrices, self._scalars))
        guess.try_also(self._ladders(guess.table, [*self._matrices, *differences], tests))
        return guess

    def some_cell(self) -> Listed:
        cells = [cell for cell in self.cells if self._setting.sorts.of(cell) == smt.INT and not _has_total(cell)]
        tests, table = _of_each_cell(self._tests), self._points.table(0, self._numbers, [])
        laps: list[Term] = [(">=", each, 1) for each in self._counts[:3]]
        general = [test for test in tests if all(map(indices_in, reads(test)))]
        facts = dict.fromkeys([*general, *map(smt.negation, general)], laps)
        for cell, value in (
            pair
            for pair in product(cells, self._numbers)
            if self._differences([pair]) and smt.arguments_of(pair[0])[-1] is FIRST
        ):
            # A value is some cell's once it is no longer what it started as.
            starts = [start for start, count in Counter(table.column(value)).most_common(1) if count > 4]
            others = [other for other in self._numbers if other != value and self._differences([(cell, other)])]
            changed = [("not", ("=", value, other)) for other in (*starts, *others[:2])]
            facts[linear.normal(("=", cell, value))] = [*changed, *laps]
        ranges = [each for each in self._ranges(FIRST, self._near()) if len(each) == 2]
        lemmas = witnesses.some_cell(self._points, facts, ranges, self._bounds)
        if matches := [test for test in self.pair_tests if smt.function_of(test) == "=" and _is_mixed(test)]:
            conditions = [either for test in tests if len(reads(test)) == 1 for either in (test, smt.negation(test))]
            lemmas += witnesses.some_cell_for_each(self._points, matches[:4], conditions[:6], ranges, self._bounds)
        return Listed(lemmas)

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
                if factors and all(map(self._is_likely, factors)) and is_wanted(equation):
                    found[equation] = None
        return list(found)[:24]

    def _is_likely(self, factor: int) -> bool:
        return abs(factor) <= _LARGEST_FACTOR or not {factor, -factor}.isdisjoint(self._setting.constants)

    def _remainders(self, table: Table, terms: list[Term]) -> Iterator[Ladder]:
        for term in terms if table.size >= 8 else ():
            first, *others = table.column(term)
            if (step := gcd(*(value - first for value in others))) > 1 and self._is_likely(step):
                yield (("=", ("mod", linear.normal(term), step), first % step),)

    def _ladders(
        self, table: Table, terms: list[Term], tests: list[Term], equations: Sequence[Term] = ()
    ) -> Iterator[Ladder]:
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
                        *(() if smt.function_of(term) == "select" and term not in self._sums else wide),
                    ],
                )
        for test in (*tests, *equations):
            match test:
                case (">=", subject, int(limit)):
                    note(subject, (limit - 1, limit))
                case ("=", subject, int(limit)):
                    note(subject, (limit,))
                    yield from [(("not", test),)] if test in tests else []
                case _:
                    yield from ((test,), (("not", test),)) if test in tests else [(test,)]
        for subject, each in limits.items():
            if ladder := tuple(
                (">=", subject, limit) for limit in sorted(each) if not is_given((">=", subject, limit))
            ):
                yield ladder

    def _slopes(self, table: Table, terms: list[Term], counts: list[Term]) -> Iterator[Ladder]:
        """A sum is at most so many times the number of its terms, and at least so many."""
        starts = [
            ("-", var, start) for var in counts if var in self._moving for start in self._bases if start not in (0, var)
        ]
        rests = [
            ("-", end, var) for var in counts if var in self._moving for end in self._bounds if end not in (0, var)
        ]
        counts = [*counts, *(each for each in (*starts, *rests) if min(table.column(each), default=0) >= 0)][:8]
        near = (
            value + step for value in self._setting.constants[: 2 * _MOST_CONSTANTS] for step in (0, -(value < WIDE))
        )
        factors = {sign * each for each in (*near, *range(6)) for sign in (1, -1)}
        for term, count in product([term for term in terms if term in self._sums], counts):
            pairs = [pair for pair in zip(table.column(term), table.column(count), strict=True) if pair[1] > 0]
            if term in observed(count) or not pairs:
                continue
            for other in self._scalars if self._means.products and count in self._counts else ():
                if other not in (term, count) and self._setting.kinds.are_alike(self._name, term, other):
                    yield from ((linear.normal((sign, term, ("*", other, count))),) for sign in ("<=", ">="))
            for sign in (1, -1):
                steepest = max(-(-sign * value // steps) for value, steps in pairs)
                own = (
                    {steepest}
                    if sum(sign * value == steepest * steps for value, steps in pairs) * 12 >= len(pairs)
                    else ()
                )
                slopes = sorted((each for each in factors.union(own) if each >= steepest), reverse=True)
                if slopes:
                    yield tuple(linear.normal(("<=", ("*", sign, term), ("*", slope, count))) for slope in slopes)


def _of_each_cell(tests: list[Term]) -> list[Term]:
    return [test for test in tests if indices_in(test) == 1 and any(map(indices_in, reads(test)))]


def _are_neighbours(one: Term, other: Term) -> bool:
    if not (ours := cell_of(one)) or not (theirs := cell_of(other)):
        return False
    (array, index), (same, near) = ours, theirs
    return array == same and FIRST in (index, near) and isinstance(linear.normal(("-", index, near)), int)


def _is_mixed(test: Term) -> bool:
    return len({smt.arguments_of(cell)[0] for cell in reads(test)}) > 1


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
