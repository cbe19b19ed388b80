"""The trusted parts of a proof of termination, on small programs."""

from itertools import product
from types import SimpleNamespace

import core_text
import functional_text
import pytest
from clause_text import show_system
from cor2x.backends import smt
from cor2x.backends.clauses import Atom, Clause, Predicate, System
from cor2x.backends.horn import Style, horn_clauses
from cor2x.translator.diagnostics import InternalError
from cor2x.verifier.answers import Measure
from cor2x.verifier.proving.abstraction import field, lemma
from cor2x.verifier.proving.recursions import OPERATIONS
from cor2x.verifier.smt.sexpr import Definition
from cor2x.verifier.termination.check import Ranking, check_ranking, lowered
from cor2x.verifier.termination.finite import deep_measures, fixed_parts
from cor2x.verifier.termination.goal import Goal
from cor2x.verifier.termination.heights import with_heights
from cor2x.verifier.termination.steps import clauses_of, loops_to_rank, steps_of
from small_cases import assert_as_committed

LIST = smt.Datatype("List/type")
SIZE = Measure("size", "size", LIST, smt.INT, (0, ("+", 1, ("size", field(1, LIST)))))
TICKING = """def tick(n) -> int:
    assert n != 9; return n
def idle(n) -> int: return n + 1
n = x + 0
while n > 0:
    if n < y: tick(idle(n))
    n = n - 1; fits(n, 0, 9); fits(n, -9, 9)
b = any(List)"""


def test_the_committed_goals_are_current():
    tree = """def walk(t: Tree, i):
    match t:
        case Leaf(): pass
        case Node(n, below):
            other = write(below, 0, read(below, i)) if i < n else below
            walk(read(other, 1), n)
open_ = guess(Tree); walk(Node(x, fill(Leaf())), y)"""
    goals = {"every run ends": Goal(core_text.parse(TICKING))}
    goals["progress"] = Goal(core_text.parse(TICKING), "tick", frozenset({"tick"}))
    sections = {
        name: "\n".join([functional_text.show(goal.program), *show_system(clauses_of(goal, 99))])
        for name, goal in goals.items()
    }
    system = horn_clauses(functional_text.parse(tree), Style(contexts=True))
    assert_as_committed("goals", sections | {"heights": "\n".join(show_system(with_heights(system, ())))})


@pytest.mark.parametrize(
    ("text", "is_trivial"),
    [
        ("def f(): pass\nf(); f(); b = any(List)", True),
        ("def f(): f()\nf()", False),
        ("def f():\n label(0); goto(0)\nf()", False),
    ],
)
def test_only_a_program_without_loops_and_recursions_needs_no_rank(text, is_trivial):
    assert Goal(core_text.parse(text)).is_trivial == is_trivial


def test_only_what_the_translation_adds_is_taken_to_end():
    text = "def release_own(): release_own()\nb = any(List); v = [mut(x)]; truncate(v, 0); release_own(); return b"
    goal = Goal(core_text.parse(text))
    assert (goal.given, goal.drops) == ({"any_List", "release_elements"}, {"release_elements"})
    [[step]] = loops_to_rank(clauses_of(goal, 0), goal)
    assert step.source.predicate == step.target.predicate == "release_own/called"


def test_a_rank_is_lowered_if_a_part_falls_from_0_or_more_and_none_before_it_rises():
    def value(term):
        return OPERATIONS[term[0]](*map(value, term[1:])) if isinstance(term, tuple) else smt.value_of(term)

    for a, b, c, d in product((-2, -1, 0, 1), repeat=4):
        assert value(lowered((a, b), (c, d))) == ((0 <= a > c) or (c <= a and 0 <= b > d))
    assert not value(lowered((), ()))


@pytest.mark.parametrize(
    ("rank", "verdict"),
    [
        (lambda n: [n], "safe"),
        (lambda n: [0, n, 1], "safe"),
        (lambda n: [("-", 0, n)], "unknown"),
        (lambda n: [("-", n, 2)], "unknown"),
        (lambda n: [], "unknown"),
        (lambda n: [("+", n, smt.Var("other.0", smt.INT))], "unknown"),
    ],
)
def test_only_a_rank_that_falls_is_accepted(rank, verdict):
    goal = Goal(core_text.parse("n = x + 0\nwhile n > 0: n = n - 1"))
    [[step]] = loops_to_rank(system := clauses_of(goal, 99), goal)
    [n] = system.predicates[step.source.predicate].parameters
    finding = check_ranking(goal, system, Ranking({step.source.predicate: tuple(rank(n))}, {}, None), 60, explain=True)
    assert finding.verdict == verdict
    assert verdict != "safe" or finding.invariants[0].endswith(": n" if len(rank(n)) == 1 else ": (0, n)")


