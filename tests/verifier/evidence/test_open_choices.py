"""What is said of a failing run that rests on a choice of the library."""

import pytest
from cor2x.translator.core.inputs import ScalarInputs
from cor2x.translator.core.interpreter import Named, Outcome, run
from cor2x.translator.core.types import INT
from cor2x.translator.diagnostics import Span
from cor2x.translator.entries import Request
from cor2x.translator.load import find_entries, lower_whole
from cor2x.translator.source import Source
from cor2x.verifier.evidence import choices
from cor2x.verifier.evidence.choices import dependence, may_be_impossible, open_choices
from core_text import parse
from support import needs

KINDS = {"s": "the sign of a NaN", "p": "the payload of a NaN", "o": "an order", "i": ""}
NANS = """fn nan() -> f32 { std::hint::black_box(0.0) / 0.0 }
pub fn payload_twice() { let n = nan(); assert!(n.abs().to_bits() == n.abs().to_bits()) }
pub fn bits_and_payload() { let n = nan(); assert!(n.to_bits() & 0x7fff_ffff == n.abs().to_bits()) }
pub fn negated() { let n = nan(); assert!(n.is_sign_negative() || (-n).is_sign_negative()) }
pub fn once() { assert!(nan().to_bits() & 0x7fff_ffff == 0x7fc0_0000) }"""


def having(made):
    """Each word is a letter of `KINDS`, and the number that was chosen."""
    rands = (Named("", INT, int(word[1:]), Span(1, 1), KINDS[word[0]]) for word in made.split())
    return Outcome("failed", (), tuple(rands))


@pytest.mark.parametrize("made", ["", "s0", "s1", "p0", "p1 p0", "s1 p1 p7", "p0 p0 p0", "s1 o1 o2 o1 i1 i2 i1"])
def test_one_look_at_a_nan_stands_and_so_does_the_usual_payload(made):
    assert not may_be_impossible(having(made))


@pytest.mark.parametrize("made", ["s0 s1", "s1 s0", "s0 s0", "s1 s1", "p0 p1 p0", "p1 p0 p0", "s0 p1 p3 p1 p4"])
def test_two_looks_at_a_nan_are_doubted(made):
    assert may_be_impossible(having(made))


@needs("rustc")
def test_the_models_make_the_choices_that_are_doubted():
    """Only the last function can fail natively."""
    source, doubted = Source("nan.rs", NANS, "rust"), {}
    inputs = {"payload_twice": [0, 1, 5], "bits_and_payload": [0, 0, 1, 5], "negated": [0, 0], "once": [1, 1, 5]}
    for entry in find_entries(source, Request(kind="public")):
        outcome = run(lower_whole(source, entry, True), ScalarInputs(inputs[entry.name]))
        assert outcome.status == "failed"
        doubted[entry.name] = may_be_impossible(outcome)
    assert doubted == {name: name != "once" for name in inputs}


def test_each_kind_of_choice_is_named_once_and_an_input_is_none():
    """A panic that should happen gives `safe` only if nothing is named."""
    assert open_choices(having("i1 i0")) == ""
    assert open_choices(having("s0")) == KINDS["s"]
    assert open_choices(having("i1 o0 s1 o2")) == "an order and the sign of a NaN"


@pytest.mark.parametrize(
    ("check", "chosen", "said"),
    [
        ("assert c != 1", 1, "depends"),
        ("assert c != 0", 0, "depends"),
        ("assert c >= 2", 0, "depends"),
        ("assert c < 0", 1, "may depend"),
        ("assume(c == 1); fail()", 1, "may depend"),
        ("assert c != 1; n = any(small)", 1, "may depend"),  # another choice asks for an input that the run has not
        ("assert c != 1; label(0); goto(0)", 1, "may depend"),
        ("assert c != 0", 1, "depends"),  # of a test that should panic, the counterexample returns
        ("assert c >= 0", 1, "may depend"),
    ],
)
def test_a_failure_is_said_to_depend_on_a_choice_only_if_another_one_passes(check, chosen, said, monkeypatch):
    monkeypatch.setattr(choices, "_FUEL", 100)
    program = parse(f"c = below(4)\n{check}")
    assert dependence(run(program, ScalarInputs([0, 0, chosen])), program).startswith(
        f"this failure {said} on a choice"
    )


def test_nothing_is_said_of_a_run_without_choices():
    program = parse("assert any(small) != 1")
    assert dependence(run(program, ScalarInputs([0, 0, 1])), program) == ""
