"""Run the core on a heap, with real addresses and aliasing. It knows nothing of futures, so it can judge them."""

import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache
from types import CodeType, FrameType
from typing import Any, Literal, NamedTuple, NoReturn

from ..diagnostics import InternalError, Span
from ..limits import with_deep_stack
from . import ir
from .bits import MEANINGS
from .inputs import Inputs, NoSuchInput
from .memory import HOLE, Layout, Table, Undefined, Words
from .stepping import SMALL, Text, Writer
from .types import Int, MutRef, SharedRef, Type, TypeFacts
from .values import Value

Status = Literal["returned", "failed", "stopped", "unfinished", "refused"]

_SHOWN_NODES = 200  # of a local at a failure
_RESULT_NODES = 20_000
_DEEPEST = 2_000_000  # calls under way, which take no room on C's stack
_LONGEST = 2**25  # words of a sequence that is made at once
_WORDS_PER_STEP = 32  # where they are copied in bulk
_ENDLESS = 2**62


class Named(NamedTuple):
    name: str  # the source's; empty for a `rand` result that goes to no variable
    type: Type
    value: Value
    span: Span
    choice: str = ""  # what is chosen, if the library leaves it open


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
    approximated: frozenset[str] = frozenset()  # the inexact operations on floats that took this machine's result
    # Of a failure that `repetition` saw: the function that is called no more, if any, and how many last `rands` repeat.
    endless: tuple[str, int] | None = None

    @property
    def span(self) -> Span | None:
        return self.calls[0][1] if self.calls else None


def run(program: ir.Program, inputs: Inputs, fuel: int | None = None) -> Outcome:
    """One run of the entry. It is cut at the first call or loop after `fuel` statements and terminators."""
    return with_deep_stack(lambda: Interpreter(program).run(inputs, fuel))


@lru_cache(maxsize=256)
def _compiled(text: str) -> CodeType:
    """Entries share callees, and a counterexample is run by several interpreters."""
    return compile(text, "<heap interpreter>", "exec")


class _End(Exception):
    def __init__(self, outcome: Outcome) -> None:
        self.outcome = outcome


class _OutOfFuel(Exception):
    pass


class _Frame(NamedTuple):
    function: ir.Function
    text: Text
    python: FrameType

    @property
    def span(self) -> Span:
        return self.text.spans[self.python.f_lineno - 1]


