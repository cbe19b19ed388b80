"""Weaken guessed lemmas until every clause keeps them true: all of them, or only those that the queries rest on."""

import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import lru_cache

from ....backends import smt
from ....backends.clauses import Clause, System
from ....backends.smt import Quantified, Term, Var
from ....translator.graphs import postorder
from ...answers import Total
from ...smt.instantiation import reads
from ...smt.sexpr import Definition, read
from ...smt.solver import Solver, assertions, declarations
from . import queries, totals
from .guess import Guess
from .queries import CHOSEN, INDICES, Invariant, Query
from .vocabulary import indices_in

_EFFORT_PER_QUERY = 1_000_000
_SECONDS_PER_QUERY = 3.0
_OPTIONS = ("smt.relevancy 0", "smt.array.extensional false")  # which only save time: each proof is checked without

Lemmas = dict[str, list[Term]]  # for each predicate; an index that is free in one stands for every index
Claim = tuple[str, Term]  # a predicate and one of its lemmas


class OutOfTime(Exception):
    pass


def closed(lemmas: Iterable[Term]) -> Term:
    """Lemmas about the same cells share a quantifier."""
    groups: dict[tuple[int, frozenset[Term]], list[Term]] = {}
    for lemma in lemmas:
        groups.setdefault(_cells(lemma), []).append(lemma)
    parts = ((indices, smt.conjunction(group)) for (indices, _), group in groups.items())
    return smt.conjunction(
        Quantified("forall", INDICES[:indices], body) if indices else body for indices, body in parts
    )


@lru_cache(maxsize=1 << 14)
def _cells(lemma: Term) -> tuple[int, frozenset[Term]]:
    return (indices := indices_in(lemma)), frozenset(filter(indices_in, reads(lemma)) if indices else ())


def obligations(
    clauses: Sequence[Clause], proofs: Mapping[tuple[int, Term], list[Claim]], stands: Callable[[Claim], bool]
) -> tuple[dict[Claim, None], dict[int, list[Term]]]:
    """What the queries rest on, and for each clause, which of that has no proof yet from lemmas that still stand."""
    steps: dict[str | None, list[int]] = {}
    for index, clause in enumerate(clauses):
        steps.setdefault(clause.head and clause.head.predicate, []).append(index)
    todo: list[tuple[int, Term]] = [(index, smt.FALSE) for index in steps.get(None, ())]
    needed, found = dict[Claim, None](), dict[int, list[Term]]()
    for index, lemma in todo:  # it grows meanwhile
        if (used := proofs.get((index, lemma))) is None or not all(map(stands, used)):
            found.setdefault(index, []).append(lemma)
            continue
        for claim in (claim for claim in used if claim not in needed):
            needed[claim] = None
            todo += ((step, claim[1]) for step in steps.get(claim[0], ()))
    return needed, found


