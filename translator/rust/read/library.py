"""The models of the standard library: Rust source in `models/`, compiled once for each compiler and then cached."""

import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ..driver.model_crate import Models, digested_models
from ..driver.toolchain import Compiler
from . import mir
from .crate import around, parameters
from .declarations import Declarations, Digest, crate_key
from .mir_reader import read_body
from .names import LIBRARY, Names
from .packing import Packed
from .type_reader import Context

_UNREAD = ("|", "Storage", "FakeRead", "// ")
_SCOPE = re.compile(r"scope \d+ at")


class Library(NamedTuple):
    naming: Names
    declarations: Declarations
    packed: Packed

    def body(self, definition: str) -> mir.Body | None:
        if definition not in self.packed:
            return None
        function = around(self.declarations, definition)
        own = {name: name for name, _, _ in parameters(self.declarations, function)}
        text = self.packed[definition]
        return read_body(text, Context(self.naming, LIBRARY, own, function.path if function else ""), lambda _: None)


@cache
def load_library(compiler: Compiler) -> Library:
    return digested_models(compiler, _digest, sorted(Path(__file__).parent.glob("*.py")))


def _digest(models: Models) -> Library:
    dump = models.declarations()
    naming = Names(crate_key(dump), LIBRARY)
    packed = Packed((f"{LIBRARY}::{name}", _pack(models.built(name) or "")) for name in models.definitions())
    return Library(naming, Digest(Declarations(dump, naming)), packed)


def _pack(text: str) -> str:
    """Without what we never read: it is most of a dump."""
    code, end, allocations = text.partition("\n}\n")
    lines = (line.lstrip() for line in code.split("\n"))
    kept = (line for line in lines if not line.startswith(_UNREAD) or line.startswith("// + def_id"))
    return "\n ".join(map(_without_position, kept)) + end + allocations


def _without_position(line: str) -> str:
    statement, _, comment = line.partition("// ")
    scope = _SCOPE.search(comment)
    return f"{statement.rstrip()} // {scope[0]}" if scope else line
