"""The one name of each definition, from its crate and its path as in a `DefId` or a symbol.

`crate::m::{impl#0}::new` is in the crate under verification, `dep[5f3a]::f` in a dependency, whose number tells two
versions apart, and `std::…` in the standard library, in Kani, or in their models.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

DEFINITION = re.compile(r"DefId\(\d+:\d+ ~ (\w+\[\w+\])((?:::(?:[\w#']+|\{[\w#]+\}))*)\)")
OWN, LIBRARY = "crate", "std"
STANDARD = ("std", "core", "alloc")
KANI = ("kani", "cor2x_kani")

_PREFIX = re.compile(rf"^{OWN}::|\[\w+\](?=::)")
_COLLECTIONS = {
    **{"HashMap": "hash_map", "HashSet": "hash_set", "BTreeMap": "btree_map", "BTreeSet": "btree_set"},
    **{"VecDeque": "vec_deque", "BinaryHeap": "binary_heap", "LinkedList": "linked_list"},
}
# Re-exports under another module than the one that defines them.
_HOMES = {
    **{("collections", name): "hash" for name in ("DefaultHasher", "RandomState")},
    ("collections", "Bound"): "ops",
}


class Names(NamedTuple):
    root: str  # the crate under verification, as rustc prints it
    prefix: str = OWN
    namesakes: frozenset[str] = frozenset()  # the user's dependencies that are only called like Kani's crate

    def definition(self, crate: str, path: Sequence[str] = ()) -> str:
        if crate == self.root:
            return "::".join([self.prefix, *path])
        name = crate.partition("[")[0]
        if name in STANDARD:
            return library_name(path)
        return kani_name(path) if name in KANI and crate not in self.namesakes else "::".join([crate, *path])

    def of(self, found: re.Match[str]) -> str:
        """For a match of `DEFINITION`."""
        return self.definition(found[1], found[2].split("::")[1:])


def library_name(path: Sequence[str]) -> str:
    """The same whichever re-export leads to it: the outermost module, then the item."""
    if len(path) < 2:
        return "::".join([LIBRARY, *path])
    start = next((index for index, name in enumerate(path) if index and name[0].isupper()), len(path) - 1)
    modules = [_HOMES.get((path[0], path[start]), "ffi" if path[start].startswith("c_") else path[0])]
    if modules == ["collections"]:
        inner = "_".join(path[1:start])
        families = [family for family in _COLLECTIONS.values() if inner.startswith(family)]
        modules += [_COLLECTIONS[path[start]]] if path[start] in _COLLECTIONS else families
    return "::".join([LIBRARY, *modules, *path[start:]])


def kani_name(path: Sequence[str]) -> str:
    return "::".join([LIBRARY, "kani", *(name for name in path if name != "everything")])


def in_library(definition: str) -> bool:
    return definition.startswith("std::") or definition == LIBRARY


def crate_of(definition: str) -> str:
    return definition.partition("::")[0]


def parent(definition: str) -> str:
    return definition.rpartition("::")[0]


def last(definition: str) -> str:
    """As it is written: without the number that rustc gives to the second of one name."""
    name = definition.rpartition("::")[2]
    return name if name.startswith("{") else name.partition("#")[0]


def words(definition: str) -> list[str]:
    """The names that were written on the way to it, within its crate."""
    return [name.partition("#")[0] for name in definition.split("::")[1:] if not name.startswith("{")]


def short(definition: str) -> str:
    """As its users write it."""
    return definition.rpartition("::")[2] if in_library(definition) else _PREFIX.sub("", definition)
