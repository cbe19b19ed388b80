"""Ordinary programs with their unit tests: on the heap interpreter each test ends as it does natively."""

import os
import re
from itertools import repeat
from pathlib import Path

import pytest
from cor2x.translator.core import interpreter
from cor2x.translator.core.inputs import ScalarInputs
from cor2x.translator.limits import with_deep_stack
from cor2x.translator.load import Request, find_entries, lower
from cor2x.translator.source import read_source
from support import needs, run

pytestmark = needs("rustc")


def verdict(source, entry):
    outcome = with_deep_stack(lambda: interpreter.run(lower(source, entry, True), ScalarInputs(repeat(0))))
    assert outcome.status in ("returned", "failed"), f"{entry.name}: {outcome.message}"
    return "ok" if (outcome.status == "failed") == bool(entry.should_panic) else "FAILED"


@pytest.mark.parametrize(
    "file", sorted(Path(__file__).with_name("algorithms").glob("*.rs")), ids=lambda file: file.stem
)
def test_unit_tests_get_their_native_verdicts(file, tmp_path):
    run(os.environ.get("RUSTC", "rustc"), "--edition=2021", "--test", file, "-o", tmp_path / "tests", check=True)
    lines = re.findall(r"^test (\S+).* \.\.\. (ok|FAILED)$", run(tmp_path / "tests").stdout, re.M)
    native = dict(lines)
    assert native and all(("broken" in name) == (word == "FAILED") for name, word in native.items())
    source = read_source(str(file))
    assert {entry.name: verdict(source, entry) for entry in find_entries(source, Request(kind="tests"))} == native
