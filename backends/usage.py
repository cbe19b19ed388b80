"""What the outputs that are programs need to know about a functional program, each in time linear in its size."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import assert_never

from ..translator.core.types import Adt
from ..translator.functional import ir
from ..translator.functional.analysis import bound
from ..translator.graphs import components, postorder


def call_groups(program: ir.Program) -> list[tuple[list[ir.Function], bool]]:
    """The functions that `main` reaches, callees first and `main` last, in groups that are recursive or not."""
    calls = {name: ir.callees(function) for name, function in program.functions.items()}
    return [
        ([program.functions[name] for name in group], len(group) > 1 or group[0] in calls[group[0]])
        for group in components([program.main], calls.__getitem__)
    ]


def subexpressions(expr: ir.Expr) -> Iterator[ir.Expr]:
    todo = [expr]
    while todo:
        yield (expr := todo.pop())
        if isinstance(expr, ir.Compound):
            todo += expr.arguments


def read_variables(block: ir.Block) -> dict[ir.Var, None]:
    """As a set that keeps the order of the text."""
    read = (part for node in ir.walk(block) for expr in ir.expressions(node) for part in subexpressions(expr))
    return {part: None for part in read if isinstance(part, ir.Var)}


def bound_variables(node: ir.Statement | ir.End) -> Iterator[ir.Var]:
    yield from bound(node)
    for arm in ir.arms(node):
        yield from arm.fields


def inner_types(program: ir.Program, name: str) -> list[str]:
    return _variant_types(field for case in program.types[name] for field in case.fields)


def _variant_types(sorts: Iterable[ir.Sort]) -> list[str]:
    return [sort.name for sort in map(ir.innermost, sorts) if isinstance(sort, Adt)]


def used_types(program: ir.Program, functions: Iterable[ir.Function]) -> list[str]:
    """The variant types that the functions need, inner ones first."""
    sorts: list[ir.Sort] = []
    for function in functions:
        sorts += [*function.results, *(var.sort for var in function.parameters)]
        for node in ir.walk(function.body):
            sorts += (var.sort for var in bound_variables(node))
            sorts += (ir.sort_of(part) for expr in ir.expressions(node) for part in subexpressions(expr))
    return postorder(_variant_types(sorts), lambda name: inner_types(program, name))


def _passed_on(expr: ir.Expr) -> Iterator[ir.Var]:
    """The variables whose guesses the value, or a cell of it, can be."""
    match expr:
        case ir.Var():
            yield expr
        case ir.ArrayOp():
            for argument in ir.contents(expr):
                yield from _passed_on(argument)
        case ir.Const() | ir.Apply() | ir.Construct() | ir.FloatOp():
            pass
        case _:
            assert_never(expr)


class Futures:
    """Which variables, results and fields can hold a guess itself, and not only a value with guesses inside.

    An array counts as open if a cell of it can be.
    """

    def __init__(self, program: ir.Program) -> None:
        self._program = program
        self._flows: dict[Hashable, list[Hashable]] = defaultdict(list)
        self._guesses: list[Hashable] = []
        for function in program.functions.values():
            owner = function.owner or function.name
            self._block(function.body, [(owner, index) for index in range(len(function.results))])
        self._open = set(postorder(self._guesses, lambda holder: self._flows.get(holder, ())))

    def in_value(self, expr: ir.Expr) -> bool:
        return not self._open.isdisjoint(_passed_on(expr))

    def in_result(self, function: ir.Function, index: int) -> bool:
        return (function.owner or function.name, index) in self._open

    def in_field(self, type_: str, constructor: int, index: int) -> bool:
        return (type_, constructor, index) in self._open

    def _block(self, block: ir.Block, results: Sequence[Hashable]) -> None:
        for node in (*block.statements, block.end):
            for expr in ir.expressions(node):
                for part in subexpressions(expr):
                    if isinstance(part, ir.Construct):
                        self._flow(part.arguments, self._fields(part.sort, part.variant))
            match node:
                case ir.Guess(var):
                    self._guesses.append(var)
                case ir.Let(var, value):
                    self._flow([value], [var])
                case ir.Call(vars, name, arguments):
                    self._flow(arguments, self._program.functions[name].parameters)
                    for index, var in enumerate(vars):
                        self._flows[name, index].append(var)
                case ir.Jump(name, arguments):
                    self._flow(arguments, self._program.functions[name].parameters)
                case ir.Return(values):
                    self._flow(values, results)
                case ir.Bind(vars, case):
                    self._case(case, vars)
                case ir.Case():
                    self._case(node, results)
                case ir.Settle() | ir.Input() | ir.Assume() | ir.Fits() | ir.Assert() | ir.Stop():
                    pass
                case _:
                    assert_never(node)

    def _case(self, case: ir.Case, results: Sequence[Hashable]) -> None:
        sort = ir.sort_of(case.subject)
        for constructor, arm in enumerate(case.arms):
            if isinstance(sort, Adt):
                for field, var in zip(self._fields(sort, constructor), arm.fields, strict=True):
                    self._flows[field].append(var)
            self._block(arm.body, results)

    def _fields(self, sort: Adt, constructor: int) -> list[Hashable]:
        count = len(self._program.types[sort.name][constructor].fields)
        return [(sort.name, constructor, index) for index in range(count)]

    def _flow(self, values: Sequence[ir.Expr], holders: Sequence[Hashable]) -> None:
        for value, holder in zip(values, holders, strict=True):
            for var in _passed_on(value):
                self._flows[var].append(holder)
