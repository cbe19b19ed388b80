"""One forward sweep that folds constants, follows known branches, shares equal work and inlines small functions.

It gives every binding a new variable, so it may copy code, and it repairs input that binds a variable twice.
"""

from collections.abc import Hashable, Iterable
from typing import assert_never

from ...core.types import Adt
from ...diagnostics import Span
from .. import ir
from ..analysis import CallGraph, any_node, bound, depth, leaves, returned, size
from ..folding import fold, negation
from ..rewrite import map_returns, returning
from ..scope import Scope
from .arrays import fold_array
from .branches import as_expression, as_guard, selects_each_arm_once

_SMALL = 120  # statements in a function that is inlined at every call
_DEEPEST = 32

Renaming = dict[ir.Var, ir.Expr]
Out = list[ir.Statement]


def simplify(program: ir.Program, inline_source: bool = False) -> ir.Program:
    """Library models are always inlined; the source's own functions only on request, since readers look for them."""
    graph = CallGraph(program)
    recursive, deterministic = graph.recursive(), graph.deterministic()
    functions: dict[str, ir.Function] = {}
    inlined: dict[str, tuple[ir.Function, int]] = {}
    for name in graph.order:
        function = functions[name] = _Sweep(inlined, deterministic).function(program.functions[name])
        if (
            (function.library or inline_source)
            and name not in recursive
            and function.owner is None
            and not any_node(function.body, lambda node: isinstance(node, ir.Jump))
            and size(function.body) <= _SMALL * (4 if len(graph.callers[name]) == 1 else 1)
        ):
            inlined[name] = (function, depth(function.body))
    return program._replace(functions={name: functions[name] for name in program.functions if name in functions})


def simplify_function(function: ir.Function, deterministic: set[str]) -> ir.Function:
    return _Sweep({}, deterministic).function(function)


