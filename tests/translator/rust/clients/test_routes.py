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
from cor2x.translator.source import read_source
from small_cases import assert_as_committed
from support import needs


@needs("rustc")
@pytest.mark.parametrize("name", ["escapes", "library"])
def test_the_committed_routes_are_current(name):
    source = read_source(str(Path(__file__).with_name(f"{name}.rs")))
    surface, sections = Surface(share(Catalog(compile_file(source, Request(kind="public"), ())))), {}
    for item in surface.catalog.root.declarations.each():
        if item.kind in ("struct", "enum") and not item.generics.parameters and surface.is_closed(Ty("adt", item.path)):
            found = find_routes(surface, Ty("adt", item.path))
            lines = [", ".join(f"{each.role} {each.item.name} {each.position}" for each in found.routes), *found.gaps]
            lines += [*(f"held by {each}" for each in found.holders), "wrapped" * found.is_wrapped]
            sections[item.path.partition("::")[2]] = "\n".join(filter(None, lines))
    assert_as_committed(f"routes-{name}", sections)
