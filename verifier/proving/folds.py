"""Measures from the folds that the program itself defines, such as `sum`, `len`, `is_sorted` or `count(list, x)`.

A measure is only a choice of vocabulary. One that differs from its function costs a proof, never a verdict.
"""

from typing import NamedTuple

from ...backends import smt
from ...backends.clauses import System
from ...backends.smt import Datatype, Term
from ...translator.core.types import BOOL, INT, Adt
from ...translator.functional import ir
from ...translator.functional.analysis import CallGraph, mentioned_within
from ..answers import Measure
from .abstraction import GHOST, fields
from .measures import Measures, nothing
from .unfolding import Built, NoTerm, Part, Unfolding, Value, Values, scalar


def program_folds(program: ir.Program, system: System) -> Measures:
    measures = Measures(system)
    graph = CallGraph(program)
    folds = _Folds(program, system, measures)
    for name in filter((graph.recursive() & graph.deterministic()).__contains__, graph.order):
        before = dict(measures.made)
        try:
            for index in range(len(program.functions[name].results)):
                folds.measure(name, index)
        except NoTerm:
            measures.made = before
    return measures


class _Shape(NamedTuple):
    """How a function takes the value that it folds."""

    sort: Datatype
    whole: int | None  # the parameter that holds it; or else
    constructor: int  # its parameters are fields of this constructor, as with a struct that holds an optional next one
    fields: dict[int, int]
    ghost: int | None  # a parameter that it passes on unchanged


class _Folds(Unfolding):
    def __init__(self, program: ir.Program, system: System, measures: Measures) -> None:
        super().__init__(program)
        self._system, self._measures = system, measures

    def _sort(self, sort: ir.Sort) -> Datatype:
        if not isinstance(sort, Adt) or sort.name not in self._system.sorts:
            raise NoTerm
        return self._system.sorts[sort.name]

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
                places = {index: at for index in rest for at, var in enumerate(arm.fields) if calls[0][index] is var}
                if len(places) == len(rest):
                    return _Shape(self._sort(ir.sort_of(ir.expressions(node)[0])), None, constructor, places, ghost)
        return None

    def measure(self, name: str, index: int) -> Measure:
        function = self.program.functions[name]
        shape = self._shape(function)
        if shape is None or function.results[index] not in (INT, BOOL):
            raise NoTerm
        result = smt.INT if function.results[index] == INT else smt.BOOL

        def case(constructor: int) -> Term:
            names = fields(self._system.datatypes[shape.sort][constructor])
            parts = tuple(Part(var) if isinstance(var.sort, Datatype) else var for var in names)
            if shape.whole is None and constructor != shape.constructor:
                return nothing(result)
            given: dict[int | None, Value] = {shape.ghost: GHOST, shape.whole: Built(constructor, parts)}
            given |= {position: parts[inner] for position, inner in shape.fields.items()}
            self.steps = 0
            values = self.unfold(name, tuple(given[at] for at in range(len(function.parameters))))
            return scalar(values[index]) if values else nothing(result)

        label = name + (f"_{index}" if len(function.results) > 1 else "") + ("_k" if shape.ghost is not None else "")
        argument = None if shape.ghost is None else (name, shape.ghost)
        return self._measures.define(("fold", name, index), label, shape.sort, result, case, argument)

    def _of(self, measure: Measure, part: Part) -> Term:
        for step in reversed(part.steps):
            measure = self._measures.part(*step, measure)
        return (measure.name, part.field)

    def _field(self, part: Part, sort: Datatype, constructor: int, index: int) -> Value:
        _, inner = self._system.datatypes[sort][constructor].fields[index]
        if isinstance(inner, smt.Array):
            raise NoTerm
        if isinstance(inner, Datatype):
            return Part(part.field, (*part.steps, (sort, constructor, index)))
        return self._of(self._measures.part(sort, constructor, index), part)

    def call(self, name: str, arguments: tuple[Value, ...]) -> tuple[Value, ...] | None:
        function = self.program.functions[name]
        shape = self._shape(function)
        if shape and (shape.ghost is None or arguments[shape.ghost] == GHOST):
            part = arguments[shape.whole] if shape.whole is not None else self._owner(shape, arguments)
            if isinstance(part, Part):
                return tuple(self._of(self.measure(name, index), part) for index in range(len(function.results)))
        return self.unfold(name, arguments)

    def _owner(self, shape: _Shape, arguments: tuple[Value, ...]) -> Part | None:
        """The value whose fields the arguments are."""
        for part in arguments:
            if isinstance(part, Part) and part.steps and part.steps[-1][:2] == (shape.sort, shape.constructor):
                return Part(part.field, part.steps[:-1])
        return None

    def choose(self, case: ir.Case, index: int, subject: Value, values: Values) -> Term:
        if not isinstance(subject, Part):
            raise NoTerm
        sort, arm = self._sort(ir.sort_of(case.subject)), case.arms[index]
        used = set(mentioned_within(arm.body))
        values.update({var: self._field(subject, sort, index, at) for at, var in enumerate(arm.fields) if var in used})
        return self._measures.holds(self._of(self._measures.tag(sort), subject), sort, index)
