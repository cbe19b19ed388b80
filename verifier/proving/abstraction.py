"""Over-approximations of Horn clauses. A model of the result carries over to the original; a refutation does not."""

from collections.abc import Iterable

from ...backends import smt
from ...backends.clauses import Atom, Clause, Predicate, System
from ...backends.smt import Datatype, Sort, Term, Var
from ...translator.graphs import postorder
from ..answers import Measure
from ..smt.sexpr import Model

# The one free variable of all measures, such as the `x` of `count(list, x)`. Invariants hold for each of its values.
GHOST = Var("ghost/value", smt.INT)
_WIDE = 31  # bits


def field(index: int, sort: Sort) -> Var:
    return Var(f"field.{index}", sort)


def fields(constructor: smt.Constructor) -> tuple[Var, ...]:
    """How the case of a measure names the constructor's fields."""
    return tuple(field(index, sort) for index, (_, sort) in enumerate(constructor.fields))


def lemma(sort: Datatype) -> str:
    return f"{sort.name}/lemma"


def is_wide(count: int) -> bool:
    """Whether a wide machine integer has so many values on one side of zero."""
    return count >= 1 << _WIDE and count.bit_count() == 1


def without_wide_bounds(system: System) -> System:
    """Forget the bounds of wide machine integers: few proofs need them, and they lead Spacer astray."""

    def weaken(term: Term) -> Term:
        match term:
            case ("and", *parts):
                return smt.conjunction(map(weaken, parts))
            case ("or", *parts):
                return smt.disjunction(map(weaken, parts))
            case ("<=" | ">=" as sign, _, int(value)):
                return smt.TRUE if is_wide(value + 1 if sign == "<=" else -value) else term
        return term

    clauses = (clause._replace(constraints=tuple(map(weaken, clause.constraints))) for clause in system.clauses)
    return system._replace(clauses=tuple(clauses))


def needed(system: System) -> System:
    """Leave out the predicates that no query depends on. They may be true."""
    premises: dict[str | None, list[str | None]] = {name: [] for name in (None, *system.predicates)}
    for clause in system.clauses:
        premises[clause.head and clause.head.predicate] += [atom.predicate for atom in clause.premises]
    kept = set(postorder([None], premises.__getitem__))
    return system._replace(
        predicates={name: predicate for name, predicate in system.predicates.items() if name in kept},
        clauses=tuple(clause for clause in system.clauses if (clause.head and clause.head.predicate) in kept),
    )


def with_induction(system: System) -> System:
    """Give each datatype a predicate that all its values satisfy, by induction, and let every clause assume it."""
    predicates = dict(system.predicates)
    clauses = list(system.clauses)
    for sort, constructors in system.datatypes.items():
        meaning = f"a value has type `{sort.name.removesuffix('/type')}`"
        predicates[lemma(sort)] = Predicate(lemma(sort), (Var("value.0", sort),), ("value",), meaning)
        for each in constructors:
            clauses.append(Clause(fields(each), (), (), Atom(lemma(sort), ((each.name, *fields(each)),))))

    def assume(clause: Clause) -> Clause:
        known = (Atom(lemma(var.sort), (var,)) for var in clause.variables if isinstance(var.sort, Datatype))
        return clause._replace(premises=(*clause.premises, *known))

    return system._replace(predicates=predicates, clauses=tuple(map(assume, clauses)))


def uses_ghost(measures: Iterable[Measure]) -> bool:
    return any(measure.argument for measure in measures)


def ghost_instance(clause: Clause, system: System, measures: Iterable[Measure]) -> list[Term]:
    """A query may pick the ghost's value, since its premises hold for all. It picks that of the last fold called."""
    positions = dict(measure.argument for measure in measures if measure.argument)
    for atom in reversed(clause.premises if clause.head is None else ()):
        predicate = system.predicates[atom.predicate]
        if predicate.function in positions and predicate.role == "returns":
            return [("=", GHOST, atom.arguments[positions[predicate.function]])]
    return []


