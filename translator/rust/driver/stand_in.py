"""Build our stand-ins for Kani's crate and for the standard macros, and bring them into the user's crate."""

import re
import zlib
from collections.abc import Container, Sequence
from pathlib import Path
from typing import Literal

from .. import refusal
from . import toolchain
from .dumps import UNOPTIMIZED
from .folders import locked
from .lexer import closers, tokens
from .toolchain import Compiler

SOURCES = toolchain.HERE / "models" / "stand_in"
KANI_ALIAS = "cor2x_kani"
MACROS_CRATE = "cor2x_macros"

# "strict" only notes where a standard macro is called, "lax" also accepts what Kani does, "std" changes nothing.
Macros = Literal["strict", "lax", "std"]

# Ours would clash with an import of all the standard macros.
_IMPORTS_MACROS = re.compile(r"\b(?:std|core|v1|rust_20\d\d)\s*::\s*\*")
_FOREIGN_MACROS = re.compile(r"\bmacro_use\b[^;{}]*\bextern\s+crate\s+(?!(?:std|core|alloc|kani)\b)")
_ONLY_IMPORTS = re.compile(r"(?:#\[[^\]\n]*\] *|(?:pub )?extern crate [\w ]+; *)+(?://.*)?$", re.M)


def macro_choices(text: str, uses_kani: bool) -> list[Macros]:
    """In the order in which they are tried."""
    if _IMPORTS_MACROS.search(text):
        return ["std"]
    return ["strict", "lax", "std"] if uses_kani else ["strict", "std"]


def macro_import(macros: Macros) -> str:
    """For the end of the crate's first file."""
    return "\n" if macros == "std" else f"\n#[macro_use] extern crate {MACROS_CRATE};\n"


def imports_foreign_macros(root: str) -> bool:
    return bool(_FOREIGN_MACROS.search(root))


def with_macros(root: str, macros: Macros) -> str | None:
    """A crate's first file with our macros, if they can go where they move no code and hide no other crate's.

    Of two `#[macro_use]` imports the later one counts.
    """
    found = _FOREIGN_MACROS.search(root)
    if found is None or macros == "std":
        return root + macro_import(macros)
    stream = list(tokens(root))
    partners, start, index = closers(stream), 0, 0
    while index < len(stream) and stream[partners.get(index, index)].end <= found.start():
        is_inner = index > 0 and stream[index - 1].text == "!" and stream[index].text == "["
        index = partners.get(index, index) + 1
        start = index if is_inner or stream[index - 1].text in (";", "}") else start
    if index == len(stream) or stream[index].text != "[" or not _ONLY_IMPORTS.match(root, stream[start].start):
        return None
    return root[: stream[start].start] + macro_import(macros).strip() + root[stream[start].start :]


def features(words: Container[str], specialized: bool) -> list[str]:
    """What a crate needs to use Kani's stand-in, but for the `words`, which it may ask for itself.

    It is `specialized` where an impl takes the place of the `Arbitrary` or `Input` that every type has.
    """
    names = ["macro_attr", "macro_derive", *["specialization"] * specialized]
    return [f"-Zcrate-attr=feature({name})" for name in names if name not in words]


def kani_crate(compiler: Compiler, folder: Path, native: bool = False, target: Sequence[str] = ()) -> Path:
    options = ["--cfg=native"] if native else ["--emit=metadata", "-Zalways-encode-mir"]
    return _built(compiler, folder, "kani", "kani.rs", "rlib" if native else "rmeta", [*options, *target])


def macro_options(
    compiler: Compiler, folder: Path, macros: Macros, native: bool = False, target: Sequence[str] = ()
) -> list[str]:
    if macros == "std":
        return []
    options = [f"--cfg={macros}", f"-Cmetadata={macros}", *["--emit=metadata"] * (not native), *target]
    path = _built(compiler, folder, MACROS_CRATE, "macros.rs", "rlib" if native else "rmeta", options)
    return [f"--extern={MACROS_CRATE}={path}"]


def _built(compiler: Compiler, folder: Path, name: str, source: str, suffix: str, options: list[str]) -> Path:
    options = [
        *options,
        f"--crate-name={name}",
        "--crate-type=lib",
        "--edition=2021",
        "--cap-lints=allow",
        *UNOPTIMIZED,
    ]
    stem = f"lib{name}-{zlib.crc32(' '.join(options).encode()):08x}"

    def make() -> bytes:
        with toolchain.workspace() as scratch:
            [result] = toolchain.run(compiler, scratch, [str(SOURCES / source), *options, "-o", f"out.{suffix}"])
            if result.status:
                message = f"`{compiler.path}` cannot compile our support code"
                raise toolchain.failure(refusal.NO_COMPILER, message, result.errors)
            return (scratch / f"out.{suffix}").read_bytes()

    path = folder / f"{stem}.{suffix}"
    if not path.exists():
        with locked(folder / "stand_in.lock"):  # no two builds are the same, and all crates must see one
            if not path.exists():
                data = toolchain.cached(compiler, f"{stem}-{{}}.{suffix}", sorted(SOURCES.glob("*.rs")), make)
                path.with_suffix(".part").write_bytes(data)
                path.with_suffix(".part").replace(path)
    return path
