"""Resolution on Horn clauses: put a predicate's clauses in the place of a premise, and solve the equations."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from itertools import count

from ...backends import smt
from ...backends.clauses import Atom, Clause, System
from ...backends.smt import Term, Var
from ...translator.graphs import cycle_heads

_COPIED = 12  # parts of a term that may replace an integer or bool variable, so that no clause grows out of bounds
_GROWTH = 4
_MOST_NEW = 24  # clauses that the removal of one predicate may add
_MOST_WORK = 400_000  # constraints looked at


class TooLarge(Exception):
    pass


class Resolver:
    def __init__(self, system: System) -> None:
        self._system = system
        self._constructors = {each.name for constructors in system.datatypes.values() for each in constructors}
        self._numbers, self._work = count(), _MOST_WORK
        self.clauses: dict[str, list[Clause]] = {name: [] for name in system.predicates}
        for clause in system.clauses:
            if clause.head:
                self.clauses[clause.head.predicate].append(clause)
        asked = [atom.predicate for clause in system.clauses if not clause.head for atom in clause.premises]
        uses = {name: [a.predicate for c in self.clauses[name] for a in c.premises] for name in (*asked, *self.clauses)}
        self.recursions = cycle_heads(uses)

    def is_constructed(self, term: Term) -> bool:
        return smt.function_of(term) in self._constructors

    def unfold(self, clause: Clause, index: int) -> Iterator[Clause]:
        """Clauses that together say what this one says. The new premises stand where the old one stood."""
        atom, taken = clause.premises[index], {var.name for var in clause.variables}
        for rule in self.clauses[atom.predicate]:
            number = next(self._numbers)
            while any(f"{var.name}.{number}" in taken for var in rule.variables):  # by an earlier resolver
                number = next(self._numbers)
            names = {var: Var(f"{var.name}.{number}", var.sort) for var in rule.variables}
            rule = _substituted(rule._replace(variables=tuple(names.values())), names)
            assert rule.head
            equations = (("=", *pair) for pair in zip(rule.head.arguments, atom.arguments, strict=True))
            premises = (*clause.premises[:index], *rule.premises, *clause.premises[index + 1 :])
            constraints = (*equations, *clause.constraints, *rule.constraints)
            yield from self.solve(Clause(clause.variables + rule.variables, premises, constraints, clause.head))

    def unfold_helpers(self, clause: Clause) -> Iterator[Clause]:
        """Unfold until each premise is a recursion."""
        helpers = [index for index, atom in enumerate(clause.premises) if atom.predicate not in self.recursions]
        if not helpers:
            yield clause
        for each in self.unfold(clause, helpers[0]) if helpers else ():
            yield from self.unfold_helpers(each)

    def solve(self, clause: Clause) -> Iterator[Clause]:
        """Clauses that together say what this one says: one for each case of its data, with fewer variables."""
        todo = [clause]
        while todo:
            clause = todo.pop()
            self._work -= len(clause.constraints) + 1
            if self._work < 0:
                raise TooLarge
            if not _is_contradictory(clause.constraints):
                simpler = self._simplify(clause)
                if simpler is None:
                    yield clause
                todo += simpler or ()

    def _simplify(self, clause: Clause) -> list[Clause] | None:
        """The equations are solved in one sweep, since rewriting the clause for each would take quadratic time."""
        values, used = dict[Var, Term](), set[Var]()
        kept, todo, is_changed = list[Term](), list(reversed(clause.constraints)), False
        while todo:
            constraint = smt.substitute(todo.pop(), values) if values else todo.pop()
            if constraint is smt.FALSE:
                return []
            if (parts := self._split(constraint)) is not None:
                todo += reversed(parts)
            elif binding := self._binding(constraint):
                if not used.isdisjoint(binding):
                    values = {var: smt.substitute(value, binding) for var, value in values.items()}
                values |= binding
                used.update(smt.variables(binding.values()))
            else:
                kept.append(constraint)
                continue
            is_changed = True
        if is_changed:
            variables = tuple(var for var in clause.variables if var not in values)
            simpler = Clause(variables, clause.premises, tuple(kept), clause.head)
            return [_substituted(simpler, values) if values else simpler]
        for index, constraint in enumerate(kept):
            if smt.function_of(constraint) == "or" and any(map(self.is_constructed, smt.subterms(constraint))):
                others = (*kept[:index], *kept[index + 1 :])
                return [clause._replace(constraints=(case, *others)) for case in smt.arguments_of(constraint)]
        return None

    def _split(self, constraint: Term) -> list[Term] | None:
        """Simpler constraints that say the same."""
        match constraint:
            case smt.TRUE | ("not", smt.FALSE):
                return []
            case ("and", *parts):
                return parts
            case ("=", left, right) if left == right:
                return []
            case ("not", ("=", left, right)) if left == right:
                return [smt.FALSE]
            case ("=", left, right) if None not in (smt.value_of(left), smt.value_of(right)):
                return [smt.literal(smt.value_of(left) == smt.value_of(right))]
            case ("=", left, right) if self.is_constructed(left) and self.is_constructed(right):
                pairs = zip(smt.arguments_of(left), smt.arguments_of(right), strict=True)
                is_alike = smt.function_of(left) == smt.function_of(right)
                return [("=", *pair) for pair in pairs] if is_alike else [smt.FALSE]
            case Var():
                return [("=", constraint, smt.TRUE)]
            case ("not", Var() as var):
                return [("=", var, smt.FALSE)]
        return None

    def _binding(self, constraint: Term) -> dict[Var, Term] | None:
        sides = smt.arguments_of(constraint)
        for var, value in (sides, sides[::-1]) if smt.function_of(constraint) == "=" else ():
            if not isinstance(var, Var) or var in smt.subterms(value):
                continue
            if isinstance(var.sort, smt.Datatype) or smt.is_within(value, _COPIED):
                return {var: value}
        return None


def without_helpers(system: System) -> System:
    """Keep one predicate for each loop and recursion, since a helper's invariant would have to repeat their cases."""
    resolver = Resolver(system)
    kept = (clause for clause in system.clauses if not clause.head or clause.head.predicate in resolver.recursions)
    try:
        clauses = tuple(c for clause in kept for each in resolver.solve(clause) for c in resolver.unfold_helpers(each))
    except TooLarge:
        return system
    return system._replace(clauses=clauses) if len(clauses) <= _GROWTH * len(system.clauses) else system


