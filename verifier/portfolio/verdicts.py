"""From a file or a crate to one result for each of its entries. The provers are imported while rustc runs."""

from __future__ import annotations

import os
from collections import defaultdict, deque
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...translator.diagnostics import InputError
from ...translator.entries import Entry, Request
from ...translator.limits import OutOfTime, clock, with_deep_stack
from ...translator.load import Target, build, name_and_text, read_target
from ...translator.source import Source
from .opening import Opener
from .settings import FRONT_END_SECONDS, Settings
from .strategies import strategies

if TYPE_CHECKING:
    from .cache import Cache
    from .judgement import Turn
    from .results import Result

Progress = Callable[[int, int], None]  # given how many entries are done, and how many there are


def verify_target(
    named: str | Target, request: Request, settings: Settings, progress: Progress = lambda done, total: None
) -> Generator[tuple[int, Result], None, None]:
    """Each result with its entry's number. They come in that order, but in a survey the hard ones come last.

    Bad input is a result too. Reading a single file counts towards its first entry's time-out, and building a crate
    towards none.
    """
    with Opener() as opener:
        yield from _verify(named, request, settings, progress, opener)


def verify_only_entry(
    source: Source, request: Request, settings: Settings, opener: Opener, races: int
) -> Result | None:
    """Nothing if the file has several. So many `races` share the machine."""
    from .judgement import Turn, verify_entry

    began = clock()
    try:
        entries = with_deep_stack(lambda: build(source, request).entries(), max(settings.timeout, FRONT_END_SECONDS))
    except Exception as error:
        return _without_entries(source.name, request, settings, error, began)
    turn = Turn(clock() - began, races, opener=opener)
    return verify_entry(source, entries[0], settings, turn) if len(entries) == 1 else None


def _verify(
    named: str | Target, request: Request, settings: Settings, progress: Progress, opener: Opener
) -> Generator[tuple[int, Result], None, None]:
    began = clock()
    name = named if isinstance(named, str) else name_and_text(named)[0]
    try:
        target = read_target(named) if isinstance(named, str) else named
        name, is_crate = name_and_text(target)[0], isinstance(target, Path)
        if is_crate:
            strategies(settings.engine)  # one error for a missing engine, and before the build
        if settings.scheduler is not None:
            from .remote import threads

            available = threads(settings.scheduler)
            settings = settings._replace(jobs=settings.jobs or available)
        elif settings.engine == "auto" and not settings.invariants and not is_crate and request.kind is None:
            opener.prepare()
        reading = partial(_read, target, request, settings)
        cache, key, found = with_deep_stack(reading, None if is_crate else max(settings.timeout, FRONT_END_SECONDS))
    except Exception as error:
        yield 0, _without_entries(name, request, settings, error, began)
        return
    from .judgement import Turn
    from .results import restored, stored

    progress(0, len(found))
    if isinstance(found, tuple):
        progress(len(found), len(found))
        yield from enumerate(map(restored, found))
        return
    turn = Turn(0.0 if is_crate else clock() - began, cache=cache, is_survey=is_crate or request.kind is not None)
    turn = turn._replace(opener=opener)
    if len(found) > 1:
        opener.rest()
    results: dict[int, Result] = {}
    with closing(_in_order(target, found, settings, turn, progress)) as verdicts:
        for index, result in verdicts:
            results[index] = result
            yield index, result
    if cache and not any(one.cut_short or (one.verdict == "error" and not one.refused) for one in results.values()):
        cache.write(key, [stored(results[index], settings.invariants) for index in sorted(results)])


def all_results(named: str | Target, request: Request, settings: Settings) -> list[Result]:
    return [result for _, result in sorted(verify_target(named, request, settings), key=lambda pair: pair[0])]


def _read(
    target: Target, request: Request, settings: Settings
) -> tuple[Cache | None, object, list[Entry] | tuple[Any, ...]]:
    """The entries, or else the stored results of the same run on the same build."""
    built = build(target, request, [f"{__package__}.judgement"])
    if built.stamp is None or not settings.cache:
        return None, None, built.entries()
    from .cache import Cache

    cache = Cache(built.stamp[0])
    key = (built.stamp[1], os.getcwd(), str(target), request, settings._replace(jobs=None, scheduler=None))
    if known := cache.read(key):
        return cache, key, tuple(known)
    cache.forget_other_versions()
    return cache, key, built.entries()


def _in_order(
    target: Target, entries: Sequence[Entry], settings: Settings, turn: Turn, progress: Progress
) -> Generator[tuple[int, Result], None, None]:
    if len(entries) == 1 and settings.scheduler is None:
        from .judgement import verify_entry

        result = verify_entry(target, entries[0], settings, turn)
        progress(1, 1)
        yield 0, result
        return
    from .pool import verify_entries

    due, done = deque(range(len(entries))), 0
    arrived: dict[int, deque[Result]] = defaultdict(deque)
    with closing(verify_entries(target, entries, settings, turn)) as results:
        for index, result in results:
            arrived[index].append(result)
            if not result.provisional:
                progress(done := done + 1, len(entries))
            while due and arrived[due[0]]:
                first = due.popleft()
                if (result := arrived[first].popleft()).provisional:
                    due.append(first)
                else:
                    yield first, result


def _without_entries(name: str, request: Request, settings: Settings, error: Exception, began: float) -> Result:
    from .judgement import since, still_reading
    from .results import Result, faulty, rejected

    blank = Result(name, request.entry, "unknown", settings.engine, since(began))
    if isinstance(error, OutOfTime):
        return still_reading(blank, settings.timeout)
    return rejected(blank, error) if isinstance(error, InputError) else faulty(blank, error)
