"""The declarations of a crate, which MIR leaves out. Each is known by its definition: see `names`."""

from typing import Literal, NamedTuple

from ..driver.text import Extent
from . import names
from .types import Ty


class Parameter(NamedTuple):
    name: str  # unique in its function: the second `impl Copy` has a number after it
    default: Ty | None
    extent: Extent | None


class Bound(NamedTuple):
    """`subject: trait<…, Name = type>`, where the trait is a `named` term."""

    subject: Ty
    trait: Ty
    equalities: tuple[tuple[str, Ty], ...] = ()


class Generics(NamedTuple):
    parameters: tuple[Parameter, ...] = ()
    bounds: tuple[Bound, ...] = ()  # also those on `Sized` that are not written
    extents: tuple[Extent | None, Extent | None] = (None, None)  # of the parameters and of the `where` clause


class Variant(NamedTuple):
    name: str
    fields: tuple[Ty, ...]
    field_names: tuple[str, ...]  # `0`, `1`, … where they go by position
    discriminant: str = ""  # the definition of the constant, where one is written
    private: tuple[int, ...] = ()  # the fields of a struct that are not declared `pub`
    unit: bool = False  # it is written without brackets


class Import(NamedTuple):
    name: str  # `*` for all names of its target
    type: str  # the definitions in the two namespaces, where it has one; for `extern crate`, that crate's name
    value: str = ""


ItemKind = Literal[
    "fn", "const", "static", "static mut", "struct", "enum", "union", "type", "trait", "impl", "mod", "use", "crate"
]
VALUES = ("fn", "const", "static", "static mut")


class Item(NamedTuple):
    kind: ItemKind
    path: str
    extent: Extent | None
    generics: Generics = Generics()
    owner: str = ""  # the impl or trait that it is a member of
    type: Ty | None = None  # an alias's meaning, or an impl's self type
    trait: Ty | None = None  # that an impl is for
    variants: tuple[Variant, ...] = ()
    imported: Import | None = None
    heading: Extent | None = None  # a function's signature
    public: bool = False  # declared `pub`, without a restriction
    sealed: bool = False  # a struct with a field that is not
    unsafe: bool = False
    specializable: bool = False
    hygienic: bool = False  # an impl whose trait is named from `$crate`, which no procedural macro can write

    @property
    def name(self) -> str:
        return names.last(self.path)


class Instance(NamedTuple):
    """A function, constant or constructor, with all generic arguments: those of its impl or trait come first.

    For a member of a trait whose impl is still to be found, one `trait` term stands for those.
    """

    definition: str
    arguments: tuple[Ty, ...] = ()

    @property
    def trait(self) -> Ty | None:
        return self.arguments[0] if self.arguments and self.arguments[0].kind == "trait" else None

    @property
    def flat(self) -> "Instance":
        return Instance(self.definition, (*self.trait.args, *self.arguments[1:])) if self.trait else self


def member(trait: str, name: str, *arguments: Ty) -> Instance:
    """Of a trait, for a `Self` and the trait's other arguments."""
    return Instance(f"{trait}::{name}", (Ty("trait", trait, arguments),))
