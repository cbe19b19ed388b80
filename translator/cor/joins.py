"""The rule for labels: all jumps to one bring the same whole context."""

from typing import NamedTuple

from ..diagnostics import InputError, Label, Span
from .context import Context, Variable
from .syntax import Token
from .types import equal


class Arrival(NamedTuple):
    context: Context
    span: Span  # of the jump, or of the function's name for its start


def check_join(label: Token, first: Arrival, second: Arrival) -> None:
    one, other = first.context, second.context

    def differ(code: str, subject: str, there: str, here: str, way_out: str) -> InputError:
        labels = [Label(second.span, f"from here, {here}"), Label(first.span, f"from here, {there}")]
        return InputError(code, f"the ways into `{label.text}` disagree about {subject}", labels, way_out)

    if one.variables != other.variables:
        for name in sorted({name for name, _ in one.variables.items() ^ other.variables.items()}):
            left, right = one.variables.get(name), other.variables.get(name)
            if left is None or right is None:
                way_out = f"`drop {name}` on the one way, or bind it on the other"
            elif not equal(left.type, right.type):
                way_out = f"give it one type on both ways; `{name} as …` shortens lifetimes"
            elif left.frozen_until != right.frozen_until:
                way_out = "borrow it on both ways until the same lifetime, or end the borrow before the jump"
            else:
                continue
            raise differ("C0206", f"`{name}`", _describe(name, left), _describe(name, right), way_out)

    if one.lifetimes != other.lifetimes:
        for name in sorted(one.lifetimes.keys() ^ other.lifetimes.keys()):
            there, here = (f"{name} is {'live' if name in side.lifetimes else 'not live'}" for side in (one, other))
            raise differ(
                "C0309", f"`{name}`", there, here, f"`now {name}` on the one way, or `intro {name}` on the other"
            )
        for early in sorted({name for name, _ in one.lifetimes.items() ^ other.lifetimes.items()}):
            for late in sorted(one.lifetimes[early].later ^ other.lifetimes[early].later):
                known = [side.precedes(early, late) for side in (one, other)]
                if not all(known):
                    bound = f"{early} <= {late}"
                    there, here = (f"{bound} is {'known' if holds else 'not known'}" for holds in known)
                    raise differ("C0309", "the order of lifetimes", there, here, f"state `{bound}` on both ways")


def _describe(name: str, variable: Variable | None) -> str:
    if variable is None:
        return f"`{name}` is not live"
    frozen = f", frozen until {variable.frozen_until}" if variable.frozen_until else ""
    return f"`{name}` is `{variable.type}`{frozen}"
