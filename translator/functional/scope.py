"""A dictionary whose changes inside one arm of a branch can be undone, without copying it for each arm."""

from collections.abc import Hashable
from typing import Generic, TypeVar

Key = TypeVar("Key", bound=Hashable)
Value = TypeVar("Value")


class Scope(Generic[Key, Value]):
    def __init__(self) -> None:
        self._items: dict[Key, Value | None] = {}
        self._trail: list[tuple[Key, Value | None]] = []
        self.get = self._items.get

    def set(self, key: Key, value: Value | None) -> None:
        self._trail.append((key, self._items.get(key)))
        self._items[key] = value

    def mark(self) -> int:
        return len(self._trail)

    def since(self, mark: int) -> dict[Key, Value | None]:
        """The present value of each key set after the mark."""
        return {key: self._items[key] for key, _ in self._trail[mark:]}

    def undo(self, mark: int) -> None:
        while len(self._trail) > mark:
            key, value = self._trail.pop()
            self._items[key] = value
