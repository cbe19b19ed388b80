"""Take Kani's attributes out of the source, since only procedural macros could define them, and note what they said."""

from itertools import pairwise
from typing import NamedTuple

from ..diagnostics import InputError, Label, Span
from . import refusal
from .driver.lexer import closers, own_macros, tokens
from .driver.text import Edit, Text

_INCLUDES = ("include", "include_str", "include_bytes")
_IMPORTABLE = ("proof", "unwind", "solver")  # a program of one file has no other attributes of these names
_ON_HARNESSES = (*_IMPORTABLE, "should_panic", "stub", "stub_verified", "proof_for_contract")


class Stripped(NamedTuple):
    text: Text
    marks: dict[Span, list[tuple[str, Span]]]  # the attributes' names, by the place of the `fn` that they stand before
    words: frozenset[str]  # all tokens of the file
    macros: frozenset[str]


def strip_attributes(source: str) -> Stripped:
    text = Text(source)
    stream = list(tokens(source))
    words = [*(token.text for token in stream), "", "", ""]
    partners = closers(stream)
    pairs = set(pairwise(words))
    imports = ("use", "kani") in pairs and ("mod", "kani") not in pairs
    edits: list[Edit] = []
    marks: dict[Span, list[tuple[str, Span]]] = {}
    for index, token in enumerate(stream):
        if (token.text in _INCLUDES and words[index + 1] == "!" and index + 2 in partners) or (
            token.text == "mod" and words[index + 2] == ";" and "".join(words[index - 7 : index]) != "#[cfg(test)]"
        ):
            raise InputError(
                refusal.OTHER_FILE,
                "a program must be one file, and this refers to another",
                [Label(text.span_of(token))],
                "paste the other file in: `mod name { … }`",
            )
        if words[index : index + 4] == ["#", "!", "[", "crate_name"] and index + 2 in partners:
            edits.append(text.blank(token.start, stream[partners[index + 2]].end))  # we name the crate ourselves
        if imports and words[index : index + 4] == ["use", "kani", "::", "*"]:
            edits.append(Edit(stream[index + 3].start, stream[index + 3].start, "everything::"))
        if token.text == "#" and words[index + 1] == "[" and index + 1 in partners:
            for first, name, last in _kani_parts(words, partners, index + 1, imports):
                whole = first == index + 2
                edits.append(text.blank(stream[index if whole else first].start, stream[last + whole].end))
                keyword = _function_after(words, partners, index)
                if words[name] in _ON_HARNESSES and keyword:
                    marks.setdefault(text.span_of(stream[keyword]), []).append(
                        (words[name], text.span_of(stream[name]))
                    )
                elif words[name] != "Arbitrary":
                    where = " here" if words[name] in _ON_HARNESSES else ""
                    message = f"the attribute `kani::{words[name]}` is not supported{where}"
                    raise InputError(refusal.CONSTRUCT, message, [Label(text.span_of(stream[name]))])
    return Stripped(text.edited(edits), marks, frozenset(words), own_macros(words))


def _function_after(words: list[str], partners: dict[int, int], index: int) -> int | None:
    """The `fn` that an attribute belongs to, past other attributes and qualifiers."""
    while words[index] in ("#", "[", "(", "pub", "const", "unsafe", "extern") or words[index].startswith('"'):
        index = partners.get(index, index) + 1
    return index if words[index] == "fn" else None


def _kani_parts(words: list[str], partners: dict[int, int], opening: int, imports: bool) -> list[tuple[int, int, int]]:
    """Within an attribute, each part of Kani's: its first token, its name, and its last token or the comma after."""
    parts: list[tuple[int, int, int]] = []
    index = opening + 1
    while index < partners[opening]:
        name = index + 2 if words[index : index + 2] == ["kani", "::"] else index
        imported = imports and index == opening + 1 and words[index] in _IMPORTABLE and words[index + 1] in ("]", "(")
        if name > index or imported or (words[index] == "Arbitrary" and words[index - 1] in ("(", ",")):
            last = partners.get(name + 1, name)
            last += words[last + 1] == ","
            parts.append((index, name, last))
            index = last
        index += 1
    return parts
