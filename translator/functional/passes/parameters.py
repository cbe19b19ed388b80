"""Pass a value once: merge parameters that are always equal, and fix those that are always one constant."""

from collections.abc import Hashable, Iterator

from .. import ir
from ..analysis import CallGraph, returned
from ..rewrite import keep_parameters, map_arms, map_statements

# For each parameter, the constant that it is, or the position of the first parameter that equals it.
Sources = tuple[ir.Const | int, ...]


def merge_equal_parameters(program: ir.Program) -> ir.Program:
    """Optimistic, so that it sees through recursion: assume what the calls seen so far agree on, until all do."""
    graph = CallGraph(program)
    known: dict[str, Sources] = {program.main: tuple(range(len(program.functions[program.main].parameters)))}
    stale = {program.main}
    while stale:
        for name in reversed(graph.order):
            if name in stale:
                stale.remove(name)
                for callee, values in _arguments(program.functions[name], known[name]):
                    agreed = _agree(values, known.get(callee))
                    if agreed != known.get(callee):
                        known[callee] = agreed
                        stale.add(callee)
    kept = {name: [source == index for index, source in enumerate(sources)] for name, sources in known.items()}
    if all(map(all, kept.values())):
        return program

    def pruned(call: ir.Call | ir.Jump) -> tuple[ir.Expr, ...]:
        return tuple(value for value, keep in zip(call.arguments, kept[call.function], strict=True) if keep)

    def jumps(block: ir.Block) -> ir.Block:
        if isinstance(block.end, ir.Jump):
            return block._replace(end=block.end._replace(arguments=pruned(block.end)))
        return block._replace(end=map_arms(block.end, jumps)) if isinstance(block.end, ir.Case) else block

    def definition(function: ir.Function) -> ir.Function:
        aliases: list[ir.Statement] = []
        for var, source in zip(function.parameters, known[function.name], strict=True):
            value = function.parameters[source] if isinstance(source, int) else source
            if value is not var:
                aliases.append(ir.Let(var, value))
                if isinstance(value, ir.Var):
                    value.is_future &= var.is_future
        body = map_statements(
            function.body, lambda s: [s._replace(arguments=pruned(s)) if isinstance(s, ir.Call) else s]
        )
        body = jumps(ir.Block((*aliases, *body.statements), body.end))
        return keep_parameters(function, kept[function.name])._replace(body=body)

    return program._replace(functions={name: definition(f) for name, f in program.functions.items() if name in known})


def _agree(values: list[Hashable], before: Sources | None) -> Sources:
    first: dict[Hashable, int] = {}
    sources: list[ir.Const | int] = []
    for index, value in enumerate(values):
        old = before[index] if before else value
        position = first.setdefault((value, old), index)
        sources.append(value if isinstance(value, ir.Const) and value == old else position)
    return tuple(sources)


def _arguments(function: ir.Function, sources: Sources) -> Iterator[tuple[str, list[Hashable]]]:
    """For each call and jump, a representative of each argument: the same one only for equal values."""
    same: dict[ir.Var, Hashable] = {
        var: function.parameters[source] if isinstance(source, int) else source
        for var, source in zip(function.parameters, sources, strict=True)
    }
    first: dict[Hashable, ir.Var] = {}

    def value(expr: ir.Expr) -> Hashable:
        if isinstance(expr, ir.Var):
            return same.get(expr, expr)
        return expr if isinstance(expr, ir.Const) else (expr[:-1], *map(value, expr.arguments))

    def visit(block: ir.Block) -> Iterator[tuple[str, list[Hashable]]]:
        for node in (*block.statements, block.end):
            for arm in ir.arms(node):
                yield from visit(arm.body)
            if isinstance(node, ir.Call | ir.Jump):
                yield node.function, list(map(value, node.arguments))
            elif isinstance(node, ir.Let):
                is_atom = isinstance(node.value, ir.Var | ir.Const)
                same[node.var] = value(node.value) if is_atom else first.setdefault(value(node.value), node.var)
            elif isinstance(node, ir.Bind):
                for var, *column in zip(node.vars, *returned(node.case), strict=True):
                    values = tuple(map(value, column))
                    same[var] = values[0] if len(set(values)) == 1 else first.setdefault((id(node), values), var)

    return visit(function.body)
