"""Large blocks: one clause for all paths from one loop to the next, so that only loops need invariants.

Resolution would list the paths, whose number is exponential. Here each predicate on the way becomes a flag that says
whether the path goes through it, and the text stays linear ("Large-Block Encoding", Beyer and others, FMCAD 2009).
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from ...backends import smt
from ...backends.clauses import Atom, Clause, Predicate, System
from ...backends.smt import Quantified, Term, Var
from ...translator.graphs import cycle_heads, postorder

_SHARED = 12  # parts of a term that may stand for a parameter

OPTIONAL = "/if"  # ends the name of a predicate that holds if its first argument is false, or else another one does

Target = str | None  # a predicate, or a failure
Start = tuple[Atom, ...]  # the first premise, if there is one


def large_blocks(system: System) -> System:
    """It has a failure just if the system has one."""
    before: dict[Target, list[Target]] = {name: [] for name in (None, *system.predicates)}
    for clause in system.clauses:
        before[_target(clause)] += [atom.predicate for atom in clause.premises]
    needed = set(postorder([None], before.__getitem__))
    groups: dict[Start, list[Clause]] = {}
    after: dict[Target, list[Target]] = {name: [] for name in before}
    for clause in (clause for clause in system.clauses if _target(clause) in needed):
        groups.setdefault(clause.premises[:1], []).append(clause)
        for source in [atom.predicate for atom in clause.premises] or [None]:
            after[source] += [clause.head.predicate] if clause.head else []
    called = dict.fromkeys(atom.predicate for group in groups.values() for each in group for atom in each.premises[1:])
    kept = cycle_heads(after).union(called)  # so a path meets each of the others at most once
    inner: dict[Target, list[Start]] = {name: [] for name in system.predicates if name not in kept}
    for start in (start for start in groups if start and start[0].predicate in inner):
        inner[start[0].predicate].append(start)
    graph = _Graph(system, groups, inner)
    starts = [start for start in groups if not start or start[0].predicate in kept]
    clauses = [clause for start in starts for clause in graph.clauses(start)]
    predicates = {name: each for name, each in system.predicates.items() if name in kept and name in needed}
    for name in called:
        predicates[name + OPTIONAL], rules = _optional(predicates[name])
        clauses += rules
    return system._replace(predicates=predicates, clauses=tuple(clauses))


def options_for(blocks: Iterable[Clause]) -> str:
    """Z3's older simplex takes a fraction of the time on them, but cannot multiply."""
    parts = (part for clause in blocks for term in clause.constraints for part in smt.subterms(term))
    products = (smt.arguments_of(part) for part in parts if smt.function_of(part) == "*")
    is_linear = all(sum(not isinstance(factor, int) for factor in factors) < 2 for factors in products)
    return "(set-option :smt.arith.propagate_eqs false)" + "(set-option :smt.arith.solver 2)" * is_linear


def _optional(predicate: Predicate) -> tuple[Predicate, list[Clause]]:
    """For a call that only some paths of a block make."""
    name, parameters = predicate.name + OPTIONAL, predicate.parameters
    made = Clause(parameters, (Atom(predicate.name, parameters),), (), Atom(name, (smt.TRUE, *parameters)))
    new = Predicate(name, (Var("is/called", smt.BOOL), *parameters), ("called", *predicate.labels), predicate.meaning)
    return new, [made, Clause(parameters, (), (), Atom(name, (smt.FALSE, *parameters)))]


def _target(clause: Clause) -> Target:
    return clause.head.predicate if clause.head else None


class _Graph(NamedTuple):
    system: System
    groups: dict[Start, list[Clause]]
    inner: dict[Target, list[Start]]  # the ways on from each predicate that goes away

    def targets(self, starts: Sequence[Start]) -> list[Target]:
        return list(dict.fromkeys(_target(clause) for start in starts for clause in self.groups[start]))

    def clauses(self, start: Start) -> list[Clause]:
        order = postorder(self.targets([start]), lambda name: self.targets(self.inner.get(name, ())))
        found: list[Clause] = []
        for end in (name for name in order if name not in self.inner):
            leading = {end}
            for name in (name for name in order if name in self.inner):
                leading.update([name] if leading.intersection(self.targets(self.inner[name])) else [])
            between = [name for name in reversed(order) if name in leading and name != end]
            found.append(_Block(self, [*between, end]).clause(start))
        return found


class _Exit(NamedTuple):
    """The end of a path through one clause. Its equations are known once all paths to the target are."""

    target: Target
    arguments: tuple[Term, ...]
    calls: list[Var]  # a flag for each further premise


class _Tree(NamedTuple):
    """The constraints hold, and one of the ways on is taken."""

    constraints: list[Term]
    onward: "list[_Tree | _Exit]"


