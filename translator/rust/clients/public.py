"""What another crate can call, and by which paths."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import takewhile

from ..driver.lexer import tokens
from ..read import names
from ..read.crate import Crate
from ..read.items import VALUES, Item
from ..read.types import Ty
from ..resolve.resolver import Resolver

_DROP = "std::ops::Drop"  # whose method nobody can call by name
_TYPES = ("struct", "enum", "union")


@lru_cache(maxsize=2)
def public_functions(resolver: Resolver, kinds: tuple[str, ...] = ("fn",)) -> list[Item]:
    """Those of public modules, however they are re-exported, and the methods of their types and traits."""
    crate = resolver.catalog.root
    items = exported(crate)
    owners = {item.path for item in items if item.kind in (*_TYPES, "trait")}
    owners |= {resolver.traits.expand(item.type).name for item in items if item.kind == "type" and item.type}
    functions = {item.path: item for item in items if item.kind == "fn"}
    for trait in (item for item in items if item.kind == "trait"):
        functions |= {item.path: item for item in provided(crate, trait.path)}
    impls = list(filter(None, map(resolver.catalog.type, crate.declarations.named("{impl}"))))
    while True:
        functions |= {item.path: item for impl in impls for item in _methods(resolver, impl, owners)}
        returned = {item.path for function in functions.values() for item in _returned(crate, function)}
        if returned <= owners:
            return [item for item in functions.values() if item.kind in kinds]
        owners |= returned


def non_exhaustive(crate: Crate, item: Item) -> set[str]:
    """The variants that may be marked so, or the struct itself. rustc prints no attributes, so the source is read."""
    words = _marking_words(crate, item)
    if item.kind == "enum":
        marked = re.findall(r"(?<!\S)non_exhaustive [^]]*\](?: # \[[^]]*\])* (?:r#)?(\S+)", " ".join(words))
        return {one.name for one in item.variants if one.name in marked or "$" in marked}
    return {item.name} if "non_exhaustive" in words else set()


def has_conditional_marks(crate: Crate, item: Item) -> bool:
    """Whether a `non_exhaustive` that seems to mark it may be switched off, or meant for something else."""
    words = _marking_words(crate, item)
    is_plain = all(words[at - 1] == "[" for at, word in enumerate(words) if word == "non_exhaustive")
    return not is_plain or "$" in words or (item.kind == "enum" and "cfg" in words)


def _marking_words(crate: Crate, item: Item) -> list[str]:
    """All of an enum, or what stands before a struct."""
    text = item.extent and crate.compiled.text(item.extent.file)
    if item.extent is None or not text or "non_exhaustive" not in text.text:
        return []
    if item.kind == "enum":
        return [token.text for token in crate.tokens(item.extent)]
    before = [token.text for token in tokens(text.text, 0, text.offsets(item.extent)[0])]
    return [*takewhile(lambda word: word not in ("{", "}", ";"), reversed(before))][::-1]


def members(crate: Crate, definition: str) -> Iterator[Item]:
    return (item for path in crate.declarations.children(definition) for item in crate.declarations.items(path))


def provided(crate: Crate, trait: str) -> Iterator[Item]:
    """The methods and constants for which a trait has a default."""
    for item in members(crate, trait):
        is_method = item.kind == "fn" and crate.compiled.built(item.path.partition("::")[2])
        if is_method or (item.kind == "const" and any(token.text == "=" for token in crate.tokens(item.extent))):
            yield item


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
    own = members(crate, impl.path) if is_open else ()
    return [item for item in own if item.kind in ("fn", "const") and (item.public or impl.trait)]


def _returned(crate: Crate, function: Item) -> Iterator[Item]:
    """The types that its result names, where the name leaves no doubt. A caller may use them without naming them."""
    words = [token.text for token in crate.tokens(function.heading)]
    for word in words[words.index("->") :] if "->" in words else ():
        items = (item for path in crate.declarations.named(word) for item in crate.declarations.items(path))
        found = [item for item in items if item.kind in _TYPES and item.public] if word[0].isupper() else []
        yield from found if len(found) == 1 else ()


def exported(crate: Crate) -> list[Item]:
    return list(_exports(crate))


@lru_cache(maxsize=8)
def public_paths(crate: Crate) -> dict[str, tuple[str, ...]]:
    """The shortest for each definition. An alias or a glob of an enum's variants gives none."""
    return {item.path: path for item, path in _exports(crate).items() if path and path[-1] != "_"}


@lru_cache(maxsize=8)
def _exports(crate: Crate) -> dict[Item, tuple[str, ...]]:
    found: dict[Item, tuple[str, ...]] = {}
    # Each module, with its path and the names that are taken in those that import all of its own.
    modules: list[tuple[str, tuple[str, ...], frozenset[tuple[str, bool]]]] = [(crate.path, (), frozenset())]
    for module, prefix, taken in modules:
        own = list(members(crate, module))
        here = {(name, one.kind in VALUES) for item in own for name, one in _meanings(crate, item)}
        for item in (item for item in own if item.public):
            is_glob = item.imported is not None and item.imported.name == "*"
            for name, one in _meanings(crate, item):
                if not is_glob and (name, one.kind in VALUES) in taken:
                    continue
                path = () if is_glob else (*prefix, name)
                found[one] = min(found.get(one, path), path, key=lambda one: (one[-1:] in ((), ("_",)), len(one)))
                hiding = taken | here if is_glob else frozenset[tuple[str, bool]]()
                if one.kind == "mod" and not any(at == one.path and known <= hiding for at, _, known in modules):
                    modules.append((one.path, path or prefix, hiding))
    return found


def _meanings(crate: Crate, item: Item) -> list[tuple[str, Item]]:
    """The items of this crate that a declaration brings into its module, and their name there."""
    if item.kind != "use":
        return [(item.name, item)]
    name, *paths = item.imported or ("",)
    own = (path for path in paths if names.crate_of(path) == crate.path)
    return [(name, one) for path in own for one in crate.declarations.items(path)]
