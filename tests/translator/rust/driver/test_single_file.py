"""What rustc prints for a program of one file, and for our models."""

import gc
import os
import re
import subprocess

import pytest
from cor2x.translator.diagnostics import InputError, Span
from cor2x.translator.entries import Request
from cor2x.translator.rust import refusal
from cor2x.translator.rust.driver.model_crate import digested_models
from cor2x.translator.rust.driver.outline import outlines
from cor2x.translator.rust.driver.single import compile_file
from cor2x.translator.rust.driver.text import Edit, Extent, Text
from cor2x.translator.rust.driver.toolchain import find_compiler
from cor2x.translator.source import Source
from support import needs

pytestmark = needs("rustc")

PLAIN = """#![crate_name = "other"]
mod ring { pub struct Ring; impl Ring { pub fn put(&self) -> impl Copy { let f = || 1u8; f() } } }
fn same() -> u8 { 1 }
fn Same() -> u8 { 2 }
fn main() { assert!(same() < Same()); }
"""

HARNESSES = """
use kani::*;
macro_rules! forward { ($(#[$a:meta])* $name:ident $body:block) => { $(#[$a])* fn $name() $body } }
macro_rules! whole { ($item:item) => { #[kani::proof] $item } }
forward!(#[kani::proof] by_macro { cover!(1 < 2); });
whole!(pub fn by_item() {});
/// Documented.
#[cfg_attr(kani, kani::proof, kani::unwind(2))]
#[kani::should_panic]
pub(crate) fn conditional() { #![allow(unused)] assert!(any::<bool>()); assert(true, "") }
#[proof] #[kani::stub(a, b)] #[kani::stub(c, d)] fn imported() { let _: std::num::NonZeroU8 = any(); }
#[derive(kani::Arbitrary)] struct Plain;
impl Plain { #[kani::requires(n > 0)] const unsafe fn contract<T: Into<Vec<u8>>>(n: u8, t: T) -> T where T: Copy { t } }
#[kani::proof] fn sequences() {
    let mut array = [1, 2];
    slice::any_slice_of_array_mut(&mut array).len() + vec::any_vec::<u8, 3>().len() + vec::exact_vec::<u8, 3>().len();
}
"""

INVARIANTS = """
use kani::Invariant;
struct Even(u8);
impl Invariant for Even { fn is_safe(&self) -> bool { self.0 % 2 == 0 } }
#[derive(Invariant)] struct Unit;
#[derive(Invariant)] pub struct Pair(pub u8, /** Second. */ Even);
#[derive(Invariant)] struct Named<T: Into<Option<T>>, const N: usize = 1> where T: Sized, { pub a: T, b: Pair, }
#[derive(Invariant)] struct Bounded<T: Into<Option<T>>>(T) where T: Sized;
#[derive(Invariant)] enum Either { Neither, Left(bool, Even), Right { even: Even } }
#[derive(PartialEq)] struct NoDebug(u8);
fn check() {
    assert!(Unit.is_safe() && Pair(1, Even(2)).is_safe() && !Pair(2, Even(1)).is_safe());
    assert!(Named::<_, 2> { a: Even(0), b: Pair(0, Even(0)) }.is_safe() && !Bounded(Even(1)).is_safe());
    assert!(Either::Neither.is_safe() && !Either::Left(true, Even(1)).is_safe());
    assert!(Either::Right { even: Even(2) }.is_safe() && !Either::Right { even: Even(3) }.is_safe());
    let (message, n): (String, std::num::NonZeroU8) = (String::new(), kani::any());
    assert!(true, message);
    assert_ne!(NoDebug(0), NoDebug(n.get()), "{}", 1);
    if n.get() == 9 { panic!(message) }
    assert_eq!(NoDebug(n.get()), NoDebug(1));
}
"""


def compiled(text, **request):
    return compile_file(Source("a.rs", text, "rust"), Request(**request))


def test_each_output_of_a_file():
    file = compiled(PLAIN)
    assert (file.name, file.kind, file.tested, file.externs()) == ("program", "file", False, {})
    assert "::ring::{impl#0}::put)" in file.declarations()
    assert file.built("ring::{impl#0}::put::{closure#0}") and file.built("absent") is None
    assert "0x02" in file.built("Same", alone=True) and "0x01" in file.built("same", alone=True)
    assert re.search(r"let mut _0: u8;", file.revealed("ring::{impl#0}::put"))
    assert re.search(r"^define .*7program4Same", file.llvm_ir(), re.M)
    assert "cor2x_call_site" in file.built("main")
    assert file.span(Extent(3, 4, 3, 8, file=file.root)) == Span(3, 4, 4)
    assert file.span(Extent(3, 4, 3, 8, file="/rustc/library/core/src/lib.rs")) is None

    start = file.text(file.root).text.index("1 }")
    copy = file.edited({file.root: [Edit(start, start + 1, "100")]})
    assert "0x64" in copy.built("same") and copy.span(Extent(3, 23, 3, 24, file=file.root)) == Span(3, 21)
    assert file.edited({file.root: [Edit(start, start + 1, "true")]}) is None


