"""Measures from the folds that the program itself defines, such as `sum`, `len`, `is_sorted` or `count(list, x)`.

A measure is only a choice of vocabulary. One that differs from its function costs a proof, never a verdict.
"""

from typing import NamedTuple

from ...backends import smt
from ...backends.clauses import System
from ...backends.smt import Term
from ...translator.core.types import INT, Adt
from ...translator.functional import ir
from ...translator.functional.analysis import CallGraph, mentioned_within
from ..answers import Measure
from .abstraction import GHOST, field
from .measures import Measures, nothing

_STEPS = 300
_LARGEST = 2_000  # nodes of one case


def program_folds(program: ir.Program, system: System) -> Measures:
    measures = Measures(system)
    graph = CallGraph(program)
    folds = _Folds(program, system, measures)
    for name in filter((graph.recursive() & graph.deterministic()).__contains__, graph.order):
        before = dict(measures.made)
        try:
            for index in range(len(program.functions[name].results)):
                folds.measure(name, index)
        except _NoFold:
            measures.made = before
    return measures


class _NoFold(Exception):
    pass


class _Part(NamedTuple):
    """A value inside a field: each step names a datatype, a constructor and one of its fields."""

    field: str
    steps: tuple[tuple[str, int, int], ...] = ()


class _Built(NamedTuple):
    variant: int
    fields: "tuple[_Value, ...]"


_Value = Term | _Part | _Built


class _Shape(NamedTuple):
    """How a function takes the value that it folds."""

    sort: str
    whole: int | None  # the parameter that holds it; or else
    constructor: int  # its parameters are fields of this constructor, as with a struct that holds an optional next one
    fields: dict[int, int]
    ghost: int | None  # a parameter that it passes on unchanged


