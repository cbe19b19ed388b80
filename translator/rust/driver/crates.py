"""A crate that cargo has checked. It is compiled again, with the dump flags, when something is first asked of it."""

from __future__ import annotations

import hashlib
import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Literal

from ... import limits
from ...diagnostics import InputError, Span
from .. import refusal
from . import dumps, replay, stand_in, toolchain
from .compiled import Compiled, Edits
from .folders import made_once
from .harnesses import SUPPORT
from .outline import outlines
from .processes import Call, Run
from .recorder import Record, files_read
from .stand_in import Macros
from .target import Target, changed
from .text import Edit, Extent, Text
from .toolchain import Compiler

_UNNAMED = re.compile(r"\{(?!impl#)")
_ERROR = re.compile(r"^error(?:\[\w+\])?: (.*)", re.M)
_CHOICE, _DEP_INFO = "macros", "crate.d"


class Build:
    """The crates of one run of cargo, and their files."""

    def __init__(self, target: Target, records: Sequence[Record], shown_from: Path | None) -> None:
        self.target = target
        self._shown_from = shown_from  # files in this folder are shown relative to the current one, as those below it
        self._records = {record.metadata: record for record in records}
        self._crates: dict[str, Crate] = {}
        self._texts: dict[str, Text] = {}

    def crate(self, metadata: str) -> Crate:
        if metadata not in self._crates:
            self._crates[metadata] = Crate(self, self._records[metadata], {})
        return self._crates[metadata]

    def externs(self, record: Record) -> dict[str, Record]:
        pairs = (value.partition("=")[::2] for value in record.values("--extern"))
        found = {name.rpartition(":")[2]: self._records[path] for name, path in pairs if path in self._records}
        return {name: below for name, below in found.items() if not (record.kani and name == "kani")}

    def closure(self, record: Record) -> list[Record]:
        """It and all that it depends on, each after its own dependencies."""
        done: dict[str, Record] = {}

        def visit(one: Record) -> None:
            if one.id not in done:
                for below in self.externs(one).values():
                    visit(below)
                done[one.id] = one

        visit(record)
        return list(done.values())

    def text(self, path: str) -> Text | None:
        if path not in self._texts and path in self._files:
            record, name = self._files[path]
            text = replay.source_text(path)
            if record._replace(stamps={name: record.stamps[name]}).changed_file():
                raise changed(f"`{path}` has changed")
            self._texts[path] = Text(text)
        return self._texts.get(path)

    def shown(self, path: str) -> str:
        is_near = any(folder and Path(path).is_relative_to(folder) for folder in (Path.cwd(), self._shown_from))
        return os.path.relpath(path) if is_near else path

    @cached_property
    def _files(self) -> dict[str, tuple[Record, str]]:
        return {replay.real_path(one, name): (one, name) for one in self._records.values() for name in one.stamps}


