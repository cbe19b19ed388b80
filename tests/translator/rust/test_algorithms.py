"""Ordinary programs with their unit tests: each test gets the verdict of its native run."""

import os
import re
from pathlib import Path

import cor2x
import pytest
from support import needs, run

pytestmark = needs("rustc")


@pytest.mark.parametrize(
    "file", sorted(Path(__file__).with_name("algorithms").glob("*.rs")), ids=lambda file: file.stem
)
def test_unit_tests_get_their_native_verdicts(file, tmp_path):
    run(os.environ.get("RUSTC", "rustc"), "--edition=2021", "--test", file, "-o", tmp_path / "tests", check=True)
    lines = re.findall(r"^test (\S+).* \.\.\. (ok|FAILED)$", run(tmp_path / "tests").stdout, re.M)
    native = {name: "safe" if word == "ok" else "unsafe" for name, word in lines}
    assert native and all(("broken" in name) == (verdict == "unsafe") for name, verdict in native.items())
    results = cor2x.verify(file, entries="tests", overflow=True, jobs=1)
    assert {result.entry: result.verdict for result in results} == native
