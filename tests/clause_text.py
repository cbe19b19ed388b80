"""Horn clauses as short lines."""

from cor2x.backends import smt


def show_clause(clause):
    body = " ".join(map(smt.show, (*(atom.term for atom in clause.premises), *clause.constraints)))
    used = smt.variables([*(atom.term for atom in clause.atoms), *clause.constraints])
    assert set(used) <= set(clause.variables), "a variable is not declared"
    return f"{smt.show(clause.head.term) if clause.head else 'false'} <- {body}".rstrip()


def show_system(system):
    for atom in (atom for clause in system.clauses for atom in clause.atoms):
        assert len(atom.arguments) == len(system.predicates[atom.predicate].parameters)
    heads = (
        f"{each.name}({', '.join(each.labels)}): {each.meaning}{''.join(f', {a} as {b}' for a, b in each.twins)}"
        for each in system.predicates.values()
    )
    return [*heads, *map(show_clause, system.clauses)]
