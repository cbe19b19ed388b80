"""Recipes for the values that another crate can pass, and for the calls that it can make with them."""

import zlib
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Literal, NamedTuple, Protocol, TypeVar

from ...diagnostics import InputError
from ..lower import inputs, uses
from ..lower.inputs import FORMATTER
from ..lower.program import new_worklist
from ..read import names, types
from ..read.items import Instance, Item
from ..read.names import in_library
from ..read.types import Ty, reference
from ..resolve import builtin
from . import doubts, library_values, objects
from .doubts import Doubt
from .instances import Instances, owner_of, vector
from .leaks import IO_ERROR
from .recipes import (
    ANSWER,
    HOLE,
    NOTHING,
    UNNAMED,
    Answering,
    Bind,
    Choice,
    Drawn,
    Form,
    Lent,
    Made,
    Recipe,
    Then,
    Variable,
    choice,
)
from .spelling import DIGEST, Unavailable, is_synthetic, variable_name
from .surface import Surface

T = TypeVar("T")
Access = Literal["own", "&mut", "&"]

_LONGEST_ARRAY = 32  # of values that are made one by one
_LARGEST_TYPE = 24
_MOST_MAKERS = 400
_MOST_BEHIND = 4  # types that are tried behind one trait object
_DIGEST = """struct Digest;
impl std::hash::Hasher for Digest { fn finish(&self) -> u64 { 0 } fn write(&mut self, _: &[u8]) {} }"""


class Maker:
    """A function that can return each value of a type that public calls lead to. It may call itself."""

    def __init__(self, name: str, spelled: str, key: Hashable) -> None:
        self.name, self.spelled, self.key = name, spelled, key
        self.body: Recipe = Choice(())
        self.gaps: list[str] = []  # why there may be further values
        self.doubts: list[Doubt] = []
        self.instances: list[str] = []  # the generic code that stands for all its instances
        self.objects: list[Ty] = []  # closed types that hold a trait object
        self.callbacks: set[Ty] = set()  # that are part of the verdict's instance, and so need not stand for others

    def note(self, gap: Doubt | str) -> None:
        if isinstance(gap, Doubt):
            self.doubts.append(gap)
        else:
            self.gaps.append(gap)


class Call(NamedTuple):
    item: Item
    instance: Instance
    parameters: tuple[Ty, ...]
    result: Ty


class Closed(Protocol):
    def body(self, type_: Ty, access: Access) -> Recipe: ...

    def is_lent(self, type_: Ty, access: Access) -> bool: ...

    def has_exact_clones(self, type_: Ty) -> bool: ...


