"""The code that a native run adds to a copy of the source: a start at the entry, and a reader for each input's type.

Each piece goes into the module of the item that it serves, where whatever is private to that can be named.
"""

import os
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ...diagnostics import InputError, Label
from .. import refusal
from ..driver.compiled import Compiled, Edits
from ..driver.lexer import Token
from ..driver.stand_in import KANI_ALIAS
from ..driver.text import Edit, Extent
from ..lower.conventions import CLIENT, input_body
from ..read import names
from ..read.crate import Crate
from ..read.items import Item
from ..read.types import Ty

_REPLAY = f"crate::{KANI_ALIAS}::replay"


class _Spot(NamedTuple):
    """Where code can be added."""

    file: str
    offset: int
    scope: str  # the definition whose items are known there by their names alone


def feeding_edits(crate: Crate, entry: Item, arity: int, types: Mapping[str, bool]) -> Edits:
    """The `types` go by the names that users have for them. One that need not be read is left out if it cannot be."""
    added: dict[_Spot, list[str]] = defaultdict(list)
    spot, code = _starter(crate, entry, arity)
    added[spot].append(code)
    for home, item in _declared(crate, types):
        if _is_written(item.extent) or not item.generics.parameters:
            spot = _beside(home, item)
            added[spot].append(_reader(home, item, spot))
        elif types[_name(item)]:
            message = f"a native run cannot read a `{item.name}`, since a macro declares it with generic parameters"
            raise InputError(refusal.NATIVE, message, [Label(home.span(item))])
    edits: dict[str, list[Edit]] = defaultdict(list)
    for (file, offset, _), pieces in added.items():
        text = crate.compiled.text(file)
        gap = "\n" if text and offset == len(text.text) else " "  # the file may end in a comment
        edits[file].append(Edit(offset, offset, gap + " ".join(pieces)))
    edits[crate.compiled.root] += _input_functions(crate)
    return edits


def _input_functions(crate: Crate) -> Iterator[Edit]:
    text = crate.compiled.text(crate.compiled.root)
    for item in (
        crate.declarations.each() if crate.compiled.kind == "file" else crate.declarations.items(f"{CLIENT}::input")
    ):
        if text and (body := input_body(crate, item)):
            yield Edit(body[1].start, body[1].end, f"{_REPLAY}::input()")
            yield from (text.blank(token.start, token.end) for token in body[2:-1])


def _name(item: Item) -> str:
    return re.sub(r"#\d+", "", names.short(item.path))


def _declared(crate: Crate, types: Mapping[str, bool]) -> Iterator[tuple[Crate, Item]]:
    """In the crate and in its dependencies."""
    heads, lasts = ({name.split("::")[end] for name in types} for end in (0, -1))
    below = (Crate(one, crate.naming) for one in _dependencies(crate.compiled) if one.name in heads)
    for home in (crate, *below):
        for definition in (definition for name in sorted(lasts) for definition in home.declarations.named(name)):
            for item in home.declarations.items(definition):
                if item.kind in ("struct", "enum") and _name(item) in types and _is_sized(item):
                    yield home, item


def _dependencies(compiled: Compiled) -> list[Compiled]:
    found = [compiled]
    for one in found:
        found += [below for below in dict.fromkeys(one.externs().values()) if below not in found]
    return found[1:]


def _is_sized(item: Item) -> bool:
    fields = (field for variant in item.variants for field in variant.fields)
    return not any(
        field.kind in ("slice", "dyn") or (field.kind, field.name) == ("primitive", "str") for field in fields
    )


def _is_written(extent: Extent | None) -> bool:
    return extent is not None and not extent.expanded


def _beside(crate: Crate, item: Item) -> _Spot:
    """At the end of its module, since the item may be the argument of a macro that takes no other beside it."""
    scope = names.parent(item.path)
    module = crate.declarations.find(scope, value=False)
    is_local = scope != crate.path and not (module and module.kind == "mod")
    if is_local and item.extent and _is_written(item.extent) and (text := crate.compiled.text(item.extent.file)):
        return _Spot(item.extent.file, text.offsets(item.extent)[1], scope)
    while scope != crate.path:
        module = crate.declarations.find(scope, value=False)
        if module and module.kind == "mod" and (spot := _end_of_module(crate, module)):
            return spot
        scope = names.parent(scope)
    return _end_of_file(crate, crate.compiled.root, scope)


def _end_of_module(crate: Crate, module: Item) -> _Spot | None:
    last = crate.tokens(module.extent)[-1:] if _is_written(module.extent) else []
    if module.extent and last and last[0].text == "}":
        return _Spot(module.extent.file, last[0].start, module.path)
    if not last:
        return None
    items = (item for child in crate.declarations.children(module.path) for item in crate.declarations.items(child))
    # Of a function under an attribute macro, only the parts are where the user wrote them.
    extents = (extent for item in items for extent in (item.extent, item.generics.extents[0]))
    files = [extent.file for extent in extents if extent and _is_written(extent)]
    # A file that is named by its whole path may be a build script's, which is not copied.
    return _end_of_file(crate, min(files, key=os.path.isabs), module.path) if files else None


