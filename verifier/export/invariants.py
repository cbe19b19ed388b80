"""From a prover's model, over measures and cases, to contracts over the program's own variables."""

from collections.abc import Iterable, Mapping

from ...backends import smt
from ...backends.clauses import Clause, Predicate, System
from ...backends.contracts import GHOST, Contracts, Defined, Fold, Sum
from ...backends.logic import COMPARISONS, Signature
from ...backends.smt import Term, Var
from ...translator.graphs import postorder
from ..answers import Measure, Proof, Total
from ..clauses.cases import Case, Origins
from ..proving import abstraction
from ..proving.arrays.queries import INDICES
from ..proving.arrays.totals import laws
from ..proving.recursions import total_body
from ..smt import linear
from ..smt.formulas import tidy
from ..smt.instantiation import cell_of, reads
from ..smt.sexpr import Definition
from .problem import Posed
from .pruning import pruned
from .steps import NotExportable

_OPERATORS = frozenset({*COMPARISONS, "=", "+", "-", "*", "div", "mod", "and", "or", "not", "ite", "select", "store"})
_LARGEST = 200_000  # parts of one invariant


def contracts_of(posed: Posed, proof: Proof) -> Contracts:
    """It adds the functions of the invariants to the signature of the rules."""
    signature, measures = posed.rules.signature, proof.measures or ()
    signature.results |= {each.name: each.result for each in measures}
    signature.results |= {each.name: smt.INT for each in (*proof.totals, *proof.recursions)}
    system = posed.system if proof.measures is None else abstraction.with_induction(posed.system)
    measured = None if proof.measures is None else abstraction.Measured(system, measures)
    solved = measured.system()._replace(datatypes=system.datatypes) if measured else system
    model = {name: _normal(proof.model.get(name), each, signature) for name, each in solved.predicates.items()}
    model = pruned(solved, model, proof)
    folds = _Folds(measures, system)
    bodies = {name: folds.unmeasured(model[name], each, measured) for name, each in system.predicates.items()}
    lemmas = {
        sort: Defined("", system.predicates[name].parameters, bodies[name])
        for sort in system.datatypes
        if bodies.get(name := abstraction.lemma(sort), smt.TRUE) is not smt.TRUE
    }
    systems = [posed.resolved, *(each for each, _ in posed.splits)]
    for whole, (parts, origins) in reversed(list(zip(systems, posed.splits, strict=False))):
        bodies = {name: _joined(each, parts, origins, bodies, signature) for name, each in whole.predicates.items()}
    stated = (posed.tuples.system if posed.tuples else posed.resolved).predicates
    invariants = {name: Defined("", each.parameters, bodies[name]) for name, each in stated.items()}
    used = _functions(each.body for each in (*invariants.values(), *lemmas.values()))
    positions = dict(each.argument for each in measures if each.argument)
    return Contracts(
        tuple(posed.rules.copies),
        posed.rules.expanded,
        invariants,
        folds.needed(used),
        lemmas,
        {each.name: _sum(each, signature) for each in proof.totals if each.name in used},
        {each.name: Defined(each.label, each.parameters, total_body(each)) for each in proof.recursions},
        {
            n: positions[p.function]
            for n, p in posed.rules.predicates.items()
            if p.role == "returns" and p.function in positions
        },
    )


def _functions(terms: Iterable[Term]) -> dict[smt.Function | None, None]:
    return dict.fromkeys(smt.function_of(part) for term in terms for part in smt.subterms(term))


def _normal(definition: Definition | None, predicate: Predicate, signature: Signature) -> Definition:
    """A proposition over the predicate's own parameters, with each conjunct of a mixed quantifier under its own."""
    if definition is None:
        return Definition(predicate.parameters, smt.TRUE)
    body = _plain(definition.body, {}, signature)
    if not smt.is_within(body, _LARGEST):
        raise NotExportable("an invariant is too large")
    body = smt.substitute(body, dict(zip(definition.parameters, predicate.parameters, strict=True)))
    return Definition(predicate.parameters, _apart(signature.proposition(tidy(signature.proposition(body)))))


def _plain(term: Term, named: Mapping[str, Term], signature: Signature) -> Term:
    """Without `let`, and without the operators that only solvers write."""
    if isinstance(term, smt.Let):
        values = {name: _plain(value, named, signature) for name, value in term.bindings}
        return _plain(term.body, {**named, **values}, signature)
    match term := smt.map_parts(term, lambda part: _plain(part, named, signature)):
        case (str(name),) if name in named:
            return named[name]
        case ("=>", condition, consequence):
            return ("or", ("not", condition), consequence)
        case ("distinct" | "xor", left, right):
            return ("not", ("=", left, right))
        case ("=", value, (str(name),)) | ("=", (str(name),), value) if name in signature.constructors:
            return (smt.Tester(name), value)
        case ("and" | "or" | "+" | "*", only):
            return only
        case (str(name), *_) if name not in _OPERATORS and name not in signature.results:
            raise NotExportable(f"an invariant uses the solver's `{name}`")
        case smt.Quantified("lambda"):
            raise NotExportable("an invariant uses the solver's `lambda`")
        case _:
            return term


