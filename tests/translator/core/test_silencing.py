"""A silenced panic leaves its run aside, and every other run stays as it was."""

import itertools

import pytest
from cor2x.translator.core import interpreter, ir
from cor2x.translator.core.inputs import ScalarInputs
from cor2x.translator.core.silencing import silence_calls, silence_places
from core_generator.twins import program_of

TREES = {
    "inner": ("assert", ("!=", "x", 1), ("fits", "x")),
    "middle": ("call", "inner", *"nxy"),
    "outer": ("call", "middle", *"nxy"),
}
# It fails through `outer` on a bad `x`, then through `inner` on a bad `y`, then by itself on `n`.
PROGRAM = program_of(TREES, [("call", "outer", *"nxx"), ("call", "inner", *"nyy"), ("assert", ("!=", "n", 1), 0)])
PROGRAM = PROGRAM._replace(overflow=True)


def as_library(program):
    functions = {name: function._replace(library=name != "main") for name, function in program.functions.items()}
    return program._replace(functions=functions)


def place(kind, index=0):
    return [node.span for node in ir.nodes(PROGRAM.functions["main"]) if isinstance(node, kind)][index]


@pytest.mark.parametrize(
    ("silenced", "quiet"),
    [
        (lambda: silence_calls(PROGRAM, ["outer"]), "x"),
        (lambda: silence_calls(PROGRAM, ["inner"]), "y"),
        (lambda: silence_calls(PROGRAM, ["middle"]), ""),
        (lambda: silence_places(PROGRAM, [place(ir.Assert)]), "n"),
        (lambda: silence_places(PROGRAM, [place(ir.Call)]), ""),
        (lambda: silence_places(as_library(PROGRAM), [place(ir.Call)]), "x"),
        (lambda: silence_places(as_library(PROGRAM), [place(ir.Call, 1)]), "y"),
    ],
)
def test_only_the_chosen_panics_are_left_aside(silenced, quiet):
    program = silenced()
    for n, x, y in itertools.product((0, 1), (-3, -2, 1, 3, 4), (0, 1, 4)):
        causes = {"x": x in (-3, 1, 4), "y": y in (1, 4), "n": n == 1}
        first = next(filter(causes.get, causes), None)
        wanted = "returned" if first is None else "stopped" if first == quiet else "failed"
        assert interpreter.run(program, ScalarInputs([n, x, y])).status == wanted, (n, x, y)
