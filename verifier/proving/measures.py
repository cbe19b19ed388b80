"""The measures that any datatype has: its constructor, its fields, and size, sums and extremes if it is recursive."""

from collections import Counter
from collections.abc import Callable, Hashable
from enum import IntEnum

from ...backends import smt
from ...backends.clauses import System
from ...backends.smt import Term
from ...translator.graphs import components, on_cycles
from ..answers import Measure
from .abstraction import field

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
        sort: str,
        result: str,
        case: Callable[[int], Term],
        argument: tuple[str, int] | None = None,
    ) -> Measure:
        if key not in self.made:
            # Entered before its cases are, which may refer to it.
            self.made[key] = Measure(f"measure/{len(self.made)}", label, sort, result, (), argument)
            cases = tuple([case(index) for index in range(len(self.datatypes[sort]))])
            self.made[key] = self.made[key]._replace(cases=cases)
        return self.made[key]

    def _name(self, sort: str, constructor: int) -> str:
        return self.datatypes[sort][constructor].name.split("/")[-1]

    def tag(self, sort: str) -> Measure:
        if len(self.datatypes[sort]) == 2:
            return self.define(("tag", sort), f"is_{self._name(sort, 1)}", sort, "Bool", lambda c: smt.literal(c == 1))
        return self.define(("tag", sort), "variant", sort, "Int", str)

    def holds(self, tag: Term, sort: str, constructor: int) -> Term:
        if len(self.datatypes[sort]) == 2:
            return tag if constructor else smt.negation(tag)
        return ("=", tag, str(constructor))

    def part(self, sort: str, constructor: int, index: int, inner: Measure | None = None) -> Measure:
        """A field, or a measure of it; zero or false under any other constructor."""
        result = inner.result if inner else self.datatypes[sort][constructor].fields[index][1]
        value = (inner.name, field(index)) if inner else field(index)
        label = f"{self._name(sort, constructor)}_{index}" + (f"_{inner.label}" if inner else "")
        key = ("part", sort, constructor, index, inner and inner.name)
        return self.define(key, label, sort, result, lambda c: value if c == constructor else nothing(result))

    def of(self, sort: str) -> list[Measure]:
        return [measure for measure in self.made.values() if measure.sort == sort]

    def complete(self, detail: Detail) -> tuple[Measure, ...]:
        """Add the generic measures, inner types first."""

        def inner(sort: str) -> list[str]:
            return [each for _, _, each in self._fields(sort) if each in self.datatypes]

        recursive = on_cycles(self.datatypes, inner)
        for group in components(self.datatypes, inner):
            if group[0] in recursive and detail >= Detail.SUMS:
                self._aggregate(group, detail)
            for sort in group if group[0] not in recursive or detail >= Detail.SHAPE else ():
                self.tag(sort)
                for constructor, index, each in self._fields(sort):
                    for measure in [] if each in group else self.of(each) if each in self.datatypes else [None]:
                        if len(self.of(sort)) < _MOST_MEASURES:
                            self.part(sort, constructor, index, measure)
        return _distinct(list(self.made.values()))

    def _fields(self, sort: str) -> list[tuple[int, int, str]]:
        constructors = enumerate(self.datatypes[sort])
        return [(c, i, each) for c, constructor in constructors for i, (_, each) in enumerate(constructor.fields)]

    def _aggregate(self, group: list[str], detail: Detail) -> None:
        elements: list[tuple[str, int, Term]] = []
        for sort in group:
            for constructor, index, each in self._fields(sort):
                if each in self.datatypes and each not in group:
                    values = [((m.name, field(index)), m.result) for m in self.of(each)]
                else:
                    values = [] if each in group else [(field(index), each)]
                elements += [(sort, constructor, v if r == "Int" else ("ite", v, "1", "0")) for v, r in values]
        for sort in group:
            self._total(group, sort, "node_count", lambda sort, c: ["1"] if self._children(group, sort, c) else [])
            for number, (home, constructor, value) in enumerate(elements[:_MOST_SUMS]):
                own = {(home, constructor): [value]}
                suffix = f"_{number}" if len(elements) > 1 else ""
                self._total(group, sort, f"element_sum{suffix}", lambda *at, own=own: own.get(at, []))
                for sign, label in (("<=", "least"), (">=", "greatest")) if detail >= Detail.EXTREMES else ():
                    self._extreme(group, sort, f"{label}{suffix}", sign, own)

    def _children(self, group: list[str], sort: str, constructor: int) -> list[tuple[str, str]]:
        fields = enumerate(self.datatypes[sort][constructor].fields)
        return [(field(index), each) for index, (_, each) in fields if each in group]

    def _total(self, group: list[str], sort: str, label: str, own: Callable[[str, int], list[Term]]) -> Measure:
        def case(c: int) -> Term:
            below = [(self._total(group, each, label, own).name, name) for name, each in self._children(group, sort, c)]
            terms = [*own(sort, c), *below]
            return ("+", *terms) if len(terms) > 1 else terms[0] if terms else "0"

        return self.define((label, sort), label, sort, "Int", case)

    def _extreme(
        self, group: list[str], sort: str, label: str, sign: str, own: dict[tuple[str, int], list[Term]]
    ) -> Measure:
        def case(c: int) -> Term:
            best: Term | None = next(iter(own.get((sort, c), ())), None)
            for name, each in self._children(group, sort, c):
                below = (self._extreme(group, each, label, sign, own).name, name)
                # A first constructor without fields holds no element, and does not count.
                is_empty = self.holds((self.tag(each).name, name), each, 0)
                ignored = [] if self.datatypes[each][0].fields else [is_empty]
                best = below if best is None else ("ite", smt.disjunction([*ignored, (sign, best, below)]), best, below)
            return best or "0"

        return self.define((label, sort), label, sort, "Int", case)


def _distinct(measures: list[Measure]) -> tuple[Measure, ...]:
    """Leave out a generic measure that the program has already defined as a fold."""

    def outline(term: Term, name: str) -> Hashable:
        if isinstance(term, str):
            return "" if term == name else term
        if term[0] != "+":
            return tuple(outline(part, name) for part in term)
        return frozenset(Counter(outline(part, name) for part in _summands(term)).items())

    first: dict[Hashable, str] = {}
    same = {m.name: first.setdefault((m.sort, *(outline(c, m.name) for c in m.cases)), m.name) for m in measures}

    def rename(term: Term) -> Term:
        return same.get(term, term) if isinstance(term, str) else tuple(map(rename, term))

    return tuple(m._replace(cases=tuple(map(rename, m.cases))) for m in measures if same[m.name] == m.name)


def _summands(term: Term) -> list[Term]:
    return [each for part in term[1:] for each in _summands(part)] if term[:1] == ("+",) else [term]


def nothing(sort: str) -> Term:
    return "0" if sort == "Int" else "false"
