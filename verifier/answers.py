"""What an engine says. Nothing here is believed until `evidence` has checked it."""

from typing import Literal, NamedTuple

from ..backends.smt import Datatype, Sort, Term, Var
from .smt.sexpr import Model


class Measure(NamedTuple):
    """A function from a datatype to an integer or a bool, by recursion on its structure."""

    name: str
    label: str  # for users
    sort: Datatype
    result: Sort
    cases: tuple[Term, ...]  # one for each constructor, over `field.0`, `field.1`, … and measures of those
    argument: tuple[str, int] | None = None  # the parameter of a program's function that the ghost stands for


class Recursion(NamedTuple):
    """A function on integers that invariants may speak of. A recursive call counts only where the rank falls."""

    name: str
    label: str  # the program's function that it stands for
    parameters: tuple[Var, ...]
    body: Term
    rank: Term


class Total(NamedTuple):
    """The sum of a term over the indices from 0 up to the last parameter, and its negative over those below 0."""

    name: str  # starts with `instantiation.TOTAL`
    parameters: tuple[Var, ...]  # an array first
    summand: Term

    @property
    def end(self) -> Var:
        return self.parameters[-1]


class Function(NamedTuple):
    """A function of any sorts that lemmas and invariants may speak of."""

    name: str
    label: str  # the program's function that it stands for
    parameters: tuple[Var, ...]
    result: Sort
    body: Term
    rank: Term  # an integer, or a parameter that holds data
    level: int  # it calls those of lower levels freely, and those of its own where the rank falls


class Lemma(NamedTuple):
    """A statement for all values of the variables, which follows from earlier ones by induction on the rank."""

    variables: tuple[Var, ...]
    statement: Term
    rank: Term
    triggers: tuple[Term, ...]  # calls at which the solver should use the hypothesis; the lemma itself, at the first


class Proof(NamedTuple):
    """Invariants for the Horn clauses of one way of writing the program."""

    encoding: str  # a key of `task.ENCODINGS`
    model: Model
    measures: tuple[Measure, ...] | None = None  # if given, the invariants range over these in place of data
    recursions: tuple[Recursion, ...] = ()
    folds: tuple[Measure, ...] = ()  # that an outside solver's invariants apply to the data itself
    totals: tuple[Total, ...] = ()
    functions: tuple[Function, ...] = ()
    lemmas: tuple[Lemma, ...] = ()


class Answer(NamedTuple):
    verdict: Literal["safe", "unsafe", "unknown"]
    reason: str = ""  # for `unknown`: why, and what was learned
    inputs: tuple[int, ...] | None = None  # for `unsafe`: the run's scalar inputs in order, bools as 0 and 1
    proof: Proof | None = None  # for `safe`
    all_paths: bool = False  # for `safe`: every path was explored, and no bound was reached
    query: str = ""  # the SMT-LIB script that says so; without `all_paths`, by invariants on bit-vectors
    invariants: tuple[str, ...] = ()  # those, in words
