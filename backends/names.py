"""Turn the names of a functional program, which are any text, into identifiers of an output language."""

import re
from collections.abc import Callable, Container, Hashable

_LONGEST = 60


def plain(name: str, fallback: str) -> str:
    """ASCII letters, digits and single underscores, starting with a letter."""
    words = "_".join(re.findall(r"[A-Za-z0-9]+", name[:_LONGEST]))
    return words if words[:1].isalpha() else f"{fallback}{words}"


def primes(name: str) -> int:
    """How many times over the variable is a future."""
    return len(name) - len(name.rstrip("'"))


class Names:
    """One scope. Each thing gets its own identifier, as near to its name as the identifiers already given allow."""

    def __init__(self, reserved: Container[str], numbered: Callable[[str, int], str] = "{}_{}".format) -> None:
        self._reserved = reserved
        self._numbered = numbered
        self._given: dict[Hashable, str] = {}
        self._taken: set[str] = set()
        self._counts: dict[str, int] = {}

    def __contains__(self, identifier: str, /) -> bool:
        return identifier in self._taken or identifier in self._reserved

    def __getitem__(self, thing: Hashable) -> str:
        return self._given[thing]

    def give(self, thing: Hashable, wanted: str) -> str:
        if thing not in self._given:
            self._given[thing] = self.fresh(wanted)
        return self._given[thing]

    def fresh(self, wanted: str) -> str:
        identifier = wanted
        while identifier in self:
            self._counts[wanted] = self._counts.get(wanted, 1) + 1
            identifier = self._numbered(wanted, self._counts[wanted])
        self._taken.add(identifier)
        return identifier
