"""Choose the impl that a concrete type uses.

rustc has shown that exactly one applies. We see all of the user's impls but only models of the library's, so a bound
may hold, fail or be unknown, and a choice that hangs on an unknown one is refused.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from ..diagnostics import InputError
from . import refusal, types
from .catalog import in_library, unmodelled
from .items import Bound, Instance, Item
from .types import Environment, Ty

if TYPE_CHECKING:
    from .resolver import Resolver

CALL_TRAITS = ("std::ops::Fn", "std::ops::FnMut", "std::ops::FnOnce")
ARBITRARY = "std::kani::Arbitrary"
# In the models, these stand for the type in their brackets, provided that it is of the right sort.
_PLACEHOLDERS = {
    "std::num::Int": lambda type_: type_ in types.BITS,
    "std::num::OtherInt": lambda type_: type_ in types.BITS,
    "std::num::Scalar": types.is_scalar,
    "std::array::Array": lambda type_: type_.kind == "array",
}
_NOT_DECLARED = (*CALL_TRAITS, "std::marker::Sized", "std::marker::Copy", ARBITRARY)
_SPECIALIZATION = ("specialization", "min_specialization")  # with these features, an impl that applies may yet lose
_COMPUTED = ("projection", "relative", "constant")


class Choice(NamedTuple):
    impl: Item
    environment: dict[str, Ty]
    certain: bool  # all its bounds are known to hold

    def member(self, name: str, own: tuple[Ty, ...] = ()) -> Instance:
        arguments = (self.environment[parameter.name] for parameter in self.impl.generics.parameters)
        return Instance(f"{self.impl.path}::{name}", (*arguments, *own))


def describe(trait: Ty) -> str:
    return f"<{trait.args[0]} as {Ty('named', trait.name, trait.args[1:])}>"


def _substitute(term: Ty, environment: Environment) -> Ty:
    if term.kind == "parameter":
        return environment.get(term.name, term)
    return Ty(term.kind, term.name, tuple(_substitute(arg, environment) for arg in term.args))


class Traits:
    """A trait reference is a `named` term with all its arguments concrete, and `Self` as the first."""

    def __init__(self, resolver: Resolver) -> None:
        self._resolver, self._catalog = resolver, resolver.catalog
        self._chosen: dict[Ty, list[Choice]] = {}
        self._by_type: dict[str, dict[str, list[Item]]] = {}
        self._under_way: set[Ty] = set()

    def reference(self, subject: Ty, trait: Ty, environment: Environment) -> Ty:
        arguments = (subject, *self._resolver.all_concrete(trait.args, environment))
        item = None if trait.name in _NOT_DECLARED else self._catalog.type(trait.name)
        return Ty(
            "named", trait.name, tuple(self._resolver.with_defaults(item, arguments).values()) if item else arguments
        )

    def stands_for(self, adt: Ty) -> Ty:
        if sign := {"std::num::Unsigned": "u", "std::num::Signed": "i"}.get(adt.name):
            return Ty("primitive", sign + adt.args[0].name[1:])
        return adt.args[0] if adt.name in _PLACEHOLDERS else adt

    def dispatch(self, instance: Instance) -> Instance:
        """For a member of a trait, the impl's, or the trait's own where the impl leaves it to that."""
        member = self._catalog.value(instance.definition)
        if member is None and in_library(instance.definition) and not self._catalog.has_body(instance.definition):
            return self._dispatch_unmodelled(instance)
        owner = self._catalog.type(member.owner) if member and member.owner else None
        if member is None or owner is None or owner.kind != "trait":
            return instance
        count = len(owner.generics.parameters)
        trait = Ty("named", owner.path, instance.arguments[:count])
        choice = self.select(trait, member.name)
        found = choice.member(member.name, instance.arguments[count:])
        if self._catalog.value(found.definition):
            return found
        if not self._catalog.has_body(instance.definition):
            raise unmodelled(f"{describe(trait)}::{member.name}")
        return instance

    def _dispatch_unmodelled(self, instance: Instance) -> Instance:
        """A trait of the library's needs no model where the user's own impl has the member."""
        trait, _, name = instance.definition.rpartition("::")
        impls = self._catalog.user_impls(trait)
        if instance.arguments and impls and not any(impl.trait and impl.trait.args for impl in impls):
            found = self.select(Ty("named", trait, instance.arguments[:1]), name).member(name, instance.arguments[1:])
            if self._catalog.value(found.definition):
                return found
        raise unmodelled(instance.definition)

    def select(self, trait: Ty, member: str) -> Choice:
        _refuse_foreign(self._user_impls(trait.name, trait.args[0]), trait.args)
        choices = self.choices(trait)
        certain = [choice for choice in choices if choice.certain]
        if len(choices) > 1 and not self._catalog.crate.words.isdisjoint(_SPECIALIZATION):
            certain = [choice for choice in certain if in_library(choice.impl.path)]
        # Models overlap only where they agree.
        if len(certain) == 1 or (certain and all(in_library(choice.impl.path) for choice in certain)):
            return certain[0]
        if len(choices) > 1:
            raise InputError(refusal.AMBIGUOUS, f"it is not clear which impl provides `{describe(trait)}::{member}`")
        # With only one left, that is the one rustc found, unless the library has one for all types that we lack.
        if choices and (not in_library(trait.name) or self._is_modelled(trait.name)):
            return choices[0]
        raise unmodelled(f"{describe(trait)}::{member}")

    def _is_modelled(self, trait: str) -> bool:
        """Whether we know all impls of a library's trait that can apply to a type of the user's."""
        return trait == "std::marker::Copy" or trait.startswith("std::fmt::") or bool(self._catalog.type(trait))

    def choices(self, trait: Ty) -> list[Choice]:
        """The impls that are not known not to apply."""
        if trait not in self._chosen:
            found = list(self._matching(self._user_impls(trait.name, trait.args[0]), trait.args))
            if in_library(trait.name) and trait.name not in _NOT_DECLARED and not any(c.certain for c in found):
                found += self._matching(self._catalog.library_impls(trait.name), trait.args)
            self._chosen[trait] = found
        return self._chosen[trait]

    def inherent(self, subject: Ty, name: str) -> Instance | None:
        own = subject.kind == "adt" and not in_library(subject.name)
        impls = self._user_impls("", subject) if own else self._catalog.library_impls("")
        impls = [impl for impl in impls if self._catalog.value(f"{impl.path}::{name}")]
        _refuse_foreign(impls, (subject,))
        found = list(self._matching(impls, (subject,)))
        found = [choice for choice in found if choice.certain] or found
        if len(found) > 1:
            raise InputError(refusal.AMBIGUOUS, f"it is not clear which impl provides `{subject}::{name}`")
        return found[0].member(name) if found else None

    def _user_impls(self, trait: str, subject: Ty) -> list[Item]:
        """Without those for another of the user's types, so that the time does not grow with their number."""
        if trait not in self._by_type:
            index = self._by_type[trait] = defaultdict(list)
            for impl in self._catalog.user_impls(trait):
                declared = self.expand(impl.type) if impl.type else types.UNIT
                index[declared.name if declared.kind == "named" and not in_library(declared.name) else ""].append(impl)
        index = self._by_type[trait]
        return [*index[""], *(index[subject.name] if subject.kind == "adt" else ())]

    def _matching(self, impls: list[Item], arguments: tuple[Ty, ...]) -> Iterator[Choice]:
        for impl in impls:
            assert impl.type is not None
            environment, later = {"Self": arguments[0]}, list[tuple[Ty, Ty]]()
            if not self._unify(impl.type, arguments[0], environment, later):
                continue
            patterns = self._trait_arguments(impl.trait) if impl.trait else ()
            if all(self._unify(*pair, environment, later) for pair in zip(patterns, arguments[1:], strict=False)):
                verdict = self._satisfied(impl.generics.bounds, environment, later)
                if verdict is not False and all(p.name in environment for p in impl.generics.parameters):
                    yield Choice(impl, environment, verdict is True)
                elif verdict is not False:
                    raise unmodelled(f"the bounds of this impl for {arguments[0]}")

    def _trait_arguments(self, trait: Ty) -> tuple[Ty, ...]:
        item = None if trait.name in _NOT_DECLARED else self._catalog.type(trait.name)
        return self._filled(item, (Ty("parameter", "Self"), *trait.args))[1:] if item else trait.args

    def _filled(self, item: Item, arguments: tuple[Ty, ...]) -> tuple[Ty, ...]:
        names = [parameter.name for parameter in item.generics.parameters]
        for _, default, _ in item.generics.parameters[len(arguments) :]:
            if default is not None:
                arguments += (_substitute(default, dict(zip(names, arguments, strict=False))),)
        return arguments

    def expand(self, pattern: Ty) -> Ty:
        """A declared type with its defaults filled in and, if it is an alias, its meaning."""
        item = self._catalog.type(pattern.name) if pattern.kind == "named" and pattern.name != types.BOX else None
        if item is None:
            return pattern
        arguments = self._filled(item, pattern.args)
        if item.type is None:
            return Ty("named", pattern.name, arguments)
        names = (parameter.name for parameter in item.generics.parameters)
        return self.expand(_substitute(item.type, dict(zip(names, arguments, strict=False))))

    def _unify(self, pattern: Ty, type_: Ty, environment: dict[str, Ty], later: list[tuple[Ty, Ty]]) -> bool:
        pattern = self.expand(pattern)
        if pattern.kind == "parameter":
            return environment.setdefault(pattern.name, type_) is type_
        if pattern.kind in _COMPUTED or (pattern.kind == "named" and type_.kind == "foreign"):
            later.append((pattern, type_))
            return pattern.kind != "named" or pattern.name in type_.name
        if pattern.name in _PLACEHOLDERS:
            return _PLACEHOLDERS[pattern.name](type_) and self._unify(pattern.args[0], type_, environment, later)
        return (
            ("adt" if pattern.kind == "named" else pattern.kind, pattern.name) == (type_.kind, type_.name)
            and len(pattern.args) == len(type_.args)
            and all(self._unify(*pair, environment, later) for pair in zip(pattern.args, type_.args, strict=True))
        )

    def _satisfied(
        self, bounds: tuple[Bound, ...], environment: dict[str, Ty], later: list[tuple[Ty, Ty]]
    ) -> bool | None:
        """Also binds the parameters that only an associated type fixes, as `R` in `F: Fn() -> R`."""

        def known(*terms: Ty) -> bool:
            return all(part.kind != "parameter" or part.name in environment for term in terms for part in term.walk())

        verdicts: list[bool | None] = []
        waiting = list(bounds)
        while ready := [bound for bound in waiting if known(bound.subject, bound.trait)]:
            waiting = [bound for bound in waiting if bound not in ready]
            for bound in ready:
                verdicts.append(self._bound_holds(bound, environment, later))
                if verdicts[-1] is False:
                    return False
        for pattern, type_ in later:
            try:
                verdicts.append(self._resolver.concrete(pattern, environment) is type_)
            except InputError as error:
                verdicts.append(_unknown(error))
        return False if False in verdicts else None if waiting or None in verdicts else True

    def _bound_holds(self, bound: Bound, environment: dict[str, Ty], later: list[tuple[Ty, Ty]]) -> bool | None:
        try:
            trait = self.reference(self._resolver.concrete(bound.subject, environment), bound.trait, environment)
            verdict = self.holds(trait)
            for name, pattern in bound.equalities if verdict is not False else ():
                if not self._unify(pattern, self.project(trait, name), environment, later):
                    return False
        except InputError as error:
            return _unknown(error)
        return verdict

    def holds(self, trait: Ty) -> bool | None:
        subject = trait.args[0]
        if trait.name in CALL_TRAITS:
            if (subject.kind, trait.name) == ("&mut", "std::ops::Fn"):
                return False
            return None if subject.kind == "foreign" else self._resolver.signature(subject) is not None
        if trait.name == "std::marker::Sized":
            return None if subject.kind in ("foreign", "slice") or subject is types.STR else True
        if trait.name == ARBITRARY or (trait.name == "std::marker::Copy" and subject.kind in ("primitive", "&")):
            return True
        if trait.name == "std::convert::Widens":
            return _widens(subject, trait.args[1])
        if trait in self._under_way:
            return None
        self._under_way.add(trait)
        try:
            choices = self.choices(trait)
        finally:
            self._under_way.remove(trait)
        if any(choice.certain for choice in choices):
            return True
        own = subject.kind == "adt" and not in_library(subject.name) and len(trait.args) == 1
        return None if choices or (in_library(trait.name) and not (own and self._is_modelled(trait.name))) else False

    def _ancestors(self, trait: Ty) -> Iterator[Ty]:
        """The trait and its supertraits."""
        yield trait
        item = None if trait.name in _NOT_DECLARED else self._catalog.type(trait.name)
        if item is not None:
            environment = self._resolver.with_defaults(item, trait.args)
            for bound in item.generics.bounds:
                if bound.subject is Ty("parameter", "Self"):
                    yield from self._ancestors(self.reference(trait.args[0], bound.trait, environment))

    def _declaring(self, trait: Ty, name: str) -> Ty | None:
        for ancestor in self._ancestors(trait):
            if name == "Output" if ancestor.name in CALL_TRAITS else self._catalog.type(f"{ancestor.name}::{name}"):
                return ancestor
        return None

    def project(self, trait: Ty, name: str, own: tuple[Ty, ...] = ()) -> Ty:
        """An associated type of the trait or of a supertrait."""
        declaring = self._declaring(trait, name)
        if declaring and declaring.name in CALL_TRAITS and (signature := self._resolver.signature(trait.args[0])):
            return signature.args[-1]
        if declaring is None:
            raise unmodelled(f"{describe(trait)}::{name}")
        choice = self.select(declaring, name)
        member = self._catalog.type(f"{choice.impl.path}::{name}")
        if member is None or member.type is None:
            raise unmodelled(f"{describe(trait)}::{name}")
        names = (parameter.name for parameter in member.generics.parameters)
        return self._resolver.concrete(member.type, {**choice.environment, **dict(zip(names, own, strict=False))})

    def project_relative(self, term: Ty, environment: Environment) -> Ty:
        """`T::Name` means the trait among the bounds on `T` that has such a type."""
        written, context, *own = term.args
        subject, found = self._resolver.concrete(written, environment), set[Ty]()
        item = self._catalog.type(context.name) or self._catalog.value(context.name)
        for scope in filter(None, (item, self._catalog.type(item.owner) if item else None)):
            traits = [bound.trait for bound in scope.generics.bounds if bound.subject is written]
            if written is Ty("parameter", "Self") and scope.trait:
                traits.append(scope.trait)
            # A bound such as `T: Add<T::Item>` cannot be the one that says what `T::Item` is.
            for trait in (trait for trait in traits if term not in trait.walk()):
                found.update(filter(None, [self._declaring(self.reference(subject, trait, environment), term.name)]))
        arguments = self._resolver.all_concrete(tuple(own), environment)
        meanings = {self.project(trait, term.name, arguments) for trait in found}
        if len(meanings) != 1:
            raise InputError(refusal.AMBIGUOUS, f"it is not clear which type `{written}::{term.name}` is")
        return meanings.pop()


def _refuse_foreign(impls: list[Item], arguments: tuple[Ty, ...]) -> None:
    """Of a type without a model we have only a description, which is too little to choose among impls."""
    for part in (part for argument in arguments for part in argument.walk()) if len(impls) > 1 else ():
        if part.kind == "foreign":
            raise InputError(refusal.TYPE, f"{part.name or 'this type'} is not supported")


def _unknown(error: InputError) -> None:
    if error.code == refusal.LIMIT:
        raise error


def _widens(source: Ty, target: Ty) -> bool:
    """Whether there is a `From` between two integer types, for which `usize` may be as narrow as 16 bits."""
    if source is target:
        return True
    if source.name.endswith("size") or (target.name.endswith("size") and types.BITS[source] > 16):
        return False
    (low, high), (least, most) = types.bounds(source), types.bounds(target)
    return least <= low and high <= most and (source.name, target.name) != ("u16", "isize")