class Interpreter:
    """Turns each function into Python at its first call. The methods after `run` are for that code."""

    def __init__(self, program: ir.Program, largest_bits: int | None = None) -> None:
        self._program = program
        self._largest_bits = largest_bits
        self._facts = TypeFacts(program.adts)
        self._layout = Layout(self._facts)
        self._globals: dict[str, Any] = {"run": self, "H": HOLE, "Table": Table, "OutOfFuel": _OutOfFuel}
        self._names: dict[str, str] = {}
        self._written: dict[int, tuple[ir.Function, Text, CodeType]] = {}  # by the identity of the code

    def _name(self, function: str) -> str:
        if function not in self._names:
            name = self._names[function] = f"f{len(self._names)}"
            found = self._program.functions[function]
            self._globals[name] = MEANINGS.get(found.meaning) or (lambda *words: self._define(found)(*words))
        return self._names[function]

    def _constant(self, value: object) -> str:
        name = f"k{len(self._globals)}"
        self._globals[name] = value
        return name

    def _define(self, function: ir.Function) -> Callable[..., Any]:
        try:
            text = Writer(self._program, function, self._layout, self._name, self._constant, self._largest_bits).write()
        except (TypeError, IndexError, ValueError) as error:
            raise InternalError(f"`{function.name}` is not well typed: {error}") from error
        exec(_compiled("\n".join(text.lines)), self._globals)
        defined = self._globals[self._names[function.name]]
        self._written[id(defined.__code__)] = (function, text, defined.__code__)
        return defined

    def run(self, inputs: Inputs, fuel: int | None = None) -> Outcome:
        self._inputs = inputs
        self._arguments: list[Named] = []
        self._rands: list[Named] = []
        self._chosen: dict[tuple[int, int], tuple[int, Words]] = {}  # with the block, so that its address stays taken
        self.covered: set[ir.Cover] = set()
        self._approximated: set[str] = set()
        self._globals["fuel"] = _ENDLESS if fuel is None else fuel
        usual = sys.getrecursionlimit()
        sys.setrecursionlimit(max(usual, _DEEPEST))
        try:
            outcome = self._start()
        except _End as end:
            outcome = end.outcome
        except (_OutOfFuel, RecursionError):
            outcome = Outcome("unfinished", (), ())
        finally:
            sys.setrecursionlimit(usual)
        return outcome._replace(
            arguments=tuple(self._arguments),
            rands=tuple(self._rands),
            covered=frozenset(self.covered),
            approximated=frozenset(self._approximated),
        )

    def _start(self) -> Outcome:
        entry = self._program.functions[self._program.entry]
        passed: Words = []
        for name, (_, type_) in zip(entry.parameter_names(), entry.locals, strict=False):
            self._arguments.append(Named(name, type_, self._input(type_, entry.span, name), entry.span))
            words = self._layout.words(self._arguments[-1].value, type_)
            passed += [words] if len(words) > SMALL else words
        try:
            returned = self._globals[self._name(entry.name)](*passed)
        except (Undefined, TypeError, NameError, IndexError, AttributeError) as error:
            raise self._fault(error) from error
        self._spend(0)
        result, words = None, [returned] if self._layout.size(entry.result) == 1 else list(returned or ())
        with suppress(Undefined):
            result = self._layout.read(words, 0, entry.result, [_RESULT_NODES])
        return Outcome("returned", (), (), result)

    def _fault(self, error: Exception) -> InternalError:
        name, trace = self._program.entry, error.__traceback__
        while trace:
            if written := self._written.get(id(trace.tb_frame.f_code)):
                name = written[0].name
            trace = trace.tb_next
        return InternalError(f"`{name}` read memory that holds nothing")

    def _input(self, type_: Type, span: Span, argument: str = "", choice: str = "") -> Value:
        try:
            if not self._facts.inhabited(type_):
                raise NoSuchInput("the type of this input has no values")
            if argument:
                return self._inputs.argument(argument, type_, self._facts)
            return self._inputs.choice(type_, self._facts) if choice else self._inputs.rand(span, type_, self._facts)
        except NoSuchInput as reason:
            calls = self._calls() or ((self._program.entry, span),)
            raise _End(Outcome(reason.status, (), (), None, str(reason), calls)) from None

    def _frames(self) -> Iterator[_Frame]:
        """The functions under way, the innermost first."""
        python = sys._getframe()
        while python and python.f_code is not Interpreter.run.__code__:
            if written := self._written.get(id(python.f_code)):
                yield _Frame(written[0], written[1], python)
            python = python.f_back

    def _position(self) -> Span:
        """In the innermost function that is not the library's, if there is one. It is asked for at each input."""
        python = sys._getframe()
        while python and python.f_code is not Interpreter.run.__code__:
            if (written := self._written.get(id(python.f_code))) and not written[0].library:
                return written[1].spans[python.f_lineno - 1]
            python = python.f_back
        return next(self._frames()).span

    def _calls(self) -> tuple[tuple[str, Span], ...]:
        return tuple([(frame.function.name, frame.span) for frame in self._frames() if not frame.function.library])

    def _locals(self) -> tuple[Named, ...]:
        frame = next((frame for frame in self._frames() if not frame.function.library), None)
        if frame is None:
            return ()
        function, variables = frame.function, frame.python.f_locals
        shown: dict[str, Named] = {}
        for index, (name, type_) in enumerate(function.locals):
            if not name or not (size := self._layout.size(type_)):
                continue
            # A dead reference may dangle, but the caller keeps alive what it passed.
            if index < function.arity or not any(
                isinstance(part, MutRef | SharedRef) for part in self._facts.reachable(type_)
            ):
                in_block = index in frame.text.in_blocks
                words = (
                    variables[f"m{index}"] if in_block else [variables.get(f"v{index}_{i}", HOLE) for i in range(size)]
                )
                with suppress(Undefined, IndexError, TypeError):
                    shown[name] = Named(name, type_, self._layout.read(words, 0, type_, [_SHOWN_NODES]), function.span)
        return tuple(shown.values())

    def _spend(self, words: int) -> None:
        self._globals["fuel"] -= words // _WORDS_PER_STEP
        if self._globals["fuel"] < 0:
            raise _OutOfFuel

    def end(self, status: Status, message: str, result: Value | None = None) -> NoReturn:
        raise _End(
            Outcome(status, (), (), result, message, self._calls(), self._locals() if status == "failed" else ())
        )

    def refuse(self, node: ir.Unsupported) -> NoReturn:
        raise _End(Outcome("refused", (), (), None, node.message, self._calls(), unsupported=node))

    def unreachable(self) -> NoReturn:
        raise InternalError(f"a run of `{next(self._frames()).function.name}` reached unreachable code")

    def returns_false(self) -> None:
        """A failure, unless the entry has called itself."""
        frames = self._frames()
        next(frames)
        if next(frames, None) is None:
            self.end("failed", f"`{self._program.entry}` returned false", False)

    def draw(self, name: str, type_: Type, choice: str) -> Words:
        span = self._position()
        self._rands.append(Named(name, type_, self._input(type_, span, choice=choice), span, choice))
        return self._layout.words(self._rands[-1].value, type_)

    def choose(self, choice: str, bound: int, about: Words | None, step: int) -> int:
        if bound <= 0:
            self.end("stopped", "there is nothing to choose from")
        before = self._chosen.get((id(about), step))
        low, high = (before[0], before[0]) if before and before[0] < bound else (0, bound - 1)
        (number,) = self.draw("", Int("usize", low, high), choice)
        if about is not None:
            self._chosen[id(about), step] = (number, about)
        return number

    def approximate(self, operator: str, width: int, *operands: int) -> int:
        from . import libm  # on demand, to keep start-up short

        self._approximated.add(operator)
        return libm.compute(operator, width, *operands)

    def copy(self, words: Words, type_: Type) -> Words:
        self._spend(self._layout.separate(words, 0, type_))
        return words

    def copies(self, cells: Words, start: int, count: int, element: Type) -> Words:
        stride = self._layout.stride(element)
        _require(0 <= start <= start + count <= len(cells) // stride)
        words = cells[start * stride : (start + count) * stride]
        self._spend(len(words) + self._layout.separate_all(words, element))
        return words

    def repeat(self, words: Words, count: int, element: Type) -> Words:
        _require(count >= 0)
        self._make_room((len(words) + self._layout.separate(words, 0, element)) * count)
        cells = words * count
        self._layout.separate_all(cells, element)
        return cells

    def extend(self, cells: Words, words: Words) -> None:
        self._make_room(len(words), len(cells))
        cells += words

    def overwrite(self, cells: Words, start: int, words: Words) -> None:
        _require(0 <= start <= len(cells) - len(words))
        cells[start : start + len(words)] = words

    def truncate(self, cells: Words, size: int) -> None:
        _require(0 <= size <= len(cells))
        del cells[size:]

    def _make_room(self, words: int, before: int = 0) -> None:
        if before + words > _LONGEST:
            self.end("unfinished", "a sequence grew too long")
        self._spend(words)


def _require(in_range: bool) -> None:
    if not in_range:
        raise IndexError
