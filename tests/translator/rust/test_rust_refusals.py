"""Rust programs that are refused: by which code, where, and how each code is explained."""

import pytest
from cor2x.translator.core.inputs import ScalarInputs
from cor2x.translator.core.interpreter import run
from cor2x.translator.diagnostics import InputError
from cor2x.translator.entries import Request
from cor2x.translator.explain import codes, explanations
from cor2x.translator.load import load, only_entry, refusals
from cor2x.translator.rust import refusal
from cor2x.translator.rust.driver import toolchain
from cor2x.translator.rust.entries.native import run_native
from cor2x.translator.source import Source, read_source
from support import ROOT, needs

pytestmark = needs("rustc")

REFUSED = sorted((ROOT / "tests" / "refused").glob("*.rs"))
RUST_CODES = [code for code in codes() if code.startswith("R")]


def refused(work, *arguments):
    with pytest.raises(InputError) as caught:
        work(*arguments)
    return caught.value


@pytest.mark.parametrize("path", REFUSED, ids=lambda path: path.stem)
def test_refusal_is_the_one_on_the_second_line(path):
    source = read_source(str(path))._replace(name="file")
    assert refused(load, source).summary() == "file:" + source.text.split("\n")[1].removeprefix("// ")


@pytest.mark.parametrize("code", RUST_CODES)
def test_example_gives_its_code_and_repair_is_accepted(code, monkeypatch):
    def attempt(text):
        source = Source("example.rs", text, "rust")
        [program] = load(source)
        if code == refusal.NATIVE:
            assert run_native(only_entry(source, Request()), program, run(program, ScalarInputs([1])), 10).status == 0

    attempt(explanations()[code].repair)
    if code == refusal.NO_COMPILER:
        monkeypatch.setenv("RUSTC", "/nowhere/rustc")
    assert refused(attempt, explanations()[code].example).code == code


def test_every_code_is_explained_and_in_the_docs():
    assert sorted(value for name, value in vars(refusal).items() if name.isupper() and name[0] != "_") == RUST_CODES
    page = (ROOT / "docs" / "rust.md").read_text(encoding="utf-8")
    assert [code for code in RUST_CODES if code not in page] == []


def test_compile_error_has_rustcs_message_under_the_users_file_name():
    error = refused(load, Source('-a "b".rs', "fn main() {\n    let n: u8 = true;\n}", "rust"))
    assert (error.code, error.labels[0].span[:2]) == (refusal.DOES_NOT_COMPILE, (2, 17))
    assert "error[E0308]" in error.details
    assert '--> -a "b".rs:2:17' in error.details
    assert "cor2x" not in error.details


def test_what_is_too_much_for_rustc_is_refused_briefly(monkeypatch):
    monkeypatch.setattr(toolchain, "_LEAST_SECONDS", 1)
    for text in ("const X: u8 = loop {}; fn main() { X; }", f"fn main() {{ {'(' * 50_000}1{')' * 50_000}; }}"):
        error = refused(load, Source("a.rs", text, "rust"))
        assert error.code == refusal.LIMIT and len(str(error)) < 300


def test_unclosed_brace_is_placed_within_the_file():
    assert refused(load, Source("a.rs", "fn main() {\n", "rust")).labels[0].span.line == 1


def test_what_the_entry_cannot_reach_does_not_matter():
    text = """
        struct Bomb;
        impl Drop for Bomb { fn drop(&mut self) {} }
        fn elsewhere(items: Vec<f64>, p: *mut u8) -> Box<dyn Fn()> { Bomb; Box::new(|| ()) }
        fn main() { if false { elsewhere(Vec::new(), std::ptr::null_mut()); } }
    """
    assert list(load(Source("a.rs", text, "rust"))[0].functions) == ["main"]


def test_check_needs_no_entry_but_refuses_what_one_reaches():
    assert list(refusals(Source("a.rs", "pub struct OnlyAType;", "rust"))) == []
    assert [error.code for error in refusals(Source("a.rs", "fn f(x: *mut u8) {}", "rust"))] == [refusal.TYPE]
