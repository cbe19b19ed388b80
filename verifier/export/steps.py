"""A walk through a function as a proof takes it, and the implications that each step leaves to prove."""

from typing import NamedTuple

from ...backends.contracts import Copy
from ...backends.smt import Term, Var
from ...translator.records import record


class NotExportable(Exception):
    """Why this proof has no form that the outside tool would accept."""


class Rule(NamedTuple):
    """A Horn clause in the program's own operators. Each part is a proposition, or a predicate that is applied."""

    variables: tuple[Var, ...]
    hypotheses: tuple[Term, ...]
    goal: Term


class Use(NamedTuple):
    rule: int
    hypotheses: tuple[int, ...]  # each by its number in the walk


@record
class Guess:
    var: Var


@record
class Assume:
    hypothesis: int


@record
class Let:
    var: Var
    hypothesis: int


@record
class Check:
    use: Use
    hypothesis: int


@record
class Enter:
    """Go to a function or a label."""

    copy: Copy
    function: str
    values: tuple[Term, ...]  # for the variables of its `Walk`
    use: Use | None


@record
class Call:
    callee: Enter
    results: tuple[Var, ...]
    hypothesis: int


class Arm(NamedTuple):
    fields: tuple[Var, ...]
    hypothesis: int
    steps: "tuple[Step, ...]"


@record
class Cases:
    subject: Term
    arms: tuple[Arm, ...]


@record
class Join:
    steps: "tuple[Step, ...]"
    results: tuple[Var, ...]
    fact: Term  # that holds after each arm
    hypothesis: int


@record
class Return:
    use: Use | None


@record
class Stop:
    pass


Step = Guess | Assume | Let | Check | Enter | Call | Cases | Join | Return | Stop


class Walk(NamedTuple):
    """For all variables: if `before` holds, as hypothesis 0, then the function does not fail, and `after` holds."""

    copy: Copy
    function: str
    variables: tuple[Var, ...]
    parameters: tuple[Var, ...]
    results: tuple[Var, ...]
    before: Term | None
    after: Term | None
    steps: tuple[Step, ...]