def between_loops(system: System, kept: Collection[str] | None = None) -> System:
    """Remove the helpers, but for those where many paths meet: each clause then leads to a loop or fails.

    If given, the predicates that are `kept` are no helpers. Each cycle must have one.
    """
    try:
        resolver = Resolver(system)
        helpers = [name for name in system.predicates if name not in (resolver.recursions if kept is None else kept)]
        clauses = [each for clause in system.clauses for each in resolver.solve(clause)]
    except TooLarge:
        return system
    predicates = dict(system.predicates)
    try:
        while helpers:
            rules = Counter(clause.head.predicate for clause in clauses if clause.head)
            uses = Counter(atom.predicate for clause in clauses for atom in clause.premises)
            helpers.remove(name := min(helpers, key=lambda each: (rules[each] - 1) * (uses[each] - 1)))
            if (rules[name] - 1) * (uses[name] - 1) <= _MOST_NEW:
                clauses = _without(name, clauses, resolver)
                del predicates[name]
    except TooLarge:
        pass
    return system._replace(predicates=predicates, clauses=tuple(clauses))


def _without(name: str, clauses: list[Clause], resolver: Resolver) -> list[Clause]:
    """The predicate is on no cycle of helpers, so none of its own clauses has it as a premise."""

    def unfolded(clause: Clause) -> list[Clause]:
        index = next((index for index, atom in enumerate(clause.premises) if atom.predicate == name), None)
        return [clause] if index is None else [c for each in resolver.unfold(clause, index) for c in unfolded(each)]

    resolver.clauses[name] = [clause for clause in clauses if clause.head and clause.head.predicate == name]
    return [each for c in clauses if not c.head or c.head.predicate != name for each in unfolded(c)]


def _is_contradictory(constraints: tuple[Term, ...]) -> bool:
    """By their text alone."""

    def literal(term: Term) -> tuple[Term, bool]:
        match term:
            case ("not", inner):
                fact, holds = literal(inner)
                return fact, not holds
            case (">" | ">=" as sign, left, right):
                return literal((sign.replace(">", "<"), right, left))
            case ("<", left, right):
                return ("<=", right, left), False
        return term, True

    literals = {*map(literal, constraints), (smt.TRUE, True), (smt.FALSE, False)}
    return any((fact, not holds) in literals for fact, holds in literals)


def _substituted(clause: Clause, values: Mapping[Var, Term]) -> Clause:
    def terms(old: tuple[Term, ...]) -> tuple[Term, ...]:
        return tuple([smt.substitute(term, values) for term in old])

    premises = tuple(Atom(name, terms(arguments)) for name, arguments in clause.premises)
    head = clause.head and Atom(clause.head.predicate, terms(clause.head.arguments))
    return Clause(clause.variables, premises, terms(clause.constraints), head)
