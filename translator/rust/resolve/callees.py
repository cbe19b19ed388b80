"""Find the function that a call reaches. If it is the user's, rustc has chosen it, or the call is refused."""

from ...diagnostics import InputError
from .. import refusal
from ..read import names, types
from ..read.items import Instance, Item
from ..read.names import in_library
from ..read.symbols import Symbol
from ..read.types import SELF, Ty
from . import builtin
from .catalog import Catalog, unmodelled
from .instances import Instances, Within
from .traits import Normalizer, Traits, unclear


class Callees:
    def __init__(self, catalog: Catalog, instances: Instances, traits: Traits, normalizer: Normalizer) -> None:
        self._catalog, self._instances, self._traits, self._types = catalog, instances, traits, normalizer
        self._dispatched: dict[Instance, Instance] = {}

    def environment(self, instance: Instance) -> dict[str, Ty]:
        parameters = self._catalog.parameters(self._catalog.around(instance.definition))
        return {name: argument for (name, _, _), argument in zip(parameters, instance.arguments, strict=False)}

    def symbol(self, instance: Instance) -> Symbol:
        """What rustc's symbol for it says. For a trait's member whose impl is open, that of any impl."""
        definition, arguments = instance
        if trait := instance.trait:
            return Symbol(_any_member(definition), trait.args[0], trait, arguments[1:])
        owner = self._catalog.owner(self._catalog.around(definition))
        if owner is None:
            return Symbol(definition, arguments=arguments)
        count, environment = len(owner.generics.parameters), self.environment(instance)
        if owner.type is None:
            return Symbol(definition, arguments[0], Ty("trait", owner.path, arguments[:count]), arguments[count:])
        subject = self._types.concrete(owner.type, environment)
        trait = owner.trait and self._traits.reference(subject, owner.trait, {**environment, "Self": subject})
        return Symbol(definition, subject, trait, arguments[count:])

    def made(self, instance: Instance, within: Within = ()) -> list[Symbol]:
        """rustc's instances of it. There are several where we don't tell their types apart."""
        if not in_library(instance.definition):
            self._catalog.crate(instance.definition)  # whose own instances count from now on
        return self._instances.find(self.symbol(instance), within)

    def confirm(self, instance: Instance, within: Within) -> None:
        """Refuse a call of the user's function that rustc does not make there."""
        exported = not instance.arguments and within and not self.made(instance)  # under a name of its own choice
        if within and not exported and not self.made(instance, within):
            raise _not_made("::".join(names.words(instance.definition)))

    def is_virtual(self, member: Instance) -> bool:
        """Whether the call goes through the vtable of a trait object."""
        if member.trait is None or not self._traits.is_object(member.trait):
            return False
        item = self._catalog.value(member.definition)
        if item is None:
            raise unmodelled(member.definition)
        sized = any(bound.subject is SELF and bound.trait.name == builtin.SIZED for bound in item.generics.bounds)
        return item.kind == "fn" and not item.generics.parameters and not sized

    def dispatch(self, member: Instance, within: Within = ()) -> Instance:
        """For a member of a trait, the impl's, or the trait's own where the impl leaves it to that."""
        if member.trait is None:
            return member
        if within and types.is_users(member.trait):
            return self._dispatch(member, member.trait, within)
        if member not in self._dispatched:
            self._dispatched[member] = self._dispatch(member, member.trait, ())
        return self._dispatched[member]

    def _dispatch(self, member: Instance, trait: Ty, within: Within) -> Instance:
        name, own = names.last(member.definition), member.arguments[1:]
        declared = self._catalog.value(member.definition)
        if self._traits.is_object(trait):
            return self._provided(member, trait)
        if not types.is_users(trait):
            return self._from(self._traits.select_model(trait, name).member(name, own), member, trait)
        if declared is not None and declared.kind == "const":
            return self._from(self._traits.select(trait, name).member(name, own), member, trait)
        made = self._instances.find(self.symbol(member), within, exact=False)
        holders = {names.parent(symbol.definition) if self._instances.is_users(symbol) else "" for symbol in made}
        if len(holders) > 1:
            raise unclear(f"{trait}::{name}")
        if not holders and within:
            raise _not_made(f"{trait}::{name}")
        holder = self._catalog.type(*holders) if any(holders) else None
        if holder is not None:
            return member.flat if holder.kind == "trait" else self._traits.bind(holder, trait.args).member(name, own)
        return self._in_models(member, trait, made)

    def _in_models(self, member: Instance, trait: Ty, made: list[Symbol]) -> Instance:
        """rustc calls the library's own code for it, or the real library never calls it at all."""
        name, own = names.last(member.definition), member.arguments[1:]
        in_impl = any(symbol.definition != member.definition for symbol in made)
        choice = self._traits.select_model(trait, name) if in_impl else self._traits.select(trait, name)
        found = self._from(choice.member(name, own), member, trait)
        # The library may copy where a model clones, and a derived function does nothing of its own.
        if not in_library(found.definition) and (made or not self._catalog.is_derived(found.definition)):
            raise _not_made(f"{trait}::{name}")
        return found

    def _from(self, in_impl: Instance, member: Instance, trait: Ty) -> Instance:
        return in_impl if self._catalog.value(in_impl.definition) else self._provided(member, trait)

    def _provided(self, member: Instance, trait: Ty) -> Instance:
        if in_library(member.definition) and member.definition not in self._catalog.library.packed:
            raise unmodelled(f"{trait}::{names.last(member.definition)}")
        return member.flat

    def inherent(self, subject: Ty, name: str, own: tuple[Ty, ...], within: Within) -> list[Instance]:
        """What `Type::name` may be, if it is in an impl without a trait."""
        crate = self._catalog.crate(subject.name) if subject.kind in ("adt", "dyn") else None
        made = self._instances.find(Symbol(_any_member(name), subject), within) if crate else []
        impls = [self._catalog.type(holder) for holder in dict.fromkeys(names.parent(s.definition) for s in made)]
        called = [self._traits.bind(impl, (subject,)).member(name, own) for impl in impls if impl]
        if impls and not types.is_merged(subject):
            return called
        # A constant, or a function that only constants call. The calls may be for a type that only looks the same.
        declarations = crate.declarations if crate else self._catalog.library.declarations
        holders = (names.parent(path) for path in declarations.named(name) if "::{impl#" in path)
        found = list(
            self._traits.matching(filter(_is_inherent, filter(None, map(self._catalog.type, holders))), (subject,))
        )
        found = [choice for choice in found if choice.certain] or found
        declared = (choice.member(name, own) for choice in found if self._catalog.value(f"{choice.impl.path}::{name}"))
        return [*declared, *called]


def _is_inherent(item: Item) -> bool:
    return item.kind == "impl" and item.trait is None


def _any_member(definition: str) -> str:
    return f"{names.LIBRARY}::{names.last(definition)}"


def _not_made(name: str) -> InputError:
    return InputError(refusal.AMBIGUOUS, f"a call of `{name}` is not among those that rustc makes here")
