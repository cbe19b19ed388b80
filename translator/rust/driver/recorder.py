"""Stands between cargo and rustc. It gives our flags to each crate that is checked, and records how it was compiled.

Cargo starts this file as a script for every call of rustc, so it imports little, and nothing of ours.
"""

import json
import os
import re
import sys
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

PLAN = "COR2X_PLAN"  # the variable that holds a `Plan`

_WITHOUT_VALUE = ("--test", "--verbose", "--version", "--help", "-O", "-g", "-v", "-V", "-vV", "-h")
# Of the options that steer the compiler, those that leave a crate's meaning and our dumps alone.
_KEPT = re.compile(
    r"-C(metadata|extra.filename|panic|target.\w+|link(?!.dead.code|er.plugin)[\w-]*|relocation.model|code.model)(=|$)"
    r"|-Z(crate.attr|unstable.options|next.solver|polonius|force.unstable.if.unmarked)(=|$)"
    r"|(?!-[CZOg]|--(cap-lints|remap-path-\w+)=)"
)
_OUTPUTS = ("--emit=", "--out-dir=", "--error-format=", "--json=", "--diagnostic-width=", "--color=")
_OWN_VARIABLES = re.compile(r"CARGO$|CARGO_(PKG|MANIFEST|CRATE|BIN)_|OUT_DIR$|RUSTUP_TOOLCHAIN$")
_JOB_SERVER = ("CARGO_MAKEFLAGS", "MAKEFLAGS", "MFLAGS")

_Compiled = tuple[int, dict[str, Any]]  # rustc's exit status, and the fields of the record that it changes


class Plan(NamedTuple):
    folder: str  # cargo's target folder, which also takes the records
    options: list[str]
    variables: dict[str, str]  # for rustc alone: a build script that saw them would switch on unstable features
    inherited: dict[str, int]  # the user's variables, by checksum. They may be secret, so they are not recorded.
    kani: bool
    python_path: list[str]


class Record(NamedTuple):
    """How cargo had one crate compiled."""

    id: str  # new each time
    program: str
    root: str
    options: list[str]  # each with its value attached, and none about outputs
    folder: str
    environment: dict[str, str]
    metadata: str  # the file that the crates above it read
    stamps: dict[str, list[int]]  # of the files that it read, by their printed names
    kani: bool = False
    lax: bool = False  # it compiles only with Kani's forms of the standard macros
    variables: Sequence[str] = ()  # that it asked for, as with `env!`

    def values(self, option: str) -> list[str]:
        return values(self.options, option)

    @property
    def crate_name(self) -> str:
        return self.values("--crate-name")[0]

    def changed_file(self) -> str | None:
        paths = {os.path.join(self.folder, name): old for name, old in self.stamps.items()}
        return next((path for path, old in paths.items() if old and stamp_of(path) != old), None)


def values(options: Iterable[str], option: str) -> list[str]:
    return [word[len(option) + 1 :] for word in options if word.startswith(f"{option}=")]


def record_path(folder: str, metadata: str) -> str:
    return os.path.join(folder, "records", f"{os.path.splitext(os.path.basename(metadata))[0]}.json")


def read_record(path: str) -> Record | None:
    try:
        with open(path, encoding="ascii") as file:
            return Record(*json.load(file))
    except (OSError, ValueError, TypeError):
        return None


def checksum(value: str) -> int:
    return zlib.crc32(os.fsencode(value))


def files_read(dep_info: str) -> list[str]:
    """From what `--emit=dep-info` writes, which has an empty rule for each."""
    with open(dep_info, encoding="utf-8", errors="surrogateescape") as file:
        return [line[:-2].replace("\\ ", " ") for line in file if line.endswith(":\n") and not line.startswith("# ")]


def variables_read(dep_info: str) -> list[str]:
    with open(dep_info, encoding="utf-8", errors="surrogateescape") as file:
        return re.findall(r"^# env-dep:([^=\n]+)", file.read(), re.M)


def stamp_of(path: str) -> list[int]:
    """A date can be set back, but not the time of the last change. Files that were written together share both."""
    try:
        status = os.stat(path)
    except OSError:
        return [0, 0, 0]
    return [status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino]


def _attached(arguments: Iterable[str]) -> Iterator[str]:
    words = iter(arguments)
    for word in words:
        if word.startswith("@"):
            with open(word[1:], encoding="utf-8") as file:
                yield from _attached(file.read().splitlines())
        elif word in _WITHOUT_VALUE or word == "-" or not word.startswith("-"):
            yield word
        elif word.startswith("--"):
            whole = word if "=" in word else f"{word}={next(words, '')}"
            yield whole.replace("--codegen=", "-C", 1) if whole.startswith("--codegen=") else whole
        else:
            yield word if len(word) > 2 else word + next(words, "")


