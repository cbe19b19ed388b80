"""Time `cor verify` on Rust source against Z3 on RustHorn's own clauses for the same programs.

FOLDER holds `expected.tsv` and, for each of its rows, NAME.rs beside NAME.smt2. The programs are those of `toplas2021`
in github.com/hopv/rust-horn. Everything runs one at a time, so use a machine that is otherwise idle.
"""

import argparse
import json
import os
import shutil
import signal
import subprocess
import sys
import sysconfig
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from cor2x.cli.options import seconds
from cor2x.translator.diagnostics import InputError, printable
from cor2x.translator.source import read_source
from cor2x.verifier.comparison.campaign import attempt_row
from cor2x.verifier.comparison.expectations import Expectations
from cor2x.verifier.comparison.jobs import Attempt
from cor2x.verifier.comparison.machine import Host, this_host
from cor2x.verifier.comparison.plots import cactus_plot
from cor2x.verifier.comparison.rows import DEFINITE, Row, digest
from cor2x.verifier.comparison.scoring import by_program, mark, marked, scores, solved_in
from cor2x.verifier.comparison.storage import json_line
from cor2x.verifier.comparison.terminal import describe
from cor2x.verifier.engines.tools import TOOLS, Output, run_program
from cor2x.verifier.portfolio.strategies import ENGINES
from cor2x.verifier.workers import Ended, Workers

OURS, BASELINE, PIPE = "cor verify", "z3 on RustHorn", "cor2py | crosshair"


class Column(NamedTuple):
    name: str
    limit: float
    version: str
    measure: Callable[[Row, Path, Path], Row]  # fills in a row, given the program and a scratch folder


