"""The functional program: first order, with no pointers and no state. Every output is printed from it.

Tuples, structs and the pair that stands for a mutable reference are flat: each variable holds an integer, a bool, a
value of a variant type or an array, and a function takes and returns several. Each variable is bound once. A sequence
is its length, and an array for each variable that one element would have.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, NamedTuple, assert_never

from ..core.bits import MEANINGS
from ..core.constants import ARITHMETIC
from ..core.types import BOOL, INT, Adt, Bool, Int
from ..diagnostics import Span
from ..records import distinct, record


@record
class Array:
    """A value for every integer, with no length of its own.

    An `Int` element keeps its bounds, which take in 0. Every cell of every array of the sort lies within them, on each
    run whose guesses are right. A prover may assume that of any cell, and a run need not.
    """

    element: Sort


Sort = Int | Bool | Adt | Array  # outside an `Array`, the `Int` is always the unbounded `INT`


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


@distinct
class Const(NamedTuple):
    value: int | bool
    sort: Sort


@distinct
class Apply(NamedTuple):
    """A core `Operator` on two arguments, with the same meaning, or `not` on one. It has no effect.

    Only a program translated with `bits` also has the keys of `bits.MEANINGS`.
    """

    operator: str
    arguments: tuple[Expr, ...]


@distinct
class Construct(NamedTuple):
    sort: Adt
    variant: int
    arguments: tuple[Expr, ...]


@distinct
class ArrayOp(NamedTuple):
    """An operation on arrays, whose result has the sort `sort`. It has no effect, and means something for any numbers.

    fill(v)                  `v` in every cell
    read(a, i)               `a[i]`
    write(a, i, v)           `a`, but with `v` at `i`
    splice(a, i, n, b, j)    `a`, but with `b[j + k]` at `i + k` for each `0 <= k < n`
    same(a, i, n, b, j)      whether `a[i + k] == b[j + k]` for each `0 <= k < n`, on integers or bools

    Only `same` looks at cells. The others pass them on, so they may be open guesses, and so may a whole array.
    """

    operator: Literal["fill", "read", "write", "splice", "same"]
    sort: Sort
    arguments: tuple[Expr, ...]


@distinct
class FloatOp(NamedTuple):
    """The core's, on integers that are the bits of floats. It is only ever the whole value of a `Let`, on atoms."""

    operator: str
    width: int
    arguments: tuple[Expr, ...]

    @property
    def sort(self) -> Sort:
        return BOOL if self.operator in ("eq", "lt", "le") else INT


# Which arguments are indices or counts.
POSITIONS = {"fill": (), "read": (1,), "write": (1,), "splice": (1, 2, 4), "same": (1, 2, 4)}

Compound = Apply | Construct | ArrayOp | FloatOp
Expr = Var | Const | Compound

TRUE = Const(True, BOOL)
FALSE = Const(False, BOOL)


@distinct
class Let(NamedTuple):
    var: Var
    value: Expr


@distinct
class Guess(NamedTuple):
    """Any value at all: the future of a borrow.

    It may stay open. It is passed on, stored and settled, but no operator, condition or `Case` looks at it until
    `Settle`s have fixed the part looked at. The one exception is the drop of a value that is still lent out: its
    `Case` only finds more to settle, so an evaluator may put it off.
    """

    var: Var


@distinct
class Settle(NamedTuple):
    """Assume that two values are equal, at any depth. Either may hold open guesses; `future` is normally one."""

    future: Expr
    now: Expr


@distinct
class Input(NamedTuple):
    """The run's next input: a bool, or an integer within the bounds. Passes keep all inputs, in their order.

    An array takes the next `length` inputs, for its cells from 0 on. What its other cells hold does not matter.
    """

    var: Var
    low: int | None = None
    high: int | None = None
    length: Expr | None = None
    float_width: int | None = None  # if the integers are the bits of floats


@distinct
class Assume(NamedTuple):
    condition: Expr


@distinct
class Fits(NamedTuple):
    """Assume that a result has not overflowed."""

    value: Expr
    low: int
    high: int


@distinct
class Assert(NamedTuple):
    condition: Expr
    message: str
    span: Span | None  # none in library code


@distinct
class Call(NamedTuple):
    vars: tuple[Var, ...]
    function: str
    arguments: tuple[Expr, ...]
    span: Span | None = None  # of a call of library code from the user's: where its checks are once it is inlined


@distinct
class Bind(NamedTuple):
    """`let vars = case in …`: a `Return` in an arm gives the values of `vars`. No arm holds a `Jump`."""

    vars: tuple[Var, ...]
    case: Case


Statement = Let | Guess | Settle | Input | Assume | Fits | Assert | Call | Bind


@distinct
class Return(NamedTuple):
    values: tuple[Expr, ...]


@distinct
class Jump(NamedTuple):
    """A tail call of a label that has the same owner."""

    function: str
    arguments: tuple[Expr, ...]


@distinct
class Arm(NamedTuple):
    fields: tuple[Var, ...]
    body: Block


@distinct
class Case(NamedTuple):
    """On a bool, the arms are `then` and `else`. On a variant type, there is one for each constructor, in order."""

    subject: Expr
    arms: tuple[Arm, ...]


@distinct
class Stop(NamedTuple):
    """`assume false`. It also ends a block whose last statement always fails."""


End = Return | Jump | Case | Stop


@distinct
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


def cell(array: Sort) -> Sort:
    """The sort of what is read from an array."""
    assert isinstance(array, Array)
    return INT if isinstance(array.element, Int) else array.element


def innermost(sort: Sort) -> Sort:
    while isinstance(sort, Array):
        sort = cell(sort)
    return sort


def contents(expr: ArrayOp) -> tuple[Expr, ...]:
    """The arguments that the result's cells come from."""
    if expr.operator == "same":
        return ()
    return tuple([each for at, each in enumerate(expr.arguments) if at not in POSITIONS[expr.operator]])


def sort_of(expr: Expr) -> Sort:
    if isinstance(expr, Apply):
        return INT if expr.operator in ARITHMETIC or expr.operator in MEANINGS else BOOL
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
        case Let(_, one) | Assume(one) | Fits(one) | Assert(one) | Case(one):
            return (one,)
        case Bind(_, case):
            return (case.subject,)
        case Call(_, _, several) | Return(several) | Jump(_, several):
            return several
        case Settle(future, now):
            return (future, now)
        case Input(length=length):
            return () if length is None else (length,)
        case Guess() | Stop():
            return ()
        case _:
            assert_never(node)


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
