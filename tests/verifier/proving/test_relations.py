"""Simple relations prove what real parsers need, and none of their twins."""

import re
from pathlib import Path

import pytest
from cor2x.translator.load import Request, find_entries, lower
from cor2x.translator.source import Source
from cor2x.verifier.engines.arrays import prove_by_relations
from cor2x.verifier.engines.unrolling import unroll
from cor2x.verifier.evidence.claims import check
from cor2x.verifier.task import Task
from support import needs

pytestmark = needs("rustc")

TEXT = Path(__file__).with_name("relations.rs").read_text(encoding="utf-8")
SOURCES = [Source("a.rs", text, "rust") for text in (TEXT, re.sub(r"(?m)^ .*// bug: ", "", TEXT))]


@pytest.mark.parametrize("name", re.findall(r"pub fn (\w+)", TEXT))
def test_it_is_proved_and_its_twin_is_not(name):
    safe, broken = (Task(lower(source, find_entries(source, Request(name))[0], True)) for source in SOURCES)
    (answer,) = prove_by_relations(safe, 60)
    assert check(answer, safe, 60).verdict == "safe"
    assert not list(prove_by_relations(broken, 60))
    refutation = next(each for each in unroll(broken, 60) if each.verdict != "unknown")
    assert check(refutation, broken, 60).verdict == "unsafe"
