"""From the functional program to OCaml, Python, Horn clauses, Boogie and Coq."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from ..translator.core import ir as core
from ..translator.diagnostics import InputError
from ..translator.functional import functional_program, ir
from ..translator.limits import with_deep_stack

Target = Literal["ocaml", "ocaml-runnable", "python", "chc", "chc-addresses", "boogie", "coq"]


class Output(NamedTuple):
    command: str  # the translator that writes it; empty for a variant, which is an option of another's
    title: str
    summary: str
    print: Callable[[ir.Program], str]  # imports its printer on demand, to keep start-up short
    source: Callable[[core.Program, bool], ir.Program] = functional_program  # what it prints, with or without passes


def _ocaml(program: ir.Program, runnable: bool = False) -> str:
    from .ocaml import print_ocaml

    return print_ocaml(program, runnable)


def _python(program: ir.Program) -> str:
    from .python import print_python

    return print_python(program)


def _chc(program: ir.Program) -> str:
    from .chc import print_chc

    return print_chc(program)


def _addressed(program: core.Program, passes: bool) -> ir.Program:
    from .addresses import addressed_program

    return addressed_program(program, passes)


def _addresses(program: ir.Program) -> str:
    from .addresses import print_addresses

    return print_addresses(program)


def _boogie(program: ir.Program) -> str:
    from .boogie import print_boogie

    return print_boogie(program)


def _coq(program: ir.Program) -> str:
    from .coq import print_coq

    return print_coq(program)


OUTPUTS: dict[Target, Output] = {
    "ocaml": Output("cor2ml", "OCaml", "OCaml for MoCHi", _ocaml),
    "ocaml-runnable": Output("", "OCaml", "OCaml that plain `ocaml` runs", lambda program: _ocaml(program, True)),
    "python": Output("cor2py", "Python", "Python for CrossHair", _python),
    "chc": Output("cor2chc", "Horn clauses", "Horn clauses in SMT-LIB 2, where sat means safe", _chc),
    "chc-addresses": Output("", "Horn clauses with addresses", "the baseline without futures", _addresses, _addressed),
    "boogie": Output("cor2bpl", "Boogie", "Boogie procedures, to add contracts to", _boogie),
    "coq": Output("cor2coq", "Coq", "Coq definitions, and the statement that no run fails", _coq),
}


def _output(target: Target) -> Output:
    if target not in OUTPUTS:
        raise ValueError(f"no such target: {target!r}")
    return OUTPUTS[target]


def print_core(program: core.Program, target: Target, passes: bool = True) -> str:
    return print_program(_output(target).source(program, passes), target)


def print_program(program: ir.Program, target: Target) -> str:
    try:
        return with_deep_stack(lambda: _output(target).print(program))
    except InputError as error:
        raise error.locate(program.file) from None
