"""What a measurement was made on, without anything that names the machine or its user."""

import os
import platform
import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ... import __version__
from ..engines.inventory import installations


class Host(NamedTuple):
    machine: str
    cor2x: str
    versions: dict[str, str]  # by engine


def this_host(engines: Iterable[str]) -> Host:
    return Host(_hardware(), __version__, {found.engine: found.version or "" for found in installations(engines)})


def _hardware() -> str:
    processor = platform.machine()
    with suppress(OSError):
        if model := re.search(r"^model name\s*:\s*(.+)", Path("/proc/cpuinfo").read_text(), re.MULTILINE):
            processor = " ".join(model[1].split())
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / (1 << 30)
    software = f"{platform.system()}, Python {platform.python_version()}"
    return f"{processor}, {cores} core{'s' * (cores > 1)}, {memory:.0f} GiB, {software}"
