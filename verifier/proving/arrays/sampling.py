"""Random runs of the clauses, for states that each predicate really holds of."""

import random
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice, product
from typing import NamedTuple, TypeVar

from ....backends import smt
from ....backends.clauses import Clause, System
from ....backends.smt import Datatype, Term, Var
from ...smt.instantiation import reads
from .lazy_values import Evaluator, Open, TooFar, Value, World, any_built

_STATES = 90  # for each predicate
_LEAST_RUNS = 120
_MOST_RUNS = 1_500
_TRIES = 8  # to find a step
_STEPS = (30, 120, 60, 250)  # of one run, in turn
_LONG_RUN = 20_000  # steps, once short runs have missed a predicate
_KEPT = 3  # states of one predicate in one run
_PARTNERS = 24  # combinations of earlier facts that a clause with several premises is tried on
_SCALES = (4, 7, 3, 9, 6)
_WIDE = 2**30

_Item = TypeVar("_Item")


class State(NamedTuple):
    scope: dict[Var, Value]
    world: World


def constants(system: System) -> list[int]:
    terms = (term for clause in system.clauses for term in (*clause.constraints, *(a.term for a in clause.atoms)))
    return list(dict.fromkeys(part for term in terms for part in smt.subterms(term) if isinstance(part, int)))


