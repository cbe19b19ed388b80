"""The functional program: first order, with no pointers and no state. Every output is printed from it.

Tuples, structs and the pair that stands for a mutable reference are flat: each variable holds an integer, a bool or
a value of a variant type, and a function takes and returns several. Each variable is bound once.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..core.types import BOOL, INT, Adt, Bool, Int
from ..diagnostics import Span

Sort = Int | Bool | Adt  # the `Int` is always the unbounded `INT`


class Var:
    """Compared by identity. The name is a hint: any text, not unique, empty for a temporary, primed for a future."""

    __slots__ = ("is_future", "name", "sort")

    def __init__(self, name: str, sort: Sort, is_future: bool = False) -> None:
        self.name = name
        self.sort: Sort = sort
        self.is_future = is_future  # of a parameter: what the function does cannot depend on it

    def __repr__(self) -> str:
        return f"{self.name}#{id(self) >> 4 & 0xFFF:x}"

    def copy(self) -> Var:
        return Var(self.name, self.sort, self.is_future)


class Const(NamedTuple):
    value: int | bool
    sort: Sort


class Apply(NamedTuple):
    """A core `Operator` on two arguments, with the same meaning, or `not` on one. It has no effect."""

    operator: str
    arguments: tuple[Expr, ...]


class Construct(NamedTuple):
    sort: Adt
    variant: int
    arguments: tuple[Expr, ...]


Expr = Var | Const | Apply | Construct

TRUE = Const(True, BOOL)
FALSE = Const(False, BOOL)
ARITHMETIC = frozenset({"+", "-", "*", "/", "%", "div", "mod"})


class Let(NamedTuple):
    var: Var
    value: Expr


class Guess(NamedTuple):
    """Any value at all: the future of a borrow.

    It may stay open. It is passed on, stored and settled, but no operator, condition or `Case` looks at it until
    `Settle`s have fixed the part looked at. The one exception is the drop of a value that is still lent out: its
    `Case` only finds more to settle, so an evaluator may put it off.
    """

    var: Var


class Settle(NamedTuple):
    """Assume that two values are equal, at any depth. Either may hold open guesses; `future` is normally one."""

    future: Expr
    now: Expr


class Input(NamedTuple):
    """The run's next input: a bool, or an integer within the bounds. Passes keep all inputs, in their order."""

    var: Var
    low: int | None = None
    high: int | None = None


class Assume(NamedTuple):
    condition: Expr


class Fits(NamedTuple):
    """Assume that a result has not overflowed."""

    value: Expr
    low: int
    high: int


class Assert(NamedTuple):
    condition: Expr
    message: str
    span: Span | None  # none in library code


class Call(NamedTuple):
    vars: tuple[Var, ...]
    function: str
    arguments: tuple[Expr, ...]


class Bind(NamedTuple):
    """`let vars = case in …`: a `Return` in an arm gives the values of `vars`. No arm holds a `Jump`."""

    vars: tuple[Var, ...]
    case: Case


Statement = Let | Guess | Settle | Input | Assume | Fits | Assert | Call | Bind


class Return(NamedTuple):
    values: tuple[Expr, ...]


class Jump(NamedTuple):
    """A tail call of a label that has the same owner."""

    function: str
    arguments: tuple[Expr, ...]


class Arm(NamedTuple):
    fields: tuple[Var, ...]
    body: Block


class Case(NamedTuple):
    """On a bool, the arms are `then` and `else`. On a variant type, there is one for each constructor, in order."""

    subject: Expr
    arms: tuple[Arm, ...]


class Stop(NamedTuple):
    """`assume false`. It also ends a block whose last statement always fails."""


End = Return | Jump | Case | Stop


class Block(NamedTuple):
    statements: tuple[Statement, ...]
    end: End


class Function(NamedTuple):
    """A function of the source, or a label: a loop or a shared join point in the function `owner`.

    Only a `Jump` enters a label, and only a `Call` any other function. A label returns what its owner returns.
    """

    name: str  # unique, and otherwise any text
    parameters: tuple[Var, ...]
    results: tuple[Sort, ...]
    body: Block
    groups: tuple[int, ...]  # how many parameters each of the source's has become, for printing them as tuples
    owner: str | None = None
    library: bool = False


class Constructor(NamedTuple):
    name: str  # any text, and not unique across types
    fields: tuple[Sort, ...]


class Program(NamedTuple):
    """Unsafe if a run of `main` reaches a false `Assert`.

    Nothing calls `main`, and it returns nothing. Its parameters are the first inputs of a run, and the `Input`s
    follow: `core.inputs.ScalarInputs` turns that sequence into the inputs of a heap run.
    """

    file: str
    entry: str  # the source function that `main` runs
    main: str
    functions: dict[str, Function]
    # Each type has at least two constructors. Taking the first, again and again, ends in a finite value.
    types: dict[str, tuple[Constructor, ...]]


def integer(value: int) -> Const:
    return Const(value, INT)


def sort_of(expr: Expr) -> Sort:
    if isinstance(expr, Apply):
        return INT if expr.operator in ARITHMETIC else BOOL
    return expr.sort


def variables(expr: Expr) -> Iterator[Var]:
    if isinstance(expr, Var):
        yield expr
    elif not isinstance(expr, Const):
        for argument in expr.arguments:
            yield from variables(argument)


def expressions(node: Statement | End) -> tuple[Expr, ...]:
    """The expressions that the node itself evaluates, without those in its arms."""
    match node:
        case Let(_, one) | Assume(one) | Fits(one) | Assert(one) | Case(one) | Bind(_, Case(one)):
            return (one,)
        case Call(_, _, several) | Return(several) | Jump(_, several):
            return several
        case Settle(future, now):
            return (future, now)
    return ()


def arms(node: Statement | End) -> tuple[Arm, ...]:
    return node.arms if isinstance(node, Case) else node.case.arms if isinstance(node, Bind) else ()


def walk(block: Block) -> Iterator[Statement | End]:
    """Every statement and end in the block, at any depth, in the order of the text."""
    stack = [iter((*block.statements, block.end))]
    while stack:
        for node in stack[-1]:
            yield node
            if inner := arms(node):
                stack += [iter((*arm.body.statements, arm.body.end)) for arm in reversed(inner)]
                break
        else:
            stack.pop()


def callees(function: Function) -> list[str]:
    """The target of each call and jump."""
    return [node.function for node in walk(function.body) if isinstance(node, Call | Jump)]
