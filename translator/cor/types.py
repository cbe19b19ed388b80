"""COR's types as graphs. A recursive type is a cycle, so it cannot be told from its unfolding."""

from collections.abc import Callable, Iterator

from .. import limits
from ..diagnostics import Span

POINTERS = ("own", "mut", "immut")
_SHOWN_PARTS = 40  # of a type in a message


class Type:
    """One node. Different nodes may stand for the same type: ask `equal`."""

    __slots__ = ("binder", "depth", "kind", "lifetime", "lifetimes", "name", "parts", "size", "spelling")

    def __init__(self, kind: str, parts: tuple["Type", ...] = (), lifetime: str = "") -> None:
        self.kind = kind  # `int`, `unit`, `own`, `mut`, `immut`, `+` or `*`
        self.parts = parts
        self.lifetime = lifetime  # of a reference
        self.name = ""  # of the definition that it is the body of
        self.spelling = ""  # that name with its lifetimes
        self.binder = ""  # the variable of the `mu` that it is the body of
        # These cover all that the node reaches, and are set once the graph is whole.
        self.lifetimes: frozenset[str] = frozenset()
        self.size = 1
        self.depth = 0

    @property
    def target(self) -> "Type":
        """What a pointer points to."""
        return self.parts[0]

    def __str__(self) -> str:
        return _show(self, 0, (), iter(range(_SHOWN_PARTS)))


INT = Type("int")
UNIT = Type("unit")
BOOL = Type("+", (UNIT, UNIT))
BOOL.spelling = "bool"


def is_bool(type_: Type) -> bool:
    return type_.kind == "+" and all(part.kind == "unit" for part in type_.parts)


def uncopyable_part(type_: Type) -> Type | None:
    """A pointer that a copy would duplicate. Each cycle passes a pointer, so this ends on recursive types too."""
    seen, todo = set(), [type_]
    while todo:
        part = todo.pop()
        if part.kind in ("own", "mut"):
            return part
        if part.kind != "immut" and part not in seen:
            seen.add(part)
            todo += reversed(part.parts)
    return None


def equal(left: Type, right: Type, lifetimes: bool = True) -> bool:
    """Whether both unfold to the same tree (Hopcroft and Karp), with or without regard to lifetimes."""
    merged: dict[Type, Type] = {}

    def find(node: Type) -> Type:
        while node in merged:
            parent = merged[node]
            merged[node] = merged.get(parent, parent)
            node = parent
        return node

    todo = [(left, right)]
    while todo:
        one, other = map(find, todo.pop())
        if one is not other:
            if one.kind != other.kind or (lifetimes and one.lifetime != other.lifetime):
                return False
            merged[one] = other
            todo += zip(one.parts, other.parts, strict=True)
    return True


def missing_order(
    sub: Type, super_: Type, precedes: Callable[[str, str], bool], span: Span
) -> tuple[str, str, bool] | None:
    """For types of one shape: None if `sub` is a subtype, else the `'a <= 'b` it lacks and if a `mut` asks for it."""
    seen, todo = set(), [(sub, super_, False)]
    while todo:
        one, other, invariant = goal = todo.pop()
        if one is other or not one.lifetimes or goal in seen:
            continue
        seen.add(goal)
        if len(seen) > 2 * limits.TYPE_SIZE:
            # Two cycles of different lengths line up only when both are unfolded to a common multiple.
            raise limits.type_too_large(span)
        if one.lifetime:
            if not precedes(other.lifetime, one.lifetime):
                return other.lifetime, one.lifetime, invariant
            if invariant and not precedes(one.lifetime, other.lifetime):
                return one.lifetime, other.lifetime, invariant
        todo += [(*parts, invariant or one.kind == "mut") for parts in zip(one.parts, other.parts, strict=True)]
    return None


def _show(type_: Type, context: int, inside: tuple[Type, ...], budget: Iterator[int]) -> str:
    """`context` is how tightly the surroundings bind: 0 not at all, 1 as a sum, 2 as a product, 3 as a pointer."""
    if type_.spelling or not type_.parts:
        return type_.spelling or type_.kind
    if type_.binder and type_ in inside:
        return type_.binder
    if next(budget, None) is None:
        return "…"
    inside += (type_,)
    if type_.kind in POINTERS:
        level, lifetime = 3, f"<{type_.lifetime}>" if type_.lifetime else ""
        text = f"{type_.kind}{lifetime} {_show(type_.target, 3, inside, budget)}"
    else:
        level, (left, right) = 1 if type_.kind == "+" else 2, type_.parts
        text = f"{_show(left, level + 1, inside, budget)} {type_.kind} {_show(right, level, inside, budget)}"
    if type_.binder:
        level, text = 0, f"mu {type_.binder}. {text}"
    return f"({text})" if level < context else text
