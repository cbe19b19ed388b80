"""The passes on functions that are almost equal, and on each operator with each kind of operand."""

import itertools
import random
from collections import Counter

import pytest
from agreement import agree, assert_agree, heap_run, python_run
from cor2x.backends.python import print_python
from cor2x.translator.functional import functional_program, ir
from cor2x.translator.functional.analysis import CallGraph
from cor2x.translator.functional.passes import labels_as_functions, merge, pair_recursions, simplify
from cor2x.verifier.task import Task
from core_generator.twins import ARITHMETIC, COMPARISONS, LOGIC, generate_twins, program_of
from support import SEED, seeds
from theorem import hold_horn, hold_resolved, hold_unrolling

GRID = [[n, x, y, 1, -2, 3] for n, x, y in itertools.product((0, 1, 3), (-3, 0, 2), (-2, 0, 2, 3))]
P, Q = ("<", "x", 1), ("<", "y", 1)


def generated(number):
    return generate_twins(random.Random(number))


def swapped(operator, left, right):
    """Two functions that differ only in the order of two operands, and are too large to pass for anything else."""
    trees = {name: (operator, *pair) for name, pair in (("f", (left, right)), ("g", (right, left)))}
    trees = {name: tree if operator in ARITHMETIC else ("if", tree, 1, 0) for name, tree in trees.items()}
    return program_of(trees, [("call", name, *order) for name in trees for order in ("nxy", "yxn")])


def called(program):
    return set(CallGraph(program).order)


@pytest.mark.parametrize("operator", [*ARITHMETIC, *COMPARISONS])
def test_functions_are_merged_only_where_the_order_of_operands_does_not_matter(operator):
    core = swapped(operator, "x", "y")
    assert_agree(core, GRID, passes=True)
    assert (len(called(functional_program(core)) & {"f", "g"}) == 1) == (operator in ("+", "*", "==", "!="))


def test_a_subtraction_that_counts_as_commutative_is_caught(monkeypatch):
    monkeypatch.setattr(merge, "_COMMUTATIVE", merge._COMMUTATIVE | {"-"})
    with pytest.raises(AssertionError, match="the heap gives"):
        assert_agree(swapped("-", "x", "y"), GRID, passes=True)


@pytest.mark.parametrize(("end", "count"), [(1, 4), (2, 8)])
def test_functions_that_differ_only_far_down_their_calls_are_kept_apart(end, count):
    trees = {"f0": ("+", "x", 1), "g0": ("+", "x", end)}
    for letter, level in itertools.product("fg", (1, 2, 3)):
        trees[f"{letter}{level}"] = ("-", "y", ("call", f"{letter}{level - 1}", *"nxy"))
    core = program_of(trees, [("call", name, *"nxy") for name in ("f3", "g3")])
    assert_agree(core, GRID, passes=True)
    assert len(called(functional_program(core)) & trees.keys()) == count


def test_each_operator_is_folded_as_the_heap_computes_it():
    numbers, truths = ["x", "y", -7, -1, 0, 1, 2], [P, Q, ("not", P), True, False]
    trees = [(sign, *pair) for sign in ("+", "-", "*", *COMPARISONS) for pair in itertools.product(numbers, repeat=2)]
    trees += [(sign, left, right) for sign in ("/", "%") for left in numbers for right in (-2, -1, 1, 2)]
    trees += [(sign, left, right) for sign in ("div", "mod") for left in numbers for right in (1, 2)]
    trees += [(sign, *pair) for sign in LOGIC for pair in itertools.product(truths, repeat=2)]
    trees += [("not", (sign, "x", "y")) for sign in COMPARISONS] + [("not", each) for each in truths]
    trees += [("if", *three) for three in itertools.product(truths, repeat=3)]
    assert_agree(program_of({}, trees), GRID[:12], passes=True)


@pytest.mark.parametrize("value", [-3, -2, 3, 4])
def test_a_constant_fits_up_to_its_bounds(value):
    assert_agree(program_of({}, [("fits", value)]), GRID[:1], passes=True)


def test_a_division_stays_behind_its_guard_and_an_input_is_drawn_for_each_call():
    guarded = ("if", ("!=", "y", 0), (">", ("/", "x", "y"), 0), False)
    drawn = [("call", "f", *"nxy")] * 2
    assert_agree(program_of({"f": ("input", "x")}, [guarded, *drawn]), GRID, passes=True)


def test_each_form_of_a_generated_program_has_the_heaps_runs():
    tally = Counter()
    for number in seeds(20):
        core = generated(number)
        task, wanted = Task(core), [heap_run(core, scalars) for scalars in GRID]
        paired = pair_recursions(simplify(labels_as_functions(task.printed)), unrelated=True)
        for program in (task.printed, paired):
            text = print_python(program)
            for scalars, heap in zip(GRID, wanted, strict=True):
                assert agree(heap, python_run(text, scalars)), (number, scalars)
        tally.update(
            paired=any("_and_" in name for name in paired.functions),
            merged=len(called(task.printed) & {"f0", "g0"}) == 1,
        )
    assert tally["paired"] and tally["merged"], tally


@pytest.mark.parametrize("hold", [hold_horn, hold_resolved, hold_unrolling])
def test_the_provers_see_the_heaps_runs(hold):
    tally = sum((hold(generated(number), number) for number in seeds(2)), Counter())
    assert SEED or tally.total() > tally["unknown"], tally


def test_a_paired_call_never_moves_past_an_assertion():
    """Or a call that is left aside would hide the failure before it."""
    down = ("if", "small", ("+", ("again", "x", "y"), 1), "x")
    trees = {"f": down, "g": ("assume", ("!=", "x", 0), down)}
    core = program_of(trees, [("call", "f", *"nxy"), ("assert", ("!=", "x", 0), ("call", "g", *"nxy"))])
    assert_agree(core, GRID, passes=True)
    assert any(isinstance(node, ir.Assert) for f in Task(core).paired.functions.values() for node in ir.walk(f.body))
    assert not Task(core).has_pairs
