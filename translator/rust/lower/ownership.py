"""What a value of a type may own. For a trait object, that depends on what the whole program makes one of."""

from ..read.names import in_library, last
from ..read.types import Ty
from ..resolve import builtin
from .findings import COUNTS
from .worklist import Worklist

_ALWAYS, _COUNTED = Ty("adt", "std::heap::Always"), Ty("adt", "std::heap::Counted")
_NEVER_DROPPED = (builtin.MANUALLY_DROP, builtin.ADDRESS, builtin.ARGUMENTS)
_EAGER = ("Drain", "ExtractIf", "PeekMut")
_DESTRUCTOR, _MUTABLE = "destructor", "mutable reference"


def needs_drop(work: Worklist, type_: Ty) -> bool:
    """Whether dropping a value does more than end its borrows."""
    if type_ not in work.dropped:
        work.dropped[type_] = _finds_destructor(work, type_)
    return work.dropped[type_]


def _finds_destructor(work: Worklist, type_: Ty) -> bool:
    layout, order = work.layout, [type_]
    for current in order:
        parts: list[Ty] = []
        if current is _ALWAYS:
            return True
        if current.kind == "dyn" or current is _COUNTED:
            if work.findings.holds(COUNTS if current is _COUNTED else (_DESTRUCTOR, current)):
                return True
        elif destructor := layout.destructor(current):
            # A model's destructor has an effect only if what it `Owned` needs to be dropped.
            owned = work.shared.catalog.type(f"{destructor.impl.path}::Owned") if in_library(current.name) else None
            if owned is None or owned.type is None:
                return True
            parts = [work.resolver.concrete(owned.type, destructor.environment)]
        elif current.kind not in ("&", "&mut", "pointer") and current.name not in _NEVER_DROPPED:
            parts = layout.parts(current)
        order += [part for part in dict.fromkeys(parts) if part not in order]
    return False


def dropped_objects(work: Worklist) -> list[Ty]:
    """The trait objects whose destructor the program might run, if they had one."""
    return [fact[1] for fact in work.findings.asked if isinstance(fact, tuple) and fact[0] == _DESTRUCTOR]


def owns_mutable(work: Worklist, type_: Ty) -> bool:
    parts = work.layout.inside(type_, owned=True)
    return any(part.kind == "&mut" or (part.kind == "dyn" and work.findings.holds((_MUTABLE, part))) for part in parts)


def finishes_on_drop(work: Worklist, type_: Ty) -> bool:
    """Whether it holds a value whose model does at once what the real one leaves to its destructor."""
    return any(
        work.findings.holds((_EAGER, part))
        if part.kind == "dyn"
        else in_library(part.name) and last(part.name) in _EAGER
        for part in work.layout.inside(type_, owned=True)
    )


def note_owner(work: Worklist, object_: Ty, content: Ty) -> None:
    """A trait object of this type may own such a value."""
    work.findings.found.update([(_DESTRUCTOR, object_)] * needs_drop(work, content))
    work.findings.found.update([(_MUTABLE, object_)] * owns_mutable(work, content))
    work.findings.found.update([(_EAGER, object_)] * finishes_on_drop(work, content))
