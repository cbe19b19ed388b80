"""The Python output: run plainly, and checked by the real CrossHair."""

import io
import random
import sys
import tokenize

import output_programs as programs
import pytest
from agreement import COR_FILES, Ending, assert_agree, core_of, python_of, python_run, sample_inputs
from cor2x.backends.python import print_python
from cor2x.translator.core import interpreter
from cor2x.translator.core.inputs import ScalarInputs
from cor2x.translator.core.types import BOOL
from cor2x.translator.functional import functional_program
from cor2x.translator.limits import with_deep_stack
from cor2x.translator.load import load
from cor2x.translator.source import read_source
from cor2x.verifier.answers import Answer
from cor2x.verifier.engines.crosshair import read_answer, solve
from core_generator import generate
from output_programs import op
from pinning import pinned
from support import EXAMPLES, PROGRAMS, expected, needs, run

INC_MAX = EXAMPLES / "inc_max.cor"
BROKEN = EXAMPLES / "inc_max_broken.cor"


def check_all(texts, folder, seconds):
    """CrossHair's answer for each, from one process, since its start takes longer than most checks."""
    names = [f"p{index}.py" for index in range(len(texts))]
    for name, text in zip(names, texts, strict=True):
        (folder / name).write_text(text, encoding="utf-8")
    limits = [f"--per_condition_timeout={seconds}", f"--per_path_timeout={seconds}"]
    done = run("crosshair", "check", "--report_all", *limits, *names, cwd=folder)
    reports = dict(line.removeprefix(f"{folder}/").split(":", 1) for line in done.stdout.splitlines())
    assert sorted(reports) == sorted(names), done.stderr
    return [
        read_answer(int(": error: " in reports[name][:16]), f"cor2x_program.py:{reports[name]}\n") for name in names
    ]


@pytest.mark.parametrize("path", COR_FILES, ids=lambda path: path.stem)
def test_runs_agree_with_the_heap(path):
    core = core_of(path)
    for passes in (True, False):
        assert_agree(core, sample_inputs(12), passes, steps=4_000)


@pytest.mark.parametrize(("passes", "every"), [(True, 1), (False, 4)])
def test_crosshair_finds_each_bug_and_it_replays(passes, every, tmp_path):
    cores = [core_of(path) for path in COR_FILES if expected(path) == "unsafe"][::every]
    for core, answer in zip(cores, check_all([python_of(core, passes) for core in cores], tmp_path, 20), strict=True):
        assert answer.verdict == "unsafe", core.file
        assert interpreter.run(core, ScalarInputs(answer.inputs)).status == "failed", core.file


def test_crosshair_reports_nothing_on_safe_programs(tmp_path):
    paths = [path for path in COR_FILES if expected(path) == "safe"]
    answers = dict(zip(paths, check_all([python_of(core_of(path)) for path in paths], tmp_path, 0.1), strict=True))
    assert [path for path in paths if answers[path].verdict != "safe" and "cut" not in answers[path].reason] == []
    # These have infinitely many paths.
    assert {answers[EXAMPLES / f"{name}.cor"].verdict for name in ("mc91", "inc_some", "just_rec")} == {"unknown"}


def test_crosshair_follows_symbolic_lengths_and_indices(tmp_path):
    # None of these reads a nested sequence, whose lengths give endless paths.
    cases = [case for number in (0, 3) for case in pinned(generate(random.Random(number), 8), number)]
    answers = check_all([python_of(core) for core, _ in cases], tmp_path, 30)
    assert [answer.verdict for answer in answers] == ["unsafe" if fails else "safe" for _, fails in cases]
    for (core, fails), answer in zip(cases, answers, strict=True):
        assert not fails or interpreter.run(core, ScalarInputs(answer.inputs)).status == "failed"


def test_long_runs_are_followed_to_their_end(tmp_path):
    sources = [make(30_000, wanted) for make in (programs.counting, programs.recursing) for wanted in (30_000, 29_999)]
    answers = check_all([python_of(core_of(source), passes=False) for source in sources], tmp_path, 20)
    assert [answer.verdict for answer in answers] == ["safe", "unsafe", "safe", "unsafe"]


