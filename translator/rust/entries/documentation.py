"""Whether a function's docs have a `# Panics` section. rustc prints no docs, so they are read from the source."""

import re
from bisect import bisect_left
from functools import lru_cache

from ..driver.lexer import Token, closers, tokens
from ..driver.text import Text
from ..read.crate import Crate
from ..read.items import Item

_DOCS = re.compile(
    r"""///(?!/)([^\n]*) | /\*\*(?!\*|/)(.*?)\*/ | \bdoc\s*=\s*r?\#*"((?:[^"\\]|\\.)*)"
        | //[^\n]* | /\*.*?\*/ | "(?:[^"\\]|\\.)*" """,
    re.S | re.X,
)
_CODE = re.compile(r"^[ \t*]*(```|~~~).*?^[ \t*]*\1", re.S | re.M)
_HEADING = re.compile(r"^[ \t*]*#+ +(?:Panics\b|Panic:? *$)", re.M)


def documents_panics(crate: Crate, function: Item) -> bool:
    """A method of a trait's impl has the docs that it has in the trait too."""
    impl = crate.declarations.find(function.owner, value=False) if function.owner else None
    declared = crate.declarations.items(f"{impl.trait.name}::{function.name}") if impl and impl.trait else []
    return any(_HEADING.search(_CODE.sub("", _docs(crate, item))) for item in (function, *declared))


def _docs(crate: Crate, item: Item) -> str:
    extent = crate.heading(item)
    text = extent and crate.compiled.text(extent.file)
    if extent is None or not text or "Panic" not in text.text:
        return ""
    stream, openers = _tokens(text)
    end = text.offsets(extent)[0]
    index = bisect_left(stream, end, key=lambda token: token.start) - 1
    while index >= 0 and stream[index].text not in ("{", "}", ";", "(", "["):
        index = openers.get(index, index) - 1
    found = _DOCS.finditer(text.text, stream[index].end if index >= 0 else 0, end)
    return "\n".join((one[1] or one[2] or one[3] or "").replace("\\n", "\n") for one in found)


@lru_cache(maxsize=4)
def _tokens(text: Text) -> tuple[list[Token], dict[int, int]]:
    stream = list(tokens(text.text))
    return stream, {end: start for start, end in closers(stream).items()}