def test_a_hidden_type_is_revealed_among_tests_too():
    assert "let mut _0: u8;" in compiled("fn f() -> impl Copy { 1u8 }", kind="tests").revealed("f")


def test_the_folder_lasts_while_a_child_may_use_it(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    compiled("fn f() {}")
    gc.collect()
    assert not list(tmp_path.iterdir())
    file, (reading, writing) = compiled("fn f() -> impl Copy {}"), os.pipe()
    if (child := os.fork()) == 0:
        try:
            os.read(reading, 1)
            os._exit(0 if file.revealed("f") else 1)
        finally:
            os._exit(2)
    del file
    os.write(writing, b".")
    assert os.waitpid(child, 0)[1] == 0


def test_attributes_leave_their_marks():
    file = compiled(HARNESSES)
    marks = set(re.findall(r"program\[\w+\]::([\w:{}#]+)::cor2x_(\w+)\)", file.declarations()))
    assert marks == {
        *((name, "proof") for name in ("by_macro", "by_item", "conditional", "imported", "sequences")),
        *(("conditional", "unwind"), ("conditional", "should_panic"), ("imported", "stub")),
        ("{impl#0}::contract", "requires"),
    }
    assert "1 < 2" in file.built("by_macro")


def test_invariants_and_lax_macros_run_natively(tmp_path):
    file = compiled(INVARIANTS)
    main = '#[unsafe(export_name = "main")] extern "C" fn start() -> i32 { cor2x_kani::replay::start(check) }'
    program, _ = file.executable({file.root: [Edit(len(INVARIANTS), len(INVARIANTS), main)]}, tmp_path)
    runs = [subprocess.run([program], input=number, text=True, capture_output=True) for number in "1290"]
    assert [run.returncode for run in runs] == [0, 101, 101, 3]
    assert f"{file.root}:20:5" in runs[1].stderr and f"{file.root}:19:23" in runs[2].stderr


def test_edition_cfg_and_tests():
    assert compiled("async fn f(_: &Send) {} fn g() { panic!(5) }").built("g")
    file = compiled("#[cfg(all(x, not(kani)))] #[test] fn t() {}", kind="tests", cfg=("x",), edition="2018")
    assert file.tested and file.built("t")


@pytest.mark.parametrize(
    ("text", "request_", "code", "line"),
    [
        ("fn f() {}\nfn dyn() {}", {"edition": "2021"}, refusal.DOES_NOT_COMPILE, 2),
        (
            "#[derive(PartialEq)] struct S;\nfn f() { assert_eq!(S, S) }",
            {"edition": "2021"},
            refusal.DOES_NOT_COMPILE,
            2,
        ),
        ("fn f<const N: u8>() {\nconst { assert!(N > 0) } }\nfn g() { f::<0>() }", {}, refusal.DOES_NOT_COMPILE, 2),
        ("\n#[kani::proof] struct S;", {"edition": "2021"}, refusal.DOES_NOT_COMPILE, 2),
        ("#[cfg(test)] mod tests;", {"kind": "tests"}, refusal.OTHER_FILE, 1),
    ],
)
def test_what_is_refused(text, request_, code, line):
    with pytest.raises(InputError) as caught:
        compiled(text, **request_)
    assert (caught.value.code, caught.value.labels[0].span.line) == (code, line)


def test_an_outline_keeps_what_a_macro_may_read_or_declare():
    texts = {
        "a": "#[inline] fn a() { gone() } #[traced] fn b() -> A<{ 1 }> { kept1() } fn c() { gone(); vec![] }",
        "b": "use other::println; #[cfg_attr(x, doc = 1, traced)] impl A { fn d() { kept2() } } fn e() { gone() }",
        "c": "fn f() { println!(kept3) } #[derive(Clone)] struct S(u8); fn g() { gone() }",
        "d": f"static T: &[u8] = &[gone, {'0, ' * 40}]; type A = [({'u8, ' * 40} kept4); 1];",
    }
    result = " ".join(
        text.text for text in outlines({name: Text(text) for name, text in texts.items()}, False).values()
    )
    assert re.findall(r"gone|kept\d", result) == ["kept1", "kept2", "kept3", "kept4"]


def test_the_models_are_digested_once(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    first = digested_models(find_compiler(), lambda models: (models.definitions(), models.built("kani::any")), [])
    assert "kani::any_where" in first[0] and "fn kani::any" in first[1]
    assert digested_models(find_compiler(), lambda _: None, []) == first


def test_a_variable_of_ours_may_be_read_only_where_the_user_has_the_same(monkeypatch):
    source = Source("a.rs", 'fn main() { assert!(option_env!("RUSTC_BOOTSTRAP").is_some()) }', "rust")
    monkeypatch.delenv("RUSTC_BOOTSTRAP", raising=False)
    with pytest.raises(InputError, match="reads the variable `RUSTC_BOOTSTRAP`"):
        compile_file(source, Request())
    monkeypatch.setenv("RUSTC_BOOTSTRAP", "1")
    assert compile_file(source, Request()).built("main")
