"""Prove a formula of integers and bools in Coq. `lia` multiplies out all cases, so it only gets small pieces."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from math import prod
from typing import NamedTuple

from ...backends import smt
from ...backends.logic import Signature
from ...backends.smt import Term
from .atoms import Atoms
from .cores import Cores
from .problem import factors
from .steps import NotExportable

_MOST_CASES = 40  # for one call of `lia`

Lines = list[str]


class Fact(NamedTuple):
    name: str
    term: Term


def branches(head: str, proofs: Iterable[Lines]) -> Lines:
    """A tactic that leaves several goals, with the proof of each."""
    return [head, *(line for proof in proofs for line in braced(proof))]


def braced(proof: Lines) -> Lines:
    lines = [f"{{ {proof[0]}", *(f"  {line}" for line in proof[1:])]
    return [*lines[:-1], f"{lines[-1]} }}"]


def split(count: int) -> str:
    """For a conjunction of so many parts."""
    return f"refine {'(conj _ ' * (count - 1)}_{')' * (count - 1)}."


def pick(index: int, count: int) -> str:
    """For a disjunction of so many parts."""
    return "; ".join(["right"] * index + ["left"] * (index < count - 1) or ["idtac"]) + "."


def either(names: Sequence[str]) -> str:
    return names[0] if len(names) == 1 else f"[{names[0]} | {either(names[1:])}]"


@lru_cache(maxsize=1 << 14)
def _cases(term: Term, holds: bool) -> int:
    """About how many the formula has in disjunctive normal form, or its negation."""
    match term:
        case ("and" | "or" as connective, *parts):
            sizes = [_cases(part, holds) for part in parts]
            return prod(sizes) if (connective == "and") == holds else sum(sizes)
        case ("not", inner):
            return _cases(inner, not holds)
        case ("=", inner, smt.Truth() as truth):
            return _cases(inner, holds == truth.value)
        case ("=", left, right) if smt.BOOL in (smt.sort_of(left), smt.sort_of(right)):
            return sum(_cases(left, each) * _cases(right, each == holds) for each in (True, False))
        case ("=", _, _):
            return 1 if holds else 2
        case _:
            return 1


class Arithmetic:
    def __init__(self, signature: Signature, atoms: Atoms, cores: Cores, fresh: Callable[[], str]) -> None:
        self._signature, self._atoms, self._cores, self._fresh = signature, atoms, cores, fresh

    def prove(self, facts: Sequence[Fact], goal: Term) -> Lines:
        """The facts imply the goal."""
        core = self._cores.core([fact.term for fact in facts], goal)
        if core is None:
            raise NotExportable("Z3 does not confirm a step of it")
        facts = [facts[at] for at in core]
        terms, parts = [fact.term for fact in facts], smt.arguments_of(goal)
        most = 1 if factors([*terms, goal]) else _MOST_CASES
        if prod(_cases(term, True) for term in terms) * _cases(goal, False) <= most:
            return self._directly(facts, goal)
        if fact := next((each for each in facts if smt.function_of(each.term) == "and"), None):
            new = [Fact(self._fresh(), part) for part in smt.arguments_of(fact.term)]
            head = f"destruct {fact.name} as ({' & '.join(each.name for each in new)})."
            return [head, *self.prove([*(each for each in facts if each is not fact), *new], goal)]
        if smt.function_of(goal) == "and":
            return branches(split(len(parts)), (self.prove(facts, part) for part in parts))
        for index, part in enumerate(parts if smt.function_of(goal) == "or" else ()):
            if self._cores.follows(terms, part):
                return [pick(index, len(parts)), *self.prove(facts, part)]
        if choices := [each for each in facts if smt.function_of(each.term) == "or"]:
            return self._by_cases(max(choices, key=lambda each: _cases(each.term, True)), facts, goal)
        if (test := self._undecided(terms, goal)) is not None:
            fact = Fact(self._fresh(), ("or", test, self._signature.proposition(test, False)))
            head = f"assert ({fact.name} : {self._atoms.terms.proposition(fact.term)}) by (clear; lia)."
            return [head, *self._by_cases(fact, facts, goal)]
        return self._directly(facts, goal)

    def _directly(self, facts: Sequence[Fact], goal: Term) -> Lines:
        """`nia` is told which factors are fixed or equal, since it does not look for that."""
        terms, show = [fact.term for fact in facts], self._atoms.terms.value
        lines = [" ".join(["clear -", *(fact.name for fact in facts)]) if facts else "clear"]
        parts = factors([*terms, goal])
        for index, factor in enumerate(parts):
            if (value := self._equal(terms, factor, parts[:index])) is not None:
                lines.append(f"try (replace {show(factor)} with {show(value)} in * by nia)")
        return ["; ".join([*lines, "nonlinear." if parts else "lia."])]

    def _equal(self, facts: list[Term], factor: Term, others: list[Term]) -> Term | None:
        """Facts that contradict each other make all things equal, so then each in turn is left out."""
        is_absurd = self._cores.follows(facts, smt.FALSE)
        for some in [facts[:at] + facts[at + 1 :] for at in range(len(facts))] if is_absurd else [facts]:
            for value in (*self._cores.values(some, factor), *others):
                if self._cores.follows(some, ("=", factor, value)):
                    return value
        return None

    def _by_cases(self, fact: Fact, facts: Sequence[Fact], goal: Term) -> Lines:
        others, parts = [each for each in facts if each is not fact], smt.arguments_of(fact.term)
        head = f"destruct {fact.name} as {either([fact.name] * len(parts))}."
        return branches(head, (self.prove([*others, Fact(fact.name, part)], goal) for part in parts))

    def _undecided(self, facts: list[Term], goal: Term) -> Term | None:
        """A literal of a part of the goal that may still hold, and that the facts leave open."""
        if self._cores.follows(facts, goal if smt.function_of(goal) != "or" else smt.FALSE):
            return None
        if self._cores.follows(facts, ("not", goal)):
            return None
        if smt.function_of(goal) not in ("and", "or"):
            return goal
        return next((t for part in smt.arguments_of(goal) if (t := self._undecided(facts, part)) is not None), None)
