"""A clause as a query without quantifiers. Each step only weakens what is assumed, so `unsat` proves the clause."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from ....backends import smt
from ....backends.clauses import Atom, Clause
from ....backends.smt import Quantified, Term, Var
from ...answers import Total
from ...smt import instantiation
from ...smt.instantiation import Point, reads
from ...smt.sexpr import Definition
from .totals import laws

FIRST, SECOND = INDICES = (Var("cell/k", smt.INT), Var("cell/m", smt.INT))  # the variables that invariants bind
CHOSEN: dict[Var, Term] = {var: Var(f"{var.name}/chosen", smt.INT) for var in INDICES}  # where a goal is false


class Invariant:
    """A predicate's definition, with a function of its own for each conjunct that binds our indices."""

    def __init__(self, name: str, definition: Definition) -> None:
        self.name, self.parameters = name, definition.parameters
        conjuncts = smt.operands("and", definition.body)
        self.parts = [each for each in conjuncts if isinstance(each, Quantified) and self._is_ours(each)]
        self._plain = smt.conjunction(each for each in conjuncts if each not in self.parts)
        equations = [each for each in conjuncts if smt.function_of(each) == "="]
        self._plain_outline = self._outline([*equations, *reads(self._plain)], ())
        self._outlines = [
            Quantified("forall", p.variables, self._outline(reads(p.body), p.variables)) for p in self.parts
        ]

    def _outline(self, terms: list[Term], indices: tuple[Var, ...]) -> Term:
        """Without the terms that mean something only under a binder of a solver's."""
        known = {*self.parameters, *indices}

        def is_foreign(part: Term) -> bool:
            return part not in known if isinstance(part, Var) else isinstance(part, tuple) and len(part) == 1

        return ("and", *(term for term in terms if not any(map(is_foreign, smt.subterms(term)))))

    def _is_ours(self, part: Quantified) -> bool:
        is_indexed = part.variables in (INDICES[:1], INDICES) and not set(INDICES).intersection(self.parameters)
        return is_indexed and part.quantifier in ("forall", "exists")

    def definitions(self) -> list[str]:
        lines = [smt.define_predicate(f"{self.name}/plain", self.parameters, self._plain)]
        for index, part in enumerate(self.parts):
            lines.append(smt.define_predicate(f"{self.name}/{index}", (*self.parameters, *part.variables), part.body))
        return lines

    def whole(self) -> Definition:
        """In terms of those functions."""
        itself = Atom(self.name, self.parameters)
        parts = (
            Quantified(p.quantifier, p.variables, self.at(itself, i, p.variables)) for i, p in enumerate(self.parts)
        )
        return Definition(self.parameters, smt.conjunction([self.plain(itself), *parts]))

    def plain(self, atom: Atom) -> Term:
        return (f"{self.name}/plain", *atom.arguments)

    def at(self, atom: Atom, part: int, point: Point) -> Term:
        return (f"{self.name}/{part}", *atom.arguments, *point)

    def outlines(self, atom: Atom) -> tuple[Term, list[Quantified]]:
        """The cells that it speaks of there, in its plain part and in the others."""
        values = dict(zip(self.parameters, atom.arguments, strict=True))
        parts = [Quantified("forall", each.variables, smt.substitute(each.body, values)) for each in self._outlines]
        return smt.substitute(self._plain_outline, values), parts


class Query(NamedTuple):
    variables: list[Var]
    facts: list[Term]


class _Universal(NamedTuple):
    outline: Quantified
    at: Callable[[Point], Term]


def refutation(
    clause: Clause, invariants: Mapping[str, Invariant], totals: Sequence[Total], goal: Invariant | None
) -> Query:
    """The body holds, and the `goal` does not hold of the head."""
    if clause.head is None or goal is None:
        return body(clause, invariants, totals, ())
    plain, outlines = goal.outlines(clause.head)
    cells, cases, nowhere = [plain], [smt.negation(goal.plain(clause.head))], list[_Universal]()
    for index, (part, outline) in enumerate(zip(goal.parts, outlines, strict=True)):
        if part.quantifier == "forall":
            cells.append(smt.substitute(outline.body, CHOSEN))
            cases.append(("not", goal.at(clause.head, index, tuple(CHOSEN[var] for var in part.variables))))
        else:
            cases.append(Var(f"cell/nowhere{index}", smt.BOOL))
            holds = partial(goal.at, clause.head, index)
            nowhere.append(_Universal(outline, lambda point, h=holds, c=cases[-1]: ("not", ("and", c, h(point)))))
    variables, facts = body(clause, invariants, totals, cells, nowhere)
    return Query([*variables, *(case for case in cases if isinstance(case, Var))], [*facts, smt.disjunction(cases)])


def body(
    clause: Clause,
    invariants: Mapping[str, Invariant],
    totals: Sequence[Total],
    cells: Iterable[Term],
    more: Iterable[_Universal] = (),
) -> Query:
    """What the premises and constraints say, of the cells that they use and of those in `cells`."""
    variables = [*clause.variables, *smt.variables(CHOSEN.values())]
    facts, universal, used = list[Term](), list(more), list(cells)
    for term in (each for constraint in clause.constraints for each in smt.operands("and", constraint)):
        if isinstance(term, Quantified) and instantiation.is_universal(term):
            universal.append(_Universal(term, partial(instantiation.at, term)))
        else:
            facts.append(term)
    used += facts
    for number, atom in enumerate(clause.premises):
        invariant = invariants[atom.predicate]
        plain, outlines = invariant.outlines(atom)
        facts.append(invariant.plain(atom))
        used.append(plain)
        for index, (part, outline) in enumerate(zip(invariant.parts, outlines, strict=True)):
            if part.quantifier == "forall":
                universal.append(_Universal(outline, partial(invariant.at, atom, index)))
            else:
                witnesses = tuple(Var(f"{var.name}/witness{number}.{index}", smt.INT) for var in part.variables)
                variables += witnesses
                facts.append(invariant.at(atom, index, witnesses))
                used.append(instantiation.at(outline, witnesses))
    rounds = 2 + min(4, sum(isinstance(term, Quantified) for term in clause.constraints))
    points = instantiation.instances(
        [each.outline for each in universal], [*used, *laws(totals, used, clause)], rounds, 24
    )
    for each, its in zip(universal, points, strict=True):
        facts += map(each.at, its)
        used += [instantiation.at(each.outline, point) for point in its]
    facts += (known := laws(totals, used, clause))
    return Query(variables, [*facts, *(bound for cell in reads(("and", *used, *known)) for bound in _bounds(cell))])


def _bounds(cell: Term) -> list[Term]:
    """Those of its type, for a cell of a variable."""
    array = smt.arguments_of(cell)[0]
    while smt.function_of(array) == "store":
        array = smt.arguments_of(array)[0]
    if smt.function_of(cell) != "select" or not isinstance(sort := smt.sort_of(array), smt.Array):
        return []
    return smt.bounds(("select", array, smt.arguments_of(cell)[1]), sort.low, sort.high)
