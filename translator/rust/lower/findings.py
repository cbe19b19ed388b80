"""Facts about a whole program that are needed before all of it is lowered.

Each is taken to be false until lowering finds it true. If it was relied on by then, the program is lowered again.
"""

from collections.abc import Hashable

CELLS = "cells"  # something can change behind a shared reference
EXITS = "exits"  # the user's code can end a run without a failure
COUNTS = "counts"  # it matters how many `Rc`s share a value


class Findings:
    def __init__(self, known: frozenset[Hashable] = frozenset()) -> None:
        self.known = known
        self.asked: set[Hashable] = set()
        self.found: set[Hashable] = set()

    def holds(self, fact: Hashable) -> bool:
        self.asked.add(fact)
        return fact in self.known

    def revised(self) -> "Findings | None":
        """What to start again with, if that is needed."""
        return Findings(self.known | self.found) if self.asked & self.found - self.known else None
