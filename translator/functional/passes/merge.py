"""Merge functions that differ only in names, so that two calls of them become one call made twice."""

from collections import Counter
from collections.abc import Hashable

from .. import ir
from ..analysis import CallGraph
from ..rewrite import map_bodies, map_statements

_COMMUTATIVE = frozenset({"+", "*", "==", "!=", "&&", "||"})


def merge_equal_functions(program: ir.Program) -> ir.Program:
    graph = CallGraph(program)
    functions = [program.functions[name] for name in graph.order]
    # Most functions have no twin, and a cheap outline says so without reading them.
    outlines = {f.name: (len(f.parameters), f.results, len(graph.callees[f.name]), f.owner is None) for f in functions}
    alike = Counter(outlines.values())
    kinds = _number({f.name: _shape(f) if alike[outlines[f.name]] > 1 else f.name for f in functions})
    # Split until equal functions also call equal functions: the coarsest such partition, as for automata.
    while len(set(kinds.values())) < len(kinds):
        finer = _number({name: (kind, *map(kinds.get, graph.callees[name])) for name, kind in kinds.items()})
        if len(set(finer.values())) == len(set(kinds.values())):
            break
        kinds = finer
    if len(set(kinds.values())) == len(kinds):
        return program
    chosen = {kinds[name]: name for name in (*reversed(graph.order), program.entry) if name in kinds}

    def redirect(statement: ir.Statement) -> list[ir.Statement]:
        if isinstance(statement, ir.Call) and statement.function in kinds:
            return [statement._replace(function=chosen[kinds[statement.function]])]
        return [statement]

    return map_bodies(program, lambda body: map_statements(body, redirect))


def _number(keys: dict[str, Hashable]) -> dict[str, int]:
    numbers: dict[Hashable, int] = {}
    return {name: numbers.setdefault(key, len(numbers)) for name, key in keys.items()}


def _shape(function: ir.Function) -> Hashable:
    """The function's text, with its variables numbered and the names of its callees left out."""
    numbers: dict[ir.Var, int] = {}

    def shape(part: object) -> Hashable:
        match part:
            case ir.Var():
                return (numbers.setdefault(part, len(numbers)), part.sort)
            case ir.Call(vars_, _, arguments):
                return (ir.Call, shape(vars_), shape(arguments))
            case ir.Jump(_, arguments):
                return (ir.Jump, shape(arguments))
            case ir.Apply(operator, arguments) if operator in _COMMUTATIVE:
                return (operator, frozenset(map(shape, arguments)))
            case tuple():
                return (type(part), *map(shape, part))
        return part

    return shape((function.parameters, function.results, function.body, function.owner is None))
