"""Compile a program of one file, as a library, in a temporary folder."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Literal, NamedTuple

from ...diagnostics import InputError, Label, Span
from ...entries import Request
from ...source import Source
from .. import refusal
from . import dumps, stand_in, toolchain
from .compiled import Compiled, Edits
from .folders import Scratch
from .lexer import closers, tokens
from .outline import outline
from .processes import Call, Run
from .recorder import variables_read
from .stand_in import Macros
from .text import Edit, Extent, Text
from .toolchain import INPUT_FILE, Compiler

CRATE = "program"

_EDITIONS = ("2021", "2024", "2018", "2015")  # a file does not say which it is in: the first that accepts it counts
_IMPORT_KANI = f"#[macro_use(cover, implies, Arbitrary)] extern crate kani as {stand_in.KANI_ALIAS};\n"
_DEP_INFO = "program.d"
_INCLUDES = ("include", "include_str", "include_bytes")
_ERROR = re.compile(rf"^error(?:\[\w+\])?: (.*)(?:\n *--> {re.escape(INPUT_FILE)}:(\d+):(\d+))?", re.M)


class _Settings(NamedTuple):
    source: Source
    compiler: Compiler
    words: frozenset[str]
    tested: bool
    cfg: tuple[str, ...]
    edition: str
    macros: Macros


def compile_file(source: Source, request: Request, needed: Sequence[str] = ()) -> Compiled:
    """The modules `needed` next are imported while rustc runs."""
    compiler, tested = toolchain.find_compiler(), request.kind == "tests"
    text, words = _prepared(source.text, tested)
    cfg = (*["kani"] * (request.kind in (None, "harnesses")), *request.cfg)
    failures: list[Run] = []
    editions = [request.edition] if request.edition else _EDITIONS
    choices = stand_in.macro_choices(source.text, "kani" in words)
    for edition in editions:
        for macros in choices:
            file = _File(text, _Settings(source, compiler, words, tested, cfg, edition, macros))
            if (failure := file.compile(needed)) is None:
                return file
            failures.append(failure)
    # What only Kani accepts is not the mistake. Otherwise the standard macros give the clearest message.
    macros = "lax" if "lax" in choices else "std"
    file = _File(text, _Settings(source, compiler, words, tested, cfg, editions[0], macros))
    raise _compile_error(file.check(), failures[0], source)


class _File(dumps.Dumped):
    name = CRATE
    root = INPUT_FILE
    stamp = None

    def __init__(self, text: Text, settings: _Settings) -> None:
        self._text, self._settings = text, settings
        self._scratch = Scratch()

    @property
    def kind(self) -> Literal["file"]:
        return "file"

    @property
    def tested(self) -> bool:
        return self._settings.tested

    @property
    def compiler(self) -> Compiler:
        return self._settings.compiler

    def externs(self) -> Mapping[str, Compiled]:
        return {}

    def text(self, file: str) -> Text | None:
        return self._text if file == INPUT_FILE else None

    def span(self, extent: Extent) -> Span | None:
        return self._text.span(extent) if extent.file == INPUT_FILE and extent.line <= self._text.lines else None

    def edited(self, edits: Edits) -> Compiled | None:
        copy = _File(self._text.edited(edits.get(INPUT_FILE, ())), self._settings)
        return None if copy.compile() else copy

    def extended(self, code: str) -> Compiled:
        end = len(self._text.text)
        copy = _File(self._text.edited([Edit(end, end, code)]), self._settings)
        if failure := copy.compile():
            raise toolchain.failure(refusal.DOES_NOT_COMPILE, "the program does not compile", failure.errors)
        return copy

    def executable(self, edits: Edits, folder: Path) -> tuple[Path, Compiled]:
        macros = "lax" if self._settings.macros == "lax" else "std"
        copy = _File(self._text.edited(edits.get(INPUT_FILE, ())), self._settings._replace(macros=macros))
        copy._write(copy._folder, copy._text)
        program = folder.absolute() / "program"
        call = copy._call(native=True).plus(*dumps.NATIVE, "-o", str(program))
        [result] = toolchain.run_rustc([call._replace(has_children=True)])
        if result.status:
            details = result.errors.replace(INPUT_FILE, self._settings.source.name)
            raise toolchain.failure(refusal.NATIVE, "the program cannot be built for a native run", details)
        return program, copy

    def compile(self, needed: Sequence[str] = ()) -> Run | None:
        """The run that failed, if one did."""
        self._write(self._folder, self._text)
        call = self._call()
        declare = call.plus(dumps.HIR)._replace(output=self._folder / dumps.HIR_FILE)
        reads_variables = any(word.removeprefix("r#") in ("env", "option_env") for word in self._settings.words)

        def calls() -> Iterator[Call]:
            yield call.plus(*dumps.mir_options(self._folder), *[f"--emit=dep-info={_DEP_INFO}"] * reads_variables)
            (folder := self._folder / "outline").mkdir()
            self._write(folder, outline(self._text))
            yield declare._replace(folder=folder)

        mir, hir = self._run(calls(), needed)
        if reads_variables and not mir.status:
            toolchain.check_variables(
                "the program", variables_read(str(self._folder / _DEP_INFO)), call.environment or {}
            )
        if hir.status and not mir.status:
            [hir] = self._run([declare])
        return mir if mir.status else hir if hir.status else None

    def check(self) -> Run:
        """Without the flags that make messages hard to read."""
        self._write(self._folder, self._text)
        return self._run([self._call().plus("--emit=llvm-ir", "-Clink-dead-code")])[0]

    @property
    def _folder(self) -> Path:
        return self._scratch.path

    def _call(self, native: bool = False) -> Call:
        _, compiler, words, tested, cfg, edition, macros = self._settings
        arguments = [INPUT_FILE, f"--crate-name={CRATE}", f"--edition={edition}", *dumps.MEANING, *dumps.UNOPTIMIZED]
        arguments.append("--test" if tested else f"--crate-type={'bin' if native else 'lib'}")
        arguments += [*(f"--cfg={name}" for name in cfg), *stand_in.features(words, native or "Arbitrary" in words)]
        arguments.append(f"--extern=kani={stand_in.kani_crate(compiler, self._folder, native)}")
        arguments += stand_in.macro_options(compiler, self._folder, macros, native)
        return toolchain.rustc_call(compiler, self._folder, arguments)

    def _run(self, calls: Iterable[Call], needed: Sequence[str] = ()) -> list[Run]:
        return toolchain.run_rustc(calls, len(self._text.text), needed)

    def _write(self, folder: Path, text: Text) -> None:
        whole = text.text + stand_in.macro_import(self._settings.macros) + _IMPORT_KANI
        (folder / INPUT_FILE).write_bytes(whole.encode(errors="replace"))


def _prepared(source: str, tested: bool) -> tuple[Text, frozenset[str]]:
    """The text without a name of its own for the crate, and its tokens."""
    text, stream = Text(source), list(tokens(source))
    words = [*(token.text for token in stream), "", "", ""]
    partners = closers(stream)
    edits: list[Edit] = []
    for index, token in enumerate(stream):
        if (token.text in _INCLUDES and words[index + 1] == "!" and index + 2 in partners) or (
            token.text == "mod"
            and words[index + 2] == ";"
            and (tested or "".join(words[index - 7 : index]) != "#[cfg(test)]")
        ):
            raise InputError(
                refusal.OTHER_FILE,
                "a program must be one file, and this refers to another",
                [Label(text.span_of(token))],
                "name the crate's folder, which holds its Cargo.toml, or paste the other file in: `mod name { … }`",
            )
        if token.text == "#" and words[index + 1 : index + 4] == ["!", "[", "crate_name"] and index + 2 in partners:
            edits.append(text.blank(token.start, stream[partners[index + 2]].end))
    return text.edited(edits), frozenset(words)


def _compile_error(plain: Run, dumping: Run, source: Source) -> InputError:
    found = _ERROR.search(plain.errors)
    if not plain.status or found is None:
        details = (plain.errors or dumping.errors).replace(INPUT_FILE, source.name)
        return toolchain.failure(refusal.UNREADABLE, "rustc fails to show us this program", details)
    details = plain.errors.replace(INPUT_FILE, source.name)
    error = toolchain.failure(refusal.DOES_NOT_COMPILE, f"the program does not compile: {found[1]}", details)
    if found[2]:
        last = source.text.rstrip().count("\n") + 1
        error.labels = (Label(Span(int(found[2]), int(found[3])) if int(found[2]) <= last else Span(last, 1)),)
    return error
