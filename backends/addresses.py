"""Print the Horn clauses of the paper's baseline, in which memory is arrays and a pointer is an index."""

from ..translator.core import ir as core
from ..translator.core.addresses import with_addresses
from ..translator.diagnostics import InputError
from ..translator.functional import functional_program, ir
from ..translator.functional.passes import INLINING, optimise
from ..translator.functional.passes.floats import approximate_floats
from ..translator.functional.rewrite import map_bodies, map_statements
from ..translator.limits import with_deep_stack
from .chc import print_chc

# A verifier for C inlines first, which makes many addresses constant. The clauses stay exact.
_PASSES = tuple(each for each in INLINING if each is not approximate_floats)


def addressed_program(program: core.Program, passes: bool = True) -> ir.Program:
    def work() -> ir.Program:
        plain = functional_program(with_addresses(program), passes=False)
        return optimise(map_bodies(plain, lambda body: map_statements(body, _uninitialised)), _PASSES if passes else ())

    try:
        return with_deep_stack(work)._replace(entry=program.entry)
    except InputError as error:
        raise error.locate(program.file) from None


def _uninitialised(statement: ir.Statement) -> list[ir.Statement]:
    """No word is read before it is written, and a solver does better on any array than on a constant one."""
    match statement:
        case ir.Let(var, ir.ArrayOp("fill")):
            return [ir.Guess(var)]
        case _:
            return [statement]


def print_addresses(program: ir.Program) -> str:
    return print_chc(program, "addresses.smt2.j2")
