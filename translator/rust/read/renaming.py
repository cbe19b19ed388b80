"""Edit a crate so that its MIR prints different types differently.

A type parameter is printed by its name alone. So are a primitive type and a type at the root of the crate, and two
parameters `impl Trait` are printed by the same text.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ...diagnostics import InputError
from .. import refusal
from ..driver.compiled import Compiled, Edits
from ..driver.text import Edit
from . import types
from .declarations import Declarations
from .items import Item, Parameter

_SUFFIX = "_cor2x"


class Plan(NamedTuple):
    edits: Edits
    renamed: dict[str, str]  # each type's own name, by its new one

    @property
    def key(self) -> object:
        return frozenset((file, edit) for file, edits in self.edits.items() for edit in edits)


def hidden_types(declarations: Declarations, crate: str, parameters: Sequence[Parameter], mir: str) -> list[Item]:
    """The types at the root that this function's MIR may print like something else."""
    spellings = (*(parameter.name for parameter in parameters), *types.PRIMITIVES)
    found = (declarations.find(f"{crate}::{name}", value=False) for name in spellings)
    declared = (item for item in found if item and item.kind in ("struct", "enum", "union"))
    return [item for item in declared if re.search(rf"\b{item.name}\b", mir)]


def plan(compiled: Compiled, hidden: Sequence[Item], parameters: Sequence[Parameter]) -> Plan:
    edits: dict[str, list[Edit]] = {}
    for item in hidden:
        text = item.extent and not item.extent.expanded and compiled.text(item.extent.file)
        if not text or item.extent is None:
            raise inseparable(hidden)
        # The type gets a new name, and its old one as an import, so that nothing else has to change.
        stream = text.tokens(item.extent)
        at = next((index for index, token in enumerate(stream) if token.text == item.kind), None)
        if at is None:
            raise inseparable(hidden)
        visibility = " ".join(token.text for token in stream[:at])
        alias = f" {visibility} use self::{item.name}{_SUFFIX} as {item.name};"
        name, end = stream[at + 1].end, stream[-1].end
        edits.setdefault(item.extent.file, []).extend([Edit(name, name, _SUFFIX), Edit(end, end, alias)])
    for index, (name, _, extent) in enumerate(parameters):
        if "#" in name and extent and (text := compiled.text(extent.file)) and (stream := text.tokens(extent)):
            # An unused binder changes nothing but the text that names an `impl Trait`.
            bound = [token.text for token in stream[1:3]] == ["for", "<"]
            at, binder = (stream[2].end, f"'copy{index}, ") if bound else (stream[0].end, f" for<'copy{index}>")
            edits.setdefault(extent.file, []).append(Edit(at, at, binder))
    return Plan(edits, {item.name + _SUFFIX: item.name for item in hidden})


def inseparable(hidden: Sequence[Item]) -> InputError:
    what = f"the type `{hidden[0].name}`" if hidden else "a parameter of this function"
    message = f"{what} is printed like another type, so the two cannot be told apart"
    return InputError(refusal.AMBIGUOUS, message, help="give it a name of its own")
