"""What the statement being written can name, and a rough idea of what is moved or lent.

As under non-lexical lifetimes, using a lender retires its borrowers. The idea only has to be right often enough for
most statements to compile.
"""

from contextlib import contextmanager
from itertools import count
from typing import NamedTuple

from .text import Statement
from .types import CLOSURE, Place, Type, places

_CARELESS = 0.04  # how often a borrower stays in use although its lender was used


class Helper(NamedTuple):
    name: str
    parameters: tuple
    result: Type


class _Draft:
    """What is known of the statement being written."""

    def __init__(self):
        self.before, self.features = [], []
        self.loans = set()  # the paths that its values may borrow
        self.receivers = set()  # the variables in which it may store them


class Scope:
    def __init__(self, rng):
        self._rng, self._numbers = rng, count()
        self.variables, self.helpers, self.moved = [], [], []
        self.used = []  # the path of each place that was chosen
        self._loans, self._retired, self._draft = {}, set(), _Draft()

    def name(self):
        return f"v{next(self._numbers)}"

    def declare(self, name, type_):
        self.variables.append(Place(name, type_, (name,)))
        self._loans[name] = set(self._draft.loans) if type_.borrows else set()

    def is_intact(self, place):
        return place.path[0] not in self._retired and not any(map(place.overlaps, self.moved))

    def find(self, fits, lend=False, closures=False, moved=False):
        """Recent variables and deep places are likelier, and lenders less so."""
        found = [
            (place, rank * len(place.path) * (0.05 if self._borrowers(place) else 1))
            for rank, variable in enumerate(self.variables, 3)
            if variable.text not in self._retired and (closures or variable.type != CLOSURE)
            for place in places(variable)
            if fits(place) and (moved or self.is_intact(place)) and not any(map(place.overlaps, self._draft.loans))
        ]
        if not found:
            return None
        [(place, _)] = self._rng.choices(found, [weight for _, weight in found])
        self.use(place, lend)
        return place

    def use(self, place, lend=False):
        self.used.append(place.path)
        if self._rng.random() > _CARELESS:
            self._retired.update(self._borrowers(place))
        if lend or place.type.borrows:
            self.lend([place.path] * lend + list(self._loans[place.path[0]]))
        if place.type.borrows:
            self._draft.receivers.add(place.path[0])

    def lend(self, paths):
        self._draft.loans.update(paths)

    def _borrowers(self, place):
        names = (variable.text for variable in self.variables if variable.text not in self._retired)
        return [name for name in names if any(map(place.overlaps, self._loans[name]))]

    def move(self, place):
        self.note("partial move" if len(place.path) > 1 else "move")
        self.moved.append(place.path)

    def refill(self, place):
        self.moved = [path for path in self.moved if path[: len(place.path)] != place.path]

    def note(self, feature):
        self._draft.features.append(feature)

    def hoist(self, type_, value):
        """A new variable, declared just before the statement being written and lent to it."""
        name, parts = self.name(), value()
        self._draft.before.append(Statement(f"let mut {name}: {type_.written()} = ", *parts, ";", declares=[name]))
        self.declare(name, type_)
        self.lend([(name,)])
        return name

    def statement(self, write):
        """The statement whose parts `write` gives, if any, after the declarations that it needs."""
        outer, draft = self._draft, _Draft()
        self._draft, known = draft, len(self.variables)
        parts, self._draft = write(), outer
        for name in draft.receivers:
            self._loans[name].update(path for path in draft.loans if path[0] not in draft.receivers)
        hoisted = {name for statement in draft.before for name in statement.declares}
        declares = [variable.text for variable in self.variables[known:] if variable.text not in hoisted]
        return draft.before + ([Statement(*parts, declares=declares, features=draft.features)] if parts else [])

    @contextmanager
    def nested(self, *bindings):
        known = len(self.variables)
        for binding in bindings:
            self.declare(*binding)
        yield
        del self.variables[known:]
