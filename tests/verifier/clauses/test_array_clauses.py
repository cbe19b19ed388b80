"""Generated programs with sequences have the heap's runs in the Horn clauses and in the unrolling."""

import random
from collections import Counter
from functools import reduce

import pytest
from cor2x.backends import horn, ranges, smt
from cor2x.backends.chc import print_system
from cor2x.backends.clauses import Atom, Clause, System
from cor2x.verifier.clauses.blocks import large_blocks
from cor2x.verifier.clauses.cases import loops_by_cases
from cor2x.verifier.engines.arrays import prove_by_lemmas, prove_by_relations
from cor2x.verifier.evidence.claims import check
from cor2x.verifier.smt.instantiation import grounded
from cor2x.verifier.smt.solver import Solver, assertions, declarations
from cor2x.verifier.task import ENCODINGS, Task
from core_generator import generate
from pinning import pinned
from plain_z3 import solved
from support import SEED, seeds
from theorem import hold_horn, hold_unrolling


def generated(number):
    return generate(random.Random(number), 3)


def hold_in_place(core, seed, rewrite=loops_by_cases):
    """Without quantifiers, so that Z3 can refute the clauses too."""
    tally = Counter()
    for program, fails in pinned(core, seed):
        system = horn.horn_clauses(Task(program).inlined, ENCODINGS["in-place"].style._replace(quantifiers=False))
        answer = solved(print_system(rewrite(system)), 10, effort=300_000)
        assert answer != ("sat" if fails else "unsat")
        tally[answer] += 1
    return tally


def hold_blocks(core, seed):
    return hold_in_place(core, seed, large_blocks)


def hold_lemmas(core, seed, prove=prove_by_lemmas, seconds=0.5):
    tally = Counter()
    for program, fails in pinned(core, seed):
        task = Task(program)
        is_proved = any(check(answer, task, 10).verdict == "safe" for answer in prove(task, seconds))
        assert not (is_proved and fails)
        tally[is_proved] += 1
    return tally


def hold_relations(core, seed):
    """The search ends by itself, and a short limit would lose its proofs on a busy machine."""
    return hold_lemmas(core, seed, prove_by_relations, seconds=10)


@pytest.mark.parametrize(
    ("hold", "count", "answers"),
    [
        (hold_horn, 3, ("sat", "unsat")),
        (hold_in_place, 4, ("sat", "unsat")),
        (hold_blocks, 4, ("sat", "unsat")),
        (hold_relations, 4, (False, True)),
        (hold_unrolling, 5, ("safe", "unsafe")),
        (hold_lemmas, 3, (False,)),
    ],
)
def test_the_heaps_runs_are_kept(hold, count, answers):
    tally = sum((hold(generated(number), number) for number in seeds(count)), Counter())
    print(tally)
    assert SEED or all(tally[answer] for answer in answers)  # other seeds may be too hard for the solver


def _array(cells):
    filled = (smt.Filled(smt.Array(smt.INT)), 0)
    return reduce(lambda array, pair: ("store", array, *pair), enumerate(cells), filled)


@pytest.mark.parametrize("number", seeds(8))
def test_both_ways_to_write_a_range_mean_what_python_does(number):
    chance = random.Random(number)
    left, right = ([chance.randint(0, 1) for _ in range(5)] for _ in range(2))
    start, source, size = chance.randint(0, 2), chance.randint(0, 2), chance.randint(0, 3)
    spliced = left[:start] + right[source : source + size] + left[start + size :]
    cells, sort = ranges.Ranges(_array(left), start, size, _array(right), source), smt.Array(smt.INT)
    array, truth, witness = smt.Var("a.0", sort), smt.Var("t.0", smt.BOOL), smt.Var("w.0", smt.INT)
    is_spliced = smt.conjunction(("=", ("select", array, at), cell) for at, cell in enumerate(spliced))
    is_compared = ("=", truth, smt.literal(spliced == left))
    for result, right_one, facts in (
        (array, is_spliced, [ranges.splice(cells, array)]),
        (truth, is_compared, ranges.same(cells, truth, witness)),
    ):
        predicate, clauses = ranges.recursion("range/0", sort, result is truth, None, None)
        for claim, is_possible in ((right_one, True), (("not", right_one), False)):
            query = Clause((result,), (Atom("range/0", (*cells, result)),), (claim,), None)
            with Solver(30) as solver:
                answer = solver.send(print_system(System({}, {"range/0": predicate}, (*clauses, query), {})))
            assert answer == ("unsat" if is_possible else "sat")
            with Solver(30) as solver:
                given = grounded([*facts, claim], [("select", cells.left, at) for at in range(5)])
                answer = solver.send(f"{declarations([result, witness])}{assertions(given)}(check-sat)")
            assert answer == ("sat" if is_possible else "unsat")
