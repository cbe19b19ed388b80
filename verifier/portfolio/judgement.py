"""From one entry to its result. Whatever goes wrong with it is a result too."""

import time
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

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
from .search import Reply, Search, find_failure, prove
from .settings import FRONT_END_SECONDS, Settings
from .strategies import OUTSIDE

if TYPE_CHECKING:
    from .cache import Cache
    from .opening import Opener
    from .termination import Ending

_TWO_LOOKS = "a run fails after two looks at the bits of a computed NaN, and we cannot tell whether it is one NaN"
_NO_HISTORY = "no run fails, but that runs end was not proved for arbitrary private fields, and is tried only for those"
_NOT_THE_ENTRYS = ("U0301", "U0305", "U0306")  # a missing engine, a cluster that fails, and no such function
_WIDER_SHARE = 0.7  # of the time-out. What is hard with arbitrary fields is seldom easier with their history.
_CRATE_SECONDS = 120.0  # at least, to lower an entry of a crate, for which rustc may have to run again


def blank_result(target: Target, entry: Entry, engine: str) -> Result:
    return Result(
        entry.span.file or name_and_text(target)[0],
        entry.name,
        "unknown",
        engine,
        0.0,
        lines=(entry.span.line, entry.last_line),
    )


def lowering_seconds(target: Target, timeout: float) -> float:
    return max(timeout, _CRATE_SECONDS if isinstance(target, Path) else FRONT_END_SECONDS)


def still_reading(blank: Result, timeout: float) -> Result:
    return replace(
        blank, reason=f"no answer in {timeout:g} s: the program was still being read and checked", cut_short=True
    )


class Turn(NamedTuple):
    """What an entry is given besides the settings."""

    spent: float = 0.0  # of its time-out
    races: int = 1  # that share the machine
    cut: float | None = None  # seconds, for a short first try
    cache: "Cache | None" = None
    is_survey: bool = False  # each place that fails is wanted
    opener: "Opener | None" = None


def verify_entry(target: Target, entry: Entry, settings: Settings, turn: Turn | None = None) -> Result:
    case = _Case(target, entry, settings, turn or Turn())
    try:
        result = case.result()
    except OutOfTime:
        result = still_reading(case.blank, case.limit if isinstance(target, Path) else settings.timeout)
    except InputError as error:
        result = rejected(case.blank, error, refused=error.code not in _NOT_THE_ENTRYS)
    except Exception as error:
        result = faulty(case.blank, error)
    return _with_passed_over(replace(result, seconds=result.seconds or since(case.began)), entry)


def since(began: float) -> float:
    return round(clock() - began, 3)


