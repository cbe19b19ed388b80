"""What the text of the clauses suggests about their invariants: its constants, and its comparisons."""

from ...backends import smt
from ...backends.clauses import Atom, Clause, Predicate, System
from ...backends.smt import Term

_MOST_CONSTANTS = 6
_MOST_COMPARISONS = 12
_DEEPEST = 4  # definitions followed from a comparison to a predicate's arguments


def _comparisons(clause: Clause) -> list[tuple[Term, ...]]:
    """The integer comparisons, without the equations that only define a variable."""
    parts = (part for term in clause.constraints for part in smt.subterms(term) if isinstance(part, tuple))
    found: list[tuple[Term, ...]] = []
    for part in parts:
        if part[0] in ("<", "<=", ">", ">="):
            found.append(part)
        elif part[0] == "not" and part[1][:1] == ("=",):
            found.append(tuple(part[1]))
    return found


def thresholds(system: System) -> list[int]:
    compared = (side for clause in system.clauses for term in _comparisons(clause) for side in term[1:])
    constants = list(dict.fromkeys(abs(value) for side in compared if (value := smt.value_of(side))))
    near = {sign * (value + step) for value in constants[:_MOST_CONSTANTS] for step in (-1, 0, 1) for sign in (1, -1)}
    return sorted(near | {-1, 0, 1})


def comparisons(system: System) -> dict[str, list[Term]]:
    """For each predicate, the comparisons that can be said of its parameters. Those of its own clauses come first."""
    own: dict[str, list[Term]] = {name: [("=", *pair) for pair in p.twins] for name, p in system.predicates.items()}
    others: dict[str, list[Term]] = {name: [] for name in system.predicates}
    for clause in system.clauses:
        found = _comparisons(clause)
        definitions = {t[1]: t[2] for t in clause.constraints if t[:1] == ("=",) and isinstance(t[1], str)}
        for atom in clause.atoms:
            said = (_restate(term, atom, system.predicates[atom.predicate], definitions) for term in found)
            is_own = clause.head is not None and clause.head.predicate == atom.predicate
            (own if is_own else others)[atom.predicate] += filter(None, said)
    return {name: list(dict.fromkeys(own[name] + others[name]))[:_MOST_COMPARISONS] for name in own}


def _restate(comparison: Term, atom: Atom, predicate: Predicate, definitions: dict[str, Term]) -> Term | None:
    pairs = zip(atom.arguments, predicate.parameters, strict=True)
    names = {argument: name for argument, (name, _) in pairs if smt.value_of(argument) is None}

    def restate(term: Term, depth: int) -> Term | None:
        if term in names:
            return names[term]
        if smt.value_of(term) is not None:
            return term
        if isinstance(term, str):
            return restate(definitions[term], depth + 1) if term in definitions and depth < _DEEPEST else None
        parts = [restate(part, depth) for part in term[1:]]
        return None if None in parts else (term[0], *filter(None, parts))

    return restate(comparison, 0)
