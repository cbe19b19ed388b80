"""Have rustc check a program, and collect its declarations and the built MIR of each function."""

import os
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from pathlib import Path
from typing import NamedTuple

from ..diagnostics import InputError, Label, Span
from ..source import Source
from . import refusal, types
from .attributes import strip_attributes
from .driver import toolchain
from .driver.lexer import Token
from .driver.outline import outline
from .driver.text import Edit, Extent, Text
from .driver.toolchain import INPUT_FILE, Compiler, Run
from .hir_reader import read_declarations
from .items import Declarations, Item
from .type_reader import CRATE, KANI_ALIAS

KANI = toolchain.HERE / "kani.rs"
DUMP_MIR = (
    *("--emit=metadata", "-Zdump-mir=built", "-Zdump-mir-dir=mir", "-Zmir-include-spans", "-Zverbose-internals"),
    # We add the overflow checks ourselves, which is shorter than recognising rustc's.
    *("-Ztrim-diagnostic-paths=no", "-Coverflow-checks=off"),
)
DUMP_HIR = ("-Zunpretty=hir-tree",)
_EDITIONS = ("2021", "2024", "2015")  # a file does not say which it is written in: the first that accepts it counts
# Our stand-ins for the standard macros only give better positions, and they clash with an import of them all.
_IMPORTS_MACROS = re.compile(r"\b(?:std|core|v1|rust_20\d\d)\s*::\s*\*")
_DUMP = re.compile(r"\w+\.(.*)\.[\d-]+\.built\.after\.mir")
_ERROR = re.compile(rf"^error(?:\[\w+\])?: (.*)(?:\n *--> {re.escape(INPUT_FILE)}:(\d+):(\d+))?", re.M)


class Crate(NamedTuple):
    text: Text
    options: tuple[str, ...]  # with which it compiles
    declarations: Declarations
    bodies: dict[str, str]  # by definition
    marks: dict[Span, list[tuple[str, Span]]]  # Kani's attributes, by the place of their `fn`
    words: frozenset[str]
    macros: frozenset[str]  # the names that the file may give to macros of its own

    def span(self, item: Item) -> Span:
        return self.text.span(item.extent) if item.extent else Span(1, 1)

    def is_input(self, item: Item) -> bool:
        """Whether this is a function `rand…` whose whole body is `unimplemented!()`."""
        return bool(self.input_body(item))

    def input_body(self, item: Item) -> list[Token]:
        if item.kind != "fn" or not item.name.startswith("rand"):
            return []
        stream = self.text.tokens(item.extent)
        paths = [["std", "::"], ["core", "::"], *[[]] * ("unimplemented" not in self.macros)]
        for path, ending in product(paths, (["}"], [";", "}"])):
            body = ["{", *path, "unimplemented", "!", "(", ")", *ending]
            if [token.text for token in stream[-len(body) :]] == body:
                return stream[-len(body) :]
        return []


def compile_crate(source: Source, needed: Sequence[str] = ()) -> Crate:
    """The modules `needed` next are imported while rustc runs."""
    compiler = toolchain.find_compiler()
    text, marks, words, macros = strip_attributes(source.text)
    with toolchain.workspace() as folder:
        common = ("--crate-type=lib", "--extern", f"kani={kani_crate(compiler, folder)}")
        editions = [_options(edition, words) for edition in _EDITIONS]
        for options in editions:
            if dumps := _dump(compiler, folder, text, (*options, *common), needed):
                break
        else:
            plain = [INPUT_FILE, *editions[0], *common, "--emit=metadata"]
            raise _compile_error(toolchain.run(compiler, folder, plain, source_size=len(text.text))[0], source)
        crate = Crate(text, options, *dumps, marks, words, macros)
        _check_names(crate)
        if edits := list(_distinct_parameters(crate)):
            text = text.edited(edits)
            dumps = _dump(compiler, folder, text, (*options, *common))
            if dumps is None:
                span = crate.text.span_of(Token(" ", edits[0].start))
                message = "this parameter is printed like another type, so the two cannot be told apart"
                raise InputError(refusal.AMBIGUOUS, message, [Label(span)], "give it a name of its own")
            crate = Crate(text, options, *dumps, marks, words, macros)
        return crate


def _options(edition: str, words: frozenset[str]) -> tuple[str, ...]:
    options = (f"--crate-name={CRATE}", f"--edition={edition}", "--cap-lints=allow", "--cfg=kani")
    # The user's own `impl Arbitrary` takes the place of the one that every type has.
    overrides = "Arbitrary" in words and "specialization" not in words
    return (*options, "-Cdebug-assertions=on", *["-Zcrate-attr=feature(specialization)"] * overrides)


