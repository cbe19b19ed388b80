"""What the clauses suggest that an invariant may speak of. What a loop says of its counter is tried for any index."""

from collections import deque
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import islice, product
from typing import NamedTuple

from ....backends import smt
from ....backends.clauses import Atom, System
from ....backends.smt import Term, Var
from ...answers import Total
from ...smt import linear
from ...smt.instantiation import TOTAL, cell_of, reads
from .branches import LARGEST, WIDE, Branch, Branches, unwritten
from .motion import moving_parameters
from .queries import FIRST, INDICES, SECOND
from .sorting import Sorting

_MOST_WORDS = 120  # of one predicate
_MOST_SAID = 48  # words of one branch
_MOST_PLACES = 6  # indices of one branch
_MOST_TOTALS = 4

# Each word is a term under one of these functions, so that all are carried from predicate to predicate alike.
_TEST, _STORED, _CELL, _BOUND, _SUM = "test", "stored", "cell", "bound", "sum"


class Vocabulary(NamedTuple):
    """Over a predicate's parameters and the indices, the nearest to it first."""

    tests: list[Term]
    stored: list[Term]  # that an assignment makes true, or an assertion demands
    cells: list[Term]
    bounds: list[Term]  # where ranges of indices may start or end
    sums: list[Term]  # to which something is added again and again
    moving: list[Var]  # the parameters that its loop changes


def vocabularies(system: System) -> tuple[dict[str, Vocabulary], tuple[Total, ...]]:
    miner = _Miner(system)
    words = miner.spread()

    def of(name: str, kind: str) -> list[Term]:
        return [smt.arguments_of(word)[0] for word in words[name] if smt.function_of(word) == kind]

    found = {
        name: Vocabulary(
            of(name, _TEST), of(name, _STORED), of(name, _CELL), of(name, _BOUND), of(name, _SUM), miner.moving[name]
        )
        for name in words
    }
    return found, tuple(miner.totals.values())


@lru_cache(maxsize=1 << 16)
def indices_in(term: Term) -> int:
    """How many indices a statement about the term has to bind."""
    variables = smt.variables([term])
    return 2 if SECOND in variables else int(FIRST in variables)


