"""A comparison in the terminal. Rich gets `Text` only, so that nothing in a name is taken for markup."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TextIO

from rich import box
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn
from rich.table import Table
from rich.text import Text

from ...translator.diagnostics import printable
from .rows import DEFINITE, Row
from .scoring import by_program, engines_of, is_wrong, objections, scores

_STYLES = {"safe": "green", "unsafe": "magenta", "unknown": "dim", "error": "yellow"}
_LEGEND = {"?": "? not confirmed by our check", "!": "! contradicted or refuted"}


def describe(row: Row) -> str:
    """A row on one line."""
    if row.engine is None:
        head = row.reason if row.reason.startswith(printable(row.file)) else f"{row.file}: error: {row.reason}"
    else:
        time = "" if row.answer_seconds is None else f" in {row.answer_seconds:.2f} s"
        check = row.evidence if row.verdict == row.answer and row.evidence else row.reason
        head = f"{row.title}: {row.engine}: {row.word}{time}{f' ({check})' if check else ''}"
    return printable(f"{head} [{objections(row)}]" if row.marks else head)


@contextmanager
def progress(bar: bool, lines: bool) -> Iterator[Callable[[Row | None, int], None]]:
    """On standard error. Call the result with each row, or with none to move the clock, and the total so far."""
    console = _console(sys.stderr)
    columns = (BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    # No thread refreshes the bar, since this process forks.
    quiet = {"auto_refresh": False, "redirect_stdout": False, "redirect_stderr": False}
    with Progress(*columns, console=console, transient=True, disable=not bar, **quiet) as display:  # pyright: ignore
        task = display.add_task("", total=None)

        def show(row: Row | None, total: int) -> None:
            if row and lines:
                console.print(Text(describe(row), "bold red" if row.marks else "dim"), soft_wrap=True)
            display.update(task, advance=int(row is not None), total=total, refresh=bar)

        yield show


def print_tables(rows: Sequence[Row]) -> None:
    """`rows` are marked."""
    console = _console(sys.stdout)
    engines = engines_of(rows)
    answers = _table(console, ["program", "expected", *engines])
    for peers in by_program(rows).values():
        first = next(iter(peers.values()))
        cells = [_cell(peers.get(engine) or peers.get(None)) for engine in engines]
        answers.add_row(Text(printable(first.title)), Text(first.expected or ""), *cells)
    totals = _table(console, ["engine"], ["programs", "solved", "checked", "wrong", "PAR-2 (s)"])
    for score in scores(rows):
        counts = (Text(str(count)) for count in (score.runs, score.solved, score.checked))
        wrong = Text(str(score.wrong), "bold red" if score.wrong else "")
        totals.add_row(Text(printable(score.engine)), *counts, wrong, Text(f"{score.par2:.2f}"))
    signs = {_sign(row) for row in rows}
    legend = "   ".join(text for sign, text in _LEGEND.items() if sign in signs)
    notes = "\n".join(describe(row) for row in rows if row.marks or row.verdict == "error")
    parts = [answers, Text(legend, "dim"), totals, Text(notes)] if engines else [Text(notes)]
    with console.capture() as capture:
        for index, part in enumerate(part for part in parts if not isinstance(part, Text) or part.plain):
            console.line(bool(index))
            console.print(part, soft_wrap=isinstance(part, Text))
    print("\n".join(line.rstrip() for line in capture.get().splitlines()))


def _console(stream: TextIO) -> Console:
    is_terminal = stream.isatty()
    return Console(file=stream, force_terminal=is_terminal, width=None if is_terminal else 100_000, highlight=False)


def _table(console: Console, words: Sequence[str], numbers: Sequence[str] = ()) -> Table:
    table = Table(box=box.SIMPLE_HEAD if console.is_terminal else None, show_edge=False, pad_edge=False)
    for heading in (*words, *numbers):
        table.add_column(Text(printable(heading)), justify="right" if heading in numbers else "left", overflow="fold")
    return table


def _sign(row: Row) -> str:
    return "!" if row.marks else "?" if row.answer in DEFINITE and not row.is_checked else ""


def _cell(row: Row | None) -> Text:
    if row is None:
        return Text("")
    word = Text(row.word + _sign(row), "bold red" if is_wrong(row) or row.refuted else _STYLES[row.word])
    return word if row.answer_seconds is None else Text.assemble(word, " ", (f"{row.answer_seconds:.2f}", "dim"))
