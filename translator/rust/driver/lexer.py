"""Split Rust source into tokens, as far as finding attributes and brackets needs it."""

import re
from collections.abc import Iterator
from typing import NamedTuple

_TOKEN = re.compile(
    r"""\s+|//[^\n]*|(/\*)|(
        [bc]?r(\#*)".*?(?:"\3|\Z)
      | [bc]?"(?:[^"\\]++|\\.)*+"?
      | b?'(?:[^'\\\n]|\\.[^'\n]*)'
      | (?:r\#|')?\w+
      | :: | -> | => | .
    )""",
    re.S | re.X,
)
_COMMENT_MARK = re.compile(r"/\*|\*/")


class Token(NamedTuple):
    text: str
    start: int

    @property
    def end(self) -> int:
        return self.start + len(self.text)


def tokens(text: str, start: int = 0, end: int | None = None) -> Iterator[Token]:
    end = len(text) if end is None else end
    while found := _TOKEN.match(text, start, end):
        start = found.end()
        if found[2]:
            yield Token(found[2], found.start())
        depth = 1 if found[1] else 0
        while depth:
            mark = _COMMENT_MARK.search(text, start, end)
            if mark is None:
                return
            depth, start = depth + (1 if mark[0] == "/*" else -1), mark.end()


def closers(stream: list[Token]) -> dict[int, int]:
    """For the index of each opening bracket, that of its partner."""
    partners: dict[int, int] = {}
    opened: list[int] = []
    for index, token in enumerate(stream):
        if token.text in ("(", "[", "{"):
            opened.append(index)
        elif token.text in (")", "]", "}") and opened:
            partners[opened.pop()] = index
    return partners


def own_macros(words: list[str]) -> frozenset[str]:
    """The names that a file may give to macros, by defining or by renaming one."""
    after = {"macro_rules": 2, "macro": 1, "as": 1}
    places = (index + after[word] for index, word in enumerate(words) if word in after)
    return frozenset(words[place].removeprefix("r#") for place in places if place < len(words))
