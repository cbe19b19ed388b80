"""The functions of `models/any.rs` that ask which type is behind a trait object."""

from collections.abc import Callable

from ...diagnostics import InputError
from .. import refusal
from ..read import types
from ..read.types import Ty
from .builder import Slot, Value, scalar
from .calls import Caller, Site
from .layout import is_open
from .sequences import value
from .uses import DOWNCAST, Use


def _downcast(site: Site) -> None:
    """From a pointer to an object, to `Some` pointer of the same kind to a value of the type, or `None`."""
    if any(map(is_open, site.type.walk())):
        # We keep neither their auto traits nor their lifetimes, by which the real library tells them apart.
        raise InputError(refusal.LIBRARY, f"a downcast to `{site.type}` is not supported")
    _look_inside(site.caller, site.arguments[0], site.type, site.result)


def _look_inside(caller: Caller, pointer: Value, wanted: Ty, result: Slot) -> None:
    object_, kind = pointer.type.args[0], pointer.type.kind

    def write(caller: Caller, parameters: list[Slot], result: Slot) -> None:
        code, inside = caller.code, parameters[0].deref()
        for variant in code.each_variant(inside.place, len(code.layout.variants(object_))):
            [source] = code.fields(inside, variant)
            content = source.deref()
            # An object that was made from a pointer of another kind may not be able to stand behind this one.
            fits = kind in ("&", source.type.kind) or source.type.kind == "adt"
            if not fits or not (content.type is wanted or content.type.kind == "dyn"):
                code.build(result, [])
                continue
            found = source.take() if kind == "adt" else code.borrow(content, kind == "&mut")
            if content.type is wanted:
                code.build(result, [found], 1)
            else:  # an upcast
                _look_inside(caller, found, wanted, result)

    name, uses = f"<{object_}>::downcast::<{wanted}>", (Use(DOWNCAST, object_.name),)
    caller.call_generated("downcast", name, write, [pointer], result, object_, uses)


def _identity(site: Site) -> Value:
    """A number that is the same wherever the type is, also in a constant that is evaluated on its own."""
    if any(is_open(part) or part.kind == "foreign" for part in site.type.walk()):
        raise InputError(refusal.LIBRARY, f"the `TypeId` of `{site.type}` is not supported")
    numbers = site.caller.shared.type_numbers
    return scalar(numbers.setdefault(site.type, len(numbers)), types.EXACT)


DOWNCASTS: dict[str, Callable[[Site], None]] = {
    **dict.fromkeys(("inside", "inside_mut", "inside_box"), _downcast),
    "identity": value(_identity),
}
