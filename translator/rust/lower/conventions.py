"""What a function's source says that its MIR does not: that it stands for an input, or has an attribute of Kani's."""

import re
from itertools import product

from ..driver.lexer import Token
from ..read.crate import Crate
from ..read.items import Item

MARK = "cor2x_"  # the stand-in for an attribute of Kani's leaves a module with this prefix in its function
CLIENT = "crate::cor2x_client"  # the module in which we call a crate as its users would

_OWN_MACRO = re.compile(r"(?:macro_rules\s*!|\bas|\bmacro)\s*(?:r#)?unimplemented\b")


def input_body(crate: Crate, item: Item) -> list[Token]:
    """With its braces, if this is a single file's function `rand…` whose whole body is `unimplemented!()`."""
    if item.path == f"{CLIENT}::input":
        return crate.tokens(item.extent)[-5:]
    if item.kind != "fn" or not item.name.startswith("rand") or crate.compiled.kind != "file":
        return []
    stream, text = crate.tokens(item.extent), crate.compiled.text(crate.compiled.root)
    paths = [["std", "::"], ["core", "::"], *[[]] * (text is not None and not _OWN_MACRO.search(text.text))]
    for path, ending in product(paths, (["}"], [";", "}"])):
        body = ["{", *path, "unimplemented", "!", "(", ")", *ending]
        if [token.text for token in stream[-len(body) :]] == body:
            return stream[-len(body) :]
    return []


def kani_attributes(crate: Crate, function: str) -> list[str]:
    names = (path.rpartition("::")[2].partition("#")[0] for path in crate.declarations.children(function))
    return [name.removeprefix(MARK) for name in names if name.startswith(MARK)]
