"""The check of a proof, as an SMT-LIB script that any solver can run: every `check-sat` must answer `unsat`."""

from collections.abc import Sequence

from ...backends import smt
from ...backends.clauses import Atom, Clause, Predicate, System
from ...backends.smt import Term, Var
from ..answers import Measure, Proof, Recursion, Total
from ..proving.abstraction import GHOST, Measured, fields, ghost_instance, instantiate, uses_ghost, with_induction
from ..proving.arrays import totals
from ..proving.arrays.queries import Invariant, Query, refutation
from ..proving.equations.queries import OPERATORS, Theory, assumption
from ..proving.recursions import declare, equations
from ..smt.sexpr import Definition, Unreadable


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
            lines += ["; The invariants hold for every value of this ghost.", smt.declare_constant(GHOST)]
        lines.append(_define_measures(system, measures))
    lines.append(_define_measures(system, proof.folds))
    lines += _declare_recursions(proof.recursions)
    lines += _declare_totals(proof.totals, system)
    theory = Theory(system.datatypes, proof.functions)
    lines += _prove_lemmas(theory, proof)
    measured = None if proof.measures is None else Measured(system, measures)
    # A predicate that the solver left out is true, and a definition of anything else is no business of the proof.
    names = [*(name for name in system.predicates if name not in proof.model), *proof.model]
    invariants: dict[str, Invariant] = {}
    terms = (*(each.body for each in proof.model.values()), *(term for c in system.clauses for term in c.constraints))
    binds_cells = proof.totals or any(map(_is_about_cells, (part for t in terms for part in smt.operands("and", t))))
    lines += ["; A fact about all cells is assumed only of the cells that a query uses."] * bool(binds_cells)
    for predicate in (system.predicates[name] for name in names if name in system.predicates):
        *inner, definition = _define(predicate, proof.model.get(predicate.name), measured)
        lines += [smt.define_predicate(f"{predicate.name}/measured", *each) for each in inner]
        if binds_cells:
            invariant = invariants[predicate.name] = Invariant(predicate.name, definition)
            lines += invariant.definitions()
            definition = invariant.whole()
        lines.append(smt.define_predicate(predicate.name, *definition))
    for number, clause in enumerate(system.clauses, 1):
        given = ghost_instance(clause, system, measures) + _recursion_equations(clause, system, proof, measured)
        if proof.functions:
            given += theory.definitions(instantiate(proof.model, a) for a in clause.atoms if a.predicate in proof.model)
        if binds_cells:
            query = refutation(clause, invariants, proof.totals, clause.head and invariants[clause.head.predicate])
        else:
            goal = [("not", clause.head.term)] if clause.head else []
            query = Query(list(clause.variables), [*(a.term for a in clause.premises), *clause.constraints, *goal])
        lines += [f"; clause {number}", *_query(query, given)]
    return "\n".join(filter(None, lines)) + "\n", len(proof.lemmas) + len(system.clauses)


def _define(predicate: Predicate, definition: Definition | None, measured: Measured | None) -> list[Definition]:
    """The predicate's definition, after that over measures if there is one."""
    if definition is None or measured is None:
        return [definition or Definition(predicate.parameters, smt.TRUE)]
    arguments = _measure(predicate, predicate.parameters, measured)
    return [definition, Definition(predicate.parameters, (f"{predicate.name}/measured", *arguments))]


def _is_about_cells(term: Term) -> bool:
    return isinstance(term, smt.Quantified) and all(var.name.startswith("cell/") for var in term.variables)


def _measure(predicate: Predicate, arguments: Sequence[Term], measured: Measured | None) -> tuple[Term, ...]:
    """What the predicate's invariant is applied to."""
    if measured is None:
        return tuple(arguments)
    row: list[Term] = list(measured.ghost)
    for argument, var in zip(arguments, predicate.parameters, strict=True):
        row += [(m.name, argument) for m in measured.of[var.sort]] if var.sort in measured.of else [argument]
    return tuple(row)


def _recursion_equations(clause: Clause, system: System, proof: Proof, measured: Measured | None) -> list[Term]:
    """Each recursion's definition, for the calls that this clause's invariants make."""
    calls: list[Term] = []
    for name, arguments in clause.atoms if proof.recursions else ():
        if name in proof.model:
            atom = Atom(name, _measure(system.predicates[name], arguments, measured))
            calls += smt.subterms(instantiate(proof.model, atom))
    return equations(proof.recursions, calls)


