"""Move pieces of a functional program into variables and functions of their own, where an output needs that."""

from ..translator.core.types import Adt
from ..translator.functional import ir
from ..translator.functional.analysis import returned
from ..translator.functional.flatten import fresh_name
from ..translator.functional.rewrite import Node, map_expressions, map_returns, returning
from .usage import Futures, bound_variables, read_variables

# Python's parser takes 100 levels of indentation, of which a `match` needs two, and 200 of brackets.
_DEEPEST_CASE = 30
_DEEPEST_EXPRESSION = 40


def hoist(program: ir.Program) -> tuple[ir.Program, Futures, set[str]]:
    """Bound all nesting, and give a function to each drop that may meet an open future. Also names those functions.

    A value can be dropped while it is lent out, so that it is only a guess. Such a drop is a `Case` whose arms do
    nothing but settle, or a loop over the elements of a sequence. A run puts it off until the value is known. Its
    function takes the value, or the length, first.
    """
    futures = Futures(program)
    hoister = _Hoister(program, futures)
    for function in program.functions.values():
        hoister.define(function)
    if hoister.changed:
        program = program._replace(functions=hoister.functions)
        futures = Futures(program)
    return program, futures, hoister.drops


def _settling_functions(program: ir.Program) -> set[str]:
    """The greatest set of functions that only settle, and call each other."""
    settling = {name for name, function in program.functions.items() if not function.results}
    while others := {name for name in settling if not _only_settles(program.functions[name].body, settling)}:
        settling -= others
    return settling


def _only_settles(block: ir.Block, settling: set[str]) -> bool:
    return all(
        node.function in settling
        if isinstance(node, ir.Call | ir.Jump)
        else isinstance(node, ir.Settle | ir.Let | ir.Bind | ir.Case | ir.Return)
        for node in ir.walk(block)
    )


class _Hoister:
    def __init__(self, program: ir.Program, futures: Futures) -> None:
        self._futures = futures
        self._settling = _settling_functions(program)
        self._taken = set(program.functions)
        self.functions: dict[str, ir.Function] = {}
        self.drops: set[str] = set()
        self.changed = False

    def define(self, function: ir.Function) -> None:
        statements, end = function.body
        first = function.parameters[:1]
        if (
            first
            and not statements
            and isinstance(end, ir.Case)
            and first == tuple(filter(self._futures.in_value, ir.variables(end.subject)))
            and (self._is_drop(end, function.results) or self._is_dropping_loop(function))
        ):
            self.drops.add(function.name)
            body = ir.Block((), self._case(end, function, function.results, 0))
        else:
            body = self._block(function.body, function, function.results, 0)
        self.functions[function.name] = function._replace(body=body)

    def _is_drop(self, case: ir.Case, results: tuple[ir.Sort, ...]) -> bool:
        if results or not self._futures.in_value(case.subject) or not isinstance(ir.sort_of(case.subject), Adt):
            return False
        block = ir.Block((), case)
        return _only_settles(block, self._settling) and not any(isinstance(node, ir.Jump) for node in ir.walk(block))

    def _is_dropping_loop(self, function: ir.Function) -> bool:
        return function.library and function.owner is None and function.name in self._settling

    def _drop_then_return(self, block: ir.Block) -> ir.Block:
        """Passes may move a `Return` into the arms of a drop, which can only wait if nothing waits for it."""
        if not isinstance(block.end, ir.Case) or not self._is_drop(block.end, ()):
            return block
        case, rows = ir.Block((), block.end), set(returned(block.end))
        bound = {var for node in ir.walk(case) for var in bound_variables(node)}
        row = rows.pop() if len(rows) == 1 else ()
        if not row or any(var in bound for value in row for var in ir.variables(value)):
            return block
        drop = map_returns(case, lambda _: returning(())).end
        assert isinstance(drop, ir.Case)
        return ir.Block((*block.statements, ir.Bind((), drop)), ir.Return(row))

    def _block(self, block: ir.Block, function: ir.Function, results: tuple[ir.Sort, ...], depth: int) -> ir.Block:
        out: list[ir.Statement] = []
        block = self._drop_then_return(block)
        for statement in block.statements:
            if isinstance(statement, ir.Bind):
                sorts = tuple(var.sort for var in statement.vars)
                if depth >= _DEEPEST_CASE or self._is_drop(statement.case, sorts):
                    out.append(ir.Call(statement.vars, *self._move(statement.case, function, sorts, None)))
                else:
                    case = self._case(self._spill(statement.case, out), function, sorts, depth)
                    out.append(ir.Bind(statement.vars, case))
            else:
                out.append(self._spill(statement, out))
        end = block.end
        if not isinstance(end, ir.Case):
            end = self._spill(end, out)
        elif depth < _DEEPEST_CASE and not self._is_drop(end, results):
            end = self._case(self._spill(end, out), function, results, depth)
        elif any(isinstance(node, ir.Jump) for node in ir.walk(ir.Block((), end))):
            end = ir.Jump(*self._move(end, function, results, function.owner or function.name))
        else:
            vars = tuple(ir.Var("", sort) for sort in results)
            out.append(ir.Call(vars, *self._move(end, function, results, None)))
            end = ir.Return(vars)
        return ir.Block(tuple(out), end)

    def _case(self, case: ir.Case, function: ir.Function, results: tuple[ir.Sort, ...], depth: int) -> ir.Case:
        arms = (ir.Arm(arm.fields, self._block(arm.body, function, results, depth + 1)) for arm in case.arms)
        return ir.Case(case.subject, tuple(arms))

    def _move(
        self, case: ir.Case, source: ir.Function, results: tuple[ir.Sort, ...], owner: str | None
    ) -> tuple[str, tuple[ir.Var, ...]]:
        """The new function's parameters are the very variables that the case reads, so nothing is renamed."""
        self.changed = True
        body = ir.Block((), case)
        bound = {var for node in ir.walk(body) for var in bound_variables(node)}
        free = tuple(var for var in read_variables(body) if var not in bound)
        name = fresh_name(f"{'drop' if self._is_drop(case, results) else 'part'}{len(self._taken)}", self._taken)
        self._taken.add(name)
        self.define(ir.Function(name, free, results, body, (1,) * len(free), owner, source.library))
        return name, free

    def _spill(self, node: Node, out: list[ir.Statement]) -> Node:
        """The node, with the parts of its expressions that lie too deep bound by statements added to `out`."""

        def shallow(expr: ir.Expr, depth: int = 0) -> ir.Expr:
            if isinstance(expr, ir.Var | ir.Const):
                return expr
            if depth < _DEEPEST_EXPRESSION:
                return expr._replace(arguments=tuple([shallow(argument, depth + 1) for argument in expr.arguments]))
            self.changed = True
            var = ir.Var("", ir.sort_of(expr))
            out.append(ir.Let(var, shallow(expr)))
            return var

        return map_expressions(node, shallow)
