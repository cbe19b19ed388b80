"""Check a whole COR program: signatures, labels, and the flow of contexts through each function."""

from collections import Counter
from collections.abc import Mapping
from heapq import heappop, heappush
from typing import NamedTuple, assert_never

from ..diagnostics import InputError, Label, Span
from . import syntax
from .context import Context
from .errors import check_distinct, unknown
from .joins import Arrival, check_join
from .resolve import TypeTable, declared
from .rules import Rules, Typing
from .syntax import Token
from .types import POINTERS, Type

ENTRY = "entry"


class Signature(NamedTuple):
    parameters: tuple[Type, ...]
    result: Type


class CheckedBlock(NamedTuple):
    block: syntax.Block
    instructions: list[Typing]
    exits: list[Typing]  # one for a `return`, one for each arm of a `match`


class CheckedFunction(NamedTuple):
    function: syntax.Function
    signature: Signature
    blocks: list[CheckedBlock]  # the entry first


class CheckedProgram(NamedTuple):
    functions: dict[str, CheckedFunction]
    named_types: list[Type]


def check(program: syntax.Program) -> CheckedProgram:
    types = TypeTable(program.types)
    check_distinct((function.name for function in program.functions), "function")
    functions = {function.name.text: function for function in program.functions}
    signatures = {name: _signature(function, types) for name, function in functions.items()}
    checked = {name: _Flow(functions[name], signatures[name], types, functions).run() for name in functions}
    return CheckedProgram(checked, types.named)


def _signature(function: syntax.Function, types: TypeTable) -> Signature:
    live = declared(function.name, function.lifetimes)
    for bound in function.bounds:
        live(bound.early)
        live(bound.late)
    check_distinct((parameter.name for parameter in function.parameters), "parameter")

    def pointer(written: syntax.TypeSyntax) -> Type:
        types.check(written, live)
        type_ = types.resolve(written)
        if type_.kind not in POINTERS:
            operand = f"({type_})" if type_.parts and not type_.spelling else type_
            way_out = f"write `own {operand}`"
            if written.kind in ("*", "+") and written.parts[0].kind in POINTERS:
                way_out = f"a pointer binds tighter than `{written.kind}`: put all that it points to in brackets"
            labels = [Label(written.span, "parameters and results are pointers")]
            raise InputError("C0404", f"`{type_}` is not a pointer type", labels, way_out)
        return type_

    return Signature(tuple(pointer(parameter.type) for parameter in function.parameters), pointer(function.result))


def _jumps(terminator: syntax.Terminator) -> list[Token]:
    if isinstance(terminator, syntax.Match):
        return [arm.label for arm in terminator.arms]
    return [terminator.label] if isinstance(terminator, syntax.Goto) else []


class _Flow:
    """Checks each block once, in the context of the first jump to it, and holds the other jumps against that."""

    def __init__(
        self,
        function: syntax.Function,
        signature: Signature,
        types: TypeTable,
        functions: Mapping[str, syntax.Function],
    ) -> None:
        self.function = function
        self.signature = signature
        self.types = types
        self.functions = functions
        check_distinct((block.label for block in function.blocks), "label")
        self.positions = {block.label.text: position for position, block in enumerate(function.blocks)}
        self.jumps_to_come = Counter([ENTRY])
        self.first_arrivals: dict[str, Arrival] = {}
        self.ready: list[tuple[int, Context]] = []  # a heap, so that errors come in the order of the source

    def run(self) -> CheckedFunction:
        self._count_jumps()
        self._jump(ENTRY, self._start(), self.function.name.span)
        checked: dict[int, CheckedBlock] = {}
        while self.ready:
            position, context = heappop(self.ready)
            checked[position] = self._block(self.function.blocks[position], context)
        for position, (label, _, _) in enumerate(self.function.blocks):
            if position not in checked:
                # No jump gives it a context, so it could not be checked.
                labels = [Label(label.span, f"no way leads here from `{ENTRY}`")]
                raise InputError("C0409", f"`{label.text}` is unreachable", labels, "jump to the block, or remove it")
        entry = checked.pop(self.positions[ENTRY])
        return CheckedFunction(self.function, self.signature, [entry, *map(checked.__getitem__, sorted(checked))])

    def _count_jumps(self) -> None:
        name, blocks = self.function.name, self.function.blocks
        if ENTRY not in self.positions:
            labels = [Label(name.span), Label(blocks[0].label.span, "its first label")]
            way_out = f"name the block where it starts `{ENTRY}`"
            raise InputError("C0408", f"`{name.text}` has no label `{ENTRY}`", labels, way_out)
        for block in blocks:
            for label in _jumps(block.terminator):
                if label.text not in self.positions:
                    way_out = f"start a block of `{name.text}` with `{label.text}:`"
                    raise unknown(label.text, label.span, "label", self.positions, way_out)
                self.jumps_to_come[label.text] += 1

    def _start(self) -> Context:
        context = Context()
        for lifetime in self.function.lifetimes:
            context.introduce(lifetime, local=False)
        for bound in self.function.bounds:
            context.order(bound.early.text, bound.late.text)
        for parameter, type_ in zip(self.function.parameters, self.signature.parameters, strict=True):
            context.bind(parameter.name, type_)
        return context

    def _block(self, block: syntax.Block, context: Context) -> CheckedBlock:
        def rules(context: Context, span: Span) -> Rules:
            return Rules(self.types, self.functions, context, span)

        typings = [rules(context, instruction.span).instruction(instruction) for instruction in block.instructions]
        exits = []
        match block.terminator:
            case syntax.Goto(label, span):
                self._jump(label.text, context, span)
            case syntax.Return(variable, span):
                exits.append(rules(context, span).return_(variable, self.function, self.signature.result))
            case syntax.Match(_, arms, span):
                for side, branch in enumerate((context.copy(), context)):
                    exits.append(rules(branch, span).arm(block.terminator, side))
                    self._jump(arms[side].label.text, branch, arms[side].label.span)
            case _:
                assert_never(block.terminator)
        return CheckedBlock(block, typings, exits)

    def _jump(self, label: str, context: Context, span: Span) -> None:
        position = self.positions[label]
        self.jumps_to_come[label] -= 1
        if label in self.first_arrivals:
            check_join(self.function.blocks[position].label, self.first_arrivals[label], Arrival(context, span))
            if not self.jumps_to_come[label]:
                del self.first_arrivals[label]
            return
        if self.jumps_to_come[label]:
            self.first_arrivals[label] = Arrival(context.copy(), span)
        heappush(self.ready, (position, context))
