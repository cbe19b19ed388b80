"""An entry as its callers see it: the programs that call it, and a run of one as plain Rust."""

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from typing import TypeVar

from ...core import ir
from ...core.interpreter import Outcome
from ...core.silencing import silence_calls
from ...diagnostics import InputError, Label, Span
from ...entries import Script
from ...records import replace
from .. import refusal
from ..clients.building import GAP, Clients, Plan
from ..clients.scripts import Replay
from ..clients.spelling import Unavailable, escaped
from ..lower.conventions import CLIENT
from ..lower.program import Lowered
from ..lower.shared import Shared
from ..read import names
from ..read.crate import Crate
from ..read.items import Instance, Item
from ..read.types import Ty

T = TypeVar("T")
# A function with arbitrary arguments, under a name; with overflow checks; with any fields in the library's types.
Lower = Callable[[Shared, Item, str, bool, bool], Lowered]

_OWN = names.short(CLIENT)
_MOST_NAMED = 6


class Calling:
    def __init__(self, clients: Clients, function: Item, name: str, lower: Lower, from_outside: bool) -> None:
        self._clients, self._function, self._name, self._lower = clients, function, name, lower
        self._surface, self._from_outside = clients.surface, from_outside
        self._span = self._surface.catalog.span(function)

    @cached_property
    def _has_client(self) -> bool:
        return self._from_outside and self._clients.is_needed(self._function)

    @property
    def _plan(self) -> Plan:
        plan = self._clients.built.plans[self._function.path]
        if isinstance(plan, str):
            is_generic = bool(self._surface.catalog.parameters(self._function))
            message = f"no instance of this generic function can be called: {plan}" if is_generic else plan
            help = "call it from a harness or a test"
            raise InputError(refusal.NO_ENTRY if is_generic else refusal.INPUT, message, [Label(self._span)], help)
        return plan

    def _harness(self, wide: bool) -> tuple[Shared, Item] | None:
        shared, _, harnesses = self._clients.built
        definition = harnesses.get((self._function.path, wide))
        item = shared and definition and shared.catalog.value(definition)
        return (shared, item) if shared and item else None

    def program(self, overflow: bool) -> ir.Program:
        """On all that a caller can pass."""
        if not self._has_client:
            if self._from_outside and (closed := self._sealed_parameter()):
                message = (
                    f"an arbitrary `{closed}` is not supported, since its crate may keep rules for its private fields"
                )
                raise InputError(
                    refusal.INPUT, message, [Label(self._span)], "verify the public functions that call it"
                )
            return self._lower(self._surface.shared, self._function, self._name, overflow, False).program
        plan, harness = self._plan, self._harness(wide=False)
        assert harness is not None
        return self._as_client(harness, plan.gaps, overflow, wide=False)

    def wider(self, overflow: bool) -> ir.Program | None:
        """On any values of the private fields, if that differs. Only a proof counts."""
        with suppress(InputError):
            if self._has_client and (harness := self._harness(wide=True)):
                return self._as_client(harness, [], overflow, wide=True)
            if self._from_outside and self._has_closed_parameter():
                return self._lower(self._surface.shared, self._function, self._name, overflow, True).program
        return None

    def _parameters(self) -> tuple[Ty, ...]:
        catalog = self._surface.catalog
        return (
            ()
            if catalog.parameters(self._function)
            else self._surface.shared.signature(Instance(self._function.path))[:-1]
        )

    def _has_closed_parameter(self) -> bool:
        is_closed = any(map(self._surface.closed_parts, self._parameters()))
        return is_closed and (self._has_client or self._sealed_parameter() is not None)

    def _sealed_parameter(self) -> Ty | None:
        """A private function may also be given values that no public call leaves behind."""
        with refusal.at(self._span):
            parts = [part for one in self._parameters() for part in self._surface.closed_parts(one)]
        is_sealed = (part for part in parts if (item := self._surface.catalog.type(part.name)) and item.sealed)
        return None if self._function.unsafe else next(is_sealed, None)

    def _as_client(self, harness: tuple[Shared, Item], gaps: list[str], overflow: bool, wide: bool) -> ir.Program:
        """Our own code has no place in the user's files, so it is shown like the library's.

        A panic while an argument is being made belongs to another entry.
        """
        program, used = self._lower(*harness, f"a caller of {self._name}", overflow, wide)
        functions = dict(program.functions)
        doubts = self._plan.wide_doubts if wide else self._plan.doubts
        gaps = gaps + [one.gap for one in doubts if one.matters(used)]
        for name, function in functions.items():
            if name == f"{_OWN}::{GAP}" and gaps:
                others = f" (and {len(gaps) - 1} more)" * (len(gaps) > 1)
                help = "no failure was found without it; a harness can say which calls count"
                point = ir.Unsupported(refusal.INPUT, gaps[0] + others, help, self._span)
                function = function._replace(blocks=(ir.Block((), point),))
            if name == program.entry or name.lstrip("<").startswith(f"{_OWN}::"):
                functions[name] = _placed(function, self._span)._replace(library=True)
        return silence_calls(program._replace(functions=functions), {f"{_OWN}::{name}" for name in self._plan.makers})

    @property
    def origin(self) -> tuple[Crate, Item]:
        shared, item = (self._has_client and self._harness(wide=False)) or (self._surface.shared, self._function)
        return shared.catalog.crate(item.path) or shared.catalog.root, item

    @property
    def instance(self) -> str:
        with suppress(InputError):
            if self._has_client and self._plan.instance.arguments:
                return self._surface.shared.name(self._plan.instance)
        return ""

    @property
    def has_history(self) -> bool:
        with suppress(InputError):
            return self._has_client and bool(self._plan.makers)
        return False

    def scope(self, wide: bool) -> list[str]:
        """What a proof covers, where that is not simply every argument."""
        if not self._has_client or isinstance(plan := self._clients.built.plans[self._function.path], str):
            return []
        keys = (maker.key for maker in plan.makers.values() if isinstance(maker.key, tuple))
        closed = list(dict.fromkeys(f"`{key[0]}`" for key in keys if self._surface.is_closed(key[0])))
        notes = [f"for every {' and '.join(closed[:_MOST_NAMED])} that public calls can make"] * (
            bool(closed) and not wide
        )
        instances = plan.wide_instances if wide else plan.instances
        more = f", and {len(instances) - _MOST_NAMED} more" * (len(instances) > _MOST_NAMED)
        return notes + [f"its arguments are made with {', '.join(instances[:_MOST_NAMED])}{more}"] * bool(instances)

    def script(self, outcome: Outcome) -> Script | None:
        surface, compiled = self._surface, self._surface.catalog.root.compiled
        with suppress(Unavailable, InputError):
            is_public = compiled.kind == "lib" and self._function.path in surface.functions
            plan = self._plan if self._has_client else self._clients.direct(self._function)
            home = f"{escaped(compiled.name)}::" if is_public else "crate::"
            shown, replay = (Replay(surface, plan.makers, outcome, one) for one in ("", home))
            statements = replay.statements(plan.call)
            return Script((*shown.statements(plan.call), *shown.remarks), (*replay.items, *statements), is_public)
        return None


def _placed(function: ir.Function, span: Span) -> ir.Function:
    def moved(node: T) -> T:
        return replace(node, span=span) if hasattr(node, "span") else node

    blocks = (ir.Block(tuple(map(moved, one.statements)), moved(one.terminator), one.label) for one in function.blocks)
    return function._replace(blocks=tuple(blocks), span=span)
