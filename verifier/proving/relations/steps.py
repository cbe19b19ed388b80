"""One clause in a session of its own, so that the solver keeps what it has learned of it from question to question."""

from collections.abc import Mapping, Sequence
from functools import cache, partial
from typing import NamedTuple

from ....backends import smt
from ....backends.clauses import Atom, Clause, System
from ....backends.smt import Term
from ...clauses.blocks import OPTIONAL, options_for
from ...smt.instantiation import Cells, reads
from ...smt.sexpr import read
from ...smt.solver import Solver, assertions, declarations
from ..arrays import queries
from ..arrays.induction import Claim
from ..arrays.vocabulary import indices_in
from .slicing import sliced

_OPTIONS = "(set-option :produce-unsat-cores true)(set-option :smt.array.extensional false)"
_MOST_INSTANCES = 64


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
        self._cells = cache(partial(Cells, [*known, *query.facts, *self._state]))
        solver.send(_OPTIONS + options_for([clause]) + smt.declare_datatypes(self._system.datatypes))
        solver.send(declarations(query.variables) + assertions([*known, *query.facts]))

    def _of(self, atom: Atom, term: Term, index: Term = queries.CHOSEN[queries.FIRST]) -> Term:
        parameters = self._system.predicates[atom.predicate].parameters
        return smt.substitute(term, dict(zip(parameters, atom.arguments, strict=True)) | {queries.FIRST: index})

    def _assumed(self, claim: Claim) -> Term:
        name, lemma = claim
        cases = (
            [smt.negation(flag), each] for flag, atom in self.premises[name] for each in self._instances(atom, lemma)
        )
        return smt.conjunction(map(smt.disjunction, cases))

    def _instances(self, atom: Atom, lemma: Term) -> list[Term]:
        """A fact about each cell is assumed of those that the clause uses."""
        if not indices_in(lemma):
            return [self._of(atom, lemma)]
        array = self._of(atom, smt.arguments_of(reads(lemma)[0])[0])
        return [self._of(atom, lemma, index) for index in self._cells().of(array)[:_MOST_INSTANCES]]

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
