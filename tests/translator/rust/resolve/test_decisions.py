"""Calls reach what rustc chose, however its output prints them."""

import re
from pathlib import Path

import pytest
from cor2x.translator.core.inputs import ScalarInputs
from cor2x.translator.core.interpreter import run
from cor2x.translator.diagnostics import InputError
from cor2x.translator.entries import Request
from cor2x.translator.load import find_entries, load, lower_whole
from cor2x.translator.rust import refusal
from cor2x.translator.rust.resolve.instances import Instances
from cor2x.translator.source import Source
from rust_generator.compiler import results_of
from support import needs

pytestmark = needs("rustc")

TEXT = Path(__file__).with_name("decisions.rs").read_text(encoding="utf-8")
CASES = re.findall(r"^fn (case_\w+)", TEXT, re.M)
INPUTS = [(0, 1, 2), (1, 2, 3), (4, -1, 0), (-3, 2, 1), (2, 2, -5)]


def rust(text):
    return Source("a.rs", text, "rust")


def test_each_case_runs_as_it_does_natively(tmp_path):
    native = results_of(TEXT, CASES, INPUTS, tmp_path)
    source, ours = rust(TEXT.replace("\nfn case_", "\npub fn case_")), {}
    for entry in find_entries(source, Request(kind="public")):
        program = lower_whole(source, entry, True)
        outcomes = [run(program, ScalarInputs(inputs), 1_000_000) for inputs in INPUTS]
        ours[entry.name] = [None if outcome.status == "failed" else outcome.result for outcome in outcomes]
    assert ours == native


def test_an_impl_that_no_call_shows_is_the_native_one_or_is_refused(tmp_path):
    text = Path(__file__).with_name("impls.rs").read_text(encoding="utf-8")
    cases = re.findall(r"^fn ((?:case|doubt)_\w+)", text, re.M)
    native = results_of(text, cases, INPUTS[1:2], tmp_path)
    source, ours = rust(re.sub(r"^fn (?=case_|doubt_)", "pub fn ", text, flags=re.M)), {}
    for entry in find_entries(source, Request(kind="public")):
        try:
            ours[entry.name] = [run(lower_whole(source, entry, True), ScalarInputs(INPUTS[1])).result]
        except InputError as error:
            ours[entry.name] = error.code
    assert ours == {name: refusal.AMBIGUOUS if name.startswith("doubt_") else native[name] for name in cases}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('mod app { pub fn start() { panic!("imported") } } use app::start as main; fn last() {}', "imported"),
        (
            """mod core { pub mod panicking { pub fn panic(_: &str) {} } }
            fn main() { core::panicking::panic("not this"); None::<u8>.expect("but this"); }""",
            "but this",
        ),
        ('struct u8; fn main() { let _ = (u8, 1u8); panic!("hidden") }', "hidden"),
        (
            """#![feature(specialization)]
            trait Fail { fn fail(&self); }
            impl<T> Fail for T { default fn fail(&self) {} }
            impl<T: Send> Fail for Option<T> { fn fail(&self) { panic!("special") } }
            fn main() { 1.fail(); Some(1).fail() }""",
            "special",
        ),
        (
            """struct E;
            impl std::fmt::Debug for E { fn fmt(&self, _: &mut std::fmt::Formatter) -> std::fmt::Result { todo!() } }
            fn main() -> Result<(), E> { Err(E) }""",
            "not yet implemented",
        ),
    ],
)
def test_a_whole_program_fails_where_it_does_natively(text, message):
    assert run(load(rust(text))[0], ScalarInputs([])).message == message


def test_a_call_that_rustc_does_not_make_is_refused(monkeypatch):
    find = Instances.find
    monkeypatch.setattr(Instances, "find", lambda self, wanted, within=(), **more: [] if within else find(self, wanted))
    with pytest.raises(InputError, match="`helper` is not among those that rustc makes") as caught:
        load(rust("fn helper() {} fn main() { helper() }"))
    assert caught.value.code == refusal.AMBIGUOUS


@pytest.mark.parametrize(
    ("real", "message"),
    [
        (set(), "may call `main::{closure#0}` where the real one does not"),
        ({"crate::main::{closure#0}", "crate::other"}, "may call `other` where our model does not"),
    ],
)
def test_a_model_that_calls_other_code_than_the_library_is_refused(real, message, monkeypatch):
    source = rust("fn other() {} fn main() { Some(1).map(|n| n); }")
    assert run(load(source)[0], ScalarInputs([])).status == "returned"
    monkeypatch.setattr(Instances, "reached", lambda self, starts: real)
    with pytest.raises(InputError, match=re.escape(message)):
        load(source)
