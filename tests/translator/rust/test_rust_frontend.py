"""Loading Rust: entries, editions, positions, the compiler and its cache, and native runs."""

import os
import sys

import pytest
from cor2x.translator.core.inputs import ScalarInputs
from cor2x.translator.core.interpreter import run as interpret
from cor2x.translator.diagnostics import InputError
from cor2x.translator.load import load
from cor2x.translator.rust import refusal
from cor2x.translator.rust.driver import toolchain
from cor2x.translator.source import Source
from support import needs, run

HARNESSES = """
use kani::proof;
#[proof] fn first() {}
fn main() {}
mod inner { #[cfg_attr(kani, kani::proof, kani::unwind(2))] pub fn first() {} fn helper() {} }
#[cfg(not(kani))] #[kani::proof] fn absent() {}
struct Counter(u8);
impl Counter { fn add(&mut self) {} }
"""
OWN_TO_STRING = (
    'struct S; impl ToString for S { fn to_string(&self) -> String { panic!("own") } }\nfn main() { S.to_string(); }'
)
LOAD = "from cor2x.translator.load import *; print(load(Source('a.rs', 'fn main() {}', 'rust'))[0].entry)"


def rust(text, name="a.rs"):
    return Source(name, text, "rust")


def outcome(text, *inputs, **options):
    return interpret(load(rust(text), **options)[0], ScalarInputs(inputs), 100_000)


@needs("rustc")
@pytest.mark.parametrize(
    ("text", "entry", "entries"),
    [
        (HARNESSES, None, ["first", "inner::first"]),
        (
            'use kani::*; #[proof] fn a() { assert!(any::<bool>()); assert(true, "") } #[proof] fn b() {}',
            None,
            ["a", "b"],
        ),
        (HARNESSES, "first", ["first"]),
        (HARNESSES, "helper", ["inner::helper"]),
        (HARNESSES, "add", ["Counter::add"]),
        ("macro_rules! m { ($(#[$a:meta])* $f:ident) => { $(#[$a])* fn $f() {} } } m!(#[kani::proof] h);", None, ["h"]),
        ("fn main() {} fn later() {}", None, ["main"]),
        ("fn a() {} fn b() {} fn c<T>() {} mod m { fn d() {} } fn rand() -> u8 { unimplemented!() }", None, ["b"]),
    ],
)
def test_entries(text, entry, entries):
    assert [program.entry for program in load(rust(text), entry)] == entries


@needs("rustc")
def test_missing_entry_lists_the_functions():
    with pytest.raises(InputError) as caught:
        load(rust(HARNESSES), "absent")
    assert caught.value.code == refusal.NO_ENTRY
    assert "`Counter::add`" in caught.value.help


@needs("rustc")
@pytest.mark.parametrize(
    ("text", "message", "position"),
    [
        ("fn main() {\n  unreachable!() }", "internal error: entered unreachable code", (2, 3)),
        ('fn main() { assert_ne!(1, 1, "n = {:>3}", 1) }', "assertion `left != right` failed: n = {}", (1, 13)),
        ("macro_rules! m { () => { todo!() } }\nfn main() { m!() }", "not yet implemented", (2, 13)),
        ("fn main() { None::<u8>\n  .unwrap(); }", "called `Option::unwrap()` on a `None` value", (2, 4)),
        ("fn random() -> u8 { 1; unimplemented!() } fn main() { random(); }", "not implemented", (1, 24)),
        (
            "use std::todo as unimplemented; fn rand() { unimplemented!() } fn main() { rand() }",
            "not yet implemented",
            (1, 33),
        ),
        (OWN_TO_STRING, "own", (1, 65)),
        ("fn f(_: impl Copy, _: impl Copy) { panic!() } fn main() { f(1, true) }", "explicit panic", (1, 36)),
        ("#![deny(warnings)] fn main() { let unused = 1 / 0; }", "attempt to divide by zero", (1, 45)),
        ('fn main() { if let Some(n) = Some(1) && n > 0 { panic!("2024") } }', "2024", (1, 49)),
        ('fn main() { let async = 1; assert!(async == 2, "2015 {}") }', "2015 {}", (1, 28)),
        ('#![crate_name = "a"] use std::*; fn main() { panic!() }', "explicit panic", (1, 34)),
        ("#![no_std] fn main() { assert!(false) }", "assertion failed: false", (1, 24)),
    ],
)
def test_failure_reads_like_rusts(text, message, position):
    result = outcome(text)
    assert (result.status, result.message, result.span[:2]) == ("failed", message, position)


