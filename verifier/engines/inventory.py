"""Which engines are installed, and their versions."""

import re
from collections.abc import Iterable, Iterator
from functools import partial
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

from ... import __version__
from ...translator.diagnostics import InputError
from ..workers import Workers
from .tools import TOOLS, Tool, run_tool

_PATIENCE = 10.0  # seconds for a tool to state its version
_PACKAGES = {"z3": "z3-solver", "spacer": "z3-solver", "spacer-addresses": "z3-solver", "crosshair": "crosshair-tool"}


class Installation(NamedTuple):
    engine: str
    installed: bool
    version: str | None = None
    path: str | None = None  # of an outside engine
    note: str = ""  # how to get it, or what is amiss


def installations(engines: Iterable[str]) -> list[Installation]:
    found: dict[str, Installation] = {}
    with Workers() as workers:
        for engine in engines:
            found[engine] = _look_for(TOOLS[engine]) if engine in TOOLS else _built_in(engine)
            if found[engine].path:
                workers.start(engine, partial(_ask_version, found[engine]))
        while workers:
            for _, message in workers.receive(_PATIENCE):
                if isinstance(message, Installation):
                    found[message.engine] = message
    return list(found.values())


def _built_in(engine: str) -> Installation:
    if engine not in _PACKAGES:
        return Installation(engine, True, __version__)
    try:
        return Installation(engine, True, metadata.version(_PACKAGES[engine]))
    except metadata.PackageNotFoundError:
        return Installation(engine, False, note=f"pip install {_PACKAGES[engine]}")


def _look_for(tool: Tool) -> Installation:
    try:
        return Installation(tool.engine, True, path=tool.require())
    except InputError as error:
        return Installation(tool.engine, False, note=error.help if tool.source in error.help else error.message)


def _ask_version(found: Installation, folder: Path) -> Iterator[Installation]:
    tool = TOOLS[found.engine]
    output = run_tool(tool, [tool.version_flag], _PATIENCE, folder)
    if version := re.search(tool.version_pattern, output.stdout):
        yield found._replace(version=version[1][:40])
    else:
        yield found._replace(note=f"asked for its version, {output.describe()}")
