"""Take out of each predicate the parameters that follow from the others, or that nothing restricts."""

from collections import Counter
from collections.abc import Mapping

from ....backends import smt
from ....backends.clauses import Atom, Clause, System
from ....backends.smt import Term, Var
from ...smt import linear

Definitions = dict[str, dict[Var, Term]]  # for each predicate, parameters in terms of those that stay


def copies(system: System) -> Definitions:
    """The parameters that always get a constant, or the same term as an earlier one."""
    found: Definitions = {}  # a predicate is entered when a clause first derives it
    changed = True
    while changed:
        changed = False
        for clause in system.clauses:
            if clause.head and all(atom.predicate in found for atom in clause.premises):
                name, parameters = clause.head.predicate, system.predicates[clause.head.predicate].parameters
                head = _rewritten(clause._replace(constraints=()), system, found).head
                assert head
                first: dict[tuple[Term, Term], Var] = {}
                new: dict[Var, Term] = {}
                for var, argument in zip(parameters, map(linear.normal, head.arguments), strict=True):
                    before = found[name].get(var, var) if name in found else argument
                    if before == argument and smt.value_of(argument) is not None:
                        new[var] = argument
                    elif (earlier := first.setdefault((before, argument), var)) is not var:
                        new[var] = earlier
                changed |= new != found.get(name)
                found[name] = new
    return {name: found.get(name, {}) for name in system.predicates}


def unrestricted(system: System) -> dict[str, set[Var]]:
    """The parameters that may have any value, whatever the others are: futures, and inputs that are used later."""
    free = {name: set(predicate.parameters) for name, predicate in system.predicates.items()}
    changed = True
    while changed:
        changed = False
        for clause in (clause for clause in system.clauses if clause.head):
            assert clause.head
            terms = [*clause.constraints, *clause.head.arguments]
            passed: Counter[Term] = Counter()
            for name, arguments in clause.premises:
                for var, argument in zip(system.predicates[name].parameters, arguments, strict=True):
                    passed[argument] += 1
                    terms += [] if var in free[name] and isinstance(argument, Var) else [argument]
            uses = Counter(part for term in terms for part in smt.subterms(term) if isinstance(part, Var))
            name, arguments = clause.head
            for var, argument in zip(system.predicates[name].parameters, arguments, strict=True):
                if var in free[name] and not (isinstance(argument, Var) and uses[argument] == 1 >= passed[argument]):
                    free[name].remove(var)
                    changed = True
    return free


def solved(equations: list[Term], order: list[Var]) -> dict[Var, Term]:
    """Solve linear equations for the variables that come last in the order."""
    found: dict[Var, Term] = {}
    for equation in equations:
        total = linear.as_sum(smt.substitute(("-", *smt.arguments_of(equation)), found))
        for var in reversed(order):
            if (value := linear.solve(total, var)) is not None:
                new = {var: linear.as_term(value)}
                found = {old: linear.normal(smt.substitute(term, new)) for old, term in found.items()} | new
                break
    return found


def without(system: System, definitions: Definitions, free: Mapping[str, set[Var]] | None = None) -> System:
    """A model of the result, with the definitions as equations, is one of the system, if these always hold."""
    gone = {name: {*definitions.get(name, ()), *(free or {}).get(name, ())} for name in system.predicates}
    kept = {
        name: [i for i, var in enumerate(p.parameters) if var not in gone[name]]
        for name, p in system.predicates.items()
    }

    def atom(old: Atom) -> Atom:
        return Atom(old.predicate, tuple(linear.normal(old.arguments[index]) for index in kept[old.predicate]))

    def clause(old: Clause) -> Clause:
        new = _rewritten(old, system, definitions)
        return new._replace(premises=tuple(map(atom, new.premises)), head=new.head and atom(new.head))

    predicates = {
        name: each._replace(
            parameters=tuple(each.parameters[i] for i in kept[name]), labels=tuple(each.labels[i] for i in kept[name])
        )
        for name, each in system.predicates.items()
    }
    return system._replace(predicates=predicates, clauses=tuple(map(clause, system.clauses)))


def _rewritten(clause: Clause, system: System, definitions: Definitions) -> Clause:
    """With what the definitions say of its premises, solved for a variable where that can be done."""
    values: dict[Var, Term] = {}
    equations: list[Term] = []
    for name, arguments in clause.premises:
        passed = dict(zip(system.predicates[name].parameters, arguments, strict=True))
        for var, definition in definitions.get(name, {}).items():
            left, right = (smt.substitute(smt.substitute(term, passed), values) for term in (var, definition))
            left, right = (left, right) if isinstance(left, Var) else (right, left)
            if isinstance(left, Var) and left not in smt.variables([right]):
                values = {old: smt.substitute(term, {left: right}) for old, term in values.items()} | {left: right}
            elif left != right:
                equations.append(("=", left, right))

    def atom(old: Atom) -> Atom:
        return Atom(old.predicate, tuple(smt.substitute(term, values) for term in old.arguments))

    return Clause(
        tuple(var for var in clause.variables if var not in values),
        tuple(map(atom, clause.premises)),
        tuple(smt.substitute(term, values) for term in (*equations, *clause.constraints)),
        clause.head and atom(clause.head),
    )
