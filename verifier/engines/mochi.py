"""MoCHi as an engine: it checks the OCaml that `cor2ml` prints. It gives no proof, so its `Safe!` is unchecked."""

import math
import re
import time
from collections.abc import Iterator
from pathlib import Path

from ...backends import print_program
from ...translator.diagnostics import InputError, printable
from ..answers import Answer
from ..task import Task
from .tools import TOOLS, Output, run_tool

_FILE = "program.ml"
_STATISTIC = re.compile(r"CEGAR-cycles: \d+|(total|abst|mc|refine|exparam): [\d.]+ sec")
_STUCK = "CEGAR not progress"


def solve(task: Task, seconds: float, folder: Path) -> Iterator[Answer]:
    deadline = time.monotonic() + seconds
    try:
        (folder / _FILE).write_text(print_program(task.printed, "ocaml"), encoding="utf-8")
    except InputError as error:  # the program is fine, but OCaml cannot hold it
        yield Answer("unknown", printable(error.message))
        return
    # Its default refinement gets stuck on some unknown bools, and the other one on some remainders.
    for refinement in ([], ["-no-enr"]):
        left = deadline - time.monotonic()
        output = run_tool(TOOLS["mochi"], [*arguments(left), *refinement, _FILE], left, folder)
        yield read_answer(output)
        if _STUCK not in output.stderr:
            return


def arguments(seconds: float) -> list[str]:
    return ["-only-result", "-ignore-conf", "-limit", str(max(1, math.ceil(min(seconds, 1e6))))]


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
