"""The Horn clauses say exactly what a program computes, in each way to write them."""

import pytest
from cor2x.backends.chc import print_system
from cor2x.backends.horn import Style, horn_clauses
from cor2x.verifier.smt.instantiation import grounded
from cor2x.verifier.smt.solver import Solver, assertions, declarations
from cor2x.verifier.task import ENCODINGS, Task
from core_generator.twins import program_of
from functional_cases import arrays, divisions


def can_fail(program):
    """Without a loop or a call it is one clause, which needs no Horn solver."""
    [query] = horn_clauses(program, Style(path_length=10**6, quantifiers=True)).clauses
    with Solver(60) as solver:
        given = assertions(grounded(query.constraints, rounds=8))
        return {"sat": True, "unsat": False}[solver.send(f"{declarations(query.variables)}{given}(check-sat)")]


def test_division_truncates_whatever_the_signs():
    for program, fails in divisions():
        assert can_fail(program) == fails


def test_ranges_with_quantifiers():
    for number in range(5):
        for program, fails in arrays(number):
            assert can_fail(program) == fails, number


@pytest.mark.parametrize("style", [Style(), Style(path_length=3, paths=1)])
def test_ranges_as_recursions_lose_no_failure(style):
    _, (program, _) = arrays(1)
    with Solver(60) as solver:
        assert solver.send(print_system(horn_clauses(program, style))) == "unsat"


def counting(most):
    """`f` counts up to `n % 4` in a loop, and is called twice, once from a branch of a loop in the entry."""
    step = ("+", "x", ("if", (">", "y", 0), ("call", "f", 1, 0, 0), 0))
    counted = ("+", ("call", "f", *"nxy"), ("loop", 0, step))
    checked = ("assume", (">=", "n", 0), ("assert", ("<=", counted, most), 0))
    return Task(program_of({"f": ("loop", 0, ("+", "x", 1))}, [checked]))


@pytest.mark.parametrize("encoding", [name for name in ENCODINGS if name != "addresses"])
def test_each_encoding_has_the_failure_of_the_last_round_and_no_other(encoding):
    for most, wanted in ((5, "unsat"), (6, "sat")):
        with Solver(60) as solver:
            assert solver.send(print_system(counting(most).system(encoding))) == wanted
