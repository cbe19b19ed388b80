"""What of a crate's types and functions another crate can see."""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import dropwhile, takewhile
from typing import NamedTuple

from ...diagnostics import InputError
from ..driver.lexer import tokens
from ..lower.layout import Layout
from ..lower.shared import Shared
from ..read import mir, names, types
from ..read.items import Bound, Instance, Item
from ..read.names import in_library
from ..read.types import SELF, Ty
from ..resolve import builtin
from .public import exported, has_conditional_marks, members, non_exhaustive, provided, public_functions
from .spelling import Spelling

_DEFAULT = "std::default::Default"
_IO_ERROR = "std::io::Error"
_ANY_TYPE = ("std::any::Any", "std::error::Error")  # a trait object of these can be cast back
_DRAINS = ("Drain", "Splice")  # their models hold no borrow, but to forget one changes its lender


class Outline(NamedTuple):
    """A signature, and the types in its bounds, with the generic parameters left open."""

    parameters: tuple[Ty, ...]
    result: Ty
    bounds: tuple[tuple[str, tuple[Ty, ...], tuple[Ty, ...]], ...]  # a trait, its arguments and its associated types
    words: frozenset[str]  # the names in whatever could not be worked out


class Surface:
    def __init__(self, shared: Shared) -> None:
        self.shared, self.resolver, self.catalog = shared, shared.resolver, shared.catalog
        self.layout, self.spelling = Layout(shared.resolver), Spelling(shared.resolver)
        self._crate = shared.catalog.root
        self._outlines: dict[str, Outline] = {}
        self._shown: dict[Ty, list[Ty]] = {}
        self._closed: dict[str, bool] = {}

    def is_closed(self, type_: Ty) -> bool:
        """Whether only its own crate can write down a value of it."""
        if type_.kind != "adt" or in_library(type_.name):
            return False
        if type_.name not in self._closed:
            item = self.catalog.type(type_.name)
            is_hidden = not self.spelling.is_nameable(type_.name) or bool(self.reserved_variants(type_))
            self._closed[type_.name] = item is not None and (item.sealed or is_hidden)
        return self._closed[type_.name]

    def reserved_variants(self, type_: Ty) -> set[str]:
        item, crate = self.catalog.type(type_.name), self.catalog.crate(type_.name)
        return non_exhaustive(crate, item) if item and crate else set()

    def may_be_written(self, type_: Ty) -> bool:
        """Whether a caller may have a way to write down a closed type after all."""
        item = self.catalog.type(type_.name)
        if item is None or item.sealed:
            return False
        if self.reserved_variants(type_) and has_conditional_marks(self._crate, item):
            return True
        return not self.spelling.is_nameable(item.path) and item.path in self._named_indirectly

    @cached_property
    def _named_indirectly(self) -> set[str]:
        """By an alias, an associated type, a default argument, or an import of variants."""
        found: set[str] = set()
        for item in self._crate.declarations.each():
            if item.imported and item.public:
                found.add(item.imported.type if item.imported.name == "*" else names.parent(item.imported.type))
            elif item.kind == "type" and (item.public or item.owner):
                found |= self._named_in(item.type)
            found |= self._named_in(*(one.default for one in item.generics.parameters))
        return found

    def closed_parts(self, type_: Ty) -> list[Ty]:
        return [part for part in self.shown(type_) if self.is_closed(part)]

    def public_fields(self, type_: Ty) -> list[tuple[int, int, Ty]]:
        """Each with the number of its variant, and its own."""
        item = self.catalog.type(type_.name) if type_.kind == "adt" and not in_library(type_.name) else None
        if item is None or (
            item.kind == "enum" and not self.spelling.is_nameable(item.path) and item.path not in self._named_indirectly
        ):
            return []
        return [
            (number, index, field)
            for number, variant in enumerate(self.layout.variants(type_))
            for index, field in enumerate(variant.fields)
            if index not in item.variants[number].private
        ]

    def shown(self, type_: Ty) -> list[Ty]:
        """The type, and all that a caller who holds one may get at without calling the crate."""
        if type_ not in self._shown:
            found = [type_]
            for current in found:
                parts = [*current.args, *(field for _, _, field in self.public_fields(current))]
                if current.kind == "closure":
                    parts = list(filter(None, [self.resolver.signature(current)]))
                found += [part for part in dict.fromkeys(parts) if part not in found]
                if len(found) > 2_000:
                    raise types.too_large()
            self._shown[type_] = found
        return self._shown[type_]

    def shows(self, type_: Ty, definition: str) -> bool:
        return any((part.kind, part.name) == ("adt", definition) for part in self.shown(type_))

    def lends(self, type_: Ty, lasting: bool = False) -> bool:
        """Whether something outside a value can be changed through it. `lasting` trait objects borrow nothing."""
        parts = [type_]
        for part in parts:
            if part.kind in ("&mut", "foreign") or self._is_unknown(part) or (part.kind == "dyn" and not lasting):
                return True
            if part.kind == "adt" and in_library(part.name) and names.last(part.name) in _DRAINS:
                return True
            inner = () if part.kind in ("&", "dyn", "pointer") or part.name == _IO_ERROR else self.layout.parts(part)
            parts += [one for one in dict.fromkeys(inner) if one not in parts]
        return False

    def lends_its_result(self, function: Item, result: Ty) -> bool:
        """A boxed error borrows nothing, unless a lifetime says so."""
        errors = (
            part.args[0].name == _ANY_TYPE[1]
            for part in result.walk()
            if part.name == types.BOX and part.args[0].kind == "dyn"
        )
        objects = [part for part in self.layout.inside(result, owned=True) if part.kind == "dyn"]
        lifetimes = {token.text for token in self._crate.tokens(function.heading) if token.text[0] == "'"}
        return self.lends(
            result, any(errors) and all(one.name == _ANY_TYPE[1] for one in objects) and lifetimes <= {"'static"}
        )

    def _is_unknown(self, type_: Ty) -> bool:
        return type_.kind == "adt" and type_.name not in builtin.TYPES and self.catalog.type(type_.name) is None

    def has_cells(self, type_: Ty) -> bool:
        """Whether it may change behind a shared reference."""
        return any(part.name == builtin.ADDRESS and part.kind == "adt" for part in self.layout.inside(type_))

    def holds_objects(self, type_: Ty) -> bool:
        """A trait object may hide a cell."""
        return any(part.kind == "dyn" for part in self.layout.inside(type_))

    def derives(self, type_: Ty, trait: str) -> bool | None:
        """None if it has no impl at all."""
        crate, impls = self.catalog.crate(type_.name), self.resolver.traits.written(Ty("trait", trait, (type_,)))
        return all(map(crate.is_derived, impls)) if crate and impls else None

    @cached_property
    def functions(self) -> frozenset[str]:
        return frozenset(item.path for item in public_functions(self.resolver))

    @cached_property
    def values(self) -> list[Item]:
        """The safe functions, constants and statics that another crate can use, also the derived `default`s."""
        items = [item for item in exported(self._crate) if item.kind in ("const", "static")]
        items += public_functions(self.resolver, ("const",)) + public_functions(self.resolver)
        derived = [impl for impl in self._crate.declarations.impls(_DEFAULT) if self._crate.is_derived(impl)]
        nameable = (impl for impl in derived if impl.type and self.spelling.is_nameable(impl.type.name))
        items += [item for impl in nameable for item in members(self._crate, impl.path) if item.kind == "fn"]
        return [item for item in items if not item.unsafe]

    def bounds(self, item: Item) -> tuple[Bound, ...]:
        owner = self.catalog.owner(item)
        found = (*(owner.generics.bounds if owner else ()), *item.generics.bounds)
        if holder := next((one for one in (owner, item) if one and one.kind == "trait"), None):
            arguments = tuple(Ty("parameter", one.name) for one in holder.generics.parameters[1:])
            found = (Bound(SELF, Ty("named", holder.path, arguments)), *found)
        return found

    def open_environment(self, item: Item) -> dict[str, Ty]:
        return self.with_self(item, {one.name: Ty("parameter", one.name) for one in self.catalog.parameters(item)})

    def with_self(self, item: Item, environment: dict[str, Ty]) -> dict[str, Ty]:
        impl = item if item.kind == "impl" else self.catalog.owner(item)
        try:
            return (
                {**environment, "Self": self.resolver.concrete(impl.type, environment)}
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
                found = self.resolver.concrete(term, environment)
                if any(part.kind == "foreign" for part in self.shown(found)):
                    words.update(self.written_words(item))
            except InputError:
                words.update(names.last(part.name) for part in term.walk())
                return types.UNIT
            return found

        try:
            body = self.catalog.body(item.path)
            *parameters, result = [resolved(body.locals[local]) for local in (*range(1, body.arity + 1), 0)]
        except InputError:
            parameters, result = [], types.UNIT
            words.update(self.written_words(item))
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
        return Outline(tuple(parameters), result, bounds, frozenset(words))

    def written_words(self, item: Item) -> set[str]:
        """The names in its heading, in that of its impl, and in the impl's associated types."""
        owner = self.catalog.owner(item)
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

    def returns_an_argument(self, function: Item) -> bool:
        """Whether its result is always one of its parameters, borrowed again, as in a builder's `&mut self`."""
        body = self.catalog.body(function.path)
        actions = [line.action for block in body.blocks.values() for line in block]

        def is_argument(local: int, depth: int) -> bool:
            writes = [action for action in actions if mir.written(action) == mir.Place(local)]
            values = [action.value for action in writes if isinstance(action, mir.Assign)]
            if 1 <= local <= body.arity:
                return not writes and body.locals[local] is body.locals[0]
            sources = [
                value.place.local
                for value in values
                if (isinstance(value, mir.Read) and not value.place.steps)
                or (isinstance(value, mir.Borrow) and value.place.steps == (mir.Step("deref"),))
            ]
            return 0 < len(sources) == len(writes) and depth < 8 and all(is_argument(one, depth + 1) for one in sources)

        # A borrow of a reference itself could lead it elsewhere.
        borrowed = (
            one.value.place for one in actions if isinstance(one, mir.Assign) and isinstance(one.value, mir.Borrow)
        )
        is_moved = any(not place.steps and body.locals[place.local] is body.locals[0] for place in borrowed)
        return not is_moved and not any(isinstance(one, mir.Refused) for one in actions) and is_argument(0, 0)

    @cached_property
    def leaked(self) -> tuple[set[str], list[Item]]:
        """The types and traits in the public signatures, and the further methods that a caller reaches through them.

        These are of types and traits that have no public name, as behind `impl Trait`, `dyn` or a sealed trait.
        """
        crate, known = self._crate, set[str]()
        impls = list(filter(None, map(self.catalog.type, crate.declarations.named("{impl}"))))
        open_, objects, latent = {item.path for item in exported(crate)}, set[str](), list[Item]()
        waiting = list(self.values)
        objects.update(self._with_parents(self._traits_in_traits()))
        known |= {name for item in exported(crate) for name in self._named_in(*_shown_terms(item))}
        while waiting:
            for item in waiting:
                outline = self.outline(item)
                terms = [term for _, arguments, bound in outline.bounds for term in (*arguments, *bound)]
                parts = [part for term in (*outline.parameters, outline.result, *terms) for part in self.shown(term)]
                traits = [*(trait for trait, _, _ in outline.bounds), *(one.name for one in parts if one.kind == "dyn")]
                known |= {part.name for part in parts if part.kind == "adt"} | set(self._with_parents(traits))
                known |= {path for word in outline.words for path in crate.declarations.named(word)}
                # An object that is itself an argument is the caller's own. Any other may be handed out.
                inner = (part for one in outline.parameters for part in _beside_object(one))
                given = [part for term in (outline.result, *inner, *terms) for part in self.shown(term)]
                objects.update(self._with_parents(part.name for part in given if part.kind == "dyn"))
                objects.update(_ANY_TYPE[1:] * any(part.name == _IO_ERROR for part in given))
            behind = (impl for impl in impls if impl.trait and impl.trait.name in objects)
            known |= {name for impl in behind for name in self._named_in(impl.type)}
            known |= set(self._with_parents(open_))
            reached = self._reached(impls, known, open_)
            taken = {item.path for item in (*self.values, *latent)}
            waiting = [
                item
                for impl in reached
                if not impl.trait or impl.trait.name == _DEFAULT or not crate.is_derived(impl)
                if not (impl.trait and impl.trait.name == builtin.DROP)
                for item in members(crate, impl.path)
                if item.kind in ("fn", "const") and (impl.trait or (item.public and not item.unsafe))
                if item.path not in taken
            ]
            sealed = (one for one in crate.declarations.each() if one.kind == "trait" and one.path in known)
            defaults = (item for trait in sealed for item in provided(crate, trait.path))
            waiting += [item for item in defaults if item.path not in taken]
            latent += waiting
        return known | {f"dyn {name}" for name in objects}, latent

    def _reached(self, impls: list[Item], known: set[str], open_: set[str]) -> list[Item]:
        """Those for known types and traits. Their associated types become `known` too."""
        while True:
            names_ = known | open_
            reached = [one for one in impls if self._named_in(one.type, one.trait) <= names_]
            associated = (item for impl in reached for item in members(self._crate, impl.path) if item.kind == "type")
            if not (fresh := self._named_in(*(item.type for item in associated)) - names_):
                return reached
            known |= fresh

    def _traits_in_traits(self) -> Iterator[str]:
        """Those through which a caller's impl of a public trait may be handed a value of a private type."""
        for trait in (item for item in exported(self._crate) if item.kind == "trait"):
            for member in members(self._crate, trait.path):
                words = set(self.heading_words(member))
                yield from (path for word in words for path in self._crate.declarations.named(word))
                yield from (name for name in _ANY_TYPE if {"dyn", names.last(name)} <= words)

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

    @cached_property
    def destructors(self) -> list[Item]:
        """Of the types that a caller may hold."""
        impls = self._crate.declarations.impls(builtin.DROP)
        reached = self.leaked[0] | {item.path for item in exported(self._crate)}
        held = (impl for impl in impls if self._named_in(impl.type) <= reached)
        return [item for impl in held for item in members(self._crate, impl.path) if item.kind == "fn"]

    def _named_in(self, *terms: Ty | None) -> set[str]:
        parts = (part for term in terms if term for part in self.resolver.traits.expand(term).walk())
        return {part.name for part in parts if part.kind == "named" and names.crate_of(part.name) == self._crate.path}

    def _with_parents(self, traits: Iterable[str]) -> Iterator[str]:
        found = list(dict.fromkeys(traits))
        for name in found:
            item = None if in_library(name) else self.catalog.type(name)
            if item and item.kind == "trait":
                inner = (bound for one in members(self._crate, name) for bound in one.generics.bounds)
                parents = {bound.trait.name for bound in (*item.generics.bounds, *inner)}
                associated = (one for one in members(self._crate, name) if one.kind == "type")
                words = {word for one in associated for word in self.heading_words(one)}
                parents |= {path for word in words for path in self._crate.declarations.named(word)}
                found += sorted(parents - set(found))
            if item is None or item.kind == "trait":
                yield name

    def lending_method(self, trait: str) -> Item | None:
        """One through which a caller's impl of the trait gets a `&mut` to something else than itself."""
        own = (name for name in self._with_parents([trait]) if names.crate_of(name) == self._crate.path)
        for method in (one for name in own for one in members(self._crate, name) if one.kind == "fn"):
            words = " ".join(self.argument_words(method))
            if re.search(r"\bmut (?!self\b|(?:\w+ :: )*Formatter\b|\w+ : )", words.rpartition(") ->")[0] or words):
                return method
        return None

    def may_be_cast(self, type_: Ty) -> bool:
        """Whether a caller may get at it by a downcast, or the crate may change it after one."""
        known = self.leaked[0]
        is_error = bool(self.resolver.traits.written(Ty("trait", _ANY_TYPE[1], (type_,))))
        return (
            bool({_ANY_TYPE[0], f"dyn {_ANY_TYPE[0]}"} & known)
            or (is_error and f"dyn {_ANY_TYPE[1]}" in known)
            or self._casts
        )

    @cached_property
    def _casts(self) -> bool:
        """Whether it changes something after a downcast, or may cast to a type that the caller chooses."""
        chosen = {"_", *(one.name for item in self._crate.declarations.each() for one in item.generics.parameters)}
        for text in (one for one in self._texts if "downcast" in one):
            words = [token.text for token in tokens(text, 0, len(text))]
            for index in (at for at, word in enumerate(words) if word in ("downcast", "downcast_ref", "downcast_mut")):
                target = set(takewhile(lambda word: word != "(", words[index + 1 :]))
                if words[index] == "downcast_mut" or not target or target & chosen:
                    return True
        return False

    @cached_property
    def sees_allocations(self) -> bool:
        """Whether it may tell a collection from its clone."""
        return bool(self.mention(r"(?:\.\s*|::)(capacity|as_slices|as_mut_slices)\s*\("))

    def mention(self, pattern: str) -> str:
        """The first group of the first match in its source, or nothing."""
        return next((found[1] for text in self._texts if (found := re.search(pattern, text))), "")

    @cached_property
    def _texts(self) -> list[str]:
        files = {item.extent.file for item in self._crate.declarations.each() if item.extent}
        return [text.text for text in map(self._crate.compiled.text, sorted(files)) if text]

    def may_be_unsized(self, type_: Ty) -> bool:
        """Whether a reference to it may be coerced to one with other arguments, or come from one."""
        item = self.catalog.type(type_.name)
        last = item.variants[0].fields[-1:] if item and item.kind == "struct" else ()
        sized = {one.subject for one in item.generics.bounds if one.trait.name == builtin.SIZED} if item else set[Ty]()
        return any(term.kind == "parameter" and term not in sized for term in last)

    def name(self, item: Item) -> str:
        return self.shared.name(Instance(item.path))


def _shown_terms(item: Item) -> Iterator[Ty | None]:
    """The types that a declaration shows without any function."""
    yield from (term for one in item.variants for at, term in enumerate(one.fields) if at not in one.private)
    yield from (one.default for one in item.generics.parameters)
    yield item.type


def _beside_object(parameter: Ty) -> tuple[Ty, ...]:
    target = types.pointee(parameter) or parameter
    return target.args if target.kind == "dyn" else (parameter,)
