"""SMT-LIB terms and sorts, as data, and their text."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from enum import Enum
from itertools import islice
from typing import ClassVar, NamedTuple, assert_never

from ..translator.records import record

_NOT_IN_SYMBOL = re.compile(r"[^A-Za-z0-9_!]+")


class Scalar(Enum):
    INT = "Int"
    BOOL = "Bool"


@record
class Datatype:
    name: str


@record
class Array:
    """A value for each integer. SMT-LIB's sort does not say the bounds, which may be assumed of any cell."""

    element: Sort
    low: int | None = None
    high: int | None = None


Sort = Scalar | Datatype | Array
INT, BOOL = Scalar.INT, Scalar.BOOL


class Var:
    """There is one object for each name and sort, so that terms are compared and hashed without running Python."""

    __slots__ = ("name", "sort")
    _made: ClassVar[dict[tuple[str, Sort], Var]] = {}
    name: str
    sort: Sort

    def __new__(cls, name: str, sort: Sort) -> Var:
        if (var := cls._made.get((name, sort))) is None:
            var = cls._made[name, sort] = super().__new__(cls)
            var.name, var.sort = name, sort
        return var

    def __repr__(self) -> str:
        return self.name


class Truth(Enum):
    """Not Python's bools, which are equal to 0 and 1."""

    FALSE = False
    TRUE = True


@record
class Tester:
    """The function that says whether a value has this constructor."""

    constructor: str


@record
class Filled:
    """The function from a value to the array that holds it everywhere."""

    sort: Array


@record
class Quantified:
    quantifier: str  # `forall`, `exists` or `lambda`
    variables: tuple[Var, ...]
    body: Term


@record
class Let:
    """Only solvers write these. The body uses each name as a function without arguments."""

    bindings: tuple[tuple[str, Term], ...]
    body: Term


Function = str | Tester | Filled
Application = tuple[Function, *tuple["Term", ...]]  # `("+", x, 1)`, or `(name,)` for a constant
Term = Var | int | Truth | Application | Quantified | Let
TRUE, FALSE = Truth.TRUE, Truth.FALSE


class Constructor(NamedTuple):
    name: str
    fields: tuple[tuple[str, Sort], ...]  # each one's selector and sort


Datatypes = dict[Datatype, tuple[Constructor, ...]]


class Symbols:
    """Unique symbols that every solver reads. Each holds a `/` or ends in a number, which no built-in name does."""

    def __init__(self) -> None:
        self._counts: dict[str, int] = {}

    def stem(self, hint: str) -> str:
        plain = _plain(hint)
        count = self._counts[plain] = self._counts.get(plain, 0) + 1
        return plain if count == 1 else f"{plain}.{count}"

    def variable(self, hint: str, sort: Sort) -> Var:
        plain = _plain(hint)
        count = self._counts[plain] = self._counts.get(plain, -1) + 1
        return Var(f"{plain}.{count}", sort)


def _plain(hint: str) -> str:
    plain = _NOT_IN_SYMBOL.sub("_", hint[:60].replace("'", "!")).strip("_")
    return plain if plain[:1].isalpha() else f"v{plain}"


def literal(value: int | bool) -> Term:
    return (TRUE if value else FALSE) if isinstance(value, bool) else value


def value_of(term: Term) -> int | bool | None:
    """What a literal stands for."""
    return term if isinstance(term, int) else term.value if isinstance(term, Truth) else None


def function_of(term: Term) -> Function | None:
    return term[0] if isinstance(term, tuple) else None


def arguments_of(term: Term) -> tuple[Term, ...]:
    return term[1:] if isinstance(term, tuple) else ()


def operands(operator: str, term: Term) -> list[Term]:
    """The parts of a nest of `and`, `or` or `+`."""
    if function_of(term) != operator:
        return [term]
    return [each for part in arguments_of(term) for each in operands(operator, part)]


def conjunction(terms: Iterable[Term]) -> Term:
    return _connect("and", TRUE, FALSE, terms)


def disjunction(terms: Iterable[Term]) -> Term:
    return _connect("or", FALSE, TRUE, terms)


def _connect(connective: str, neutral: Truth, absorbing: Truth, terms: Iterable[Term]) -> Term:
    kept = [term for term in terms if term is not neutral]
    if absorbing in kept:
        return absorbing
    return neutral if not kept else kept[0] if len(kept) == 1 else (connective, *kept)


def negation(term: Term) -> Term:
    if isinstance(term, Truth):
        return literal(not term.value)
    return arguments_of(term)[0] if function_of(term) == "not" else ("not", term)


def bounds(term: Term, low: int | None, high: int | None) -> list[Term]:
    return [(sign, term, number) for sign, number in ((">=", low), ("<=", high)) if number is not None]


def subterms(term: Term) -> Iterator[Term]:
    """The term and all its parts, in the order of the text."""
    stack = [term]
    while stack:
        term = stack.pop()
        yield term
        match term:
            case tuple():
                stack += reversed(term[1:])
            case Var() | int() | Truth():
                pass
            case Quantified():
                stack.append(term.body)
            case Let():
                stack += [term.body, *(value for _, value in reversed(term.bindings))]
            case _:
                assert_never(term)


