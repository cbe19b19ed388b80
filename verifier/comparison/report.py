"""A comparison as one HTML page, which has no script and loads nothing."""

import base64
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...backends.render import render, verbatim
from ...translator.diagnostics import printable
from ...translator.source import Source
from .plots import cactus_plot, colour, scatter_plot
from .rows import Program, Row
from .scoring import by_program, is_wrong, objections, scores, solved_in

_LONGEST = 100_000  # characters of one listing


class _Cell(NamedTuple):
    row: Row
    objections: str
    is_wrong: bool
    is_fastest: bool


class _Entry(NamedTuple):
    row: Row  # any of the program's
    cells: dict[str | None, _Cell]
    listings: dict[str, str]


def report(
    rows: Sequence[Row], sources: Mapping[str, Source], translations: Mapping[Program, dict[str, str]], missing: int = 0
) -> str:
    """`rows` are marked. `missing` counts those that an interrupted run did not come to."""
    entries: list[_Entry] = []
    for program, peers in by_program(rows).items():
        times = {engine: solved_in(row, peers.values()) for engine, row in peers.items()}
        best = min((time for time in times.values() if time is not None), default=-1) if len(peers) > 1 else -1
        cells = {name: _Cell(row, objections(row), is_wrong(row), times[name] == best) for name, row in peers.items()}
        texts = {"Source": sources[program[0]].text} if program[0] in sources else {}
        listings = {title: _listing(text) for title, text in (texts | translations.get(program, {})).items()}
        entries.append(_Entry(next(iter(peers.values())), cells, listings))
    found = scores(rows)
    return render(
        "report.html.j2",
        style=verbatim("report.css.j2"),
        printable=printable,
        colour=colour,
        scores=found,
        entries=entries,
        missing=missing,
        marked=sum(bool(row.marks) for row in rows),
        limits=[f"{limit:g} s" for limit in sorted({row.timeout for row in rows})],
        overflow=any(row.overflow for row in rows),
        versions={
            score.engine: _distinct([row for row in rows if row.engine == score.engine], "version") for score in found
        },
        releases=_distinct(rows, "cor2x"),
        machines=_distinct(rows, "machine"),
        cactus=_embedded(cactus_plot(rows)) if found else "",
        scatter=_embedded(scatter_plot(rows)) if found else "",
    )


def _distinct(rows: Sequence[Row], name: str) -> list[str]:
    return sorted({printable(getattr(row, name)) for row in rows} - {""})


def _embedded(svg: bytes) -> str:
    return f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}"


def _listing(text: str) -> str:
    lines = [printable(line.expandtabs(4)) for line in text[:_LONGEST].rstrip().split("\n")]
    return "\n".join(lines + [f"… and {len(text) - _LONGEST:,} more characters"] * (len(text) > _LONGEST))
