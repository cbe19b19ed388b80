"""Choose types that meet the bounds of generic code. These are guesses: rustc has the last word on each."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import islice

from ...diagnostics import InputError
from ..read import types
from ..read.items import Bound, Item, Parameter
from ..read.names import in_library
from ..read.types import Ty, reference
from ..resolve import builtin
from .markers import ANY, Markers
from .public import exported
from .spelling import DIGEST, Unavailable
from .surface import Surface

_P = types.PRIMITIVES
STRING = Ty("adt", "std::string::String")
BYTES = reference(Ty("slice", "", (_P["u8"],)))
_MOST = 12  # instances of one function
_MOST_MARKED = 24  # instances of one function that the client calls
_TRIES = 600  # types that are held against bounds, for one function
ITERATORS = ("Iterator", "ExactSizeIterator", "DoubleEndedIterator", "FusedIterator")
_LENGTHS = (4, 1, 2, 8, 16, 0)


def vector(element: Ty) -> Ty:
    return Ty("adt", builtin.VEC, (element,))


_PLAIN = (
    *(_P[name] for name in ("i32", "u8", "u32", "u64", "usize", "i64", "f64")),
    *(STRING, vector(_P["u8"]), types.BOOL, types.CHAR, reference(types.STR), BYTES),
)
_BY_TRAIT = {
    **dict.fromkeys(("std::io::Read", "std::io::BufRead"), (BYTES,)),
    **{"std::io::Write": (vector(_P["u8"]),), "std::fmt::Write": (STRING,), "std::hash::Hasher": (DIGEST,)},
    "std::hash::BuildHasher": (Ty("adt", "std::hash::RandomState"),),
    "std::error::Error": (Ty("adt", "std::fmt::Error"),),
}


class Instances:
    def __init__(self, surface: Surface) -> None:
        self._surface, self._resolver, self._catalog = surface, surface.resolver, surface.catalog
        self._markers, self._tries = Markers(surface), 0

    def presets(self, item: Item, preset: Mapping[str, Ty]) -> list[dict[str, Ty]]:
        """One for each choice of markers in the closed types that it takes."""
        found, bounds = [dict(preset)], self._surface.signatures.bounds(item)
        for name in (one.name for one in self._catalog.parameters(item) if one.name not in preset):
            markers = self._markers.of(item, name) or [ANY]
            found = [known if one is ANY else {**known, name: one} for known in found for one in markers]
            found = [one for one in found if self._doubts(item, bounds, one, False) is not None]
            if len(found) > _MOST_MARKED:
                raise Unavailable("it has too many instances")
        return found

    def of(self, item: Item, preset: Mapping[str, Ty]) -> list[tuple[tuple[Ty, ...], bool]]:
        """The arguments of each instance, the likeliest first, and whether its bounds are known to hold."""
        self._tries = 0
        parameters = self._catalog.parameters(item)
        found = islice(
            self._assignments(item, parameters, self._surface.signatures.bounds(item), dict(preset), 0), _MOST
        )
        return [(tuple(chosen[one.name] for one in parameters), not doubts) for chosen, doubts in found]

    def implementors(self, object_: Ty) -> list[Ty]:
        """Types that may stand behind a trait object."""
        self._tries, subject = 0, Ty("parameter", "dyn")
        arguments = tuple(part for part in object_.args if part.kind != "binding")
        equalities = tuple((part.name, part.args[0]) for part in object_.args if part.kind == "binding")
        bounds = (Bound(subject, Ty("named", object_.name, arguments), equalities),)
        holder = Item("fn", "", None)
        found = self._assignments(holder, (Parameter("dyn", None, None),), bounds, {}, 0)
        return [chosen["dyn"] for chosen, _ in islice(found, _MOST)]

    def _assignments(
        self,
        item: Item,
        parameters: tuple[Parameter, ...],
        bounds: tuple[Bound, ...],
        chosen: dict[str, Ty],
        depth: int,
    ) -> Iterator[tuple[dict[str, Ty], int]]:
        """Each with the number of bounds that may not hold."""
        left = [one for one in parameters if one.name not in chosen]
        if not left:
            if (doubts := self._doubts(item, bounds, chosen, True)) is not None:
                yield chosen, doubts
            return
        waiting = {one.name for one in left}
        parameter = min(left, key=lambda one: len(_needed(one.name, bounds) & waiting))
        ranked: list[tuple[int, Ty]] = []
        for candidate in dict.fromkeys(self._candidates(item, parameter, bounds, chosen, depth)):
            if self._tries > _TRIES or sum(not doubts for doubts, _ in ranked) > 2:
                break
            self._tries += 1
            if (
                doubts := self._doubts(item, bounds, {**chosen, parameter.name: candidate}, len(left) == 1)
            ) is not None:
                ranked.append((doubts * bool(ranked), candidate))  # the first was picked for these very bounds
        for _, candidate in sorted(ranked, key=lambda pair: pair[0]):
            further = self._assignments(item, parameters, bounds, {**chosen, parameter.name: candidate}, depth)
            yield from islice(further, max(2, _MOST // 4))

    def _doubts(self, item: Item, bounds: tuple[Bound, ...], chosen: dict[str, Ty], whole: bool) -> int | None:
        """Of the bounds whose types are all known. None if one fails."""
        environment = self._surface.signatures.with_self(item, chosen)
        if whole and self._is_overridden(item, environment):
            return None
        ready = (one for one in bounds if _parameters(one.subject, one.trait) <= environment.keys())
        verdicts = [self._resolver.traits.satisfies(bound, environment) for bound in ready]
        return None if False in verdicts else verdicts.count(None)

    def _is_overridden(self, item: Item, environment: dict[str, Ty]) -> bool:
        """A trait's own method is not what a call reaches, where the impl has one."""
        owner = self._catalog.owner(item)
        if owner is None or owner.kind != "trait":
            return False
        trait = Ty("trait", owner.path, tuple(environment[one.name] for one in owner.generics.parameters))
        return any(self._catalog.value(f"{one.impl.path}::{item.name}") for one in self._resolver.traits.choices(trait))

    def _candidates(
        self, item: Item, parameter: Parameter, bounds: tuple[Bound, ...], chosen: dict[str, Ty], depth: int
    ) -> Iterator[Ty]:
        words = [token.text for token in self._catalog.root.tokens(parameter.extent)]
        markers = self._markers.of(item, parameter.name) if item.kind == "fn" and item.path else []
        yield from () if ANY in markers else markers
        if words[:1] == ["const"]:
            type_ = _P.get(words[3] if len(words) > 3 else "", types.USIZE)
            numbers = (1, 0) if type_ is types.BOOL else (ord("a"),) if type_ is types.CHAR else _LENGTHS
            yield from (Ty("value", str(number), (type_,)) for number in numbers)
            return
        subject, environment = Ty("parameter", parameter.name), self._surface.signatures.with_self(item, chosen)
        if parameter.default is not None:
            with suppress(InputError):
                yield self._resolver.concrete(parameter.default, environment)
        for bound in bounds:
            for name, term in bound.equalities if bound.subject is not subject else ():
                with suppress(InputError):
                    if term is subject:
                        yield self._resolver.concrete(Ty("projection", name, (bound.subject, bound.trait)), environment)
        own = [bound for bound in bounds if bound.subject is subject]
        for bound in sorted(own, key=lambda bound: (in_library(bound.trait.name), not bound.equalities)):
            with suppress(InputError):
                yield from self._for_bound(bound, environment, depth)
        for bound in (one for one in bounds if _is_borrowed(one.subject) and one.subject.args[0] is subject):
            with suppress(InputError):
                yield from self._for_borrowed(bound, environment)
        yield from _PLAIN
        nameable = (one for one in exported(self._catalog.root) if one.kind in ("struct", "enum"))
        yield from (Ty("adt", one.path) for one in nameable if not one.generics.parameters)

    def _for_bound(self, bound: Bound, environment: dict[str, Ty], depth: int) -> Iterator[Ty]:
        trait = bound.trait.name
        if not in_library(trait):
            yield from self._from_impls(trait, depth) if depth < 2 else ()
            return
        yield from _BY_TRAIT.get(trait, ())
        arguments = self._resolver.all_concrete(bound.trait.args, environment)
        given = {name: self._resolver.concrete(term, environment) for name, term in bound.equalities}
        items = [given["Item"]] if "Item" in given else [*_PLAIN[:2], reference(types.STR)]
        match trait.rpartition("::")[2], arguments:
            case (("Fn" | "FnMut" | "FnOnce"), (packed,)):
                yield Ty("pointer", "", (*packed.args, given.get("Output", types.UNIT)))
            case "IntoIterator", _:
                yield from map(vector, items)
                yield from (Ty("adt", "std::vec::IntoIter", (one,)) for one in items)
            case name, _ if name in ITERATORS:
                yield from (Ty("adt", "std::vec::IntoIter", (one,)) for one in items)
            case (("AsRef" | "Borrow"), (target,)):
                yield from (reference(target), owner_of(target))
            case (("AsMut" | "BorrowMut"), (target,)):
                yield from (owner_of(target), reference(target, mutable=True))
            case (("Deref" | "DerefMut"), _) if "Target" in given:
                yield reference(given["Target"], mutable=trait.endswith("Mut"))
            case (("Into" | "From" | "TryInto" | "TryFrom" | "PartialEq" | "PartialOrd"), (other,)):
                yield other
            case (("FromIterator" | "Extend"), (element,)):
                yield STRING if element is types.CHAR else vector(element)
            case "RangeBounds", (limit,):
                yield Ty("tuple", "", (Ty("adt", "std::ops::Bound", (limit,)),) * 2)

    def _for_borrowed(self, bound: Bound, environment: dict[str, Ty]) -> Iterator[Ty]:
        """For the `A` of `&A: IntoIterator`, whose items are references too."""
        if bound.trait.name == "std::iter::IntoIterator":
            borrowed = [term.args[0] for _, term in bound.equalities if _is_borrowed(term)]
            yield from map(vector, self._resolver.all_concrete(tuple(borrowed), environment) or _PLAIN[:2])

    def _from_impls(self, trait: str, depth: int) -> Iterator[Ty]:
        crates = dict.fromkeys(filter(None, (self._catalog.root, self._catalog.crate(trait))))
        impls = [impl for crate in crates for impl in crate.declarations.impls(trait) if impl.type]
        impls.sort(key=lambda impl: (bool(impl.generics.parameters), impl.type is not _PLAIN[0]))
        for impl in impls:
            assert impl.type is not None
            for chosen, _ in islice(
                self._assignments(impl, impl.generics.parameters, impl.generics.bounds, {}, depth + 1), 2
            ):
                with suppress(InputError):
                    found = self._resolver.concrete(impl.type, chosen)
                    if all(
                        part.kind != "adt" or self._surface.spelling.is_nameable(part.name) for part in found.walk()
                    ):
                        yield found


