"""Stand-ins for outside engines, and a way to see what a command leaves behind."""

import json
import os
import subprocess
import time
from contextlib import contextmanager, suppress
from pathlib import Path

from support import PATH, run

VERSIONS = 'case "$1" in -v|-V|-h|--version) echo "Build: 9.9 hoice 9.9 Eldarica v9.9 Golem 9.9"; exit;; esac'


class Bench:
    """An environment with its own temporary folder, in which no real outside engine is found."""

    def __init__(self, folder):
        self.folder, self.scratch = folder, folder / "scratch"
        self.scratch.mkdir()
        self.env = {"TMPDIR": str(self.scratch), "COR2X_TEST_BENCH": str(folder)}
        self.env |= {f"COR2X_{name}": str(folder / "absent") for name in ("MOCHI", "HOICE", "ELDARICA", "GOLEM")}

    def fake(self, engine, script):
        path = self.folder / f"fake {engine}; $x"  # no shell may see this name
        path.write_text(f"#!/bin/sh\n{VERSIONS}\n{script}\n")
        path.chmod(0o755)
        self.env[f"COR2X_{engine.upper()}"] = str(path)

    def cor(self, *words, **options):
        return run("cor", *words, env=self.env, **options)

    @contextmanager
    def started(self, *command, env=None, **options):
        environment = {**os.environ, "PATH": PATH, **self.env, **(env or {})}
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        with subprocess.Popen([str(word) for word in command], env=environment, text=True, **options) as process:
            try:
                yield process
            finally:
                process.kill()

    def processes(self):
        """The command lines of those that have this environment."""
        mark, found = f"COR2X_TEST_BENCH={self.folder}\0".encode(), []
        for process in Path("/proc").glob("[0-9]*"):
            with suppress(OSError):
                if mark in (process / "environ").read_bytes():
                    found.append((process / "cmdline").read_text().replace("\0", " "))
        return found

    def assert_clean(self):
        eventually(lambda: not self.processes() and not any(self.scratch.iterdir()), 5)


def eventually(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "the condition never came to hold"
        time.sleep(0.02)


def json_lines(text):
    return [json.loads(line) for line in text.splitlines()]
