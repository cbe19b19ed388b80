"""The predicates of the rules as Coq definitions, and a lemma for each rule."""

from collections.abc import Iterable, Iterator, Sequence

from ...backends import smt
from ...backends.contracts import Contracts, Defined
from ...backends.coq_terms import Terms, Theory, lower
from ...backends.smt import Term, Var
from ...translator.graphs import components, postorder
from ..proving.abstraction import fields, lemma
from .arithmetic import Lines
from .atoms import Atoms
from .cores import Cores
from .rules import Rules
from .steps import Rule, Use
from .tactics import Inductive, Prover

Section = tuple[str, list[str]]  # a title, and Coq's sentences


def proved(head: str, script: Lines) -> str:
    return "\n".join([head, "Proof.", *(f"  {line}" for line in script), "Qed."])


def spaced(words: Iterable[str]) -> str:
    return "".join(f" {word}" for word in words)


def statement(rule: Rule, terms: Terms, indent: str = "  ") -> str:
    binders, parts = terms.binders(rule.variables), (*rule.hypotheses, rule.goal)
    return f"{binders} :\n{indent}" + f" ->\n{indent}".join(terms.proposition(part, 98) for part in parts)


class Implications:
    """A predicate is its invariant. One without any holds just by its rules, which are its constructors."""

    def __init__(self, theory: Theory, rules: Rules, contracts: Contracts) -> None:
        self._theory, self._names, self._rules, self._contracts = theory, theory.names, rules, contracts
        self._predicates: dict[str, Defined | Inductive] = {lemma(s): each for s, each in contracts.lemmas.items()}
        for sort in contracts.lemmas:
            self._names.give(lemma(sort), lower(f"{self._names[sort]} property", "p"))
            self._names.give((sort, "lemma"), lower(f"{self._names[sort]} lemma", "p"))
            for each in theory.signature.datatypes[sort]:
                self._names.give((each.name, "step"), lower(f"{self._names[each.name]} step", "p"))
        self._by_head: dict[object, list[int]] = {}
        for number, rule in enumerate(rules.rules):
            self._by_head.setdefault(smt.function_of(rule.goal), []).append(number)
            self._names.give(number, f"rule_{number + 1}")
        for name in rules.predicates:
            self._names.give(name, lower(name.partition("/")[0].partition(".")[0], "p"))
        self._declare()

    def _declare(self) -> None:
        def premises(name: str) -> list[str]:
            numbers = () if name in self._contracts.invariants else self._by_head.get(name, ())
            terms = (term for number in numbers for term in self._rules.rules[number].hypotheses)
            return [str(function) for term in terms if (function := smt.function_of(term)) in self._rules.predicates]

        for name in postorder(self._rules.predicates, premises):
            self._predicates[name] = self._contracts.invariants.get(name) or self._inductive(name)

    def _inductive(self, name: str) -> Inductive:
        """An argument of a rule's goal is replaced by the parameter if it is a variable, and else equated with it."""
        parameters = tuple(Var(f"own/{var.name}", var.sort) for var in self._rules.predicates[name].parameters)
        made: dict[int, Rule] = {}
        for number in self._by_head.get(name, ()):
            rule, renamed, equations = self._rules.rules[number], dict[Var, Term](), list[Term]()
            for parameter, argument in zip(parameters, smt.arguments_of(rule.goal), strict=True):
                if isinstance(argument, Var) and argument not in renamed:
                    renamed[argument] = parameter
                else:
                    equations.append(("=", parameter, argument))
            hypotheses = tuple(smt.substitute(term, renamed) for term in (*rule.hypotheses, *equations))
            made[number] = Rule(tuple(v for v in rule.variables if v not in renamed), hypotheses, (name, *parameters))
        return Inductive(parameters, made)

    def _predicate(self, term: Term) -> Defined | Inductive | None:
        return self._predicates.get(str(smt.function_of(term)))

    def use(self, use: Use, terms: Terms) -> str:
        """The proof of the rule's goal, where its variables and hypotheses have their names."""
        rule, given = self._rules.rules[use.rule], [f"H{number}" for number in use.hypotheses]
        values: Sequence[Term] = rule.variables
        if isinstance(predicate := self._predicate(rule.goal), Inductive):
            values = (*smt.arguments_of(rule.goal), *predicate.rules[use.rule].variables)
            given += ["eq_refl"] * (len(predicate.rules[use.rule].hypotheses) - len(given))
        return f"({self._names[use.rule]}{spaced([*map(terms.value, values), *given])})"

    def sections(self, atoms: Atoms, cores: Cores) -> list[Section]:
        prover = Prover(self._theory, self._contracts, self._predicates, atoms, cores)
        inductions = list(self._inductions(prover, atoms))
        rules = (
            each for each in enumerate(self._rules.rules) if not isinstance(self._predicate(each[1].goal), Inductive)
        )
        lemmas = [self._lemma(self._names[number], rule, prover, atoms) for number, rule in rules]
        return [
            ("Invariants, and what holds at joins and expanded calls", list(map(self._definition, self._predicates))),
            ("What holds of all values of a type", inductions),
            ("Each step keeps the invariants, and each assertion follows from them", lemmas),
        ]

    def _definition(self, name: str) -> str:
        terms, predicate = Terms(self._theory), self._predicates[name]
        head = f"{self._names[name]}{terms.binders(predicate.parameters)} : Prop :="
        if isinstance(predicate, Inductive):
            rules = (f"\n| {self._names[n]}{statement(rule, terms, '    ')}" for n, rule in predicate.rules.items())
            return f"Inductive {head}{''.join(rules) or ' '}."
        if smt.function_of(predicate.body) != "and":
            return f"Definition {head}\n  {terms.proposition(predicate.body)}."
        parts = "\n  /\\ ".join(terms.proposition(part, 79) for part in smt.arguments_of(predicate.body))
        return f"Definition {head}\n  {parts}."

    def _lemma(self, name: str, rule: Rule, prover: Prover, atoms: Atoms) -> str:
        atoms.terms = Terms(self._theory)
        head = f"Lemma {name}{statement(rule, atoms.terms)}."
        is_trivial = isinstance(goal := self._predicate(rule.goal), Defined) and goal.body is smt.TRUE
        return proved(head, ["intros. exact I."] if is_trivial else prover.script(rule))

    def _inductions(self, prover: Prover, atoms: Atoms) -> Iterator[str]:
        """Once they are all there, the atoms may use them."""
        datatypes, lemmas = self._theory.signature.datatypes, self._contracts.lemmas

        def below(constructor: smt.Constructor) -> list[tuple[Var, smt.Datatype]]:
            return [(v, v.sort) for v in fields(constructor) if isinstance(v.sort, smt.Datatype) and v.sort in lemmas]

        def inner(sort: smt.Datatype) -> list[smt.Datatype]:
            return [each for constructor in datatypes[sort] for _, each in below(constructor)]

        for group in components(lemmas, inner):
            bodies: list[str] = []
            for sort in group:
                terms, value, arms = Terms(self._theory), Var("value", sort), ""
                for each in datatypes[sort]:
                    made, step = (each.name, *fields(each)), self._names[each.name, "step"]
                    rule = Rule(fields(each), tuple((lemma(s), var) for var, s in below(each)), (lemma(sort), made))
                    yield self._lemma(step, rule, prover, atoms)
                    known = (f"({self._names[s, 'lemma']} {terms.value(var)})" for var, s in below(each))
                    arms += (
                        f"\n  | {terms.value(made, 99)} => {step}{spaced([*map(terms.value, fields(each)), *known])}"
                    )
                head = f"{self._names[sort, 'lemma']}{terms.binders([value])} : {terms.value((lemma(sort), value), 99)}"
                bodies.append(f"{head} :=\n  match {terms.value(value)} with{arms}\n  end")
            keyword = "Fixpoint" if group[1:] or group[0] in inner(group[0]) else "Definition"
            yield f"{keyword} " + "\nwith ".join(bodies) + "."
        atoms.proved = set(lemmas)
