"""Many entries side by side: a fixed order, and no entry's trouble is another's."""

import os
import signal
import time

import pytest
from built_entries import SOURCE, entry, function, panics, point, returns
from cor2x.translator.diagnostics import InputError
from cor2x.translator.entries import Built, Request
from cor2x.verifier.portfolio import pool, verdicts
from cor2x.verifier.portfolio.settings import Settings

SAFE, UNSAFE = entry(function(returns(), name="safe")), entry(function(panics(), name="unsafe"))


def slow(overflow):
    time.sleep(0.3)
    return SAFE.lower(overflow)


def refused(overflow):
    raise InputError("R0103", "it is generic")


def crashes(overflow):
    raise KeyError("oops")


def dies(overflow):
    os.kill(os.getpid(), signal.SIGKILL)


def freezes(overflow):
    os.kill(os.getpid(), signal.SIGSTOP)


def lowered_by(lower):
    return SAFE._replace(name=lower.__name__, lower=lower)


def verify(entries, monkeypatch, **settings):
    counts = []
    monkeypatch.setattr(verdicts, "build", lambda *_: Built(lambda: entries))
    found = verdicts.verify_target(SOURCE, Request(), Settings(**settings), lambda *count: counts.append(count))
    results = [result for _, result in found]
    assert [result.entry for result in results] == [each.name for each in entries]
    assert counts == [(done, len(entries)) for done in range(len(entries) + 1)]
    return [(result.verdict, result.refused, result.internal) for result in results], results


@pytest.mark.parametrize("jobs", [1, 3])
def test_each_entry_gets_its_own_verdict_in_order(jobs, monkeypatch):
    entries = [*map(lowered_by, (slow, refused, crashes, dies)), UNSAFE, entry(function(point())), SAFE]
    descriptors = len(os.listdir("/proc/self/fd"))
    kinds, results = verify(entries, monkeypatch, jobs=jobs)
    safe, refusal, fault = ("safe", False, False), ("error", True, False), ("error", False, True)
    assert kinds == [safe, refusal, fault, fault, ("unsafe", False, False), refusal, safe]
    assert "died (Killed)" in results[3].reason
    assert len(os.listdir("/proc/self/fd")) == descriptors


def test_a_process_that_hangs_is_replaced(monkeypatch):
    monkeypatch.setattr(pool, "lowering_seconds", lambda target, timeout: -timeout)
    monkeypatch.setattr(pool, "_GRACE", 2.0)
    _, (frozen, other) = verify([lowered_by(freezes), lowered_by(refused)], monkeypatch, jobs=1)
    assert frozen.internal and "hung" in frozen.reason and other.refused
