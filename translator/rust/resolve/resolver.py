"""Turn the types and paths of generic code into concrete types and definitions."""

import re
from collections.abc import Callable, Iterator

from ... import limits
from ...diagnostics import InputError
from .. import refusal
from ..read import names, types
from ..read.items import Instance, Item
from ..read.names import in_library
from ..read.types import Environment, Ty
from . import builtin
from .callees import Callees
from .catalog import Catalog, unmodelled, without_body
from .instances import Instances, Within
from .paths import Paths
from .traits import Traits

_IMPL = re.compile(r".*\{impl#\d+\}")
_CONCRETE = ("primitive", "foreign", "value", "adt", "trait")


class Resolver:
    def __init__(self, catalog: Catalog, evaluate: Callable[[Instance], Ty]) -> None:
        self.catalog, self.paths, self.instances = catalog, Paths(catalog), Instances(catalog, self.with_defaults)
        self.traits = Traits(catalog, self.instances, self)
        self.callees = Callees(catalog, self.instances, self.traits, self)
        self.environment = self.callees.environment
        self._evaluate = evaluate
        self._depth = 0
        self._known: dict[tuple[Ty, tuple[tuple[str, Ty], ...]], Ty] = {}

    def concrete(self, term: Ty, environment: Environment) -> Ty:
        if term.kind in _CONCRETE:
            return term
        key = (term, tuple(environment.items()))
        if key not in self._known:
            self._depth += 1
            try:
                if self._depth > 2 * limits.NESTING:
                    raise types.too_deep()
                self._known[key] = self._concrete(term, environment)
            finally:
                self._depth -= 1
        return self._known[key]

    def all_concrete(self, terms: tuple[Ty, ...], environment: Environment) -> tuple[Ty, ...]:
        return tuple(self.concrete(term, environment) for term in terms)

    def _concrete(self, term: Ty, environment: Environment) -> Ty:
        match term.kind:
            case "parameter":
                if term.name not in environment:
                    raise refusal.unreadable("this generic parameter", term.name)
                return environment[term.name]
            case "segment":
                return self._type_at(term, environment)
            case "named" | "alias":
                if term.kind == "alias" and self.catalog.type(term.name) is None:
                    return Ty("foreign", f"the type `{term.name}`")
                return self._named(term.name, self.all_concrete(term.args, environment))
            case "projection":
                subject = self.concrete(term.args[0], environment)
                trait = self.traits.reference(subject, term.args[1], environment)
                return self.traits.project(trait, term.name, self.all_concrete(term.args[2:], environment))
            case "relative":
                return self.traits.project_relative(term, environment)
            case "opaque":
                return Ty("foreign", f"the `impl Trait` of `{names.short(names.parent(term.name))}`")
            case "constant":
                return self._evaluate(Instance(term.name, self.all_concrete(term.args, environment)))
            case "item" if not term.name:
                target = self.reference(term.args[1], environment)
                return Ty(
                    "item", target.definition, (self._of_item(term.args[0], target, environment), *target.arguments)
                )
            case "dyn" if not term.name:
                trait = self._trait(types.UNIT, term.args[0], environment)
                bindings = sorted(self.all_concrete(term.args[1:], environment), key=lambda binding: binding.name)
                return Ty("dyn", types.principal(trait.name), (*trait.args[1:], *bindings))
        return Ty(term.kind, term.name, self.all_concrete(term.args, environment))

    def _of_item(self, printed: Ty, function: Instance, environment: Environment) -> Ty:
        """Its signature. Only the function's own MIR says what is behind an `impl Trait` there."""
        if in_library(function.definition) or all(part.kind != "opaque" for part in printed.walk()):
            return self.concrete(printed, environment)
        instance = self.callees.dispatch(function)
        body = self.catalog.body(instance.definition)
        parts = tuple(body.locals[local] for local in (*range(1, body.arity + 1), 0))
        return Ty("pointer", "", self.all_concrete(parts, self.environment(instance)))

    def _named(self, name: str, arguments: tuple[Ty, ...]) -> Ty:
        item = None if name in builtin.TYPES else self.catalog.type(name)
        if item is None:
            return Ty("adt", name, arguments)
        environment = self.with_defaults(item, arguments)
        if item.type is not None:
            return self.concrete(item.type, environment)
        return builtin.stands_for(Ty("adt", name, tuple(environment.values())))

    def with_defaults(self, item: Item, arguments: tuple[Ty, ...]) -> dict[str, Ty]:
        if len(arguments) > len(item.generics.parameters):
            raise unmodelled(f"{item.path}{types.angled([*map(types.show, arguments)])}")
        environment: dict[str, Ty] = {}
        for index, (name, default, _) in enumerate(item.generics.parameters):
            if index < len(arguments):
                environment[name] = arguments[index]
            elif default is not None:
                environment[name] = self.concrete(default, environment)
            else:
                raise refusal.unreadable("the list of generic arguments", item.path)
        return environment

    def _type_at(self, path: Ty, environment: Environment) -> Ty:
        parent = path.args[0]
        if path.name.startswith("{closure"):
            return Ty("closure", *self._inside(path, environment))
        if path.name.startswith("{constant"):
            return self._evaluate(self._inside(path, environment))
        arguments = self.all_concrete(path.args[1:], environment)
        if path.name.startswith("{anon_assoc"):
            # An `impl Trait` in the result of a trait's method is the one in the same place of the impl's.
            member = self.reference(parent, environment)
            method = self.callees.dispatch(member._replace(arguments=(*member.arguments, *arguments)))
            opaque = f"{method.definition}::{path.name.replace('anon_assoc', 'opaque')}"
            hidden = {
                type_ for term, type_ in self.catalog.body(method.definition).hidden.items() if term.name == opaque
            }
            return self.concrete(hidden.pop() if len(hidden) == 1 else Ty("opaque", opaque), self.environment(method))
        if parent.kind == "impl" and len(parent.args) == 2:
            trait = self._trait(self.concrete(parent.args[0], environment), parent.args[1], environment)
            return self.traits.project(trait, path.name.partition("#")[0], arguments)
        return self._named(self._type_name(path), arguments)

    def _definitions(self, path: Ty, value: bool) -> list[str]:
        found = self.paths.definitions(path, value)
        return [name for name in found if self._may_be_in(name, types.origin(path))] if len(found) > 1 else found

    def _may_be_in(self, definition: str, head: Ty) -> bool:
        """An item inside a method is printed after the types of its impl."""
        holder = _IMPL.match(definition)
        impl = holder and self.catalog.type(holder[0])
        if not impl or not impl.type or head.kind != "impl" or len(head.args) != 1 + bool(impl.trait):
            return True
        own = {name: Ty("parameter", name) for name, _, _ in impl.generics.parameters}
        try:
            declared, printed = self.concrete(impl.type, own), self.concrete(head.args[0], own)
            if impl.trait:
                declared = self.traits.reference(declared, impl.trait, {**own, "Self": declared})
                printed = self._trait(printed, head.args[1], own)
        except InputError:
            return True
        return declared is printed or any(part.kind == "foreign" for part in (*declared.walk(), *printed.walk()))

    def _type_name(self, path: Ty) -> str:
        found = self._definitions(path, value=False)
        if len(found) > 1:
            raise _ambiguous(path)
        if not found:
            raise InputError(refusal.TYPE, f"the type `{path}` is not supported")
        return found[0]

    def _trait(self, subject: Ty, written: Ty, environment: Environment) -> Ty:
        named = Ty("named", self._type_name(written), written.args[1:]) if written.kind == "segment" else written
        return self.traits.reference(subject, named, environment)

    def _inside(self, path: Ty, environment: Environment) -> Instance:
        """A closure or an unnamed constant, which has the generic arguments of what it stands in."""
        around = self.callees.dispatch(self.reference(path.args[0], environment))
        return Instance(f"{around.definition}::{path.name}", around.arguments)

    def reference(self, path: Ty, environment: Environment, within: Within = ()) -> Instance:
        """What the path of a value names. For a member of a trait that is the trait's own, not yet an impl's."""
        if path.kind != "segment":
            raise refusal.unreadable("this path", types.show(path))
        if path.name.startswith("{"):
            return self._inside(path, environment)
        parent, own = path.args[0], self.all_concrete(path.args[1:], environment)
        if parent.kind == "impl" and len(parent.args) == 2:
            trait = self._trait(self.concrete(parent.args[0], environment), parent.args[1], environment)
            return Instance(f"{trait.name}::{path.name}", (trait, *own))
        found = [Instance(name, own) for name in self._definitions(path, value=True)]
        subjects = list(self._subjects(parent, environment))
        found += [member for subject in subjects for member in self._members(subject, path.name, own, within)]
        found = list({instance.definition: instance for instance in found}.values())
        if len(found) > 1:
            found = [instance for instance in found if self._may_be_meant(instance, within)] or found
        if len(found) > 1:
            raise _ambiguous(path)
        if found:
            return found[0]
        if not subjects or (subjects[0].kind == "adt" and not in_library(subjects[0].name)):
            raise without_body(types.show(path))
        if (
            subjects[0].kind == "adt"
            and subjects[0].name not in builtin.TYPES
            and not self.catalog.type(subjects[0].name)
        ):
            raise unsupported(subjects[0])
        raise unmodelled(f"{subjects[0]}::{path.name}")

    def library_name(self, path: Ty) -> str:
        """For a path that can only mean a value of the library's, or a member of one of its types."""
        found = self.paths.definitions(path, value=True)
        if not found and path.args[0].kind == "segment":
            found = [f"{owner}::{path.name}" for owner in self.paths.definitions(path.args[0], value=False)]
        return found[0] if len(found) == 1 and in_library(found[0]) else ""

    def _may_be_meant(self, instance: Instance, within: Within) -> bool:
        item = self.catalog.value(instance.definition)
        function = item.kind == "fn" if item else not self.is_constructor(instance.definition)
        return not (function and within) or bool(self.callees.made(instance, within))

    def _subjects(self, parent: Ty, environment: Environment) -> Iterator[Ty]:
        """The types that the path before a name may be."""
        if parent.kind == "impl":
            yield self.concrete(parent.args[0], environment)
        for name in self._definitions(parent, value=False) if parent.kind == "segment" else ():
            item = None if in_library(name) else self.catalog.type(name)
            if item.kind in ("struct", "enum", "union") if item else names.last(name)[0].isupper():
                yield self._named(name, self.all_concrete(parent.args[1:], environment))

    def _members(self, subject: Ty, name: str, own: tuple[Ty, ...], within: Within) -> list[Instance]:
        definition = f"{subject.name}::{name}"
        if subject.kind == "adt" and builtin.is_provided(definition):
            return [Instance(definition, (*subject.args, *own))]
        if subject.kind == "adt" and (found := self.paths.constructor(definition)) and found[0].path == subject.name:
            return [Instance(definition)]
        return self.callees.inherent(subject, name, own, within)

    def is_constructor(self, definition: str) -> bool:
        """A struct with named fields may share its name with a function."""
        return not self.catalog.value(definition) and self.paths.constructor(definition) is not None

    def variant(self, path: Ty, type_: Ty, environment: Environment) -> int:
        """Which variant of a struct or an enum the path of an aggregate builds."""
        candidates = [*self.paths.definitions(path, value=False), *self.paths.definitions(path, value=True)]
        candidates += [f"{subject.name}::{path.name}" for subject in self._subjects(path.args[0], environment)]
        built = (found for found in map(self.paths.constructor, candidates) if found and found[0].path == type_.name)
        variants = {variant for _, variant in built}
        if len(variants) != 1:
            raise refusal.unreadable("this constructor", types.show(path))
        return variants.pop()

    def captures(self, closure: Ty) -> tuple[Ty, ...]:
        environment = self.environment(Instance(closure.name, closure.args))
        return self.all_concrete(self.catalog.body(closure.name).captures, environment)

    def signature(self, callee: Ty) -> Ty | None:
        """As a function pointer's type, for whatever can be called."""
        if callee.kind == "closure":
            body, environment = self.catalog.body(callee.name), self.environment(Instance(callee.name, callee.args))
            parts = (*(body.locals[local] for local in range(2, body.arity + 1)), body.locals[0])
            return Ty("pointer", "", self.all_concrete(parts, environment))
        if callee.kind == "dyn" and callee.name in builtin.CALL_TRAITS:
            return Ty("pointer", "", (*callee.args[0].args, callee.args[-1].args[0] if callee.args[1:] else types.UNIT))
        if (target := types.pointee(callee)) is not None:
            return self.signature(target)
        return callee if callee.kind == "pointer" else callee.args[0] if callee.kind == "item" else None


def unsupported(type_: Ty) -> InputError:
    kinds = {"slice": "the slice", "raw": "the raw pointer", "dyn": "the trait object"}
    kind = "the floating-point type" if type_ in types.FLOATS else kinds.get(type_.kind, "the type")
    name = f"{type_.name}{types.angled([*map(types.show, type_.args)])}"
    name = name if type_.kind == "adt" and in_library(type_.name) else types.show(type_)
    what = (type_.name or "this type") if type_.kind == "foreign" else f"{kind} `{name}`"
    return InputError(refusal.TYPE, f"{what} is not supported")


def _ambiguous(path: Ty) -> InputError:
    return InputError(refusal.AMBIGUOUS, f"several items are printed as `{path}`", help="rename one")
