"""Through which values, results and trait methods a caller can change something else."""

import re
from collections.abc import Iterator

from ...diagnostics import InputError
from ..lower.inputs import FORMATTER
from ..read import mir, names, types
from ..read.items import Item
from ..read.names import in_library
from ..read.types import Ty
from ..resolve import builtin
from .leaks import ANY_TYPE, IO_ERROR
from .public import members
from .signatures import Signatures
from .visibility import Visibility
from .words import Words

_DRAINS = ("Drain", "Splice")  # their models hold no borrow, but to forget one changes its lender


class Lending:
    def __init__(self, visible: Visibility, words: Words, signatures: Signatures) -> None:
        self._visible, self._words, self._signatures = visible, words, signatures
        self._crate = visible.catalog.root

    def lends(self, type_: Ty, lasting: bool = False) -> bool:
        """Whether something outside a value can be changed through it. `lasting` trait objects borrow nothing."""
        parts = [type_]
        for part in parts:
            if part.kind in ("&mut", "foreign") or self._is_unknown(part) or (part.kind == "dyn" and not lasting):
                return True
            if part.kind == "adt" and in_library(part.name) and names.last(part.name) in _DRAINS:
                return True
            inner = (
                ()
                if part.kind in ("&", "dyn", "pointer") or part.name == IO_ERROR
                else self._visible.layout.parts(part)
            )
            parts += [one for one in dict.fromkeys(inner) if one not in parts]
        return False

    def lends_its_result(self, function: Item, result: Ty) -> bool:
        """A boxed error borrows nothing, unless a lifetime says so."""
        errors = (
            part.args[0].name == ANY_TYPE[1]
            for part in result.walk()
            if part.name == types.BOX and part.args[0].kind == "dyn"
        )
        objects = [part for part in self._visible.layout.inside(result, owned=True) if part.kind == "dyn"]
        lifetimes = {token.text for token in self._crate.tokens(function.heading) if token.text[0] == "'"}
        return self.lends(
            result, any(errors) and all(one.name == ANY_TYPE[1] for one in objects) and lifetimes <= {"'static"}
        )

    def _is_unknown(self, type_: Ty) -> bool:
        return (
            type_.kind == "adt" and type_.name not in builtin.TYPES and self._visible.catalog.type(type_.name) is None
        )

    def has_cells(self, type_: Ty) -> bool:
        """Whether it may change behind a shared reference."""
        return any(part.name == builtin.ADDRESS and part.kind == "adt" for part in self._visible.layout.inside(type_))

    def holds_objects(self, type_: Ty) -> bool:
        """A trait object may hide a cell."""
        return any(part.kind == "dyn" for part in self._visible.layout.inside(type_))

    def has_destructor(self, type_: Ty) -> bool:
        """One that is not the library's. It may panic, so a client that dropped the value would miss what follows."""
        layout = self._visible.layout
        return any(layout.destructor(part) and not in_library(part.name) for part in layout.inside(type_, owned=True))

    def implementor_with_destructor(self, trait: str) -> Ty | None:
        """A type of this crate, or of the trait's, that has one and may stand behind an object of the trait."""
        crates = dict.fromkeys(filter(None, (self._crate, self._visible.catalog.crate(trait))))
        inside = self._visible.layout.inside  # also behind references, since a cell or an `Rc` is modelled by one

        def impls(implemented: str) -> Iterator[tuple[Item, Ty]]:
            for impl in (one for crate in crates for one in crate.declarations.impls(implemented)):
                if subject := self._signatures.open_environment(impl).get("Self"):
                    yield impl, subject

        def holds_any(impl: Item, subject: Ty) -> bool:
            """As a blanket impl does, or one for `Vec<T>`. One that only passes its calls on brings no new type."""
            bound = {one.subject for one in impl.generics.bounds if one.trait.name == trait}
            unknown = (part for part in inside(subject) if part.kind in ("parameter", "dyn"))
            return any(part not in bound and part.name != trait for part in unknown)

        found = list(impls(trait))
        is_open = trait in (ANY_TYPE[0], types.AUTOMATIC) or trait.startswith("std::iter::")  # as by `into_iter`
        if is_open or any(holds_any(*one) for one in found):
            found += impls(builtin.DROP)
        return next((subject for _, subject in found if any(map(self.has_destructor, inside(subject)))), None)

    def returns_an_argument(self, function: Item) -> bool:
        """Whether its result is always one of its parameters, borrowed again, as in a builder's `&mut self`."""
        body = self._visible.catalog.body(function.path)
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

    def is_changeable(self, type_: Ty) -> bool:
        """Whether whoever is handed one can change what its giver sees."""
        return self.lends(type_) or self.has_cells(type_)

    def lending_method(self, trait: str) -> Item | None:
        """One through which a caller's impl of the trait can change something else than itself."""
        own = members(self._crate, trait) if names.crate_of(trait) == self._crate.path else ()
        for method in (one for one in own if one.kind == "fn"):
            words = " ".join(self._words.argument_words(method))
            if re.search(r"\bmut (?!self\b|(?:\w+ :: )*Formatter\b|\w+ : )", words.rpartition(") ->")[0] or words):
                return method
            if any(one is not FORMATTER and self.is_changeable(one) for one in self._arguments(method)):
                return method
        return None

    def answering_members(self, trait: str, sees_self: bool) -> Iterator[Item]:
        """Those by which an impl can tell the crate something. In another crate's trait, any may.

        With `sees_self`, the crate can look at a value after a method has changed it.
        """
        crate = None if in_library(trait) else self._visible.catalog.crate(trait)
        for member in members(crate, trait) if crate else ():
            is_own_method = crate is self._crate and member.kind == "fn"
            if not is_own_method or not self._only_listens(member) or (sees_self and self._changes_self(member)):
                yield member

    def _changes_self(self, method: Item) -> bool:
        receivers = (one for each in self._versions(method) for one in self._signatures.outline(each).parameters[:1])
        return any(map(self.is_changeable, receivers))

    def _only_listens(self, method: Item) -> bool:
        """Whether it has no result and no callback, and cannot panic in the crate's impls, which would hide a value."""
        return (
            "->" not in self._words.heading_words(method)
            and not any(
                self.holds_objects(one)
                or self.has_destructor(one)
                or any(part.kind == "parameter" for part in one.walk())
                for one in self._arguments(method)
            )
            and all(map(self._always_returns, self._versions(method)))
        )

    def _always_returns(self, method: Item) -> bool:
        try:
            body = self._visible.catalog.body(method.path)
        except InputError:
            return "{impl#" not in method.path  # the trait's own needs no body
        endings = [block[-1].action for block in body.blocks.values()]
        is_straight = all(isinstance(one, mir.Goto | mir.Drop | mir.End) for one in endings)
        return is_straight and any(isinstance(one, mir.End) and one.returns for one in endings)

    def _versions(self, method: Item) -> list[Item]:
        """The trait's own, and those in the crate's impls."""
        impls = self._crate.declarations.impls(method.owner)
        return [method, *(one for impl in impls for one in members(self._crate, impl.path) if one.name == method.name)]

    def _arguments(self, method: Item) -> Iterator[Ty]:
        """Without `self`. Only a method with a body has types, so they are taken from the crate's own impls."""
        for one in self._versions(method):
            yield from self._signatures.outline(one).parameters["self" in self._words.heading_words(method) :]
