"""The theorem on generated core programs with sequences, and faults planted in their translation."""

import random
from collections import Counter

import pytest
from cor2x.translator.core import ir
from cor2x.translator.functional import sequences
from cor2x.translator.functional.borrows import Borrows
from cor2x.translator.functional.passes import arrays
from cor2x.translator.functional.store import Store
from cor2x.translator.functional.translate import _Translation
from core_generator import generate
from planting import assert_caught, plant
from support import needs, seeds
from theorem import hold_ocaml, hold_python


def generated(number):
    return generate(random.Random(number))


def test_the_programs_have_every_node_on_sequences():
    programs = [generated(number) for number in range(60)]
    blocks = [block for program in programs for function in program.functions.values() for block in function.blocks]
    kinds = Counter(type(s.value if isinstance(s, ir.Assign) else s) for block in blocks for s in block.statements)
    assert min(kinds[kind] for kind in (*ir.SeqStatement.__args__, ir.Length, ir.Repeat, ir.SameRange, ir.Swap)) >= 5


def test_python_has_the_heaps_runs():
    for number in seeds(8):
        hold_python(generated(number), number)


@needs("ocaml")
def test_ocaml_has_the_heaps_runs():
    for number in seeds(2):
        hold_ocaml(generated(number), number)


# The number is a program to try first, which only saves time.
FAULTS = {
    "a push that keeps the length": (1, _Translation._on_sequence, "length, ir.integer(1)", "length, ir.integer(0)"),
    "a pop that leaves its reference behind": (
        12,
        _Translation._on_sequence,
        "self._flat.facts.owns_borrow(type_)",
        "0",
    ),
    "halves merged the wrong way": (
        29,
        _Translation._on_sequence,
        "(above, ir.integer(0), given[0][0], below",
        "(below, ir.integer(0), given[0][0], above",
    ),
    "a lost left half": (29, _Translation._on_sequence, "given[0][0], below", "ir.integer(0), below"),
    "a copy in the wrong direction": (
        24,
        _Translation._on_sequence,
        "(start,), (source_start,)",
        "(source_start,), (start,)",
    ),
    "an extension over the start": (
        22,
        _Translation._on_sequence,
        "arrays, length, count",
        "arrays, ir.integer(0), count",
    ),
    "a comparison of no cells": (31, _Translation._rvalue, "(one, start, count,", "(one, start, ir.integer(0),"),
    "a truncation that releases nothing": (6, _Translation._on_sequence, "release_from(length", "release_from(row[0]"),
    "a truncation that releases all": (71, _Translation._on_sequence, "from(length", "from(ir.integer(0)"),
    "a drop that skips the columns": (
        0,
        Borrows.release,
        "self.release(value[1:], self._flat.stored(type_), out)",
        "pass",
    ),
    "a drop of the last element only": (0, Borrows._each_releaser, "(index, *row[1:]", "(start, *row[1:]"),
    "a write to the first element": (
        1,
        Store._replace,
        "(index,), cells = self.row(step.local)",
        "(index,), cells = (ir.integer(0),)",
    ),
    "a field's write that is lost": (0, sequences.write, "cell is old", "old is not None"),
    "inputs in the wrong order": (2, Borrows._each_generator, "(before, index,", "(before, ir.integer(0),"),
    "a read that looks past any write": (3, arrays._read, "(before, ir.Const(), _), ir.Const()", "(before, _, _), _"),
    "a short range without its last cell": (22, arrays._on_range, "range(count.value)", "range(count.value - 1)"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_planted_fault_is_caught(fault, monkeypatch):
    first, *change = FAULTS[fault]
    plant(monkeypatch, *change)
    assert_caught(hold_python, generated, [first, *range(400)])
