"""Each guard of a proof of termination, against an endless run or a rank that only it can refuse."""

from itertools import islice, product
from types import SimpleNamespace

import core_text
import functional_text
import pytest
from cor2x.backends import smt
from cor2x.backends.clauses import Atom, Clause, Predicate, System
from cor2x.backends.smt import INT, Constructor, Quantified, Var
from cor2x.verifier.answers import Measure
from cor2x.verifier.proving.abstraction import field
from cor2x.verifier.proving.recursions import OPERATIONS
from cor2x.verifier.smt.solver import Solver
from cor2x.verifier.termination import endless
from cor2x.verifier.termination.check import Ranking, check_ranking, lowered
from cor2x.verifier.termination.finite import fixed_parts
from cor2x.verifier.termination.goal import Goal
from cor2x.verifier.termination.steps import clauses_of, loops_to_rank

NEVER = 10**6  # seconds
LIST = smt.Datatype("list/type")
LISTS = smt.Array(LIST)
DATATYPES = {LIST: (Constructor("empty", ()), Constructor("more", (("first", INT), ("rest", LIST))))}
SIZE = Measure("size", "size", LIST, INT, (0, ("+", 1, ("size", field(1, LIST)))))
XS, YS, A, N, M = Var("xs.0", LIST), Var("ys.0", LIST), Var("a.0", LISTS), Var("n.0", INT), Var("m.0", INT)
EMPTY, HERE, THERE = ("empty",), ("select", A, N), ("select", A, M)
EMPTIES = (smt.Filled(LISTS), EMPTY)
PLAIN = SimpleNamespace(drops=(), given=(), counted=())


def system_of(*clauses):
    """Each clause is a head, premises and constraints. An atom is a name and two lists. The variables are guesses."""
    made = [
        Clause((XS, YS, A, N, M), tuple(Atom(p[0], p[1:]) for p in premises), tuple(constraints), Atom(h[0], h[1:]))
        for h, premises, constraints in clauses
    ]
    names = dict.fromkeys(atom.predicate for clause in made for atom in clause.atoms)
    return System(DATATYPES, {n: Predicate(n, (XS, YS), ("xs", "ys"), "", n) for n in names}, tuple(made), {})


def is_first_fixed(*clauses):
    return (XS, "size") in fixed_parts(system_of(*clauses), (SIZE,), ())["f"]


@pytest.mark.parametrize(
    ("left", "right", "value", "is_fixed"),
    [
        (A, EMPTIES, THERE, True),
        (XS, ("select", EMPTIES, N), XS, True),
        (HERE, EMPTY, THERE, False),
        (HERE, XS, XS, False),
        (("store", A, N, EMPTY), EMPTIES, HERE, False),
        (("ite", ("<", N, 0), XS, YS), EMPTY, XS, False),
        (("ite", ("<", N, 0), XS, YS), EMPTY, YS, False),
        (("rest", XS), EMPTY, ("rest", YS), False),
    ],
)
def test_an_equation_fixes_only_what_it_says_all_of(left, right, value, is_fixed):
    for equation in (("=", left, right), ("=", right, left)):
        assert is_first_fixed((("f", value, EMPTY), [], [equation])) == is_fixed
        assert not is_first_fixed((("f", value, EMPTY), [], [("not", equation)]))


@pytest.mark.parametrize("quantifier", ["forall", "exists"])
def test_an_array_is_fixed_only_if_all_its_cells_are(quantifier):
    fact = Quantified(quantifier, (M,), ("=", THERE, EMPTY))
    assert is_first_fixed((("f", HERE, EMPTY), [], [fact])) == (quantifier == "forall")


@pytest.mark.parametrize(
    ("summary", "call", "value", "is_fixed"),
    [
        ((XS, XS), (EMPTY, YS), YS, True),
        ((XS, XS), (HERE, YS), YS, False),
        ((XS, XS), (EMPTY, HERE), THERE, False),
        ((HERE, THERE), (EMPTY, YS), YS, False),
    ],
)
def test_a_call_that_fixes_one_cell_does_not_fix_another(summary, call, value, is_fixed):
    assert is_first_fixed((("g", *summary), [], []), (("f", value, EMPTY), [("g", *call)], [])) == is_fixed


@pytest.mark.parametrize(
    ("rank", "is_refused"),
    [
        ([("size", YS)], False),
        ([("size", XS)], True),
        ([0, ("size", XS)], True),
        ([("+", ("size", YS), ("size", XS))], True),
        ([("size", ("rest", XS))], True),
        ([("size", YS), ("+", 1, N)], True),
    ],
)
def test_no_part_of_a_rank_may_speak_of_an_open_value_or_of_a_clauses_variable(rank, is_refused):
    """`xs` is fixed at `f`, and open at `g`."""
    system = system_of((("f", EMPTY, EMPTY), [], []), (("g", XS, EMPTY), [], []))
    finding = check_ranking(PLAIN, system, Ranking({"f": (("size", XS),), "g": tuple(rank)}, {}, (SIZE,)), 60)
    assert (finding.verdict, finding.refuted) == (("unknown", True) if is_refused else ("safe", False))


def test_no_earlier_part_of_a_long_rank_may_rise():
    def value(term):
        return OPERATIONS[term[0]](*map(value, term[1:])) if isinstance(term, tuple) else smt.value_of(term)

    for after in product((0, 1, 2), repeat=3):
        assert value(lowered((1, 1, 1), after)) == (after < (1, 1, 1))


