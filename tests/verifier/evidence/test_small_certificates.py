"""The whole text of small certificates, and what the checks around them say."""

from types import SimpleNamespace

import pytest
from cor2x.backends import smt
from cor2x.backends.clauses import Atom
from cor2x.backends.smt import INT, Quantified, Var
from cor2x.verifier.answers import Answer, Function, Lemma, Measure, Proof, Recursion, Total
from cor2x.verifier.evidence import claims, invariants
from cor2x.verifier.evidence.certificate import certificate
from cor2x.verifier.evidence.claims import Finding, check
from cor2x.verifier.portfolio import outlines
from cor2x.verifier.proving.abstraction import GHOST
from cor2x.verifier.proving.arrays.queries import FIRST
from cor2x.verifier.proving.arrays.totals import used
from cor2x.verifier.proving.equations.queries import Theory
from cor2x.verifier.smt.instantiation import grounded
from cor2x.verifier.smt.kept import is_unsat
from cor2x.verifier.smt.sexpr import Definition, Unreadable
from cor2x.verifier.task import Task
from core_text import parse
from small_cases import assert_as_committed
from test_certificate import (
    ALL_ZERO,
    BYTES,
    EACH_HAS_A_NEXT,
    HEAD,
    LIST,
    NOTHING,
    SOME_ZERO,
    SORTED,
    TAIL,
    A,
    B,
    M,
    N,
    answers,
    cell,
    clause,
    system_of,
)

XS, EACH = Var("xs.0", LIST), Var("cell/each", INT)
SUM = Total("array.sum/0", (A, N), cell(N))
LENGTH = Function(
    "length", "len", (XS, N), INT, ("ite", (smt.Tester("list/nil"), XS), N, ("length", ("list/t", XS), N)), XS, 0
)
DOWN = Function("down", "down", (N,), INT, ("+", ("length", ("list/nil",), N), ("down", ("-", N, 1))), N, 1)


def step(*constraints, head=(A, N)):
    return system_of([clause(Atom("q", head), [Atom("p", (A, N))], constraints)], p=(A, N), q=(A, N))


def model(given, claimed):
    return {"p": Definition((A, N), given), "q": Definition((A, N), claimed)}


def test_the_committed_certificates_are_current():
    copied = Quantified("forall", (EACH,), ("=", ("select", B, EACH), cell(("+", EACH, 1))))
    counts = Measure(
        "count", "count", LIST, INT, (0, ("+", ("ite", ("=", HEAD, GHOST), 1, 0), ("count", TAIL))), ("count", 1)
    )
    on_list = system_of([clause(Atom("p", (XS, N)), [Atom("p", (XS, M))])], p=(XS, N))
    total = ("=", (SUM.name, A, N), 0)
    proofs = {
        "measures and a recursion": (
            on_list,
            Proof(
                "",
                {"p": Definition((GHOST, M, N), ("=", M, ("f", N)))},
                (counts,),
                (Recursion("f", "f", (N,), ("f", ("-", N, 1)), N),),
            ),
        ),
        "lemmas": (
            on_list,
            Proof(
                "",
                {"p": Definition((XS, N), ("=", ("down", N), 0))},
                functions=(LENGTH, DOWN),
                lemmas=(
                    Lemma((XS, N), ("=", ("length", XS, N), N), XS, (("length", XS, N), ("down", N))),
                    Lemma((), ("<", 0, 1), 0, ()),
                ),
            ),
        ),
        "a copy of cells": (step(copied, head=(B, N)), Proof("", model(("and", ALL_ZERO, (">", cell(0), 0)), SORTED))),
        "witnesses": (step(), Proof("", model(("and", EACH_HAS_A_NEXT, SOME_ZERO), EACH_HAS_A_NEXT), totals=(SUM,))),
        "a sum after a write": (
            step(("=", B, ("store", A, M, 1)), head=(B, N)),
            Proof("", model(total, total), totals=(SUM,)),
        ),
        "a sum of equal cells": (
            step(("=", (smt.Filled(BYTES), 1), A)),
            Proof("", model(smt.TRUE, total), totals=(SUM,)),
        ),
    }
    scripts = {name: certificate(*each) for name, each in proofs.items()}
    assert all(script.count("(check-sat)") == count for script, count in scripts.values())
    assert_as_committed("certificates", {name: script for name, (script, _) in scripts.items()})
    assert used([SUM, SUM._replace(name="array.sum/1")], model(total, smt.TRUE)) == (SUM,)


@pytest.mark.parametrize(
    ("functions", "lemma"),
    [
        ([LENGTH, DOWN._replace(rank=("down", N))], None),
        ([LENGTH, DOWN._replace(level=0, rank=("length", ("list/nil",), N))], None),
        ([LENGTH._replace(level=2), DOWN], None),
        ([LENGTH, DOWN._replace(parameters=(N, N))], None),
        ([LENGTH], Lemma((N,), ("=", N, M), N, ())),
        ([LENGTH], Lemma((N,), ("=", N, N), M, ())),
        ([LENGTH], Lemma((N,), ("=", ("down", N), N), N, ())),
    ],
)
def test_a_function_or_a_lemma_speaks_only_of_what_is_defined(functions, lemma):
    with pytest.raises(Unreadable, match="not well defined"):
        Theory(NOTHING.datatypes, functions).induction(lemma or Lemma((), smt.TRUE, 0, ()))


