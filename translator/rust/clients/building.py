"""Plan the call of each public function, and have rustc compile those that a run cannot start at directly."""

import re
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from ...diagnostics import InputError
from .. import refusal
from ..lower.conventions import CLIENT
from ..lower.program import share
from ..lower.shared import Shared
from ..lower.uses import NEW_CELL
from ..read import mir, names
from ..read.items import Instance, Item
from ..resolve.catalog import Catalog
from .closed import ClosedTypes
from .doubts import Doubt
from .planner import Call, Maker, optional
from .recipes import OWNER, Drawn, Form, Made, Recipe, Then, Writer, walk
from .spelling import Unavailable, inside, variable_name
from .surface import Surface

GAP = "gap"  # the function whose call stands for the ways that are not covered

_ROUNDS = 12  # of leaving out what rustc rejects
_PRELUDE = f"""extern crate std;
use self::std::prelude::v1::*;
fn input<T>() -> T {{ loop {{}} }}
fn stop() -> ! {{ std::panic!() }}
fn {GAP}() {{}}
"""
_ERROR = re.compile(r"^error(?:\[\w+\])?: (.*)\n((?:(?!error).*\n)*)", re.M)
_PLACE = re.compile(r"^ *(?:-->|:::) (.*):(\d+):(\d+)$", re.M)


class Plan(NamedTuple):
    instance: Instance
    call: Recipe  # on the values that public calls can make
    wide: Recipe | None  # on any values of the private fields, where that differs
    makers: dict[str, Maker]  # those that the call can reach
    gaps: list[str]
    instances: list[str]  # of generic code, that stand for all others
    wide_instances: list[str]
    doubts: list[Doubt]
    wide_doubts: list[Doubt]


class Built(NamedTuple):
    shared: Shared | None  # the crate with its client
    plans: dict[str, Plan | str]  # by function; or why there is none
    harnesses: dict[tuple[str, bool], str]  # the definition for each function, and for its wide call


class Clients:
    """For some of a crate's functions."""

    def __init__(self, shared: Shared, functions: Sequence[Item]) -> None:
        self.surface, self._functions = Surface(shared), functions

    @cached_property
    def _closed(self) -> ClosedTypes:
        return ClosedTypes(self.surface)

    def is_needed(self, function: Item) -> bool:
        """Whether arbitrary arguments will not do."""
        surface = self.surface
        try:
            is_direct = not surface.catalog.parameters(function) and all(
                map(self._closed.planner.is_plain, surface.shared.signature(Instance(function.path))[:-1])
            )
        except InputError:
            is_direct = True  # and is refused there
        return not is_direct and not function.unsafe and function.path in surface.functions

    def plan(self, function: Item) -> Plan:
        planner = self._closed.planner
        with planner.within(root := Maker("", "", None)):
            call, recipe = planner.with_instance(function, {}, self._calls) or _no_instance()
        with planner.within(wide_root := Maker("", "", None)):
            wide_root.callbacks = root.callbacks
            wide = self._calls(call, wide=True)[1]
        by_name = {maker.name: maker for maker in planner.makers.values()}
        makers = _reached(recipe, by_name)
        gaps = list(dict.fromkeys(gap for maker in (root, *makers.values()) for gap in maker.gaps))
        objects = dict.fromkeys(one for maker in makers.values() for one in maker.objects)
        own = f"`{self.surface.shared.name(call.instance)}`"
        instances = dict.fromkeys(one for maker in (root, *makers.values()) for one in maker.instances if one != own)
        beside = (wide_root, *_reached(wide, by_name).values())
        is_wider = len(beside) <= len(makers) and not any(maker.gaps or maker.objects for maker in beside)
        doubts = [one for maker in (root, *makers.values()) for one in maker.doubts]
        doubts += (
            Doubt((NEW_CELL,), f"a trait object in a `{one}` may hold a cell, through which it may change")
            for one in objects
        )
        wide_doubts = [one for maker in beside for one in maker.doubts]
        makers |= _reached(wide, by_name)
        gap = optional(Form(f"{GAP}()"))
        return Plan(
            call.instance,
            Then(gap, recipe) if gaps or doubts else recipe,
            None if not is_wider else Then(gap, wide) if wide_doubts else wide,
            makers,
            gaps,
            list(instances),
            [one for maker in beside for one in maker.instances],
            list(dict.fromkeys(doubts)),
            list(dict.fromkeys(wide_doubts)),
        )

    def direct(self, function: Item) -> Plan:
        """The call with an entry's own arguments."""
        instance = Instance(function.path)
        *parameters, result = self.surface.shared.signature(instance)
        return Plan(
            instance,
            self._calls(Call(function, instance, tuple(parameters), result), wide=True)[1],
            None,
            {},
            [],
            [],
            [],
            [],
            [],
        )

    def _calls(self, call: Call, wide: bool = False) -> tuple[Call, Recipe]:
        planner, body = self._closed.planner, self.surface.catalog.body(call.item.path)
        written = {one.place.local: one.name for one in body.variables if one.place == mir.Place(one.place.local)}
        given: dict[int, Recipe] = {}
        taken = {"input", "stop", GAP, "drawn"}
        for index, type_ in enumerate(call.parameters):
            if planner.is_arbitrary(type_) if wide else planner.is_plain(type_):
                name = variable_name(written.get(index + 1, "").replace("self", "this"))
                taken.add(name := name if name not in taken else f"{name}{index + 1}")
                given[index] = Drawn(type_, self.surface.spelling.type(type_), name, planner.needs_lasting(call.item))
        return call, planner.call(call, given)

    @cached_property
    def built(self) -> Built:
        planner, compiled = self._closed.planner, self.surface.catalog.root.compiled
        needed = [function for function in self._functions if self.is_needed(function)]
        trouble = ""
        for _ in range(_ROUNDS if needed else 0):
            planner.start_again()
            plans = {function.path: self._plan_or_reason(function) for function in needed}
            code, owners, harnesses = self._module(plans)
            if not harnesses:
                return Built(None, plans, {})
            try:
                return Built(share(Catalog(compiled.extended(code))), plans, harnesses)
            except InputError as error:
                if error.code != refusal.DOES_NOT_COMPILE:
                    raise
                root = compiled.text(compiled.root)
                rejected = dict(_rejections(error.details, compiled.root, root.lines if root else 0, code, owners))
                trouble = next((found[1] for found in _ERROR.finditer(f"{error.details}\n")), error.message)
                if not rejected.keys() - planner.rejected.keys():
                    break
                planner.rejected |= rejected
        return Built(None, {one.path: f"our calls of the crate do not compile: {trouble}" for one in needed}, {})

    def _plan_or_reason(self, function: Item) -> Plan | str:
        try:
            return self.plan(function)
        except Unavailable as error:
            return str(error)
        except InputError as error:
            return error.message

    def _module(
        self, plans: dict[str, Plan | str]
    ) -> tuple[str, list[tuple[int, int, Hashable]], dict[tuple[str, bool], str]]:
        planner, writer = self._closed.planner, Writer()
        functions, harnesses, makers = list[str](), dict[tuple[str, bool], str](), dict[str, Maker]()
        for path, plan in plans.items():
            if isinstance(plan, str):
                continue
            makers |= plan.makers
            # Without generic arguments, a run can start at the function itself.
            has_wide = (
                plan.wide
                and (plan.instance, "wide") not in planner.rejected
                and not _is_direct(plan.wide, plan.instance)
            )
            for wide, recipe in ((False, plan.call), *([(True, plan.wide)] if has_wide and plan.wide else [])):
                name = f"call_{len(harnesses)}"
                harnesses[path, wide] = f"{CLIENT}::{name}"
                listed = ", ".join(
                    f"{one.name}: {one.spelled}" for one in walk(recipe) if isinstance(one, Drawn) and one.name
                )
                text = f"pub fn {name}({listed}) {{ std::mem::forget({writer.body(recipe)}); }}"
                functions.append(
                    writer.owned((plan.instance, "wide"), re.sub(r"\x04\d+ |\x05", "", text))
                    if wide
                    else writer.owned(plan.instance, text)
                )
        for maker in makers.values():
            text = f"fn {maker.name}(_: &'static ()) -> {maker.spelled} {{\n{writer.body(maker.body)}\n}}"
            functions.append(writer.owned(maker.key, text))
        for number, (key, path) in enumerate(planner.probes.items()):
            if key not in planner.rejected:  # generic, so that no code is made for it
                functions.append(writer.owned(key, f"fn probe_{number}<Unused>() {{ let _ = {path}; }}"))
        lines = [f"\npub mod {names.last(CLIENT)} {{", _PRELUDE, *writer.items, *functions, "}\n"]
        return *_without_marks(inside("\n".join(lines)), writer.keys), harnesses


