"""`cor verify`."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Generator
from contextlib import closing
from typing import TYPE_CHECKING

from ..translator.diagnostics import InputError, printable, text_of
from ..translator.limits import with_deep_stack
from ..translator.load import manifest_of
from ..verifier.portfolio.settings import Settings
from ..verifier.portfolio.strategies import ENGINES
from ..verifier.portfolio.verdicts import verify_target
from .files import refuse_overwriting, write_file
from .options import FILE_HELP, add_program_options, add_timeout, count, request_of
from .progress import Progress
from .status import BAD_INPUT, DONE, FAULT, UNKNOWN, UNSAFE, gravest
from .wording import describe_result, remarks, summarize

if TYPE_CHECKING:
    from ..verifier.portfolio.results import Result

_STATUS = {"safe": DONE, "unsafe": UNSAFE, "unknown": UNKNOWN, "error": BAD_INPUT}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="+", help=FILE_HELP)
    add_options(parser)


def add_options(parser: argparse.ArgumentParser, files: bool = True) -> None:
    add_program_options(parser, files)
    parser.add_argument("--engine", metavar="E", choices=ENGINES, default="auto", help=f"one of {', '.join(ENGINES)}")
    add_timeout(parser)
    parser.add_argument("-j", "--jobs", metavar="N", type=count, help="entries at a time (default: one for each core)")
    parser.add_argument("--termination", action="store_true", help="also prove that every run ends")
    parser.add_argument("--progress", metavar="F", help="also prove that every endless run calls F again and again")
    parser.add_argument("--witness", metavar="W", help="save the first counterexample here")
    parser.add_argument("--invariants", action="store_true", help="print a proof's invariants")
    parser.add_argument("--certificate", metavar="OUT", help="save the check of each proof here, as SMT-LIB")
    parser.add_argument("--playback", metavar="OUT.rs", help="save a failing test for each counterexample here")
    parser.add_argument("--sarif", metavar="OUT", help="save the findings here, as SARIF")
    parser.add_argument("--report", metavar="OUT.html", help="save a page with each entry's source and verdict here")
    parser.add_argument("--no-cache", action="store_true", help="neither use nor store the verdicts of a crate")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="verify the entries on this Dask cluster")
    parser.add_argument("--json", action="store_true", help="print one JSON object a line")


def run(arguments: argparse.Namespace) -> int:
    for output in (arguments.witness, arguments.certificate, arguments.sarif, arguments.report):
        refuse_overwriting(output, arguments.files)
    if arguments.playback and not _is_playback(arguments.playback):
        refuse_overwriting(arguments.playback, arguments.files)
    explain = bool(arguments.invariants or arguments.certificate or arguments.report)
    settings = Settings(arguments.engine, arguments.timeout, arguments.overflow, explain, arguments.jobs)
    settings = settings._replace(termination=arguments.termination, progress=arguments.progress)
    settings = settings._replace(cache=not arguments.no_cache, scheduler=arguments.scheduler)
    report = _Report(arguments)
    statuses: list[int] = []
    with closing(_side_by_side(arguments, settings)) as results:
        for file, result in zip(arguments.files, results, strict=True):
            statuses += _verify(file, result, arguments, settings, report)
    if report.closed_pipe:
        raise report.closed_pipe
    return gravest([*statuses, report.status])


def _side_by_side(arguments: argparse.Namespace, settings: Settings) -> Generator[Result | None, None, None]:
    if len(arguments.files) == 1:
        yield None
    else:
        from ..verifier.portfolio.batch import verify_files

        yield from verify_files(arguments.files, request_of(arguments), settings)


def _is_playback(path: str) -> bool:
    """An earlier one may be replaced, also in the crate's `tests/` folder."""
    from .playback import HEADING

    return text_of(path).startswith(HEADING)


