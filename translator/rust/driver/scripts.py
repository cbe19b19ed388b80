"""Notice that a build script's input has changed where cargo does not, since the file has an old date."""

import hashlib
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from .harnesses import files_below
from .recorder import stamp_of

_WATCHED = re.compile(rb"^\s*cargo::?rerun-if-(changed|env-changed)=(.*?)\s*$", re.M)
_NOTE = "cor2x-inputs"


def outdated(messages: Sequence[dict[str, Any]], began: int) -> list[Path]:
    """What such scripts printed, without which cargo runs them again. Those that ran since `began` are noted."""
    manifests = {one["package_id"]: one["manifest_path"] for one in messages if "manifest_path" in one}
    found: list[Path] = []
    for message in messages:
        package = message["package_id"]
        if "out_dir" not in message or package not in manifests or not package.startswith("path+"):
            continue
        output = Path(message["out_dir"]).with_name("output")
        if output.is_file():
            inputs = sorted(_inputs(output.read_bytes(), Path(manifests[package]).parent))
            digest = hashlib.sha256(ascii([(path, stamp_of(path)) for path in inputs]).encode()).digest()
            if output.stat().st_ctime_ns >= began:
                output.with_name(_NOTE).write_bytes(digest)
            elif _noted(output) != digest:
                found.append(output)
    return found


def _inputs(printed: bytes, package: Path) -> Iterator[str]:
    """As for cargo, a script that names nothing depends on its whole package."""
    watched = _WATCHED.findall(printed)
    named = [package / os.fsdecode(name) for kind, name in watched if kind == b"changed"]
    for path in named if watched else [package]:
        yield from map(str, files_below(path, whole=bool(watched)) if path.is_dir() else [path])


def _noted(output: Path) -> bytes | None:
    with suppress(OSError):
        return output.with_name(_NOTE).read_bytes()
    return None