class _Case:
    def __init__(self, target: Target, entry: Entry, settings: Settings, turn: Turn) -> None:
        self._target, self._entry, self._settings, self._turn = target, entry, settings, turn
        self._file, self._overflow = name_and_text(target)[0], counts_overflow(target, settings.overflow)
        self._is_about_ends = settings.termination or settings.progress is not None
        self.began = clock() - turn.spent
        self.blank, self.limit = (
            blank_result(target, entry, settings.engine),
            lowering_seconds(target, settings.timeout),
        )

    def result(self) -> Result:
        entry, settings, turn, callers = self._entry, self._settings, self._turn, self._entry.callers
        allowed = max(self.limit - turn.spent, 0.01)
        lowering = partial(lower_whole if settings.engine in OUTSIDE else lower, self._target, entry, self._overflow)
        lowered = partial(with_deep_stack, lowering, allowed)

        def first() -> tuple[ir.Program | None, ir.Program | None]:
            wider = callers.wider(self._overflow) if callers else None
            self.blank = replace(self.blank, instance=callers.instance if callers else "")
            return wider, None if wider else lowering()

        wider, program = with_deep_stack(first, allowed)
        start = time.monotonic() - (0.0 if isinstance(self._target, Path) else clock() - self.began)
        search = Search(settings.engine, settings.timeout, start, settings.invariants, turn.races)
        search = search._replace(cut=turn.cut, cache=turn.cache, scheduler=settings.scheduler, opener=turn.opener)
        search = search._replace(with_samples=settings.remarks)
        if wider and (result := self._on_any_fields(wider, search)):
            return result
        return self._on_all_calls(program or lowered(), search)

    def _on_any_fields(self, program: ir.Program, search: Search) -> Result | None:
        reply = prove(program, search._replace(seconds=round(search.seconds * _WIDER_SHARE, 3), optional=True))
        if search.cut is not None and reply.decision.finding.verdict == "unknown":
            return replace(self.blank, provisional=True)
        if not reply.is_impossible:
            return None
        result = replace(decided(self.blank, reply.decision, program, self._target), seconds=since(self.began))
        if self._is_about_ends:
            ending = self._ending(program, search)
            result = ending.joined(result)
            if ending.is_refuted or result.verdict != "safe":
                return None
        return self._with_remarks(result, reply, program, search, wide=True)

    def _ending(self, program: ir.Program, search: Search) -> "Ending":
        from .termination import Ending

        progress = None if self._settings.termination else self._settings.progress
        return Ending(program, self._target, progress, search, not self._entry.should_panic)

    def _on_all_calls(self, program: ir.Program, search: Search) -> Result:
        entry, note = self._entry, ""
        # A caller may go on making calls for ever, which is no fault of the entry.
        has_history = bool(entry.callers and entry.callers.has_history)
        ending = self._ending(program, search) if self._is_about_ends and not has_history else None
        if ending and ending.is_refuted:
            reply = Reply(ending.decision)
        elif entry.should_panic:
            from .expected_panics import judge

            reply, note = judge(program, entry, search)
        else:
            reply = find_failure(program, search)
        result = decided(self.blank, reply.decision, program, self._target)
        result = replace(result, seconds=since(self.began), notes=(note,) * bool(note))
        if search.cut is not None and (result.verdict == "unknown" or reply.hurried):
            return replace(result, provisional=True)
        if result.verdict == "unsafe" and reply.run and may_be_impossible(reply.run):
            return replace(self.blank, seconds=result.seconds, reason=_TWO_LOOKS)
        if result.verdict == "safe" and self._is_about_ends and has_history:
            return replace(self.blank, seconds=result.seconds, reason=_NO_HISTORY)
        if result.verdict == "unknown":
            for point, calls in unsupported_points(program)[:1]:
                error = refusal_at(point, calls).locate(self._file)
                result = replace(
                    result, reason=f"{result.reason}; a run may reach {error.position}, where {error.message}"
                )
        if result.verdict == "unsafe":
            result = self._with_failures(result, reply, note, program, search)
        return self._with_remarks(ending.joined(result) if ending else result, reply, program, search, wide=False)

    def _with_failures(self, result: Result, reply: Reply, note: str, program: ir.Program, search: Search) -> Result:
        entry, run = self._entry, reply.run
        position = result.position or entry.span.position(self._file)
        documented = entry.documented and not entry.should_panic and not (run and run.endless)
        result = replace(result, position=position, cause=note or result.cause, documented=documented)
        if run and not run.endless and not entry.should_panic and self._settings.remarks:
            from .failures import Failures

            further = search._replace(engine="auto") if self._turn.is_survey else None
            return Failures(self._target, entry, program).added(result, run, further)
        if run and not note and (depends := dependence(run, program)):
            result = replace(result, notes=(*result.notes, depends))
        if run and run.approximated:
            result = replace(result, notes=(*result.notes, f"this run took {machine_results(run.approximated)}"))
        return result

    def _with_remarks(self, result: Result, reply: Reply, program: ir.Program, search: Search, wide: bool) -> Result:
        if result.verdict == "safe" and self._entry.callers:
            result = replace(result, notes=(*result.notes, *self._entry.callers.scope(wide)))
        if not self._settings.remarks:
            return result
        search = search._replace(engine="auto")
        if result.verdict == "safe" and not self._entry.should_panic:
            result = replace(result, warnings=tuple(cautions(program, reply.decision, self._file, search)))
        return replace(result, covers=tuple(cover_reports(program, self._file, search)))


def _with_passed_over(result: Result, entry: Entry) -> Result:
    if not entry.passed_over:
        return result
    others = f"{entry.passed_over} others" if entry.passed_over > 1 else "1 other"
    text = f"only the file's last function was taken, and not {others}; `--entries public` verifies each public one"
    if result.verdict == "safe":
        return replace(result, warnings=(*result.warnings, text))
    return replace(result, notes=(*result.notes, text))