def _verify(
    file: str, known: Result | None, arguments: argparse.Namespace, settings: Settings, report: _Report
) -> list[int]:
    """`known` is the result of its only entry, if that has been verified."""
    is_crate = manifest_of(file) is not None
    is_survey = is_crate or arguments.entries is not None  # of many entries, with progress and a summary
    progress = Progress(file if is_survey else None)
    numbered: dict[int, Result] = {}
    with progress.watching(), closing(verify_target(file, request_of(arguments), settings, progress)) as verdicts:
        for index, result in [(0, known)] if known else verdicts:
            numbered[index] = result
            report.save(result)
            with progress.hidden():
                report.show(result, is_survey and progress.has_entries, progress.total > 1)
    results = [numbered[index] for index in sorted(numbered)]
    report.save_all(results)
    if is_survey and progress.has_entries:
        report.say(summarize(results), is_result=not arguments.json)
    return [_status(result, is_crate, is_survey) for result in results]


def _status(result: Result, is_crate: bool, is_survey: bool) -> int:
    if result.internal:
        return FAULT
    if result.documented and is_survey:
        return DONE
    return UNKNOWN if result.refused and is_crate else _STATUS[result.verdict]


class _Report:
    """Files are saved before anything is printed, and a closed pipe does not end the search for a witness."""

    def __init__(self, arguments: argparse.Namespace) -> None:
        self._arguments = arguments
        self._certificates: list[str] = []
        self._witnessed: Result | None = None
        self._results: list[Result] = []
        self.status = DONE
        self.closed_pipe: BrokenPipeError | None = None

    def save(self, result: Result) -> None:
        is_first = self._witnessed is None or (self._witnessed.documented and not result.documented)
        if self._arguments.witness and result.witness and is_first:
            from ..verifier.evidence.witness import witness_text

            self._witnessed = result
            self._write(self._arguments.witness, witness_text(result.witness))
        if self._arguments.certificate and result.certificate:
            self._certificates.append(result.certificate)
            self._write(self._arguments.certificate, "(reset)\n".join(self._certificates))

    def save_all(self, results: list[Result]) -> None:
        """With those of the files before."""
        arguments = self._arguments
        self._results += results
        # A crate that does not build has lost none of its bugs.
        if arguments.playback and any(result.verdict != "error" or result.refused for result in self._results):
            from .playback import playback, unplayable

            self._write(arguments.playback, playback(self._results))
            for entry in unplayable(results):
                self.say(f"note: no test can make the failing run of `{printable(entry)}`", is_result=False)
        if arguments.sarif:
            from .sarif import sarif

            self._write(arguments.sarif, sarif(self._results))
        if arguments.report:
            from .audit_page import audit_page

            self._write(arguments.report, audit_page(arguments.files, self._results))

    def show(self, result: Result, in_survey: bool, among_several: bool) -> None:
        as_json, is_error = self._arguments.json, result.verdict == "error"
        if is_error and not (in_survey and result.refused):
            entry = [f"  in the entry `{printable(result.entry or '')}`"] * (among_several and not result.calls)
            self.say("\n".join([result.details, *entry, *remarks(result)]), is_result=False)
        if as_json:
            import json

            self.say(with_deep_stack(lambda: json.dumps(result.to_json())))
        elif in_survey or not is_error:
            self.say(describe_result(result, self._arguments.invariants))
        if self._arguments.certificate and result.verdict == "safe" and not result.certificate:
            self.say(f"note: this proof by {result.engine} has no SMT-LIB form, so none was saved", is_result=False)

    def say(self, text: str, is_result: bool = True) -> None:
        try:
            print(text, file=sys.stdout if is_result else sys.stderr, flush=True)
        except BrokenPipeError as error:
            is_saving = self._arguments.playback or self._arguments.sarif or self._arguments.report
            if not is_saving and (self._witnessed or not self._arguments.witness):
                raise
            self.closed_pipe = error

    def _write(self, path: str, text: str) -> None:
        try:
            write_file(path, text)
        except InputError as error:
            self.say(str(error), is_result=False)
            self.status = BAD_INPUT
