"""Build a crate and its dependencies from their records into a program for a native run."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from .. import refusal
from . import dumps, replay, stand_in, toolchain
from .recorder import Record


def link(records: Sequence[Record], texts: Mapping[str, str], folder: Path) -> Path:
    """Each record comes after its dependencies, and the last is the program's. The `texts` go by real path."""
    program, libraries = folder / "program", folder / "libraries"
    libraries.mkdir(exist_ok=True)
    built: dict[str, Path] = {}
    for record in records:
        is_last = record is records[-1]
        edited = {name: texts[path] for name in record.stamps if (path := replay.real_path(record, name)) in texts}
        macros = "lax" if record.lax else "std"
        shadow = None
        if is_last or edited or record.kani:
            root = edited.get(record.root) or replay.source_text(replay.real_path(record, record.root))
            edited[record.root] = f"{root}{stand_in.macro_import(macros)}extern crate {stand_in.KANI_ALIAS};\n"
            shadow = replay.write_shadow(record, record.stamps, edited, folder / record.id)
        options = replay.stand_in_options(record, folder / "stand_in", macros, native=shadow is not None)
        options = [_linked(word, built) for word in options if not word.startswith("--crate-type=")]
        options += [f"-Ldependency={libraries}", "-Coverflow-checks=on"]
        if is_last:
            options += [*dumps.NATIVE, *["--crate-type=bin"] * ("--test" not in options), f"-o{program}"]
        else:
            built[record.metadata] = libraries / Path(record.metadata).with_suffix(".rlib").name
            options += ["--crate-type=rlib", f"-o{built[record.metadata]}"]
        [result] = toolchain.run_tools([replay.call_of(record, options, shadow)._replace(has_children=True)])
        if result.status:
            raise toolchain.failure(refusal.NATIVE, "the crate cannot be built for a native run", result.errors)
    return program


def _linked(option: str, built: Mapping[str, Path]) -> str:
    name, _, path = option.removeprefix("--extern=").partition("=")
    return f"--extern={name}={built[path]}" if option.startswith("--extern=") and path in built else option
