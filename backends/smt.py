"""SMT-LIB terms, sorts and datatypes, and how the functional program's operators are written in them."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from ..translator.core.types import Adt, Bool
from ..translator.functional import ir

Term = str | tuple["Term", ...]
Typed = tuple[str, str]  # a name and its sort

_RENAMED = {"==": "=", "&&": "and", "||": "or"}
_NOT_IN_SYMBOL = re.compile(r"[^A-Za-z0-9_!]+")


class Constructor(NamedTuple):
    name: str
    fields: tuple[Typed, ...]


class Symbols:
    """Unique symbols that every solver reads. Each holds a `/` or ends in a number, which no built-in name does."""

    def __init__(self) -> None:
        self._counts: dict[str, int] = {}

    def stem(self, hint: str) -> str:
        plain = _plain(hint)
        count = self._counts[plain] = self._counts.get(plain, 0) + 1
        return plain if count == 1 else f"{plain}.{count}"

    def variable(self, hint: str) -> str:
        plain = _plain(hint)
        count = self._counts[plain] = self._counts.get(plain, -1) + 1
        return f"{plain}.{count}"


def _plain(hint: str) -> str:
    plain = _NOT_IN_SYMBOL.sub("_", hint[:60].replace("'", "!")).strip("_")
    return plain if plain[:1].isalpha() else f"v{plain}"


class Datatypes:
    """The variant types that a program uses."""

    def __init__(self, program: ir.Program) -> None:
        self._program = program
        self._symbols = Symbols()
        self._stems: dict[str, str] = {}
        self.declared: dict[str, tuple[Constructor, ...]] = {}

    def sort(self, sort: ir.Sort) -> str:
        if not isinstance(sort, Adt):
            return "Bool" if isinstance(sort, Bool) else "Int"
        if sort.name not in self._stems:
            stem = self._stems[sort.name] = self._symbols.stem(sort.name)
            inner = Symbols()
            inner.stem("type")
            constructors: list[Constructor] = []
            for name, fields in self._program.types[sort.name]:
                symbol = f"{stem}/{inner.stem(name)}"
                selectors = tuple((f"{symbol}/{index}", self.sort(field)) for index, field in enumerate(fields))
                constructors.append(Constructor(symbol, selectors))
            self.declared[f"{stem}/type"] = tuple(constructors)
        return f"{self._stems[sort.name]}/type"

    def names(self) -> dict[str, str]:
        return {name: f"{stem}/type" for name, stem in self._stems.items()}

    def construct(self, sort: Adt, variant: int, fields: Iterable[Term]) -> Term:
        return call(self.declared[self.sort(sort)][variant].name, fields)


def declare_datatypes(declared: dict[str, tuple[Constructor, ...]]) -> str:
    if not declared:
        return ""
    sorts = " ".join(f"({sort} 0)" for sort in declared)
    bodies = "".join(f"\n  {show(tuple((name, *fields) for name, fields in each))}" for each in declared.values())
    return f"(declare-datatypes ({sorts}) ({bodies}))"


def call(function: str, arguments: Iterable[Term]) -> Term:
    term = (function, *arguments)
    return term if len(term) > 1 else function


def literal(value: int | bool) -> Term:
    if isinstance(value, bool):
        return "true" if value else "false"
    return str(value) if value >= 0 else ("-", str(-value))


def value_of(term: Term) -> int | bool | None:
    """What a literal stands for."""
    if isinstance(term, str):
        return int(term) if term.isascii() and term.isdigit() else {"true": True, "false": False}.get(term)
    if len(term) == 2 and term[0] == "-" and isinstance(term[1], str) and term[1].isascii() and term[1].isdigit():
        return -int(term[1])
    return None


def conjunction(terms: Iterable[Term]) -> Term:
    return _connect("and", "true", "false", terms)


def disjunction(terms: Iterable[Term]) -> Term:
    return _connect("or", "false", "true", terms)


def _connect(connective: str, neutral: str, absorbing: str, terms: Iterable[Term]) -> Term:
    kept = [term for term in terms if term != neutral]
    if absorbing in kept:
        return absorbing
    return neutral if not kept else kept[0] if len(kept) == 1 else (connective, *kept)


def negation(term: Term) -> Term:
    if term in ("true", "false"):
        return "true" if term == "false" else "false"
    return term[1] if isinstance(term, tuple) and term[0] == "not" else ("not", term)


def bounds(term: Term, low: int | None, high: int | None) -> list[Term]:
    return [(sign, term, literal(number)) for sign, number in ((">=", low), ("<=", high)) if number is not None]


def operation(operator: str, arguments: tuple[Term, ...]) -> Term:
    """SMT-LIB's `div` and `mod` are Euclidean, which is truncating only where the dividend is not negative."""
    if operator == "!=":
        return ("not", ("=", *arguments))
    if operator in ("/", "%"):
        (left, right), name = arguments, "div" if operator == "/" else "mod"
        return ("ite", (">=", left, "0"), (name, left, right), ("-", (name, ("-", left), right)))
    return (_RENAMED.get(operator, operator), *arguments)


def show(term: Term) -> str:
    return term if isinstance(term, str) else f"({' '.join([show(part) for part in term])})"


def subterms(term: Term) -> Iterator[Term]:
    stack = [term]
    while stack:
        term = stack.pop()
        yield term
        if isinstance(term, tuple):
            stack += term[:0:-1]


def substitute(term: Term, value: Callable[[str], Term | None]) -> Term:
    """Replace variables. The term binds none."""
    if isinstance(term, str):
        return value(term) or term
    return (term[0], *[substitute(part, value) for part in term[1:]])
