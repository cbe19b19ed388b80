"""From a file or a crate to one result for each of its entries. The provers are imported while rustc runs."""

from __future__ import annotations

from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from ...translator.diagnostics import InputError
from ...translator.entries import Entry, Request
from ...translator.limits import OutOfTime, clock, with_deep_stack
from ...translator.load import Target, find_entries, name_and_text, read_target
from .settings import FRONT_END_SECONDS, Settings
from .strategies import strategies

if TYPE_CHECKING:
    from .results import Result

Progress = Callable[[int, int], None]  # given how many entries are done, and how many there are


def verify_target(
    named: str | Target, request: Request, settings: Settings, progress: Progress = lambda done, total: None
) -> Generator[Result, None, None]:
    """In the order of the entries. Bad input is a result too.

    Reading a single file counts towards its first entry's time-out, and building a crate towards none.
    """
    began = clock()
    name = named if isinstance(named, str) else name_and_text(named)[0]
    try:
        target = read_target(named) if isinstance(named, str) else named
        name, is_crate = name_and_text(target)[0], isinstance(target, Path)
        if is_crate:
            strategies(settings.engine)  # one error for a missing engine, and before the build
        finding = partial(find_entries, target, request, [f"{__package__}.judgement"])
        entries = with_deep_stack(finding, None if is_crate else max(settings.timeout, FRONT_END_SECONDS))
    except Exception as error:
        yield _without_entries(name, request, settings, error, began)
        return
    progress(0, len(entries))
    yield from _in_order(target, entries, settings, 0.0 if is_crate else clock() - began, progress)


def _in_order(
    target: Target, entries: Sequence[Entry], settings: Settings, spent: float, progress: Progress
) -> Generator[Result, None, None]:
    if len(entries) == 1:
        from .judgement import verify_entry

        result = verify_entry(target, entries[0], settings, spent)
        progress(1, 1)
        yield result
        return
    from .pool import verify_entries

    early: dict[int, Result] = {}
    due = 0
    with closing(verify_entries(target, entries, settings, spent)) as results:
        for index, result in results:
            early[index] = result
            progress(due + len(early), len(entries))
            while due in early:
                yield early.pop(due)
                due += 1


def _without_entries(name: str, request: Request, settings: Settings, error: Exception, began: float) -> Result:
    from .judgement import since, still_reading
    from .results import Result, faulty, rejected

    blank = Result(name, request.entry, "unknown", settings.engine, since(began))
    if isinstance(error, OutOfTime):
        return still_reading(blank, settings.timeout)
    return rejected(blank, error) if isinstance(error, InputError) else faulty(blank, error)
