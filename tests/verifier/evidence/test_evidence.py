"""Nothing that an engine says is believed without its evidence."""

import random

import pytest
from agreement import core_of
from cor2x.backends.smt import BOOL, FALSE, INT, TRUE, Var, show
from cor2x.verifier.answers import Answer, Measure, Proof, Recursion
from cor2x.verifier.engines.spacer import prove
from cor2x.verifier.evidence.claims import check
from cor2x.verifier.proving.plans import PLANS
from cor2x.verifier.smt.formulas import tidy
from cor2x.verifier.smt.sexpr import Definition, Unreadable, read, read_model, read_term
from cor2x.verifier.smt.solver import Solver
from cor2x.verifier.task import Task
from support import EXAMPLES, seeds


def task(name):
    return Task(core_of(EXAMPLES / f"{name}.cor"))


def proof_of(name):
    return next(prove(PLANS["first"], task(name), 30)).proof


def finding(proof, name):
    return check(Answer("safe", proof=proof), task(name), 10)


@pytest.mark.parametrize("name", ["mc91", "linger_dec", "inc_some", "inc_tree"])
def test_a_proof_holds_for_its_program_and_not_for_the_twin(name):
    proof = proof_of(name)
    assert finding(proof, name)[:2] == ("safe", "invariants")
    assert finding(proof, f"{name}_broken").verdict == "unknown"


@pytest.mark.parametrize("name", ["mc91", "inc_some"])
@pytest.mark.parametrize("body", [TRUE, FALSE])
def test_each_wrong_invariant_is_refuted(name, body):
    proof = proof_of(name)
    used = [predicate for predicate in proof.model if predicate.startswith(("mc91/returns", "sum/", "take_some/"))]
    assert used
    for predicate in used:
        wrong = proof.model | {predicate: proof.model[predicate]._replace(body=body)}
        assert finding(proof._replace(model=wrong), name).reason == "it says safe, but its invariants do not hold"


def test_a_false_lemma_is_refuted():
    proof = proof_of("inc_some")
    (lemma,) = (name for name in proof.model if name.endswith("/lemma"))
    wrong = proof.model | {lemma: proof.model[lemma]._replace(body=FALSE)}
    assert finding(proof._replace(model=wrong), "inc_some_broken").verdict == "unknown"


def test_a_contradictory_measure_proves_nothing():
    (sort,) = task("inc_some_broken").system("forward").datatypes
    liar = Measure("measure/0", "liar", sort, INT, (("+", 1, ("measure/0", Var("value", sort))),) * 2)
    assert "not defined by recursion" in finding(Proof("forward", {}, (liar,)), "inc_some_broken").reason


def test_a_contradictory_recursion_proves_nothing():
    n = Var("argument.0", INT)
    liar = Recursion("recursion/0", "liar", (n,), ("+", 1, ("recursion/0", n)), n)
    predicates = task("mc91_broken").system("forward").predicates
    mention = ("=", ("recursion/0", 0), ("recursion/0", 0))
    model = {name: Definition(predicate.parameters, mention) for name, predicate in predicates.items()}
    assert finding(Proof("forward", model, None, (liar,)), "mc91_broken").reason.endswith("do not hold")


@pytest.mark.parametrize(
    "text",
    [
        "(assert false)",
        "(define-fun not ((x Bool)) Bool false)",
        "(define-fun mc91/returns ((x Int)) Bool false)",
        "(define-fun mc91/returns ((x Int) (y Int)) Bool undeclared)",
        '(define-fun mc91/returns ((x Int) (y Int)) Bool |a) (assert false|) (echo "unsat")',
    ],
)
def test_a_model_cannot_smuggle_commands_into_the_check(text):
    assert finding(Proof("forward", read_model(text)), "mc91_broken").verdict == "unknown"


def test_a_counterexample_counts_only_if_it_replays():
    assert check(Answer("unsafe", inputs=(102,)), task("mc91_broken"), 10)[:2] == ("unsafe", "replay")
    for name, inputs in [("mc91_broken", (5,)), ("mc91", (102,)), ("mc91", ())]:
        assert "does not fail when replayed" in check(Answer("unsafe", inputs=inputs), task(name), 10).reason


def test_a_bare_unsafe_needs_a_run_that_we_find():
    assert check(Answer("unsafe"), task("mc91_broken"), 10)[:2] == ("unsafe", "replay")
    assert check(Answer("unsafe"), task("inc_max"), 10).verdict == "unknown"


def test_a_bare_safe_is_unchecked_and_yields_to_a_failing_run():
    assert check(Answer("safe"), task("inc_max"), 10)[:2] == ("safe", "unchecked")
    assert check(Answer("safe"), task("inc_max_broken"), 10)[:2] == ("unsafe", "replay")


def test_fuzzed_solver_output_is_read_or_refused_and_proves_nothing():
    whole = "(model (define-fun mc91/returns ((x Int) (y Int)) Bool (and (>= y 91) (or (<= y 91) (= y (- x 10))))))"
    pieces = ["(", ")", "|", '"', ";", "\n", "\0", "é", "model", "define-fun", "Bool", "()", "false", "let", "9" * 5000]
    broken, verdicts = task("mc91_broken"), []
    for number in seeds(150):
        rng, text = random.Random(number), whole
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(text))
            text = text[:at] + rng.choice(pieces) * rng.randint(0, 2) + text[at + rng.randint(0, 3) :]
        try:
            verdicts.append(check(Answer("safe", proof=Proof("forward", read_model(text))), broken, 5).verdict)
        except Unreadable:
            continue
    assert set(verdicts) == {"unknown"}


def test_deep_brackets_need_no_recursion():
    assert len(read("(" * 100_000 + ")" * 100_000)) == 1


def term(text):
    return read_term(read(text)[0], {name: Var(name, BOOL if name == "b" else INT) for name in "xyzb"})


def test_a_number_and_a_truth_value_are_different_terms():
    assert term("(f 1 0 (- 2))") == ("f", 1, 0, -2) != term("(f true false (- 2))")


def test_invariants_are_tidied_into_equivalent_ones():
    apart = term("(let ((d (+ x (* (- 1) y)))) (and (not (>= d 2)) (not (<= d 0)) (not (or (< z 0) b))))")
    assert show(tidy(apart)) == "(and (= x (+ y 1)) (>= z 0) (not b))"

    def number(rng, depth):
        if depth == 0:
            return rng.choice(["x", "y", "0", "2", "(- 1)"])
        first = rng.choice([number(rng, depth - 1), "3"])
        return f"({rng.choice('+-*')} {first} {number(rng, rng.randrange(depth))})"

    def formula(rng, depth):
        if depth == 0:
            return f"({rng.choice(['<', '<=', '=', '>', '>='])} {number(rng, rng.randrange(3))} {number(rng, 0)})"
        shape = rng.choice(["(and {} {})", "(or {} {})", "(not (and {} {}))", "(let ((b {})) (= b {}))"])
        return shape.format(formula(rng, depth - 1), formula(rng, rng.randrange(depth)))

    with Solver(2) as solver:
        solver.send("(declare-const x Int)(declare-const y Int)")
        for seed in seeds(200):
            text = formula(random.Random(seed), 3)
            assert solver.send(f"(push)(assert (distinct {text} {show(tidy(term(text)))}))(check-sat)(pop)") != "sat"