class _Sweep:
    def __init__(self, inlined: dict[str, tuple[ir.Function, int]], pure: set[str]) -> None:
        self._inlined, self._deterministic = inlined, pure
        self._age: dict[ir.Var, int] = {}
        self._depth = 0
        self._span: Span | None = None  # of the user's call that is being inlined
        self._equal: Scope[ir.Expr, ir.Expr] = Scope()  # a simpler expression with the same value here
        self._definition: Scope[ir.Expr, ir.Expr] = Scope()
        self._done: Scope[Hashable, tuple[ir.Var, ...]] = Scope()  # the calls and checks already passed here

    def function(self, function: ir.Function) -> ir.Function:
        renaming: Renaming = {}
        parameters = self._fresh(function.parameters, renaming)
        out: Out = []
        end = self._block(function.body, renaming, out)
        return function._replace(parameters=parameters, body=ir.Block(tuple(out), end))

    def _fresh(self, variables: Iterable[ir.Var], renaming: Renaming) -> tuple[ir.Var, ...]:
        fresh: list[ir.Var] = []
        for old in variables:
            renaming[old] = new = old.copy()
            self._age[new] = len(self._age)
            fresh.append(new)
        return tuple(fresh)

    def _rename(self, variables: Iterable[ir.Var], values: Iterable[ir.Expr], renaming: Renaming, out: Out) -> None:
        """Let each variable stand for an atom with its value."""
        for old, value in zip(variables, values, strict=True):
            if isinstance(value, ir.Compound):
                (new,) = self._fresh([old], renaming)
                out.append(ir.Let(new, value))
                self._equal.set(value, new)
                self._definition.set(new, value)
                continue
            if isinstance(value, ir.Var) and not value.name:
                value.name = old.name
            renaming[old] = value

    def _expr(self, expr: ir.Expr, renaming: Renaming) -> ir.Expr:
        if isinstance(expr, ir.Var):
            expr = renaming[expr]
        elif isinstance(expr, ir.Apply):
            arguments = self._exprs(expr.arguments, renaming)
            expr = self._negation(arguments[0]) if expr.operator == "not" else fold(expr.operator, arguments)
        elif isinstance(expr, ir.Construct | ir.FloatOp):
            expr = expr._replace(arguments=self._exprs(expr.arguments, renaming))
        elif isinstance(expr, ir.ArrayOp):
            expr = fold_array(expr._replace(arguments=self._exprs(expr.arguments, renaming)), self._definition.get)
        elif not isinstance(expr, ir.Const):
            assert_never(expr)
        return self._simplest(expr)

    def _simplest(self, expr: ir.Expr) -> ir.Expr:
        while (simpler := self._equal.get(expr)) is not None:
            expr = simpler
        return expr

    def _exprs(self, exprs: Iterable[ir.Expr], renaming: Renaming) -> tuple[ir.Expr, ...]:
        return tuple([self._expr(expr, renaming) for expr in exprs])

    def _negation(self, condition: ir.Expr) -> ir.Expr:
        opposite = negation(self._definition.get(condition) or condition)
        return negation(condition) if isinstance(opposite, ir.Apply) and opposite.operator == "not" else opposite

    def _constructed(self, expr: ir.Expr) -> ir.Construct | None:
        expr = self._definition.get(expr) or expr
        return expr if isinstance(expr, ir.Construct) else None

    def _learn(self, condition: ir.Expr, holds: bool) -> None:
        if isinstance(condition, ir.Const):
            return
        for known, truth in ((condition, holds), (self._negation(condition), not holds)):
            if not isinstance(known := self._simplest(known), ir.Const):
                self._equal.set(known, ir.TRUE if truth else ir.FALSE)

    def _block(self, block: ir.Block, renaming: Renaming, out: Out) -> ir.End:
        statements, end = block
        last = statements[-1] if statements else None
        if isinstance(last, ir.Bind) and self._depth < _DEEPEST and _continues_in_arms(last, end):
            vars_, rest = last.vars, end
            pushed = map_returns(ir.Block((), last.case), lambda row: ir.Block(tuple(map(ir.Let, vars_, row)), rest))
            statements, end = statements[:-1], pushed.end
        for statement in statements:
            if (early := self._statement(statement, renaming, out)) is not None:
                return early
        match end:
            case ir.Return(values):
                return ir.Return(self._exprs(values, renaming))
            case ir.Jump(function, arguments):
                return ir.Jump(function, self._exprs(arguments, renaming))
            case ir.Case():
                return self._case(end, renaming, out)
            case ir.Stop():
                return end
            case _:
                assert_never(end)

    def _case(self, case: ir.Case, renaming: Renaming, out: Out) -> ir.End:
        subject = self._expr(case.subject, renaming)
        if isinstance(subject, ir.Const):
            return self._block(case.arms[0 if subject.value else 1].body, renaming, out)
        if known := self._constructed(subject):
            self._rename(case.arms[known.variant].fields, known.arguments, renaming, out)
            return self._block(case.arms[known.variant].body, renaming, out)
        if guard := as_guard(case):
            return self._block(guard, renaming, out)
        sort = ir.sort_of(subject)
        arms: list[ir.Arm] = []
        self._depth += 1
        for index, arm in enumerate(case.arms):
            marks = [(scope, scope.mark()) for scope in (self._equal, self._definition, self._done)]
            fields = self._fresh(arm.fields, renaming)
            if isinstance(sort, Adt):
                self._definition.set(subject, ir.Construct(sort, index, fields))
                if fields:
                    self._equal.set(ir.Construct(sort, index, fields), subject)
            else:
                self._learn(subject, index == 0)
            body: Out = []
            end = self._block(arm.body, renaming, body)
            arms.append(ir.Arm(fields, ir.Block(tuple(body), end)))
            for scope, mark in marks:
                scope.undo(mark)
        self._depth -= 1
        first = arms[0].body
        if not first.statements and not isinstance(first.end, ir.Case) and all(first == a.body for a in arms):
            return first.end
        if merged := as_expression(ir.Case(subject, tuple(arms))):
            out += merged.statements
            return merged.end
        return ir.Case(subject, tuple(arms))

    def _statement(self, statement: ir.Statement, renaming: Renaming, out: Out) -> ir.End | None:
        """Emit the statement. If no run gets past it, return how the block ends instead."""
        match statement:
            case ir.Let(var, value):
                self._rename([var], [self._expr(value, renaming)], renaming, out)
            case ir.Guess(var):
                out.append(ir.Guess(*self._fresh([var], renaming)))
            case ir.Input(var, length=length):
                length = length and self._expr(length, renaming)
                out.append(statement._replace(var=self._fresh([var], renaming)[0], length=length))
            case ir.Settle(future, now):
                return self._settle(self._expr(future, renaming), self._expr(now, renaming), out)
            case ir.Assume(condition) | ir.Assert(condition):
                condition = self._expr(condition, renaming)
                if isinstance(statement, ir.Assert) and self._span and not statement.span:
                    statement = statement._replace(span=self._span)
                if condition != ir.TRUE and (condition != ir.FALSE or isinstance(statement, ir.Assert)):
                    out.append(statement._replace(condition=condition))
                self._learn(condition, True)
                return ir.Stop() if condition == ir.FALSE else None
            case ir.Fits(value, low, high):
                fits = ir.Fits(self._expr(value, renaming), low, high)
                if isinstance(fits.value, ir.Const):
                    return None if low <= fits.value.value <= high else ir.Stop()
                if self._done.get(fits) is None:
                    self._done.set(fits, ())
                    out.append(fits)
            case ir.Call():
                return self._call(statement, renaming, out)
            case ir.Bind(vars_, case):
                return self._bind(vars_, self._case(case, renaming, out), renaming, out)
            case _:
                assert_never(statement)
        return None

    def _settle(self, future: ir.Expr, now: ir.Expr, out: Out) -> ir.End | None:
        if future == now:
            return None
        left, right = self._constructed(future), self._constructed(now)
        if left and right and left.variant == right.variant:
            for one, other in zip(left.arguments, right.arguments, strict=True):
                if self._settle(self._simplest(one), self._simplest(other), out) is not None:
                    return ir.Stop()
            return None
        if (left and right) or (isinstance(future, ir.Const) and isinstance(now, ir.Const)):
            return ir.Stop()
        out.append(ir.Settle(future, now))
        if isinstance(future, ir.Var) and isinstance(now, ir.Var | ir.Const) and not left:
            self._equal.set(future, now)
        return None

    def _call(self, call: ir.Call, renaming: Renaming, out: Out) -> ir.End | None:
        arguments = self._exprs(call.arguments, renaming)
        callee, nesting = self._inlined.get(call.function, (None, 0))
        if callee and self._depth + nesting <= _DEEPEST:
            inner: Renaming = {}
            self._rename(callee.parameters, arguments, inner, out)
            outer, self._span = self._span, call.span or self._span
            end = self._block(callee.body, inner, out)
            self._span = outer
            return self._bind(call.vars, end, renaming, out)
        results = self._done.get((call.function, arguments))
        if results is None:
            results = self._fresh(call.vars, renaming)
            out.append(ir.Call(results, call.function, arguments, call.span or self._span))
            if call.function in self._deterministic:
                self._done.set((call.function, arguments), results)
        self._rename(call.vars, results, renaming, out)
        return None

    def _bind(self, vars_: tuple[ir.Var, ...], end: ir.End, renaming: Renaming, out: Out) -> ir.End | None:
        if isinstance(end, ir.Return):
            return self._rename(vars_, end.values, renaming, out)
        if not isinstance(end, ir.Case) or not (rows := returned(end)):
            return end
        inside = min((self._age[var] for var in _bound_in(end)), default=len(self._age))
        columns: dict[tuple[ir.Expr, ...], ir.Var] = {}
        kept: list[int] = []
        for index, (old, column) in enumerate(zip(vars_, zip(*rows, strict=True), strict=True)):
            value = column[0]
            outside = isinstance(value, ir.Const) or (isinstance(value, ir.Var) and self._age[value] < inside)
            if outside and all(other == value for other in column):
                renaming[old] = value
            elif column in columns:
                renaming[old] = columns[column]
            else:
                (columns[column],) = self._fresh([old], renaming)
                kept.append(index)
        narrowed = map_returns(ir.Block((), end), lambda row: returning(row[index] for index in kept)).end
        assert isinstance(narrowed, ir.Case)
        out.append(ir.Bind(tuple(columns.values()), narrowed))
        return None


def _bound_in(case: ir.Case) -> Iterable[ir.Var]:
    for node in ir.walk(ir.Block((), case)):
        yield from bound(node)
        for arm in ir.arms(node):
            yield from arm.fields


def _continues_in_arms(bind: ir.Bind, end: ir.End) -> bool:
    """Whether the block's end is better done in each arm of its last statement."""
    if isinstance(end, ir.Return):
        return len(end.values) <= len(bind.vars) + 2 and all(isinstance(v, ir.Var | ir.Const) for v in end.values)
    if isinstance(end, ir.Case) and end.subject in bind.vars:
        return selects_each_arm_once(list(leaves(bind.case)), bind.vars.index(end.subject), end)
    return False
