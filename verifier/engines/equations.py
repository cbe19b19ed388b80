"""Proofs that take each loop and recursion for a function, and find the lemmas that relate those functions."""

import time
from collections.abc import Iterable, Iterator, Sequence

from ...backends import smt
from ...backends.clauses import Clause, Predicate, System
from ...backends.smt import Term, Var
from ..answers import Answer, Function, Lemma, Proof
from ..proving.abstraction import instantiate, needed, without_wide_bounds
from ..proving.equations.conjectures import Conjecture, Conjectures
from ..proving.equations.functions import Terms, program_functions
from ..proving.equations.queries import Theory, assumption
from ..proving.unfolding import NoTerm
from ..smt.sexpr import Definition, Model
from ..smt.solver import Solver, assertions, declarations
from ..task import Task

_ENCODING = "summaries"
_MOST_FUNCTIONS = 12
_EFFORT = 80_000  # of Z3's steps, for one query
_QUERY_SECONDS = 3.0


class _OutOfTime(Exception):
    pass


def prove_by_equations(task: Task, seconds: float) -> Iterator[Answer]:
    if task.is_large or task.has_arrays:
        return
    deadline = time.monotonic() + seconds
    system = needed(task.system(_ENCODING))
    functions, terms = program_functions(task.inlined, system)
    if not 0 < len(functions) <= _MOST_FUNCTIONS:
        return
    try:
        with Solver(_QUERY_SECONDS, _EFFORT) as solver:
            proofs = _Search(system, functions, solver, deadline).proofs(terms)
    except _OutOfTime:
        return
    yield from (Answer("safe", proof=proof) for proof in proofs)


