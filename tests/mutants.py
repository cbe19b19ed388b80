"""`make mutants`: plant one fault at a time in the code that `safe` trusts, and see whether a test fails.

It works on a copy of the project. Each result is added to a file at once, so the same command goes on where it was
interrupted. `mutants.toml` lists the modules with their tests, and the survivors that are known to be harmless.
"""

import argparse
import difflib
import hashlib
import json
import os
import random
import resource
import shutil
import signal
import subprocess
import sys
import tempfile
import tomllib
from collections import Counter
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from mutation import mutated, sites

ROOT = Path(__file__).parent.parent
SETTINGS = tomllib.loads((ROOT / "tests/mutants.toml").read_text(encoding="utf-8"))
_NOT_COPIED = shutil.ignore_patterns(".*", "__pycache__", "build", "target", "*.egg-info")
_MEMORY = 8 << 30
# A mutant is taken never to end after this many times its tests' usual processor time, or wall time on a busy machine.
_SLOWER, _BUSY = 4, 30


class Mutant(NamedTuple):
    module: str
    line: int
    change: str  # the lines that go and come, which name it also after an edit elsewhere
    text: str

    @property
    def key(self):
        return hashlib.sha256(f"{self.module}\n{self.text}".encode()).hexdigest()[:16]


def modules():
    """Each with its test files, the quickest first."""
    return {
        str(path.relative_to(ROOT)): [f"tests/{name}" for name in group["tests"]]
        for group in SETTINGS["group"]
        for pattern in group["modules"]
        for path in sorted(ROOT.glob(pattern))
    }


def drawn(folder, names, count, seed):
    """One of each module, and then any place as likely as any other. A larger sample begins with a smaller one."""
    sources, parts = {name: (folder / name).read_text(encoding="utf-8") for name in names}, SETTINGS["parts"]
    places = [(name, site) for name, source in sources.items() for site in sites(source, parts.get(name, ()))]
    # Each has its own lot, so that an edit of one module leaves the sample of the others as it is.
    places.sort(key=lambda place: random.Random(f"{seed} {place[0]} {place[1][:2]}").random())
    firsts = set(dict(reversed(places)).items())
    places.sort(key=lambda place: place not in firsts)
    found = []
    for name, site in places:
        if len(found) == count:
            break
        if text := mutated(sources[name], site):
            lines = difflib.unified_diff(sources[name].split("\n"), text.split("\n"), n=0)
            change = "\n".join(f"{line[0]} {line[1:].strip()}" for line in list(lines)[2:] if line[0] in "+-").strip()
            found.append(Mutant(name, site.line, change, text))
    return found, len(places)


def _limit(seconds):
    resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    if seconds:
        resource.setrlimit(resource.RLIMIT_CPU, (round(_SLOWER * seconds),) * 2)


class Copy:
    def __init__(self, scratch):
        self.folder, self._scratch = scratch / "cor2x", scratch
        shutil.copytree(ROOT, self.folder, ignore=_NOT_COPIED)
        self._usual = {}

    @property
    def unmutated(self):
        """The processor time of the one run of each file of tests without a mutant."""
        return sum(self._usual.values())

    def _passes(self, tests, usual):
        """None if it takes far more than the `usual` seconds."""
        # A planted fault is found by its text, so its test would fail for any mutant of that line.
        command = [sys.executable, "-m", "pytest", "-xq", "--tb=line", "--assert=plain", "-k", "not planted", tests]
        with tempfile.TemporaryDirectory(dir=self._scratch) as temporary, (self._scratch / "log").open("wb") as log:
            environment = {**os.environ, "PYTHONPATH": str(self._scratch), "TMPDIR": temporary}
            options = {"stdin": subprocess.DEVNULL, "stdout": log, "stderr": log, "preexec_fn": lambda: _limit(usual)}
            with subprocess.Popen(command, cwd=self.folder, env=environment, process_group=0, **options) as process:
                try:
                    status = process.wait(usual and _BUSY * usual)
                    return None if status in (-signal.SIGKILL, -signal.SIGXCPU) else status == 0
                except subprocess.TimeoutExpired:
                    return None
                finally:
                    with suppress(ProcessLookupError):
                        os.killpg(process.pid, signal.SIGKILL)

    def _usual_seconds(self, tests):
        if tests not in self._usual:
            began = _processor_seconds()
            if not self._passes(tests, None):
                sys.exit(f"{(self._scratch / 'log').read_text(errors='replace')}\n{tests} fails without a mutant.")
            self._usual[tests] = _processor_seconds() - began
        return self._usual[tests]

    def killer(self, mutant, files):
        """The first file of tests that notices the mutant, or nothing."""
        path = self.folder / mutant.module
        original = path.read_text(encoding="utf-8")
        for tests in files:
            usual = self._usual_seconds(tests) + 1
            _write(path, mutant.text)
            passes = self._passes(tests, usual)
            _write(path, original)
            if not passes:
                return tests + " (never ends)" * (passes is None)
        return ""


