"""The items of one crate. A large crate has many that no entry needs, so each is read when it is first asked for."""

import pickle
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property

from ...diagnostics import InputError
from .. import refusal
from . import names
from .hir_reader import item_text, read_item
from .items import VALUES, Item
from .names import DEFINITION, Names
from .packing import Packed

_OWNER = re.compile(r"\nDefId\(")
_ANY_TYPE = ("TyParam", "TyAlias", "TypeRelative", "AssocTy")  # in a header, what may stand for a type of any name


def crate_key(dump: str) -> str:
    """The crate as rustc prints it."""
    found = DEFINITION.match(dump)
    if found is None:
        raise refusal.unreadable("the compiler's list of declarations", dump[:80])
    return found[1]


class Declarations:
    def __init__(self, dump: str, naming: Names) -> None:
        self._dump, self._naming = dump, naming
        self._items: dict[str, list[Item]] = {}
        self._owners: dict[str, list[tuple[int, int]]] = {}
        starts = [found.start() + 1 for found in _OWNER.finditer(dump)]
        for start, end in zip(starts, [*starts[1:], len(dump)], strict=False):
            if found := DEFINITION.match(dump, start):
                self._owners.setdefault(naming.of(found), []).append((start, end))

    def _definitions(self) -> Iterable[str]:
        return self._owners

    def _read(self, definition: str) -> list[Item]:
        found = (
            read_item(item_text(self._dump[start:end]), self._naming) for start, end in self._owners.get(definition, ())
        )
        return [item for item in found if item is not None]

    def items(self, definition: str) -> list[Item]:
        if definition not in self._items:
            self._items[definition] = self._read(definition)
        return self._items[definition]

    def find(self, definition: str, value: bool) -> Item | None:
        """In the namespace of values, or in that of types."""
        found = [item for item in self.items(definition) if (item.kind in VALUES) == value]
        if len(found) > 1:  # one in `mod a`, and one in `fn a`
            raise InputError(refusal.AMBIGUOUS, f"two items are both `{names.short(definition)}`", help="rename one")
        return found[0] if found else None

    @cached_property
    def _children(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = defaultdict(list)
        for definition in self._definitions():
            found[names.parent(definition)].append(definition)
        return found

    def children(self, definition: str) -> list[str]:
        return self._children.get(definition, [])

    @cached_property
    def _by_name(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = defaultdict(list)
        for definition in self._definitions():
            name = names.last(definition)
            found[name.partition("#")[0] + "}" if name.startswith("{") else name].append(definition)
        return found

    def named(self, name: str) -> list[str]:
        """The definitions that end in this name, or in any `{impl}` or `{use}`."""
        return self._by_name.get(name, [])

    def each(self) -> Iterator[Item]:
        return (item for definition in self._definitions() for item in self.items(definition))

    def mentioning(self, definitions: Iterable[str], *words: str) -> list[str]:
        """Those whose declaration holds one of the words: a test that is cheaper than reading it."""
        return [
            definition
            for definition in definitions
            if any(self._dump.find(word, *place) >= 0 for place in self._owners[definition] for word in words)
        ]

    def impls(self, trait: str, subject: str = "") -> list[Item]:
        """Of a trait. Given the definition of a type, those for other types may be left out."""
        found = self._of_trait.get(trait)
        if found is None:
            found = self._of_trait[trait] = self.mentioning(self.named("{impl}"), f"::{trait.rpartition('::')[2]})")
        if subject:
            found = self.mentioning(found, f"::{subject.rpartition('::')[2]})", *_ANY_TYPE)
        return [item for path in found for item in self.items(path) if item.trait and item.trait.name == trait]

    @cached_property
    def _of_trait(self) -> dict[str, list[str]]:
        return {}


class Digest(Declarations):
    """In a form that loads quickly. The impls are read ahead of time, since a program needs many at once."""

    def __init__(self, declarations: Declarations) -> None:
        self._items, self._naming = {}, declarations._naming
        texts: dict[str, str] = {}
        self._parsed: dict[str, bytes] = {}
        self._impls: dict[str, list[str]] = {}
        for definition, places in declarations._owners.items():
            if names.last(definition).startswith("{impl"):
                [impl] = declarations.items(definition)
                self._parsed[definition] = pickle.dumps([impl])
                self._impls.setdefault(impl.trait.name if impl.trait else "", []).append(definition)
            elif not names.last(definition).startswith("{use"):
                texts[definition] = "\0".join(item_text(declarations._dump[start:end]) for start, end in places)
        self._texts = Packed(texts.items())
        _ = self._by_name

    def _definitions(self) -> Iterable[str]:
        return [*self._parsed, *self._texts]

    def _read(self, definition: str) -> list[Item]:
        if definition in self._parsed:
            return pickle.loads(self._parsed[definition])
        found = (read_item(text, self._naming) for text in self._texts.get(definition, "").split("\0"))
        return [item for item in found if item is not None]

    def impls(self, trait: str, subject: str = "") -> list[Item]:
        return [item for path in self._impls.get(trait, ()) for item in self.items(path)]
