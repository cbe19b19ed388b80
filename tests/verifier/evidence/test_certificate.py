"""Each guard of the certificate, against a proof that only it can refuse, and a true twin of that proof."""

import itertools

import pytest
from agreement import core_of
from cor2x.backends import smt
from cor2x.backends.clauses import Atom, Clause, Predicate, System
from cor2x.backends.smt import BOOL, FALSE, INT, TRUE, Quantified, Var
from cor2x.verifier.answers import Answer, Measure, Proof, Recursion, Total
from cor2x.verifier.evidence.certificate import _require_structural, certificate
from cor2x.verifier.evidence.claims import check
from cor2x.verifier.proving.abstraction import GHOST, ghost_instance
from cor2x.verifier.proving.arrays.queries import FIRST, SECOND
from cor2x.verifier.proving.arrays.totals import laws
from cor2x.verifier.proving.recursions import LOWEST_RANK, equations
from cor2x.verifier.smt.sexpr import Definition, Unreadable
from cor2x.verifier.smt.solver import Solver, assertions, declarations
from cor2x.verifier.task import Task
from planting import plant
from support import EXAMPLES

LIST = smt.Datatype("list/type")
CONSTRUCTORS = (smt.Constructor("list/nil", ()), smt.Constructor("list/cons", (("list/h", INT), ("list/t", LIST))))
HEAD, TAIL, WHOLE = Var("field.0", INT), Var("field.1", LIST), Var("value", LIST)
BYTES = smt.Array(INT, 0, 255)
A, B, N, M = Var("a.0", BYTES), Var("b.0", BYTES), Var("n.0", INT), Var("m.0", INT)
NOTHING = System({LIST: CONSTRUCTORS}, {}, (), {})


def system_of(clauses, **parameters):
    predicates = {name: Predicate(name, each, ("",) * len(each), "") for name, each in parameters.items()}
    return NOTHING._replace(predicates=predicates, clauses=tuple(clauses))


def clause(head, premises=(), constraints=()):
    terms = [*(atom.term for atom in (*premises, head) if atom), *constraints]
    return Clause(smt.variables(terms), tuple(premises), tuple(constraints), head)


def answers(system, **proof):
    script, count = certificate(system, Proof("forward", **{"model": {}, **proof}))
    with Solver(30) as solver:
        found = solver.send(script).split()
    assert len(found) == count
    return found


def measure(case, base=0):
    return Measure("size", "size", LIST, INT, (base, case))


@pytest.mark.parametrize("kind", ["measures", "folds"])
@pytest.mark.parametrize(
    "case",
    [
        ("+", 1, ("size", ("list/cons", HEAD, TAIL))),
        ("+", 1, ("size", ("ite", TRUE, TAIL, TAIL))),  # only the rule of descent objects to these three
        ("+", 1, ("size", GHOST)),
        ("+", 1, ("size", TAIL, TAIL)),
        ("+", 1, ("size",)),
        ("+", 1, ("size", WHOLE)),
        ("+", ("size", TAIL), ("other", TAIL)),
        ("+", ("size", TAIL), N),
        Quantified("forall", (TAIL,), ("size", TAIL)),
    ],
)
def test_a_measure_must_descend(case, kind):
    with pytest.raises(Unreadable, match="not defined by recursion on its structure"):
        answers(NOTHING, **{kind: (measure(case),)})


def test_a_planted_loss_of_the_rule_of_descent_lets_such_a_measure_through(monkeypatch):
    """So it is that one check which refuses it above."""
    plant(monkeypatch, _require_structural, "descends and ", "")
    liar = measure(("+", 1, ("size", ("ite", TRUE, TAIL, TAIL))))
    assert "define-funs-rec" in certificate(NOTHING, Proof("forward", {}, (liar,)))[0]


@pytest.mark.parametrize(("base", "least", "holds"), [(0, 0, True), (0, 1, False), (-1, 0, False)])
def test_a_lemma_is_proved_by_induction_before_it_is_assumed(base, least, holds):
    xs = Var("xs.0", LIST)
    system = system_of([clause(Atom("p", (xs,)))], p=(xs,))
    model = dict.fromkeys(("p", "list/type/lemma"), Definition((N,), (">=", N, least)))
    found = answers(system, model=model, measures=(measure(("+", 1, ("size", TAIL)), base),))
    assert found == ["unsat", "unsat" if holds else "sat", "unsat"]