class _Miner:
    def __init__(self, system: System) -> None:
        self._system, self._sorts, self._ways = system, Sorting(system), Branches(system)
        self.moving = moving_parameters(system)
        self.totals: dict[Term, Total] = {}
        self._branches = [branch for clause in system.clauses for branch in self._ways.of(clause)]
        self._counters = {name: set(moving) for name, moving in self.moving.items()}  # that change by constants
        stepping: dict[str, set[Var]] = {}
        for lap in filter(self._is_lap, self._branches):
            (name, before), after = lap.premises[0], lap.head.arguments if lap.head else ()
            for var, old, new in zip(system.predicates[name].parameters, before, after, strict=True):
                if var.sort != smt.INT or not isinstance(linear.normal(("-", new, old)), int):
                    self._counters[name].discard(var)
                stepping.setdefault(name, set()).update([var] * (old != new))
        self._counters = {name: each & stepping.get(name, each) for name, each in self._counters.items()}
        self._seen: set[tuple[Atom, Term]] = set()  # the branches of a clause have most words in common
        self._held: dict[str, dict[tuple[Var, Term], None]] = {name: {} for name in system.predicates}
        for head in (branch.head for branch in self._branches if branch.head):
            for var, value in self._assigned(head):
                self._held[head.predicate].update({(var, value): None} if cell_of(value) else {})

    def spread(self) -> dict[str, dict[Term, None]]:
        """Carry each word along the clauses, in both directions, and to each predicate once."""
        edges: dict[str, dict[tuple[str, tuple[tuple[Var, Term], ...]], None]] = {
            n: {} for n in self._system.predicates
        }
        todo: deque[tuple[str, Term, set[str]]] = deque()
        for branch in sorted(self._branches, key=lambda branch: branch.head is not None):
            atoms = [*branch.premises, *filter(None, [branch.head])]
            for source, target in product(atoms, atoms):
                parameters = self._system.predicates[source.predicate].parameters
                for names in self._names(target) if source.predicate != target.predicate else ():
                    said = (
                        (var, _restated(unwritten(term), names))
                        for var, term in zip(parameters, source.arguments, strict=True)
                    )
                    edges[source.predicate][target.predicate, tuple((v, t) for v, t in said if t is not None)] = None
            for atom in atoms if branch.head not in atoms[-1:] or not self._is_lap(branch) else branch.premises:
                todo += ((atom.predicate, word, {atom.predicate}) for word in self._words(branch, atom))
            if head := branch.head:
                assigned = ((_STORED, linear.normal(("=", *pair))) for pair in self._assigned(head))
                todo += ((head.predicate, word, {head.predicate}) for word in assigned)
        words: dict[str, dict[Term, None]] = {name: {} for name in self._system.predicates}
        while todo:
            name, word, visited = todo.popleft()
            if word in words[name] or len(words[name]) >= _MOST_WORDS or not self._is_useful(word):
                continue
            words[name][word] = None
            reached: set[str] = set()
            is_local = any(_is_at(cell, self.moving[name]) for cell in reads(word))
            for target, names in () if is_local else edges[name]:
                if target not in visited and (there := _restated(word, dict(names))) is not None:
                    reached.add(target)
                    todo.append((target, there, visited))
            visited |= reached
        return words

    def _is_useful(self, word: Term) -> bool:
        """`a[k + 1]` is not, since the same is said of `a[k]` from that cell's point of view."""
        (term,) = smt.arguments_of(word)
        is_odd = any(
            isinstance(smt.function_of(p), smt.Filled) or isinstance(p, smt.Quantified) for p in smt.subterms(term)
        )
        places = (linear.as_sum(smt.arguments_of(cell)[-1]) for cell in reads(term))
        is_odd |= any(
            place.keys() == {FIRST, linear.ONE} and place[FIRST] == 1 and place[linear.ONE] > 0 for place in places
        )
        return not is_odd and smt.is_within(term, LARGEST) and not isinstance(term, smt.Truth)

    def _is_lap(self, branch: Branch) -> bool:
        return branch.head is not None and [atom.predicate for atom in branch.premises] == [branch.head.predicate]

    def _names(self, atom: Atom) -> list[dict[Var, Term]]:
        """The clause's variables in terms of the parameters. An array that is passed twice has two names."""
        found: list[dict[Var, Term]] = []
        pairs = list(
            zip(self._system.predicates[atom.predicate].parameters, map(unwritten, atom.arguments), strict=True)
        )
        for order in (pairs, pairs[::-1]):
            names: dict[Var, Term] = {argument: var for var, argument in order if isinstance(argument, Var)}
            for var, argument in order:
                unknown = [each for each in smt.variables([argument]) if each not in names]
                if len(unknown) == 1 and var.sort == smt.INT:
                    total = linear.as_sum(argument)
                    factor = total.pop(unknown[0], 0)
                    if abs(factor) == 1 and (rest := _restated(linear.as_term(total), names)) is not None:
                        names[unknown[0]] = ("*", factor, ("-", var, rest))
            found += [names] * (names not in found)
        return found

    def _said(self, branch: Branch) -> list[Term]:
        """The words of a branch, in its own variables."""
        terms = [*branch.conditions, *(branch.head.arguments if branch.head else ())]
        parts = list(dict.fromkeys(part for term in terms for part in smt.subterms(term)))
        stores = (smt.arguments_of(part) for part in parts if smt.function_of(part) == "store")
        writes = [(unwritten(("select", array, index)), unwritten(value)) for array, index, value in stores]
        said: list[Term] = [(_CELL, unwritten(cell)) for cell in (*filter(cell_of, parts), *dict(writes))]
        said += [(_TEST, test) for test in branch.tests]
        if branch.head is None and len(on_cells := [term for term in branch.conditions if reads(term)]) > 1:
            said.append((_STORED, linear.normal(("not", unwritten(("and", *on_cells))))))  # the assertion as a whole
        for cell, value in writes:
            if isinstance(self._sorts.of(cell), smt.Array) and cell not in smt.subterms(value):
                said += [
                    (_STORED, ("=", ("select", cell, FIRST), ("select", value, FIRST))),
                    (_CELL, ("select", cell, FIRST)),
                ]
            elif cell not in smt.subterms(value):
                said += [(_STORED, test) for test in self._ways.tests(("=", cell, value))]
            known = (test for test in branch.tests if value in smt.subterms(test) and cell not in smt.subterms(test))
            said += [(_TEST, replaced(test, value, cell)) for test in known if smt.variables([value])]
        passed = product(branch.premises[0].arguments, branch.head.arguments) if branch.head and branch.premises else ()
        sums = (old for old, new in (*writes, *passed) if self._sorts.of(new) == smt.INT and _adds_to(old, new))
        return [*said, *((_SUM, each) for each in sums), *((_TEST, test) for test in self._strides(branch))]

    def _strides(self, lap: Branch) -> Iterator[Term]:
        """A counter that leaps visits only the indices with some remainder."""
        for old, new in (
            zip(lap.premises[0].arguments, lap.head.arguments, strict=True) if lap.head and self._is_lap(lap) else ()
        ):
            step = linear.normal(("-", new, old)) if self._sorts.of(old) == smt.INT else None
            if isinstance(step, int) and 1 < abs(step) < WIDE:
                yield from (("=", ("mod", old, abs(step)), rest) for rest in range(min(abs(step) - 1, 2)))

    def _words(self, branch: Branch, atom: Atom) -> Iterator[Term]:
        fresh = (word for word in dict.fromkeys(self._said(branch)) if (atom, word) not in self._seen)
        said = list(islice((word for word in fresh if smt.is_within(word, LARGEST)), _MOST_SAID))
        self._seen.update((atom, word) for word in said if smt.function_of(word) != _CELL)
        passed = dict(zip(self._system.predicates[atom.predicate].parameters, atom.arguments, strict=True))
        for var, cell in self._held[atom.predicate]:  # a test of a cell's copy is one of the cell
            change = (passed[var], linear.normal(unwritten(smt.substitute(cell, passed))))
            said += [linear.normal(replaced(word, *change)) for word in said if _weighs(word, passed[var])]
        compared = (reads(test) for test in branch.tests if smt.function_of(test) == ">=")
        weighed = {cell for cells in compared if len(cells) > 1 for cell in cells}
        for names in self._names(atom):
            moving, counters = (
                {var for var, name in names.items() if set(smt.variables([name])) & set(each[atom.predicate])}
                for each in (self.moving, self._counters)
            )
            free = moving | {var for var in smt.variables(said) if var not in names}
            general = unique(self._generalised([word for word in said if not indices_in(word)], free, FIRST))
            partial = [word for word in general if any(_is_at(cell, free) for cell in reads(word))]
            pairs = (word for word in self._generalised(partial, free, SECOND) if FIRST in smt.variables([word]))
            totals = self._totals(branch, free) if atom in branch.premises and self._is_lap(branch) else ()
            for word in (*general, *totals, *said, *pairs):
                # The cell at a counter is the one in hand, and of interest only if it is weighed against another.
                places = ((cell, moving if _is_computed(cell) else counters) for cell in reads(word))
                in_hand = (cell for cell, variables in places if cell not in weighed and _is_at(cell, variables))
                if (
                    all(isinstance(self._sorts.of(cell), smt.Array) for cell in in_hand)
                    and (restated := _restated(word, names)) is not None
                ):
                    yield restated

    def _assigned(self, head: Atom) -> Iterator[tuple[Var, Term]]:
        """A parameter may still be the cell or the quotient that it was given."""
        for var, value in zip(self._system.predicates[head.predicate].parameters, head.arguments, strict=True):
            is_plain = all(isinstance(part, Var | int) for part in linear.as_sum(value))
            if var.sort == smt.INT and not is_plain and smt.function_of(value) != "ite":
                restated = _restated(unwritten(value), self._names(head)[0])
                if restated is not None and var not in smt.variables([restated]):
                    yield var, restated

    def _generalised(self, words: list[Term], free: set[Var], index: Var) -> Iterator[Term]:
        """For each index that is used, the words with that index for its variable."""
        used = dict.fromkeys(smt.arguments_of(cell)[-1] for word in words for cell in reads(word))
        for at in islice((at for at in used if not indices_in(at)), _MOST_PLACES):
            if any(
                not isinstance(part, Var) and free.intersection(smt.variables([part])) for part in linear.as_sum(at)
            ):
                whole = (replaced(word, at, index) for word in words if at in smt.subterms(word))
                yield from map(linear.normal, whole) if index is FIRST else ()  # a middle, a parent, or a cell's value
                continue
            yield from [(_BOUND, at)] if index is FIRST else []
            for var, change in _changes(at, free, index, any_variable=index is FIRST):
                anchor = linear.normal(smt.substitute(at, change))
                yield from (
                    [(_BOUND, smt.substitute(at, {var: 0}) if anchor is FIRST else var)] if index is FIRST else []
                )
                for word in (
                    word for word in words if var in smt.variables([word]) and smt.function_of(word) != _BOUND
                ):
                    (term,) = smt.arguments_of(word := linear.normal(smt.substitute(word, change)))
                    places = [smt.arguments_of(cell)[-1] for cell in reads(term)]
                    if anchor in places or (places and smt.function_of(word) == _CELL and index is FIRST):
                        yield word
                    elif index is FIRST and not any(FIRST in smt.variables([place]) for place in places):
                        yield _as_bound(term) or word

    def _totals(self, branch: Branch, free: set[Var]) -> Iterator[Term]:
        """For a parameter that grows by something of a cell, or under a condition on one."""
        assert branch.head
        laps = [b for b in self._branches if self._is_lap(b) and b.premises[0].predicate == branch.head.predicate]

        def own(lap: Branch) -> list[Term]:
            names = self._names(lap.premises[0])[0]
            return [_restated(term, names) or term for term in lap.conditions]

        shared = set(own(branch)).intersection(*map(own, laps))
        conditions = [term for term, said in zip(branch.conditions, own(branch), strict=True) if said not in shared]
        for old, new in zip(branch.premises[0].arguments, branch.head.arguments, strict=True):
            if not isinstance(old, Var) or old.sort != smt.INT or (step := linear.normal(("-", new, old))) == 0:
                continue
            guard = smt.conjunction(term for term in conditions if reads(term) and old not in smt.variables([term]))
            summand = unwritten(step if guard is smt.TRUE else ("ite", guard, step, 0))
            for cell in reads(summand)[:1]:
                for _, change in _changes(smt.arguments_of(cell)[-1], free - {old}, FIRST, any_variable=False):
                    general = linear.normal(smt.substitute(summand, change))
                    others = [var for var in smt.variables([general]) if var is not FIRST]
                    others.sort(key=lambda var: var is not smt.arguments_of(cell)[0])
                    is_counter = old in smt.variables([smt.arguments_of(cell)[-1]])
                    if (
                        others[0] is smt.arguments_of(cell)[0]
                        and not is_counter
                        and all(v not in free or v.sort != smt.INT for v in others)
                    ):
                        yield from self._total(general, others)

    def _total(self, summand: Term, others: list[Var]) -> Iterator[Term]:
        parameters = (*(Var(f"of.{index}", var.sort) for index, var in enumerate(others)), Var("index.0", smt.INT))
        summand = linear.normal(smt.substitute(summand, dict(zip((*others, FIRST), parameters, strict=True))))
        if summand not in self.totals and len(self.totals) < _MOST_TOTALS:
            self.totals[summand] = Total(f"{TOTAL}{len(self.totals)}", parameters, summand)
        if summand in self.totals:
            yield (_CELL, (self.totals[summand].name, *others, FIRST))


