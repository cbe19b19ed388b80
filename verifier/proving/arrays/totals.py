"""Sums and counts over the first cells of an array: what is true of them, whatever the term that is summed."""

from collections.abc import Iterable, Iterator, Sequence

from ....backends import smt
from ....backends.clauses import Clause
from ....backends.smt import Term, Var
from ...answers import Total
from ...smt import linear
from ...smt.sexpr import Model


def declare(totals: Iterable[Total]) -> str:
    return "".join(smt.declare_function(each.name, (var.sort for var in each.parameters), smt.INT) for each in totals)


def used(totals: Iterable[Total], model: Model) -> tuple[Total, ...]:
    names = {smt.function_of(part) for each in model.values() for part in smt.subterms(each.body)}
    return tuple(total for total in totals if total.name in names)


def laws(totals: Sequence[Total], terms: Iterable[Term], clause: Clause) -> list[Term]:
    """For each use of a total in the terms: its definition there, and how a write to its array changes it."""
    if not totals:
        return []
    named = {total.name: total for total in totals}
    made: dict[Term, list[Term]] = {}
    for part in (part for term in clause.constraints for part in smt.subterms(term)):
        if smt.function_of(part) == "=" and isinstance(smt.sort_of(smt.arguments_of(part)[0]), smt.Array):
            for name, value in (smt.arguments_of(part), smt.arguments_of(part)[::-1]):
                made.setdefault(name, []).extend([value] if isinstance(name, Var) else [])
    uses = list(dict.fromkeys(part for term in terms for part in smt.subterms(term) if smt.function_of(part) in named))
    found: list[Term] = []
    for use in uses:  # it grows meanwhile
        total, (array, *others) = named[str(smt.function_of(use))], smt.arguments_of(use)
        found += _laws(total, array, *others)
        earlier = smt.arguments_of(array)[:1] if smt.function_of(array) == "store" else made.get(array, ())
        uses += [new for each in earlier if (new := (total.name, each, *others)) not in uses]
    return found


def _laws(total: Total, array: Term, *others: Term) -> Iterator[Term]:
    *fixed, end = others

    def of(array: Term, end: Term) -> Term:
        return (total.name, array, *fixed, end)

    def summand(array: Term, index: Term) -> Term:
        return smt.substitute(total.summand, dict(zip(total.parameters, (array, *fixed, index), strict=True)))

    last = linear.normal(("-", end, 1))
    yield ("=", of(array, 0), 0)
    yield ("=", of(array, end), ("+", of(array, last), summand(array, last)))
    own = ("select", total.parameters[0], total.end)
    elsewhere = smt.variables([_without(own, total.summand)])
    match array:
        case ("store", before, at, _) if total.parameters[0] not in elsewhere:
            change = ("-", summand(array, at), summand(before, at))
            ahead, behind = ("and", ("<=", 0, at), ("<", at, end)), ("and", ("<=", end, at), ("<", at, 0))
            yield (
                "=",
                of(array, end),
                ("+", of(before, end), ("ite", ahead, change, ("ite", behind, ("-", change), 0))),
            )
        case (smt.Filled(), _) if total.parameters[0] not in elsewhere and total.end not in elsewhere:
            yield ("=", of(array, end), ("*", summand(array, 0), end))
        case _:
            pass


def _without(cell: Term, term: Term) -> Term:
    return 0 if term == cell else smt.map_parts(term, lambda part: _without(cell, part))
