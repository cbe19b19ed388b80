"""Notice that a build has stopped moving, as when a build script hangs, and say what it is waiting for."""

import json
import re
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from ... import limits
from ...diagnostics import InputError, printable
from .. import refusal

NOTE_SECONDS = 10.0
_LISTED = 3


def note(text: str) -> None:
    """On standard error, unless the program that uses us has set up logging."""
    import logging

    logging.getLogger("cor2x").warning("note: %s", printable(text))


def note_later(text: str) -> Callable[[], None]:
    """A function that gives the note once, when it is called after a long wait."""
    due = [time.monotonic() + NOTE_SECONDS]

    def check() -> None:
        if due and time.monotonic() > due[0]:
            due.clear()
            note(text)

    return check


class Stalls:
    """Cargo writes a line to `messages` for each step that it finishes. A long build that moves is never stopped."""

    def __init__(self, messages: Path, seconds: float | None) -> None:
        self._messages, self._seconds = messages, seconds or limits.BUILD_STEP_SECONDS
        self._size, self._moved, self._is_noted = 0, time.monotonic(), False

    def check(self) -> None:
        if (size := self._messages.stat().st_size) != self._size:
            self._size, self._moved, self._is_noted = size, time.monotonic(), False
        waited = time.monotonic() - self._moved
        if waited > self._seconds:
            message = f"the build has not moved for the limit of {self._seconds:g} seconds: {self._cause()}"
            help = "see whether `cargo check` ends, and if so allow more time with --build-timeout"
            raise InputError(refusal.LIMIT, message, help=help)
        if waited > NOTE_SECONDS and not self._is_noted:
            self._is_noted = True
            note(f"{self._cause()}; the build stops after {self._seconds:g} s without progress (--build-timeout)")

    def _cause(self) -> str:
        scripts: dict[str, None] = {}  # the packages whose script is compiled, and has not run to its end
        for line in self._messages.read_bytes().splitlines():
            with suppress(ValueError, LookupError, TypeError):  # a procedural macro may print here too
                message = json.loads(line)
                if message["reason"] == "build-script-executed":
                    del scripts[message["package_id"]]
                elif message["target"]["kind"] == ["custom-build"]:
                    scripts[message["package_id"]] = None
        if not scripts:
            return "cargo is still compiling, downloading, or waiting for a lock"
        names = " or ".join(f"`{_package_name(package)}`" for package in list(scripts)[:_LISTED])
        return f"the build script of {names} has not ended"


def _package_name(package: str) -> str:
    """An id ends in `#name@version`, or in `/name#version` where the folder has the package's name."""
    found = re.search(r"#([^@]+)@|([^/]+)#[^@]*$", package)
    return found[1] or found[2] if found else package
