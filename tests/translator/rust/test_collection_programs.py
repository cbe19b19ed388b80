"""Ordinary programs over the collections. Those in a module `broken` fail, if only for some choice of the library's."""

from pathlib import Path

import cor2x
import pytest
from support import needs

pytestmark = needs("rustc")

FOLDER = Path(__file__).with_name("collections")


@pytest.mark.parametrize(
    ("name", "entries", "count"), [("graphs", "tests", 8), ("tables", "tests", 21), ("proofs", "public", 6)]
)
def test_each_entry_gets_its_verdict(name, entries, count):
    results = cor2x.verify(FOLDER / f"{name}.rs", entries=entries, overflow=True, jobs=1, timeout=300)
    verdicts = {result.entry: result.verdict for result in results}
    assert verdicts == {entry: "unsafe" if "broken" in entry else "safe" for entry in verdicts}
    assert len(verdicts) == count


def test_inconsistent_keys_get_no_verdict():
    results = cor2x.verify(FOLDER / "inconsistent.rs", entries="tests", jobs=1)
    causes = ["hash differently", "two different keys", "B-tree", "greatest or least", "sorting", "changes a cell"]
    assert [result.verdict for result in results] == ["error"] * len(causes)
    assert [cause for cause, result in zip(causes, results, strict=True) if cause not in result.reason] == []
