"""Prove just the facts that the queries rest on, and weaken them by each state that breaks one."""

import time
from collections.abc import Collection
from contextlib import ExitStack, suppress
from functools import cache

from ....backends import smt
from ....backends.clauses import System
from ....backends.smt import Term
from ...clauses.blocks import OPTIONAL
from ...smt.sexpr import Definition, Model
from ...smt.solver import Solver
from ..arrays import parameters
from ..arrays.induction import Claim, closed, obligations
from ..arrays.lazy_values import Evaluator, TooFar
from ..arrays.queries import FIRST
from ..arrays.sampling import sample
from .facts import Facts, Level
from .flow import Flow
from .slicing import live_parameters
from .steps import Setting, Step

_VALIDATION = "first_fault"  # the function of the models that checks UTF-8
_SAMPLING_SECONDS = 0.1
_SAMPLED_CELLS = 4
_MOST_SAMPLED = 1_000_000  # the sum of the squares of the clauses' lengths, which is what they take to prepare
_PATIENCE = 2  # times the whole allowance, for one query, since the solver's limit is in real time


def find_relations(paths: System, blocks: System, seconds: float) -> Model | None:
    """A model of the large blocks of these clauses. The `seconds` are processor time."""
    deadline, copies = time.process_time() + seconds, parameters.copies(blocks)
    known: dict[str, list[Term]] = {name: [("=", *pair) for pair in each.items()] for name, each in copies.items()}
    loops = {name: each for name, each in blocks.predicates.items() if not name.endswith(OPTIONAL)}
    flow, evaluator = Flow(paths if loops else blocks._replace(clauses=())), Evaluator(paths.datatypes)
    steps = tuple(clause for clause in paths.clauses if clause.head)
    is_small = sum(len(clause.constraints) ** 2 for clause in steps) < _MOST_SAMPLED
    states = sample(paths._replace(clauses=steps), _SAMPLING_SECONDS, 0) if loops and is_small else {}
    live = live_parameters(blocks, copies)
    roles = {
        name: {var: flow.role((name, at)) for at, var in enumerate(each.parameters) if var in live[name]}
        for name, each in loops.items()
    }
    levels: list[Level] = ["plain", "conditions"]
    if flow.contents:
        levels.insert(1 if any(each.function.startswith(_VALIDATION) for each in loops.values()) else 2, "cells")
    for level in levels:
        facts = {name: Facts(roles[name], flow, paths.datatypes, level) for name in loops}
        for name, each in facts.items():
            code = [evaluator.strict(term) for term in each.terms]
            for number, (scope, world) in enumerate(states.get(name, ())):
                with suppress(TooFar, RecursionError):
                    each.add([value(world, scope | {FIRST: number % _SAMPLED_CELLS}) for value in code])
            each.trust_samples()
        setting = Setting(blocks, known, {name: each.terms for name, each in facts.items()}, level != "plain")
        with ExitStack() as sessions:
            if (needed := _Search(setting, facts, sessions, deadline).proof()) is not None:
                return _model(setting, needed)
        if time.process_time() > deadline:
            break
    return None


def _model(setting: Setting, lemmas: list[Claim]) -> Model:
    model: Model = {}
    for name, predicate in setting.system.predicates.items():
        own = name.removesuffix(OPTIONAL)
        unless = [("not", predicate.parameters[0])] if name != own else []
        said = (*setting.known[own], *(lemma for owner, lemma in lemmas if owner == own))
        body = closed(smt.disjunction([*unless, lemma]) for lemma in said)
        model[name] = Definition(predicate.parameters, body)
    return model


class _Search:
    def __init__(self, setting: Setting, facts: dict[str, Facts], sessions: ExitStack, deadline: float) -> None:
        self._clauses, self._facts, self._deadline = setting.system.clauses, facts, deadline
        seconds = _PATIENCE * (deadline - time.process_time())
        self._step = cache(lambda index: Step(self._clauses[index], setting, sessions.enter_context(Solver(seconds))))
        self._proofs: dict[tuple[int, Term], list[Claim]] = {}  # for a clause and a lemma of its head, what it took

    def proof(self) -> list[Claim] | None:
        while True:
            needed, open_ = obligations(self._clauses, self._proofs, self._stands)
            if not open_:
                return list(needed)
            index = min(open_, key=lambda index: (self._clauses[index].head is None, index))
            if time.process_time() > self._deadline or not self._settle(index, open_[index], needed):
                return None

    def _stands(self, claim: Claim) -> bool:
        return claim[1] in self._facts[claim[0]].lemmas()

    def _settle(self, index: int, goals: list[Term], needed: Collection[Claim]) -> bool:
        """Prove the goals, or get rid of one. It says whether the search can go on."""
        head, step = self._clauses[index].head, self._step(index)
        claims = {(name, lemma): plain for name in step.premises for lemma, plain in self._facts[name].lemmas().items()}
        answer = step.check(list(claims), goals)
        if answer == "unsat":
            core, likely = step.core(), [claim for claim, is_plain in claims.items() if is_plain or claim in needed]
            if not set(core) <= set(likely) and step.check(likely, goals) == "unsat":
                core = step.core()
            self._proofs |= dict.fromkeys(((index, goal) for goal in goals), core)
            return True
        if answer != "sat" or head is None:
            return False
        facts = self._facts[head.predicate]
        facts.add(step.state())
        facts.ban(goals if all(goal in facts.lemmas() for goal in goals) else ())
        return True
