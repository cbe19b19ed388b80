"""How wide each result is, which candidates a loop gets, and which loops they prove."""

from itertools import product

import pytest
from cor2x.translator.core.bits import MEANINGS
from cor2x.verifier.engines.words import _by_induction
from cor2x.verifier.smt.solver import Solver
from cor2x.verifier.words.circuit import Circuit, OutOfReach, Word, bounds, text, width
from cor2x.verifier.words.floats import Floats
from cor2x.verifier.words.induction import Claim, Induction
from cor2x.verifier.words.runs import Flow, Runs
from functional_text import parse
from small_cases import assert_as_committed

OPERANDS = [(0, 1), (0, 3), (1, 4), (-4, 3), (-3, -1), (-1, 8), -2, 0, 1, 3, 4]


def number(name, ends):
    return ends if isinstance(ends, int) else Word(name, *ends)


def test_the_committed_bounds_are_current():
    """A row for each left operand, with the bounds of the result for each right one, and how many terms it takes."""

    def cell(operator, *ends):
        circuit = Circuit()
        operands = [number(name, each) for name, each in zip("ab", ends, strict=False)]
        if operator in ("<", "=="):
            found = circuit.compare(operator, *operands)
            known = () if isinstance(found, bool) else (*found.if_true, *found.if_false)
            return "".join(f"{word.text}{low}:{high}" for word, low, high in known) or text(found)
        result = circuit.compute(operator, *operands, *[1] * (operator == "reversed"))
        return f"{':'.join(map(str, bounds(result)))}/{len(circuit.lines)}{'+' * (result in circuit.sums)}"

    sections = {}
    for operator in ("<", "==", "+", "-", "*", "/", "%", "div", "mod", *MEANINGS):
        rights = [[each] for each in (OPERANDS[-3:] if operator in ("div", "mod", "reversed") else OPERANDS)]
        rights = [[]] if operator in ("ones", "length", "zeros_at_end") else rights
        rows = (f"{left!s:9} {' '.join(cell(operator, left, *right) for right in rights)}" for left in OPERANDS)
        sections[operator] = "\n".join(rows)
    assert_as_committed("bounds", sections)


def test_a_word_is_just_wide_enough():
    for low, high in product(range(-9, 10), repeat=2):
        fitting = (
            n for n in range(1, 9) if (high < 2**n if low >= 0 else -(2 ** (n - 1)) <= low <= high < 2 ** (n - 1))
        )
        assert low > high or width(low, high) == next(fitting)


def test_what_has_no_word():
    circuit = Circuit()
    assert bounds(circuit.any_number(0, 2**1024 - 1)) == (0, 2**1024 - 1)
    assert circuit.compute("shift_right", Word("a", 0, 1), 1024) == 0
    for make in (
        lambda: circuit.any_number(0, 2**1024),
        lambda: circuit.any_number(0, None),
        lambda: circuit.any_number(None, 0),
        lambda: circuit.compute("shift_right", 1, Word("a", 0, 1025)),
        lambda: circuit.compute("reversed", 1, Word("a", 0, 3), 0),
        lambda: circuit.compute("reversed", Word("a", 0, 3), 1025, 0),
    ):
        with pytest.raises(OutOfReach):
            make()


def test_a_term_is_written_once_and_a_sum_stays_known_as_one():
    circuit = Circuit()
    a, p = circuit.any_number(0, 7), circuit.any_truth()
    total = circuit.compute("+", a, 1)
    assert circuit.compute("+", a, 1) == total and circuit.all(p, True, p) is circuit.either(p, p, p) is p
    assert circuit.lines[2:] == ["(define-fun t2 () (_ BitVec 4) (bvadd ((_ zero_extend 1) v0) (_ bv1 4)))"]
    made = [circuit.narrowed(total, 0, 3), circuit.select(p, 0, total), circuit.select(p, 0, a)]
    assert [each in circuit.sums for each in made] == [True, True, False]
    assert (circuit.narrowed(a, 7, 9), circuit.narrowed(a, 8, 9)) == (7, a)
    below = [circuit.compare("<", a, bound) for bound in (3, 5)]
    assert circuit.all(*below).if_true == [(a, 0, 2), (a, 0, 4)] and circuit.any(*below).if_false == [
        (a, 3, 7),
        (a, 5, 7),
    ]


