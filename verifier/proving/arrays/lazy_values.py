"""Evaluate terms where a value is chosen only when something looks at it.

An equation gives an open value the other side's. So a future is always guessed right, and an input meets the
conditions that a run puts on it.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Hashable, Mapping
from functools import reduce
from typing import Any, NamedTuple

from ....backends import smt
from ....backends.smt import Datatype, Datatypes, Sort, Term, Var
from ...answers import Total

_COMPARED = 10  # cells from 0 on, by which two arrays are told apart
_LONGEST_RANGE = 3_000
_LARGEST_BITS = 300

OPERATORS: dict[smt.Function, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "div": lambda left, right: (left - left % abs(right)) // right if right else 0,
    "mod": lambda left, right: left % abs(right) if right else 0,
    "=": operator.eq,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "and": operator.and_,
    "or": operator.or_,
}


class TooFar(Exception):
    """A range is too long to walk, or a number too large to be of use."""


class Open:
    __slots__ = ("array", "sort")

    def __init__(self, sort: Sort, array: smt.Array | None = None) -> None:
        self.sort: Sort = sort
        self.array = array  # that it is a cell of


class Written(NamedTuple):
    base: Value
    cells: dict[int, Value]


class Computed(NamedTuple):
    cell: Callable[[World, int], Value]


class Built(NamedTuple):
    constructor: str
    fields: tuple[Value, ...]


Value = Any  # an integer, a bool, or one of the four classes above
Scope = Mapping[Var, Value]
Code = Callable[["World", Scope], Value]


class World:
    """What has been chosen so far. It only grows, so a choice is taken back by dropping the latest entries.

    One that starts with something `known` is a look back at a run.
    """

    def __init__(self, choose: Callable[[Open], Value], known: dict[Hashable, Value] | None = None) -> None:
        self.choose, self.known, self.is_running = choose, known or {}, known is None

    def undo(self, size: int) -> None:
        for _ in range(len(self.known) - size):
            self.known.popitem()

    def follow(self, value: Value) -> Value:
        while type(value) is Open and value in self.known:
            value = self.known[value]
        return value

    def force(self, value: Value) -> Value:
        if type(value := self.follow(value)) is Open:
            self.known[value] = value = self.choose(value)
        return value

    def read(self, array: Value, index: int) -> Value:
        while type(array := self.follow(array)) is Written:
            if index in array.cells:
                return array.cells[index]
            array = array.base
        if type(array) is Computed:
            return array.cell(self, index)
        if (array, index) not in self.known:
            self.known[array, index] = Open(array.sort.element, array.sort)
        return self.known[array, index]

    def write(self, array: Value, index: int, value: Value) -> Value:
        base, cells = array if type(array := self.follow(array)) is Written else (array, {})
        return Written(base, {**cells, index: value})

    def unify(self, left: Value, right: Value) -> bool:
        left, right = self.follow(left), self.follow(right)
        if left is right:
            return True
        for one, other in ((left, right), (right, left)):
            if type(one) is Open and not self._is_in_use(one, other):
                self.known[one] = other
                return True
        if type(left) is Built:
            return left.constructor == right.constructor and all(map(self.unify, left.fields, right.fields))
        if isinstance(left, int):
            return left == right
        written = (index for each in (left, right) if type(each) is Written for index in each.cells)
        return all(self.unify(self.read(left, at), self.read(right, at)) for at in (*written, *range(_COMPARED)))

    def _is_in_use(self, array: Open, other: Value) -> bool:
        if not isinstance(array.sort, smt.Array):
            return False
        is_base = type(other) is Written and self.follow(other.base) is array
        return is_base or any(type(key) is tuple and key[0] is array for key in self.known)


class Evaluator:
    def __init__(self, datatypes: Datatypes) -> None:
        every = [each for constructors in datatypes.values() for each in constructors]
        self.constructors = {each.name for each in every}
        self._selectors = {name: (c.name, at, sort) for c in every for at, (name, sort) in enumerate(c.fields)}
        self.totals: dict[str, Total] = {}

    def strict(self, term: Term) -> Code:
        """For an integer or a bool that is needed now."""
        code = self.lazy(term)
        if smt.function_of(term) in OPERATORS or smt.value_of(term) is not None:
            return code
        return lambda world, scope: world.force(code(world, scope))

    def lazy(self, term: Term) -> Code:
        match term:
            case Var():
                return lambda world, scope: scope[term]
            case ("select", array, index):
                whole, at = self.lazy(array), self.strict(index)
                return lambda world, scope: world.read(whole(world, scope), at(world, scope))
            case ("store", array, index, value):
                whole, at, new = self.lazy(array), self.strict(index), self.lazy(value)
                return lambda world, scope: world.write(whole(world, scope), at(world, scope), new(world, scope))
            case (smt.Filled(sort), value):
                return self._filled(sort, self.lazy(value))
            case ("ite", condition, then, otherwise):
                test, arms = self.strict(condition), (self.lazy(otherwise), self.lazy(then))
                return lambda world, scope: arms[test(world, scope)](world, scope)
            case ("not" | "-" as sign, inner):
                change, operand = operator.not_ if sign == "not" else operator.neg, self.strict(inner)
                return lambda world, scope: change(operand(world, scope))
            case (smt.Tester(constructor), inner):
                subject = self.strict(inner)
                return lambda world, scope: subject(world, scope).constructor == constructor
            case (str(name), *arguments):
                return self._call(name, arguments)
            case _:
                constant = smt.value_of(term)
                assert constant is not None
                return lambda world, scope: constant

    def _filled(self, sort: smt.Array, value: Code) -> Code:
        """If no run reads what it is filled with, as with an empty vector, that is hidden from those who look later."""
        was_read: set[bool] = set()

        def code(world: World, scope: Scope) -> Computed:
            each, hidden = value(world, scope), Open(sort)

            def cell(later: World, index: int) -> Value:
                was_read.add(later.is_running)
                return each if True in was_read else later.read(hidden, index)

            return Computed(cell)

        return code

    def _call(self, name: str, arguments: list[Term]) -> Code:
        if name in OPERATORS:
            apply, operands = _product if name == "*" else OPERATORS[name], [self.strict(each) for each in arguments]
            if len(operands) == 2:
                left, right = operands
                return lambda world, scope: apply(left(world, scope), right(world, scope))
            return lambda world, scope: reduce(apply, [each(world, scope) for each in operands])
        if name in self._selectors:
            (constructor, at, sort), subject = self._selectors[name], self.strict(arguments[0])
            return lambda w, s: built.fields[at] if (built := subject(w, s)).constructor == constructor else Open(sort)
        parts = [self.lazy(each) for each in arguments]
        if name in self.totals:
            return self._total(self.totals[name], parts)
        return lambda world, scope: Built(name, tuple([each(world, scope) for each in parts]))

    def _total(self, total: Total, parts: list[Code]) -> Code:
        summand = self.strict(total.summand)

        def code(world: World, scope: Scope) -> int:
            inner = dict(zip(total.parameters, [each(world, scope) for each in parts], strict=True))
            end, key = world.force(inner[total.end]), (total.name, *map(id, list(inner.values())[:-1]))
            if abs(end) > _LONGEST_RANGE:
                raise TooFar
            if end < 0:
                return -sum(summand(world, inner | {total.end: at}) for at in range(end, 0))
            _, sums = world.known.setdefault(key, (inner, [0]))  # which keeps the arguments, and so their ids, alive
            while len(sums) <= end:
                sums.append(sums[-1] + summand(world, inner | {total.end: len(sums) - 1}))
            return sums[end]

        return code

    def demand(self, term: Term) -> Code:
        """Code that makes the constraint true if it can, and says whether it did."""
        match term:
            case ("and", *parts):
                steps = [self.demand(part) for part in parts]
                return lambda world, scope: all(step(world, scope) for step in steps)
            case ("or", *parts):
                return _first_of([self.demand(part) for part in parts])
            case ("=", left, ("+", ("*", Var() as quotient, right), Var() as rest)) if not isinstance(right, int):
                return self._division(term, self.strict(left), self.strict(right), quotient, rest)
            case ("=", left, right):
                one, other = self.lazy(left), self.lazy(right)
                return lambda world, scope: world.unify(one(world, scope), other(world, scope))
            case smt.Quantified(_, (index,), ("=", ("select", array, at), value)) if at == index:
                whole, cell = self.lazy(array), self.lazy(value)
                return lambda world, scope: world.unify(
                    whole(world, scope), Computed(lambda later, at: cell(later, {**scope, index: at}))
                )
            case smt.Quantified(_, (index,), ("or", unless, ("not", ("and", (_, start, _), (_, _, end))), agree)):
                return self._for_each(index, unless, self.strict(start), self.strict(end), self.demand(agree))
            case _:
                return self.strict(term)

    def _for_each(self, index: Var, unless: Term, start: Code, end: Code, holds: Code) -> Code:
        is_excused = self.strict(unless)

        def code(world: World, scope: Scope) -> bool:
            if is_excused(world, scope):
                return True
            if (
                len(cells := range(first := start(world, scope), min(end(world, scope), first + 2**20)))
                > _LONGEST_RANGE
            ):
                raise TooFar
            return all(holds(world, {**scope, index: at}) for at in cells)

        return code

    def _division(self, whole: Term, left: Code, right: Code, quotient: Var, rest: Var) -> Code:
        """The equation by which the clauses divide by a variable."""
        holds = self.strict(whole)

        def code(world: World, scope: Scope) -> bool:
            if all(type(world.follow(scope[each])) is Open for each in (quotient, rest)):
                above, below = left(world, scope), right(world, scope)
                times = abs(above) // abs(below) * (1 if (above < 0) == (below < 0) else -1) if below else 0
                world.unify(scope[quotient], times)
                world.unify(scope[rest], above - times * below)
            return holds(world, scope)

        return code


def any_built(sort: Datatype, datatypes: Datatypes, pick: Callable[[int], int]) -> Built:
    name, fields = datatypes[sort][pick(len(datatypes[sort]))]
    return Built(name, tuple(Open(each) for _, each in fields))


def _product(left: int, right: int) -> int:
    if left.bit_length() + right.bit_length() > _LARGEST_BITS:
        raise TooFar
    return left * right


def _first_of(choices: list[Code]) -> Code:
    def code(world: World, scope: Scope) -> bool:
        size = len(world.known)
        for choice in choices:
            if choice(world, scope):
                return True
            world.undo(size)
        return False

    return code
