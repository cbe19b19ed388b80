"""A proof of a functional program as annotations: what holds at each call, at each return and in each loop."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ..translator.functional import ir
from . import smt
from .smt import Term, Var

GHOST = Var("ghost/k", smt.INT)  # as in `forall k: count(k, xs) == count(k, ys)`


@dataclass(eq=False)
class Copy:
    """A function with its labels, either for one call or shared by all. Its predicates also speak of `carried`.

    Those are the caller's variables that outlive the call or, if it is shared, its own arguments.
    """

    function: str
    is_shared: bool
    carried: tuple[ir.Var, ...]
    entered: dict[str, str] = field(default_factory=dict)  # over the parameters of it or of a label, after `carried`
    returns: str | None = None  # over `carried` and the results
    calls: "dict[int, tuple[Copy, tuple[ir.Var, ...]]]" = field(default_factory=dict)  # by `id`, with what is carried


class Defined(NamedTuple):
    """A predicate, or a function on integers."""

    label: str
    parameters: tuple[Var, ...]
    body: Term


class Fold(NamedTuple):
    """A function by recursion on its last argument, which is a value of a datatype."""

    label: str
    ghost: tuple[Var, ...]
    sort: smt.Datatype
    result: smt.Sort
    cases: tuple[tuple[tuple[Var, ...], Term], ...]  # the fields and the value, for each constructor


class Sum(NamedTuple):
    """Of the summand, as the last parameter goes from 0 up to the last argument. The first is an array."""

    parameters: tuple[Var, ...]
    summand: Term
    laws: dict[str, Defined]  # `empty`, `step`, and `write` and `fill` where they hold. Each is an equation.


class Contracts(NamedTuple):
    copies: tuple[Copy, ...]  # each after those that it expands
    expanded: dict[str, bool]  # as `Structure.expanded` has it
    invariants: dict[str, Defined]  # for each predicate that has not been resolved away
    folds: dict[str, Fold]
    lemmas: dict[smt.Datatype, Defined]  # that hold of every value, by induction
    sums: dict[str, Sum]
    recursions: dict[str, Defined]  # each recursive call stands under a guard that a rank falls
    ghost_values: dict[str, int]  # for a predicate, the argument at which its callers need the ghost
