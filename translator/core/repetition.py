"""Run the core on the heap, and end a run that is seen to go on for ever.

Such a run comes back to the head of a loop in the same state, or a call makes the same call inside itself. The state is
all memory that the live locals reach, with its aliasing. Given the same inputs again, the run then does the same again.
"""

from collections.abc import Callable, Collection, Hashable
from functools import partial
from typing import Any

from ..diagnostics import Span
from ..graphs import cycle_heads, on_cycles, postorder
from . import ir
from .inputs import Inputs
from .interpreter import Interpreter, Outcome
from .liveness import live_locals
from .memory import HOLE, Table, Words
from .types import INT, UNIT, Int, SharedRef, Type, TypeFacts
from .values import Value

_KEPT = 256  # states of one loop or recursion; after those, one each time that their number has doubled
# Words that may be read for one point of the program, at first and for each visit: a large state is read less often.
_CREDIT, _CREDIT_PER_VISIT = 50_000, 48


class _Seen:
    """The states so far, each with the number of inputs that were drawn before it."""

    def __init__(self) -> None:
        self.states: dict[Hashable, int] = {}
        self.epoch = self.count = 0
        self.stack: list[Hashable] = []  # for a recursion, the state of each call under way


class _Counting:
    """Hands inputs on. Each call of a counted function, and each real choice of the library, starts a new epoch.

    A run that is endless only if the library chooses badly for ever, as in a weak exchange, is not held against it.
    """

    def __init__(self, inputs: Inputs) -> None:
        self._inputs = inputs
        self.drawn = self.epoch = 0

    def argument(self, name: str, type_: Type, facts: TypeFacts) -> Value:
        return self._inputs.argument(name, type_, facts)

    def rand(self, span: Span, type_: Type, facts: TypeFacts) -> Value:
        self.drawn += 1
        return self._inputs.rand(span, type_, facts)

    def choice(self, type_: Type, facts: TypeFacts) -> Value:
        self.epoch += not isinstance(type_, Int) or type_.low is None or type_.low != type_.high
        return self._inputs.choice(type_, facts)


