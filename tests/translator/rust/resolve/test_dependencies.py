"""An item of another crate is found however that crate, or this one, renames it."""

import pytest
from cor2x.translator.core.inputs import ScalarInputs
from cor2x.translator.core.interpreter import run
from cor2x.translator.entries import Request
from cor2x.translator.load import find_entries, lower
from support import needs

pytestmark = needs("cargo")


def package(name, text, more=""):
    manifest = f'[package]\nname = "{name}"\nversion = "0.1.0"\nedition = "2021"\n{more}'
    return {f"{name}/Cargo.toml": manifest, f"{name}/src/lib.rs": text}


APP = """
    extern crate first;
    #[derive(fake::Debug)] struct Odd;
    pub fn renamed_function() -> u8 { names::other_parse() }
    pub fn renamed_constant() -> u8 { names::OTHER }
    pub fn renamed_crate() -> u8 { first::NUMBER }
    pub fn namesake_of_kani(n: u8) { kani::assume(n > 0); assert!(n > kani::any()) }
    pub fn exported_namesake_of_kani() -> u8 { names::assume(false); kani::Level::Second as u8 }
    fn number<T: names::Number>(_: T) -> u8 { T::N }
    pub fn inside_a_function() -> u8 { number(names::only()) }
    pub fn inside_a_function_or_a_module() -> u8 { number(names::both()) }
    pub fn variant_through_a_glob() -> u8 { names::Second as u8 }
    pub fn swapped_types() -> u8 { number(names::Left) }
    pub fn library_module() -> u8 { names::memory::replace(&mut 6, 0) }
    pub fn library_crate() -> u8 { names::kernel::convert::identity(7) }
    pub fn circle_of_globs() -> u8 { names::ring::FAR * 10 + names::ring::NEAR }
    pub fn renamed_module() -> u8 { names::outer::renamed::Z * 10 + names::outer::inner::Z }
    pub fn swapped_variants() -> u8 { matches!(Some(0).map(names::Up), Some(names::Way::Up(_))) as u8 }
    pub fn procedural_derive() { println!("{:?}", Odd) }
"""
NAMES = """
    mod hidden { pub const LIMIT: u8 = 1; pub fn parse() -> u8 { 2 } }
    pub use hidden::{LIMIT as OTHER, parse as other_parse};
    pub const LIMIT: u8 = 3;
    pub fn parse() -> u8 { first::NUMBER }
    pub use kani::assume;
    pub trait Number { const N: u8; }
    macro_rules! numbered { ($T:ident, $n:expr) => { pub struct $T; impl crate::Number for $T { const N: u8 = $n; } } }
    mod only { pub fn only() -> impl crate::Number { numbered!(Inner, 8); Inner } }
    pub mod both { numbered!(Inner, 1); pub fn both() -> impl crate::Number { numbered!(Inner, 2); Inner } }
    pub use {both::both, only::only};
    mod kinds { pub enum Rank { First, Second } numbered!(Left, 1); numbered!(Right, 2); }
    pub use kinds::{Left as Right, Rank::*, Right as Left};
    pub enum Way { Up(u8), Down(u8) }
    pub use Way::{Down as Up, Up as Down};
    pub use std::mem as memory;
    pub extern crate core as kernel;
    pub mod ring { pub use crate::back::*; pub const NEAR: u8 = 1; }
    mod back { pub use crate::{far::*, ring::*}; }
    mod far { pub const FAR: u8 = 5; pub const NEAR: u8 = 6; pub mod inner { pub const Z: u8 = 2; } }
    pub mod outer { pub use crate::far::inner as renamed; pub mod inner { pub const Z: u8 = 1; } }
"""
KANI = "pub fn assume(_: bool) {} pub fn any() -> u8 { 0 } pub enum Level { First, Second }"
FAKE = """
    #[proc_macro_derive(Debug)]
    pub fn debug(_: proc_macro::TokenStream) -> proc_macro::TokenStream {
        "impl ::core::fmt::Debug for Odd { fn fmt(&self, _: &mut ::core::fmt::Formatter) -> ::core::fmt::Result {
            ::core::panic!() } }".parse().unwrap()
    }
"""
NEEDS = 'names.path = "../names"\nfake.path = "../fake"\nfirst = { package = "second", path = "../second" }'
FILES = {
    **package("app", APP, f'[dependencies]\n{NEEDS}\nkani.path = "../kani"'),
    **package("names", NAMES, '[dependencies]\nfirst.path = "../first"\nkani.path = "../kani"'),
    **package("kani", KANI),
    **package("first", "pub const NUMBER: u8 = 4;"),
    **package("second", "pub const NUMBER: u8 = 5;"),
    **package("fake", FAKE, "[lib]\nproc-macro = true"),
}


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    folder = tmp_path_factory.mktemp("crates")
    for name, text in FILES.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    manifest = folder / "app" / "Cargo.toml"
    entries = find_entries(manifest, Request(kind="public"))
    return {one.name: run(lower(manifest, one, True), ScalarInputs([0])) for one in entries}


def test_a_renamed_function_is_the_one_that_rustc_calls(outcomes):
    assert outcomes["renamed_function"].result == 2


def test_an_export_leads_to_its_definition(outcomes):
    wanted = {"inside_a_function": 8, "variant_through_a_glob": 1, "swapped_types": 2, "library_module": 6}
    wanted |= {"library_crate": 7, "circle_of_globs": 51, "renamed_module": 21}
    assert {name: outcomes[name].result for name in wanted} == wanted


def test_a_dependency_called_kani_is_followed_like_any_other(outcomes):
    assert outcomes["namesake_of_kani"].status == "failed" and outcomes["exported_namesake_of_kani"].result == 1


@pytest.mark.parametrize(
    "name", ["renamed_constant", "renamed_crate", "inside_a_function_or_a_module", "swapped_variants"]
)
def test_an_item_that_is_printed_like_another_is_refused(name, outcomes):
    assert outcomes[name].message.startswith("several items are printed as")


def test_a_procedural_derive_does_not_pass_for_the_built_in_one(outcomes):
    assert outcomes["procedural_derive"].status == "failed"
