"""The stateless functional program, and the one translation that produces it."""

from ..core import ir as core
from ..diagnostics import InputError
from ..limits import with_deep_stack
from . import ir
from .passes import optimise
from .translate import translate


def functional_program(program: core.Program, passes: bool = True) -> ir.Program:
    try:
        return with_deep_stack(lambda: optimise(translate(program)) if passes else translate(program))
    except InputError as error:
        raise error.locate(program.file) from None
