"""The text that the compiler is given: the user's, with edits that keep every line where it was."""

import re
from bisect import bisect_right
from collections.abc import Iterable
from typing import NamedTuple

from ...diagnostics import Span
from .lexer import Token, tokens

_WORD = re.compile(r"\w+!?")


class Extent(NamedTuple):
    """A stretch of the text that the compiler was given."""

    line: int
    column: int
    end_line: int
    end_column: int
    expanded: bool = False  # written by a macro
    file: str = ""  # as the compiler prints it


class Edit(NamedTuple):
    start: int
    end: int
    text: str


class Text:
    def __init__(self, text: str, earlier: "Text | None" = None, edits: Iterable[Edit] = ()) -> None:
        self.text = text
        self._starts = [0, *(found.end() for found in re.finditer("\n", text))]
        self._earlier = earlier
        self._growth: dict[int, list[tuple[int, int]]] = {}  # by line: where it grew, and by how much
        for edit in edits if earlier else ():
            assert earlier is not None
            if growth := len(edit.text) - (edit.end - edit.start):
                line, column = earlier.position(edit.start)
                self._growth.setdefault(line, []).append((column, growth))

    @property
    def lines(self) -> int:
        return len(self._starts)

    def edited(self, edits: Iterable[Edit]) -> "Text":
        ordered = sorted(set(edits))
        parts, done = list[str](), 0
        for edit in ordered:
            parts += [self.text[done : edit.start], edit.text]
            done = edit.end
        return Text("".join([*parts, self.text[done:]]), self, ordered) if ordered else self

    def blank(self, start: int, end: int, text: str = "") -> Edit:
        """Put spaces, and at their end the text, in the place of a stretch."""
        spaces = re.sub(r"[^\n]", " ", self.text[start:end])
        return Edit(start, end, spaces.removesuffix(" " * len(text)) + text)

    def position(self, offset: int) -> tuple[int, int]:
        line = bisect_right(self._starts, offset)
        return line, offset - self._starts[line - 1] + 1

    def offsets(self, extent: Extent) -> tuple[int, int]:
        return self._starts[extent.line - 1] + extent.column - 1, self._starts[
            extent.end_line - 1
        ] + extent.end_column - 1

    def tokens(self, extent: Extent | None) -> list[Token]:
        return list(tokens(self.text, *self.offsets(extent))) if extent else []

    def find(self, extent: Extent | None, word: str) -> Token | None:
        stream = tokens(self.text, *self.offsets(extent)) if extent else ()
        return next((token for token in stream if token.text == word), None)

    def word_length(self, line: int, column: int) -> int:
        found = _WORD.match(self.text, self._starts[min(line, len(self._starts)) - 1] + column - 1)
        return len(found[0]) if found else 1

    def span(self, extent: Extent) -> Span:
        """Where this is in the user's own file."""
        line, column = extent.line, extent.column
        end = extent.end_column if extent.end_line == line else column + 1
        if self._earlier is None:
            return Span(line, column, max(1, end - column))
        for start, growth in self._growth.get(line, ()):
            column, end = (max(start, at - growth) if at > start else at for at in (column, end))
        return self._earlier.span(Extent(line, column, line, end))

    def span_of(self, token: Token) -> Span:
        line, column = self.position(token.start)
        return self.span(Extent(line, column, line, column + len(token.text)))
