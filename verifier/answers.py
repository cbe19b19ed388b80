"""What an engine says. Nothing here is believed until `evidence` has checked it."""

from typing import Literal, NamedTuple


class Proof(NamedTuple):
    """Invariants for the Horn clauses of one way of writing the program."""

    encoding: str  # a key of `encodings.ENCODINGS`
    model: str  # SMT-LIB: a `define-fun` for each predicate
    measures: str = ""  # the choice of measures that the predicates range over, where they replace data


class Answer(NamedTuple):
    verdict: Literal["safe", "unsafe", "unknown"]
    reason: str = ""  # for `unknown`: why, and what was learned
    inputs: tuple[int, ...] | None = None  # for `unsafe`: the run's scalar inputs in order, bools as 0 and 1
    proof: Proof | None = None  # for `safe`
    all_paths: bool = False  # for `safe`: every path was explored, and no bound was reached
