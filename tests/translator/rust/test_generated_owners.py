"""Generated Rust with destructors that log, trait objects, cells and floats: our runs are the native ones."""

from collections import Counter

import pytest
from agreement import Ending, heap_run, python_of, python_run
from cor2x.translator.core import ir
from cor2x.translator.limits import with_deep_stack
from cor2x.translator.load import Request, find_entries, lower
from cor2x.translator.rust.lower import moves
from cor2x.translator.source import Source
from rust_generator.compiler import keep_accepted, results_of
from rust_generator.owners import OWNERS, write_owners
from rust_generator.text import show, walk
from support import SEED, needs, seeds

pytestmark = needs("rustc")

BATCH = 8
INPUTS = [(1, 2, 3), (-7, 5, -2), (4, -3, 0), (0, 1, 8), (6, 7, -5)]


class Batch:
    def __init__(self, numbers, folder, floats=False):
        cases = {f"case{number}": write_owners(number, floats) for number in numbers}
        keep_accepted(list(cases.values()), folder, OWNERS)
        self.cases = {name: items for name, items in cases.items() if items}
        text = "".join(map(show, self.cases.values())) + OWNERS
        self.native = results_of(text, self.cases, INPUTS, folder)
        # As harnesses, which start with fresh statics.
        self.source = Source("owners.rs", text.replace("pub fn case", "#[kani::proof] fn case"), "rust")
        self.entries = find_entries(self.source, Request())

    def differences(self, functional):
        """Each case on which the heap interpreter differs from the native run or, if asked, the generated Python."""
        for entry in self.entries:
            core = lower(self.source, entry, True)
            native = [
                Ending("failed") if one is None else Ending("returned", (one,)) for one in self.native[entry.name]
            ]
            ours = with_deep_stack(lambda core=core: [heap_run(core, scalars, 200_000) for scalars in INPUTS])
            if ours == native and functional:
                text = python_of(core)
                ours = [python_run(text, scalars, 200_000) for scalars in INPUTS]
            if ours != native:
                yield f"{show(self.cases[entry.name])}{native}\n{ours}"


def test_generated_owners_agree_with_their_native_runs(tmp_path):
    numbers = seeds(2, weight=12)
    for start in range(0, len(numbers), BATCH):
        batch = Batch(numbers[start : start + BATCH], tmp_path, floats=True)
        assert batch.entries and (SEED or "type F" in batch.source.text)
        assert not (different := list(batch.differences(functional=True))), "\n".join(different)


@pytest.fixture(scope="module")
def fixed(tmp_path_factory):
    return Batch(range(BATCH), tmp_path_factory.mktemp("owners"))


def test_without_a_fault_the_fixed_cases_agree(fixed):
    assert list(fixed.differences(functional=False)) == []
    counts = Counter(feature for items in fixed.cases.values() for each in walk(items) for feature in each.features)
    assert set(counts) >= {"dyn", "cell", "guard", "reader", "writer", "move", "assignment", "loop"}, counts


def skip_a_destructor(drop, caller, slot):
    if not slot.type.name.endswith("::Shell"):
        drop(caller, slot)


def keep_a_borrow_counted(drop, caller, slot):
    if not slot.type.name.endswith("::RefMut"):
        drop(caller, slot)


def release_a_guard_early(drop, caller, slot):
    """The lender gets its value back, and the destructor then writes to a copy."""
    if slot.type.name.endswith("::Guard"):
        code = caller.code
        reference = code.fields(slot)[0]
        copy = code.boxed(code.compute(reference.deref().type, ir.Copy(reference.deref().place)))
        code.emit(ir.Drop(reference.place, code.span))
        code.borrow_into(reference, copy)
    drop(caller, slot)


@pytest.mark.parametrize("fault", [skip_a_destructor, keep_a_borrow_counted, release_a_guard_early])
def test_a_planted_fault_is_caught(fault, fixed, monkeypatch):
    drop = moves.drop
    monkeypatch.setattr(moves, "drop", lambda caller, slot: fault(drop, caller, slot))
    assert next(fixed.differences(functional=False), None)
