"""From the functional program to OCaml, Python and Horn clauses."""

from typing import Literal

from ..translator.diagnostics import InputError
from ..translator.functional import ir
from ..translator.limits import with_deep_stack

Target = Literal["ocaml", "ocaml-runnable", "python", "chc"]


def print_program(program: ir.Program, target: Target) -> str:
    """Each printer is imported on demand, to keep start-up short."""

    def text() -> str:
        if target == "python":
            from .python import print_python

            return print_python(program)
        if target == "chc":
            from .chc import print_chc

            return print_chc(program)
        if target in ("ocaml", "ocaml-runnable"):
            from .ocaml import print_ocaml

            return print_ocaml(program, runnable=target != "ocaml")
        raise ValueError(f"no such target: {target!r}")

    try:
        return with_deep_stack(text)
    except InputError as error:
        raise error.locate(program.file) from None
