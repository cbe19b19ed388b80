"""The bounds that the provers may assume of each cell of an array."""

import pytest
from cor2x.translator.core.types import Int, Seq
from cor2x.translator.functional.flatten import Flattening


@pytest.mark.parametrize(
    ("bounds", "widened"), [((-5, 9), (-5, 9)), ((1, 9), (0, 9)), ((-5, -1), (-5, 0)), ((None, None), (None, None))]
)
def test_a_cell_has_each_value_of_its_type_and_zero(bounds, widened):
    _, array = Flattening({}).sorts(Seq(Int("n", *bounds)))
    assert (array.element.low, array.element.high) == widened
