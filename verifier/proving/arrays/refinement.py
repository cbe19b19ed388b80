"""Look for invariants of clauses with arrays, with ever richer lemmas."""

import time
from collections.abc import Iterator, Sequence

from ....backends import smt
from ....backends.clauses import Clause, System
from ....backends.smt import Term
from ...smt import linear
from ...smt.instantiation import reads
from ...smt.sexpr import Definition, Model
from ..abstraction import assuming, needed
from . import parameters
from .guess import Guess, Learned
from .guessing import Means, Setting, guesses, suggests_pairs
from .induction import Induction, Lemmas, OutOfTime, closed
from .kinds import Kinds
from .lazy_values import Evaluator
from .motion import moving_parameters
from .points import Points
from .sampling import constants, sample
from .sorting import Sorting
from .vocabulary import unique, vocabularies

_SAMPLING_SECONDS = 0.5
_SHARE = 0.3  # of the time that is left, for one level at first
_LENGTHS = Means(cells=False)


class Refinement:
    """It starts by finding what holds of the scalars. Past the `deadline`, in processor time, `OutOfTime` is raised."""

    def __init__(self, original: System, deadline: float, seed: int = 0) -> None:
        self._original, self._deadline = original, deadline
        copies = parameters.copies(original)
        system = parameters.without(original, copies)
        system = parameters.without(system, {}, parameters.unrestricted(system))
        states, evaluator = sample(system, _SAMPLING_SECONDS * (1 + seed), seed), Evaluator(system.datatypes)
        self._points = {name: Points(each, evaluator) for name, each in states.items()}
        solved, self._known = self._equations(system)
        self._system = system = parameters.without(system, solved)
        self._definitions: Lemmas = {
            name: [*(("=", *pair) for pair in (*copies[name].items(), *solved[name].items())), *self._known[name]]
            for name in solved
        }
        self._words, self.totals = vocabularies(system)
        evaluator.totals = {total.name: total for total in self.totals}
        self._setting = Setting(Sorting(system), Kinds(system), constants(system))
        with Induction(system, (), self._guesses(system, _LENGTHS), self._known, deadline) as induction:
            self._known = induction.all_inductive()
            self._unproved = induction.unproved()

    def _equations(self, system: System) -> tuple[parameters.Definitions, Lemmas]:
        """Counters that move in step become one, which the words of the clauses are then about."""
        moving, guessed, orders = moving_parameters(system), dict[str, list[Guess]](), dict[str, list[smt.Var]]()
        for name, predicate in system.predicates.items():
            orders[name] = sorted(
                (var for var in predicate.parameters if var.sort == smt.INT), key=moving[name].__contains__
            )
            guess = Learned(0, self._points[name].table(0, list(orders[name]), []), [()], [])
            guess.equate(list(orders[name]))
            guessed[name] = [guess]
        with Induction(system, (), guessed, {name: [] for name in guessed}, self._deadline) as induction:
            found = induction.all_inductive()
        solved = {n: parameters.solved([m for m in each if m is not smt.FALSE], orders[n]) for n, each in found.items()}
        left = {name: [linear.normal(smt.substitute(m, solved[name])) for m in each] for name, each in found.items()}
        return solved, {name: [lemma for lemma in each if lemma is not smt.TRUE] for name, each in left.items()}

    def _guesses(self, system: System, means: Means) -> dict[str, list[Guess]]:
        return {
            name: guesses(predicate, self._words[name], self._points[name], means, self._setting)
            for name, predicate in system.predicates.items()
            if smt.FALSE not in self._known[name]
        }

    def model(self, lemmas: Lemmas | None = None) -> Model:
        """Of the original clauses that have a head. By default, all that is known of the scalars."""
        return {
            name: Definition(
                each.parameters, closed(unique([*self._definitions[name], *(lemmas or self._known)[name]]))
            )
            for name, each in self._original.predicates.items()
        }

    def rest(self) -> System | None:
        """The clauses, with fewer parameters, for the queries that the scalars leave open, and what is known."""
        known = {
            name: Definition(p.parameters, closed(self._known[name])) for name, p in self._system.predicates.items()
        }
        return assuming(self._for_queries(self._unproved), known) if self._unproved else None

    def _for_queries(self, queries: list[Clause]) -> System:
        return needed(self._system._replace(clauses=(*(each for each in self._system.clauses if each.head), *queries)))

    def proofs(self, levels: Sequence[Means]) -> Iterator[Model]:
        """The last of them speaks of more cells, so that its check looks at all that the search has looked at."""
        has_pairs = any(map(suggests_pairs, self._words.values()))
        usable = (m._replace(totals=m.totals and bool(self.totals), pairs=m.pairs and has_pairs) for m in levels)
        todo = [(means, _SHARE) for means in (dict.fromkeys(usable) if self._unproved else [None])]
        for means, share in todo:  # one that takes long is put off, so that it does not starve the others
            if time.process_time() > self._deadline:
                raise OutOfTime
            guessed = self._guesses(self._for_queries(self._unproved), means) if means else {}
            totals = self.totals if means and means.totals else ()
            left = self._deadline - time.process_time()
            deadline = self._deadline - (left * (1 - share) if (means, share) != todo[-1] else 0)
            try:
                with Induction(self._system, totals, guessed, self._known, deadline) as induction:
                    lemmas = induction.proof()
            except OutOfTime:
                if deadline == self._deadline:
                    raise
                todo.append((means, 1))
                continue
            if lemmas is not None:
                yield self.model(lemmas)
                yield self.model({name: [*each, *_mentions(guessed.get(name, []))] for name, each in lemmas.items()})


def _mentions(guessed: list[Guess]) -> list[Term]:
    return [
        ("<=", term, term) for guess in guessed for term in guess.terms if reads(term) and smt.sort_of(term) != smt.BOOL
    ]
