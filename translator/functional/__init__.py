"""The stateless functional program, and the one translation that produces it."""

from ..core import ir as core
from ..diagnostics import InputError
from ..limits import with_deep_stack
from . import ir
from .passes import PASSES, optimise
from .translate import translate


def functional_program(program: core.Program, passes: bool = True, bits: bool = False) -> ir.Program:
    try:
        return with_deep_stack(lambda: optimise(translate(program, bits), PASSES if passes else ()))
    except InputError as error:
        raise error.locate(program.file) from None
