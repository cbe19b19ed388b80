"""Rewrite a solver's formula as a person would state it: `x == y` for `!(x - y >= 1) && !(x - y <= -1)`."""

from typing import NamedTuple

from ...backends import smt
from ...backends.smt import Term
from . import linear

_INLINED = 60  # parts of a `let`'s value; copying larger ones could square the text
_LOWEST = {">=": 0, ">": 1}  # of left minus right
_HIGHEST = {"<=": 0, "<": -1}


class _Range(NamedTuple):
    """`low <= sum <= high`, where the first coefficient is positive."""

    sum: tuple[tuple[Term, int], ...]
    low: int | None
    high: int | None


def tidy(term: Term, positive: bool = True) -> Term:
    """An equivalent of the formula, or of its negation."""
    match term:
        case smt.Let() if (inlined := _inline(term)) is not None:
            return tidy(inlined, positive)
        case smt.Quantified("forall" | "exists") if positive:
            return smt.map_parts(term, tidy)
        case ("not", inner):
            return tidy(inner, not positive)
        case ("and" | "or" as connective, *parts):
            return _join((connective == "and") == positive, [tidy(part, positive) for part in parts])
    if found := _range(term if positive else smt.negation(term)):
        return _comparison(found)
    return term if positive else smt.negation(term)


def _inline(let: smt.Let) -> Term | None:
    body = tidy(let.body) if isinstance(let.body, smt.Let) else let.body
    values: dict[Term, Term] = {(name,): value for name, value in let.bindings}
    binds = any(isinstance(part, smt.Let | smt.Quantified) for part in smt.subterms(body))

    def change(term: Term) -> Term:
        return values[term] if term in values else smt.map_parts(term, change)

    return None if binds or not all(smt.is_within(value, _INLINED) for value in values.values()) else change(body)


def _join(is_conjunction: bool, parts: list[Term]) -> Term:
    connective = "and" if is_conjunction else "or"
    flat = [each for part in parts for each in smt.operands(connective, part)]
    if not is_conjunction:
        return smt.disjunction(dict.fromkeys(flat))
    merged: dict[object, Term | _Range] = {}
    for part in flat:
        new = _range(part)
        old = merged.get(new.sum) if new else None
        if new and isinstance(old, _Range):
            lows, highs = ([each for each in pair if each is not None] for pair in zip(old[1:], new[1:], strict=True))
            new = _Range(new.sum, max(lows, default=None), min(highs, default=None))
        merged[new.sum if new else part] = new or part
    parts = [_comparison(each) if isinstance(each, _Range) else each for each in merged.values()]
    return smt.conjunction(each for part in parts for each in smt.operands("and", part))


def _range(term: Term) -> _Range | None:
    match term:
        case ("not", (str(sign), left, right)) if sign in _LOWEST or sign in _HIGHEST:
            return _range(({">=": "<", ">": "<=", "<=": ">", "<": ">="}[sign], left, right))
        case (str(sign), left, right) if sign in _LOWEST or sign in _HIGHEST:
            low, high = _LOWEST.get(sign), _HIGHEST.get(sign)
        case ("=", left, right) if _is_number(left) or _is_number(right):
            low = high = 0
        case _:
            return None
    total = linear.as_sum(("-", left, right))
    constant, parts = total.get(linear.ONE, 0), linear.parts(total)
    if not parts:
        return None
    sign = 1 if parts[0][1] > 0 else -1
    bounds = [None if bound is None else sign * (bound - constant) for bound in (low, high)][::sign]
    return _Range(tuple((part, sign * factor) for part, factor in parts), *bounds)


def _is_number(term: Term) -> bool:
    return isinstance(term, int) or smt.function_of(term) in ("+", "-", "*")


def _comparison(found: _Range) -> Term:
    def side(sign: int, constant: int) -> Term:
        scaled = ((part, sign * factor) for part, factor in found.sum if sign * factor > 0)
        parts: list[Term] = [part if factor == 1 else ("*", factor, part) for part, factor in scaled]
        parts += [constant] if constant or not parts else []
        return parts[0] if len(parts) == 1 else ("+", *parts)

    bounds = [("=", found.low)] if found.low == found.high else [(">=", found.low), ("<=", found.high)]
    return smt.conjunction((sign, side(1, 0), side(-1, bound)) for sign, bound in bounds if bound is not None)
