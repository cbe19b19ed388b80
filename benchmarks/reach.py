"""Run `cargo cor` on other people's crates, and print how many entries are decided and why the rest are not.

The crates are Debian's packages `librust-NAME-dev`, by default those listed in reach.txt. Each is verified in a copy,
where `cargo test` then has to see every counterexample panic.
Options that this script does not know are passed on to `cargo cor`.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import time
import tomllib
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from cor2x.translator.diagnostics import printable

COLUMNS = ("safe", "unsafe", "unknown", "refused", "fault")
PLAYBACK = "cor2x_playback"


class Result(NamedTuple):
    crate: str
    seconds: float
    counts: Counter[str]
    causes: Counter[str]  # of refusals
    faults: list[str]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--crates", default="", help="names, with spaces or commas between them")
    parser.add_argument("--registry", type=Path, default=Path("/usr/share/cargo/registry"), help="unpacked crates")
    parser.add_argument("--causes", type=int, default=10, help="how many causes to print for each crate")
    parser.add_argument("--save", type=Path, help="a folder for each crate's JSON lines")
    arguments, options = parser.parse_known_args()
    names = arguments.crates.replace(",", " ").split() or Path(__file__).with_suffix(".txt").read_text().split()
    registry = arguments.registry.absolute()
    if missing := [name for name in names if not _find(registry, name)]:
        packages = " ".join(f"librust-{name.replace('_', '-')}-dev" for name in missing)
        print(f"error: {registry} lacks {', '.join(missing)}. On Debian: apt install {packages}", file=sys.stderr)
        return 2
    results: list[Result] = []
    for name in names:
        with tempfile.TemporaryDirectory(prefix="cor2x-reach-") as folder:
            results.append(_verify(_copy(registry, _find(registry, name)[-1], Path(folder)), options, arguments.save))
        _print_causes(results[-1], arguments.causes)
    counts = sum((result.counts for result in results), Counter[str]())
    causes = sum((result.causes for result in results), Counter[str]())
    total = Result("Total", sum(result.seconds for result in results), counts, causes, [])
    _print_causes(total, 3 * arguments.causes)
    print(f"| Crate | Entries | {' | '.join(map(str.title, COLUMNS))} | Decided | Time (s) |\n|---|{'--:|' * 8}")
    for result in (*results, total):
        cells = (result.crate, result.counts.total(), *(result.counts[column] for column in COLUMNS), _share(result))
        print(f"| {' | '.join(map(str, cells))} | {result.seconds:.0f} |")
    return int(any(result.faults for result in results))


def _find(registry: Path, name: str) -> list[Path]:
    """Its versions, the newest last."""
    pattern = re.compile(rf"{re.escape(name)}-(\d+)\.(\d+)\.(\d+)\S*")
    found = ((pattern.fullmatch(folder.name), folder) for folder in registry.glob("*"))
    return [folder for _, folder in sorted(([*map(int, match.groups())], folder) for match, folder in found if match)]


def _copy(registry: Path, original: Path, folder: Path) -> Path:
    """Cargo wants every dependency at hand, so the copy loses those for development, and optional ones that are not."""
    copy = Path(shutil.copytree(original, folder / original.name, ignore=shutil.ignore_patterns("Cargo.lock")))
    manifest = tomllib.loads((copy / "Cargo.toml").read_text(encoding="utf-8"))
    dropped, kept = set[str](), set[str]()
    for table in (manifest, *manifest.get("target", {}).values()):
        dropped |= {*table.pop("dev-dependencies", ()), *table.pop("dev_dependencies", ())}
        for dependencies in (table.get(kind, {}) for kind in ("dependencies", "build-dependencies")):
            for name, one in list(dependencies.items()):
                if isinstance(one, dict) and one.get("optional") and not _find(registry, one.get("package", name)):
                    del dependencies[name]
                    dropped.add(name)
            kept |= set(dependencies)
    manifest["test"] = [*manifest.get("test", ()), {"name": PLAYBACK, "path": f"tests/{PLAYBACK}.rs"}]
    features = manifest.get("features", {})
    gone = dropped - kept
    for name, implied in features.items():
        features[name] = [
            one for one in implied if one in features or re.split("[?/]", one.removeprefix("dep:"))[0] not in gone
        ]
    (copy / "Cargo.toml").write_text(_document({"workspace": {}, **manifest}), encoding="utf-8")
    sources = {"crates-io": {"replace-with": "unpacked"}, "unpacked": {"directory": str(registry)}}
    (folder / ".cargo").mkdir()
    (folder / ".cargo" / "config.toml").write_text(_document({"source": sources}), encoding="utf-8")
    return copy


def _document(table: dict[str, Any]) -> str:
    return "".join(f"{_toml(key)} = {_toml(value)}\n" for key, value in table.items())


def _toml(value: Any) -> str:
    match value:
        case dict():
            return f"{{{', '.join(f'{_toml(key)} = {_toml(item)}' for key, item in value.items())}}}"
        case list():
            return f"[{', '.join(map(_toml, value))}]"
        case _:
            return json.dumps(value, ensure_ascii=False, default=str)


def _verify(crate: Path, options: Sequence[str], save: Path | None) -> Result:
    environment = {**os.environ, "PATH": os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])}
    began = time.monotonic()
    command = ["cargo", "cor", "--json", "--playback", f"tests/{PLAYBACK}.rs", *options]
    (crate / "tests").mkdir(exist_ok=True)
    done = subprocess.run(command, cwd=crate, env=environment, capture_output=True, encoding="utf-8")
    result = Result(crate.name, time.monotonic() - began, Counter(), Counter(), [])
    if save:
        save.mkdir(parents=True, exist_ok=True)
        (save / f"{crate.name}.jsonl").write_text(done.stdout, encoding="utf-8")
    for line in map(json.loads, done.stdout.split("\n")[:-1]):
        if line.get("refused"):
            result.counts["refused"] += 1
            result.causes[line["cause"]] += 1
        elif line["verdict"] in COLUMNS:
            result.counts[line["verdict"]] += 1
        else:
            result.counts["fault"] += 1
            result.faults.append(f"{line.get('entry') or crate.name}: {line.get('reason')}")
    if not result.faults and (done.returncode not in (0, 1, 3) or not result.counts):
        result.faults.append(f"exit status {done.returncode}: {done.stderr.strip()}")
    if tests := sum(len(line.get("failures", ())) for line in map(json.loads, done.stdout.split("\n")[:-1])):
        lax = {**os.environ, "RUSTFLAGS": "--cap-lints=allow"}  # an old crate may deny a new warning
        played = subprocess.run(
            ["cargo", "test", "--test", PLAYBACK], cwd=crate, env=lax, capture_output=True, encoding="utf-8"
        )
        if f" 0 passed; {tests} failed;" not in played.stdout:
            result.faults.append(f"not all of its {tests} tests panic: {(played.stdout or played.stderr)[-2000:]}")
    return result


def _share(result: Result) -> str:
    return f"{(result.counts['safe'] + result.counts['unsafe']) / max(1, result.counts.total()):.0%}"


def _print_causes(result: Result, most: int) -> None:
    lines = [f"{result.crate}: {_share(result)} of {result.counts.total()} entries decided"]
    lines += [f"{count:6}  {cause}" for cause, count in result.causes.most_common(most)]
    if rest := result.causes.most_common()[most:]:
        lines.append(f"{sum(count for _, count in rest):6}  for {len(rest)} other causes")
    lines += [f" fault  {fault}" for fault in result.faults]
    print(*map(printable, lines), "", sep="\n", flush=True)


if __name__ == "__main__":
    sys.exit(main())