def sample(system: System, seconds: float, seed: int) -> dict[str, list[State]]:
    """The `seconds` are processor time."""
    deadline, chooser = time.process_time() + seconds, _Chooser(system, seed)
    evaluator = Evaluator(system.datatypes)
    rules: dict[str | None, list[tuple[_Rule, int]]] = {name: [] for name in (None, *system.predicates)}
    for rule in (_Rule(clause, evaluator) for clause in system.clauses if clause.head):
        for position, name in enumerate(rule.premises or [None]):
            rules[name].append((rule, position))
    states: dict[str, list[_Seen]] = {name: [] for name in system.predicates}
    for number in range(_MOST_RUNS if rules[None] else 0):
        is_short = [name for name, each in states.items() if len(each) < 2 * _STATES]
        if time.process_time() > deadline or (number >= _LEAST_RUNS and not is_short):
            break
        is_missed = number >= _LEAST_RUNS // 3 and number % 4 == 0 and any(len(each) < 20 for each in states.values())
        chooser.start(number, tame=is_missed)
        steps = _LONG_RUN if is_missed else _STEPS[number % len(_STEPS)]
        world, facts = World(chooser.choose), dict[str, list[_Fact]]()
        with suppress(TooFar, RecursionError):
            for fact in islice(_run(rules, world, facts, chooser), steps):
                facts.setdefault(fact.predicate, []).append(fact)
                if time.process_time() > deadline:
                    break
        for name, found in facts.items():
            for at in {
                (0, len(found) - 1)[number % 2],
                *chooser.some(list(range(len(found))), _KEPT if len(found) < 50 else 8),
            }:
                kind = (min(at, 3), min(len(found) - at, 3), min(len(found).bit_length(), 4))
                states[name].append((kind, found[at], world, chooser.is_plain))
    for rule in (
        _Rule(clause, evaluator) for clause in system.clauses if not clause.head and len(clause.premises) == 1
    ):
        for _, fact, world, _ in chooser.some(states[rule.premises[0]], _STATES // 2) if rule.reads else ():
            with suppress(TooFar, RecursionError):
                rule.apply([fact], world)  # only so that what it reads counts as read
    return {name: list(_chosen(each, system.predicates[name].parameters, chooser)) for name, each in states.items()}


def _chosen(states: list["_Seen"], parameters: Sequence[Var], chooser: "_Chooser") -> Iterator[State]:
    """As many of each kind: early and late in a loop, in short and in long ones."""
    kinds: dict[tuple[int, ...], list[_Seen]] = {}
    for each in chooser.some(states, len(states)):
        kinds.setdefault(each[0], []).append(each)
    ranked = [
        (rank / (1 + 2 * (kind[-1] > 2)), each) for kind, group in kinds.items() for rank, each in enumerate(group)
    ]
    for _, (_, fact, world, is_plain) in sorted(ranked, key=lambda pair: pair[0])[:_STATES]:
        known = dict(islice(world.known.items(), fact.size))
        yield State(
            dict(zip(parameters, fact.arguments, strict=True)),
            World(chooser.plainly if is_plain else chooser.anything, known),
        )


class _Fact(NamedTuple):
    predicate: str
    arguments: list[Value]
    size: int  # of the world at that time: a later choice must not show in this state


_Seen = tuple[tuple[int, ...], _Fact, World, bool]  # its kind, the state, and whether the run had plain cells


class _Rule:
    def __init__(self, clause: Clause, evaluator: Evaluator) -> None:
        self.premises = [atom.predicate for atom in clause.premises]
        self.head, results = clause.head or ("", ())
        self.reads = any(map(reads, clause.constraints))
        self._given: list[Var] = []
        matches: list[Term] = []
        for argument in (argument for atom in clause.premises for argument in atom.arguments):
            if not isinstance(argument, Var) or argument in self._given:
                matches.append(("=", name := Var(f"given/{len(self._given)}", smt.INT), argument))
                argument = name
            self._given.append(argument)
        self._others = [var for var in clause.variables if var not in self._given]
        constraints = [*matches, *(each for term in clause.constraints for each in smt.operands("and", term))]
        self._steps = [evaluator.demand(term) for term in _in_order(constraints, set(self._given), evaluator)]
        self._results = [evaluator.lazy(argument) for argument in results]

    def apply(self, facts: Sequence[_Fact], world: World) -> _Fact | None:
        scope = dict(zip(self._given, [value for fact in facts for value in fact.arguments], strict=True))
        for var in self._others:
            scope[var] = Open(var.sort)
        size = len(world.known)
        for step in self._steps:
            if not step(world, scope):
                return world.undo(size)
        return _Fact(self.head, [result(world, scope) for result in self._results], len(world.known))


def _in_order(constraints: list[Term], known: set[Var], evaluator: Evaluator) -> Iterator[Term]:
    """What defines a variable comes before what looks at it."""

    def defined(term: Term) -> set[Var]:
        match term:
            case Var():
                return {term}
            case ("=", _, ("+", ("*", Var() as quotient, _), Var() as rest)):
                return {quotient, rest}
            case smt.Quantified(_, _, ("=", ("select", array, _), _)):
                return defined(array)
            case (name, *parts) if name in ("=", "and", "or") or name in evaluator.constructors:
                return set[Var]().union(*map(defined, parts))
        return set()

    def gives(term: Term) -> set[Var]:
        """One side of an equation, since the other is what defines it."""
        sides = map(defined, smt.arguments_of(term)) if smt.function_of(term) == "=" else ()
        return next((side for side in sides if side - known), None) or defined(term)

    todo = [(term, gives(term) - known, set(smt.variables([term])) - known) for term in constraints]
    while todo:
        awaited = set[Var]().union(*(made for _, made, _ in todo)) - known
        ready = [each for each in todo if not (each[2] - each[1]) & awaited] or todo[:1]
        for each in sorted(ready, key=lambda each: smt.function_of(each[0]) != "="):  # while its sides are still open
            todo.remove(each)
            known |= each[1]
            yield each[0]


def _run(
    rules: dict[str | None, list[tuple[_Rule, int]]], world: World, facts: dict[str, list[_Fact]], chooser: "_Chooser"
) -> Iterator[_Fact]:
    def step(last: _Fact | None) -> _Fact | None:
        for _ in range(_TRIES if last else 8 * _TRIES):
            for rule, position in chooser.ordered(rules[last and last.predicate]):
                partners = [
                    [last] if at == position else facts.get(name, [])[::-1] for at, name in enumerate(rule.premises)
                ]
                for premises in islice(product(*partners), _PARTNERS):
                    if fact := rule.apply([each for each in premises if each], world):
                        return fact
        return None

    fact = None
    while fact := step(fact):
        yield fact


class _Chooser:
    """Mostly small numbers, so that loops end, and now and then a wild one, so that no false bound is believed."""

    def __init__(self, system: System, seed: int) -> None:
        self._random, self._datatypes = random.Random(seed), system.datatypes
        self._constants = [each for each in constants(system) if abs(each) < _WIDE] or [0]
        self.start(0)

    def start(self, number: int, tame: bool = False) -> None:
        self._scale, self._last = _SCALES[number % len(_SCALES)], 0
        self._wild = 0.0 if tame else (0.0, 0.1, 0.0, 0.3)[number % 4]
        self._wild_cells = (0.0, 0.3, 0.8)[number % 3]
        self.is_plain = number % 13 < 3
        self._stays = number % 7 < 5
        self._habits: dict[_Rule, float] | None = {} if number % 11 < 5 else None

    def some(self, items: list[_Item], count: int) -> list[_Item]:
        return self._random.sample(items, min(count, len(items)))

    def ordered(self, rules: list[tuple[_Rule, int]]) -> list[tuple[_Rule, int]]:
        """Some runs have a habit: they go the same way again and again."""
        rules = self.some(rules, len(rules))
        if self._habits is not None and self._random.random() < 0.85:
            habits = self._habits
            rules.sort(key=lambda each: habits.setdefault(each[0], self._random.random()))
        if self._stays and self._random.random() < 0.95:
            laps = [each for each in rules if each[0].head in each[0].premises]
            return [*laps, *laps, *laps, *(each for each in rules if each not in laps)]
        return rules

    def choose(self, value: Open) -> Value:
        if value.sort != smt.INT:
            return self.anything(value)
        if value.array and self.is_plain:
            return self.plainly(value)
        chance, draw = self._random.random(), self._random.randint
        if self._random.random() < (self._wild_cells if value.array else self._wild):
            number = self._far()
        elif chance < 0.12:
            number = self._random.choice(self._constants) + draw(-1, 1)
        elif chance < (0.4 if value.array else 0.2):
            number = self._last + draw(-1, 3)
        else:
            number = draw(-self._scale if chance > (0.6 if value.array else 0.9) else 0, self._scale)
        self._last = _fitted(number, value)
        return self._last

    def plainly(self, value: Open) -> Value:
        """From very few values, so that two cells do not seem to differ always."""
        return _fitted(self._random.choice((0, 1, 1)), value) if value.sort == smt.INT else self.anything(value)

    def anything(self, value: Open) -> Value:
        """For what a run has left open."""
        if isinstance(value.sort, Datatype):
            return any_built(value.sort, self._datatypes, self._random.randrange)
        if value.sort == smt.BOOL:
            return self._random.random() < 0.5
        return _fitted(self._far() if self._random.random() < 0.5 else self._random.randint(-4, 9), value)

    def _far(self) -> int:
        size = 1 << self._random.choice((5, 7, 8, 10, 14, 20, 30, 40, 62, 66))
        return self._random.randint(-size // 2, size)


def _fitted(number: int, value: Open) -> int:
    low, high = (value.array.low, value.array.high) if value.array else (None, None)
    number = -number if low is not None and number < low else number
    if high is not None and number > high:
        number = high if number % 4 == 0 else number % (high + 1)
    return number if low is None else max(number, low)
