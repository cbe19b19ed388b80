"""Z3, spoken to in SMT-LIB text. Its library is called directly: the `z3` package takes longer to import than
most programs take to prove."""

import ctypes
import importlib.util
import os
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path

from ...backends import smt
from ...backends.smt import Term, Var
from ...translator.diagnostics import InternalError
from .sexpr import Unreadable, read, read_term

_LIBRARY = "libz3.dylib" if sys.platform == "darwin" else "libz3.so"


def _candidates() -> Iterator[str]:
    """Where the `z3` package looks, but for the current folder, which may be someone else's crate."""
    spec = importlib.util.find_spec("z3")
    package = [Path(folder) for folder in (spec and spec.submodule_search_locations) or ()]
    lists = (os.environ.get(name, "").split(os.pathsep) for name in ("Z3_LIBRARY_PATH", "PATH", "PYTHONPATH"))
    named = [Path(place) for places in lists for place in places if os.path.isabs(place)]
    folders = [*package, *(folder / "lib" for folder in package), Path(sys.prefix, "lib"), *named]
    names = [*(f"{_LIBRARY}.{version}" for folder in package for version in _versions(folder)), _LIBRARY]
    yield from filter(os.path.isfile, (str(folder / name) for name in names for folder in folders))
    yield from names  # for the system to find


def _versions(package: Path) -> list[str]:
    """The one in the name of the library that the package was made for."""
    with suppress(OSError), (package / "z3core.py").open(encoding="utf-8") as file:
        return re.findall(r"^_sover = '([\d.]+)'", file.read(4096), re.M)
    return []


def _load() -> ctypes.CDLL:
    for path in _candidates():
        with suppress(OSError):
            return ctypes.CDLL(path)
    raise InternalError(f"`{_LIBRARY}` was not found: install z3-solver, or name its folder in Z3_LIBRARY_PATH")


@cache
def _library() -> ctypes.CDLL:
    library = _load()
    pointer, text = ctypes.c_void_p, ctypes.c_char_p
    signatures = {
        "Z3_mk_context": (pointer, [pointer]),
        "Z3_del_context": (None, [pointer]),
        "Z3_set_error_handler": (None, [pointer, pointer]),
        "Z3_eval_smtlib2_string": (text, [pointer, text]),
        "Z3_global_param_reset_all": (None, []),
        "Z3_get_full_version": (text, []),
    }
    for name, (result, parameters) in signatures.items():
        function = getattr(library, name)
        function.restype, function.argtypes = result, parameters
    return library


def version() -> str:
    return _library().Z3_get_full_version().decode().removeprefix("Z3 ")


class Solver:
    """One SMT-LIB session. Z3's options belong to the process, so keep one session open at a time."""

    def __init__(self, seconds: float | None = None, effort: int | None = None) -> None:
        """Both limit each single check. `effort` is in Z3's own steps, which a busy machine does not stretch."""
        _library().Z3_global_param_reset_all()
        self._context = _library().Z3_mk_context(None)
        _library().Z3_set_error_handler(self._context, None)
        if seconds is not None:
            self.send(f"(set-option :timeout {max(1, round(min(seconds, 1e6) * 1000))})")
        if effort is not None:
            self.send(f"(set-option :rlimit {effort})")

    def __enter__(self) -> "Solver":
        return self

    def __exit__(self, *_: object) -> None:
        _library().Z3_del_context(self._context)

    def send(self, script: str) -> str:
        """Run commands, and return what they print. An error is never passed over."""
        output = _library().Z3_eval_smtlib2_string(self._context, script.encode()).decode(errors="replace")
        if '(error "' in output:  # a variable may be called `error` too
            raise Unreadable(f"Z3 says {output[output.index('(error ') :].splitlines()[0][:200]}")
        return output.strip()

    def values(self, terms: Sequence[Term]) -> list[int]:
        """The values of integer and bool terms, after `sat`."""
        if not terms:
            return []
        (pairs,) = read(self.send(f"(get-value ({' '.join(map(smt.show, terms))}))"))
        values = [smt.value_of(read_term(pair[1], {})) for pair in pairs]
        if None in values:
            raise Unreadable("a model gives a term no constant value")
        return [value for value in values if value is not None]


def declarations(variables: Iterable[Var]) -> str:
    return "".join(map(smt.declare_constant, variables))


def assertions(terms: Iterable[Term]) -> str:
    return "".join(f"(assert {smt.show(term)})" for term in terms)