def map_parts(term: Term, change: Callable[[Term], Term]) -> Term:
    """The term with each of its direct parts changed."""
    match term:
        case tuple():
            return (term[0], *[change(part) for part in term[1:]])
        case Var() | int() | Truth():
            return term
        case Quantified():
            return Quantified(term.quantifier, term.variables, change(term.body))
        case Let():
            return Let(tuple((name, change(value)) for name, value in term.bindings), change(term.body))
        case _:
            assert_never(term)


def substitute(term: Term, values: Mapping[Var, Term]) -> Term:
    """Replace variables. The term binds none of them, and none that their values mention."""

    def change(term: Term) -> Term:
        if isinstance(term, tuple):  # the leaves are taken in place, since most of a large program's time goes here
            parts = [
                values.get(one, one) if type(one) is Var else one if type(one) is int else change(one)
                for one in term[1:]
            ]
            return (term[0], *parts)
        return values.get(term, term) if isinstance(term, Var) else map_parts(term, change)

    return change(term)


def rename(term: Term, functions: Mapping[str, str]) -> Term:
    def change(term: Term) -> Term:
        term = map_parts(term, change)
        return (
            (functions.get(term[0], term[0]), *term[1:])
            if isinstance(term, tuple) and isinstance(term[0], str)
            else term
        )

    return change(term)


def variables(terms: Iterable[Term]) -> tuple[Var, ...]:
    """Each once, in the order of the text, but for those that a quantifier binds."""
    found: dict[Var, None] = {}
    bound: set[Var] = set()
    for part in (part for term in terms for part in subterms(term)):
        if isinstance(part, Var):
            found[part] = None
        elif isinstance(part, Quantified):
            bound.update(part.variables)
    return tuple(var for var in found if var not in bound)


def sort_of(term: Term) -> Sort | None:
    """None where it takes a declaration to tell, as with a constructor or a selector."""
    match term:
        case Var():
            return term.sort
        case int() | ("+" | "-" | "*" | "div" | "mod", *_):
            return INT
        case Truth() | ("and" | "or" | "not" | "=" | "<" | "<=" | ">" | ">=" | Tester(), *_):
            return BOOL
        case ("select", array, _):
            return sort.element if isinstance(sort := sort_of(array), Array) else None
        case ("store", inner, _, _) | ("ite", _, inner, _):
            return sort_of(inner)
        case (Filled(sort), _):
            return sort
        case tuple() | Quantified() | Let():
            return None
        case _:
            assert_never(term)


def is_within(term: Term, size: int) -> bool:
    return next(islice(subterms(term), size, None), None) is None


def show(term: Term) -> str:
    match term:
        case Var():
            return term.name
        case tuple():
            function = term[0] if isinstance(term[0], str) else _show_function(term[0])
            return f"({function} {' '.join([show(part) for part in term[1:]])})" if len(term) > 1 else function
        case int():
            return str(term) if term >= 0 else f"(- {-term})"
        case Truth():
            return "true" if term is TRUE else "false"
        case Quantified():
            return f"({term.quantifier} {show_variables(term.variables)} {show(term.body)})"
        case Let():
            return f"(let ({' '.join(f'({name} {show(value)})' for name, value in term.bindings)}) {show(term.body)})"
        case _:
            assert_never(term)


def _show_function(function: Tester | Filled) -> str:
    match function:
        case Tester(constructor):
            return f"(_ is {constructor})"
        case Filled(sort):
            return f"(as const {show_sort(sort)})"
        case _:
            assert_never(function)


def show_sort(sort: Sort) -> str:
    match sort:
        case Scalar():
            return sort.value
        case Datatype(name):
            return name
        case Array(element):
            return f"(Array Int {show_sort(element)})"
        case _:
            assert_never(sort)


def show_variables(variables: Iterable[Var]) -> str:
    return f"({' '.join(f'({var.name} {show_sort(var.sort)})' for var in variables)})"


def declare_constant(var: Var) -> str:
    return f"(declare-const {var.name} {show_sort(var.sort)})"


def declare_function(name: str, parameters: Iterable[Sort], result: Sort) -> str:
    return f"(declare-fun {name} ({' '.join(map(show_sort, parameters))}) {show_sort(result)})"


def define_predicate(name: str, parameters: Iterable[Var], body: Term) -> str:
    return f"(define-fun {name} {show_variables(parameters)} Bool {show(body)})"


def declare_datatypes(declared: Datatypes) -> str:
    def constructor(each: Constructor) -> str:
        return f"({' '.join([each.name, *(f'({name} {show_sort(sort)})' for name, sort in each.fields)])})"

    if not declared:
        return ""
    sorts = " ".join(f"({sort.name} 0)" for sort in declared)
    bodies = "".join(f"\n  ({' '.join(map(constructor, each))})" for each in declared.values())
    return f"(declare-datatypes ({sorts}) ({bodies}))"
