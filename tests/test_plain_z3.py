"""The judge of the generated clauses must keep its limits, and must not take an error for no answer."""

import cor2x
import pytest
from plain_z3 import solved
from support import EXAMPLES


@pytest.mark.parametrize(("seconds", "effort"), [(0.1, 0), (100, 1000)])
def test_either_limit_ends_a_search(seconds, effort):
    assert solved(cor2x.translate(EXAMPLES / "inc_some.cor", "chc"), seconds, effort) == "unknown"


def test_an_error_fails_the_test():
    with pytest.raises(AssertionError, match="unknown constant"):
        solved("(assert x)(check-sat)", 10)
