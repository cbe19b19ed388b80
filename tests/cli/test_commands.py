"""The command-line contract, and the Python API beside it."""

import json
import os
import shutil
import subprocess
import sys

import cor2x
import pytest
from support import EXAMPLES, PATH, needs, run

TRANSLATORS = {"cor2ml": "ocaml", "cor2py": "python", "cor2chc": "chc", "cor2bpl": "boogie", "cor2coq": "coq"}
SAFE, BROKEN = EXAMPLES / "inc_max.cor", EXAMPLES / "inc_max_broken.cor"
ILL_TYPED = "fn main(a: own int) -> own int { entry: drop a; return a }"
COUNTDOWN = """fn down(n: own int) -> own int {
  entry: let *z = *n <= 0; match *z { inj1 *u -> goto done, inj0 *u -> goto more }
  done:  drop u; return n
  more:  let *m = *n - 1; drop u, n; let r = down(m); let *s = *r + 1; drop r; return s }"""


@pytest.mark.parametrize("command", TRANSLATORS)
def test_a_translator_writes_to_standard_output_or_a_file(command, tmp_path):
    text = cor2x.translate(SAFE, TRANSLATORS[command])
    assert run(command, SAFE).stdout == text
    assert run(command, SAFE, "-o", tmp_path / "out").stdout == ""
    assert (tmp_path / "out").read_text() == text
    assert run(command, "-", stdin=SAFE.read_text()).stdout == text.replace(str(SAFE), "<stdin>")


@pytest.mark.parametrize("command", TRANSLATORS)
def test_a_refused_program_leaves_the_output_as_it_was(command, tmp_path):
    (tmp_path / "out").write_text("old")
    done = run(command, "-", "-o", tmp_path / "out", stdin=ILL_TYPED)
    assert (done.returncode, done.stdout, (tmp_path / "out").read_text()) == (2, "", "old")
    assert done.stderr.startswith("error[C02") and "<stdin>:1:" in done.stderr


def test_no_output_replaces_an_input(tmp_path):
    file = shutil.copy(BROKEN, tmp_path / "p.cor")
    for command in (["cor2ml", file, "-o", file], ["cor", "verify", file, "--witness", file]):
        assert run(*command).returncode == 2
    assert file.read_text() == BROKEN.read_text()
    assert "cannot be written" in run("cor2ml", file, "-o", tmp_path / "no" / "p.ml").stderr


@pytest.mark.parametrize("command", ["cor2ml", "cor2py"])
def test_a_translator_imports_no_solver_and_no_plotting(command):
    imported = run(command, SAFE, env={"PYTHONPROFILEIMPORTTIME": "1"}).stderr
    assert "lark" in imported
    assert not [name for name in ("z3", "crosshair", "matplotlib", "rich", "verifier", "ctypes") if name in imported]


@pytest.mark.parametrize("command", [["cor2py"], ["cor", "verify"], ["cor", "run"]])
def test_a_closed_pipe_is_no_traceback(command):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*command, SAFE], stdout=writing, stderr=subprocess.PIPE, env={**os.environ, "PATH": PATH})
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.parametrize("command", [["cor2ml"], ["cor2py"], ["cor2chc"], ["cor", "run", "--seed", "1"]])
def test_the_output_is_the_same_under_any_locale_and_hash_seed(command, tmp_path):
    (tmp_path / "größe.cor").write_text("fn größe(α: own int) -> own int { entry: return α }", encoding="utf-8")
    narrow = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0", "PYTHONHASHSEED": "1"}
    settings = [{"LC_ALL": "C.UTF-8"}, narrow, {"PYTHONIOENCODING": "latin-1"}]
    assert len({run(*command, "größe.cor", cwd=tmp_path, env=env, check=True).stdout for env in settings}) == 1


def test_a_hostile_file_name_stays_text(tmp_path):
    name = "-x *) \"'\n(assert false)\x1b[2J.cor"
    shutil.copy(BROKEN, tmp_path / name)
    assert run("z3", "-in", stdin=run("cor2chc", "--", name, cwd=tmp_path).stdout).stdout == "unsat\n"
    done = run("cor", "verify", "--", name, cwd=tmp_path)
    assert done.returncode == 1 and "\x1b" not in done.stdout
    assert json.loads(run("cor", "verify", "--json", "--", name, cwd=tmp_path).stdout)["file"] == name


