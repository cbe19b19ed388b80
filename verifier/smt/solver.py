"""Z3, spoken to in SMT-LIB text. Its library is called directly: the `z3` package takes longer to import than
most programs take to prove."""

import ctypes
import importlib.util
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path

from ...backends import smt
from ...backends.smt import Term, Var
from ...translator.diagnostics import InternalError
from .sexpr import Unreadable, read, read_term


@cache
def _library() -> ctypes.CDLL:
    spec = importlib.util.find_spec("z3")
    folders = [Path(folder) / "lib" for folder in (spec and spec.submodule_search_locations) or ()]
    found = [path for folder in folders for name in ("libz3.so", "libz3.dylib") if (path := folder / name).exists()]
    if not found:
        raise InternalError("the package z3-solver is not installed, or holds no library")
    library = ctypes.CDLL(str(found[0]))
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
