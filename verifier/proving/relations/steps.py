"""One clause in a session of its own, so that the solver keeps what it has learned of it from question to question."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ....backends import smt
from ....backends.clauses import Atom, Clause, System
from ....backends.smt import Term
from ...clauses.blocks import OPTIONAL
from ...smt.instantiation import reads
from ...smt.sexpr import read
from ...smt.solver import Solver, assertions, declarations
from ..arrays import queries
from .slicing import sliced

_OPTIONS = ("produce-unsat-cores true", "smt.array.extensional false", "smt.arith.propagate_eqs false")
_LINEAR = ("smt.arith.solver 2",)  # the older simplex takes a fraction of the time on large blocks

Claim = tuple[str, Term]  # a predicate and one of its lemmas


class Setting(NamedTuple):
    system: System
    known: Mapping[str, list[Term]]  # for each predicate, what needs no proof
    watched: Mapping[str, list[Term]]  # and the terms that its lemmas are made of
    with_cells: bool  # whether it matters what is written to arrays


class Step:
    def __init__(self, clause: Clause, setting: Setting, solver: Solver) -> None:
        self._system, self._solver, self._head = setting.system, solver, clause.head
        self._switches: dict[Claim, str] = {}
        self._claims: dict[str, Claim] = {}
        self._goals: dict[Term, str] = {}
        self.premises: dict[str, list[tuple[Term, Atom]]] = {}  # each with the condition on which it holds
        for name, arguments in clause.premises:
            own = name.removesuffix(OPTIONAL)
            premise = (smt.TRUE, Atom(own, arguments)) if own == name else (arguments[0], Atom(own, arguments[1:]))
            self.premises.setdefault(own, []).append(premise)

        def watched(atom: Atom) -> list[Term]:
            return [self._of(atom, term) for term in setting.watched[atom.predicate]]

        self._state = watched(self._head) if self._head else []
        known = [self._assumed((name, fact)) for name in self.premises for fact in setting.known[name]]
        asked = [*self._state, *(term for each in self.premises.values() for _, atom in each for term in watched(atom))]
        clause = sliced(clause, [*asked, *known], setting.with_cells)
        query = queries.body(clause._replace(premises=()), {}, (), [*filter(reads, asked), *known])
        options = _OPTIONS + _LINEAR * (not any(map(_has_product, query.facts)))
        solver.send(
            "".join(f"(set-option :{each})" for each in options) + smt.declare_datatypes(self._system.datatypes)
        )
        solver.send(declarations(query.variables) + assertions([*known, *query.facts]))

    def _of(self, atom: Atom, term: Term) -> Term:
        parameters = self._system.predicates[atom.predicate].parameters
        return smt.substitute(term, dict(zip(parameters, atom.arguments, strict=True)))

    def _assumed(self, claim: Claim) -> Term:
        name, lemma = claim
        cases = ([smt.negation(flag), self._of(atom, lemma)] for flag, atom in self.premises[name])
        return smt.conjunction(map(smt.disjunction, cases))

    def check(self, assumed: Sequence[Claim], goals: Sequence[Term]) -> str:
        """`unsat` if the goals hold of the head. Without a head, if the body is false."""
        script: list[str] = []
        for claim in (claim for claim in assumed if claim not in self._switches):
            switch = self._switches[claim] = f"use/{len(self._switches)}"
            self._claims[switch] = claim
            script.append(f"(declare-const {switch} Bool)(assert (=> {switch} {smt.show(self._assumed(claim))}))")
        names = [self._switches[claim] for claim in assumed]
        if self._head:
            if (goal := self._of(self._head, smt.conjunction(goals))) not in self._goals:
                name = self._goals[goal] = f"goal/{len(self._goals)}"
                script.append(f"(declare-const {name} Bool)(assert (=> {name} (not {smt.show(goal)})))")
            names.append(self._goals[goal])
        return self._solver.send(f"{''.join(script)}(check-sat-assuming ({' '.join(names)}))")

    def core(self) -> list[Claim]:
        """What the last `unsat` took."""
        names = map(str, read(self._solver.send("(get-unsat-core)"))[0])
        return [self._claims[name] for name in names if name in self._claims]

    def state(self) -> list[int]:
        """The head's watched terms, after `sat`."""
        return self._solver.values(self._state)


def _has_product(term: Term) -> bool:
    products = (smt.arguments_of(part) for part in smt.subterms(term) if smt.function_of(part) == "*")
    return any(sum(not isinstance(factor, int) for factor in factors) > 1 for factors in products)
