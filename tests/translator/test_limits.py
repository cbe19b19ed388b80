"""Time limits, and the work that does not count towards them."""

import signal
import time

import pytest
from cor2x.translator.limits import OutOfTime, off_the_clock, with_deep_stack
from cor2x.translator.rust.driver.toolchain import Compiler, cached


def spin(seconds):
    for _ in range(int(100 * seconds)):
        time.sleep(0.01)
    return b"made"


def test_filling_the_cache_outlasts_a_time_limit_and_other_work_does_not(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    assert with_deep_stack(lambda: cached(Compiler("", ""), "a-{}", [], lambda: spin(0.8)), 0.5) == b"made"
    with pytest.raises(OutOfTime):
        with_deep_stack(lambda: cached(Compiler("", ""), "b-{}", [], lambda: spin(0.1)) + spin(5), 0.1)


def test_an_alarm_waits_too():
    signal.setitimer(signal.ITIMER_REAL, 100)
    try:
        with off_the_clock():
            assert signal.getitimer(signal.ITIMER_REAL)[0] == 0
    finally:
        left, _ = signal.setitimer(signal.ITIMER_REAL, 0)
    assert left > 90
