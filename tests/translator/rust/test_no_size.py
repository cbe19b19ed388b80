"""Which elements may be so many that no input covers them. rustc's `size_of` is the judge, not the models' fields."""

from cor2x.translator.entries import Request
from cor2x.translator.rust.driver.single import compile_file
from cor2x.translator.rust.lower.inputs import has_no_size
from cor2x.translator.rust.lower.program import new_worklist, share
from cor2x.translator.rust.read.items import Instance
from cor2x.translator.rust.resolve.catalog import Catalog
from cor2x.translator.source import Source
from support import needs

PRELUDE = "use std::{cell::*, convert::Infallible, iter::*, num::*};\npub struct Own<T>(pub T, pub ());\n"
ERROR = "TryFromIntError"  # which has a size in some versions of Rust
WITHOUT = ("Empty<u8>", "Own<Rev<Empty<u8>>>", "[Empty<u8>; 2]", "[u8; 0]", "Cell<()>", "Result<Empty<u8>, Infallible>")
TWINS = ("Once<()>", "Own<u8>", "[u8; 2]", "Cell<u8>", "RefCell<()>", "Option<Empty<u8>>", "fn()", "&()", "Vec<()>")


@needs("rustc")
def test_a_type_has_no_size_if_the_real_one_has_none():
    names = (ERROR, f"Own<{ERROR}>", *WITHOUT, *TWINS)
    lines = [f"pub fn f{number}(_: {name}) {{}}" for number, name in enumerate(names)]
    lines += (f"const _: () = assert!(size_of::<{name}>() == 0);" for name in WITHOUT)
    lines += (f"const _: () = assert!(size_of::<{name}>() > 0);" for name in TWINS)
    source = Source("a.rs", PRELUDE + "\n".join(lines), "rust")
    shared = share(Catalog(compile_file(source, Request(kind="public"), ())))
    layout = new_worklist(shared).layout
    types = [shared.signature(Instance(f"crate::f{number}"))[0] for number in range(len(names))]
    assert tuple(name for name, type_ in zip(names, types, strict=True) if not has_no_size(layout, type_)) == TWINS
