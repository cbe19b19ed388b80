"""The core: control-flow graphs over typed places, with explicit moves, borrows and drops.

A front end hands over only programs that keep Rust's ownership discipline, and every mutable reference in them is
dropped exactly where it dies: after its last use, and before its lender is used again.

Moving out of a place, or dropping it, leaves a hole, and a local starts as one. A hole is never read. It owns
nothing, so dropping a place that is wholly or partly a hole, on some paths or on all, is fine. An element of a
sequence can be a hole too, and still counts in its length.

The front end checks every index, range and length before a node uses it.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, NamedTuple, assert_never, get_args

from ..diagnostics import Span
from ..graphs import on_cycles
from ..records import record
from .types import Adt, Adts, Pointer, Seq, Tuple, Type


@record
class Deref:
    """What a box or a reference points to."""


@record
class Field:
    """A field of a tuple, a struct, or the variant that an enum is known to hold."""

    index: int
    variant: int = 0


@record
class Index:
    """The element of a sequence whose number an integer local holds.

    A mutable borrow of it may outlive the reference that it was taken through, if nothing else touches that element.
    """

    local: int


Step = Deref | Field | Index
DEREF = Deref()


class Place(NamedTuple):
    local: int
    path: tuple[Step, ...] = ()

    def then(self, *steps: Step) -> Place:
        return Place(self.local, self.path + steps)


@record
class Const:
    value: int | bool


@record
class Copy:
    """Read a place whose type owns neither a box nor a mutable reference. Sequences in it are copied."""

    place: Place


@record
class Move:
    place: Place


Operand = Const | Copy | Move

# Arithmetic is exact. `/` and `%` truncate, and an `Assert` before them has ruled out a zero divisor. `div` and `mod`
# round down, and their divisor is a positive constant. `==` and `!=` take two integers or two bools; `&&` and `||`
# take two bools, both already evaluated.
Operator = Literal["+", "-", "*", "/", "%", "div", "mod", "==", "!=", "<", "<=", ">", ">=", "&&", "||"]


@record
class Binary:
    operator: Operator
    left: Operand
    right: Operand


@record
class Not:
    operand: Operand


# fmt: off
ExactOnFloats = Literal[
    "add", "sub", "mul", "div", "rem", "mul_add", "sqrt", "neg", "abs", "floor", "ceil", "trunc", "round",
    "round_ties_even", "eq", "lt", "le", "from_int", "to_int", "resize",
]
InexactOnFloats = Literal[
    "exp", "exp2", "expm1", "log", "log2", "log10", "log1p", "cbrt", "sin", "cos", "tan", "asin", "acos", "atan",
    "sinh", "cosh", "tanh", "asinh", "acosh", "atanh", "atan2", "hypot", "pow", "powi",
]
# fmt: on
INEXACT = frozenset(get_args(InexactOnFloats))


@record
class FloatOp:
    """An operation on floats of this width. An exact one means what it does in Rust; an inexact one has C's name.

    `from_int` takes any integer. `to_int` takes a float and the constant bounds at which it saturates. `resize` gives
    the other width. `powi` takes a float and an integer. A resulting NaN is `OPEN_NAN`, except that `neg` and `abs`
    change only the sign of any other NaN.
    """

    operator: ExactOnFloats | InexactOnFloats
    width: int
    operands: tuple[Operand, ...]


@record
class Borrow:
    place: Place
    mutable: bool


@record
class Build:
    """A tuple, an ADT's variant, a sequence, or a new box around its one field, as the target's type says."""

    fields: tuple[Operand, ...]
    variant: int = 0


@record
class Arbitrary:
    """An input: any value of the target's type, which is free of references.

    With `choice`, which says in words what is chosen, it is no user's input: the library leaves it open. With `bound`
    too, it is a number from 0 up to just below that. With `about`, a sequence, a run on the heap makes one choice for
    each `step` and each sequence, told apart by its address. The translation chooses anew, which only adds runs.
    """

    choice: str = ""
    bound: Operand | None = None
    about: Place | None = None
    step: Operand | None = None


@record
class Table:
    """A sequence of integers whose length is 0, but which has a cell for every integer, at first 0.

    Its cells are reached only through `Index`.
    """


@record
class Length:
    place: Place


@record
class Repeat:
    """A sequence of `count` copies of a value whose type owns neither a box nor a mutable reference."""

    element: Operand
    count: Operand


@record
class SameRange:
    """Whether two sequences of integers or of bools have the same `count` elements, each from its own start."""

    left: Place
    left_start: Operand
    right: Place
    right_start: Operand
    count: Operand


Rvalue = Operand | Binary | Not | FloatOp | Borrow | Build | Arbitrary | Table | Length | Repeat | SameRange


@record
class Assign:
    """Evaluate, then store. What the target held is not released: a `Drop` comes first where that matters."""

    target: Place
    value: Rvalue
    span: Span


@record
class Call:
    target: Place
    function: str
    arguments: tuple[Operand, ...]
    span: Span


@record
class Drop:
    """Release each mutable reference that the place owns. Other references into it or through it stay valid."""

    place: Place
    span: Span


@record
class Swap:
    """Exchange the contents of two places that do not overlap, or are the same element of a sequence."""

    left: Place
    right: Place
    span: Span


@record
class Assert:
    condition: Operand
    message: str
    span: Span


@record
class Assume:
    condition: Operand
    span: Span


@record
class Fits:
    """A value outside the bounds has overflowed: a failure under `Program.overflow`, else a run left aside."""

    value: Operand
    low: int
    high: int
    message: str
    span: Span


@record
class Cover:
    """A question without effect on the run: can the condition hold here?"""

    condition: Operand
    message: str
    span: Span


@record
class Push:
    place: Place
    value: Operand
    span: Span


@record
class Pop:
    """Move the last element out of a sequence that has one."""

    target: Place
    place: Place
    span: Span


@record
class Truncate:
    """Keep the first `count` elements, at most all, and release the rest."""

    place: Place
    count: Operand
    span: Span


@record
class Split:
    """Borrow a sequence mutably twice. `left` touches only the elements below `middle`, and `right` only the others.

    Both see the whole sequence, with the same numbers for its elements, and neither changes its length.
    """

    left: Place
    right: Place
    place: Place
    middle: Operand
    span: Span


@record
class CopyRange:
    """Overwrite `count` elements from `start` on with copies of those in `source`. The ranges may overlap."""

    place: Place
    start: Operand
    source: Place
    source_start: Operand
    count: Operand
    span: Span


@record
class Extend:
    """Append copies of `count` elements of `source`, which may be the same sequence."""

    place: Place
    source: Place
    source_start: Operand
    count: Operand
    span: Span


SeqStatement = Push | Pop | Truncate | Split | CopyRange | Extend
Statement = Assign | Call | Drop | Swap | Assert | Assume | Fits | Cover | SeqStatement


@record
class Goto:
    target: int


@record
class If:
    condition: Operand
    then: int
    otherwise: int


@record
class Switch:
    """Go to the block for the variant that an ADT holds: one target for each variant, in order."""

    place: Place
    targets: tuple[int, ...]


@record
class Return:
    value: Operand
    span: Span


@record
class Fail:
    message: str
    span: Span


@record
class Unreachable:
    """No run gets here."""


@record
class Unsupported:
    """An operation that we don't model. A verdict on a run that gets here is the refusal with this code and text."""

    code: str
    message: str
    help: str
    span: Span


