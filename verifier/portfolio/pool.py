"""Verify many entries side by side. A process takes one after another, and so keeps what the front end has read."""

import importlib
import os
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import count
from pathlib import Path
from typing import NamedTuple

from ...translator.diagnostics import InternalError
from ...translator.entries import Entry
from ...translator.limits import clock
from ...translator.load import Target
from ..workers import Ended, Workers, cores
from .judgement import Turn, blank_result, lowering_seconds, since, verify_entry
from .results import Result, faulty
from .settings import Settings

_GRACE = 30.0  # seconds beyond all of an entry's own limits, after which its process is taken to hang
_ORDER_BYTES = 8
_FIRST_TRY = 2.0  # seconds


class _Busy(NamedTuple):
    orders: tuple[int, int]  # a pipe, of which we keep both ends so that an order to a dead worker is no error
    position: int
    began: float


def verify_entries(
    target: Target, entries: Sequence[Entry], settings: Settings, turn: Turn
) -> Generator[tuple[int, Result], None, None]:
    """Each entry's index and result, as they are done. The `turn` is the first entry's.

    In a survey each entry has a short try first. One that needs more gets a provisional result, and later another.
    """
    jobs = min(settings.jobs or cores(), len(entries))
    limit = lowering_seconds(target, settings.timeout) + settings.timeout + _GRACE
    is_hasty = turn.is_survey and jobs < len(entries) and settings.timeout > 2 * _FIRST_TRY
    is_hasty &= not settings.termination and settings.progress is None
    waiting, keys = deque((index, is_hasty) for index in range(len(entries))), count()
    busy: dict[object, _Busy] = {}

    def verify(order: int) -> Result:
        index, is_short = divmod(order, 2)
        spent = turn.spent if (index, is_short) == (0, is_hasty) else 0.0
        return verify_entry(
            target,
            entries[index],
            settings,
            turn._replace(spent=spent, races=jobs, cut=_FIRST_TRY if is_short else None),
        )

    def assign(key: object, orders: tuple[int, int]) -> None:
        index, is_short = waiting.popleft()
        busy[key] = _Busy(orders, index, clock())
        os.write(orders[1], (2 * index + is_short).to_bytes(_ORDER_BYTES))

    def retire(key: object) -> None:
        workers.stop(key)
        for end in busy.pop(key).orders:
            os.close(end)

    def lost(job: _Busy, trouble: str) -> Result:
        blank = replace(blank_result(target, entries[job.position], settings.engine), seconds=since(job.began))
        return faulty(blank, InternalError(f"the process that verified this entry {trouble}"))

    _prepare_engines()
    with Workers() as workers:
        try:
            while waiting or busy:
                while waiting and len(busy) < jobs:
                    key, orders = next(keys), os.pipe()
                    assign(key, orders)
                    workers.start(key, partial(_serve, verify, orders[0]), orders[0])
                messages = workers.receive(min(job.began for job in busy.values()) + limit - clock())
                late = [(key, Ended("hung")) for key, job in busy.items() if clock() > job.began + limit]
                ended = {key for key, message in messages if isinstance(message, Ended)}
                done: list[tuple[int, Result]] = []
                for key, message in dict(reversed(messages or late)).items():
                    result = lost(busy[key], message.trouble) if isinstance(message, Ended) else message
                    assert isinstance(result, Result)
                    done.append((busy[key].position, result))
                    waiting.extend([(busy[key].position, False)] * result.provisional)
                    # A fault or a time-out may have left the front end's tables half written.
                    if waiting and key not in ended and not result.internal and not result.cut_short:
                        assign(key, busy[key].orders)
                    else:
                        retire(key)
                yield from done
        finally:
            for key in list(busy):
                retire(key)


def _serve(verify: Callable[[int], Result], orders: int, folder: Path) -> Iterator[Result]:
    while order := os.read(orders, _ORDER_BYTES):
        yield verify(int.from_bytes(order))


def _prepare_engines() -> None:
    """Load once what each of the many races would load for itself."""
    for module in ("engines.spacer", "engines.unrolling", "evidence.certificate", "proving.plans"):
        importlib.import_module(f"..{module}", __package__)
    from ..smt.solver import version

    with suppress(InternalError, OSError):  # each entry that needs Z3 will say so
        version()
