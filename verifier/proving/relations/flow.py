"""What a program compares, said of roles. Two variables have the same role if one is copied to the other.

So a test of `next` in one function suggests a lemma about `start` in another, if `start = next` happens anywhere.
"""

from collections.abc import Hashable, Iterable, Iterator
from typing import NamedTuple

from ....backends import smt
from ....backends.clauses import Atom, Clause, System
from ....backends.smt import Term, Var
from ...smt import linear
from ...smt.instantiation import reads
from ..arrays.branches import is_given
from ..arrays.vocabulary import replaced
from .slicing import definitions

_SIGNS = frozenset(("<", "<=", ">", ">=", "="))
_LARGEST = 24  # parts of a definition that is put in the place of its variable
_NEAR_FAILURE = 24  # constraints
_MOST_VARIABLES = 4  # of one comparison
_ASCII = 128

CELL = Var("hole/cell", smt.INT)

Role = Hashable
Form = tuple[tuple[Role, int], ...]  # a sum: the role and the factor of each variable


class Pattern(NamedTuple):
    """A term whose variables may be replaced by any others of the same roles."""

    term: Term
    roles: tuple[tuple[Var, Role], ...]


class Flow:
    def __init__(self, system: System) -> None:
        self._parents: dict[Hashable, Hashable] = {}
        self._selectors = {c.name: [name for name, _ in c.fields] for each in system.datatypes.values() for c in each}
        groups: dict[tuple[Atom, ...], list[Clause]] = {}
        for clause in system.clauses:
            groups.setdefault(clause.premises[:1], []).append(clause)
        scopes = [_Scope(number, clauses) for number, clauses in enumerate(groups.values())]
        for scope in scopes:
            self._connect(scope)
        self.limits: dict[Form, set[int]] = {}  # `sum >= limit` is tested somewhere
        self.values: dict[Form, set[int]] = {}  # `sum == value` is
        self.demanded: set[Form] = set()  # a failure depends on it directly
        self.cells: dict[Pattern, None] = {}  # what must hold of the cells at an index, or else a run fails
        self.contents: dict[tuple[smt.Sort | None, Pattern], None] = {}  # what may have to hold of each `CELL`
        self.indices: dict[Role, set[Role]] = {}  # for an array, the numbers that its indices are sums of
        for scope in scopes:
            self._mine(scope)

    def role(self, node: Hashable) -> Role:
        """Of a predicate with a position, or of a selector."""
        while (parent := self._parents.get(node, node)) != node:
            self._parents[node] = node = self._parents.get(parent, parent)
        return node

    def _join(self, node: Hashable, term: Term, scope: "_Scope") -> None:
        """The term is a copy of a variable if it differs from it by a constant."""
        while smt.function_of(term) == "store":
            term = smt.arguments_of(term)[0]
        if not isinstance(term, Var):
            parts = [pair for pair in linear.as_sum(term).items() if pair[0] != linear.ONE]
            term = parts[0][0] if len(parts) == 1 and parts[0][1] == 1 else term
        if isinstance(term, Var) and (one := self.role(node)) != (other := self.role((scope.number, term))):
            self._parents[other] = one

    def _connect(self, scope: "_Scope") -> None:
        for name, arguments in scope.atoms:
            for position, argument in enumerate(arguments):
                self._join((name, position), argument, scope)
        for part in scope.parts:
            match part:
                case ("=", Var() as var, value) | ("=", value, Var() as var) if part in scope.equations:
                    self._join((scope.number, var), value, scope)
                case (str(name), *arguments) if name in self._selectors:
                    for selector, argument in zip(self._selectors[name], arguments, strict=True):
                        self._join(selector, argument, scope)

    def _mine(self, scope: "_Scope") -> None:
        for part in scope.parts:
            if smt.function_of(part) in _SIGNS and part not in scope.equations:
                self._note(test := scope.inlined(part), scope)
                self._note_contents(test, scope, is_demanded=False)
        for clause in (clause for clause in scope.clauses if not clause.head):
            last_steps = clause.constraints[-_NEAR_FAILURE:]
            conditions = [term for term in last_steps if term is not smt.TRUE and term not in scope.equations]
            for term in conditions[-1:]:
                self._note_contents(smt.negation(scope.inlined(term)), scope, is_demanded=True)
            for part in (part for term in conditions[-1:] for part in smt.subterms(scope.inlined(term))):
                self.demanded.update(self._note(part, scope) if smt.function_of(part) in _SIGNS else ())
            if last := [cell for term in conditions[-2:] for cell in reads(scope.inlined(term))]:
                self._note_cell(last[-1], [scope.inlined(term) for term in conditions], scope)

    def _note(self, test: Term, scope: "_Scope") -> list[Form]:
        match linear.normal(test):
            case (">=" | "=" as sign, subject, int(limit)):
                total = linear.as_sum(subject)
                if len(total) <= _MOST_VARIABLES and all(isinstance(part, Var) for part in total):
                    pairs = [(self.role((scope.number, part)), factor) for part, factor in total.items()]
                    form = tuple(sorted(pairs, key=repr))
                    self.limits.setdefault(form, set()).update((limit, limit + (sign == "=")))
                    if sign == "=":
                        self.values.setdefault(form, set()).add(limit)
                    return [form]
        return []

    def _note_contents(self, test: Term, scope: "_Scope", is_demanded: bool) -> None:
        """Where text is checked, it is mostly valid because it is ASCII."""
        match reads(test):
            case (("select", Var() as array, index) as cell,):
                summed = (self.role((scope.number, var)) for var in smt.variables([index]))
                self.indices.setdefault(self.role((scope.number, array)), set()).update(summed)
                fact = linear.normal(replaced(test, cell, CELL))
                is_ascii = fact in (linear.normal((sign, CELL, _ASCII)) for sign in ("<", ">="))
                others = [var for var in smt.variables([fact]) if var is not CELL]
                if smt.sort_of(cell) == smt.INT and (is_ascii or (is_demanded and len(others) < 2 and _is_bound(fact))):
                    names: dict[Var, Term] = dict.fromkeys(others, hole := Var("hole/0", smt.INT))
                    said = ("<", CELL, _ASCII) if is_ascii else smt.substitute(fact, names)
                    holes = tuple((hole, self.role((scope.number, var))) for var in others)
                    self.contents[array.sort, Pattern(said, holes)] = None

    def _note_cell(self, cell: Term, conditions: list[Term], scope: "_Scope") -> None:
        own = set(smt.variables([cell]))
        roles = {self.role((scope.number, var)) for var in own}

        def is_about_it(term: Term) -> bool:
            others = (variables := set(smt.variables([term]))) - own
            if others and (reads(term) or len(others) > 1):
                return False
            return others != variables and roles.isdisjoint(self.role((scope.number, var)) for var in others)

        facts = (each for term in conditions if smt.is_within(term, 4 * _LARGEST) for each in _conjuncts(term))
        kept = [each for each in facts if is_about_it(each) and not is_given(each)]
        variables = sorted(smt.variables(kept), key=lambda var: repr(self.role((scope.number, var))))
        if 0 < len(variables) <= _MOST_VARIABLES + 1:
            names = {var: Var(f"hole/{index}", var.sort) for index, var in enumerate(variables)}
            said = sorted({linear.normal(smt.substitute(each, names)) for each in kept}, key=smt.show)
            holes = tuple((hole, self.role((scope.number, var))) for var, hole in names.items())
            self.cells[Pattern(("not", smt.conjunction(said)), holes)] = None


