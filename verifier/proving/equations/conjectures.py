"""Equations that hold on every run tried. The left side is a call, or a call on the result of another."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations, islice, product
from typing import NamedTuple

from ....backends import smt
from ....backends.smt import Sort, Term, Var
from ...answers import Function
from .runs import Runner, Value

_SAMPLES = 40
_MOST_VARIABLES = 5
_MOST_TERMS = 2_500  # of one shape, for one operation
_MOST_RIGHT_SIDES = 3


class Conjecture(NamedTuple):
    left: smt.Application
    right: Term


class _Operation(NamedTuple):
    name: str
    parameters: tuple[Sort, ...]
    result: Sort


class _Known(NamedTuple):
    term: Term
    value: Value  # on the first sample


class Conjectures:
    def __init__(self, datatypes: smt.Datatypes, functions: Sequence[Function]) -> None:
        self._runner = Runner(datatypes, functions)
        # Lemmas about a function on one sort, such as `append`, tend to be needed for the others.
        self._functions = sorted(functions, key=lambda each: len({each.result, *(v.sort for v in each.parameters)}))
        self._constants: dict[Sort, list[Term]] = {smt.INT: [0, 1], smt.BOOL: [smt.TRUE, smt.FALSE]}
        self._constants |= {sort: [(c.name,) for c in several if not c.fields] for sort, several in datatypes.items()}
        self._built_in = [_Operation(sign, (smt.INT, smt.INT), smt.INT) for sign in "+*-"]
        self._built_in += [_Operation(sign, (smt.BOOL, smt.BOOL), smt.BOOL) for sign in ("and", "or")]
        for sort, constructors in datatypes.items():
            self._built_in.append(_Operation("=", (sort, sort), smt.BOOL))
            self._built_in += [
                _Operation(c.name, tuple(s for _, s in c.fields), sort) for c in constructors if c.fields
            ]
        self._banks: dict[tuple[frozenset[Var], Sort], _Bank] = {}

    def __iter__(self) -> Iterator[Conjecture]:
        """Simple ones first. A function that only copies or compares takes no part in the later ones."""
        for function in list(self._functions):
            found = list(self._about(function, None, None))
            is_plain = found and len(smt.variables([found[0].left])) == len(function.parameters)
            if is_plain and not self._called(found[0].right):
                self._functions.remove(function)
                self._banks.clear()
                del found[1:]
            yield from found
        pairs = sorted(product(self._functions, repeat=2), key=lambda pair: max(map(self._functions.index, pair)))
        for outer, inner in pairs:
            for position, var in enumerate(outer.parameters):
                if var.sort == inner.result and isinstance(var.sort, smt.Datatype):
                    yield from self._about(outer, position, inner)

    def _about(self, function: Function, position: int | None, inner: Function | None) -> Iterator[Conjecture]:
        own = [var for index, var in enumerate(function.parameters) if index != position]
        slots = [
            (each, var) for each, some in ((function, own), (inner, inner.parameters if inner else ())) for var in some
        ]
        # An accumulator starts as a constant, and some equations hold only then.
        free = [i for i, (each, var) in enumerate(slots) if each and var not in smt.variables([each.rank])]
        fixings = [{}, *({i: constant} for i in free for constant in self._constants.get(slots[i][1].sort, ()))]
        for fixed in fixings if len(slots) <= _MOST_VARIABLES else ():
            counts = Counter[Sort]()
            arguments = [fixed[i] if i in fixed else _next(var.sort, counts) for i, (_, var) in enumerate(slots)]
            row = arguments[: len(own)]
            if inner and position is not None:
                row.insert(position, (inner.name, *arguments[len(own) :]))
            left = (function.name, *row)
            found = list(self._right_sides(left, function.result))
            yield from (Conjecture(left, right) for right in found)
            if not fixed and found and not self._called(found[0]):
                return

    def _called(self, term: Term) -> frozenset[smt.Function | None]:
        return frozenset(map(smt.function_of, smt.subterms(term))) & {each.name for each in self._functions}

    def _right_sides(self, left: smt.Application, sort: Sort) -> Iterator[Term]:
        """The smallest terms with the same values, each made of other functions than those before it."""
        variables = smt.variables([left])
        if (key := (frozenset(variables), sort)) not in self._banks:
            own = [_Operation(f.name, tuple(v.sort for v in f.parameters), f.result) for f in self._functions]
            own.sort(key=lambda each: len(each.parameters))
            self._banks[key] = _Bank(self._runner, variables, self._constants, own + self._built_in, sort)
        seen: list[frozenset[smt.Function | None]] = []
        for term in self._banks[key].equal_to(left):
            called = self._called(term)
            if not _feeds(left, term) and not any(earlier <= called for earlier in seen):
                seen.append(called)
                yield term
                if not called or len(seen) == _MOST_RIGHT_SIDES:
                    return


def _feeds(left: Term, right: Term) -> bool:
    """Whether the right side holds the left one, as it is or on larger terms. The solver would unfold it for ever."""

    def growth(pattern: Term, term: Term) -> int | None:
        if isinstance(pattern, Var):
            return len(smt.arguments_of(term))
        if not isinstance(pattern, tuple) or pattern[0] != smt.function_of(term):
            return 0 if pattern == term else None
        parts = list(map(growth, pattern[1:], smt.arguments_of(term)))
        return None if None in parts else sum(filter(None, parts))

    return any(part == left or growth(left, part) for part in smt.subterms(right))


def _next(sort: Sort, counts: Counter[Sort]) -> Var:
    counts[sort] += 1
    return Var(f"{smt.show_sort(sort)}/value.{counts[sort]}", sort)


class _Bank:
    """The terms of one sort with up to three operations, filed under their value on one sample."""

    def __init__(
        self,
        runner: Runner,
        variables: tuple[Var, ...],
        constants: dict[Sort, list[Term]],
        operations: list[_Operation],
        sort: Sort,
    ) -> None:
        self._runner = runner
        # Few terms agree on a sample with large and distinct values.
        large = (runner.sample(variables, range(2, 4)) for _ in range(_SAMPLES))
        first = max(large, key=lambda sample: len(set(sample.values()) - {0, 1, 2, 6}))
        self._samples = [first, *(runner.sample(variables, range(5)) for _ in range(_SAMPLES))]
        leaves = {each: [self._known(term) for term in terms] for each, terms in constants.items()}
        for var in reversed(variables):
            leaves.setdefault(var.sort, []).insert(0, self._known(var))
        simple: dict[Sort, list[_Known]] = {}
        for operation in operations:
            for each in self._applied(operation, [leaves.get(one, []) for one in operation.parameters]):
                earlier = leaves.get(operation.result, []) + simple.setdefault(operation.result, [])
                if not any(each.value == other.value and self._is_copy(each.term, other.term) for other in earlier):
                    simple[operation.result].append(each)
        terms = leaves.get(sort, []) + simple.get(sort, [])
        for count, operation in product((1, 2), (each for each in operations if each.result == sort)):
            for deep in combinations(range(len(operation.parameters)), count):
                columns = [(simple if i in deep else leaves).get(one, []) for i, one in enumerate(operation.parameters)]
                terms += self._applied(operation, columns)
        self._filed: dict[Value, list[Term]] = {}
        for term, value in terms:
            self._filed.setdefault(value, []).append(term)

    def _known(self, term: Term) -> _Known:
        return _Known(term, self._runner.value(term, self._samples[0]))

    def _applied(self, operation: _Operation, columns: list[list[_Known]]) -> Iterator[_Known]:
        for row in islice(product(*columns), _MOST_TERMS):
            if (value := self._runner.apply(operation.name, [each.value for each in row])) is not None:
                yield _Known((operation.name, *(each.term for each in row)), value)

    def _is_copy(self, term: Term, other: Term) -> bool:
        """Calls of two functions both stay, even if they agree: a proof may work with only one of them."""
        is_leaf = not smt.arguments_of(other)
        return (is_leaf or smt.function_of(term) == smt.function_of(other)) and self._agree(term, other)

    def _agree(self, left: Term, right: Term) -> bool:
        defined = 0
        for sample in self._samples:
            one, other = self._runner.value(left, sample), self._runner.value(right, sample)
            if one is not None and other is not None:
                defined += 1
                if one != other:
                    return False
        return 3 * defined >= len(self._samples)

    def equal_to(self, left: Term) -> Iterator[Term]:
        return (term for term in self._filed.get(self._known(left).value, ()) if self._agree(left, term))
