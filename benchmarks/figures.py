"""The figures that have a target. Both sides of a ratio are timed in turns, so that the machine's speed cancels."""

import json
import math
import sys
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from commands import command, isolated, timed
from cor2x.translator.core.inputs import ScalarInputs
from cor2x.translator.core.interpreter import run
from cor2x.translator.load import load_one
from cor2x.translator.source import Source
from cor2x.verifier.engines import mochi
from cor2x.verifier.engines.tools import TOOLS, run_program, run_tool
from cor2x.verifier.workers import cores

Programs = Mapping[Path, str]  # with the verdict of each

_ROUNDS = 3
_HARNESSES = 200
_MOCHI_SECONDS = 10.0
_STEPS = 200_000  # of the loop

_LOOP = """
fn bump(cell: &mut usize, by: usize) { *cell = (*cell + by) % 1000; }
fn spin(steps: usize) -> usize {
    let mut cells = [0; 16];
    for i in 0..steps { bump(&mut cells[i % 16], i); }
    cells[3]
}
"""


def _bump(cells: list[int], index: int, by: int) -> None:
    cells[index] = (cells[index] + by) % 1000


def _spin(steps: int) -> int:
    cells = [0] * 16
    for i in range(steps):
        _bump(cells, i % 16, i)
    return cells[3]


class Bench(NamedTuple):
    programs: Programs
    solved: Programs  # by Z3, on RustHorn's clauses
    timeout: float


class Measured(NamedTuple):
    value: float | None
    detail: str
    wrong: int = 0  # verdicts


class Figure(NamedTuple):
    title: str
    target: int | float
    measure: Callable[[Bench], Measured]
    is_count: bool = False  # and so the more the better

    def cells(self, measured: Measured) -> list[str]:
        value, detail, wrong = measured
        target = f"{'≥' if self.is_count else '≤'} {self.target:g}"
        if value is None:
            return [self.title, "not measured", target, "", detail]
        is_met = not wrong and (value >= self.target if self.is_count else value <= self.target)
        shown = f"{value:.0f}" if self.is_count else f"{value:.2f}"
        return [self.title, shown, target, "yes" if is_met else "no", detail + f"; {wrong} wrong" * bool(wrong)]


class _Undecided(Exception):
    pass


def measured(figure: Figure, bench: Bench) -> Measured:
    """A time counts only if every verdict in it is right, with checked evidence."""
    try:
        return figure.measure(bench)
    except _Undecided as error:
        return Measured(None, *error.args)


def _verify(files: Sequence[Path], expected: Sequence[str], timeout: float) -> float:
    seconds, done = timed(command("cor"), "verify", "--json", "--no-cache", "--timeout", str(timeout), *files)
    results = [json.loads(line) for line in done.stdout.splitlines()]
    if len(results) != len(expected):
        raise _Undecided(f"`cor verify` gave {len(results)} results, and not {len(expected)}")
    for result, verdict in zip(results, expected, strict=True):
        if result["verdict"] != verdict or result["evidence"] == "unchecked":
            said = f"`cor verify` says {result['verdict']} of {Path(result['file']).name}, which is {verdict}"
            raise _Undecided(said, int(result["verdict"] in ("safe", "unsafe")))
    return seconds