def write_input(folder: Path, text: Text) -> None:
    epilogue = f"\n{'#[macro_use] ' * (not _IMPORTS_MACROS.search(text.text))}extern crate kani as {KANI_ALIAS};\n"
    (folder / INPUT_FILE).write_bytes((text.text + epilogue).encode(errors="replace"))


def kani_crate(compiler: Compiler, folder: Path, native: bool = False) -> Path:
    suffix, options = ("rlib", ["--cfg=native"]) if native else ("rmeta", ["--emit=metadata"])
    cached = toolchain.cache_file(compiler, f"libkani-{{}}.{suffix}", [KANI, KANI.with_name("replay.rs")])
    built = folder / f"libkani.{suffix}"
    if data := toolchain.fetch(cached):
        built.write_bytes(data)
        return built
    options += ["--crate-name=kani", "--crate-type=lib", "--edition=2021", "--cap-lints=allow", "-o", built.name]
    [result] = toolchain.run(compiler, folder, [str(KANI), *options])
    if result.status:
        message = f"`{compiler.path}` cannot compile our support code"
        raise toolchain.failure(refusal.NO_COMPILER, message, result.errors)
    toolchain.store(cached, built.read_bytes())
    return built


def _dump(
    compiler: Compiler, folder: Path, text: Text, options: tuple[str, ...], needed: Sequence[str] = ()
) -> tuple[Declarations, dict[str, str]] | None:
    write_input(folder, text)
    (folder / "outline").mkdir(exist_ok=True)
    write_input(folder / "outline", outline(text))
    calls = [INPUT_FILE, *options, *DUMP_MIR], [f"outline/{INPUT_FILE}", *options, *DUMP_HIR]
    mir, hir = toolchain.run(compiler, folder, *calls, source_size=len(text.text), needed=needed)
    bodies = collect_bodies(folder)
    return None if mir.status or hir.status else (read_declarations(hir.output, False), bodies)


def collect_bodies(folder: Path) -> dict[str, str]:
    bodies: dict[str, str] = {}
    for path in (folder / "mir").glob("*"):
        # The name is UTF-8, whatever the locale says.
        if found := _DUMP.fullmatch(os.fsencode(path.name).decode(errors="replace")):
            bodies[found[1].replace("-", "::")] = path.read_text(encoding="utf-8", errors="replace")
        path.unlink()
    return bodies


def _compile_error(result: Run, source: Source) -> InputError:
    found = _ERROR.search(result.errors)
    details = result.errors.replace(INPUT_FILE, source.name)
    if not result.status or found is None:
        return toolchain.failure(refusal.UNREADABLE, "rustc fails to show us this program", details)
    error = toolchain.failure(refusal.DOES_NOT_COMPILE, f"the program does not compile: {found[1]}", details)
    if found[2]:
        last = source.text.rstrip().count("\n") + 1
        error.labels = (Label(Span(int(found[2]), int(found[3])) if int(found[2]) <= last else Span(last, 1)),)
    return error


def _check_names(crate: Crate) -> None:
    """MIR gives the user's paths no prefix, so they must not look like the language's own."""
    for item in crate.declarations.types.values():
        builtin = item.kind in ("struct", "enum", "union") and item.path in (*types.PRIMITIVES, *types.FLOATS)
        if builtin or item.path in ("std", "core", "alloc"):
            message = f"the name `{item.path}` cannot be told from the one that Rust provides"
            raise InputError(refusal.AMBIGUOUS, message, [Label(crate.span(item))], "rename it")


def _distinct_parameters(crate: Crate) -> Iterator[Edit]:
    """MIR prints a type parameter by its name alone, so rename each that shares one with another type."""
    declared = crate.declarations.types
    spare = (letter for letter in map(chr, range(0x4E00, 0x9FA0)) if letter not in crate.text.text)
    for item in (*declared.values(), *crate.declarations.values.values()):
        if item.kind not in ("fn", "impl", "trait") or crate.is_input(item):
            continue
        seen = Counter[str]()
        for name, _, extent in item.generics.parameters:
            seen[name] += 1
            if extent and seen[name] > 1 and (stream := crate.text.tokens(extent)) and stream[0].text == "impl":
                # An unused binder changes nothing but the text that names an `impl Trait`.
                binder = f"'copy{seen[name]}"
                if [token.text for token in stream[1:3]] == ["for", "<"]:
                    yield Edit(stream[2].end, stream[2].end, f"{binder}, ")
                else:
                    yield Edit(stream[0].end, stream[0].end, f" for<{binder}>")
            elif name in declared and declared[name].kind in ("struct", "enum", "union") and _is_written(item.extent):
                stream, fresh = crate.text.tokens(item.extent), next(spare) + name[1:]
                for before, token in pairwise(stream):
                    if token.text == name and before.text not in ("::", "."):
                        yield Edit(token.start, token.end, fresh)


def _is_written(extent: Extent | None) -> bool:
    return extent is not None and not extent.expanded
