"""The adapters of outside engines: on recorded output, on engines that misbehave, and on the real ones."""

import json
import random
import time

import cor2x
import pytest
from cor2x.translator.load import load_one
from cor2x.translator.source import read_source
from cor2x.verifier.engines import horn_solvers, mochi
from cor2x.verifier.engines.tools import TOOLS, Output
from cor2x.verifier.evidence.claims import check
from cor2x.verifier.task import Task
from fake_engines import Bench, json_lines
from support import EXAMPLES, ROOT, run, seeds, uses

RECORDED = {path.stem: json.loads(path.read_text())["runs"] for path in (ROOT / "tests" / "recorded").glob("*.json")}
SAFE, BROKEN = EXAMPLES / "mc91.cor", EXAMPLES / "mc91_broken.cor"


@pytest.fixture
def bench(tmp_path, monkeypatch):
    bench = Bench(tmp_path)
    monkeypatch.setattr("tempfile.tempdir", str(bench.scratch))
    return bench


def verify(bench, engine, script, program, timeout=20):
    bench.fake(engine, script)
    with pytest.MonkeyPatch.context() as patch:
        for name, value in bench.env.items():
            patch.setenv(name, value)
        (result,) = cor2x.verify(program, engine=engine, timeout=timeout)
    bench.assert_clean()
    return result


def task(path):
    return Task(load_one(read_source(str(path))))


def recorded(engine, case):
    said = RECORDED[engine][case]
    reader = mochi if engine == "mochi" else horn_solvers
    return reader.read_answer(Output(said["status"], said["stdout"], said["stderr"]))


@pytest.mark.parametrize(("engine", "case"), [(engine, case) for engine in TOOLS for case in RECORDED[engine]])
def test_recorded_output(engine, case):
    answer = recorded(engine, case)
    assert answer.verdict == {"safe": "safe", "fold": "safe", "unsafe": "unsafe"}.get(case, "unknown")
    assert bool(answer.reason) == (answer.verdict == "unknown")


def test_the_recorded_traps_do_look_like_proofs():
    assert "sat" in RECORDED["hoice"]["dropped-clause"]["stdout"].splitlines()
    assert RECORDED["mochi"]["conditional"]["stdout"].startswith("Safe!\n")


@pytest.mark.parametrize("engine", ["hoice", "eldarica", "golem"])
def test_a_recorded_model_proves_its_program_and_not_the_broken_twin(engine):
    good, bad = (check(recorded(engine, "safe"), task(path), 10) for path in (SAFE, BROKEN))
    assert (good.verdict, good.evidence) == ("safe", "invariants")
    assert (bad.verdict, bad.refuted) == ("unknown", True)


@pytest.mark.parametrize(
    "output",
    [
        Output(0, ""),
        Output(0, "saturated\n"),
        Output(0, "sat unsat\n"),
        Output(0, "sat\nunsat\n"),
        Output(0, "unsat\nsat\n"),
        Output(0, "warning\nsat\n"),
        Output(0, "", "sat\n"),
        Output(1, "sat\n"),
        Output(-11, "sat\n"),
        Output(None, "sat\n"),
        Output(0, 'sat\n(error "out of memory")\n'),
        Output(0, "sat\n((define-fun p ((x Int)) Bool"),
        Output(0, "sat\n((define-fun p (x) Bool true))"),
        Output(2, 'unsat\n(error "the solver crashed")'),
    ],
)
def test_unrecognised_output_of_a_horn_solver(output):
    assert horn_solvers.read_answer(output).verdict == "unknown"


@pytest.mark.parametrize(
    "output",
    [
        Output(0, "Safe!?\n"),
        Output(0, "Not Safe!\n"),
        Output(0, "Safe! (if all is well)\n"),
        Output(0, "Safe!\n\nbut who knows\n"),
        Output(0, "Safe!\nUnsafe!\n"),
        Output(0, "Unsafe!\nSafe!\n"),
        Output(0, "Unknown (because of abstraction options [x])\n\nInput for main:\n  1\n"),
        Output(1, "Safe!\n"),
        Output(None, "Safe!\n"),
    ],
)
def test_unrecognised_output_of_mochi(output):
    assert mochi.read_answer(output).verdict == "unknown"


