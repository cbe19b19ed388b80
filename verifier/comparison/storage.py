"""Rows as JSON lines and as CSV, and both read back."""

import codecs
import csv
import io
import json
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import asdict, fields
from typing import Any

from ...translator.diagnostics import InputError
from .rows import DEFINITE, SOME_UNSAFE, Row

FORMAT = 1

_COLUMNS = ("format", *(field.name for field in fields(Row)))
_DERIVED = ("marks", "contradicts")  # worked out again from the rows that are read
_NUMBERS = ("format", "answer_seconds", "seconds", "entries", "timeout")
_FLAGS = ("refuted", "internal", "overflow")
_OPTIONAL = ("entry", "engine", "answer_seconds", "evidence", "expected")
_CHOICES = {
    "answer": (*DEFINITE, "unknown"),
    "verdict": (*DEFINITE, "unknown", "error"),
    "evidence": ("invariants", "all-paths", "replay", "unchecked"),
    "expected": (*DEFINITE, "error", SOME_UNSAFE),
}


def json_line(row: Row) -> str:
    return json.dumps({"format": FORMAT, **asdict(row)}) + "\n"


def csv_header() -> str:
    return _csv_line(_COLUMNS)


def csv_line(row: Row) -> str:
    return _csv_line(map(_cell, (FORMAT, *asdict(row).values())))


def _csv_line(cells: Iterable[str]) -> str:
    text = io.StringIO()
    csv.writer(text).writerow(cells)
    return text.getvalue()


def _cell(value: object) -> str:
    if isinstance(value, tuple):
        value = " ".join(value)
    if not isinstance(value, str):
        return "" if value is None else json.dumps(value)
    # A spreadsheet would run such a cell as a formula. Text that starts with the guard gets one too, to read back.
    return f"'{value}" if value[:1].isspace() or value[:1] in tuple("=+-@'＝＋－＠") else value


def read_rows(path: str) -> tuple[list[Row], bool]:
    """The rows, and whether the last line was cut short, as when a disk fills up or a run is killed."""
    try:
        with open(path, "rb") as file:
            data = file.read()
        is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        text = data.decode("utf-16") if is_wide else data.decode("utf-8-sig", errors="surrogateescape")
    except (OSError, ValueError) as error:
        raise _refusal(path, f"the file cannot be read: {getattr(error, 'strerror', None) or error}") from None
    if "\0" in text:
        raise _refusal(path, "the file is not UTF-8 text")
    if "\n" not in text:
        text = text.replace("\r", "\n")
    records = _json_records(text) if text.lstrip().startswith("{") else _csv_records(text, path)
    rows: list[Row] = []
    last = text.count("\n") + 1  # a line without its end
    for line, record in records:
        try:
            rows.append(_row(record))
        except ValueError as error:
            if line == last and rows:
                return rows, True
            raise _refusal(path, f"line {line}: {error}") from None
    return rows, False


def _refusal(path: str, message: str) -> InputError:
    return InputError("U0304", message, help="name a file that `--json` or `--csv` wrote").locate(path)


def _json_records(text: str) -> Iterator[tuple[int, object]]:
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip():
            yield number, _parsed(line)


def _parsed(text: str) -> object:
    with suppress(ValueError, RecursionError):
        return json.loads(text)
    return text


def _csv_records(text: str, path: str) -> Iterator[tuple[int, object]]:
    """A spreadsheet may have saved it again, or a person have tidied it. No cell that we write starts with a space."""
    lines = io.StringIO(text, newline="")
    skipped = bool(text.startswith("sep=") and lines.readline())  # for Excel
    delimiter = max(",;\t", key=text[lines.tell() :].partition("\n")[0].count)
    reader = csv.DictReader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        reader.fieldnames = ["_".join(name.lower().split()) for name in reader.fieldnames or ()]
        if text.strip() and "format" not in reader.fieldnames:
            raise _refusal(path, "the file is neither JSON lines, nor CSV with a column `format`")
        for record in reader:
            cells = {name: cell for name, cell in record.items() if isinstance(cell, str)}
            if any(map(str.strip, cells.values())):
                yield reader.line_num + skipped, {name: _value(name, cell) for name, cell in cells.items()}
    except csv.Error as error:
        raise _refusal(path, f"line {reader.line_num + skipped}: {error}") from None


def _value(name: str, cell: str) -> object:
    if not cell and name in _OPTIONAL:
        return None
    return _parsed(cell.lower()) if name in _NUMBERS or name in _FLAGS else cell.removeprefix("'")


def _row(record: object) -> Row:
    if not isinstance(record, dict) or "format" not in record:
        raise ValueError("this is no row of `cor compare`")
    if record["format"] != FORMAT:
        raise ValueError(f"the row has format {str(record['format'])[:20]}, and this release reads format {FORMAT}")
    values: dict[str, Any] = {}
    for name in _COLUMNS[1:]:
        if name not in _DERIVED:
            if name not in record:
                raise ValueError(f"`{name}` is missing")
            if not _fits(name, record[name]):
                raise ValueError(f"`{name}` cannot be {json.dumps(record[name])[:40]}")
            values[name] = record[name]
    return Row(**values)


def _fits(name: str, value: object) -> bool:
    if value is None:
        return name in _OPTIONAL
    if name in _NUMBERS:
        if isinstance(value, bool) or not isinstance(value, int | float):
            return False
        return 0 < value <= sys.float_info.max or (value == 0 and name != "timeout")
    if name in _FLAGS:
        return isinstance(value, bool)
    return isinstance(value, str) and value in _CHOICES.get(name, (value,))
