"""Compile the models of the standard library, and keep what is made of them for each compiler."""

import pickle
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Literal, TypeVar

from ...diagnostics import InternalError, Span
from .. import refusal
from . import dumps, toolchain
from .compiled import Compiled, Edits
from .folders import Scratch
from .lexer import closers, tokens
from .processes import Call, Run
from .text import Extent, Text
from .toolchain import Compiler

MODELS = "models"
_SOURCES = toolchain.HERE / "models"

_DECLARING = {"fn", "const", "static", "struct", "enum", "impl", "type", "trait"}

T = TypeVar("T")


class Models(dumps.Dumped):
    name = MODELS
    root = str(_SOURCES / "lib.rs")
    tested = False

    def __init__(self, compiler: Compiler) -> None:
        self.compiler = compiler
        self._scratch = Scratch()
        call = self._call()

        def calls() -> Iterator[Call]:
            yield call.plus(*dumps.mir_options(self._folder, with_llvm_ir=False))
            for path in _models():
                copy = self._folder / MODELS / path.relative_to(_SOURCES)
                copy.parent.mkdir(parents=True, exist_ok=True)
                copy.write_text(_without_bodies(path.read_text(encoding="utf-8")), encoding="utf-8")
            root = str(self._folder / MODELS / "lib.rs")
            yield self._call(root).plus(dumps.HIR)._replace(output=self._folder / dumps.HIR_FILE)

        mir, hir = self._run(calls())
        if mir.status or hir.status:
            message = f"`{compiler.path}` cannot compile our models of the standard library"
            raise toolchain.failure(refusal.NO_COMPILER, message, mir.errors or hir.errors)

    @property
    def kind(self) -> Literal["lib"]:
        return "lib"

    def definitions(self) -> list[str]:
        """Those that have MIR."""
        return sorted(self._built)

    def externs(self) -> Mapping[str, Compiled]:
        return {}

    def llvm_ir(self) -> str:
        return ""

    def text(self, file: str) -> Text | None:
        return Text(Path(file).read_text(encoding="utf-8")) if Path(file).is_relative_to(_SOURCES) else None

    def span(self, extent: Extent) -> Span | None:
        return None

    def edited(self, edits: Edits) -> Compiled | None:
        return None

    def executable(self, edits: Edits, folder: Path) -> tuple[Path, Compiled]:
        raise InternalError("the models are never run")

    @property
    def _folder(self) -> Path:
        return self._scratch.path

    def _call(self, root: str = root) -> Call:
        arguments = [root, f"--crate-name={MODELS}", "--crate-type=lib", "--edition=2021", *dumps.MEANING]
        return toolchain.rustc_call(self.compiler, self._folder, arguments)

    def _run(self, calls: Iterable[Call], needed: Sequence[str] = ()) -> list[Run]:
        return toolchain.run_rustc(calls, needed=needed)


def _models() -> list[Path]:
    return sorted(path for path in _SOURCES.rglob("*.rs") if path.parent.name != "stand_in")


def _without_bodies(source: str) -> str:
    """They are most of the dump of declarations. Ours declare nothing through a macro, so `outline` is too wary."""
    stream = list(tokens(source))
    words, partners = [token.text for token in stream], closers(stream)
    parts, done, index = list[str](), 0, 0
    while index < len(stream) - 1:
        if words[index] == "fn" and words[index + 1] != "(":
            while words[index] not in ("{", ";", "}", ")") and words[index : index + 2] != ["$", "body"]:
                index = partners.get(index, index) + 1
            if words[index] == "{" and _DECLARING.isdisjoint(words[index : partners[index]]):
                parts.append(source[done : stream[index].end])
                index = partners[index]
                done = stream[index].start
        index += 1
    return "".join([*parts, source[done:]])


def compile_models(compiler: Compiler | None = None) -> Models:
    return Models(compiler or toolchain.find_compiler())


def digested_models(compiler: Compiler, digest: Callable[[Models], T], readers: Sequence[Path]) -> T:
    """What `digest` makes of the models. It is made again when they, the compiler or the files `readers` change."""
    sources = [*_models(), Path(__file__), Path(dumps.__file__), *readers]

    def make() -> bytes:
        if sys.stderr and sys.stderr.isatty():
            print("compiling the models of the standard library, once for this compiler", file=sys.stderr)
        return pickle.dumps(digest(Models(compiler)))

    return pickle.loads(toolchain.cached(compiler, "models-{}.pickle", sources, make))