def test_fuzzed_output_is_no_crash():
    pieces = ["(", ")", "|", '"', "\n", "\0", "é", "sat", "unsat", "Safe!", "define-funs-rec", "()", "9" * 5000]
    runs = [(engine, said) for engine in TOOLS for said in RECORDED[engine].values()]
    datatypes, verdicts = task(EXAMPLES / "inc_some.cor").system("printed").datatypes, set()
    for number in seeds(600):
        rng = random.Random(number)
        engine, said = rng.choice(runs)
        text = said["stdout"]
        for _ in range(rng.randint(1, 3)):
            at = rng.randint(0, len(text))
            text = text[:at] + rng.choice(pieces) * rng.randint(0, 2) + text[at + rng.choice((0, 1, 3, 30)) :]
        output = Output(said["status"], text, said["stderr"])
        answer = mochi.read_answer(output) if engine == "mochi" else horn_solvers.read_answer(output, datatypes)
        assert answer.verdict != "safe" or text.split()[0].startswith(("sat", "Safe!"))
        verdicts.add(answer.verdict)
    assert verdicts == {"safe", "unsafe", "unknown"}


def checked_with_folds(example, text):
    program = task(EXAMPLES / example)
    return check(horn_solvers.read_answer(Output(0, text), program.system("printed").datatypes), program, 10)


def test_a_model_with_a_fold_of_its_own_is_checked():
    text = RECORDED["hoice"]["fold"]["stdout"]
    assert "define-fun-rec" in text
    assert checked_with_folds("inc_tree.cor", text).evidence == "invariants"
    assert checked_with_folds("inc_tree_broken.cor", text).refuted


def test_a_recursion_that_does_not_descend_proves_nothing():
    absurd = "(define-fun-rec f ((t Tree/type)) Int (+ 1 (f t)))"
    finding = checked_with_folds("inc_tree_broken.cor", f"sat\n({absurd})")
    assert (finding.verdict, finding.evidence) == ("unsafe", "replay")


def test_a_model_over_the_size_of_terms_is_no_proof():
    answer = horn_solvers.read_answer(Output(0, "sat\n((define-fun p ((A L)) Bool (>= (_size A) 1)))"))
    assert (answer.verdict, answer.proof) == ("safe", None)


@pytest.mark.parametrize(("engine", "word"), [("mochi", "Safe!"), ("golem", "sat")])
def test_a_bare_safe_does_not_hide_a_failure(bench, engine, word):
    result = verify(bench, engine, f"echo '{word}'", BROKEN)
    assert (result.answer, result.verdict, result.evidence) == ("safe", "unsafe", "replay")


def test_a_bare_safe_is_called_unchecked(bench):
    result = verify(bench, "mochi", "echo 'Safe!'", EXAMPLES / "inc_max.cor")
    assert (result.verdict, result.evidence) == ("safe", "unchecked")


@pytest.mark.parametrize(
    ("model", "refuted"),
    [
        ("()", True),
        ("((define-fun main/returns ((n Int) (v Bool)) Bool v))", True),
        ("((define-fun main/returns () Bool x))", False),
    ],
)
def test_a_bad_model_is_never_safe_even_for_a_safe_program(bench, model, refuted):
    result = verify(bench, "eldarica", f"echo sat; echo '{model}'", SAFE)
    assert (result.answer, result.verdict, result.refuted) == ("safe", "unknown", refuted)


def test_unsafe_needs_a_failing_run(bench):
    found = verify(bench, "hoice", "echo unsat", BROKEN)
    assert (found.verdict, found.evidence) == ("unsafe", "replay")
    lie = verify(bench, "hoice", "echo unsat", EXAMPLES / "inc_max.cor")
    assert (lie.answer, lie.verdict, lie.refuted) == ("unsafe", "unknown", True)


