"""The ways to each closed type of two libraries, and the gaps among them."""

from pathlib import Path

import pytest
from cor2x.translator.entries import Request
from cor2x.translator.rust.clients.routes import find_routes
from cor2x.translator.rust.clients.surface import Surface
from cor2x.translator.rust.driver.single import compile_file
from cor2x.translator.rust.lower.program import share
from cor2x.translator.rust.read.types import Ty
from cor2x.translator.rust.resolve.catalog import Catalog
from cor2x.translator.source import Source, read_source
from small_cases import assert_as_committed
from support import needs

pytestmark = needs("rustc")


def surface_of(source):
    return Surface(share(Catalog(compile_file(source, Request(kind="public"), ()))))


@pytest.mark.parametrize("name", ["escapes", "library"])
def test_the_committed_routes_are_current(name):
    surface, sections = surface_of(read_source(str(Path(__file__).with_name(f"{name}.rs")))), {}
    for item in surface.catalog.root.declarations.each():
        if item.kind in ("struct", "enum") and not item.generics.parameters and surface.is_closed(Ty("adt", item.path)):
            found = find_routes(surface, Ty("adt", item.path))
            lines = [", ".join(f"{each.role} {each.item.name} {each.position}" for each in found.routes), *found.gaps]
            lines += [*(f"held by {each}" for each in found.holders), "wrapped" * found.is_wrapped]
            sections[item.path.partition("::")[2]] = "\n".join(filter(None, lines))
    assert_as_committed(f"routes-{name}", sections)


@pytest.mark.parametrize(
    ("text", "is_cast"),
    [
        ("pub fn get() -> Box<dyn Any> { Box::new(Token) }", True),
        ("pub fn take<T: Any>(_: T) {}", True),
        ("pub trait Taker { fn take<T: 'static>(_: T); } pub fn give<T: Taker>() { T::take(Token) }", True),
        ("pub trait Taker { fn take<T>(_: T, _: &'static str); } pub fn give<T: Taker>() {}", False),
        ("fn change(one: &mut dyn Any) { one.downcast_mut::<Token>(); }", True),
        ("fn get<T: 'static>(one: &dyn Any) { one.downcast_ref::<T>(); }", True),
        ("fn get<T: 'static>(one: &dyn Any) -> Option<&T> { one.downcast_ref() }", True),
        ("fn look(one: &dyn Any) { one.downcast_ref::<Token>(); }", False),
    ],
)
def test_a_downcast_is_a_gap_where_a_caller_may_choose_its_type_or_it_changes_a_value(text, is_cast):
    surface = surface_of(Source("a.rs", f"use std::any::Any; pub struct Token; {text}", "rust"))
    found = find_routes(surface, Ty("adt", f"{surface.catalog.root.path}::Token"))
    assert found.gaps == ["it may be reached by a downcast"] * is_cast
