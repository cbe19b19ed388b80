"""The one way of reading source text, for COR and Rust, files and standard input.

Whatever an editor did to a file is undone character for character, so lines and columns stay those that it shows.
"""

import codecs
import os
import re
import sys
from collections.abc import Iterator
from typing import Literal, NamedTuple

from . import limits
from .diagnostics import InputError, Label, Span

Language = Literal["cor", "rust"]

# UTF-32 comes first, since its little-endian mark starts with that of UTF-16.
_WIDE = {
    "utf-32-le": codecs.BOM_UTF32_LE,
    "utf-32-be": codecs.BOM_UTF32_BE,
    "utf-16-le": codecs.BOM_UTF16_LE,
    "utf-16-be": codecs.BOM_UTF16_BE,
}
_SAVE_AS_UTF8 = "save the file as UTF-8"

# Patterns are compiled on first use, which a plain ASCII file never comes to.
_CONTROL = r"[\x00-\x08\x0e-\x19\x1c-\x1f]"
_UNDECODED = r"[\udc80-\udcff]"  # a byte that is not UTF-8, as `surrogateescape` keeps it
_ODD_SPACE = r"[\xa0\u1680\u2000-\u200a\u202f\u205f\u3000\ufeff\udca0]"
_COR_PIECE = r"(?P<comment>//.*|/\*(?s:.*?)(?:\*/|\Z))"
_RUST_PIECE = r"""(?x) (?P<comment>//.*) | (?P<nested>/\*)
    | \b[bc]?r(?P<hashes>\#*+)"(?s:.*?)(?:"(?P=hashes)|\Z) | "(?s:\\.|[^"\\])*+"? | '(?:\\.[^'\n]{0,9}|[^'\\\n])' """


class Source(NamedTuple):
    name: str  # as the user gave it; `<stdin>` for `-`
    text: str  # decoded, with `\n` line ends
    language: Language


def read_source(path: str) -> Source:
    name = _shown(path)
    language = "rust" if path.lower().endswith(".rs") else "cor"
    try:
        text = read_text(path)
        if not text.isascii():
            text = _tidy(text, language, name)
        if not text.strip():
            raise InputError("S0103", "the file is empty", help="save the program first, or check the file's name")
    except InputError as error:
        raise error.locate(name) from None
    return Source(name, text, language)


def span_at(text: str, position: int, length: int = 1) -> Span:
    return Span(text.count("\n", 0, position) + 1, position - text.rfind("\n", 0, position), length)


def read_text(path: str) -> str:
    """Any text file that a user hands us, in whichever Unicode encoding and with whichever line ends."""
    try:
        text = _decode(_read(path))
    except InputError as error:
        raise error.locate(_shown(path)) from None
    return text.lstrip("\ufeff").removesuffix("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _shown(path: str) -> str:
    """The same text for the same bytes, under any locale."""
    try:
        return "<stdin>" if path == "-" else path.encode(errors="surrogateescape").decode()
    except UnicodeError:
        return path


def _read(path: str) -> bytes:
    if path != "-" and os.path.isdir(path):
        help = "name a `.cor` or `.rs` file inside it, or a folder with a `Cargo.toml`"
        raise InputError("S0102", "this is a folder, not a file", help=help)
    try:
        if path != "-":
            with open(path, "rb") as file:
                data = file.read(limits.SOURCE_BYTES + 1)
        elif sys.stdin is None:
            raise OSError("standard input is closed")
        else:
            data = sys.stdin.buffer.read(limits.SOURCE_BYTES + 1)
    except FileNotFoundError:
        raise InputError("S0101", "there is no such file", help="check its name, and the folder you are in") from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError("S0101", f"the file cannot be read: {reason}", help="check its name and permissions") from None
    if len(data) > limits.SOURCE_BYTES:
        raise limits.source_too_large()
    return data


def _decode(data: bytes) -> str:
    for encoding, mark in _WIDE.items():
        if data.startswith(mark):
            try:
                text = data.decode(encoding)
            except UnicodeDecodeError as error:
                message = f"the file starts as {encoding.upper()}, but is not that from byte {error.start:,} on"
                raise InputError("S0105", message, help=_SAVE_AS_UTF8) from None
            if "\0" in text:
                raise _binary()
            return text
    if b"\0" in data:
        return _decode_unmarked(data)
    try:
        return data.decode()
    except UnicodeDecodeError:
        text = data.decode(errors="surrogateescape")
    if re.search(_CONTROL, text):
        raise _binary()
    return text


def _decode_unmarked(data: bytes) -> str:
    """Zero bytes are text only as UTF-16 or UTF-32. Programs are rich in ASCII, and only the right reading shows it."""
    for encoding in _WIDE:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if 10 * len(text.encode("ascii", "ignore")) >= len(text) and not re.search(_CONTROL, text):
            return text
    raise _binary()


def _binary() -> InputError:
    message = "the file is binary, or mixes encodings: it holds bytes that text does not"
    return InputError("S0104", message, help=f"name the program's source; if this is it, {_SAVE_AS_UTF8}")


def _tidy(text: str, language: Language, name: str) -> str:
    """Make odd spaces plain, and read a comment that is not UTF-8 as Windows-1252. A Rust literal is never changed."""
    if not re.search(f"{_ODD_SPACE}|{_UNDECODED}", text):
        return text
    odd_space, undecoded = re.compile(_ODD_SPACE), re.compile(_UNDECODED)
    pieces = []
    for kind, start, end in _pieces(text, language):
        piece = text[start:end]
        if kind == "comment" and undecoded.search(piece):
            # All of it, since some runs of Windows-1252 happen to be UTF-8 as well.
            piece = piece.encode(errors="surrogateescape").decode("cp1252", "replace")
        if kind != "literal":
            piece = odd_space.sub(" ", piece)
        if byte := undecoded.search(piece):
            raise _ambiguous(text, start + byte.start()).locate(name, _as_windows_1252(text))
        pieces.append(piece)
    return "".join(pieces)


def _pieces(text: str, language: Language) -> Iterator[tuple[Literal["code", "comment", "literal"], int, int]]:
    pattern = re.compile(_RUST_PIECE if language == "rust" else _COR_PIECE)
    position = 0
    while match := pattern.search(text, position):
        yield "code", position, match.start()
        position = _end_of_nested_comment(text, match.end()) if match.lastgroup == "nested" else match.end()
        yield "comment" if match.lastgroup in ("comment", "nested") else "literal", match.start(), position
    yield "code", position, len(text)


def _end_of_nested_comment(text: str, position: int) -> int:
    depth = 1
    for mark in re.compile(r"/\*|\*/").finditer(text, position):
        depth += 1 if mark[0] == "/*" else -1
        if depth == 0:
            return mark.end()
    return len(text)


def _as_windows_1252(text: str) -> str:
    return text.translate({0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)})


def _ambiguous(text: str, position: int) -> InputError:
    span = span_at(text, position)
    message = f"byte 0x{ord(text[position]) - 0xDC00:02X} is not UTF-8, and outside a comment its meaning matters"
    label = Label(span, f"`{_as_windows_1252(text[position])}` in Windows-1252, but not in every encoding")
    return InputError("S0105", message, [label], _SAVE_AS_UTF8)