def main() -> int:
    arguments = _parser().parse_args()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    rows: list[Row] = []
    try:
        programs = _programs(arguments.folder, arguments.only)
        host = this_host(["crosshair", *(engine for engine, _ in arguments.engine)])
        columns = _columns(arguments, host)
        arguments.output.mkdir(parents=True, exist_ok=True)
        with open(arguments.output / "rows.jsonl", "w", encoding="utf-8") as stored:
            for name, expected in programs.items():
                for row in _rows(arguments.folder, name, expected, columns, host):
                    rows.append(row)
                    print(json_line(row), end="", file=stored, flush=True)
                    print(describe(row), file=sys.stderr)
        status = int(any(score.wrong for score in scores(marked(rows)) if score.engine == OURS))
    except (InputError, OSError) as error:
        print(error if isinstance(error, InputError) else f"error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        status = 130
    if rows:
        text = "\n".join(_summary(marked(rows), is_whole=status != 130)) + "\n"
        (arguments.output / "summary.md").write_text(text, encoding="utf-8")
        for format in ("svg", "png"):
            (arguments.output / f"cactus.{format}").write_bytes(cactus_plot(marked(rows), format))
        print(text, end="")
    return status


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("folder", metavar="FOLDER", nargs="?", default="")
    add("--timeout", metavar="SECONDS", type=seconds, default=20.0, help="for one program (default: 20)")
    add("--output", metavar="OUT", type=Path, default=Path("build/bench"), help="a folder (default: build/bench)")
    add("--only", metavar="TEXT", action="append", help="only programs with this in their path; may be repeated")
    add("--crosshair", metavar="SECONDS", type=seconds, help="add the bare pipe `cor2py | crosshair check`")
    engine = "add an engine's own answer and time, as `cor compare` has them; may be repeated"
    add("--engine", metavar="E[=SECONDS]", type=_engine, action="append", default=[], help=engine)
    return parser


def _engine(text: str) -> tuple[str, float | None]:
    name, has_limit, limit = text.partition("=")
    if name not in ENGINES:
        raise argparse.ArgumentTypeError(f"{name!r} is none of {', '.join(ENGINES)}")
    return name, seconds(limit) if has_limit else None


def _programs(folder: str, only: Sequence[str] | None) -> dict[str, str]:
    """Each program's path in the folder, and its verdict."""
    help = "name the folder with NAME.rs, NAME.smt2 and expected.tsv: `make bench BENCHMARKS=folder`"
    if not os.path.isdir(folder):
        trouble = "this is no folder" if folder else "no folder is named"
        raise InputError("U0302", f"RustHorn's benchmarks are not part of cor2x, and {trouble}", help=help).locate(
            folder
        )
    listed = Expectations(os.path.join(folder, "expected.tsv")).listed
    chosen = {name: by_entry[""] for name, by_entry in listed.items() if "" in by_entry}
    chosen = {name: verdict for name, verdict in chosen.items() if any(text in name for text in only or [""])}
    if not chosen:
        raise InputError("U0302", "no program is chosen", help="check `--only` against expected.tsv").locate(folder)
    for name in chosen:
        for path in (Path(folder, name), Path(folder, name).with_suffix(".smt2")):
            if not path.is_file():
                raise InputError("S0101", "there is no such file", help=help).locate(str(path))
    return chosen


def _columns(arguments: argparse.Namespace, host: Host) -> list[Column]:
    z3 = _version("z3").removeprefix("Z3 version ").partition(" ")[0]
    columns = [
        Column(OURS, arguments.timeout, f"{host.cor2x}, {' '.join(_version('rustc').split()[:2])}", _cor_verify),
        Column(BASELINE, arguments.timeout, z3, _baseline),
    ]
    if arguments.crosshair:
        columns.append(Column(PIPE, arguments.crosshair, host.versions["crosshair"], _pipe))
    for engine, limit in dict(arguments.engine).items():
        if engine in TOOLS:
            TOOLS[engine].require()
        columns.append(Column(engine, limit or arguments.timeout, host.versions[engine], _attempt))
    return columns


def _command(name: str) -> str:
    """That of this Python environment, before any other."""
    found = shutil.which(name, path=sysconfig.get_path("scripts")) or shutil.which(name)
    if found is None:
        raise OSError(f"`{name}` is not installed")
    return found


def _version(name: str) -> str:
    return subprocess.run([_command(name), "--version"], capture_output=True, text=True).stdout


def _rows(folder: str, name: str, expected: str, columns: Sequence[Column], host: Host) -> Iterator[Row]:
    path = Path(folder, name).absolute()
    common = Row(name, "main", None, expected=expected, digest=digest(read_source(str(path))))
    for column in columns:
        blank = replace(common, engine=column.name, timeout=column.limit, version=column.version)
        row = _isolated(partial(column.measure, blank, path), blank)
        yield mark(replace(row, cor2x=host.cor2x, machine=host.machine), [row])


def _isolated(measure: Callable[[Path], Row], blank: Row) -> Row:
    """In a worker, so that nothing is left running to slow the next measurement."""
    with Workers() as workers:
        workers.start(None, lambda scratch: [measure(scratch)])
        while not (messages := workers.receive(blank.timeout)):
            pass
    message = messages[0][1]
    assert isinstance(message, Row | Ended)
    return message if isinstance(message, Row) else replace(blank, reason=f"the measurement {message.trouble}")


def _answered(row: Row, answer: str | None, began: float, output: Output) -> Row:
    spent = round(time.monotonic() - began, 4)
    if answer is None:
        reason = f"no answer in {row.timeout:g} s" if output.status is None else output.describe()
        return replace(row, seconds=spent, reason=reason)
    return replace(row, answer=answer, answer_seconds=spent, seconds=spent)


def _cor_verify(row: Row, path: Path, scratch: Path) -> Row:
    command = [_command("cor"), "verify", "--json", "--timeout", str(row.timeout), str(path)]
    began = time.monotonic()
    output = run_program(command, row.timeout, scratch)
    if output.status is None or output.stdout.count("\n") != 1:
        return _answered(row, None, began, output)
    result = json.loads(output.stdout)
    row = replace(row, verdict=result["verdict"], evidence=result["evidence"])
    row = _answered(row, row.verdict if row.is_checked else None, began, output)
    return replace(row, reason=result.get("reason", ""))


def _baseline(row: Row, path: Path, scratch: Path) -> Row:
    command = [_command("z3"), str(path.with_suffix(".smt2"))]
    began = time.monotonic()
    output = run_program(command, row.timeout, scratch)
    answer = {"sat": "safe", "unsat": "unsafe"}.get(output.stdout.partition("\n")[0].strip())
    return _answered(row, None if output.status is None else answer, began, output)


def _pipe(row: Row, path: Path, scratch: Path) -> Row:
    """The bare pipe is silent about proofs, and whatever it reports counts as a failure found."""
    translate, check = [_command("cor2py"), str(path)], [_command("crosshair"), "check"]
    began = time.monotonic()
    with subprocess.Popen(translate, stdout=subprocess.PIPE) as translator:
        output = run_program(check, row.timeout, scratch, stdin=translator.stdout)
        translator.kill()
    return _answered(row, "unsafe" if output.status == 1 and ": error: " in output.stdout else None, began, output)


def _attempt(row: Row, path: Path, scratch: Path) -> Row:
    assert row.entry and row.engine
    attempt = Attempt(read_source(str(path)), row.entry, 1, row.engine, row.timeout, overflow=False)
    return replace(attempt_row(attempt, attempt.run(), None), file=row.file, expected=row.expected, version=row.version)


def _summary(rows: Sequence[Row], is_whole: bool) -> Iterator[str]:
    if not is_whole:
        yield "This run was interrupted. The figures count what had finished.\n"
    found = {score.engine: score for score in scores(rows)}
    yield "| | Version | Limit | Solved | Checked | Wrong | PAR-2 |\n|---|---|--:|--:|--:|--:|--:|"
    for name, score in found.items():
        first = next(row for row in rows if row.engine == name)
        counts = [f"{score.solved} of {score.runs}", score.checked, score.wrong, f"{score.par2:.2f} s"]
        yield _table_row(name, first.version, f"{first.timeout:g} s", *counts)
    if BASELINE in found and found[BASELINE].runs == found[OURS].runs:
        yield f"\nPAR-2 of `{BASELINE}` over that of `{OURS}`: {found[BASELINE].par2 / found[OURS].par2:.2f}"
    if piped := [row for row in rows if row.engine == PIPE]:
        unsafe, safe = ([row.answer for row in piped if row.expected == verdict] for verdict in ("unsafe", "safe"))
        yield f"\nFailures that `{PIPE}` finds: {unsafe.count('unsafe')} of {len(unsafe)}"
        yield f"\nSafe programs on which it raises a false alarm: {safe.count('unsafe')} of {len(safe)}"
    yield f"\nMachine: {rows[0].machine}"
    yield from _losses(rows)


def _losses(rows: Sequence[Row]) -> Iterator[str]:
    losses: list[tuple[float, str]] = []
    for (file, _), peers in by_program(rows).items():
        if BASELINE in peers:
            pair = peers[OURS], peers[BASELINE]
            ours, theirs = (solved_in(row, peers.values()) for row in pair)
            if ours is None or (theirs is not None and theirs < ours):
                lead = (ours or 2 * pair[0].timeout) - (theirs or 0)
                losses.append((lead, _table_row(file, *map(_time, pair))))
    yield f"\nPrograms on which `{OURS}` is slower, or has no right answer: {len(losses)}"
    if losses:
        yield f"\n| Program | {OURS} | {BASELINE} |\n|---|--:|--:|"
        yield from (line for _, line in sorted(losses, reverse=True))


def _time(row: Row) -> str:
    if row.answer not in DEFINITE:
        return row.word
    return f"{row.answer_seconds:.3f} s" if row.answer == row.expected else "wrong"


def _table_row(*cells: object) -> str:
    return "| " + " | ".join(printable(str(cell)).replace("|", "\\|") for cell in cells) + " |"


if __name__ == "__main__":
    sys.exit(main())
