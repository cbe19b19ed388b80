"""Find the instances, of lemmas and of facts about all cells, from which a goal follows by arithmetic alone."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from ...backends import smt
from ...backends.contracts import GHOST
from ...backends.smt import Quantified, Term, Var
from ..smt import instantiation
from ..smt.instantiation import Point
from .arithmetic import Fact, Lines
from .atoms import Atoms, Lemma
from .cores import Cores
from .steps import NotExportable

_ROUNDS = 5
_MOST_POINTS = 24  # for one variable
_MOST_FACTS = 2_500


class Known(NamedTuple):
    """The hypotheses, taken apart."""

    plain: tuple[Fact, ...] = ()
    universal: tuple[Fact, ...] = ()
    equations: tuple[Fact, ...] = ()  # between arrays or values of a datatype
    ghosts: tuple[Term, ...] = ()
    opaque: tuple[Fact, ...] = ()  # of predicates that are not defined by a formula or by rules


class Grounded(NamedTuple):
    lines: Lines  # that state the instances
    facts: list[Fact]
    witnesses: list[Point]  # for a goal that something exists: one of these has the property


class _Derived(NamedTuple):
    fact: Term
    lemma: Lemma
    witnesses: tuple[Var, ...]  # that it introduces


def is_plain(term: Term, atoms: Atoms) -> bool:
    """Whether a proposition is one for `lia`."""
    match term:
        case ("and" | "or" | "not", *parts):
            return all(is_plain(part, atoms) for part in parts)
        case ("=" | "<" | "<=" | ">" | ">=", left, _):
            return atoms.is_scalar(left)
        case _:
            return isinstance(term, smt.Truth)


class Grounding:
    def __init__(self, atoms: Atoms, cores: Cores, name: Callable[[], str], variable: Callable[[Var], Var]) -> None:
        self._atoms, self._cores, self._name, self._variable = atoms, cores, name, variable
        self._derived: dict[Term, _Derived] = {}  # by the lemma's fact
        self._universal: dict[Quantified, Callable[[], str]] = {}
        self._seen: dict[Term, bool] = {}  # the atoms, and whether each has been unfolded
        self._ghosts: Sequence[Term] = ()

    def solve(self, known: Known, goal: Term) -> Grounded:
        """The goal is plain, or says that a plain proposition has a witness."""
        self._ghosts, given = known.ghosts or (0,), [fact.term for fact in known.plain]
        for name, term in known.universal:
            assert isinstance(term, Quantified)
            self._universal[term] = lambda name=name: name
        for name, term in known.equations:
            left, right = smt.arguments_of(term)
            self._add(self._atoms.observed(name, left, right, self._ghosts))
        self._notice([*given, *([] if isinstance(goal, Quantified) else [goal])], True)
        for _ in range(_ROUNDS):
            points = [*self._points([goal])[0], (0,) * len(goal.variables)] if isinstance(goal, Quantified) else []
            tried = [instantiation.at(goal, point) for point in points if isinstance(goal, Quantified)]
            self._notice(tried, True)
            derived = list(self._derived.values())
            facts = [*given, *(each.fact for each in derived), *(("not", each) for each in tried)]
            if (core := self._cores.core(facts, smt.FALSE if tried else goal, congruent=True)) is not None:
                chosen = [points[at - len(facts)] for at in core if at >= len(facts) - len(tried)] or points[:1]
                if isinstance(goal, Quantified):
                    goal = ("or", *(instantiation.at(goal, point) for point in chosen))
                used = [derived[at - len(given)] for at in core if len(given) <= at < len(given) + len(derived)]
                return self._stated([known.plain[at] for at in core if at < len(given)], used, goal, chosen)
            if not self._instantiate(goal):
                break
        raise NotExportable("a step of it needs more than arithmetic and the instances of lemmas that were tried")

    def _points(self, facts: Sequence[Quantified], *more: Term) -> list[list[Point]]:
        return instantiation.instances(facts, [*self._seen, *more], 1, _MOST_POINTS)

    def _instantiate(self, goal: Term) -> bool:
        before, universal = len(self._derived), list(self._universal.items())
        self._notice([atom for atom, is_unfolded in self._seen.items() if not is_unfolded], True)
        found = self._points([fact for fact, _ in universal], *([goal] if isinstance(goal, Quantified) else []))
        for (fact, proof), points in zip(universal, found, strict=True):
            for point in [(ghost,) for ghost in self._ghosts] if fact.variables == (GHOST,) else points:
                if len(self._derived) < _MOST_FACTS:
                    self._add([Lemma(instantiation.at(fact, point), self._at(proof, point))])
        return len(self._derived) > before

    def _at(self, proof: Callable[[], str], point: Point) -> Callable[[], str]:
        return lambda: " ".join([proof(), *map(self._atoms.terms.value, point)])

    def _add(self, lemmas: Iterable[Lemma], may_unfold: bool = True) -> None:
        for lemma in lemmas:
            fact, witnesses = lemma.fact, ()
            if isinstance(fact, Quantified) and fact.quantifier == "forall":
                self._universal.setdefault(fact, lemma.proof)
                continue
            if fact not in self._derived:
                if isinstance(fact, Quantified):
                    witnesses = tuple(map(self._variable, fact.variables))
                    fact = instantiation.at(fact, witnesses)
                if not is_plain(fact, self._atoms):
                    continue
                self._derived[lemma.fact] = _Derived(fact, lemma, witnesses)
            self._notice([self._derived[lemma.fact].fact], may_unfold and not lemma.is_unfolding)

    def _notice(self, terms: Iterable[Term], may_unfold: bool) -> None:
        for atom in (atom for term in terms for atom in self._atoms.within(term)):
            if atom not in self._seen or (may_unfold and not self._seen[atom]):
                self._seen[atom] = may_unfold
                self._add(self._atoms.about(atom, self._ghosts, may_unfold), may_unfold)

    def _stated(self, given: list[Fact], used: list[_Derived], goal: Term, witnesses: list[Point]) -> Grounded:
        """Z3 has taken for granted that equal arguments give equal atoms. Where it matters, that is stated too."""
        terms = [*(fact.term for fact in given), *(each.fact for each in used)]
        if not self._cores.follows(terms, goal):
            atoms = dict.fromkeys(atom for term in (*terms, goal) for atom in self._atoms.within(term))
            alike = list(self._atoms.congruences(atoms))
            core = self._cores.core([*terms, *(each.fact for each in alike)], goal) or []
            used += (
                _Derived(alike[at - len(terms)].fact, alike[at - len(terms)], ()) for at in core if at >= len(terms)
            )
        # A witness is introduced even if only its name is used.
        wanted, stated = set(smt.variables([goal, *(each.fact for each in used)])), list[_Derived]()
        for each in reversed(self._derived.values()):
            if wanted.intersection(each.witnesses):
                wanted.update(smt.variables([each.fact]))
                stated.insert(0, each)
        lines, facts, printer = list[str](), list(given), self._atoms.terms
        for each in (*stated, *(each for each in used if not each.witnesses)):
            facts.append(Fact(name := self._name(), each.fact))
            pattern = f"({' & '.join([*map(printer.value, each.witnesses), name])})" if each.witnesses else name
            lines.append(
                f"assert ({printer.proposition(each.lemma.fact)}) as {pattern} by exact ({each.lemma.proof()})."
            )
        return Grounded(lines, facts, witnesses)
