"""The check of a proof, as an SMT-LIB script that any solver can run: every `check-sat` must answer `unsat`."""

from ..backends import smt
from ..backends.clauses import Clause, Predicate, System
from ..backends.smt import Term
from .answers import Measure, Proof
from .proving.abstraction import GHOST, Measured, field, ghost_instance, uses_ghost, with_induction
from .sexpr import Definition, Unreadable

_OPERATORS = frozenset({"+", "-", "*", "div", "mod", "=", "<", "<=", ">", ">=", "and", "or", "not", "ite"})


def certificate(system: System, proof: Proof) -> tuple[str, int]:
    """The script, and its number of queries. `system` is as translated: no abstraction is trusted."""
    lines = [
        "; A proof by cor2x: invariants, then one query for each Horn clause. Each answer must be unsat.",
        "(set-logic ALL)",
        smt.declare_datatypes(system.datatypes),
    ]
    measures = proof.measures or ()
    if proof.measures is not None:
        system = with_induction(system)
        lines.append("; Each lemma is proved by induction, in the last queries, and assumed of every variable.")
        if uses_ghost(measures):
            lines += ["; The invariants hold for every value of this ghost.", f"(declare-const {GHOST} Int)"]
        lines.append(_define_measures(system, measures))
    measured = None if proof.measures is None else Measured(system, measures)
    # A predicate that the solver left out is true, and a definition of anything else is no business of the proof.
    names = [*(name for name in system.predicates if name not in proof.model), *proof.model]
    for predicate in (system.predicates[name] for name in names if name in system.predicates):
        lines += _define(predicate, proof.model.get(predicate.name), measured)
    for number, clause in enumerate(system.clauses, 1):
        lines += [f"; clause {number}", *_query(clause, ghost_instance(clause, system, measures))]
    return "\n".join(filter(None, lines)) + "\n", len(system.clauses)


def _define(predicate: Predicate, definition: Definition | None, measured: Measured | None) -> list[str]:
    if definition is None or measured is None:
        parameters, body = definition or (predicate.parameters, "true")
        return [smt.show(("define-fun", predicate.name, parameters, "Bool", body))]
    arguments: list[Term] = list(measured.ghost)
    for name, sort in predicate.parameters:
        arguments += [(measure.name, name) for measure in measured.of[sort]] if sort in measured.of else [name]
    inner = f"{predicate.name}/measured"
    return [
        smt.show(("define-fun", inner, definition.parameters, "Bool", definition.body)),
        smt.show(("define-fun", predicate.name, predicate.parameters, "Bool", smt.call(inner, arguments))),
    ]


def _query(clause: Clause, instance: list[Term]) -> list[str]:
    facts = [*(atom.term for atom in clause.premises), *clause.constraints, *instance]
    facts += [("not", clause.head.term)] if clause.head else []
    return [
        "(push 1)",
        *(f"(declare-const {name} {sort})" for name, sort in clause.variables.items()),
        *(f"(assert {smt.show(fact)})" for fact in facts),
        "(check-sat)",
        "(pop 1)",
    ]


def _define_measures(system: System, measures: tuple[Measure, ...]) -> str:
    if not measures:
        return ""
    names = {measure.name for measure in measures}
    heads, bodies = "", ""
    for measure in measures:
        body: Term = ()
        for constructor, case in reversed(list(zip(system.datatypes[measure.sort], measure.cases, strict=True))):
            selectors: dict[str, Term] = {field(i): (name, "value") for i, (name, _) in enumerate(constructor.fields)}
            _require_structural(case, names, set(selectors))
            case = smt.substitute(case, selectors.get)
            body = ("ite", (("_", "is", constructor.name), "value"), case, body) if body else case
        heads += f"\n  ({measure.name} ((value {measure.sort})) {measure.result}) ; {_comment(measure.label)}"
        bodies += f"\n  {smt.show(body)}"
    return f"(define-funs-rec ({heads}\n  ) ({bodies}))"


def _require_structural(case: Term, measures: set[str], fields: set[str]) -> None:
    """A recursion that does not descend could be a contradiction, from which any clause would follow."""
    for term in smt.subterms(case):
        if isinstance(term, str):
            is_sound = term in fields or term == GHOST or smt.value_of(term) is not None
        else:
            is_sound = term[0] in _OPERATORS or (term[0] in measures and len(term) == 2 and term[1] in fields)
        if not is_sound:
            raise Unreadable("a measure is not defined by recursion on its structure")


def _comment(text: str) -> str:
    return ascii(text)[1:-1]
