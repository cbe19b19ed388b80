"""Generated programs and their mutants, held to the theorem; and faults planted to show that this has teeth."""

import random
from collections import Counter

import pytest
from agreement import core_of
from cor2x.backends import horn, theory
from cor2x.translator.core import constants
from cor2x.translator.diagnostics import InputError
from cor2x.translator.functional import borrows, store
from cor2x.translator.functional.passes import guesses, parameters, unread
from cor2x.translator.functional.passes.simplify import _Sweep
from cor2x.translator.functional.translate import _Translation
from cor2x.verifier.portfolio.race import race
from cor2x.verifier.portfolio.strategies import strategies
from cor2x.verifier.task import Task
from generate_cor import generate, mutate, programs
from hypothesis import HealthCheck, given, seed, settings
from hypothesis import strategies as st
from pinning import pinned
from planting import assert_caught, plant
from support import FUZZ, SEED, needs, seeds
from theorem import hold_horn, hold_ocaml, hold_python, hold_resolved, hold_unrolling


def generated(number, size=14):
    return core_of(generate(random.Random(number), size))


@pytest.mark.filterwarnings("ignore:The recursion limit")  # the generated Python raises it
@seed(SEED)
@settings(max_examples=40 * FUZZ, deadline=None, database=None, suppress_health_check=list(HealthCheck))
@given(programs(), st.integers(0, 1000))
def test_python_has_the_heaps_runs(text, number):
    hold_python(core_of(text), number)


def test_python_has_the_heaps_runs_on_larger_programs():
    for number in seeds(12):
        hold_python(generated(number, 30), number)


@needs("ocaml")
def test_ocaml_has_the_heaps_runs():
    for number in seeds(6):
        hold_ocaml(generated(number), number)


@pytest.mark.parametrize(("hold", "count"), [(hold_horn, 12), (hold_resolved, 8)], ids=["printed", "resolved"])
def test_horn_clauses_have_the_heaps_runs(hold, count):
    tally = sum((hold(generated(number, 8), number) for number in seeds(count)), Counter())
    print(tally)
    assert min(tally["sat"], tally["unsat"]) > tally.total() / 8


def test_the_provers_program_has_the_heaps_runs():
    tally = sum((hold_unrolling(generated(number), number) for number in seeds(12)), Counter())
    print(tally)
    assert min(tally["safe"], tally["unsafe"]) > tally.total() / 4


def test_verdicts_agree_with_the_heap():
    tally = Counter()
    for number in seeds(5):
        for program, fails in pinned(generated(number), number):
            verdict = race(Task(program), strategies("z3"), 5).finding.verdict
            assert verdict != ("safe" if fails else "unsafe")
            tally[verdict] += 1
    assert min(tally["safe"], tally["unsafe"]) > tally.total() / 8


def test_a_mutant_is_refused_or_keeps_the_theorem():
    tally = Counter()
    for number in seeds(100):
        rng = random.Random(number)
        try:
            core = core_of(mutate(generate(rng, 10), rng))
        except InputError:
            tally["refused"] += 1
        else:
            hold_python(core, number)
            tally["accepted"] += 1
    print(tally)
    assert min(tally["refused"], tally["accepted"]) >= 10


FAULTS = {
    "a drop without its assume": (borrows.Borrows.release, "half = len(value) // 2", "return"),
    "a drop that misses the tail of a list": (
        borrows.Borrows._releaser,
        "self._release_fields(row, fields, body)",
        "self._release_fields(row, fields[:0], body)",
    ),
    "a drop that looks behind a reference": (
        borrows.Borrows.release,
        "half = len(value) // 2",
        "half = len(value) // 2; self.release(value[:half], type_.target, out)",
    ),
    "an assume too early": (
        _Translation._rvalue,
        "return now + future",
        "out += map(ir.Settle, future, now); return now + future",
    ),
    "a lender that keeps its old value": (_Translation._rvalue, "self._store.write(place, future, out)", "pass"),
    "the future in place of the value": (_Translation._rvalue, "return now + future", "return future + now"),
    "half a swap": (_Translation._statement, "self._store.write(right, one, out)", "pass"),
    "an assert taken for an assume": (
        _Translation._assert,
        "return ir.Assert(condition, message, None if self._function.library else span)",
        "return ir.Assume(condition)",
    ),
    "a write that is lost at a join": (_Translation._finish, "end.changed.get(local, old)", "old"),
    "a write to the wrong field": (store.Store._open_field, "[: step.index]", "[:0]"),
    "floor division when folding": (constants._truncate, "(left < 0) == (right < 0)", "True"),
    "floor division in Horn clauses": (theory.operation, '(">=", left, 0)', '(">=", 0, 0)'),
    "a callee's failure left out of the clauses": (horn._Body._call, "name in self._system.failing", "False"),
    "a settle dropped though its guess is read": (unread._Flow.read, "self.needed.add(id(settle))", "pass"),
    "a guess put off past its use": (guesses._Postponing._statement, "ir.Let(side, value)", "ir.Guess(side)"),
    "different parameters merged": (parameters._agree, "(value, old), index", "(type(value), type(old)), index"),
    "the wrong arm of a known branch": (_Sweep._case, "0 if subject.value else 1", "1 if subject.value else 0"),
}


TELLING = (0, 3, 6, 40, 67, 18, 2)  # programs to try first, which only saves time


@pytest.mark.parametrize("fault", FAULTS)
def test_a_planted_fault_is_caught(fault, monkeypatch):
    function, right, wrong = FAULTS[fault]
    plant(monkeypatch, function, right, wrong)
    hold = hold_horn if function.__module__.startswith("cor2x.backends") else hold_unrolling
    assert_caught(hold, generated, [*TELLING, *range(400)])
