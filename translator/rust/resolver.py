"""Turn the types and paths of generic code into concrete types and definitions."""

from collections.abc import Callable

from .. import limits
from ..diagnostics import InputError
from . import refusal, types
from .catalog import Catalog, in_library, unmodelled
from .items import Instance, Item
from .opaque import hidden_type
from .traits import Traits
from .types import ROOT, Environment, Ty, plain_name

PHANTOM = "std::marker::PhantomData"
# Types that we know without a model. All but `Box` carry nothing that a run could depend on.
EMPTY_TYPES = ("std::fmt::Arguments", "std::fmt::Argument", "std::panicking::AssertKind", PHANTOM)
_KNOWN = (types.BOX, *EMPTY_TYPES)


class Resolver:
    def __init__(self, catalog: Catalog, evaluate: Callable[[Instance], Ty]) -> None:
        self.catalog = catalog
        self.traits = Traits(self)
        self._evaluate = evaluate
        self._depth = 0
        self._known: dict[tuple[Ty, tuple[tuple[str, Ty], ...]], Ty] = {}

    def environment(self, instance: Instance) -> dict[str, Ty]:
        parameters = self.catalog.parameters(self.catalog.around(instance.definition))
        environment: dict[str, Ty] = {}
        for parameter, argument in zip(parameters, instance.arguments, strict=False):
            if environment.setdefault(parameter.name, argument) is not argument:
                raise InputError(refusal.AMBIGUOUS, f"two parameters are both `{parameter.name}`", help="name them")
        return environment

    def concrete(self, term: Ty, environment: Environment) -> Ty:
        if term.kind in ("primitive", "foreign", "value", "adt"):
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
            case "named":
                return self._named(term.name, self.all_concrete(term.args, environment))
            case "projection":
                subject = self.concrete(term.args[0], environment)
                trait = self.traits.reference(subject, term.args[1], environment)
                return self.traits.project(trait, term.name, self.all_concrete(term.args[2:], environment))
            case "relative":
                return self.traits.project_relative(term, environment)
            case "opaque":
                instance = Instance(term.name, self.all_concrete(term.args, environment))
                return self.concrete(hidden_type(self.catalog, term.name), self.environment(instance))
            case "constant":
                return self._evaluate(Instance(term.name, self.all_concrete(term.args, environment)))
            case "item" if not term.name:
                target = self.reference(term.args[1], environment)
                return Ty("item", target.definition, (self.concrete(term.args[0], environment), *target.arguments))
        return Ty(term.kind, term.name, self.all_concrete(term.args, environment))

    def _named(self, name: str, arguments: tuple[Ty, ...]) -> Ty:
        if name == PHANTOM and any(part.kind == "foreign" for argument in arguments for part in argument.walk()):
            # The description of `*const T` depends on where it was read.
            return Ty("adt", name, (Ty("foreign"),))
        if name in _KNOWN:
            return Ty("adt", name, arguments[:1])
        item = self.catalog.type(name)
        if item is None:
            return Ty("foreign", f"the type `{name}{types.angled([*map(types.show, arguments)])}`")
        if item.kind not in ("struct", "enum", "type"):
            return Ty("foreign", f"the {item.kind} `{name}`")
        environment = self.with_defaults(item, arguments)
        if item.type is not None:
            return self.concrete(item.type, environment)
        return self.traits.stands_for(Ty("adt", name, tuple(environment.values())))

    def with_defaults(self, item: Item, arguments: tuple[Ty, ...]) -> dict[str, Ty]:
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
            method = self.traits.dispatch(member._replace(arguments=(*member.arguments, *arguments)))
            opaque = f"{method.definition}::{path.name.replace('anon_assoc', 'opaque')}"
            return self.concrete(Ty("opaque", opaque, method.arguments), {})
        if parent.kind == "impl" and len(parent.args) == 2:
            return self.traits.project(self._trait_at(parent, environment), path.name.partition("#")[0], arguments)
        name = self._definition(path)
        if not name:
            raise refusal.unreadable("this type", types.show(path))
        return self._named(name, arguments)

    def _trait_at(self, qualifier: Ty, environment: Environment) -> Ty:
        subject, path = qualifier.args
        named = Ty("named", self._definition(path), path.args[1:])
        return self.traits.reference(self.concrete(subject, environment), named, environment)

    def _definition(self, path: Ty) -> str:
        """What a path names if it is no member of a type or trait; else nothing."""
        name, declarations = plain_name(path), self.catalog.crate.declarations
        if name in declarations.types or name in declarations.values:
            return name
        names = name.split("::")
        names = ["std", *names] if names[0] == "kani" and "kani" not in declarations.types else names
        if names[0] == "std" and len(names) > 1:
            return "" if any(part[0].isupper() for part in names[:-1]) else types.library_name(names[1:])
        return self._nested(path)

    def _nested(self, path: Ty) -> str:
        """An item inside a method is printed with the impl's type where its definition has the impl's number."""
        tail, head = path.name, path.args[0]
        while head.kind == "segment":
            tail, head = f"{head.name}::{tail}", head.args[0]
            candidates = self.catalog.nested.get(tail, [])
            if head is not ROOT and (fitting := [name for impl, name in candidates if self._may_print(impl, head)]):
                if len(fitting) > 1:
                    raise InputError(refusal.AMBIGUOUS, f"several items are printed as `{path}`", help="rename one")
                return fitting[0]
        return ""

    def _may_print(self, impl: Item, head: Ty) -> bool:
        subject, *trait = head.args if head.kind == "impl" else (head,)
        if [self._definition(path) for path in trait] != ([impl.trait.name] if impl.trait else []):
            return False
        assert impl.type is not None
        declared = self.traits.expand(impl.type)
        if subject.kind == "segment":
            return declared.name == (subject.name if declared.kind == "parameter" else self._definition(subject))
        return head.kind == "impl" and (subject.kind, subject.name) == (declared.kind, declared.name)

    def _inside(self, path: Ty, environment: Environment) -> Instance:
        """A closure or an unnamed constant, which has the generic arguments of what it stands in."""
        around = self.reference(path.args[0], environment)
        around = around if self.is_constructor(around.definition) else self.traits.dispatch(around)
        return Instance(f"{around.definition}::{path.name}", around.arguments)

    def reference(self, path: Ty, environment: Environment) -> Instance:
        """What the path of a value names. For a member of a trait that is the trait's own, not yet an impl's."""
        if path.kind != "segment":
            raise refusal.unreadable("this path", types.show(path))
        if path.name.startswith("{"):
            return self._inside(path, environment)
        parent, own = path.args[0], self.all_concrete(path.args[1:], environment)
        if parent.kind == "impl" and len(parent.args) == 2:
            trait = self._trait_at(parent, environment)
            return Instance(f"{trait.name}::{path.name}", (*trait.args, *own))
        if parent.kind != "impl" and (name := self._definition(path)):
            return Instance(name, own)
        if parent is ROOT or (parent.kind != "impl" and not self._is_type(self._definition(parent))):
            raise InputError(refusal.CONSTRUCT, f"`{path}` has no body in this program")
        subject = self.concrete(parent.args[0] if parent.kind == "impl" else parent, environment)
        if subject.kind == "adt":
            item = None if subject.name in _KNOWN else self.catalog.type(subject.name)
            builtin = subject.name in EMPTY_TYPES or (subject.name, path.name) == (types.BOX, "new")
            if builtin or (item and item.kind == "enum" and path.name in (variant.name for variant in item.variants)):
                return Instance(f"{subject.name}::{path.name}", (*subject.args, *own))
        found = self.traits.inherent(subject, path.name)
        if found is None:
            raise unmodelled(f"{subject}::{path.name}")
        return Instance(found.definition, (*found.arguments, *own))

    def _is_type(self, name: str) -> bool:
        item = self.catalog.crate.declarations.types.get(name)
        return in_library(name) or (item is not None and item.kind != "mod")

    def is_constructor(self, definition: str) -> bool:
        """A struct with named fields may share its name with a function."""
        return not self.catalog.value(definition) and self.constructor(definition) is not None

    def constructor(self, definition: str) -> tuple[Item, int] | None:
        """The struct or enum that a definition builds, and the variant."""
        item = self.catalog.type(definition)
        if item and item.kind == "struct":
            return item, 0
        owner, _, name = definition.rpartition("::")
        item = self.catalog.type(owner)
        names = [variant.name for variant in item.variants] if item else []
        return (item, names.index(name)) if item and name in names else None

    def signature(self, callee: Ty) -> Ty | None:
        """As a function pointer's type, for whatever can be called."""
        if callee.kind == "closure":
            body, environment = self.catalog.body(callee.name), self.environment(Instance(callee.name, callee.args))
            parts = (*(body.locals[local] for local in range(2, body.arity + 1)), body.locals[0])
            return Ty("pointer", "", self.all_concrete(parts, environment))
        if (target := types.pointee(callee)) is not None:
            return self.signature(target)
        return callee if callee.kind == "pointer" else callee.args[0] if callee.kind == "item" else None
