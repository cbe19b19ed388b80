"""Pass each heap to the functions that need it, as in section 3.5 of the paper.

A heap is a sequence that holds the contents of all cells of one type, and a cell is an index into it. The entry owns
the heaps, and each call lends the callee those that it can reach.
"""

from collections.abc import Hashable, Iterator, Mapping
from typing import Any

from ...core import ir
from ...core import types as core
from ...records import replace
from .layout import unique


def pass_heaps(functions: dict[str, ir.Function], entry: str, users: Mapping[str, Hashable]) -> dict[str, ir.Function]:
    """Each of the `users` has its heap as its first parameter already, but the calls of it leave that out."""
    types = {heap: functions[name].locals[0].type for name, heap in users.items() if name in functions}
    if not types:
        return functions
    called = {name: set(ir.callees(function)) for name, function in functions.items()}
    needs: dict[str, list[Hashable]] = {name: [] for name in functions}
    for heap in types:
        reaching = {name for name in functions if users.get(name) == heap}
        while fresh := {name for name in functions if name not in reaching and called[name] & reaching}:
            reaching |= fresh
        for name in reaching:
            needs[name].append(heap)
    for name in users.keys() & needs.keys():
        needs[name].sort(key=lambda heap: heap == users[name])
    inner = unique(entry, functions)  # the entry, where it calls itself

    def lending(name: str, owns: bool) -> ir.Function:
        function = functions[name]
        added = [types[heap] for heap in needs[name] if heap != users.get(name)]
        start = len(function.locals) if owns else 0
        locals_ = [*function.locals[:start], *(ir.Local("", type_) for type_ in added), *function.locals[start:]]
        places = {heap: ir.Place(start + index) for index, heap in enumerate(needs[name])}

        def temporary(type_: core.Type) -> ir.Place:
            locals_.append(ir.Local("", type_))
            return ir.Place(len(locals_) - 1)

        def lend(statement: ir.Statement) -> Iterator[ir.Statement]:
            if not isinstance(statement, ir.Call):
                yield statement
                return
            lent = {heap: temporary(types[heap]) for heap in needs[statement.function]}
            for heap, reference in lent.items():
                yield ir.Assign(reference, ir.Borrow(places[heap].then(ir.DEREF), True), statement.span)
            arguments = (*map(ir.Move, lent.values()), *statement.arguments)
            yield replace(
                statement, function=inner if statement.function == entry else statement.function, arguments=arguments
            )

        blocks: tuple[ir.Block, ...] = function.blocks if owns else _shifted(function.blocks, len(added))
        blocks = tuple(
            block._replace(statements=tuple(new for old in block.statements for new in lend(old))) for block in blocks
        )
        if not owns:
            return function._replace(arity=function.arity + len(added), locals=tuple(locals_), blocks=blocks)
        prologue: list[ir.Statement] = []
        for heap, reference in places.items():
            type_ = types[heap]
            assert isinstance(type_, core.MutRef)
            prologue.append(ir.Assign(empty := temporary(type_.target), ir.Build(()), function.span))
            prologue.append(ir.Assign(reference, ir.Borrow(empty, True), function.span))
        # Nothing jumps back to the first block.
        first = blocks[0]._replace(statements=(*prologue, *blocks[0].statements))
        return function._replace(locals=tuple(locals_), blocks=(first, *blocks[1:]))

    passed = {name: lending(name, name == entry) if needs[name] else function for name, function in functions.items()}
    if any(entry in names for names in called.values()):
        passed[inner] = lending(entry, False)._replace(name=inner)
    return passed


def _shifted(node: Any, by: int) -> Any:
    """With room for more parameters in front."""
    if isinstance(node, ir.Place):
        return ir.Place(node.local + by, _shifted(node.path, by))
    if isinstance(node, ir.Index):
        return ir.Index(node.local + by)
    if isinstance(node, ir.Block):
        return ir.Block(*(_shifted(part, by) for part in node))
    if type(node) is tuple:
        return tuple(_shifted(part, by) for part in node)
    if type(node).__module__ == ir.__name__:
        return replace(node, **{name: _shifted(getattr(node, name), by) for name in type(node).__slots__})
    return node
