"""Integer terms as sums, so that terms which differ only in how they are written become equal."""

from collections.abc import Iterable
from functools import lru_cache
from math import gcd

from ...backends import smt
from ...backends.smt import Term

ONE = 1  # the key of the constant

# The coefficient of each part that is no sum itself. None is 0.
Sum = dict[Term, int]


def as_sum(term: Term) -> Sum:
    match term:
        case int():
            return {ONE: term} if term else {}
        case ("-", inner):
            return combine([(-1, as_sum(inner))])
        case ("+" | "-" as operator, first, *rest):
            return combine([(1, as_sum(first)), *((1 if operator == "+" else -1, as_sum(part)) for part in rest)])
        case ("*", int(factor), inner) | ("*", inner, int(factor)):
            return combine([(factor, as_sum(inner))])
        case _:
            return {term: 1}


def combine(scaled: Iterable[tuple[int, Sum]]) -> Sum:
    total: Sum = {}
    for factor, each in scaled:
        for part, coefficient in each.items():
            total[part] = total.get(part, 0) + factor * coefficient
    return {part: coefficient for part, coefficient in total.items() if coefficient}


def parts(total: Sum) -> list[tuple[Term, int]]:
    """All but the constant, in a fixed order."""
    return sorted(((part, factor) for part, factor in total.items() if part != ONE), key=lambda p: smt.show(p[0]))


def as_term(total: Sum) -> Term:
    terms: list[Term] = [part if factor == 1 else ("*", factor, part) for part, factor in parts(total)]
    terms += [total[ONE]] if ONE in total else []
    return ("+", *terms) if len(terms) > 1 else terms[0] if terms else 0


def solve(total: Sum, unknown: Term) -> Sum | None:
    """The value of `unknown` at which the sum is 0, if no division is needed."""
    factor = total.get(unknown)
    if not factor or any(each % factor for each in total.values()):
        return None
    return {part: -each // factor for part, each in total.items() if part != unknown}


@lru_cache(maxsize=1 << 16)
def normal(term: Term) -> Term:
    """An equal term. Each comparison of integers is `sum >= number`, `sum = number` or the negation of that."""
    match smt.map_parts(term, normal):
        case ("+" | "-" | "*", *_) as whole:
            return as_term(as_sum(whole))
        case ("div" | "mod" as operator, int(left), int(right)) if right > 0:
            return left // right if operator == "div" else left % right
        case (">=" | ">" | "<=" | "<" as sign, left, right):
            difference = ("-", left, right) if sign[0] == ">" else ("-", right, left)
            return _at_least(as_sum(("-", difference, int(len(sign) == 1))))
        case ("=", left, right) if smt.INT in (smt.sort_of(left), smt.sort_of(right)):
            return _zero(as_sum(("-", left, right)))
        case ("=", left, right) if left == right:
            return smt.TRUE
        case ("=", smt.Truth() as truth, other) | ("=", other, smt.Truth() as truth):
            return other if truth is smt.TRUE else normal(("not", other))
        case ("not", (">=", left, right)):
            return _at_least(as_sum(("-", right, left, 1)))
        case ("not", inner):
            return smt.negation(inner)
        case ("and", *rest):
            return smt.conjunction(dict.fromkeys(each for part in rest for each in smt.operands("and", part)))
        case ("or", *rest):
            return smt.disjunction(dict.fromkeys(each for part in rest for each in smt.operands("or", part)))
        case ("ite", smt.Truth() as truth, then, otherwise):
            return then if truth is smt.TRUE else otherwise
        case other:
            return other


def _at_least(total: Sum) -> Term:
    constant = total.pop(ONE, 0)
    if not total:
        return smt.literal(constant >= 0)
    divisor = gcd(*total.values())
    return (">=", as_term({part: factor // divisor for part, factor in total.items()}), -(constant // divisor))


def _zero(total: Sum) -> Term:
    constant = total.pop(ONE, 0)
    if not total:
        return smt.literal(constant == 0)
    divisor = gcd(*total.values()) * (1 if parts(total)[0][1] > 0 else -1)
    if constant % divisor:
        return smt.FALSE
    return ("=", as_term({part: factor // divisor for part, factor in total.items()}), -constant // divisor)
