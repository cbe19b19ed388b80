"""What a user asks to have verified, and the functions that a front end finds for it."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Literal, NamedTuple

from .diagnostics import Span

if TYPE_CHECKING:
    from .core.ir import Program

EntryKind = Literal["harnesses", "public", "tests"]


class Request(NamedTuple):
    entry: str | None = None
    kind: EntryKind | None = None
    # For a crate, as cargo takes them.
    package: str | None = None
    features: tuple[str, ...] = ()
    all_features: bool = False
    no_default_features: bool = False
    # For a single file, as rustc takes them.
    edition: str | None = None
    cfg: tuple[str, ...] = ()


class Entry(NamedTuple):
    name: str  # the path inside its crate
    span: Span
    lower: Callable[[bool], Program]  # given whether an overflow is a failure; raises `InputError` if it is refused
    # "test": every run must panic, with `expected` in its message. "harness": some run must panic.
    should_panic: Literal["test", "harness"] | None = None
    expected: str = ""
    documented: bool = False  # its docs have a `# Panics` section
    passed_over: int = 0  # other functions of a library file that has no entry of its own
