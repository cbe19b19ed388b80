"""The codes under which Rust input is refused. `explanations.toml` describes each."""

from collections.abc import Iterator
from contextlib import contextmanager

from ..diagnostics import InputError, Label, Span

NO_COMPILER = "R0101"
DOES_NOT_COMPILE = "R0102"
NO_ENTRY = "R0103"
OTHER_FILE = "R0104"
TYPE = "R0105"
LIBRARY = "R0106"
CONSTRUCT = "R0107"
DESTRUCTOR = "R0108"
AMBIGUOUS = "R0109"
UNREADABLE = "R0110"
INPUT = "R0111"
TWO_PHASE = "R0112"
LIMIT = "R0113"
NATIVE = "R0114"

_QUOTED = 120  # characters of the compiler's output in a message


def unreadable(what: str, text: str) -> InputError:
    return InputError(
        UNREADABLE,
        f"{what} is not understood: `{text.strip()[:_QUOTED]}`",
        help="docs/rust.md names the compiler versions that are known to work",
    )


def is_local(error: InputError) -> bool:
    """Whether it matters only to a run that gets there."""
    return error.code in (TYPE, LIBRARY, CONSTRUCT, DESTRUCTOR, AMBIGUOUS, UNREADABLE, INPUT, TWO_PHASE)


def place(error: InputError, span: Span) -> InputError:
    """Give a position to an error that was raised where none is known."""
    error.labels = error.labels or (Label(span),)
    return error


@contextmanager
def at(span: Span) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise place(error, span) from None