class Planner:
    def __init__(self, surface: Surface, closed: Closed) -> None:
        self.surface, self.spelling, self._closed = surface, surface.spelling, closed
        self.rejected: dict[Hashable, str] = {}  # with rustc's message
        self._instances = Instances(surface)
        self._inputs: dict[tuple[Ty, bool], bool | None] = {}
        self._candidates: dict[Hashable, list[tuple[tuple[Ty, ...], bool]]] = {}
        self.start_again()

    def start_again(self) -> None:
        self.makers: dict[Hashable, Maker] = {}
        self.probes: dict[Hashable, str] = {}  # instances in doubt, on which rustc can rule all at once
        self.current = Maker("", "", None)

    @contextmanager
    def within(self, maker: Maker) -> Iterator[None]:
        """Gaps and instances are noted for this maker."""
        outer, self.current = self.current, maker
        try:
            yield
        finally:
            self.current = outer

    def with_instance(self, item: Item, preset: Mapping[str, Ty], use: Callable[[Call], T]) -> T | None:
        """For the first instance that can be used. None if the preset rules the item out."""
        key = (item.path, *preset.items())
        if key not in self._candidates:
            self._candidates[key] = self._instances.of(item, preset)
        candidates = [(Instance(item.path, arguments), certain) for arguments, certain in self._candidates[key]]
        if not candidates and len(preset) == len(self.surface.catalog.parameters(item)):
            return None
        reason = "no types were found that meet its bounds"
        for index, (instance, certain) in enumerate(candidates):
            try:
                if instance in self.rejected:
                    raise Unavailable(f"rustc rejects our call of it: {self.rejected[instance]}")
                *parameters, result = self.surface.shared.signature(instance)
                self._note_callbacks(*instance.arguments)
                used = use(Call(item, instance, tuple(parameters), result))
            except (Unavailable, InputError) as error:
                reason = reason if index else error.message if isinstance(error, InputError) else str(error)
                continue
            for other, _ in () if certain else candidates[index + 1 :]:
                with suppress(Unavailable, InputError):
                    self.probes[other] = self.spelling.value(item, other)
            self._note_pointers(item)
            if len(preset) < len(instance.arguments):
                self.current.instances.append(f"`{self.surface.shared.name(instance)}`")
                for one in doubts.of_other_instances(self.surface, item, instance, preset) if self.current.key else ():
                    self.current.note(one)
            return used
        raise Unavailable(reason)

    def presets(self, item: Item, preset: Mapping[str, Ty]) -> list[dict[str, Ty]]:
        return self._instances.presets(item, preset)

    def _note_pointers(self, item: Item) -> None:
        """One that its signature spells out is no part of an instance, even if it has the type of one that is."""
        surface = self.surface
        for part in (part for one in surface.signatures.outline(item).parameters for part in surface.shown(one)):
            if part.kind == "pointer" and any(map(surface.lending.is_changeable, part.args[:-1])):
                self.current.gaps.append(f"a `{part}` may change what it is lent")

    def _note_callbacks(self, *chosen: Ty) -> None:
        if self.current.key is None:
            self.current.callbacks.update(part for one in chosen for part in one.walk())

    def call(self, call: Call, given: Mapping[int, Recipe], stays: bool = False) -> Recipe:
        """The other arguments are any that can be made. With `stays`, the callee may keep them in an older value."""
        item, crate = call.item, self.surface.catalog.root
        path = self.spelling.value(item, call.instance)
        given_types = (part for one in call.parameters for part in one.walk() if part.kind == "adt")
        if UNNAMED[0] in path and all(self.spelling.is_nameable(part.name) for part in given_types):
            raise Unavailable("its type has no public name")
        if item.kind != "fn":
            return Form(f"&{path}" if item.kind == "static" else path, key=call.instance)
        has_references = any(part.kind in ("&", "&mut") for one in call.instance.arguments for part in one.walk())
        lasting = self.needs_lasting(item, stays) or (stays and has_references)
        arguments = [given.get(index) or self.value(one, lasting) for index, one in enumerate(call.parameters)]
        if any(is_synthetic(one.name) for one in item.generics.parameters):
            arguments = [self._typed(*pair) for pair in zip(arguments, call.parameters, strict=True)]
        outside, owner = "", self.surface.catalog.owner(item)
        if path.startswith(f"<{UNNAMED[0]}") and owner and not owner.trait:
            if "self" not in [token.text for token in crate.tokens(item.heading)]:
                raise Unavailable("its type has no public name")
            outside = f"({HOLE}).{path.rpartition(f'{UNNAMED[1]}>::')[2]}({', '.join(HOLE * (len(arguments) - 1))})"
        return Form(f"{path}({', '.join(HOLE * len(arguments))})", tuple(arguments), call.instance, outside)

    def needs_lasting(self, item: Item, stays: bool = False) -> bool:
        owner, crate = self.surface.catalog.owner(item), self.surface.catalog.root
        extents = (item.heading, item.generics.extents[1], *(owner.generics.extents if owner else ()))
        lifetimes = {token.text for extent in extents for token in crate.tokens(extent) if token.text[0] == "'"}
        return "'static" in lifetimes or (stays and bool(lifetimes - {"'_"}))

    def _typed(self, recipe: Recipe, type_: Ty) -> Recipe:
        """Nothing else tells the compiler the type of an `impl Trait` argument, or that behind a trait object."""
        if any(part.kind == "dyn" or part is FORMATTER for part in type_.walk()) or self.surface.closed_parts(type_):
            return recipe
        variable = Variable("argument")
        return Bind((variable,), recipe, variable, spelled=self.spelling.type(type_))

    def is_arbitrary(self, type_: Ty) -> bool:
        """Whether an entry can take any value of it, private fields or not."""
        return self._holds_references(type_, any_fields=bool(self.surface.closed_parts(type_))) is not None

    def _holds_references(self, type_: Ty, any_fields: bool = False) -> bool | None:
        """As an input. None if it is none."""
        if (key := (type_, any_fields)) not in self._inputs:
            self._inputs[key], work = None, new_worklist(self.surface.shared, any_fields)
            with suppress(InputError):
                inputs.check_input(work, type_, references=True)
                self._inputs[key] = inputs.holds_references(work, type_)
        return self._inputs[key]

    def is_plain(self, type_: Ty) -> bool:
        return self._holds_references(type_) is not None and not self.surface.closed_parts(type_)

    def value(self, type_: Ty, lasting: bool = False) -> Recipe:
        if type_ is FORMATTER:
            raise Unavailable("it takes a `Formatter`")
        if self.is_plain(type_) and not self._holds_references(type_):
            return Drawn(type_, self.spelling.type(type_), "", lasting)
        if type_ is DIGEST:
            return Form("Digest", needs=_DIGEST)
        match type_.kind:
            case "&" | "&mut":
                return self._reference(type_.args[0], type_.kind, lasting)
            case "tuple":
                parts = tuple(self.value(part, lasting) for part in type_.args)
                return Form(f"({', '.join(HOLE * len(parts))}{',' * (len(parts) == 1)})", parts)
            case "array" if type_.args[1].kind == "value" and (count := int(type_.args[1].name)) <= _LONGEST_ARRAY:
                return Form(f"[{', '.join(HOLE * count)}]", (self.value(type_.args[0], lasting),) * count)
            case "pointer":
                return self._function(type_)
            case "adt" if not in_library(type_.name):
                return self.maker(type_, "own")
            case "adt":
                return self._of_library(type_, lasting)
        raise Unavailable(f"an arbitrary value of type `{type_}` is not supported")

    def _reference(self, target: Ty, access: Access, lasting: bool) -> Recipe:
        mutable = access == "&mut"
        if target.kind == "dyn":
            return self._behind(reference(target, mutable), lasting)
        if self.surface.is_closed(target):
            if self._closed.is_lent(target, "&mut") or self._closed.is_lent(target, access):
                return self.maker(target, access)
        else:
            for part in self.surface.closed_parts(target):
                is_lent = self._closed.is_lent(part, "&mut") or self._closed.is_lent(part, "&")
                if is_lent and not self._closed.has_exact_clones(part):
                    self.current.gaps.append(f"a `{target}` may hold a `{part}` that callers can only borrow")
        if target.kind == "slice" or target is types.STR:
            return Lent(self.value(owner_of(target), lasting), mutable, "[..]", lasting)
        return Lent(self.value(target, lasting), mutable, "", lasting)

    def _behind(self, pointer: Ty, lasting: bool) -> Recipe:
        """A caller may put its own type there. Ours stand for it only where they can do all that it can."""
        [object_] = pointer.args
        self.current.note(doubts.of_object(object_, uses.DOWNCAST))
        if pointer.kind == "adt":
            self.current.doubts += doubts.of_destructors(self.surface, object_.name)
        if own := objects.any_impl(object_.name, self.value):
            if object_.name == objects.IO_WRITE:
                self._note_library(Ty("adt", IO_ERROR))
            if pointer.kind == "adt":
                return Form(f"std::boxed::Box::new({HOLE})", (own,))
            return Lent(own, pointer.kind == "&mut", "", lasting)
        found: list[Recipe] = []
        for candidate in self._instances.implementors(object_):
            # A further type may show a failure, and must not bring gaps of its own.
            is_wanted = not found or (len(found) < _MOST_BEHIND and self.is_plain(candidate))
            if is_wanted and (key := (object_, candidate)) not in self.rejected:
                with suppress(Unavailable):
                    self._note_callbacks(candidate)  # the doubt below takes the place of its gap
                    whole = Ty(pointer.kind, pointer.name, (candidate,))
                    recipe = self.value(whole, lasting)
                    is_evident = candidate.kind == "pointer" or (candidate.kind == "adt" and not candidate.args)
                    found.append(Form(HOLE, (recipe if is_evident else self._typed(recipe, whole),), key))
                    is_function = candidate.kind == "pointer" and object_.name in builtin.CALL_TRAITS
                    if is_function and not any(map(self.surface.lending.is_changeable, candidate.args[:-1])):
                        return found[-1]
        if not found:
            raise Unavailable(f"no type was found for `{object_}`")
        self.current.note(doubts.of_object(object_, uses.OBJECT_CALL))
        return choice(found)

    def _function(self, type_: Ty) -> Recipe:
        *parameters, result = type_.args
        drawn = self.value(result, lasting=True)
        if not isinstance(drawn, Drawn):
            raise Unavailable(f"a function with arbitrary results of type `{result}` is not supported")
        if type_ not in self.current.callbacks and any(map(self.surface.lending.is_changeable, parameters)):
            self.current.gaps.append(f"a `{type_}` may change what it is lent")
        name = f"{ANSWER}_{zlib.crc32(types.show(type_).encode()):08x}"
        return Answering(name, tuple(self.spelling.type(one, "") for one in parameters), drawn)

    def _of_library(self, type_: Ty, lasting: bool) -> Recipe:
        if type_.name == types.BOX:
            [target] = type_.args
            if target.kind == "slice":
                return Form(f"{HOLE}.into_boxed_slice()", (self.value(vector(target.args[0]), lasting),))
            if target.kind == "dyn":
                return self._behind(type_, lasting=True)
            return Form(f"std::boxed::Box::new({HOLE})", (self.value(target, lasting),))
        if type_.name == builtin.VEC:
            if inputs.has_no_size(self.surface.layout, type_.args[0]):
                self.current.gaps.append(f"a `{type_}` may be longer than any other vector, as no memory limits it")
            items, item = Variable("items"), self.value(type_.args[0], lasting)
            filling = Then(Form(f"{HOLE}.push({HOLE})", (items, item)), items, repeated=True)
            spelled = ""
            with suppress(Unavailable):  # a closure or a trait object is coerced only where its type is given
                spelled = self.spelling.type(type_) * any(part.kind in ("pointer", "dyn") for part in type_.walk())
            return Bind((items,), self._empty_vector(type_), filling, spelled=spelled)
        if type_.name in inputs.OPEN and self.surface.layout.variants(type_):
            return choice(list(self._variants(type_, lasting)))
        recipe = library_values.recipe(type_, lambda one: self.value(one, lasting), self.surface)
        self._note_library(type_)
        return self._named(type_, "own", lambda: recipe)

    def _note_library(self, type_: Ty) -> None:
        self.current.doubts += doubts.of_library(type_)
        if type_.name == IO_ERROR:
            self.current.doubts += doubts.of_destructors(self.surface, doubts.ERROR)

    def _empty_vector(self, type_: Ty) -> Recipe:
        if self.surface.words.sees_allocations:
            with suppress(Unavailable):
                roomy = Form(f"std::vec::Vec::with_capacity({HOLE})", (Drawn(types.USIZE, "usize"),))
                return self._named(type_, "own", lambda: roomy)
        self.current.note(Doubt((uses.CAPACITY,), f"not every capacity of a `{type_}` is covered"))
        return Form("std::vec::Vec::new()")

    def _variants(self, type_: Ty, lasting: bool) -> Iterator[Recipe]:
        for index, variant in enumerate(self.surface.layout.variants(type_)):
            parts = tuple(self.value(field, lasting) for field in variant.fields)
            yield Form(self.spelling.variant(type_, index, [HOLE] * len(parts)), parts)

    def maker(self, type_: Ty, access: Access) -> Recipe:
        if self.surface.is_closed(type_):
            return self._named(type_, access, lambda: self._closed.body(type_, access))
        return self._named(type_, access, lambda: choice(self.open_variants(type_)))

    def open_variants(self, type_: Ty) -> list[Recipe]:
        """Those that a caller can write down."""
        found: list[Recipe] = []
        for index, variant in enumerate(self.surface.layout.variants(type_)):
            with self.or_gap(f"a `{type_}` may be a `{variant.name}`"):
                parts = tuple(self.value(field, lasting=True) for field in variant.fields)
                if variant.name not in self.surface.reserved_variants(type_):
                    found.append(Form(self.spelling.variant(type_, index, [HOLE] * len(parts)), parts))
        return found

    @contextmanager
    def or_gap(self, what: str) -> Iterator[None]:
        try:
            yield
        except (Unavailable, InputError) as error:
            self.current.gaps.append(f"{what}, and {error.message if isinstance(error, InputError) else error}")

    def _named(self, type_: Ty, access: Access, write: Callable[[], Recipe]) -> Recipe:
        key = (type_, access)
        if key in self.rejected:
            raise Unavailable(f"rustc rejects our way to make a `{type_}`: {self.rejected[key]}")
        if key not in self.makers:
            if type_.size > _LARGEST_TYPE or len(self.makers) > _MOST_MAKERS:
                raise Unavailable(f"there are too many types on the way to a `{type_}`")
            whole = type_ if access == "own" else Ty(access, "", (type_,))
            name = f"make_{variable_name(names.last(type_.name))}"
            is_simple = (
                not type_.args
                and access == "own"
                and len(self.surface.catalog.root.declarations.named(names.last(type_.name))) == 1
            )
            name += "" if is_simple else f"_{zlib.crc32(self.spelling.type(whole).encode()):08x}"
            name += "_" * sum(one.name.rstrip("_") == name for one in self.makers.values())
            maker = self.makers[key] = Maker(name, self.spelling.type(whole), key)
            maker.callbacks.update(type_.walk())
            with self.within(maker), self.or_gap(f"the ways to make a `{type_}` are not known"):
                maker.body = write()
        return Made(self.makers[key].name)


def optional(recipe: Recipe) -> Recipe:
    return Choice((NOTHING, Then(recipe, NOTHING)))
