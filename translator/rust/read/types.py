"""Rust's types without their lifetimes, and the paths that rustc prints, as one kind of interned term."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Mapping
from typing import Any, Literal

from ... import limits
from ...diagnostics import InputError
from .. import refusal
from .names import in_library, short

Kind = Literal[
    # Concrete types.
    "primitive",  # a number type, `bool`, `char`, `str` or `!`
    "tuple",
    "&",
    "&mut",
    "adt",  # named by its definition
    "array",  # element, length
    "slice",
    "value",  # a const argument: its number as the name, its type as the argument
    "closure",  # named by its definition, with the arguments of the function around it
    "item",  # a function as a value of its own type: its signature, then its path or generic arguments
    "pointer",  # a function pointer: parameters, result
    "raw",  # a raw pointer, named `const` or `mut`
    "dyn",  # named by its trait: that trait's arguments, then a `binding` for each associated type
    "binding",
    "foreign",  # what we cannot read, named by a description
    "trait",  # no type, but a trait with all its arguments, and `Self` as the first
    # Types that stand for a concrete one.
    "parameter",
    "named",  # a definition in a declaration: its defaults are not yet filled in, and it may be an alias
    "projection",  # `<T as Trait>::Name`: self, trait, own arguments
    "relative",  # `T::Name`: the type, the declaration that says this, own arguments
    "alias",  # the same, known to be an alias
    "opaque",  # `impl Trait` as a result, with the text of its arguments
    "constant",  # a const argument that has to be evaluated, named by its definition
    # Paths.
    "root",  # named by the crate in whose code the path is printed
    "segment",  # the path so far, generic arguments
    "impl",  # `<T>`, `<impl T>` or, with a second argument, `<T as Trait>`
]

_DEFINED = ("adt", "closure", "item", "dyn", "trait")
_interned: dict[tuple[str, str, tuple[Ty, ...]], Ty] = {}


class Ty:
    """Equal terms are the same object, so comparing and hashing do not depend on their size."""

    __slots__ = ("args", "depth", "kind", "name", "size")
    kind: Kind
    name: str
    args: tuple[Ty, ...]
    size: int
    depth: int

    def __new__(cls, kind: Kind, name: str = "", args: tuple[Ty, ...] = ()) -> Ty:
        term = _interned.get((kind, name, args))
        if term is None:
            term = object.__new__(cls)
            term.kind, term.name, term.args = kind, name, args
            term.size = 1 + sum(arg.size for arg in args)
            term.depth = 1 + max((arg.depth for arg in args), default=0)
            if term.size > limits.TYPE_SIZE:
                raise too_large()
            if term.depth > limits.NESTING:
                raise too_deep()
            term = _interned.setdefault((kind, name, args), term)
        return term

    def __reduce__(self) -> tuple[Any, ...]:
        return Ty, (self.kind, self.name, self.args)

    def __repr__(self) -> str:
        return show(self)

    def walk(self) -> Iterator[Ty]:
        yield self
        for arg in self.args:
            yield from arg.walk()


Environment = Mapping[str, Ty]  # the argument for each generic parameter


def too_large() -> InputError:
    return InputError(refusal.LIMIT, f"a type grows past the limit of {limits.TYPE_SIZE:,} parts")


def too_deep() -> InputError:
    return InputError(refusal.LIMIT, f"a type is nested past the limit of {limits.NESTING} levels")


BOOL = Ty("primitive", "bool")
CHAR = Ty("primitive", "char")
STR = Ty("primitive", "str")
NEVER = Ty("primitive", "!")
USIZE = Ty("primitive", "usize")
EXACT = Ty("primitive", "int")  # the unbounded integers of the library's models
UNIT = Ty("tuple")
SELF = Ty("parameter", "Self")
BOX = "std::boxed::Box"
AUTOMATIC = "std::marker::AutoTrait"
_AUTO_TRAITS = (
    *("std::marker::Send", "std::marker::Sync", "std::marker::Unpin"),
    *("std::panic::UnwindSafe", "std::panic::RefUnwindSafe"),
)

_WIDTHS = {"8": 8, "16": 16, "32": 32, "64": 64, "128": 128, "size": sys.maxsize.bit_length() + 1}
BITS = {Ty("primitive", sign + suffix): bits for sign in "iu" for suffix, bits in _WIDTHS.items()}
FLOATS = tuple(Ty("primitive", name) for name in ("f16", "f32", "f64", "f128"))
IEEE = {Ty("primitive", f"f{width}"): width for width in (32, 64)}  # the floats that we model
PRIMITIVES = {term.name: term for term in (*BITS, BOOL, CHAR, STR, *FLOATS)}


def primitive(name: str, library: bool) -> Ty:
    return EXACT if library and name == "i128" else PRIMITIVES[name]


def reference(target: Ty, mutable: bool = False) -> Ty:
    return Ty("&mut" if mutable else "&", "", (target,))


def is_users(type_: Ty) -> bool:
    """Whether any part is defined outside the library. If none is, library code for it calls nothing of the user's."""
    return any(part.kind in _DEFINED and not in_library(part.name) for part in type_.walk())