def with_rank(goal, rank):
    """The verdict if each point of a loop has this rank, which is made from its parameters."""
    system = clauses_of(goal, 99)
    points = [system.predicates[step.source.predicate] for loop in loops_to_rank(system, goal) for step in loop]
    assert points
    ranks = {each.name: rank(dict(zip(each.labels, each.parameters, strict=True))) for each in points}
    return check_ranking(goal, system, Ranking(ranks, {}, None), 60).verdict


@pytest.mark.parametrize("said", ["", "unsat"])
def test_a_solver_that_stops_early_confirms_no_rank(said, monkeypatch):
    goal = Goal(core_text.parse("n = x + 0\nwhile n > 0: n = n - 1"))
    assert with_rank(goal, lambda named: (named["n"],)) == "safe"
    monkeypatch.setattr(Solver, "send", lambda *_: said)
    assert with_rank(goal, lambda named: (named["n"],)) == "unknown"


@pytest.mark.parametrize("mark", ["", "@library\n"])
@pytest.mark.parametrize(("step", "low", "verdict"), [(-1, 0, "safe"), (-1, -9, "unknown"), (1, 0, "unknown")])
def test_a_loop_that_ends_only_by_an_overflow_has_no_rank(step, low, verdict, mark):
    text = f"{mark}def f(n):\n    while n != 5: n = n + {step}; fits(n, {low}, 9)\nf(any(int))"
    goal = Goal(core_text.parse(text))
    assert with_rank(goal, lambda named: (("-", 9, ("*", step, named["n"])),)) == verdict


@pytest.mark.parametrize(("body", "verdict"), [("pass", "safe"), ("while any(bool): pass", "unknown")])
def test_a_loop_inside_the_counted_function_is_no_progress(body, verdict):
    text = f"def tick():\n    {body}\nwhile any(bool): tick()"
    goal = Goal(core_text.parse(text), "tick", frozenset({"tick"}))
    assert with_rank(goal, lambda named: (named["calls_left"],)) == verdict


@pytest.mark.parametrize("body", ["f()", "label(0); goto(0)"])
def test_a_model_of_the_library_needs_a_rank_too(body):
    goal = Goal(core_text.parse(f"@library\ndef f(): {body}\nf()"))
    assert not goal.is_trivial and with_rank(goal, lambda _: ()) == "unknown"


def test_equal_functions_are_not_merged():
    """One of them may be taken to end."""
    one = "def {0}(n):\n    if n > 0: {0}(n - 1)\n"
    goal = Goal(core_text.parse(f"{one.format('f')}{one.format('g')}f(any(int)); g(any(int))"))
    assert len(loops_to_rank(clauses_of(goal, 0), goal)) == 2


@pytest.mark.parametrize(("given", "count"), [("", 1), ("f", 1), ("g", 1), ("fg", 0)])
def test_a_cycle_is_taken_to_end_only_if_all_its_functions_are(given, count):
    system = system_of((("f", XS, YS), [("g", XS, YS)], []), (("g", XS, YS), [("f", XS, YS)], []))
    assert len(loops_to_rank(system, SimpleNamespace(given=set(given)))) == count


@pytest.mark.parametrize("drops", [(), ("release",)])
def test_the_steps_have_no_height_of_a_guess_that_was_dropped(drops):
    text = """def release(t: Tree):
    match t:
        case Leaf(): pass
        case Node(n, below): release(t); stop()
def f(t: Tree): f(t)
open_ = guess(Tree); release(open_); f(open_)"""
    system = clauses_of(SimpleNamespace(program=functional_text.parse(text), drops=drops), 0)
    assert ("height(t)" in system.predicates["f/called"].labels) == (not drops)


def unrolled(text, monkeypatch):
    monkeypatch.setattr(endless, "_DEEPEST", 8)
    monkeypatch.setattr(endless, "_SECONDS_PER_QUERY", 600)
    monkeypatch.setattr(endless, "_REPLAY_STEPS", 1_000)
    return {each.verdict for each in endless.by_unrolling(Goal(core_text.parse(text)), NEVER)}


@pytest.mark.parametrize(
    ("steps", "found"), [((1, 1), {"safe"}), ((1, -1), set()), ((-1, 1), set()), ((1, 0), {"unsafe"})]
)
def test_an_unrolling_shows_that_runs_end_only_if_no_loop_is_cut(steps, found, monkeypatch):
    one = "def {}(n):\n    while n > 0: n = n - {}\n"
    text = "".join(map(one.format, "fg", steps)) + "f(x + 0); g(y + 0)"
    assert unrolled(text, monkeypatch) == found


def test_an_unrolling_shows_nothing_without_an_answer(monkeypatch):
    monkeypatch.setattr(Solver, "send", lambda *_: "unknown")
    assert not unrolled("n = x + 0\nwhile n > 0: n = n - 1", monkeypatch)


def test_a_run_is_endless_only_if_the_heap_repeats(monkeypatch):
    monkeypatch.setattr(endless, "_returns", lambda *_: [smt.TRUE])
    assert unrolled("n = x + 0\nwhile n > 0: n = n - 1\nfail()", monkeypatch) == {"safe"}


@pytest.mark.parametrize(("failures", "found"), [(False, []), (True, ["unsafe"])])
def test_a_run_that_fails_is_not_an_endless_one(failures, found):
    findings = endless.by_trials(Goal(core_text.parse("fail()")), -1.0, failures)
    assert [each.verdict for each in islice(findings, 2)] == found
