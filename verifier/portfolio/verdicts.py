"""From a source file to one result for each of its entries. The provers are imported while rustc runs."""

from __future__ import annotations

import time
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from ...translator.diagnostics import InputError
from ...translator.limits import OutOfTime, with_deep_stack
from ...translator.load import load
from ...translator.source import Source, read_source
from .strategies import strategies

if TYPE_CHECKING:
    from .results import Result, Verdict

_FRONT_END_SECONDS = 4.0  # at least, or under a short limit the Rust models would never get into the cache


def verify_file(
    file: str | Source,
    entry: str | None = None,
    engine: str = "auto",
    timeout: float = 60.0,
    overflow: bool = False,
    invariants: bool = False,
) -> Iterator[Result]:
    """Each entry has `timeout` seconds; the first one's include reading the file. Bad input is a result too."""
    began = time.monotonic()
    name, current = file if isinstance(file, str) else file.name, entry

    def undecided(verdict: Verdict, reason: str, details: str = "", internal: bool = False) -> Result:
        from .results import Result

        return Result(name, current, verdict, engine, _since(began), reason=reason, details=details, internal=internal)

    try:
        source = read_source(file) if isinstance(file, str) else file
        name = source.name
        reading = partial(load, source, entry, overflow, [f"{__package__}.results"])
        programs = with_deep_stack(reading, max(timeout, _FRONT_END_SECONDS))
        from ..task import Task
        from .race import race
        from .results import result_of

        for program in programs:
            current = program.entry
            decision = race(Task(program), strategies(engine), timeout, invariants, time.monotonic() - began)
            yield result_of(decision, program, source, engine, _since(began))
            began = time.monotonic()
    except OutOfTime:
        yield undecided("unknown", f"no answer in {timeout:g} s: the program was still being read and checked")
    except InputError as error:
        error.locate(name)
        yield undecided("error", error.summary(), str(error))
    except Exception as error:
        from .results import describe_fault

        yield undecided("error", *describe_fault(error), internal=True)


def _since(began: float) -> float:
    return round(time.monotonic() - began, 3)
