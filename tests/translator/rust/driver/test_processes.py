"""No tool outlives the call that started it."""

import os
import subprocess
import time

import pytest
from cor2x.translator.limits import OutOfTime, with_deep_stack
from cor2x.translator.rust.driver.processes import Call, Limits, NotStarted, run_all


def call(tmp_path, *command):
    return Call(command, tmp_path, os.environ)


def test_an_interrupt_while_a_process_is_being_started(tmp_path, monkeypatch):
    started = []

    class Slow(subprocess.Popen):
        def __init__(self, *arguments, **options):
            super().__init__(*arguments, **options)
            started.append(self)
            for _ in range(60):
                time.sleep(0.01)

    monkeypatch.setattr(subprocess, "Popen", Slow)
    with pytest.raises(OutOfTime):
        with_deep_stack(lambda: run_all([call(tmp_path, "sleep", "20")] * 2), 0.4)
    assert [process.poll() for process in started] == [-9]


def test_outputs_limits_and_a_missing_program(tmp_path):
    calls = [call(tmp_path, "sh", "-c", "echo out; echo err >&2; exit 3"), call(tmp_path, "sleep", "20")]
    assert run_all(calls, limits=Limits(0.5, 5)) == [(3, "out\n", "err\n"), (None, "", "")]
    with pytest.raises(NotStarted):
        run_all([call(tmp_path, str(tmp_path / "absent"))])
