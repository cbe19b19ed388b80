"""Say on standard error how far the work on many entries has come."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from ..translator.diagnostics import printable

_LOG_SECONDS = 5.0  # between lines, where they cannot replace each other


class Progress:
    """Without a name it only counts."""

    def __init__(self, name: str | None) -> None:
        self.total = 0
        self._stream = None if name is None else sys.stderr
        self._line = ""  # that stands unfinished on the terminal
        self._logged = time.monotonic()
        self._write(f"building {printable(name or '')}\n")

    @property
    def has_entries(self) -> bool:
        return self.total > 0

    def __call__(self, done: int, total: int) -> None:
        self.total, line = total, f"verified {done:,} of {total:,}"
        if not done:
            self._write(f"verifying {total:,} {'entry' if total == 1 else 'entries'}\n")
            self._logged = time.monotonic()
        if self._stream and self._stream.isatty():
            with self.hidden():
                self._line = line if done < total else ""
        elif time.monotonic() > self._logged + _LOG_SECONDS:
            self._write(f"{line}\n")
            self._logged = time.monotonic()

    @contextmanager
    def watching(self) -> Iterator[None]:
        """Say so if a signal ends the work, since the lines so far could pass for all."""
        try:
            yield
        except BaseException as stop:
            if not isinstance(stop, Exception):
                with suppress(OSError), self.hidden():  # the terminal may be gone
                    self._line = ""
                    self._write("interrupted: not every entry was verified\n")
            raise

    @contextmanager
    def hidden(self) -> Iterator[None]:
        """Make room for other output."""
        self._write(self._line and f"\r{' ' * len(self._line)}\r")
        yield
        self._write(self._line)

    def _write(self, text: str) -> None:
        if self._stream and text:
            with suppress(BrokenPipeError):
                print(text, end="", file=self._stream, flush=True)
