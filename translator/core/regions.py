"""Words of memory, and which of them one pointer may reach: Steensgaard's analysis, field by field.

Words that no pointer confuses lie in different regions, and `addresses` gives each region an array of its own.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import count
from typing import assert_never

from .. import limits
from ..diagnostics import InputError
from ..graphs import postorder
from .types import BOOL, INT, Adt, Adts, Bool, Box, Int, MutRef, Seq, SharedRef, Tuple, Type

BASE, LENGTH, CAPACITY = range(3)  # the words of a sequence


class Words:
    """A pointer is one integer. An enum is its variant's number, then the fields of all variants side by side."""

    def __init__(self, adts: Adts) -> None:
        self._adts = adts
        self._of: dict[Type, tuple[Int | Bool, ...]] = {}

    def of(self, type_: Type) -> tuple[Int | Bool, ...]:
        if type_ not in self._of:
            self._of[type_] = self._lay_out(type_)
            if len(self._of[type_]) > limits.TYPE_SIZE:
                raise InputError("T0101", f"a type is too large: it has more than {limits.TYPE_SIZE:,} words")
        return self._of[type_]

    def _lay_out(self, type_: Type) -> tuple[Int | Bool, ...]:
        match type_:
            case Bool():
                return (BOOL,)
            case Int() | Box() | MutRef() | SharedRef():
                return (INT,)
            case Seq():
                return (INT, INT, INT)
            case Tuple() | Adt():
                fields = (field for variant in self.variants(type_) for field in variant)
                return (INT,) * self.is_tagged(type_) + tuple(word for field in fields for word in self.of(field))
            case _:
                assert_never(type_)

    def variants(self, type_: Type) -> list[tuple[Type, ...]]:
        assert isinstance(type_, Tuple | Adt), f"{type_} has no fields"
        return [type_.items] if isinstance(type_, Tuple) else [variant.fields for variant in self._adts[type_.name]]

    def is_tagged(self, type_: Type) -> bool:
        return len(self.variants(type_)) > 1

    def offset(self, type_: Type, variant: int, index: int) -> int:
        variants = self.variants(type_)
        before = (*(field for each in variants[:variant] for field in each), *variants[variant][:index])
        return self.is_tagged(type_) + sum(len(self.of(field)) for field in before)


class Target:
    """All that some pointers may point to."""

    def __init__(self, regions: list[Region] | None = None) -> None:
        self.merged: Target | None = None
        self.regions = regions  # one for each word, once they are asked for
        self.grows = False  # it is the elements of a sequence that is pushed to

    def root(self) -> Target:
        while self.merged and self.merged.merged:
            self.merged = self.merged.merged
        return self.merged or self


class Region:
    def __init__(self, number: int, type_: Int | Bool) -> None:
        self.number, self.type = number, type_
        self.merged: Region | None = None
        self.target = Target()  # of the pointers that it holds

    def root(self) -> Region:
        while self.merged and self.merged.merged:
            self.merged = self.merged.merged
        return self.merged or self


class Regions:
    def __init__(self, words: Words) -> None:
        self._words, self._numbers = words, count()

    def new(self, type_: Type) -> list[Region]:
        return [Region(next(self._numbers), word) for word in self._words.of(type_)]

    def behind(self, target: Target, type_: Type) -> list[Region]:
        target = target.root()
        if target.regions is None:
            target.regions = self.new(type_)
        return target.regions


def unify(one: Target, other: Target) -> None:
    todo = [(one, other)]
    while todo:
        one, other = (each.root() for each in todo.pop())
        if one is other:
            continue
        other.merged, one.grows = one, one.grows or other.grows
        if one.regions is None or other.regions is None:
            one.regions = other.regions if one.regions is None else one.regions
            continue
        for pair in zip(one.regions, other.regions, strict=True):
            first, second = sorted((region.root() for region in pair), key=lambda region: region.number)
            if first is not second:
                second.merged = first
                todo.append((first.target, second.target))


def reached_from(holders: Iterable[Region]) -> set[Region]:
    """Through one or more of the pointers that these hold."""

    def pointees(region: Region) -> list[Region]:
        return [each.root() for each in region.target.root().regions or ()]

    return set(postorder([each for holder in holders for each in pointees(holder)], pointees))
