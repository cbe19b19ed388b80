"""The client of each public function of three libraries, with its gaps. No prover runs, so this is quick."""

import re
from pathlib import Path

import pytest
from cor2x.translator.entries import Request
from cor2x.translator.rust.clients.building import Clients
from cor2x.translator.rust.clients.public import public_functions
from cor2x.translator.rust.clients.recipes import Writer
from cor2x.translator.rust.clients.spelling import Unavailable, outside
from cor2x.translator.rust.driver.single import compile_file
from cor2x.translator.rust.lower.program import share
from cor2x.translator.rust.read import types
from cor2x.translator.rust.read.types import Ty
from cor2x.translator.rust.resolve.catalog import Catalog
from cor2x.translator.source import Source, read_source
from small_cases import assert_as_committed
from support import needs


def shown(recipe):
    """As Rust, without what only a compiler needs."""
    text = outside(re.sub(r"\x00|\x04\d+ |\x05", "", Writer().body(recipe)))
    text = re.sub(r"\(\{ let drawn: (.*?) = input\(\); drawn \}\)", r"any!(\1)", text)
    for noise in ("Box::leak", "Box::new", "let _ = ", "&()"):
        text = text.replace(noise, "")
    text = re.sub(r"Of\d+::Way\d+ => |\(any!\(Of\d+\)\) |(?<=_)[0-9a-f]{8}", "", text)
    return text.replace("{ (match {\n(),\n({ { gap(); } () }),\n}); }", "maybe!(gap());")


@needs("rustc")
@pytest.mark.parametrize("name", ["escapes", "library", "ways"])
def test_the_committed_plans_are_current(name):
    source = read_source(str(Path(__file__).with_name(f"{name}.rs")))
    shared = share(Catalog(compile_file(source, Request(kind="public"), ())))
    clients, calls, makers = Clients(shared, []), {}, {}
    for function in filter(clients.is_needed, public_functions(shared.resolver)):
        title = clients.surface.name(function)
        if name != "library" and not title.endswith("check"):
            continue
        try:
            plan = clients.plan(function)
        except Unavailable as error:
            calls[title] = str(error)
            continue
        lines = [shown(plan.call), *(f"gap: {gap}" for gap in plan.gaps), *plan.instances]
        lines += [f"gap with {[' of '.join(filter(None, use)) for use in one.uses]}: {one.gap}" for one in plan.doubts]
        lines += [f"on any fields, with {len(plan.wide_doubts)} doubts"] * bool(plan.wide)
        calls[title] = "\n".join(lines)
        makers |= {outside(one.spelled.replace("\0", "")): shown(one.body) for one in plan.makers.values()}
    assert_as_committed(f"plans-{name}", calls | makers)


@needs("rustc")
def test_a_clone_is_derived_only_if_no_written_one_may_apply():
    text = """
        pub struct Odd;
        #[derive(Clone)] pub struct Holder<T>(T);
        impl Clone for Holder<Odd> { fn clone(&self) -> Self { panic!() } }
    """
    surface = Clients(
        share(Catalog(compile_file(Source("a.rs", text, "rust"), Request(kind="public"), ()))), []
    ).surface
    odd = Ty("adt", "crate::Odd")
    holders = [Ty("adt", "crate::Holder", (content,)) for content in (types.BOOL, odd)]
    assert [surface.derives(one, "std::clone::Clone") for one in (*holders, odd)] == [True, False, None]
