"""What the clauses suggest that an invariant may speak of. What a loop says of its counter is tried for any index."""

from collections import deque
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import islice, product
from typing import NamedTuple

from ....backends import smt
from ....backends.clauses import Atom, Clause, System
from ....backends.smt import Sort, Term, Var
from ...answers import Total
from ...smt import linear
from ...smt.instantiation import TOTAL, cell_of, reads
from .queries import FIRST, INDICES, SECOND

WIDE = 2**30  # from here on, a number is taken for the limit of a type

_MOST_BRANCHES = 12  # of one clause
_MOST_WORDS = 120  # of one predicate
_MOST_TOTALS = 4
_LARGEST = 60  # parts of a term
_COMPARISONS = ("=", "<", "<=", ">", ">=")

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


class Sorting:
    """The sorts of terms, those on datatypes too."""

    def __init__(self, system: System) -> None:
        self.datatypes = system.datatypes
        self.constructors = {c.name: (sort, c) for sort, each in system.datatypes.items() for c in each}
        self._results: dict[smt.Function, Sort] = {name: sort for name, (sort, _) in self.constructors.items()}
        self._results |= {name: sort for _, each in self.constructors.values() for name, sort in each.fields}

    def of(self, term: Term) -> Sort | None:
        match term:
            case ("select", array, _):
                return sort.element if isinstance(sort := self.of(array), smt.Array) else None
            case ("ite", _, inner, _) | ("store", inner, _, _):
                return self.of(inner)
            case (str(name), *_) if name in self._results or name.startswith(TOTAL):
                return self._results.get(name, smt.INT)
            case _:
                return smt.sort_of(term)

    def leaves(self, term: Term, depth: int = 2) -> Iterator[Term]:
        """The integers, bools and arrays in a value."""
        if not isinstance(sort := self.of(term), smt.Datatype):
            yield term
        elif depth:
            for index, (name, fields) in enumerate(self.datatypes[sort]):
                yield from [(smt.Tester(name), term)] if index or len(self.datatypes[sort]) > 2 else []
                yield from (leaf for selector, _ in fields for leaf in self.leaves((selector, term), depth - 1))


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


def is_given(test: Term) -> bool:
    """Whether it is, in normal form, what the type of a cell says anyway."""
    match test:
        case (">=", ("select", array, _), int(limit)) if isinstance(sort := smt.sort_of(array), smt.Array):
            return sort.low is not None and sort.low >= limit
        case (">=", ("*", -1, ("select", array, _)), int(limit)) if isinstance(sort := smt.sort_of(array), smt.Array):
            return sort.high is not None and -sort.high >= limit
        case _:
            return False


def moving_parameters(system: System) -> dict[str, list[Var]]:
    """Those that a predicate's own clauses change, or that come back changed from the loops inside its loop."""
    found: dict[str, list[Var]] = {}
    for name, predicate in system.predicates.items():
        changed: set[Var] = set()
        seen = {name: {var: var for var in predicate.parameters}}  # which parameter of ours each of theirs still is
        todo = [name]
        while todo:
            origins = seen[source := todo.pop()]
            for clause in system.clauses:
                for atom in (atom for atom in clause.premises if clause.head and atom.predicate == source):
                    assert clause.head
                    pairs = zip(system.predicates[source].parameters, atom.arguments, strict=True)
                    passed = {argument: origins[var] for var, argument in pairs if var in origins}
                    pairs = zip(system.predicates[clause.head.predicate].parameters, clause.head.arguments, strict=True)
                    kept = {var: passed[argument] for var, argument in pairs if argument in passed}
                    if (target := clause.head.predicate) == name:
                        changed |= {var for var in predicate.parameters if kept.get(var) is not var}
                    elif target not in seen or not seen[target].items() <= kept.items():
                        seen[target] = dict(seen.get(target, kept).items() & kept.items())
                        todo.append(target)
        own = [c for c in system.clauses if c.head and [a.predicate for a in c.atoms] == [name, name]]
        inner = {
            var
            for clause in own
            for var, old, new in zip(predicate.parameters, *(atom.arguments for atom in clause.atoms), strict=True)
            if old != new
        }
        found[name] = sorted((var for var in predicate.parameters if var in changed), key=lambda var: var not in inner)
    return found


