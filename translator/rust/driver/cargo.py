"""Have the user's cargo check a package, and find in its records the crates that were asked for."""

import json
import os
import re
import shutil
import sys
from collections.abc import Sequence
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from ... import limits
from ...diagnostics import InputError
from ...entries import Request
from .. import refusal
from . import dumps, recorder, replay, scripts, toolchain
from .compiled import Compiled
from .crates import Build, Crate
from .harnesses import mentions_kani, sources
from .processes import Call
from .recorder import Plan, Record
from .stalls import Stalls
from .target import Target

_Json = dict[str, Any]
_ERROR = re.compile(r"^error(?:\[\w+\])?: (.*)", re.M)
# Cargo takes these relative to the current folder, and we start it in another.
_FOLDERS = ("CARGO_TARGET_DIR", "CARGO_BUILD_TARGET_DIR", "CARGO_HOME", "RUSTUP_HOME", "TMPDIR")
_PROGRAMS = ("RUSTC", "CARGO_BUILD_RUSTC")


def compile_crate(manifest: Path, request: Request, needed: Sequence[str] = ()) -> list[Compiled]:
    """The selected packages' libraries and binaries, or their tests. The modules `needed` are imported meanwhile."""
    try:
        workspace = json.loads(_run(_cargo(manifest, ["metadata", "--no-deps", "--format-version=1"], {})))
        _check_size(workspace, request)
        if request.kind in (None, "harnesses") and _may_have_harnesses(workspace, request):
            crates = _compile(manifest, workspace, request, needed, kani=True)
            # Other entries are verified as their users get them.
            if request.kind or any("::cor2x_proof" in crate.declarations() for crate in crates):
                return [*crates]
        return [*_compile(manifest, workspace, request, needed, kani=False)]
    except InputError as error:
        raise error.locate(str(manifest)) from None
    except OSError as error:
        help = "name a folder that you can write to in CARGO_TARGET_DIR"
        failure = InputError(refusal.DOES_NOT_COMPILE, f"the build's files cannot be written: {error}", help=help)
        raise (limits.shortage(error) or failure).locate(str(manifest)) from None


def _check_size(workspace: _Json, request: Request) -> None:
    """Before the build, which could take minutes. The files that it really reads are counted after it."""
    for package in _selected(workspace, request):
        for target in package["targets"]:
            if target["kind"][0] not in ("test", "example", "bench", "custom-build"):
                files = sources(Path(target["src_path"]).parent)
                if sum(path.stat().st_size for path in files) > limits.SOURCE_BYTES:
                    raise limits.crate_too_large(target["name"])


def _compile(manifest: Path, workspace: _Json, request: Request, needed: Sequence[str], kani: bool) -> list[Crate]:
    target = Target(Path(workspace["target_directory"]), Path(workspace["workspace_root"]), kani)
    inherited = {name: recorder.checksum(value) for name, value in os.environ.items()}
    options, python_path = [*dumps.MEANING, *dumps.UNOPTIMIZED], [os.path.abspath(path) for path in sys.path]
    variables = {
        recorder.PLAN: json.dumps(Plan(str(target.folder), options, toolchain.UNLOCKED, inherited, kani, python_path)),
        "RUSTC_WRAPPER": str(target.wrapper),
        "RUSTC_WORKSPACE_WRAPPER": str(target.wrapper),  # with an empty one, cargo would ask rustc anew in each run
        "CARGO_TARGET_DIR": str(target.folder),
        "CARGO_BUILD_BUILD_DIR": _without_braces(target.folder, manifest.parent.resolve()),
        "CARGO_INCREMENTAL": "0",
    }
    call = _cargo(manifest, _check_arguments(request), variables)
    with target.building() as began:
        checked = _check(call, target, began, request, needed)
    for record in {tuple(record.values("--target")): record for _, record in checked}.values():
        _check_platform(record)
    shown_from = None if manifest.is_absolute() else Path(workspace["workspace_root"])
    build = Build(target, [record for _, record in checked], shown_from)
    members = {package["id"] for package in _selected(workspace, request)}
    crates = [
        build.crate(record.metadata)
        for artifact, record in sorted(checked, key=lambda one: _order(one[0]))
        if (artifact["package_id"] in members if members else _is_named(record, request))
        and ("--test" in record.options) == (request.kind == "tests")
        and "proc-macro" not in record.values("--crate-type")
    ]
    for crate in crates:
        _check_names(crate)
        for record in crate.records():
            toolchain.check_variables(f"`{record.crate_name}`", record.variables, {**variables, **toolchain.UNLOCKED})
        crate.prepare()
    return crates


def _without_braces(folder: Path, start: Path) -> str:
    """Cargo takes braces in this setting for a template."""
    return os.path.relpath(folder, start) if {"{", "}"} & set(str(folder)) else str(folder)


def _check(
    call: Call, target: Target, began: int, request: Request, needed: Sequence[str]
) -> list[tuple[_Json, Record]]:
    """What has lost its record, as when the disk was full, is compiled once more. So is an outdated script run."""
    messages = target.folder / "messages"
    for _ in range(2):
        _run(call._replace(output=messages, watch=Stalls(messages, request.build_timeout).check), needed)
        said = _messages(messages)
        found = [(artifact, target.record(artifact["filenames"][0])) for artifact in said if _is_checked(artifact)]
        lost = [artifact["filenames"][0] for artifact, record in found if record is None]
        lost += scripts.outdated(said, began)
        if not lost:
            return [(artifact, record) for artifact, record in found if record]
        for file in lost:
            Path(file).unlink(missing_ok=True)
    message = "there is no record of how cargo compiled the crate"
    raise InputError(refusal.UNREADABLE, message, help=f"delete `{target.folder}`, and try again")


