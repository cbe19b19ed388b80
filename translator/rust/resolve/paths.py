"""Find every definition that a printed path may stand for.

MIR prints the crate's own items without a prefix, and those of other crates by the shortest public path, through any
re-export. So one path can mean several definitions. We never prefer one: rustc's calls decide, or we refuse.
"""

import re
from collections.abc import Iterator, Sequence

from ..read import names, types
from ..read.crate import Crate
from ..read.items import Import, Item
from ..read.names import in_library
from ..read.types import Ty
from .catalog import Catalog

_IN_IMPL = re.compile(r"(.*\{impl#\d+\})::(.*::.*)")

# Of `core`, `alloc` and `std`, with those that only their macros name.
_MODULES = frozenset(
    [
        "alloc",
        "any",
        "arch",
        "array",
        "ascii",
        "async_iter",
        "autodiff",
        "backtrace",
        "borrow",
        "boxed",
        "bstr",
        "cell",
        "char",
        "clone",
        "cmp",
        "collections",
        "contracts",
        "convert",
        "default",
        "env",
        "error",
        "f128",
        "f16",
        "f32",
        "f64",
        "ffi",
        "field",
        "fmt",
        "from",
        "fs",
        "future",
        "hash",
        "hint",
        "i128",
        "i16",
        "i32",
        "i64",
        "i8",
        "index",
        "intrinsics",
        "io",
        "isize",
        "iter",
        "marker",
        "mem",
        "net",
        "num",
        "ops",
        "option",
        "os",
        "panic",
        "panicking",
        "pat",
        "path",
        "pin",
        "prelude",
        "primitive",
        "process",
        "ptr",
        "random",
        "range",
        "rc",
        "result",
        "rt",
        "simd",
        "slice",
        "str",
        "string",
        "sync",
        "sys",
        "task",
        "thread",
        "time",
        "u128",
        "u16",
        "u32",
        "u64",
        "u8",
        "ub_checks",
        "unicode",
        "usize",
        "vec",
    ]
)


