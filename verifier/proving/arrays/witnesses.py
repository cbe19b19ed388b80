"""Lemmas that some cell has a property: in every state, or for every index of a range."""

from collections.abc import Iterator
from functools import reduce

from ....backends import smt
from ....backends.smt import Quantified, Term
from .points import Points
from .queries import FIRST, SECOND
from .row_sets import Guards, Regions, Table

_MOST = 5
_MOST_FOR_EACH = 2
_LEAST_GROUPS = 8  # that bear a lemma out


def some_cell(points: Points, facts: dict[Term, list[Term]], ranges: list[Guards], bounds: list[Term]) -> list[Term]:
    """Each fact, on the smallest ranges, under those of its conditions that are needed. The rarest come first."""
    table, states = points.whole(1, [FIRST, *bounds, *facts, *(c for each in facts.values() for c in each)], bounds)
    regions = Regions(table, ranges, 1).each[::-1]
    found: list[tuple[float, Term]] = []
    for fact, conditions in facts.items():
        covered: set[int] = set()
        for condition in (smt.TRUE, *conditions):
            chosen = [rows for rows in states if rows & table.rows(condition)]
            for rows, guards in _smallest(regions, table.rows(fact), chosen) if not covered.issuperset(chosen) else ():
                covered.update(chosen)
                if (share := (rows & table.rows(fact)).bit_count() / rows.bit_count()) < 1:
                    body = smt.disjunction([smt.negation(condition), smt.conjunction([*guards, fact])])
                    found.append((share, Quantified("exists", (FIRST,), body)))
    return [lemma for _, lemma in sorted(found, key=lambda pair: pair[0])[:_MOST]]


def some_cell_for_each(
    points: Points, facts: list[Term], conditions: list[Term], ranges: list[Guards], bounds: list[Term]
) -> list[Term]:
    """Such as that each element of one array is found in another."""
    table, groups = points.whole(2, [FIRST, SECOND, *bounds, *facts, *conditions], bounds)
    inner = (tuple(smt.substitute(guard, {FIRST: SECOND}) for guard in each) for each in ranges)
    regions = Regions(table, inner, 1).each[::-1]
    outer = Regions(table, [*ranges, *((*each, condition) for condition in conditions for each in ranges)], 1).each
    found: list[tuple[tuple[int, int], Term]] = []
    for fact in facts:
        done: list[int] = []
        for rows, guards in sorted(outer, key=lambda region: len(region[1])):
            chosen = [] if any(not rows & ~each for each in done) else [each for each in groups if each & rows]
            for within, limits in _smallest(regions, table.rows(fact), chosen):
                done.append(rows)
                body = smt.disjunction([*map(smt.negation, guards), smt.conjunction([*limits, fact])])
                if _is_rare(table, fact, within, chosen):
                    found.append(
                        (
                            (len(guards), -len(chosen)),
                            Quantified("forall", (FIRST,), Quantified("exists", (SECOND,), body)),
                        )
                    )
    return [lemma for _, lemma in sorted(found, key=lambda pair: pair[0])[:_MOST_FOR_EACH]]


def _smallest(regions: list[tuple[int, Guards]], hits: int, groups: list[int]) -> Iterator[tuple[int, Guards]]:
    """The regions that have a hit in each group of rows, and no smaller such region inside them."""
    least: list[int] = []
    for rows, guards in regions if len(groups) >= _LEAST_GROUPS and all(hits & each for each in groups) else ():
        if all(each & ~rows for each in least) and all(hits & rows & each for each in groups):
            least.append(rows)
            yield rows, guards


def _is_rare(table: Table, fact: Term, rows: int, groups: list[int]) -> bool:
    return bool(rows & reduce(int.__or__, groups) & ~table.rows(fact))
