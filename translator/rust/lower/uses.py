"""What the functions of a program do, for those who must know whether it can tell two values apart."""

from collections.abc import Iterator
from typing import NamedTuple

from ..read.items import Instance
from ..resolve import builtin
from ..resolve.catalog import Catalog


class Use(NamedTuple):
    what: str  # a member's name, or one of the words below
    owner: str = ""  # the path of a type or a trait


# These have a space, which no member's name has.
ANY_MEMBER, OBJECT_CALL, DOWNCAST = "any member", "a call through an object", "a downcast"
OBJECT_DROP = "the drop of an object"
NEW_CELL = Use("a new cell")
CAPACITY = Use("capacity", builtin.VEC)
SEAM = Use("seam", "std::collections::vec_deque::VecDeque")  # where its buffer wraps around


def of_member(name: str, owner: str) -> tuple[Use, Use]:
    return Use(name, owner), Use(ANY_MEMBER, owner)


def of_instance(catalog: Catalog, instance: Instance) -> Iterator[Use]:
    """A member of a trait's impl counts for the trait, and a closure for the function around it."""
    item = catalog.around(instance.definition)
    if item and (owner := catalog.owner(item)):
        named = owner.trait or owner.type
        yield from of_member(item.name, named.name if named else owner.path)
