"""Proofs about sequences of any length: by lemmas that are guessed from runs, and by Spacer on abstractions."""

import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Literal, NamedTuple

from ...backends import smt
from ...backends.clauses import System
from ..answers import Answer, Proof
from ..proving.abstraction import needed, without_wide_bounds
from ..proving.arrays import contents
from ..proving.arrays.guessing import Means
from ..proving.arrays.induction import OutOfTime
from ..proving.arrays.refinement import Refinement
from ..proving.arrays.totals import used
from ..proving.relations.search import find_relations
from ..smt.formulas import tidy
from ..smt.sexpr import Definition, Model, Unreadable
from ..task import Task
from .spacer import spacer

_ENCODING = "in-place"
_QUANTIFIED = ("fp.spacer.q3.use_qgen true", "fp.spacer.ground_pobs false", "fp.spacer.mbqi false")

_LEVELS = (
    Means(),
    Means(totals=True, pairs=True),
    Means(conditions=True),
    Means(witnesses=True),
    Means(products=True),
    Means(conditions=True, witnesses=True),
    Means(conditions=True, totals=True, pairs=True, witnesses=True, odd=True),
)


class Abstraction(NamedTuple):
    """What Spacer gets."""

    contents: Literal["none", "one cell", "all"]
    wide_bounds: bool = False
    seconds: float = 1e9


ABSTRACTIONS = (
    Abstraction("none", seconds=1.5),
    Abstraction("one cell", seconds=3),
    Abstraction("all", seconds=3),
    Abstraction("none", wide_bounds=True, seconds=2),
    Abstraction("one cell", wide_bounds=True, seconds=8),
    Abstraction("all", wide_bounds=True),
)


def prove_by_lemmas(task: Task, seconds: float, rounds: int = 1) -> Iterator[Answer]:
    """Each round has other samples."""
    deadline = time.process_time() + seconds
    with suppress(OutOfTime):
        try:
            for seed in range(rounds):
                refinement = Refinement(needed(task.system(_ENCODING)), deadline, seed)
                for model in refinement.proofs(_LEVELS):
                    yield Answer("safe", proof=Proof(_ENCODING, model, totals=used(refinement.totals, model)))
        except Unreadable as error:
            yield Answer("unknown", str(error))


def prove_by_relations(task: Task, seconds: float) -> Iterator[Answer]:
    """Simple facts about counters, lengths and flags. It never lists paths, so it copes with large programs."""
    with suppress(Unreadable):
        if (model := find_relations(needed(task.system("paths")), task.system("blocks"), seconds)) is not None:
            yield Answer("safe", proof=Proof("blocks", model))


def prove_by_lengths(task: Task, seconds: float) -> Iterator[Answer]:
    """Spacer alone, on arrays that may hold anything. That is enough for most freedom from panics."""
    with suppress(Unreadable):
        if (model := _solve(needed(task.system(_ENCODING)), "none", seconds)) is not None:
            yield Answer("safe", proof=Proof(_ENCODING, model))


def prove_by_cells(task: Task, seconds: float, abstractions: Sequence[Abstraction] = ABSTRACTIONS) -> Iterator[Answer]:
    """Spacer gets what the lemmas about the scalars leave to prove."""
    deadline = time.monotonic() + seconds
    with suppress(OutOfTime, Unreadable):
        refinement = Refinement(needed(task.system(_ENCODING)), time.process_time() + seconds)
        if (rest := refinement.rest()) is None:
            yield Answer("safe", proof=Proof(_ENCODING, refinement.model()))
            return
        for kept, wide_bounds, limit in abstractions:
            system = rest if wide_bounds else without_wide_bounds(rest)
            if (model := _solve(system, kept, min(limit, deadline - time.monotonic()))) is not None:
                both = {name: _both(each, model.get(name), system, name) for name, each in refinement.model().items()}
                yield Answer("safe", proof=Proof(_ENCODING, both))


def _solve(system: System, kept: str, seconds: float) -> Model | None:
    if kept == "one cell":
        morphed = contents.Morphed(system)
        if isinstance(model := spacer(morphed.system, (), seconds), str):
            return None
        return morphed.model({name: each._replace(body=tidy(each.body)) for name, each in model.items()})
    fewer = contents.without_quantifiers(system)
    if kept == "none":
        fewer = contents.without_parameters(contents.unread(fewer, contents.is_array), contents.is_array)
    model = spacer(fewer, () if kept == "none" else _QUANTIFIED, seconds)
    return contents.with_parameters(model, fewer, system) if isinstance(model, dict) else None


def _both(ours: Definition, theirs: Definition | None, system: System, name: str) -> Definition:
    """Theirs is over some of our parameters."""
    if theirs is None:
        return ours
    names = dict(zip(theirs.parameters, system.predicates[name].parameters, strict=True))
    return Definition(ours.parameters, smt.conjunction([ours.body, smt.substitute(theirs.body, names)]))
