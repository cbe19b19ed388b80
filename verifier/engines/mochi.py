"""MoCHi as an engine: it checks what `cor2ml` prints, with and without `--abstract`. Its `Safe!` is unchecked."""

import math
import re
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ...backends import print_program
from ...translator.diagnostics import InputError, printable
from ..answers import Answer
from ..task import Task
from .tools import TOOLS, Output, run_tool

_FILE = "program.ml"
_STATISTIC = re.compile(r"CEGAR-cycles: \d+|(total|abst|mc|refine|exparam): [\d.]+ sec")
_STUCK = "CEGAR not progress"


class Attempt(NamedTuple):
    is_abstract: bool
    refinement: tuple[str, ...]  # how MoCHi finds predicates
    start: float  # as for a strategy


_BY_INTERPOLATION, _BY_Z3, _BY_HOICE = ("-no-rec-chc",), ("-z3",), ("-hoice",)
ATTEMPTS = (
    Attempt(False, _BY_INTERPOLATION, 0.0),
    Attempt(True, _BY_INTERPOLATION, 0.1),
    Attempt(True, _BY_Z3, 3.0),
    Attempt(False, _BY_Z3, 4.0),
    Attempt(False, _BY_HOICE, 18.0),
)


def solve(task: Task, seconds: float, folder: Path, attempt: Attempt = ATTEMPTS[0]) -> Iterator[Answer]:
    deadline = time.monotonic() + seconds
    try:
        if attempt.is_abstract:
            yield from _abstractly(task, attempt, deadline, folder)
        else:
            yield from _answers(print_program(task.printed, "ocaml"), attempt, deadline, folder)
    except InputError as error:  # the program is fine, but OCaml cannot hold it
        yield Answer("unknown", printable(error.message))


def _abstractly(task: Task, attempt: Attempt, deadline: float, folder: Path) -> Iterator[Answer]:
    """A failure here may be none of the program's. It is only a reason to try again with more measures."""
    from ..proving.abstract_program import print_abstract
    from ..proving.measures import Detail

    tried = ""
    for detail in (Detail.FOLDS, Detail.SHAPE):
        if (text := print_abstract(task.printed, detail)) == tried:
            break
        tried = text
        *_, answer = _answers(text, attempt, deadline, folder)
        if answer.verdict != "unsafe":
            yield answer
            return
    yield Answer("unknown", "it finds a failure in the abstract program, which says nothing of this one")


def _answers(text: str, attempt: Attempt, deadline: float, folder: Path) -> Iterator[Answer]:
    (folder / _FILE).write_text(text, encoding="utf-8")
    # With functions expanded it gets stuck on some unknown bools, and without on some remainders.
    for expansion in ([], ["-no-enr"]):
        left = deadline - time.monotonic()
        output = run_tool(TOOLS["mochi"], [*arguments(left, attempt.refinement), *expansion, _FILE], left, folder)
        yield read_answer(output)
        if _STUCK not in output.stderr:
            return


def arguments(seconds: float, refinement: tuple[str, ...] = _BY_INTERPOLATION) -> list[str]:
    return ["-only-result", "-ignore-conf", "-limit", str(max(1, math.ceil(min(seconds, 1e6)))), *refinement]


def read_answer(output: Output) -> Answer:
    lines = (line.strip() for line in output.stdout.splitlines())
    # HoIce, which MoCHi calls and can do without, leaves `timeout!!!` there.
    said = [line for line in lines if line and line != "timeout!!!" and not _STATISTIC.fullmatch(line)]
    match output.status, said:
        case 0, ["Safe!"]:
            return Answer("safe")
        case 0, ["Safe!", condition, *_] if condition.startswith("(if "):
            return Answer("unknown", f"it says safe only on a condition: {printable(condition[:200])}")
        case 0, ["Unsafe!", *rest] if "Safe!" not in rest:
            return Answer("unsafe")  # it lists the entry's arguments, but no other inputs
    if output.status is None or "(time out)" in output.stderr:
        return Answer("unknown", "it ran out of time" if not said else output.describe())
    return Answer("unknown", output.describe())
