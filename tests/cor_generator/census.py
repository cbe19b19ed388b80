"""Count what COR programs contain."""

from collections import Counter

from cor2x.translator.cor import syntax
from cor2x.translator.cor.check import check
from cor2x.translator.cor.parser import parse
from cor2x.translator.cor.types import is_bool


def coverage(texts):
    """How often each instruction occurs, by the kinds of pointer that it works on, and each kind of drop."""
    counts = Counter()
    for text in texts:
        for function in check(parse(text)).functions.values():
            counts["function with bounds"] += bool(function.function.bounds)
            for block, typings, exits in function.blocks:
                statements = zip([*block.instructions, block.terminator], [*typings, *exits[:1], None], strict=False)
                for statement, typing in statements:
                    counts.update(_kinds(statement, list(typing.used.values()) if typing else []))
    return counts


def _kinds(statement, used):
    name = type(statement).__name__.lower()
    match statement:
        case syntax.Drop():
            return [f"drop {kind}" for type_ in used for kind in _drop_kinds(type_)]
        case syntax.Deref():
            return [f"deref {used[0].kind} {used[0].target.kind}"]
        case syntax.Match() if is_bool(used[0].target):
            return [f"match {used[0].kind} bool"]
        case syntax.Borrow() | syntax.Box() | syntax.Split() | syntax.Match():
            return [f"{name} {used[0].kind}"]
        case syntax.Swap() | syntax.Copy() | syntax.Immut():
            return [f"{name} {'references' if used[0].target.lifetimes else 'data'}"]
        case syntax.Operation():
            return [f"operation {statement.operator}"]
        case syntax.Condition():
            return [statement.keyword]
    return [name]


def _drop_kinds(type_):
    if type_.kind != "own":
        return [f"{type_.kind} to {'references' if type_.target.lifetimes else 'data'}"]
    kinds = set()

    def visit(part, path):
        if part in path:
            if any(inner.kind == "mut" for outer in path[path.index(part) :] for inner in outer.parts):
                kinds.add("a recursive type")
        elif part.kind == "mut":
            kinds.add({"+": "a sum", "*": "a pair", "own": "a box"}[path[-1].kind])
        elif part.kind != "immut":
            for inner in part.parts:
                visit(inner, [*path, part])

    visit(type_, [])
    return [f"own with mut in {kind}" for kind in sorted(kinds)] or ["own without mut"]
