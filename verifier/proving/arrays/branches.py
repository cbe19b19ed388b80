"""The ways through a clause, simplified for guessing from: they need not be exact."""

from collections.abc import Iterator
from itertools import islice, product
from typing import NamedTuple

from ....backends import smt
from ....backends.clauses import Atom, Clause, System
from ....backends.smt import Term, Var
from ...smt import linear
from ...smt.instantiation import cell_of, reads
from .sorting import Sorting

WIDE = 2**30  # from here on, a number is taken for the limit of a type
LARGEST = 60  # parts of a term

_MOST = 12  # of one clause
_COMPARISONS = ("=", "<", "<=", ">", ">=")


class Branch(NamedTuple):
    """One way through a clause, with each variable that an equation defines replaced."""

    tests: list[Term]
    conditions: list[Term]  # those that hold on this way
    premises: tuple[Atom, ...]
    head: Atom | None


class Branches:
    def __init__(self, system: System) -> None:
        self._system, self._sorts = system, Sorting(system)

    def of(self, clause: Clause) -> Iterator[Branch]:
        clause = _with_plain_premises(clause, self._system)
        given = set(smt.variables(atom.term for atom in clause.premises))
        terms = [each for constraint in clause.constraints for each in smt.operands("and", constraint)]
        choices = [smt.operands("or", term) if self._defines(term, given) else [term] for term in terms]
        for chosen in islice(product(*choices), _MOST):
            values: dict[Var, Term] = {}
            conditions: list[Term] = []
            for term in (each for choice in chosen for each in smt.operands("and", choice)):
                new, rest = self._solved(smt.substitute(term, values), given)
                values = {var: smt.substitute(value, new) for var, value in values.items()} | new
                conditions += rest
            exact = [linear.normal(smt.substitute(term, values)) for term in conditions]
            conditions = [term for term in map(_unwrapped, exact) if not is_given(term) and not _is_wide(term)]
            head = clause.head and Atom(
                clause.head.predicate, tuple(_unwrapped(smt.substitute(a, values)) for a in clause.head.arguments)
            )
            premises = tuple(Atom(name, tuple(map(linear.normal, arguments))) for name, arguments in clause.premises)
            parts = (
                part
                for term in (*conditions, *filter(_wraps_a_cell, exact), *(head.arguments if head else ()))
                for part in smt.subterms(term)
            )
            yield Branch(list(dict.fromkeys(t for part in parts for t in self.tests(part))), conditions, premises, head)

    def _defines(self, term: Term, given: set[Var]) -> bool:
        parts = (part for choice in smt.operands("or", term) for part in smt.operands("and", choice))
        return any(self._solved(part, given)[0] for part in parts)

    def _solved(self, term: Term, given: set[Var]) -> tuple[dict[Var, Term], list[Term]]:
        sides = smt.arguments_of(term) if smt.function_of(term) == "=" else ()
        for one, other in (sides, sides[::-1]) if sides else ():
            if isinstance(one, Var) and one not in given and one not in smt.variables([other]):
                return ({one: other}, []) if smt.is_within(other, LARGEST) else ({}, [])
            if (name := smt.function_of(one)) in self._sorts.constructors:
                pairs = zip(smt.arguments_of(one), self._sorts.constructors[str(name)][1].fields, strict=True)
                fields = [(part, (selector, other)) for part, (selector, _) in pairs]
                new: dict[Var, Term] = {v: value for v, value in fields if isinstance(v, Var) and v not in given}
                return new, [(smt.Tester(str(name)), other), *(("=", *pair) for pair in fields if pair[0] not in new)]
        return {}, [term]

    def tests(self, part: Term) -> Iterator[Term]:
        match part:
            case ("=", left, ("ite", _, then, otherwise)):
                yield from (test for each in (then, otherwise) for test in self.tests(("=", left, each)))
            case (sign, left, _) if sign in _COMPARISONS and self._sorts.of(left) in (smt.INT, smt.BOOL):
                if self._sorts.of(left) == smt.INT or cell_of(left):
                    test = linear.normal(unwritten(part))
                    yield from [] if _is_wide(test) or is_given(test) else [test]
            case ("and" | "or", *_) if reads(part) and not any(_is_wide(each) for each in smt.subterms(part)):
                yield unwritten(part)
            case (smt.Tester(), _):
                yield unwritten(part)
            case _:
                pass


def is_given(test: Term) -> bool:
    """Whether it is, in normal form, what the type of a cell says anyway."""
    match test:
        case (">=", ("select", array, _), int(limit)) if isinstance(sort := smt.sort_of(array), smt.Array):
            return sort.low is not None and sort.low >= limit
        case (">=", ("*", -1, ("select", array, _)), int(limit)) if isinstance(sort := smt.sort_of(array), smt.Array):
            return sort.high is not None and -sort.high >= limit
        case _:
            return False


def _with_plain_premises(clause: Clause, system: System) -> Clause:
    """Resolution may have solved an equation into a premise, and the equation may be a word."""
    premises, equations = list[Atom](), list[Term]()
    for name, arguments in clause.premises:
        plain: list[Term] = []
        for var, argument in zip(system.predicates[name].parameters, arguments, strict=True):
            if not isinstance(argument, Var) or (argument in plain and var.sort == smt.INT):
                equations.append(("=", argument, argument := Var(f"given/{len(equations)}", var.sort)))
            plain.append(argument)
        premises.append(Atom(name, tuple(plain)))
    return clause._replace(premises=tuple(premises), constraints=(*equations, *clause.constraints))


def _is_wide(test: Term) -> bool:
    return smt.function_of(test) == ">=" and isinstance(limit := smt.arguments_of(test)[1], int) and abs(limit) >= WIDE


def _wraps_a_cell(term: Term) -> bool:
    return any(smt.function_of(part) == "mod" and reads(part) for part in smt.subterms(term))


def _unwrapped(term: Term) -> Term:
    """As if no wide integer wrapped around, and no negative one were divided."""

    def change(term: Term) -> Term:
        match smt.map_parts(term, change):
            case ("mod", inner, int(modulus)) if modulus >= WIDE:
                return inner
            case ("ite", (">=", *_), ("div" | "mod", *_) as plain, ("*", -1, ("div" | "mod", *_))):
                return plain
            case other:
                return other

    return linear.normal(change(linear.normal(term)))


def unwritten(term: Term) -> Term:
    """As if no array in it had been written to: a guess need not be exact."""
    if smt.function_of(term) == "store":
        return unwritten(smt.arguments_of(term)[0])
    return smt.map_parts(term, unwritten)
