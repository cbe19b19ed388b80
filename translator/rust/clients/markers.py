"""The generic arguments with which a crate's own functions make its closed types, such as the states of a typestate.

A guess like `i32` stands for none of these: there may be no such value at all, or only other ones.
"""

from collections.abc import Iterable, Iterator
from functools import cached_property

from ..read.items import Item
from ..read.types import Ty
from .surface import Surface

Slot = tuple[str, int]  # a closed type, and the position of one of its arguments
ANY = Ty("parameter", "_")  # whatever a caller chooses


class Markers:
    def __init__(self, surface: Surface) -> None:
        self._surface = surface

    def of(self, item: Item, parameter: str) -> list[Ty]:
        """What a generic parameter may be in the closed types that the function takes."""
        slots = self._taken(item, Ty("parameter", parameter))
        return _in(slots, self._made) if slots else [ANY]

    def _slots(self, terms: Iterable[Ty]) -> Iterator[tuple[Slot, Ty]]:
        for part in (part for term in terms for part in self._surface.closed_parts(term)):
            yield from (((part.name, index), argument) for index, argument in enumerate(part.args))

    def _taken(self, item: Item, parameter: Ty) -> list[Slot]:
        return [
            slot for slot, term in self._slots(self._surface.signatures.outline(item).parameters) if term is parameter
        ]

    @cached_property
    def _made(self) -> dict[Slot, list[Ty]]:
        outputs: list[tuple[Item, Slot, Ty]] = []
        for item in (*self._surface.values, *self._surface.leaks.leaked[1]):
            outline = self._surface.signatures.outline(item)
            parts = (part for one in outline.parameters for part in self._surface.shown(one))
            changed = (part for part in parts if part.kind in ("&mut", "pointer", "dyn"))
            handed = (term for _, arguments, _ in outline.bounds for term in arguments)
            outputs += ((item, *each) for each in self._slots((outline.result, *changed, *handed)))
        made: dict[Slot, list[Ty]] = {}
        size = -1
        while size < (size := sum(map(len, made.values()))):
            for item, slot, term in outputs:
                is_open = any(part.kind == "parameter" for part in term.walk())
                sources = self._taken(item, term) if is_open else []
                found = _in(sources, made) if sources else [ANY if is_open else term]
                made[slot] = list(dict.fromkeys((*made.get(slot, ()), *found)))
        return made


def _in(slots: list[Slot], made: dict[Slot, list[Ty]]) -> list[Ty]:
    return list(dict.fromkeys(one for slot in slots for one in made.get(slot, ())))
