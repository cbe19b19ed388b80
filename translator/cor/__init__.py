"""The COR front end: parse, check, lower to the core."""

from ..core.ir import Program
from ..diagnostics import InputError
from ..limits import with_deep_stack
from ..source import Source
from .check import CheckedProgram, check
from .errors import suggestion
from .lower import lower
from .parser import parse


def load_cor(source: Source, entry: str | None = None) -> Program:
    """Check every function, and lower those that the entry reaches."""
    program = _checked(source)
    return with_deep_stack(lambda: lower(program, _entry(program, entry, source), source.name))


def check_cor(source: Source) -> None:
    """Raise `InputError` unless the program is well typed."""
    _checked(source)


def _checked(source: Source) -> CheckedProgram:
    try:
        program = with_deep_stack(lambda: check(parse(source.text)))
    except InputError as error:
        raise error.locate(source.name, source.text) from None
    if not program.functions and not program.named_types:
        raise _no_function(source)
    return program


def _entry(program: CheckedProgram, entry: str | None, source: Source) -> str:
    names = list(program.functions)
    if not names:
        raise _no_function(source)
    if entry is None:
        return "main" if "main" in names else names[-1]
    if entry not in names:
        choices = ", ".join(f"`{name}`" for name in names[:10]) + (", …" if len(names) > 10 else "")
        way_out = suggestion(entry, names) or f"choose one of {choices}"
        raise InputError("C0410", f"there is no function `{entry}` to start from", help=way_out).locate(source.name)
    return entry


def _no_function(source: Source) -> InputError:
    way_out = "define one, such as `fn main() -> own bool { entry: let *ok = true; return ok }`"
    return InputError("C0410", "the program has no function", help=way_out).locate(source.name)
