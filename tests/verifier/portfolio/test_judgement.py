"""Unsupported points, `should_panic`, warnings and covers, on programs built in the core."""

import pytest
from built_entries import (
    NOTHING,
    RARE,
    SOURCE,
    SUM,
    X,
    add,
    assume,
    at,
    calls,
    cover,
    entry,
    function,
    panics,
    point,
    returns,
    spins,
    verdict_on,
)
from cor2x.translator.core import interpreter, ir
from cor2x.translator.core.types import Int
from cor2x.translator.diagnostics import InputError, Label
from cor2x.translator.load import lower_whole
from cor2x.verifier.evidence.witness import Witness, witness_of
from cor2x.verifier.portfolio import search
from cor2x.verifier.portfolio.strategies import Strategy


@pytest.mark.parametrize(
    ("cases", "verdict"),
    [
        ([("<", 0, point()), returns()], "safe"),
        ([("==", RARE, point()), returns()], "error"),
        ([("<", 0, point()), ("==", RARE, panics()), returns()], "unsafe"),
        ([("==", RARE, panics()), point()], "unsafe"),
        ([("<", 0, panics()), point()], "error"),
    ],
)
def test_a_point_counts_only_if_a_run_reaches_it_and_none_fails(cases, verdict):
    result = verdict_on(function(*cases))
    assert (result.verdict, result.refused, result.internal) == (verdict, verdict == "error", False)
    if verdict == "unsafe":
        assert (result.witness["arguments"], result.cause, result.position) == ({"x": RARE}, "boom", "a.rs:3:1")


def test_the_only_run_of_a_program_is_refused_at_a_point():
    assert verdict_on(function(point(), given=1)).refused


def test_a_refusal_names_the_users_call_and_those_that_lead_there():
    inner = function(calls("sqrt", at(20)), name="g")
    functions = function(calls("g")), inner, function(point(), name="sqrt", library=True)
    result = verdict_on(*functions)
    assert result.reason == "a.rs:20:1: error[R0106]: `sqrt` is not supported"
    assert result.calls == ("g at a.rs:20:1", "f at a.rs:7:1")
    assert "20 | line 20" in result.details and "help: do without" in result.details
    with pytest.raises(InputError) as caught:
        lower_whole(SOURCE, entry(*functions), False)
    assert caught.value.summary() == result.reason


def test_an_outside_engine_gets_no_point_even_if_none_is_reached():
    assert verdict_on(function(("<", 0, point()), returns()), engine="hoice").code == "R0106"


def test_an_unknown_names_the_first_point(monkeypatch):
    monkeypatch.setattr(search, "strategies", lambda _: [Strategy("idle", lambda *_: ())])
    result = verdict_on(function(("<", 0, point()), returns()))
    assert result.verdict == "unknown" and "a.rs:5:1, where `sqrt` is not supported" in result.reason


def test_positions_in_other_files_name_and_quote_those(tmp_path):
    (tmp_path / "b.rs").write_bytes("\ufeffone\r\ntwo\r\n".encode())
    other = str(tmp_path / "b.rs")
    result = verdict_on(function(calls("g")), function(panics(span=at(2, other)), name="g"))
    assert result.position == f"{other}:2:1"
    assert " 2 | two\n" in result.details and result.details.endswith(f"g at {other}:2:1\n  f at a.rs:7:1")
    shown = str(InputError("R0107", "no", [Label(at(1, other)), Label(at(2))]).locate(SOURCE.name, SOURCE.text))
    assert f"--> {other}:1:1" in shown and " 1 | one\n" in shown and "::: a.rs:2:1\n   |\n 2 | line 2\n" in shown


