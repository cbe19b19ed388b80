"""The laws of heights are true, and only a value that the run has fixed gets a height."""

import functional_text
import pytest
from cor2x.backends import smt
from cor2x.backends.clauses import Atom, Clause, Predicate, System
from cor2x.backends.horn import Style, horn_clauses
from cor2x.backends.smt import INT, Constructor, Var
from cor2x.verifier.smt.solver import Solver
from cor2x.verifier.termination.heights import with_heights

TREE, PAIR, LIST = (smt.Datatype(f"{name}/type") for name in ("tree", "pair", "list"))
TREES = smt.Array(TREE)
DATATYPES = {
    TREE: (
        Constructor("leaf", ()),
        Constructor("node", (("label", INT), ("children", TREES))),
        Constructor("grid", (("rows", smt.Array(TREES)),)),
    ),
    PAIR: (Constructor("pair", (("left", TREE), ("right", TREE))),),
    LIST: (Constructor("empty", ()), Constructor("more", (("rest", LIST),))),
}
T, U, A, N = Var("t.0", TREE), Var("u.0", TREE), Var("a.0", TREES), Var("n.0", INT)
LEAF = ("leaf",)
LEAVES = (smt.Filled(TREES), LEAF)
POINT = Predicate("f/called", (T,), ("t",), "", "f")


def heights(constraints, *facts):
    """Whether the facts on the heights of `t` and `u` are possible, in a step from `t` to `u`."""
    step = Clause((T, U, A, N), (Atom(POINT.name, (T,)),), tuple(constraints), Atom(POINT.name, (U,)))
    system = with_heights(System(DATATYPES, {POINT.name: POINT}, (step,), {}), ())
    [clause] = system.clauses
    assert [atom.arguments[0] for atom in clause.atoms] == [T, U]
    before, after = (atom.arguments[1] for atom in clause.atoms)
    laws = map(on_numbers, clause.constraints)
    with Solver(60) as solver:
        solver.send("".join(smt.declare_constant(var) for var in clause.variables if var.sort == INT))
        solver.send("".join(f"(assert {smt.show(law)})" for law in laws))
        queries = (f"(push)(assert {smt.show(fact(before, after))})(check-sat)(pop)" for fact in facts)
        return [{"sat": True, "unsat": False}[solver.send(query)] for query in queries]


def on_numbers(term):
    """Without the equations on trees, whose sorts are not declared."""
    if smt.function_of(term) in ("and", "or"):
        return smt.map_parts(term, on_numbers)
    return term if all(var.sort == INT for var in smt.variables([term])) else smt.TRUE


def rises_by(count, start=5):
    return lambda before, after: ("and", ("=", before, start), ("=", after, start + count))


def below(term, at=N):
    return ("select", term, at)


def node(children):
    return ("node", N, children)


@pytest.mark.parametrize(
    ("constraints", "possible"),
    [
        ([("=", U, T)], [0]),
        ([("=", T, node(A)), ("=", U, below(A))], [-2, -1]),
        ([("=", T, node(A)), ("=", U, node(A))], [0]),
        # A write may lower an array, and raises it at most to the new cell.
        ([("=", T, node(A)), ("=", U, node(("store", A, N, LEAF)))], [-2, -1, 0]),
        ([("=", T, node(A)), ("=", U, node(("store", A, N, T)))], [-2, -1, 0, 1]),
        ([("=", T, node(A)), ("=", U, node(("store", A, N, node(("store", A, N, T)))))], [-2, -1, 0, 1, 2]),
        ([("=", T, node(A)), ("=", U, node(("store", A, 0, below(A))))], [-2, -1, 0]),
        ([("=", T, node(A)), ("or", ("=", U, below(A)), ("=", U, T))], [-2, -1, 0]),
        ([("=", T, node(A)), ("=", U, ("ite", ("<", N, 0), below(A), T))], [-2, -1, 0, 1, 2]),
        ([("=", N, 0), ("=", U, T)], [0]),
    ],
)
def test_how_a_step_may_change_the_height(constraints, possible):
    changes = range(-2, 3)
    assert heights(constraints, *map(rises_by, changes)) == [change in possible for change in changes]


def test_a_write_raises_an_array_that_was_empty():
    written = [("=", T, node(A)), ("=", U, node(("store", A, N, LEAF)))]
    assert heights(written, rises_by(1, start=1), rises_by(2, start=1)) == [True, False]


def test_no_height_is_negative_and_an_empty_array_may_have_none():
    facts = [lambda before, _, height=height: ("=", before, height) for height in (-1, 0, 1)]
    assert heights([("=", T, node(A)), ("=", U, T)], *facts) == [False, False, True]
    assert heights([("=", U, T)], *facts) == [False, True, True]


def test_a_step_keeps_its_own_conditions_and_a_query_stays_one():
    same, other = ("=", T, LEAF), ("not", ("=", T, U))
    step = Clause((T, U, N), (Atom(POINT.name, (T,)),), (("<", N, 0), other, same), None)
    [clause] = with_heights(System(DATATYPES, {POINT.name: POINT}, (step,), {}), ()).clauses
    assert clause.head is None and len(clause.premises) == 1 and clause.constraints[:2] == step.constraints[:2]
    assert same in smt.operands("and", clause.constraints[2])


@pytest.mark.parametrize(
    ("sort", "value", "has_height"),
    [
        (TREE, node(LEAVES), True),
        (TREE, T, False),
        (TREE, node(A), False),
        (TREE, node(("store", LEAVES, N, T)), False),
        (TREE, ("grid", (smt.Filled(smt.Array(TREES)), LEAVES)), True),
        (TREE, ("grid", (smt.Filled(smt.Array(TREES)), A)), False),
        (TREES, LEAVES, True),
        (TREES, A, False),
        (PAIR, ("pair", LEAF, LEAF), True),
        (PAIR, ("pair", T, LEAF), False),
        (PAIR, ("pair", LEAF, T), False),
        (LIST, ("empty",), False),
        (INT, 0, False),
    ],
)
def test_a_value_with_an_open_part_has_no_height(sort, value, has_height):
    """`t` and `a` are guesses. The tree beside the value is always fixed."""
    point = POINT._replace(parameters=(Var("v.0", sort), U), labels=("v", "u"))
    entry = Clause((T, A, N), (), (), Atom(point.name, (value, LEAF)))
    system = with_heights(System(DATATYPES, {point.name: point}, (entry,), {}), ())
    assert system.predicates[point.name].labels[2:] == ("height(v)",) * has_height + ("height(u)",)


@pytest.mark.parametrize(("drops", "labels"), [((), ("t", "height(t)")), (("release",), ("t",))])
def test_a_drop_that_walks_through_a_guess_gives_it_no_height(drops, labels):
    text = """def release(t: Tree):
    match t:
        case Leaf(): pass
        case Node(n, below): stop()
def f(t: Tree): pass
open_ = guess(Tree); release(open_); f(open_)"""
    system = with_heights(horn_clauses(functional_text.parse(text), Style(contexts=True)), drops)
    assert system.predicates["f/called"].labels == labels
