"""Whatever is assumed at the head of a loop must hold on entry, and again at each jump back."""

import pytest
from cor2x.verifier.engines.words import _by_induction
from cor2x.verifier.smt.solver import Solver
from cor2x.verifier.words.circuit import OutOfReach, bounds
from cor2x.verifier.words.induction import Claim, Induction
from cor2x.verifier.words.runs import Flow, Runs
from cor2x.verifier.words.values import Data, Drawn, Filled, Future
from functional_text import parse

NEVER = 10**6  # seconds
START = "fits(x, 0, 9); fits(y, 0, 9)"


def head(sort, is_changed):
    """Of a loop with one value."""
    label = parse(f"def loop(a: {sort}): pass").functions["loop"]
    return Induction({Claim(0, "unchanged", (0,))} if is_changed else set(), []), Runs(parse(START), 1), label


def is_possible(runs, *truths):
    with Solver(60) as solver:
        return {"sat": True, "unsat": False}[solver.send(runs.script(runs.circuit.all(*truths)))]


def is_proved(text):
    return [answer.verdict for answer in _by_induction(parse(text), NEVER)] == ["safe"]


@pytest.mark.parametrize(
    ("sort", "old", "new"),
    [
        ("int", 1, 2),
        ("int", 2, 1),
        ("int", Future(), Future()),
        ("int", Future(), 1),
        ("int", 1, Future()),
        ("bool", True, False),
        ("bool", False, True),
        ("bool", Future(), True),
        ("bool", True, Future()),
        ("ints", Filled(0), Filled(1)),
        ("Opt", Data({0: (True, ())}), Data({1: (True, (0,))})),
    ],
)
def test_a_value_is_kept_through_a_loop_only_if_it_comes_back_the_same(sort, old, new):
    loops, runs, label = head(sort, is_changed=False)
    assert loops.enter(runs, 0, label, Flow(True, (old,))) == (True, (old,))
    for value in (old, new):
        loops.repeat(runs, 0, Flow(True, (value,)))
    assert [(claim.form, is_broken) for claim, is_broken in loops.breaches] == [
        ("unchanged", False),
        ("unchanged", True),
    ]


def test_a_truth_that_changes_may_be_either():
    loops, runs, label = head("bool", is_changed=True)
    guard, [truth] = loops.enter(runs, 0, label, Flow(True, (True,)))
    assert is_possible(runs, guard, truth) and is_possible(runs, guard, runs.circuit.negation(truth))


def test_an_array_that_changes_may_hold_any_cells():
    loops, runs, label = head("ints", is_changed=True)
    _, [array] = loops.enter(runs, 0, label, Flow(True, (Filled(0),)))
    assert isinstance(array, Drawn) and bounds(array.draw()) == (0, 9)


@pytest.mark.parametrize(
    ("sort", "value"), [("Opt", Data({0: (True, ())})), ("Opts", Filled(0)), ("int", Future()), ("int", 2**128)]
)
def test_a_loop_is_given_up_if_it_changes_what_has_no_word(sort, value):
    loops, runs, label = head(sort, is_changed=True)
    with pytest.raises(OutOfReach):
        loops.enter(runs, 0, label, Flow(True, (value,)))


@pytest.mark.parametrize(
    ("entry", "wanted"),
    [((0, 255), (0, 255)), ((0, 256), (0, 65535)), ((-1, 127), (-128, 127)), ((-1, 128), (-32768, 32767))],
)
def test_the_range_at_the_head_takes_in_each_value_on_entry(entry, wanted):
    """No query checks this."""
    loops, runs, label = head("int", is_changed=True)
    _, [number] = loops.enter(runs, 0, label, Flow(True, (runs.circuit.any_number(*entry),)))
    assert bounds(number) == wanted


@pytest.mark.parametrize(("new", "is_outside"), [(-1, True), (0, False), (255, False), (256, True)])
def test_a_value_must_come_back_within_its_range(new, is_outside):
    loops, runs, label = head("int", is_changed=True)
    loops.enter(runs, 0, label, Flow(True, (1,)))
    loops.repeat(runs, 0, Flow(True, (new,)))
    assert dict(loops.breaches)[Claim(0, " 0 <= {0} <= 255", (0,))] is is_outside


def test_each_candidate_that_is_assumed_is_asked_on_entry_and_at_the_jump_back():
    loops, runs, label = head("int", is_changed=True)
    loops.enter(runs, 0, label, Flow(True, (0,)))
    on_entry = dict(loops.breaches)
    assert [claim.form for claim, is_broken in on_entry.items() if is_broken] == [" {0} != 0"]
    loops.breaches.clear()
    loops.repeat(runs, 0, Flow(True, (3,)))
    assert set(on_entry) < set(dict(loops.breaches))


def test_only_the_runs_that_reach_a_head_go_on_from_it():
    loops, runs, label = head("int", is_changed=True)
    reached = runs.circuit.any_truth()
    inside = loops.enter(runs, 0, label, Flow(reached, (1,)))
    assert is_possible(runs, inside.guard) and not is_possible(runs, inside.guard, runs.circuit.negation(reached))


def test_a_jump_back_is_lost_on_the_runs_that_have_not_passed_the_head():
    loops, runs, label = head("int", is_changed=False)
    loops.repeat(runs, 0, Flow(True, (1,)))
    assert runs.cuts == [True]
    loops.enter(runs, 0, label, Flow(passed := runs.circuit.any_truth(), (1,)))
    loops.repeat(runs, 0, Flow(True, (1,)))
    assert is_possible(runs, runs.cuts[1]) and not is_possible(runs, runs.cuts[1], passed)


@pytest.mark.parametrize(("second", "is_safe"), [(1, True), (0, False)])
def test_each_call_of_a_loop_has_its_own_invariant(second, is_safe):
    text = f"""@label(f)
def loop(a, more: bool):
    again = any(bool)
    if more: jump.loop(a, again)
    else: assert a == 1
def f(a): jump.loop(a, True)
{START}; f(1); f({second})"""
    assert is_proved(text) == is_safe


@pytest.mark.parametrize(("check", "is_safe"), [("read(a, 0) <= 9", True), ("read(a, 0) == 0", False)])
def test_a_write_in_an_earlier_round_is_not_forgotten(check, is_safe):
    text = f"""@label(main)
def loop(a: ints):
    assert {check}
    jump.loop(write(a, 0, 1))
{START}; jump.loop(fill(0))"""
    assert is_proved(text) == is_safe


@pytest.mark.parametrize(("back", "is_safe"), [("True", True), ("False", False)])
def test_each_jump_back_of_nested_loops_is_checked(back, is_safe):
    text = f"""@label(main)
def outer(flag: bool):
    assert flag
    jump.inner(flag)
@label(main)
def inner(flag: bool):
    stay = any(bool)
    if stay: jump.inner({back})
    else: jump.outer(flag)
{START}; jump.outer(True)"""
    assert is_proved(text) == is_safe


def test_a_loop_has_a_head_for_each_way_of_calls_that_leads_to_it():
    """Otherwise a recursive call would overwrite the state on entry of its caller's loop."""
    text = f"""@label(f)
def loop(a):
    again = any(bool)
    if again: jump.loop(a)
def f(a): jump.loop(a)
def g(a): f(a); f(a)
{START}; g(x); g(y)"""
    loops = Induction(set(), [])
    Runs(parse(text), 2, loops)
    assert len({claim.place for claim, _ in loops.breaches}) == 4
