"""Futures, variants and arrays on bit-vectors have the values that they have on each run."""

from itertools import product

import pytest
from cor2x.verifier.smt.solver import Solver
from cor2x.verifier.words.circuit import Circuit, text
from cor2x.verifier.words.values import Data, Drawn, Filled, Future, Spliced, Values, Written

OPEN = None


class Bench:
    """With two truths `p` and `q`, and two numbers `i` and `j` from 0 to 3, which may be anything."""

    def __init__(self):
        self.circuit = Circuit()
        self.values = Values(self.circuit, lambda: None)
        self.p, self.q = self.circuit.any_truth(), self.circuit.any_truth()
        self.i, self.j = self.circuit.any_number(0, 3), self.circuit.any_number(0, 3)

    def is_possible(self, *truths):
        goal = text(self.circuit.all(*truths))
        with Solver(60) as solver:
            said = solver.send("\n".join([*self.circuit.lines, f"(assert {goal})(check-sat)"]))
        return {"sat": True, "unsat": False}[said]

    def assert_is(self, value, wanted):
        """`wanted` gives the number for each `p`, `q`, `i` and `j`, or `OPEN`."""
        circuit, wrong = self.circuit, []
        found, where = self.values.known(value)
        for p, q, i, j in product((True, False), (True, False), range(4), range(4)):
            truths = (it if holds else circuit.negation(it) for it, holds in ((self.p, p), (self.q, q)))
            here = circuit.all(*truths, circuit.compare("==", self.i, i), circuit.compare("==", self.j, j))
            if (number := wanted(p, q, i, j)) is OPEN:
                wrong.append(circuit.all(here, where))
            else:
                assert found is not None
                wrong.append(
                    circuit.all(here, circuit.any(circuit.negation(where), circuit.compare("!=", found, number)))
                )
        assert not self.is_possible(circuit.any(*wrong))


@pytest.fixture
def b():
    return Bench()


def test_a_future_is_known_only_on_the_runs_that_have_settled_it(b):
    future = Future()
    b.assert_is(future, lambda *_: OPEN)
    b.values.settle(future, 1, b.p)
    b.assert_is(future, lambda p, *_: 1 if p else OPEN)
    b.values.settle(future, 2, b.q)
    b.assert_is(future, lambda p, q, *_: 1 if p else 2 if q else OPEN)


def test_a_future_that_is_settled_with_another_waits_for_that_one(b):
    outer, inner = Future(), Future()
    b.values.settle(outer, inner, b.p)
    b.assert_is(outer, lambda *_: OPEN)
    b.values.settle(inner, b.i, b.q)
    b.assert_is(outer, lambda p, q, i, _: i if p and q else OPEN)


def test_a_future_that_is_settled_with_itself_stays_open(b):
    future = Future()
    b.values.settle(future, b.values.merge(b.p, future, 5), True)
    b.assert_is(future, lambda p, *_: OPEN if p else 5)


def test_of_two_futures_only_the_one_that_was_chosen_is_settled(b):
    one, other = Future(), Future()
    b.values.settle(b.values.merge(b.p, one, other), b.i, b.q)
    b.assert_is(one, lambda p, q, i, _: i if p and q else OPEN)
    b.assert_is(other, lambda p, q, i, _: i if q and not p else OPEN)


def test_a_choice_between_a_number_and_a_future_is_known_where_its_side_is(b):
    future = Future()
    first, second = b.values.merge(b.p, 7, future), b.values.merge(b.p, future, 7)
    b.assert_is(first, lambda p, *_: 7 if p else OPEN)
    b.assert_is(second, lambda p, *_: OPEN if p else 7)
    b.values.settle(future, 8, b.q)
    b.assert_is(first, lambda p, q, *_: 7 if p else 8 if q else OPEN)


@pytest.mark.parametrize("is_spliced", [False, True])
def test_a_future_in_a_cell_is_settled_with_that_cell_unless_it_is_overwritten(b, is_spliced):
    lower, upper, left, right = Future(), Future(), Future(), Future()
    base = Written(Filled(0), b.i, lower)
    either = b.values.merge(b.q, Written(base, 4, left), Written(base, 5, right))
    array = Written(either, b.j, upper)
    now = Written(Written(Written(Filled(9), 1, 6), 4, 7), 5, 8)
    b.values.settle(Spliced(array, 0, 1, Filled(0), 0) if is_spliced else array, now, b.p)

    def cell(at):
        return OPEN if is_spliced and at == 0 else 6 if at == 1 else 9

    b.assert_is(upper, lambda p, q, i, j: cell(j) if p else OPEN)
    b.assert_is(lower, lambda p, q, i, j: cell(i) if p and i != j else OPEN)
    b.assert_is(left, lambda p, q, *_: 7 if p and q else OPEN)
    b.assert_is(right, lambda p, q, *_: 8 if p and not q else OPEN)


