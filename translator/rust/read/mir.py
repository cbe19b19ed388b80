"""The part of rustc's built MIR that we understand, as plain data."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Literal, NamedTuple

from ...diagnostics import InputError, Span
from .types import Ty


class Step(NamedTuple):
    kind: Literal["deref", "field", "variant", "index", "element", "part"]
    # A field's number, a variant's name, the local that holds an index, or the number of an element or of the first in
    # a part. A negative number counts from the end.
    key: int | str = 0
    type: Ty | None = None  # of a field
    end: int = 0  # of a part; unless it is positive, it counts from the end


class Place(NamedTuple):
    local: int
    steps: tuple[Step, ...] = ()


class Read(NamedTuple):
    place: Place
    move: bool


class Constant(NamedTuple):
    """`path` names a const item, `static` a reference to a static, and `parameter` a const parameter."""

    kind: Literal["scalar", "empty", "bytes", "path", "static", "parameter"]
    type: Ty  # or the path, or the parameter
    number: int = 0
    data: bytes = b""


Operand = Read | Constant


class Borrow(NamedTuple):
    place: Place
    mutable: bool


class Operation(NamedTuple):
    name: str  # `Add`, `Not`, …
    operands: tuple[Operand, ...]


class Cast(NamedTuple):
    operands: tuple[Operand]
    type: Ty
    kind: str


class Aggregate(NamedTuple):
    """`type` is the path of a struct or variant, or the length of a repetition; `closure` is a definition."""

    kind: Literal["tuple", "array", "repeat", "adt", "closure"]
    operands: tuple[Operand, ...]
    type: Ty | None = None
    closure: str = ""


class Discriminant(NamedTuple):
    place: Place


Rvalue = Operand | Borrow | Operation | Cast | Aggregate | Discriminant


class Assign(NamedTuple):
    target: Place
    value: Rvalue


class Goto(NamedTuple):
    target: int


class Branch(NamedTuple):
    operand: Operand
    cases: tuple[tuple[int, int], ...]  # bit pattern and target
    otherwise: int


class Call(NamedTuple):
    result: Place
    callee: Operand
    arguments: tuple[Operand, ...]
    target: int | None


class Check(NamedTuple):
    condition: Operand
    expected: bool
    message: str
    target: int


class Drop(NamedTuple):
    place: Place
    target: int


class End(NamedTuple):
    returns: bool  # or is unreachable


class Refused(NamedTuple):
    """A line that stops us only if a run can get to it."""

    error: InputError


Action = Assign | Goto | Branch | Call | Check | Drop | End | Refused


class Line(NamedTuple):
    action: Action
    span: Span | None  # in the user's file
    scope: int


class Variable(NamedTuple):
    name: str
    place: Place
    scope: int
    span: Span | None  # only where the user wrote it


class Body(NamedTuple):
    arity: int  # local 0 is the result, and the parameters follow
    locals: dict[int, Ty]
    variables: tuple[Variable, ...]
    scopes: dict[int, int]  # the parent of each but the outermost
    blocks: dict[int, list[Line]]  # each ends in its terminator; none is for unwinding
    span: Span | None
    captures: tuple[Ty, ...]  # of a closure
    hidden: Mapping[Ty, Ty]  # the type behind each `impl Trait` that it mentions


def successors(action: Action) -> list[int]:
    match action:
        case Goto() | Check() | Drop() | Call():
            return [] if action.target is None else [action.target]
        case Branch(_, cases, otherwise):
            return [*(target for _, target in cases), otherwise]
    return []


def written(action: Action) -> Place | None:
    return action.target if isinstance(action, Assign) else action.result if isinstance(action, Call) else None


def operands(action: Action) -> tuple[Operand, ...]:
    match action:
        case Assign(_, Operation() | Cast() | Aggregate() as value):
            return value.operands
        case Assign(_, Read() | Constant() as operand) | Branch(operand) | Check(operand):
            return (operand,)
        case Call(_, callee, arguments):
            return (callee, *arguments)
    return ()


def inspected(action: Action) -> list[Place]:
    """The places that are read, moved or borrowed."""
    if isinstance(action, Assign) and isinstance(action.value, Borrow | Discriminant):
        return [action.value.place]
    return [operand.place for operand in operands(action) if isinstance(operand, Read)]


def indices(place: Place) -> list[int]:
    """The locals that the place uses as an index."""
    return [int(step.key) for step in place.steps if step.kind == "index"]


def mentioned(action: Action) -> list[Place]:
    target = written(action)
    return inspected(action) if target is None else [target, *inspected(action)]


def builds_closure(action: Action) -> bool:
    """Such a line may have more operands than rustc prints."""
    return isinstance(action, Assign) and isinstance(action.value, Aggregate) and action.value.kind == "closure"


def reachable(body: Body) -> list[int]:
    """The blocks that a run can get to, each after all that every way to it passes."""
    order, seen = [0], {0}
    for number in order:
        fresh = [target for target in dict.fromkeys(successors(body.blocks[number][-1].action)) if target not in seen]
        seen.update(fresh)
        order += fresh
    return order
