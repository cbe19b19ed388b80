"""The program's loops and recursions as total functions, and what each call returns in terms of those.

These are only vocabulary. One that differs from the program's function costs a proof, never a verdict.
"""

from collections.abc import Iterator
from itertools import product

from ....backends import smt
from ....backends.clauses import System
from ....backends.smt import Term, Var
from ....translator.core.types import BOOL, INT, Adt
from ....translator.functional import ir
from ....translator.functional.analysis import CallGraph
from ....translator.graphs import cycle_heads
from ...answers import Function
from ..recursions import integer_rank
from ..unfolding import NoTerm, Unfolding, Value, Values, scalar

_MOST_PARAMETERS = 5
_MOST_RANKINGS = 200


def program_functions(program: ir.Program, system: System) -> "tuple[tuple[Function, ...], Terms]":
    graph, terms, found = CallGraph(program), Terms(program, system), list[Function]()
    heads = cycle_heads({name: graph.callees[name] for name in reversed(graph.order)})
    for level, group in enumerate(graph.groups()):
        names = [name for name in group if name in heads]
        try:
            found += terms.define(names, level)
        except NoTerm:
            terms.symbols.update(dict.fromkeys(names))
    return tuple(found), terms


class Terms(Unfolding):
    """Unfolds every call but those of loops and recursions. Data is built and taken apart by SMT-LIB's functions."""

    def __init__(self, program: ir.Program, system: System) -> None:
        super().__init__(program)
        self._system = system
        self.symbols: dict[str, tuple[str, ...] | None] = {}  # one for each result; none if it is no function

    def results(self, name: str, arguments: tuple[Term, ...]) -> tuple[Term, ...]:
        self.steps = 0
        return tuple(map(scalar, self.call(name, arguments) or ()))

    def define(self, names: list[str], level: int) -> list[Function]:
        """Functions that call each other."""
        for name in names:
            results = range(len(self.program.functions[name].results))
            self.symbols[name] = tuple(f"function/{len(self.symbols)}/{index}" for index in results)
        found: list[Function] = []
        for name in names:
            function, self.steps = self.program.functions[name], 0
            parameters = tuple(Var(f"argument.{i}", self._sort(var.sort)) for i, var in enumerate(function.parameters))
            if not 0 < len(parameters) <= _MOST_PARAMETERS or (bodies := self.unfold(name, parameters)) is None:
                raise NoTerm
            for index, (symbol, sort) in enumerate(zip(self.symbols[name] or (), function.results, strict=True)):
                label = f"{name}.{index}" if len(bodies) > 1 else name
                found.append(Function(symbol, label, parameters, self._sort(sort), scalar(bodies[index]), 0, level))
        return _ranked(found) if found else []

    def _sort(self, sort: ir.Sort) -> smt.Sort:
        if isinstance(sort, Adt) and sort.name in self._system.sorts:
            return self._system.sorts[sort.name]
        if sort not in (INT, BOOL):
            raise NoTerm
        return smt.INT if sort == INT else smt.BOOL

    def _constructor(self, sort: ir.Sort, variant: int) -> smt.Constructor:
        datatype = self._sort(sort)
        assert isinstance(datatype, smt.Datatype)
        return self._system.datatypes[datatype][variant]

    def call(self, name: str, arguments: tuple[Value, ...]) -> tuple[Value, ...] | None:
        if name not in self.symbols:
            return self.unfold(name, arguments)
        if (symbols := self.symbols[name]) is None and self.program.functions[name].results:
            raise NoTerm
        return tuple((symbol, *map(scalar, arguments)) for symbol in symbols or ())

    def jump(self, name: str, arguments: tuple[Value, ...]) -> tuple[Value, ...] | None:
        return self.call(name, arguments)

    def build(self, sort: Adt, variant: int, fields: tuple[Value, ...]) -> Value:
        return (self._constructor(sort, variant).name, *map(scalar, fields))

    def choose(self, case: ir.Case, index: int, subject: Value, values: Values) -> Term:
        constructor, whole = self._constructor(ir.sort_of(case.subject), index), scalar(subject)
        is_known = smt.function_of(whole) == constructor.name
        fields = smt.arguments_of(whole) if is_known else [(selector, whole) for selector, _ in constructor.fields]
        values.update(zip(case.arms[index].fields, fields, strict=True))
        return (smt.Tester(constructor.name), whole)


def _ranked(group: list[Function]) -> list[Function]:
    """Give each function the parameter that every call takes a part of, or else an integer that seems to fall."""
    names = {each.name for each in group}
    calls = {f.name: [t for t in smt.subterms(f.body) if isinstance(t, tuple) and t[0] in names] for f in group}
    choices = [[i for i, var in enumerate(each.parameters) if isinstance(var.sort, smt.Datatype)] for each in group]
    for _, positions in zip(range(_MOST_RANKINGS), product(*choices), strict=False):
        at: dict[smt.Function, int] = {each.name: index for each, index in zip(group, positions, strict=True)}
        ranked = [each._replace(rank=each.parameters[at[each.name]]) for each in group]
        if all(each.rank in _wholes(call[1:][at[call[0]]]) for each in ranked for call in calls[each.name]):
            return ranked
    if len({each.parameters for each in group}) > 1:
        raise NoTerm
    numbers = [index for index, var in enumerate(group[0].parameters) if var.sort == smt.INT]
    if not numbers:
        raise NoTerm
    rows = [tuple(call[1:][index] for index in numbers) for several in calls.values() for call in several]
    return [each._replace(rank=integer_rank(tuple(each.parameters[i] for i in numbers), rows)) for each in group]


def _wholes(term: Term) -> Iterator[Term]:
    """What the term may be a selected part of."""
    while isinstance(term, tuple) and len(term) == 2:
        yield (term := term[1])
