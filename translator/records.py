"""Immutable records, equal only within their own class, as named tuples are not.

Importing `dataclasses` and defining the core with it takes longer than verifying a small program.
"""

from operator import attrgetter
from typing import Any, TypeVar, cast, dataclass_transform

T = TypeVar("T")


@dataclass_transform(frozen_default=True)
def record(cls: type[T]) -> type[T]:
    """Like `dataclass(frozen=True, slots=True)`, but it is the type checker that forbids assignments."""
    names = tuple(cls.__annotations__)
    members = {name: member for name, member in vars(cls).items() if name not in ("__dict__", "__weakref__")}
    defaults = tuple(members.pop(name) for name in names if name in members)
    exec(f"def __init__(self, {', '.join(names)}): {''.join(f'self.{n} = {n}; ' for n in names)}pass", {}, members)
    members["__init__"].__defaults__ = defaults
    key = attrgetter(*names) if names else lambda _: ()

    def equal(self: Any, other: object) -> bool:
        return type(self) is type(other) and key(self) == key(other)

    def show(self: Any) -> str:
        return f"{cls.__name__}({', '.join(f'{name}={getattr(self, name)!r}' for name in names)})"

    members |= {"__eq__": equal, "__hash__": lambda self: hash(key(self)), "__repr__": show}
    return cast("type[T]", type(cls.__name__, (), members | {"__slots__": names, "__match_args__": names}))


def distinct(cls: type[T]) -> type[T]:
    """Make a named tuple equal only within its own class. It keeps a tuple's speed of building and hashing."""
    same = tuple.__eq__
    members = {
        "__eq__": lambda self, other: type(self) is type(other) and same(self, other),
        "__ne__": lambda self, other: type(self) is not type(other) or not same(self, other),
        "__hash__": tuple.__hash__,
    }
    for name, member in members.items():
        setattr(cls, name, member)
    return cls


def replace(original: T, **changes: object) -> T:
    fields = {name: getattr(original, name) for name in type(original).__annotations__}
    return type(original)(**fields | changes)