def _main(program: str, arguments: list[str]) -> int:
    plan = Plan(*json.loads(os.environ[PLAN]))
    words = list(_attached(arguments))
    names, suffixes = values(words, "--crate-name"), values(words, "-Cextra-filename")
    if names != [os.environ.get("CARGO_CRATE_NAME")]:
        # A question from cargo, or a build script that tries what the compiler can do.
        os.execvp(program, [program, *arguments, *["--cfg=kani"] * (plan.kani and "--print=cfg" in words)])
    # A build script or a procedural macro, or what they use, is compiled as it is. Only its files matter to us.
    is_run = "link" in ",".join(values(words, "--emit")).split(",")
    unchanged = [program, *(word for word in words if not word.startswith("--cap-lints=")), "--cap-lints=allow"]
    if _is_downloaded() if is_run else not suffixes:
        os.execvp(program, unchanged)

    root = next(word for word in words if not word.startswith("-"))
    stem = os.path.join(values(words, "--out-dir")[0], names[0] + "".join(suffixes[:1]))  # a `cdylib` has none
    metadata = os.path.join(os.path.dirname(stem), f"lib{os.path.basename(stem)}.rmeta")
    record = Record(os.urandom(8).hex(), program, root, [], os.getcwd(), {}, metadata, {})
    if is_run:
        return _recorded(plan, record, f"{stem}.d", lambda: (_status(unchanged), {}))

    outputs = [word for word in words if word.startswith(_OUTPUTS)]
    options = [word for word in words if word != root and word not in outputs and _KEPT.match(word)]
    environment = {
        name: value
        for name, value in os.environ.items()
        if name not in (PLAN, *_JOB_SERVER)
        and (plan.inherited.get(name) != checksum(value) or _OWN_VARIABLES.match(name))
    }
    record = record._replace(options=options + plan.options, environment=environment)
    if "--test" not in words and "--crate-type=bin" not in words:
        outputs.append("-Zalways-encode-mir")
    return _recorded(plan, record, f"{stem}.d", lambda: _check(plan, record, outputs, f"{stem}.d"))


def _is_downloaded() -> bool:
    home = os.environ.get("CARGO_HOME") or os.path.expanduser("~/.cargo")
    places = (os.path.join(home, "registry", ""), os.path.join(home, "git", ""))
    return os.environ.get("CARGO_MANIFEST_DIR", "").startswith(places)


def _status(command: list[str]) -> int:
    return os.waitstatus_to_exitcode(os.waitpid(os.posix_spawnp(command[0], command, os.environ), 0)[1])


def _check(plan: Plan, record: Record, outputs: list[str], dep_info: str) -> _Compiled:
    os.environ.update(plan.variables)
    if plan.kani:
        return _kani_check(plan)(plan.folder, record._asdict(), outputs, dep_info)
    return _status([record.program, record.root, *record.options, *outputs]), {}


def _recorded(plan: Plan, record: Record, dep_info: str, compile_it: Callable[[], _Compiled]) -> int:
    path = record_path(plan.folder, record.metadata)
    with open(path, "w", encoding="ascii") as file:
        began = stamp_of(path)[2]
        status, changes = compile_it()
        record = record._replace(**changes)
        if status == 0:
            record = record._replace(variables=variables_read(dep_info))
            # A build script may set one to what the user's is today. Cargo has stored these values anyway.
            record.environment.update({name: os.environ[name] for name in record.variables if name in os.environ})
            for name in files_read(dep_info):
                stamp = stamp_of(name)
                # A procedural macro may write a file into the target folder each time that it runs.
                is_generated = os.path.normpath(name).startswith(plan.folder)
                record.stamps[name] = [] if is_generated else stamp if stamp[2] <= began else [0]
            json.dump(record, file)
    return status if status >= 0 else 128 - status


def _kani_check(plan: Plan) -> Any:
    import importlib
    import site

    site.main()
    sys.path[:0] = plan.python_path
    return importlib.import_module("cor2x.translator.rust.driver.harnesses").check


if __name__ == "__main__":
    try:
        sys.exit(_main(sys.argv[1], sys.argv[2:]))
    except OSError as error:
        sys.exit(f"error: {error}")