def _changes(at: Term, free: set[Var], index: Var, any_variable: bool) -> Iterator[tuple[Var, dict[Var, Term]]]:
    """The ways to make the term be the index, or else a multiple of it."""
    total = linear.as_sum(at)
    variables = [part for part in total if isinstance(part, Var)]
    for var in [var for var in variables if var in free] or (variables if any_variable else []):
        value = linear.solve(linear.combine([(1, total), (-1, {index: 1})]), var)
        yield var, {var: index if value is None else linear.as_term(value)}


def _is_at(cell: Term, variables: Iterable[Var]) -> bool:
    """Whether it is one particular cell, whose place depends on one of the variables."""
    place = smt.arguments_of(cell)[-1]
    return not indices_in(place) and not set(variables).isdisjoint(smt.variables([place]))


def _weighs(word: Term, value: Term) -> bool:
    """Whether it compares the variable with a cell."""
    return (
        isinstance(value, Var)
        and smt.function_of(word) == _TEST
        and bool(reads(word))
        and value in smt.variables([word])
    )


def _is_computed(cell: Term) -> bool:
    return any(smt.function_of(part) in ("div", "mod") for part in smt.subterms(smt.arguments_of(cell)[-1]))


def _adds_to(old: Term, new: Term) -> bool:
    """More than one, to the old value or to another cell of its array."""
    total = linear.as_sum(new)
    own = [
        part
        for part in total
        if part == old or (cell_of(part) and smt.arguments_of(part)[:1] == smt.arguments_of(old)[:1])
    ]
    return bool(own) and total.pop(own[0]) == 1 and total not in ({}, {linear.ONE: 1}, {linear.ONE: -1})


def _as_bound(test: Term) -> Term | None:
    """Where a comparison of the index changes its truth."""
    if smt.function_of(test) not in (">=", "="):
        return None
    total = linear.as_sum(("-", *smt.arguments_of(test)))
    if abs(total.get(FIRST, 0)) != 1 or (value := linear.solve(total, FIRST)) is None:
        return None
    bound = linear.normal(("+", linear.as_term(value), int(total[FIRST] < 0 and smt.function_of(test) == ">=")))
    return None if FIRST in smt.variables([bound]) else (_BOUND, bound)


def _restated(term: Term, names: dict[Var, Term]) -> Term | None:
    if all(var in names or var in INDICES for var in smt.variables([term])):
        return linear.normal(smt.substitute(term, names))
    return None


def replaced(term: Term, old: Term, new: Term) -> Term:
    return new if term == old else smt.map_parts(term, lambda part: replaced(part, old, new))


def unique(terms: Iterable[Term]) -> list[Term]:
    return list(dict.fromkeys(terms))