def _ratio(ours: Callable[[], float], theirs: Callable[[], float], detail: str = "") -> Measured:
    """That of the middle round."""
    rounds = sorted(((ours(), theirs()) for _ in range(_ROUNDS)), key=lambda pair: pair[0] / pair[1])
    above, below = rounds[_ROUNDS // 2]
    return Measured(above / below, f"{above:.3f} s over {below:.3f} s{detail}")


def _one_by_one(bench: Bench) -> Measured:
    ours = rustc = python = 0.0
    with tempfile.TemporaryDirectory() as folder:
        for path, verdict in bench.programs.items():
            ours += _verify([path], [verdict], bench.timeout)
            seconds, done = timed(command("rustc"), "--emit=metadata", "--out-dir", folder, path)
            if done.returncode:
                return Measured(None, f"rustc alone does not compile {path.name}")
            rustc += seconds
            python += timed(sys.executable, "-c", "pass")[0]
    detail = f"{ours:.2f} s over {rustc:.2f} s + {python:.2f} s, for {len(bench.programs)} programs"
    return Measured(ours / (rustc + python), detail)


def _one_call(bench: Bench) -> Measured:
    if not bench.solved:
        return Measured(None, "Z3 solves none of the programs")
    z3 = partial(timed, command("z3"), f"-T:{math.ceil(bench.timeout)}")
    return _ratio(
        partial(_verify, list(bench.solved), list(bench.solved.values()), bench.timeout),
        lambda: sum(z3(path.with_suffix(".smt2"))[0] for path in bench.solved),
        f", for {len(bench.solved)} programs",
    )


def _harnesses(bench: Bench) -> Measured:
    def verifying(count: int) -> Callable[[], float]:
        body = "let x: u32 = kani::any(); assert!(half(x) + {0} >= {0});"
        lines = [f"#[kani::proof] fn check_{number}() {{ {body.format(number)} }}" for number in range(1, count + 1)]
        (path := Path(folder, f"harnesses_{count}.rs")).write_text(
            "\n".join(["fn half(x: u32) -> u32 { x / 2 }", *lines])
        )
        return partial(_verify, [path], ["safe"] * count, bench.timeout)

    with tempfile.TemporaryDirectory() as folder:
        return _ratio(verifying(_HARNESSES), verifying(1))


def _interpreter(bench: Bench) -> Measured:
    program, expected = load_one(Source("loop.rs", _LOOP, "rust"), overflow=True), _spin(_STEPS)

    def seconds(loop: Callable[[], object]) -> float:
        began = time.process_time()
        if (result := loop()) != expected:
            raise _Undecided(f"the loop gives {result}, and not {expected}", 1)
        return time.process_time() - began

    return _ratio(
        partial(seconds, lambda: run(program, ScalarInputs([_STEPS])).result), partial(seconds, partial(_spin, _STEPS))
    )


def _decided(answer: Callable[[Path, Path], str], at_once: int, bench: Bench) -> Measured:
    if TOOLS["mochi"].find() is None:
        return Measured(None, "MoCHi is not installed")
    answers = isolated([partial(answer, path) for path in bench.programs], at_once)
    pairs = [pair for pair in zip(answers, bench.programs.values(), strict=True) if pair[0] in ("safe", "unsafe")]
    right = [verdict for said, verdict in pairs if said == verdict]
    detail = f"{right.count('safe')} safe and {right.count('unsafe')} unsafe, of {len(answers)} programs"
    return Measured(len(right), detail, len(pairs) - len(right))


def _by_mochi(path: Path, scratch: Path) -> str:
    printed = timed(command("cor2ml"), path)[1]
    if printed.returncode:
        return "error"
    (scratch / "program.ml").write_text(printed.stdout, encoding="utf-8")
    words = [*mochi.arguments(_MOCHI_SECONDS), "program.ml"]
    return mochi.read_answer(run_tool(TOOLS["mochi"], words, _MOCHI_SECONDS, scratch)).verdict


def _by_engine(path: Path, scratch: Path) -> str:
    words = [command("cor"), "verify", "--json", "--engine", "mochi", "--timeout", str(_MOCHI_SECONDS), str(path)]
    lines = run_program(words, 2 * _MOCHI_SECONDS, scratch).stdout.splitlines()
    return json.loads(lines[0])["verdict"] if len(lines) == 1 else "error"


FIGURES = {
    "one-by-one": Figure("One by one, over `rustc --emit=metadata` and a start of Python", 3, _one_by_one),
    "one-call": Figure("Those that Z3 solves, in one call, over Z3's total", 0.35, _one_call),
    "harnesses": Figure(f"A file of {_HARNESSES} one-line harnesses, over a file of one", 8, _harnesses),
    "interpreter": Figure("The heap interpreter on a loop, over that loop in Python", 60, _interpreter),
    # MoCHi keeps one core busy, and the engine may use several.
    "mochi": Figure("Decided by MoCHi in 10 s, from `cor2ml`", 38, partial(_decided, _by_mochi, cores()), True),
    "mochi-engine": Figure("The same by `cor verify --engine mochi`", 55, partial(_decided, _by_engine, 1), True),
}
OWN_PROGRAMS = ("harnesses", "interpreter")  # these need none of RustHorn's
