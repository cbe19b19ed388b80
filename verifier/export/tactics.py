"""Write the Coq script for one rule: take the hypotheses and the goal apart, until only arithmetic is left.

Each step is made here on our terms as Coq will make it on its own, so the script has no search in it.
"""

from collections.abc import Mapping, Sequence
from itertools import count
from typing import NamedTuple

from ...backends import smt
from ...backends.contracts import GHOST, Contracts, Defined
from ...backends.coq_terms import Theory
from ...backends.logic import hint
from ...backends.smt import Quantified, Term, Var
from ..smt import instantiation
from .arithmetic import Arithmetic, Fact, Lines, braced, branches, either, pick, split
from .atoms import Atoms, applied
from .cores import Cores
from .grounding import Grounding, Known, is_plain
from .steps import NotExportable, Rule


class Inductive(NamedTuple):
    """A predicate that holds only by its rules. Their own variables are those that are no parameters."""

    parameters: tuple[Var, ...]
    rules: dict[int, Rule]


class Prover:
    def __init__(
        self,
        theory: Theory,
        contracts: Contracts,
        predicates: Mapping[str, Defined | Inductive],
        atoms: Atoms,
        cores: Cores,
    ) -> None:
        self._theory, self._contracts, self._predicates = theory, contracts, predicates
        self._atoms, self._cores, self._numbers = atoms, cores, count(1)
        self._arithmetic = Arithmetic(theory.signature, atoms, cores, self._name)

    def script(self, rule: Rule) -> Lines:
        """For a lemma whose parameters are the rule's variables."""
        facts = [Fact(self._name(), term) for term in rule.hypotheses]
        opening = [f"intros {' '.join(fact.name for fact in facts)}."] if facts else []
        return opening + self._assume(Known(), facts, [], rule.goal)

    def _name(self) -> str:
        return f"H{next(self._numbers)}"

    def _variable(self, like: Var) -> Var:
        return Var(f"new/{hint(like).replace(chr(39), '!')}.{next(self._numbers)}", like.sort)

    def _is_plain(self, term: Term) -> bool:
        return is_plain(term, self._atoms)

    def _assume(self, known: Known, todo: list[Fact], choices: list[Fact], goal: Term) -> Lines:
        """`choices` are the hypotheses with several cases, which are put off."""
        lines: Lines = []
        while todo:
            name, term = fact = todo.pop(0)
            function, parts = smt.function_of(term), smt.arguments_of(term)
            if term is smt.FALSE:
                return [*lines, f"destruct {name}."]
            if isinstance(predicate := self._predicates.get(str(function)), Defined):
                lines.append(f"unfold {self._theory.names[function]} in {name}.")
                todo.append(Fact(name, applied(predicate, parts)))
                if (position := self._contracts.ghost_values.get(str(function))) is not None:
                    known = known._replace(ghosts=(*known.ghosts, parts[position]))
            elif predicate and len(predicate.rules) == 1:
                ((pattern, new),) = self._inverted(predicate, parts)
                lines.append(f"destruct {name} as [{pattern}].")
                todo += new
            elif function == "and":
                todo += (new := [Fact(self._name(), part) for part in parts])
                lines.append(f"destruct {name} as ({' & '.join(each.name for each in new)}).")
            elif self._is_plain(term):
                known = known._replace(plain=(*known.plain, fact))
            elif predicate or function == "or":
                choices = [*choices, fact]
            elif isinstance(term, Quantified) and term.quantifier == "forall":
                known = known._replace(universal=(*known.universal, fact))
            elif isinstance(term, Quantified):
                witnesses = tuple(map(self._variable, term.variables))
                lines.append(f"destruct {name} as ({' & '.join([*map(self._atoms.terms.value, witnesses), name])}).")
                todo.append(Fact(name, instantiation.at(term, witnesses)))
            elif function == "=" and parts[0] != parts[1]:
                constructors = [self._theory.signature.constructors.get(smt.function_of(part)) for part in parts]
                if solution := _solution(*parts):
                    lines.append(f"revert {name}; intros {'->' if parts[0] in solution else '<-'}.")
                    # An equation may have become one that can be solved.
                    todo = _changed([*todo, *known.equations], solution)
                    known, choices = _changed_known(known, solution), _changed(choices, solution)
                    goal = smt.substitute(goal, solution)
                elif None in constructors:
                    known = known._replace(equations=(*known.equations, fact))
                elif constructors[0] != constructors[1]:
                    return [*lines, f"discriminate {name}."]
                else:
                    for pair in zip(*map(smt.arguments_of, parts), strict=True):
                        todo.append(each := Fact(self._name(), ("=", *pair)))
                        lines.append(f"assert ({each.name} : {self._show(each.term)}) by (clear - {name}; congruence).")
            elif function not in ("=", "not"):
                known = known._replace(opaque=(*known.opaque, fact))
        return lines + (self._choose(known, choices, goal) if choices else self._conclude(known, goal))

    def _conclude(self, known: Known, goal: Term) -> Lines:
        """All hypotheses have been taken apart."""
        return self._prove(known, goal)

    def _show(self, term: Term) -> str:
        return self._atoms.terms.proposition(term)

    def _inverted(self, predicate: Inductive, arguments: Sequence[Term]) -> list[tuple[str, list[Fact]]]:
        """For each rule, the pattern that names its parts, and its hypotheses."""
        cases: list[tuple[str, list[Fact]]] = []
        for rule in predicate.rules.values():
            own = list(map(self._variable, rule.variables))
            values = dict(zip((*predicate.parameters, *rule.variables), (*arguments, *own), strict=True))
            facts = [Fact(self._name(), smt.substitute(term, values)) for term in rule.hypotheses]
            cases.append((" ".join([*map(self._atoms.terms.value, own), *(fact.name for fact in facts)]), facts))
        return cases

    def _choose(self, known: Known, choices: list[Fact], goal: Term) -> Lines:
        early = goal if self._is_plain(goal) else smt.FALSE
        if self._cores.follows([fact.term for fact in known.plain], early):
            return [*([] if early is goal else ["exfalso."]), *self._arithmetic.prove(known.plain, early)]
        (name, term), *others = choices
        if isinstance(predicate := self._predicates.get(str(smt.function_of(term))), Inductive):
            cases = self._inverted(predicate, smt.arguments_of(term))
            head = f"destruct {name} as [{' | '.join(pattern for pattern, _ in cases)}]."
            return branches(head, (self._assume(known, facts, others, goal) for _, facts in cases))
        parts = smt.arguments_of(term)
        head = f"destruct {name} as {either([name] * len(parts))}."
        return branches(head, (self._assume(known, [Fact(name, part)], others, goal) for part in parts))

    def _prove(self, known: Known, goal: Term) -> Lines:
        function, parts = smt.function_of(goal), smt.arguments_of(goal)
        if goal is smt.TRUE:
            return ["exact I."]
        if isinstance(predicate := self._predicates.get(str(function)), Defined):
            return [f"unfold {self._theory.names[function]}.", *self._prove(known, applied(predicate, parts))]
        if self._is_plain(goal):
            lines, facts, _ = self._grounding().solve(known, goal)
            return lines + self._arithmetic.prove(facts, goal)
        if function == "and":
            return branches(split(len(parts)), (self._prove(known, part) for part in parts))
        if isinstance(goal, Quantified) and goal.quantifier == "forall":
            point = tuple(map(self._variable, goal.variables))
            known = known._replace(ghosts=(*point, *known.ghosts)) if goal.variables == (GHOST,) else known
            opening = f"intros {' '.join(map(self._atoms.terms.value, point))}."
            return [opening, *self._prove(known, instantiation.at(goal, point))]
        try:
            if isinstance(goal, Quantified) and self._is_plain(goal.body):
                return self._exists(known, goal)
            if function == "or":
                return self._one_of(known, parts)
            if function == "=":
                return self._equal(known, *parts)
            raise NotExportable("an invariant has a form that is not supported")
        except NotExportable:
            return ["exfalso.", *self._prove(known, smt.FALSE)]

    def _grounding(self) -> Grounding:
        return Grounding(self._atoms, self._cores, self._name, self._variable)

    def _exists(self, known: Known, goal: Quantified) -> Lines:
        lines, facts, points = self._grounding().solve(known, goal)
        instances, name = [instantiation.at(goal, point) for point in points], self._name()
        some: Term = ("or", *instances) if len(points) > 1 else instances[0]
        lines += [f"assert ({name} : {self._show(some)}).", *braced(self._arithmetic.prove(facts, some))]
        proofs = ([f"exists {', '.join(map(self._atoms.terms.value, point))}; exact {name}."] for point in points)
        return lines + branches(self._cases(name, len(points)), proofs)

    def _cases(self, name: str, number: int) -> str:
        return f"destruct {name} as {either([name] * number)}." if number > 1 else "idtac."

    def _one_of(self, known: Known, parts: Sequence[Term]) -> Lines:
        """Each part is proved where its plain conjuncts hold, and one without any where no other part's do."""
        guards = [smt.conjunction(filter(self._is_plain, smt.operands("and", part))) for part in parts]
        cases = {index: guard for index, guard in enumerate(guards) if guard is not smt.TRUE}
        if len(cases) < len(parts):
            cases[guards.index(smt.TRUE)] = self._theory.signature.proposition(smt.disjunction(cases.values()), False)
        given = [fact.term for fact in known.plain]
        cases = {index: guard for index, guard in cases.items() if not self._cores.follows(given, ("not", guard))}
        if not cases:
            raise NotExportable("no case of an invariant holds")
        name, some = self._name(), ("or", *cases.values()) if len(cases) > 1 else next(iter(cases.values()))
        lines = [f"assert ({name} : {self._show(some)}).", *braced(self._prove(known, some))]
        proofs = (
            [pick(index, len(parts)), *self._assume(known, [Fact(name, guard)], [], parts[index])]
            for index, guard in cases.items()
        )
        return lines + branches(self._cases(name, len(cases)), proofs)

    def _equal(self, known: Known, left: Term, right: Term) -> Lines:
        """Of two arrays or values that are made in the same way."""
        if left == right or any({left, right} == set(smt.arguments_of(fact.term)) for fact in known.equations):
            return ["congruence."]
        (one, ours), (other, theirs) = self._atoms.outline(left), self._atoms.outline(right)
        if one != other:
            raise NotExportable("an invariant equates two values that are made in different ways")
        lines: Lines = []
        for equation in (("=", a, b) for a, b in zip(ours, theirs, strict=True) if a != b):
            lines += [f"assert ({self._name()} : {self._show(equation)}).", *braced(self._prove(known, equation))]
        return [*lines, "congruence."]


def _solution(*sides: Term) -> dict[Var, Term]:
    solved = ((var, value) for var, value in (sides, sides[::-1]) if isinstance(var, Var))
    return next(({var: value} for var, value in solved if var not in smt.variables([value])), {})


def _changed(facts: Sequence[Fact], values: Mapping[Var, Term]) -> list[Fact]:
    return [Fact(name, smt.substitute(term, values)) for name, term in facts]


def _changed_known(known: Known, values: Mapping[Var, Term]) -> Known:
    ghosts = tuple(smt.substitute(ghost, values) for ghost in known.ghosts)
    plain, universal, opaque = (
        tuple(_changed(facts, values)) for facts in (known.plain, known.universal, known.opaque)
    )
    return Known(plain, universal, (), ghosts, opaque)
