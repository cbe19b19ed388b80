"""Constrained Horn clauses, as data."""

from typing import NamedTuple

from .smt import Datatype, Datatypes, Term, Var


class Predicate(NamedTuple):
    name: str
    parameters: tuple[Var, ...]
    labels: tuple[str, ...]  # the source's name for each parameter
    meaning: str  # when it holds, in words
    function: str = ""  # that it speaks of
    twins: tuple[tuple[Var, Var], ...] = ()  # parameters that play the same part in two calls

    @property
    def role(self) -> str:
        """`returns`, `fails`, `called`, `reached`, …"""
        return self.name.rpartition("/")[2]


class Atom(NamedTuple):
    predicate: str
    arguments: tuple[Term, ...]

    @property
    def term(self) -> Term:
        return (self.predicate, *self.arguments)


class Clause(NamedTuple):
    """For all values of the variables, the premises and constraints imply the head. No head stands for `false`."""

    variables: tuple[Var, ...]
    premises: tuple[Atom, ...]
    constraints: tuple[Term, ...]  # an equation between values of a datatype never stands under a negation
    head: Atom | None

    @property
    def atoms(self) -> tuple[Atom, ...]:
        return (*self.premises, self.head) if self.head else self.premises


class System(NamedTuple):
    """Satisfiable exactly when the program is safe."""

    datatypes: Datatypes
    predicates: dict[str, Predicate]
    clauses: tuple[Clause, ...]
    sorts: dict[str, Datatype]  # for each variant type of the functional program, its datatype
