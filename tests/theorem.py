"""The paper's theorem as a property: the heap and the functional program have the same runs, in every output."""

from collections import Counter

from agreement import assert_agree, sample_inputs
from cor2x.backends.chc import print_system
from cor2x.backends.horn import Style, horn_clauses
from cor2x.translator.core import interpreter
from cor2x.translator.core.inputs import RandomInputs, ScalarInputs
from cor2x.translator.functional import functional_program
from cor2x.verifier.engines.unrolling import by_one_query, unroll
from cor2x.verifier.task import Task
from pinning import pinned
from plain_z3 import solved

STYLES = [Style(), Style(forward=False), Style(contexts=True), Style(path_length=3, paths=1)]
_SECONDS = 0.7  # for one query


def runs(core, seed):
    """Any numbers, and numbers that fit the types, without which few runs would get past a sequence."""
    drawn = [RandomInputs(seed + offset, scale=4) for offset in range(2)]
    for inputs in drawn:
        interpreter.run(core, inputs, 20_000)
    return [*sample_inputs(3, seed), *(inputs.scalars for inputs in drawn)]


def hold_python(core, seed):
    for passes in (True, False):
        assert_agree(core, runs(core, seed), passes)


def hold_ocaml(core, seed):
    for passes in (True, False):
        assert_agree(core, runs(core, seed), passes, ocaml=True)


def hold_horn(core, seed):
    """A solver may give no answer, so this counts the answers."""
    tally = Counter()
    for program, fails in pinned(core, seed):
        for passes in (True, False):
            text = print_system(horn_clauses(functional_program(program, passes), STYLES[seed % len(STYLES)]))
            answer = solved(text, _SECONDS, effort=400_000)
            assert answer != ("sat" if fails else "unsat"), f"{answer}, with {passes=}"
            tally[answer] += 1
    return tally


def hold_resolved(core, seed):
    tally = Counter()
    for program, fails in pinned(core, seed):
        task = Task(program)
        for encoding in ("tupled", "unfolded"):
            answer = solved(print_system(task.system(encoding)), _SECONDS)
            assert answer != ("sat" if fails else "unsat"), f"{answer}, {encoding}"
            tally[answer] += 1
    return tally


def hold_unrolling(core, seed):
    """The program that the provers get: all its functional runs at once, whatever the guesses."""
    tally = Counter()
    for program, fails in pinned(core, seed):
        assert not (fails and any(by_one_query(Task(program), 2)))
        for depth, answer in enumerate(unroll(Task(program), 2)):
            if answer.verdict != "unknown" or depth > 6:
                assert answer.verdict != ("safe" if fails else "unsafe")
                if answer.verdict == "unsafe":
                    assert interpreter.run(program, ScalarInputs(answer.inputs)).status == "failed"
                tally[answer.verdict] += 1
                break
    return tally
