"""COR programs as they are written."""

from typing import NamedTuple

from ..diagnostics import Span


class Token(NamedTuple):
    type: str  # the grammar's terminal
    text: str
    span: Span


class TypeSyntax(NamedTuple):
    kind: str  # `int`, `unit`, `bool`, `own`, `mut`, `immut`, `+`, `*`, `mu` or `name`
    span: Span
    parts: tuple["TypeSyntax", ...] = ()
    lifetimes: tuple[Token, ...] = ()
    name: str = ""  # the one that `mu` binds, or that `name` refers to
    depth: int = 0
    size: int = 1


class Integer(NamedTuple):
    value: int
    span: Span


class Borrow(NamedTuple):
    target: Token
    lifetime: Token
    source: Token
    span: Span


class Drop(NamedTuple):
    variables: tuple[Token, ...]
    span: Span


class Immut(NamedTuple):
    variable: Token
    span: Span


class Swap(NamedTuple):
    left: Token
    right: Token
    span: Span


class Box(NamedTuple):
    target: Token
    source: Token
    span: Span


class Deref(NamedTuple):
    target: Token
    source: Token
    span: Span


class Copy(NamedTuple):
    target: Token
    source: Token
    span: Span


class Cast(NamedTuple):
    variable: Token
    type: TypeSyntax
    span: Span


class Call(NamedTuple):
    target: Token
    function: Token
    lifetimes: tuple[Token, ...]
    arguments: tuple[Token, ...]
    span: Span


class Intro(NamedTuple):
    lifetime: Token
    span: Span


class Now(NamedTuple):
    lifetime: Token
    span: Span


class Order(NamedTuple):
    """`'early <= 'late`, as an instruction or as a bound in a signature."""

    early: Token
    late: Token
    span: Span


class Literal(NamedTuple):
    target: Token
    value: int | bool | None  # None is `()`
    span: Span


class Operation(NamedTuple):
    target: Token
    left: Token | Integer
    operator: str
    right: Token | Integer
    span: Span


class Rand(NamedTuple):
    target: Token
    type: TypeSyntax | None
    span: Span


class Inject(NamedTuple):
    target: Token
    side: int
    type: TypeSyntax
    source: Token
    span: Span


class Pair(NamedTuple):
    target: Token
    left: Token
    right: Token
    span: Span


class Split(NamedTuple):
    left: Token
    right: Token
    source: Token
    span: Span


class Condition(NamedTuple):
    keyword: str  # `assert` or `assume`
    variable: Token
    span: Span


OnPointers = Borrow | Drop | Immut | Swap | Box | Deref | Copy | Cast
OnLifetimes = Intro | Now | Order
OnData = Literal | Operation | Rand | Inject | Pair | Split | Condition
Instruction = OnPointers | OnLifetimes | OnData | Call


class Goto(NamedTuple):
    label: Token
    span: Span


class Return(NamedTuple):
    variable: Token
    span: Span


class Arm(NamedTuple):
    variable: Token
    label: Token


class Match(NamedTuple):
    variable: Token
    arms: tuple[Arm, Arm]  # for `inj0`, then for `inj1`
    span: Span


Terminator = Goto | Return | Match


class Block(NamedTuple):
    label: Token
    instructions: tuple[Instruction, ...]
    terminator: Terminator  # a `Goto` where the source runs on into the next block


class Parameter(NamedTuple):
    name: Token
    type: TypeSyntax


class Function(NamedTuple):
    name: Token
    lifetimes: tuple[Token, ...]
    bounds: tuple[Order, ...]
    parameters: tuple[Parameter, ...]
    result: TypeSyntax
    blocks: tuple[Block, ...]


class TypeDefinition(NamedTuple):
    name: Token
    lifetimes: tuple[Token, ...]
    body: TypeSyntax


class Program(NamedTuple):
    types: tuple[TypeDefinition, ...]
    functions: tuple[Function, ...]
