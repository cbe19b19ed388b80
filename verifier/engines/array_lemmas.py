"""Proofs about sequences of any length, by lemmas that are guessed from runs and then proved by induction."""

from collections.abc import Iterator, Sequence

from ..answers import Answer, Proof
from ..proving.abstraction import needed
from ..proving.arrays.guessing import Means
from ..proving.arrays.search import find_invariants
from ..smt.sexpr import Unreadable
from ..task import Task

_ENCODING = "in-place"

LEVELS = (
    Means(cells=False),
    Means(),
    Means(totals=True),
    Means(pairs=True),
    Means(conditions=True),
    Means(products=True),
    Means(conditions=True, totals=True, pairs=True),
)


def prove_by_lemmas(task: Task, seconds: float, levels: Sequence[Means] = LEVELS) -> Iterator[Answer]:
    try:
        for model, totals, is_proof in find_invariants(needed(task.system(_ENCODING)), levels, seconds):
            if is_proof:
                yield Answer("safe", proof=Proof(_ENCODING, model, totals=totals))
    except Unreadable as error:
        yield Answer("unknown", str(error))