class Watcher(Interpreter):
    """An endless run fails, unless it goes on calling one of the `counted` functions, which users call `progress`."""

    def __init__(
        self, program: ir.Program, progress: str = "", counted: Collection[str] = (), largest_bits: int | None = None
    ) -> None:
        self._progress = progress
        self._hooks: dict[str, Callable[..., None]] = {}
        functions = dict(program.functions)
        recursive = on_cycles([program.entry], lambda name: ir.callees(program.functions[name]))
        for name, function in program.functions.items():
            functions[name] = self._watched(function, name in recursive, name in counted, functions)
        super().__init__(program._replace(functions=functions), largest_bits)
        self._globals |= {f"hook{number}": hook for number, hook in enumerate(self._hooks.values())}
        self._names |= {name: f"hook{number}" for number, name in enumerate(self._hooks)}

    def run(self, inputs: Inputs, fuel: int | None = None) -> Outcome:
        self._counting = _Counting(inputs)
        self._spent: dict[Hashable, int] = {}
        self._recursions: dict[str, _Seen] = {}
        self._cycle: int | None = None
        outcome = super().run(self._counting, fuel)
        return outcome if self._cycle is None else outcome._replace(endless=(self._progress, self._cycle))

    def _watched(
        self, function: ir.Function, is_recursive: bool, is_counted: bool, functions: dict[str, ir.Function]
    ) -> ir.Function:
        """With calls of hooks, whose signatures are added to the `functions`."""
        locals_, blocks = list(function.locals), list(function.blocks)

        def local(type_: Type) -> int:
            locals_.append(ir.Local("", type_))
            return len(locals_) - 1

        def call(hook: Callable[..., None], shown: list[int], span: Span) -> tuple[ir.Statement, ...]:
            name = f"hook {len(self._hooks)}"
            self._hooks[name] = hook
            pointers = [ir.Place(local(SharedRef(locals_[each].type))) for each in shown]
            parameters = tuple(locals_[pointer.local] for pointer in pointers)
            functions[name] = ir.Function(name, len(shown), parameters, UNIT, (), span, library=True)
            pairs = zip(pointers, shown, strict=True)
            borrows = (ir.Assign(pointer, ir.Borrow(ir.Place(each), False), span) for pointer, each in pairs)
            return (*borrows, ir.Call(ir.Place(local(UNIT)), name, tuple(map(ir.Copy, pointers)), span))

        order = postorder([0], lambda index: ir.successors(blocks[index].terminator))[::-1]
        heads = cycle_heads({index: list(ir.successors(blocks[index].terminator)) for index in order})
        live = live_locals(function) if heads else {}
        for head in sorted(heads):
            hook = partial(self._at_loop, (function.name, head))
            watch = call(hook, [local(INT), *sorted(live[head])], _loop_span(function, head))
            blocks[head] = blocks[head]._replace(statements=watch + blocks[head].statements)
        start = call(self._at_counted, [], function.span) if is_counted else ()
        if is_recursive:
            start += call(partial(self._at_call, function.name), list(range(function.arity)), function.span)
            leave = call(partial(self._at_return, function.name), [], function.span)
            blocks = [
                block._replace(statements=block.statements + leave * isinstance(block.terminator, ir.Return))
                for block in blocks
            ]
        if start:  # in a block of its own, since a loop may lead back to the first
            moved = [tuple(target + 1 for target in ir.successors(block.terminator)) for block in blocks]
            blocks = [b._replace(terminator=ir.retarget(b.terminator, to)) for b, to in zip(blocks, moved, strict=True)]
            blocks.insert(0, ir.Block(start, ir.Goto(1)))
        return function._replace(locals=tuple(locals_), blocks=tuple(blocks))

    def _at_counted(self) -> None:
        self._counting.epoch += 1

    def _at_loop(self, point: Hashable, own: Words, _: int, *pointers: Any) -> None:
        """`own` is a local that nothing else uses, so what is kept there lasts as long as the call."""
        if own[0] is HOLE:
            own[0] = _Seen()
        self._visit(point, own[0], pointers, "it comes back to this loop in the same state")

    def _at_call(self, function: str, *pointers: Any) -> None:
        seen = self._recursions.get(function) or self._recursions.setdefault(function, _Seen())
        seen.count = len(seen.stack)
        seen.stack.append(self._visit(function, seen, pointers, f"a call of `{function}` repeats inside itself"))

    def _at_return(self, function: str) -> None:
        seen = self._recursions[function]
        seen.states.pop(seen.stack.pop(), None)

    def _visit(self, point: Hashable, seen: _Seen, pointers: tuple[Any, ...], how: str) -> Hashable:
        """The state, if it is kept."""
        counting, spent = self._counting, max(0, self._spent.get(point, 0) - _CREDIT_PER_VISIT)
        if seen.epoch != counting.epoch:
            seen.states, seen.epoch, seen.count = {}, counting.epoch, 0
        state = _state(pointers) if spent < _CREDIT else None
        self._spent[point] = spent + sum(map(len, state or ()))
        if state is None:
            return None
        if state in seen.states:
            self._cycle = counting.drawn - seen.states[state]
            without = f", and calls `{self._progress}` no more" if self._progress else ""
            self.end("failed", f"the run never ends{without}: {how}")
        seen.count += 1
        if len(seen.states) >= _KEPT and seen.count.bit_count() > 1:
            return None
        seen.states[state] = counting.drawn
        return state


def _state(pointers: tuple[Any, ...]) -> tuple[tuple[Hashable, ...], ...]:
    """Each block that can be reached, with numbers for addresses in the order in which they are met."""
    numbers: dict[int, tuple[int]] = {}
    blocks: list[Any] = [pointers]

    def address(block: Words | Table) -> tuple[int]:
        if id(block) not in numbers:
            numbers[id(block)] = (len(blocks),)
            blocks.append(block)
        return numbers[id(block)]

    return tuple(
        [
            tuple(sorted([cell for cell in block.items() if cell[1]]))
            if isinstance(block, Table)
            else tuple([word if isinstance(word, int) else None if word is HOLE else address(word) for word in block])
            for block in blocks  # it grows meanwhile
        ]
    )


def _loop_span(function: ir.Function, head: int) -> Span:
    """That of its first statement."""
    order = postorder([head], lambda index: ir.successors(function.blocks[index].terminator)[::-1])
    spans = (statement.span for index in reversed(order) for statement in function.blocks[index].statements)
    return next((span for span in spans if span != function.span), function.span)
