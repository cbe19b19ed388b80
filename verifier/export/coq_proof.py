"""The theorem `safe`: the invariants, a lemma for each rule, and a walk through each function that applies them."""

import re
from collections.abc import Iterator, Sequence
from functools import reduce
from typing import assert_never

from ...backends import smt
from ...backends.contracts import Contracts, Copy, Defined
from ...backends.coq import Module, pattern_of
from ...backends.coq_terms import Terms, lower
from ...backends.render import render
from ...backends.smt import Term, Var
from ...translator.graphs import components, postorder
from ..answers import Recursion
from ..proving.abstraction import fields, lemma
from ..smt.solver import Solver
from . import steps
from .arithmetic import Lines, braced, branches
from .atoms import Atoms
from .coq_functions import Functions, with_selectors
from .cores import Cores
from .rules import Rules
from .steps import Rule, Step, Use, Walk
from .tactics import Inductive, Prover

_EFFORT = 20_000_000  # of Z3, on one step


def coq_proof(rules: Rules, contracts: Contracts, recursions: Sequence[Recursion]) -> str:
    """What `cor2coq` prints for the program, and then the proof."""
    module = Module(rules.program)
    program = module.text()  # first, so that no name in it depends on the proof
    module.theory.signature.results |= rules.signature.results
    return program + _Proof(module, rules, with_selectors(contracts, module.theory.signature), recursions).text()


def _lemma(head: str, script: Lines) -> str:
    return "\n".join([head, "Proof.", *(f"  {line}" for line in script), "Qed."])


def _spaced(words: Sequence[str]) -> str:
    return "".join(f" {word}" for word in words)