class Paths:
    def __init__(self, catalog: Catalog) -> None:
        self._catalog = catalog
        self._known: dict[tuple[str, tuple[str, ...], bool], list[str]] = {}
        self._imports: dict[str, list[Item]] = {}

    def definitions(self, path: Ty, value: bool) -> list[str]:
        """In the namespace of values or of types. A member of an impl is not found here, but an item inside one is."""
        origin, written = types.origin(path), tuple(part.name for part in types.segments(path))
        found: list[str] = []
        if origin.kind == "root":
            key = (origin.name, written, value)
            if key not in self._known:
                self._known[key] = list(dict.fromkeys(self._plain(*key)))
            found = self._known[key]
        return [*found, *self._inside_impls(path, written, value)] if len(written) > 1 else found

    def _plain(self, home: str, written: tuple[str, ...], value: bool) -> Iterator[str]:
        first, *rest = written
        crate = self._catalog.crate(home)
        if crate is None:  # in a model
            yield from self._in_library(rest) if first in names.STANDARD else self._declared(home, written, value)
            return
        yield from self._declared(home, written, value)
        if rest:
            yield from self._in_crate(crate, first, rest, value)
            yield from self._in_extern(crate, first, rest, value)
        for count in range(1, len(written)):
            alias = self._catalog.type("::".join([home, *written[:count]]))
            if alias and alias.kind == "crate" and alias.imported:
                yield from self._in_extern(crate, alias.imported.type, written[count:], value)

    def _declared(self, home: str, written: Sequence[str], value: bool) -> Iterator[str]:
        """By the path that it is defined under."""
        definition = "::".join([home, *written])
        item = self._catalog.value(definition) if value else self._catalog.type(definition)
        if (item is not None and not item.owner and item.kind not in ("mod", "crate")) or (
            value and self.constructor(definition)
        ):
            yield definition

    def constructor(self, definition: str) -> tuple[Item, int] | None:
        """The struct or enum that a definition builds, and the variant."""
        item = self._catalog.type(definition)
        if item and item.kind in ("struct", "union"):
            return item, 0
        item, name = self._catalog.type(names.parent(definition)), definition.rpartition("::")[2]
        variants = [variant.name for variant in item.variants] if item and item.kind == "enum" else []
        return (item, variants.index(name)) if item and name in variants else None

    def _in_extern(self, user: Crate, known_as: str, rest: Sequence[str], value: bool) -> Iterator[str]:
        """The name that a crate has for a dependency stands for one version of it."""
        return self._in_crate(user, _own_name(user, known_as), rest, value, user.compiled.externs().get(known_as))

    def _in_crate(self, user: Crate, name: str, rest: Sequence[str], value: bool, only: object = None) -> Iterator[str]:
        if name in names.STANDARD:
            yield from self._in_library(rest)
        elif _may_be_kani(user, name) and not any(part[0].isupper() for part in rest[:-1]):
            yield names.kani_name(rest)
        elif name == "self":
            yield from self._declared(user.path, rest, value)
        for crate in self._catalog.dependencies(user, name):
            if only in (None, crate.compiled):
                yield from self._declared(crate.path, rest, value)
                yield from self._exported(crate.path, rest, value)

    def _in_library(self, path: Sequence[str]) -> Iterator[str]:
        """We have no list of its items, so any path counts that is in one of its modules and not in a type."""
        if len(path) > 1 and path[0] in _MODULES and not any(name[0].isupper() for name in path[:-1]):
            yield names.library_name(path)

    def _exported(self, module: str, rest: Sequence[str], value: bool) -> Iterator[str]:
        if in_library(module):
            yield from self._in_library([*module.split("::")[1:], *rest])
        elif len(rest) == 1:
            yield from self.members(module, rest[0], value)
            yield from self._renamed(module, rest[0], frozenset()) if value else ()
        else:
            for inner in self.members(module, rest[0], False):
                yield from self._exported(inner, rest[1:], value)
            # An item inside a function is printed after the path that exports the function.
            for function in self._exported(module, rest[:1], True):
                yield from () if in_library(function) else self._declared(function, rest[1:], value)

    def _renamed(self, module: str, name: str, seen: frozenset[str]) -> Iterator[str]:
        """A value that a module exports under another name is printed in that module, but under its own."""
        for each in self.imports(module) if module not in seen and not in_library(module) else ():
            if each.imported and each.imported.name == "*":
                yield from self._renamed(each.imported.type, name, seen | {module})
            elif each.imported and each.public and names.last(each.imported.value) == name:
                yield each.imported.value

    def members(self, module: str, name: str, value: bool, seen: frozenset[str] = frozenset()) -> list[str]:
        """What a name stands for in a module or an enum: its own item, else its import, else what globs bring."""
        crate, definition = self._catalog.crate(module), f"{module}::{name}"
        if crate is None or module in seen:
            return []
        item = self._catalog.value(definition) if value else self._catalog.type(definition)
        if item and item.kind == "crate" and item.imported:
            original = _own_name(crate, item.imported.type)
            found = [other.path for other in self._catalog.dependencies(crate, original)]
            return [names.LIBRARY] if original in names.STANDARD else [crate.path] if original == "self" else found
        if (item and not item.owner) or (value and self.constructor(definition)):
            return [definition]
        imports = self.imports(module)
        single = [_target(each.imported, value) for each in imports if each.imported and each.imported.name == name]
        if any(single):
            return list(filter(None, single))
        globs = [each for each in imports if each.imported and each.imported.name == "*"]
        found = [
            definition
            for each in globs
            if each.imported and (each.public or module == names.OWN)
            for definition in self.members(each.imported.type, name, value, seen | {module})
        ]
        return list(dict.fromkeys(found))

    def imports(self, module: str) -> list[Item]:
        if module not in self._imports:
            declarations = self._catalog.declarations(module)
            uses = [path for path in declarations.children(module) if "::{use#" in path] if declarations else []
            self._imports[module] = [item for path in uses if declarations for item in declarations.items(path)]
        return self._imports[module]

    def _inside_impls(self, path: Ty, written: tuple[str, ...], value: bool) -> Iterator[str]:
        """An item inside a method is printed with the impl's type where its definition has the impl's number."""
        homes = {part.name for part in path.walk() if part.kind == "root"} - {names.LIBRARY}
        for crate in self._catalog.crates.copy().values() if homes else ():
            for definition in crate.declarations.named(written[-1].partition("#")[0]):
                parts = _IN_IMPL.fullmatch(definition)
                tail = parts[2].split("::") if parts else []
                if parts and list(written[-len(tail) :]) == tail:
                    head = path
                    for _ in tail:
                        head = head.args[0]
                    impl = self._catalog.type(parts[1])
                    if impl and head.kind != "root" and self._may_print(impl, head):
                        yield from self._declared(crate.path, definition.split("::")[1:], value)

    def _may_print(self, impl: Item, head: Ty) -> bool:
        subject, *trait = head.args if head.kind == "impl" else (head,)
        if bool(trait) != bool(impl.trait) or (impl.trait and impl.trait.name not in self.definitions(trait[0], False)):
            return False
        assert impl.type is not None
        if impl.type.kind == "named":
            return subject.kind == "segment" and impl.type.name in self.definitions(subject, False)
        return impl.type.kind != "primitive" or impl.type is subject


def _may_be_kani(user: Crate, name: str) -> bool:
    return name in names.KANI and name not in user.compiled.externs()


def _own_name(user: Crate, name: str) -> str:
    """Of the crate that another knows under this name."""
    dependency = user.compiled.externs().get(name)
    return dependency.name if dependency else name


def _target(imported: Import, value: bool) -> str:
    return imported.value if value else imported.type
