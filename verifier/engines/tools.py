"""Find other people's programs, and run them without a shell."""

import os
import selectors
import shutil
import subprocess
import sysconfig
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import IO, NamedTuple

from ...translator.diagnostics import InputError, printable

_MOST_BYTES = 32 << 20  # that a tool may print


class Tool(NamedTuple):
    engine: str
    command: str
    version_flag: str
    version_pattern: str
    source: str  # how to get it

    @property
    def setting(self) -> str:
        return f"COR2X_{self.engine.upper()}"

    def find(self) -> str | None:
        """A setting that names no program is never passed over for PATH, which may hold another version."""
        found = shutil.which(os.path.expanduser(os.environ.get(self.setting) or self.command))
        return found and os.path.abspath(found)

    def require(self) -> str:
        if found := self.find():
            return found
        if setting := os.environ.get(self.setting):
            message = f"{self.setting} is `{setting}`, which is no program that can be run"
            raise InputError("U0301", message, help="give the program's path, without arguments, or unset it")
        message = f"the engine `{self.engine}` is not installed: `{self.command}` is not on PATH"
        raise InputError("U0301", message, help=f"{self.source}; then put it on PATH, or its path in {self.setting}")


TOOLS = {
    tool.engine: tool
    for tool in (
        Tool("mochi", "mochi", "-v", r"Build: (\S+)", "run `make mochi`, which builds github.com/hopv/MoCHi"),
        Tool("hoice", "hoice", "-V", r"hoice (\d\S*)", "build github.com/hopv/hoice with cargo"),
        Tool("eldarica", "eld", "-h", r"Eldarica v(\S*[^\s.])", "get github.com/uuverifiers/eldarica, and Java"),
        Tool("golem", "golem", "--version", r"Golem (\d\S*)", "build github.com/usi-verification-and-security/golem"),
    )
}


class Output(NamedTuple):
    status: int | None  # none if we stopped it
    stdout: str
    stderr: str = ""

    def describe(self) -> str:
        """For output that holds no verdict."""
        said = " ".join(f"{self.stdout[:1000]} {self.stderr[:1000]}".split())
        if self.status is None:
            ending = "was stopped"
        else:
            ending = f"died of signal {-self.status}" if self.status < 0 else f"ended with status {self.status}"
        return f"it {ending} and said: {printable(said[:200])}" if said else f"it {ending} and said nothing"


def run_tool(tool: Tool, arguments: Sequence[str], seconds: float, folder: Path) -> Output:
    path = tool.require()
    # MoCHi calls HoIce and HorSat2, and HoIce calls Z3, which our own environment has.
    helpers = [os.path.dirname(found) for found in (path, TOOLS["hoice"].find()) if found]
    settings = {
        "PATH": os.pathsep.join([os.environ.get("PATH", os.defpath), *helpers, sysconfig.get_path("scripts")]),
        # A killed JVM would leave its counters in /tmp, whatever TMPDIR says.
        "JAVA_TOOL_OPTIONS": f"{os.environ.get('JAVA_TOOL_OPTIONS', '')} -XX:-UsePerfData".strip(),
    }
    output = run_program([path, *arguments], seconds, folder, settings)
    kept = (line for line in output.stderr.splitlines(True) if not line.startswith("Picked up JAVA_TOOL_OPTIONS"))
    return output._replace(stderr="".join(kept))


def run_program(
    command: Sequence[str],
    seconds: float,
    folder: Path,
    settings: Mapping[str, str] | None = None,
    stdin: IO[bytes] | None = None,
) -> Output:
    """Call this in a worker: whatever the program starts stays in the worker's process group, and ends with it."""
    try:
        process = subprocess.Popen(
            command,
            cwd=folder,
            env={**os.environ, "TMPDIR": str(folder), **(settings or {})},
            stdin=stdin or subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
        )
    except OSError as error:
        return Output(126, "", f"cannot be started: {error.strerror}")
    with process:
        try:
            return _collect(process, time.monotonic() + seconds)
        finally:
            process.kill()


def _collect(process: subprocess.Popen[bytes], deadline: float) -> Output:
    assert process.stdout and process.stderr
    streams = {process.stdout.fileno(): bytearray(), process.stderr.fileno(): bytearray()}
    status = None
    with selectors.DefaultSelector() as selector:
        for pipe in streams:
            selector.register(pipe, selectors.EVENT_READ)
        while status is None and time.monotonic() < deadline and sum(map(len, streams.values())) <= _MOST_BYTES:
            # Its children may hold the pipes open, so the end is its own exit, once all that it wrote is read.
            ended = process.poll()
            ready = selector.select(0 if ended is not None else 0.05 if selector.get_map() else 0.001)
            for key, _ in ready:
                if data := os.read(key.fd, 1 << 16):
                    streams[key.fd] += data
                else:
                    selector.unregister(key.fd)
            status = None if ready else ended
    return Output(status, *(data.decode(errors="replace") for data in streams.values()))
