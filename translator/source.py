"""The one way of reading source text, for COR and Rust, files and standard input."""

import sys
from typing import Literal, NamedTuple


class Source(NamedTuple):
    name: str  # as the user gave it; `<stdin>` for `-`
    text: str  # decoded, with `\n` line ends
    language: Literal["cor", "rust"]


def read_source(path: str) -> Source:
    if path == "-":
        return Source("<stdin>", sys.stdin.buffer.read().decode(), "cor")
    with open(path, encoding="utf-8") as file:
        return Source(path, file.read(), "rust" if path.lower().endswith(".rs") else "cor")
