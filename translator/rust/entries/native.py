"""Compile the user's program with the inputs of one run, and run it. Nothing else ever runs the user's code."""

import os
import re
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ..core import types as core
from ..core.interpreter import Outcome
from ..core.ir import Program
from ..core.values import Data, Value, pointee
from ..diagnostics import InputError, Label
from ..source import Source
from . import refusal
from .catalog import Catalog
from .crate import Crate, compile_crate, kani_crate, write_input
from .driver import toolchain
from .driver.lexer import Token
from .driver.text import Edit, Extent, Text
from .driver.toolchain import INPUT_FILE
from .entries import find_entries
from .items import Item
from .program import Shared
from .type_reader import KANI_ALIAS

PANICKED = 101

_REPLAY = f"crate::{KANI_ALIAS}::replay"
_POSITION = re.compile(rf"{re.escape(INPUT_FILE)}(?::(\d+):(\d+))?")
_KEPT_BYTES = 1 << 20  # from the end of the output


class NativeRun(NamedTuple):
    status: int | None  # `PANICKED` after a panic, and None if time ran out
    output: str  # standard output and standard error, with positions in the user's file


def run_native(source: Source, program: Program, outcome: Outcome, timeout: float) -> NativeRun:
    """Overflow checks are on. The time limit is for the run, not for the compiler."""
    inputs = (*outcome.arguments, *outcome.rands)
    numbers = " ".join(str(number) for one in inputs for number in _numbers(one.value, one.type, program.adts))
    try:
        with toolchain.workspace() as folder:
            text = _build(source, program, outcome, folder)
            (folder / "inputs").write_text(numbers, encoding="ascii")
            status, output = _execute(folder, timeout)
    except InputError as error:
        raise error.locate(source.name, source.text) from None

    def position(found: re.Match[str]) -> str:
        span = text.span(Extent(*map(int, found.groups() * 2), expanded=False, file="")) if found[1] else None
        return f"{source.name}:{span.line}:{span.column}" if span else source.name

    return NativeRun(status, _POSITION.sub(position, output))


def _numbers(value: Value, type_: core.Type, adts: core.Adts) -> Iterator[int]:
    """In the order in which `replay.rs` reads them."""
    todo = [(value, type_)]
    while todo:
        value, type_ = todo.pop()
        match value, pointee(type_):
            case Data(variant, fields), core.Adt(name):
                yield from [variant] * (len(adts[name]) > 1)
                todo += reversed([*zip(fields, adts[name][variant].fields, strict=True)])
            case tuple(), core.Tuple(items):
                todo += reversed([*zip(value, items, strict=True)])
            case int(), _:
                yield int(value)


def _build(source: Source, program: Program, outcome: Outcome, folder: Path) -> Text:
    crate, compiler = compile_crate(source), toolchain.find_compiler()
    [entry] = find_entries(Shared(Catalog(crate)), program.entry)
    facts = core.TypeFacts(program.adts)
    types = {one.type for one in (*outcome.arguments, *outcome.rands)}
    # A choice among variants may stand for a whole value, so with `impl Arbitrary` any type may be read.
    adts = {part.name for type_ in types for part in facts.reachable(type_) if isinstance(part, core.Adt)}
    wanted = {name.partition("<")[0] for name in (program.adts if "Arbitrary" in crate.words else adts)}
    edits = [_starter(crate, entry, len(outcome.arguments))]
    for item in crate.declarations.types.values():
        if item.kind in ("struct", "enum") and item.path in wanted:
            edits.append(_reader(crate, item))
    for item in crate.declarations.values.values():
        if body := crate.input_body(item):
            edits.append(Edit(body[1].start, body[1].end, f"{_REPLAY}::input()"))
            edits += [crate.text.blank(token.start, token.end) for token in body[2:-1]]
    text = crate.text.edited(edits)
    write_input(folder, text)
    options = [*dict.fromkeys([INPUT_FILE, *crate.options, "-Zcrate-attr=feature(specialization)"])]
    options += ["-Zcrate-attr=no_main", "-Coverflow-checks=on", "-Cstrip=debuginfo", "-o", "program"]
    [result] = toolchain.run(compiler, folder, [*options, "--extern", f"kani={kani_crate(compiler, folder, True)}"])
    if result.status:
        details = result.errors.replace(INPUT_FILE, source.name)
        raise toolchain.failure(refusal.NATIVE, "the program cannot be built for a native run", details)
    return text


