"""Print Horn clauses as SMT-LIB 2, in the form of the CHC competition."""

from ..translator.diagnostics import printable
from ..translator.functional import ir
from . import smt
from .clauses import Atom, Clause, System
from .horn import horn_clauses

_TEMPLATE = "horn.smt2.j2"


def print_chc(program: ir.Program, template: str = _TEMPLATE) -> str:
    title = f"`{program.entry}` in {program.file}"
    return print_system(horn_clauses(program), printable(title).encode("ascii", "backslashreplace").decode(), template)


def print_system(system: System, title: str = "a program", template: str = _TEMPLATE) -> str:
    from .render import render  # the built-in engines never print, and start faster without Jinja2

    return render(
        template,
        title=title,
        datatypes=smt.declare_datatypes(system.datatypes),
        predicates=declare_predicates(system),
        clauses=[clause_parts(clause) for clause in system.clauses],
    )


def declare_predicates(system: System) -> list[str]:
    sorts = {name: [var.sort for var in each.parameters] for name, each in system.predicates.items()}
    return [smt.declare_function(name, each, smt.BOOL) for name, each in sorts.items()]


def clause_parts(clause: Clause) -> tuple[str, list[str], str]:
    """The variables, the premises and the head."""
    variables = clause.variables or (smt.Var("unused.0", smt.INT),)
    premises = [*(atom.term for atom in clause.premises), *clause.constraints] or [smt.TRUE]
    return smt.show_variables(variables), [smt.show(term) for term in premises], _head(clause.head)


def _head(head: Atom | None) -> str:
    return smt.show(head.term) if head else "false"
