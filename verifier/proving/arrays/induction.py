"""Weaken guessed lemmas until every clause keeps them true, and pick out those that a proof needs."""

import time
from collections.abc import Iterable, Sequence

from ....backends import smt
from ....backends.clauses import Clause, System
from ....backends.smt import Quantified, Term, Var
from ....translator.graphs import postorder
from ...answers import Total
from ...smt.instances import reads
from ...smt.sexpr import Definition, read
from ...smt.solver import Solver, assertions, declarations
from . import queries, totals
from .guessing import Guess
from .queries import CHOSEN, INDICES, Invariant, Query
from .vocabulary import indices_in

_SECONDS_PER_QUERY = 4.0
_EFFORT_PER_QUERY = 2_000_000

Lemmas = dict[str, list[Term]]  # for each predicate; an index that is free in one stands for every index


class OutOfTime(Exception):
    pass


def closed(lemmas: Iterable[Term]) -> Term:
    """Lemmas about the same cells share a quantifier."""
    groups: dict[tuple[int, frozenset[Term]], list[Term]] = {}
    for lemma in lemmas:
        cells = frozenset(filter(indices_in, reads(lemma))) if (indices := indices_in(lemma)) else frozenset[Term]()
        groups.setdefault((indices, cells), []).append(lemma)
    parts = ((indices, smt.conjunction(group)) for (indices, _), group in groups.items())
    return smt.conjunction(
        Quantified("forall", INDICES[:indices], body) if indices else body for indices, body in parts
    )


