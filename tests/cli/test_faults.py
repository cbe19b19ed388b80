"""A build that hangs, a full disk, and input beyond the limits: a clear message, and nothing left behind."""

import errno
import resource
import signal
import subprocess
import sys
import tempfile

import cor2x
import pytest
from cargo_workspace import write
from cor2x.translator import limits
from cor2x.translator.diagnostics import InputError
from cor2x.translator.entries import Request
from cor2x.translator.rust.driver import stalls
from cor2x.translator.rust.driver.cargo import compile_crate
from support import EXAMPLES, eventually, needs, processes_using, run

pytestmark = needs("cargo")

FILES = {"Cargo.toml": 'package = { name = "small", version = "0.1.0" }', "src/lib.rs": "pub fn f(x: u8) { x + 1; }"}
HANGS = """fn main() {
    if let Ok(mark) = std::env::var("HANG") {
        std::fs::write(mark, "").unwrap();
        std::process::Command::new("sleep").arg("100").status().unwrap();
    }
}"""


def limit(kind, amount):
    return lambda: resource.setrlimit(kind, (amount, amount))


def test_a_build_script_that_hangs(tmp_path, monkeypatch, caplog):
    crate, mark = write(tmp_path / "crate", FILES | {"build.rs": HANGS}), tmp_path / "hangs"
    monkeypatch.setenv("HANG", str(mark))
    command = [sys.executable, "-c", "from cor2x.cli.main import cargo_cor; cargo_cor()"]
    with subprocess.Popen(command, cwd=crate, stderr=subprocess.PIPE, text=True) as process:
        assert eventually(mark.exists, 60)
        process.send_signal(signal.SIGINT)
        assert process.communicate()[1].endswith("\ninterrupted: not every entry was verified\n")
        assert process.returncode == 130
    assert not processes_using(mark)

    # The clock runs only once the script does, however busy the machine is.
    mark.unlink()
    check = stalls.Stalls.check
    monkeypatch.setattr(stalls.Stalls, "check", lambda self: mark.exists() and check(self))
    monkeypatch.setattr(stalls, "NOTE_SECONDS", 0)
    with pytest.raises(InputError, match=r"limit of 1 seconds: the build script of `small` has not ended"):
        compile_crate(crate / "Cargo.toml", Request(build_timeout=1))
    assert "the build stops after 1 s without progress" in caplog.text and not processes_using(mark)

    monkeypatch.delenv("HANG")
    assert run("cargo", "cor", "--build-timeout", "100", cwd=crate).returncode == 1
    assert sorted(path.name for path in (crate / "target").iterdir()) == ["CACHEDIR.TAG", "cor2x"]


def test_a_full_disk_spoils_no_later_run(tmp_path, monkeypatch):
    """A limit on the size of files stops cargo, or else rustc's dumps. Then come files that were cut short."""
    crate = write(tmp_path, FILES)
    for size in (0, 3000, 12_000):
        done = run("cor", "verify", crate, preexec_fn=limit(resource.RLIMIT_FSIZE, size))
        assert done.returncode == 2 and "error[S0111]" in done.stderr and "Traceback" not in done.stderr, done.stderr
    compile_crate(crate / "Cargo.toml", Request())
    [record] = crate.glob("target/cor2x/*/records/*")
    record.write_text("")
    compile_crate(crate / "Cargo.toml", Request())
    for dump in crate.glob("target/cor2x/*/outputs/*/mir/small.f.*"):
        dump.write_bytes(dump.read_bytes()[:500])
    assert [result.code for result in cor2x.verify(crate)] == ["S0111"]
    assert [result.verdict for result in cor2x.verify(crate)] == ["unsafe"]

    def full(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(tempfile, "TemporaryFile", full)
    [result] = cor2x.verify(EXAMPLES / "inc_max.rs")
    assert (result.code, result.internal) == ("S0111", False)


def test_a_target_folder_that_cannot_be_made(tmp_path):
    done = run("cargo", "cor", cwd=write(tmp_path, FILES | {"target": "a file"}))
    assert done.returncode == 2 and "cannot be written" in done.stderr and "CARGO_TARGET_DIR" in done.stderr


def test_a_crate_or_a_witness_beyond_the_limit_is_refused_under_a_cap_on_memory(tmp_path):
    crate, cap = write(tmp_path, FILES | {"src/big.rs": "", "w.json": ""}), limit(resource.RLIMIT_AS, 1 << 30)
    for name in ("src/big.rs", "w.json"):
        with (crate / name).open("r+b") as file:
            file.truncate(1 << 32)
    for command in (["verify", crate], ["run", EXAMPLES / "mc91.cor", "--witness", crate / "w.json"]):
        done = run("cor", *command, preexec_fn=cap)
        assert done.returncode == 2 and "larger than the limit of 10 MB" in done.stderr, done.stderr
    assert not (crate / "target").exists()


def test_included_data_counts_towards_the_limit(tmp_path, monkeypatch):
    files = {"src/lib.rs": 'pub const DATA: &str = include_str!("../data");', "data": "x" * 2000}
    monkeypatch.setattr(limits, "SOURCE_BYTES", 1000)
    with pytest.raises(InputError, match="the source of `small` is larger"):
        compile_crate(write(tmp_path, FILES | files) / "Cargo.toml", Request())


def test_too_little_memory_is_no_fault_of_ours():
    done = run("cor", "verify", EXAMPLES / "mc91.cor", preexec_fn=limit(resource.RLIMIT_AS, 200 << 20))
    assert done.returncode == 2 and "error[S0111]: there is not enough memory" in done.stderr, done.stderr