def _query(query: Query, given: list[Term]) -> list[str]:
    return [
        "(push 1)",
        *map(smt.declare_constant, query.variables),
        *(f"(assert {smt.show(fact)})" for fact in (*query.facts, *given)),
        "(check-sat)",
        "(pop 1)",
    ]


def _define_measures(system: System, measures: tuple[Measure, ...]) -> str:
    if not measures:
        return ""
    names = {measure.name for measure in measures}
    heads, bodies = "", ""
    for measure in measures:
        value, branches = Var("value", measure.sort), list[tuple[Term, Term]]()
        for constructor, case in zip(system.datatypes[measure.sort], measure.cases, strict=True):
            selected = zip(fields(constructor), constructor.fields, strict=True)
            selectors: dict[Var, Term] = {field: (name, value) for field, (name, _) in selected}
            _require_structural(case, names, set(selectors))
            branches.append(((smt.Tester(constructor.name), value), smt.substitute(case, selectors)))
        _, body = branches.pop()
        for test, case in reversed(branches):
            body = ("ite", test, case, body)
        signature = f"{smt.show_variables([value])} {smt.show_sort(measure.result)}"
        heads += f"\n  ({measure.name} {signature}) ; {_comment(measure.label)}"
        bodies += f"\n  {smt.show(body)}"
    return f"(define-funs-rec ({heads}\n  ) ({bodies}))"


def _declare_recursions(recursions: tuple[Recursion, ...]) -> list[str]:
    lines: list[str] = []
    for index, each in enumerate(recursions):
        # Only what is already defined may be used, and the recursion itself in its body, under the guard.
        earlier = {other.name for other in recursions[:index]}
        for term, functions in ((each.rank, earlier), (each.body, earlier | {each.name})):
            if not all(_is_known(part, functions, set(each.parameters)) for part in smt.subterms(term)):
                raise Unreadable("a recursion is not well defined")
        lines.append(f"; `{_comment(each.label)}`. Each query states its definition for the calls that occur there.")
        lines += ["; A recursive call counts only where it lowers a rank, so such a function exists.", declare([each])]
    return lines


def _prove_lemmas(theory: Theory, proof: Proof) -> list[str]:
    lines = [f"; {each.name} stands for `{_comment(each.label)}`." for each in proof.functions]
    lines += ["; A recursive call counts only where it lowers a rank, so such functions exist."] * bool(lines)
    lines += theory.declarations()
    for number, lemma in enumerate(proof.lemmas, 1):
        lines.append(f"; lemma {number}: proved by induction, and then assumed")
        lines += ["(push 1)", *theory.induction(lemma), "(check-sat)", "(pop 1)", assumption(lemma)]
    return lines


def _declare_totals(sums: tuple[Total, ...], system: System) -> list[str]:
    lines: list[str] = []
    constructors = [each for constructors in system.datatypes.values() for each in constructors]
    functions = {"select", *(name for each in constructors for name, _ in each.fields)}
    for each in sums:
        parts = (part for part in smt.subterms(each.summand) if not isinstance(smt.function_of(part), smt.Tester))
        variables = set(each.parameters)
        if len(variables) < len(each.parameters) or not all(_is_known(part, functions, variables) for part in parts):
            raise Unreadable("a sum is not well defined")
        lines.append(f"; The sum of {smt.show(each.summand)} for {each.end.name} from 0 up to the last argument.")
        lines += [
            "; Each query states its definition where it is used, and how a write changes it.",
            totals.declare([each]),
        ]
    return lines


def _is_known(term: Term, functions: set[str], variables: set[Var]) -> bool:
    if isinstance(term, tuple):
        return term[0] in OPERATORS or term[0] in functions
    return term in variables or smt.value_of(term) is not None


def _require_structural(case: Term, measures: set[str], parts: set[Var]) -> None:
    """A recursion that does not descend could be a contradiction, from which any clause would follow."""
    for term in smt.subterms(case):
        arguments = smt.arguments_of(term)
        descends = smt.function_of(term) not in measures or (len(arguments) == 1 and arguments[0] in parts)
        if not (descends and _is_known(term, measures, parts | {GHOST})):
            raise Unreadable("a measure is not defined by recursion on its structure")


def _comment(text: str) -> str:
    return ascii(text)[1:-1]