def _after(crate: Crate, item: Item, code: str) -> Edit:
    """Beside an item, where whatever is private to it can be named."""
    written = item.extent is not None and not item.extent.expanded
    end = crate.text.offsets(item.extent)[1] if written and item.extent else len(crate.text.text)
    return Edit(end, end, f" {code}" if written else f"\n{code}")


def _starter(crate: Crate, entry: Item, arity: int) -> Edit:
    holder = crate.declarations.types[entry.owner] if entry.owner else entry
    name = f"r#{entry.name}"
    if holder.extent is None or holder.extent.expanded:
        name = f"crate::{entry.path}"
    elif entry.owner:
        header = crate.text.tokens(holder.extent)[1 + len(crate.text.tokens(holder.generics.extents[0])) :]
        words = " ".join("'_" if token.text[0] == "'" else token.text for token in header)
        trait, _, subject = re.split(r" (?:where|\{) ", words)[0].rpartition(" for ")
        name = f"<{subject} as {trait}>::{name}" if trait else f"<{subject}>::{name}"
    call = f"{name}({', '.join([f'{_REPLAY}::input()'] * arity)})"
    main = f'extern "C" fn cor2x_start() -> i32 {{ {_REPLAY}::start(|| unsafe {{ let _ = {call}; }}) }}'
    return _after(crate, holder, f'#[unsafe(export_name = "main")] {main}')


def _reader(crate: Crate, item: Item) -> Edit:
    written = item.extent is not None and not item.extent.expanded
    if not written and item.generics.parameters:
        message = f"a native run cannot read a `{item.name}`, since a macro declares it with generic parameters"
        raise InputError(refusal.NATIVE, message, [Label(crate.span(item))])
    name = f"r#{item.name.partition('#')[0]}" if written else f"crate::{item.path}"
    listed, where = (crate.text.tokens(extent) if written else [] for extent in item.generics.extents)
    parameters = _parameters(listed[1:-1])
    arguments = ", ".join(words[words[0] == "const"] for words in parameters)
    arms = ""
    for index, variant in enumerate(item.variants):
        names = (field if field.isdigit() else f"r#{field}" for field in variant.field_names)
        fields = ", ".join(f"{field}: {_REPLAY}::part(mode)" for field in names)
        arms += f"{index} => Self{f'::r#{variant.name}' * (item.kind == 'enum')} {{ {fields} }}, "
    return _after(
        crate,
        item,
        f"impl<{', '.join(map(' '.join, parameters))}> {_REPLAY}::Input for {name}<{arguments}> "
        f"{' '.join(token.text for token in where)} {{ fn read(mode: {_REPLAY}::Mode) -> Self {{ "
        f"match {_REPLAY}::variant({len(item.variants)}) {{ {arms}_ => {_REPLAY}::stop() }} }} }}",
    )


def _parameters(stream: list[Token]) -> list[list[str]]:
    """Each generic parameter with its bounds, but without its default."""
    parameters: list[list[str]] = [[]]
    depth, in_default = 0, False
    for word, _ in stream:
        depth += (word in "<([{") - (word in ">)]}")
        if not depth and word in ",=":
            in_default = word == "="
            parameters += [[]] * (not in_default)
        elif not in_default:
            parameters[-1].append(word)
    return [words for words in parameters if words]


def _execute(folder: Path, timeout: float) -> tuple[int | None, str]:
    output = b""
    with (
        (folder / "inputs").open("rb") as inputs,
        subprocess.Popen(
            [folder / "program"],
            cwd=folder,
            env={**os.environ, "RUST_BACKTRACE": "0"},
            stdin=inputs,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        ) as process,
        toolchain.deadline(process, timeout) as expired,
    ):
        assert process.stdout is not None
        while chunk := process.stdout.read(_KEPT_BYTES):
            output = (output + chunk)[-_KEPT_BYTES:]
        status = process.wait()
        return None if expired.is_set() else status, output.decode(errors="replace")
