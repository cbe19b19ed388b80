"""The declarations of a crate, which MIR leaves out. Each is known by its definition path: `m::{impl#0}::new`."""

from typing import Literal, NamedTuple

from .driver.text import Extent
from .types import Ty


class Parameter(NamedTuple):
    name: str
    default: Ty | None
    extent: Extent | None


class Bound(NamedTuple):
    """`subject: trait<…, Name = type>`, where the trait is a `named` term."""

    subject: Ty
    trait: Ty
    equalities: tuple[tuple[str, Ty], ...] = ()


class Generics(NamedTuple):
    parameters: tuple[Parameter, ...] = ()
    bounds: tuple[Bound, ...] = ()
    extents: tuple[Extent | None, Extent | None] = (None, None)  # of the parameters and of the `where` clause


class Variant(NamedTuple):
    name: str
    fields: tuple[Ty, ...]
    field_names: tuple[str, ...]  # `0`, `1`, … where they go by position
    discriminant: str = ""  # the definition of the constant, where one is written


ItemKind = Literal["fn", "const", "static", "static mut", "struct", "enum", "union", "type", "trait", "impl", "mod"]


class Item(NamedTuple):
    kind: ItemKind
    path: str
    extent: Extent | None
    generics: Generics = Generics()
    owner: str = ""  # the impl or trait that it is a member of
    type: Ty | None = None  # an alias's meaning, or an impl's self type
    trait: Ty | None = None  # that an impl is for
    variants: tuple[Variant, ...] = ()

    @property
    def name(self) -> str:
        return self.path.rpartition("::")[2]


class Declarations(NamedTuple):
    types: dict[str, Item]  # with modules, traits and impls
    values: dict[str, Item]
    impls: dict[str, list[Item]]  # by trait; inherent ones under ""
    clashes: set[str]  # paths that name two definitions


class Instance(NamedTuple):
    """A function, constant or constructor, with all generic arguments: those of its impl or trait come first."""

    definition: str
    arguments: tuple[Ty, ...] = ()


class Known(NamedTuple):
    """What a call says about its arguments. A function is lowered anew for each such knowledge."""

    text: str | None = None  # a string literal, which a model may use as its message
    numbers: tuple[tuple[int, int], ...] = ()  # the value of a parameter, by its local
