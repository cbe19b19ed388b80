"""The types of generated programs, and the places inside a variable."""

from typing import NamedTuple

_WRITTEN = {
    "int": "i32",
    "mut": "&{life}mut {0}",
    "shared": "&{life}{0}",
    "box": "Box<{0}>",
    "option": "Option<{0}>",
    "list": "List<{0}>",
    "array": "[{0}; 2]",
    "tagged": "Tagged<{0}>",
    "tuple": "({0}, {1})",
    "pair": "Pair<{0}, {1}>",
    "either": "Either<{0}, {1}>",
    "vec": "Vec<{0}>",
    "part": "&{life}mut [{0}]",
}
_WEIGHTS = {"mut": 7, "shared": 1, "box": 2, "option": 4, "list": 2, "array": 2, "tagged": 1}
_WEIGHTS |= {"tuple": 3, "pair": 2, "either": 2}
_SEQUENCES = {"vec": 14, "part": 7}
_FIELDS = {"tuple": (".0", ".1"), "pair": (".left", ".right"), "tagged": (".0", ".1"), "array": ("[0]", "[1]")}


class Type(NamedTuple):
    kind: str
    parts: tuple = ()

    def written(self, lifetime="", outermost=True):
        """Only the innermost references get the lifetime: `&'a mut &'a mut T` would lock its lender for good."""
        parts = [part.written(lifetime, False) for part in self.parts]
        named = lifetime and not (outermost and any("&" in part for part in parts))
        return _WRITTEN[self.kind].format(*parts, life=f"{lifetime} " if named else "")

    @property
    def borrows(self):
        return self.kind in ("mut", "shared", "part", "closure") or any(part.borrows for part in self.parts)

    @property
    def is_copied(self):
        is_plain = self.kind in ("int", "option", "array", "tuple")
        return self.kind == "shared" or (is_plain and all(part.is_copied for part in self.parts))


INT = Type("int")
CLOSURE = Type("closure")


def wrapped(kind, *parts):
    return Type(kind, parts)


def random_type(rng, known, sequences):
    """One more layer around types that are in use, so that values of one type meet."""
    weights = _WEIGHTS | _SEQUENCES if sequences else _WEIGHTS
    [kind] = rng.choices(list(weights), list(weights.values()))
    small = [type_ for type_ in known[1:] if _size(type_) <= 4]
    return Type(kind, tuple(rng.choice(small) for _ in range(2 if "{1}" in _WRITTEN[kind] else 1)))


def _size(type_):
    return 1 + sum(map(_size, type_.parts))


class Place(NamedTuple):
    text: str
    type: Type
    path: tuple  # the variable, then each step
    writable: bool = True
    owned: bool = True  # so that it can be moved out of

    def overlaps(self, path):
        return all(mine == other for mine, other in zip(self.path, path, strict=False))


def places(place):
    """The place and all that can be named inside it."""
    yield place
    text, (kind, parts), path, writable, owned = place
    if kind in ("mut", "shared", "box"):
        writable, owned = writable and kind != "shared", owned and kind == "box"
        yield from places(Place(f"(*{text})", parts[0], (*path, "*"), writable, owned))
    elif kind in _FIELDS:
        fields = {"tagged": (*parts, INT), "array": parts * 2}.get(kind, parts)
        for step, field in zip(_FIELDS[kind], fields, strict=True):
            yield from places(Place(text + step, field, (*path, step), writable, owned and kind != "array"))
