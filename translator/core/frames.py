"""For the baseline with addresses: where the locals of each function lie, and which regions it takes and gives back."""

from collections.abc import Iterable
from typing import Literal

from ..diagnostics import Span
from . import ir
from .regions import Region, Regions, Target, Words, reached_from
from .types import Adt, Type, TypeFacts, parts


class Frame:
    """What is known of one function."""

    def __init__(self, function: ir.Function, regions: Regions) -> None:
        self.function = function
        self.locals = [regions.new(local.type) for local in function.locals]
        self.result = regions.new(function.result)
        self.fresh: list[Target] = []  # what it allocates or borrows, in the order of the text
        self.callees: list[Frame] = []
        self.used: set[Region] = set()
        self.written: set[Region] = set()
        self.allocates = False
        self.takes: list[Region] = []
        self.gives: list[Region] = []
        # For each borrowed local, its address. It has none if it is allocated in each call.
        self.homes: dict[int, int | None] = {}
        for statement in (each for block in function.blocks for each in block.statements):
            node = statement.value if isinstance(statement, ir.Assign) else statement
            if isinstance(node, ir.Borrow | ir.Split) and all(isinstance(s, ir.Field) for s in node.place.path):
                self.homes[node.place.local] = 0


class Memory:
    """The functions of a program, after a new entry that makes the arguments of the old one."""

    def __init__(self, program: ir.Program) -> None:
        self.program, self.facts, self.words = program, TypeFacts(program.adts), Words(program.adts)
        self.regions = Regions(self.words)
        self.is_settled, self.first_free = False, 1
        self._frames: dict[str | tuple[str, Type], Frame] = {}
        self._names = set(program.functions)
        entry = program.functions[program.entry]
        *arguments, result = map(ir.Place, range(entry.arity + 1))
        statements = (
            *(ir.Assign(place, ir.Arbitrary(), entry.span) for place in arguments),
            ir.Call(result, entry.name, tuple(map(ir.Move, arguments)), entry.span),
        )
        locals_ = (*entry.locals[: entry.arity], ir.Local("", entry.result))
        self.todo = [self._generated(f"start_{entry.name}", 0, locals_, statements, entry.span)]

    def _generated(
        self, name: str, arity: int, locals_: tuple[ir.Local, ...], statements: tuple[ir.Statement, ...], span: Span
    ) -> Frame:
        """It returns its last local."""
        while name in self._names:
            name += "_"
        self._names.add(name)
        block = ir.Block(statements, ir.Return(ir.Move(ir.Place(len(locals_) - 1)), span))
        return Frame(ir.Function(name, arity, locals_, locals_[-1].type, (block,), span, library=True), self.regions)

    def frame(self, function: str) -> Frame:
        if function not in self._frames:
            self._frames[function] = Frame(self.program.functions[function], self.regions)
            self.todo.append(self._frames[function])
        return self._frames[function]

    def helper(self, verb: Literal["any", "copy"], type_: Type, within: Frame | None) -> Frame | None:
        """The function that makes or copies a value of a recursive type, unless we are `within` that very one."""
        inner = (self.facts.reachable(part) for part in parts(type_, self.program.adts))
        if not isinstance(type_, Adt) or not any(type_ in each for each in inner):
            return None
        if (verb, type_) not in self._frames:
            arity, span = int(verb == "copy"), Span(1, 1)
            make = ir.Assign(ir.Place(arity), ir.Copy(ir.Place(0)) if arity else ir.Arbitrary(), span)
            locals_ = (ir.Local("", type_),) * (arity + 1)
            self._frames[verb, type_] = self._generated(f"{verb}_{type_.name}", arity, locals_, (make,), span)
            self.todo.append(self._frames[verb, type_])
        return None if self._frames[verb, type_] is within else self._frames[verb, type_]

    def settle(self) -> None:
        seen: dict[Frame, set[Region]] = {}
        for frame in self.todo:
            parameters = (region for each in frame.locals[: frame.function.arity] for region in each)
            seen[frame] = reached_from([*parameters, *frame.result])
            frame.used, frame.written = ({region.root() for region in each} for each in (frame.used, frame.written))
            for local in frame.homes:
                escapes = any(region.root() in seen[frame] for region in frame.locals[local])
                frame.homes[local] = None if escapes else self.first_free
                self.first_free += 0 if escapes else len(frame.locals[local])
                frame.allocates |= escapes
        size, calls = -1, [(caller, callee) for caller in reversed(self.todo) for callee in caller.callees]
        while size < (size := sum(len(each.used) + len(each.written) + each.allocates for each in self.todo)):
            for frame, callee in calls:
                frame.used |= callee.used & seen[callee]
                frame.written |= callee.written & seen[callee]
                frame.allocates |= callee.allocates
        for frame in self.todo:
            frame.takes, frame.gives = in_order(frame.used & seen[frame]), in_order(frame.written & seen[frame])
        self.is_settled = True


def in_order(regions: Iterable[Region]) -> list[Region]:
    return sorted(regions, key=lambda region: region.number)