def test_a_false_step_of_an_induction_is_refuted():
    model = {"list/type/lemma": Definition((N,), ("=", N, 0))}
    assert answers(NOTHING, model=model, measures=(measure(("+", 1, ("size", TAIL))),)) == ["unsat", "sat"]


def test_only_a_query_may_choose_the_ghost():
    call, measures = Atom("count/returns", (N, M)), [measure(0)._replace(argument=("count", 1))]
    system = NOTHING._replace(predicates={call.predicate: Predicate(call.predicate, (N, M), ("", ""), "", "count")})
    assert ghost_instance(clause(None, [call]), system, measures) == [("=", GHOST, M)]
    assert ghost_instance(clause(call, [call]), system, measures) == []


@pytest.mark.parametrize(
    ("body", "rank"),
    [(("f", N), ("f", N)), (("g", N), N), (N, ("g", N)), (M, N), (N, M), (("+", N, ("p", N)), N)],
)
def test_a_recursion_uses_only_what_is_defined_before_it(body, rank):
    later = Recursion("g", "g", (N,), ("+", ("f", N), ("g", ("-", N, 1))), ("f", N))
    assert answers(NOTHING, recursions=(Recursion("f", "f", (N,), N, N), later)) == []
    with pytest.raises(Unreadable, match="a recursion is not well defined"):
        answers(NOTHING, recursions=(Recursion("f", "f", (N,), body, rank), later))


@pytest.mark.parametrize(
    ("at", "step", "counts"),
    [(5, -1, True), (5, 0, False), (5, 1, False), (LOWEST_RANK, -1, True), (LOWEST_RANK - 1, -1, False)],
)
def test_a_recursive_call_counts_only_where_a_bounded_rank_falls(at, step, counts):
    known = equations([Recursion("f", "f", (N,), ("+", 1, ("f", ("+", N, step))), N)], [("f", at)])
    with Solver(30) as solver:
        solver.send(smt.declare_function("f", [INT], INT) + assertions(known))
        assert solver.send("(check-sat)") == "sat"
        is_step = ("=", ("f", at), ("+", 1, ("f", at + step)) if counts else 1)
        assert solver.send(f"{assertions([('not', is_step)])}(check-sat)") == "unsat"


@pytest.mark.parametrize(
    ("parameters", "summand"),
    [((A, N), ("select", A, M)), ((A, N), ("array.sum/0", A, N)), ((A, N, N), ("select", A, N)), ((A, N), ("p", N))],
)
def test_a_sum_is_over_its_own_parameters_alone(parameters, summand):
    assert answers(NOTHING, totals=(Total("array.sum/0", (A, N), ("select", A, N)),)) == []
    with pytest.raises(Unreadable, match="a sum is not well defined"):
        answers(NOTHING, totals=(Total("array.sum/0", parameters, summand),))


@pytest.mark.parametrize(
    "summand",
    [
        ("select", A, N),
        ("+", ("select", A, N), N),
        ("select", A, ("+", N, 1)),
        ("*", ("select", A, N), ("select", A, 0)),
    ],
)
def test_the_laws_of_sums_are_true(summand):
    total, filled = Total("array.sum/0", (A, N), summand), (smt.Filled(BYTES), 3)

    def written_out(term):
        """The sum by its definition. Its last argument is always a number here."""
        term = smt.map_parts(term, written_out)
        if smt.function_of(term) != total.name:
            return term
        _, array, end = term
        parts = ("+", 0, 0, *(smt.substitute(summand, {A: array, N: at}) for at in range(min(end, 0), max(end, 0))))
        return parts if end >= 0 else ("-", parts)

    arrays = [filled, *(("store", B, at, M) for at in (-2, -1, 0, 1, 2))]
    uses = [(total.name, array, end) for array, end in itertools.product(arrays, (-2, -1, 0, 1, 2))]
    known = laws([total], uses, clause(None))
    assert len(known) >= 2 * len(uses)
    with Solver(30) as solver:
        wrong = ("not", ("and", *map(written_out, known)))
        assert solver.send(f"{declarations([B, M])}{assertions([wrong])}(check-sat)") == "unsat"


def cell(index):
    return ("select", A, index)


def below(index, fact):
    return ("or", ("not", ("and", ("<=", 0, index), ("<", index, N))), fact)


