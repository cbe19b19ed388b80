"""The types in a function's signature and bounds, for all its instances at once."""

from typing import NamedTuple

from ...diagnostics import InputError
from ..read import names, types
from ..read.items import Bound, Item
from ..read.types import SELF, Ty
from ..resolve import builtin
from .visibility import Visibility
from .words import Words


class Outline(NamedTuple):
    """A signature, and the types in its bounds, with the generic parameters left open."""

    parameters: tuple[Ty, ...]
    result: Ty
    bounds: tuple[tuple[str, tuple[Ty, ...], tuple[Ty, ...]], ...]  # a trait, its arguments and its associated types
    words: frozenset[str]  # the names in whatever could not be worked out


class Signatures:
    def __init__(self, visible: Visibility, words: Words) -> None:
        self._visible, self._words = visible, words
        self._outlines: dict[str, Outline] = {}

    def bounds(self, item: Item) -> tuple[Bound, ...]:
        owner = self._visible.catalog.owner(item)
        found = (*(owner.generics.bounds if owner else ()), *item.generics.bounds)
        if holder := next((one for one in (owner, item) if one and one.kind == "trait"), None):
            arguments = tuple(Ty("parameter", one.name) for one in holder.generics.parameters[1:])
            found = (Bound(SELF, Ty("named", holder.path, arguments)), *found)
        return found

    def open_environment(self, item: Item) -> dict[str, Ty]:
        return self.with_self(
            item, {one.name: Ty("parameter", one.name) for one in self._visible.catalog.parameters(item)}
        )

    def with_self(self, item: Item, environment: dict[str, Ty]) -> dict[str, Ty]:
        impl = item if item.kind == "impl" else self._visible.catalog.owner(item)
        try:
            return (
                {**environment, "Self": self._visible.resolver.concrete(impl.type, environment)}
                if impl and impl.type
                else environment
            )
        except InputError:
            return environment

    def outline(self, item: Item) -> Outline:
        if item.path not in self._outlines:
            self._outlines[item.path] = self._outline(item)
        return self._outlines[item.path]

    def _outline(self, item: Item) -> Outline:
        environment, words = self.open_environment(item), set[str]()

        def resolved(term: Ty) -> Ty:
            try:
                found = self._visible.resolver.concrete(term, environment)
                if any(part.kind == "foreign" for part in self._visible.shown(found)):
                    words.update(self._words.written_words(item))
            except InputError:
                words.update(names.last(part.name) for part in term.walk())
                return types.UNIT
            return found

        try:
            body = self._visible.catalog.body(item.path)
            *parameters, result = [resolved(body.locals[local]) for local in (*range(1, body.arity + 1), 0)]
        except InputError:
            parameters, result = [], types.UNIT
            words.update(self._words.written_words(item))
        bounds = tuple(
            (one.trait.name, tuple(map(resolved, one.trait.args)), tuple(resolved(term) for _, term in one.equalities))
            for one in self.bounds(item)
        )
        # With `where Own: Trait<T>`, the impl may be the caller's, and is handed the subject.
        bounds += tuple(
            (builtin.SIZED, (resolved(one.subject),), ())
            for one in self.bounds(item)
            if one.subject.kind != "parameter"
            and any(part.kind == "parameter" for term in one.trait.args for part in term.walk())
        )
        # With `K: Kind<Value = V>`, a `V` may be what a closed type around `K` keeps as its `K::Value`.
        held = {
            part for one in (*parameters, result) for kept in self._visible.closed_parts(one) for part in kept.walk()
        }
        for bound in (one for one in self.bounds(item) if held.intersection(one.subject.walk())):
            words.update(name for name, term in bound.equalities if any(one.kind == "parameter" for one in term.walk()))
        return Outline(tuple(parameters), result, bounds, frozenset(words))