class _Proof:
    def __init__(self, module: Module, rules: Rules, contracts: Contracts, recursions: Sequence[Recursion]) -> None:
        self._module, self._theory, self._names = module, module.theory, module.theory.names
        self._rules, self._contracts = rules, contracts
        self._functions = Functions(module.theory, contracts, recursions)
        self._predicates: dict[str, Defined | Inductive] = {lemma(s): each for s, each in contracts.lemmas.items()}
        for sort in contracts.lemmas:
            self._names.give(lemma(sort), lower(f"{self._names[sort]} property", "p"))
            self._names.give((sort, "lemma"), lower(f"{self._names[sort]} lemma", "p"))
            for each in self._theory.signature.datatypes[sort]:
                self._names.give((each.name, "step"), lower(f"{self._names[each.name]} step", "p"))
        self._by_head: dict[object, list[int]] = {}
        for number, rule in enumerate(rules.rules):
            self._by_head.setdefault(smt.function_of(rule.goal), []).append(number)
            self._names.give(number, f"rule_{number + 1}")
        for name in postorder(rules.predicates, self._premises):
            self._names.give(name, lower(name.partition("/")[0].partition(".")[0], "p"))
            self._predicates[name] = contracts.invariants.get(name) or self._inductive(name)
        for walk in rules.walks:
            self._names.give((walk.copy, walk.function), f"{self._names['function', walk.function]}_correct")
            if walk.function in module.called:
                self._names.give(
                    (walk.copy, walk.function, "contract"), f"{self._names['function', walk.function]}_contract"
                )

    def _premises(self, name: str) -> list[str]:
        numbers = () if name in self._contracts.invariants else self._by_head.get(name, ())
        terms = (term for number in numbers for term in self._rules.rules[number].hypotheses)
        return [str(function) for term in terms if (function := smt.function_of(term)) in self._rules.predicates]

    def _inductive(self, name: str) -> Inductive:
        parameters = tuple(Var(f"own/{var.name}", var.sort) for var in self._rules.predicates[name].parameters)
        made: dict[int, Rule] = {}
        for number in self._by_head.get(name, ()):
            rule = self._rules.rules[number]
            renamed, others = _matched(rule, parameters)
            hypotheses = (smt.substitute(term, renamed) for term in (*rule.hypotheses, *others))
            made[number] = Rule(
                tuple(v for v in rule.variables if v not in renamed), tuple(hypotheses), (name, *parameters)
            )
        return Inductive(parameters, made)

    def text(self) -> str:
        walks = {(walk.copy, walk.function): walk for walk in self._rules.walks}
        order = postorder(walks, lambda key: self._direct(walks[key].steps))
        called = [walk for walk in walks.values() if walk.function in self._module.called]
        with Solver(effort=_EFFORT) as solver:
            atoms = Atoms(self._theory, self._contracts)
            prover = Prover(
                self._theory, self._contracts, self._predicates, atoms, Cores(solver, self._theory.signature, atoms)
            )
            inductions = list(self._inductions(prover, atoms))
            atoms.proved = set(self._contracts.lemmas)
            wanted = (e for e in enumerate(self._rules.rules) if not isinstance(self._predicate(e[1].goal), Inductive))
            proved = [self._rule(self._names[number], rule, prover, atoms) for number, rule in wanted]
        sections = [
            (
                "Invariants, and what holds at joins and at calls that are expanded",
                list(map(self._definition, self._predicates)),
            ),
            ("What holds of all values of a type", inductions),
            ("Each step keeps the invariants, and each assertion follows from them", proved),
            ("Each function keeps its contract", [self._contract(called), *(self._walk(walks[key]) for key in order)]),
        ]
        words = set(re.findall(r"\w+", "\n".join(text for _, texts in sections for text in texts)))
        functions = self._functions.definitions(words)
        main = next(walk for walk in walks.values() if walk.function == self._rules.program.main)
        inputs = _spaced(list(map(Terms(self._theory).value, main.variables)))
        return render(
            "coq_proof.v.j2",
            used=words,
            sums=bool(self._contracts.sums),
            recursions=bool(self._contracts.recursions),
            sections=[("The functions that the invariants speak of", functions), *sections],
            inputs=inputs,
            main=f"({self._names[main.copy, main.function]}{inputs})",
            kept=[f"apply {self._names[walk.copy, walk.function]}; assumption" for walk in called],
        )

    def _predicate(self, term: Term) -> Defined | Inductive | None:
        return self._predicates.get(str(smt.function_of(term)))

    def _direct(self, made: Sequence[Step]) -> Iterator[tuple[Copy, str]]:
        """The functions and labels whose lemmas these steps apply."""
        for step in made:
            step = step.callee if isinstance(step, steps.Call) else step
            if isinstance(step, steps.Enter) and step.function not in self._module.called:
                yield step.copy, step.function
            elif isinstance(step, steps.Join):
                yield from self._direct(step.steps)
            elif isinstance(step, steps.Cases):
                yield from (key for arm in step.arms for key in self._direct(arm.steps))

    def _statement(self, rule: Rule, terms: Terms, indent: str = "  ") -> str:
        binders, parts = terms.binders(rule.variables), (*rule.hypotheses, rule.goal)
        return f"{binders} :\n{indent}" + f" ->\n{indent}".join(terms.proposition(part, 98) for part in parts)

    def _definition(self, name: str) -> str:
        terms, predicate = Terms(self._theory), self._predicates[name]
        head = f"{self._names[name]}{terms.binders(predicate.parameters)} : Prop :="
        if isinstance(predicate, Inductive):
            rules = (
                f"\n| {self._names[n]}{self._statement(rule, terms, '    ')}" for n, rule in predicate.rules.items()
            )
            return f"Inductive {head}{''.join(rules) or ' '}."
        parts = smt.arguments_of(predicate.body) if smt.function_of(predicate.body) == "and" else (predicate.body,)
        return (
            f"Definition {head}\n  "
            + "\n  /\\ ".join(terms.proposition(p, 79 if parts[1:] else 200) for p in parts)
            + "."
        )

    def _rule(self, name: str, rule: Rule, prover: Prover, atoms: Atoms) -> str:
        atoms.terms = Terms(self._theory)
        head = f"Lemma {name}{self._statement(rule, atoms.terms)}."
        is_trivial = isinstance(goal := self._predicate(rule.goal), Defined) and goal.body is smt.TRUE
        return _lemma(head, ["intros. exact I."] if is_trivial else prover.script(rule))

    def _inductions(self, prover: Prover, atoms: Atoms) -> Iterator[str]:
        datatypes, lemmas = self._theory.signature.datatypes, self._contracts.lemmas

        def inner(sort: smt.Datatype) -> list[smt.Datatype]:
            return [
                s for each in datatypes[sort] for _, s in each.fields if isinstance(s, smt.Datatype) and s in lemmas
            ]

        for group in components(lemmas, inner):
            heads: list[str] = []
            for sort in group:
                terms, value, arms = Terms(self._theory), Var("value", sort), list[str]()
                for each in datatypes[sort]:
                    parts = fields(each)
                    known = [
                        (var, var.sort) for var in parts if isinstance(var.sort, smt.Datatype) and var.sort in lemmas
                    ]
                    rule = Rule(parts, tuple((lemma(s), var) for var, s in known), (lemma(sort), (each.name, *parts)))
                    yield self._rule(self._names[each.name, "step"], rule, prover, atoms)
                    below = [f"({self._names[s, 'lemma']} {terms.value(var)})" for var, s in known]
                    step = f"{self._names[each.name, 'step']}{_spaced([*map(terms.value, parts), *below])}"
                    arms.append(f"\n  | {terms.value((each.name, *parts), 99)} => {step}")
                statement = (
                    f"{self._names[sort, 'lemma']}{terms.binders([value])} : {terms.value((lemma(sort), value), 99)}"
                )
                heads.append(f"{statement} :=\n  match {terms.value(value)} with{''.join(arms)}\n  end")
            yield (
                f"{'Fixpoint' if group[1:] or group[0] in inner(group[0]) else 'Definition'} "
                + "\nwith ".join(heads)
                + "."
            )

    def _after(self, results: Sequence[Var], fact: Term | None, terms: Terms) -> str:
        return f"(fun {pattern_of(list(map(terms.value, results)))} => {terms.proposition(fact or smt.TRUE)})"

    def _claim(self, walk: Walk, terms: Terms, subject: str, head: str) -> str:
        binders, before = terms.binders(walk.variables), f"{terms.proposition(walk.before)} -> " if walk.before else ""
        applied = f"({subject}{_spaced(list(map(terms.value, walk.parameters)))})"
        return f"{binders} :\n  {before}{head} {applied} {self._after(walk.results, walk.after, terms)}"

    def _contract(self, called: list[Walk]) -> str:
        cases = (
            f"\n| {self._names[walk.copy, walk.function, 'contract']}"
            + self._claim(walk, Terms(self._theory), self._names["call", walk.function], "contract _")
            for walk in called
        )
        return f"Inductive contract : contracts function :={''.join(cases) or ' '}."

    def _walk(self, walk: Walk) -> str:
        terms, function = Terms(self._theory), self._names["function", walk.function]
        head = f"Lemma {self._names[walk.copy, walk.function]}{self._claim(walk, terms, function, 'wp contract')}."
        opening = f"{'intro H0. ' if walk.before else ''}cbv beta iota delta [{function}]."
        return _lemma(head, [opening, *self._steps(walk.steps, terms)])

    def _use(self, use: Use, terms: Terms) -> str:
        rule, given = self._rules.rules[use.rule], [f"H{number}" for number in use.hypotheses]
        values: Sequence[Term] = rule.variables
        if isinstance(predicate := self._predicate(rule.goal), Inductive):
            values = (*smt.arguments_of(rule.goal), *predicate.rules[use.rule].variables)
            given += ["eq_refl"] * (len(predicate.rules[use.rule].hypotheses) - len(given))
        return f"({self._names[use.rule]}{_spaced([*map(terms.value, values), *given])})"

    def _enter(self, step: steps.Enter, terms: Terms) -> str:
        arguments = _spaced([*map(terms.value, step.values), *([self._use(step.use, terms)] if step.use else [])])
        if step.function in self._module.called:
            return f"(wp_call ({self._names[step.copy, step.function, 'contract']}{arguments}))"
        return f"({self._names[step.copy, step.function]}{arguments})"

    def _onward(self, results: Sequence[Var], hypothesis: int, terms: Terms) -> str:
        pattern = reduce("[{} {}]".format, map(terms.value, results)) if results else "?"
        return f"intros {pattern} H{hypothesis}; onward."

    def _steps(self, made: Sequence[Step], terms: Terms) -> Lines:
        return [line for step in made for line in self._step(step, terms)]

    def _step(self, step: Step, terms: Terms) -> Lines:
        match step:
            case steps.Guess(var):
                return [f"by_guess; intro {terms.value(var)}."]
            case steps.Assume(hypothesis):
                return [f"by_assume; intro H{hypothesis}."]
            case steps.Let(var, hypothesis):
                return [f"by_let; intros {terms.value(var)} H{hypothesis}."]
            case steps.Check(use, hypothesis):
                return [f"refine (wp_assert {self._use(use, terms)} _); intro H{hypothesis}."]
            case steps.Enter():
                return [f"exact {self._enter(step, terms)}."]
            case steps.Call(callee, results, hypothesis):
                return [
                    f"refine (wp_bind _ {self._enter(callee, terms)} _); {self._onward(results, hypothesis, terms)}"
                ]
            case steps.Join(inner, results, fact, hypothesis):
                head = f"refine (wp_bind {self._after(results, fact, terms)} _ _)."
                return [head, *braced(self._steps(inner, terms)), self._onward(results, hypothesis, terms)]
            case steps.Cases(subject, arms):
                pattern = " | ".join(" ".join(map(terms.value, arm.fields)) for arm in arms)
                proofs = ([f"intro H{arm.hypothesis}; onward.", *self._steps(arm.steps, terms)] for arm in arms)
                return branches(f"by_cases {terms.value(subject)}; intros [{pattern}].", proofs)
            case steps.Return(use):
                return [f"exact {self._use(use, terms) if use else 'I'}."]
            case steps.Stop():
                return ["exact wp_stop."]
            case _:
                assert_never(step)


def _matched(rule: Rule, parameters: Sequence[Var]) -> tuple[dict[Var, Term], list[Term]]:
    """The parameter for each variable that the goal has as an argument, and an equation for each other argument."""
    renamed: dict[Var, Term] = {}
    equations: list[Term] = []
    for parameter, argument in zip(parameters, smt.arguments_of(rule.goal), strict=True):
        if isinstance(argument, Var) and argument not in renamed:
            renamed[argument] = parameter
        else:
            equations.append(("=", parameter, argument))
    return renamed, equations
