"""Functions of any text are proved never to panic, and their twins' panics are found."""

import re
from pathlib import Path

import cor2x
import pytest
from support import FUZZ, needs

pytestmark = needs("rustc")

PARSERS = Path(__file__).with_name("text_parsers.rs").read_text(encoding="utf-8")
QUICK = ("after_colon", "hex", "shorten", "tail", "head", "unchecked")
PAIRS = {re.findall(r"fn (\w+)", pair)[0]: pair for pair in PARSERS.split("\n\n")[1:]}


@pytest.mark.parametrize("names", [QUICK, *([name] for name in PAIRS if FUZZ > 1 and name not in QUICK)], ids="-".join)
def test_twins_get_their_verdicts(names, tmp_path):
    (tmp_path / "parsers.rs").write_text("\n".join(PAIRS[name] for name in names), encoding="utf-8")
    results = cor2x.verify(tmp_path / "parsers.rs", entries="public", overflow=True, jobs=1)
    expected = dict.fromkeys(names, "safe") | {f"{name}_broken": "unsafe" for name in names}
    assert {result.entry: result.verdict for result in results} == expected
