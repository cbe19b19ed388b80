"""A function that is hidden from the provers may return anything, so it hides no failure that follows it."""

from cor2x.translator.core.inputs import ScalarInputs
from cor2x.translator.core.interpreter import run
from cor2x.translator.core.vagueness import VAGUE, without_details
from core_text import parse


def test_only_a_vague_function_loses_its_body():
    core = parse(
        "def hidden(n: int) -> int:\n  return n\ndef kept(n: int) -> int:\n  return n\nreturn hidden(x) + kept(y)"
    )
    assert without_details(core) is core
    vague = core._replace(functions=core.functions | {"hidden": core.functions["hidden"]._replace(meaning=VAGUE)})
    assert run(vague, ScalarInputs([1, 2, 7])).result == 3
    assert run(without_details(vague), ScalarInputs([1, 2, 7])).result == 9
