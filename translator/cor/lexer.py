"""Cut COR text into tokens. Whether a word is a keyword, a name or a label is left to the parser."""

import re
import unicodedata
from collections.abc import Iterator

from .. import limits
from ..diagnostics import InputError, Label, Span
from ..source import span_at
from .syntax import Token

END = "$END"
_SPELLINGS = {"×": "*", "→": "->", "≤": "<=", "≥": ">=", "≠": "!="}

# `\w` lacks the combining marks that many scripts spell with, so take all beyond ASCII and check it afterwards.
_WORD = r"[^\s\x00-/:-@\[-^`{-\x7f×→≤≥≠]"
_TOKEN = re.compile(
    rf"""[^\S\n]*+(?:
        (?P<INTEGER>[0-9]+)
      | (?P<NAME>(?:intro|now)(?='{_WORD})|{_WORD}+'*)
      | (?P<blank>\n\s*|//.*|/\*(?s:.*?)\*/)
      | (?P<unclosed>/\*)
      | (?P<symbol>->|[<>=!]=|&&|\|\||[-+*/%<>=|(){{}},;:.×→≤≥≠])
      | (?P<LIFETIME>'(?![0-9]){_WORD}+)
      | (?P<stray>.)
      | \Z)""",
    re.VERBOSE,
)


def tokenize(text: str) -> Iterator[Token]:
    """Tokens of type NAME, LIFETIME, INTEGER and `symbol`, then one of type END."""
    if len(text) > limits.LITERAL_DIGITS:
        _check_literals(text)
    line, line_start = 1, 0
    span = Span(1, 1, 0)
    for match in _TOKEN.finditer(text):
        kind = match.lastgroup
        if kind is None:
            break
        word, start = match[kind], match.start(kind)
        if kind == "blank":
            if "\n" in word:
                line += word.count("\n")
                line_start = start + word.rindex("\n") + 1
            continue
        span = Span(line, start - line_start + 1, len(word))
        if kind == "symbol":
            word = _SPELLINGS.get(word, word)
        elif kind == "stray":
            raise _stray(word, span)
        elif kind == "unclosed":
            way_out = "close it with `*/`; to divide by `*x`, leave a space: `/ *x`"
            raise InputError("C0103", "this comment is never closed", [Label(span, "it starts here")], way_out)
        elif not word.isascii():
            _check_letters(word, span)
        yield Token(kind, word, span)
    yield Token(END, "", Span(span.line, span.column + span.length))


def _check_literals(text: str) -> None:
    """In a pass of its own, so that the refusal does not wait for megabytes of parsing."""
    pattern = rf"//.*|/\*(?s:.*?)(?:\*/|\Z)|(?<!{_WORD})([0-9]{{{limits.LITERAL_DIGITS + 1},}})"
    for match in re.finditer(pattern, text):
        if match[1]:
            raise limits.literal_too_long(span_at(text, match.start(), len(match[1])))


def _check_letters(word: str, span: Span) -> None:
    first = 1 if word[0] == "'" else 0
    for index, char in enumerate(word):
        if char not in "_'" and unicodedata.category(char)[0] not in ("L" if index == first else "LMN"):
            raise _stray(char, Span(span.line, span.column + index))


def _stray(char: str, span: Span) -> InputError:
    name = "" if char.isascii() else f" (U+{ord(char):04X} {unicodedata.name(char, 'without a name')})"
    if char in "'‘’′":
        way_out = "a lifetime is a plain `'` and a name, as in `'a`; primes follow a variable's name, as in `x'`"
    else:
        way_out = "remove it, or move it into a comment: `// …` or `/* … */`"
    return InputError("C0101", f"unexpected character `{char}`{name}", [Label(span)], way_out)