class _Branch(NamedTuple):
    """One way through a clause, with each variable that an equation defines replaced."""

    tests: list[Term]
    conditions: list[Term]  # those that hold on this way
    premises: tuple[Atom, ...]
    head: Atom | None


class _Miner:
    def __init__(self, system: System) -> None:
        self._system, self._sorts = system, Sorting(system)
        self.moving = moving_parameters(system)
        self.totals: dict[Term, Total] = {}
        self._branches = [branch for clause in system.clauses for branch in self._ways(clause)]
        self._counters = {name: set(moving) for name, moving in self.moving.items()}  # that change by constants
        stepping: dict[str, set[Var]] = {}
        for lap in filter(self._is_lap, self._branches):
            (name, before), after = lap.premises[0], lap.head.arguments if lap.head else ()
            for var, old, new in zip(system.predicates[name].parameters, before, after, strict=True):
                if var.sort != smt.INT or not isinstance(linear.normal(("-", new, old)), int):
                    self._counters[name].discard(var)
                stepping.setdefault(name, set()).update([var] * (old != new))
        self._counters = {name: each & stepping.get(name, each) for name, each in self._counters.items()}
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
                        (var, _restated(_unwritten(term), names))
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
        return not is_odd and smt.is_within(term, _LARGEST) and not isinstance(term, smt.Truth)

    def _is_lap(self, branch: _Branch) -> bool:
        return branch.head is not None and [atom.predicate for atom in branch.premises] == [branch.head.predicate]

    def _ways(self, clause: Clause) -> Iterator[_Branch]:
        clause = _with_plain_premises(clause, self._system)
        given = set(smt.variables(atom.term for atom in clause.premises))
        terms = [each for constraint in clause.constraints for each in smt.operands("and", constraint)]
        choices = [smt.operands("or", term) if self._defines(term, given) else [term] for term in terms]
        for chosen in islice(product(*choices), _MOST_BRANCHES):
            values: dict[Var, Term] = {}
            conditions: list[Term] = []
            for term in (each for choice in chosen for each in smt.operands("and", choice)):
                new, rest = self._solved(smt.substitute(term, values), given)
                values = {var: smt.substitute(value, new) for var, value in values.items()} | new
                conditions += rest
            exact = [linear.normal(smt.substitute(term, values)) for term in conditions]
            conditions = [term for term in map(_unwrapped, exact) if not is_given(term) and not _is_wide(term)]
            head = clause.head and Atom(
                clause.head.predicate, tuple(_unwrapped(smt.substitute(a, values)) for a in clause.head.arguments)
            )
            premises = tuple(Atom(name, tuple(map(linear.normal, arguments))) for name, arguments in clause.premises)
            parts = (
                part
                for term in (*conditions, *filter(_wraps_a_cell, exact), *(head.arguments if head else ()))
                for part in smt.subterms(term)
            )
            yield _Branch(
                list(dict.fromkeys(t for part in parts for t in self._tests(part))), conditions, premises, head
            )

    def _defines(self, term: Term, given: set[Var]) -> bool:
        parts = (part for choice in smt.operands("or", term) for part in smt.operands("and", choice))
        return any(self._solved(part, given)[0] for part in parts)

    def _solved(self, term: Term, given: set[Var]) -> tuple[dict[Var, Term], list[Term]]:
        sides = smt.arguments_of(term) if smt.function_of(term) == "=" else ()
        for one, other in (sides, sides[::-1]) if sides else ():
            if isinstance(one, Var) and one not in given and one not in smt.variables([other]):
                return ({one: other}, []) if smt.is_within(other, _LARGEST) else ({}, [])
            if (name := smt.function_of(one)) in self._sorts.constructors:
                pairs = zip(smt.arguments_of(one), self._sorts.constructors[str(name)][1].fields, strict=True)
                fields = [(part, (selector, other)) for part, (selector, _) in pairs]
                new: dict[Var, Term] = {v: value for v, value in fields if isinstance(v, Var) and v not in given}
                return new, [(smt.Tester(str(name)), other), *(("=", *pair) for pair in fields if pair[0] not in new)]
        return {}, [term]

    def _tests(self, part: Term) -> Iterator[Term]:
        match part:
            case ("=", left, ("ite", _, then, otherwise)):
                yield from (test for each in (then, otherwise) for test in self._tests(("=", left, each)))
            case (sign, left, _) if sign in _COMPARISONS and self._sorts.of(left) in (smt.INT, smt.BOOL):
                if self._sorts.of(left) == smt.INT or cell_of(left):
                    test = linear.normal(_unwritten(part))
                    yield from [] if _is_wide(test) or is_given(test) else [test]
            case ("and" | "or", *_) if reads(part) and not any(_is_wide(each) for each in smt.subterms(part)):
                yield _unwritten(part)
            case (smt.Tester(), _):
                yield _unwritten(part)
            case _:
                pass

    def _names(self, atom: Atom) -> list[dict[Var, Term]]:
        """The clause's variables in terms of the parameters. An array that is passed twice has two names."""
        found: list[dict[Var, Term]] = []
        pairs = list(
            zip(self._system.predicates[atom.predicate].parameters, map(_unwritten, atom.arguments), strict=True)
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

    def _said(self, branch: _Branch) -> list[Term]:
        """The words of a branch, in its own variables."""
        terms = [*branch.conditions, *(branch.head.arguments if branch.head else ())]
        parts = list(dict.fromkeys(part for term in terms for part in smt.subterms(term)))
        stores = (smt.arguments_of(part) for part in parts if smt.function_of(part) == "store")
        writes = [(_unwritten(("select", array, index)), _unwritten(value)) for array, index, value in stores]
        said: list[Term] = [(_CELL, _unwritten(cell)) for cell in (*filter(cell_of, parts), *dict(writes))]
        said += [(_TEST, test) for test in branch.tests]
        if branch.head is None and len(on_cells := [term for term in branch.conditions if reads(term)]) > 1:
            said.append((_STORED, linear.normal(("not", _unwritten(("and", *on_cells))))))  # the assertion as a whole
        for cell, value in writes:
            if isinstance(self._sorts.of(cell), smt.Array) and cell not in smt.subterms(value):
                said += [
                    (_STORED, ("=", ("select", cell, FIRST), ("select", value, FIRST))),
                    (_CELL, ("select", cell, FIRST)),
                ]
            elif cell not in smt.subterms(value):
                said += [(_STORED, test) for test in self._tests(("=", cell, value))]
            known = (test for test in branch.tests if value in smt.subterms(test) and cell not in smt.subterms(test))
            said += [(_TEST, _replaced(test, value, cell)) for test in known if smt.variables([value])]
        passed = product(branch.premises[0].arguments, branch.head.arguments) if branch.head and branch.premises else ()
        sums = (old for old, new in (*writes, *passed) if self._sorts.of(new) == smt.INT and _adds_to(old, new))
        return [*said, *((_SUM, each) for each in sums), *((_TEST, test) for test in self._strides(branch))]

    def _strides(self, lap: _Branch) -> Iterator[Term]:
        """A counter that leaps visits only the indices with some remainder."""
        for old, new in (
            zip(lap.premises[0].arguments, lap.head.arguments, strict=True) if lap.head and self._is_lap(lap) else ()
        ):
            step = linear.normal(("-", new, old)) if self._sorts.of(old) == smt.INT else None
            if isinstance(step, int) and 1 < abs(step) < WIDE:
                yield from (("=", ("mod", old, abs(step)), rest) for rest in range(min(abs(step) - 1, 2)))

    def _words(self, branch: _Branch, atom: Atom) -> Iterator[Term]:
        said = self._said(branch)
        passed = dict(zip(self._system.predicates[atom.predicate].parameters, atom.arguments, strict=True))
        for var, cell in self._held[atom.predicate]:  # a test of a cell's copy is one of the cell
            change = (passed[var], linear.normal(_unwritten(smt.substitute(cell, passed))))
            said += [linear.normal(_replaced(word, *change)) for word in said if _weighs(word, passed[var])]
        compared = (reads(test) for test in branch.tests if smt.function_of(test) == ">=")
        weighed = {cell for cells in compared if len(cells) > 1 for cell in cells}
        for names in self._names(atom):
            moving, counters = (
                {var for var, name in names.items() if set(smt.variables([name])) & set(each[atom.predicate])}
                for each in (self.moving, self._counters)
            )
            free = moving | {var for var in smt.variables(said) if var not in names}
            general = list(self._generalised([word for word in said if not indices_in(word)], free, FIRST))
            pairs = (word for word in self._generalised(general, free, SECOND) if FIRST in smt.variables([word]))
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
                restated = _restated(_unwritten(value), self._names(head)[0])
                if restated is not None and var not in smt.variables([restated]):
                    yield var, restated

    def _generalised(self, words: list[Term], free: set[Var], index: Var) -> Iterator[Term]:
        """For each index that is used, the words with that index for its variable."""
        used = dict.fromkeys(smt.arguments_of(cell)[-1] for word in words for cell in reads(word))
        for at in (at for at in used if FIRST not in smt.variables([at])):
            if any(
                not isinstance(part, Var) and free.intersection(smt.variables([part])) for part in linear.as_sum(at)
            ):
                whole = (_replaced(word, at, index) for word in words if at in smt.subterms(word))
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

    def _totals(self, branch: _Branch, free: set[Var]) -> Iterator[Term]:
        """For a parameter that grows by something of a cell, or under a condition on one."""
        assert branch.head
        laps = [b for b in self._branches if self._is_lap(b) and b.premises[0].predicate == branch.head.predicate]

        def own(lap: _Branch) -> list[Term]:
            names = self._names(lap.premises[0])[0]
            return [_restated(term, names) or term for term in lap.conditions]

        shared = set(own(branch)).intersection(*map(own, laps))
        conditions = [term for term, said in zip(branch.conditions, own(branch), strict=True) if said not in shared]
        for old, new in zip(branch.premises[0].arguments, branch.head.arguments, strict=True):
            if not isinstance(old, Var) or old.sort != smt.INT or (step := linear.normal(("-", new, old))) == 0:
                continue
            guard = smt.conjunction(term for term in conditions if reads(term) and old not in smt.variables([term]))
            summand = _unwritten(step if guard is smt.TRUE else ("ite", guard, step, 0))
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


def _with_plain_premises(clause: Clause, system: System) -> Clause:
    """Resolution may have solved an equation into a premise, and the equation may be a word."""
    premises, equations = list[Atom](), list[Term]()
    for name, arguments in clause.premises:
        plain: list[Term] = []
        for var, argument in zip(system.predicates[name].parameters, arguments, strict=True):
            if not isinstance(argument, Var) or (argument in plain and var.sort == smt.INT):
                equations.append(("=", argument, argument := Var(f"given/{len(equations)}", var.sort)))
            plain.append(argument)
        premises.append(Atom(name, tuple(plain)))
    return clause._replace(premises=tuple(premises), constraints=(*equations, *clause.constraints))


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


def _is_wide(test: Term) -> bool:
    return smt.function_of(test) == ">=" and isinstance(limit := smt.arguments_of(test)[1], int) and abs(limit) >= WIDE


def _wraps_a_cell(term: Term) -> bool:
    return any(smt.function_of(part) == "mod" and reads(part) for part in smt.subterms(term))


def _unwrapped(term: Term) -> Term:
    """As if no wide integer wrapped around, and no negative one were divided."""

    def change(term: Term) -> Term:
        match smt.map_parts(term, change):
            case ("mod", inner, int(modulus)) if modulus >= WIDE:
                return inner
            case ("ite", (">=", *_), ("div" | "mod", *_) as plain, ("*", -1, ("div" | "mod", *_))):
                return plain
            case other:
                return other

    return linear.normal(change(linear.normal(term)))


def _unwritten(term: Term) -> Term:
    """As if no array in it had been written to: a guess need not be exact."""
    if smt.function_of(term) == "store":
        return _unwritten(smt.arguments_of(term)[0])
    return smt.map_parts(term, _unwritten)


def _replaced(term: Term, old: Term, new: Term) -> Term:
    return new if term == old else smt.map_parts(term, lambda part: _replaced(part, old, new))


def unique(terms: Iterable[Term]) -> list[Term]:
    return list(dict.fromkeys(terms))
