"""Compile the user's program with the inputs of one run, and run it."""

import os
import re
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple, assert_never, cast

from ...core import types as core
from ...core.interpreter import Outcome
from ...core.ir import Program
from ...core.values import Data, Value
from ...entries import Entry
from ..driver import toolchain
from ..driver.compiled import Compiled
from ..driver.text import Extent
from ..read.crate import Crate
from ..read.items import Item
from .feeding import feeding_edits

PANICKED = 101

_POSITION = re.compile(r"(?:(?<=panicked at )|(?<=^\[))(.+?):(\d+):(\d+)", re.M)  # of a panic, or of `dbg!`
_KEPT_BYTES = 1 << 20  # from the end of the output


class NativeRun(NamedTuple):
    status: int | None  # `PANICKED` after a panic, and None if time ran out
    output: str  # standard output and standard error, with positions in the user's files


def run_native(entry: Entry, program: Program, outcome: Outcome, timeout: float) -> NativeRun:
    """Overflow checks are on, and the library makes its own choices. The time limit is not for the compiler."""
    crate, function = cast("tuple[Crate, Item]", entry.callers and entry.callers.origin)
    inputs = [one for one in (*outcome.arguments, *outcome.rands) if not one.choice]
    numbers = " ".join(str(number) for one in inputs for number in _numbers(one.value, one.type, program.adts))
    edits = feeding_edits(crate, function, len(outcome.arguments), _types_read(program, {one.type for one in inputs}))
    with toolchain.workspace() as folder:
        executable, copy = crate.compiled.executable(edits, folder)
        (folder / "inputs").write_text(numbers, encoding="ascii")
        status, output = _execute(executable, folder, timeout)
    return NativeRun(status, _POSITION.sub(lambda found: _position(found, copy, program.file), output))


def _numbers(value: Value, type_: core.Type, adts: core.Adts) -> Iterator[int]:
    """In the order in which `replay.rs` reads them."""
    todo = [(value, type_)]
    while todo:
        value, type_ = todo.pop()
        match type_:
            case core.Box(target) | core.MutRef(target) | core.SharedRef(target):
                todo.append((value, target))
            case core.Adt(name):
                assert isinstance(value, Data)
                yield from [value.variant] * (len(adts[name]) > 1)
                todo += reversed([*zip(value.fields, adts[name][value.variant].fields, strict=True)])
            case core.Tuple(items):
                assert isinstance(value, tuple)
                todo += reversed([*zip(value, items, strict=True)])
            case core.Seq(element, length):
                assert isinstance(value, tuple)
                yield from [len(value)] * (length is None)
                todo += ((each, element) for each in reversed(value))
            case core.Int() | core.Bool():
                assert isinstance(value, int)
                yield int(value)
            case _:
                assert_never(type_)


def _types_read(program: Program, inputs: set[core.Type]) -> dict[str, bool]:
    """The names of the structs and enums that the run may read, and whether it is certain to."""
    facts = core.TypeFacts(program.adts)
    certain = {part.name for type_ in inputs for part in facts.reachable(type_) if isinstance(part, core.Adt)}
    # Around a type with its own `impl Arbitrary`, a value is drawn part by part, so no input has its type.
    is_partial = any(
        re.search(r"\bany(_array)?\b", name) and not each.library for name, each in program.functions.items()
    )
    names = dict.fromkeys(program.adts if is_partial else (), False) | dict.fromkeys(certain, True)
    return {re.sub(r"#\d+|<.*", "", name): must for name, must in sorted(names.items(), key=lambda one: one[1])}


def _position(found: re.Match[str], copy: Compiled, name: str) -> str:
    line, column = int(found[2]), int(found[3])
    span = copy.span(Extent(line, column, line, column, file=found[1])) if line else None
    return span.position(name) if span else found[0]


def _execute(executable: Path, folder: Path, timeout: float) -> tuple[int | None, str]:
    output = b""
    with (
        (folder / "inputs").open("rb") as inputs,
        subprocess.Popen(
            [executable],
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
