"""The rules of the printed program, in the shape in which the provers take a task."""

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from ...backends import ranges, smt
from ...backends.clauses import Atom, Clause, System
from ...backends.logic import QUOTIENT, REMAINDER
from ...backends.smt import Term, Var
from ...backends.theory import operation
from ...translator.core import ir as core
from ...translator.functional import ir
from ..clauses.cases import Origins, by_cases
from ..clauses.resolution import between_loops
from ..clauses.tupling import Tuples, tuples_of
from ..task import Task
from .rules import Rules, Style
from .steps import Rule

# What stands in for each encoding that the provers ask for. Any other has no counterpart, and gets the first.
_STYLES = {
    "forward": Style(with_loops=False, contexts=False),
    "contexts": Style(with_loops=False, contexts=True),
    "backward": Style(with_loops=True, contexts=False),
    "unfolded": Style(with_loops=True, contexts=True),
    "in-place": Style(with_loops=True, contexts=True),
}


class Posed(NamedTuple):
    rules: Rules
    resolved: System  # without the predicates at joins and expanded calls, as far as that is cheap
    splits: tuple[tuple[System, Origins], ...]  # each round that split predicates into cases
    tuples: Tuples | None

    @property
    def system(self) -> System:
        return self.splits[-1][0] if self.splits else self.tuples.system if self.tuples else self.resolved


class Problem(Task):
    """The provers see the program that is printed, which is `explicit`, and no other form of it."""

    def __init__(self, program: core.Program, printed: ir.Program, with_tuples: bool = False) -> None:
        super().__init__(program)
        self._printed, self._with_tuples = printed, with_tuples
        self._posed: dict[tuple[Style, bool, bool], Posed] = {}

    @cached_property
    def inlined(self) -> ir.Program:
        return self._printed

    @cached_property
    def paired(self) -> ir.Program:
        return self._printed

    def posed(self, encoding: str) -> Posed:
        style = _STYLES.get(encoding, _STYLES["forward"])
        is_split, is_tupled = encoding == "in-place", encoding == "tupled" and self._with_tuples
        if (key := (style, is_split, is_tupled)) not in self._posed:
            rules = Rules(self._printed, style)
            clauses = tuple(_Lowering(rules).clause(rule) for rule in rules.rules)
            whole = System(rules.signature.datatypes, rules.predicates, clauses, rules.signature.sorts.named)
            resolved = between_loops(whole, rules.kept)
            if not (is_split or is_tupled) and factors(term for clause in clauses for term in clause.constraints):
                resolved = resolved._replace(clauses=tuple(map(_with_names, resolved.clauses)))
            splits = tuple(by_cases(resolved)) if is_split else ()
            self._posed[key] = Posed(rules, resolved, splits, tuples_of(resolved) if is_tupled else None)
        return self._posed[key]

    def system(self, encoding: str) -> System:
        return self.posed(encoding).system


def factors(terms: Iterable[Term]) -> list[Term]:
    """Of the products that are not linear."""
    products = (part for term in terms for part in smt.subterms(term) if smt.function_of(part) == "*")
    rows = ([factor for factor in smt.arguments_of(each) if not isinstance(factor, int)] for each in products)
    return list(dict.fromkeys(factor for row in rows if len(row) > 1 for factor in row))


def _with_names(clause: Clause) -> Clause:
    """A variable for each sum and product. Resolution has removed them, and the search for polynomials needs them."""
    names: dict[Term, Var] = {}

    def name(term: Term) -> Term:
        if isinstance(term, smt.Quantified) or smt.function_of(term := smt.map_parts(term, name)) not in (
            "+",
            "-",
            "*",
        ):
            return term
        return names.setdefault(term, Var(f"named/t.{len(names)}", smt.INT))

    atoms = [Atom(predicate, tuple(map(name, arguments))) for predicate, arguments in clause.atoms]
    constraints = (*map(name, clause.constraints), *(("=", var, term) for term, var in names.items()))
    head = atoms.pop() if clause.head else None
    return Clause((*clause.variables, *names.values()), tuple(atoms), constraints, head)


class _Lowering:
    """Of one rule, to SMT-LIB's operators."""

    def __init__(self, rules: Rules) -> None:
        self._rules, self._side = rules, list[Term]()
        self._done: dict[Term, Term] = {}

    def clause(self, rule: Rule) -> Clause:
        premises: list[Atom] = []
        constraints: list[Term] = []
        for term in rule.hypotheses:
            if atom := self._atom(term):
                premises.append(atom)
            elif not isinstance(term, smt.Quantified):  # the provers take the bounds of all cells from the sort
                constraints += smt.operands("and", self._term(term))
        if (head := self._atom(rule.goal)) is None:
            constraints.append(self._term(self._rules.signature.proposition(rule.goal, False)))
        constraints += self._side
        variables = smt.variables([*(atom.term for atom in (*premises, *filter(None, [head]))), *constraints])
        return Clause(variables, tuple(premises), tuple(constraints), head)

    def _atom(self, term: Term) -> Atom | None:
        if (name := smt.function_of(term)) not in self._rules.predicates:
            return None
        return Atom(str(name), tuple(map(self._term, smt.arguments_of(term))))

    def _fresh(self, name: str, sort: smt.Sort) -> Var:
        return Var(f"lowered/{name}.{len(self._done)}", sort)

    def _term(self, term: Term) -> Term:
        if term not in self._done:
            self._done[term] = self._outermost(smt.map_parts(term, self._term))
        return self._done[term]

    def _outermost(self, term: Term) -> Term:
        match term:
            case ("=", inner, smt.Truth() as truth):
                return inner if truth.value else smt.negation(inner)
            case ("splice", *parts):
                result = self._fresh("splice", self._rules.signature.sort(term))
                self._side.append(ranges.splice(ranges.Ranges(*parts), result))
                return result
            case ("same", *parts):
                result = self._fresh("same", smt.BOOL)
                self._side += ranges.same(ranges.Ranges(*parts), result, self._fresh("witness", smt.INT))
                return result
            case (str(name), left, int(right)) if name in (QUOTIENT, REMAINDER) and right:
                return operation("/" if name == QUOTIENT else "%", (left, right))
            case (str(name), left, right) if name in (QUOTIENT, REMAINDER):
                quotient, rest = self._fresh("quotient", smt.INT), self._fresh("remainder", smt.INT)
                self._side += truncated(left, right, quotient, rest)
                return quotient if name == QUOTIENT else rest
            case _:
                return term


def truncated(left: Term, right: Term, quotient: Term, rest: Term) -> list[Term]:
    """What holds of a division by a number other than 0. Coq's lemma `truncated` has the same words."""
    positive: Term = ("and", ("<", rest, right), ("<", 0, ("+", rest, right)))
    negative: Term = ("and", ("<", right, rest), ("<", ("+", rest, right), 0))
    return [
        ("=", left, ("+", ("*", right, quotient), rest)),
        ("or", ("<", left, 0), ("<=", 0, rest)),
        ("or", ("<", 0, left), ("<=", rest, 0)),
        ("or", positive, negative),
    ]