def test_verify_prints_a_line_for_each_file_and_the_gravest_status():
    done = run("cor", "verify", SAFE, "--json", BROKEN, "missing.cor")
    safe, unsafe, error = map(json.loads, done.stdout.splitlines())
    assert done.returncode == 2
    assert all(
        row.keys() >= {"file", "entry", "verdict", "engine", "seconds", "evidence"} for row in (safe, unsafe, error)
    )
    assert (safe["verdict"], safe["entry"], unsafe["evidence"], error["verdict"]) == (
        "safe",
        "inc_max",
        "replay",
        "error",
    )
    assert "no such file" in error["reason"]
    assert run("cor", "verify", SAFE, BROKEN).returncode == 1


def test_an_expect_line_has_no_effect():
    assert run("cor", "verify", "-", stdin=BROKEN.read_text().replace("unsafe", "safe")).returncode == 1


def test_a_failure_shows_its_position_values_and_calls():
    program = """fn half(n: own int, d: own int) -> own int { entry: let *q = *n / *d; drop n, d; return q }
fn main(x: own int) -> own int { entry: let *ten = 10; let *y = *x - 7; drop x; let r = half(ten, y); return r }"""
    shown = run("cor", "verify", "-", stdin=program).stdout
    assert "--> <stdin>:1:" in shown and "  x = 7\n" in shown and "  d = 0\n" in shown
    assert shown.index("half at <stdin>:1:") < shown.index("main at <stdin>:2:")


@pytest.mark.parametrize("name", ["mc91", "inc_tree"])
def test_invariants_are_shown_and_their_check_is_saved(name, tmp_path):
    done = run("cor", "verify", EXAMPLES / f"{name}.cor", "--invariants", "--certificate", tmp_path / "proof.smt2")
    assert done.returncode == 0 and " returns: " in done.stdout and "result" in done.stdout
    assert set(run("z3", tmp_path / "proof.smt2").stdout.split()) == {"unsat"}


def test_crosshair_confirms_and_refutes():
    (safe,), (unsafe,) = cor2x.verify(SAFE, engine="crosshair"), cor2x.verify(BROKEN, engine="crosshair")
    assert (safe.evidence, unsafe.evidence, unsafe.engine) == ("all-paths", "replay", "crosshair")


def test_run_takes_arguments_or_a_seed():
    assert run("cor", "run", SAFE, "3", "-4").stdout == "ok: inc_max(3, -4) returned true\n"
    assert run("cor", "run", SAFE, "--seed", "5").stdout == run("cor", "run", SAFE, "--seed", "5").stdout
    assert "takes 2, not 1" in run("cor", "run", SAFE, "3").stderr


def test_deep_recursion_overflows_no_stack():
    assert run("cor", "run", "-", "30000", stdin=COUNTDOWN).stdout == "ok: down(30000) returned 30000\n"
    assert run("cor", "run", "-", "30000", "--steps", "1000", stdin=COUNTDOWN).returncode == 3


def test_check_and_explain():
    assert run("cor", "check", SAFE, BROKEN).returncode == 0
    refused = run("cor", "check", SAFE, "-", stdin=ILL_TYPED)
    assert (refused.returncode, refused.stdout) == (2, "")
    code = refused.stderr.split("error[")[1][:5]
    assert run("cor", "explain", code).stdout.startswith(f"{code}: ")
    assert run("cor", "explain", "C9999").returncode == 2


@pytest.mark.parametrize(
    "words", [[], ["prove"], ["verify"], ["verify", SAFE, "--timeout", "nan"], ["verify", SAFE, "--engine", "oracle"]]
)
def test_bad_usage_exits_2(words):
    done = run("cor", *words)
    assert (done.returncode, done.stdout) == (2, "") and "usage:" in done.stderr


@needs("rustc")
def test_each_harness_has_a_verdict(tmp_path):
    harness = "#[kani::proof]\nfn {}() {{ let n: u8 = kani::any(); assert!(n <= {}); }}\n"
    (tmp_path / "p.rs").write_text(harness.format("holds", 255) + harness.format("breaks", 254))
    assert {each.entry: each.verdict for each in cor2x.verify(tmp_path / "p.rs")} == {
        "holds": "safe",
        "breaks": "unsafe",
    }
    assert "several harnesses" in run("cor2py", tmp_path / "p.rs").stderr


def test_the_api(tmp_path):
    (tmp_path / "p.cor").write_text(ILL_TYPED)
    with pytest.raises(cor2x.InputError, match=r"p\.cor:1:"):
        cor2x.translate(tmp_path / "p.cor", "ocaml")
    (result,) = cor2x.verify(tmp_path / "p.cor")
    assert isinstance(result, cor2x.Result) and (result.verdict, result.internal) == ("error", False)
    with pytest.raises(ValueError, match="no such engine"):
        cor2x.verify(SAFE, engine="oracle")
    assert run(sys.executable, "-c", "import cor2x, sys; print('lark' in sys.modules)").stdout == "False\n"
