"""The program with more runs, for `cor2ml --abstract`: no wide bounds, and measures in the place of data.

This is trusted where MoCHi's `Safe!` is. Each run of the original is a run here, with the measures of its values: a
`match` takes any arm whose fields could have made those measures. So which measures are chosen does not matter.
"""

from typing import assert_never

from ...backends import print_program, smt
from ...backends.clauses import System
from ...backends.smt import Term
from ...backends.theory import Sorts
from ...translator.core.types import BOOL, INT, Adt
from ...translator.functional import ir
from ...translator.functional.analysis import CallGraph, bound, mentioned
from ...translator.functional.folding import fold
from ...translator.functional.passes import ON_WORDS, optimise
from ...translator.functional.passes.floats import float_operations
from ...translator.functional.passes.nesting import nest_expressions
from ...translator.functional.passes.simplify import simplify
from ...translator.functional.passes.unread import drop_unread
from ...translator.functional.rewrite import map_bodies, map_statements, returning
from ...translator.limits import with_deep_stack
from ..answers import Measure
from .abstraction import GHOST, field, is_wide
from .folds import program_folds
from .known_results import without_idle_calls
from .measures import Detail

_OPERATORS = {"=": "==", "and": "&&", "or": "||"}
_HEADER = """(* This has more runs than its source: no bounds of wide integers, and measures in the place of data.
   Safe! holds for the source. Unsafe! says nothing about it. *)
"""

Out = list[ir.Statement]
Row = tuple[ir.Expr, ...]


def print_abstract(program: ir.Program, detail: Detail = Detail.FOLDS) -> str:
    return _HEADER + print_program(with_deep_stack(lambda: abstract_program(program, detail)), "ocaml")


def abstract_program(program: ir.Program, detail: Detail = Detail.FOLDS) -> ir.Program:
    program = optimise(_without_wide_bounds(program), ON_WORDS)
    if (measured := _with_measures(program, detail)) is not program:
        program = optimise(measured, (simplify, drop_unread, without_idle_calls, simplify, drop_unread))
    return nest_expressions(program)


def _without_wide_bounds(program: ir.Program) -> ir.Program:
    def loosen(statement: ir.Statement) -> Out:
        if not isinstance(statement, ir.Fits | ir.Input):
            return [statement]
        low = None if statement.low is None or is_wide(-statement.low) else statement.low
        high = None if statement.high is None or is_wide(statement.high + 1) else statement.high
        if isinstance(statement, ir.Input):
            return [statement._replace(low=low, high=high)]
        sides = ((sign, number) for sign, number in ((">=", low), ("<=", high)) if number is not None)
        return [ir.Assume(ir.Apply(sign, (statement.value, ir.integer(number)))) for sign, number in sides]

    return map_bodies(program, lambda body: map_statements(body, loosen))


def _with_measures(program: ir.Program, detail: Detail) -> ir.Program:
    """A program with arrays or floats stays as it is."""
    sorts = Sorts(program)
    nodes = [node for function in program.functions.values() for node in ir.walk(function.body)]
    used = [var.sort for node in nodes for var in (*mentioned(node), *bound(node))]
    used += [sort for f in program.functions.values() for sort in (*f.results, *(var.sort for var in f.parameters))]
    used += [sort for constructors in program.types.values() for each in constructors for sort in each.fields]
    if any(isinstance(sort, ir.Array) for sort in used) or any(float_operations(program)):
        return program
    if not any(isinstance(sort, Adt) for sort in used):
        return program
    for name in program.types:
        sorts.sort(Adt(name))
    folds = program_folds(program, System(sorts.declared, {}, (), sorts.named))
    measures = folds.complete(detail if folds.made else Detail.SHAPE)
    measuring = _Measuring(program, {name: [m for m in measures if m.sort == s] for name, s in sorts.named.items()})
    return program._replace(functions={n: measuring.function(f) for n, f in program.functions.items()}, types={})


