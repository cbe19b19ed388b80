"""Engines answer one question: does a run fail? Any other is put to them as a program that fails where a run is sought.

A panic or an unsupported point that is not sought ends its run without a failure, as a false assumption does.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..translator.core import ir
from ..translator.core.types import BOOL

Panic = ir.Assert | ir.Fail | ir.Fits
Node = Panic | ir.Unsupported | ir.Cover | ir.Return


class Site(NamedTuple):
    """Where a run may panic, leave what we model, satisfy a cover, or return from the entry."""

    node: Node
    library: bool = False


Sought = Callable[[Site], bool]


class Question(NamedTuple):
    program: ir.Program
    sites: dict[str, Site]  # by the message of the failure that stands for each


def is_panic(site: Site) -> bool:
    return isinstance(site.node, Panic)


def is_point(site: Site) -> bool:
    return isinstance(site.node, ir.Unsupported)


def is_end(site: Site) -> bool:
    return isinstance(site.node, ir.Return)


def nodes(program: ir.Program) -> Iterator[ir.Statement | ir.Terminator]:
    return (node for function in program.functions.values() for node in ir.nodes(function))


def question(program: ir.Program, sought: Sought) -> Question:
    """The program has the same inputs and the same runs. An overflow that is left aside stays so."""
    sites: dict[str, Site] = {}

    def message_for(site: Site) -> str | None:
        if not sought(site):
            return None
        message = f"site {len(sites)}"
        sites[message] = site
        return message

    functions = dict(program.functions)
    entry = program.entry
    if any(isinstance(node, ir.Call) and node.function == entry for node in nodes(program)):
        entry = f"{entry} as the entry"  # only the outermost call's return is the end
        functions[entry] = functions[program.entry]._replace(name=entry)
    for name, function in functions.items():
        functions[name] = _rewritten(function, message_for, program.overflow, name == entry)
    return Question(program._replace(entry=entry, functions=functions, overflow=False, false_fails=False), sites)


def _rewritten(
    function: ir.Function, message_for: Callable[[Site], str | None], overflow: bool, is_entry: bool
) -> ir.Function:
    locals_ = list(function.locals)

    def message(node: Node) -> str | None:
        return message_for(Site(node, function.library))

    def demand(value: ir.Rvalue, text: str, node: Node) -> list[ir.Statement]:
        locals_.append(ir.Local("", BOOL))
        holds = ir.Place(len(locals_) - 1)
        return [ir.Assign(holds, value, node.span), ir.Assert(ir.Move(holds), text, node.span)]

    def statement(node: ir.Statement) -> list[ir.Statement]:
        if isinstance(node, ir.Assert):
            text = message(node)
            return [ir.Assert(node.condition, text, node.span) if text else ir.Assume(node.condition, node.span)]
        if isinstance(node, ir.Cover):
            return demand(ir.Not(node.condition), text, node) if (text := message(node)) else []
        if isinstance(node, ir.Fits) and overflow and (text := message(node)):
            value = ir.Copy(node.value.place) if isinstance(node.value, ir.Move) else node.value
            above, below = ir.Binary(">=", value, ir.Const(node.low)), ir.Binary("<=", value, ir.Const(node.high))
            return demand(above, text, node) + demand(below, text, node)
        return [node]

    def block(old: ir.Block) -> ir.Block:
        statements, end = [new for node in old.statements for new in statement(node)], old.terminator
        if isinstance(end, ir.Fail | ir.Unsupported) or (is_entry and isinstance(end, ir.Return)):
            if text := message(end):
                end = ir.Fail(text, end.span)
            elif not isinstance(end, ir.Return):
                statements, end = [*statements, ir.Assume(ir.Const(False), end.span)], ir.Unreachable()
        return ir.Block(tuple(statements), end, old.label)

    blocks = tuple(map(block, function.blocks))
    return function._replace(locals=tuple(locals_), blocks=blocks)
