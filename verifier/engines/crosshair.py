"""CrossHair as an engine: it runs the generated Python path by path."""

import os
import re
import subprocess
import sys
from pathlib import Path

from ...backends.python import print_python
from ...translator.diagnostics import printable
from ...translator.functional import ir
from ...translator.limits import with_deep_stack
from ..answers import Answer

_FILE = "cor2x_program.py"
_START_UP = 1.0  # seconds, before CrossHair's own clock starts
# The program's messages are any text on one line, so only the two ends of a report are read.
_REPORT = re.compile(rf"[^\n]*?{re.escape(_FILE)}:\d+: (info|error): ([^\n]*)\n")
_FAILURE = re.compile(r"Failure: .* \[--inputs((?: -?\d{1,4000})*)\] when calling check\(\)")


def solve(program: ir.Program, seconds: float, folder: Path) -> Answer:
    (folder / _FILE).write_text(with_deep_stack(lambda: print_python(program)), encoding="utf-8")
    search = max(seconds - _START_UP, seconds / 2)
    limits = [f"--per_condition_timeout={search}", f"--per_path_timeout={search / 2}"]
    try:
        done = subprocess.run(
            [sys.executable, "-B", "-m", "crosshair", "check", "--report_all", *limits, _FILE],
            cwd=folder,
            env={**os.environ, "PYTHONIOENCODING": "utf-8"},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=seconds,
        )
    except subprocess.TimeoutExpired:
        return Answer("unknown", f"no failure found in {seconds:.3g} s")
    return read_answer(done.returncode, done.stdout, done.stderr)


def read_answer(status: int, output: str, errors: str = "") -> Answer:
    report = _REPORT.fullmatch(output)
    match (status, *report.groups()) if report else None:
        case 0, "info", "Confirmed over all paths.":
            return Answer("safe", all_paths=True)
        case 0, "info", "Not confirmed.":
            return Answer("unknown", "no failure on the paths explored, but some paths were cut or not reached")
        case 1, "error", str(message) if failure := _FAILURE.fullmatch(message):
            return Answer("unsafe", inputs=tuple(map(int, failure[1].split())))
    said = (output.strip() or errors.strip() or "nothing").splitlines()[-1]
    return Answer("unknown", f"CrossHair ended with status {status} and said: {printable(said[:200])}")
