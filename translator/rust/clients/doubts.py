"""Values that a recipe leaves out, and what a program must do to tell them from those that it makes."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ..lower import uses
from ..lower.uses import Use
from ..read import names
from ..read.items import Bound, Instance, Item
from ..read.types import Ty
from .instances import owner_of
from .leaks import IO_ERROR
from .surface import Surface

_ERROR, _DISPLAY, _DEBUG = "std::error::Error", "std::fmt::Display", "std::fmt::Debug"
# The usual instance has only some texts, or never fails.
_UNLIKE = {_DISPLAY, _DEBUG, "std::string::ToString", "std::fmt::Write", "std::io::Write"}
_CONVERSIONS = ("std::convert::Into", "std::convert::TryInto", "std::convert::AsRef", "std::borrow::Borrow")
_REVERSE_CONVERSIONS = ("std::convert::From", "std::convert::TryFrom")
_SHARING = {"whether it is shared": tuple(Use(name, "std::rc::Shared") for name in ("strong", "weak", "is"))}
_TELLING = {
    IO_ERROR: {
        "`raw_os_error`": (Use("raw_os_error", IO_ERROR),),
        "the error inside it": (Use("get_ref", IO_ERROR), Use("into_inner", IO_ERROR)),
        "its `Debug` text": (Use("show_representation", IO_ERROR),),
        "a downcast of its source": (Use(uses.DOWNCAST, _ERROR),),
    },
    "std::rc::Rc": _SHARING,
    "std::sync::Arc": _SHARING,
}


class Doubt(NamedTuple):
    """A gap that matters only to a program with one of these uses. Without any, it matters to all."""

    uses: tuple[Use, ...]
    gap: str

    def matters(self, used: frozenset[Use]) -> bool:
        return not self.uses or not used.isdisjoint(self.uses)


def of_library(type_: Ty) -> list[Doubt]:
    """About the values of `library_values`."""
    return [
        Doubt(telling, f"not every `{type_.name.removeprefix('std::')}` is covered, and the code looks at {what}")
        for what, telling in _TELLING.get(type_.name, {}).items()
    ]


def of_object(object_: Ty, what: str) -> Doubt:
    done = {uses.DOWNCAST: "downcast", uses.OBJECT_CALL: "called"}[what]
    return Doubt((Use(what, object_.name),), f"a caller's own type may stand behind a `{object_}`, which is {done}")


def of_other_instances(
    surface: Surface, item: Item, instance: Instance, preset: Mapping[str, Ty]
) -> Iterator[Doubt | str]:
    """On the way to a value, one instance does not stand for another that answers or writes something else.

    A text is a gap for any program.
    """
    arguments = zip(surface.catalog.parameters(item), instance.arguments, strict=True)
    chosen = {Ty("parameter", one.name): argument for one, argument in arguments if one.name not in preset}
    all_bounds = surface.signatures.bounds(item)
    bounds = [one for one in all_bounds if chosen.keys() & one.subject.walk()]
    # As in `u64: From<T>`, whose impl may be the caller's too.
    reverse = [one for one in all_bounds if chosen.keys() & one.trait.walk()]
    traits = list(surface.leaks.with_parents(one.trait.name for one in (*bounds, *reverse)))
    for method in filter(None, map(surface.lending.lending_method, traits)):
        yield f"a caller's `{surface.name(method)}` may change what it is lent"
    gap = f"`{surface.shared.name(instance)}` does not stand for all its instances"
    conversions = [one for one in bounds if one.trait.name in _CONVERSIONS]
    conversions += (one for one in reverse if one.trait.name in _REVERSE_CONVERSIONS)
    is_narrow = any(_converts_narrowly(surface, one, instance) for one in conversions)
    if is_narrow or any(one.kind == "value" for one in chosen.values()) or _UNLIKE.intersection(traits):
        yield gap
    if _ERROR in traits:
        methods = tuple(Use(uses.ANY_MEMBER, trait) for trait in (_ERROR, _DISPLAY, _DEBUG))
        yield Doubt(methods, f"{gap}, whose text or source may differ")
    for member in (one for trait in traits for one in surface.lending.answering_members(trait) if one != item):
        # A constant or a type leaves no function behind.
        telling = (Use(member.name, member.owner),) * (member.kind == "fn")
        yield Doubt(telling, f"{gap}, whose `{names.short(member.owner)}::{member.name}` may differ")


def _converts_narrowly(surface: Surface, bound: Bound, instance: Instance) -> bool:
    """Whether it may not reach every value of the target, as with a `u8` for `Into<u64>`."""
    resolver = surface.resolver
    ends = resolver.all_concrete((bound.subject, *bound.trait.args), resolver.environment(instance))
    source, target = (owner_of(one.args[0] if one.kind in ("&", "&mut") else one) for one in ends)
    return source is not target
