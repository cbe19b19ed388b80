"""The functions that invariants speak of, as Coq definitions, each with the lemmas that proofs use about it."""

from collections.abc import Iterator, Sequence

from ...backends import smt
from ...backends.contracts import Contracts, Defined, Fold, Sum
from ...backends.coq import pattern_of, tuple_of
from ...backends.coq_terms import Terms, Theory, lower
from ...backends.logic import Signature
from ...backends.smt import Term, Var
from ...translator.graphs import components
from ..answers import Recursion
from ..proving.abstraction import fields
from ..proving.recursions import LOWEST_RANK
from .atoms import variant


def with_selectors(contracts: Contracts, signature: Signature) -> Contracts:
    """Coq has no testers or selectors, so they become folds. A selector of another constructor gives a fixed value."""

    def some(sort: smt.Sort) -> Term:
        if isinstance(sort, smt.Datatype):
            first = signature.datatypes[sort][0]
            return (first.name, *(some(inner) for _, inner in first.fields))
        if isinstance(sort, smt.Array):
            return (smt.Filled(sort), some(sort.element))
        return 0 if sort == smt.INT else smt.FALSE

    def untested(term: Term) -> Term:
        match term := smt.map_parts(term, untested):
            case (smt.Tester(constructor), value):
                sort, index = signature.constructors[constructor]
                return ("=", (variant(sort), value), index)
            case _:
                return term

    def proposition(each: Defined) -> Defined:
        return each._replace(body=signature.proposition(untested(each.body)))

    folds = dict(contracts.folds)
    for sort, constructors in signature.datatypes.items():
        rows = list(map(fields, constructors))
        folds[variant(sort)] = Fold("variant", (), sort, smt.INT, tuple((row, at) for at, row in enumerate(rows)))
        signature.results[variant(sort)] = smt.INT
        for own, each in enumerate(constructors):
            for index, (selector, result) in enumerate(each.fields):
                cases = tuple((row, row[index] if at == own else some(result)) for at, row in enumerate(rows))
                folds[selector] = Fold(f"{each.name.partition('/')[2]} {index}", (), sort, result, cases)
    sums = {
        name: Sum(
            parameters, untested(summand), {kind: law._replace(body=untested(law.body)) for kind, law in laws.items()}
        )
        for name, (parameters, summand, laws) in contracts.sums.items()
    }
    invariants = {name: proposition(each) for name, each in contracts.invariants.items()}
    lemmas = {sort: proposition(each) for sort, each in contracts.lemmas.items()}
    return contracts._replace(folds=folds, sums=sums, invariants=invariants, lemmas=lemmas)


