"""The attempts at a proof that each process of the portfolio makes in turn."""

from typing import NamedTuple

from .candidates import Search
from .measures import Detail

_GLOBAL = ("fp.spacer.global true",)


class Attempt(NamedTuple):
    encoding: str
    detail: Detail | None = Detail.SHAPE  # none: leave the datatypes to Spacer
    search: Search | None = None  # candidate invariants to find first
    options: tuple[str, ...] | None = ()  # none: no Spacer after the candidates
    wide_bounds: bool = False
    seconds: float = 1e9


PLANS: dict[str, tuple[Attempt, ...]] = {
    "first": (
        Attempt("forward", Detail.FOLDS, seconds=3),
        Attempt("forward", Detail.SUMS, seconds=3),
        Attempt("forward", Detail.SHAPE, seconds=3),
        Attempt("forward", Detail.EXTREMES),
    ),
    "candidates": (
        Attempt("contexts", Detail.SUMS, Search(), seconds=3),
        Attempt("contexts", Detail.SHAPE, Search(), seconds=3),
        Attempt("forward", Detail.SHAPE, Search(splits=2), seconds=4),
        Attempt("contexts", Detail.EXTREMES, Search()),
    ),
    "relational": (
        Attempt("contexts", Detail.SUMS, Search(by_clause=True, recursions=True), None, seconds=10),
        Attempt("paired-contexts", Detail.SHAPE, Search(), seconds=3),
        Attempt("paired", Detail.SHAPE, seconds=3),
        Attempt("paired", None, seconds=3),
        Attempt("paired-contexts", Detail.SHAPE, Search(splits=2)),
    ),
    "unfolded": (
        Attempt("tupled", Detail.SHAPE, Search(splits=1), seconds=1.5),
        Attempt("tupled", Detail.FOLDS, seconds=1),
        Attempt("unfolded", Detail.SUMS, Search(by_clause=True), seconds=2),
        Attempt("tupled", Detail.SHAPE, Search(), seconds=6),
        Attempt("tupled", None, seconds=3),
        Attempt("tupled", Detail.SHAPE, Search(splits=2), seconds=10),
    ),
    "global": (
        Attempt("forward", Detail.FOLDS, options=_GLOBAL, seconds=6),
        Attempt("forward", Detail.SHAPE, options=_GLOBAL),
    ),
    "polynomial": (
        Attempt("contexts", Detail.SUMS, Search(degree=2), None, seconds=8),
        Attempt("unfolded", Detail.SUMS, Search(degree=2, by_clause=True), None, seconds=8),
        Attempt("forward", Detail.FOLDS, Search(degree=2), None, seconds=8),
        Attempt("contexts", Detail.SUMS, Search(degree=3, by_clause=True), None, seconds=10),
        Attempt("contexts", Detail.SUMS, Search(degree=2, by_clause=True, recursions=True), None, seconds=10),
        Attempt("contexts", Detail.SUMS, Search(splits=3), _GLOBAL),
    ),
    "exact": (
        Attempt("contexts", Detail.SHAPE, Search(), wide_bounds=True, seconds=1.5),
        Attempt("forward", Detail.SHAPE, wide_bounds=True, seconds=3),
        Attempt("forward", None, wide_bounds=True, seconds=3),
        Attempt("backward", Detail.SHAPE, seconds=4),
        Attempt("contexts", Detail.SHAPE, Search(), wide_bounds=True),
    ),
}