class _Search:
    def __init__(self, system: System, functions: tuple[Function, ...], solver: Solver, deadline: float) -> None:
        self._system, self._functions, self._solver, self._deadline = system, functions, solver, deadline
        self._named: dict[smt.Function | None, Function] = {each.name: each for each in functions}
        self._theory = Theory(system.datatypes, functions)
        self._lemmas: list[Lemma] = []
        self._model: Model = {}
        solver.send("(set-option :smt.mbqi false)")  # most queries fail, and it would look for their models
        solver.send("\n".join([smt.declare_datatypes(system.datatypes), *self._theory.declarations()]))

    def proofs(self, terms: Terms) -> list[Proof]:
        """One with only the lemmas that it needs, and one with all, in case the check is less lucky than the search."""
        self._summarise(terms)
        goals = [clause for clause in self._system.clauses if not clause.head]
        unsettled = self._unsettled(goals)
        for _ in self._discoveries(goals) if unsettled else ():
            if not (unsettled := self._unsettled(unsettled)):
                break
        if unsettled:
            return []
        proof = Proof(_ENCODING, self._model, functions=self._functions, lemmas=tuple(self._lemmas))
        return [proof._replace(lemmas=each) for each in dict.fromkeys((self._needed(goals), proof.lemmas))]

    def _is_refuted(self, lines: Iterable[str], lemmas: Sequence[Lemma]) -> bool:
        """With lemmas, the solver must succeed in each of a few tries: a lucky proof would not pass the check."""
        if time.monotonic() > self._deadline:
            raise _OutOfTime
        facts, query = list(map(assumption, lemmas)), "".join(lines)
        orders = (facts, facts[::-1], facts[1::2] + facts[::2]) if facts else ([],)
        return all(self._solver.send(f"(push 1){''.join(each)}{query}(check-sat)(pop 1)") == "unsat" for each in orders)

    def _holds(self, clause: Clause, goal: Term, lemmas: Sequence[Lemma]) -> bool:
        facts = [*(instantiate(self._model, atom) for atom in clause.premises), smt.negation(goal)]
        facts += [*self._theory.definitions(facts), *clause.constraints]
        return self._is_refuted([declarations(clause.variables), assertions(facts)], lemmas)

    def _unsettled(self, goals: list[Clause]) -> list[Clause]:
        """The goals from the first on that does not follow yet."""
        return next((goals[i:] for i, goal in enumerate(goals) if not self._holds(goal, smt.FALSE, self._lemmas)), [])

    def _summarise(self, terms: Terms) -> None:
        """Keep those guesses about each predicate that all its clauses bear out."""
        guesses = {name: self._guesses(predicate, terms) for name, predicate in self._system.predicates.items()}
        is_stable = False
        while not is_stable:
            is_stable = True
            self._model = self._defined(guesses)
            for clause in self._system.clauses:
                if head := clause.head:
                    names = dict(zip(self._model[head.predicate].parameters, head.arguments, strict=True))
                    if not self._holds(clause, instantiate(self._model, head), ()):
                        before = guesses[head.predicate]
                        kept = [each for each in before if self._holds(clause, smt.substitute(each, names), ())]
                        guesses[head.predicate], is_stable = kept, is_stable and kept == before
        # What holds everywhere need not be said again for a part.
        for facts in guesses.values():
            facts[:] = [f for f in facts if smt.function_of(f) != "or" or smt.arguments_of(f)[-1] not in facts]
        self._model = self._defined(guesses)

    def _defined(self, facts: dict[str, list[Term]]) -> Model:
        return {n: Definition(p.parameters, smt.conjunction(facts[n])) for n, p in self._system.predicates.items()}

    def _guesses(self, predicate: Predicate, terms: Terms) -> list[Term]:
        if predicate.role != "returns":
            return [smt.FALSE]
        count = len(terms.program.functions[predicate.function].parameters)
        try:
            values = terms.results(predicate.function, predicate.parameters[:count])
        except NoTerm:
            return []
        equations: list[Term] = [("=", *pair) for pair in zip(predicate.parameters[count:], values, strict=False)]
        # A recursion that counts down to zero is the program's only from zero up, and may return only there.
        domain = self._domain(values)
        guarded: list[Term] = [("or", smt.negation(smt.conjunction(domain)), each) for each in equations if domain]
        return [*equations, *domain, *guarded]

    def _ranks(self, terms: Iterable[Term]) -> list[Term]:
        calls = [(self._named.get(smt.function_of(part)), part) for term in terms for part in smt.subterms(term)]
        rows = ((f, dict(zip(f.parameters, smt.arguments_of(call), strict=True))) for f, call in calls if f)
        return list(dict.fromkeys(smt.substitute(function.rank, row) for function, row in rows))

    def _domain(self, terms: Iterable[Term]) -> list[Term]:
        return [
            (">=", rank, 0) for rank in self._ranks(terms) if smt.sort_of(rank) == smt.INT and smt.variables([rank])
        ]

    def _discoveries(self, goals: list[Clause]) -> Iterator[None]:
        """Prove one more lemma for each step. What fails is tried again once others have been proved."""
        todo: Iterable[list[Lemma]] = map(self._attempts, Conjectures(self._system.datatypes, self._functions))
        direct = [
            self._as_lemmas(goal) for goal in without_wide_bounds(self._system._replace(clauses=tuple(goals))).clauses
        ]
        while True:
            failed, count = list[list[Lemma]](), len(self._lemmas)
            for attempts in (each for several in (todo, direct) for each in several if each):
                # Induction on a constant is none: what follows without it would only slow the solver.
                if self._is_refuted(self._theory.induction(attempts[-1]._replace(rank=0)), self._lemmas):
                    continue
                proved = (each for each in attempts if self._is_refuted(self._theory.induction(each), self._lemmas))
                if lemma := next(proved, None):
                    self._lemmas.append(lemma)
                    yield
                else:
                    failed.append(attempts)
            if len(self._lemmas) == count:
                return
            todo, direct = failed, []

    def _attempts(self, conjecture: Conjecture) -> list[Lemma]:
        equation, domain = ("=", *conjecture), self._domain(conjecture)
        statements = [equation, *([("or", smt.negation(smt.conjunction(domain)), equation)] if domain else [])]
        return [lemma for statement in statements for lemma in self._inductions(statement, equation)]

    def _as_lemmas(self, goal: Clause) -> list[Lemma]:
        """The goal itself, with calls in the place of their results."""
        values: dict[Var, Term] = {}
        facts = list(goal.constraints)
        for fact in (each for atom in goal.premises for each in smt.operands("and", instantiate(self._model, atom))):
            match fact := smt.substitute(fact, values):
                case ("=", Var() as result, value) if result not in smt.variables([value, *values.values()]):
                    values[result] = value
                case _:
                    facts.append(fact)
        statement = smt.negation(smt.substitute(smt.conjunction(facts), values))
        has_binders = any(isinstance(part, smt.Quantified) for part in smt.subterms(statement))
        return [] if has_binders else self._inductions(statement, statement)

    def _inductions(self, statement: Term, core: Term) -> list[Lemma]:
        variables = smt.variables([statement])
        calls = (part for part in smt.subterms(core) if smt.function_of(part) in self._named)
        triggers = [call for call in calls if len(smt.variables([call])) == len(variables) and self._is_trigger(call)]
        ranks = [rank for rank in self._ranks([core]) if isinstance(rank, Var) or smt.sort_of(rank) == smt.INT]
        return [Lemma(variables, statement, rank, tuple(dict.fromkeys(triggers))) for rank in ranks]

    def _is_trigger(self, call: Term) -> bool:
        return all(smt.function_of(part) not in ("ite", "and", "or", "not", "=") for part in smt.subterms(call))

    def _needed(self, goals: list[Clause]) -> tuple[Lemma, ...]:
        kept = list(self._lemmas)
        for index in reversed(range(len(kept))):
            rest = kept[:index] + kept[index + 1 :]
            later = (self._is_refuted(self._theory.induction(rest[at]), rest[:at]) for at in range(index, len(rest)))
            if all(self._holds(goal, smt.FALSE, rest) for goal in goals) and all(later):
                kept = rest
        return tuple(kept)
