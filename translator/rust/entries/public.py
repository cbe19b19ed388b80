"""What another crate can call, and which arguments it can pass."""

from collections.abc import Iterator
from functools import lru_cache

from ...diagnostics import InputError
from .. import refusal
from ..lower.worklist import Worklist
from ..read import names
from ..read.crate import Crate
from ..read.items import VALUES, Item
from ..read.types import Ty
from ..resolve.resolver import Resolver

_DROP = "std::ops::Drop"  # whose method nobody can call by name
_TYPES = ("struct", "enum", "union")


@lru_cache(maxsize=1)
def public_functions(resolver: Resolver) -> list[Item]:
    """Those of public modules, however they are re-exported, and the methods of their types and traits."""
    crate = resolver.catalog.root
    exported = _exported(crate)
    owners = {item.path for item in exported if item.kind in (*_TYPES, "trait")}
    owners |= {resolver.traits.expand(item.type).name for item in exported if item.kind == "type" and item.type}
    functions = {item.path: item for item in exported if item.kind == "fn"}
    for trait in (item for item in exported if item.kind == "trait"):
        provided = (item for item in _members(crate, trait.path) if crate.compiled.built(item.path.partition("::")[2]))
        functions |= {item.path: item for item in provided if item.kind == "fn"}
    impls = list(filter(None, map(resolver.catalog.type, crate.declarations.named("{impl}"))))
    while True:
        functions |= {item.path: item for impl in impls for item in _methods(resolver, impl, owners)}
        returned = {item.path for function in functions.values() for item in _returned(crate, function)}
        if returned <= owners:
            return list(functions.values())
        owners |= returned


def refuse_closed_types(work: Worklist, function: Item, parameter: Ty) -> None:
    """A crate may keep rules for the values that only its own code can make or change."""
    catalog = work.shared.catalog
    for part in work.layout.inside(parameter):
        item = catalog.type(part.name) if part.kind == "adt" and not names.in_library(part.name) else None
        if item and item.sealed:
            why = "its crate may keep rules for its private fields"
        elif item and _is_hidden_enum(work.resolver, item) and function in public_functions(work.resolver):
            why = "its crate does not export it, and may make only some of its values"
        else:
            continue
        message = f"an arbitrary `{part}` is not supported, since {why}"
        raise InputError(refusal.INPUT, message, help="write a harness or a test that builds one")


def _is_hidden_enum(resolver: Resolver, item: Item) -> bool:
    if item.kind != "enum" or names.crate_of(item.path) != resolver.catalog.root.path:
        return False
    exported = _exported(resolver.catalog.root)
    return item.path not in (resolver.traits.expand(one.type).name if one.type else one.path for one in exported)


def _members(crate: Crate, definition: str) -> Iterator[Item]:
    return (item for path in crate.declarations.children(definition) for item in crate.declarations.items(path))


def _methods(resolver: Resolver, impl: Item, owners: set[str]) -> list[Item]:
    crate = resolver.catalog.root

    def is_known_outside(term: Ty) -> bool:
        parts = (part.name for part in resolver.traits.expand(term).walk() if part.kind in ("named", "adt"))
        return all(name in owners or names.crate_of(name) != crate.path for name in parts)

    if impl.type is None or crate.is_derived(impl):
        return []
    if impl.trait:
        is_open = impl.trait.name != _DROP and is_known_outside(impl.type) and is_known_outside(impl.trait)
    else:
        subject = resolver.traits.expand(impl.type)
        is_open = (subject.args[0] if subject.kind == "dyn" else subject).name in owners
    members = _members(crate, impl.path) if is_open else ()
    return [item for item in members if item.kind == "fn" and (item.public or impl.trait)]


def _returned(crate: Crate, function: Item) -> Iterator[Item]:
    """The types that its result names, where the name leaves no doubt. A caller may use them without naming them."""
    words = [token.text for token in crate.tokens(function.heading)]
    for word in words[words.index("->") :] if "->" in words else ():
        items = (item for path in crate.declarations.named(word) for item in crate.declarations.items(path))
        found = [item for item in items if item.kind in _TYPES and item.public] if word[0].isupper() else []
        yield from found if len(found) == 1 else ()


@lru_cache(maxsize=1)
def _exported(crate: Crate) -> list[Item]:
    found: dict[Item, None] = {}
    # Each module, with the names that are taken in those that import all of its own.
    modules: list[tuple[str, frozenset[tuple[str, bool]]]] = [(crate.path, frozenset())]
    for module, taken in modules:
        own = list(_members(crate, module))
        here = {(name, one.kind in VALUES) for item in own for name, one in _meanings(crate, item)}
        for item in (item for item in own if item.public):
            is_glob = item.imported is not None and item.imported.name == "*"
            for name, one in _meanings(crate, item):
                if not is_glob and (name, one.kind in VALUES) in taken:
                    continue
                found[one] = None
                hiding = taken | here if is_glob else frozenset[tuple[str, bool]]()
                if one.kind == "mod" and not any(path == one.path and known <= hiding for path, known in modules):
                    modules.append((one.path, hiding))
    return list(found)


def _meanings(crate: Crate, item: Item) -> list[tuple[str, Item]]:
    """The items of this crate that a declaration brings into its module, and their name there."""
    if item.kind != "use":
        return [(item.name, item)]
    name, *paths = item.imported or ("",)
    own = (path for path in paths if names.crate_of(path) == crate.path)
    return [(name, one) for path in own for one in crate.declarations.items(path)]