Terminator = Goto | If | Switch | Return | Fail | Unreachable | Unsupported


class Block(NamedTuple):
    statements: tuple[Statement, ...]
    terminator: Terminator
    label: str = ""  # the source's name for it, if any


class Local(NamedTuple):
    name: str  # as in the source, not always unique; empty for a temporary
    type: Type


class Function(NamedTuple):
    name: str  # unique in the program, and shown to users: `take_max`, `Counter::add`, `may_swap::<i32>`
    arity: int  # the first locals are the parameters
    locals: tuple[Local, ...]
    result: Type
    blocks: tuple[Block, ...]  # a run starts at the first
    span: Span
    library: bool = False  # a model of library code: its spans mean nothing, so users are shown its caller's
    meaning: str = ""  # `vagueness.VAGUE`, or a key of `bits.MEANINGS`: what a run computes in place of the blocks

    def parameter_names(self) -> list[str]:
        """Distinct names, also where the source has a pattern or none."""
        names = [local.name for local in self.locals[: self.arity]]
        return [name if name and names.count(name) == 1 else f"#{index + 1}" for index, name in enumerate(names)]


class Program(NamedTuple):
    """An entry function, and everything that it can reach."""

    file: str
    language: Literal["cor", "rust"]
    entry: str
    functions: dict[str, Function]
    adts: Adts
    false_fails: bool = False  # the entry returns a bool, and false is a failure
    overflow: bool = False  # a value that does not fit is a failure


def step_type(type_: Type, step: Step, adts: Adts) -> Type:
    match step:
        case Field(index, variant):
            assert isinstance(type_, Tuple | Adt), f"{type_} has no {step}"
            return type_.items[index] if isinstance(type_, Tuple) else adts[type_.name][variant].fields[index]
        case Index():
            assert isinstance(type_, Seq), f"{type_} has no {step}"
            return type_.element
        case Deref():
            assert isinstance(type_, Pointer), f"{type_} has no {step}"
            return type_.target
        case _:
            assert_never(step)


def place_type(place: Place, function: Function, adts: Adts) -> Type:
    type_ = function.locals[place.local].type
    for step in place.path:
        type_ = step_type(type_, step, adts)
    return type_


def successors(terminator: Terminator) -> tuple[int, ...]:
    match terminator:
        case Goto(target):
            return (target,)
        case If(_, then, otherwise):
            return (then, otherwise)
        case Switch(_, targets):
            return targets
        case Return() | Fail() | Unreachable() | Unsupported():
            return ()
        case _:
            assert_never(terminator)


def retarget(terminator: Terminator, targets: tuple[int, ...]) -> Terminator:
    """The same terminator with other successors."""
    match terminator:
        case Goto():
            return Goto(*targets)
        case If(condition):
            return If(condition, *targets)
        case Switch(place):
            return Switch(place, targets)
        case Return() | Fail() | Unreachable() | Unsupported():
            return terminator
        case _:
            assert_never(terminator)


def nodes(function: Function) -> Iterator[Statement | Terminator]:
    return (node for block in function.blocks for node in (*block.statements, block.terminator))


def has_loop(function: Function) -> bool:
    return bool(on_cycles([0], lambda index: successors(function.blocks[index].terminator)))


def callees(function: Function) -> list[str]:
    return [each.function for block in function.blocks for each in block.statements if isinstance(each, Call)]
