"""A theory as SMT-LIB text: what defines its functions, and the query that proves each lemma. This is trusted.

A definition cannot be a contradiction, since a recursive call counts only where the rank falls. A lemma's query
assumes the lemma only where the rank is lower. Triggers and weights are hints to the solver, and mean nothing.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from ....backends import smt
from ....backends.smt import Term, Var
from ...answers import Function, Lemma
from ...smt.sexpr import Unreadable
from ..recursions import LOWEST_RANK

OPERATORS = frozenset({"+", "-", "*", "div", "mod", "=", "<", "<=", ">", ">=", "and", "or", "not", "ite"})
_MOST_PARTS = 12  # of a value, that count as lower than it
_DEEPEST = 2
_WEIGHT = 4  # so that the solver follows only short chains of triggers


class Theory:
    def __init__(self, datatypes: smt.Datatypes, functions: Sequence[Function]) -> None:
        self._datatypes = datatypes
        self._functions: dict[smt.Function | None, Function] = {each.name: each for each in functions}
        constructors = [each for several in datatypes.values() for each in several]
        self._selectors: dict[smt.Function | None, smt.Sort] = {n: s for c in constructors for n, s in c.fields}
        self._built_in = {
            *OPERATORS,
            *self._selectors,
            *(f for c in constructors for f in (c.name, smt.Tester(c.name))),
        }
        for each in functions:
            lower = [other.name for other in functions if other.level < each.level]
            self._require(each.parameters, [each.rank], lower)
            self._require(each.parameters, [each.body], [f.name for f in functions if f.level <= each.level])
        self._bodies = {each.name: self._guarded(each, each.body) for each in functions}

    def _require(self, variables: tuple[Var, ...], terms: Iterable[Term], functions: Iterable[object]) -> None:
        known = {*self._built_in, *functions}
        parts = (part for term in terms for part in smt.subterms(term) if smt.value_of(part) is None)
        if len(set(variables)) < len(variables) or not all(
            p in variables or smt.function_of(p) in known for p in parts
        ):
            raise Unreadable("a function or a lemma is not well defined")

    def _guarded(self, owner: Function, term: Term) -> Term:
        term = smt.map_parts(term, lambda part: self._guarded(owner, part))
        callee = self._functions.get(smt.function_of(term))
        if callee is None or callee.level < owner.level:
            return term
        rank = _applied(callee.rank, callee.parameters, smt.arguments_of(term))
        return ("ite", self._falls(owner.rank, rank, _sort(callee.rank)), term, (f"{callee.name}/otherwise",))

    def _falls(self, old: Term, new: Term, sort: smt.Sort) -> Term:
        """An order without endless chains: integers above a bound, and values above their proper parts."""
        if _sort(old) == sort == smt.INT:
            return ("and", ("<=", LOWEST_RANK, old), ("<", new, old))
        parts = [
            (part, tests) for part, tests in islice(self._parts(old), _MOST_PARTS) if self._selectors[part[0]] == sort
        ]
        same = [smt.conjunction(tests) for part, tests in parts if part == new]
        return smt.disjunction(same or (smt.conjunction([*tests, ("=", new, part)]) for part, tests in parts))

    def _parts(self, value: Term) -> Iterator[tuple[smt.Application, list[Term]]]:
        """The values inside, outer ones first, each with the tests under which it is there."""
        todo: list[tuple[Term, smt.Sort, list[Term]]] = [(value, _sort(value), [])]
        for outer, sort, tests in todo:
            for each in self._datatypes[sort] if isinstance(sort, smt.Datatype) and len(tests) < _DEEPEST else ():
                for selector, inner in each.fields:
                    if isinstance(inner, smt.Datatype):
                        todo.append(((selector, outer), inner, [*tests, (smt.Tester(each.name), outer)]))
                        yield (selector, outer), todo[-1][2]

    def declarations(self) -> list[str]:
        """The functions, and the definition of each that descends into data, once for each constructor."""
        lines: list[str] = []
        for each in self._functions.values():
            lines.append(smt.declare_function(each.name, [var.sort for var in each.parameters], each.result))
            lines.append(smt.declare_function(f"{each.name}/otherwise", [], each.result))
        for each in self._functions.values():
            for constructor in self._datatypes[sort] if isinstance(sort := _sort(each.rank), smt.Datatype) else ():
                fields = _fresh("field", (sort for _, sort in constructor.fields))
                others = _fresh("argument", (var.sort for var in each.parameters))
                pairs = zip(each.parameters, others, strict=True)
                call = (each.name, *((constructor.name, *fields) if var is each.rank else new for var, new in pairs))
                lines.append(_for_all(smt.variables([call]), self._definition(call), [call]))
        return lines

    def _definition(self, call: smt.Application) -> tuple[str, Term, Term]:
        function = self._functions[call[0]]
        return ("=", call, _applied(self._bodies[function.name], function.parameters, call[1:]))

    def definitions(self, terms: Iterable[Term]) -> list[Term]:
        """The definition, said of each call in these terms. On integers it goes one call deeper, as no trigger does."""
        first = self._definitions(terms)
        on_integers = (fact for fact in first if _sort(self._functions[smt.function_of(fact[1])].rank) == smt.INT)
        return list(dict.fromkeys([*first, *self._definitions(on_integers)]))

    def _definitions(self, terms: Iterable[Term]) -> list[tuple[str, Term, Term]]:
        parts = dict.fromkeys(part for term in terms for part in smt.subterms(term))
        return [self._definition(part) for part in parts if isinstance(part, tuple) and part[0] in self._functions]

    def induction(self, lemma: Lemma) -> list[str]:
        """Declarations and assertions that have no model if the lemma follows by induction on its rank."""
        self._require(lemma.variables, [lemma.statement, lemma.rank, *lemma.triggers], self._functions)
        here, below = (_fresh(stem, (var.sort for var in lemma.variables)) for stem in ("any", "lower"))
        goal, rank = (_applied(term, lemma.variables, here) for term in (lemma.statement, lemma.rank))
        known, lower, *triggers = (
            _applied(term, lemma.variables, below) for term in (lemma.statement, lemma.rank, *lemma.triggers)
        )
        return [
            *map(smt.declare_constant, here),
            _for_all(below, ("=>", self._falls(rank, lower, _sort(lower)), known), triggers),
            *(f"(assert {smt.show(fact)})" for fact in (("not", goal), *self.definitions([goal]))),
        ]


def assumption(lemma: Lemma) -> str:
    bound = _fresh("any", (var.sort for var in lemma.variables))
    statement, *trigger = (_applied(term, lemma.variables, bound) for term in (lemma.statement, *lemma.triggers[:1]))
    return _for_all(bound, statement, trigger)


def _sort(rank: Term) -> smt.Sort:
    """A rank is a variable, or else an integer: the solver refuses any other term where it is compared."""
    return rank.sort if isinstance(rank, Var) else smt.INT


def _fresh(stem: str, sorts: Iterable[smt.Sort]) -> tuple[Var, ...]:
    return tuple(Var(f"{stem}/{index}", sort) for index, sort in enumerate(sorts))


def _applied(term: Term, variables: Sequence[Var], values: Sequence[Term]) -> Term:
    return smt.substitute(term, dict(zip(variables, values, strict=True)))


def _for_all(variables: Sequence[Var], body: Term, triggers: Sequence[Term]) -> str:
    hints = "".join(f" :pattern ({smt.show(each)})" for each in triggers)
    text = f"(! {smt.show(body)} :weight {_WEIGHT}{hints})"
    return f"(assert (forall {smt.show_variables(variables)} {text}))" if variables else f"(assert {smt.show(body)})"
