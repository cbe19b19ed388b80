"""Random clauses over a few values have a failure just if their large blocks have one."""

import random
from itertools import product

from cor2x.backends import smt
from cor2x.backends.chc import print_system
from cor2x.backends.clauses import Atom, Clause, Predicate, System
from cor2x.verifier.clauses.blocks import large_blocks
from cor2x.verifier.smt.solver import Solver
from support import seeds

VARIABLES = tuple(smt.Var(f"x.{index}", smt.INT) for index in range(3))
NAMES = [f"p{index}/reached" for index in range(4)]


def generated(chance):
    def term():
        return chance.choice([*VARIABLES, *VARIABLES, 0, 1])

    def test():
        return chance.choice([("=", term(), term()), ("<", term(), term()), ("not", ("=", term(), term()))])

    small = tuple(bound for var in VARIABLES for bound in smt.bounds(var, 0, 2))
    clauses = []
    for rank in (-1, *range(len(NAMES)), chance.randrange(len(NAMES))):
        first = (Atom(NAMES[rank], (term(), term())),) if rank >= 0 else ()
        shared = (*small, *[test()] * (chance.random() < 0.3))
        for _ in range(chance.randint(1, 3)):
            later = [*NAMES[rank + 1 : rank + 3], *[None] * (rank > 1)]
            target = chance.choice(NAMES if chance.random() < 0.1 else later)
            calls = (Atom(chance.choice(NAMES), (term(), term())),) * (bool(first) and chance.random() < 0.15)
            head = target and Atom(target, (term(), term()))
            clauses.append(Clause(VARIABLES, first + calls, (*shared, test()), head))
    predicates = {name: Predicate(name, VARIABLES[:2], ("", ""), "") for name in NAMES}
    return System({}, predicates, tuple(clauses), {})


def value(term, scope):
    if not isinstance(term, tuple):
        return scope.get(term, term)
    one, *other = (value(part, scope) for part in term[1:])
    signs = {"=": int.__eq__, "<": int.__lt__, "<=": int.__le__, ">=": int.__ge__}
    return not one if term[0] == "not" else signs[term[0]](one, *other)


def fails(system):
    facts, before = set(), -1
    while len(facts) > before:
        before = len(facts)
        for clause, values in product(system.clauses, product(range(3), repeat=3)):
            scope = dict(zip(VARIABLES, values, strict=True))
            atoms = [(name, *(value(each, scope) for each in row)) for name, row in clause.atoms]
            if facts.issuperset(atoms[: len(clause.premises)]) and all(value(c, scope) for c in clause.constraints):
                facts.add(atoms[-1] if clause.head else None)
    return None in facts


def test_no_failure_is_lost_or_gained():
    seen = set()
    for number in seeds(80):
        system = generated(random.Random(number))
        with Solver(30) as solver:
            answer = solver.send(print_system(large_blocks(system)))
        assert answer == ("unsat" if fails(system) else "sat"), number
        seen.add(answer)
    assert seen == {"sat", "unsat"}


def test_a_fact_about_all_cells_holds_only_on_its_own_path():
    index, array = smt.Var("cell/k", smt.INT), smt.Var("a.0", smt.Array(smt.INT))
    zeros = smt.Quantified("forall", (index,), ("=", ("select", array, index), 0))
    middle, is_one = Atom("p/reached", (array,)), ("=", ("select", array, 3), 1)
    predicates = {"p/reached": Predicate("p/reached", (array,), ("",), "")}
    last = Clause((array,), (middle,), (is_one,), None)
    for ways, expected in ((((zeros,),), "unsat"), (((zeros,), ()), "sat")):
        clauses = (*(Clause((array,), (), way, middle) for way in ways), last)
        (block,) = large_blocks(System({}, predicates, clauses, {})).clauses
        script = [*map(smt.declare_constant, block.variables), *(f"(assert {smt.show(c)})" for c in block.constraints)]
        with Solver(30) as solver:
            assert solver.send("".join(script) + "(check-sat)") == expected
