"""Coq's `lia` knows nothing of a cell, a measure or a quotient. These are the instances of lemmas that tell it.

An atom is such a term whose value is an integer or a bool. Each fact here comes with the Coq term that proves it.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from ...backends import smt
from ...backends.contracts import Contracts, Defined
from ...backends.coq_terms import Terms, Theory
from ...backends.logic import COMPARISONS, QUOTIENT, REMAINDER
from ...backends.smt import Quantified, Term, Var
from .problem import truncated
from .steps import NotExportable

_KNOWN_TO_LIA = frozenset({*COMPARISONS, "=", "+", "-", "*", "and", "or", "not"})
_HOLE = Var("hole/n", smt.INT)
_DEEPEST = 3  # selectors applied to the sides of an equation

Context = Callable[[Term], Term]


class Lemma(NamedTuple):
    fact: Term  # it may have quantifiers outermost
    proof: Callable[[], str]  # most facts are never printed
    is_unfolding: bool = False  # its new atoms are not unfolded in turn, as that would never end


def variant(sort: smt.Datatype) -> str:
    """The fold that numbers the constructors."""
    return f"{sort.name}/variant"


def applied(each: Defined, arguments: Iterable[Term]) -> Term:
    return smt.substitute(each.body, dict(zip(each.parameters, arguments, strict=True)))


class Atoms:
    def __init__(self, theory: Theory, contracts: Contracts) -> None:
        self._theory, self._signature, self._contracts = theory, theory.signature, contracts
        self._within: dict[Term, tuple[Term, ...]] = {}
        self.terms = Terms(theory)  # the scope of the lemma that is being proved
        self.proved: set[smt.Datatype] = set()  # the types whose lemmas may be used

    def is_scalar(self, term: Term) -> bool:
        return isinstance(self._signature.sort(term), smt.Scalar)

    def is_atom(self, term: Term) -> bool:
        return isinstance(term, tuple) and term[0] not in _KNOWN_TO_LIA and self.is_scalar(term)

    def within(self, term: Term) -> tuple[Term, ...]:
        """At any depth, in a term without quantifiers."""
        if term not in self._within:
            if smt.function_of(term) == "=" and not self.is_scalar(smt.arguments_of(term)[0]):
                raise NotExportable("an invariant tests two values of a datatype or two sequences for equality")
            inner = (atom for part in smt.arguments_of(term) for atom in self.within(part))
            self._within[term] = tuple(dict.fromkeys([*inner, *([term] if self.is_atom(term) else [])]))
        return self._within[term]

    def outline(self, term: Term) -> tuple[Term, list[Term]]:
        """The term with holes for its integer arguments, also in the arrays and data that it looks into."""
        numbers: list[Term] = []

        def change(part: Term) -> Term:
            if self._signature.sort(part) != smt.INT:
                return part if self.is_scalar(part) else smt.map_parts(part, change)
            numbers.append(part)
            return _HOLE

        return (term, []) if smt.function_of(term) == "ite" else (smt.map_parts(term, change), numbers)

    def congruences(self, atoms: Iterable[Term]) -> Iterator[Lemma]:
        alike: dict[Term, list[tuple[Term, list[Term]]]] = {}
        for atom in atoms:
            outline, numbers = self.outline(atom)
            alike.setdefault(outline, []).append((atom, numbers))
        for (one, ours), (other, theirs) in (pair for group in alike.values() for pair in combinations(group, 2)):
            unequal: list[Term] = [("not", ("=", a, b)) for a, b in zip(ours, theirs, strict=True) if a != b]
            yield Lemma(("or", *unequal, ("=", one, other)), lambda: "ltac:(congruent)")

    def _call(self, head: object, *arguments: Term) -> Callable[[], str]:
        """`head` is Coq's text, or else the key of a name."""

        def text() -> str:
            name = head if isinstance(head, str) else self._theory.names[head]
            return " ".join([name, *map(self.terms.value, arguments)])

        return text

    def _under(self, head: str, arguments: Sequence[Term], hole: Term, context: Context) -> Callable[[], str]:
        """A lemma that ends with a function from the value of `hole` to an atom."""
        return lambda: f"{self._call(head, *arguments)()} {self._function(self._signature.sort(hole), context)}"

    def _function(self, sort: smt.Sort, context: Context) -> str:
        var = Var("hole/z", sort)
        return f"(fun{self.terms.binders([var])} => {self.terms.value(context(var), 200)})"

    def about(self, atom: Term, ghosts: Sequence[Term], may_unfold: bool) -> Iterator[Lemma]:
        """`ghosts` are the values of the ghost that matter."""
        assert isinstance(atom, tuple)
        if reduced := self._reduced(atom, lambda term: term):
            yield reduced
            return
        contracts, function, arguments = self._contracts, atom[0], smt.arguments_of(atom)
        if function in (QUOTIENT, REMAINDER):
            left, right = arguments
            facts = truncated(left, right, (QUOTIENT, *arguments), (REMAINDER, *arguments))
            yield Lemma(("or", ("=", right, 0), ("and", *facts)), self._call("truncated", *arguments))
        elif function in ("div", "mod"):
            (left, right), rest = arguments, ("mod", *arguments)
            equation: Term = ("=", left, ("+", ("*", right, ("div", *arguments)), rest))
            below: Term = ("or", ("<", rest, right), ("<", ("+", rest, right), 0))
            fact: Term = ("or", ("=", right, 0), ("and", equation, ("<=", 0, rest), below))
            yield Lemma(fact, self._call("euclidean", *arguments))
        elif function == "same":
            yield from self._comparison(atom)
        elif function in contracts.folds:
            yield from self._of_value(arguments[-1], ghosts)
        elif function in contracts.sums:
            yield from self._of_sum(str(function), arguments, may_unfold)
        elif function in contracts.recursions and may_unfold:
            unfolded = applied(contracts.recursions[str(function)], arguments)
            yield Lemma(("=", atom, unfolded), self._call((function, "equation"), *arguments), is_unfolding=True)

    def _reduced(self, term: Term, context: Context) -> Lemma | None:
        """The first step that takes apart what has been put together, as in a read of a write."""
        whole, folds = context(term), self._contracts.folds

        def becomes(value: Term) -> Term:
            return ("=", whole, context(value))

        match term:
            case ("ite", condition, then, otherwise):
                arms = (
                    ("and", ("=", condition, smt.literal(t)), becomes(v)) for t, v in ((True, then), (False, otherwise))
                )
                return Lemma(("or", *arms), self._under("if_cases", (condition, then, otherwise), term, context))
            case ("select", ("store", array, at, value), index):
                hit: Term = ("and", ("=", index, at), becomes(value))
                miss: Term = ("and", ("not", ("=", index, at)), becomes(("select", array, index)))
                return Lemma(("or", hit, miss), self._under("write_cases", (array, at, value, index), term, context))
            case ("select", ("splice", array, start, size, other, source), index):
                end, cell = ("+", start, size), ("select", other, ("+", ("-", index, start), source))
                hit = ("and", ("and", ("<=", start, index), ("<", index, end)), becomes(cell))
                miss = ("and", ("or", ("<", index, start), ("<=", end, index)), becomes(("select", array, index)))
                arguments = (array, start, size, other, source, index)
                return Lemma(("or", hit, miss), self._under("splice_cases", arguments, term, context))
            case ("select", (smt.Filled(), value), _):
                return Lemma(becomes(value), lambda: "eq_refl")
            case ("select", array, index):
                return self._reduced(array, lambda inner: context(("select", inner, index)))
            case (str(name), *ghost, subject) if name in folds:
                if (made := self._signature.constructors.get(smt.function_of(subject))) is None:
                    return self._reduced(subject, lambda inner: context((name, *ghost, inner)))
                fields, value = folds[name].cases[made[1]]
                values = zip((*folds[name].ghost, *fields), (*ghost, *smt.arguments_of(subject)), strict=True)
                return Lemma(becomes(smt.substitute(value, dict(values))), lambda: "eq_refl")
            case (str(name), array, *others) if name in self._contracts.sums:
                return self._reduced(array, lambda inner: context((name, inner, *others)))
            case _:
                return None

    def _of_value(self, value: Term, ghosts: Sequence[Term]) -> Iterator[Lemma]:
        sort = self._signature.sort(value)
        assert isinstance(sort, smt.Datatype)
        number: Term = (variant(sort), value)
        within: Term = ("and", ("<=", 0, number), ("<", number, len(self._signature.datatypes[sort])))
        yield Lemma(within, self._call((sort, "variants"), value))
        if sort in self.proved:
            fact = applied(self._contracts.lemmas[sort], [value])
            if not isinstance(fact, Quantified):
                yield Lemma(fact, self._call((sort, "lemma"), value))
                return
            for ghost in ghosts:
                yield Lemma(
                    smt.substitute(fact.body, {fact.variables[0]: ghost}), self._call((sort, "lemma"), value, ghost)
                )

    def _of_sum(self, name: str, arguments: tuple[Term, ...], may_unfold: bool) -> Iterator[Lemma]:
        laws, (array, *others) = self._contracts.sums[name].laws, arguments
        made = smt.function_of(array)
        kind = "write" if made == "store" else "fill" if isinstance(made, smt.Filled) else ""
        wanted = {kind: (*smt.arguments_of(array), *others)}
        wanted |= {"empty": arguments[:-1], "step": arguments} if may_unfold else {}
        for kind, values in wanted.items():
            if kind in laws:
                yield Lemma(applied(laws[kind], values), self._call((name, kind), *values), kind in ("empty", "step"))

    def _comparison(self, atom: Term) -> Iterator[Lemma]:
        array, start, size, other, source = arguments = smt.arguments_of(atom)
        index, end = Var("same/k", smt.INT), ("+", start, size)
        agree: Term = ("=", ("select", array, index), ("select", other, ("+", ("-", index, start), source)))
        equal = "Z.eqb" if self._signature.sort(("select", array, 0)) == smt.INT else "Bool.eqb"
        every: Term = ("or", ("=", atom, smt.FALSE), ("<", index, start), ("<=", end, index), ("=", agree, smt.TRUE))
        differ: Term = ("and", ("<=", start, index), ("<", index, end), ("=", agree, smt.FALSE))
        yield Lemma(Quantified("forall", (index,), every), self._call(f"same_cells {equal}", *arguments))
        some = Quantified("exists", (index,), ("or", ("=", atom, smt.TRUE), differ))
        yield Lemma(some, self._call(f"same_witness {equal}", *arguments))

    def observed(self, name: str, left: Term, right: Term, ghosts: Sequence[Term]) -> Iterator[Lemma]:
        """What follows for atoms from the hypothesis of this name, that two arrays or two values are equal."""
        sort, index = self._signature.sort(left), Var("equal/k", smt.INT)

        def observe(context: Context, depth: int, each: tuple[Var, ...]) -> Iterator[Lemma]:
            inner = self._signature.sort(context(left))
            if isinstance(inner, smt.Scalar):
                fact: Term = ("=", context(left), context(right))
                yield Lemma(Quantified("forall", each, fact) if each else fact, lambda: proof(context, each))
            elif isinstance(inner, smt.Array) and not each:
                yield from observe(lambda term: ("select", context(term), index), depth, (index,))
            for fold_name, fold in self._contracts.folds.items() if depth else ():
                for ghost in ([(g,) for g in ghosts] if fold.ghost else [()]) if fold.sort == inner else ():
                    yield from observe(lambda term, head=(fold_name, *ghost): (*head, context(term)), depth - 1, each)

        def proof(context: Context, each: tuple[Var, ...]) -> str:
            text = f"f_equal {self._function(sort, context)} {name}"
            return f"(fun{self.terms.binders(each)} => {text})" if each else text

        return observe(lambda term: term, _DEEPEST, ())