ALL_ZERO = Quantified("forall", (FIRST,), below(FIRST, ("=", cell(FIRST), 0)))
SOME_ZERO = Quantified("exists", (FIRST,), ("and", ("<=", 0, FIRST), ("<", FIRST, N), ("=", cell(FIRST), 0)))
SORTED = Quantified(
    "forall",
    (FIRST, SECOND),
    below(SECOND, ("or", ("<", FIRST, 0), (">", FIRST, SECOND), ("<=", cell(FIRST), cell(SECOND)))),
)
SHIFTED = ("and", ("=", SECOND, ("+", FIRST, 1)), ("=", cell(SECOND), 0))
EACH_HAS_A_NEXT = Quantified("forall", (FIRST,), Quantified("exists", (SECOND,), below(FIRST, SHIFTED)))
CELLS = {  # what is given and what is claimed, for the cells below `n`; and whether that follows
    "all, to all": (ALL_ZERO, SORTED, True),
    "all, to more": (SORTED, ALL_ZERO, False),
    "some, to all": (SOME_ZERO, ALL_ZERO, False),
    "all of none, to some": (ALL_ZERO, SOME_ZERO, False),
    "all of several, to some": (("and", ALL_ZERO, (">", N, 0), ("<", cell(0), 9)), SOME_ZERO, True),
    "some, to the first": (SOME_ZERO, ("=", cell(0), 0), False),
    "some, to some": (SOME_ZERO, SOME_ZERO, True),
    "all, to one past the end": (ALL_ZERO, ("=", cell(N), 0), False),
    "all, to a plain part": (ALL_ZERO, ("and", ALL_ZERO, (">", N, 0)), False),
    "a witness for each, not one for all": (
        ("and", EACH_HAS_A_NEXT, (">", N, 1)),
        (">", ("+", cell(0), cell(1)), 0),
        False,
    ),
    "the bounds of a cell": (ALL_ZERO, ("and", (">=", cell(N), 0), ("<=", cell(N), 255)), True),
    "no tighter below": (ALL_ZERO, (">", cell(N), 0), False),
    "no tighter above": (ALL_ZERO, ("<", cell(N), 255), False),
}


@pytest.mark.parametrize("name", CELLS)
def test_a_fact_about_cells_follows_only_if_it_is_true(name):
    given, claimed, follows = CELLS[name]
    system = system_of([clause(Atom("q", (A, N)), [Atom("p", (A, N))])], p=(A, N), q=(A, N))
    total = Total("array.sum/0", (A, N), cell(N))  # so that the queries are those for cells
    model = {"p": Definition((A, N), given), "q": Definition((A, N), claimed)}
    assert answers(system, model=model, totals=(total,)) == ["unsat" if follows else "sat"]


def test_each_clause_is_asked_alone_and_a_predicate_that_is_left_out_is_true():
    flag = Var("t.0", BOOL)
    p, q = Atom("p", (flag,)), Atom("q", (flag,))
    system = system_of([clause(None, [p]), clause(None, [q]), clause(p, [q]), clause(q)], p=(flag,), q=(flag,))
    assert answers(system, model={"p": Definition((flag,), FALSE)}) == ["unsat", "sat", "sat", "unsat"]


def test_a_label_cannot_leave_its_comment():
    hostile = "x\n(assert false)"
    system = system_of([clause(None)])
    proof = {"folds": (measure(0)._replace(label=hostile),), "recursions": (Recursion("f", hostile, (N,), N, N),)}
    assert answers(system, **proof) == ["sat"]


@pytest.mark.parametrize(
    ("answer", "program", "verdict"),
    [
        (Answer("safe", query="(assert false)(check-sat)"), "inc_max", "safe"),
        (Answer("safe", query="(check-sat)"), "inc_max", "unknown"),
        (Answer("safe", query="(assert false)"), "inc_max", "unknown"),
        (Answer("safe", query="(assert false)(check-sat)"), "inc_max_broken", "unsafe"),
        (Answer("safe", all_paths=True), "inc_max_broken", "unsafe"),
        (Answer("safe", proof=Proof("no such encoding", {})), "inc_max", "unknown"),
        (Answer("unknown", all_paths=True), "inc_max", "unknown"),
    ],
)
def test_a_claim_is_held_to_its_evidence(answer, program, verdict):
    assert check(answer, Task(core_of(EXAMPLES / f"{program}.cor")), 30).verdict == verdict


@pytest.mark.parametrize("said", ["", "unsat", "unknown " * 99, "unsat " * 99])
def test_each_query_needs_its_own_unsat(said, monkeypatch):
    monkeypatch.setattr(Solver, "send", lambda self, script: said)
    task = Task(core_of(EXAMPLES / "mc91_broken.cor"))
    assert check(Answer("safe", proof=Proof("forward", {})), task, 30).verdict == "unknown"
