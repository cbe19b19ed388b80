"""Write the files that the user names."""

import os
import stat
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from ..translator.diagnostics import InputError
from ..translator.load import MANIFEST, manifest_of


def refuse_overwriting(path: str | None, inputs: Iterable[str]) -> None:
    for source in inputs if path else ():
        with suppress(OSError, ValueError):
            if path and os.path.isfile(path) and (os.path.samefile(path, source) or _is_in_crate(path, source)):
                message = "this is an input, and would be overwritten"
                raise InputError("U0102", message, help="name another output file").locate(path)


def _is_in_crate(path: str, crate: str) -> bool:
    manifest, file = manifest_of(crate), Path(path).resolve()
    is_source = file.suffix == ".rs" or file.name in (MANIFEST, "Cargo.lock")
    return manifest is not None and is_source and file.is_relative_to(manifest.parent.resolve())


def write_file(path: str, text: str) -> None:
    """All of the text or none of it, so that a failure leaves an existing file as it was. `-` is standard output."""
    if path == "-":
        sys.stdout.write(text)
        return
    data = text.encode("utf-8", "backslashreplace")
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe cannot be replaced
            with open(path, "wb") as file:
                file.write(data)
        else:
            _replace(os.path.realpath(path), data)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError("U0102", f"the file cannot be written: {reason}").locate(path) from None


def _replace(path: str, data: bytes) -> None:
    draft = os.path.join(os.path.dirname(path), f".cor2x-{os.urandom(6).hex()}")
    try:
        with open(draft, "xb") as file:
            file.write(data)
        if os.path.exists(path):
            os.chmod(draft, stat.S_IMODE(os.stat(path).st_mode))
        os.replace(draft, path)
    finally:
        with suppress(FileNotFoundError):
            os.unlink(draft)
