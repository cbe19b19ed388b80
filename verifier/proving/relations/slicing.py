"""Tell definitions from tests, and leave out those that no question depends on, such as the contents of an output."""

from collections.abc import Iterable, Mapping

from ....backends import smt
from ....backends.clauses import Clause, System
from ....backends.smt import Quantified, Term, Var


def definitions(constraints: Iterable[Term], given: Iterable[Var]) -> dict[Term, Var]:
    """The constraints, also within `and` and `or`, that are the first on their path to mention their variable."""
    known, found, tests = set(given), dict[Term, Var](), set[Term]()

    def visit(term: Term) -> set[Var]:
        """It returns the variables that are new."""
        new = set[Var]()
        if (connective := smt.function_of(term)) in ("and", "or"):
            for part in smt.arguments_of(term):
                new |= (own := visit(part))
                known.difference_update(own if connective == "or" else ())
        else:
            new.update(var for var in smt.variables([term]) if var not in known)
            match term:
                case ("=", Var() as var, _) if var in new:
                    found[term] = var
                case ("=", Var(), _):
                    tests.add(term)
        known.update(new)
        return new

    visit(("and", *constraints))
    return {term: var for term, var in found.items() if term not in tests}


def sliced(clause: Clause, asked: Iterable[Term], with_cells: bool) -> Clause:
    """Without the definitions that neither a test nor the `asked` terms use. Those of arrays go unless `with_cells`.

    That only weakens its body.
    """
    defined = definitions(clause.constraints, smt.variables(atom.term for atom in clause.premises))
    for term in clause.constraints:
        match term:
            case Quantified(_, _, ("or", _, ("=", ("select", Var() as array, _), _))):
                defined[term] = array
    sources: dict[Var, list[Term]] = {}
    for term, var in defined.items():
        sources.setdefault(var, []).append(term)
    tests = (term for term in _leaves(clause.constraints) if term not in defined and not _is_type_bound(term))
    todo, live = list(smt.variables([*asked, *tests])), set[Var]()
    for var in todo:  # it grows meanwhile
        if var not in live and (with_cells or not isinstance(var.sort, smt.Array)):
            live.add(var)
            todo += smt.variables(sources.get(var, ()))

    def kept(term: Term) -> Term:
        if (connective := smt.function_of(term)) in ("and", "or"):
            return (smt.conjunction if connective == "and" else smt.disjunction)(map(kept, smt.arguments_of(term)))
        is_dead = defined[term] not in live if term in defined else _is_type_bound(term)
        return smt.TRUE if is_dead else term

    return clause._replace(constraints=tuple(map(kept, clause.constraints)))


def live_parameters(system: System, copies: Mapping[str, Mapping[Var, Term]]) -> dict[str, set[Var]]:
    """Those that a later constraint can see. A copy counts as the parameter that it is a copy of."""
    live: dict[str, set[Var]] = {name: set() for name in system.predicates}
    constrained = [
        set(smt.variables([*clause.constraints, *(atom.term for atom in clause.premises[1:])]))
        for clause in system.clauses
    ]
    before = -1
    while before < sum(map(len, live.values())):
        before = sum(map(len, live.values()))
        for clause, used in zip(reversed(system.clauses), reversed(constrained), strict=True):
            for name, arguments in filter(None, [clause.head]):
                passed = zip(system.predicates[name].parameters, arguments, strict=True)
                used.update(smt.variables(argument for var, argument in passed if var in live[name]))
            for name, arguments in clause.premises:
                for var, argument in zip(system.predicates[name].parameters, arguments, strict=True):
                    if argument in used or not isinstance(argument, Var):
                        live[name].update(smt.variables([copies[name].get(var, var)]))
    return live


def _leaves(terms: Iterable[Term]) -> list[Term]:
    found: list[Term] = []
    for term in terms:
        found += _leaves(smt.arguments_of(term)) if smt.function_of(term) in ("and", "or") else [term]
    return found


def _is_type_bound(term: Term) -> bool:
    """A query says that again of each cell that it reads."""
    match term:
        case (">=" | "<=" as sign, ("select", Var(sort=smt.Array(_, low, high)), _), int(limit)):
            return limit == (low if sign == ">=" else high)
    return False
