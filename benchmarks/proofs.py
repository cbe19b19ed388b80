"""Have Boogie and Coq check the exported proof of each safe program, and Boogie the plain output of each unsafe one.

FOLDER holds `expected.tsv` and the programs that it lists, as RustHorn's benchmarks do. One process runs at a time.
"""

import argparse
import os
import re
import shutil
import signal
import statistics
import subprocess
import sys
import sysconfig
import time
from pathlib import Path
from typing import NamedTuple

from cor2x.backends import OUTPUTS
from cor2x.cli.options import seconds
from cor2x.translator.diagnostics import InputError
from cor2x.verifier.comparison.expectations import Expectations
from cor2x.verifier.export.tools import CHECKERS


class Row(NamedTuple):
    tool: str
    expected: str
    outcome: str  # `accepted`, `rejected`, `ill-formed`, `time-out`, or the translator's exit status
    export_seconds: float
    check_seconds: float


def main() -> int:
    arguments = _parser().parse_args()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    tools = arguments.tool or list(CHECKERS)
    try:
        programs = _programs(arguments.folder, arguments.only or [""], tools)
        arguments.output.mkdir(parents=True, exist_ok=True)
        rows: list[Row] = []
        for name, expected in programs.items():
            for tool in (tool for tool in tools if expected == "safe" or tool == "boogie"):
                rows.append(row := _measure(Path(arguments.folder, name), expected, tool, arguments))
                print(f"{name}: {tool}: {row.outcome} ({row[3]:.1f} s + {row[4]:.1f} s)", file=sys.stderr)
    except (InputError, OSError) as error:
        print(error if isinstance(error, InputError) else f"error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    print("| Tool | Programs | Number | Accepted | Export: median, slowest | Check: median, slowest |")
    print("|---|---|--:|--:|--:|--:|")
    for tool, expected in sorted({row[:2] for row in rows}):
        group = [row for row in rows if row[:2] == (tool, expected)]
        times = ([row.export_seconds for row in group], [row.check_seconds for row in group])
        spans = " | ".join(f"{statistics.median(each):.1f} s, {max(each):.1f} s" for each in times)
        accepted = sum(row.outcome == "accepted" for row in group)
        print(f"| {OUTPUTS[tool].title} | {expected} | {len(group)} | {accepted} | {spans} |")
    return int(any(row.outcome in ("ill-formed", "rejected" if row.expected == "safe" else "accepted") for row in rows))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("folder", metavar="FOLDER", nargs="?", default="")
    add("--timeout", metavar="SECONDS", type=seconds, default=60.0, help="for each stage (default: 60)")
    add("--output", metavar="OUT", type=Path, default=Path("build/proofs"), help="a folder (default: build/proofs)")
    add("--only", metavar="TEXT", action="append", help="only programs with this in their path; may be repeated")
    add("--tool", choices=CHECKERS, action="append", help="only this tool")
    return parser


def _programs(folder: str, only: list[str], tools: list[str]) -> dict[str, str]:
    if not os.path.isdir(folder):
        help = "name the folder with the programs and expected.tsv: `make proofs BENCHMARKS=folder`"
        raise InputError("U0302", "RustHorn's benchmarks are not part of cor2x, and no folder is named", help=help)
    for tool in (CHECKERS[tool].command for tool in tools if shutil.which(CHECKERS[tool].command) is None):
        raise InputError("U0301", f"`{tool}` is not on PATH", help="Debian has the packages `boogie` and `coq`")
    listed = Expectations(os.path.join(folder, "expected.tsv")).listed
    return {name: each[""] for name, each in listed.items() if "" in each and any(text in name for text in only)}


def _measure(program: Path, expected: str, tool: str, arguments: argparse.Namespace) -> Row:
    translator, checker = OUTPUTS[tool].command, CHECKERS[tool]
    file = (
        arguments.output / f"proof_{re.sub(r'[^A-Za-z0-9]', '_', program.stem)}{Path(checker.file).suffix}"
    )  # Coq takes no other name
    options = ["--proof", "--timeout", str(arguments.timeout)] * (expected == "safe")
    command = shutil.which(translator, path=sysconfig.get_path("scripts")) or translator
    began = time.monotonic()
    status = subprocess.run([command, program, "-o", file, *options], check=False).returncode
    middle = time.monotonic()
    if status:
        return Row(tool, expected, f"exit status {status}", middle - began, 0.0)
    text = _check([checker.command, file.name], file.parent, arguments.timeout)
    outcome = "time-out" if text is None else "accepted" if checker.accepted.search(text) else "rejected"
    if tool == "boogie" and outcome == "rejected" and "finished with" not in (text or ""):
        outcome = "ill-formed"
    return Row(tool, expected, outcome, middle - began, time.monotonic() - middle)


def _check(command: list[str], folder: Path, limit: float) -> str | None:
    """In a process group of its own, so that Boogie's Z3 ends with it."""
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True, start_new_session=True) as process:
        try:
            return process.communicate(timeout=limit)[0]
        except subprocess.TimeoutExpired:
            return None
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)


if __name__ == "__main__":
    sys.exit(main())
