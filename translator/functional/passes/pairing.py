"""Run two recursions over the same data as one, so that an invariant can relate their results step by step."""

from collections.abc import Callable
from itertools import compress

from .. import ir
from ..analysis import CallGraph, bound, leaves, mentioned, size
from ..flatten import fresh_name
from ..rewrite import map_arms
from .simplify import simplify_function

_MOST_PAIRS = 12
_LARGEST = 500  # statements of a paired function
_REACH = 30  # statements between two calls

Pattern = tuple[int | None, ...]  # for each argument of the second call, the first call's argument that equals it


def pair_recursions(program: ir.Program, unrelated: bool = False) -> ir.Program:
    """With `unrelated`, also calls that share no argument, as in a proof that a function is monotone."""
    pairing = _Pairing(program, unrelated)
    while pairing.todo:
        function = pairing.functions[pairing.todo.pop()]
        pairing.functions[function.name] = function._replace(body=pairing.block(function.body, function.name))
    return program._replace(functions=pairing.functions)


def labels_as_functions(program: ir.Program) -> ir.Program:
    """Let the loops of pure functions be plain recursions, which can be paired."""
    pure = _pure(CallGraph(program)) - {program.main}

    def block(body: ir.Block, results: tuple[ir.Sort, ...]) -> ir.Block:
        if isinstance(body.end, ir.Jump):
            vars_ = tuple(ir.Var("", sort) for sort in results)
            return ir.Block((*body.statements, ir.Call(vars_, *body.end)), ir.Return(vars_))
        if isinstance(body.end, ir.Case):
            return body._replace(end=map_arms(body.end, lambda arm: block(arm, results)))
        return body

    functions = {
        name: f._replace(body=block(f.body, f.results), owner=None) if (f.owner or name) in pure else f
        for name, f in program.functions.items()
    }
    return program._replace(functions=functions)


def _pure(graph: CallGraph) -> set[str]:
    """A call of these can only return or not, so two calls may change places."""
    return set(graph.order) - graph.reaching(ir.Input, ir.Guess, ir.Settle, ir.Assert)


class _Pairing:
    def __init__(self, program: ir.Program, unrelated: bool) -> None:
        graph = CallGraph(program)
        self._pure, self._unrelated = _pure(graph), unrelated
        self._group = {name: group[0] for group in graph.groups() for name in group}
        self._original = program.functions
        self._pairable = {
            name
            for name in self._pure & graph.recursive()
            if program.functions[name].results and not any(program.functions[c].owner for c in graph.callees[name])
        }
        self._pairs: dict[tuple[str, str, Pattern], str] = {}
        self.functions = dict(program.functions)
        self.todo = list(graph.order) if self._pairable else []

    def block(self, block: ir.Block, inside: str) -> ir.Block:
        statements = [
            ir.Bind(each.vars, map_arms(each.case, lambda body: self.block(body, inside)))
            if isinstance(each, ir.Bind)
            else each
            for each in block.statements
        ]
        index = 0
        while index < len(statements):
            index += not self._pair_from(index, statements, inside)
        end = (
            map_arms(block.end, lambda body: self.block(body, inside)) if isinstance(block.end, ir.Case) else block.end
        )
        return ir.Block(tuple(statements), end)

    def _is_candidate(self, statement: ir.Statement, inside: str) -> bool:
        if not isinstance(statement, ir.Call) or statement.function not in self._pairable:
            return False
        return self._group[statement.function] != self._group.get(inside)

    def _pair_from(self, start: int, statements: list[ir.Statement], inside: str) -> bool:
        first = statements[start]
        if not isinstance(first, ir.Call) or not self._is_candidate(first, inside):
            return False
        dependent = set(first.vars)
        waits: list[bool] = []  # whether each statement after the first call needs its results
        partners: list[tuple[int, bool, int, ir.Call]] = []
        for offset, statement in enumerate(statements[start + 1 : start + _REACH]):
            is_pure_call = isinstance(statement, ir.Call) and statement.function in self._pure
            if not is_pure_call and not isinstance(statement, ir.Let | ir.Fits | ir.Assume):
                break
            waits.append(not dependent.isdisjoint(mentioned(statement)))
            if waits[-1]:
                dependent.update(bound(statement))
            elif isinstance(statement, ir.Call) and self._is_candidate(statement, inside):
                shared = sum(a in first.arguments and not isinstance(a, ir.Const) for a in statement.arguments)
                if shared or self._unrelated:
                    partners.append((-shared, statement.function == first.function, offset, statement))
        if not partners:
            return False
        _, _, offset, second = min(partners)
        call = self._call(first, second)
        if call is None:
            return False
        between = statements[start + 1 : start + 1 + offset]
        ahead = compress(between, [not wait for wait in waits])
        statements[start : start + offset + 2] = [*ahead, call, *compress(between, waits)]
        return True

    def _call(self, first: ir.Call, second: ir.Call) -> ir.Call | None:
        pattern = tuple(first.arguments.index(each) if each in first.arguments else None for each in second.arguments)
        key = (first.function, second.function, pattern)
        one, other = self._original[first.function], self._original[second.function]
        if key not in self._pairs:
            estimate = sum(size(a.body) * len(list(leaves(b.body.end))) for a, b in ((one, other), (other, one)))
            if len(self._pairs) >= _MOST_PAIRS or estimate > _LARGEST:
                return None
            name = self._pairs[key] = fresh_name(f"{one.name}_and_{other.name}", self.functions)
            self.functions[name] = _product(name, one, simplify_function(other, self._pure), pattern, self._pure)
            self.todo.append(name)
        extra = (argument for argument, same in zip(second.arguments, pattern, strict=True) if same is None)
        return ir.Call(first.vars + second.vars, self._pairs[key], (*first.arguments, *extra))


def _product(name: str, one: ir.Function, other: ir.Function, pattern: Pattern, pure: set[str]) -> ir.Function:
    """Do one step of each. The two share no variable."""
    pairs = list(zip(other.parameters, pattern, strict=True))
    aliases = tuple(ir.Let(var, one.parameters[same]) for var, same in pairs if same is not None)
    parameters = (*one.parameters, *(var for var, same in pairs if same is None))
    second = ir.Block(aliases + other.body.statements, other.body.end)

    def both(first: ir.Block) -> ir.Block:
        # The last statements of the first wait for the branches of the second, so that their calls meet.
        def joined(last: ir.Block) -> ir.Block:
            values = ir.expressions(first.end) + ir.expressions(last.end)
            return ir.Block(first.statements + last.statements, ir.Return(values))

        return _map_leaves(second, joined)

    body = _map_leaves(one.body, both)
    product = ir.Function(name, parameters, one.results + other.results, body, (1,) * len(parameters))
    return simplify_function(product, pure)


def _map_leaves(block: ir.Block, change: Callable[[ir.Block], ir.Block]) -> ir.Block:
    if isinstance(block.end, ir.Case):
        return block._replace(end=map_arms(block.end, lambda body: _map_leaves(body, change)))
    return change(block) if isinstance(block.end, ir.Return) else block
