"""From what the user names to entries and core programs, through the front end for its language."""

from __future__ import annotations

import importlib
import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from .diagnostics import InputError, Label, Span
from .entries import Built, Entry, Request
from .limits import with_deep_stack
from .source import Source, read_source

if TYPE_CHECKING:
    from .core.ir import Program, Unsupported

T = TypeVar("T")
Target = Source | Path  # a single file, or a crate by its manifest

MANIFEST = "Cargo.toml"
_DEFAULT = Request()
_LISTED = 8


def manifest_of(name: str) -> Path | None:
    """The manifest, if this names a crate."""
    manifest = name if os.path.basename(name) == MANIFEST else os.path.join(name, MANIFEST)
    return Path(manifest) if name not in ("", "-") and os.path.isfile(manifest) else None


def read_target(name: str) -> Target:
    return manifest_of(name) or read_source(name)


def name_and_text(target: Target) -> tuple[str, str]:
    """What a position without a file of its own points into."""
    return (target.name, target.text) if isinstance(target, Source) else (str(target), "")


def counts_overflow(target: Target, asked: bool | None) -> bool:
    """Unless the user says, an overflow fails in a crate, as under `cargo test`, and not in a single file."""
    return isinstance(target, Path) if asked is None else asked


def find_entries(target: Target, request: Request, needed: Sequence[str] = (), required: bool = True) -> list[Entry]:
    return build(target, request, needed, required).entries()


def build(target: Target, request: Request, needed: Sequence[str] = (), required: bool = True) -> Built:
    """Check the file or build the crate. The modules `needed` next are imported while rustc runs."""
    # Two crates of one package may both have a `main`, or a test of one name.
    file, separator, name = (request.entry or "").rpartition(".rs:")

    def check() -> Built:
        _check_fit(target, request)
        # Each front end is imported on demand, since start-up is most of the time on small programs.
        if isinstance(target, Source) and target.language == "cor":
            from .cor import load_cor

            program = load_cor(target, request.entry)
            return Built(lambda: [Entry(program.entry, program.functions[program.entry].span, lambda _: program)])
        from .rust import build_rust

        built = build_rust(target, request._replace(entry=name) if separator else request, needed)
        return built._replace(entries=partial(_located, partial(chosen, built), target))

    def chosen(built: Built) -> list[Entry]:
        entries = [entry for entry in built.entries() if not separator or _is_in(entry, target, f"{file}.rs")]
        if required and not entries:
            raise _no_entry(target, request)
        return entries

    return _located(check, target)


def prepare(sources: Iterable[Source]) -> None:
    """Load the front ends for these files, before the processes are made that will each need them."""
    languages = {source.language for source in sources}
    if "cor" in languages:
        importlib.import_module(".cor", __package__)
    if "rust" in languages:
        from .rust import prepare_rust

        with suppress(InputError):  # each file will report it
            with_deep_stack(prepare_rust)


def lower(target: Target, entry: Entry, overflow: bool) -> Program:
    """The program may contain unsupported points."""
    return _located(partial(entry.lower, overflow), target)


def lower_whole(target: Target, entry: Entry, overflow: bool) -> Program:
    """For tools that could not tell an unsupported point from a panic."""
    from .core.unsupported import unsupported_points

    program = lower(target, entry, overflow)
    for point, calls in unsupported_points(program)[:1]:
        raise refusal_at(point, calls).locate(*name_and_text(target))
    return program


def refusal_at(point: Unsupported, calls: Sequence[tuple[str, Span]]) -> InputError:
    """A point inside a model of the library is shown where the user's code calls that."""
    return InputError(point.code, point.message, [Label(calls[0][1] if calls else point.span)], point.help)


def only_entry(target: Target, request: Request, needed: Sequence[str] = ()) -> Entry:
    entries = find_entries(target, request, needed)
    if len(entries) == 1:
        return entries[0]
    counts = Counter(entry.name for entry in entries)
    listed = (
        f"{entry.span.file}:{entry.name}" if counts[entry.name] > 1 else entry.name for entry in entries[:_LISTED]
    )
    names = ", ".join(listed) + ", …" * (len(entries) > _LISTED)
    holder = "crate" if isinstance(target, Path) else "file"
    kind = "entries" if isinstance(target, Path) or request.kind else "harnesses"
    message = f"the {holder} has several {kind}: {names}"
    raise InputError("U0101", message, help="choose one with `--entry`").locate(name_and_text(target)[0])


def load(target: Target, entry: str | None = None, overflow: bool = False) -> list[Program]:
    """The whole program of each entry."""
    return [lower_whole(target, found, overflow) for found in find_entries(target, Request(entry))]


def load_one(
    target: Target,
    entry: str | None = None,
    overflow: bool | None = None,
    needed: Sequence[str] = (),
    request: Request = _DEFAULT,
) -> Program:
    found = only_entry(target, request if entry is None else request._replace(entry=entry), needed)
    return lower_whole(target, found, counts_overflow(target, overflow))


def refusals(target: Target, request: Request = _DEFAULT) -> Iterator[InputError]:
    """What is wrong with the input, or with each of its entries. It need not have any."""
    try:
        if isinstance(target, Source) and target.language == "cor" and request == _DEFAULT:
            from .cor import check_cor

            return check_cor(target)
        entries = find_entries(target, request, required=False)
    except InputError as error:
        yield error
        return
    for entry in entries:
        try:
            lower_whole(target, entry, counts_overflow(target, None))
        except InputError as error:
            yield error


def _check_fit(target: Target, request: Request) -> None:
    for_crates = {
        "--package": request.package is not None,
        "--features": request.features,
        "--all-features": request.all_features,
        "--no-default-features": request.no_default_features,
    }
    for_files = {"--edition": request.edition, "--cfg": request.cfg}
    if isinstance(target, Path):
        help = "a crate takes its edition from `Cargo.toml`, and `--cfg` from RUSTFLAGS"
        misfits = [(for_files, "a single Rust file, and this is a crate", help)]
    else:
        misfits = [(for_crates, "a crate, and this is a single file", "name the folder that holds `Cargo.toml`")]
        if target.language == "cor":
            misfits += [(for_files | {"--entries": request.kind}, "Rust, and this is COR", "leave it out")]
    for options, purpose, help in misfits:
        for option in filter(options.get, options):
            raise InputError("U0104", f"`{option}` is for {purpose}", help=help)


def _is_in(entry: Entry, target: Target, file: str) -> bool:
    return Path(entry.span.file or name_and_text(target)[0]).parts[-len(Path(file).parts) :] == Path(file).parts


def _no_entry(target: Target, request: Request) -> InputError:
    if request.entry:
        return InputError("R0103", f"there is no function `{request.entry}`", help="check its name and its file")
    if request.kind:
        noun = {"harnesses": "Kani harness", "public": "public function", "tests": "`#[test]` function"}[request.kind]
        return InputError("R0103", f"there is no {noun} to verify", help="choose other --entries, or name an --entry")
    help = "write a `main` or a `#[kani::proof]` harness, or name a function with --entry"
    if isinstance(target, Path):
        help = "make a function public, write a `#[kani::proof]` harness, or try `--entries tests`"
    return InputError("R0103", "there is no function to verify", help=help)


def _located(work: Callable[[], T], target: Target) -> T:
    try:
        return with_deep_stack(work)
    except InputError as error:
        raise error.locate(*name_and_text(target)) from None
