"""The cactus plot and the scatter plot."""

import io
from collections.abc import Sequence
from typing import Any

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter

from ...translator.diagnostics import printable
from .rows import Row
from .scoring import by_program, engines_of, scores, solved_in

# Okabe and Ito's colours, which stay apart for colour-blind readers; each has its own marker too.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555", "#8c6d31")
_MARKERS = "os^DvP<X"
_FLOOR = 0.001  # seconds: times are rounded to this, and a logarithmic axis has no zero
_STYLE: Any = {
    "font.size": 9.5,
    "text.parse_math": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": "#8a929e",
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e8eaee",
    "legend.frameon": False,
    "svg.hashsalt": "cor2x",
}


def colour(index: int) -> str:
    return _COLOURS[index % len(_COLOURS)]


def cactus_plot(rows: Sequence[Row], format: str = "svg") -> bytes:
    """For each engine, the time that its n-th fastest program took."""
    with rc_context(_STYLE):
        figure, axes = _canvas()
        found = scores(rows)
        for index, score in enumerate(found):
            times = [max(time, _FLOOR) for time in score.times]
            axes.plot(range(1, len(times) + 1), times, linewidth=1.4, markersize=4, **_look(index, score.engine))
        axes.set(xlabel="programs solved", ylabel="seconds for one program", yscale="log")
        axes.set(xlim=(0, max((score.runs for score in found), default=1) + 0.5), ylim=_range(rows, 1.3))
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        return _image(figure, axes, format)


def scatter_plot(rows: Sequence[Row], format: str = "svg") -> bytes:
    """Each other engine's time against the first one's. A lone engine is set against the time with our check."""
    first, *others = engines_of(rows)
    programs = [peers for peers in by_program(rows).values() if first in peers]
    unsolved = 2 * max(row.timeout for row in rows)

    def time(engine: str, peers: dict[str | None, Row]) -> float:
        seconds = solved_in(peers[engine], peers.values())
        return unsolved if seconds is None else max(seconds, _FLOOR)

    with rc_context(_STYLE):
        figure, axes = _canvas()
        for index, engine in enumerate(others, 1):
            points = [(time(first, peers), time(engine, peers)) for peers in programs if engine in peers]
            axes.scatter([x for x, _ in points], [y for _, y in points], s=26, alpha=0.8, **_look(index, engine))
        if not others:
            whole = [max(peers[first].seconds, _FLOOR) if peers[first].is_checked else unsolved for peers in programs]
            axes.scatter([time(first, peers) for peers in programs], whole, s=26, alpha=0.8, **_look(0, first))
        low, high = _range(rows, 3)
        axes.plot([low, unsolved], [low, unsolved], color="#8a929e", linewidth=0.8, zorder=0.9)
        axes.plot([low, unsolved, unsolved], [unsolved, unsolved, low], ":", color="#8a929e", linewidth=0.9, zorder=0.9)
        axes.set(xscale="log", yscale="log", xlim=(low, high), ylim=(low, high))
        axes.set_xlabel(f"seconds for {_label(first)}")
        axes.set_ylabel("seconds for the other engine" if others else "seconds from source to checked verdict")
        return _image(figure, axes, format)


def _canvas() -> tuple[Figure, Axes]:
    figure = Figure(figsize=(6.4, 3.5), layout="constrained")
    return figure, figure.add_subplot()


def _label(engine: str) -> str:
    return printable(engine)[:40]


def _look(index: int, engine: str) -> dict[str, Any]:
    return {"color": colour(index), "marker": _MARKERS[index % len(_MARKERS)], "label": _label(engine)}


def _range(rows: Sequence[Row], headroom: float) -> tuple[float, float]:
    limit = min(max((row.timeout for row in rows), default=1.0), 1e9)
    fastest = min((max(row.answer_seconds, _FLOOR) for row in rows if row.answer_seconds is not None), default=limit)
    return min(fastest / 1.5, limit / 12), limit * headroom


def _image(figure: Figure, axes: Axes, format: str) -> bytes:
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        axis.set_minor_formatter(NullFormatter())
    if axes.get_legend_handles_labels()[0]:
        figure.legend(loc="outside right upper")
    image = io.BytesIO()
    figure.savefig(image, format=format, dpi=150, metadata={"Date": None} if format == "svg" else None)
    return image.getvalue()
