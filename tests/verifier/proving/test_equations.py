"""Lemmas by induction: the check accepts a sound proof, and no definition or induction that goes in a circle."""

import pytest
from cor2x.backends import smt
from cor2x.backends.clauses import System
from cor2x.backends.smt import Var
from cor2x.translator.load import load
from cor2x.translator.source import read_source
from cor2x.verifier.answers import Function, Lemma, Proof
from cor2x.verifier.engines.equations import prove_by_equations
from cor2x.verifier.evidence.certificate import certificate
from cor2x.verifier.evidence.claims import check
from cor2x.verifier.smt.sexpr import Unreadable
from cor2x.verifier.smt.solver import Solver
from cor2x.verifier.task import Task
from support import PROGRAMS, needs

LIST = smt.Datatype("List/type")
TYPES = {LIST: (smt.Constructor("nil", ()), smt.Constructor("cons", (("first", smt.INT), ("rest", LIST))))}
XS, N = Var("xs.0", LIST), Var("n.0", smt.INT)
IS_NIL = (smt.Tester("nil"), XS)
LENGTH = Function("length", "length", (XS,), smt.INT, ("ite", IS_NIL, 0, ("+", 1, ("length", ("rest", XS)))), XS, 0)


def proved(functions, *lemmas):
    script, count = certificate(System(TYPES, {}, (), {}), Proof("", {}, functions=functions, lemmas=lemmas))
    with Solver(5, 30_000) as solver:
        answers = solver.send(f"(set-option :smt.mbqi false){script}").split()
    assert len(answers) == count
    return [answer == "unsat" for answer in answers]


def task_of(name):
    return Task(load(read_source(str(PROGRAMS / "proofs" / f"{name}.rs")))[0])


@pytest.mark.parametrize(("least", "holds"), [(0, True), (1, False)])
def test_induction_on_data_needs_its_base_case(least, holds):
    assert proved((LENGTH,), Lemma((XS,), (">=", ("length", XS), least), XS, (("length", XS),))) == [holds]


@pytest.mark.parametrize("rank", [N, ("-", N), 0])
def test_induction_on_integers_has_a_bottom(rank):
    """Each value of this function is its neighbour's, so an endless descent would prove anything about it."""
    step = ("+", N, -1 if rank is N else 1)
    endless = Function("f", "f", (N,), smt.INT, ("f", step), rank, 0)
    assert proved((endless,), Lemma((N,), ("=", ("f", N), 7), rank, (("f", N),))) == [False]


@pytest.mark.parametrize("argument", [XS, ("rest", XS), ("cons", 0, XS), ("rest", ("cons", 0, XS))])
def test_a_recursion_that_does_not_descend_is_no_contradiction(argument):
    """Taken at its word, it would be negative and not negative on some list."""
    body = ("ite", (">=", ("f", argument), 0), -1, 1)
    function = Function("f", "f", (XS,), smt.INT, body, XS, 0)
    call = ("f", XS)
    absurd = Lemma((XS,), ("or", ("not", ("=", argument, XS)), ("=", call, 5)), XS, (call,))
    assert proved((function,), absurd) == [argument == ("cons", 0, XS)]  # no list equals a longer one


@pytest.mark.parametrize(
    "functions",
    [
        (LENGTH._replace(body=N),),
        (LENGTH._replace(rank=("length", XS)),),
        (LENGTH._replace(body=("later", XS)), LENGTH._replace(name="later", level=1)),
        (LENGTH._replace(parameters=(XS, XS)),),
    ],
    ids=["free variable", "rank by itself", "higher level", "parameter twice"],
)
def test_a_function_that_is_not_well_defined_is_refused(functions):
    with pytest.raises(Unreadable, match="not well defined"):
        proved(functions)


@needs("rustc")
def test_the_certificate_proves_each_lemma_and_fits_no_other_program():
    task = task_of("list_reversed_twice")
    answer = next(prove_by_equations(task, 60))
    finding = check(answer, task, 10, explain=True)
    assert (finding.verdict, finding.method) == ("safe", "by lemmas and induction")
    assert "by induction: reverse_loop1(reverse_loop1(a, b), Nil) == reverse_loop1(b, a)" in finding.invariants
    assert finding.certificate.count("; lemma ") == len(answer.proof.lemmas)

    lie = Lemma((), smt.FALSE, 0, ())
    assert check(answer._replace(proof=answer.proof._replace(lemmas=(lie,))), task, 0.2).verdict == "unknown"
    assert check(answer, task_of("list_reversed_twice_broken"), 0.2).verdict == "unknown"


@needs("rustc")
@pytest.mark.parametrize("name", ["list_reversed_twice_broken", "equal_factorial_accumulator_broken"])
def test_no_proof_is_claimed_for_a_broken_program(name):
    assert list(prove_by_equations(task_of(name), 60)) == []
