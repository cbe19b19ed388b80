import json
import random

import pytest
from agreement import core_of
from cor2x.translator.core import interpreter
from cor2x.translator.diagnostics import InputError
from cor2x.verifier.evidence.witness import Witness, read_witness
from core_text import parse
from support import EXAMPLES, needs, run, seeds

BROKEN = EXAMPLES / "inc_some_broken.cor"
# As the first release writes it. Every later one must read this text.
FORMAT_1 = """{
  "format": 1,
  "entry": "inc_some",
  "arguments": {"xs": {"inj0": [[-2, {"inj1": [[]]}]]}},
  "rand": [true]
}
"""


def run_with(tmp_path, text, program=BROKEN, encoding="utf-8"):
    (tmp_path / "w.json").write_text(text, encoding=encoding)
    return run("cor", "run", program, "--witness", "w.json", cwd=tmp_path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_format_1_fails_the_twin_and_passes_the_repair(tmp_path, encoding):
    assert run_with(tmp_path, FORMAT_1, encoding=encoding).returncode == 1
    done = run_with(tmp_path, FORMAT_1, EXAMPLES / "inc_some.cor", encoding)
    assert (done.returncode, done.stdout) == (0, "ok: inc_some(inj0 (-2, inj1 ())) returned true\n")


def test_only_a_failure_writes_the_witness(tmp_path):
    (tmp_path / "w.json").write_text("old")
    assert run("cor", "verify", EXAMPLES / "inc_some.cor", "--witness", "w.json", cwd=tmp_path).returncode == 0
    assert (tmp_path / "w.json").read_text() == "old"
    assert run("cor", "verify", BROKEN, "--witness", "w.json", cwd=tmp_path).returncode == 1
    assert [path.name for path in tmp_path.iterdir()] == ["w.json"]
    assert run("cor", "run", BROKEN, "--witness", "w.json", cwd=tmp_path).returncode == 1


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        ("-2", "true", "at arguments.xs.inj0[0][0]: expected a value of type int, found true"),
        ("-2", "1.5", "found 1.5"),
        ("inj1", "Nil", "at arguments.xs.inj0[0][1]: expected one of inj0, inj1"),
        ("[[]]", "[[], 1]", "expected 1 fields"),
        ('"xs"', '"ys"', "`inc_some` takes xs, not ys"),
        ('"inc_some"', '"other"', "they are for `other`, not `inc_some`"),
        ("[true]", "[]", "at rand[0]: the run has not failed so far, and asks for one more value at line 9"),
        ("[true]", "[0]", "at rand[0] (for line 9): expected true or false, found 0"),
        ("[true]", "7", "`rand` must be a list"),
        ('"format": 1', '"format": 3', "has format 3, and this release reads formats 1 and 2"),
        ("[true]", "[true", "this is not JSON: Expecting ',' delimiter at line 6, column 1"),
        ("[true]", "[" * 1_000_000, "nested too deeply"),
    ],
    ids=lambda text: text[:12],
)
def test_a_misfit_says_where(tmp_path, right, wrong, message):
    done = run_with(tmp_path, FORMAT_1.replace(right, wrong))
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr and "--> w.json" in done.stderr


@needs("rustc")
def test_an_overflow_is_replayed_as_one_and_panics_natively(tmp_path):
    (tmp_path / "p.rs").write_text("struct Gauge { level: u8 }\nfn fill(g: Gauge) -> u8 {\n    g.level + 200\n}\n")
    assert run("cor", "verify", "p.rs", cwd=tmp_path).returncode == 0
    found = run("cor", "verify", "p.rs", "--overflow", "--witness", "w.json", cwd=tmp_path)
    assert found.returncode == 1 and "p.rs:3:5" in found.stdout and "g = Gauge { level: " in found.stdout
    assert 56 <= json.loads((tmp_path / "w.json").read_text())["arguments"]["g"]["Gauge"]["level"] <= 255
    native = run("cor", "run", "--native", "p.rs", "--witness", "w.json", cwd=tmp_path)
    assert native.returncode == 1 and "panicked at p.rs:3:5" in native.stdout


def test_a_fuzzed_witness_runs_or_is_refused(tmp_path):
    program, file, endings = core_of(BROKEN), tmp_path / "w.json", set()
    pieces = ["[", "]", "{", "}", '"', ",", "null", "1e999", "NaN", '"inj0"', "{}", "[]", "-", "9" * 30, '"\\ud800"']
    for number in seeds(1_000):
        rng = random.Random(number)
        at = rng.randrange(len(FORMAT_1))
        file.write_text(FORMAT_1[:at] + rng.choice(pieces) + FORMAT_1[at + rng.choice([0, 1, 2, 4, 6, 14]) :])
        try:
            witness = read_witness(str(file))
            witness.require_arguments(program)
            endings.add(interpreter.run(program, witness, 10_000).status)
        except InputError as error:
            endings.add(error.code)
    assert endings >= {"failed", "U0201", "U0202"}


@pytest.mark.parametrize(
    ("type_", "right", "wrong"),
    [
        ("small", 3, 4),
        ("small", 0, -1),
        ("f32", 0.5, "half"),
        ("seq(small, 2)", [1, 2], [1]),
        ("seq(small)", [1, 2], [1, 4]),
        ("seq(small)", [], 7),
        ("Opt", {"Yes": [1]}, {"Yes": [1], "No": []}),
        ("Opt", {"Yes": [1]}, {"Yes": {"other": 1}}),
    ],
)
def test_a_value_outside_its_type_makes_no_run(type_, right, wrong):
    program = parse(f"def f(a: {type_}): fail()", "f")
    assert interpreter.run(program, Witness("w.json", "f", {"a": right}, [])).status == "failed"
    with pytest.raises(InputError, match="do not fit the program"):
        interpreter.run(program, Witness("w.json", "f", {"a": wrong}, []))


def test_a_stored_choice_is_one_that_the_library_may_make():
    program = parse("def f(): assert below(3) < 2", "f")
    ends = [interpreter.run(program, Witness("", "f", {}, [], choices=[each])).status for each in (1, 2, 3, -1)]
    assert ends == ["returned", "failed", "returned", "returned"]
    with pytest.raises(InputError, match="expected a number"):
        interpreter.run(program, Witness("", "f", {}, [], choices=["2"]))