@pytest.mark.parametrize(
    ("cases", "overflow", "verdict"),
    [
        ([("==", RARE, panics()), returns()], False, "safe"),
        ([("<", 0, panics()), returns()], False, "unsafe"),
        ([spins()], False, "unsafe"),
        ([("==", RARE, panics()), point()], False, "safe"),
        ([("==", RARE, point()), returns()], False, "error"),
        ([returns(*add(1))], True, "safe"),
        ([returns(*add(1))], False, "unknown"),
        ([returns(*add(0))], False, "unsafe"),
    ],
)
def test_a_harness_that_should_panic_needs_one_run_that_does(cases, overflow, verdict):
    result = verdict_on(function(*cases), overflow=overflow, should_panic="harness")
    assert (result.verdict, result.internal) == (verdict, False)
    assert (result.witness is not None) == (verdict == "unsafe" and cases != [spins()])
    assert verdict != "unknown" or "only if arithmetic overflows" in result.reason


@pytest.mark.parametrize(
    ("cases", "given", "expected", "verdict"),
    [
        ([panics()], 1, "", "safe"),
        ([returns()], 1, "", "unsafe"),
        ([spins()], 1, "", "unsafe"),
        ([returns(*assume("<", 0))], 1, "", "unsafe"),
        ([point()], 1, "", "error"),
        ([panics("too big")], 1, "big", "safe"),
        ([panics("too big")], 1, "small", "unsafe"),
        ([panics("{} is too big")], 1, "too big", "safe"),
        ([panics("{} is too big")], 1, "7 is", "unknown"),
        ([panics("{} is too big")], 1, "{}", "unknown"),
        ([panics("index out of bounds")], 1, "the len is 3", "unknown"),
        ([returns(*add(2**32))], 1, "overflow", "safe"),
        ([returns(*add(2**32))], 1, "zero", "unsafe"),
        ([("==", RARE, panics("a")), panics("ab")], None, "a", "safe"),
        ([("==", RARE, panics("a")), panics("ab")], None, "b", "unsafe"),
        ([("==", RARE, returns()), panics()], None, "", "unsafe"),
        ([("==", RARE, returns()), panics("{}")], None, "b", "unsafe"),
        ([("==", RARE, point()), panics()], None, "", "error"),
        ([("==", RARE, spins()), panics()], None, "", "unknown"),
    ],
)
def test_a_test_that_should_panic_needs_every_run_to(cases, given, expected, verdict):
    result = verdict_on(function(*cases, given=given), overflow=True, should_panic="test", expected=expected)
    assert (result.verdict, result.internal) == (verdict, False)
    assert "no answer" not in result.reason
    if verdict == "unsafe" and given is None:
        assert result.witness["arguments"] == {"x": RARE}


def test_the_return_of_an_inner_call_of_the_entry_is_not_its_end():
    again = ir.Block((ir.Call(NOTHING, "f", (ir.Const(0),), at(7)),), ir.Fail("boom", at(3)))
    result = verdict_on(function(("==", 0, returns()), again), should_panic="test")
    assert (result.verdict, result.witness["entry"], result.witness["arguments"]) == ("unsafe", "f", {"x": 0})


@pytest.mark.parametrize(
    ("block", "warnings"),
    [
        (returns(*add(0)), []),
        (returns(*assume("==", RARE)), []),
        (returns(*add(1)), ["the run with x = 4294967295 overflows at a.rs:4:1"]),
        (returns(*add(2**32)), ["overflows at a.rs:4:1", "no run reaches the end of `f`"]),
        (returns(*assume("==", RARE), *add(2**32)), [f"x = {RARE} overflows", "no run reaches the end of `f`"]),
        (returns(*assume("<", 5), *assume(">", 5)), ["no run reaches the end of `f`"]),
    ],
)
def test_a_safe_that_says_little_warns(block, warnings, monkeypatch):
    monkeypatch.setattr("cor2x.verifier.portfolio.cautions._SECONDS", 30)
    result = verdict_on(function(block))
    assert result.verdict == "safe" and len(result.warnings) == len(warnings)
    assert all(part in warning for part, warning in zip(warnings, result.warnings, strict=True))
    assert ("warnings" in result.to_json()) == bool(warnings)


