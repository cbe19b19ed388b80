"""What each rewriting makes of the clauses of small programs."""

import pytest
from clause_text import show_clause, show_system
from cor2x.backends import smt
from cor2x.backends.chc import print_system
from cor2x.backends.clauses import Atom, Clause, System
from cor2x.backends.horn import Style, horn_clauses
from cor2x.backends.smt import FALSE, TRUE, Var
from cor2x.verifier.clauses import cases, resolution, tupling
from cor2x.verifier.clauses.blocks import large_blocks, options_for
from cor2x.verifier.clauses.cases import by_cases, loops_by_cases
from cor2x.verifier.clauses.resolution import Resolver, between_loops, without_helpers
from cor2x.verifier.clauses.tupling import has_tuples, tupled, tuples_of
from cor2x.verifier.smt.solver import Solver
from functional_text import CASES, parse
from small_cases import assert_as_committed

BACKWARD, IN_PLACE = Style(forward=False), Style(contexts=True, in_place=99, quantifiers=True)
SHORT = IN_PLACE._replace(path_length=2, paths=1)
REWRITINGS = [
    (without_helpers, BACKWARD, "calls are shared and inlined"),
    (between_loops, IN_PLACE, "loops in a callee"),
    (between_loops, SHORT, "many paths"),
    (loops_by_cases, IN_PLACE, "a loop with a flag and a variant"),
    (tupled, BACKWARD, "two walks of one list"),
    (tupled, BACKWARD, "two recursions on one number"),
    (large_blocks, SHORT, "many paths"),
    (large_blocks, SHORT, "ranges of unknown length"),
    (large_blocks, IN_PLACE, "calls are shared and inlined"),
    (large_blocks, IN_PLACE, "a loop with a flag and a variant"),
]
X, Y, P, OPTION = Var("x", smt.INT), Var("y", smt.INT), Var("p", smt.BOOL), Var("o", smt.Datatype("O"))
TYPES = {OPTION.sort: (smt.Constructor("no", ()), smt.Constructor("yes", (("it", smt.INT),)))}


def clauses(name, style):
    return horn_clauses(parse(CASES[name][0]), style)


def test_the_committed_rewritings_are_current():
    sections = {
        f"{name}, after {rewrite.__name__}": "\n".join(show_system(rewrite(clauses(name, style))))
        for rewrite, style, name in REWRITINGS
    }
    assert_as_committed("rewritings", sections)


def test_clauses_with_nothing_to_rewrite_stay_as_they_are():
    system = clauses("the entry is jumped to", BACKWARD)
    assert tupled(system) is system and not has_tuples(system) and tuples_of(system) is None
    assert list(by_cases(system)) == []


def test_the_steps_of_a_rewriting_can_be_retraced():
    system = clauses("two walks of one list", BACKWARD)
    found = tuples_of(system)
    assert found.system == tupled(system) and has_tuples(found.system)
    assert found.patterns["tuple/0/holds"] == (
        ("make/returns", (0, 1)),
        ("sum/returns", (1, 2)),
        ("size/returns", (1, 3)),
    )
    [(split, origins)] = by_cases(clauses("a loop with a flag and a variant", Style()))
    assert origins.keys() == split.predicates.keys()
    flags = [(case[-2], case[-1].name) for name, case in origins.values() if name == "loop/reached"]
    assert flags == [(False, "Opt/No"), (True, "Opt/Yes")]


@pytest.mark.parametrize(
    ("constraints", "solved"),
    [
        ([("=", X, Y), ("=", 1, Y), P], ["(h 1 1 true o) <-"]),
        ([("and", ("not", P), TRUE, ("not", FALSE), ("=", X, X))], ["(h x y false o) <-"]),
        ([("=", X, ("+", X, 1))], ["(h x y p o) <- (= x (+ x 1))"]),
        ([("=", X, ("+", *[Y] * 12))], [f"(h x y p o) <- (= x (+{' y' * 12}))"]),
        ([("=", OPTION, ("yes", X)), ("=", ("yes", 2), OPTION)], ["(h 2 y p (yes 2)) <-"]),
        ([("or", ("=", OPTION, ("no",)), P), ("<", X, 1)], ["(h x y true o) <- (< x 1)", "(h x y p no) <- (< x 1)"]),
        ([("or", ("=", X, 1), P)], ["(h x y p o) <- (or (= x 1) p)"]),
        ([("<=", X, Y), (">=", X, Y)], ["(h x y p o) <- (<= x y) (>= x y)"]),
        ([("not", ("<", X, Y)), ("not", (">", X, Y))], ["(h x y p o) <- (not (< x y)) (not (> x y))"]),
        ([("=", OPTION, ("no",)), ("=", OPTION, ("yes", X))], []),
        ([("=", X, 1), ("=", X, 2)], []),
        ([("=", X, Y), ("not", ("=", Y, X))], []),
        ([("<", X, Y), (">=", X, Y)], []),
        ([(">", X, Y), ("<=", X, Y)], []),
        ([("not", TRUE)], []),
    ],
)
def test_the_equations_of_a_clause_are_solved(constraints, solved):
    clause = Clause((X, Y, P, OPTION), (), tuple(constraints), Atom("h", (X, Y, P, OPTION)))
    assert list(map(show_clause, Resolver(System(TYPES, {}, (), {})).solve(clause))) == solved


@pytest.mark.parametrize(("factors", "is_linear"), [((2, X), True), ((X, 2, 3), True), ((X, Y), False)])
def test_the_simplex_that_cannot_multiply_gets_only_linear_blocks(factors, is_linear):
    block = Clause((X, Y), (), (("<", ("*", 2, Y), 0), ("=", X, ("*", *factors))), None)
    assert ("solver 2" in options_for([block])) == is_linear


LIMITED = """def size(xs: List) -> int:
    match xs:
        case Nil(): return 0
        case Cons(h, t):
            n = size(t); return n + 1
def both(xs: List, flag: bool) -> int:
    a = size(xs); b = size(xs); return a + b
def again(flag: bool, n):
    if n > 0: again(not flag, n - 1)
again(x < 1, 1); r = both(Cons(x, Nil()), y < 1); assert r != {}"""


@pytest.mark.parametrize(("wrong", "answer"), [(2, "unsat"), (-1, "sat")])
@pytest.mark.parametrize(
    ("rewrite", "module", "limit", "values"),
    [
        (without_helpers, resolution, "_MOST_WORK", [0]),
        (without_helpers, resolution, "_GROWTH", [0]),
        (between_loops, resolution, "_MOST_WORK", [0, 10, 20, 30, 40]),
        (loops_by_cases, cases, "_MOST_CLAUSES", [0, 3]),
        (loops_by_cases, cases, "_MOST_CASES", [1]),
        (tupled, resolution, "_MOST_WORK", [0]),
        (tupled, tupling, "_MOST_TUPLES", [0, 1]),
    ],
)
def test_a_rewriting_that_meets_a_limit_keeps_the_answer(rewrite, module, limit, values, wrong, answer, monkeypatch):
    system = horn_clauses(parse(LIMITED.format(wrong)), BACKWARD)
    for value in values:
        monkeypatch.setattr(module, limit, value)
        with Solver(60) as solver:
            assert solver.send(print_system(rewrite(system))) == answer
