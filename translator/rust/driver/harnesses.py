"""Decide which crates are compiled for Kani's harnesses, and check those on behalf of `recorder`."""

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ...diagnostics import InputError
from ...limits import SOURCE_BYTES
from . import replay, stand_in
from .processes import Call
from .recorder import Record, files_read

SUPPORT = "stand_in"  # in the target folder

_KANI = re.compile(rb"\bkani\b")
_MACRO = re.compile(rb"\b(?:macro_rules|proc_macro)\b")


def mentions_kani(package: Path, in_macros: bool = False) -> bool:
    """Anywhere, or in a file that may write harnesses for other packages."""
    texts = map(_start_of, sources(package))
    return any(_KANI.search(data) and (not in_macros or _MACRO.search(data)) for data in texts)


def sources(package: Path) -> Iterator[Path]:
    return (
        path for path in files_below(package) if path.suffix == ".rs" and os.access(path, os.R_OK) and path.is_file()
    )


def files_below(package: Path, whole: bool = False) -> Iterator[Path]:
    """But for those of builds and, unless it is taken `whole`, those of hidden folders and of other packages."""
    seen = {os.path.realpath(folder) for folder in package.resolve().parents}  # a link may lead upwards, or in a circle
    for folder, inner, names in os.walk(package, followlinks=True):
        is_foreign = folder != str(package) and (("Cargo.toml" in names and not whole) or "CACHEDIR.TAG" in names)
        if is_foreign or (real := os.path.realpath(folder)) in seen:
            inner.clear()
            continue
        seen.add(real)
        if not whole:
            inner[:] = [name for name in inner if not name.startswith(".") and Path(folder, name) != package / "target"]
        yield from (Path(folder, name) for name in names)


def _start_of(path: Path) -> bytes:
    """All of any file that we would verify."""
    with path.open("rb") as file:
        return file.read(SOURCE_BYTES)


def check(folder: str, fields: dict[str, Any], outputs: list[str], dep_info: str) -> tuple[int, dict[str, bool]]:
    """Give rustc's exit status, and what the record must note of the way in which the crate compiled."""
    try:
        record, result = _attempts(Path(folder, SUPPORT), Record(**fields), outputs, Path(dep_info))
    except InputError as error:
        print(error, file=sys.stderr)
        return 1, {}
    sys.stderr.buffer.write(result.stderr)
    return result.returncode, {"kani": record.kani, "lax": record.lax}


def _attempts(
    support: Path, plain: Record, outputs: list[str], dep_info: Path
) -> tuple[Record, "subprocess.CompletedProcess[bytes]"]:
    def attempt(record: Record, shadow: Path | None = None) -> "subprocess.CompletedProcess[bytes]":
        options = [*replay.stand_in_options(record, support, "lax" if record.lax else "std"), *outputs]
        return _run(replay.call_of(record, [*options, *([replay.remapping(shadow)] if shadow else [])], shadow))

    package = Path(os.environ["CARGO_MANIFEST_DIR"])
    is_member = not os.path.isabs(plain.root)
    if not is_member and not mentions_kani(package):
        return plain, attempt(plain)
    record = plain._replace(kani=True)
    dep_info.unlink(missing_ok=True)
    result = attempt(record)
    if result.returncode and dep_info.exists():
        record, shadow = record._replace(lax=True), dep_info.with_suffix(".shadow")
        root = replay.source_text(record.root) + stand_in.macro_import("lax")
        result = attempt(record, replay.write_shadow(record, files_read(str(dep_info)), {record.root: root}, shadow))
        shutil.rmtree(shadow)
        if not result.returncode:
            escaped = os.fsencode(shadow).replace(b" ", b"\\ ")
            dep_info.write_bytes(dep_info.read_bytes().replace(escaped, b""))
    if result.returncode and not is_member and "CARGO_PRIMARY_PACKAGE" not in os.environ:
        return plain, attempt(plain)  # its harnesses use more of Kani than we have, and nobody asked for them
    return record, result


def _run(call: Call) -> "subprocess.CompletedProcess[bytes]":
    # The descriptors are those of cargo's job server.
    return subprocess.run(call.command, cwd=call.folder, env=call.environment, stderr=subprocess.PIPE, close_fds=False)
