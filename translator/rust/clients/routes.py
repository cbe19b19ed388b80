"""Every public way to get, change or use up a value of a closed type. A way that we cannot follow is a gap.

A generic function that never names the type can do to it only what its bounds allow, which the caller could do itself,
or which is among the surface's leaked methods.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import Literal, NamedTuple

from ...diagnostics import InputError
from ..read import names, types
from ..read.items import Item
from ..read.names import in_library
from ..read.types import Ty
from ..resolve import builtin
from .instances import unify
from .public import exported, members
from .signatures import Outline
from .surface import Surface

# `result`: it returns one. `changes`: it takes a `&mut` to one. `around`: a `&mut` to something that shows one.
# `consumes`: it takes one. `reads`: it takes a `&` to one, which has cells.
Role = Literal["result", "changes", "around", "consumes", "reads"]

CONTAINERS = (types.BOX, builtin.VEC, "std::option::Option", "std::result::Result")
_COUNTED = ("std::rc::Rc", "std::sync::Arc")  # nothing that is shared can be changed through them
# What a caller passes for these only hands values to the crate.
_SUPPLIERS = (
    *("std::iter::IntoIterator", "std::iter::Iterator", "std::convert::Into", "std::convert::TryInto"),
    *("std::convert::AsRef", "std::borrow::Borrow", "std::ops::RangeBounds"),
)


class Route(NamedTuple):
    item: Item
    role: Role
    position: int  # of the parameter
    preset: tuple[tuple[str, Ty], ...]  # the generic arguments that the type fixes


class Routes(NamedTuple):
    routes: list[Route]
    holders: list[Ty]  # closed types that have it in a public field
    gaps: list[str]
    is_wrapped: bool  # some function takes it by value inside something else


def find_routes(surface: Surface, type_: Ty) -> Routes:
    if names.crate_of(type_.name) != surface.catalog.root.path:
        return Routes([], [], ["it belongs to another crate"], True)
    finder = _Finder(surface, type_)
    routes = [route for item in surface.values for route in finder.of(item)]
    for item in surface.leaks.leaked[1]:
        if any(route.role != "consumes" or surface.lending.lends(type_) for route in finder.of(item)):
            finder.gaps.append(f"`{surface.name(item)}` can be reached without a public name")
    holders = list(finder.holders())
    return Routes(routes, holders, [*finder.other_gaps(), *finder.gaps], finder.is_wrapped)


class _Finder:
    def __init__(self, surface: Surface, type_: Ty) -> None:
        self._surface, self._type = surface, type_
        self._carriers = surface.words.carriers(type_.name)
        self._has_cells = surface.lending.has_cells(type_)
        self.gaps: list[str] = []
        self.is_wrapped = False

    def _presets(self, term: Ty) -> list[tuple[tuple[str, Ty], ...]]:
        """One for each place where the term may show the type."""
        found: list[tuple[tuple[str, Ty], ...]] = []
        for part in self._surface.shown(term):
            if (part.kind, part.name) == ("adt", self._type.name) and unify(part, self._type, preset := {}):
                found.append(tuple(preset.items()))
        return list(dict.fromkeys(found))

    def _may_hand_out(self, term: Ty) -> bool:
        """Whether the crate may change the type, or pass one to the caller, through a value that it is given."""

        def is_indirect(part: Ty) -> bool:
            is_opaque = part.kind == "adt" and (in_library(part.name) or surface.is_closed(part))
            if not is_opaque or part.name in (*CONTAINERS, *_COUNTED) or not any(map(self._presets, part.args)):
                return part.kind in ("&mut", "pointer", "dyn")
            has_callback = any(one.kind in ("pointer", "dyn") for one in surface.layout.inside(part))
            return has_callback or surface.lending.lends(part) or surface.lending.has_cells(part)

        surface = self._surface
        parts = surface.shown(term)
        return any(is_indirect(part) and self._presets(part) for part in parts)

    def of(self, item: Item) -> Iterator[Route]:
        outline, name = self._surface.signatures.outline(item), self._surface.name(item)
        if outline.words & self._carriers:
            self.gaps.append(f"the signature of `{name}` is not understood")
        if self._is_in_callback(outline):
            self.gaps.append(f"`{name}` may pass one to its caller's code")
        self.is_wrapped |= any(self._presets(term) for _, given, bound in outline.bounds for term in (*given, *bound))
        yield from (Route(item, "result", 0, preset) for preset in self._presets(outline.result))
        for position, parameter in enumerate(outline.parameters):
            target = parameter.args[0] if parameter.kind in ("&", "&mut") else parameter
            is_whole = (target.kind, target.name) == ("adt", self._type.name)
            for preset in self._presets(parameter):
                if parameter.kind == "&mut" and (is_whole or not self._may_hand_out(target)):
                    yield Route(
                        item,
                        "changes" if is_whole and unify(target, self._type, dict(preset)) else "around",
                        position,
                        preset,
                    )
                elif parameter.kind == "&" and is_whole:
                    yield from [Route(item, "reads", position, preset)] * self._has_cells
                elif is_whole:
                    yield Route(item, "consumes", position, preset)
                elif self._may_hand_out(parameter):
                    self.gaps.append(f"`{name}` may change one through a `{parameter}`")
                else:
                    self.is_wrapped |= parameter.kind != "&"

    def _is_in_callback(self, outline: Outline) -> bool:
        for trait, arguments, associated in outline.bounds:
            handed, supplied = ((), (*arguments, *associated)) if trait in _SUPPLIERS else (arguments, associated)
            if trait not in (*_SUPPLIERS, *builtin.CALL_TRAITS):
                handed += associated
            if any(map(self._presets, handed)) or any(map(self._may_hand_out, supplied)):
                return True
        return False

    def holders(self) -> Iterator[Ty]:
        surface, known = self._surface, self._surface.leaks.leaked[0]
        for item in surface.catalog.root.declarations.each():
            is_known = item.path in known or surface.spelling.is_nameable(item.path)
            if item.kind not in ("struct", "enum") or item.name not in self._carriers or not is_known:
                continue
            holder = Ty("adt", item.path, tuple(Ty("parameter", one.name) for one in item.generics.parameters))
            if surface.is_closed(holder) and any(self._presets(field) for _, _, field in surface.public_fields(holder)):
                if holder.args:
                    self.gaps.append(f"it is in a public field of the generic `{item.name}`")
                else:
                    yield holder

    def other_gaps(self) -> Iterator[str]:
        surface, crate = self._surface, self._surface.catalog.root
        if self._has_cells:
            yield "it holds a cell or a counted pointer, through which several values may share their state"
        if surface.leaks.may_be_cast(self._type):
            yield "it may be reached by a downcast"
        if surface.leaks.may_be_written(self._type):
            yield "a caller may be able to write one down"
        if surface.leaks.may_be_unsized(self._type):
            yield "a reference to it may be coerced to another type"
        if method := surface.leaks.hidden_method(self._type):
            yield f"`{surface.name(method)}` may be called on one that a caller knows only by its trait"
        for method in surface.leaks.destructors:
            outline = surface.signatures.outline(method)
            if any(self._may_hand_out(one.args[0]) for one in outline.parameters if one.args):
                yield f"`{surface.name(method)}` may change one"
            if self._is_in_callback(outline):
                yield f"`{surface.name(method)}` may pass one to its caller's code"
        # A caller's own impl of such a trait is handed the arguments. One without a name may still ask for a closure.
        public, known = set(exported(crate)), surface.leaks.leaked[0]
        for trait in (item for item in crate.declarations.each() if item.kind == "trait" and item.path in known):
            if self._carriers.intersection(surface.words.argument_words(trait)):
                yield f"`{trait.name}` may pass one to its caller's code"
            kinds = ("type", "fn") if trait in public else ("type",)
            for member in (item for item in members(crate, trait.path) if item.kind in kinds):
                words = surface.words.argument_words(member)
                end = len(words) - words[::-1].index("->") if "->" in words and member.kind == "fn" else len(words)
                if self._carriers.intersection(words[:end]) or self._is_lent_by(words[end:]):
                    yield f"`{trait.name}::{member.name}` may pass one to its caller's code"

    def _is_lent_by(self, result: list[str]) -> bool:
        """Whether a result that is written so may do more than hand a value to the crate."""
        carriers, surface = self._carriers.intersection(result), self._surface
        wrappers = {word for word, after in pairwise(result) if after == "<"} - {*map(names.last, CONTAINERS)}
        if carriers and (wrappers - carriers or {":", "mut", "dyn", "impl", "fn"}.intersection(result)):
            return True
        declarations = surface.catalog.root.declarations
        if not all(map(declarations.named, carriers)):  # an import gives it another name
            return True
        items = (one for word in carriers for path in declarations.named(word) for one in declarations.items(path))
        for item in (one for one in items if one.kind in ("struct", "enum", "type") and not one.owner):
            arguments = tuple(Ty("parameter", one.name) for one in item.generics.parameters)
            try:
                named = surface.resolver.concrete(
                    Ty("named", item.path, arguments), surface.signatures.open_environment(item)
                )
            except InputError:
                return True
            if self._may_hand_out(named):
                return True
        return False