class _Block:
    def __init__(self, graph: _Graph, order: list[Target]) -> None:
        """Each predicate in the `order` comes after those that lead to it, and the last is the block's end."""
        self._graph, self._order = graph, order
        self._arrivals: dict[Target, list[tuple[Term, ...]]] = {name: [] for name in order}
        self._flags = {name: Var(f"through/{number}", smt.BOOL) for number, name in enumerate(order[:-1])}
        self._values: dict[Target, tuple[Term, ...]] = {}
        self._universal: list[Term] = []
        self._calls: dict[Atom, Var] = {}
        self._copies = 0

    def clause(self, start: Start) -> Clause:
        first, later = self._tree(self._onward(start), 0, {}), dict[Target, list[_Tree]]()
        for number, name in enumerate(self._order):
            self._values[name] = self._joined(name, number)
            later[name] = [self._from(each, self._values[name]) for each in self._graph.inner.get(name, ())]
        steps = (
            smt.disjunction([("not", flag), *map(self._formula, later[name])]) for name, flag in self._flags.items()
        )
        constraints = (*smt.operands("and", self._formula(first)), *steps, *self._universal)
        head = None if (end := self._order[-1]) is None else Atom(end, self._values[end])
        premises = (*start, *(Atom(name + OPTIONAL, (flag, *row)) for (name, row), flag in self._calls.items()))
        atoms = [atom.term for atom in (*premises, head) if atom]
        return Clause(smt.variables([*atoms, *constraints]), premises, constraints, head)

    def _onward(self, start: Start) -> list[Clause]:
        return [clause for clause in self._graph.groups[start] if _target(clause) in self._arrivals]

    def _joined(self, name: Target, number: int) -> tuple[Term, ...]:
        """A parameter that gets the same term on each path needs no variable."""
        values: list[Term] = []
        for at, var in enumerate(self._graph.system.predicates[name].parameters if name else ()):
            first, *others = (arguments[at] for arguments in self._arrivals[name])
            is_shared = all(other == first for other in others) and smt.is_within(first, _SHARED)
            values.append(first if is_shared else Var(f"{var.name}/at{number}", var.sort))
        return tuple(values)

    def _from(self, start: Start, values: tuple[Term, ...]) -> _Tree:
        """The clauses of one group share their variables, since a path takes only one of them."""
        clauses, names, unmatched = self._onward(start), dict[Var, Term](), list[tuple[Term, Term]]()
        for argument, value in zip(start[0].arguments, values, strict=True):
            if isinstance(argument, Var) and argument not in names:
                names[argument] = value
            else:
                unmatched.append((argument, value))
        self._copies += 1
        own = {var for clause in clauses for var in clause.variables}
        names |= {var: Var(f"{var.name}/in{self._copies}", var.sort) for var in own if var not in names}
        equations: list[Term] = [("=", smt.substitute(argument, names), value) for argument, value in unmatched]
        return _Tree(equations, [self._tree(clauses, 0, names)] if clauses else [])

    def _tree(self, clauses: list[Clause], depth: int, names: Mapping[Var, Term]) -> _Tree:
        """The clauses agree on their first `depth` constraints. What else they have in common is written once."""
        tree, first = _Tree([], []), clauses[0].constraints
        while depth < len(first) and all(
            each.constraints[depth : depth + 1] == first[depth : depth + 1] for each in clauses
        ):
            tree.constraints.append(self._hoisted(smt.substitute(first[depth], names)))
            depth += 1
        branches: dict[Term, list[Clause]] = {}
        for clause in clauses:
            if depth < len(clause.constraints):
                branches.setdefault(clause.constraints[depth], []).append(clause)
            else:
                tree.onward.append(self._exit(clause, names))
        tree.onward.extend(self._tree(each, depth, names) for each in branches.values())
        return tree

    def _exit(self, clause: Clause, names: Mapping[Var, Term]) -> _Exit:
        def said(atom: Atom) -> Atom:
            return Atom(atom.predicate, tuple(smt.substitute(each, names) for each in atom.arguments))

        arguments, flags = said(clause.head).arguments if clause.head else (), list[Var]()
        self._arrivals[_target(clause)].append(arguments)
        for call in map(said, clause.premises[1:]):
            flags.append(self._calls.setdefault(call, Var(f"calls/{len(self._calls)}", smt.BOOL)))
        return _Exit(_target(clause), arguments, flags)

    def _hoisted(self, constraint: Term) -> Term:
        """A fact about all cells stays outermost, where it is instantiated, and a flag turns it on."""
        if not isinstance(constraint, Quantified) or constraint.quantifier != "forall":
            return constraint
        flag = Var(f"holds/{len(self._universal)}", smt.BOOL)
        self._universal.append(Quantified("forall", constraint.variables, ("or", ("not", flag), constraint.body)))
        return flag

    def _formula(self, node: _Tree | _Exit) -> Term:
        if isinstance(node, _Tree):
            return smt.conjunction([*node.constraints, smt.disjunction(map(self._formula, node.onward))])
        pairs = zip(self._values[node.target], node.arguments, strict=True)
        equations = [("=", value, argument) for value, argument in pairs if value != argument]
        return smt.conjunction([self._flags.get(node.target, smt.TRUE), *node.calls, *equations])
