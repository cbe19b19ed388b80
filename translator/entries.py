"""What a user asks to have verified, and the functions that a front end finds for it."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Literal, NamedTuple, Protocol, get_args

from .diagnostics import Span

if TYPE_CHECKING:
    from pathlib import Path

    from .core.interpreter import Outcome
    from .core.ir import Program

EntryKind = Literal["harnesses", "public", "tests"]
ENTRY_KINDS: tuple[EntryKind, ...] = get_args(EntryKind)
EDITIONS = ("2015", "2018", "2021", "2024")
# These end the message of a failure where the run has made the whole text, and looked for what its test expects.
AS_EXPECTED, NOT_AS_EXPECTED = " (with the expected text)", " (without the expected text)"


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
    build_timeout: float | None = None  # for one step of a crate's build, in place of the usual limit


def make_request(
    entry: str | None,
    kind: EntryKind | None,
    package: str | None,
    features: str | Iterable[str],
    all_features: bool,
    no_default_features: bool,
    edition: str | int | None,
    cfg: str | Iterable[str],
) -> Request:
    """From the options as users give them. As for cargo, commas or spaces part features."""
    year = None if edition is None else str(edition)
    for what, value, choices in (("kind of entries", kind, ENTRY_KINDS), ("edition", year, EDITIONS)):
        if value is not None and value not in choices:
            raise ValueError(f"no such {what}: {value!r}; choose from {', '.join(choices)}")
    names = (features if isinstance(features, str) else " ".join(features)).replace(",", " ").split()
    options = (cfg,) if isinstance(cfg, str) else tuple(cfg)
    return Request(entry, kind, package, tuple(names), all_features, no_default_features, year, options)


class Script(NamedTuple):
    """A run as Rust statements."""

    shown: tuple[str, ...]  # as the crate itself would write them
    test: tuple[str, ...]  # the body of a test
    is_public: bool  # or else the test belongs inside the crate


class Callers(Protocol):
    """What a front end knows of the ways to call an entry."""

    @property
    def origin(self) -> object:
        """What it needs to start the entry natively."""

    @property
    def instance(self) -> str:
        """Of a generic function, the one that is verified."""
        ...

    @property
    def has_history(self) -> bool:
        """Whether the program first makes arguments, by any number of calls."""
        ...

    def wider(self, overflow: bool) -> Program | None:
        """A simpler program with more runs, whose failures mean nothing."""

    def scope(self, wide: bool) -> list[str]: ...

    def script(self, outcome: Outcome) -> Script | None: ...


class Entry(NamedTuple):
    name: str  # the path inside its crate
    span: Span
    lower: Callable[[bool], Program]  # given whether an overflow is a failure; raises `InputError` if it is refused
    # "test": every run must panic, with `expected` in its message. "harness": some run must panic.
    should_panic: Literal["test", "harness"] | None = None
    expected: str | None = None
    documented: bool = False  # its docs have a `# Panics` section
    passed_over: int = 0  # other functions of a library file that has no entry of its own
    callers: Callers | None = None
    last_line: int = 0  # of its source, if that is known


class Built(NamedTuple):
    """A file that is checked, or a crate that is built."""

    entries: Callable[[], list[Entry]]
    stamp: tuple[Path, str] | None = None  # a folder for a cache, and a text that changes whenever the build does