def owner_of(target: Ty) -> Ty:
    return STRING if target is types.STR else vector(target.args[0]) if target.kind == "slice" else target


def _parameters(*terms: Ty) -> set[str]:
    return {part.name for term in terms for part in term.walk() if part.kind == "parameter"}


def _needed(name: str, bounds: tuple[Bound, ...]) -> set[str]:
    """The other parameters that its bounds speak of."""
    subject, found = Ty("parameter", name), set[str]()
    for bound in bounds:
        terms = [term for _, term in bound.equalities]
        if bound.subject is subject:
            found |= _parameters(bound.trait, *terms)
        elif _is_borrowed(bound.subject) and bound.subject.args[0] is subject:
            found |= _parameters(*filter(_is_borrowed, terms))
        elif _is_borrowed(bound.subject) and subject in terms:
            found |= _parameters(bound.subject)
    return found - {name}


def _is_borrowed(term: Ty) -> bool:
    return term.kind in ("&", "&mut")


def unify(pattern: Ty, type_: Ty, found: dict[str, Ty]) -> bool:
    if pattern.kind == "parameter":
        return found.setdefault(pattern.name, type_) is type_
    same = (pattern.kind, pattern.name, len(pattern.args)) == (type_.kind, type_.name, len(type_.args))
    return same and all(unify(*pair, found) for pair in zip(pattern.args, type_.args, strict=True))