@pytest.mark.parametrize("size", [32, 64])
def test_an_inexact_result_is_any_float(size):
    floats = Floats(Circuit())
    assert floats.apply("neg", size, [0]) == 2 ** (size - 1) and not floats.used
    assert bounds(floats.apply("sin", size, [0])) == (-1, 2**size - 1) and floats.used


def loop(step, check, start="0, y, True"):
    return parse(
        f"""@label(main)
def loop(i, n, flag: bool):
    if i < n: jump.loop({step})
    else: assert {check}
fits(x, 0, 200); fits(y, 0, 200); jump.loop({start})"""
    )


@pytest.mark.parametrize(
    ("step", "check", "is_proved"),
    [
        ("i + 1, n, flag", "(i == n) and flag", True),
        ("i + 1, n, flag", "i < 200", False),
        ("i + 2, n, flag", "i == n", False),
        ("i + 1, n, not flag", "flag", False),
        ("i + 1, n, False", "flag", False),
        ("i + 100, n + 99, flag", "i < 256", False),
        ("i, n - 1, flag", "n == 0", True),
        ("i, n - 2, flag", "n >= 0", False),
    ],
)
def test_induction_proves_only_what_each_round_keeps(step, check, is_proved):
    answers = list(_by_induction(loop(step, check), 60))
    assert [answer.verdict for answer in answers] == ["safe"] * is_proved
    if check == "n == 0":
        assert answers[0].invariants == ("loop: n <= old(n)",)


def test_a_jump_into_a_loop_past_its_head_is_given_up():
    program = parse("""@label(main)
def first(i): jump.second(i)
@label(main)
def second(i):
    assert i < 9
    if i < 1: jump.first(1)
fits(x, 0, 1); fits(y, 0, 1)
if x < 1: jump.first(0)
else: jump.second(0)""")
    runs = Runs(program, 2, Induction(set(), []))
    with Solver(60) as solver:
        assert solver.send(runs.script(runs.circuit.any(*runs.cuts))) == "sat"


def test_the_committed_candidates_are_current():
    """Those that are broken at some jumps back to a loop that was entered with 1 and 6, and the first ranges."""
    label, sections = loop("i, n, flag", "True").functions["loop"], {}
    for values in ((1, 6), (2, 5), (0, 8), (7, 7), (-1, 256)):
        loops = Induction({Claim(0, "unchanged", (at,)) for at in (0, 1)}, [2])
        runs = Runs(parse("fits(x, 0, 0); fits(y, 0, 0)"), 1)
        inside = loops.enter(runs, 0, label, Flow(True, (1, 6, True)))
        assert list(map(bounds, inside.values[:2])) == [(0, 255)] * 2
        loops.breaches.clear()
        loops.repeat(runs, 0, Flow(True, (*values, True)))
        broken = [claim.form.format(*("in"[at] for at in claim.positions)) for claim, is_ in loops.breaches if is_]
        sections[f"{values}, of {len(loops.breaches)}, and {len(loops.hopeless)} hopeless"] = "\n".join(broken)
    assert_as_committed("candidates", sections)


@pytest.mark.parametrize("size", [32, 64])
def test_a_float_has_each_pattern_and_no_more(size):
    floats = Floats(Circuit())
    assert floats.apply("neg", size, [2**size - 1]) == 2 ** (size - 1) - 1
    assert bounds(floats.apply("sqrt", size, [Word("a", 0, 2**size - 1)])) == (-1, 2**size - 1)


@pytest.mark.parametrize("size", [8, 16, 32, 64, 128])
def test_a_value_that_a_loop_changes_gets_the_range_of_a_type(size):
    ranges = [(0, 2**size - 1), (-(2 ** (size - 1)), 2 ** (size - 1) - 1)]
    loops, runs = (
        Induction({Claim(0, "unchanged", (at,)) for at in (0, 1)}, []),
        Runs(parse("fits(x, 0, 0); fits(y, 0, 0)"), 1),
    )
    inside = loops.enter(
        runs, 0, loop("i, n, flag", "True").functions["loop"], Flow(True, (ranges[0][1], ranges[1][0], True))
    )
    assert list(map(bounds, inside.values[:2])) == ranges