class Functions:
    def __init__(self, theory: Theory, contracts: Contracts, recursions: Sequence[Recursion]) -> None:
        self._theory, self._names, self._contracts, self._recursions = theory, theory.names, contracts, recursions
        for name, fold in contracts.folds.items():
            self._names.give(name, lower(f"{self._names[fold.sort]} {fold.label}", "f"))
        for sort in theory.signature.datatypes:
            self._names.give((sort, "variants"), f"{self._names[variant(sort)]}_range")
        for name, total in contracts.sums.items():
            stem = self._names.give(name, "cell_sum")
            for kind in ("summand", *total.laws):
                self._names.give((name, kind), f"{stem}_{kind}")
        for each in recursions:
            stem = self._names.give(each.name, lower(f"{each.label} value", "f"))
            self._names.give((each.name, "equation"), f"{stem}_equation")

    def definitions(self, words: set[str]) -> list[str]:
        """Those that a text with these words needs."""
        folds, names = self._contracts.folds, self._names
        sums = [text for each in self._contracts.sums.items() for text in self._sum(*each)]
        ranges = [sort for sort in self._theory.signature.datatypes if names[sort, "variants"] in words]
        words = words.union(*(text.replace("(", " ").split() for text in sums))

        def callees(name: str) -> list[str]:
            parts = (part for _, value in folds[name].cases for part in smt.subterms(value))
            return [str(function) for part in parts if (function := smt.function_of(part)) in folds]

        groups = components([*(name for name in folds if names[name] in words), *map(variant, ranges)], callees)
        texts = [
            ("Fixpoint " if group[0] in callees(group[-1]) or group[1:] else "Definition ")
            + "\nwith ".join(self._fold(name, folds[name]) for name in group)
            + "."
            for group in groups
        ]
        return [
            *texts,
            *map(self._range, ranges),
            *sums,
            *(text for r in self._recursions for text in self._recursion(r)),
        ]

    def _fold(self, name: str, fold: Fold) -> str:
        terms, value = Terms(self._theory), Var("value", fold.sort)
        head = f"{self._names[name]}{terms.binders((*fold.ghost, value))} : {self._theory.sort(fold.result)} :="
        arms = (
            f"  | {terms.value((constructor.name, *parts), 99)} => {terms.value(result, 200)}"
            for constructor, (parts, result) in zip(
                self._theory.signature.datatypes[fold.sort], fold.cases, strict=True
            )
        )
        return "\n".join([head, f"  match {terms.value(value)} with", *arms, "  end"])

    def _range(self, sort: smt.Datatype) -> str:
        terms, value = Terms(self._theory), Var("value", sort)
        number, limit = terms.value((variant(sort), value), 69), len(self._theory.signature.datatypes[sort])
        head = f"Lemma {self._names[sort, 'variants']}{terms.binders([value])} : 0 <= {number} < {limit}."
        return f"{head}\nProof. destruct {terms.value(value)}; cbn; lia. Qed."

    def _sum(self, name: str, total: Sum) -> Iterator[str]:
        terms, (array, *fixed, end) = Terms(self._theory), total.parameters
        binders, summand, last = terms.binders(total.parameters), self._names[name, "summand"], terms.value(end)

        def over(cells: Term) -> str:
            return f"({' '.join([summand, *map(terms.value, (cells, *fixed))])})"

        yield f"Definition {summand}{binders} : Z := {terms.value(total.summand, 200)}."
        yield f"Definition {self._names[name]}{binders} : Z := total {over(array)} {last}."
        for kind, (_, parameters, law) in total.laws.items():
            made = smt.arguments_of(smt.arguments_of(law)[0])[0]
            proof = f"exact (total_step {over(array)} {last})" if kind == "step" else "reflexivity"
            if kind == "fill":
                proof = f"exact (total_fill ({over(made)} 0) {last})"
            elif kind == "write":
                at, other = terms.value(parameters[1]), terms.value(Var("other", smt.INT))
                proof = (
                    f"refine (total_write {over(array)} {over(made)} {at} {last} _). intros {other} ?. "
                    f"unfold {summand}, write. destruct (Z.eqb_spec {other} {at}); [contradiction | reflexivity]"
                )
            head = f"Lemma {self._names[name, kind]}{terms.binders(parameters)} : {terms.proposition(law)}."
            yield f"{head}\nProof. {proof}. Qed."

    def _recursion(self, each: Recursion) -> Iterator[str]:
        terms, name = Terms(self._theory), self._names[each.name]
        binders, parts = terms.binders(each.parameters), list(map(terms.value, each.parameters))
        inner, whole = terms.value(Var("recur", smt.INT)), tuple_of(parts)
        rank = f"(fun {pattern_of(parts)} => {terms.value(each.rank, 200)})"
        body = f"let {name}{binders} := {inner} {whole} in {terms.value(each.body, 200)}"
        step = f"(fun {inner} {pattern_of(parts)} =>\n    {body})"
        solved = f"(A := {' * '.join(['Z'] * len(parts))}) ({LOWEST_RANK}) {rank}\n  {step}"
        equation: Term = ("=", (each.name, *each.parameters), self._contracts.recursions[each.name].body)
        yield f"Definition {name}{binders} : Z := solution {solved} {whole}."
        yield (
            f"Lemma {self._names[each.name, 'equation']}{binders} : {terms.proposition(equation)}.\n"
            f"Proof.\n  refine (solves {solved} _ {whole}).\n"
            f"  intros ? ? {tuple_of(['?'] * len(parts)) if len(parts) < 3 else '((?, ?), ?)'} H1. "
            "cbv beta iota zeta. rewrite ?H1. reflexivity.\nQed."
        )