class Measured:
    """Replaces each value of a datatype by its measures."""

    def __init__(self, system: System, measures: tuple[Measure, ...]) -> None:
        self._system, self._measures = system, measures
        self._named = {measure.name: measure for measure in measures}
        self.of: dict[Sort, list[Measure]] = {
            sort: [m for m in measures if m.sort == sort] for sort in system.datatypes
        }
        self.ghost = (GHOST,) if uses_ghost(measures) else ()
        constructors = ((sort, *each) for sort, all_ in system.datatypes.items() for each in enumerate(all_))
        self._constructors: dict[smt.Function | None, tuple[Datatype, int]] = {
            constructor.name: (sort, index) for sort, index, constructor in constructors
        }

    def system(self) -> System:
        predicates = {name: self.predicate(predicate) for name, predicate in self._system.predicates.items()}
        return System({}, predicates, tuple(map(self._clause, self._system.clauses)), {})

    def predicate(self, predicate: Predicate) -> Predicate:
        parameters, labels = list(self.ghost), ["k"] * len(self.ghost)
        for var, label in zip(predicate.parameters, predicate.labels, strict=True):
            parameters += self._variables(var)
            labels += [f"{m.label}({label or var.name})" for m in self.of[var.sort]] if var.sort in self.of else [label]
        return predicate._replace(parameters=tuple(parameters), labels=tuple(labels))

    def row(self, parameters: Iterable[Var]) -> list[Term]:
        """What each parameter of the new predicate stands for."""
        rows = ([(m.name, var) for m in self.of[var.sort]] if var.sort in self.of else [var] for var in parameters)
        return [*self.ghost, *(term for row in rows for term in row)]

    def _variables(self, var: Var) -> list[Var]:
        return [_measured(var, measure) for measure in self.of[var.sort]] if var.sort in self.of else [var]

    def _clause(self, clause: Clause) -> Clause:
        def datatype(term: Term) -> Sort | None:
            if (function := smt.function_of(term)) in self._constructors:
                return self._constructors[function][0]
            return term.sort if isinstance(term, Var) and term.sort in self.of else None

        def row(term: Term) -> list[Term]:
            sort = datatype(term)
            return [self._apply(measure, term) for measure in self.of[sort]] if sort else [term]

        def formula(term: Term) -> Term:
            match term:
                case ("=", left, right) if datatype(left):
                    return smt.conjunction(("=", *pair) for pair in zip(row(left), row(right), strict=True))
                case ("and" | "or" as connective, *parts):
                    return (connective, *map(formula, parts))
            return term

        def atom(old: Atom) -> Atom:
            return Atom(old.predicate, (*self.ghost, *(part for term in old.arguments for part in row(term))))

        variables = (each for var in clause.variables for each in self._variables(var))
        constraints = (*map(formula, clause.constraints), *ghost_instance(clause, self._system, self._measures))
        premises, head = tuple(map(atom, clause.premises)), clause.head and atom(clause.head)
        return Clause((*self.ghost, *variables), premises, constraints, head)

    def _apply(self, measure: Measure, value: Term) -> Term:
        if isinstance(value, Var):
            return _measured(value, measure)
        sort, index = self._constructors[smt.function_of(value)]
        parts = dict(zip(fields(self._system.datatypes[sort][index]), smt.arguments_of(value), strict=True))

        def unfold(term: Term) -> Term:
            match term:
                case Var():
                    return parts.get(term, term)
                case (str(name), inner) if name in self._named:
                    return self._apply(self._named[name], unfold(inner))
            return smt.map_parts(term, unfold)

        return unfold(measure.cases[index])


def _measured(var: Var, measure: Measure) -> Var:
    return Var(f"{var.name}/{measure.name}", measure.result)


def instantiate(model: Model, atom: Atom) -> Term:
    """A definition without binders, applied to the atom's arguments."""
    parameters, body = model[atom.predicate]
    return smt.substitute(body, dict(zip(parameters, atom.arguments, strict=True)))


def assuming(system: System, model: Model, solved: bool = False) -> System:
    """State known invariants beside each premise. With `solved`, they replace their predicates altogether."""
    gone = set(model) if solved else set()

    def strengthen(clause: Clause) -> Clause:
        known = (instantiate(model, atom) for atom in clause.premises if atom.predicate in model)
        premises = tuple(atom for atom in clause.premises if atom.predicate not in gone)
        return clause._replace(premises=premises, constraints=(*clause.constraints, *known))

    return system._replace(
        predicates={name: predicate for name, predicate in system.predicates.items() if name not in gone},
        clauses=tuple(strengthen(c) for c in system.clauses if c.head is None or c.head.predicate not in gone),
    )