def _check_arguments(request: Request) -> list[str]:
    return [
        *("check", "--message-format=json-render-diagnostics"),
        *["--tests"] * (request.kind == "tests"),
        *([f"--package={request.package}"] if request.package else []),
        *(f"--features={features}" for features in request.features),
        *["--all-features"] * request.all_features,
        *["--no-default-features"] * request.no_default_features,
    ]


def _cargo(manifest: Path, arguments: list[str], variables: dict[str, str]) -> Call:
    """In the crate's folder, where rustup and cargo look for their settings."""
    program = shutil.which(os.environ.get("CARGO") or "cargo")
    if program is None:
        help = "install Rust from https://rustup.rs or with your package manager"
        raise InputError(refusal.NO_COMPILER, "a crate needs `cargo`, which is not on PATH", help=help)
    path = manifest.parent.resolve() / manifest.name
    command = (os.path.abspath(program), *arguments, f"--manifest-path={path}", "--color=never", "--quiet")
    paths = {
        name: os.path.abspath(value)
        for name, value in os.environ.items()
        if (name in _FOLDERS and value) or (name in _PROGRAMS and "/" in value)
    }
    return Call(command, path.parent, {**os.environ, **paths, **variables}, has_children=True)


def _run(call: Call, needed: Sequence[str] = ()) -> str:
    [result] = toolchain.run_tools([call], needed)
    if result.status:
        found = _ERROR.search(result.errors)
        message = f"the crate does not build: {found[1]}" if found else "the crate does not build"
        raise toolchain.failure(refusal.DOES_NOT_COMPILE, message, result.errors)
    return result.output


def _messages(file: Path) -> list[_Json]:
    """What cargo says of each crate and of each run of a build script. A procedural macro may print here too."""
    lines = file.read_bytes().decode(errors="replace").split("\n")
    starts = ('{"reason":"compiler-artifact"', '{"reason":"build-script-executed"')
    return [json.loads(line) for line in lines if line.startswith(starts)]


def _is_checked(message: _Json) -> bool:
    """Whether it is about a crate that does more than run during the build."""
    files = message.get("filenames")
    return bool(files) and all(file.endswith(".rmeta") for file in files)


def _check_names(crate: Crate) -> None:
    """We know the standard library by the names of its crates, and would take such a one's functions for its."""
    for name in sorted(crate.below() & {"std", "core", "alloc"}):
        message = f"`{crate.name}` depends on a crate called `{name}`, which we cannot tell from the standard library's"
        raise InputError(refusal.AMBIGUOUS, message, help="give that crate another `name` in its `[lib]` section")


def _check_platform(record: Record) -> None:
    """The models take the width of `usize` and the order of bytes from this machine."""
    for platform in record.values("--target"):
        call = replay.call_of(record, [])._replace(command=(record.program, f"--target={platform}", "--print=cfg"))
        ours = {f'target_pointer_width="{sys.maxsize.bit_length() + 1}"', f'target_endian="{sys.byteorder}"'}
        if not ours <= set(toolchain.run_tools([call])[0].output.split()):
            message = f"the crate is built for `{platform}`, whose integers are not those of this machine"
            help = "verify it for this machine, with CARGO_BUILD_TARGET=host-tuple"
            raise InputError(refusal.CONSTRUCT, message, help=help)


def _order(artifact: _Json) -> tuple[str, int, str]:
    kind = artifact["target"]["kind"][0]
    return (
        artifact["package_id"],
        {"bin": 1, "test": 2, "example": 3, "bench": 3}.get(kind, 0),
        artifact["target"]["name"],
    )


def _selected(workspace: _Json, request: Request) -> list[_Json]:
    """Among the members. Cargo also takes the name of a dependency."""
    packages: list[_Json] = workspace["packages"]
    if request.package is None:
        return [package for package in packages if package["id"] in workspace["workspace_default_members"]]
    return [one for one in packages if one["id"] == request.package or _matches(request, one["name"], one["version"])]


def _is_named(record: Record, request: Request) -> bool:
    return _matches(request, record.environment["CARGO_PKG_NAME"], record.environment["CARGO_PKG_VERSION"])


def _matches(request: Request, name: str, version: str) -> bool:
    pattern, _, wanted = (request.package or "").rpartition("#")[2].replace(":", "@").partition("@")
    return fnmatchcase(name, pattern) and (not wanted or f"{version}.".startswith(f"{wanted}."))


def _may_have_harnesses(workspace: _Json, request: Request) -> bool:
    packages = _selected(workspace, request)
    folders = {Path(package["manifest_path"]).parent for package in packages}
    # A manifest may name a source outside its own folder.
    roots = {Path(target["src_path"]).parent.resolve() for package in packages for target in package["targets"]}
    folders |= {root for root in roots if not any(root.is_relative_to(folder) for folder in folders)}
    below = {Path(one["path"]) for package in packages for one in package["dependencies"] if "path" in one}
    return (
        not packages or any(map(mentions_kani, folders)) or any(mentions_kani(path, in_macros=True) for path in below)
    )
