"""What earlier runs found out about a crate, in files that any number of runs may share.

A race is known by its program without positions, so an edit elsewhere in the file costs nothing. A whole run is known
by its build, which spares even the lowering. A file that is damaged or cannot be written costs only time.
"""

import hashlib
import io
import json
import os
import pickle
import shutil
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from ...translator.core import ir
from ...translator.diagnostics import Span
from ...translator.limits import with_deep_stack

_PACKAGE = Path(__file__).parents[2]
_PARTS = ("translator", "backends", "templates", "verifier")
_SUFFIXES = (".py", ".rs", ".j2", ".toml")


@cache
def fingerprint() -> str:
    """Of all our code that a verdict depends on, which changes more often than the version's number."""
    digest = hashlib.sha256((_PACKAGE / "__init__.py").read_bytes())
    for path in sorted(path for part in _PARTS for path in (_PACKAGE / part).rglob("*") if path.suffix in _SUFFIXES):
        digest.update(hashlib.sha256(path.read_bytes()).digest())
    return digest.hexdigest()[:16]


def program_key(program: ir.Program) -> str:
    pickler = pickle.Pickler(written := io.BytesIO(), protocol=5)
    pickler.dispatch_table = {Span: lambda span: (tuple, ())}
    pickler.fast = True  # or else the bytes would tell which equal parts are one object
    with_deep_stack(lambda: pickler.dump(program._replace(file="")))
    return hashlib.sha256(written.getvalue()).hexdigest()


class Cache:
    def __init__(self, folder: Path) -> None:
        self._folder = folder / "verdicts" / fingerprint()

    def forget_other_versions(self) -> None:
        with suppress(OSError):
            for other in self._folder.parent.iterdir():
                if other != self._folder:
                    shutil.rmtree(other, ignore_errors=True)

    def _path(self, key: object) -> Path:
        return self._folder / hashlib.sha256(ascii(key).encode()).hexdigest()[:40]

    def read(self, key: object) -> Any:
        path = self._path(key)
        with suppress(OSError, ValueError):
            checksum, _, text = path.read_bytes().partition(b"\n") if path.is_file() else (b"", b"", b"")
            if checksum == _checksum(path, text):
                return with_deep_stack(lambda: json.loads(text))
        return None

    def write(self, key: object, value: object) -> None:
        path, text = self._path(key), with_deep_stack(lambda: json.dumps(value).encode())
        draft = path.with_suffix(f".{os.urandom(6).hex()}")
        with suppress(OSError):
            try:
                path.parent.mkdir(parents=True, exist_ok=True)
                draft.write_bytes(_checksum(path, text) + b"\n" + text)
                draft.replace(path)
            finally:
                draft.unlink(missing_ok=True)


def _checksum(path: Path, text: bytes) -> bytes:
    """With the name, so that a whole file in the wrong place is damaged too."""
    return hashlib.sha256(path.name.encode() + text).hexdigest().encode()
