"""Work out which impl a type uses, where rustc's calls don't say: for associated types and constants, and in models.

rustc has shown that exactly one applies. We see all of the user's impls but only models of the library's, so a bound
may hold, fail or be unknown, and a choice that hangs on an unknown one is refused. Where rustc took any method from an
impl of the user's for the same types, that impl is the one.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple, Protocol

from ...diagnostics import InputError
from .. import refusal
from ..read import types
from ..read.items import Bound, Instance, Item
from ..read.names import in_library
from ..read.types import SELF, Environment, Ty
from . import builtin
from .builtin import ARBITRARY, CALL_TRAITS, COPY, PLACEHOLDERS, SIZED
from .catalog import Catalog, unmodelled
from .instances import Instances

_NOT_MODELLED = (*CALL_TRAITS, SIZED, COPY, ARBITRARY)
_COMPUTED = ("projection", "relative", "constant", "dyn")

Later = list[tuple[Ty, Ty]]  # patterns that can be compared with their types only once the parameters are known


class Normalizer(Protocol):
    def concrete(self, term: Ty, environment: Environment) -> Ty: ...

    def with_defaults(self, item: Item, arguments: tuple[Ty, ...]) -> dict[str, Ty]: ...

    def signature(self, callee: Ty) -> Ty | None: ...

    def captures(self, closure: Ty) -> tuple[Ty, ...]: ...


class Choice(NamedTuple):
    impl: Item
    environment: dict[str, Ty]
    certain: bool  # all its bounds are known to hold

    def member(self, name: str, own: tuple[Ty, ...] = ()) -> Instance:
        arguments = (self.environment[parameter.name] for parameter in self.impl.generics.parameters)
        return Instance(f"{self.impl.path}::{name}", (*arguments, *own))


def unclear(what: str) -> InputError:
    return InputError(refusal.AMBIGUOUS, f"it is not clear which impl provides `{what}`")


class Traits:
    def __init__(self, catalog: Catalog, instances: Instances, normalizer: Normalizer) -> None:
        self._catalog, self._instances, self._types = catalog, instances, normalizer
        self._chosen: dict[tuple[Ty, bool], list[Choice]] = {}
        self._under_way: set[Ty] = set()
        self._expanded: dict[Ty, Ty] = {}

    def declaration(self, trait: str) -> Item | None:
        return None if trait in _NOT_MODELLED else self._catalog.type(trait)

    def reference(self, subject: Ty, trait: Ty, environment: Environment) -> Ty:
        """The `trait` term for a trait as it is written in a bound."""
        arguments = (subject, *(self._types.concrete(argument, environment) for argument in trait.args))
        item = self.declaration(trait.name)
        return Ty(
            "trait", trait.name, tuple(self._types.with_defaults(item, arguments).values()) if item else arguments
        )

    def select(self, trait: Ty, member: str) -> Choice:
        """For a trait that is known to be implemented."""
        if (
            (written := self.written(trait))
            and (len(written) == 1 or not types.is_merged(trait))
            and len(taken := self._instances.impls(trait)) == 1
        ):
            impl = self._catalog.type(*taken)
            assert impl is not None
            return self.bind(impl, trait.args)
        return self._single(trait, member, self.choices(trait))

    def select_model(self, trait: Ty, member: str) -> Choice:
        """Where rustc has chosen an impl of the library's."""
        return self._single(trait, member, self._choices(trait, users=False))

    def _single(self, trait: Ty, member: str, choices: list[Choice]) -> Choice:
        certain = [choice for choice in choices if choice.certain]
        # Models overlap only where they agree.
        if certain and all(in_library(choice.impl.path) for choice in certain):
            return certain[0]
        members = (item for choice in choices for item in self._members(choice.impl.path, member))
        if len(certain) == 1 and (len(choices) == 1 or not any(item.specializable for item in members)):
            return certain[0]
        if len(choices) > 1:
            raise unclear(f"{trait}::{member}")
        # With only one left, that is the one rustc found, unless the library has one for all types that we lack.
        if choices and self._is_known(trait.name):
            return choices[0]
        raise unmodelled(f"{trait}::{member}")

    def _members(self, owner: str, name: str) -> list[Item]:
        """rustc numbers an associated type that is called like a parameter."""
        declarations = self._catalog.declarations(owner)
        return [item for path in (name, f"{name}#1") if declarations for item in declarations.items(f"{owner}::{path}")]

    def _is_known(self, trait: str) -> bool:
        """Whether we know all impls that can apply to a type of the user's."""
        return not in_library(trait) or trait == COPY or self.declaration(trait) is not None

    def written(self, trait: Ty) -> list[Item]:
        """The user's impls that may be for this trait and these types. One lies in the crate of one of them."""
        defined = (part.name for part in trait.walk() if part.kind in ("trait", "adt", "dyn"))
        crates = dict.fromkeys(filter(None, map(self._catalog.crate, defined)))
        subject = trait.args[0].name if trait.args[0].kind == "adt" else ""
        impls = (impl for crate in crates for impl in crate.declarations.impls(trait.name, subject))
        return [impl for impl in impls if self._heading(impl, trait.args) is not None]

    def choices(self, trait: Ty) -> list[Choice]:
        """The impls that are not known not to apply."""
        found = self._choices(trait, users=True)
        return found if any(choice.certain for choice in found) else [*found, *self._choices(trait, users=False)]

    def user_choices(self, trait: Ty) -> list[Choice]:
        return self._choices(trait, users=True)

    def _choices(self, trait: Ty, users: bool) -> list[Choice]:
        if (trait, users) not in self._chosen:
            modelled = not users and in_library(trait.name) and trait.name not in _NOT_MODELLED
            models = self._catalog.library.declarations.impls(trait.name) if modelled else []
            found = list(self.matching(self.written(trait) if users else models, trait.args))
            if self._under_way:  # on the way to an answer that this one may rest on
                return found
            self._chosen[trait, users] = found
        return self._chosen[trait, users]

    def matching(self, impls: Iterable[Item], arguments: tuple[Ty, ...]) -> Iterator[Choice]:
        for impl in impls:
            if (heading := self._heading(impl, arguments)) is not None:
                verdict = self._satisfied(impl.generics.bounds, *heading)
                if verdict is not False:
                    doubted = _SEEM_EQUAL in heading[1] and not in_library(impl.path)
                    yield self._complete(Choice(impl, heading[0], verdict is True and not doubted))

    def bind(self, impl: Item, arguments: tuple[Ty, ...]) -> Choice:
        """The parameters of an impl that is known to apply."""
        heading = self._heading(impl, arguments)
        if heading is None:
            raise refusal.unreadable(f"the use of this impl for `{arguments[0]}`", impl.path)
        if any(parameter.name not in heading[0] for parameter in impl.generics.parameters):
            self._satisfied(tuple(bound for bound in impl.generics.bounds if bound.equalities), *heading)
        return self._complete(Choice(impl, heading[0], True))

    def _complete(self, choice: Choice) -> Choice:
        if any(parameter.name not in choice.environment for parameter in choice.impl.generics.parameters):
            raise unmodelled(f"the bounds of an impl for {choice.environment['Self']}")
        return choice

    def _heading(self, impl: Item, arguments: tuple[Ty, ...]) -> tuple[dict[str, Ty], Later] | None:
        """What matching the impl's types with these tells, unless they differ."""
        assert impl.type is not None
        environment, later = {"Self": arguments[0]}, Later()
        # The impls of `Unsigned<T>` are only there for the models to compile.
        if impl.type.name in builtin.DERIVED_TYPES and impl.trait and impl.trait.name in (COPY, builtin.CLONE):
            return None
        if not self._unify(impl.type, arguments[0], environment, later):
            return None
        item = impl.trait and self.declaration(impl.trait.name)
        patterns = impl.trait.args if impl.trait else ()
        pairs = zip(_filled(item, (SELF, *patterns))[1:] if item else patterns, arguments[1:], strict=False)
        return (environment, later) if all(self._unify(*pair, environment, later) for pair in pairs) else None

    def expand(self, pattern: Ty) -> Ty:
        """A declared type with its defaults filled in and, if it is an alias, its meaning."""
        if pattern.kind not in ("named", "alias") or pattern.name in builtin.TYPES:
            return pattern
        if pattern not in self._expanded:
            item = self._catalog.type(pattern.name)
            arguments = _filled(item, pattern.args) if item else ()
            if item is None or item.type is None:
                self._expanded[pattern] = Ty("named", pattern.name, arguments) if item else pattern
            else:
                names = (parameter.name for parameter in item.generics.parameters)
                self._expanded[pattern] = self.expand(_substitute(item.type, dict(zip(names, arguments, strict=False))))
        return self._expanded[pattern]

    def _unify(self, pattern: Ty, type_: Ty, environment: dict[str, Ty], later: Later) -> bool:
        pattern = self.expand(pattern)
        is_repeated = pattern.kind == "parameter" and pattern.name in environment
        if (is_repeated or pattern.kind in ("projection", "relative")) and types.is_merged(type_):
            later.append(_SEEM_EQUAL)
        if pattern.kind == "parameter":
            return environment.setdefault(pattern.name, type_) is type_
        if pattern.kind == "dyn":
            if (type_.kind, type_.name) != ("dyn", pattern.args[0].name):
                return type_.kind == "foreign"
            bindings = {argument.name: argument for argument in type_.args if argument.kind == "binding"}
            pairs = [*zip(pattern.args[0].args, type_.args, strict=False)]
            pairs += [(binding, bindings[binding.name]) for binding in pattern.args[1:] if binding.name in bindings]
            later.append(_DOUBT)
            return all(self._unify(*pair, environment, later) for pair in pairs)
        if pattern.kind in _COMPUTED or pattern.name in builtin.DERIVED_TYPES:
            later.append((pattern, type_))
            return True
        if pattern.kind in ("alias", "foreign") or type_.kind == "foreign":
            later.append(_DOUBT)
            return True
        if pattern.name in PLACEHOLDERS:
            inner = PLACEHOLDERS[pattern.name].inner(type_)
            return inner is not None and all(
                self._unify(*pair, environment, later) for pair in zip(pattern.args, inner, strict=True)
            )
        if ("adt" if pattern.kind == "named" else pattern.kind, pattern.name) != (type_.kind, type_.name):
            return False
        if pattern.kind == "pointer" or (pattern.kind == "named" and len(pattern.args) != len(type_.args)):
            later.append(_DOUBT)  # we keep neither a function pointer's lifetimes nor the library's default arguments
        return (pattern.kind == "named" or len(pattern.args) == len(type_.args)) and all(
            self._unify(*pair, environment, later) for pair in zip(pattern.args, type_.args, strict=False)
        )

    def _satisfied(self, bounds: tuple[Bound, ...], environment: dict[str, Ty], later: Later) -> bool | None:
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
        verdicts += [self._equal(pattern, type_, environment) for pattern, type_ in later]
        return False if False in verdicts else None if waiting or None in verdicts else True

    def _equal(self, pattern: Ty, type_: Ty, environment: Environment) -> bool | None:
        try:
            found = self._types.concrete(pattern, environment)
        except InputError as error:
            return _unknown(error)
        return None if any(part.kind == "foreign" for part in (*found.walk(), *type_.walk())) else found is type_

    def satisfies(self, bound: Bound, environment: Environment) -> bool | None:
        verdict = self._bound_holds(bound, dict(environment), later := Later())
        return None if verdict and later else verdict

    def _bound_holds(self, bound: Bound, environment: dict[str, Ty], later: Later) -> bool | None:
        try:
            trait = self.reference(self._types.concrete(bound.subject, environment), bound.trait, environment)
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
            # Which of the three a closure has is never needed to tell impls apart, so this is never certain.
            signature = self._types.signature(subject)
            fitting = signature is not None and Ty("tuple", "", signature.args[:-1]) is trait.args[1]
            return None if fitting or any(map(self._hides_signature, trait.walk())) else False
        if trait.name == SIZED:
            return self._is_sized(subject)
        if trait.name == COPY and (parts := builtin.copied_parts(subject, self._types.captures)) is not None:
            verdicts = [part and self.holds(Ty("trait", COPY, (part,))) for part in parts]
            return False if False in verdicts else None if None in verdicts else True
        if trait.name == ARBITRARY:
            return True
        if trait.name == "std::convert::Widens":
            return builtin.widens(subject, trait.args[1])
        if self.is_object(trait):
            return True
        if trait in self._under_way:
            return None
        self._under_way.add(trait)
        try:
            choices = self.choices(trait)
        finally:
            self._under_way.remove(trait)
        if any(choice.certain for choice in choices):
            return True
        # Only the user can implement one of the library's traits for their own type, unless it has a blanket impl.
        own = subject.kind == "adt" and not in_library(subject.name) and len(trait.args) == 1
        complete = not in_library(trait.name) or (own and self._is_known(trait.name) and trait.name not in builtin.AUTO)
        return False if complete and not choices else None

    def _hides_signature(self, type_: Ty) -> bool:
        if type_.kind == "dyn":
            return type_.name not in CALL_TRAITS and self.call_trait(type_) is not None
        return type_.kind == "foreign" or type_.name == "std::panic::AssertUnwindSafe"

    def _is_sized(self, type_: Ty) -> bool | None:
        if type_.kind in ("slice", "dyn") or type_ is types.STR or type_.name in builtin.UNSIZED:
            return False
        if type_.args and (type_.kind == "tuple" or type_.name in builtin.SIZED_AS_CONTENT):
            return self._is_sized(type_.args[-1])
        if type_.kind != "adt" or type_.name in builtin.TYPES:
            return None if type_.kind == "foreign" else True
        item = self._catalog.type(type_.name)
        if item is None and in_library(type_.name):
            return all(map(self._is_sized, type_.args)) or None
        if item is None or item.kind != "struct" or not item.variants[0].fields or in_library(type_.name):
            return None if item is None else True
        environment = {**self._types.with_defaults(item, type_.args), "Self": type_}
        return self._is_sized(self._types.concrete(item.variants[0].fields[-1], environment))

    def is_object(self, trait: Ty) -> bool:
        """Whether `Self` is a trait object that has this trait as its own, or as a supertrait."""
        subject = trait.args[0]
        return subject.kind == "dyn" and trait in self.ancestors(_principal(subject))

    def call_trait(self, object_: Ty) -> Ty | None:
        """The first of `Fn`, `FnMut` and `FnOnce` that a trait object has."""
        found = (trait for trait in self.ancestors(_principal(object_)) if trait.name in CALL_TRAITS)
        return min(found, key=lambda trait: CALL_TRAITS.index(trait.name), default=None)

    def ancestors(self, trait: Ty) -> Iterator[Ty]:
        """The trait and its supertraits."""
        yield trait
        if trait.name in CALL_TRAITS:
            yield from (Ty("trait", name, trait.args) for name in CALL_TRAITS[CALL_TRAITS.index(trait.name) + 1 :])
        for bound, environment in self._parents(trait):
            yield from self.ancestors(self.reference(trait.args[0], bound.trait, environment))

    def _parents(self, trait: Ty) -> Iterator[tuple[Bound, Environment]]:
        if item := self.declaration(trait.name):
            environment = self._types.with_defaults(item, trait.args)
            yield from ((bound, environment) for bound in item.generics.bounds if bound.subject is SELF)

    def _declaring(self, trait: Ty, name: str) -> Ty | None:
        for ancestor in self.ancestors(trait):
            declared = [item for item in self._members(ancestor.name, name) if item.kind == "type"]
            if name == "Output" if ancestor.name in CALL_TRAITS else declared:
                return ancestor
        return None

    def project(self, trait: Ty, name: str, own: tuple[Ty, ...] = ()) -> Ty:
        """An associated type of the trait or of a supertrait."""
        declaring = self._declaring(trait, name)
        if declaring and declaring.name in CALL_TRAITS and (signature := self._types.signature(trait.args[0])):
            return signature.args[-1]
        if declaring is None:  # in a trait that we don't model, the user's own impl may have it
            declaring = trait
        if self.is_object(declaring):
            return self._bound_in_object(trait.args[0], name)
        # The user's impl may be for a type that only looks like this one, and leave this one to the library.
        doubted = self.user_choices(declaring) if types.is_merged(declaring) else []
        if doubted and not any(choice.certain for choice in doubted) and self._choices(declaring, users=False):
            raise unclear(f"{trait}::{name}")
        choice = self.select(declaring, name)
        member = next((item for item in self._members(choice.impl.path, name) if item.kind == "type"), None)
        if member is None or member.type is None:
            raise unmodelled(f"{trait}::{name}")
        names = (parameter.name for parameter in member.generics.parameters)
        return self._types.concrete(member.type, {**choice.environment, **dict(zip(names, own, strict=False))})

    def _bound_in_object(self, object_: Ty, name: str) -> Ty:
        found = {binding.args[0] for binding in object_.args if (binding.kind, binding.name) == ("binding", name)}
        for ancestor in self.ancestors(_principal(object_)):
            for bound, environment in self._parents(ancestor):
                found.update(self._types.concrete(term, environment) for key, term in bound.equalities if key == name)
        if len(found) != 1:
            raise InputError(refusal.AMBIGUOUS, f"it is not clear which type `{name}` is for `{object_}`")
        return found.pop()

    def project_relative(self, term: Ty, environment: Environment) -> Ty:
        """`T::Name` means the trait among the bounds on `T` that has such a type."""
        written, context, *own = term.args
        subject, found = self._types.concrete(written, environment), set[Ty]()
        item = self._catalog.type(context.name) or self._catalog.value(context.name)
        for scope in filter(None, (item, self._catalog.owner(item))):
            traits = [bound.trait for bound in scope.generics.bounds if bound.subject is written]
            if written is SELF and scope.trait:
                traits.append(scope.trait)
            if written is SELF and scope.kind == "trait":
                traits.append(
                    Ty("named", scope.path, tuple(Ty("parameter", p.name) for p in scope.generics.parameters[1:]))
                )
            # A bound such as `T: Add<T::Item>` cannot be the one that says what `T::Item` is.
            for trait in (trait for trait in traits if term not in trait.walk()):
                found.update(filter(None, [self._declaring(self.reference(subject, trait, environment), term.name)]))
        arguments = tuple(self._types.concrete(argument, environment) for argument in own)
        meanings = {self.project(trait, term.name, arguments) for trait in found}
        if len(meanings) != 1:
            raise InputError(refusal.AMBIGUOUS, f"it is not clear which type `{written}::{term.name}` is")
        return meanings.pop()


_DOUBT = (Ty("foreign"), Ty("foreign"))
_SEEM_EQUAL = (types.UNIT, types.UNIT)  # two merged types had to be the same, and are for all that we know of them


def _principal(object_: Ty) -> Ty:
    return Ty("trait", object_.name, (object_, *(argument for argument in object_.args if argument.kind != "binding")))


def _filled(item: Item, arguments: tuple[Ty, ...]) -> tuple[Ty, ...]:
    names = [parameter.name for parameter in item.generics.parameters]
    for _, default, _ in item.generics.parameters[len(arguments) :]:
        if default is not None:
            arguments += (_substitute(default, dict(zip(names, arguments, strict=False))),)
    return arguments


def _substitute(term: Ty, environment: Environment) -> Ty:
    if term.kind == "parameter":
        return environment.get(term.name, term)
    if term.kind == "relative" and any(value is not Ty("parameter", name) for name, value in environment.items()):
        # The bounds that say which trait is meant are about the declaration's own parameters.
        return Ty("foreign", f"the type `{term.name}` in an alias or a default")
    return Ty(term.kind, term.name, tuple(_substitute(arg, environment) for arg in term.args))


def _unknown(error: InputError) -> None:
    if error.code == refusal.LIMIT:
        raise error
