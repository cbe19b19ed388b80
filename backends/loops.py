"""Where a proof needs an invariant: at the head of each loop, and at each function that is not expanded in place."""

from collections.abc import Sequence
from typing import NamedTuple

from ..translator.functional import ir
from ..translator.functional.analysis import CallGraph, size
from ..translator.graphs import components

_SMALL = 300  # statements of a function that is expanded at several calls, with all that it expands itself


class Loop(NamedTuple):
    heads: tuple[str, ...]  # the labels at which it is entered: one, unless the source has gotos into a loop
    parts: "tuple[str | Loop, ...]"  # each before those that it jumps to, apart from jumps to a head

    @property
    def is_tangled(self) -> bool:
        return len(self.heads) > 1


class Structure:
    def __init__(self, program: ir.Program) -> None:
        self._program, self.graph = program, CallGraph(program)
        functions = program.functions
        self._jumps = {name: [c for c in self.graph.callees[name] if functions[c].owner] for name in self.graph.order}
        self.labels: dict[str, list[str]] = {name: [] for name in self.graph.order if not functions[name].owner}
        for name in self.graph.order:
            self.labels[functions[name].owner or name].append(name)  # a function counts among its own
        self.loop_heads: dict[str, Loop] = {}
        self.parts = {name: self._arrange([name], set(labels)) for name, labels in self.labels.items()}
        self.recursive = self.graph.recursive() & self.labels.keys()

    def _arrange(self, starts: Sequence[str], inside: set[str]) -> tuple[str | Loop, ...]:
        def onward(name: str) -> list[str]:
            return [label for label in self._jumps[name] if label in inside and label not in starts]

        parts: list[str | Loop] = []
        for group in reversed(components(starts, onward)):
            if len(group) == 1 and group[0] not in onward(group[0]):
                parts.append(group[0])
                continue
            members = set(group)
            heads = tuple(name for name in group if not members.issuperset(self.graph.callers[name]))
            parts.append(loop := Loop(heads, self._arrange(heads, members)))
            self.loop_heads |= dict.fromkeys(heads, loop)
        return tuple(parts)

    def expanded(self, with_loops: bool) -> dict[str, bool]:
        """The functions to expand at each call, and whether that brings in a loop."""
        program, sizes, found = self._program, dict[str, int](), dict[str, bool]()
        for name in (name for group in self.graph.groups() for name in group if name in self.labels):
            if name in self.recursive or name == program.main:
                continue
            callees = [c for label in self.labels[name] for c in self.graph.callees[label] if c in found]
            own = sum(size(program.functions[label].body) for label in self.labels[name])
            sizes[name] = own + sum(sizes[callee] for callee in callees)
            loops = not self.loop_heads.keys().isdisjoint(self.labels[name]) or any(found[callee] for callee in callees)
            callers = self.graph.callers[name]
            is_wanted = with_loops or not loops or callers == [program.main]
            if is_wanted and (len(callers) == 1 or sizes[name] <= _SMALL):
                found[name] = loops
        return found
