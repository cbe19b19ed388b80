"""Small random systems of clauses keep their answer through each rewriting. Z3 decides the original."""

import random
from collections import Counter

import plain_z3
import pytest
from cor2x.backends import smt
from cor2x.backends.chc import print_system
from cor2x.backends.clauses import Atom, Clause, Predicate, System
from cor2x.backends.smt import BOOL, FALSE, INT, TRUE, Var
from cor2x.verifier.clauses.cases import loops_by_cases
from cor2x.verifier.clauses.resolution import Resolver, between_loops, without_helpers
from cor2x.verifier.clauses.tupling import tupled
from cor2x.verifier.smt.solver import Solver, assertions, declarations
from support import SEED, seeds

OPTION = smt.Datatype("option/type")
DATATYPES = {OPTION: (smt.Constructor("option/no", ()), smt.Constructor("option/yes", (("option/it", INT),)))}
VARIABLES = {
    sort: [Var(f"{stem}.{at}", sort) for at in range(2)] for sort, stem in ((INT, "n"), (BOOL, "b"), (OPTION, "o"))
}
ALL = tuple(var for each in VARIABLES.values() for var in each)
PARAMETERS = (VARIABLES[INT][0], VARIABLES[BOOL][0], VARIABLES[OPTION][0])


def value(rng, sort):
    if rng.random() < 0.6:
        return rng.choice(VARIABLES[sort])
    if sort == OPTION:
        return rng.choice([("option/no",), ("option/yes", value(rng, INT))])
    return rng.choice([TRUE, FALSE] if sort == BOOL else [0, 1, ("-", 1, rng.choice(VARIABLES[INT]))])


def constraint(rng, depth=1):
    kind = rng.choice(["=", "=", "compare", "compare", "flag", "unequal", *["and", "or", "or"] * depth])
    if kind in ("and", "or"):
        return (kind, constraint(rng, 0), constraint(rng, 0))
    sort = rng.choice([INT, BOOL, OPTION] if kind == "=" else [INT, BOOL] if kind == "unequal" else [INT])
    sign = rng.choice(["<", "<=", ">", ">="]) if kind == "compare" else "="
    term = value(rng, BOOL) if kind == "flag" else (sign, value(rng, sort), value(rng, sort))
    return ("not", term) if kind == "unequal" or (kind != "=" and rng.random() < 0.4) else term


def atom(rng, name):
    return Atom(name, tuple(value(rng, var.sort) for var in PARAMETERS))


def test_solving_the_equations_of_a_clause_keeps_the_facts_that_it_gives():
    results = tuple(Var(f"result.{at}", var.sort) for at, var in enumerate(PARAMETERS))
    with Solver(30) as solver:
        solver.send(smt.declare_datatypes(DATATYPES) + declarations([*ALL, *results]))

        def gives(clauses):
            cases = (
                ("and", *c.constraints, *(("=", *pair) for pair in zip(results, c.head.arguments, strict=True)))
                for c in clauses
            )
            return ("or", FALSE, *cases)

        def is_possible(*terms):
            return solver.send(f"(push){assertions(terms)}(check-sat)(pop)") == "sat"

        tally = Counter()
        for number in seeds(300):
            rng = random.Random(number)
            clause = Clause(ALL, (), tuple(constraint(rng) for _ in range(rng.randint(1, 4))), atom(rng, "p"))
            solved = list(Resolver(System(DATATYPES, {}, (), {})).solve(clause))
            assert all(set(smt.variables([c.head.term, *c.constraints])) <= set(c.variables) for c in solved)
            # Solving only takes variables away, so the old values will do for those that stay.
            assert not is_possible(gives([clause]), ("not", gives(solved))), clause
            assert is_possible(gives([clause])) == is_possible(gives(solved)), clause
            tally[min(len(solved), 2)] += 1
    assert len(tally) == 3, tally


def system(rng):
    """Its numbers are 0 and 1, so that it has few facts."""
    names = [f"f{at}/returns" for at in range(3)]
    small = tuple(bound for var in VARIABLES[INT] for bound in smt.bounds(var, 0, 1))

    def clause(head, premises):
        constraints = (*small, *(constraint(rng) for _ in range(rng.randint(0, 2))))
        return Clause(ALL, tuple(atom(rng, name) for name in premises), constraints, head and atom(rng, head))

    clauses = [clause(name, rng.choices(names[:at], k=min(at, rng.randint(0, 2)))) for at, name in enumerate(names)]
    clauses += [clause(name, [rng.choice([name, *names])]) for name in names if rng.random() < 0.7]
    query = clause(None, rng.choices(names, k=2))
    # Calls with an argument in common are those that are tupled.
    linked = (each._replace(arguments=(PARAMETERS[0], *each.arguments[1:])) for each in query.premises)
    clauses.append(query._replace(premises=tuple(linked)))
    predicates = {name: Predicate(name, PARAMETERS, ("n", "b", "o"), "") for name in names}
    return System(DATATYPES, predicates, tuple(clauses), {})


def answer(clauses):
    return plain_z3.solved(print_system(clauses), 10, effort=300_000)


@pytest.mark.parametrize("rewrite", [between_loops, without_helpers, loops_by_cases, tupled])
def test_a_rewriting_keeps_the_answer(rewrite):
    tally = Counter()
    for number in seeds(20):
        before = system(random.Random(number))
        if (after := rewrite(before)) != before:
            answers = {answer(before), answer(after)}
            assert answers != {"sat", "unsat"}, number
            tally.update(answers if len(answers) == 1 else ())
    assert SEED or (tally["sat"] and tally["unsat"]), tally