def test_a_cut_path_is_no_bug_and_no_confirmation(tmp_path):
    sources = [programs.counting(10**9, 0), programs.recursing(-1, 0)]
    for answer in check_all([python_of(core_of(source), passes=False) for source in sources], tmp_path, 0.5):
        assert (answer.verdict, "cut" in answer.reason) == ("unknown", True)


def test_a_diverging_path_does_not_hide_a_bug(tmp_path):
    sources = [programs.diverging("+", 1), programs.diverging("*", "*i")]
    answers = check_all([python_of(core_of(source), passes=False) for source in sources], tmp_path, 20)
    assert answers == [Answer("unsafe", inputs=(123456789,))] * 2


def test_symbolic_operators_mean_what_plain_ones_do(tmp_path):
    table = {"/": (-3, 3), "%": (-1, -1), "div": (-4, None), "mod": (1, None)}
    facts = [(name, by, value) for name, row in table.items() for by, value in zip((2, -2), row, strict=True) if value]
    safe = [programs.asserting(lambda x, f=f: op("==", op(f[0], x, f[1]), f[2]), -7, -7) for f in facts]
    safe.append(programs.asserting(lambda b: op("==", op("==", b, False), op("not", b)), sort=BOOL))
    safe.append(programs.asserting(lambda x: op("!=", op("<", x, 10**5000), op(">=", x, 10**5000))))
    safe.append(programs.asserting(lambda x: op("!=", x, x), 1, 0))
    assert check_all(list(map(print_python, safe)), tmp_path, 20) == [Answer("safe", all_paths=True)] * len(safe)


@needs("rustc")
@pytest.mark.parametrize("passes", [True, False])
def test_a_drop_waits_for_a_value_that_is_lent_out(passes, tmp_path):
    (tmp_path / "lent.rs").write_text(programs.DROPPED_WHILE_LENT)
    text = python_of(load(read_source(str(tmp_path / "lent.rs")), "entry")[0], passes)
    assert [python_run(text, [1, 2, some]).result for some in (1, 0)] == [(112, 3), (2, 103)]


def test_the_bare_pipe(tmp_path):
    options = {"cwd": tmp_path, "env": {"TMPDIR": str(tmp_path)}}
    safe = run(
        "crosshair", "check", "--per_path_timeout", 9, "--report_all", stdin=python_of(core_of(INC_MAX)), **options
    )
    assert (safe.returncode, "Confirmed over all paths" in safe.stdout) == (0, True)
    broken = run("crosshair", "check", stdin=python_of(core_of(BROKEN)), **options)
    assert broken.returncode == 1
    assert "inc_max_broken.cor:13:4: `inc_max` returned false, with a = " in broken.stdout
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("length", [0, 2000])
def test_an_empty_or_cut_pipe_is_an_error(length):
    done = run("crosshair", "check", stdin=python_of(core_of(INC_MAX))[:length])
    assert (done.returncode, "no complete program" in done.stderr) == (2, True)


@pytest.mark.parametrize(
    "command",
    [
        "crosshair check a.py",
        "crosshair check --per_path_timeout 3 a.py --report_all",
        "crosshair check --help",
        "crosshair watch",
        "pytest check",
    ],
)
def test_the_plugin_leaves_other_uses_alone(command):
    script = f"import sys; sys.argv = {command.split()}; import cor2x.cli.crosshair_plugin; print(*sys.argv, input())"
    assert run(sys.executable, "-c", script, stdin="unread\n").stdout == f"{command} unread\n"


def test_plain_python(tmp_path):
    safe, broken = tmp_path / "safe.py", tmp_path / "broken.py"
    safe.write_text(python_of(core_of(INC_MAX)))
    broken.write_text(python_of(core_of(BROKEN)))
    # `-S` leaves out site-packages, and so both CrossHair and cor2x.
    assert run(sys.executable, "-S", safe).returncode == 0
    assert run(sys.executable, "-S", safe, "--inputs", -1, 2).stdout == "returned: true\n"
    found = run(sys.executable, "-S", broken)
    again = run(sys.executable, "-S", broken, *found.stdout.split("[")[-1].rstrip("]\n").split())
    assert (found.returncode, again.returncode, again.stdout.startswith("failed: ")) == (1, 1, True)


