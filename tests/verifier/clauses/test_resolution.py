"""Tupled and unfolded clauses are trusted, so they must lose no failure."""

from collections import Counter

import pytest
from cor2x.backends.chc import print_system
from cor2x.translator.load import load_one
from cor2x.translator.source import read_source
from cor2x.verifier.clauses import resolution
from cor2x.verifier.clauses.tupling import has_tuples
from cor2x.verifier.task import Task
from plain_z3 import solved
from support import EXAMPLES, PROGRAMS, needs


def task(path):
    return Task(load_one(read_source(str(path))))


@needs("rustc")
@pytest.mark.parametrize("family", ["list", "tree", "equal"])
def test_the_clauses_of_a_broken_program_have_no_model(family):
    answers = Counter()
    for path in sorted((PROGRAMS / "proofs").glob(f"{family}_*_broken.rs"))[::2]:
        broken = task(path)
        for encoding in ["unfolded"] + ["tupled"] * has_tuples(broken.system("tupled")):
            answer = solved(print_system(broken.system(encoding)), 10, effort=300_000)
            assert answer != "sat", (path.name, encoding)
            answers[encoding, answer] += 1
    assert min(answers["unfolded", "unsat"], answers["tupled", "unsat"]) >= 1, answers


def test_too_much_work_leaves_the_clauses_as_they_are(monkeypatch):
    assert has_tuples(task(EXAMPLES / "inc_some.cor").system("tupled"))
    monkeypatch.setattr(resolution, "_MOST_WORK", 20)
    program = task(EXAMPLES / "inc_some.cor")
    assert program.system("tupled") == program.system("backward")
    assert program.system("unfolded") == program.system("contexts")