class Induction:
    """One search, in one session of the solver. The `known` lemmas are inductive by themselves."""

    def __init__(
        self, system: System, sums: Sequence[Total], guesses: dict[str, list[Guess]], known: Lemmas, deadline: float
    ) -> None:
        """The `deadline` is in processor time."""
        self._system, self._totals, self._guesses, self._known, self._deadline = system, sums, guesses, known, deadline
        self._clauses = _in_order(system)
        self._switches: dict[Claim, Var] = {}  # that turn the lemmas on, so that a core names those that were used
        self._claims: dict[str, Claim] = {}
        self._lemmas: dict[str, dict[Term, Guess | None]] = {}
        self._invariants: dict[str, tuple[Invariant, str]] = {}
        self._proofs: dict[tuple[int, Term], list[Claim]] = {}  # for a clause and a lemma of its head, what it took
        self._needed: dict[Claim, None] = {}
        for name in system.predicates:
            self._refresh(name)
        self._solver = Solver(_SECONDS_PER_QUERY, _EFFORT_PER_QUERY)
        self._solver.send(f"(set-option :produce-unsat-cores true){smt.declare_datatypes(system.datatypes)}")
        self._solver.send("".join(f"(set-option :{option})" for option in _OPTIONS) + totals.declare(sums))

    def __enter__(self) -> "Induction":
        return self

    def __exit__(self, *_: object) -> None:
        self._solver.__exit__()

    def all_inductive(self) -> Lemmas:
        stale = {index for index, clause in enumerate(self._clauses) if clause.head}
        while stale:
            stale.remove(index := min(stale))
            clause = self._clauses[index]
            assert clause.head
            before = set(self._lemmas[name := clause.head.predicate])
            with self._premises(clause) as switches:
                self._solver.send(assertions(switches))
                for guess in self._guesses.get(name, ()):
                    with self._body(clause, guess):
                        self._weaken_all(clause, guess)
            self._refresh(name)
            if before != set(self._lemmas[name]):
                users = (
                    i for i, each in enumerate(self._clauses) if each.head and name in (a.predicate for a in each.atoms)
                )
                stale.update(i for i in users if i != index or name in (atom.predicate for atom in clause.premises))
        return {name: list(each) for name, each in self._lemmas.items()}

    def _weaken_all(self, clause: Clause, guess: Guess) -> None:
        assert clause.head
        proved, at_once = set(self._known[clause.head.predicate]), None
        while goals := [lemma for lemma in guess.lemmas() if lemma not in proved][:at_once]:
            self._solver.send(f"(push)(assert (not {self._of_head(clause, smt.conjunction(goals))}))")
            if (answer := self._check()) == "unsat":
                proved.update(goals)
            elif answer == "sat":
                guess.refute(smt.conjunction(goals), self._row(clause, guess))
                at_once = 1 if set(goals) <= set(guess.lemmas()) else at_once
            elif len(goals) > 1:
                at_once = max(1, len(goals) // 4)
            else:
                guess.refute(goals[0], None)
            self._solver.send("(pop)")

    def unproved(self) -> list[Clause]:
        """The queries that the present lemmas do not rule out."""
        return [clause for index, clause in enumerate(self._clauses) if not clause.head and not self._query(index)]

    def proof(self) -> Lemmas | None:
        """Lemmas that are inductive and rule out the queries. Any others are assumed, and never checked."""
        while obligations := self._obligations():
            index = min(obligations, key=lambda index: (self._clauses[index].head is not None, index))
            if self._clauses[index].head:
                self._step(index, obligations[index])
            elif not self._query(index):
                return None
        return {name: [lemma for lemma in each if (name, lemma) in self._needed] for name, each in self._lemmas.items()}

    def _obligations(self) -> dict[int, list[Term]]:
        self._needed, found = obligations(self._clauses, self._proofs, self._stands)
        return found

    def _stands(self, claim: Claim) -> bool:
        return claim[1] in self._lemmas[claim[0]]

    def _query(self, index: int) -> bool:
        with self._premises(clause := self._clauses[index]) as switches, self._body(clause, None):
            return self._prove(index, smt.FALSE, switches) == "unsat"

    def _step(self, index: int, goals: list[Term]) -> None:
        """Prove or refute the goals, what they turn out to need of their own predicate, and what replaces them."""
        clause = self._clauses[index]
        assert clause.head
        owners = self._lemmas[name := clause.head.predicate]
        with self._premises(clause) as switches:
            for goal in (goal for goal in goals if isinstance(goal, Quantified)):
                invariant = Invariant("goal", Definition(self._system.predicates[name].parameters, goal))
                query = queries.refutation(clause, self._assumed(clause), self._totals, invariant)
                self._solver.send(f"(push){''.join(invariant.definitions())}{_text(query)}")
                if self._prove(index, goal, switches) != "unsat":
                    self._refute(name, goal, None)
                self._solver.send("(pop)")
            for guess in dict.fromkeys(owners[goal] for goal in goals if not isinstance(goal, Quantified)):
                todo = [goal for goal in goals if owners[goal] is guess]
                with self._body(clause, guess):
                    for goal in todo:  # it grows meanwhile
                        if guess is None or goal in guess.lemmas():
                            more = self._prove_or_refute(index, goal, guess, switches)
                            todo += [each for each in more if each not in todo and owners.get(each, guess) is guess]
        self._refresh(name)

    def _prove_or_refute(self, index: int, goal: Term, guess: Guess | None, switches: list[Var]) -> list[Term]:
        clause, before = self._clauses[index], set(guess.lemmas() if guess else ())
        assert clause.head
        self._solver.send(f"(push)(assert (not {self._of_head(clause, goal)}))")
        answer = self._prove(index, goal, switches)
        if answer != "unsat":
            self._refute(clause.head.predicate, goal, self._row(clause, guess) if guess and answer == "sat" else None)
        self._solver.send("(pop)")
        if answer != "unsat":
            return [
                each
                for each in (guess.lemmas() if guess else ())
                if each not in before and _cells(each) == _cells(goal) and _topic(each) == _topic(goal)
            ]
        used = [lemma for name, lemma in self._proofs[index, goal] if name == clause.head.predicate]
        return [lemma for lemma in used if (index, lemma) not in self._proofs]

    def _refute(self, name: str, lemma: Term, row: list[int] | None) -> None:
        if lemma in self._known[name]:
            self._known = self._known | {name: [each for each in self._known[name] if each != lemma]}
        for guess in (guess for guess in self._guesses.get(name, ()) if lemma in guess.lemmas()):
            guess.refute(lemma, row)

    def _prove(self, index: int, goal: Term, switches: list[Var]) -> str:
        """From lemmas that have to be proved anyway, or are known, if they suffice."""
        claims = [self._claims[switch.name] for switch in switches]
        dear = [claim for claim in claims if claim not in self._needed and self._lemmas[claim[0]][claim[1]] is not None]
        answer = self._check([self._switches[claim] for claim in claims if claim not in dear]) if dear else ""
        if (answer := answer if answer == "unsat" else self._check(switches)) == "unsat":
            self._proofs[index, goal] = [
                self._claims[str(name)] for name in read(self._solver.send("(get-unsat-core)"))[0]
            ]
            self._needed.update(dict.fromkeys(self._proofs[index, goal]))
        return answer

    def _check(self, assumed: Iterable[Var] = ()) -> str:
        if time.process_time() > self._deadline:
            raise OutOfTime
        return self._solver.send(f"(check-sat-assuming ({' '.join(var.name for var in assumed)}))")

    def _refresh(self, name: str) -> None:
        lemmas = {lemma: guess for guess in self._guesses.get(name, ()) for lemma in guess.lemmas()}
        lemmas = dict.fromkeys(self._known[name]) | {
            m: guess for m, guess in lemmas.items() if m not in self._known[name]
        }
        if self._lemmas.get(name) != lemmas:
            self._lemmas[name] = lemmas
            self._invariants.pop(name, None)

    def _switch(self, claim: Claim) -> Var:
        if claim not in self._switches:
            var = self._switches[claim] = Var(f"use/{len(self._switches)}", smt.BOOL)
            self._claims[var.name] = claim
        return self._switches[claim]

    def _assumed(self, clause: Clause) -> dict[str, Invariant]:
        return {atom.predicate: self._invariants[atom.predicate][0] for atom in clause.premises}

    @contextmanager
    def _premises(self, clause: Clause) -> Iterator[list[Var]]:
        names = dict.fromkeys(atom.predicate for atom in clause.premises)
        switches = {name: [self._switch((name, lemma)) for lemma in self._lemmas[name]] for name in names}
        for name in (name for name in names if name not in self._invariants):
            body = closed(map(_switched, switches[name], self._lemmas[name]))
            invariant = Invariant(name, Definition(self._system.predicates[name].parameters, body))
            self._invariants[name] = invariant, declarations(switches[name]) + "".join(invariant.definitions())
        self._solver.send(f"(push){''.join(self._invariants[name][1] for name in names)}")
        yield [switch for each in switches.values() for switch in each]
        self._solver.send("(pop)")

    @contextmanager
    def _body(self, clause: Clause, guess: Guess | None) -> Iterator[None]:
        """The premises are assumed of each cell that a counterexample will show."""
        cells = [self._said(clause, term) for term in guess.terms] if guess else []
        self._solver.send(f"(push){_text(queries.body(clause, self._assumed(clause), self._totals, cells))}")
        yield
        self._solver.send("(pop)")

    def _arguments(self, clause: Clause) -> dict[Var, Term]:
        assert clause.head
        parameters = self._system.predicates[clause.head.predicate].parameters
        return dict(zip(parameters, clause.head.arguments, strict=True)) | CHOSEN

    def _said(self, clause: Clause, term: Term) -> Term:
        return smt.substitute(term, self._arguments(clause))

    def _of_head(self, clause: Clause, lemma: Term) -> str:
        bindings = "".join(f"({var.name} {smt.show(value)})" for var, value in self._arguments(clause).items())
        return f"(let ({bindings}) {smt.show(lemma)})"

    def _row(self, clause: Clause, guess: Guess) -> list[int]:
        arguments = self._arguments(clause)
        return self._solver.values([smt.substitute(term, arguments) for term in guess.terms])


def _in_order(system: System) -> list[Clause]:
    """As a run meets them."""
    targets: dict[str | None, list[str | None]] = {name: [] for name in (None, *system.predicates)}
    for clause in system.clauses:
        for source in [atom.predicate for atom in clause.premises] or [None]:
            targets[source] += [clause.head.predicate] if clause.head else []
    rank = {name: -index for index, name in enumerate(postorder(targets, targets.__getitem__))}

    def place(clause: Clause) -> tuple[int, int]:
        latest = max((rank[atom.predicate] for atom in clause.premises), default=rank[None])
        return rank[clause.head.predicate] if clause.head else -latest, latest

    return sorted(system.clauses, key=place)


def _topic(lemma: Term) -> Term:
    """What its fact bounds."""
    fact = smt.operands("or", lemma)[-1]
    return smt.arguments_of(fact)[0] if smt.function_of(fact) == ">=" else fact


def _switched(switch: Var, lemma: Term) -> Term:
    if isinstance(lemma, Quantified):
        return Quantified(lemma.quantifier, lemma.variables, _switched(switch, lemma.body))
    return ("or", ("not", switch), lemma)


def _text(query: Query) -> str:
    return declarations(query.variables) + assertions(query.facts)
