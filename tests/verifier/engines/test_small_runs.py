"""The unrolling and the formulas on bit-vectors fail just where a small program does."""

from itertools import islice
from types import SimpleNamespace

import pytest
from cor2x.backends import smt
from cor2x.translator.functional.passes import approximate_floats
from cor2x.verifier.engines.unrolling import Formula, model_inputs, unroll
from cor2x.verifier.engines.words import solve
from cor2x.verifier.smt.solver import Solver
from cor2x.verifier.words.circuit import OutOfReach, bounds, text
from cor2x.verifier.words.runs import Runs
from functional_text import CASES, GRID, failing, on_grid, parse

# The least depth that takes in all runs, where that is not 1.
DEPTHS = {
    "calls are shared and inlined": 4,
    "unread values": 4,
    "equal parameters": 4,
    "two recursions on one number": 4,
    "loops as recursions": 4,
    "the entry is jumped to": 4,
    "an entry that calls itself": 4,
    "loops in a callee": 4,
    "two walks of one list": 4,
    "a loop with a flag and a variant": 4,
}
# These look at a future that the words have left open, so their runs are given up.
LEFT_OPEN = (
    "variants are settled field by field",
    "guesses that are settled first",
    "a drop of what is still lent out",
)


def is_possible(solver, *facts):
    return {"sat": True, "unsat": False}[solver.send(f"(push)(assert (and {' '.join(facts)}))(check-sat)(pop)")]


@pytest.mark.parametrize("name", CASES)
def test_the_unrolling(name):
    formula = Formula(approximate_floats(on_grid(name)), DEPTHS.get(name, 1))
    (x, y), failure = (each.value for each in formula.inputs[:2]), smt.show(smt.disjunction(formula.failures))
    with Solver(60) as solver:
        solver.send(formula.script() + "".join(f"(assert {smt.show(f)})" for f in formula.arrays.spelled_out(4)))
        assert not is_possible(solver, smt.show(smt.disjunction(formula.cuts)))
        assert [(a, b) for a, b in GRID if is_possible(solver, f"(= {x} {a}) (= {y} {b})", failure)] == failing(name)
        assert solver.send(f"(assert {failure})(check-sat)") == "sat"
        assert model_inputs(formula, solver)[:2] in failing(name)


@pytest.mark.parametrize("name", CASES)
def test_the_words(name):
    runs = Runs(on_grid(name), DEPTHS.get(name, 1))
    circuit, (x, y) = runs.circuit, (each.value for each in runs.inputs[:2])
    failure, lost = text(circuit.any(*runs.failures)), text(circuit.any(*runs.cuts))
    points = {(a, b): text(circuit.all(circuit.compare("==", x, a), circuit.compare("==", y, b))) for a, b in GRID}
    with Solver(60) as solver:
        solver.send("\n".join(circuit.lines))
        if name in LEFT_OPEN:
            assert is_possible(solver, lost)
            assert all(is_possible(solver, points[at], f"(or {failure} {lost})") for at in failing(name))
        else:
            assert not is_possible(solver, lost)
            assert [point for point, at in points.items() if is_possible(solver, at, failure)] == failing(name)


@pytest.mark.parametrize("name", DEPTHS)
def test_one_round_less_is_known_to_lose_runs(name):
    formula, runs = Formula(on_grid(name), DEPTHS[name] - 1), Runs(on_grid(name), DEPTHS[name] - 1)
    with Solver(60) as solver:
        solver.send(formula.script())
        assert is_possible(solver, smt.show(smt.disjunction(formula.cuts)))
    with Solver(60) as solver:
        assert solver.send(runs.script(runs.circuit.any(*runs.cuts))) == "sat"


def test_constants_need_no_solver():
    checks = """a = write(write(fill(1), 0, 2), 1, 3); b = splice(fill(0), 1, 3, a, 0); o = Yes(7 / 2)
assert (read(b, 2) + read(b, 3) + read(b, 4) == 4) and same(a, 0, 2, b, 1)
match o:
    case No(): assert False
    case Yes(v): assert v == 3"""
    program = parse(f"fits(x, 0, 1); fits(y, 0, 1)\n{checks}")
    assert set(Formula(program, 1).failures) == {smt.FALSE} and set(Runs(program, 1).failures) == {False}


