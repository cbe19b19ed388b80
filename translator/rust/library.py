"""The models of the standard library: Rust source in `models/`, compiled once for each compiler and then cached."""

import pickle
import re
import zlib
from functools import cache
from typing import NamedTuple

from . import refusal
from .crate import DUMP_HIR, DUMP_MIR, collect_bodies
from .driver import toolchain
from .driver.toolchain import HERE, Compiler
from .hir_reader import read_declarations
from .items import Declarations
from .type_reader import MODELS

_UNREAD = re.compile(
    r"^(?:\|| *(?:Storage|FakeRead|// (?!\+ def_id))).*\n|(?<=// )bb\S+ |(?<= at )\S+:\d+: \d+:\d+$", re.M
)


class Library(NamedTuple):
    declarations: Declarations
    packed: dict[str, bytes]

    def body(self, definition: str) -> str | None:
        return zlib.decompress(self.packed[definition]).decode() if definition in self.packed else None


@cache
def load_library(compiler: Compiler) -> Library:
    readers = [HERE / f"{name}.py" for name in ("library", "crate", "hir_reader", "type_reader", "items", "types")]
    path = toolchain.cache_file(compiler, "models-{}.pickle", [*sorted(HERE.glob("models/*.rs")), *readers])
    if cached := toolchain.fetch(path):
        return pickle.loads(cached)
    library = _compile(compiler)
    toolchain.store(path, pickle.dumps(library))
    return library


def _compile(compiler: Compiler) -> Library:
    options = [str(HERE / "models" / "lib.rs"), f"--crate-name={MODELS}", "--crate-type=lib", "--edition=2021"]
    options.append("--cap-lints=allow")
    with toolchain.workspace() as folder:
        mir, hir = toolchain.run(compiler, folder, [*options, *DUMP_MIR], [*options, *DUMP_HIR])
        if mir.status or hir.status:
            message = f"`{compiler.path}` cannot compile our models of the standard library"
            raise toolchain.failure(refusal.NO_COMPILER, message, mir.errors or hir.errors)
        bodies = collect_bodies(folder)
    packed = {f"std::{name}": zlib.compress(_UNREAD.sub("", text).encode(), 1) for name, text in bodies.items()}
    return Library(read_declarations(hir.output, True), packed)
