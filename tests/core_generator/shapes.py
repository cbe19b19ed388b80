"""The generator's types. A shape is a core type that also knows the region of each reference.

int, byte, bool, (seq, T), (pair, A, B), (box, T), (option, T), (mut, region, T), and
(view, region, T)   a mutable slice: a reference to a sequence, a start and an end
(tree, T)           a struct of a T and a sequence of trees
(nest, T)           an enum of a T or a sequence of nests

Regions are numbered by depth, so a lower one outlives a higher one.
"""

from cor2x.translator.core.types import BOOL, INT, Adt, Box, Int, MutRef, Seq, Tuple, Variant

NUMBER, BYTE, FLAG = ("int",), ("byte",), ("bool",)
_SCALARS = {NUMBER: INT, BYTE: Int("u8", 0, 255), FLAG: BOOL}


def random_shape(rng, depth, leaf=None):
    """With `leaf`, a shape that holds it."""
    if depth == 0 or (not leaf and rng.random() < 0.3):
        return leaf or rng.choice([NUMBER, NUMBER, NUMBER, BYTE, FLAG])
    kind = rng.choice(["seq"] * 5 + ["pair", "pair", "option", "option", "box", "tree", "nest"])
    inner = random_shape(rng, depth - 1, leaf)
    return (kind, *rng.sample([inner, random_shape(rng, depth - 1)], 2)) if kind == "pair" else (kind, inner)


def within(shape):
    yield shape
    for part in shape:
        if isinstance(part, tuple):
            yield from within(part)


def region_of(shape):
    """The shortest region in it; 0 if it has no reference."""
    return max(part[1] if part[0] in ("mut", "view") else 0 for part in within(shape))


def is_copied(shape):
    return not any(part[0] in ("mut", "view", "box") for part in within(shape))


def variants(shape):
    """The fields of each variant of a tuple, struct or enum."""
    kind, *parts = shape
    many = ("seq", shape)
    return {"pair": [parts], "option": [[], parts], "tree": [[*parts, many]], "nest": [parts, [many]]}[kind]


def core_type(shape, adts):
    match shape:
        case ("seq", element):
            return Seq(core_type(element, adts))
        case ("box", target):
            return Box(core_type(target, adts))
        case ("mut", _, target):
            return MutRef(core_type(target, adts))
        case ("view", _, element):
            return Tuple((MutRef(Seq(core_type(element, adts))), INT, INT))
        case ("pair", *items):
            return Tuple(tuple(core_type(item, adts) for item in items))
        case (kind, inner):
            name = f"{kind}<{_name(inner)}>"
            if name not in adts:
                adts[name] = ()
                fields = [tuple(core_type(field, adts) for field in each) for each in variants(shape)]
                adts[name] = tuple(Variant(f"{kind.title()}{index}", each) for index, each in enumerate(fields))
            return Adt(name)
    return _SCALARS[shape]


def _name(shape):
    return " ".join(part[0] for part in within(shape))