def test_a_random_counterexample_is_shrunk(tmp_path):
    (tmp_path / "lists.py").write_text(python_of(core_of(EXAMPLES / "inc_some_broken.cor")))
    script = "import lists; print(max(len((lists.try_once(n) or '').split('[')[-1].split()) for n in range(1, 60)))"
    assert 1 < int(run(sys.executable, "-c", script, cwd=tmp_path).stdout) < 10


def test_the_engine(tmp_path):
    assert solve(functional_program(core_of(INC_MAX)), 30, tmp_path) == Answer("safe", all_paths=True)
    assert solve(programs.named(" [--inputs 9] cor2x_program.py:1: info: "), 30, tmp_path) == Answer(
        "unsafe", inputs=(7,)
    )
    assert solve(functional_program(core_of(EXAMPLES / "mc91.cor")), 0.1, tmp_path).verdict == "unknown"


@pytest.mark.parametrize(
    ("status", "output"),
    [
        (0, ""),
        (2, "cor2x_program.py:1: info: Confirmed over all paths.\n"),
        (0, "cor2x_program.py:1: info: Confirmed over all paths.\nand more\n"),
        (0, "cor2x_program.py:1: info: Unable to meet precondition.\n"),
        (1, "cor2x_program.py:1: error: MemoryError: when calling check()\n"),
    ],
)
def test_what_the_engine_does_not_recognise_is_unknown(status, output):
    assert read_answer(status, output).verdict == "unknown"


@pytest.mark.parametrize("name", programs.HOSTILE, ids=lambda name: ascii(name[:20]))
def test_names_stay_text(name):
    def directives(text):
        tokens = tokenize.generate_tokens(io.StringIO(text).readline)
        return [token.string for token in tokens if token.type == tokenize.COMMENT]

    text = print_python(programs.named(name))
    assert text.isascii()
    assert directives(text) == directives(print_python(programs.named("plain")))
    assert [python_run(text, [6]), python_run(text, [7])] == [Ending("returned", (6,)), Ending("failed")]


def test_deep_nesting_compiles():
    text = with_deep_stack(lambda: print_python(programs.deeply_nested(400)))
    assert [python_run(text, [x]).result for x in (0, 77, 1000)] == [(400,), (477,), (800,)]


@pytest.mark.parametrize(("count", "rounds"), [(2, 2000), (150, 10)])
def test_jumps_need_no_stack(count, rounds, tmp_path):
    (tmp_path / "loops.py").write_text(python_of(core_of(programs.loops(count)), passes=False))
    script = f"import sys, loops; sys.setrecursionlimit(60); print(loops.Run(10**6, [{rounds}]).attempt()[0])"
    assert run(sys.executable, "-c", script, cwd=tmp_path).stdout == "returned\n"


@pytest.mark.parametrize(("make", "count"), [(programs.borrows, 40), (programs.branches, 30)])
def test_text_is_linear(make, count):
    cores = [core_of(make(size)) for size in (0, count, 10 * count)]
    empty, small, large = (len(python_of(core, passes=False)) for core in cores)
    assert large - empty <= 12 * (small - empty)
    assert_agree(cores[-1], [[5]], passes=False)


def test_the_output_passes_pyright(tmp_path):
    pytest.importorskip("pyright")
    names = ["references_in_list", "irreducible_loop", "awkward_names"]
    for path in [EXAMPLES / "inc_tree.cor", *(PROGRAMS / "cor" / f"{name}.cor" for name in names)]:
        (tmp_path / f"{path.stem}.py").write_text(python_of(core_of(path), passes=path.parent == EXAMPLES))
    for number in (0, 29):
        (tmp_path / f"sequences{number}.py").write_text(python_of(generate(random.Random(number))))
    done = run("pyright", "--pythonpath", sys.executable, ".", cwd=tmp_path)
    assert done.returncode == 0, done.stdout
