"""The theorem `safe`: after the invariants and a lemma for each rule, a walk through each function applies them."""

import re
from collections.abc import Iterator, Sequence
from functools import reduce
from typing import assert_never

from ...backends import smt
from ...backends.contracts import Contracts, Copy
from ...backends.coq import Module, pattern_of
from ...backends.coq_terms import Terms
from ...backends.render import render
from ...backends.smt import Term, Var
from ...translator.graphs import postorder
from ..answers import Recursion
from ..smt.solver import Solver
from . import steps
from .arithmetic import Lines, braced, branches
from .atoms import Atoms
from .coq_functions import Functions, with_selectors
from .coq_rules import Implications, proved, spaced
from .coq_tuples import Derivations
from .cores import Cores
from .problem import Posed
from .steps import Step, Walk

_EFFORT = 20_000_000  # of Z3, on one step


def coq_proof(posed: Posed, contracts: Contracts, recursions: Sequence[Recursion]) -> str:
    """What `cor2coq` prints for the program, and then the proof."""
    rules, module = posed.rules, Module(posed.rules.program)
    program, theory = module.text(), module.theory  # first, so that no name in the program depends on the proof
    theory.signature.results |= rules.signature.results
    contracts = with_selectors(contracts, theory.signature)
    functions, atoms = Functions(theory, contracts, recursions), Atoms(theory, contracts)
    lemmas = (
        Derivations(theory, rules, contracts, posed.tuples) if posed.tuples else Implications(theory, rules, contracts)
    )
    walks = _Walks(module, rules.walks, lemmas)
    with Solver(effort=_EFFORT) as solver:
        sections = lemmas.sections(atoms, Cores(solver, theory.signature, atoms))
    sections.append(("Each function keeps its contract", walks.lemmas()))
    words = set(re.findall(r"\w+", "\n".join(text for _, texts in sections for text in texts)))
    main = next(walk for walk in rules.walks if walk.function == rules.program.main)
    inputs = spaced(map(Terms(theory).value, main.variables))
    return program + render(
        "coq_proof.v.j2",
        used=words,
        sums=bool(contracts.sums),
        recursions=bool(contracts.recursions),
        sections=[("The functions that the invariants speak of", functions.definitions(words)), *sections],
        inputs=inputs,
        main=f"({theory.names[main.copy, main.function]}{inputs})",
        kept=[f"apply {theory.names[walk.copy, walk.function]}; assumption" for walk in walks.called],
    )


class _Walks:
    def __init__(self, module: Module, walks: Sequence[Walk], lemmas: Implications) -> None:
        self._module, self._theory, self._names, self._use = module, module.theory, module.theory.names, lemmas.use
        self._walks = {(walk.copy, walk.function): walk for walk in walks}
        self.called = [walk for walk in walks if walk.function in module.called]
        for walk in walks:
            self._names.give((walk.copy, walk.function), f"{self._names['function', walk.function]}_correct")
        for walk in self.called:
            name = f"{self._names['function', walk.function]}_contract"
            self._names.give((walk.copy, walk.function, "contract"), name)

    def lemmas(self) -> list[str]:
        order = postorder(self._walks, lambda key: self._direct(self._walks[key].steps))
        return [self._contract(self.called), *(self._walk(self._walks[key]) for key in order)]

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

    def _after(self, results: Sequence[Var], fact: Term | None, terms: Terms) -> str:
        return f"(fun {pattern_of(list(map(terms.value, results)))} => {terms.proposition(fact or smt.TRUE)})"

    def _claim(self, walk: Walk, terms: Terms, subject: str, head: str) -> str:
        binders, before = terms.binders(walk.variables), f"{terms.proposition(walk.before)} -> " if walk.before else ""
        applied = f"({subject}{spaced(list(map(terms.value, walk.parameters)))})"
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
        return proved(head, [opening, *self._steps(walk.steps, terms)])

    def _enter(self, step: steps.Enter, terms: Terms) -> str:
        arguments = spaced([*map(terms.value, step.values), *([self._use(step.use, terms)] if step.use else [])])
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
