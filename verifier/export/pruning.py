"""Leave out of the invariants what the proof does not use. A reader has less to read, and Coq far less to check."""

from collections.abc import Callable
from contextlib import suppress

from ...backends import smt
from ...backends.clauses import Atom, Clause, System
from ...backends.smt import Term, Var
from ..answers import Proof
from ..proving import recursions
from ..proving.abstraction import instantiate
from ..proving.arrays import totals
from ..smt.sexpr import Definition, Model, Unreadable
from ..smt.solver import Solver, assertions, declarations

_EFFORT, _SECONDS = 2_000_000, 1.0  # for one clause, which otherwise keeps all that it is offered

Literal = tuple[str, Term]  # of a predicate's invariant


def pruned(system: System, model: Model, proof: Proof) -> Model:
    """The model has propositions, and the system has all its predicates. A quantified part always stays."""
    pruning = _Pruning(system, model, proof)
    with suppress(Unreadable), Solver(_SECONDS, _EFFORT) as solver:
        solver.send("(set-option :produce-unsat-cores true)(set-option :smt.core.minimize true)")
        solver.send("(set-option :smt.mbqi false)(set-option :smt.qi.max_instances 2000)")
        solver.send(smt.declare_datatypes(system.datatypes))
        solver.send(totals.declare(proof.totals) + recursions.declare(proof.recursions))
        return pruning.run(solver)
    return model


def _map_literals(term: Term, change: Callable[[Term], Term]) -> Term:
    match term:
        case ("and" | "or" as connective, *parts):
            changed = dict.fromkeys(e for part in parts for e in smt.operands(connective, _map_literals(part, change)))
            return smt.conjunction(changed) if connective == "and" else smt.disjunction(changed)
        case smt.Quantified():
            return term
        case _:
            return change(term)


class _Pruning:
    def __init__(self, system: System, model: Model, proof: Proof) -> None:
        self._system, self._model, self._proof = system, model, proof
        self._needed: set[Literal] = set()
        self._switches: dict[Literal, Var] = {}

    def run(self, solver: Solver) -> Model:
        clauses = self._system.clauses
        stale = dict.fromkeys(sorted(range(len(clauses)), key=lambda index: clauses[index].head is None))
        while stale:
            more = self._more(clauses[stale.popitem()[0]], solver)
            self._needed |= more
            grown = {name for name, _ in more}
            stale |= dict.fromkeys(at for at, each in enumerate(clauses) if each.head and each.head.predicate in grown)
        return {name: self._kept(name) for name in self._model}

    def _kept(self, name: str) -> Definition:
        parameters, body = self._model[name]
        return Definition(parameters, _map_literals(body, lambda m: m if (name, m) in self._needed else smt.TRUE))

    def _more(self, clause: Clause, solver: Solver) -> set[Literal]:
        """What the clause needs of its premises, beyond what is needed already."""
        goal = (
            instantiate({clause.head.predicate: self._kept(clause.head.predicate)}, clause.head)
            if clause.head
            else smt.FALSE
        )
        if goal is smt.TRUE:
            return set()
        offered: dict[str, Literal] = {}

        def switched(atom: Atom) -> Term:
            def switch(literal: Term) -> Term:
                if (key := (atom.predicate, literal)) in self._needed:
                    return literal
                var = self._switches.setdefault(key, Var(f"switch/{len(self._switches)}", smt.BOOL))
                offered[var.name] = key
                return ("or", ("not", var), literal)

            parameters, body = self._model[atom.predicate]
            return instantiate({atom.predicate: Definition(parameters, _map_literals(body, switch))}, atom)

        facts = [*map(switched, clause.premises), *clause.constraints, smt.negation(goal)]
        if not offered:
            return set()
        parts = [part for fact in facts for part in smt.subterms(fact)]
        facts += totals.laws(self._proof.totals, facts, clause) + recursions.equations(self._proof.recursions, parts)
        solver.send(f"(push){declarations(smt.variables(facts))}{assertions(facts)}")
        names = [var.name for var in smt.variables(facts) if var.name in offered]
        if solver.send(f"(check-sat-assuming ({' '.join(names)}))") == "unsat":
            names = solver.send("(get-unsat-core)").strip("()").split()
        solver.send("(pop)")
        return {offered[name] for name in names}
