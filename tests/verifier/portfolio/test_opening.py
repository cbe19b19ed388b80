"""Easy entries are decided by one process that stays, and its trouble is no entry's."""

import os
import signal
import time

import pytest
from agreement import core_of
from built_entries import RARE, SOURCE, calls, entry, function, panics, returns
from cor2x.verifier.answers import Answer, Proof
from cor2x.verifier.engines import trials
from cor2x.verifier.portfolio import opening, search
from cor2x.verifier.portfolio.judgement import Turn, verify_entry
from cor2x.verifier.portfolio.opening import Opener
from cor2x.verifier.portfolio.settings import Settings
from cor2x.verifier.portfolio.strategies import Strategy, strategies
from cor2x.verifier.smt import kept
from cor2x.verifier.smt.sexpr import Unreadable
from cor2x.verifier.smt.solver import Solver
from cor2x.verifier.task import Task
from support import EXAMPLES, needs

SAFE = entry(function(("<", 0, panics()), returns()))
RARELY_UNSAFE = entry(function(("==", RARE, panics()), returns()))


@pytest.fixture
def opener(monkeypatch):
    monkeypatch.setattr(opening, "_LONGEST", 15.0)  # the machine may be busy
    monkeypatch.setattr("cor2x.verifier.portfolio.strategies._BRIEF_SECONDS", 3.0)
    with Opener() as opener:
        yield opener


def verdict(subject, opener):
    return verify_entry(SOURCE, subject, Settings(), Turn(opener=opener))


def test_easy_entries_need_no_new_process(opener, monkeypatch):
    opener.prepare()
    monkeypatch.delattr(os, "fork")
    results = [verdict(subject, opener) for subject in (SAFE, RARELY_UNSAFE) * 2]
    assert [(one.verdict, one.evidence) for one in results] == [("safe", "all-paths"), ("unsafe", "replay")] * 2
    assert results[1].witness["arguments"] == {"x": RARE}
    with Solver(10) as solver:
        assert solver.send(results[2].certificate) == "unsat"
    for name, expected in (("inc_some", ("safe", "invariants")), ("inc_some_broken", ("unsafe", "replay"))):
        found = search.Search("auto", 60, time.monotonic(), opener=opener)
        assert search.find_failure(core_of(EXAMPLES / f"{name}.cor"), found).decision.finding[:2] == expected


def dies(task, seconds, folder):
    os.kill(os.getpid(), signal.SIGKILL)


def hangs(task, seconds, folder):
    time.sleep(600)


def spins(task, seconds, folder):
    while True:
        pass


def crashes(task, seconds, folder):
    raise KeyError("oops")


def lies(task, seconds, folder):
    yield Answer("safe", proof=Proof("forward", {}))
    yield Answer("unsafe", inputs=(1,))


def claims_all_paths(task, seconds, folder):
    yield Answer("safe", all_paths=True)


@pytest.mark.parametrize("trouble", [dies, hangs, spins, crashes, lies])
def test_a_bad_opening_costs_no_verdict(trouble, opener, monkeypatch):
    with monkeypatch.context() as patch:
        opener.prepare()
        patch.setattr(opening, "_LONGEST", 0.3 if trouble is hangs else 600.0)
        patch.setattr(search, "strategies", lambda _: [Strategy("bad", trouble, is_brief=True), *strategies("z3")])
        result = verdict(RARELY_UNSAFE, opener)
        assert (result.verdict, result.witness["arguments"]) == ("unsafe", {"x": RARE}) and result.seconds < 20
    monkeypatch.delattr(search, "race")
    assert verdict(SAFE, opener).verdict == "safe"


def test_a_false_claim_in_the_opening_meets_a_failing_run(opener, monkeypatch):
    monkeypatch.setattr(search, "strategies", lambda _: [Strategy("bad", claims_all_paths, is_brief=True)])
    result = verdict(entry(function(panics())), opener)
    assert result.internal and "contradicts itself" in result.reason


def test_a_kept_session_forgets_each_question():
    assert kept.is_unsat("(declare-const x Int)(assert (< x x))", 10)
    assert not kept.is_unsat("(declare-const x Bool)(assert x)", 10)
    with pytest.raises(Unreadable):
        kept.is_unsat("(assert false)(assert", 10)
    assert not kept.is_unsat("", 10)
    two_values = "(declare-datatypes ((T 0)) (({})))(declare-const a T)(declare-const b T)(assert (distinct a b))"
    assert [kept.is_unsat(two_values.format(variants), 10) for variants in ("(A)", "(A) (B)")] == [True, False]


def test_recursion_counts_as_a_loop():
    straight = entry(function(calls("g")), function(returns(), name="g"))
    recursive = entry(function(calls("g")), function(("==", 0, returns()), calls("f"), name="g"))
    assert [Task(one.lower(False)).has_loops for one in (straight, recursive)] == [False, True]


@needs("rustc")
def test_an_endless_first_run_does_not_hide_that_the_others_are_too_many(tmp_path):
    (path := tmp_path / "a.rs").write_text(
        "fn rand<T>() -> T { unimplemented!() }\nfn main() { if rand() { rand::<u32>(); } else { loop {} } }"
    )
    began = time.process_time()
    assert not list(trials.all_runs(Task(core_of(path)), 1_000))
    assert time.process_time() - began < 10
