"""`cor compare --scheduler` on a real Dask scheduler and workers, all on 127.0.0.1."""

import importlib.util
import json
import os
import shutil
import signal
import subprocess
import sys
from contextlib import ExitStack

import pytest
from fake_engines import Bench, eventually, json_lines
from support import EXAMPLES, needs, run

pytestmark = pytest.mark.skipif(
    importlib.util.find_spec("distributed") is None, reason="required tool `distributed` is not installed"
)

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
# Unless it is given a host, Dask finds its own address by aiming a socket at a public one. This stops any such attempt.
GUARD = """
import os, sys

def guard(event, arguments):
    if event in ("socket.connect", "socket.bind") and isinstance(arguments[1], tuple):
        if arguments[1][0] != "127.0.0.1":
            print(event, arguments[1], file=open(os.path.join(os.path.dirname(__file__), "stopped"), "a"))
            raise PermissionError(arguments[1])

sys.addaudithook(guard)
"""


@needs("rustc")
def test_entries_are_verified_on_a_cluster_that_has_no_compiler(tmp_path):
    bench, contact = Bench(tmp_path), tmp_path / "scheduler.json"
    (tmp_path / "sitecustomize.py").write_text(GUARD)
    (tmp_path / "a.rs").write_text("pub fn half(x: u8) { assert!(x / 2 < 200) } pub fn less(x: u8) { assert!(x != 7) }")
    guarded = {"PYTHONPATH": os.pathsep.join(filter(None, [str(tmp_path), os.environ.get("PYTHONPATH")]))}
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, "cwd": tmp_path}
    with ExitStack() as stack:
        for role, *words in (("scheduler", "--port", "0"), ("worker", "--no-nanny", "--nthreads", "2")):
            command = (sys.executable, "-m", f"distributed.cli.dask_{role}", *LOOPBACK, "--scheduler-file", contact)
            env = guarded | {"RUSTC": "absent", "DASK_TEMPORARY_DIRECTORY": str(tmp_path)}
            stack.enter_context(bench.started(*command, *words, env=env, **quiet))
        eventually(lambda: contact.exists() and contact.read_text().endswith("}"))
        options = ("--entries", "public", "--json", "--scheduler", json.loads(contact.read_text())["address"])
        done = run("cor", "verify", "a.rs", *options, cwd=tmp_path, env=guarded)
    assert sorted((line["verdict"], line.get("call")) for line in json_lines(done.stdout)) == [
        ("safe", None),
        ("unsafe", "less(7);"),
    ]
    assert not (tmp_path / "stopped").exists()


def test_a_cluster_that_loses_a_worker_then_its_client_then_its_scheduler(tmp_path):
    bench = Bench(tmp_path)
    for folder in ("guard", "client", "elsewhere"):
        (tmp_path / folder).mkdir()
    (tmp_path / "guard" / "sitecustomize.py").write_text(GUARD)
    bench.env["PYTHONPATH"] = str(tmp_path / "guard")
    for name in ("inc_max.cor", "inc_max_broken.cor"):
        shutil.copy(EXAMPLES / name, tmp_path / "client")
    contact, victim, gate = tmp_path / "scheduler.json", tmp_path / "victim", tmp_path / "gate"

    with ExitStack() as stack:

        def dask(role, *words, **env):
            command = (sys.executable, "-m", f"distributed.cli.dask_{role}", *LOOPBACK, "--scheduler-file", contact)
            quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, "cwd": tmp_path / "elsewhere"}
            env |= {"DASK_TEMPORARY_DIRECTORY": str(tmp_path / "elsewhere")}
            return stack.enter_context(bench.started(*command, *words, env=env, **quiet))

        def compare(*files):
            address = json.loads(contact.read_text())["address"]
            command = ("cor", "compare", *files, "--engine", "golem", "--json", "--scheduler", address)
            client = {"COR2X_GOLEM": "absent", "DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "1s"}
            return stack.enter_context(bench.started(*command, cwd=tmp_path / "client", env=client))

        def is_hanging():
            return "sleep 600 " in bench.processes()

        # The engine hangs whenever it finds the gate, and says on which worker.
        bench.fake("golem", f"if rm '{gate}'; then echo $WORKER > '{victim}'; sleep 600; fi; echo unknown")
        scheduler = dask("scheduler", "--port", "0")
        workers = {name: dask("worker", "--no-nanny", "--nthreads", "1", WORKER=name) for name in "ab"}
        eventually(lambda: contact.exists() and contact.read_text().endswith("}"))

        gate.touch()
        client = compare(".")
        eventually(is_hanging)
        workers[victim.read_text().strip()].kill()
        output, errors = client.communicate(timeout=60)
        rows = sorted(json_lines(output), key=lambda row: row["file"])
        assert client.returncode == 0, errors
        assert [(row["file"], row["version"]) for row in rows] == [
            ("./inc_max.cor", "9.9"),
            ("./inc_max_broken.cor", "9.9"),
        ]
        assert all("gave up" in row["reason"] for row in rows)
        assert not is_hanging()

        gate.touch()
        client = compare("inc_max.cor")
        eventually(is_hanging)
        client.send_signal(signal.SIGTERM)
        assert client.wait(30) == 128 + signal.SIGTERM
        eventually(lambda: not is_hanging(), 10)

        gate.touch()
        client = compare("inc_max.cor")
        eventually(is_hanging)
        scheduler.kill()
        _, errors = client.communicate(timeout=60)
        assert client.returncode == 2
        assert errors.startswith("error[U0305]: the scheduler was lost")

    bench.assert_clean()
    assert not (tmp_path / "guard" / "stopped").exists()
