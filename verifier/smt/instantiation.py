"""Where to apply a fact about all cells: at the cells that a query reads or writes.

A solver is far more dependable without quantifiers. Any choice of instances is sound, and a poor one costs a proof.
"""

from collections.abc import Hashable, Iterable, Sequence
from functools import lru_cache
from itertools import islice, product

from ...backends import smt
from ...backends.smt import Quantified, Term, Var
from . import linear

Point = tuple[Term, ...]  # a value for each variable of a fact

_ELSEWHERE = ("elsewhere",)  # stands for all arrays inside values of datatypes
TOTAL = "array.sum/"  # starts the name of a sum over an array, which is used at an index as a cell is


def cell_of(term: Term) -> tuple[Term, Term] | None:
    """The array and the index of a read."""
    if isinstance(term, tuple) and isinstance(term[0], str) and (term[0] == "select" or term[0].startswith(TOTAL)):
        return smt.arguments_of(term)[0], smt.arguments_of(term)[-1]
    return None


@lru_cache(maxsize=1 << 15)
def reads(term: Term) -> tuple[Term, ...]:
    return tuple(dict.fromkeys(part for part in smt.subterms(term) if cell_of(part)))


def instances(facts: Sequence[Quantified], terms: Iterable[Term], rounds: int = 4, most: int = 60) -> list[list[Point]]:
    """For each fact, its points, with `most` values for a variable. An instance may read cells for the next round."""
    if not facts:
        return []
    cells = Cells([*terms, *facts])
    patterns = [[_patterns(fact, var) for var in fact.variables] for fact in facts]
    found: list[dict[Point, None]] = [{} for _ in facts]
    for remaining in reversed(range(rounds)):
        fresh: list[Term] = []
        for fact, columns, points in zip(facts, patterns, found, strict=True):
            width = most if len(columns) == 1 else most // 2
            cells_read = reads(fact.body) if remaining else []
            for point in product(*(list(islice(cells.matching(column), width)) for column in columns)):
                if point not in points:
                    points[point] = None
                    fresh += (
                        smt.substitute(read, dict(zip(fact.variables, point, strict=True))) for read in cells_read
                    )
        if not cells.add(fresh):
            break
    return [list(points) for points in found]


def at(fact: Quantified, point: Point) -> Term:
    return smt.substitute(fact.body, dict(zip(fact.variables, point, strict=True)))


def grounded(terms: Sequence[Term], context: Iterable[Term] = (), rounds: int = 4, most: int = 60) -> list[Term]:
    """What follows from the terms, without the quantifiers that stand outermost in them."""
    flat = [each for term in terms for each in smt.operands("and", term)]
    facts = [term for term in flat if is_universal(term) and isinstance(term, Quantified)]
    plain = [term for term in flat if not is_universal(term)]
    points = instances(facts, [*plain, *context], rounds, most)
    return plain + [at(fact, point) for fact, each in zip(facts, points, strict=True) for point in each]


def is_universal(term: Term) -> bool:
    return (
        isinstance(term, Quantified) and term.quantifier == "forall" and {v.sort for v in term.variables} == {smt.INT}
    )


def _patterns(fact: Quantified, var: Var) -> list[tuple[Term, linear.Sum, int]]:
    """For each read at `factor * var + rest`: the array, the rest and the factor."""
    found: dict[Term, tuple[Term, linear.Sum, int]] = {}
    for part in smt.subterms(fact.body):
        if cell := cell_of(part):
            array, index = cell
            rest = linear.as_sum(index)
            if (factor := rest.pop(var, 0)) and not set(fact.variables).intersection(smt.variables(rest)):
                found[part] = array, rest, factor
    return list(found.values())


class Cells:
    """The indices at which each array is used. Arrays that are made of each other, or equated, share theirs."""

    def __init__(self, terms: Sequence[Term]) -> None:
        self._parents: dict[Term, Term] = {}
        self._indices: dict[Hashable, dict[Term, linear.Sum]] = {}
        for part in (part for term in terms for part in smt.subterms(term) if isinstance(part, tuple)):
            arrays = [each for each in part[1:] if isinstance(smt.sort_of(each), smt.Array)]
            if arrays and not cell_of(part):
                others = [] if part[0] in ("=", "store", "ite") else [_ELSEWHERE]
                if isinstance(part[0], smt.Filled):
                    others = [part]
                first, *rest = (
                    self._root(each) for each in (*arrays, *(smt.arguments_of(part) if part[0] == "=" else others))
                )
                self._parents.update({each: first for each in rest if each != first})
        self.add(terms)

    def _root(self, array: Term) -> Term:
        while smt.function_of(array) in ("store", "select", "ite"):
            array = smt.arguments_of(array)[smt.function_of(array) == "ite"]
        if isinstance(array, tuple) and isinstance(array[0], str):
            array = _ELSEWHERE
        passed: list[Term] = []
        while array in self._parents:
            passed.append(array)
            array = self._parents[array]
        self._parents.update(dict.fromkeys(passed, array))  # a deep unrolling makes long chains
        return array

    def _family(self, array: Term) -> Hashable:
        root = self._root(array)
        return root if root == self._root(_ELSEWHERE) else (root, smt.sort_of(array))

    def add(self, terms: Iterable[Term]) -> bool:
        """Say whether there was a new index."""
        grew = False
        for term in terms:
            bound = set(term.variables) if isinstance(term, Quantified) else None
            for part in smt.subterms(term):
                if cell := smt.arguments_of(part)[:2] if smt.function_of(part) == "store" else cell_of(part):
                    array, index = cell
                    if bound and bound.intersection(smt.variables([index])):
                        continue
                    known = self._indices.setdefault(self._family(array), {})
                    if (index := linear.normal(index)) not in known:
                        known[index], grew = linear.as_sum(index), True
        return grew

    def of(self, array: Term) -> list[Term]:
        return list(self._indices.get(self._family(array), ()))

    def matching(self, patterns: list[tuple[Term, linear.Sum, int]]) -> Iterable[Term]:
        """The values of a variable at which one of its reads meets a known index, the earliest indices first."""
        if not patterns:
            return dict.fromkeys([*(index for known in self._indices.values() for index in known), 0])
        ranked: list[tuple[int, Term]] = []
        for array, rest, factor in patterns:
            for rank, (index, total) in enumerate(self._indices.get(self._family(array), {}).items()):
                if factor == 1 and not rest:
                    ranked.append((rank, index))
                    continue
                value = linear.as_term(
                    linear.combine([(1 if factor > 0 else -1, total), (-1 if factor > 0 else 1, rest)])
                )
                ranked.append((rank, value if abs(factor) == 1 else ("div", value, abs(factor))))
        return dict.fromkeys(value for _, value in sorted(ranked, key=lambda pair: pair[0]))
