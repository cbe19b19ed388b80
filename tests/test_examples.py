"""The examples' translations are committed, so that each change to an output shows in review."""

import os

import cor2x
import pytest
from plain_z3 import solved
from support import EXAMPLES, ROOT, expected, run

NAMES = sorted(path.name for path in EXAMPLES.glob("*.cor"))
TARGETS = {"ocaml": ".ml", "python": ".py", "chc": ".smt2", "boogie": ".bpl", "coq": ".v"}
CASES = [(name, target) for name in NAMES for target in TARGETS]
CASES += [(name, "chc-addresses") for name in ("inc_max.cor", "just_rec.cor", "inc_some.cor")]


@pytest.mark.parametrize(("name", "target"), CASES)
def test_the_committed_translation_is_current(name, target, monkeypatch):
    monkeypatch.chdir(ROOT)
    text = cor2x.translate(f"examples/{name}", target)
    committed = (EXAMPLES / "generated" / name).with_suffix(TARGETS.get(target, ".addresses.smt2"))
    if os.environ.get("COR2X_UPDATE"):
        committed.write_text(text, encoding="utf-8")
    assert committed.read_text(encoding="utf-8") == text, "run `make generated`, and review the change"


@pytest.mark.parametrize("name", NAMES)
def test_plain_z3_is_right_or_silent(name):
    is_safe = expected(EXAMPLES / name) == "safe"
    text = cor2x.translate(EXAMPLES / name, "chc")
    if is_safe and "declare-datatypes" in text:  # these need measures, which only `cor verify` adds
        assert solved(text, 0.5) in ("sat", "unknown")
    else:
        assert run("z3", "-in", stdin=text).stdout == ("sat\n" if is_safe else "unsat\n")
