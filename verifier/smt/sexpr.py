"""Read what a solver prints."""

import re
from typing import NamedTuple

from ...backends.smt import Term, Typed, show

_TOKEN = re.compile(r"""\s+|;[^\n]*|(\|[^|\\]*\||"[^"]*"|[()]|[^\s()|";]+)|(.)""", re.DOTALL)
_SIMPLE = re.compile(r"\|([A-Za-z][\w!./]*)\|", re.ASCII)


class Unreadable(Exception):
    """A solver's output is not what was asked for."""


class Definition(NamedTuple):
    parameters: tuple[Typed, ...]
    body: Term


Model = dict[str, Definition]


def read(text: str) -> list[Term]:
    stack: list[list[Term]] = [[]]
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
                model[name] = Definition(tuple(map(_parameter, parameters)), body)
            case ("model" | tuple(), *_) as whole:
                todo += whole[::-1]
    return model


def _parameter(term: Term) -> Typed:
    if isinstance(term, str) or len(term) != 2 or not isinstance(term[0], str):
        raise Unreadable(f"`{show(term)[:40]}` is no parameter")
    return term[0], show(term[1])
