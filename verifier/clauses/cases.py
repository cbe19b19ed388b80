"""One predicate for each value of a predicate's flags, so that an invariant need not be a disjunction."""

from collections.abc import Iterator
from itertools import count, product
from math import prod

from ...backends import smt
from ...backends.clauses import Atom, Clause, Predicate, System
from ...backends.smt import Constructor, Datatype, Term, Var
from ...translator.graphs import on_cycles
from .resolution import Resolver, TooLarge, between_loops

_MOST_CASES = 12  # of one predicate
_MOST_CLAUSES = 400

Case = tuple[bool | Constructor | None, ...]  # for each parameter; none where it stays
Origins = dict[str, tuple[str, Case]]  # for each predicate, the one that it is a case of


def loops_by_cases(system: System) -> System:
    """Twice, since the fields of a variant may be flags again."""
    system = between_loops(system)
    for round_ in range(2):
        try:
            split = _Splitter(system, round_).system()
        except TooLarge:
            break
        system = system if split is system else between_loops(split)
    return system


def by_cases(system: System) -> Iterator[tuple[System, Origins]]:
    """The rounds of splitting alone, from which a model of the system can be put together again."""
    for round_ in range(2):
        try:
            splitter = _Splitter(system, round_)
            split = splitter.system()
        except TooLarge:
            return
        if split is not system:
            yield (system := split), {name: splitter.origins[name] for name in split.predicates}


class _Splitter:
    def __init__(self, system: System, round_: int) -> None:
        self._system, self._resolver, self._round, self._numbers = system, Resolver(system), round_, count()

        def inner(sort: Datatype) -> list[Datatype]:
            return [s for each in system.datatypes[sort] for _, s in each.fields if isinstance(s, Datatype)]

        self._recursive = on_cycles(system.datatypes, inner)
        self._cases = {name: self._all_cases(predicate) for name, predicate in system.predicates.items()}
        self.origins: Origins = {self._name(n, case): (n, case) for n, cases in self._cases.items() for case in cases}

    def _all_cases(self, predicate: Predicate) -> list[Case]:
        choices: list[Case] = []
        for var in predicate.parameters:
            values: Case = (False, True) if var.sort == smt.BOOL else (None,)
            if isinstance(var.sort, Datatype) and var.sort not in self._recursive:
                values = self._system.datatypes[var.sort]
            choices.append(values if prod(map(len, choices)) * len(values) <= _MOST_CASES else (None,))
        return list(product(*choices))

    def system(self) -> System:
        """Cases that no clause can derive are left out, with the clauses that need them."""
        if all(len(cases) == 1 for cases in self._cases.values()):
            return self._system
        reached: dict[str, list[Case]] = {name: [] for name in self._cases}
        done: set[tuple[int, tuple[Case, ...]]] = set()
        clauses: list[Clause] = []
        before = -1
        while before < len(done):
            before = len(done)
            for index, clause in enumerate(self._system.clauses):
                for cases in product(*(list(reached[atom.predicate]) for atom in clause.premises)):
                    if (index, cases) not in done:
                        done.add((index, cases))
                        clauses += self._derived(clause, cases, reached)
                    if len(clauses) > _MOST_CLAUSES:
                        raise TooLarge
        predicates = (self._predicate(name, case) for name, cases in reached.items() for case in cases)
        return self._system._replace(predicates={each.name: each for each in predicates}, clauses=tuple(clauses))

    def _derived(self, clause: Clause, cases: tuple[Case, ...], reached: dict[str, list[Case]]) -> Iterator[Clause]:
        variables, constraints = list(clause.variables), list[Term]()
        premises = tuple(
            self._in_case(*pair, variables, constraints) for pair in zip(clause.premises, cases, strict=True)
        )
        for each in self._resolver.solve(
            Clause(tuple(variables), premises, (*constraints, *clause.constraints), clause.head)
        ):
            yield from self._by_heads(each, each.head, reached) if each.head else (each,)

    def _by_heads(self, clause: Clause, head: Atom, reached: dict[str, list[Case]]) -> Iterator[Clause]:
        for case in (case for case in self._cases[head.predicate] if all(map(self._may_be, head.arguments, case))):
            variables, constraints = list(clause.variables), list[Term]()
            atom = self._in_case(head, case, variables, constraints)
            new = Clause(tuple(variables), clause.premises, (*constraints, *clause.constraints), atom)
            for each in self._resolver.solve(new) if constraints else (new,):
                reached[head.predicate] += [case] * (case not in reached[head.predicate])
                yield each

    def _may_be(self, argument: Term, value: bool | Constructor | None) -> bool:
        if isinstance(value, Constructor) and self._resolver.is_constructed(argument):
            return smt.function_of(argument) == value.name
        return not isinstance(value, bool) or argument is not smt.literal(not value)

    def _in_case(self, atom: Atom, case: Case, variables: list[Var], constraints: list[Term]) -> Atom:
        """It adds to the `variables` and the `constraints` what makes the atom be of that case."""
        arguments: list[Term] = []
        for argument, value in zip(atom.arguments, case, strict=True):
            if value is None:
                arguments.append(argument)
            elif isinstance(value, bool):
                constraints.append(argument if value else smt.negation(argument))
            else:
                fields = [Var(f"case{self._round}/{next(self._numbers)}", sort) for _, sort in value.fields]
                constraints.append(("=", (value.name, *fields), argument))
                variables += fields
                arguments += fields
        return Atom(self._name(atom.predicate, case), tuple(arguments))

    def _name(self, name: str, case: Case) -> str:
        stem, _, role = name.rpartition("/")
        return name if len(self._cases[name]) == 1 else f"{stem}/case{self._cases[name].index(case)}/{role}"

    def _predicate(self, name: str, case: Case) -> Predicate:
        old = self._system.predicates[name]
        parameters, labels, words = list[Var](), list[str](), list[str]()
        for var, label, value in zip(old.parameters, old.labels, case, strict=True):
            if value is None:
                parameters.append(var)
                labels.append(label)
            elif isinstance(value, bool):
                words.append(f"`{label or var.name}` is {str(value).lower()}")
            else:
                words.append(f"`{label or var.name}` is `{value.name.split('/')[-1]}`")
                parameters += [Var(f"{var.name}/{index}", sort) for index, (_, sort) in enumerate(value.fields)]
                labels += [f"{label or 'field'}.{index}" for index in range(len(value.fields))]
        meaning = " and ".join([old.meaning, *words])
        return Predicate(self._name(name, case), tuple(parameters), tuple(labels), meaning, old.function)
