"""The measures that any datatype has: its constructor, its fields, and size, sums and extremes if it is recursive."""

from collections import Counter
from collections.abc import Callable, Hashable
from enum import IntEnum

from ...backends import smt
from ...backends.clauses import System
from ...backends.smt import Datatype, Sort, Term, Var
from ...translator.graphs import components, on_cycles
from ..answers import Measure
from .abstraction import fields

_MOST_SUMS = 4
_MOST_MEASURES = 40  # of a type that is not recursive


class Detail(IntEnum):
    """How much is kept of a recursive type, besides the program's own folds. Less is faster."""

    FOLDS = 0
    SUMS = 1
    SHAPE = 2  # also the outermost constructor and its integers
    EXTREMES = 3


class Measures:
    """A growing set of measures, each made once."""

    def __init__(self, system: System) -> None:
        self.datatypes = system.datatypes
        self.made: dict[Hashable, Measure] = {}

    def define(
        self,
        key: Hashable,
        label: str,
        sort: Datatype,
        result: Sort,
        case: Callable[[int], Term],
        argument: tuple[str, int] | None = None,
    ) -> Measure:
        if key not in self.made:
            # Entered before its cases are, which may refer to it.
            self.made[key] = Measure(f"measure/{len(self.made)}", label, sort, result, (), argument)
            cases = tuple([case(index) for index in range(len(self.datatypes[sort]))])
            self.made[key] = self.made[key]._replace(cases=cases)
        return self.made[key]

    def _name(self, sort: Datatype, constructor: int) -> str:
        return self.datatypes[sort][constructor].name.split("/")[-1]

    def tag(self, sort: Datatype) -> Measure:
        if len(self.datatypes[sort]) == 2:
            return self.define(
                ("tag", sort), f"is_{self._name(sort, 1)}", sort, smt.BOOL, lambda c: smt.literal(c == 1)
            )
        return self.define(("tag", sort), "variant", sort, smt.INT, lambda c: c)

    def holds(self, tag: Term, sort: Datatype, constructor: int) -> Term:
        if len(self.datatypes[sort]) == 2:
            return tag if constructor else smt.negation(tag)
        return ("=", tag, constructor)

    def part(self, sort: Datatype, constructor: int, index: int, inner: Measure | None = None) -> Measure:
        """A field, or a measure of it; zero or false under any other constructor."""
        field = fields(self.datatypes[sort][constructor])[index]
        result = inner.result if inner else field.sort
        value = (inner.name, field) if inner else field
        label = f"{self._name(sort, constructor)}_{index}" + (f"_{inner.label}" if inner else "")
        key = ("part", sort, constructor, index, inner and inner.name)
        return self.define(key, label, sort, result, lambda c: value if c == constructor else nothing(result))

    def of(self, sort: Datatype) -> list[Measure]:
        return [measure for measure in self.made.values() if measure.sort == sort]

    def complete(self, detail: Detail) -> tuple[Measure, ...]:
        """Add the generic measures, inner types first."""

        def inner(sort: Datatype) -> list[Datatype]:
            return [field.sort for _, _, field in self._fields(sort) if isinstance(field.sort, Datatype)]

        recursive = on_cycles(self.datatypes, inner)
        for group in components(self.datatypes, inner):
            if group[0] in recursive and detail >= Detail.SUMS:
                self._aggregate(group, detail)
            for sort in group if group[0] not in recursive or detail >= Detail.SHAPE else ():
                self.tag(sort)
                for constructor, index, field in self._fields(sort):
                    if isinstance(each := field.sort, smt.Array):
                        continue
                    for measure in [] if each in group else self.of(each) if isinstance(each, Datatype) else [None]:
                        if len(self.of(sort)) < _MOST_MEASURES:
                            self.part(sort, constructor, index, measure)
        return _distinct(list(self.made.values()))

    def _fields(self, sort: Datatype) -> list[tuple[int, int, Var]]:
        constructors = enumerate(self.datatypes[sort])
        return [(c, i, field) for c, constructor in constructors for i, field in enumerate(fields(constructor))]

    def _aggregate(self, group: list[Datatype], detail: Detail) -> None:
        elements: list[tuple[Datatype, int, Term]] = []
        for sort in group:
            for constructor, _, field in self._fields(sort):
                values: list[tuple[Term, Sort]] = [(field, field.sort)] if isinstance(field.sort, smt.Scalar) else []
                if isinstance(field.sort, Datatype) and field.sort not in group:
                    values = [((m.name, field), m.result) for m in self.of(field.sort)]
                elements += [(sort, constructor, v if r == smt.INT else ("ite", v, 1, 0)) for v, r in values]
        for sort in group:
            self._total(group, sort, "node_count", lambda sort, c: [1] if self._children(group, sort, c) else [])
            for number, (home, constructor, value) in enumerate(elements[:_MOST_SUMS]):
                own = {(home, constructor): [value]}
                suffix = f"_{number}" if len(elements) > 1 else ""
                self._total(group, sort, f"element_sum{suffix}", lambda *at, own=own: own.get(at, []))
                for sign, label in (("<=", "least"), (">=", "greatest")) if detail >= Detail.EXTREMES else ():
                    self._extreme(group, sort, f"{label}{suffix}", sign, own)

    def _children(self, group: list[Datatype], sort: Datatype, constructor: int) -> list[tuple[Var, Datatype]]:
        each = fields(self.datatypes[sort][constructor])
        return [(field, field.sort) for field in each if isinstance(field.sort, Datatype) and field.sort in group]

    def _total(
        self, group: list[Datatype], sort: Datatype, label: str, own: Callable[[Datatype, int], list[Term]]
    ) -> Measure:
        def case(c: int) -> Term:
            below = [(self._total(group, each, label, own).name, name) for name, each in self._children(group, sort, c)]
            terms = [*own(sort, c), *below]
            return ("+", *terms) if len(terms) > 1 else terms[0] if terms else 0

        return self.define((label, sort), label, sort, smt.INT, case)

    def _extreme(
        self, group: list[Datatype], sort: Datatype, label: str, sign: str, own: dict[tuple[Datatype, int], list[Term]]
    ) -> Measure:
        def case(c: int) -> Term:
            best: Term | None = next(iter(own.get((sort, c), ())), None)
            for name, each in self._children(group, sort, c):
                below = (self._extreme(group, each, label, sign, own).name, name)
                # A first constructor without fields holds no element, and does not count.
                is_empty = self.holds((self.tag(each).name, name), each, 0)
                ignored = [] if self.datatypes[each][0].fields else [is_empty]
                best = below if best is None else ("ite", smt.disjunction([*ignored, (sign, best, below)]), best, below)
            return 0 if best is None else best

        return self.define((label, sort), label, sort, smt.INT, case)


def _distinct(measures: list[Measure]) -> tuple[Measure, ...]:
    """Leave out a generic measure that the program has already defined as a fold."""

    def outline(term: Term, name: str) -> Hashable:
        if not isinstance(term, tuple):
            return term
        if term[0] != "+":
            return (None if term[0] == name else term[0], *(outline(part, name) for part in term[1:]))
        return frozenset(Counter(outline(part, name) for part in smt.operands("+", term)).items())

    first: dict[Hashable, str] = {}
    same = {m.name: first.setdefault((m.sort, *(outline(c, m.name) for c in m.cases)), m.name) for m in measures}

    return tuple(
        m._replace(cases=tuple(smt.rename(c, same) for c in m.cases)) for m in measures if same[m.name] == m.name
    )


def nothing(sort: Sort) -> Term:
    return 0 if sort == smt.INT else smt.FALSE
