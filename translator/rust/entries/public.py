"""The functions that another crate can call by name."""

from collections.abc import Iterator

from ..read import names
from ..read.items import Item
from ..read.types import Ty
from ..resolve.resolver import Resolver

_DROP = "std::ops::Drop"  # whose method nobody can call by name


def public_functions(resolver: Resolver) -> list[Item]:
    """Those of public modules, however they are re-exported, and the methods of their types and traits."""
    catalog = resolver.catalog
    declarations = catalog.root.declarations
    exported = list(_exported(resolver))
    owners = {item.path for item in exported if item.kind in ("struct", "enum", "union", "trait")}
    owners |= {resolver.traits.expand(item.type).name for item in exported if item.kind == "type" and item.type}
    functions = [item for item in exported if item.kind == "fn"]

    def methods(owner: Item) -> Iterator[Item]:
        members = (item for path in declarations.children(owner.path) for item in declarations.items(path))
        return (item for item in members if item.kind == "fn")

    def is_known_outside(term: Ty) -> bool:
        own = (part.name for part in resolver.traits.expand(term).walk() if part.kind in ("named", "adt"))
        return all(name in owners or names.crate_of(name) != catalog.root.path for name in own)

    for trait in (item for item in exported if item.kind == "trait"):
        functions += [item for item in methods(trait) if catalog.root.compiled.built(item.path.partition("::")[2])]
    for impl in filter(None, map(catalog.type, declarations.named("{impl}"))):
        subject = resolver.traits.expand(impl.type) if impl.type and not impl.trait else None
        if subject and (subject.args[0] if subject.kind == "dyn" else subject).name in owners:
            functions += [item for item in methods(impl) if item.public]
        elif impl.type and impl.trait and impl.trait.name != _DROP and not catalog.root.is_derived(impl):
            functions += methods(impl) if is_known_outside(impl.type) and is_known_outside(impl.trait) else ()
    return list({item.path: item for item in functions}.values())


def _exported(resolver: Resolver) -> Iterator[Item]:
    root = resolver.catalog.root
    modules = [root.path]
    for module in modules:
        for item in (item for path in root.declarations.children(module) for item in root.declarations.items(path)):
            if not item.public:
                continue
            meant = [item]
            if item.kind == "use":
                paths = item.imported[1:] if item.imported else ()
                meant = [
                    one for path in paths if names.crate_of(path) == root.path for one in root.declarations.items(path)
                ]
            modules += [one.path for one in meant if one.kind == "mod" and one.path not in modules]
            yield from meant