def test_a_word_has_the_bounds_that_are_assumed_before_anything_can_fail():
    runs = Runs(parse("fits(x, 0, 9); a = x; assume(x > 2); fits(y, -1, 1); fits(x, 0, 5); assert x >= 3"), 1)
    assert [bounds(each.value) for each in runs.inputs] == [(0, 9), (-1, 1)] and runs.failures == [False]
    with pytest.raises(OutOfReach):
        Runs(parse("fits(x, 0, 9); assert y < 2; fits(y, 0, 1)"), 1)


@pytest.mark.parametrize(("most", "depth", "is_lost"), [(64, 1, False), (65, 1, True), (65, 65, False)])
def test_a_comparison_of_more_cells_than_are_written_out_is_given_up(most, depth, is_lost):
    runs = Runs(parse(f"fits(x, 0, {most}); fits(y, 0, 0); assert same(fill(0), 0, x, fill(0), 1)"), depth)
    assert bool(runs.cuts) == is_lost


def test_the_inputs_of_a_failing_run_are_those_on_its_way():
    program = parse(
        "assume(x == 1); assume(y == 2)\nif y == 0: n = any(int)\n"
        "a = any(ints, y); m = any(int); assert (read(a, 0) + read(a, 1) != 18) or (m != 4)"
    )
    formula = Formula(program, 1)
    with Solver(60) as solver:
        assert solver.send(f"{formula.script()}(assert {smt.show(smt.disjunction(formula.failures))})(check-sat)")
        assert model_inputs(formula, solver) == (1, 2, 9, 9, 4)


def test_both_engines_give_the_failing_arguments():
    program = parse("fits(x, 0, 3); fits(y, 0, 3); assert (x != 2) or (y != 1)")
    for answers in (unroll(SimpleNamespace(inlined=program), 60), solve(program, 60)):
        assert next(answers).inputs == (2, 1)
    assert not Formula(program, 1).has_lengths


def test_a_loop_that_no_run_can_go_on_with_is_proved():
    program = parse("@label(main)\ndef loop(a):\n    if a > 0: jump.loop(a - 1)\nfits(x, 0, 1); jump.loop(x)")
    assert [answer.verdict for answer in islice(unroll(SimpleNamespace(inlined=program), 60), 3)][-1] == "safe"


def test_a_long_input_has_the_cells_that_are_read():
    program = parse("assume(x == 6000); a = any(ints, x); assert (read(a, 5500) != 7) or (read(a, 5999) != 3)")
    inputs = next(unroll(SimpleNamespace(inlined=program), 60)).inputs[2:]
    assert (len(inputs), inputs[5500], inputs[5999]) == (6000, 7, 3)


@pytest.mark.parametrize("size", [70, 71])
def test_a_long_range_of_known_length_is_copied_to_its_end_and_no_further(size):
    program = parse(f"a = splice(fill(0), 0, {size}, fill(1), 0); assert read(a, 70) == 0")
    said = [answer.verdict for answer in unroll(SimpleNamespace(inlined=program), 60)]
    assert said[-1] == ("safe" if size == 70 else "unsafe")


@pytest.mark.parametrize("first", ["check(y)", "if x < 1: assert y < 2"])
def test_a_bound_after_a_call_or_a_branch_is_not_that_of_the_word(first):
    with pytest.raises(OutOfReach):
        Runs(parse(f"def check(n): assert n < 2\nfits(x, 0, 9)\n{first}\nfits(y, 0, 1)"), 1)


def test_the_cells_of_an_input_have_its_bounds():
    runs = Runs(parse("fits(x, 0, 3); fits(y, 0, 3); a = any(ints, x)"), 1)
    assert bounds(runs.inputs[2].value.draw()) == (0, 9)


def test_the_runs_that_look_at_an_open_future_are_given_up_and_no_others():
    runs = Runs(parse("fits(x, 0, 1); fits(y, 0, 0); a_ = guess(int)\nif x < 1: settle(a_, 5)\nassert a_ == 5"), 1)
    circuit, x = runs.circuit, runs.inputs[0].value
    points = [text(circuit.all(circuit.any(*runs.cuts), circuit.compare("==", x, at))) for at in (0, 1)]
    with Solver(60) as solver:
        solver.send("\n".join(circuit.lines))
        assert [is_possible(solver, at) for at in points] == [False, True]
