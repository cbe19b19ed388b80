"""The results of `cor verify` as one HTML page, which has no script and loads nothing."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from .. import __version__
from ..backends.render import render, verbatim
from ..translator.diagnostics import printable, text_of
from .wording import EVIDENCE, kind_of, remarks

if TYPE_CHECKING:
    from ..verifier.portfolio.results import Result

_TITLES = {
    **{"unsafe": "can panic", "error": "error", "unknown": "unknown", "refused": "refused"},
    **{"documented": "panics as documented", "safe": "never panics"},
}
_MOST_LINES = 300
_WITHOUT_END = 12  # lines, where it is not known where the function ends


class _Line(NamedTuple):
    number: int
    text: str
    fails: bool


class _Row(NamedTuple):
    result: Result
    kind: str
    how: str
    remarks: list[str]
    source: list[_Line]


def audit_page(names: Sequence[str], results: Sequence[Result]) -> str:
    lines_of = cache(lambda file: text_of(file).split("\n"))

    def source(result: Result) -> list[_Line]:
        first, last = result.lines
        failing = {one.position.rpartition(":")[0] for one in result.failures}
        lines = (
            lines_of(result.file)[first - 1 : min(last or first + _WITHOUT_END, first + _MOST_LINES)] if first else []
        )
        return [
            _Line(at, printable(text.expandtabs(4)), f"{result.file}:{at}" in failing)
            for at, text in enumerate(lines, first)
        ]

    def row(result: Result) -> _Row:
        said = [result.cause if result.refused else result.reason, result.caveat, *result.calls]
        how = EVIDENCE[result.evidence] if result.evidence else ""
        return _Row(
            result, kind_of(result), how, [*map(printable, filter(None, said)), *remarks(result)], source(result)
        )

    counts = Counter(map(kind_of, results))
    return render(
        "audit.html.j2",
        style=verbatim("report.css.j2") + verbatim("audit.css.j2"),
        printable=printable,
        names=names,
        titles=_TITLES,
        counts=counts,
        rows=sorted(map(row, results), key=lambda one: list(_TITLES).index(one.kind)),
        version=__version__,
    )
