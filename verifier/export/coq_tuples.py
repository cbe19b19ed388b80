"""A proof by tuples of calls, in Coq. Its invariants relate several calls, so no contract of one call can state them.

Each predicate then means that its rules derive it. The invariants are proved of all derivations, by induction on
their total size, with the same unfolding that made the clauses for the tuples.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import count, permutations
from typing import NamedTuple

from ...backends import smt
from ...backends.contracts import Contracts, Defined
from ...backends.coq_terms import Terms, Theory
from ...backends.smt import Quantified, Term, Var
from ..clauses.tupling import Pattern, Tuples
from .arithmetic import Fact, Lines, braced, split
from .atoms import Atoms
from .coq_rules import Implications, Section, proved, spaced, statement
from .cores import Cores
from .grounding import Known
from .rules import Rules
from .steps import Rule
from .tactics import Inductive, Prover

_BOUND, _SIZE = Var("tuple/bound", smt.INT), Var("tuple/size", smt.INT)
# Of a predicate: it has a derivation of this size; that ends with one of its rules; and its invariant.
_SIZED, _LAST, _HOLDS = "/sized", "/last", "/holds"


class _Claim(NamedTuple):
    """For all sizes and arguments: if the atoms are derived and `side` holds, then so does the invariant."""

    name: str
    atoms: tuple[smt.Application, ...]  # only values of a datatype or arrays are shared. `side` equates the others.
    side: Term
    goal: Term

    @property
    def rule(self) -> Rule:
        return Rule(smt.variables(self.atoms), (*self.atoms, self.side), self.goal)


def _claim(name: str, pattern: Pattern, parameters: Sequence[Var]) -> _Claim:
    first: dict[int, Var] = {}
    atoms, equations, numbers = list[smt.Application](), list[Term](), count()
    sizes = [Var(f"tuple/size.{index}", smt.INT) for index in range(len(pattern))]
    for size, (predicate, positions) in zip(sizes, pattern, strict=True):
        row: list[Var] = []
        for position in positions:
            var = Var(f"tuple/x.{next(numbers)}", parameters[position].sort)
            if first.setdefault(position, var) is not var and isinstance(var.sort, smt.Scalar):
                equations.append(("=", var, first[position]))
            row.append(var if isinstance(var.sort, smt.Scalar) else first[position])
        atoms.append((predicate + _SIZED, size, *row))
    side: Term = ("and", *(("<=", 0, size) for size in sizes), ("<", ("+", 0, *sizes), _BOUND), *equations)
    return _Claim(name, tuple(atoms), side, (name + _HOLDS, *(first[at] for at in range(len(parameters)))))


class Derivations(Implications):
    def __init__(self, theory: Theory, rules: Rules, contracts: Contracts, tuples: Tuples) -> None:
        self._tuples, self._claims = tuples, list[_Claim]()
        self._last: dict[str, Inductive] = {}
        ghosts = {name + _HOLDS: position for name, position in contracts.ghost_values.items()}
        super().__init__(theory, rules, contracts._replace(ghost_values=ghosts))

    def _declare(self) -> None:
        names, invariants = self._names, self._contracts.invariants
        for name, predicate in self._rules.predicates.items():
            sized: Term = ("and", ("<=", 0, _SIZE), (name + _SIZED, _SIZE, *predicate.parameters))
            self._predicates[name] = Defined("", predicate.parameters, Quantified("exists", (_SIZE,), sized))
            self._last[name] = self._with_sizes(name)
            self._predicates[name + _LAST] = self._last[name]
            for key, suffix in ((name + _SIZED, "sized"), (name + _LAST, "last"), ((name, "inverted"), "inverted")):
                names.give(key, f"{names[name]}_{suffix}")
            for number in self._last[name].rules:
                names.give((number, _SIZED), f"sized_{names[number]}")
                names.give((number, _LAST), f"last_{names[number]}")
        single = (name for name in invariants if name in self._tuples.recursions)
        patterns = {name: ((name, tuple(range(len(invariants[name].parameters)))),) for name in single}
        for name, pattern in (patterns | self._tuples.patterns).items():
            if invariants[name].body is not smt.TRUE:
                self._predicates[name + _HOLDS] = invariants[name]
                self._claims.append(_claim(name, pattern, invariants[name].parameters))
                stem = names.give(
                    name + _HOLDS, "invariant" if name in self._tuples.patterns else f"{names[name]}_invariant"
                )
                names.give((name, "grows"), f"{stem}_step")
        for key in ("below", "below_zero", "below_all"):
            names.give(key, key)

    def _with_sizes(self, name: str) -> Inductive:
        plain, made = self._inductive(name), dict[int, Rule]()
        for number, rule in plain.rules.items():
            sizes, hypotheses = list[Var](), list[Term]()
            for term in rule.hypotheses:
                if (function := smt.function_of(term)) in self._rules.predicates:
                    sizes.append(Var(f"tuple/size.{len(sizes)}", smt.INT))
                    hypotheses += [("<=", 0, sizes[-1]), (f"{function}{_SIZED}", sizes[-1], *smt.arguments_of(term))]
                else:
                    hypotheses.append(term)
            hypotheses.append(("=", _SIZE, ("+", 1, *sizes) if sizes else 1))
            made[number] = Rule((*rule.variables, *sizes), tuple(hypotheses), (name + _LAST, _SIZE, *plain.parameters))
        return Inductive((_SIZE, *plain.parameters), made)

    def sections(self, atoms: Atoms, cores: Cores) -> list[Section]:
        prover = _Prover(self._theory, self._contracts, self._predicates, atoms, cores)
        prover.tuples, prover.claims = self._tuples, self._claims
        defined = [self._definition(name) for name, each in self._predicates.items() if isinstance(each, Defined)]
        inductions = list(self._inductions(prover, atoms))
        steps = [self._step(claim, prover, atoms) for claim in self._claims]
        lemmas = [
            self._derives(number, rule)
            if self._predicate(rule.goal)
            else self._lemma(self._names[number], rule, prover, atoms)
            for number, rule in enumerate(self._rules.rules)
        ]
        return [
            (
                "Derivations, with their sizes",
                [self._sized(), *(text for name in self._last for text in self._inversion(name))],
            ),
            ("Invariants", defined),
            ("What holds of all values of a type", inductions),
            ("The invariants hold of all derivations", [self._below(), *steps, *self._below_all()]),
            ("Each step has a derivation, and each assertion follows from the invariants", lemmas),
        ]

    def _sized(self) -> str:
        def declaration(name: str, last: Inductive) -> str:
            sorts = " -> ".join(self._theory.sort(var.sort, True) for var in last.parameters)
            text = f"{self._names[name + _SIZED]} : {sorts} -> Prop :="
            for number, rule in last.rules.items():
                whole = Rule((*last.parameters, *rule.variables), rule.hypotheses, (name + _SIZED, *last.parameters))
                text += f"\n| {self._names[number, _SIZED]}{statement(whole, Terms(self._theory), '    ')}"
            return text

        return "Inductive " + "\nwith ".join(declaration(*each) for each in self._last.items()) + " ."

    def _inversion(self, name: str) -> Iterator[str]:
        terms, last, names = Terms(self._theory), self._last[name], self._names
        binders, arms, rules = terms.binders(last.parameters), "", ""
        for number, rule in last.rules.items():
            rules += f"\n| {names[number, _LAST]}{statement(rule, terms, '    ')}"
            parts = spaced(f"H{at + 1}" for at in range(len(last.parameters + rule.variables + rule.hypotheses)))
            arms += f"\n  | {names[number, _SIZED]}{parts} => {names[number, _LAST]}{parts}"
        given, wanted = (terms.proposition((name + kind, *last.parameters)) for kind in (_SIZED, _LAST))
        yield f"Inductive {names[name + _LAST]}{binders} : Prop :={rules} ."
        head = f"Definition {names[name, 'inverted']}{binders} (H0 : {given}) : {wanted} :="
        yield f"{head}\n  match H0 with{arms}\n  end."

    def _derives(self, number: int, rule: Rule) -> str:
        terms, name = Terms(self._theory), str(smt.function_of(rule.goal))
        head, last = f"Lemma {self._names[number]}{statement(rule, terms)}.", self._last[name].rules[number]
        sizes = iter(var for var in last.variables if var not in rule.variables)
        patterns, given, total = list[str](), list[str](), ["1"]
        for index, term in enumerate(rule.hypotheses):
            pair = [f"H{2 * index}", f"H{2 * index + 1}"]
            total += [terms.value(next(sizes))] if self._predicate(term) else []
            patterns.append(f"({' & '.join([total[-1], *pair])})" if self._predicate(term) else pair[0])
            given += pair if self._predicate(term) else pair[:1]
        size, values = f"({' + '.join(total)})", map(terms.value, (*smt.arguments_of(rule.goal), *last.variables))
        given += ["eq_refl"] * (len(last.hypotheses) - len(given))
        made = f"exact ({self._names[number, _SIZED]} {size}{spaced([*values, *given])})"
        return proved(head, [f"intros{spaced(patterns)}. exists {size}. split; [lia | {made}]."])

    def _below(self) -> str:
        terms, parts = Terms(self._theory), list[str]()
        for variables, hypotheses, goal in (claim.rule for claim in self._claims):
            implication = " -> ".join(terms.proposition(part, 98) for part in (*hypotheses, goal))
            parts.append(f"(forall{terms.binders(variables)}, {implication})")
        return (
            f"Definition {self._names['below']}{terms.binders([_BOUND])} : Prop :=\n  "
            + "\n  /\\ ".join([*parts, "True"])
            + "."
        )

    def _step(self, claim: _Claim, prover: "_Prover", atoms: Atoms) -> str:
        terms = atoms.terms = Terms(self._theory)
        variables, (*derived, side), goal = claim.rule
        rule = Rule(variables, (*derived, smt.substitute(side, {_BOUND: ("+", _BOUND, 1)})), goal)
        smaller = f"{terms.binders([_BOUND])} (H0 : {terms.proposition(('below', _BOUND))})"
        head = f"Lemma {self._names[claim.name, 'grows']}{smaller}{statement(rule, terms)}."
        return proved(head, prover.step(rule))

    def _below_all(self) -> Iterator[str]:
        below, zero, whole = (self._names[key] for key in ("below", "below_zero", "below_all"))
        parts = split(len(self._claims) + 1).removesuffix(".")
        steps = "".join(f"exact ({self._names[claim.name, 'grows']} H1 H0) | " for claim in self._claims)
        yield proved(
            f"Lemma {zero} H1 : H1 <= 0 -> {below} H1.", [f"intro. {parts}; intros; try exact I; exfalso; lia."]
        )
        yield proved(
            f"Lemma {whole} H1 : {below} H1.",
            [
                f"destruct (Z.le_ge_cases H1 0) as [H2 | H2]; [exact ({zero} H1 H2) |].",
                f"revert H1 H2. apply Wf_Z.natlike_ind; [apply {zero}; lia | intros H1 _ H0].",
                f"{parts}; [{steps}exact I].",
            ],
        )


class _Prover(Prover):
    """It unfolds derivations until only recursions are left, and then applies the claims to those."""

    tuples: Tuples
    claims: Sequence[_Claim]
    _waiting: Sequence[str] | None = None  # in a claim's step: the hypotheses that are its atoms

    def step(self, rule: Rule) -> Lines:
        facts = [Fact(self._name(), term) for term in rule.hypotheses]
        self._waiting = [fact.name for fact in facts[:-1]]
        line, first = self._unfolded(facts[0])
        lines = [
            f"intros{spaced(fact.name for fact in facts)}.",
            line,
            *self._assume(Known(), [first, *facts[1:]], [], rule.goal),
        ]
        self._waiting = None
        return lines

    def _unfolded(self, fact: Fact) -> tuple[str, Fact]:
        name, arguments = str(smt.function_of(fact.term)).removesuffix(_SIZED), smt.arguments_of(fact.term)
        new = Fact(self._name(), (name + _LAST, *arguments))
        inverted = f"{self._theory.names[name, 'inverted']}{spaced(map(self._atoms.terms.value, arguments))}"
        return f"pose proof ({inverted} {fact.name}) as {new.name}.", new

    def _is_due(self, fact: Fact) -> bool:
        if str(smt.function_of(fact.term)).removesuffix(_SIZED) not in self.tuples.recursions:
            return True
        signature = self._theory.signature
        data = [term for term in smt.arguments_of(fact.term) if signature.sort(term) in self.tuples.unbounded]
        is_ready = not data or any(smt.function_of(term) in signature.constructors for term in data)
        return fact.name in (self._waiting or ()) and is_ready

    def _conclude(self, known: Known, goal: Term) -> Lines:
        if not (derived := known.opaque):
            return self._prove(known, goal)
        if fact := next(filter(self._is_due, derived), None):
            line, new = self._unfolded(fact)
            return [
                line,
                *self._assume(known._replace(opaque=tuple(f for f in derived if f is not fact)), [new], [], goal),
            ]
        terms, names = self._atoms.terms, [self._name() for _ in self.claims]
        bound: Term = _BOUND if self._waiting else ("+", 1, *(smt.arguments_of(fact.term)[0] for fact in derived))
        source = "H0" if self._waiting else f"({self._theory.names['below_all']} {terms.value(bound)})"
        lines, facts = [f"destruct {source} as ({' & '.join([*names, '_'])})."] if names else [], list[Fact]()
        for name, claim in zip(names, self.claims, strict=True):
            for group, values in _matches(claim, derived):
                side = smt.substitute(claim.side, {**values, _BOUND: bound})
                if self._holds(known, side):
                    given, fact = self._name(), Fact(self._name(), smt.substitute(claim.goal, values))
                    lines += [f"assert ({given} : {self._show(side)}).", *braced(self._prove(known, side))]
                    arguments = [*(terms.value(values[var]) for var in claim.rule.variables), *(f.name for f in group)]
                    lines.append(f"pose proof ({name}{spaced(arguments)} {given}) as {fact.name}.")
                    facts.append(fact)
        return lines + self._assume(known._replace(opaque=()), facts, [], goal)

    def _holds(self, known: Known, side: Term) -> bool:
        return self._cores.follows([fact.term for fact in known.plain], side)


def _matches(claim: _Claim, derived: Sequence[Fact]) -> Iterator[tuple[Sequence[Fact], Mapping[Var, Term]]]:
    for group in permutations(derived, len(claim.atoms)):
        pairs = list(zip(claim.atoms, (fact.term for fact in group), strict=True))
        if all(atom[0] == smt.function_of(term) for atom, term in pairs):
            rows = (zip(atom[1:], smt.arguments_of(term), strict=True) for atom, term in pairs)
            wanted = [(var, value) for row in rows for var, value in row if isinstance(var, Var)]
            if all(value == dict(wanted)[var] for var, value in wanted):
                yield group, dict(wanted)