class _Folds:
    def __init__(self, program: ir.Program, system: System, measures: Measures) -> None:
        self._program, self._system, self._measures = program, system, measures
        self._steps = 0

    def _sort(self, sort: ir.Sort) -> str:
        if isinstance(sort, Adt) and sort.name not in self._system.sorts:
            raise _NoFold
        return self._system.sorts[sort.name] if isinstance(sort, Adt) else "Int" if sort == INT else "Bool"

    def _shape(self, function: ir.Function) -> _Shape | None:
        nodes = list(ir.walk(function.body))
        calls = [node.arguments for node in nodes if isinstance(node, ir.Call) and node.function == function.name]
        parameters = dict(enumerate(function.parameters))
        fixed = (i for i, var in parameters.items() if var.sort == INT and all(call[i] is var for call in calls))
        ghost = next(fixed, None)
        rest = [index for index in parameters if index != ghost]
        if len(rest) == 1 and isinstance(parameters[rest[0]].sort, Adt):
            return _Shape(self._sort(parameters[rest[0]].sort), rest[0], 0, {}, ghost)
        for node in nodes if calls and rest else ():
            for constructor, arm in enumerate(ir.arms(node)):
                fields = {index: at for index in rest for at, var in enumerate(arm.fields) if calls[0][index] is var}
                if len(fields) == len(rest):
                    return _Shape(self._sort(ir.sort_of(ir.expressions(node)[0])), None, constructor, fields, ghost)
        return None

    def measure(self, name: str, index: int) -> Measure:
        function = self._program.functions[name]
        shape = self._shape(function)
        if shape is None or isinstance(function.results[index], Adt):
            raise _NoFold
        result = self._sort(function.results[index])

        def case(constructor: int) -> Term:
            sorts = [sort for _, sort in self._system.datatypes[shape.sort][constructor].fields]
            fields = tuple(
                _Part(field(i)) if sort in self._system.datatypes else field(i) for i, sort in enumerate(sorts)
            )
            if shape.whole is None and constructor != shape.constructor:
                return nothing(result)
            given: dict[int | None, _Value] = {shape.ghost: GHOST, shape.whole: _Built(constructor, fields)}
            given |= {position: fields[inner] for position, inner in shape.fields.items()}
            self._steps = 0
            values = self._run(function.body, {var: given[at] for at, var in enumerate(function.parameters)})
            term = _scalar(values[index]) if values else nothing(result)
            if any(count > _LARGEST for count, _ in enumerate(smt.subterms(term))):
                raise _NoFold
            return term

        label = name + (f"_{index}" if len(function.results) > 1 else "") + ("_k" if shape.ghost is not None else "")
        argument = None if shape.ghost is None else (name, shape.ghost)
        return self._measures.define(("fold", name, index), label, shape.sort, result, case, argument)

    def _of(self, measure: Measure, part: _Part) -> Term:
        for step in reversed(part.steps):
            measure = self._measures.part(*step, measure)
        return (measure.name, part.field)

    def _field(self, part: _Part, sort: str, constructor: int, index: int) -> _Value:
        if self._system.datatypes[sort][constructor].fields[index][1] in self._system.datatypes:
            return _Part(part.field, (*part.steps, (sort, constructor, index)))
        return self._of(self._measures.part(sort, constructor, index), part)

    def _value(self, expr: ir.Expr, values: dict[ir.Var, _Value]) -> _Value:
        if isinstance(expr, ir.Var):
            return values[expr]
        if isinstance(expr, ir.Const):
            return smt.literal(expr.value)
        arguments = tuple(self._value(argument, values) for argument in expr.arguments)
        if isinstance(expr, ir.Construct):
            return _Built(expr.variant, arguments)
        return smt.operation(expr.operator, tuple(map(_scalar, arguments)))

    def _run(self, block: ir.Block, values: dict[ir.Var, _Value]) -> tuple[_Value, ...] | None:
        """What the block returns, if it does. Checks are passed over: a measure is total."""
        for node in (*block.statements, block.end):
            self._steps += 1
            arguments = tuple(self._value(expr, values) for expr in ir.expressions(node))
            if self._steps > _STEPS or isinstance(node, ir.Jump):
                raise _NoFold
            match node:
                case ir.Let(var):
                    values[var] = arguments[0]
                case ir.Call(vars_) | ir.Bind(vars_):
                    if isinstance(node, ir.Call):
                        results = self._call(node.function, arguments)
                    else:
                        results = self._case(node.case, arguments[0], values)
                    if results is None:
                        return None
                    values.update(zip(vars_, results, strict=True))
                case ir.Case():
                    return self._case(node, arguments[0], values)
                case ir.Return():
                    return arguments
        return None

    def _call(self, name: str, arguments: tuple[_Value, ...]) -> tuple[_Value, ...] | None:
        function = self._program.functions[name]
        shape = self._shape(function)
        if shape and (shape.ghost is None or arguments[shape.ghost] == GHOST):
            part = arguments[shape.whole] if shape.whole is not None else self._owner(shape, arguments)
            if isinstance(part, _Part):
                return tuple(self._of(self.measure(name, index), part) for index in range(len(function.results)))
        return self._run(function.body, dict(zip(function.parameters, arguments, strict=True)))

    def _owner(self, shape: _Shape, arguments: tuple[_Value, ...]) -> _Part | None:
        """The value whose fields the arguments are."""
        for part in arguments:
            if isinstance(part, _Part) and part.steps and part.steps[-1][:2] == (shape.sort, shape.constructor):
                return _Part(part.field, part.steps[:-1])
        return None

    def _case(self, case: ir.Case, subject: _Value, values: dict[ir.Var, _Value]) -> tuple[_Value, ...] | None:
        if isinstance(subject, _Built):
            values.update(zip(case.arms[subject.variant].fields, subject.fields, strict=True))
            return self._run(case.arms[subject.variant].body, values)
        results: tuple[_Value, ...] | None = None
        for index, arm in reversed(list(enumerate(case.arms))):
            if isinstance(subject, _Part):
                sort = self._sort(ir.sort_of(case.subject))
                chosen = self._measures.holds(self._of(self._measures.tag(sort), subject), sort, index)
                used = set(mentioned_within(arm.body))
                fields = ((at, var) for at, var in enumerate(arm.fields) if var in used)
                values.update({var: self._field(subject, sort, index, at) for at, var in fields})
            else:
                chosen = subject
            row = self._run(arm.body, values)
            if row is not None and results is not None:
                row = tuple(("ite", chosen, _scalar(a), _scalar(b)) for a, b in zip(row, results, strict=True))
            results = results if row is None else row
        return results


def _scalar(value: _Value) -> Term:
    if isinstance(value, _Part | _Built):
        raise _NoFold
    return value
