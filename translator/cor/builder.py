"""Build the syntax tree as the parser reduces: one method for each rule of `grammar.lark`."""

from collections.abc import Sequence
from typing import Any

from .. import limits
from ..diagnostics import InputError, Label, Span
from . import syntax
from .syntax import Token, TypeSyntax

Items = list[Any]
_TYPE_WORDS = frozenset({"int", "unit", "bool", "own", "mut", "immut", "mu"})


class Builder:
    def start(self, items: Items) -> syntax.Program:
        types = tuple(item for item in items if isinstance(item, syntax.TypeDefinition))
        return syntax.Program(types, tuple(item for item in items if isinstance(item, syntax.Function)))

    def type_definition(self, items: Items) -> syntax.TypeDefinition:
        name, lifetimes, body, _ = items
        return syntax.TypeDefinition(_type_name(name), lifetimes, body)

    def function(self, items: Items) -> syntax.Function:
        name, (lifetimes, bounds), parameters, result, *written = items
        blocks = []
        for index, (label, *instructions, terminator) in enumerate(written, 1):
            if terminator is None:
                last = instructions[-1].span if instructions else label.span
                if index == len(written):
                    labels = [Label(last, "nothing follows this")]
                    way_out = "end the last block with `return`, `goto` or `match`"
                    raise InputError("C0104", f"`{name.text}` runs past its last block", labels, way_out)
                terminator = syntax.Goto(written[index][0], last)
            blocks.append(syntax.Block(label, tuple(instructions), terminator))
        return syntax.Function(name, lifetimes or (), bounds or (), parameters, result, tuple(blocks))

    def lifetime_arguments(self, items: Items) -> tuple[Token, ...]:
        return items[0] or ()

    generics = lifetimes = bounds = parameters = names = block = tuple

    def bound(self, items: Items) -> syntax.Order:
        return syntax.Order(items[0], items[1], _reach(items))

    def parameter(self, items: Items) -> syntax.Parameter:
        return syntax.Parameter(*items)

    def goto(self, items: Items) -> syntax.Goto:
        return syntax.Goto(items[1], _reach(items[:2]))

    def return_(self, items: Items) -> syntax.Return:
        return syntax.Return(items[1], _reach(items[:2]))

    def match(self, items: Items) -> syntax.Match:
        return syntax.Match(items[1], (items[2], items[3]), _reach(items[:2]))

    def match_reversed(self, items: Items) -> syntax.Match:
        return syntax.Match(items[1], (items[3], items[2]), _reach(items[:2]))

    def arm(self, items: Items) -> syntax.Arm:
        return syntax.Arm(items[0], items[2])

    def drop(self, items: Items) -> syntax.Drop:
        return syntax.Drop(tuple(items[1:-1]), _statement(items))

    def cast(self, items: Items) -> syntax.Cast:
        return syntax.Cast(items[0], items[1], _statement(items))

    def order(self, items: Items) -> syntax.Order:
        return self.bound(items[:2])

    def condition(self, items: Items) -> syntax.Condition:
        return syntax.Condition(items[0].text, items[1], _statement(items))

    def operation(self, items: Items) -> syntax.Operation:
        _, target, left, operator, right, _ = items
        return syntax.Operation(target, left, operator.text, right, _statement(items))

    def inject(self, items: Items) -> syntax.Inject:
        _, target, side, type_, source, _ = items
        return syntax.Inject(target, int(side.text == "inj1"), type_, source, _statement(items))

    def literal(self, items: Items) -> syntax.Literal:
        _, target, value, _ = items
        return syntax.Literal(target, value.value if isinstance(value, syntax.Integer) else value, _statement(items))

    def integer(self, items: Items) -> syntax.Integer:
        return syntax.Integer(int("".join(token.text for token in items)), _reach(items))

    def unit_value(self, _: Items) -> None:
        return None

    def true(self, _: Items) -> bool:
        return True

    def false(self, _: Items) -> bool:
        return False

    def mu(self, items: Items) -> TypeSyntax:
        return _compound("mu", items, items[2:], name=_type_name(items[1]).text)

    def sum(self, items: Items) -> TypeSyntax:
        return _compound("+", items, items)

    def product(self, items: Items) -> TypeSyntax:
        return _compound("*", items, items)

    def own(self, items: Items) -> TypeSyntax:
        return _compound("own", items, items[1:])

    def reference(self, items: Items) -> TypeSyntax:
        return _compound(items[0].text, items, items[2:], (items[1],))

    def basic(self, items: Items) -> TypeSyntax:
        return TypeSyntax(items[0].text, items[0].span)

    def named(self, items: Items) -> TypeSyntax:
        name, lifetimes = items
        span = _reach([name, lifetimes[-1]], beyond=len(">")) if lifetimes else name.span
        return TypeSyntax("name", span, lifetimes=lifetimes, name=name.text)

    def bracketed(self, items: Items) -> TypeSyntax:
        opening, inner, closing = items
        return _within_limits(inner._replace(span=_reach([opening, closing]), depth=inner.depth + 1))

    @staticmethod
    def _plain(node: Any) -> Any:
        """The method for an instruction whose fields are what stands between its keyword and its semicolon."""
        return staticmethod(lambda items: node(*items[1:-1], _statement(items)))

    borrow = _plain(syntax.Borrow)
    immut = _plain(syntax.Immut)
    swap = _plain(syntax.Swap)
    box = _plain(syntax.Box)
    deref = _plain(syntax.Deref)
    copy = _plain(syntax.Copy)
    call = _plain(syntax.Call)
    intro = _plain(syntax.Intro)
    now = _plain(syntax.Now)
    rand = _plain(syntax.Rand)
    pair = _plain(syntax.Pair)
    split = _plain(syntax.Split)


def _reach(items: Sequence[Any], beyond: int = 0) -> Span:
    """From the first item to the last, or the first alone if they are on different lines."""
    first, last = items[0].span, items[-1].span
    if first.line != last.line:
        return first
    return Span(first.line, first.column, last.column + last.length - first.column + beyond)


def _statement(items: Items) -> Span:
    return _reach(items, beyond=-len(";"))


def _compound(kind: str, items: Items, parts: Items, lifetimes: tuple[Token, ...] = (), name: str = "") -> TypeSyntax:
    depth, size = 1 + max(part.depth for part in parts), 1 + sum(part.size for part in parts)
    return _within_limits(TypeSyntax(kind, _reach(items), tuple(parts), lifetimes, name, depth, size))


def _within_limits(type_: TypeSyntax) -> TypeSyntax:
    limits.check_type(type_.depth, type_.size, type_.span)
    return type_


def _type_name(name: Token) -> Token:
    if name.text in _TYPE_WORDS:
        message = f"expected a name for the type, found the keyword `{name.text}`"
        raise InputError("C0102", message, [Label(name.span)], "choose another name")
    return name