def _apart(term: Term) -> Term:
    match term:
        case ("and", *parts):
            return smt.conjunction(each for part in parts for each in smt.operands("and", _apart(part)))
        case smt.Quantified("forall", variables, body):
            # Each is then used only where its own cells are read.
            parts = (part for part in smt.operands("and", body) if not _is_trivial(part))
            return smt.conjunction(smt.Quantified("forall", variables, _reindexed(part, variables)) for part in parts)
        case _:
            return smt.TRUE if _is_trivial(term) else term


def _reindexed(body: Term, variables: tuple[Var, ...]) -> Term:
    """Let each variable be the very index of some cell, since Boogie's Z3 applies a fact only by such a pattern."""
    for var in variables:
        indices = [cell[1] for read in reads(body) if (cell := cell_of(read))]
        for total in () if var in indices else map(linear.as_sum, indices):
            sign, rest = total.get(var), {part: factor for part, factor in total.items() if part != var}
            if sign in (1, -1) and all(
                isinstance(part, int | Var) and part not in (*INDICES, *variables) for part in rest
            ):
                value = linear.as_term(linear.combine([(sign, {var: 1}), (-sign, rest)]))
                body = _with_sums(smt.substitute(body, {var: value}))
                break
    return body


def _with_sums(term: Term) -> Term:
    term = smt.map_parts(term, _with_sums)
    return linear.as_term(linear.as_sum(term)) if smt.function_of(term) in ("+", "-", "*") else term


def _is_trivial(term: Term) -> bool:
    return term is smt.TRUE or (smt.function_of(term) in ("<=", "=") and len(set(smt.arguments_of(term))) == 1)


def _joined(whole: Predicate, parts: System, origins: Origins, bodies: dict[str, Term], signature: Signature) -> Term:
    """The predicate that was split into cases, as the disjunction of those."""

    def in_case(name: str, case: Case) -> Term:
        guards, values = list[Term](), list[Term]()
        for var, value in zip(whole.parameters, case, strict=True):
            if value is None:
                values.append(var)
            elif isinstance(value, bool):
                guards.append(("=", var, smt.literal(value)))
            else:
                guards.append((smt.Tester(value.name), var))
                values += ((selector, var) for selector, _ in value.fields)
        body = smt.substitute(bodies[name], dict(zip(parts.predicates[name].parameters, values, strict=True)))
        return ("and", *guards, body)

    cases = (in_case(name, case) for name, (origin, case) in origins.items() if origin == whole.name)
    return signature.proposition(smt.disjunction(cases))


class _Folds:
    """The measures, with the ghost as an argument of those that depend on it."""

    def __init__(self, measures: tuple[Measure, ...], system: System) -> None:
        self._measures, self._system = {each.name: each for each in measures}, system
        self._ghostly = {
            name
            for name in self._measures
            if any(
                abstraction.GHOST in smt.variables(self._measures[n].cases) for n in postorder([name], self._callees)
            )
        }

    def _callees(self, name: str) -> list[str]:
        return [str(each) for each in _functions(self._measures[name].cases) if each in self._measures]

    def _explicit(self, term: Term) -> Term:
        term = GHOST if term is abstraction.GHOST else smt.map_parts(term, self._explicit)
        return (term[0], GHOST, *term[1:]) if isinstance(term, tuple) and term[0] in self._ghostly else term

    def unmeasured(self, definition: Definition, predicate: Predicate, measured: abstraction.Measured | None) -> Term:
        if measured is None:
            return definition.body
        row = measured.row(predicate.parameters)
        body = self._explicit(smt.substitute(definition.body, dict(zip(definition.parameters, row, strict=True))))
        return smt.Quantified("forall", (GHOST,), body) if GHOST in smt.variables([body]) else body

    def needed(self, used: Iterable[smt.Function | None]) -> dict[str, Fold]:
        def fold(each: Measure) -> Fold:
            fields = map(abstraction.fields, self._system.datatypes[each.sort])
            cases = tuple(zip(fields, map(self._explicit, each.cases), strict=True))
            return Fold(each.label, (GHOST,) * (each.name in self._ghostly), each.sort, each.result, cases)

        names = postorder((str(name) for name in used if name in self._measures), self._callees)
        return {name: fold(self._measures[name]) for name in names}


def _sum(total: Total, signature: Signature) -> Sum:
    array, *fixed, end = total.parameters
    assert isinstance(array.sort, smt.Array)
    index, value, last = Var("law/i", smt.INT), Var("law/v", signature.sort(("select", array, 0))), ("-", end, 1)
    summand = smt.substitute(total.summand, {end: last})
    step: Term = ("=", (total.name, *total.parameters), ("+", (total.name, array, *fixed, last), summand))
    found = {
        "empty": Defined("", (array, *fixed), ("=", (total.name, array, *fixed, 0), 0)),
        "step": Defined("", total.parameters, step),
    }
    makers: dict[str, tuple[Term, tuple[Var, ...]]] = {
        "write": (("store", array, index, value), (array, index, value)),
        "fill": ((smt.Filled(array.sort), value), (value,)),
    }
    for kind, (made, parts) in makers.items():
        for law in laws([total], [(total.name, made, *fixed, end)], Clause((), (), (), None))[2:3]:
            if smt.arguments_of(law)[0] == (total.name, made, *fixed, end):
                found[kind] = Defined("", (*parts, *fixed, end), law)
    return Sum(total.parameters, total.summand, found)
