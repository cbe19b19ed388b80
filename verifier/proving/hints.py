"""What the text of the clauses suggests about their invariants: its constants, and its comparisons."""

from ...backends import smt
from ...backends.clauses import Atom, Clause, Predicate, System
from ...backends.smt import Term, Var

_MOST_CONSTANTS = 6
_MOST_COMPARISONS = 12
_DEEPEST = 4  # definitions followed from a comparison to a predicate's arguments


def _comparisons(clause: Clause) -> list[Term]:
    """The integer comparisons, without the equations that only define a variable."""
    found: list[Term] = []
    for part in (part for term in clause.constraints for part in smt.subterms(term)):
        match part:
            case ("<" | "<=" | ">" | ">=", _, _):
                found.append(part)
            case ("not", ("=", _, _) as equation):
                found.append(equation)
    return found


def thresholds(system: System) -> list[int]:
    compared = (side for clause in system.clauses for term in _comparisons(clause) for side in smt.arguments_of(term))
    constants = list(dict.fromkeys(abs(value) for side in compared if (value := smt.value_of(side))))
    near = {sign * (value + step) for value in constants[:_MOST_CONSTANTS] for step in (-1, 0, 1) for sign in (1, -1)}
    return sorted(near | {-1, 0, 1})


def comparisons(system: System) -> dict[str, list[Term]]:
    """For each predicate, the comparisons that can be said of its parameters. Those of its own clauses come first."""
    own: dict[str, list[Term]] = {name: [("=", *pair) for pair in p.twins] for name, p in system.predicates.items()}
    others: dict[str, list[Term]] = {name: [] for name in system.predicates}
    for clause in system.clauses:
        found = _comparisons(clause)
        equations = (smt.arguments_of(term) for term in clause.constraints if smt.function_of(term) == "=")
        definitions = {left: right for left, right in equations if isinstance(left, Var)}
        for atom in clause.atoms:
            said = (_restate(term, atom, system.predicates[atom.predicate], definitions) for term in found)
            is_own = clause.head is not None and clause.head.predicate == atom.predicate
            (own if is_own else others)[atom.predicate] += filter(None, said)
    return {name: list(dict.fromkeys(own[name] + others[name]))[:_MOST_COMPARISONS] for name in own}


def _restate(comparison: Term, atom: Atom, predicate: Predicate, definitions: dict[Var, Term]) -> Term | None:
    pairs = zip(atom.arguments, predicate.parameters, strict=True)
    names = {argument: var for argument, var in pairs if smt.value_of(argument) is None}

    def restate(term: Term, depth: int) -> Term | None:
        if term in names:
            return names[term]
        if isinstance(term, Var):
            return restate(definitions[term], depth + 1) if term in definitions and depth < _DEEPEST else None
        if smt.value_of(term) is not None:
            return term
        if not isinstance(term, tuple) or len(term) == 1:
            return None
        parts = [restate(part, depth) for part in term[1:]]
        return None if None in parts else (term[0], *(part for part in parts if part is not None))

    return restate(comparison, 0)
