"""Look for invariants of clauses with arrays, with ever richer lemmas."""

from collections.abc import Iterator, Sequence

from ....backends import smt
from ....backends.clauses import Clause, System
from ....backends.smt import Term
from ...smt.instantiation import reads
from ...smt.sexpr import Definition, Model
from ..abstraction import assuming, needed
from . import parameters
from .guess import Guess, Learned
from .guessing import Means, Setting, guesses
from .induction import Induction, Lemmas, closed
from .kinds import Kinds
from .lazy_values import Evaluator
from .points import Points
from .sampling import constants, sample
from .vocabulary import Sorting, moving_parameters, vocabularies

_SAMPLING_SECONDS = 0.5
_LENGTHS = Means(cells=False)


class Refinement:
    """It starts by finding what holds of the scalars. Past the `deadline`, in processor time, `OutOfTime` is raised."""

    def __init__(self, original: System, deadline: float) -> None:
        self._original, self._deadline = original, deadline
        copies = parameters.copies(original)
        system = parameters.without(original, copies)
        system = parameters.without(system, {}, parameters.unrestricted(system))
        states, evaluator = sample(system, _SAMPLING_SECONDS), Evaluator(system.datatypes)
        self._points = {name: Points(each, evaluator) for name, each in states.items()}
        solved, self._known = self._equations(system)
        self._system = system = parameters.without(system, solved)
        self._definitions: Lemmas = {
            name: [("=", *pair) for pair in (*copies[name].items(), *solved[name].items())] for name in solved
        }
        self._words, self.totals = vocabularies(system)
        evaluator.totals = {total.name: total for total in self.totals}
        self._setting = Setting(Sorting(system), Kinds(system), constants(system))
        self._tried: list[object] = []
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
        return solved, {name: [smt.FALSE] * (smt.FALSE in each) for name, each in found.items()}

    def _guesses(self, system: System, means: Means) -> dict[str, list[Guess]]:
        return {
            name: guesses(predicate, self._words[name], self._points[name], means, self._setting)
            for name, predicate in system.predicates.items()
            if smt.FALSE not in self._known[name]
        }

    def model(self, lemmas: Lemmas | None = None) -> Model:
        """Of the original clauses that have a head. By default, all that is known of the scalars."""
        return {
            name: Definition(each.parameters, closed([*self._definitions[name], *(lemmas or self._known)[name]]))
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
        for means in levels if self._unproved else [None]:
            if (means := means and means._replace(totals=means.totals and bool(self.totals))) in self._tried:
                continue
            self._tried.append(means)
            guessed = self._guesses(self._for_queries(self._unproved), means) if means else {}
            totals = self.totals if means and means.totals else ()
            with Induction(self._system, totals, guessed, self._known, self._deadline) as induction:
                lemmas = induction.proof()
            if lemmas is not None:
                yield self.model(lemmas)
                yield self.model({name: [*each, *_mentions(guessed.get(name, []))] for name, each in lemmas.items()})


def _mentions(guessed: list[Guess]) -> list[Term]:
    return [
        ("<=", term, term) for guess in guessed for term in guess.terms if reads(term) and smt.sort_of(term) != smt.BOOL
    ]
