"""`#[test]` functions. For each, rustc writes a constant of the same name that describes it."""

from collections.abc import Iterator
from typing import NamedTuple

from .. import refusal
from ..read import mir, names
from ..read.crate import Crate
from ..read.items import Item


class Test(NamedTuple):
    function: Item
    ignored: bool
    should_panic: bool
    expected: str | None  # in the message of its panic


def tests(crate: Crate) -> Iterator[Test]:
    functions = (item for item in crate.declarations.each() if item.kind == "fn" and _is_in_modules(crate, item.path))
    return filter(None, (as_test(crate, function) for function in functions))


def _is_in_modules(crate: Crate, definition: str) -> bool:
    """A test inside a function is never run."""
    parent = names.parent(definition)
    is_module = any(item.kind == "mod" for item in crate.declarations.items(parent))
    return parent == crate.path or (is_module and _is_in_modules(crate, parent))


def as_test(crate: Crate, function: Item) -> Test | None:
    declarations = crate.declarations
    if not crate.compiled.tested or "#" not in function.path.rpartition("::")[2]:
        return None
    stem, _, number = function.path.rpartition("#")
    description = declarations.find(stem if number == "1" else f"{stem}#{int(number) - 1}", value=True)
    body = crate.body(description.path) if description and description.kind == "const" else None
    if body is None or body.locals[0].name != "TestDescAndFn":
        return None
    lines = [line.action for block in body.blocks.values() for line in block]
    built = {
        action.value.type.name: action.value.operands
        for action in lines
        if isinstance(action, mir.Assign) and isinstance(action.value, mir.Aggregate) and action.value.type
    }
    match built.get("TestDesc"), built.get("YesWithMessage", ()):
        case (_, mir.Constant("scalar", _, ignored), *_), (() | (mir.Constant("bytes"),)) as message if built.keys() & {
            "No",
            "Yes",
            "YesWithMessage",
        }:
            expected = b"".join(each.data for each in message if isinstance(each, mir.Constant)).decode()
            return Test(function, bool(ignored), "No" not in built, expected if message else None)
    raise refusal.unreadable("the description of this test", names.short(function.path))
