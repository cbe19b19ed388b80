"""Prove a large program by one of its outlines, the coarsest first, or else as it is."""

import time
from collections.abc import Iterator

from ...translator.core.outlining import outlined
from ..engines.arrays import prove_by_lemmas, prove_by_lengths, prove_by_relations
from ..evidence.claims import Finding, check
from ..task import Task

_LEAST_SECONDS = 2.0  # for one attempt


def prove_in_outline(task: Task, seconds: float, is_brief: bool = False) -> Iterator[Finding]:
    """If it `is_brief`, there is one attempt, within the `seconds`."""
    deadline = time.monotonic() + seconds + _LEAST_SECONDS * is_brief
    programs = (outlined(task.core, *way) for way in ((False, True), (False, False), (True, False)))
    distinct = {
        tuple(map(len, (one.functions, *(each.blocks for each in one.functions.values())))): one for one in programs
    }
    outlines = [Task(one) for one in distinct.values() if one is not task.core]
    share = max(seconds / 4, _LEAST_SECONDS)
    # The coarsest gets most, since one that is too coarse tends to fail early.
    attempts = [(one, prove_by_relations, share * (1 if at else 3)) for at, one in enumerate((*outlines, task))]
    attempts += [(one, prove_by_lengths, share) for one in (*outlines[-2:], task)]
    attempts += [(one, prove_by_lemmas, seconds / (1 if one is outlines[-1] else 8)) for one in outlines[-2:]]
    for subject, prove, allowed in [(attempts[0][0], prove_by_relations, seconds)] if is_brief else attempts:
        for answer in prove(subject, allowed):
            if (finding := check(answer, subject, deadline - time.monotonic(), explain=True)).verdict == "safe":
                yield finding if subject is task else finding._replace(method="by invariants of its outline")