def _end_of_file(crate: Crate, file: str, scope: str) -> _Spot:
    text = crate.compiled.text(file)
    return _Spot(file, len(text.text) if text else 0, scope)


def _path(definition: str, scope: str) -> str:
    parts = definition.removeprefix(f"{scope}::").split("::")
    return "::".join(f"r#{names.last(part).removeprefix('r#')}" for part in parts)


def _starter(crate: Crate, entry: Item, arity: int) -> tuple[_Spot, str]:
    holder = crate.declarations.find(entry.owner, value=False) if entry.owner else None
    spot = _beside(crate, holder or entry)
    name = (
        f"<{_header(crate, holder, spot)}>::{_path(entry.path, entry.owner)}"
        if holder
        else _path(entry.path, spot.scope)
    )
    call = f"{name}({', '.join([f'{_REPLAY}::input()'] * arity)})"
    ending = ""
    if not arity and not holder and (crate.compiled.tested or entry.path == f"{crate.path}::main"):
        ending = f"{_REPLAY}::{'end_test' if crate.compiled.tested else 'end_main'}"
    main = f'extern "C" fn cor2x_start() -> i32 {{ {_REPLAY}::start(|| unsafe {{ let _ = {ending}({call}); }}) }}'
    return spot, f'#[unsafe(export_name = "main")] {main}'


def _header(crate: Crate, impl: Item, spot: _Spot) -> str:
    """`Type` or `Type as Trait`."""
    if not _is_written(impl.extent) or names.parent(impl.path) != spot.scope:
        return " as ".join(_spelled(crate, term, impl) for term in (impl.type, impl.trait) if term)
    words = ["'_" if token.text[0] == "'" else token.text for token in crate.tokens(impl.extent)]
    words = words[words.index("impl") + 1 + len(crate.tokens(impl.generics.extents[0])) :]
    parts: list[list[str]] = [[]]
    for word, depth in _with_depths(words):
        if (word, depth) in (("where", 0), ("{", 1)):
            break
        if (word, depth, len(parts)) == ("for", 0, 1):
            parts.append([])
        else:
            parts[-1].append(word)
    return " as ".join(map(" ".join, reversed(parts)))


def _spelled(crate: Crate, term: Ty, impl: Item) -> str:
    if term.kind == "parameter" and impl.type and term.name == "Self":
        return _spelled(crate, impl.type, impl)
    parts = [_spelled(crate, part, impl) for part in term.args]
    match term.kind:
        case "primitive":
            return term.name
        case "&" | "&mut":
            return f"{term.kind} {parts[0]}"
        case "tuple":
            return f"({''.join(f'{part}, ' for part in parts)})"
        case "slice":
            return f"[{parts[0]}]"
        case "named" | "alias":
            home = names.crate_of(term.name)
            start = {crate.path: "crate", names.LIBRARY: f"{_REPLAY}::std"}.get(home, f"::{home.partition('[')[0]}")
            return f"{start}::{_path(term.name, home)}<{', '.join(parts)}>"
    message = f"a native run cannot name the type `{term}` of an impl that a macro writes"
    raise InputError(refusal.NATIVE, message, [Label(crate.span(impl))])


def _reader(crate: Crate, item: Item, spot: _Spot) -> str:
    listed, where = (crate.tokens(extent) if _is_written(item.extent) else [] for extent in item.generics.extents)
    parameters = _parameters(listed[1:-1])
    arguments = ", ".join(words[words[0] == "const"] for words in parameters)
    name, arms = _path(item.path, spot.scope), ""
    for index, variant in enumerate(item.variants):
        labels = (field if field.isdigit() else f"r#{field}" for field in variant.field_names)
        fields = ", ".join(f"{field}: {_REPLAY}::part(cor2x_mode)" for field in labels)
        arms += f"{index} => Self{f'::r#{variant.name}' * (item.kind == 'enum')} {{ {fields} }}, "
    return (
        f"impl<{', '.join(map(' '.join, parameters))}> {_REPLAY}::Input for {name}<{arguments}> "
        f"{' '.join(token.text for token in where)} {{ fn read(cor2x_mode: {_REPLAY}::Mode) -> Self {{ "
        f"match {_REPLAY}::variant({len(item.variants)}) {{ {arms}_ => {_REPLAY}::stop() }} }} }}"
    )


def _parameters(stream: list[Token]) -> list[list[str]]:
    """Each generic parameter with its bounds, but without its default."""
    parameters: list[list[str]] = [[]]
    in_default = False
    for word, depth in _with_depths([token.text for token in stream]):
        if not depth and word in (",", "="):
            in_default = word == "="
            parameters += [[]] * (not in_default)
        elif not in_default:
            parameters[-1].append(word)
    return [words for words in parameters if words]


def _with_depths(words: list[str]) -> Iterator[tuple[str, int]]:
    """Each word, and how many brackets are open after it."""
    depth = 0
    for word in words:
        depth += (word in ("<", "(", "[", "{")) - (word in (">", ")", "]", "}"))
        yield word, depth
