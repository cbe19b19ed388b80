"""The flags that make rustc print a crate, and the part of `Compiled` that reads what it printed."""

import os
import re
import shutil
import zlib
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from functools import cached_property
from pathlib import Path

from ... import limits
from ...diagnostics import InputError
from .. import refusal
from . import toolchain
from .folders import forget, made_once
from .processes import Call, Run

# What a crate means to us. We add the overflow checks ourselves, which is shorter than recognising rustc's.
MEANING = ("--cap-lints=allow", "-Coverflow-checks=off", "-Cdebug-assertions=on")
# Every call stays a call, and every instance is made where it is used, under a name that says what it is.
UNOPTIMIZED = (
    *("-Copt-level=0", "-Zinline-mir=no", "-Zmir-opt-level=0", "-Zshare-generics=no"),
    "-Csymbol-mangling-version=v0",
)
NATIVE = ("-Zcrate-attr=no_main", "-Coverflow-checks=on", "-Cstrip=debuginfo")
HIR = "-Zunpretty=hir-tree"
HIR_FILE = "hir"

_BUILT, _REVEALED = "built", "PostAnalysisNormalize"
_MIR = ("-Zmir-include-spans", "-Zverbose-internals", "-Ztrim-diagnostic-paths=no")
_LLVM_IR = ("-Cno-prepopulate-passes", "-Clink-dead-code", "-Ccodegen-units=1", "-Cdebuginfo=0")
_IR_FILE = "crate.ll"


def mir_options(folder: Path, with_llvm_ir: bool = True) -> tuple[str, ...]:
    emit = _llvm_ir_options(folder) if with_llvm_ir else ("--emit=metadata", f"--out-dir={folder}")
    return (*emit, *_dump_options(folder, _BUILT))


def _llvm_ir_options(folder: Path) -> tuple[str, ...]:
    """`--emit` would split a path at its commas."""
    return ("--emit=llvm-ir", f"-o{folder / _IR_FILE}", *_LLVM_IR)


def _dump_options(folder: Path, wanted: str) -> tuple[str, ...]:
    return (f"-Zdump-mir={wanted}", f"-Zdump-mir-dir={folder / 'mir'}", *_MIR)


def clear(folder: Path) -> None:
    """Before another try."""
    shutil.rmtree(folder / "mir", ignore_errors=True)


def dump_files(folder: Path, stage: str = _BUILT) -> dict[str, Path]:
    """By definition."""
    pattern = re.compile(rf"\w+\.([^.]*)\.[\d-]+\.{stage}\.after\.mir")
    folder /= "mir"
    names = os.listdir(folder) if folder.is_dir() else ()
    # The name is UTF-8, whatever the locale says.
    found = ((pattern.fullmatch(os.fsencode(name).decode(errors="replace")), name) for name in names)
    return {match[1].replace("-", "::"): folder / name for match, name in found if match}


class Dumped(ABC):
    """A crate whose built MIR, LLVM IR and declarations are in a folder."""

    @property
    @abstractmethod
    def _folder(self) -> Path: ...

    @abstractmethod
    def _call(self) -> Call:
        """That compiles the crate, without saying to what."""

    @abstractmethod
    def _run(self, calls: Iterable[Call], needed: Sequence[str] = ()) -> list[Run]: ...

    def declarations(self) -> str:
        return _read(self._folder / HIR_FILE)

    def llvm_ir(self) -> str:
        def make(folder: Path) -> None:
            self._show(*_llvm_ir_options(folder))

        folder = self._folder if (self._folder / _IR_FILE).exists() else made_once(self._folder / "llvm", make)
        return _read(folder / _IR_FILE)

    def built(self, definition: str, alone: bool = False) -> str | None:
        files = self._dump(_BUILT, definition) if alone else self._built
        return _read_mir(files[definition]) if definition in files else None

    def revealed(self, definition: str) -> str | None:
        files = self._dump(_REVEALED, "")
        return _read_mir(files[definition]) if definition in files else None

    @cached_property
    def _built(self) -> dict[str, Path]:
        return dump_files(self._folder)

    @cached_property
    def _dumps(self) -> dict[str, dict[str, Path]]:
        return {}

    def _dump(self, stage: str, definition: str) -> dict[str, Path]:
        """Of the definitions whose printed path holds each name in this one's."""
        names = [part.removeprefix("r#").partition("#")[0] for part in definition.split("::") if part[:1] not in "{"]
        wanted = " & ".join([stage, *names])

        def make(folder: Path) -> None:
            # Printing makes rustc build each body. Metadata would too, but a binary or a test has none.
            self._show("-Zunpretty=mir", f"--out-dir={folder}", *_dump_options(folder, wanted), output=Path(os.devnull))

        if wanted not in self._dumps:
            key = f"{stage}-{zlib.crc32(wanted.encode()):08x}{zlib.adler32(wanted.encode()):08x}"
            self._dumps[wanted] = dump_files(made_once(self._folder / key, make), stage)
        return self._dumps[wanted]

    def _show(self, *options: str, output: Path | None = None) -> None:
        [result] = self._run([self._call().plus(*options)._replace(output=output)])
        if result.status:
            raise toolchain.failure(refusal.UNREADABLE, "rustc fails to show us this program", result.errors)


def _read_mir(path: Path) -> str:
    text = _read(path)
    if not text.endswith("\n") or "\n}\n" not in text:
        forget(path.parents[1])
        raise limits.disk_full(f"`{path}` was cut short")
    return text


def _read(path: Path) -> str:
    if path.stat().st_size > limits.DUMP_BYTES:
        message = f"rustc's output is larger than the limit of {limits.DUMP_BYTES // 1_000_000_000} GB"
        raise InputError(refusal.LIMIT, message, help="look for a macro that writes very much code")
    return path.read_bytes().decode(errors="replace")
