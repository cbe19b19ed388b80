"""Give calls that walk the same data one predicate, so that its invariant can relate them with no word of the data.

A tuple's predicate stands for a conjunction of atoms. Its clauses come from unfolding at least one of them, and from
putting tuples in the place of distinct premises. Those have smaller derivations, all told. So by induction the
predicate holds wherever its atoms do, and if the new clauses have a model, the old ones have one too.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from ...backends import smt
from ...backends.clauses import Atom, Clause, Predicate, System
from ...backends.smt import Term, Var
from ...translator.graphs import cycle_heads, postorder
from .resolution import Resolver, TooLarge

_MOST_ATOMS = 5  # of one tuple
_MOST_TUPLES = 24
_ROLE = "holds"

# For each atom, its predicate and the number of each argument. Equal arguments have one number.
Pattern = tuple[tuple[str, tuple[int, ...]], ...]


def tupled(system: System) -> System:
    """The system itself, if it has no such calls or the tuples would be too large."""
    try:
        return _Tupling(system).result()
    except TooLarge:
        return system


class Tuples(NamedTuple):
    """How a system was tupled, for a proof that repeats the steps."""

    system: System
    patterns: dict[str, Pattern]
    recursions: set[str]  # the predicates that are not unfolded wherever they occur
    unbounded: set[smt.Datatype]


def tuples_of(system: System) -> Tuples | None:
    try:
        return _Tupling(system).tuples()
    except TooLarge:
        return None


def has_tuples(system: System) -> bool:
    return any(predicate.role == _ROLE for predicate in system.predicates.values())


class _Tupling:
    def __init__(self, system: System) -> None:
        self._system, self._resolver = system, Resolver(system)
        inner = {
            sort: [field for each in constructors for _, field in each.fields if isinstance(field, smt.Datatype)]
            for sort, constructors in system.datatypes.items()
        }
        cyclic = cycle_heads(inner)
        self._unbounded = {sort for sort in inner if cyclic.intersection(postorder([sort], inner.__getitem__))}
        self._tuples: dict[Pattern, Predicate] = {}
        self._todo: list[Pattern] = []

    def result(self) -> System:
        clauses: list[Clause] = []
        for clause in self._system.clauses:
            if clause.head and self._system.predicates[clause.head.predicate].role == "returns":
                clauses.append(clause)
            else:
                clauses += (self._fold(c) for solved in self._resolver.solve(clause) for c in self._unfold(solved, 0))
        while self._todo:
            clauses += map(self._fold, self._definition(self._todo.pop(0)))
        if not self._tuples:
            return self._system
        predicates = self._system.predicates | {each.name: each for each in self._tuples.values()}
        return self._system._replace(predicates=predicates, clauses=tuple(clauses))

    def tuples(self) -> Tuples | None:
        system = self.result()
        patterns = {each.name: pattern for pattern, each in self._tuples.items()}
        return Tuples(system, patterns, self._resolver.recursions, self._unbounded) if patterns else None

    def _definition(self, pattern: Pattern) -> Iterator[Clause]:
        predicate = self._tuples[pattern]
        names = predicate.parameters
        atoms = tuple(Atom(name, tuple(names[number] for number in numbers)) for name, numbers in pattern)
        whole = Clause(names, atoms, (), Atom(predicate.name, names))
        for clause in self._resolver.unfold(whole, 0):
            yield from self._unfold(clause, len(atoms) - 1)

    def _unfold(self, clause: Clause, waiting: int) -> Iterator[Clause]:
        """Unfold all but recursions. Of the last `waiting` premises, also those that have a step to take."""
        first_waiting = len(clause.premises) - waiting
        for index, atom in enumerate(clause.premises):
            if index >= first_waiting and self._is_ready(atom):
                # Moved to the end of the others, which then still are the last.
                rest = [*clause.premises[first_waiting:index], *clause.premises[index + 1 :]]
                clause = clause._replace(premises=(*clause.premises[:first_waiting], atom, *rest))
                index, waiting = first_waiting, waiting - 1
            elif atom.predicate in self._resolver.recursions:
                continue
            for each in self._resolver.unfold(clause, index):
                yield from self._unfold(each, waiting)
            return
        yield clause

    def _data(self, atom: Atom) -> list[Term]:
        typed = zip(atom.arguments, self._system.predicates[atom.predicate].parameters, strict=True)
        return [argument for argument, var in typed if var.sort in self._unbounded]

    def _is_ready(self, atom: Atom) -> bool:
        data = self._data(atom)
        return not data or any(map(self._resolver.is_constructed, data))

    def _fold(self, clause: Clause) -> Clause:
        premises: list[Atom] = []
        for group in self._groups(clause):
            folded = self._tuple(group) if 1 < len(group) <= _MOST_ATOMS else None
            premises += [folded] if folded else group
        return clause._replace(premises=tuple(premises))

    def _groups(self, clause: Clause) -> list[list[Atom]]:
        """Each premise in one group: calls linked by recursive data, or two calls with a number in common."""
        atoms = clause.premises
        group = {index: [index] for index in range(len(atoms))}
        parts = [{part for term in self._data(atom) for part in smt.subterms(term)} for atom in atoms]
        data = [{part for part in each if isinstance(part, Var) and part.sort in self._unbounded} for each in parts]
        related = [index for index, atom in enumerate(atoms) if len(atom.arguments) > 1]

        def shared(pair: tuple[int, int]) -> int:
            ours, theirs = (atoms[index].arguments[:-1] for index in pair)
            return sum(smt.value_of(term) is None for term in set(ours) & set(theirs))

        for one, other in sorted(combinations(related, 2), key=shared, reverse=True):
            are_single = len(group[one]) == len(group[other]) == 1 and not (parts[one] or parts[other])
            if data[one] & data[other] or (are_single and shared((one, other))):
                members = sorted({*group[one], *group[other]})
                group.update(dict.fromkeys(members, members))
        return [[atoms[member] for member in members] for index, members in group.items() if index == members[0]]

    def _tuple(self, atoms: Sequence[Atom]) -> Atom | None:
        numbers: dict[Term, int] = {}
        pattern = tuple((name, tuple(numbers.setdefault(t, len(numbers)) for t in terms)) for name, terms in atoms)
        if pattern not in self._tuples:
            if len(self._tuples) == _MOST_TUPLES:
                return None
            self._tuples[pattern] = self._declare(pattern)
            self._todo.append(pattern)
        return Atom(self._tuples[pattern].name, tuple(numbers))

    def _declare(self, pattern: Pattern) -> Predicate:
        variables: dict[int, Var] = {}
        labels: dict[int, str] = {}
        calls: list[str] = []
        for name, numbers in pattern:
            predicate = self._system.predicates[name]
            for number, var, label in zip(numbers, predicate.parameters, predicate.labels, strict=True):
                variables[number] = Var(f"x.{number}", var.sort)
                labels.setdefault(number, label if label and label not in labels.values() else f"{label}_{number}")
            calls.append(f"{predicate.meaning} with ({', '.join(labels[number] for number in numbers)})")
        parameters = tuple(variables.values())
        rows = combinations([numbers[:-1] for _, numbers in pattern], 2)
        pairs = (pair for ours, theirs in rows if len(ours) == len(theirs) for pair in zip(ours, theirs, strict=True))
        apart = ((variables[a], variables[b]) for a, b in pairs if a != b)
        twins = dict.fromkeys((a, b) for a, b in apart if a.sort == b.sort == smt.INT)
        name = f"tuple/{len(self._tuples)}/{_ROLE}"
        return Predicate(name, parameters, tuple(labels.values()), ", and ".join(calls), twins=tuple(twins))