class _Measuring:
    def __init__(self, program: ir.Program, measures: dict[str, list[Measure]]) -> None:
        self._program, self._measures = program, measures
        graph = CallGraph(program)
        self._harmless = graph.recursive() - graph.reaching(ir.Assert)
        self._rows: dict[ir.Var, tuple[ir.Var, ...]] = {}

    def _sorts(self, sort: ir.Sort) -> list[ir.Sort]:
        return (
            [INT if m.result == smt.INT else BOOL for m in self._measures[sort.name]]
            if isinstance(sort, Adt)
            else [sort]
        )

    def _variables(self, *variables: ir.Var) -> tuple[ir.Var, ...]:
        for var in variables:
            if isinstance(var.sort, Adt) and var not in self._rows:
                stem, primes = var.name.rstrip("'"), "'" * var.name.count("'")
                names = (
                    f"{stem}_{each.label}{primes}" if stem else each.label for each in self._measures[var.sort.name]
                )
                self._rows[var] = tuple(ir.Var(n, s) for n, s in zip(names, self._sorts(var.sort), strict=True))
        return tuple(new for var in variables for new in self._rows.get(var, (var,)))

    def function(self, function: ir.Function) -> ir.Function:
        parameters = self._variables(*function.parameters)
        results = tuple(new for sort in function.results for new in self._sorts(sort))
        body = self._block(function.body)
        return function._replace(parameters=parameters, results=results, body=body, groups=(1,) * len(parameters))

    def _row(self, exprs: Row, out: Out) -> Row:
        row: list[ir.Expr] = []
        for expr in exprs:
            if isinstance(expr, ir.Construct):
                row += self._built(expr.sort, expr.variant, expr.arguments, out)
            else:
                row += self._variables(expr) if isinstance(expr, ir.Var) else [expr]
        return tuple(row)

    def _built(self, sort: Adt, variant: int, arguments: Row, out: Out) -> Row:
        """The measures of a constructed value, from those of its fields."""
        known: dict[Term, ir.Expr] = {GHOST: ir.integer(0)}  # a fold with a parameter is a measure for any one value
        for index, argument in enumerate(arguments):
            row, inner = self._row((argument,), out), ir.sort_of(argument)
            if isinstance(inner, Adt):
                pairs = zip(self._measures[inner.name], row, strict=True)
                known |= {(each.name, field(index, each.sort)): value for each, value in pairs}
            else:
                known[field(index, smt.BOOL if inner == BOOL else smt.INT)] = row[0]
        return tuple([_expression(each.cases[variant], known, out) for each in self._measures[sort.name]])

    def _block(self, block: ir.Block) -> ir.Block:
        out: Out = []
        for statement in block.statements:
            self._statement(statement, out)
        match end := block.end:
            case ir.Return(values):
                end = ir.Return(self._row(values, out))
            case ir.Jump(name, arguments):
                end = ir.Jump(name, self._row(arguments, out))
            case ir.Case():
                end = self._case(end, out)
            case ir.Stop():
                pass
            case _:
                assert_never(end)
        return ir.Block(tuple(out), end)

    def _statement(self, statement: ir.Statement, out: Out) -> None:
        match statement:
            case ir.Let(var, value):
                row = self._row((value,), out)
                out += map(ir.Let, self._variables(var), row)
            case ir.Guess(var):
                out += map(ir.Guess, self._variables(var))
            case ir.Settle(future, now):
                rows = self._row((future,), out), self._row((now,), out)
                out += map(_equal, *rows)
            case ir.Call(results, name, ()) if name in self._harmless and any(isinstance(v.sort, Adt) for v in results):
                out += map(ir.Input, self._variables(*results))  # it makes up a value, which may as well be any
            case ir.Call(results, name, arguments, span):
                out.append(ir.Call(self._variables(*results), name, self._row(arguments, out), span))
            case ir.Bind(results, case):
                out.append(ir.Bind(self._variables(*results), self._case(case, out)))
            case ir.Input() | ir.Assume() | ir.Fits() | ir.Assert():
                out.append(statement)
            case _:
                assert_never(statement)

    def _case(self, case: ir.Case, out: Out) -> ir.Case:
        sort = ir.sort_of(case.subject)
        if not isinstance(sort, Adt):
            return ir.Case(case.subject, tuple(ir.Arm((), self._block(arm.body)) for arm in case.arms))
        subject, arms = self._row((case.subject,), out), list[ir.Block]()
        for variant, arm in enumerate(case.arms):
            start: Out = [ir.Input(var) for var in self._variables(*arm.fields)]
            built = self._built(sort, variant, arm.fields, start)
            body = self._block(arm.body)
            arms.append(ir.Block((*start, *map(_equal, subject, built), *body.statements), body.end))
        rest = arms.pop()
        for arm in reversed(arms):
            choice = ir.Var("", BOOL)
            rest = ir.Block((ir.Input(choice),), ir.Case(choice, (ir.Arm((), arm), ir.Arm((), rest))))
        assert isinstance(rest.end, ir.Case)
        out += rest.statements
        return rest.end


def _equal(left: ir.Expr, right: ir.Expr) -> ir.Assume:
    return ir.Assume(fold("==", (left, right)))


def _expression(term: Term, known: dict[Term, ir.Expr], out: Out) -> ir.Expr:
    if term in known:
        return known[term]
    if (value := smt.value_of(term)) is not None:
        return ir.Const(value, BOOL if isinstance(value, bool) else INT)
    operator, parts = str(smt.function_of(term)), [_expression(part, known, out) for part in smt.arguments_of(term)]
    if operator == "ite":
        result = ir.Var("", ir.sort_of(parts[1]))
        out.append(ir.Bind((result,), ir.Case(parts[0], tuple(ir.Arm((), returning([part])) for part in parts[1:]))))
        return result
    if operator == "not":
        return ir.Apply("not", (parts[0],))
    whole, *rest = [ir.integer(0), *parts] if operator == "-" and len(parts) == 1 else parts
    for part in rest:
        whole = fold(_OPERATORS.get(operator, operator), (whole, part))
    return whole
