"""The work of a comparison, in pieces that hold their source text, so that any machine can do them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple, Protocol

from ...backends import OUTPUTS, Target, print_program
from ...translator.diagnostics import InputError
from ...translator.entries import Request
from ...translator.load import find_entries, load_one, lower
from ...translator.source import Source
from ..portfolio.results import Result
from ..portfolio.settings import Settings
from ..portfolio.verdicts import all_results
from .machine import Host

TARGETS: dict[Target, str] = {target: output.title for target, output in OUTPUTS.items() if target != "ocaml-runnable"}

_LEAST_SECONDS = 60.0  # for the front end, which a short limit for engines should not cut off
_GRACE = 5.0


class Survey(NamedTuple):
    """Find a file's entries, or why it is refused."""

    source: Source
    timeout: float
    overflow: bool

    @property
    def limit(self) -> float:
        return max(self.timeout, _LEAST_SECONDS)

    def run(self) -> list[str] | InputError:
        try:
            entries = find_entries(self.source, Request())
            if len(entries) == 1:  # of several, each is refused in its own rows
                lower(self.source, entries[0], self.overflow)
            return [entry.name for entry in entries]
        except InputError as error:
            return error


class Attempt(NamedTuple):
    """Run one engine on one entry."""

    source: Source
    entry: str
    entries: int
    engine: str
    timeout: float
    overflow: bool

    @property
    def limit(self) -> float:
        return self.timeout + _GRACE  # the engine is stopped on time, but a front end that hangs is not

    def run(self) -> Result:
        settings = Settings(self.engine, self.timeout, self.overflow, remarks=False)
        (result,) = all_results(self.source, Request(_choice(self)), settings)
        return replace(result, certificate="", witness=None, details="")


class Translation(NamedTuple):
    """Print one entry in each of `TARGETS`, for the report."""

    source: Source
    entry: str
    entries: int
    overflow: bool

    @property
    def limit(self) -> float:
        return _LEAST_SECONDS

    def run(self) -> dict[str, str]:
        texts: dict[str, str] = {}
        load = cache(lambda: load_one(self.source, _choice(self), self.overflow))
        translate = cache(lambda source: source(load(), True))
        for target, title in TARGETS.items():
            try:
                texts[title] = print_program(translate(OUTPUTS[target].source), target)
            except InputError as error:
                texts[title] = error.summary()
        return texts


def _choice(job: Attempt | Translation) -> str | None:
    return job.entry if job.entries > 1 else None


Job = Survey | Attempt | Translation


class Lost(NamedTuple):
    """In place of the value of a job that did not finish."""

    trouble: str
    is_late: bool = False


class Done(NamedTuple):
    job: Job
    value: object  # what the job's `run` returned, or `Lost`
    host: Host | None


class Pool(Protocol):
    def __len__(self) -> int:
        """The number of jobs that are not done."""
        ...

    def submit(self, jobs: Sequence[Job]) -> None:
        """These go ahead of all that wait, so that one program is finished before the next is begun."""

    def wait(self, seconds: float) -> list[Done]: ...
