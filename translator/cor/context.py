"""The paper's whole context: the live variables, who is frozen until when, and the order of the live lifetimes.

A context is changed in place, and copied only where control flow forks or joins. Each operation takes time for what
it touches, not for all that is live.
"""

from collections.abc import Iterator
from typing import NamedTuple

from ..diagnostics import InputError, Label, Span
from .errors import unknown
from .syntax import Token
from .types import Type


class Variable(NamedTuple):
    type: Type
    span: Span  # where it got that type
    frozen_until: str = ""
    borrowed_at: Span | None = None


class Lifetime(NamedTuple):
    span: Span
    local: bool
    later: frozenset[str] = frozenset()  # the order is the transitive closure of this


class _Event(NamedTuple):
    """A list that contexts share, newest first."""

    name: str
    span: Span
    before: "_Event | None"


class Context:
    def __init__(self) -> None:
        self.variables: dict[str, Variable] = {}
        self.lifetimes: dict[str, Lifetime] = {}
        self._holds: dict[str, int] = {}  # for each lifetime, how many variables and lifetimes keep it from ending
        self._lenders: dict[str, _Event] = {}
        self._ended: _Event | None = None  # variables and lifetimes, for messages

    def copy(self) -> "Context":
        other = Context()
        other.variables, other.lifetimes = self.variables.copy(), self.lifetimes.copy()
        other._holds, other._lenders, other._ended = self._holds.copy(), self._lenders.copy(), self._ended
        return other

    def use(self, name: Token) -> Type:
        """The type of a variable, which must be active."""
        variable = self.variables.get(name.text)
        if variable is None:
            raise self._not_live(name)
        if variable.borrowed_at:
            lifetime = variable.frozen_until
            labels = [
                Label(name.span, "used here"),
                Label(variable.borrowed_at, f"borrowed here, until {lifetime} ends"),
            ]
            way_out = f"go through the reference, or end the borrow first with `now {lifetime}`"
            raise InputError("C0203", f"`{name.text}` is used while it is borrowed", labels, way_out)
        return variable.type

    def consume(self, name: Token) -> Type:
        type_ = self.use(name)
        del self.variables[name.text]
        self._hold(type_.lifetimes, -1)
        self._ended = _Event(name.text, name.span, self._ended)
        return type_

    def bind(self, name: Token, type_: Type) -> None:
        if name.text in self.variables:
            labels = [Label(name.span, "bound again here"), Label(self.variables[name.text].span, "still live")]
            way_out = f"choose another name, or `drop {name.text}` first"
            raise InputError("C0202", f"`{name.text}` is bound while it is still live", labels, way_out)
        self.variables[name.text] = Variable(type_, name.span)
        self._hold(type_.lifetimes, 1)

    def freeze(self, name: Token, lifetime: str, span: Span) -> None:
        variable = self.variables[name.text]
        self.variables[name.text] = Variable(variable.type, variable.span, lifetime, span)
        self._lenders[lifetime] = _Event(name.text, span, self._lenders.get(lifetime))

    def require_live(self, name: Token) -> None:
        if name.text not in self.lifetimes:
            labels = [Label(name.span, "used here")]
            if ended := self.ended_at(name.text):
                labels.append(Label(ended, "ended here"))
            way_out = f"start it with `intro {name.text}`"
            raise InputError("C0301", f"the lifetime `{name.text}` is not live", labels, way_out)

    def require_local(self, name: Token, rule: str, way_out: str) -> None:
        self.require_live(name)
        lifetime = self.lifetimes[name.text]
        if not lifetime.local:
            labels = [Label(name.span), Label(lifetime.span, "the caller chooses this lifetime")]
            raise InputError("C0303", f"{rule}, but `{name.text}` is a parameter", labels, way_out)

    def introduce(self, name: Token, local: bool) -> None:
        if name.text in self.lifetimes:
            labels = [Label(name.span, "introduced again here"), Label(self.lifetimes[name.text].span, "still live")]
            raise InputError("C0302", f"the lifetime `{name.text}` is already live", labels, "choose another name")
        self.lifetimes[name.text] = Lifetime(name.span, local)
        self._holds[name.text] = 0

    def end(self, name: Token) -> None:
        """`now`: end a local lifetime, and thaw what was frozen until then."""
        if self._holds[name.text]:
            raise self._cannot_end(name)
        self._hold(self.lifetimes.pop(name.text).later, -1)
        del self._holds[name.text]
        for lender in _events(self._lenders.pop(name.text, None)):
            variable = self.variables[lender.name]
            self.variables[lender.name] = Variable(variable.type, variable.span)
        self._ended = _Event(name.text, name.span, self._ended)

    def order(self, early: str, late: str) -> None:
        span, local, later = self.lifetimes[early]
        if late != early and late not in later:
            self.lifetimes[early] = Lifetime(span, local, later | {late})
            self._holds[late] += 1

    def precedes(self, early: str, late: str) -> bool:
        """Whether `early <= late` is known."""
        if early == late or (self.lifetimes[early].local and not self.lifetimes[late].local):
            return True
        seen, todo = {early}, [early]
        while todo:
            later = self.lifetimes[todo.pop()].later
            if late in later:
                self.order(early, late)  # a shortcut, so that a chain of reborrows is not walked again and again
                return True
            todo += later - seen
            seen |= later
        return False

    def ended_at(self, name: str) -> Span | None:
        """Where a variable was last consumed, or a lifetime ended, on the way here."""
        return next((event.span for event in _events(self._ended) if event.name == name), None)

    def _hold(self, lifetimes: frozenset[str], change: int) -> None:
        for lifetime in lifetimes:
            self._holds[lifetime] += change

    def _not_live(self, name: Token) -> InputError:
        consumed = self.ended_at(name.text)
        if consumed is None:
            return unknown(name.text, name.span, "variable", self.variables, "bind it with `let` before this point")
        labels = [Label(name.span, "used here"), Label(consumed, "moved or dropped here")]
        way_out = "use it before that point, or give away a copy or a borrow instead"
        return InputError("C0201", f"`{name.text}` is used after it was given up", labels, way_out)

    def _cannot_end(self, name: Token) -> InputError:
        ending, here = name.text, Label(name.span, "ends here")
        for holder, variable in self.variables.items():
            if ending in variable.type.lifetimes:
                labels = [here, Label(variable.span, f"`{holder}` has type `{variable.type}`")]
                thaw = f"`now {variable.frozen_until}` and " if variable.frozen_until else ""
                way_out = f"{thaw}`drop {holder}` first"
                if variable.borrowed_at and variable.frozen_until == ending:
                    labels.append(Label(variable.borrowed_at, f"and cannot be dropped before {ending} ends"))
                    way_out = f"borrow it until a new lifetime that is `<= {ending}`, and end that one first"
                return InputError("C0305", f"`{ending}` ends while `{holder}` still needs it", labels, way_out)
        early = next(other for other, lifetime in self.lifetimes.items() if ending in lifetime.later)
        labels = [here, Label(self.lifetimes[early].span, "still live")]
        if self.precedes(ending, early):
            way_out = "each of the two is ordered before the other, so neither can end: remove one `<=`"
        else:
            way_out = f"put `now {early}` first"
        return InputError("C0306", f"`{ending}` ends before `{early}`, though `{early} <= {ending}`", labels, way_out)


def _events(event: _Event | None) -> Iterator[_Event]:
    while event:
        yield event
        event = event.before
