"""Passes from functional program to functional program. Each keeps the runs, their inputs and their failures."""

from collections.abc import Callable
from functools import partial

from .. import ir
from .guesses import return_futures, settle_known_guesses
from .merge import merge_equal_functions
from .nesting import nest_expressions
from .pairing import labels_as_functions, pair_recursions
from .simplify import simplify
from .unread import drop_unread

Pass = Callable[[ir.Program], ir.Program]

CLEANING: tuple[Pass, ...] = (
    simplify,
    drop_unread,
    settle_known_guesses,
    simplify,
    return_futures,
    settle_known_guesses,
    simplify,
    drop_unread,
    merge_equal_functions,
    simplify,
    drop_unread,
)
PASSES: tuple[Pass, ...] = (*CLEANING, pair_recursions, nest_expressions)

# For a solver, which gains more from seeing a small function in place than a reader does from its name.
INLINING: tuple[Pass, ...] = (
    partial(simplify, inline_source=True),
    settle_known_guesses,
    simplify,
    drop_unread,
    merge_equal_functions,
    simplify,
    nest_expressions,
)
PAIRING: tuple[Pass, ...] = (
    labels_as_functions,
    partial(simplify, inline_source=True),
    partial(pair_recursions, unrelated=True),
)


def optimise(program: ir.Program, passes: tuple[Pass, ...] = PASSES) -> ir.Program:
    for one in passes:
        program = one(program)
    return program
