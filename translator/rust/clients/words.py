"""The names in a crate's source, for what rustc does not print as types."""

import re
from collections.abc import Iterable
from functools import cached_property
from itertools import dropwhile, takewhile

from ..read import names
from ..read.items import Item
from .public import members
from .visibility import Visibility


class Words:
    def __init__(self, visible: Visibility) -> None:
        self._visible, self._crate = visible, visible.catalog.root

    def written_words(self, item: Item) -> set[str]:
        """The names in its heading, in that of its impl, and in the impl's associated types."""
        owner = self._visible.catalog.owner(item)
        siblings = members(self._crate, owner.path) if owner else ()
        terms = [owner and owner.type, owner and owner.trait, *(one.type for one in siblings)]
        found = {names.last(part.name) for term in terms if term for part in term.walk()}
        return found | set(self.heading_words(item))

    def carriers(self, definition: str) -> set[str]:
        """The names of the crate's types and aliases through which a caller may get at this type."""
        found, count = {names.last(definition)}, 0
        while count < len(found):
            count = len(found)
            found |= {name for name, words in self._declared_words if words & found}
        return found

    def shown_by(self, words: Iterable[str]) -> set[str]:
        """These names, and those in the aliases and public fields that they stand for."""
        found, count = set(words), 0
        while count < len(found):
            count = len(found)
            found.update(*(inner for name, inner in self._declared_words if name in found))
        return found

    @cached_property
    def _declared_words(self) -> list[tuple[str, set[str]]]:
        found: list[tuple[str, set[str]]] = []
        for item in self._crate.declarations.each():
            shown = (term for one in item.variants for at, term in enumerate(one.fields) if at not in one.private)
            terms = [*shown, *([item.type] if item.kind == "type" and item.type else [])]
            found.append((item.name, {names.last(part.name) for term in terms for part in term.walk()}))
            if item.imported:
                found.append((item.imported.name, {names.last(item.imported.type)}))
        return [(name, words) for name, words in found if words]

    def heading_words(self, item: Item) -> list[str]:
        """Of a trait or one of its members, with the `where` clause first."""
        words = (token.text for token in self._crate.tokens(item.heading or item.extent))
        return [
            *self._further_words(item),
            *(takewhile(lambda word: word != "{", words) if item.kind == "trait" else words),
        ]

    def _further_words(self, item: Item) -> list[str]:
        """Its `where` clause, and the names that a macro's variables may stand for."""
        declarations = self._crate.declarations
        words = [token.text for token in self._crate.tokens(item.generics.extents[1])]
        if any(token.text[0] == "$" for token in self._crate.tokens(item.heading or item.extent)):
            words += (name for name in self._type_names if declarations.mentioning([item.path], f"::{name})"))
        return words

    @cached_property
    def _type_names(self) -> list[str]:
        kinds = ("struct", "enum", "type", "trait")
        return sorted({one.name for one in self._crate.declarations.each() if one.kind in kinds and not one.owner})

    def argument_words(self, item: Item) -> list[str]:
        """The same, without the names before the first bracket, as those of `type Error: Error`."""
        words, start = self.heading_words(item), len(self._further_words(item))
        return [*words[:start], *dropwhile(lambda word: word not in ("<", "("), words[start:])]

    def mention(self, pattern: str) -> str:
        """The first group of the first match in its source, or nothing."""
        return next((found[1] for text in self.texts if (found := re.search(pattern, text))), "")

    @cached_property
    def texts(self) -> list[str]:
        files = {item.extent.file for item in self._crate.declarations.each() if item.extent}
        return [text.text for text in map(self._crate.compiled.text, sorted(files)) if text]

    @cached_property
    def sees_allocations(self) -> bool:
        """Whether it may tell a collection from its clone."""
        return bool(self.mention(r"(?:\.\s*|::)(capacity|as_slices|as_mut_slices)\s*\("))
