"""Decide what each `drop` in a function's MIR drops. At this stage it stands also where the value may have moved.

A path is a local, or a part of one that is moved on its own. Where a path holds a value on only some ways to its
`drop`, a flag says whether it does.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ...core import ir
from ...diagnostics import InputError
from .. import refusal
from ..read import mir, types
from .builder import Slot
from .calls import Caller
from .destructors import drop, require_faithful
from .layout import array_length
from .ownership import needs_drop
from .places import Places

Path = tuple[object, ...]  # the local, then the kind and the key of each step


class _State(NamedTuple):
    """The paths that may hold a value, and those that may not."""

    full: frozenset[Path]
    empty: frozenset[Path]


class Moves:
    def __init__(self, caller: Caller, places: Places, blocks: Mapping[int, list[mir.Line]], arity: int) -> None:
        self._caller, self._code, self._places = caller, caller.code, places
        self._needed: dict[mir.Place, bool] = {}
        actions = [line.action for block in blocks.values() for line in block]
        dropped = [
            action.place for action in actions if isinstance(action, mir.Drop) and self._needs_drop(action.place)
        ]
        self._roots = {place.local for place in dropped if self._needs_drop(mir.Place(place.local))}
        self._paths: set[Path] = {(local,) for local in self._roots}
        for path in (path for action in actions for path in self._moved(action)):
            self._paths.update(path[:end] for end in range(1, len(path) + 1))
        given = frozenset(path for path in self._paths if path[0] in range(1, arity + 1))
        self._states = {0: _State(given, frozenset(self._paths - given))}
        self._state = self._states[0]
        unclear = self._solve(blocks) if self._roots else []
        self._flags = {
            path: self._code.assign(self._code.local(types.BOOL), ir.Const(path in given)) for path in unclear
        }

    def _needs_drop(self, place: mir.Place) -> bool:
        if place not in self._needed:
            try:
                self._needed[place] = needs_drop(self._caller.work, self._places.type_of(place))
            except InputError as error:
                if not refusal.is_local(error):
                    raise
                self._needed[place] = False  # no run makes a value there
        return self._needed[place]

    def _moved(self, action: mir.Action) -> Iterator[Path]:
        for operand in mir.operands(action):
            if isinstance(operand, mir.Read) and operand.move and operand.place.local in self._roots:
                place = operand.place
                if self._needs_drop(place) and place.steps and place.steps[-1].kind == "part":
                    *steps, last = place.steps
                    whole, start = (
                        _path(mir.Place(place.local, tuple(steps))),
                        last.key if isinstance(last.key, int) else 0,
                    )
                    yield from (
                        (*whole, ("element", start + n)) for n in range(array_length(self._places.type_of(place)))
                    )
                elif self._needs_drop(place):
                    yield _path(place)

    def _below(self, path: Path) -> frozenset[Path]:
        return frozenset(other for other in self._paths if other[: len(path)] == path)

    def _changes(self, action: mir.Action) -> list[tuple[frozenset[Path], bool]]:
        """In order, the paths that lose or get a value."""
        lost = [_path(action.place)] if isinstance(action, mir.Drop) else self._moved(action)
        target = mir.written(action)
        changes = [*((path, False) for path in lost), *([(_path(target), True)] if target else [])]
        return [(self._below(path), full) for path, full in changes if path in self._paths]

    def _after(self, state: _State, action: mir.Action) -> _State:
        for paths, full in self._changes(action):
            state = (
                _State(state.full | paths, state.empty - paths)
                if full
                else _State(state.full - paths, state.empty | paths)
            )
        return state

    def _solve(self, blocks: Mapping[int, list[mir.Line]]) -> list[Path]:
        """Find the state at the start of each block, and the paths that need a flag."""
        todo, unclear = [0], dict[Path, None]()
        while todo:
            number = todo.pop()
            state = self._states[number]
            for action, _, _ in blocks[number]:
                if isinstance(action, mir.Drop):
                    unclear.update(
                        dict.fromkeys(sorted(self._below(_path(action.place)) & state.full & state.empty, key=repr))
                    )
                state = self._after(state, action)
            for target in mir.successors(blocks[number][-1].action):
                before = self._states.get(target, state)
                joined = _State(before.full | state.full, before.empty | state.empty)
                if joined != self._states.get(target):
                    self._states[target] = joined
                    todo.append(target)
        return list(unclear)

    def enter(self, block: int) -> None:
        self._state = self._states.get(block, self._state)

    def passed(self, action: mir.Action) -> None:
        """After the code for a line."""
        if self._roots:
            for paths, full in self._changes(action):
                for path in (path for path in self._flags if path in paths):
                    self._code.assign(self._flags[path], ir.Const(full))
            self._state = self._after(self._state, action)

    def drop(self, place: mir.Place) -> None:
        if self._needs_drop(place):
            self._drop(self._places.place(place), _path(place))

    def _drop(self, slot: Slot, path: Path) -> None:
        """A path that is never moved on its own holds a value whenever the one around it does."""
        code, parts = self._code, self._below(path) - {path}
        if path in self._paths and path not in self._state.full:
            return
        holds = self._flags[path].take().operand if path in self._state.empty else ir.Const(True)
        for full in code.either(holds):
            if full and parts & self._state.empty:
                for part, inner in self._parts(slot, path):
                    self._drop(part, inner)
            elif full and needs_drop(self._caller.work, slot.type):
                if self._caller.in_model:
                    require_faithful(self._caller.work, self._caller.definition, slot.type)
                drop(self._caller, slot)

    def _parts(self, slot: Slot, path: Path) -> Iterator[tuple[Slot, Path]]:
        code = self._code
        if slot.type.name == types.BOX:
            yield slot.deref(), (*path, ("deref", 0))
        elif slot.type.kind == "array":
            for index in range(array_length(slot.type)):
                yield code.element(slot, ir.Const(index)), (*path, ("element", index))
        else:
            variants = code.layout.variants(slot.type)
            for index in [0] if len(variants) == 1 else code.each_variant(slot.place, len(variants)):
                named = (*path, ("variant", variants[index].name))
                holder = named if len(variants) > 1 or named in self._paths else path
                yield from ((field, (*holder, ("field", n))) for n, field in enumerate(code.fields(slot, index)))


def _path(place: mir.Place) -> Path:
    return (place.local, *((step.kind, step.key) for step in place.steps))