@pytest.mark.parametrize(
    ("script", "reason"),
    [
        ("echo sat; kill -SEGV $$", "died of signal 11"),
        (r"printf '\377\033[2J rubbish'", "\\x1b[2J rubbish"),
        ("yes sat", "was stopped"),
        ("sleep 600 & touch left-over; exit 3", "status 3 and said nothing"),
    ],
)
def test_an_engine_that_misbehaves_costs_only_its_answer(bench, script, reason):
    result = verify(bench, "golem", script, SAFE)
    assert result.verdict == "unknown"
    assert reason in result.reason


def test_an_engine_that_hangs_is_stopped_with_its_children(bench):
    began = time.monotonic()
    result = verify(bench, "mochi", "trap '' TERM INT; touch $TMPDIR/x; sleep 600 & sleep 600", SAFE, timeout=0.5)
    assert result.verdict == "unknown"
    assert time.monotonic() - began < 5


def test_mochi_gets_a_second_try_when_its_refinement_is_stuck(bench):
    script = 'case "$*" in *-no-enr*) echo "Unsafe!";; *) echo "Unknown. (CEGAR not progress)" >&2; exit 1;; esac'
    assert verify(bench, "mochi", script, BROKEN).verdict == "unsafe"


@pytest.mark.parametrize(("word", "path", "verdict"), [("Safe!", SAFE, "safe"), ("Unsafe!", BROKEN, "unknown")])
def test_only_safe_counts_on_the_abstract_program(bench, word, path, verdict):
    result = verify(bench, "mochi", f"grep -q 'more runs than its source' program.ml && echo '{word}'", path)
    assert (result.answer, result.verdict) == (verdict, verdict)
    assert verdict == "safe" or "failure in the abstract program" in result.reason


@uses("mochi")
def test_the_real_mochi_proves_a_program_on_trees():
    (result,) = cor2x.verify(EXAMPLES / "inc_tree.cor", engine="mochi")
    assert (result.verdict, result.evidence) == ("safe", "unchecked")


def test_a_horn_solver_gets_what_cor2chc_prints(bench):
    verify(bench, "golem", f"cp program.smt2 '{bench.folder}'", SAFE)
    given = (bench.folder / "program.smt2").read_text()
    assert given.splitlines()[1:] == cor2x.translate(SAFE, "chc").splitlines()[1:]  # the first line names the file


def test_golem_is_not_given_datatypes(bench):
    result = verify(bench, "golem", "echo sat", EXAMPLES / "inc_some.cor")
    assert result.verdict == "unknown"
    assert "no datatypes" in result.reason


def test_an_engine_that_is_not_installed(bench):
    done = bench.cor("verify", "--engine", "mochi", SAFE)
    assert done.returncode == 2
    assert "COR2X_MOCHI is" in done.stderr
    bench.env |= {"COR2X_MOCHI": "", "PATH": str(ROOT / "docs")}
    done = run(run("which", "cor").stdout.strip(), "verify", "--engine", "mochi", SAFE, env=bench.env)
    assert done.returncode == 2
    assert all(text in done.stderr for text in ("U0301", "not on PATH", "github.com/hopv/MoCHi"))


def test_cor_engines(bench):
    bench.fake("hoice", "")
    found = {line["engine"]: line for line in json_lines(bench.cor("engines", "--json").stdout)}
    assert (found["hoice"]["version"], found["hoice"]["path"]) == ("9.9", bench.env["COR2X_HOICE"])
    assert found["z3"]["installed"] and found["z3"]["version"][0].isdigit()
    assert not found["golem"]["installed"] and "COR2X_GOLEM" in found["golem"]["note"]
    assert "golem            not installed" in bench.cor("engines").stdout
    bench.assert_clean()


@pytest.mark.parametrize(
    "engine",
    ["spacer", "spacer-addresses", *(pytest.param(name, marks=uses(tool.command)) for name, tool in TOOLS.items())],
)
def test_the_real_engine(engine):
    (safe,), (broken,) = (cor2x.verify(path, engine=engine) for path in (SAFE, BROKEN))
    assert (safe.verdict, safe.evidence) == ("safe", "unchecked" if engine == "mochi" else "invariants")
    assert (broken.answer, broken.verdict, broken.evidence) == ("unsafe", "unsafe", "replay")
