"""Passes from functional program to functional program. Each keeps the runs, their inputs and their failures."""

from collections.abc import Callable
from functools import partial

from .. import ir
from .entry import jump_to_entry
from .floats import approximate_floats
from .guesses import return_futures, settle_known_guesses
from .merge import merge_equal_functions
from .nesting import nest_expressions
from .pairing import labels_as_functions, pair_recursions
from .parameters import merge_equal_parameters
from .simplify import simplify
from .unread import drop_unread

Pass = Callable[[ir.Program], ir.Program]


def _cleaning(sweep: Pass) -> tuple[Pass, ...]:
    return (
        sweep,
        drop_unread,
        settle_known_guesses,
        sweep,
        merge_equal_parameters,
        sweep,
        return_futures,
        settle_known_guesses,
        sweep,
        drop_unread,
        merge_equal_functions,
        sweep,
        drop_unread,
    )


PASSES = (*_cleaning(simplify), pair_recursions, nest_expressions)

# For a solver, which gains more from seeing a small function in place than a reader does from its name.
# Arithmetic on floats becomes arbitrary there, which alone adds runs.
_inline = partial(simplify, inline_source=True)
INLINING = (*_cleaning(_inline), jump_to_entry, approximate_floats, nest_expressions)
ON_WORDS = _cleaning(_inline)
PAIRING = (labels_as_functions, _inline, partial(pair_recursions, unrelated=True))


def optimise(program: ir.Program, passes: tuple[Pass, ...] = PASSES) -> ir.Program:
    for one in passes:
        program = one(program)
    return program
