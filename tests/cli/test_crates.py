"""The commands on real crates, as a user runs them."""

import json
import os
import signal
import subprocess

import cor2x
import pytest
from support import PATH, eventually, needs, processes_using, run

pytestmark = needs("cargo")

MANIFEST = """[package]
name = "shapes"
version = "0.1.0"
edition = "2021"

[features]
default = ["plain"]
plain = []
extra = []

[workspace]
"""
LIB = """pub mod limits;
extern "C" { fn outside(); }
fn leave() { unsafe { outside() } }

pub fn share(total: u32, parts: u32) -> u32 { limits::divide(total, parts) }
pub fn successor(n: u8) -> u8 { n + 1 }
/// # Panics
/// On zero.
pub fn strict(n: u8) { assert!(n != 0) }
pub fn never_leaves(n: u8) { if n as u32 > 255 { leave() } }
pub fn leaves(n: u8) { if n == 7 { leave() } }
pub fn leaves_too() { leave() }
pub fn fails_or_leaves(n: u32) { if n / 3 == 41_111 { panic!("rare") } leave() }
pub fn generic<T: Unmet>(value: T) -> T { value }
pub trait Unmet {}
#[cfg(feature = "plain")] pub fn plain() {}
#[cfg(feature = "extra")] pub fn extra() {}

#[cfg(test)]
mod tests {
    #[test] fn passes() { assert_eq!(super::share(6, 3), 2) }
    #[test] fn fails() { assert_eq!(super::share(6, 3), 3) }
    #[test] #[should_panic(expected = "by zero")] fn panics() { super::share(1, 0); }
    #[test] #[should_panic] fn returns() { super::share(1, 1); }
    #[test] #[should_panic(expected = "small")] fn says_otherwise() { panic!("too big") }
    #[test] #[should_panic(expected = "7")] fn formats() { let n = super::share(7, 1); panic!("{n} is too big") }
}
"""
LIMITS = """pub(crate) fn divide(a: u32, b: u32) -> u32 {
    a / b
}
pub fn half(n: u32) -> u32 { divide(n, 2) }
"""
# Safe, since no cube is the sum of two others, but beyond any of the engines.
HARD = "pub fn {}(a: u32, b: u32, c: u32) {{ let (a, b, c) = (a as i128 + 1, b as i128 + 1, c as i128); {} }}\n"
CUBES = "assert!(a * a * a + b * b * b != c * c * c)"


def crate_in(folder, **sources):
    (folder / "src").mkdir(parents=True)
    (folder / "Cargo.toml").write_text(MANIFEST)
    for name, text in sources.items():
        (folder / "src" / f"{name}.rs").write_text(text)
    return folder


@pytest.fixture(scope="module")
def crate(tmp_path_factory):
    return crate_in(tmp_path_factory.mktemp("shapes"), lib=LIB, limits=LIMITS)


def rows_of(done):
    rows = [json.loads(line) for line in done.stdout.splitlines()]
    assert len({row["entry"] for row in rows}) == len(rows)
    return {row["entry"]: row for row in rows}


def test_json_has_a_line_for_each_entry_and_a_witness_replays(crate, tmp_path):
    done = run("cor", "verify", ".", "--json", "--witness", tmp_path / "w.json", cwd=crate)
    rows = rows_of(done)
    assert done.returncode == 1, done.stderr
    assert {name: row["verdict"] for name, row in rows.items()} == {
        **dict.fromkeys(["limits::half", "never_leaves", "plain"], "safe"),
        **dict.fromkeys(["share", "successor", "strict", "fails_or_leaves"], "unsafe"),
        **dict.fromkeys(["leaves", "leaves_too", "generic"], "error"),
    }
    assert (rows["limits::half"]["file"], rows["share"]["file"]) == ("src/limits.rs", "src/lib.rs")
    assert rows["share"]["position"] == "src/limits.rs:2:5"
    assert [name for name, row in rows.items() if row.get("documented")] == ["strict"]
    assert [call.split(":")[0] for call in rows["leaves"]["calls"]] == ["leave at src/lib.rs", "leaves at src/lib.rs"]
    assert "verifying 10 entries" in done.stderr and "10 entries: 3 safe" in done.stderr
    replayed = run("cor", "run", crate, "--witness", tmp_path / "w.json")
    assert replayed.returncode == 1 and " 2 |     a / b\n" in replayed.stdout


