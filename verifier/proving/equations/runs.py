"""Run a theory's functions on small random values."""

import random
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any

from ....backends import smt
from ....backends.smt import Term, Var
from ...answers import Function
from ..recursions import OPERATIONS

Value = Any  # an integer, a bool, or a constructor's name followed by its fields
Compiled = Callable[[Sequence[Value]], Value]

_MOST_CALLS = 150  # that are new, for one value
_WASTED_CALLS = 30_000  # in runs without a value, after which all runs must be short
_FEW_CALLS = 12
_MOST_BITS = 256
_LARGEST_NUMBER = 6
_RANKS = range(-8, 25)  # from any other, a run is too long to be of use


class Undefined(Exception):
    """The run is too long, or it has left the function's domain."""


class Runner:
    def __init__(self, datatypes: smt.Datatypes, functions: Sequence[Function]) -> None:
        self._datatypes, self._calls, self._wasted = datatypes, 0, 0
        self._random = random.Random(0)
        self._operations: dict[smt.Function, Callable[..., Value]] = dict(OPERATIONS)
        for constructor in (each for several in datatypes.values() for each in several):
            self._add(constructor)
        self._bodies: dict[str, Compiled] = {}
        self._operations |= {each.name: self._remembering(each) for each in functions}
        for each in functions:
            self._bodies[each.name] = self._compile(each.body, each.parameters)

    def _add(self, constructor: smt.Constructor) -> None:
        name = constructor.name

        def selector(index: int) -> Callable[[Value], Value]:
            def select(value: Value) -> Value:
                if value[0] != name:
                    raise Undefined
                return value[index]

            return select

        self._operations[name] = lambda *fields: (name, *fields)
        self._operations[smt.Tester(name)] = lambda value: value[0] == name
        self._operations |= {field: selector(index) for index, (field, _) in enumerate(constructor.fields, 1)}

    def _remembering(self, function: Function) -> Callable[..., Value]:
        name, rank = function.name, self._compile(function.rank, function.parameters)
        known: dict[Hashable, Value] = {}

        def call(*arguments: Value) -> Value:
            if (result := known.get(arguments)) is None:
                self._calls += 1
                most = _MOST_CALLS if self._wasted < _WASTED_CALLS else _FEW_CALLS
                if self._calls > most or (type(height := rank(arguments)) is int and height not in _RANKS):
                    raise Undefined
                result = self._bodies[name](arguments)
                if type(result) is int and result.bit_length() > _MOST_BITS:
                    raise Undefined
                known[arguments] = result
            return result

        return call

    def _compile(self, term: Term, parameters: Sequence[Var]) -> Compiled:
        if isinstance(term, Var):
            position = parameters.index(term)
            return lambda values: values[position]
        if not isinstance(term, tuple):
            constant = smt.value_of(term)
            return lambda _: constant
        parts = [self._compile(part, parameters) for part in term[1:]]
        if term[0] == "ite":
            condition, then, otherwise = parts
            return lambda values: then(values) if condition(values) else otherwise(values)
        operation = self._operations[term[0]]
        return lambda values: operation(*[part(values) for part in parts])

    def apply(self, function: smt.Function, arguments: Sequence[Value]) -> Value:
        """None if it is undefined, or an argument is."""
        self._calls = 0
        try:
            return None if None in arguments else self._operations[function](*arguments)
        except (Undefined, ZeroDivisionError, RecursionError):
            self._wasted += self._calls
            return None

    def value(self, term: Term, values: Mapping[Var, Value]) -> Value:
        if isinstance(term, tuple):
            return self.apply(term[0], [self.value(part, values) for part in term[1:]])
        return values[term] if isinstance(term, Var) else smt.value_of(term)

    def draw(self, sort: smt.Sort, size: int) -> Value:
        """A value with about so many constructors that hold further data."""
        if not isinstance(sort, smt.Datatype):
            return self._random.random() < 0.5 if sort == smt.BOOL else self._random.randint(0, _LARGEST_NUMBER)
        constructors = self._datatypes[sort]
        deep = [each for each in constructors if any(isinstance(inner, smt.Datatype) for _, inner in each.fields)]
        flat = [each for each in constructors if each not in deep] or constructors[:1]
        chosen = self._random.choice(deep if deep and size > 0 else flat)
        holders = [index for index, (_, inner) in enumerate(chosen.fields) if isinstance(inner, smt.Datatype)]
        shares = [self._random.choice(holders) for _ in range(size - 1) if holders]
        return (chosen.name, *(self.draw(inner, shares.count(i)) for i, (_, inner) in enumerate(chosen.fields)))

    def sample(self, variables: Sequence[Var], sizes: range) -> dict[Var, Value]:
        return {var: self.draw(var.sort, self._random.choice(sizes)) for var in variables}
