"""From source text to core programs, through the front end for its language."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, TypeVar

from .diagnostics import InputError
from .limits import with_deep_stack
from .source import Source

if TYPE_CHECKING:
    from .core.ir import Program

T = TypeVar("T")


def load(source: Source, entry: str | None = None, overflow: bool = False, needed: Sequence[str] = ()) -> list[Program]:
    """Check the source and lower it: one program for each entry, so more than one only for Kani harnesses.

    The caller may name the modules `needed` next, to be imported while rustc runs.
    """

    def lower() -> list[Program]:
        # Each front end is imported on demand, since start-up is most of the time on small programs.
        if source.language == "rust":
            from .rust import load_rust

            return load_rust(source, entry, overflow, needed)
        from .cor import load_cor

        return [load_cor(source, entry)]

    return _located(lower, source)


def load_one(source: Source, entry: str | None = None, overflow: bool = False, needed: Sequence[str] = ()) -> Program:
    programs = load(source, entry, overflow, needed)
    if len(programs) > 1:
        names = ", ".join(program.entry for program in programs)
        message = f"the file has several harnesses: {names}"
        raise InputError("U0101", message, help="choose one with `--entry`").locate(source.name)
    return programs[0]


def check(source: Source) -> None:
    """Raise what is wrong with the source, if anything."""

    def run() -> None:
        if source.language == "rust":
            from .rust import check_rust

            return check_rust(source)
        from .cor import check_cor

        return check_cor(source)

    _located(run, source)


def _located(work: Callable[[], T], source: Source) -> T:
    try:
        return with_deep_stack(work)
    except InputError as error:
        raise error.locate(source.name, source.text) from None
