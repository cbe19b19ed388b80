"""Time `cor verify` on Rust source against Z3 on RustHorn's own clauses for the same programs, and print the
figures that have a target.

FOLDER holds `expected.tsv` and, for each of its rows, NAME.rs beside NAME.smt2. The programs are those of `toplas2021`
in github.com/hopv/rust-horn. Use a machine that is otherwise idle.
"""

import argparse
import compileall
import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import cor2x
from commands import command, isolated, timed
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
from cor2x.verifier.workers import cores
from figures import FIGURES, OWN_PROGRAMS, Bench, Measured, measured

OURS, BASELINE, PIPE = "cor verify", "z3 on RustHorn", "cor2py | crosshair"
_PARTS = ("table", *FIGURES)

Measure = Callable[[Row, Path, Path], Row]  # fills in a row, given the program and a scratch folder


class Column(NamedTuple):
    name: str
    limit: float
    version: str
    measure: Measure


def main() -> int:
    arguments = _parser().parse_args()
    parts = arguments.part or _PARTS
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    rows: list[Row] = []
    figures: dict[str, Measured] = {}
    try:
        for engine in (engine for engine, _ in arguments.engine if engine in TOOLS):
            TOOLS[engine].require()
        programs = {} if set(parts) <= set(OWN_PROGRAMS) else _programs(arguments.folder, arguments.only)
        arguments.output.mkdir(parents=True, exist_ok=True)
        _warm_up()
        failed = _beyond_z3(arguments, programs) if {"table", "one-call"} & set(parts) else {}
        if "table" in parts:
            _table(arguments, programs, failed, rows)
        paths = {Path(arguments.folder, name).absolute(): name for name in programs}
        every = {path: programs[name] for path, name in paths.items()}
        bench = Bench(every, {path: every[path] for path in paths if paths[path] not in failed}, arguments.timeout)
        for name in (name for name in FIGURES if name in parts):
            figures[name] = measured(FIGURES[name], bench)
            print(_table_row(*FIGURES[name].cells(figures[name])), file=sys.stderr)
        is_wrong = any(score.wrong for score in scores(marked(rows)) if score.engine == OURS)
        status = int(is_wrong or any(one.wrong for one in figures.values()))
    except (InputError, OSError) as error:
        print(error if isinstance(error, InputError) else f"error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        status = 130
    if rows or figures:
        _report(marked(rows), figures, status != 130, arguments.output)
    return status


def _report(rows: Sequence[Row], figures: dict[str, Measured], is_whole: bool, output: Path) -> None:
    sections = [] if is_whole else ["This run was interrupted. The figures count what had finished."]
    if rows:
        sections.append("\n".join(_summary(rows)))
        for format in ("svg", "png"):
            (output / f"cactus.{format}").write_bytes(cactus_plot(rows, format))
    if figures:
        lines = (_table_row(*FIGURES[name].cells(one)) for name, one in figures.items())
        sections.append("\n".join(["| Measure | Figure | Target | Met | From |", "|---|--:|--:|---|---|", *lines]))
    text = "\n\n".join(sections) + "\n"
    (output / "summary.md").write_text(text, encoding="utf-8")
    print(text, end="")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("folder", metavar="FOLDER", nargs="?", default="")
    add("--timeout", metavar="SECONDS", type=seconds, default=20.0, help="for one program (default: 20)")
    add("--output", metavar="OUT", type=Path, default=Path("build/bench"), help="a folder (default: build/bench)")
    add("--only", metavar="TEXT", action="append", help="only programs with this in their path; may be repeated")
    add("--part", choices=_PARTS, action="append", help="only the table, or this figure; may be repeated")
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
        columns.append(Column(engine, limit or arguments.timeout, host.versions[engine], _attempt))
    return columns


def _version(name: str) -> str:
    return subprocess.run([command(name), "--version"], capture_output=True, text=True).stdout


def _warm_up() -> None:
    """What is done once after an installation: Python's bytecode, and the compiled models of the library."""
    for folder in ("translator", "backends", "templates", "verifier", "cli"):
        compileall.compile_dir(Path(cor2x.__file__).with_name(folder), quiet=2)
    with tempfile.TemporaryDirectory() as scratch:
        (path := Path(scratch, "first.rs")).write_text("fn main() { assert!(Some(1).is_some()); }")
        timed(command("cor"), "verify", path)


def _beyond_z3(arguments: argparse.Namespace, programs: dict[str, str]) -> dict[str, Row]:
    """The programs that Z3 does not solve. Its time-outs take long, so they are found with one run on each core."""
    print("finding the programs that Z3 solves", file=sys.stderr)
    blanks = [
        replace(_blank(arguments.folder, name, expected), timeout=arguments.timeout)
        for name, expected in programs.items()
    ]
    rows = _filled(_baseline, arguments.folder, blanks, cores())
    return {row.file: row for row in rows if row.answer != row.expected}


def _table(arguments: argparse.Namespace, programs: dict[str, str], failed: dict[str, Row], rows: list[Row]) -> None:
    """Each row is stored and added to the `rows` as it arrives."""
    host = this_host(["crosshair", *(engine for engine, _ in arguments.engine)])
    columns = _columns(arguments, host)
    with open(arguments.output / "rows.jsonl", "w", encoding="utf-8") as stored:
        for name, expected in programs.items():
            for column in columns:
                is_known = column.name == BASELINE and name in failed
                row = failed[name] if is_known else _blank(arguments.folder, name, expected)
                row = replace(row, engine=column.name, timeout=column.limit, version=column.version)
                row = row if is_known else _filled(column.measure, arguments.folder, [row])[0]
                rows.append(mark(replace(row, cor2x=host.cor2x, machine=host.machine), [row]))
                print(json_line(rows[-1]), end="", file=stored, flush=True)
                print(describe(rows[-1]), file=sys.stderr)


def _blank(folder: str, name: str, expected: str) -> Row:
    return Row(name, "main", None, expected=expected, digest=digest(read_source(os.path.join(folder, name))))


def _filled(measure: Measure, folder: str, blanks: Sequence[Row], at_once: int = 1) -> list[Row]:
    results = isolated([partial(measure, blank, Path(folder, blank.file).absolute()) for blank in blanks], at_once)
    return [
        result if isinstance(result, Row) else replace(blank, reason=f"the measurement {result.trouble}")
        for blank, result in zip(blanks, results, strict=True)
    ]


def _answered(row: Row, answer: str | None, began: float, output: Output) -> Row:
    spent = round(time.monotonic() - began, 4)
    if answer is None:
        reason = f"no answer in {row.timeout:g} s" if output.status is None else output.describe()
        return replace(row, seconds=spent, reason=reason)
    return replace(row, answer=answer, answer_seconds=spent, seconds=spent)


def _cor_verify(row: Row, path: Path, scratch: Path) -> Row:
    words = [command("cor"), "verify", "--json", "--timeout", str(row.timeout), str(path)]
    began = time.monotonic()
    output = run_program(words, row.timeout, scratch)
    if output.status is None or output.stdout.count("\n") != 1:
        return _answered(row, None, began, output)
    result = json.loads(output.stdout)
    row = replace(row, verdict=result["verdict"], evidence=result["evidence"])
    row = _answered(row, row.verdict if row.is_checked else None, began, output)
    return replace(row, reason=result.get("reason", ""))


def _baseline(row: Row, path: Path, scratch: Path) -> Row:
    words = [command("z3"), str(path.with_suffix(".smt2"))]
    began = time.monotonic()
    output = run_program(words, row.timeout, scratch)
    answer = {"sat": "safe", "unsat": "unsafe"}.get(output.stdout.partition("\n")[0].strip())
    return _answered(row, None if output.status is None else answer, began, output)


def _pipe(row: Row, path: Path, scratch: Path) -> Row:
    """The bare pipe is silent about proofs, and whatever it reports counts as a failure found."""
    translate, check = [command("cor2py"), str(path)], [command("crosshair"), "check"]
    began = time.monotonic()
    with subprocess.Popen(translate, stdout=subprocess.PIPE) as translator:
        output = run_program(check, row.timeout, scratch, stdin=translator.stdout)
        translator.kill()
    return _answered(row, "unsafe" if output.status == 1 and ": error: " in output.stdout else None, began, output)


def _attempt(row: Row, path: Path, scratch: Path) -> Row:
    assert row.entry and row.engine
    attempt = Attempt(read_source(str(path)), row.entry, 1, row.engine, row.timeout, overflow=False)
    return replace(attempt_row(attempt, attempt.run(), None), file=row.file, expected=row.expected, version=row.version)


def _summary(rows: Sequence[Row]) -> Iterator[str]:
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
