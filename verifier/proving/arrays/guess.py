"""Sets of guessed lemmas, which grow weaker with each counterexample."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Protocol

from ....backends import smt
from ....backends.smt import Term
from ...smt import linear
from ..shapes import Shape
from .row_sets import Guards, Ladder, Lemma, Regions, Table, strongest

_FEW_ROWS = 30


class Guess(Protocol):
    @property
    def terms(self) -> list[Term]:
        """Those whose values make a counterexample."""
        ...

    def lemmas(self) -> list[Term]: ...

    def refute(self, lemma: Term, row: Sequence[int] | None) -> None:
        """Without a row, the solver could not decide the lemma."""


class Listed:
    """Lemmas that have nothing to take their place."""

    def __init__(self, lemmas: Iterable[Term]) -> None:
        self._lemmas = list(lemmas)
        self.terms: list[Term] = []

    def lemmas(self) -> list[Term]:
        return list(self._lemmas)

    def refute(self, lemma: Term, row: Sequence[int] | None) -> None:
        self._lemmas.remove(lemma)


class Learned:
    """The strongest lemmas of some forms that are true of all rows of a table."""

    def __init__(self, indices: int, table: Table, regions: list[Guards], conditions: list[Term]) -> None:
        self.table, self.terms, self.conditions = table, table.terms, conditions
        self._indices, self._guards = indices, regions
        self._least = 1 if table.size < _FEW_ROWS else 3 * (indices + 1) if indices else 4  # rows that bear a lemma out
        self._ladders: dict[Ladder, list[Lemma] | None] = {}
        self._conditional: set[Ladder] = set()
        self._equated: list[Term] = []
        self._shape: Shape | None = None
        self.vital: list[Guards] = []  # regions of which all is believed until a row shows otherwise
        self._banned: set[Term] = set()
        self._lemmas: list[Term] | None = None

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

    def refute(self, lemma: Term, row: Sequence[int] | None) -> None:
        self._banned.add(lemma)
        self._lemmas = None
        self._ladders |= {
            ladder: None for ladder, each in self._ladders.items() if lemma in (m.term for m in each or ())
        }
        if row is None:
            return
        self.table.add(row)
        point = [self.table.column(term)[-1] for term in self._equated]
        self._shape = self._shape or Shape(point, (), plain=0)
        self._shape.add(point)
        for ladder, lemmas in self._ladders.items():
            if lemmas is not None and (self.table.size < _FEW_ROWS or not all(map(self.table.obeys, lemmas))):
                self._ladders[ladder] = None

    def lemmas(self) -> list[Term]:
        if not self.table.size:
            return [] if self._indices or smt.FALSE in self._banned else [smt.FALSE]
        if self._lemmas is None:
            regions = Regions(self.table, self._guards, self._least, self.vital)
            for ladder in [ladder for ladder, lemmas in self._ladders.items() if lemmas is None]:
                conditions = self.conditions if ladder in self._conditional else []
                conditions = [each for each in conditions if _subject(each) != _subject(ladder[0])]
                self._ladders[ladder] = strongest(self.table, ladder, regions, conditions, self._least, self._banned)
            found = [*self.equations(), *(lemma.term for each in self._ladders.values() for lemma in each or ())]
            self._lemmas = [lemma for lemma in dict.fromkeys(found) if lemma not in self._banned]
        return self._lemmas


@lru_cache(maxsize=1 << 12)
def _subject(fact: Term) -> Term:
    """What a comparison is about, whichever way it goes."""
    match fact:
        case ("not", inner):
            return _subject(inner)
        case (">=" | "=", subject, int()):
            return linear.normal(("=", subject, 0))
        case _:
            return fact
