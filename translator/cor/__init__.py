"""The COR front end: parse, check, lower to the core."""

import gc
from collections.abc import Callable
from typing import TypeVar

from ..core.ir import Program
from ..diagnostics import InputError
from ..limits import with_deep_stack
from ..source import Source
from .check import CheckedProgram, check
from .errors import suggestion
from .lower import lower
from .parser import parse

T = TypeVar("T")


def load_cor(source: Source, entry: str | None = None) -> Program:
    """Check every function, and lower those that the entry reaches."""

    def load() -> Program:
        program = _checked(source.text)
        return lower(program, _entry(program, entry), source.name)

    return _on_source(source, load)


def check_cor(source: Source) -> None:
    """Raise `InputError` unless the program is well typed."""
    _on_source(source, lambda: _checked(source.text))


def _on_source(source: Source, work: Callable[[], T]) -> T:
    # Nearly all that is built here stays, so on a large file the collector would only scan it again and again.
    collecting = gc.isenabled()
    gc.disable()
    try:
        return with_deep_stack(work)
    except InputError as error:
        raise error.locate(source.name, source.text) from None
    finally:
        if collecting:
            gc.enable()


def _checked(text: str) -> CheckedProgram:
    program = check(parse(text))
    if not program.functions and not program.named_types:
        raise _no_function()
    return program


def _entry(program: CheckedProgram, entry: str | None) -> str:
    names = list(program.functions)
    if not names:
        raise _no_function()
    if entry is None:
        return "main" if "main" in names else names[-1]
    if entry not in names:
        choices = ", ".join(f"`{name}`" for name in names[:10]) + (", …" if len(names) > 10 else "")
        way_out = suggestion(entry, names) or f"choose one of {choices}"
        raise InputError("C0410", f"there is no function `{entry}` to start from", help=way_out)
    return entry


def _no_function() -> InputError:
    way_out = "define one, such as `fn main() -> own bool { entry: let *ok = true; return ok }`"
    return InputError("C0410", "the program has no function", help=way_out)
