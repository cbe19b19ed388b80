"""A run is called endless only if its whole state repeats, and no choice of the library could end it."""

import pytest
from cor2x.translator.core.inputs import ScalarInputs
from cor2x.translator.core.repetition import Watcher
from core_text import parse


@pytest.mark.parametrize(
    ("text", "is_endless"),
    [
        ("label(1)\nif below(1) == 0: goto(1)\nreturn 0", True),
        ("label(1)\nif below(2) == 0: goto(1)\nreturn 0", False),
        ("t = table()\nlabel(1)\nt[3] = t[3] + 0\nif t[3] < 9: goto(1)\nreturn 0", True),
        ("t = table()\nlabel(1)\nt[3] = t[3] + 1\nif t[3] < 9: goto(1)\nreturn 0", False),
    ],
)
def test_choices_and_tables_count(text, is_endless):
    outcome = Watcher(parse(text)).run(ScalarInputs([0] * 5 + [1]), 1000)
    assert (outcome.status, outcome.endless is not None) == ("failed" if is_endless else "returned", is_endless)
