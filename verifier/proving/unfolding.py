"""The value of a pure function as one term. Checks are passed over, since a definition must be total."""

from typing import assert_never

from ...backends import smt
from ...backends.smt import Term, Var
from ...backends.theory import operation
from ...translator.core.types import Adt
from ...translator.functional import ir
from ...translator.records import record

_STEPS = 300
_LARGEST = 2_000  # nodes of a term


class NoTerm(Exception):
    pass


@record
class Part:
    """A value inside a field: each step names a datatype, a constructor and one of its fields."""

    field: Var
    steps: tuple[tuple[smt.Datatype, int, int], ...] = ()


@record
class Built:
    variant: int
    fields: "tuple[Value, ...]"


Value = Term | Part | Built
Values = dict[ir.Var, Value]


def scalar(value: Value) -> Term:
    if isinstance(value, Part | Built) or not smt.is_within(value, _LARGEST):
        raise NoTerm
    return value


class Unfolding:
    """Unfolds every call. A subclass says which calls stay as they are, and how to look into data."""

    def __init__(self, program: ir.Program) -> None:
        self.program = program
        self.steps = 0

    def call(self, name: str, arguments: tuple[Value, ...]) -> tuple[Value, ...] | None:
        return self.unfold(name, arguments)

    def jump(self, name: str, arguments: tuple[Value, ...]) -> tuple[Value, ...] | None:
        raise NoTerm

    def build(self, sort: Adt, variant: int, fields: tuple[Value, ...]) -> Value:
        return Built(variant, fields)

    def choose(self, case: ir.Case, index: int, subject: Value, values: Values) -> Term:
        """When the arm is taken. Its fields go into `values`."""
        raise NoTerm

    def unfold(self, name: str, arguments: tuple[Value, ...]) -> tuple[Value, ...] | None:
        """What the function returns, if it does."""
        function = self.program.functions[name]
        return self._run(function.body, dict(zip(function.parameters, arguments, strict=True)))

    def _value(self, expr: ir.Expr, values: Values) -> Value:
        match expr:
            case ir.Var():
                return values[expr]
            case ir.Const():
                return smt.literal(expr.value)
            case ir.Construct():
                return self.build(expr.sort, expr.variant, tuple(self._value(each, values) for each in expr.arguments))
            case ir.Apply():
                return operation(expr.operator, tuple(scalar(self._value(each, values)) for each in expr.arguments))
            case ir.ArrayOp() | ir.FloatOp():
                raise NoTerm
            case _:
                assert_never(expr)

    def _run(self, block: ir.Block, values: Values) -> tuple[Value, ...] | None:
        for node in (*block.statements, block.end):
            self.steps += 1
            if self.steps > _STEPS:
                raise NoTerm
            arguments = tuple(self._value(expr, values) for expr in ir.expressions(node))
            match node:
                case ir.Let(var):
                    values[var] = arguments[0]
                case ir.Call(vars_) | ir.Bind(vars_):
                    if isinstance(node, ir.Call):
                        results = self.call(node.function, arguments)
                    else:
                        results = self._case(node.case, arguments[0], values)
                    if results is None:
                        return None
                    values.update(zip(vars_, results, strict=True))
                case ir.Case():
                    return self._case(node, arguments[0], values)
                case ir.Jump(name):
                    return self.jump(name, arguments)
                case ir.Return():
                    return arguments
                case ir.Assert() | ir.Assume() | ir.Fits() | ir.Settle() | ir.Stop():
                    pass
                case ir.Guess() | ir.Input():
                    raise NoTerm
                case _:
                    assert_never(node)
        return None

    def _case(self, case: ir.Case, subject: Value, values: Values) -> tuple[Value, ...] | None:
        if isinstance(subject, Built):
            values.update(zip(case.arms[subject.variant].fields, subject.fields, strict=True))
            return self._run(case.arms[subject.variant].body, values)
        results: tuple[Value, ...] | None = None
        is_data = isinstance(ir.sort_of(case.subject), Adt)
        for index, arm in reversed(list(enumerate(case.arms))):
            chosen = self.choose(case, index, subject, values) if is_data else scalar(subject)
            row = self._run(arm.body, values)
            if row is not None and results is not None:
                row = tuple(("ite", chosen, scalar(a), scalar(b)) for a, b in zip(row, results, strict=True))
            results = results if row is None else row
        return results
