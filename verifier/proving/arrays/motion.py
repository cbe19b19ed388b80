"""Which parameters of a predicate its loop changes."""

from ....backends.clauses import System
from ....backends.smt import Var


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
