"""Get rid of guesses whose value the program computes anyway."""

from itertools import compress
from typing import assert_never

from .. import ir
from ..analysis import CallGraph, any_node, mentioned, mentioned_within
from ..rewrite import keep_parameters, map_arms, map_bodies, map_returns, map_statements, returning
from ..scope import Scope

Out = list[ir.Statement]


def settle_known_guesses(program: ir.Program) -> ir.Program:
    """Put each guess off until it is needed. If it is settled first, it is a plain `let`.

    A guess that moves into a branch is bound in each arm under the same variable: `simplify` must follow.
    """
    return map_bodies(program, lambda body: _Postponing().block(body))


class _Postponing:
    def __init__(self) -> None:
        self._waiting: Scope[ir.Var, ir.Guess | ir.Let] = Scope()

    def block(self, block: ir.Block, extra: tuple[ir.Var, ...] = ()) -> ir.Block:
        """`extra` is added to what the block returns."""
        mark, out = self._waiting.mark(), list[ir.Statement]()
        for statement in block.statements:
            self._statement(statement, out)
        end = ir.Return(block.end.values + extra) if isinstance(block.end, ir.Return) else block.end
        self._need(list(mentioned(end)), out)
        if isinstance(end, ir.Case):
            end = map_arms(end, lambda body: self.block(body, extra))
        self._waiting.undo(mark)
        return ir.Block(tuple(out), end)

    def _statement(self, statement: ir.Statement, out: Out) -> None:
        match statement:
            case ir.Guess(var):
                return self._waiting.set(var, statement)
            case ir.Let(var, value) if any(map(self._waiting.get, ir.variables(value))):
                return self._waiting.set(var, statement)
            case ir.Settle(future, now):
                for side, value in ((self._alias(future), now), (self._alias(now), future)):
                    is_open = isinstance(side, ir.Var) and isinstance(self._waiting.get(side), ir.Guess)
                    if is_open and isinstance(side, ir.Var) and not self._occurs(side, value):
                        self._waiting.set(side, None)
                        return self._statement(ir.Let(side, value), out)
            case ir.Bind(vars_, case):
                whole = ir.Block((), case)
                waiting = [var for var in dict.fromkeys(mentioned_within(whole)) if self._waiting.get(var)]
                settled = (_always_settled(whole) or set()) if waiting else set()
                sunk = [var for var in waiting if var in settled and isinstance(self._waiting.get(var), ir.Guess)]
                self._need([*ir.variables(case.subject), *(var for var in waiting if var not in sunk)], out)
                extra = tuple(var for var in sunk if self._waiting.get(var))
                out.append(ir.Bind(vars_ + extra, map_arms(case, lambda body: self.block(body, extra))))
                for var in extra:
                    self._waiting.set(var, None)
                return None
            case ir.Let() | ir.Input() | ir.Assume() | ir.Fits() | ir.Assert() | ir.Call():
                pass
            case _:
                assert_never(statement)
        self._need(list(mentioned(statement)), out)
        return out.append(statement)

    def _alias(self, expr: ir.Expr) -> ir.Expr:
        while isinstance(expr, ir.Var) and isinstance(let := self._waiting.get(expr), ir.Let):
            expr = let.value
        return expr

    def _occurs(self, guess: ir.Var, value: ir.Expr) -> bool:
        seen, todo = set[ir.Var](), list(ir.variables(value))
        while todo:
            if (var := todo.pop()) not in seen:
                seen.add(var)
                if let := self._waiting.get(var):
                    todo += mentioned(let)
        return guess in seen

    def _need(self, variables: list[ir.Var], out: Out) -> None:
        for var in variables:
            if statement := self._waiting.get(var):
                self._waiting.set(var, None)
                self._need(list(mentioned(statement)), out)
                out.append(statement)


def _always_settled(block: ir.Block) -> set[ir.Expr] | None:
    """What every path that returns has settled; none if no path returns."""
    settled: set[ir.Expr] = set()
    for node in (*block.statements, block.end):
        if isinstance(node, ir.Stop):
            return None
        if isinstance(node, ir.Settle):
            settled.add(node.future)
        elif ir.arms(node):
            paths = [found for arm in ir.arms(node) if (found := _always_settled(arm.body)) is not None]
            if not paths:
                return None
            settled |= paths[0].intersection(*paths[1:])
    return settled


def return_futures(program: ir.Program) -> ir.Program:
    """A future that a function always settles before anything else becomes a result: `inc(n, n')` is `n' = inc(n)`.

    The caller then settles its own guess with that result. As above, `simplify` must follow.
    """
    graph = CallGraph(program)
    outputs: dict[str, list[bool]] = {}
    for name in graph.order:
        function = program.functions[name]
        plain = function.owner is None and not any_node(function.body, lambda node: isinstance(node, ir.Jump))
        outputs[name] = [plain and name != program.entry and var.is_future for var in function.parameters]
    stale = [name for name in reversed(graph.order) if any(outputs[name])]
    while stale:
        function = program.functions[stale.pop()]
        wanted = set(compress(function.parameters, outputs[function.name]))
        refused: set[ir.Var] = set()
        refused |= _unsettled(function.body, set(wanted), outputs, refused) or set()
        if refused:
            outputs[function.name] = [var in wanted and var not in refused for var in function.parameters]
            stale += dict.fromkeys(caller for caller in graph.callers[function.name] if any(outputs[caller]))

    def call(statement: ir.Statement) -> Out:
        if not isinstance(statement, ir.Call) or not any(flags := outputs[statement.function]):
            return [statement]
        futures = list(compress(statement.arguments, flags))
        results = tuple(ir.Var(getattr(future, "name", ""), ir.sort_of(future)) for future in futures)
        arguments = tuple(compress(statement.arguments, [not flag for flag in flags]))
        return [
            statement._replace(vars=statement.vars + results, arguments=arguments),
            *map(ir.Settle, futures, results),
        ]

    def definition(function: ir.Function) -> ir.Function:
        futures = tuple(compress(function.parameters, outputs[function.name]))
        body = map_returns(map_statements(function.body, call), lambda values: returning(values + futures))
        return keep_parameters(function, [not flag for flag in outputs[function.name]])._replace(
            body=ir.Block((*map(ir.Guess, futures), *body.statements), body.end),
            results=function.results + tuple(future.sort for future in futures),
        )

    kept = (function for name, function in program.functions.items() if name in outputs)
    return program._replace(functions={function.name: definition(function) for function in kept})


def _unsettled(
    block: ir.Block, open_: set[ir.Var], outputs: dict[str, list[bool]], refused: set[ir.Var]
) -> set[ir.Var] | None:
    """Which of `open_` the block returns without touching; none if it never returns. Other first uses are refused."""
    for node in (*block.statements, block.end):
        if isinstance(node, ir.Stop):
            return None
        settling: list[ir.Expr] = []
        if isinstance(node, ir.Settle):
            settling = [node.future]
        elif isinstance(node, ir.Call):
            settling = list(compress(node.arguments, outputs[node.function]))
        uses = [var for var in mentioned(node) if var in open_]
        refused.update(var for var in uses if var not in settling or uses.count(var) > 1)
        open_.difference_update(uses)
        if ir.arms(node):
            paths = [_unsettled(arm.body, set(open_), outputs, refused) for arm in ir.arms(node)]
            returning_paths = [path for path in paths if path is not None]
            if not returning_paths:
                return None
            open_ = returning_paths[0].intersection(*returning_paths)
            refused.update(returning_paths[0].union(*returning_paths) - open_)
    return open_
