"""Which sizes a rank may speak of.

A future is known only when its borrow ends. A loop that keeps a borrow for ever, and grows a list through it, has a
future that is an endless list. No guess is right there, and the size of each wrong one falls until it is cut off. So a
rank may use the size of a value only if the run so far has fixed all of it. This is the groundness of logic programs.

A number or a constructor needs no such care: an endless run fixes it at some time, or never looks at it.
"""

from collections.abc import Collection, Iterable, Iterator
from itertools import combinations
from typing import NamedTuple

from ...backends import smt
from ...backends.clauses import Atom, Clause, System
from ...backends.smt import Sort, Term, Var
from ...translator.graphs import on_cycles, postorder, predecessors
from ..answers import Measure
from ..proving.abstraction import fields
from ..proving.arrays.sorting import Sorting

_MOST_PAIRED = 12  # parts of a predicate's parameters

Part = tuple[Var, str]  # what a measure looks at in a variable, or in all cells of an array
_NEVER: Part = (Var("never", smt.BOOL), "")
# For a predicate: if the parts on the left are fixed, so are those on the right.
_Laws = dict[frozenset[Part], set[Part]]


class _Value(NamedTuple):
    needs: frozenset[Part]  # it is fixed if these are
    gives: frozenset[Part]  # and these are if it is


def deep_measures(measures: Iterable[Measure]) -> set[str]:
    """Those that look at a value to any depth."""
    named = {measure.name: measure for measure in measures}
    parts = {name: [part for case in each.cases for part in smt.subterms(case)] for name, each in named.items()}
    uses = {name: [str(f) for part in each if (f := smt.function_of(part)) in named] for name, each in parts.items()}
    return set(postorder(on_cycles(uses, uses.__getitem__), predecessors(list(uses), uses.__getitem__).__getitem__))


def fixed_parts(system: System, measures: tuple[Measure, ...], drops: Collection[str]) -> dict[str, set[Part]]:
    """Of each predicate's parameters. The functions in `drops` may walk through a guess, which does not fix it."""
    return _Analysis(system, measures).run(drops)


class _Analysis:
    def __init__(self, system: System, measures: tuple[Measure, ...]) -> None:
        self._system, self._sorting, deep = system, Sorting(system), deep_measures(measures)
        self._deep = {measure.name: measure for measure in measures if measure.name in deep}

    def _measures(self, sort: Sort | None) -> list[str]:
        if isinstance(sort, smt.Array):
            return self._measures(sort.element)
        return [name for name, measure in self._deep.items() if measure.sort == sort]

    def run(self, drops: Collection[str]) -> dict[str, set[Part]]:
        laws: dict[str, _Laws] = {}
        for name, predicate in self._system.predicates.items():
            parts = [(var, measure) for var in predicate.parameters for measure in self._measures(var.sort)]
            sizes = (0, 1, 2) if len(parts) <= _MOST_PAIRED else (0, 1)
            hoped = () if predicate.function in drops else parts
            laws[name] = {frozenset(given): set(hoped) for size in sizes for given in combinations(parts, size)}
        while sum(self._weaken(clause, laws) for clause in self._system.clauses):
            pass
        return {name: each[frozenset()] for name, each in laws.items()}

    def _weaken(self, clause: Clause, laws: dict[str, _Laws]) -> bool:
        if clause.head is None or not any(laws[clause.head.predicate].values()):
            return False
        rules: list[_Value] = []
        for atom in clause.premises:
            values = self._arguments(atom)
            for given, follow in laws[atom.predicate].items():
                needs = frozenset(part for each in given for part in values[each].needs)
                rules.append(_Value(needs, frozenset(part for each in follow for part in values[each].gives)))
        own, choices = self._rules(smt.conjunction(clause.constraints))
        values, changed = self._arguments(clause.head), False
        for given, follow in laws[clause.head.predicate].items():
            fixed = self._closure({part for each in given for part in values[each].gives}, rules + own, choices)
            lost = {each for each in follow - given if not values[each].needs <= fixed}
            follow -= lost
            changed |= bool(lost)
        return changed

    def _arguments(self, atom: Atom) -> dict[Part, _Value]:
        pairs = zip(self._system.predicates[atom.predicate].parameters, atom.arguments, strict=True)
        return {(var, each): self._value(term, each) for var, term in pairs for each in self._measures(var.sort)}

    def _rules(self, formula: Term) -> tuple[list[_Value], list[list[Term]]]:
        """What its equations say, and its choices between formulas that have such equations."""
        rules: list[_Value] = []
        choices: list[list[Term]] = []
        for term in smt.operands("and", formula):
            match term:
                case ("=", left, right):
                    for measure in self._measures(self._sorting.of(left)):
                        one, other = self._value(left, measure), self._value(right, measure)
                        rules += [_Value(one.needs, other.gives), _Value(other.needs, one.gives)]
                case ("or", *cases) if all(any(self._rules(case)) for case in cases):
                    choices.append(cases)
                case smt.Quantified("forall", _, ("=", ("select", result, _), cell)):  # a range is copied
                    for measure in self._measures(self._sorting.of(result)):
                        rules.append(_Value(self._value(cell, measure).needs, self._value(result, measure).gives))
                case _:
                    pass
        return rules, choices

    def _closure(self, fixed: set[Part], rules: list[_Value], choices: list[list[Term]]) -> set[Part]:
        size = -1
        while size < (size := len(fixed)):
            for needs, gives in rules:
                fixed |= gives if needs <= fixed else set()
            for cases in choices:
                inner = (self._closure(set(fixed), rules + own, more) for own, more in map(self._rules, cases))
                fixed |= next(inner).intersection(*inner)
        return fixed

    def _value(self, term: Term, measure: str) -> _Value:
        match term:
            case Var():
                return _Value(frozenset({(term, measure)}), frozenset({(term, measure)}))
            case ("select", inner, _) | (smt.Filled(), inner):
                return _Value(self._value(inner, measure).needs, frozenset())
            case ("store", one, _, other) | ("ite", _, one, other):
                return _Value(self._value(one, measure).needs | self._value(other, measure).needs, frozenset())
            case (str(name), *_) if name in self._sorting.constructors:
                parts = list(self._below(name, smt.arguments_of(term), measure))
                return _Value(*(frozenset(each for part in parts for each in part[side]) for side in (0, 1)))
            case _:
                return _Value(frozenset({_NEVER}), frozenset())

    def _below(self, name: str, arguments: tuple[Term, ...], measure: str) -> Iterator[_Value]:
        sort, constructor = self._sorting.constructors[name]
        values: dict[Term, Term] = dict(zip(fields(constructor), arguments, strict=True))
        for part in smt.subterms(self._deep[measure].cases[self._system.datatypes[sort].index(constructor)]):
            if (inner := smt.function_of(part)) in self._deep:
                yield self._value(values[smt.arguments_of(part)[0]], str(inner))
