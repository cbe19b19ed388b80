"""What `cor verify` says of a single Rust file beside its verdicts, and the options that fit one."""

import json
import os
import subprocess

import cor2x
import pytest
from support import EXAMPLES, PATH, needs, run

MISLEADING = """
#[kani::proof] fn last() { let (a, n): ([u8; 4], usize) = kani::any(); if n > 4 { return } let _ = a[n - 1]; }
#[kani::proof] fn always() { let mut n = 200u8; while n > 0 { n += 1 } assert!(false) }
#[kani::proof] fn never() { let n: u8 = kani::any(); kani::assume(n > 9); kani::assume(n < 5); assert!(false) }
#[kani::proof] fn honest() { let n: u8 = kani::any(); kani::assume(n < 9); assert!(n + 1 < 10) }
"""
KANI = """
#[kani::proof] #[kani::should_panic] fn may() { let n: u8 = kani::any(); assert!(n != 77) }
#[kani::proof] #[kani::should_panic] fn cannot() { let n: u8 = kani::any(); assert!(n / 2 < 128) }
#[kani::proof] fn covers() {
    let n: u8 = kani::any();
    kani::cover!(n / 2 == 100 && n % 2 == 1, "odd");
    kani::cover!(n / 2 == 200);
}
extern "C" { fn outside(); }
#[kani::proof] fn leaves() { unsafe { outside() } }
"""


def written(folder, text):
    (folder / "a.rs").write_text(text)
    return folder / "a.rs"


@needs("rustc")
def test_a_safe_that_misleads_has_warnings(tmp_path):
    done = run("cor", "verify", written(tmp_path, MISLEADING), "--json")
    last, always, never, honest = (json.loads(line).get("warnings") for line in done.stdout.splitlines())
    assert done.returncode == 0 and honest is None
    assert len(last) == 1 and ", 0) (line 2) overflows" in last[0]
    assert "the only run overflows" in always[0] and "no run reaches the end" in always[1]
    assert len(never) == 1 and "no run reaches the end" in never[0]


@needs("rustc")
def test_harnesses_that_should_panic_cover_or_are_refused(tmp_path):
    done = run("cor", "verify", written(tmp_path, KANI).name, cwd=tmp_path)
    assert done.returncode == 2 and "outside" in done.stderr and "leaves" in done.stderr
    assert "may: safe" in done.stdout and "cannot: unsafe" in done.stdout and "covers: safe" in done.stdout
    assert "cover at a.rs:6:5 (odd): satisfied with n = 201" in done.stdout
    assert done.stdout.endswith(": unsatisfiable\n")


@needs("rustc")
def test_a_library_file_names_the_option_for_all_its_functions(tmp_path):
    file = written(tmp_path, "pub fn first(n: u8) { assert!(n > 0) }\npub fn second() {}\n")
    [result] = cor2x.verify(file)
    assert result.verdict == "safe" and "--entries public" in result.warnings[0]
    done = run("cor", "verify", file, "--entries", "public")
    assert done.returncode == 1 and done.stdout.endswith("2 entries: 1 safe, 1 unsafe, 0 unknown, 0 refused\n")


@needs("rustc")
def test_the_edition_and_cfg_reach_the_compiler(tmp_path):
    file = written(tmp_path, "fn main() { let async = cfg!(broken); assert!(!async) }")
    assert run("cor", "verify", file, "--edition", "2015", "--cfg", "broken").returncode == 1
    assert cor2x.verify(file, edition=2021)[0].code == "R0102"


@pytest.mark.parametrize(
    ("file", "option"),
    [("a.rs", "--features=x"), ("a.cor", "--cfg=x"), ("a.cor", "--entries=tests"), ("Cargo.toml", "--edition=2021")],
)
def test_an_option_that_does_not_fit_the_input(file, option, tmp_path):
    (tmp_path / file).write_text("never read")
    for command in (["cor", "verify"], ["cor2ml"]):
        done = run(*command, file, option, cwd=tmp_path)
        assert (done.returncode, done.stdout) == (2, "") and f"U0104]: `{option.split('=')[0]}` is for" in done.stderr


@pytest.mark.parametrize("options", [{"entries": "all"}, {"edition": 2020}, {"jobs": 0}])
def test_the_api_refuses_a_value_that_no_option_takes(options):
    with pytest.raises(ValueError):
        cor2x.verify(EXAMPLES / "mc91.rs", **options)


def test_a_closed_pipe_loses_no_witness(tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    command = ["cor", "verify", EXAMPLES / "inc_max.cor", EXAMPLES / "mc91_broken.cor", "--witness", tmp_path / "w"]
    done = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE, env={**os.environ, "PATH": PATH})
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")
    assert json.loads((tmp_path / "w").read_text())["arguments"] == {"n": 102}


EXPECTED = """
struct Code(u8);
impl std::fmt::Display for Code {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result { write!(f, "E{:03}", self.0) }
}
fn check(n: u8) { assert!(n < 3, "bad {n} of {:?}", [1, 2]) }
#[test] #[should_panic(expected = "bad 3 of [1, 2]")] fn safe_formats() { check(3) }
#[test] #[should_panic(expected = "bad 3 of [1, 2]")] fn unsafe_formats() { check(4) }
#[test] #[should_panic(expected = "E007")] fn safe_displays() { panic!("{}", Code(7)) }
#[test] #[should_panic(expected = "E007")] fn unsafe_displays() { panic!("{}", Code(8)) }
#[test] #[should_panic(expected = "code: 1")] fn safe_unreachable() { let n = 1; unreachable!("{n}") }
#[test] #[should_panic(expected = "")] fn unknown_payload() { std::panic::panic_any(5) }
#[test] #[should_panic] fn safe_payload() { std::panic::panic_any(5) }
"""


@needs("rustc")
def test_the_message_that_a_test_expects_is_rendered(tmp_path):
    results = cor2x.verify(written(tmp_path, EXPECTED), entries="tests")
    assert len(results) == 7
    assert [result.verdict for result in results] == [result.entry.partition("_")[0] for result in results]
