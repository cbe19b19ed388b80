"""Read the call graph from unoptimized LLVM IR: rustc's own word on which instances exist, and what each one calls."""

import re
from collections.abc import Sequence
from typing import NamedTuple

_FUNCTION = re.compile(r"\n(define|declare) [^@\n]*@(_R\w+)\(")
_MENTION = re.compile(r"@(_R\w+|vtable\.\w+)(\()?")
_VTABLE = re.compile(r"\n@(vtable\.\w+) = ([^\n]*)")
_CONSTANT = re.compile(r"[^\n]*\{\nstart:\n  ret i\d+ (?:(\d+)|(true|false))\n\}")


class Mentions(NamedTuple):
    """The symbols in the body of one function."""

    called: list[str]
    taken: list[str]  # as function pointers
    virtual: list[str]  # in the vtables of the trait objects that it makes


class Module:
    def __init__(self, text: str) -> None:
        self._text = text
        # Where each body starts, or 0 for a function that is only declared.
        self._starts = {found[2]: found.end() * (found[1] == "define") for found in _FUNCTION.finditer(text)}
        self._vtables = dict(_VTABLE.findall(text))
        self._holding: dict[str, list[str]] = {}

    def symbols(self, words: Sequence[str]) -> list[str]:
        """Those that may hold all these names. The first should be one that is often asked for."""
        first, *others = (word if word.isascii() else "" for word in words)
        if first not in self._holding:
            self._holding[first] = [symbol for symbol in self._starts if first in symbol]
        found = self._holding[first]
        for word in others:
            found = [symbol for symbol in found if word in symbol]
        return found

    def result(self, symbol: str) -> int | None:
        start = self._starts.get(symbol)
        found = start and _CONSTANT.match(self._text, start)
        return int(found[1] or found[2] == "true") if found else None

    def mentions(self, symbol: str) -> Mentions | None:
        """Nothing if the body is elsewhere."""
        start = self._starts.get(symbol)
        if not start:
            return None
        found = Mentions([], [], [])
        for name, bracket in dict.fromkeys(_MENTION.findall(self._text, start, self._text.find("\n}\n", start))):
            if name in self._vtables:
                found.virtual.extend(entry for entry, _ in _MENTION.findall(self._vtables[name]))
            elif name in self._starts:
                (found.called if bracket else found.taken).append(name)
        return found