def is_merged(term: Ty) -> bool:
    """Whether it stands for several types: we keep no auto traits of an object, and only a function pointer's types."""
    return any(part.kind in ("dyn", "pointer", "foreign") for part in term.walk())


def principal(trait: str) -> str:
    """What names a trait object. Auto traits come in another order in each of rustc's outputs, so they share a name."""
    return AUTOMATIC if trait in _AUTO_TRAITS else trait


def is_scalar(type_: Ty) -> bool:
    return type_ in BITS or type_ in (BOOL, CHAR, EXACT)


def is_word(type_: Ty) -> bool:
    """Whether a value is one number or bool in the core."""
    return is_scalar(type_) or type_ in IEEE


def bounds(type_: Ty) -> tuple[int, int]:
    if type_ in (BOOL, CHAR):
        return 0, 1 if type_ is BOOL else 0x10FFFF
    low = -(1 << BITS[type_] - 1) if type_.name[0] == "i" else 0
    return low, low + (1 << BITS[type_]) - 1


def from_bits(bits: int, type_: Ty) -> int:
    """The number that a bit pattern stands for."""
    width = 128 if type_ is EXACT else BITS.get(type_, 0)
    return bits - (1 << width) if width and type_.name[0] == "i" and bits >> width - 1 else bits


def pointee(type_: Ty) -> Ty | None:
    return type_.args[0] if type_.kind in ("&", "&mut") or (type_.kind, type_.name) == ("adt", BOX) else None


def segments(path: Ty) -> list[Ty]:
    """From the root or the `<…>` on, leaving that out."""
    return [*segments(path.args[0]), path] if path.kind == "segment" else []


def origin(path: Ty) -> Ty:
    """The root or the `<…>` that a path starts with."""
    return origin(path.args[0]) if path.kind == "segment" else path


def show(term: Ty) -> str:
    args = [show(arg) for arg in term.args]
    match term.kind:
        case "tuple":
            return f"({', '.join(args)}{',' * (len(args) == 1)})"
        case "&" | "&mut":
            return f"&{'mut ' * (term.kind == '&mut')}{args[0]}"
        case "array" | "slice":
            return f"[{'; '.join(args)}]"
        case "pointer":
            return f"fn({', '.join(args[:-1])}) -> {args[-1]}"
        case "value":
            return term.name
        case "item":
            return f"{{{short(term.name)}{angled(args[1:], '::')}}}"
        case "raw":
            return f"*{term.name} {args[0]}"
        case "dyn":
            return f"dyn {short(term.name)}{angled(args)}"
        case "binding":
            return f"{term.name} = {args[0]}"
        case "trait":
            return f"<{args[0]} as {short(term.name)}{angled(args[1:])}>"
        case "root":
            return ""
        case "impl":
            return f"<{' as '.join(args)}>"
        case "segment":
            return f"{args[0]}{'::' * bool(args[0])}{term.name}{angled(args[1:], '::')}"
        case "foreign":
            return term.name.partition("`")[2].rpartition("`")[0] or term.name
    return short(term.name) + angled(args)


def angled(args: list[str], prefix: str = "") -> str:
    return f"{prefix}<{', '.join(args)}>" if args else ""
