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
    pub fn procedural_derive() { println!("{:?}", Odd) }
"""
NAMES = """
    mod hidden { pub const LIMIT: u8 = 1; pub fn parse() -> u8 { 2 } }
    pub use hidden::{LIMIT as OTHER, parse as other_parse};
    pub const LIMIT: u8 = 3;
    pub fn parse() -> u8 { first::NUMBER }
"""
FAKE = """
    #[proc_macro_derive(Debug)]
    pub fn debug(_: proc_macro::TokenStream) -> proc_macro::TokenStream {
        "impl ::core::fmt::Debug for Odd { fn fmt(&self, _: &mut ::core::fmt::Formatter) -> ::core::fmt::Result {
            ::core::panic!() } }".parse().unwrap()
    }
"""
NEEDS = 'names.path = "../names"\nfake.path = "../fake"\nfirst = { package = "second", path = "../second" }'
FILES = {
    **package("app", APP, f"[dependencies]\n{NEEDS}"),
    **package("names", NAMES, '[dependencies]\nfirst.path = "../first"'),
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
    return {one.name: run(lower(manifest, one, True), ScalarInputs([])) for one in find_entries(manifest, Request())}


def test_a_renamed_function_is_the_one_that_rustc_calls(outcomes):
    assert outcomes["renamed_function"].result == 2


@pytest.mark.parametrize("name", ["renamed_constant", "renamed_crate"])
def test_a_constant_that_is_printed_like_another_is_refused(name, outcomes):
    assert outcomes[name].message.startswith("several items are printed as")


def test_a_procedural_derive_does_not_pass_for_the_built_in_one(outcomes):
    assert outcomes["procedural_derive"].status == "failed"
