"""The core type of each COR type. Types that are equal but for lifetimes get the identical one, however spelled."""

from collections import deque
from collections.abc import Iterable

from ..core import types as core
from ..graphs import components, cycles
from .minimise import minimise
from .types import POINTERS, Type, is_bool

_POINTERS = {"own": core.Box, "mut": core.MutRef, "immut": core.SharedRef}


class Layout:
    def __init__(self, types: Iterable[Type]) -> None:
        """`types` are all that will be asked about. Of two names for one type, the one that comes first is kept."""
        roots = list(dict.fromkeys(types))
        reached = (node for component in components(roots, lambda node: node.parts) for node in component)
        nodes = list(dict.fromkeys([*roots, *reached]))
        self.canonical = minimise(nodes, lambda node: node.kind, lambda node: node.parts)
        self._names: dict[Type, str] = {}
        for node in nodes:
            if node.name:
                self._names.setdefault(self.canonical[node], node.name)
        self._taken = set(self._names.values())
        self._anonymous = 0
        # The core recurses only through an ADT. A cycle without a sum gets one at its pairs, or else at a pointer.
        self._knots = {node for cycle in self._cycles(("*", *POINTERS)) for node in cycle if node.kind == "*"}
        self._knots.update(cycle[0] for cycle in self._cycles(POINTERS))
        self._values: dict[Type, core.Type] = {}
        self._undefined: deque[tuple[str, Type]] = deque()

    def variable(self, pointer: Type) -> core.Type:
        """The type of the local for a variable. An owner is the value itself, without a box."""
        return self.value(pointer.target) if pointer.kind == "own" else self.unwrapped(pointer)

    def value(self, type_: Type) -> core.Type:
        """The type of what a pointer to `type_` points to."""
        type_ = self.canonical[type_]
        if type_ not in self._values:
            self._values[type_] = self._value(type_)
        return self._values[type_]

    def is_wrapped(self, pointer: Type) -> bool:
        """Whether a stored pointer is the one field of an ADT, as in `mu X. own X`."""
        return self.canonical[pointer] in self._knots

    def unwrapped(self, pointer: Type) -> core.Type:
        return _POINTERS[pointer.kind](self.value(pointer.target))

    def adts(self) -> core.Adts:
        """The definitions of the ADTs that were asked for, and of those inside them."""
        adts = {}
        while self._undefined:
            name, type_ = self._undefined.popleft()
            if type_.kind == "+":
                adts[name] = tuple(core.Variant(f"inj{i}", (self.value(part),)) for i, part in enumerate(type_.parts))
            else:
                fields = tuple(map(self.value, type_.parts)) if type_.kind == "*" else (self.unwrapped(type_),)
                adts[name] = (core.Variant(name, fields),)
        return adts

    def _value(self, type_: Type) -> core.Type:
        if type_.kind == "int":
            return core.INT
        if is_bool(type_):
            return core.BOOL
        if type_.kind == "+" or type_ in self._knots:
            name = self._names.get(type_) or self._fresh_name("Sum" if type_.kind == "+" else "Knot")
            self._undefined.append((name, type_))
            return core.Adt(name)
        return self.unwrapped(type_) if type_.kind in POINTERS else core.Tuple(tuple(map(self.value, type_.parts)))

    def _fresh_name(self, stem: str) -> str:
        while True:
            self._anonymous += 1
            if (name := f"{stem}{self._anonymous}") not in self._taken:
                return name

    def _cycles(self, kinds: tuple[str, ...]) -> list[list[Type]]:
        def successors(node: Type) -> list[Type]:
            return [self.canonical[part] for part in node.parts] if node.kind in kinds else []

        return cycles(self.canonical.values(), successors)