@pytest.mark.parametrize(
    ("text", "answer", "found"),
    [
        ("assert x != 1", Answer("unsafe", inputs=(1, 0)), ("unsafe", "replay", False)),
        ("assert x != 1", Answer("unsafe", inputs=(2, 0)), ("unknown", None, True)),
        ("assume(x != 1); fail()", Answer("unsafe", inputs=(1, 0)), ("unknown", None, True)),
        ("unsupported()", Answer("unsafe", inputs=(1, 0)), ("unknown", None, True)),
        ("label(0); goto(0)", Answer("unsafe", inputs=(2, 0)), ("unknown", None, False)),
        ("assert x != 1", Answer("unsafe"), ("unsafe", "replay", False)),
        ("assert x != 4", Answer("unsafe"), ("unknown", None, True)),
        ("assert x != 1", Answer("safe"), ("unsafe", "replay", False)),
        ("assert x != 4", Answer("safe"), ("safe", "unchecked", False)),
        ("assert x != 4", Answer("safe", all_paths=True), ("safe", "all-paths", False)),
        ("assert x != 4", Answer("safe", proof=Proof("blocks", {})), ("safe", "invariants", False)),
        ("assert x != 1", Answer("safe", proof=Proof("forward", {})), ("unknown", None, True)),
    ],
)
def test_what_becomes_of_an_answer(text, answer, found, monkeypatch):
    monkeypatch.setattr(claims, "REPLAY_STEPS", 1_000)
    finding = check(answer, Task(parse(text)), 60)
    assert (finding.verdict, finding.evidence, finding.refuted) == found and not finding.invariants
    assert bool(finding.against) == (answer.verdict == "safe" and finding.verdict == "unsafe")


def test_a_kept_session_forgets_each_script():
    scripts = [f"(declare-const a Int)(assert (< 0 a {high}))" for high in (1, 2)]
    types = [
        f"(declare-datatypes ((T 0)) (({c})))(declare-const a T)(assert (distinct a one))"
        for c in ("(one)", "(one) (two)")
    ]
    assert [is_unsat(script, 60) for script in (*scripts, *types, *scripts)] == [True, False] * 3
    with pytest.raises(Unreadable):
        is_unsat("(push)(assert false)(assert nonsense)", 60)
    assert not is_unsat("", 60)


@pytest.mark.parametrize("verdict", ["safe", "unsafe", "unknown"])
def test_only_a_proof_carries_over_from_an_outline(verdict, monkeypatch):
    for name in ("prove_by_relations", "prove_by_lengths", "prove_by_lemmas"):
        monkeypatch.setattr(outlines, name, lambda subject, seconds: [subject])
    asked = []
    monkeypatch.setattr(
        outlines, "check", lambda said, subject, *_, **__: asked.append((said, subject)) or Finding(verdict)
    )
    task = SimpleNamespace(core=parse("def f():\n    while any(bool): pass\nf(); assert x < 9"))
    methods = [finding.method for finding in outlines.prove_in_outline(task, 60)]
    assert methods == (["by invariants of its outline", ""] * 3)[:5] * (verdict == "safe")
    assert [(said is subject, subject is task) for said, subject in asked] == ([(True, False), (True, True)] * 3)[:5]
    assert len(list(outlines.prove_in_outline(task, 60, is_brief=True))) == (verdict == "safe")


@pytest.mark.parametrize("sign", ["+", "-", "*", "div", "mod", "=", "<", "<=", ">", ">=", "and", "or", "not", "ite"])
def test_a_definition_may_use_each_operator(sign):
    proof = Proof(
        "", {}, recursions=(Recursion("f", "f", (N,), (sign, N), N),), functions=(DOWN._replace(body=(sign, N)),)
    )
    assert certificate(NOTHING, proof)[1] == 0


def test_the_invariants_are_put_in_words_only_on_request(monkeypatch):
    monkeypatch.setattr(invariants, "describe", lambda *_: ("in words",))
    answer, task = Answer("safe", proof=Proof("forward", {})), Task(parse("assert x != 4"))
    assert [check(answer, task, 60, explain).invariants for explain in (False, True)] == [(), ("in words",)]


@pytest.mark.parametrize("quantifier", ["forall", "exists"])
def test_only_what_holds_of_all_cells_is_assumed_of_one(quantifier):
    fact, claim = Quantified(quantifier, (EACH,), ("=", cell(EACH), 0)), ("=", cell(N), 0)
    assert (claim in grounded([fact], [cell(N)])) == (quantifier == "forall")


def test_a_parameter_with_the_name_of_an_index_is_not_that_index():
    given = {
        "p": Definition((A, FIRST), ("and", Quantified("forall", (FIRST,), ("=", cell(FIRST), 0)), (">", FIRST, 0)))
    }
    for claim, found in (((">", N, 0), "unsat"), ((">", N, 1), "sat")):
        assert answers(step(), model=model(smt.TRUE, claim) | given, totals=(SUM,)) == [found]


@pytest.mark.parametrize(("sign", "rank"), [("<=", N), ("<", N), ("<", XS), ("<", 0)])
def test_a_lemma_is_not_assumed_in_its_own_proof(sign, rank):
    found = answers(NOTHING, lemmas=(Lemma((XS, N), (sign, N, N), rank, ()),))
    assert (found == ["unsat"]) == (sign == "<=")


@pytest.mark.parametrize(
    "proof",
    [
        {"model": {"not": Definition((Var("t.0", smt.BOOL),), smt.FALSE)}},
        {"functions": (Function("f", "x\n(assert false);", (N,), INT, N, N, 0),)},
    ],
)
def test_a_foreign_definition_and_the_label_of_a_function_say_nothing(proof):
    assert answers(system_of([clause(None, constraints=[("not", ("=", N, 0))])]), **proof) == ["sat"]
