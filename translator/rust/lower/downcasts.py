"""The functions of `models/error.rs` that ask which type is behind a trait object."""

from collections.abc import Callable

from ...diagnostics import InputError
from .. import refusal
from ..read import types
from .builder import Slot
from .calls import Caller, Site
from .layout import is_open


def _downcast(site: Site) -> None:
    """From a pointer to an object, to `Some` pointer of the same kind to a value of the type, or `None`."""
    wanted, object_ = site.type, types.pointee(site.arguments[0].type)
    if any(map(is_open, wanted.walk())):
        # We keep neither their auto traits nor their lifetimes, by which the real library tells them apart.
        raise InputError(refusal.LIBRARY, f"a downcast to `{wanted}` is not supported")

    def write(caller: Caller, parameters: list[Slot], result: Slot) -> None:
        code, inside, kind = caller.code, parameters[0].deref(), parameters[0].type.kind
        for variant in code.each_variant(inside.place, len(code.layout.variants(inside.type))):
            [source] = code.fields(inside, variant)
            # An object that was made from a pointer of another kind may not be able to stand behind this one.
            fits = kind in ("&", source.type.kind) or source.type.kind == "adt"
            if fits and source.deref().type is wanted:
                code.build(result, [source.take() if kind == "adt" else code.borrow(source.deref(), kind == "&mut")], 1)
            else:
                code.build(result, [])

    site.caller.call_generated(
        "downcast", f"<{object_}>::downcast::<{wanted}>", write, site.arguments, site.result, object_
    )


DOWNCASTS: dict[str, Callable[[Site], None]] = dict.fromkeys(("inside", "inside_mut", "inside_box"), _downcast)
