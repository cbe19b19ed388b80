"""Parse COR with lark's LALR parser, which we feed token by token so that a word's place decides what it is."""

from collections.abc import Container, Iterator
from functools import cache
from itertools import pairwise
from typing import Any, cast

from lark import Lark, UnexpectedToken

from .. import limits
from ..diagnostics import InputError, Label, Span
from .builder import Builder
from .lexer import END, tokenize
from .syntax import Program, Token
from .tables import load_parser

# One level of a type holds at most this many parser states, as `mut<'a,>` does; the builder counts levels exactly.
_DEEPEST_STACK = 5 * limits.NESTING + 50
_MU = "μµ"  # the Greek letter, and the micro sign that keyboards give for it
_DESCRIPTIONS = {
    "NAME": "a name",
    "LABEL": "a label with its `:`",
    "LIFETIME": "a lifetime",
    "INTEGER": "an integer",
    END: "the end of the file",
}
_GROUPS = {
    "an instruction": "let drop immut swap intro now assert assume NAME LIFETIME",
    "a type": "own mut immut int unit bool ( NAME",
    "an operator": "+ - * / % == != < <= > >= && ||",
}


def parse(text: str, parser: Lark | None = None) -> Program:
    parser = parser or _parser()
    terminals = {terminal.pattern.value: terminal.name for terminal in parser.terminals}
    run = parser.parse_interactive("")
    stack = run.parser_state.state_stack
    previous = None
    for token, following in pairwise(_with_sentinel(tokenize(text))):
        for piece in _classify(token, following, run.choices(), terminals):
            try:
                result = run.feed_token(cast(Any, piece))
            except UnexpectedToken:
                raise _unexpected(piece, previous, run.accepts(), terminals) from None
            if piece.type == END:
                return cast(Program, result)
            previous = piece
        if len(stack) > _DEEPEST_STACK:
            raise limits.nested_too_deeply(token.span)
    raise AssertionError("the lexer ends with END")


@cache
def _parser() -> Lark:
    return load_parser(Builder())


def _with_sentinel(tokens: Iterator[Token]) -> Iterator[Token]:
    yield from tokens
    yield Token(END, "", Span(1, 1))


def _classify(token: Token, following: Token, allowed: Container[str], terminals: dict[str, str]) -> tuple[Token, ...]:
    """The terminals that a token stands for here: one, or two where the lexer took too much."""
    kind, text, span = token
    if kind == "symbol":
        if text == ">=" and span.length == 2 and terminals[">="] not in allowed and terminals[">"] in allowed:
            return _cut(token, terminals[">"], terminals["="])  # `type T<'a>= …`
        return (Token(terminals[text], text, span),)
    if kind != "NAME":
        return (token,)
    if following.text == ":":
        return (Token("LABEL", text, span),) if "LABEL" in allowed else (token,)
    if text[0] in _MU and "MU" in allowed:
        if len(text) == 1 and following.type == "NAME":
            return (Token("MU", text, span),)
        if following.text == "." and len(text) > 1:
            return _cut(token, "MU", "NAME")  # `μX. …`
    keyword = terminals.get(text)
    if keyword is None or ("NAME" in allowed and keyword not in allowed):
        return (token,)
    return (Token(keyword, text, span),)


def _cut(token: Token, head: str, tail: str) -> tuple[Token, Token]:
    line, column, length, _ = token.span
    return Token(head, token.text[0], Span(line, column)), Token(
        tail, token.text[1:], Span(line, column + 1, length - 1)
    )


def _unexpected(token: Token, previous: Token | None, accepted: set[str], terminals: dict[str, str]) -> InputError:
    spellings = {name: text for text, name in terminals.items()}
    words = {spellings.get(name, name) for name in accepted}
    wanted = []
    for group, members in _GROUPS.items():
        if words.issuperset(members.split()):
            words -= {"mu", *members.split()}
            wanted.append(group)
    wanted += sorted(_DESCRIPTIONS.get(word, f"`{word}`") for word in words)
    expected = " or ".join(filter(None, [", ".join(wanted[:-1]), wanted[-1]]))
    found = _DESCRIPTIONS[END] if token.type == END else f"`{token.text}`"
    labels = [Label(token.span)]
    if previous and previous.span.line != token.span.line:
        labels.append(Label(previous.span, "after this"))
    if ";" in words:
        way_out = "every instruction and every type definition ends with `;`"
    elif token.type == "MU":
        way_out = "put a `mu` type in brackets when it is part of another: `own (mu X. …)`"
    else:
        way_out = "`cor explain C0102` lists the forms that COR has"
    return InputError("C0102", f"expected {expected}, found {found}", labels, way_out)
