"""Read what a solver prints."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from ...backends import smt
from ...backends.smt import Term, Var

_TOKEN = re.compile(r"""\s+|;[^\n]*|(\|[^|\\]*\||"[^"]*"|[()]|[^\s()|";]+)|(.)""", re.DOTALL)
_SIMPLE = re.compile(r"\|([A-Za-z][\w!./]*)\|", re.ASCII)
_TRUTHS = {"true": smt.TRUE, "false": smt.FALSE}

SExpr = str | tuple["SExpr", ...]


class Unreadable(Exception):
    """A solver's output is not what was asked for."""


class Definition(NamedTuple):
    parameters: tuple[Var, ...]
    body: Term


Model = dict[str, Definition]


def read(text: str) -> list[SExpr]:
    stack: list[list[SExpr]] = [[]]
    for token, stray in _TOKEN.findall(text):
        if stray or (token == ")" and len(stack) == 1):
            raise Unreadable(f"a stray `{stray or token}`")
        if token == "(":
            stack.append([])
        elif token == ")":
            items = stack.pop()
            stack[-1].append(tuple(items))
        elif token:
            stack[-1].append(_SIMPLE.sub(r"\1", token) if token[0] == "|" else token)
    if len(stack) > 1:
        raise Unreadable("a bracket is never closed")
    return stack[0]


def read_model(text: str) -> Model:
    """The definitions of predicates, whether bare, in brackets or in `(model …)`. All else is passed over."""
    model: Model = {}
    todo = read(text)[::-1]
    while todo:
        match todo.pop():
            case ("define-fun", str(name), tuple(parameters), "Bool", body):
                model[name] = read_definition(parameters, body)
            case ("model" | tuple(), *_) as whole:
                todo += whole[::-1]
    return model


def read_definition(parameters: tuple[SExpr, ...], body: SExpr) -> Definition:
    variables = tuple(map(_variable, parameters))
    return Definition(variables, read_term(body, {var.name: var for var in variables}))


def read_term(sexpr: SExpr, scope: Mapping[str, Term]) -> Term:
    """A symbol that is not in `scope` is taken for a constant."""
    try:
        return _term(sexpr, scope)
    except (RecursionError, ValueError):
        raise Unreadable("a term is too large") from None


def _term(sexpr: SExpr, scope: Mapping[str, Term]) -> Term:
    match sexpr:
        case str() if sexpr.isascii() and sexpr.isdigit():
            return int(sexpr)
        case str():
            return scope.get(sexpr, _TRUTHS.get(sexpr, (sexpr,)))
        case ("-", str(digits)) if digits.isascii() and digits.isdigit():
            return -int(digits)
        case ("!", inner, *_):
            return _term(inner, scope)
        case ("let", tuple(pairs), body):
            bindings = tuple((name, _term(value, scope)) for name, value in map(_named, pairs))
            return smt.Let(bindings, _term(body, {**scope, **{name: (name,) for name, _ in bindings}}))
        case ("forall" | "exists" | "lambda" as quantifier, tuple(pairs), body):
            bound = tuple(map(_variable, pairs))
            return smt.Quantified(quantifier, bound, _term(body, {**scope, **{var.name: var for var in bound}}))
        case (function, *arguments) if arguments:
            return (_function(function), *[_term(argument, scope) for argument in arguments])
        case _:
            raise Unreadable("a bracket holds no term")


def _function(sexpr: SExpr) -> smt.Function:
    match sexpr:
        case str():
            return sexpr
        case ("_", "is", str(constructor) | (str(constructor), *_)):
            return smt.Tester(constructor)
        case ("as", "const", ("Array", "Int", element)):
            return smt.Filled(smt.Array(read_sort(element)))
        case _:
            raise Unreadable("a term applies something that is no function")


def read_sort(sexpr: SExpr) -> smt.Sort:
    match sexpr:
        case "Int" | "Bool":
            return smt.Scalar(sexpr)
        case str():
            return smt.Datatype(sexpr)
        case ("Array", "Int", element):
            return smt.Array(read_sort(element))
        case _:
            raise Unreadable("a sort is not one of ours")


def _variable(sexpr: SExpr) -> Var:
    name, sort = _named(sexpr)
    return Var(name, read_sort(sort))


def _named(sexpr: SExpr) -> tuple[str, SExpr]:
    if isinstance(sexpr, str) or len(sexpr) != 2 or not isinstance(sexpr[0], str):
        raise Unreadable("a parameter or binding has no name")
    return sexpr[0], sexpr[1]
