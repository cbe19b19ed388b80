"""What many tests share: where things are, which tools exist, and how to call a command."""

import os
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
PROGRAMS = ROOT / "tests" / "programs"
FUZZ = int(os.environ.get("COR2X_FUZZ", "1"))
SEED = int(os.environ.get("COR2X_SEED", "0"))
# The commands under test stand beside the interpreter, whether or not its environment is active.
PATH = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
CHROMIUM = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
    --disable-component-update --disable-sync --allow-file-access-from-files --window-size=1400,900"""


def needs(tool):
    """For a tool that CI installs."""
    return pytest.mark.skipif(shutil.which(tool) is None, reason=f"required tool `{tool}` is not on PATH")


def uses(tool):
    """For an outside verifier, which no package registry has."""
    return pytest.mark.skipif(shutil.which(tool) is None, reason=f"`{tool}` is not on PATH")


def run(*command, stdin="", env=None, timeout=120, **options):
    environment = {**os.environ, "PATH": PATH, **(env or {})}
    arguments = [str(word) for word in command]
    return subprocess.run(
        arguments, input=stdin, env=environment, timeout=timeout, capture_output=True, encoding="utf-8", **options
    )


def browse(page):
    """The document, once Chromium has run its scripts."""
    flags = [*CHROMIUM.split(), f"--user-data-dir={page.parent / 'chromium'}", *["--no-sandbox"] * (os.geteuid() == 0)]
    return run("chromium", *flags, "--dump-dom", page.as_uri()).stdout


def expected(path):
    """The verdict on a program's `// expect:` line."""
    return re.search(r"// expect: (\w+)", Path(path).read_text(encoding="utf-8"))[1]


def seeds(count, weight=1):
    """The seeds of a generated test: `count` of them in `make test`, and many more and others in `make fuzz`.

    `weight` gives a larger share of `make fuzz` to a test that is too slow to have many cases in `make test`.
    """
    count *= FUZZ * weight if FUZZ > 1 else 1
    if (tally := os.environ.get("COR2X_TALLY")) and (test := os.environ.get("PYTEST_CURRENT_TEST")):
        with open(tally, "a", encoding="utf-8") as file:
            print(count, test.split("::")[-1].split()[0], file=file)
    return range(SEED * 1_000_000, SEED * 1_000_000 + count)


def processes_using(folder):
    """Those whose command line or environment names the folder."""
    found = []
    for process in Path("/proc").glob("[0-9]*"):
        try:
            if str(folder).encode() in (process / "cmdline").read_bytes() + (process / "environ").read_bytes():
                found.append(process.name)
        except OSError:
            continue
    return found


def eventually(condition, seconds=10):
    deadline = time.monotonic() + seconds
    while not (holds := condition()) and time.monotonic() < deadline:
        time.sleep(0.02)
    return holds
