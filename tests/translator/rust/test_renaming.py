"""Types that rustc prints alike are told apart, or the function is refused."""

import pytest
from cor2x.translator.diagnostics import InputError
from cor2x.translator.entries import Request
from cor2x.translator.rust import refusal
from cor2x.translator.rust.driver.single import compile_file
from cor2x.translator.rust.read import renaming
from cor2x.translator.rust.read.crate import Crate, around, parameters
from cor2x.translator.source import Source
from support import needs

pytestmark = needs("rustc")

TEXT = """#![allow(warnings)]
pub struct S(i32);
pub(crate) enum E { A }
union U { a: i32 }
struct u8;
struct Unused;
trait Bound {}
macro_rules! declare { () => { struct M; } }
declare!();
fn hidden<S, E, U>(_: S, _: crate::S, _: E, _: crate::E, _: U, _: crate::U, _: std::primitive::u8, _: u8) {}
fn other<S>(_: S, _: crate::S) {}
fn plain<Unused, Bound>(_: i32, _: &dyn crate::Bound) {}
fn unnamed(
    _: impl Copy, _: impl Copy, _: impl Copy,
    _: impl for<'a> Fn(&'a i8), _: impl for<'a> Fn(&'a i8), _: impl for<'a> Fn(&'a i8),
) {}
fn by_macro<M>(_: M, _: crate::M) {}
macro_rules! copy { () => { impl Copy } }
fn twins(_: copy!(), _: copy!()) {}
fn main() {}
"""


@pytest.fixture(scope="module")
def crate():
    return Crate(compile_file(Source("alike.rs", TEXT, "rust"), Request()))


def own(crate, name):
    return parameters(crate.declarations, around(crate.declarations, f"crate::{name}"))


def hidden(crate, name):
    return renaming.hidden_types(crate.declarations, crate.path, own(crate, name), crate.compiled.built(name))


def argument_types(crate, name):
    body = crate.body(f"crate::{name}")
    return [body.locals[local + 1] for local in range(body.arity)]


def test_a_type_at_the_root_is_not_the_parameter_or_the_primitive_of_its_name(crate):
    types = argument_types(crate, "hidden")
    assert [each.name for each in types] == ["S", "S", "E", "E", "U", "U", "u8", "u8"]
    assert [each.kind for each in types] == ["parameter", "segment"] * 3 + ["primitive", "segment"]


def test_each_impl_trait_is_a_type_of_its_own(crate):
    types = argument_types(crate, "unnamed")
    assert [each.name for each in types] == [each.name for each in own(crate, "unnamed")] and len(set(types)) == 6


@pytest.mark.parametrize(("name", "what"), [("by_macro", "the type `M`"), ("twins", "a parameter of this function")])
def test_what_a_macro_has_written_cannot_be_renamed_and_is_refused(crate, name, what):
    with pytest.raises(InputError, match=f"{what} is printed like another type") as caught:
        crate.body(f"crate::{name}")
    assert caught.value.code == refusal.AMBIGUOUS


def test_only_types_that_the_function_mentions_are_renamed(crate):
    assert [item.name for item in hidden(crate, "other")] == ["S"]
    assert not renaming.hidden_types(crate.declarations, crate.path, own(crate, "plain"), "Bound, NotUnused, Unused2")


def test_the_old_name_stays_as_visible_as_it_was(crate):
    [(file, edits)] = renaming.plan(crate.compiled, hidden(crate, "hidden"), ()).edits.items()
    assert crate.compiled.text(file).edited(edits).text.split("\n")[1:4] == [
        "pub struct S_cor2x(i32); pub use self::S_cor2x as S;",
        "pub(crate) enum E_cor2x { A } pub ( crate ) use self::E_cor2x as E;",
        "union U_cor2x { a: i32 }  use self::U_cor2x as U;",
    ]


def test_two_functions_share_an_edited_copy_only_if_they_need_the_same_edits(crate):
    names = ("hidden", "other", "unnamed", "main", "other")
    keys = [renaming.plan(crate.compiled, hidden(crate, name), own(crate, name)).key for name in names]
    assert len(set(keys)) == 4 and keys[1] == keys[4]