def _write(path, text):
    """Python would take its compiled file for current if the size and the second are the same."""
    path.write_text(text, encoding="utf-8")
    for compiled in path.parent.glob(f"__pycache__/{path.stem}.*.pyc"):
        compiled.unlink()


def _processor_seconds():
    return sum(os.times()[:4])


def _stored(path):
    results = {}
    for line in path.read_text(encoding="utf-8").splitlines() if path.exists() else ():
        with suppress(ValueError):  # an interruption may cut a line short
            row = json.loads(line)
            results[row["key"]] = row
    return results


def is_harmless(mutant):
    known = (each for each in SETTINGS.get("harmless", ()) if each["module"] == mutant.module)
    return any(each["change"].strip() == mutant.change for each in known)


def report(mutants, results):
    """Whether each survivor is known to be harmless."""
    survivors = [mutant for mutant in mutants if not results[mutant.key]["killer"]]
    for mutant in survivors:
        print(f"\n{mutant.module}:{mutant.line} survives{', and is harmless' * is_harmless(mutant)}\n{mutant.change}")
    print("\nKilled  Mutants  Module")
    left = Counter(mutant.module for mutant in survivors)
    for module, count in sorted(Counter(mutant.module for mutant in mutants).items()):
        print(f"{count - left[module]:6}  {count:7}  {module}")
    killed, harmless = len(mutants) - len(survivors), sum(map(is_harmless, survivors))
    seconds = sum(results[mutant.key]["seconds"] for mutant in mutants) / len(mutants)
    print(f"{killed} of {len(mutants)} are killed ({killed / len(mutants):.0%}).")
    print(f"A mutant took {seconds:.1f} s of processor time on average.")
    print(f"Of the survivors, {harmless} are known to be harmless, and {len(survivors) - harmless} need a look.")
    return harmless == len(survivors)


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument(
        "modules", metavar="MODULE", nargs="*", help="a file or a folder (default: all that are listed)"
    )
    parser.add_argument("--sample", metavar="N", type=int, default=300, help="0 for all mutants (default: 300)")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--results", metavar="FILE", type=Path, default=ROOT / "build/mutants.jsonl")
    parser.add_argument("--again", action="store_true", help="try the survivors again, as after adding a test")
    arguments, listed = parser.parse_args(), modules()
    wanted = [Path(name).resolve() for name in arguments.modules] or [ROOT.resolve()]
    names = [name for name in listed if any(map((ROOT / name).resolve().is_relative_to, wanted))]
    if not names or arguments.sample < 0:
        parser.error("name a module that tests/mutants.toml lists, and a sample of 0 or more")
    arguments.results.parent.mkdir(parents=True, exist_ok=True)
    results = _stored(arguments.results)
    with tempfile.TemporaryDirectory(prefix="mutants-") as scratch, arguments.results.open("a") as file:
        copy = Copy(Path(scratch))
        mutants, total = drawn(copy.folder, names, arguments.sample or None, arguments.seed)
        print(f"{len(mutants)} of {total} mutants in {len(names)} modules", flush=True)
        for number, mutant in enumerate(mutants, 1):
            if mutant.key in results and (results[mutant.key]["killer"] or not arguments.again or is_harmless(mutant)):
                continue
            began, killer = _processor_seconds() - copy.unmutated, copy.killer(mutant, listed[mutant.module])
            seconds = round(_processor_seconds() - copy.unmutated - began, 1)
            row = {"key": mutant.key, "module": mutant.module, "line": mutant.line, "change": mutant.change}
            results[mutant.key] = row | {"killer": killer, "seconds": seconds}
            print(f"\n{json.dumps(results[mutant.key])}", file=file, flush=True)
            print(f"{number:4} {mutant.module}:{mutant.line}: {killer or 'SURVIVES'}", flush=True)
    return 0 if not mutants or report(mutants, results) else 1


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit("Interrupted. The same command goes on from here.")
