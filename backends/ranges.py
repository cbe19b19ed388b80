"""Copying and comparing ranges of arrays, which SMT-LIB has no operators for.

Each is written in two ways that mean the same: with a quantifier, or as a recursion that any Horn solver reads.
"""

from typing import NamedTuple

from . import smt
from .clauses import Atom, Clause, Predicate
from .smt import Term, Var

_EACH = Var("cell/each", smt.INT)


class Ranges(NamedTuple):
    """`size` cells of `left` from `start` on, and as many of `right` from `source` on."""

    left: Term
    start: Term
    size: Term
    right: Term
    source: Term

    def covers(self, index: Term) -> Term:
        return ("and", ("<=", self.start, index), ("<", index, ("+", self.start, self.size)))

    def opposite(self, index: Term) -> Term:
        """The cell of `right` that goes with this one of `left`."""
        is_aligned = self.start == self.source
        return ("select", self.right, index if is_aligned else ("+", ("-", index, self.start), self.source))

    def spliced(self, index: Term) -> Term:
        return ("ite", self.covers(index), self.opposite(index), ("select", self.left, index))

    def agree(self, index: Term) -> Term:
        return ("=", ("select", self.left, index), self.opposite(index))


def splice(ranges: Ranges, result: Term) -> Term:
    return smt.Quantified("forall", (_EACH,), ("=", ("select", result, _EACH), ranges.spliced(_EACH)))


def same(ranges: Ranges, result: Var, witness: Var) -> list[Term]:
    """If the ranges differ, they do so at `witness`."""
    every = ("or", ("not", result), ("not", ranges.covers(_EACH)), ranges.agree(_EACH))
    differ = ("and", ranges.covers(witness), ("not", ranges.agree(witness)))
    return [smt.Quantified("forall", (_EACH,), every), ("or", result, differ)]


def recursion(
    name: str, sort: smt.Sort, compares: bool, low: int | None, high: int | None
) -> tuple[Predicate, list[Clause]]:
    """A predicate over the parts of `Ranges` and the result. `low` and `high` bound the cells that are compared."""
    sorts = (sort, smt.INT, smt.INT, sort, smt.INT, smt.BOOL if compares else sort)
    labels = (*Ranges._fields, "result")
    parameters = tuple(Var(f"{label}.0", each) for label, each in zip(labels, sorts, strict=True))
    left, start, size, right, source, result = parameters
    last: Term = ("+", start, size)
    ours, theirs = ("select", left, last), ("select", right, ("+", source, size))
    bounds = [*smt.bounds(ours, low, high), *smt.bounds(theirs, low, high)] if compares else []
    longer: Term = ("and", result, ("=", ours, theirs)) if compares else ("store", result, last, theirs)
    after = Var("result.1", result.sort)
    empty = (("<=", size, 0), ("=", result, smt.TRUE if compares else left))
    step = Atom(name, (left, start, ("+", size, 1), right, source, after))
    return Predicate(name, parameters, labels, "ranges are compared" if compares else "a range is copied"), [
        Clause(parameters, (), empty, Atom(name, parameters)),
        Clause((*parameters, after), (Atom(name, parameters),), ((">=", size, 0), *bounds, ("=", after, longer)), step),
    ]
