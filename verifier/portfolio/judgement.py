"""From one entry to its result. Whatever goes wrong with it is a result too."""

import time
from dataclasses import replace
from functools import partial
from pathlib import Path

from ...translator.core import ir
from ...translator.core.unsupported import unsupported_points
from ...translator.diagnostics import InputError
from ...translator.entries import Entry
from ...translator.limits import OutOfTime, clock, with_deep_stack
from ...translator.load import Target, counts_overflow, lower, lower_whole, name_and_text, refusal_at
from ..evidence.choices import dependence, may_be_impossible
from .cautions import cautions, machine_results
from .covers import cover_reports
from .results import Result, decided, faulty, rejected
from .search import Reply, Search, find_failure
from .settings import FRONT_END_SECONDS, Settings
from .strategies import OUTSIDE

_TWO_LOOKS = "a run fails if two looks at the bits of a computed NaN differ, and we cannot tell whether it is one NaN"
_NO_ENGINE = "U0301"
_CRATE_SECONDS = 120.0  # at least, to lower an entry of a crate, for which rustc may have to run again


def blank_result(target: Target, entry: Entry, engine: str) -> Result:
    return Result(entry.span.file or name_and_text(target)[0], entry.name, "unknown", engine, 0.0)


def lowering_seconds(target: Target, timeout: float) -> float:
    return max(timeout, _CRATE_SECONDS if isinstance(target, Path) else FRONT_END_SECONDS)


def still_reading(blank: Result, timeout: float) -> Result:
    return replace(blank, reason=f"no answer in {timeout:g} s: the program was still being read and checked")


def verify_entry(target: Target, entry: Entry, settings: Settings, spent: float = 0.0, races: int = 1) -> Result:
    """Of the time-out, `spent` seconds are gone. So many `races` share the machine."""
    began = clock() - spent
    blank, limit = blank_result(target, entry, settings.engine), lowering_seconds(target, settings.timeout)
    lowering = lower_whole if settings.engine in OUTSIDE else lower
    try:
        overflow = counts_overflow(target, settings.overflow)
        program = with_deep_stack(partial(lowering, target, entry, overflow), max(limit - spent, 0.01))
        start = time.monotonic() - (0.0 if isinstance(target, Path) else clock() - began)
        search = Search(settings.engine, settings.timeout, start, settings.invariants, races)
        result = _verdict(blank, target, entry, program, search, settings, began)
    except OutOfTime:
        result = still_reading(blank, limit if isinstance(target, Path) else settings.timeout)
    except InputError as error:
        result = rejected(blank, error, refused=error.code != _NO_ENGINE)
    except Exception as error:
        result = faulty(blank, error)
    return _with_passed_over(replace(result, seconds=result.seconds or since(began)), entry)


def since(began: float) -> float:
    return round(clock() - began, 3)


def _verdict(
    blank: Result, target: Target, entry: Entry, program: ir.Program, search: Search, settings: Settings, began: float
) -> Result:
    file, note = name_and_text(target)[0], ""
    ending = None
    if settings.termination or settings.progress is not None:
        from .termination import Ending

        ending = Ending(
            program, target, None if settings.termination else settings.progress, search, not entry.should_panic
        )
    if ending and ending.is_refuted:
        reply = Reply(ending.decision)
    elif entry.should_panic:
        from .expected_panics import judge

        reply, note = judge(program, entry, search)
    else:
        reply = find_failure(program, search)
    result = replace(decided(blank, reply.decision, program, target), seconds=since(began), notes=(note,) * bool(note))
    if result.verdict == "unsafe" and reply.run and may_be_impossible(reply.run):
        return replace(blank, seconds=result.seconds, reason=_TWO_LOOKS)
    if result.verdict == "unknown":
        for point, calls in unsupported_points(program)[:1]:
            error = refusal_at(point, calls).locate(file)
            result = replace(result, reason=f"{result.reason}; a run may reach {error.position}, where {error.message}")
    if result.verdict == "unsafe":
        position = result.position or entry.span.position(file)
        documented = entry.documented and not entry.should_panic and not (reply.run and reply.run.endless)
        result = replace(result, position=position, cause=note or result.cause, documented=documented)
        if reply.run and not note and (depends := dependence(reply.run, program)):
            result = replace(result, notes=(*result.notes, depends))
        if reply.run and reply.run.approximated:
            result = replace(result, notes=(*result.notes, f"this run took {machine_results(reply.run.approximated)}"))
    result = ending.joined(result) if ending else result
    if not settings.remarks:
        return result
    search = search._replace(engine="auto")
    if result.verdict == "safe" and not entry.should_panic:
        result = replace(result, warnings=tuple(cautions(program, reply.decision, file, search)))
    return replace(result, covers=tuple(cover_reports(program, file, search)))


def _with_passed_over(result: Result, entry: Entry) -> Result:
    if not entry.passed_over:
        return result
    others = f"{entry.passed_over} others" if entry.passed_over > 1 else "1 other"
    text = f"only the file's last function was taken, and not {others}; `--entries public` verifies each public one"
    if result.verdict == "safe":
        return replace(result, warnings=(*result.warnings, text))
    return replace(result, notes=(*result.notes, text))