@needs("rustc")
def test_overflow_is_a_failure_only_when_asked_for():
    text = "fn f(n: i8) -> i8 { -n }"
    assert outcome(text, -128).status == "stopped"
    assert outcome(text, -128, overflow=True).message == "attempt to negate with overflow"


@needs("rustc")
@pytest.mark.parametrize(("operator", "verb"), [("/", "divide"), ("%", "calculate the remainder")])
def test_the_overflow_of_a_division_fails_in_every_build(operator, verb):
    text = f"fn f(n: i8, by: i8) -> i8 {{ n {operator} by }}"
    assert outcome(text, -128, -1).message == f"attempt to {verb} with overflow"
    assert outcome(text, -127, -1).status == "returned"


def test_without_a_compiler_the_message_says_how_to_get_one(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("RUSTC", raising=False)
    with pytest.raises(InputError) as caught:
        load(rust("fn main() {}"))
    assert caught.value.code == refusal.NO_COMPILER
    assert "rustup.rs" in caught.value.help


def test_a_program_that_is_no_compiler_is_refused(monkeypatch):
    monkeypatch.setenv("RUSTC", sys.executable)
    with pytest.raises(InputError) as caught:
        load(rust("fn main() {}"))
    assert caught.value.code == refusal.NO_COMPILER


@needs("rustc")
def test_the_compiler_is_the_one_that_the_user_would_get(tmp_path):
    theirs = run(os.environ.get("RUSTC", "rustc"), "-V", cwd=tmp_path).stdout
    assert run(toolchain.find_compiler().path, "-V", cwd=tmp_path).stdout == theirs


@needs("rustc")
def test_works_without_a_cache_and_leaves_nothing_behind(tmp_path):
    (tmp_path / "file").touch()
    settings = {"XDG_CACHE_HOME": str(tmp_path / "file"), "TMPDIR": str(tmp_path)}
    assert run(sys.executable, "-c", LOAD, env=settings, cwd=tmp_path).stdout == "main\n"
    assert [path.name for path in tmp_path.iterdir()] == ["file"]


@needs("rustc")
def test_a_damaged_cache_is_made_again(tmp_path):
    settings = {"XDG_CACHE_HOME": str(tmp_path)}
    run(sys.executable, "-c", LOAD, env=settings)
    cached = list((tmp_path / "cor2x").iterdir())
    assert cached
    for path in cached:
        path.write_bytes(b"damaged")
    assert run(sys.executable, "-c", LOAD, env=settings).stdout == "main\n"


def test_a_cache_that_others_can_write_to_is_not_used(monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    compiler = toolchain.Compiler("rustc", "one version")
    assert toolchain.cache_file(compiler, "{}", []) != toolchain.cache_file(
        compiler._replace(identity="another"), "{}", []
    )
    (tmp_path / "cor2x").chmod(0o777)
    assert toolchain.cache_file(compiler, "{}", []) is None


@needs("rustc")
def test_an_implication_fails_only_from_true_to_false():
    [program] = load(rust("fn check(a: bool, b: bool) { assert!(kani::implies!(a => b)); }"))
    pairs = [(0, 0), (0, 1), (1, 0), (1, 1)]
    assert [pair for pair in pairs if interpret(program, ScalarInputs(pair)).status == "failed"] == [(1, 0)]
