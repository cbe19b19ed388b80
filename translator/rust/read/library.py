"""The models of the standard library: Rust source in `models/`, compiled once for each compiler and then cached."""

import re
import zlib
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ..driver.library import Models, digested_models
from ..driver.toolchain import Compiler
from . import mir
from .crate import around, parameters
from .declarations import Declarations, Digest, crate_key
from .mir_reader import read_body
from .names import LIBRARY, Names
from .type_reader import Context

_UNREAD = re.compile(
    r"^(?:\|| *(?:Storage|FakeRead|// (?!\+ def_id))).*\n|(?<=// )bb\S+ |(?<=\d at )[^\n{}]+:\d+: \d+:\d+$", re.M
)


class Library(NamedTuple):
    naming: Names
    declarations: Declarations
    packed: dict[str, bytes]

    def body(self, definition: str) -> mir.Body | None:
        if definition not in self.packed:
            return None
        function = around(self.declarations, definition)
        own = {name: name for name, _, _ in parameters(self.declarations, function)}
        text = zlib.decompress(self.packed[definition]).decode()
        return read_body(text, Context(self.naming, LIBRARY, own, function.path if function else ""), lambda _: None)


@cache
def load_library(compiler: Compiler) -> Library:
    return digested_models(compiler, _digest, sorted(Path(__file__).parent.glob("*.py")))


def _digest(models: Models) -> Library:
    dump = models.declarations()
    naming = Names(crate_key(dump), LIBRARY)
    texts = {f"{LIBRARY}::{name}": _UNREAD.sub("", models.built(name) or "") for name in models.definitions()}
    packed = {name: zlib.compress(text.encode(), 1) for name, text in texts.items()}
    return Library(naming, Digest(Declarations(dump, naming)), packed)
