"""The verdict that a program should get: from a table, or from its `// expect:` line."""

import csv
import os
import re
import unicodedata
from collections.abc import Iterator
from pathlib import PurePosixPath

from ...translator.diagnostics import InputError, Label, Span
from ...translator.source import read_text
from .rows import SOME_UNSAFE

_VERDICTS = ("safe", "unsafe", "error")
_COMMENTS = re.compile(r"(?:\s*+(?://.*|/\*(?s:.*?)\*/|#!.*))*+")
_EXPECT = re.compile(r"^[ \t]*//[/!]?[ \t]*expect[ \t]*:[ \t]*(safe|unsafe|error)\b", re.IGNORECASE | re.MULTILINE)
_HEADINGS = {
    **dict.fromkeys(("file", "filename", "file name", "path", "program", "benchmark"), "file"),
    **dict.fromkeys(("verdict", "expected", "expect"), "verdict"),
    **dict.fromkeys(("entry", "harness"), "entry"),
}


class Expectations:
    def __init__(self, table: str | None = None) -> None:
        self._folder = os.path.dirname(table or "")
        self.listed = _read_table(table) if table else {}  # by the file's name in the table, then by entry
        # A name starts from the table's own folder, or failing that, from the current one.
        self._names = {_normal(os.path.realpath(name)): name for name in self.listed}
        self._names |= {_normal(os.path.realpath(self.path_of(name))): name for name in self.listed}

    def path_of(self, name: str) -> str:
        return os.path.join(self._folder, name)

    def in_table(self, file: str) -> dict[str, str]:
        """A table that was moved away from its programs still fits, by the ends of their paths."""
        if not self.listed:
            return {}
        if (path := _normal(os.path.realpath(file))) in self._names:
            return self.listed[self._names[path]]
        parts = PurePosixPath(_normal(os.path.abspath(file))).parts
        ends = ("/".join(parts[start:]) for start in range(1, len(parts)))
        return next((self.listed[end] for end in ends if end in self.listed and self._is_astray(end)), {})

    def _is_astray(self, name: str) -> bool:
        return not os.path.exists(self.path_of(name)) and not os.path.exists(name)

    def of(self, file: str, text: str, entry: str | None = None, entries: int = 1) -> str | None:
        listed = self.in_table(file)
        if entry and entry in listed:
            return listed[entry]
        verdict = listed.get("") or _stated(text)
        return SOME_UNSAFE if verdict == "unsafe" and entries > 1 else verdict


def _stated(text: str) -> str | None:
    head = _COMMENTS.match(text)
    found = _EXPECT.search(head[0] if head else "")
    return found[1].lower() if found else None


def _normal(name: str) -> str:
    return unicodedata.normalize("NFC", name)


def _read_table(path: str) -> dict[str, dict[str, str]]:
    text = read_text(path)

    def refusal(line: int, message: str, help: str) -> InputError:
        place = Label(Span(line, 1, len(text.split("\n")[line - 1])))
        return InputError("U0303", message, [place], help).locate(path, text)

    listed: dict[str, dict[str, str]] = {}
    for line, record in _records(text):
        name, entry, verdict = (record.get(column, "") for column in ("file", "entry", "verdict"))
        if not name:
            raise refusal(line, "this row names no file", "each row has a file and its verdict")
        if re.search("[\0\udc80-\udcff]", name + entry):
            raise refusal(line, "this name is not UTF-8", "save the table as UTF-8")
        if verdict.lower() not in _VERDICTS:
            problem = f"`{verdict[:40]}` is no verdict" if verdict else "this row has no verdict"
            raise refusal(line, problem, "write `safe`, `unsafe` or `error`")
        entries = listed.setdefault(_normal(os.path.normpath(name.replace("\\", "/"))), {})
        if entries.setdefault(entry, verdict.lower()) != verdict.lower():
            raise refusal(line, f"an earlier row expects this program to be {entries[entry]}", "remove one of the two")
    if not listed:
        help = "write a header `file`, `verdict`, and a row for each program"
        raise InputError("U0303", "the table holds no verdicts", help=help).locate(path)
    return listed


def _records(text: str) -> Iterator[tuple[int, dict[str, str]]]:
    """Whatever stands above the header, or above the first row of a table without one, is a title."""
    columns: list[str] = []
    delimiter = ""
    for number, line in enumerate(text.split("\n"), 1):
        if line.lstrip().startswith(("#", "```")) and (columns or not _layout(line.lstrip("# "))[2]):
            continue
        if not columns:
            delimiter, columns, is_header = _layout(line.lstrip("# "))
            if is_header or not columns:
                continue
        cells = _cells(line, delimiter)
        if any(cells) and not _layout(line)[2]:
            yield number, dict(zip(columns, cells, strict=False))


def _layout(line: str) -> tuple[str, list[str], bool]:
    """The delimiter and the columns that a first line shows, and whether it is a header."""
    for delimiter in "\t,;| ":
        cells = [cell.lower() for cell in _cells(line, delimiter)]
        headings = [_HEADINGS.get(cell, "") for cell in cells]
        if headings.count("file") == headings.count("verdict") == 1:
            return delimiter, headings, True
        if len(cells) > 1 and cells[0].endswith((".cor", ".rs")):
            return delimiter, ["file", "verdict"], False
    return "", [], False


def _cells(line: str, delimiter: str) -> list[str]:
    try:
        cells = next(csv.reader([line.strip(" ")], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        cells = [line]
    return [cell.strip().strip("\u200b\ufeff") for cell in cells]
