"""Ask Z3 which facts a goal follows from, where it knows no more of the atoms than `lia` does."""

from collections.abc import Sequence

from ...backends import smt
from ...backends.logic import Signature
from ...backends.smt import Term, Var
from ..smt.solver import Solver
from .atoms import Atoms


class Cores:
    def __init__(self, solver: Solver, signature: Signature, atoms: Atoms) -> None:
        self._solver, self._signature, self._atoms = solver, signature, atoms
        self._texts: dict[tuple[Term, bool], str] = {}
        self._symbols: dict[tuple[Term, int], str] = {}
        solver.send("(set-option :produce-unsat-cores true)(set-option :smt.core.minimize true)")

    def core(self, facts: Sequence[Term], goal: Term, congruent: bool = False) -> list[int] | None:
        """The positions of a few facts that imply the goal. With `congruent`, equal arguments give equal atoms."""
        texts, negated = [self._text(fact, congruent) for fact in facts], self._text(goal, congruent)
        named = "".join(f"(declare-const h{at} Bool)(assert (=> h{at} {text}))" for at, text in enumerate(texts))
        assumed = " ".join(f"h{at}" for at in range(len(texts)))
        answer = self._solver.send(f"(push){named}(assert (not {negated}))(check-sat-assuming ({assumed}))")
        names = self._solver.send("(get-unsat-core)").strip("()").split() if answer == "unsat" else None
        self._solver.send("(pop)")
        return None if names is None else sorted(int(name[1:]) for name in names)

    def follows(self, facts: Sequence[Term], goal: Term) -> bool:
        asserted = "".join([f"(assert {self._text(fact, False)})" for fact in (*facts, ("not", goal))])
        return self._solver.send(f"(push){asserted}(check-sat)(pop)") == "unsat"

    def values(self, facts: Sequence[Term], term: Term) -> list[int]:
        """One that the facts allow an integer to have, if Z3 finds any."""
        asserted, text = "".join([f"(assert {self._text(fact, False)})" for fact in facts]), self._text(term, False)
        is_possible = self._solver.send(f"(push){asserted}(check-sat)") == "sat"
        values = self._solver.values([(text,)]) if is_possible else []
        self._solver.send("(pop)")
        return values

    def _text(self, term: Term, congruent: bool) -> str:
        if (text := self._texts.get((term, congruent))) is None:
            head, arguments = term, list[Term]()
            if isinstance(term, Var) or self._atoms.is_atom(term):
                head, arguments = self._atoms.outline(term) if congruent else (term, [])
                head = self._symbol(head, len(arguments), self._signature.sort(term))
            elif isinstance(term, tuple):
                head, arguments = term[0], list(smt.arguments_of(term))
            parts = [self._text(argument, congruent) for argument in arguments]
            text = f"({head} {' '.join(parts)})" if parts else head if isinstance(head, str) else smt.show(term)
            self._texts[term, congruent] = text
        return text

    def _symbol(self, outline: Term, arity: int, sort: smt.Sort) -> str:
        if (outline, arity) not in self._symbols:
            name = self._symbols[outline, arity] = f"atom{len(self._symbols)}"
            self._solver.send(smt.declare_function(name, [smt.INT] * arity, sort))
        return self._symbols[outline, arity]
