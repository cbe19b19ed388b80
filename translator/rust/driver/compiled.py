"""What the rest of the front end may ask of one crate that rustc has accepted.

A definition is a `DefId`'s path without its crate: `ring::{impl#0}::put::{closure#1}`. Each output is made when it is
first asked for, unless it is nearly always needed.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Literal, Protocol

from ...diagnostics import Span
from .text import Edit, Extent, Text
from .toolchain import Compiler

Edits = Mapping[str, Sequence[Edit]]  # by file as the compiler prints it, with offsets into `Compiled.text(file)`


class Compiled(Protocol):
    @property
    def name(self) -> str:
        """As in a `DefId` and in a symbol."""
        ...

    @property
    def kind(self) -> Literal["file", "lib", "bin"]: ...

    @property
    def tested(self) -> bool:
        """Whether it is compiled with its `#[test]` functions."""
        ...

    @property
    def root(self) -> str:
        """Its first file, as the compiler prints it."""
        ...

    @property
    def compiler(self) -> Compiler:
        """The one that compiled it, which must compile the models too."""
        ...

    def externs(self) -> Mapping[str, Compiled]:
        """Its direct dependencies by the names that it has for them: not `std`, Kani or procedural macros."""
        ...

    def declarations(self) -> str:
        """`-Zunpretty=hir-tree`. Bodies that declare nothing may be empty; positions and definitions are the same."""
        ...

    def built(self, definition: str, alone: bool = False) -> str | None:
        """The MIR as it is built. With `alone`, from a dump that holds no name that differs only in case."""
        ...

    def revealed(self, definition: str) -> str | None:
        """The MIR just after `impl Trait` is replaced by the type behind it."""
        ...

    def llvm_ir(self) -> str:
        """Of every instance, unoptimized, under v0 symbols."""
        ...

    def text(self, file: str) -> Text | None:
        """What the compiler read, for a file of this crate or of a dependency."""
        ...

    def span(self, extent: Extent) -> Span | None:
        """Where users find it; nothing for the standard library and for our own code."""
        ...

    def edited(self, edits: Edits) -> Compiled | None:
        """The same crate from an edited copy of its source, unless that does not compile."""
        ...

    def extended(self, code: str) -> Compiled:
        """The same crate with more at the end of its first file. The error has rustc's messages as its details."""
        ...

    @property
    def stamp(self) -> tuple[Path, str] | None:
        """A folder for what is learned about a crate, and a text that changes whenever its build does."""
        ...

    def executable(self, edits: Edits, folder: Path) -> tuple[Path, Compiled]:
        """An edited copy that exports its own `main`, linked with Kani's replay and with overflow checks on.

        The second result places that copy's positions.
        """
        ...
