"""What another crate can reach without a public name: through a signature, an alias, a downcast or a coercion."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import pairwise, takewhile

from ..driver.lexer import tokens
from ..read import names, types
from ..read.items import Item
from ..read.names import in_library
from ..read.types import Ty
from ..resolve import builtin
from .public import exported, has_conditional_marks, members, provided
from .signatures import Signatures
from .visibility import DEFAULT, Visibility
from .words import Words

IO_ERROR = "std::io::Error"
ANY_TYPE = ("std::any::Any", "std::error::Error")  # a trait object of these can be cast back
_FROM = "std::convert::From"  # which every type has twice, so nothing is inferred
_DATA = ("struct", "enum")
_ITERATORS = ("std::iter::IntoIterator", "std::iter::Iterator")
# The library's traits with a generic method, and its bounds.
_HANDED_BY = {
    **{f"std::iter::{name}": _ITERATORS for name in ("FromIterator", "Extend", "Sum", "Product")},
    "std::hash::Hash": ("std::hash::Hasher",),
}


class Leaks:
    def __init__(self, visible: Visibility, words: Words, signatures: Signatures) -> None:
        self._visible, self._words, self._signatures = visible, words, signatures
        self._crate = visible.catalog.root

    @cached_property
    def leaked(self) -> tuple[set[str], list[Item]]:
        """The types and traits in the public signatures, and the further methods that a caller reaches through them.

        These are of types and traits that have no public name, as behind `impl Trait`, `dyn` or a sealed trait.
        """
        crate, known = self._crate, set[str]()
        impls, scanned = self._impls, set[str]()
        open_, objects, latent = {item.path for item in exported(crate)}, set[str](), list[Item]()
        waiting = list(self._visible.values)
        handed = set(self._in_traits())
        objects.update(self.with_parents(handed))
        known |= {path for path in handed if (one := self._visible.catalog.type(path)) and one.kind in _DATA}
        known |= {name for item in exported(crate) for name in self._visible.named_in(*_shown_terms(item))}
        while waiting:
            for item in waiting:
                outline = self._signatures.outline(item)
                terms = [term for _, arguments, bound in outline.bounds for term in (*arguments, *bound)]
                parts = [
                    part for term in (*outline.parameters, outline.result, *terms) for part in self._visible.shown(term)
                ]
                traits = [*(trait for trait, _, _ in outline.bounds), *(one.name for one in parts if one.kind == "dyn")]
                known |= {part.name for part in parts if part.kind == "adt"} | set(self.with_parents(traits))
                objects.update(self._through_generic_methods(trait for trait, _, _ in outline.bounds))
                known |= {path for word in outline.words for path in crate.declarations.named(word)}
                # An object that is itself an argument is the caller's own. Any other may be handed out.
                inner = (part for one in outline.parameters for part in _beside_object(one))
                given = [part for term in (outline.result, *inner, *terms) for part in self._visible.shown(term)]
                objects.update(self.with_parents(part.name for part in given if part.kind == "dyn"))
                objects.update(ANY_TYPE[1:] * any(part.name == IO_ERROR for part in given))
            known |= {name for impl in self._behind(objects) for name in self._visible.named_in(impl.type)}
            known |= set(self.with_parents(open_))
            reached = self._reached(impls, known, open_)
            taken = {item.path for item in (*self._visible.values, *latent)}
            waiting = [
                item
                for impl in reached
                if not impl.trait or impl.trait.name == DEFAULT or not crate.is_derived(impl)
                if not (impl.trait and impl.trait.name == builtin.DROP)
                for item in members(crate, impl.path)
                if item.kind in ("fn", "const") and (impl.trait or (item.public and not item.unsafe))
                if item.path not in taken
            ]
            sealed = (one for one in crate.declarations.each() if one.kind == "trait" and one.path in known)
            defaults = (item for trait in sealed for item in provided(crate, trait.path))
            waiting += [item for item in defaults if item.path not in taken]
            latent += waiting
            # A destructor is no way in, but may call what its bounds allow.
            drops = (one for one in reached if one.trait and one.trait.name == builtin.DROP and one.path not in scanned)
            waiting += [item for impl in drops for item in members(crate, impl.path) if item.kind == "fn"]
            scanned.update(one.path for one in reached)
        return known | {f"dyn {name}" for name in objects}, latent

    @cached_property
    def _impls(self) -> list[Item]:
        return list(filter(None, map(self._visible.catalog.type, self._crate.declarations.named("{impl}"))))

    def _behind(self, objects: set[str]) -> list[Item]:
        """The impls of these traits. Those that a generic one passes its calls on to become `objects` too."""
        while True:
            found = [impl for impl in self._impls if impl.trait and impl.trait.name in objects]
            bounds = (one.trait.name for impl in found for one in impl.generics.bounds)
            if not (fresh := set(self.with_parents(name for name in bounds if not in_library(name))) - objects):
                return found
            objects |= fresh

    def _reached(self, impls: list[Item], known: set[str], open_: set[str]) -> list[Item]:
        """Those that a caller can select. Their types and associated types become `known` too."""
        while True:
            names_ = known | open_
            reached = [one for one in impls if self._is_selected(one, names_)]
            associated = (item for impl in reached for item in members(self._crate, impl.path) if item.kind == "type")
            terms = [*(item.type for item in associated), *(term for one in reached for term in (one.type, one.trait))]
            if not (fresh := self._visible.named_in(*terms) - names_):
                return reached
            known |= fresh

    def _is_selected(self, impl: Item, known: set[str]) -> bool:
        """Where only one impl fits, rustc infers the types that a caller cannot name, if they are `pub`."""
        visible = self._visible
        if not (unknown := visible.named_in(impl.type, impl.trait) - known) or impl.type is None:
            return not unknown
        subject = visible.resolver.traits.expand(impl.type)
        trait = impl.trait.name if impl.trait else ""
        is_own = visible.named_in(impl.type) & known or (trait and not in_library(trait))
        is_public = all((item := visible.catalog.type(name)) and item.public for name in unknown)
        return bool(is_own) and is_public and not unknown & {subject.name, trait} and trait != _FROM

    def _in_traits(self) -> Iterator[str]:
        """The types and traits through which a caller's impl or closure may be handed a value that has no name."""
        crate, public = self._crate, set(exported(self._crate))
        of_library = {one.trait.name for one in self._impls if one.trait and in_library(one.trait.name)}
        for trait in (item for item in crate.declarations.each() if item.kind == "trait"):
            own = (one for one in members(crate, trait.path) if trait in public or one.kind == "type")
            for words in (self._words.argument_words(trait), *map(self._words.heading_words, own)):
                paths = [path for word in self._words.shown_by(words) for path in crate.declarations.named(word)]
                terms = (term for path in paths for one in crate.declarations.items(path) for term in _shown_terms(one))
                yield from paths
                yield from (part.name for term in terms if term for part in term.walk() if part.kind == "dyn")
                yield from (name for name in (*ANY_TYPE, *of_library) if {"dyn", names.last(name)} <= {*words})

    def _through_generic_methods(self, traits: Iterable[str]) -> Iterator[str]:
        """A caller's impl of one is handed any type within its bounds, and can cast back one that is `'static`."""
        catalog = self._visible.catalog
        for trait in self.with_parents(traits):
            yield from _HANDED_BY.get(trait, ())
            crate = None if in_library(trait) else catalog.crate(trait)
            for method in (one for one in (members(crate, trait) if crate else ()) if _is_generic(one)):
                bounds = list(self.with_parents(one.trait.name for one in method.generics.bounds))
                items = (one for one in (method, *map(catalog.type, bounds)) if one)
                own = (one for one in items if names.crate_of(one.path) == self._crate.path)
                words = (word for one in own for word in self._words.heading_words(one))
                is_lasting = any(word == "'static" and after != "str" for word, after in pairwise([*words, ""]))
                yield from (*bounds, *ANY_TYPE[:is_lasting])

    def hidden_method(self, type_: Ty) -> Item | None:
        """One that a caller may run on a value of this type which it knows only by a trait."""
        for impl in self._impls:
            is_handed = impl.trait and f"dyn {impl.trait.name}" in self.leaked[0] and not self._crate.is_derived(impl)
            if is_handed and type_.name in self._visible.named_in(impl.type):
                for method in (one for one in members(self._crate, impl.path) if one.kind == "fn"):
                    return method
        return None

    @cached_property
    def destructors(self) -> list[Item]:
        """Of the types that a caller may hold."""
        impls = self._crate.declarations.impls(builtin.DROP)
        reached = self.leaked[0] | {item.path for item in exported(self._crate)}
        held = (impl for impl in impls if self._visible.named_in(impl.type) <= reached)
        return [item for impl in held for item in members(self._crate, impl.path) if item.kind == "fn"]

    def with_parents(self, traits: Iterable[str]) -> Iterator[str]:
        found = list(dict.fromkeys(traits))
        for name in found:
            item = None if in_library(name) else self._visible.catalog.type(name)
            if item and item.kind == "trait":
                inner = (bound for one in members(self._crate, name) for bound in one.generics.bounds)
                parents = {bound.trait.name for bound in (*item.generics.bounds, *inner)}
                associated = (one for one in members(self._crate, name) if one.kind == "type")
                words = {word for one in associated for word in self._words.heading_words(one)}
                parents |= {path for word in words for path in self._crate.declarations.named(word)}
                found += sorted(parents - set(found))
            if item is None or item.kind == "trait":
                yield name

    def may_be_written(self, type_: Ty) -> bool:
        """Whether a caller may have a way to write down a closed type after all."""
        item = self._visible.catalog.type(type_.name)
        if item is None or item.sealed:
            return False
        if self._visible.reserved_variants(type_) and has_conditional_marks(self._crate, item):
            return True
        return not self._visible.spelling.is_nameable(item.path) and item.path in self._visible.named_indirectly

    def may_be_cast(self, type_: Ty) -> bool:
        """Whether a caller may get at it by a downcast, or the crate may change it after one."""
        known = self.leaked[0]
        is_error = bool(self._visible.resolver.traits.written(Ty("trait", ANY_TYPE[1], (type_,))))
        return (
            bool({ANY_TYPE[0], f"dyn {ANY_TYPE[0]}"} & known)
            or (is_error and f"dyn {ANY_TYPE[1]}" in known)
            or self._casts
        )

    @cached_property
    def _casts(self) -> bool:
        """Whether it changes something after a downcast, or may cast to a type that the caller chooses."""
        chosen = {"_", *(one.name for item in self._crate.declarations.each() for one in item.generics.parameters)}
        for text in (one for one in self._words.texts if "downcast" in one):
            words = [token.text for token in tokens(text, 0, len(text))]
            for index in (at for at, word in enumerate(words) if word in ("downcast", "downcast_ref", "downcast_mut")):
                target = set(takewhile(lambda word: word != "(", words[index + 1 :]))
                if words[index] == "downcast_mut" or not target or target & chosen:
                    return True
        return False

    def may_be_unsized(self, type_: Ty) -> bool:
        """Whether a reference to it may be coerced to one with other arguments, or come from one."""
        item = self._visible.catalog.type(type_.name)
        last = item.variants[0].fields[-1:] if item and item.kind == "struct" else ()
        sized = {one.subject for one in item.generics.bounds if one.trait.name == builtin.SIZED} if item else set[Ty]()
        return any(term.kind == "parameter" and term not in sized for term in last)


def _is_generic(member: Item) -> bool:
    return member.kind == "fn" and bool(member.generics.parameters)


def _shown_terms(item: Item) -> Iterator[Ty | None]:
    """The types that a declaration shows without any function."""
    yield from (term for one in item.variants for at, term in enumerate(one.fields) if at not in one.private)
    yield from (one.default for one in item.generics.parameters)
    yield item.type


def _beside_object(parameter: Ty) -> tuple[Ty, ...]:
    target = types.pointee(parameter) or parameter
    return target.args if target.kind == "dyn" else (parameter,)
