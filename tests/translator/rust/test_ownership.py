"""Destructors run when they do natively, and cells hold what they do natively."""

import re
from pathlib import Path

import pytest
from cor2x.translator.core.inputs import ScalarInputs
from cor2x.translator.core.interpreter import run
from cor2x.translator.entries import Request
from cor2x.translator.load import find_entries, lower
from cor2x.translator.rust.lower import moves
from cor2x.translator.rust.lower.calls import Caller
from cor2x.translator.source import Source
from rust_generator.compiler import results_of
from support import needs

pytestmark = needs("rustc")

TEXT = Path(__file__).with_name("ownership_cases.rs").read_text(encoding="utf-8")
CASES = re.findall(r"^fn (case_\w+)", TEXT, re.M)
INPUTS = [(0, 1, 2), (1, 2, 3), (4, -1, 0), (-3, 2, 1), (2, 2, -5), (0, 0, 0)]
# As harnesses, which start with fresh statics.
SOURCE = Source("a.rs", TEXT.replace("\nfn case_", "\n#[kani::proof] fn case_"), "rust")


@pytest.fixture(scope="module")
def native(tmp_path_factory):
    return results_of(TEXT, CASES, INPUTS, tmp_path_factory.mktemp("native"))


@pytest.fixture(scope="module")
def entries():
    return {entry.name: entry for entry in find_entries(SOURCE, Request())}


def results(entry):
    program = lower(SOURCE, entry, True)
    outcomes = [run(program, ScalarInputs(inputs), 1_000_000) for inputs in INPUTS]
    return [{"failed": None, "returned": one.result}.get(one.status, one.message) for one in outcomes]


@pytest.mark.parametrize("case", CASES)
def test_a_case_runs_as_it_does_natively(case, entries, native):
    assert results(entries[case]) == native[case]


def skip_destructors_of_moved_values(monkeypatch):
    monkeypatch.setattr(moves.Moves, "_parts", lambda *_: [])


def keep_a_called_closure(monkeypatch):
    monkeypatch.setattr(Caller, "_drop_if", lambda *_: None)


def keep_a_borrow_counted(monkeypatch):
    drop = moves.drop
    monkeypatch.setattr(moves, "drop", lambda caller, slot: "::cell::Ref" in slot.type.name or drop(caller, slot))


@pytest.mark.parametrize(
    ("plant", "case"),
    [
        (skip_destructors_of_moved_values, "case_moved_fields"),
        (keep_a_called_closure, "case_closures"),
        (keep_a_borrow_counted, "case_borrows"),
    ],
)
def test_a_planted_fault_is_caught(plant, case, entries, native, monkeypatch):
    plant(monkeypatch)
    assert results(entries[case]) != native[case]
