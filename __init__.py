"""cor2x: an automatic verifier for programs with Rust's ownership discipline.

The names in `__all__` are the public API, and keep working in every later release. Submodules are internal.
"""

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, Literal

from .translator.diagnostics import InputError

if TYPE_CHECKING:
    from .verifier.portfolio.results import Result

__all__ = ["InputError", "Result", "translate", "verify"]
__version__ = "0.1.0"


def translate(
    file: str | os.PathLike[str],
    to: Literal["ocaml", "ocaml-runnable", "python", "chc", "chc-addresses", "boogie", "coq"],
    *,
    entry: str | None = None,
    overflow: bool | None = None,
    entries: Literal["harnesses", "public", "tests"] | None = None,
    package: str | None = None,
    features: str | Iterable[str] = (),
    all_features: bool = False,
    no_default_features: bool = False,
    edition: str | int | None = None,
    cfg: str | Iterable[str] = (),
) -> str:
    """The text that a translator such as `cor2ml` prints for a `.cor` or `.rs` file, or for one entry of a crate.

    Raises `InputError` if the program is refused; `str(error)` is the whole message.
    """
    from .backends import print_core
    from .translator.entries import make_request
    from .translator.load import load_one, read_target

    request = make_request(entry, entries, package, features, all_features, no_default_features, edition, cfg)
    program = load_one(read_target(os.fspath(file)), overflow=overflow, request=request)
    return print_core(program, to)


def verify(
    file: str | os.PathLike[str],
    *,
    entry: str | None = None,
    engine: str = "auto",
    timeout: float = 60.0,
    overflow: bool | None = None,
    invariants: bool = False,
    termination: bool = False,
    progress: str | None = None,
    entries: Literal["harnesses", "public", "tests"] | None = None,
    jobs: int | None = None,
    cache: bool = True,
    scheduler: str | None = None,
    package: str | None = None,
    features: str | Iterable[str] = (),
    all_features: bool = False,
    no_default_features: bool = False,
    edition: str | int | None = None,
    cfg: str | Iterable[str] = (),
) -> "list[Result]":
    """What `cor verify` says of a file or a crate: one result for each entry.

    A refused program is a result with the verdict `error`. A value that no option takes is a `ValueError`.
    """
    from .translator.entries import make_request
    from .verifier.portfolio.settings import Settings
    from .verifier.portfolio.strategies import ENGINES
    from .verifier.portfolio.verdicts import all_results

    if engine not in ENGINES:
        raise ValueError(f"no such engine: {engine!r}; choose from {', '.join(ENGINES)}")
    if not 0 < timeout < float("inf"):
        raise ValueError(f"the time-out must be a positive number of seconds, not {timeout!r}")
    if jobs is not None and not (isinstance(jobs, int) and jobs > 0):
        raise ValueError(f"the number of jobs must be a positive whole number, not {jobs!r}")
    request = make_request(entry, entries, package, features, all_features, no_default_features, edition, cfg)
    settings = Settings(engine, timeout, overflow, invariants, jobs, termination=termination, progress=progress)
    return all_results(os.fspath(file), request, settings._replace(cache=cache, scheduler=scheduler))


def __getattr__(name: str) -> object:
    if name == "Result":  # on demand, so that the translators load nothing of the verifier
        from .verifier.portfolio.results import Result

        return Result
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
