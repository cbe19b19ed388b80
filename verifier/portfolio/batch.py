"""Verify many files side by side, where each has one entry. A process takes one after another."""

import os
from collections import deque
from collections.abc import Generator, Sequence
from contextlib import closing, suppress

from ...translator.diagnostics import InputError
from ...translator.entries import Request
from ...translator.load import prepare
from ...translator.source import Source, read_source
from ..workers import Ended, cores
from .crew import side_by_side
from .opening import Opener
from .pool import hanging_seconds, lost
from .results import Result
from .settings import Settings
from .verdicts import verify_only_entry


def verify_files(names: Sequence[str], request: Request, settings: Settings) -> Generator[Result | None, None, None]:
    """For each name in turn its result, or nothing if it is left to `verify_target`, as a crate is."""
    is_fit = request.kind is None and settings.scheduler is None
    sources = {index: source for index, name in enumerate(names) if is_fit and (source := _plain_file(name))}
    if len(sources) < 2:
        yield from [None] * len(names)
        return
    jobs = min(settings.jobs or cores(), len(sources))
    limit = hanging_seconds(next(iter(sources.values())), settings)

    def verify(index: int, opener: Opener) -> Result | None:
        return verify_only_entry(sources[index], request, settings, opener, jobs)

    prepare(sources.values())
    arrived: dict[int, Result | None] = {}
    with closing(side_by_side(deque(sources), verify, jobs, limit)) as finished:
        for due in range(len(names)):
            while due in sources and due not in arrived:
                index, result, seconds = next(finished)
                if isinstance(result, Ended):
                    blank = Result(sources[index].name, request.entry, "unknown", settings.engine, 0.0)
                    result = lost(blank, result, seconds)
                arrived[index] = result
            yield arrived.pop(due, None)


def _plain_file(name: str) -> Source | None:
    """A pipe can be read only once. Harnesses seldom come alone, and then need all processes for themselves."""
    with suppress(InputError):
        if name != "-" and os.path.isfile(name) and (source := read_source(name)).text.count("kani::proof") < 2:
            return source
    return None