def test_each_cell_of_an_open_array_is_its_own(b):
    array = Future()
    cells = [b.values.read(array, at) for at in (0, 1, b.j)]
    b.assert_is(cells[0], lambda *_: OPEN)
    b.values.settle(array, Written(Filled(4), b.i, 5), b.p)
    b.assert_is(cells[0], lambda p, q, i, j: 4 + (i == 0) if p else OPEN)
    b.assert_is(cells[1], lambda p, q, i, j: 4 + (i == 1) if p else OPEN)
    b.assert_is(cells[2], lambda p, q, i, j: 4 + (i == j) if p else OPEN)


def test_a_cell_of_a_row_of_an_open_array_is_given_up(b):
    rows = Future()
    b.values.settle(rows, Filled(Written(Filled(4), 1, 5)), True)
    b.assert_is(b.values.read(b.values.read(rows, 0), 1), lambda *_: OPEN)


def test_a_read_passes_a_write_only_if_that_is_to_another_cell(b):
    array = Written(Written(Written(Filled(0), 1, 1), b.i, 2), 3, 3)
    b.assert_is(b.values.read(array, b.j), lambda p, q, i, j: 3 if j == 3 else 2 if i == j else int(j == 1))
    b.assert_is(b.values.read(array, 1), lambda p, q, i, j: 2 if i == 1 else 1)
    assert b.values.read(array, 3) == 3 and b.values.read(array, 4) == 0


def test_a_splice_copies_its_range_and_no_more(b):
    source = Filled(0)
    for at in range(8):
        source = Written(source, at, 10 + at)
    spliced = Spliced(Filled(1), b.i, b.j, source, 2)
    for at in range(5):
        b.assert_is(b.values.read(spliced, at), lambda p, q, i, j, at=at: 12 + at - i if i <= at < i + j else 1)


def test_a_read_of_one_of_two_arrays_is_from_the_chosen_one(b):
    b.assert_is(b.values.read(b.values.merge(b.p, Filled(1), Filled(2)), b.i), lambda p, *_: 1 if p else 2)


def test_cells_of_an_input_are_equal_only_if_they_are_one_cell(b):
    array, compare = Drawn(lambda: b.circuit.any_number(0, 9)), b.circuit.compare
    reads = [(at, b.values.read(array, at)) for at in (b.i, 1, b.j, 2)]
    for (at, cell), (other_at, other) in product(reads, repeat=2):
        assert not b.is_possible(compare("==", at, other_at), compare("!=", cell, other))
    assert b.is_possible(*(compare("==", cell, number) for number, (_, cell) in enumerate(reads)))


def test_a_choice_between_variants_keeps_each_with_its_own_fields(b):
    def variant(index, *fields):
        return Data({index: (True, fields)})

    inner = b.values.merge(b.q, variant(1, 5), variant(2, 6, b.j))
    merged = b.values.merge(b.p, b.values.merge(b.q, variant(0), variant(1, b.i)), inner).variants
    assert sorted(merged) == [0, 1, 2]
    for index, (holds, fields) in merged.items():
        b.assert_is(
            b.values.merge(holds, fields[0] if fields else 4, Future()),
            lambda p, q, i, j, index=index: ({0: 4} if p and q else {1: i} if p else {1: 5} if q else {2: 6}).get(
                index
            ),
        )


def test_a_choice_between_truths_or_by_a_constant_takes_the_right_side(b):
    b.assert_is(b.values.merge(b.values.merge(b.p, b.q, True), 1, 0), lambda p, q, *_: int(q or not p))
    one, other = Future(), Future()
    assert b.values.merge(True, one, other) is one and b.values.merge(False, one, other) is other


@pytest.mark.parametrize("value", [True, Data({0: (True, ())})])
def test_a_truth_or_a_variant_beside_a_future_is_known_only_on_its_side(b, value):
    found, where = b.values.known(b.values.merge(b.p, value, Future()))
    assert found is value and b.is_possible(where) and not b.is_possible(where, b.circuit.negation(b.p))
