"""The unrolling has exactly the runs of a program, and claims all paths only once it has reached no bound."""

from types import SimpleNamespace

import pytest
from cor2x.translator.core import interpreter
from cor2x.translator.core.inputs import ScalarInputs
from cor2x.verifier.engines.unrolling import unroll
from cor2x.verifier.smt.solver import Solver
from cor2x.verifier.task import Task
from core_generator.twins import program_of
from functional_cases import arrays, divisions, long_copy


def decided(task):
    return next(answer for answer in unroll(task, 60) if answer.verdict != "unknown")


def test_divisions_and_arrays():
    for program, fails in (
        *divisions(by_unknowns=False),
        *long_copy(9),
        *(case for number in range(5) for case in arrays(number)),
    ):
        assert decided(SimpleNamespace(inlined=program)).verdict == ("unsafe" if fails else "safe")


@pytest.mark.parametrize("counted", [("loop", 0, ("+", "x", 1)), ("if", "small", ("+", ("again", "x", "y"), 1), 0)])
@pytest.mark.parametrize("most", [2, 3])
def test_a_failure_in_the_last_round_is_not_cut_off(counted, most):
    core = program_of({"f": counted}, [("assert", ("<=", ("call", "f", *"nxy"), most), 0)])
    answer = decided(Task(core))
    if most == 2:
        assert interpreter.run(core, ScalarInputs(answer.inputs)).status == "failed"
    else:
        with Solver(60) as solver:
            assert (answer.verdict, answer.all_paths, solver.send(answer.query)) == ("safe", True, "unsat")


@pytest.mark.parametrize("answers", [["unknown"], ["unsat", "unknown"]])
def test_a_solver_that_gives_up_proves_nothing(answers, monkeypatch):
    said = iter(answers)
    monkeypatch.setattr(Solver, "send", lambda self, script: next(said, "unknown") if "check-sat" in script else "")
    core = program_of({"f": ("loop", 0, ("+", "x", 1))}, [("assert", ("<=", ("call", "f", *"nxy"), 2), 0)])
    assert {answer.verdict for answer in unroll(Task(core), 60)} <= {"unknown"}
