"""`cor compare` and the benchmark, as commands."""

import csv
import os
import pty
import shutil
import signal
import sys
from contextlib import suppress

import pytest
from fake_engines import Bench, eventually, json_lines
from support import EXAMPLES, ROOT, needs, run

SAFE, BROKEN = EXAMPLES / "inc_max.cor", EXAMPLES / "inc_max_broken.cor"
HARNESSES = """// expect: unsafe
#[kani::proof]
fn holds() { let x: u8 = kani::any(); assert!(x / 2 < 128); }
#[kani::proof]
fn fails() { let x: u8 = kani::any(); assert!(x < 200); }
"""


@pytest.fixture
def bench(tmp_path):
    return Bench(tmp_path)


def csv_rows(path):
    with open(path, encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def test_a_folder_with_a_bad_file_and_awkward_names(bench):
    corpus = bench.folder / "corpus"
    (corpus / ".hidden").mkdir(parents=True)
    shutil.copy(SAFE, corpus / ".hidden")
    shutil.copy(SAFE, corpus / "[bold]a\x1b[2J$(touch x).cor")
    shutil.copy(BROKEN, corpus / "=1+1.cor")
    (corpus / "bad.cor").write_text("fn")
    (corpus / "notes.txt").write_text("no program")
    engines = ("--engine", "z3", "--engine", "spacer")
    done = bench.cor("compare", "=1+1.cor", ".", *engines, "--jobs", 2, "--csv", "../r.csv", cwd=corpus)
    assert done.returncode == 2
    assert [(row["file"], row["engine"], row["verdict"]) for row in csv_rows(bench.folder / "r.csv")] == [
        ("'=1+1.cor", "z3", "unsafe"),
        ("'=1+1.cor", "spacer", "unsafe"),
        ("./[bold]a\x1b[2J$(touch x).cor", "z3", "safe"),
        ("./[bold]a\x1b[2J$(touch x).cor", "spacer", "safe"),
        ("./bad.cor", "", "error"),
    ]
    assert "[bold]a\\x1b[2J$(touch x).cor" in done.stdout
    assert "\x1b" not in done.stdout + done.stderr
    assert ["spacer", "2", "2", "2", "0"] in [line.split()[:5] for line in done.stdout.splitlines()]
    bench.assert_clean()


def test_a_liar_is_marked_and_keeps_its_own_answer(bench):
    bench.fake("mochi", "echo 'Safe!'")
    stored = bench.folder / "r.csv"
    done = bench.cor("compare", BROKEN, "--engine", "mochi", "--engine", "z3", "--json", "--csv", stored)
    assert done.returncode == 1
    liar, honest = json_lines(done.stdout)
    assert (liar["answer"], liar["verdict"], liar["version"]) == ("safe", "unsafe", "9.9")
    assert liar["answer_seconds"] <= liar["seconds"]
    assert (liar["marks"], honest["contradicts"]) == (["expected", "evidence"], ["mochi"])
    assert [row["marks"] for row in csv_rows(stored)] == ["expected evidence engines", "engines"]


def test_expectations_change_marks_and_never_verdicts(bench):
    table = bench.folder / "expected.tsv"
    table.write_text("file\tverdict\nexamples/inc_max.cor\tunsafe\n")
    done = bench.cor("compare", SAFE, "-", "--expected", table, "--json", stdin="// expect: error\nfn")
    rows = {row["file"]: (row["verdict"], row["marks"]) for row in json_lines(done.stdout)}
    assert rows == {str(SAFE): ("safe", ["expected"]), "<stdin>": ("error", [])}
    assert done.returncode == 1
    assert "no verdict for -" in done.stderr


@needs("rustc")
def test_each_kani_harness_is_a_program(bench):
    (path := bench.folder / "two.rs").write_text(HARNESSES)
    done = bench.cor("compare", path, "--json")
    assert {row["entry"]: row["verdict"] for row in json_lines(done.stdout)} == {"holds": "safe", "fails": "unsafe"}
    assert done.returncode == 0


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_an_interrupted_run_keeps_what_had_finished(bench, number):
    bench.fake("golem", "touch litter; sleep 600 & sleep 600")
    stored = bench.folder / "r.csv"
    command = ("cor", "compare", SAFE, BROKEN, "--engine", "z3", "--engine", "golem", "--json", "--csv", stored)
    with bench.started(*command, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as process:
        eventually(lambda: "sleep 600 " in bench.processes())
        process.send_signal(number)
        output, errors = process.communicate(timeout=30)
    assert (process.returncode, errors) == (-number if number == signal.SIGKILL else 128 + number, "")
    for rows in (json_lines(output), csv_rows(stored)):
        assert [(row["engine"], row["verdict"]) for row in rows] == [("z3", "safe")]
    bench.assert_clean()


def test_a_run_resumes_with_what_is_missing_or_has_changed(bench):
    calls, stored = bench.folder / "calls", bench.folder / "r.jsonl"
    bench.fake("golem", f"echo >> '{calls}'; echo unknown")
    kept, edited = (shutil.copy(SAFE, bench.folder / name) for name in ("kept.cor", "edited.cor"))
    stored.write_text(bench.cor("compare", kept, edited, "--engine", "golem", "--json").stdout)
    assert bench.cor("compare", "--from", stored, "--json").stdout == stored.read_text()
    shutil.copy(BROKEN, edited)
    done = bench.cor("compare", kept, edited, BROKEN, "--engine", "golem", "--from", stored, "--json")
    assert (done.returncode, len(json_lines(done.stdout)), len(calls.read_text())) == (0, 3, 4)


def test_a_terminal_gets_a_progress_bar_and_colours(bench):
    ours, theirs = pty.openpty()
    shown = b""
    with bench.started("cor", "compare", SAFE, stdout=theirs, stderr=theirs, env={"TERM": "xterm", "NO_COLOR": ""}):
        os.close(theirs)
        with suppress(OSError):
            while data := os.read(ours, 4096):
                shown += data
    os.close(ours)
    assert all(text in shown.decode() for text in ("━", "1/1", "\x1b[32msafe", "PAR-2"))


@pytest.mark.parametrize(
    ("words", "code"),
    [
        ([], "U0302"),
        (["scratch"], "U0302"),
        (["a.cor", "--engine", "mochi"], "U0301"),
        (["a.cor", "--csv", "a.cor"], "U0102"),
        (["a.cor", "--report", "nowhere/r.html"], "U0102"),
        (["a.cor", "--csv", "out", "--report", "out"], "U0102"),
        (["a.cor", "--csv", "/dev/full"], "U0102"),
        (["a.cor", "--expected", "a.cor"], "U0303"),
        (["--from", "a.cor"], "U0304"),
        (["a.cor", "--scheduler", ""], "U0305"),
    ],
)
def test_bad_usage_is_refused_before_anything_runs(bench, words, code):
    shutil.copy(SAFE, bench.folder / "a.cor")
    done = bench.cor("compare", *words, cwd=bench.folder)
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith(f"error[{code}]")
    assert (bench.folder / "a.cor").read_bytes() == SAFE.read_bytes()


def test_heavy_libraries_are_imported_only_where_used():
    code = "import sys, cor2x.cli.compare, cor2x.cli.engines; print({'rich', 'matplotlib', 'dask'} & set(sys.modules))"
    assert run(sys.executable, "-c", code).stdout == "set()\n"


def test_the_benchmark_says_that_its_folder_is_missing(tmp_path):
    done = run(sys.executable, ROOT / "benchmarks" / "rusthorn.py", tmp_path / "nowhere")
    assert done.returncode == 2
    assert "make bench BENCHMARKS=folder" in done.stderr


@needs("rustc")
def test_the_benchmark_scores_both_sides(bench):
    (bench.folder / "expected.tsv").write_text("file\tverdict\na.rs\tunsafe\n")
    (bench.folder / "a.rs").write_text("fn main() { assert!(1 + 1 == 3); }")
    (bench.folder / "a.smt2").write_text("(check-sat)")  # a wrong baseline
    output = bench.folder / "out"
    parts = [f"--part={name}" for name in ("table", "one-by-one", "one-call", "interpreter", "mochi")]
    script = ROOT / "benchmarks" / "rusthorn.py"
    done = run(sys.executable, script, bench.folder, "--output", output, *parts, env=bench.env)
    assert done.returncode == 0
    ours, theirs = json_lines((output / "rows.jsonl").read_text())
    assert (ours["evidence"], theirs["marks"]) == ("replay", ["expected"])
    assert "| 0 of 1 | 0 | 1 | 40.00 s |" in done.stdout
    assert f"`cor verify`: {40 / ours['answer_seconds']:.2f}\n" in done.stdout
    figures = [line.split(" | ")[1:] for line in done.stdout.partition("| Measure |")[2].splitlines()[2:]]
    assert [target for _, target, *_ in figures] == ["≤ 3", "≤ 0.35", "≤ 60", "≥ 38"]
    assert float(figures[0][0]) > 0 and float(figures[2][0]) > 1
    assert "Z3 solves none" in figures[1][-1] and "MoCHi is not installed" in figures[3][-1]
    assert (output / "cactus.png").read_bytes().startswith(b"\x89PNG")
    bench.assert_clean()