def _is_direct(call: Recipe, instance: Instance) -> bool:
    """Whether it does no more than pass on the arguments of a function that is not generic."""
    return (
        not instance.arguments
        and isinstance(call, Form)
        and all(isinstance(one, Drawn) and one.name for one in call.parts)
    )


def _no_instance() -> tuple[Call, Recipe]:
    raise Unavailable("its bounds do not hold")


def _reached(recipe: Recipe, makers: dict[str, Maker]) -> dict[str, Maker]:
    found, todo = dict[str, Maker](), [recipe]
    for current in todo:
        for name in (one.name for one in walk(current) if isinstance(one, Made) and one.name not in found):
            found[name] = makers[name]
            todo.append(makers[name].body)
    return found


def _without_marks(text: str, keys: list[Hashable]) -> tuple[str, list[tuple[int, int, Hashable]]]:
    """And the stretch that belongs to each key, the inner ones first."""
    pieces, length, open_, owners = list[str](), 0, list[tuple[int, int]](), list[tuple[int, int, Hashable]]()
    for piece in re.split(rf"({OWNER[0]}\d+ |{OWNER[1]})", text):
        if piece.startswith(OWNER[0]):
            open_.append((length, int(piece[1:])))
        elif piece == OWNER[1]:
            start, number = open_.pop()
            owners.append((start, length, keys[number]))
        else:
            pieces.append(piece)
            length += len(piece)
    return "".join(pieces), owners


def _rejections(
    errors: str, root: str, last_line: int, code: str, owners: list[tuple[int, int, Hashable]]
) -> Iterator[tuple[Hashable, str]]:
    """The code was put at the end of the last line of the root file."""
    starts = [0, *(found.end() for found in re.finditer("\n", code))]
    for message, rest in _ERROR.findall(f"{errors}\n"):
        places = ((int(line) - last_line, int(column)) for file, line, column in _PLACE.findall(rest) if file == root)
        for offset in [starts[line] + column - 1 for line, column in places if 0 < line < len(starts)][:1]:
            yield from [(key, message) for start, end, key in owners if start <= offset < end][:1]
