"""Which functions of a library are entries, and which of them say that they panic."""

from cor2x.translator.entries import Request
from cor2x.translator.load import find_entries
from cor2x.translator.source import Source
from support import needs

pytestmark = needs("rustc")

LIBRARY = """
mod hidden {
    pub fn exported() {}
    pub fn kept() {}
    pub struct Inner;
    pub trait Sealed { fn sealed(&self) {} }
    impl super::Shape for Inner { fn area(&self) {} }
    pub mod deep { pub fn globbed() {} pub fn shadowed() {} pub use super::super::*; }
    pub struct Returned;
    impl Returned { pub fn get(self) {} }
    pub enum Unnamed { A, B }
}
pub use hidden::{deep::*, exported as renamed};
pub(crate) fn inside() {}
fn shadowed() {}
pub fn make(_: hidden::Unnamed) -> Option<hidden::Returned> { None }
#[derive(Clone, Debug)]
pub struct Ring;
impl Ring { pub fn put(&self) {} fn private(&self) {} }
impl Default for Ring { fn default() -> Self { Ring } }
impl Drop for Ring { fn drop(&mut self) {} }
impl hidden::Sealed for Ring { fn sealed(&self) {} }
pub trait Shape { fn area(&self); fn provided(&self) {} }
impl Shape for str { fn area(&self) {} }
"""
DOCUMENTED = """
//! # Panics
pub fn no_inner() {}
/// # Panics
///
/// When {a} is zero;
#[must_use = "really;"]
#[cfg_attr(any(), doc(cfg(all())))]
pub const fn lines() {}
pub fn no_after() {}
/** Block.

# Panics
Yes; sometimes;
*/
pub extern "C" fn block() {}
#[doc = "Text.\\n\\n## Panics"] pub fn attribute() {}
/// # Panic safety
pub fn no_other_heading() {}
/// ```
/// # Panics
/// ```
pub fn no_code() {}
// # Panics
pub fn no_comment() {}
pub trait Slot {
    /// # Panics
    fn inherited(&self);
    fn no_sibling(&self);
}
impl Slot for u8 { fn inherited(&self) {} fn no_sibling(&self) {} }
"""


def public(text):
    return find_entries(Source("a.rs", text, "rust"), Request(kind="public"))


def test_the_entries_are_what_another_crate_can_call():
    entries = {entry.name: entry for entry in public(LIBRARY)}
    assert list(entries) == [
        *("hidden::exported", "hidden::deep::globbed", "hidden::Returned::get", "make", "Ring::put"),
        *("<Ring as Default>::default", "Shape::provided", "<str as Shape>::area"),
    ]
    assert entries["make"].callers.has_history  # its enum is not exported


def test_a_test_inside_a_function_is_none():
    source = Source("a.rs", "#[test] fn outer() { #[test] fn inner() {} } mod m { #[test] fn f() {} }", "rust")
    assert [entry.name for entry in find_entries(source, Request(kind="tests"))] == ["outer", "m::f"]


def test_a_section_on_panics_is_found_however_it_is_written():
    found = {entry.name.rpartition("::")[2]: entry.documented for entry in public(DOCUMENTED)}
    assert len(found) == 10 and found == {name: not name.startswith("no_") for name in found}