class Crate(dumps.Dumped):
    def __init__(self, build: Build, record: Record, edited: dict[str, Text]) -> None:
        self._build, self._record = build, record
        self._edited = edited  # by real path
        self._places: dict[str, tuple[str, str]] = {}
        self._compiler: Compiler | None = None
        self._outputs: Path | None = None

    @property
    def name(self) -> str:
        return self._record.crate_name

    @property
    def kind(self) -> Literal["lib", "bin"]:
        variables = self._record.environment
        # Cargo gives the second to integration tests alone.
        return "bin" if "CARGO_BIN_NAME" in variables or "CARGO_TARGET_TMPDIR" in variables else "lib"

    @property
    def tested(self) -> bool:
        return "--test" in self._record.options

    @property
    def root(self) -> str:
        return self._record.root

    @property
    def compiler(self) -> Compiler:
        self._compiler = self._compiler or replay.compiler_of(self._record)
        return self._compiler

    def externs(self) -> Mapping[str, Compiled]:
        return {name: self._build.crate(one.metadata) for name, one in self._build.externs(self._record).items()}

    def records(self) -> list[Record]:
        """Of all that it depends on, however indirectly, and then its own."""
        return self._build.closure(self._record)

    def below(self) -> set[str]:
        """The names of the crates that it depends on, however indirectly."""
        return {record.crate_name for record in self.records()[:-1]}

    def text(self, file: str) -> Text | None:
        path = self._place(file)[0]
        return self._edited.get(path) or self._build.text(path)

    def span(self, extent: Extent) -> Span | None:
        text = self.text(extent.file)
        if text is None or extent.line > text.lines:
            return None
        return text.span(extent)._replace(file=self._place(extent.file)[1])

    def edited(self, edits: Edits) -> Compiled | None:
        copy = self._with(edits)
        if not copy._edited.keys() <= {replay.real_path(self._record, name) for name in self._record.stamps}:
            return None
        try:
            copy.prepare()
        except InputError as error:
            if error.code != refusal.DOES_NOT_COMPILE:
                raise
            return None
        return copy

    def extended(self, code: str) -> Compiled:
        text = self.text(self.root)
        assert text is not None
        copy = self._with({self.root: [Edit(len(text.text), len(text.text), code)]})
        copy.prepare()
        return copy

    @property
    def stamp(self) -> tuple[Path, str]:
        return self._build.target.folder, " ".join(record.id for record in self._build.closure(self._record))

    def executable(self, edits: Edits, folder: Path) -> tuple[Path, Compiled]:
        from .linking import link

        copy, records = self._with(edits), self._build.closure(self._record)
        with self._build.target.replaying(records):
            return link(records, {path: text.text for path, text in copy._edited.items()}, folder.absolute()), copy

    def prepare(self) -> None:
        """Make the outputs that are nearly always needed. For a dependency, the LLVM IR is not among them."""
        self._outputs = self._made(with_llvm_ir=True)

    def _place(self, file: str) -> tuple[str, str]:
        """The real path, and the one to show."""
        if file not in self._places:
            path = replay.real_path(self._record, file)
            self._places[file] = path, self._build.shown(path)
        return self._places[file]

    def _with(self, edits: Edits) -> Crate:
        texts = dict(self._edited)
        for file, changes in edits.items():
            if changes and (text := self.text(file)):
                texts[self._place(file)[0]] = text.edited(changes)
        return Crate(self._build, self._record, texts)

    @property
    def _folder(self) -> Path:
        self._outputs = self._outputs or self._made(with_llvm_ir=False)
        return self._outputs

    def _made(self, with_llvm_ir: bool) -> Path:
        name = self._record.id
        if self._edited:
            texts = sorted((path, text.text) for path, text in self._edited.items())
            name += f"-{hashlib.sha256(ascii(texts).encode()).hexdigest()[:24]}"
        return made_once(self._build.target.outputs / name, lambda folder: self._make(folder, with_llvm_ir))

    def _make(self, folder: Path, with_llvm_ir: bool) -> None:
        paths = {self._place(name)[0] for name in self._record.stamps}
        if sum(map(os.path.getsize, filter(os.path.isfile, paths))) > limits.SOURCE_BYTES:
            raise limits.crate_too_large(self.name)
        names = [name for name in self._record.stamps if name.endswith(".rs") or name == self.root]
        texts = {name: text for name in names if (text := self.text(name))}
        has_foreign_macros = stand_in.imports_foreign_macros(texts[self.root].text)
        errors = ""
        for macros in self._macro_choices(texts):
            (folder / _CHOICE).write_text(macros, encoding="ascii")
            dumps.clear(folder)
            failure = self._attempt(folder, macros, texts, has_foreign_macros, with_llvm_ir)
            if failure is None:
                return
            errors = failure.errors
        found = _ERROR.search(errors)
        message = f"`{self.name}` does not build" + (f": {found[1]}" if found else "")
        raise toolchain.failure(refusal.DOES_NOT_COMPILE, message, errors)

    def _macro_choices(self, texts: dict[str, Text]) -> list[Macros]:
        """Our stand-ins only give better positions, so they are left out where they could change anything."""
        if self._record.lax:
            return ["lax"]
        reads_root = re.compile(rf"include_(?:str|bytes)\b[^;]*(?:{re.escape(os.path.basename(self.root))}|file!)")
        has_room = stand_in.with_macros(texts[self.root].text, "strict") is not None
        if not has_room or any(reads_root.search(text.text) for text in texts.values()):
            return ["std"]
        return stand_in.macro_choices("\n".join(text.text for text in texts.values()), uses_kani=False)

    def _attempt(
        self, folder: Path, macros: Macros, texts: dict[str, Text], has_foreign_macros: bool, with_llvm_ir: bool
    ) -> Run | None:
        """The run that failed, if one did."""
        aliases = "" if macros == "std" else self._aliases(texts)

        def write(shadow: str, changes: Mapping[str, Text]) -> Path:
            whole = {name: text.text for name, text in {self.root: texts[self.root], **changes}.items()}
            root = whole[self.root]
            placed = None if macros == "lax" else stand_in.with_macros(root, macros)  # cargo's check had them last
            whole[self.root] = (placed or root + stand_in.macro_import(macros)) + aliases
            return replay.write_shadow(self._record, self._record.stamps, whole, folder / shadow)

        def declare(call: Call) -> Call:
            return call.plus(dumps.HIR)._replace(output=folder / dumps.HIR_FILE)

        def calls() -> Iterator[Call]:
            options = dumps.mir_options(folder, with_llvm_ir)
            yield call.plus(*options, "--emit=dep-info=-")._replace(output=folder / _DEP_INFO)
            shadow = write("outline", outlines(texts, has_foreign_macros))
            yield declare(replay.call_of(self._record, self._options(macros), shadow))

        edited = {name: text for name in self._record.stamps if (text := self._edited.get(self._place(name)[0]))}
        if edited or macros != "std":
            write("source", edited)
        call = self._call_in(folder)
        mir, hir = self._run(calls())
        if mir.status:
            return mir
        if edited.keys() & filter(os.path.isabs, files_read(str(folder / _DEP_INFO))):
            return Run(1, "", "error: a file that is included by its whole path cannot be edited")
        if hir.status or not self._declares_all(folder):
            [hir] = self._run([declare(call)])
        return hir if hir.status else None

    def _aliases(self, texts: dict[str, Text]) -> str:
        """Two versions of a crate are printed alike, unless each has an `extern crate` item with a name of its own."""
        below = Counter(record.crate_name for record in self._build.closure(self._record)[:-1])
        return "".join(
            f"extern crate r#{name} as cor2x_crate_{name};\n"
            for name, record in self._build.externs(self._record).items()
            if below[record.crate_name] > 1 and any(re.search(rf"\b{name}\b", text.text) for text in texts.values())
        )

    def _declares_all(self, folder: Path) -> bool:
        """Whether the outline has kept every function."""
        missing = {name.encode() for name in dumps.dump_files(folder) if not _UNNAMED.search(name)}
        pattern = re.compile(rb"DefId\(0:\d+ ~ \w+\[\w+\]::([^)]*)\)")
        return not missing.difference(pattern.findall((folder / dumps.HIR_FILE).read_bytes().replace(b"::r#", b"::")))

    def _options(self, macros: Macros) -> list[str]:
        return replay.stand_in_options(self._record, self._build.target.folder / SUPPORT, macros)

    def _call(self) -> Call:
        return self._call_in(self._folder)

    def _call_in(self, folder: Path) -> Call:
        choices: dict[str, Macros] = {"strict": "strict", "lax": "lax", "std": "std"}
        macros = choices[(folder / _CHOICE).read_text(encoding="ascii")]
        shadow = folder / "source" if self._edited or macros != "std" else None
        return replay.call_of(self._record, self._options(macros), shadow)

    def _run(self, calls: Iterable[Call], needed: Sequence[str] = ()) -> list[Run]:
        size = sum(stamp[0] for stamp in self._record.stamps.values() if stamp)
        with self._build.target.replaying(self._build.closure(self._record)):
            return toolchain.run_rustc(calls, size, needed, is_checked=True)
