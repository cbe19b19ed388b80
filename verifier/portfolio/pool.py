"""Verify many entries side by side. A process takes one after another, and so keeps what the front end has read."""

from collections import deque
from collections.abc import Generator, Sequence
from contextlib import closing
from dataclasses import replace

from ...translator.diagnostics import InternalError
from ...translator.entries import Entry
from ...translator.load import Target
from ..workers import Ended, cores
from .crew import side_by_side
from .judgement import Turn, blank_result, lowering_seconds, verify_entry
from .opening import Opener
from .results import Result, faulty
from .settings import Settings

_GRACE = 30.0  # seconds beyond all of an entry's own limits, after which its process is taken to hang
_FIRST_TRY = 2.0  # seconds


def hanging_seconds(target: Target, settings: Settings) -> float:
    return lowering_seconds(target, settings.timeout) + settings.timeout + _GRACE


def lost(blank: Result, end: Ended, seconds: float) -> Result:
    error = InternalError(f"the process that verified this entry {end.trouble}")
    return faulty(replace(blank, seconds=round(seconds, 3)), error)


def verify_entries(
    target: Target, entries: Sequence[Entry], settings: Settings, turn: Turn
) -> Generator[tuple[int, Result], None, None]:
    """Each entry's index and result, as they are done. The `turn` is the first entry's.

    In a survey each entry has a short try first. One that needs more gets a provisional result, and later another.
    """
    jobs = min(settings.jobs or cores(), len(entries))
    is_hasty = turn.is_survey and jobs < len(entries) and settings.timeout > 2 * _FIRST_TRY
    is_hasty &= not settings.termination and settings.progress is None
    waiting = deque((index, is_hasty) for index in range(len(entries)))

    def verify(job: tuple[int, bool], opener: Opener) -> Result:
        index, is_short = job
        spent = turn.spent if job == (0, is_hasty) else 0.0
        own = turn._replace(spent=spent, races=jobs, cut=_FIRST_TRY if is_short else None)
        own = own._replace(opener=opener if is_short == is_hasty else None)  # a second try has had its opening
        return verify_entry(target, entries[index], settings, own)

    with closing(side_by_side(waiting, verify, jobs, hanging_seconds(target, settings))) as finished:
        for (index, _), result, seconds in finished:
            if isinstance(result, Ended):
                result = lost(blank_result(target, entries[index], settings.engine), result, seconds)
            assert result is not None
            waiting.extend([(index, False)] * result.provisional)
            yield index, result
