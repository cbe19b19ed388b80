"""Write operations on floats with integers alone: exactly where that is linear, and else as any result at all."""

from functools import reduce

from ...core.floats import FLOATS, OPEN_NAN, FloatFormat
from ...diagnostics import InputError
from .. import ir
from ..analysis import CallGraph
from ..folding import fold, negation
from ..rewrite import map_bodies, map_statements

_LINEAR = frozenset({"eq", "lt", "le", "neg", "abs"})


def float_operations(program: ir.Program) -> list[ir.FloatOp]:
    nodes = (node for name in CallGraph(program).order for node in ir.walk(program.functions[name].body))
    return [node.value for node in nodes if isinstance(node, ir.Let) and isinstance(node.value, ir.FloatOp)]


def refusal(operation: ir.FloatOp, output: str) -> InputError:
    message = f"{output} cannot express `{operation.operator}` on `f{operation.width}`"
    return InputError("T0203", message, help="`cor verify` and `cor run` take all operations on floats")


def without_floats(program: ir.Program, output: str) -> ir.Program:
    """The same runs, or a refusal in the output's name."""
    for operation in float_operations(program):
        if operation.operator not in _LINEAR:
            raise refusal(operation, output).locate(program.file)
    return approximate_floats(program)


def approximate_floats(program: ir.Program) -> ir.Program:
    """This adds runs, and guesses that nothing settles: the result is for provers, and cannot be run."""
    if not float_operations(program):
        return program
    return map_bodies(program, lambda body: map_statements(body, _approximated))


def _approximated(statement: ir.Statement) -> list[ir.Statement]:
    if not isinstance(statement, ir.Let) or not isinstance(operation := statement.value, ir.FloatOp):
        return [statement]
    var, format_, (x, *others) = statement.var, FLOATS[operation.width], operation.arguments
    sign = format_.sign
    match operation.operator:
        case "eq" | "lt" | "le":
            return [ir.Let(var, _comparison(operation.operator, x, others[0], format_))]
        case "neg" | "abs":
            flipped = fold("+", (x, ir.integer(sign))) if operation.operator == "neg" else x
            fact = _any(
                _all(_is(x, "<", 0), _is(var, "==", x)),
                _all(_is(x, ">=", 0), _is(x, "<", sign), _is(var, "==", flipped)),
                _all(_is(x, ">=", sign), _is(var, "==", fold("-", (x, ir.integer(sign))))),
            )
        case "to_int":
            fact = _all(_is(var, ">=", others[0]), _is(var, "<=", others[1]))
        case "from_int":
            positive = _all(_is(x, ">", 0), _is(var, ">=", format_.encode(1)), _is(var, "<=", format_.infinity))
            negative = _all(_is(x, "<", 0), _is(var, ">=", format_.encode(-1)), _is(var, "<=", sign + format_.infinity))
            fact = _any(positive, negative, _all(_is(x, "==", 0), _is(var, "==", 0)))
        case other:
            width = 96 - operation.width if other == "resize" else operation.width
            fact = _all(_is(var, ">=", OPEN_NAN), _is(var, "<", 2**width))
    return [ir.Guess(var), ir.Assume(fact)]


def _comparison(operator: str, x: ir.Expr, y: ir.Expr, format_: FloatFormat) -> ir.Expr:
    """The patterns of positive numbers are in their order, and those of negative ones in the opposite."""
    sign = format_.sign

    def positive(value: ir.Expr) -> ir.Expr:
        return _all(_is(value, ">=", 0), _is(value, "<=", format_.infinity))

    def negative(value: ir.Expr) -> ir.Expr:
        return _all(_is(value, ">=", sign), _is(value, "<=", sign + format_.infinity))

    zeros = _all(*(_any(_is(value, "==", 0), _is(value, "==", sign)) for value in (x, y)))
    if operator == "eq":
        return _any(zeros, _all(_is(x, "==", y), _any(positive(x), negative(x))))
    below = "<" if operator == "lt" else "<="
    ordered = _any(
        _all(positive(x), positive(y), _is(x, below, y)),
        _all(negative(x), negative(y), _is(y, below, x)),
        _all(negative(x), positive(y)),
    )
    return _all(ordered, negation(zeros)) if operator == "lt" else _any(ordered, zeros)


def _is(left: ir.Expr, operator: str, right: ir.Expr | int) -> ir.Expr:
    return fold(operator, (left, ir.integer(right) if isinstance(right, int) else right))


def _all(*conditions: ir.Expr) -> ir.Expr:
    return reduce(lambda left, right: fold("&&", (left, right)), conditions)


def _any(*conditions: ir.Expr) -> ir.Expr:
    return reduce(lambda left, right: fold("||", (left, right)), conditions)