@pytest.mark.parametrize(
    ("text", "is_fixed"),
    [
        ("f(Cons(x, Nil()))", True),
        ("n = guess(int); f(Cons(n, Nil()))", True),
        ("f(open_)", False),
        ("f(Cons(x, open_))", False),
        ("settle(open_, Nil()); f(open_)", True),
        ("settle(Cons(x, open_), Cons(x, Nil())); f(open_)", True),
        ("other_ = guess(List); settle(open_, other_); f(open_)", False),
        ("a = Nil() if x < 1 else Cons(x, Nil()); f(a)", True),
        ("a = Nil() if x < 1 else open_; f(a)", False),
        ("if x < 1: settle(open_, Nil())\nf(open_)", False),
        ("a = second(open_, Nil()); f(a)", True),
        ("a = second(Nil(), open_); f(a)", False),
        ("a = both(Nil(), Nil()); f(a)", True),
        ("a = both(open_, Nil()); f(a)", False),
        ("f(Nil()); f(open_)", False),
        ("release(open_); f(open_)", False),
        ("a = write(fill(Nil()), x, Nil()); f(read(a, y))", True),
        ("a = write(fill(Nil()), x, open_); f(read(a, y))", False),
        ("a = fill(open_); settle(read(a, x), Nil()); f(open_)", False),
        ("a = splice(fill(Nil()), 0, x, fill(Nil()), 0); f(read(a, y))", True),
        ("a = splice(fill(Nil()), 0, x, fill(open_), 0); f(read(a, y))", False),
    ],
)
def test_a_size_counts_only_if_the_run_so_far_has_fixed_the_whole_value(text, is_fixed):
    functions = """def f(xs: List): pass
def second(a: List, b: List) -> List: return b
def both(a: List, b: List) -> List:
    if 0 < 1: return a
    else: return b
def release(a: List):
    match a:
        case Nil(): pass
        case Cons(h, t): release(t)
open_ = guess(List)
"""
    system = horn_clauses(functional_text.parse(functions + text), Style(contexts=True, quantifiers=True))
    assert bool(fixed_parts(system, (SIZE,), ["release"])["f/called"]) == is_fixed


def test_a_measure_is_deep_if_it_leads_to_a_recursion():
    above, flat = (SIZE._replace(name=name, cases=(0, case)) for name, case in (("a", SIZE.cases[1]), ("b", 1)))
    assert deep_measures([SIZE, above, flat]) == {"size", "a"}


@pytest.mark.parametrize("start", ["given", "guessed", "selected", "dropped"])
def test_a_falling_size_is_a_rank_only_if_the_value_is_fixed(start):
    """The size of `ys` is always allowed. A drop walks through `xs`, which does not fix it."""
    constructors = (smt.Constructor("empty", ()), smt.Constructor("more", (("first", smt.INT), ("rest", LIST))))
    xs, ys, n, empty = smt.Var("xs.0", LIST), smt.Var("ys.0", LIST), smt.Var("n.0", smt.INT), ("empty",)
    point = Predicate("f/called", (xs, ys), ("xs", "ys"), "")._replace(function="f")
    drop = Predicate("release/returns", (xs,), ("xs",), "")._replace(function="release")
    first = {"given": ("more", n, empty), "selected": ("rest", xs)}.get(start, xs)
    step = Clause((xs, ys, n), (Atom(point.name, (("more", n, xs), ys)),), (), Atom(point.name, (xs, ys)))
    entry = Clause((xs, n), (Atom(drop.name, (xs,)),) * (start == "dropped"), (), Atom(point.name, (first, empty)))
    clauses = (Clause((), (), (), Atom(drop.name, (empty,))), entry, step)
    system, size = (
        System({LIST: constructors}, {point.name: point, drop.name: drop}, clauses, {}),
        smt.Var("s", smt.INT),
    )
    model = {lemma(LIST): Definition((size,), (">=", size, 0))}
    ranking = Ranking({point.name: (("size", xs), ("size", ys))}, model, (SIZE,))
    goal = SimpleNamespace(drops={"release"}, given={"release"}, counted=())
    assert check_ranking(goal, system, ranking, 60).verdict == ("safe" if start == "given" else "unknown")
    with pytest.raises(InternalError, match="two points"):
        steps_of(system._replace(clauses=(step._replace(premises=step.premises * 2),)))


@pytest.mark.parametrize("least", list(product((0, 1), repeat=3)))
def test_each_step_of_each_loop_must_lower_its_rank(least):
    text = """def f(n):
    if n > 5: f(n - {})
    if n > 0: f(n - {})
def g(n):
    if n > 0: g(n - {})
f(any(int)); g(any(int))"""
    system = clauses_of(goal := Goal(core_text.parse(text.format(*least))), 0)
    points = [step.source.predicate for loop in loops_to_rank(system, goal) for step in loop]
    ranking = Ranking({name: system.predicates[name].parameters for name in points}, {}, None)
    assert check_ranking(goal, system, ranking, 60).verdict == ("safe" if all(least) else "unknown")
