"""Pointers that may be equal share their regions, and so do all that lie behind them."""

from itertools import product

import pytest
from cor2x.translator.core.regions import Regions, Target, Words, unify
from cor2x.translator.core.types import INT, Tuple


@pytest.mark.parametrize("known", list(product([(), (0,), (1,), (0, 1)], repeat=2)))
def test_each_word_is_unified_whether_or_not_its_target_is_known_yet(known):
    regions = Regions(Words({}))
    one, other = (Target(regions.new(Tuple((INT, INT)))) for _ in range(2))
    pairs = list(zip(one.regions, other.regions, strict=True))
    for pair, sides in zip(pairs, known, strict=True):
        for side in sides:
            regions.behind(pair[side].target, INT)
    unify(one, other)
    for first, second in pairs:
        assert first.root() is second.root()
        assert regions.behind(first.target, INT) is regions.behind(second.target, INT)


def test_a_word_whose_targets_are_one_already_does_not_end_the_walk():
    regions = Regions(Words({}))
    one, other = (Target(regions.new(Tuple((INT, INT, INT)))) for _ in range(2))
    unify(one.regions[1].target, other.regions[1].target)
    unify(one, other)
    assert [each.target.root() for each in one.regions] == [each.target.root() for each in other.regions]
