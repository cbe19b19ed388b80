"""cor2x: an automatic verifier for programs with Rust's ownership discipline.

The names in `__all__` are the public API, and keep working in every later release. Submodules are internal.
"""

import os
from typing import TYPE_CHECKING, Literal

from .translator.diagnostics import InputError

if TYPE_CHECKING:
    from .verifier.portfolio.results import Result

__all__ = ["InputError", "Result", "translate", "verify"]
__version__ = "0.1.0"


def translate(
    file: str | os.PathLike[str],
    to: Literal["ocaml", "ocaml-runnable", "python", "chc"],
    *,
    entry: str | None = None,
    overflow: bool = False,
) -> str:
    """The text that `cor2ml`, `cor2py` or `cor2chc` prints for a `.cor` or `.rs` file.

    Raises `InputError` if the program is refused; `str(error)` is the whole message.
    """
    from .backends import print_program
    from .translator.functional import functional_program
    from .translator.load import load_one
    from .translator.source import read_source

    return print_program(functional_program(load_one(read_source(os.fspath(file)), entry, overflow)), to)


def verify(
    file: str | os.PathLike[str],
    *,
    entry: str | None = None,
    engine: str = "auto",
    timeout: float = 60.0,
    overflow: bool = False,
    invariants: bool = False,
) -> "list[Result]":
    """What `cor verify` says of a file: one result, or one for each Kani harness.

    A refused program is a result with the verdict `error`. An unknown engine or a bad time-out is a `ValueError`.
    """
    from .verifier.portfolio.strategies import ENGINES
    from .verifier.portfolio.verdicts import verify_file

    if engine not in ENGINES:
        raise ValueError(f"no such engine: {engine!r}; choose from {', '.join(ENGINES)}")
    if not 0 < timeout < float("inf"):
        raise ValueError(f"the time-out must be a positive number of seconds, not {timeout!r}")
    return list(verify_file(os.fspath(file), entry, engine, timeout, overflow, invariants))


def __getattr__(name: str) -> object:
    if name == "Result":  # on demand, so that the translators load nothing of the verifier
        from .verifier.portfolio.results import Result

        return Result
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
