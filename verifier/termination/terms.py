"""What a rank may be made of, at each point."""

from collections.abc import Collection

from ...backends import smt
from ...backends.clauses import System
from ...backends.smt import Term, Var
from ..proving import hints
from ..smt import linear
from .steps import Step

_MOST_CELLS = 6
_MOST_DISTANCES = 4


def rank_terms(
    system: System, loop: list[Step], barred: Collection[tuple[str, Var]], rich: bool
) -> dict[str, list[Term]]:
    """Its numbers and bools. With `rich`, also the cells that the steps read, and how far apart compared sides are."""
    compared = hints.comparisons(system._replace(clauses=tuple(step.clause for step in loop))) if rich else {}
    found: dict[str, list[Term]] = {}
    for name in dict.fromkeys(step.source.predicate for step in loop):
        parameters = system.predicates[name].parameters
        terms: list[Term] = [var for var in parameters if var.sort == smt.INT]
        terms += [("ite", var, 1, 0) for var in parameters if var.sort == smt.BOOL]
        if rich:
            cells = (cell for step in loop if step.source.predicate == name for cell in _cells(step, parameters))
            terms += list(dict.fromkeys(cells))[:_MOST_CELLS]
            terms += list(dict.fromkeys(filter(None, map(_distance, compared[name]))))[:_MOST_DISTANCES]
        found[name] = [term for term in terms if all((name, var) not in barred for var in smt.variables([term]))]
    return found


def _cells(step: Step, parameters: tuple[Var, ...]) -> list[Term]:
    pairs = zip(step.source.arguments, parameters, strict=True)
    names: dict[Var, Term] = {argument: var for argument, var in pairs if isinstance(argument, Var)}
    parts = (part for term in step.clause.constraints for part in smt.subterms(term))
    reads = (part for part in parts if smt.function_of(part) == "select" and smt.sort_of(part) == smt.INT)
    return [smt.substitute(read, names) for read in reads if names.keys() >= set(smt.variables([read]))]


def _distance(comparison: Term) -> Term | None:
    left, right = smt.arguments_of(comparison)
    total = linear.as_sum(("-", left, right))
    parts = linear.parts(total)
    if not parts or not all(isinstance(part, Var) and part.sort == smt.INT for part, _ in parts):
        return None
    gap = linear.as_term(linear.combine([(1 if parts[0][1] > 0 else -1, total)]))
    return ("ite", (">=", gap, 0), gap, ("-", gap))
