"""Turn a record into a call of rustc, on the crate's own files or on a copy of them with other texts."""

import os
import re
import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path

from . import stand_in, toolchain
from .processes import Call
from .recorder import Record, checksum
from .stand_in import Macros
from .toolchain import Compiler


def source_text(path: str) -> str:
    """With the positions that rustc counts."""
    return Path(path).read_bytes().decode(errors="replace").removeprefix("\ufeff").replace("\r\n", "\n")


def real_path(record: Record, name: str) -> str:
    return os.path.realpath(os.path.join(record.folder, name))


def environment_of(record: Record) -> dict[str, str]:
    return {**os.environ, **record.environment, **toolchain.UNLOCKED}


def compiler_of(record: Record) -> Compiler:
    return toolchain.compiler_behind(Call((record.program,), Path(record.folder), environment_of(record)))


def call_of(record: Record, options: Iterable[str], shadow: Path | None = None) -> Call:
    """From a shadow, file names are printed as they are without one."""
    folder, root = Path(record.folder), record.root
    if shadow is not None:
        folder = _inside(shadow, record.folder)
        if os.path.isabs(root):
            root, options = str(_inside(shadow, root)), [*options, remapping(shadow)]
    return Call((record.program, root, *options), folder, environment_of(record))


def remapping(shadow: Path) -> str:
    return f"--remap-path-prefix={shadow}=/"


def write_shadow(record: Record, names: Iterable[str], texts: Mapping[str, str], shadow: Path) -> Path:
    """Copy the files, each to its whole path below `shadow`, and take the `texts` in the place of some."""
    shutil.rmtree(shadow, ignore_errors=True)
    _inside(shadow, record.folder).mkdir(parents=True)
    for name in sorted(names, key=texts.__contains__):  # a file may have two names
        original = os.path.join(record.folder, name)
        copy = _inside(shadow, original)
        if not all(Path(os.path.normpath(part)).is_relative_to(shadow) for part in copy.parents[: -len(shadow.parts)]):
            continue  # `..` after a symbolic link. The copy will not compile.
        os.makedirs(copy.parent, exist_ok=True)
        if name in texts:
            copy.write_bytes(texts[name].encode())
        elif os.path.isfile(original):
            shutil.copyfile(original, copy)
    return shadow


def _inside(shadow: Path, path: str) -> Path:
    return shadow / path.lstrip("/")


def stand_in_options(record: Record, folder: Path, macros: Macros, native: bool = False) -> list[str]:
    """The record's options, with what it needs of the stand-ins. They are put below `folder`."""
    if not (record.kani or native or macros != "std"):
        return [*record.options, *search_options(folder)]
    compiler = compiler_of(record)
    target = [f"--target={name}" for name in record.values("--target")]
    place = folder / f"{checksum(' '.join([compiler.identity, *target])):08x}"
    place.mkdir(parents=True, exist_ok=True)
    options = [word for word in record.options if not (record.kani and word.startswith("--extern=kani="))]
    if record.kani or native:
        kani = stand_in.kani_crate(compiler, place, native, target)
        names = [*["kani"] * record.kani, *[stand_in.KANI_ALIAS] * native]
        options += [*(f"--extern={name}={kani}" for name in names), *["--cfg=kani"] * record.kani]
        asked = re.findall(r"\bfeature\s*\(([^)]*)\)", source_text(real_path(record, record.root)))
        options += stand_in.features(re.findall(r"\w+", " ".join(asked)), specialized=True)
    return [*options, *stand_in.macro_options(compiler, place, macros, native, target), *search_options(folder)]


def search_options(folder: Path) -> list[str]:
    """A crate below may have been compiled against the stand-ins."""
    return [f"-Ldependency={place}" for place in sorted(folder.glob("*"))]
