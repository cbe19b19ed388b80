"""The files that the names on a command line stand for."""

import os
from collections.abc import Iterable, Iterator

from ...translator.diagnostics import InputError


def find_files(names: Iterable[str]) -> list[str]:
    """Each file once, in order. One that is missing or cannot be read is kept, and becomes an error row."""
    files: dict[str, str] = {}
    for name in names:
        found = list(_walk(name)) if name != "-" and os.path.isdir(name) else [name]
        if not found:
            help = "name a folder with `.cor` or `.rs` files, or the files themselves"
            raise InputError("U0302", "this folder holds no programs", help=help).locate(name)
        for file in found:
            files.setdefault(os.path.realpath(file), file)
    return list(files.values())


def _walk(folder: str) -> Iterator[str]:
    def refuse(error: OSError) -> None:
        raise InputError("S0101", f"the folder cannot be read: {error.strerror}").locate(error.filename)

    for parent, folders, files in os.walk(folder, onerror=refuse):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        programs = (name for name in sorted(files) if name.lower().endswith((".cor", ".rs")) and name[0] != ".")
        paths = (os.path.join(parent, name) for name in programs)
        yield from (path for path in paths if os.path.isfile(path) or not os.path.exists(path))  # a pipe would block
