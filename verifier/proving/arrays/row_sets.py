"""Known points of a predicate, and the strongest lemmas of a given form that are true of them all.

A set of rows is an integer with a byte for each row, so that trying a lemma takes one or two machine operations.
"""

from collections.abc import Container, Iterable, Sequence
from functools import reduce
from itertools import compress, repeat
from typing import NamedTuple

from ....backends import smt
from ....backends.smt import Term
from .lazy_values import OPERATORS

Guards = tuple[Term, ...]
Ladder = tuple[Term, ...]  # facts, each of which implies those before it


class Lemma(NamedTuple):
    guards: Guards
    fact: Term

    @property
    def term(self) -> Term:
        return smt.disjunction([*map(smt.negation, self.guards), self.fact])


def observed(term: Term) -> list[Term]:
    """The parts whose values determine the term's, by arithmetic and logic alone."""
    if smt.function_of(term) in OPERATORS or smt.function_of(term) in ("not", "ite"):
        return [each for part in smt.arguments_of(term) for each in observed(part)]
    return [term] if smt.value_of(term) is None else []


class Table:
    def __init__(self, terms: Iterable[Term]) -> None:
        self.terms = list(dict.fromkeys(each for term in terms for each in observed(term)))
        self._columns: dict[Term, list[int]] = {term: [] for term in self.terms}
        self._sets: dict[Term, tuple[int, int]] = {}  # and how many rows there were
        self.size = self.everything = 0

    def add(self, row: Sequence[int]) -> None:
        for term, value in zip(self.terms, row, strict=True):
            self._columns[term].append(value)
        self.everything |= 1 << 8 * self.size
        self.size += 1

    def fill(self, rows: Sequence[Sequence[int]]) -> None:
        """For a table that is still empty."""
        self._columns.update(zip(self.terms, map(list, zip(*rows, strict=True)), strict=False))
        self.size, self.everything = len(rows), int.from_bytes(b"\1" * len(rows))

    def column(self, term: Term) -> list[int]:
        if len(column := self._columns.setdefault(term, [])) < self.size:
            column += self._computed(term, len(column))
        return column

    def _computed(self, term: Term, start: int) -> Iterable[int]:
        def part(term: Term) -> Iterable[int]:
            constant = smt.value_of(term)
            return self.column(term)[start:] if constant is None else repeat(constant, self.size - start)

        match term:
            case ("not", inner):
                return [not value for value in part(inner)]
            case ("-", inner):
                return [-value for value in part(inner)]
            case ("ite", *parts):
                return [a if test else b for test, a, b in zip(*map(part, parts), strict=True)]
            case (name, *parts):
                return reduce(lambda left, right: map(OPERATORS[name], left, right), map(part, parts))
            case _:
                return part(term)

    def rows(self, test: Term) -> int:
        rows, size = self._sets.get(test, (0, 0))
        if size < self.size:
            rows |= (
                int.from_bytes(
                    bytes(self._computed(test, size) if test not in self._columns else self.column(test)[size:]),
                    "little",
                )
                << 8 * size
            )
            self._sets[test] = rows, self.size
        return rows

    def where(self, guards: Guards) -> int:
        rows = self.everything
        for guard in guards:
            rows &= self.rows(guard)
        return rows

    def values(self, term: Term, rows: int) -> list[int]:
        return list(compress(self.column(term), rows.to_bytes(self.size, "little")))

    def obeys(self, lemma: Lemma) -> bool:
        return not self.where(lemma.guards) & ~self.rows(lemma.fact)


class Regions:
    """The different sets of rows that some guards pick out, the largest first."""

    def __init__(self, table: Table, guards: Iterable[Guards], least: int, vital: Container[Guards] = ()) -> None:
        """Only the `vital` ones may have fewer than the `least` rows."""
        found: dict[int, Guards] = {}
        for each in guards:
            if (rows := table.where(each)) not in found or (each in vital and rows.bit_count() < least):
                found[rows] = each
        self.each = sorted(
            ((r, g) for r, g in found.items() if r.bit_count() >= least or g in vital), key=lambda p: -p[0].bit_count()
        )


def strongest(
    table: Table, ladder: Ladder, regions: Regions, conditions: Sequence[Term], least: int, banned: Container[Term]
) -> list[Lemma]:
    """Each fact on the largest regions where it holds, leaving out what a stronger fact says already."""
    failing = [table.everything & ~table.rows(fact) for fact in ladder]
    lemmas: list[Lemma] = []
    said: list[list[int]] = [[] for _ in ladder]  # for each fact, the sets of rows of which it is known
    for condition in (None, *conditions):
        allowed = table.everything if condition is None else table.rows(condition)
        valid, levels = regions.each, list[list[tuple[int, Guards]]]()
        for index, rows in enumerate(failing):
            if not index or rows != failing[index - 1]:
                rows &= allowed
                valid = [each for each in valid if not each[0] & rows]
            if not valid:
                break
            levels.append(valid)
        for index in reversed(range(len(levels))):
            known = [rows for each in said[index:] for rows in each]
            unknown = table.everything & ~reduce(int.__or__, known, 0)
            is_repeated = index + 1 < len(levels) and len(levels[index + 1]) == len(levels[index])
            for rows, guards in () if is_repeated else levels[index]:
                rows &= allowed
                is_new = (
                    all(rows & ~each for each in known) if condition is None else (rows & unknown).bit_count() >= least
                )
                if (
                    is_new
                    and (lemma := Lemma(guards if condition is None else (*guards, condition), ladder[index])).term
                    not in banned
                ):
                    lemmas.append(lemma)
                    known.append(rows)
                    said[index].append(rows)
                    unknown &= ~rows
    return lemmas