def test_cargo_cor_finds_the_manifest_above_and_ends_with_a_summary(crate):
    done = run(
        "cargo",
        "cor",
        "--no-overflow",
        "--no-default-features",
        "-F",
        "extra",
        "-j",
        "1",
        "--no-cache",
        cwd=crate / "src",
    )
    assert done.returncode == 1, done.stderr
    assert "lib.rs: extra: safe" in done.stdout and ": plain:" not in done.stdout and "successor: safe" in done.stdout
    summary = done.stdout.rpartition("\n\n")[2].splitlines()
    assert summary[2] == "      share(0, 0);"
    summary = [line for line in summary if not line.startswith("      ")]
    assert summary[:2] == ["failures:", "  share at limits.rs:2:5: attempt to divide by zero"]
    assert "# Panics" in summary[3] and summary[4].startswith("  strict at ")
    assert summary[6].startswith("  2  R01") and "outside" in summary[6] and "generic" in summary[7]
    assert summary[8:] == [
        "10 entries: 4 safe (1 with a warning), 2 unsafe, 1 unsafe as documented, 0 unknown, 3 refused"
    ]


@pytest.mark.parametrize(("entry", "status"), [("strict", 0), ("leaves", 3), ("absent", 2)])
def test_the_status_of_a_crate(entry, status, crate):
    assert run("cor", "verify", crate / "Cargo.toml", "--entry", entry).returncode == status


def test_tests_are_entries_and_may_have_to_panic(crate, tmp_path):
    done = run("cor", "verify", crate, "--entries", "tests", "--json", "--witness", tmp_path / "w.json")
    assert {name.removeprefix("tests::"): row["verdict"] for name, row in rows_of(done).items()} == {
        **dict.fromkeys(["passes", "panics", "formats"], "safe"),
        **dict.fromkeys(["fails", "returns", "says_otherwise"], "unsafe"),
    }
    assert run("cor", "run", crate, "--witness", tmp_path / "w.json").returncode == 1


def test_the_other_commands_take_one_entry_and_translators_no_point(crate):
    assert run("z3", "-in", stdin=run("cor2chc", crate, "--entry", "successor").stdout).stdout == "unsat\n"
    assert "U0101" in run("cor2py", crate).stderr
    for command in (["cor2ml"], ["cor", "check"]):
        done = run(*command, crate, "--entry", "never_leaves")
        assert done.returncode == 2 and "outside" in done.stderr and "lib.rs:3:" in done.stderr
    assert run("cor", "run", crate, "--entry", "leaves", "6").returncode == 0
    assert run("cor", "run", crate, "--entry", "leaves", "7").returncode == 2
    [result] = cor2x.verify(crate, entry="extra", features="extra")
    assert (result.verdict, result.caveat) == ("safe", "")


def test_no_output_replaces_a_source_of_the_crate(crate):
    assert "U0102" in run("cor", "verify", crate, "--witness", crate / "src" / "limits.rs").stderr
    assert (crate / "src" / "limits.rs").read_text() == LIMITS


@pytest.mark.parametrize(("text", "said"), [("pub fn f() -> u8 { true }", "E0308"), ("fn private() {}", "R0103")])
def test_a_crate_that_does_not_build_or_has_no_entry(text, said, tmp_path):
    done = run("cargo", "cor", cwd=crate_in(tmp_path, lib=text))
    assert (done.returncode, done.stdout) == (2, "") and said in done.stderr


def test_cargo_cor_outside_a_crate(tmp_path):
    for options in ([], ["--manifest-path", "absent/Cargo.toml"]):
        done = run("cargo", "cor", *options, cwd=tmp_path)
        assert done.returncode == 2 and "U0105" in done.stderr


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_a_signal_leaves_nothing_behind(number, tmp_path):
    crate = crate_in(tmp_path / "crate", lib="".join(HARD.format(name, CUBES) for name in "fgh"))
    (scratch := tmp_path / "scratch").mkdir()
    environment = {**os.environ, "PATH": PATH, "TMPDIR": str(scratch)}
    pipes = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE}
    with subprocess.Popen(["cor", "verify", crate, "-j", "2"], env=environment, text=True, **pipes) as process:
        try:
            assert "verifying 3 entries\n" in process.stderr
            assert eventually(lambda: len(processes_using(scratch)) >= 7, 30)
        finally:
            process.send_signal(number)
        process.wait(20)
    assert eventually(lambda: not processes_using(scratch), 10 if number == signal.SIGKILL else 0)
    assert eventually(lambda: not list(scratch.iterdir()))


def test_two_entries_of_one_name(tmp_path):
    crate_in(tmp_path, main="fn main() {}")
    (tmp_path / "src" / "bin").mkdir()
    (tmp_path / "src" / "bin" / "other.rs").write_text("fn main() { panic!() }")
    done = run("cor", "run", ".", "--entry", "main", cwd=tmp_path)
    assert done.returncode == 2 and "src/bin/other.rs:main, src/main.rs:main" in done.stderr
    assert run("cor", "run", ".", "--entry", "other.rs:main", cwd=tmp_path).returncode == 1
    assert run("cor", "run", ".", "--entry", "src/main.rs:main", cwd=tmp_path).returncode == 0
