"""Run the core on a heap, with real addresses and aliasing. It knows nothing of futures, so it can judge them."""

import operator
from collections.abc import Callable
from contextlib import suppress
from typing import Any, Literal, NamedTuple

from ..diagnostics import InternalError, Span
from ..limits import with_deep_stack
from . import ir
from .inputs import Inputs, NoSuchInput
from .memory import Layout, Memory, Undefined
from .types import Adt, Bool, Box, Int, MutRef, SharedRef, Type, TypeFacts
from .values import Value

Status = Literal["returned", "failed", "stopped", "unfinished", "refused"]

_SHOWN_NODES = 200  # of a local at a failure
_RESULT_NODES = 20_000


class Named(NamedTuple):
    name: str  # the source's; empty for a `rand` result that goes to no variable
    type: Type
    value: Value
    span: Span


class Outcome(NamedTuple):
    """`stopped` is a false assume or an overflow left aside, `unfinished` a run out of fuel, and `refused` one that
    reached an unsupported point."""

    status: Status
    arguments: tuple[Named, ...]
    rands: tuple[Named, ...]
    result: Value | None = None  # also None where it is too large to show
    message: str = ""
    calls: tuple[tuple[str, Span], ...] = ()  # each function under way and where it stands, the innermost first
    locals: tuple[Named, ...] = ()  # of the innermost function, at a failure
    unsupported: ir.Unsupported | None = None  # where a refused run ended
    covered: frozenset[ir.Cover] = frozenset()  # those met with a true condition, however the run ended

    @property
    def span(self) -> Span | None:
        return self.calls[0][1] if self.calls else None


def run(program: ir.Program, inputs: Inputs, fuel: int | None = None) -> Outcome:
    """One run of the entry, of at most `fuel` statements and terminators."""
    return with_deep_stack(lambda: Interpreter(program).run(inputs, fuel))


def _quotient(left: int, right: int) -> int:
    magnitude = abs(left) // abs(right)
    return magnitude if (left < 0) == (right < 0) else -magnitude


_OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": _quotient,
    "%": lambda left, right: left - right * _quotient(left, right),
    "div": operator.floordiv,
    "mod": operator.mod,
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "&&": operator.and_,
    "||": operator.or_,
}


class _End(Exception):
    def __init__(self, status: Status, message: str, span: Span, result: Value | None = None) -> None:
        self.status: Status = status
        self.message, self.span, self.result = message, span, result
        self.unsupported: ir.Unsupported | None = None


class _Route(NamedTuple):
    """How to reach a place: an offset into the frame, then an offset after each pointer followed."""

    start: int
    hops: tuple[int, ...]
    type: Type
    size: int


class _Code:
    """A function, and the layout of its frame."""

    def __init__(self, function: ir.Function, layout: Layout) -> None:
        self.function = function
        self.offsets: list[int] = []
        self.size = 0
        for local in function.locals:
            self.offsets.append(self.size)
            self.size += layout.size(local.type)
        self._layout = layout
        self._routes: dict[ir.Place, _Route] = {}

    def route(self, place: ir.Place) -> _Route:
        route = self._routes.get(place)
        if route is None:
            offsets, type_ = [self.offsets[place.local]], self.function.locals[place.local].type
            for step in place.path:
                if isinstance(step, ir.Field):
                    offsets[-1] += self._layout.fields(type_, step.variant)[step.index][0]
                else:
                    offsets.append(0)
                type_ = ir.step_type(type_, step, self._layout.adts)
            route = self._routes[place] = _Route(offsets[0], tuple(offsets[1:]), type_, self._layout.size(type_))
        return route


class _Frame:
    __slots__ = ("base", "block", "code", "index")

    def __init__(self, code: _Code, base: int) -> None:
        self.code, self.base = code, base
        self.block, self.index = code.function.blocks[0], 0

    def waiting_call(self) -> ir.Call:
        call = self.block.statements[self.index - 1]
        assert isinstance(call, ir.Call)
        return call