def test_passing_over_functions_is_said_with_any_verdict():
    safe, unsafe = (verdict_on(function(block), passed_over=2) for block in (returns(), panics()))
    assert "`--entries public`" in safe.warnings[0] and unsafe.notes == safe.warnings and not unsafe.warnings


def test_each_cover_is_reported_and_changes_no_verdict():
    covers = returns(*cover("<", 9, 11), *cover("==", RARE, 12), *cover("<", 0, 13), *cover("==", RARE + 1, 14))
    result = verdict_on(function(("==", RARE + 1, panics()), covers))
    assert result.verdict == "unsafe"
    assert [each["status"] for each in result.covers] == ["satisfied", "satisfied", "unsatisfiable", "unsatisfiable"]
    assert (result.covers[1]["position"], result.covers[1]["inputs"]) == ("a.rs:12:1", f"x = {RARE}")
    assert verdict_on(function(covers)).verdict == "safe"


def test_a_cover_that_no_engine_takes_costs_no_verdict(monkeypatch):
    def refuses(*_):
        raise InputError("T0201", "too large")

    teams = [search.strategies("auto"), [Strategy("z3", refuses)]]
    monkeypatch.setattr(search, "strategies", lambda _: teams.pop(0))
    result = verdict_on(function(returns(*cover("==", RARE, 11))))
    assert (result.verdict, result.covers[0]["status"]) == ("safe", "unknown")


def test_a_cover_is_not_called_unsatisfiable_if_a_run_is_lost_at_a_point():
    [report] = verdict_on(function(("==", RARE, point()), returns(*cover("==", RARE, 11)))).covers
    assert report["status"] == "unknown" and "sqrt" in report["reason"]


def chooses(*cases):
    """`x` is what the library chooses, below 3."""
    chosen = function(*cases, given=0)
    first = chosen.blocks[0]._replace(statements=(ir.Assign(X, ir.Arbitrary("the order", ir.Const(3)), at(1)),))
    return chosen._replace(blocks=(first, *chosen.blocks[1:]))


def test_a_failure_says_whether_it_depends_on_an_open_choice():
    some = verdict_on(chooses(("==", 2, panics()), returns()))
    assert some.verdict == "unsafe" and some.notes[0].startswith("this failure depends on the order, ")
    assert (some.witness["rand"], some.witness["choices"]) == ([], [2]) and "inputs:" not in some.details
    every = verdict_on(chooses(panics()))
    assert every.verdict == "unsafe" and every.notes[0].startswith("this failure may depend on the order, ")
    assert verdict_on(chooses(("==", 3, panics()), returns())).verdict == "safe"
    assert verdict_on(function(panics())).notes == ()


def test_a_panic_that_a_harness_needs_must_not_rest_on_an_open_choice():
    result = verdict_on(chooses(("==", 2, panics()), returns()), should_panic="harness")
    assert result.verdict == "unknown" and "may depend on the order" in result.reason


@pytest.mark.parametrize(("end", "verdict"), [(returns(), "safe"), (panics(), "unsafe")])
def test_a_verdict_that_rests_on_an_inexact_function_says_so(end, verdict):
    sine = ir.Assign(SUM, ir.FloatOp("sin", 32, (ir.Copy(X),)), at(1))
    result = verdict_on(function(end._replace(statements=(sine, *end.statements)), given=1))
    assert result.verdict == verdict and "this machine's results for `sin`" in "".join(result.warnings + result.notes)


def test_a_witness_holds_floats_as_numbers():
    floats = function(panics())._replace(
        locals=(ir.Local("x", Int("f32", 0, 2**32 - 1)), *function(panics()).locals[1:])
    )
    program = entry(floats).lower(False)
    for word, stored in (("3", 3.0), ("-0.0", -0.0), ("0.1", 0.1), ("NAN", "NAN"), ("NEG_INFINITY", "NEG_INFINITY")):
        outcome = interpreter.run(program, Witness.of_arguments([word], program, None))
        assert repr(witness_of(outcome, program)["arguments"]["x"]) == repr(stored)
