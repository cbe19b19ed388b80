"""The generator's own types, as tuples.

They are `("int",)`, `("unit",)`, `(pointer, lifetime, T)`, `("+" | "*", "", T, U)` and `("list" | "tree", "", T)`.
"""

POINTERS = ("own", "mut", "immut")
INT, UNIT = ("int",), ("unit",)
BOOL = ("+", "", UNIT, UNIT)
PRELUDE = "type List = int * own List + unit;\ntype Refs<'r> = mut<'r> int * own Refs<'r> + unit;\n"


def own(type_):
    return ("own", "", type_)


def lifetimes(type_):
    return sorted({*filter(None, type_[1:2]), *(lifetime for part in type_[2:] for lifetime in lifetimes(part))})


def rename(type_, renaming):
    if len(type_) == 1:
        return type_
    return (type_[0], renaming.get(type_[1], type_[1]), *(rename(part, renaming) for part in type_[2:]))


def unfold(type_):
    if type_[0] not in ("list", "tree"):
        return type_
    node = ("*", "", type_[2], own(type_))
    return ("+", "", node if type_[0] == "list" else ("*", "", own(type_), node), UNIT)


def copyable(type_):
    return type_[0] in ("int", "unit", "immut") or (type_[0] in "+*" and all(map(copyable, type_[2:])))


def weight(type_):
    """Roughly the number of scalars in a value, where a mutable reference has its target twice."""
    return 1 + sum(map(weight, type_[2:])) * (2 if type_[0] == "mut" else 1)