class Induction:
    def __init__(self, system: System, sums: Sequence[Total], deadline: float) -> None:
        """The `deadline` is in processor time."""
        self._system, self._totals, self._deadline = system, sums, deadline
        sources = {
            name: [a.predicate for c in system.clauses if c.head and c.head.predicate == name for a in c.premises]
            for name in system.predicates
        }
        targets = {name: [other for other in sources if name in sources[other]] for name in sources}
        starts = [clause.head.predicate for clause in system.clauses if clause.head and not clause.premises]
        rank = {name: index for index, name in enumerate(reversed(postorder([*starts, *targets], targets.__getitem__)))}
        steps = [
            (rank[c.head.predicate], max((rank[a.predicate] for a in c.premises), default=-1), c)
            for c in system.clauses
            if c.head
        ]
        self._steps = [clause for *_, clause in sorted(steps, key=lambda step: step[:2])]

    def _solver(self) -> Solver:
        solver = Solver(_SECONDS_PER_QUERY, _EFFORT_PER_QUERY)
        solver.send(f"(set-option :produce-unsat-cores true){smt.declare_datatypes(self._system.datatypes)}")
        solver.send(totals.declare(self._totals))
        return solver

    def _invariant(self, name: str, lemmas: Iterable[Term], suffix: str = "") -> Invariant:
        return Invariant(name + suffix, Definition(self._system.predicates[name].parameters, closed(lemmas)))

    def _check(self, solver: Solver, script: str) -> str:
        if time.process_time() > self._deadline:
            raise OutOfTime
        return solver.send(script)

    def weaken(self, guesses: dict[str, list[Guess]], known: Lemmas) -> Lemmas:
        """The lemmas that are left, after the `known` ones, which are inductive by themselves."""

        def lemmas(name: str) -> list[Term]:
            return list(
                dict.fromkeys([*known[name], *(m.term for each in guesses.get(name, ()) for m in each.lemmas())])
            )

        current = {name: lemmas(name) for name in known}
        invariants = {name: self._invariant(name, each) for name, each in current.items()}
        stale = {index for index, clause in enumerate(self._steps) if clause.head and clause.head.predicate in guesses}
        steps = {index: self._steps[index] for index in stale}
        with self._solver() as solver:
            while stale:
                stale.remove(index := min(stale))
                clause = steps[index]
                assert clause.head
                name = clause.head.predicate
                if any(smt.FALSE in current[atom.predicate] for atom in clause.premises):
                    continue
                solver.send(f"(push){_definitions(clause, invariants)}")
                before = set(current[name])
                if sum(self._weaken(each, clause, invariants, set(known[name]), solver) for each in guesses[name]):
                    current[name] = lemmas(name)
                    invariants[name] = self._invariant(name, current[name])
                    stale |= {i for i, other in steps.items() if name in (atom.predicate for atom in other.premises)}
                    if not before.issuperset(current[name]):
                        stale |= {i for i, other in steps.items() if other.head and other.head.predicate == name} - {
                            index
                        }
                    stale |= {index} if name in (atom.predicate for atom in clause.premises) else set()
                solver.send("(pop)")
        return current

    def _weaken(
        self, guess: Guess, clause: Clause, invariants: dict[str, Invariant], known: set[Term], solver: Solver
    ) -> bool:
        """Add what the clause can derive, until its premises as they were imply the lemmas. Say whether any was."""
        assert clause.head
        values = (
            dict(zip(self._system.predicates[clause.head.predicate].parameters, clause.head.arguments, strict=True))
            | CHOSEN
        )
        terms = [smt.substitute(term, values) for term in guess.table.terms]
        bindings = "".join(f"({var.name} {smt.show(value)})" for var, value in values.items())
        solver.send(f"(push){_text(queries.body(clause, invariants, self._totals, terms))}")
        changed, at_once = False, None
        while goals := [lemma for lemma in guess.lemmas() if lemma.term not in known][:at_once]:
            goal = smt.conjunction(lemma.term for lemma in goals)
            answer = self._check(solver, f"(push)(assert (let ({bindings}) (not {smt.show(goal)})))(check-sat)")
            if answer == "sat":
                guess.add(solver.values(terms))
                guess.banned.update(goals if all(map(guess.table.obeys, goals)) else ())
            elif answer == "unsat":
                known.update(lemma.term for lemma in goals)
            elif len(goals) > 1:
                at_once = max(1, len(goals) // 4)
            else:
                guess.banned.update(goals)
            changed |= answer != "unsat"
            solver.send("(pop)")
        solver.send("(pop)")
        return changed

    def unproved(self, clauses: Iterable[Clause], lemmas: Lemmas) -> list[Clause]:
        invariants = {name: self._invariant(name, each) for name, each in lemmas.items()}

        def script(clause: Clause) -> str:
            body = queries.body(clause, invariants, self._totals, ())
            return f"(push){_definitions(clause, invariants)}{_text(body)}(check-sat)(pop)"

        with self._solver() as solver:
            return [clause for clause in clauses if self._check(solver, script(clause)) != "unsat"]

    def needed(self, lemmas: Lemmas) -> Lemmas:
        """Those that the queries rest on, directly or not, as far as the solver's cores tell."""
        switches = {
            name: {Var(f"use/{name}/{i}", smt.BOOL): m for i, m in enumerate(each)} for name, each in lemmas.items()
        }
        invariants = {
            name: self._invariant(name, [_switched(*pair) for pair in each.items()]) for name, each in switches.items()
        }
        used: set[str] = set()
        shown: dict[int, set[Var]] = {index: set() for index in range(len(self._steps))}

        def prove(clause: Clause, goal: Invariant | None) -> None:
            names = [var.name for atom in clause.premises for var in switches[atom.predicate]]
            query = queries.refutation(clause, invariants, self._totals, goal)
            solver.send(
                f"(push){_definitions(clause, invariants)}{''.join(goal.definitions() if goal else ())}{_text(query)}"
            )
            for assumed in ([name for name in names if name in used], names):
                if self._check(solver, f"(check-sat-assuming ({' '.join(assumed)}))") == "unsat":
                    used.update(map(str, read(solver.send("(get-unsat-core)"))[0]))
                    break
            else:
                used.update(names)
            solver.send("(pop)")

        with self._solver() as solver:
            solver.send(
                "(set-option :smt.core.minimize true)" + declarations(v for each in switches.values() for v in each)
            )
            for clause in (clause for clause in self._system.clauses if clause.head is None):
                prove(clause, None)
            size = 0
            while size < len(used):
                size = len(used)
                for index, clause in reversed(list(enumerate(self._steps))):
                    assert clause.head
                    name = clause.head.predicate
                    if goals := {
                        var: m for var, m in switches[name].items() if var.name in used and var not in shown[index]
                    }:
                        shown[index].update(goals)
                        prove(clause, self._invariant(name, goals.values(), "/goal"))
        return {name: [lemma for var, lemma in each.items() if var.name in used] for name, each in switches.items()}


def _switched(switch: Var, lemma: Term) -> Term:
    if isinstance(lemma, Quantified):
        return Quantified(lemma.quantifier, lemma.variables, _switched(switch, lemma.body))
    return ("or", ("not", switch), lemma)


def _definitions(clause: Clause, invariants: dict[str, Invariant]) -> str:
    names = dict.fromkeys(atom.predicate for atom in clause.premises)
    return "".join(line for name in names for line in invariants[name].definitions())


def _text(query: Query) -> str:
    return declarations(query.variables) + assertions(query.facts)