class Interpreter:
    """Keeps its own stack of frames, so the depth of the program's recursion is not Python's."""

    def __init__(self, program: ir.Program, largest_bits: int | None = None) -> None:
        self._program = program
        self._largest_bits = largest_bits
        self._facts = TypeFacts(program.adts)
        self._layout = Layout(program.adts)
        self._code = {name: _Code(function, self._layout) for name, function in program.functions.items()}

    def run(self, inputs: Inputs, fuel: int | None = None) -> Outcome:
        self._inputs = inputs
        self._memory = Memory(self._layout)
        self._arguments: list[Named] = []
        self._rands: list[Named] = []
        self._stack: list[_Frame] = []
        self._covered: set[ir.Cover] = set()
        try:
            self._start()
            while fuel is None or (fuel := fuel - 1) >= 0:
                frame = self._stack[-1]
                if frame.index < len(frame.block.statements):
                    frame.index += 1
                    self._execute(frame, frame.block.statements[frame.index - 1])
                else:
                    self._leave(frame, frame.block.terminator)
        except _End as end:
            return self._outcome(end)._replace(unsupported=end.unsupported, covered=frozenset(self._covered))
        except Undefined:
            raise InternalError(f"`{self._stack[-1].code.function.name}` read memory that holds nothing") from None
        return Outcome("unfinished", tuple(self._arguments), tuple(self._rands), covered=frozenset(self._covered))

    def _start(self) -> None:
        frame = self._enter(self._program.entry)
        function = frame.code.function
        for index, name in enumerate(function.parameter_names()):
            type_ = function.locals[index].type
            value = self._draw(type_, function.span, name)
            self._arguments.append(Named(name, type_, value, function.span))
            self._memory.store(frame.base + frame.code.offsets[index], value, type_)

    def _draw(self, type_: Type, span: Span, argument: str = "") -> Value:
        try:
            if not self._facts.inhabited(type_):
                raise NoSuchInput("the type of this input has no values")
            if argument:
                return self._inputs.argument(argument, type_, self._facts)
            return self._inputs.rand(span, type_, self._facts)
        except NoSuchInput as reason:
            raise _End("stopped", str(reason), span) from None

    def _enter(self, name: str) -> _Frame:
        code = self._code[name]
        self._stack.append(_Frame(code, self._memory.allocate(code.size)))
        return self._stack[-1]

    def _execute(self, frame: _Frame, statement: ir.Statement) -> None:
        match statement:
            case ir.Assign(target, ir.Arbitrary(), span):
                span = self._calls(span)[0][1] if frame.code.function.library else span
                type_ = frame.code.route(target).type
                value = self._draw(type_, span)
                name = "" if target.path else frame.code.function.locals[target.local].name
                self._rands.append(Named(name, type_, value, span))
                self._memory.store(self._address(frame, target), value, type_)
            case ir.Assign(target, value, span):
                self._write(frame, target, self._evaluate(frame, value, frame.code.route(target), span))
            case ir.Call(_, name, arguments):
                words = [word for argument in arguments for word in self._operand(frame, argument)]
                base = self._enter(name).base
                self._memory.words[base : base + len(words)] = words
            case ir.Swap(left, right):
                one, other = self._operand(frame, ir.Copy(left)), self._operand(frame, ir.Copy(right))
                self._write(frame, left, other)
                self._write(frame, right, one)
            case ir.Assert(condition, message, span) if not self._scalar(frame, condition):
                raise _End("failed", message, span)
            case ir.Assume(condition, span) if not self._scalar(frame, condition):
                raise _End("stopped", "this assumption is false", span)
            case ir.Fits(value, low, high, message, span) if not low <= self._scalar(frame, value) <= high:
                raise _End("failed" if self._program.overflow else "stopped", message, span)
            case ir.Cover(condition) if self._scalar(frame, condition):
                self._covered.add(statement)
            # A drop does nothing: what a dead local holds may still be borrowed.

    def _leave(self, frame: _Frame, terminator: ir.Terminator) -> None:
        match terminator:
            case ir.Goto(target):
                pass
            case ir.If(condition, then, otherwise):
                target = then if self._scalar(frame, condition) else otherwise
            case ir.Switch(place, targets):
                target = targets[self._memory.word(self._address(frame, place))]
            case ir.Return(value, span):
                return self._return(frame, self._operand(frame, value), span)
            case ir.Fail(message, span):
                raise _End("failed", message, span)
            case ir.Unsupported(_, message, _, span):
                end = _End("refused", message, span)
                end.unsupported = terminator
                raise end
            case ir.Unreachable():
                raise InternalError(f"a run of `{frame.code.function.name}` reached unreachable code")
        frame.block, frame.index = frame.code.function.blocks[target], 0

    def _return(self, frame: _Frame, words: list[Any], span: Span) -> None:
        if len(self._stack) > 1:
            self._stack.pop()
            self._memory.free(frame.base, frame.code.size)
            return self._write(self._stack[-1], self._stack[-1].waiting_call().target, words)
        address, result = self._memory.allocate(len(words)), None
        self._memory.words[address : address + len(words)] = words
        with suppress(Undefined):
            result = self._memory.read(address, frame.code.function.result, [_RESULT_NODES])
        if self._program.false_fails and result is False:
            raise _End("failed", f"`{self._program.entry}` returned false", span, result)
        raise _End("returned", "", span, result)

    def _evaluate(self, frame: _Frame, value: ir.Rvalue, target: _Route, span: Span) -> list[Any]:
        match value:
            case ir.Binary(name, left, right):
                result = _OPERATORS[name](self._scalar(frame, left), self._scalar(frame, right))
                if name == "*" and self._largest_bits and result.bit_length() > self._largest_bits:
                    raise _End("unfinished", "a number grew too large", span)
                return [result]
            case ir.Not(operand):
                return [not self._scalar(frame, operand)]
            case ir.Borrow(place):
                return [self._address(frame, place)]
            case ir.Build(fields, variant):
                words = [word for field in fields for word in self._operand(frame, field)]
                if isinstance(target.type, Box):
                    address = self._memory.allocate(len(words))
                    self._memory.words[address : address + len(words)] = words
                    return [address]
                if isinstance(target.type, Adt):
                    return [variant, *words, *[None] * (target.size - 1 - len(words))]
                return words
        assert not isinstance(value, ir.Arbitrary)
        return self._operand(frame, value)

    def _address(self, frame: _Frame, place: ir.Place) -> int:
        route = frame.code.route(place)
        address = frame.base + route.start
        for offset in route.hops:
            address = self._memory.word(address) + offset
        return address

    def _scalar(self, frame: _Frame, operand: ir.Operand) -> Any:
        return (
            operand.value if isinstance(operand, ir.Const) else self._memory.word(self._address(frame, operand.place))
        )

    def _operand(self, frame: _Frame, operand: ir.Operand) -> list[Any]:
        if isinstance(operand, ir.Const):
            return [operand.value]
        route, address = frame.code.route(operand.place), self._address(frame, operand.place)
        words = self._memory.words[address : address + route.size]
        if isinstance(operand, ir.Move) and not isinstance(route.type, Int | Bool | SharedRef):
            self._memory.words[address : address + route.size] = [None] * route.size
        return words

    def _write(self, frame: _Frame, place: ir.Place, words: list[Any]) -> None:
        if len(words) != frame.code.route(place).size:
            raise InternalError(f"`{frame.code.function.name}` stores a value of the wrong size in {place}")
        address = self._address(frame, place)
        self._memory.words[address : address + len(words)] = words

    def _calls(self, span: Span) -> tuple[tuple[str, Span], ...]:
        spans = [*(frame.waiting_call().span for frame in self._stack[:-1]), span]
        frames = zip(self._stack, spans, strict=True)
        return tuple((frame.code.function.name, at) for frame, at in frames if not frame.code.function.library)[::-1]

    def _outcome(self, end: _End) -> Outcome:
        outcome = Outcome(end.status, tuple(self._arguments), tuple(self._rands), end.result, end.message)
        if end.status == "returned":
            return outcome
        return outcome._replace(calls=self._calls(end.span), locals=self._locals() if end.status == "failed" else ())

    def _locals(self) -> tuple[Named, ...]:
        frame = next(frame for frame in reversed(self._stack) if not frame.code.function.library)
        function = frame.code.function
        shown: dict[str, Named] = {}
        for index, (name, type_) in enumerate(function.locals):
            # A dead reference may dangle, but the caller keeps alive what it passed.
            borrows = any(isinstance(part, MutRef | SharedRef) for part in self._facts.reachable(type_))
            if name and (index < function.arity or not borrows) and self._layout.size(type_):
                with suppress(Undefined, IndexError):
                    value = self._memory.read(frame.base + frame.code.offsets[index], type_, [_SHOWN_NODES])
                    shown[name] = Named(name, type_, value, function.span)
        return tuple(shown.values())
