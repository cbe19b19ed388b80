"""One comparison: which jobs it needs, and the row that each of them gives."""

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...translator.diagnostics import InputError
from ...translator.source import Source, read_source
from ..portfolio.results import Result
from .expectations import Expectations
from .jobs import Attempt, Done, Job, Lost, Pool, Survey, Translation
from .machine import Host
from .rows import Program, Row, digest
from .scoring import mark, marked

_TICK = 0.2  # seconds


class Settings(NamedTuple):
    engines: tuple[str, ...]
    timeout: float
    overflow: bool = False
    translations: bool = False  # whether a report will show them


class Campaign:
    def __init__(self, settings: Settings, expectations: Expectations, stored: Iterable[Row] = ()) -> None:
        self.sources: dict[str, Source] = {}
        self.translations: dict[Program, dict[str, str]] = {}
        self.planned = 0  # rows, as far as is known
        self._settings, self._expectations = settings, expectations
        self._stored = {(row.file, row.entry, row.engine): row for row in stored}
        self._files: dict[str, list[Row]] = defaultdict(list)

    def rows(self) -> list[Row]:
        """All so far, in the order of the files and the engines, each marked in the light of the others."""
        engines = dict.fromkeys([None, *self._settings.engines, *(engine for _, _, engine in self._stored)])
        place = {engine: index for index, engine in enumerate(engines)}
        files = (sorted(rows, key=lambda row: (row.entry or "", place[row.engine])) for rows in self._files.values())
        return marked([row for rows in files for row in rows])

    def run(self, files: Sequence[str], pool: Pool) -> Iterator[Row | None]:
        """Each row as it arrives, marked in the light of the earlier ones, and `None` now and then in between."""
        self.planned = len(files) * len(self._settings.engines)
        surveys: list[Job] = []
        for file in files:
            try:
                source = read_source(file)
            except InputError as error:
                yield self._refused(error.file, "", error.summary(), None)
                continue
            self.sources[source.name], self._files[source.name] = source, []
            surveys.append(Survey(source, self._settings.timeout, self._settings.overflow))
        yield from self._finish(surveys, pool)

    def recall(self, pool: Pool) -> Iterator[Row | None]:
        """The stored rows alone. A source is shown only if it is still the text that was measured."""
        self.planned = len(self._stored)
        jobs: dict[Program, Job] = {}
        versions = {row.file: row.digest for row in self._stored.values()}
        for row in self._stored.values():
            if row.digest != versions[row.file]:
                continue  # a later run found the file changed
            if self._expectations.in_table(row.file):
                row = replace(row, expected=self._expectations.of(row.file, "", row.entry, row.entries) or row.expected)
            if self._settings.translations and (source := _unchanged(row)):
                self.sources[row.file] = source
                if row.entry:
                    jobs[row.program] = Translation(source, row.entry, row.entries, row.overflow)
            yield self._add(row)
        yield from self._finish(list(jobs.values()), pool)

    def _finish(self, jobs: Sequence[Job], pool: Pool) -> Iterator[Row | None]:
        pool.submit(jobs)
        while len(pool):
            for done in pool.wait(_TICK):
                yield from self._take(done, pool)
            yield None

    def _take(self, done: Done, pool: Pool) -> Iterator[Row]:
        job, value, host = done
        name, text = job.source.name, job.source.text
        match job, value:
            case Survey(), list(entries):
                yield from self._plan(job.source, entries, pool)
            case Survey(), InputError() as error:
                yield self._refused(name, text, error.summary(), host)
            case Survey(), Lost(trouble, is_late):
                yield self._refused(name, text, f"the front end {trouble}", host, internal=not is_late)
            case Translation() as translation, dict(texts):
                self.translations[name, translation.entry] = texts
            case Attempt() as attempt, Result() | Lost() as outcome:
                yield self._add(replace(attempt_row(attempt, outcome, host), expected=self._expected(attempt)))

    def _plan(self, source: Source, entries: list[str], pool: Pool) -> Iterator[Row]:
        engines, timeout, overflow, translations = self._settings
        self.planned += (len(entries) - 1) * len(engines)
        jobs: list[Job] = []
        for entry in entries:
            jobs += [Translation(source, entry, len(entries), overflow)] * translations
            for engine in engines:
                attempt = Attempt(source, entry, len(entries), engine, timeout, overflow)
                old = self._stored.get((source.name, entry, engine))
                is_same = old and (old.digest, old.timeout, old.overflow) == (digest(source), timeout, overflow)
                if old and is_same and old.verdict != "error":
                    yield self._add(replace(old, expected=self._expected(attempt)))
                else:
                    jobs.append(attempt)
        pool.submit(jobs)

    def _expected(self, attempt: Attempt) -> str | None:
        return self._expectations.of(attempt.source.name, attempt.source.text, attempt.entry, attempt.entries)

    def _refused(self, name: str, text: str, reason: str, host: Host | None, internal: bool = False) -> Row:
        self.planned -= len(self._settings.engines) - 1
        row = Row(
            name,
            None,
            None,
            verdict="error",
            expected=self._expectations.of(name, text),
            reason=reason,
            internal=internal,
            timeout=self._settings.timeout,
            overflow=self._settings.overflow,
            digest=digest(self.sources[name]) if name in self.sources else "",
        )
        return self._add(_stamped(row, host))

    def _add(self, row: Row) -> Row:
        self._files[row.file].append(row)
        return mark(row, self._files[row.file])


def attempt_row(attempt: Attempt, outcome: Result | Lost, host: Host | None) -> Row:
    source, entry, entries, engine, timeout, overflow = attempt
    row = Row(source.name, entry, engine, entries=entries, timeout=timeout, overflow=overflow, digest=digest(source))
    if isinstance(outcome, Lost):
        return _stamped(replace(row, reason=f"the job {outcome.trouble}"), host)
    names = ("answer", "answer_seconds", "verdict", "evidence", "seconds", "reason", "refuted", "internal")
    return _stamped(replace(row, **{name: getattr(outcome, name) for name in names}), host)


def _stamped(row: Row, host: Host | None) -> Row:
    if host is None:
        return row
    return replace(row, version=host.versions.get(row.engine or "", ""), cor2x=host.cor2x, machine=host.machine)


def _unchanged(row: Row) -> Source | None:
    try:
        source = read_source(row.file) if os.path.isfile(row.file) and row.file != "-" else None
    except InputError:
        return None
    return source if source and digest(source) == row.digest else None