def _is_bound(fact: Term) -> bool:
    return smt.function_of(fact) == ">=" and CELL in linear.as_sum(smt.arguments_of(fact)[0])


def _conjuncts(term: Term) -> list[Term]:
    return smt.operands("and", linear.normal(term))


class _Scope:
    """Clauses with the same premises, in which a name means the same variable."""

    def __init__(self, number: int, clauses: list[Clause]) -> None:
        self.number, self.clauses = number, clauses
        self.atoms = list(dict.fromkeys(atom for clause in clauses for atom in clause.atoms))
        constraints = list({id(term): term for clause in clauses for term in clause.constraints}.values())
        self.parts = list(dict.fromkeys(_applications([*constraints, *(atom.term for atom in self.atoms)])))
        given = smt.variables(atom.term for clause in clauses for atom in clause.premises)
        # A variable that each of two paths defines gets its value from the first, and the second passes for a test.
        self.equations = definitions(constraints, given)
        self._definitions: dict[Var, Term] = {}
        for term in (term for term in constraints if term in self.equations):
            var, value = self.equations[term], smt.arguments_of(term)[1]
            if smt.is_within(value, _LARGEST) and not isinstance(var.sort, smt.Datatype):
                self._definitions[var] = self.inlined(value)

    def inlined(self, term: Term) -> Term:
        new = smt.substitute(term, self._definitions)
        return new if smt.is_within(new, 4 * _LARGEST) else term


def _applications(terms: Iterable[Term]) -> Iterator[Term]:
    for part in (part for term in terms for part in smt.subterms(term)):
        if isinstance(part, tuple) and part[0] not in ("and", "or", "not", "+", "-", "*", "select"):
            yield part
