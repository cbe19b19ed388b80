"""Resolution on Horn clauses: put a predicate's clauses in the place of a premise, and solve the equations."""

from collections.abc import Iterator
from itertools import count, islice

from ...backends import smt
from ...backends.clauses import Atom, Clause, System
from ...backends.smt import Term
from ...translator.graphs import cycle_heads

_COPIED = 12  # parts of a term that may replace an integer or bool variable, so that no clause grows out of bounds
_GROWTH = 4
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
        return (term if isinstance(term, str) else term[0]) in self._constructors

    def unfold(self, clause: Clause, index: int) -> Iterator[Clause]:
        """Clauses that together say what this one says. The new premises stand where the old one stood."""
        atom = clause.premises[index]
        for rule in self.clauses[atom.predicate]:
            number = next(self._numbers)
            names = {name: f"{name}.{number}" for name in rule.variables}
            rule = _substituted(rule._replace(variables={names[k]: v for k, v in rule.variables.items()}), names)
            assert rule.head
            equations = (("=", *pair) for pair in zip(rule.head.arguments, atom.arguments, strict=True))
            premises = (*clause.premises[:index], *rule.premises, *clause.premises[index + 1 :])
            constraints = (*equations, *clause.constraints, *rule.constraints)
            yield from self.solve(Clause(clause.variables | rule.variables, premises, constraints, clause.head))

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
        cases: list[Clause] | None = None  # the last resort
        for index, constraint in enumerate(clause.constraints):
            others = (*clause.constraints[:index], *clause.constraints[index + 1 :])
            if (parts := self._split(constraint, clause.variables)) is not None:
                return [clause._replace(constraints=(*parts, *others))]
            if binding := self._binding(constraint, clause.variables):
                variables = {name: sort for name, sort in clause.variables.items() if name not in binding}
                return [_substituted(Clause(variables, clause.premises, others, clause.head), binding)]
            if not cases and constraint[0] == "or" and any(map(self.is_constructed, smt.subterms(constraint))):
                cases = [clause._replace(constraints=(case, *others)) for case in constraint[1:]]
        return cases

    def _split(self, constraint: Term, variables: dict[str, str]) -> list[Term] | None:
        """Simpler constraints that say the same."""
        match constraint:
            case "true" | ("not", "false"):
                return []
            case ("and", *parts):
                return parts
            case ("=", left, right) if left == right:
                return []
            case ("not", ("=", left, right)) if left == right:
                return ["false"]
            case ("=", left, right) if None not in (smt.value_of(left), smt.value_of(right)):
                return [smt.literal(smt.value_of(left) == smt.value_of(right))]
            case ("=", left, right) if self.is_constructed(left) and self.is_constructed(right):
                (one, *ours), (other, *theirs) = ((side,) if isinstance(side, str) else side for side in (left, right))
                return [("=", *pair) for pair in zip(ours, theirs, strict=True)] if one == other else ["false"]
            case str() if constraint in variables:
                return [("=", constraint, "true")]
            case ("not", str(name)) if name in variables:
                return [("=", name, "false")]
        return None

    def _binding(self, constraint: Term, variables: dict[str, str]) -> dict[str, Term] | None:
        if constraint[0] != "=":
            return None
        for name, value in (constraint[1:], constraint[:0:-1]):
            if isinstance(name, str) and name in variables and name not in smt.subterms(value):
                is_small = next(islice(smt.subterms(value), _COPIED, None), None) is None
                if is_small or variables[name] in self._system.datatypes:
                    return {name: value}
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

    literals = {*map(literal, constraints), ("true", True), ("false", False)}
    return any((fact, not holds) in literals for fact, holds in literals)


def _substituted(clause: Clause, values: dict[str, Term] | dict[str, str]) -> Clause:
    def terms(old: tuple[Term, ...]) -> tuple[Term, ...]:
        return tuple([smt.substitute(term, values.get) for term in old])

    premises = tuple(Atom(name, terms(arguments)) for name, arguments in clause.premises)
    head = clause.head and Atom(clause.head.predicate, terms(clause.head.arguments))
    return Clause(clause.variables, premises, terms(clause.constraints), head)
