"""Where the OCaml for MoCHi and the OCaml that runs differ: guesses, inputs, checks and large numbers."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import assert_never

from ..translator.core.types import BOOL, Adt
from ..translator.diagnostics import InputError, printable
from ..translator.functional import ir
from ..translator.functional.folding import negation
from ..translator.functional.passes.floats import refusal
from .ocaml_folding import INTS, SAFE, beyond_int
from .ocaml_types import Types, applied
from .usage import Futures

OR, AND, COMPARISON, SUM, PRODUCT, APPLICATION, ATOM = range(7)
HELPERS = {"/": "quotient", "%": "remainder", "div": "floor_div", "mod": "modulo"}

_INFIX = {
    "||": ("||", OR),
    "&&": ("&&", AND),
    "==": ("=", COMPARISON),
    "!=": ("<>", COMPARISON),
    **{symbol: (symbol, COMPARISON) for symbol in ("<", "<=", ">", ">=")},
    "+": ("+", SUM),
    "-": ("-", SUM),
    "*": ("*", PRODUCT),
}
_GUARD_WIDTH = 70
_FOLDABLE = 2**30  # the product of two such constants is still safe


class Dialect(ABC):
    """Writes expressions and simple statements. `name` gives the identifiers of the function being written."""

    def __init__(self, file: str, types: Types) -> None:
        self.file, self.types = file, types
        self.name: Callable[[ir.Var], str] = repr
        self.helpers = types.helpers
        self.widened = False  # whether a bound was left out

    def helper(self, name: str) -> str:
        self.helpers.add(name)
        return name

    def passed(self, expr: ir.Expr, context: int) -> str:
        """A value that is only passed on, so it may be open."""
        if isinstance(expr, ir.Const) and expr.value not in INTS:
            return f"({self.large(expr.value)})"
        return self._bracketed(expr, context)

    def _bracketed(self, expr: ir.Expr, context: int) -> str:
        text, level = self.expression(expr)
        return f"({text})" if level < context else text

    def operand(self, expr: ir.Expr, context: int) -> str:
        """A value that is looked at, in brackets if it binds more loosely than `context`."""
        return self._bracketed(expr, context)

    def expression(self, expr: ir.Expr) -> tuple[str, int]:
        match expr:
            case ir.Var():
                return self.name(expr), ATOM
            case ir.Const(value):
                return self.constant(value), ATOM
            case ir.Construct(sort, variant, arguments):
                fields = [self.passed(argument, OR if len(arguments) > 1 else ATOM) for argument in arguments]
                return applied(self.types.constructor(sort, variant), fields), APPLICATION if fields else ATOM
            case ir.Apply("not", (operand,)):
                return f"not {self.operand(operand, ATOM)}", APPLICATION
            case ir.Apply(operator, arguments):
                return self._binary(operator, *arguments)
            case ir.ArrayOp(operator, _, arguments):
                writers = (self.operand if at in ir.POSITIONS[operator] else self.passed for at in range(5))
                texts = [write(argument, ATOM) for write, argument in zip(writers, arguments, strict=False)]
                if operator == "same":
                    texts.insert(0, self.types.equality(ir.cell(ir.sort_of(arguments[0]))))
                return " ".join([self.types.on_arrays(operator), *texts]), APPLICATION
            case ir.FloatOp():
                raise refusal(expr, "the OCaml output").locate(self.file)
            case _:
                assert_never(expr)

    def _binary(self, operator: str, left: ir.Expr, right: ir.Expr) -> tuple[str, int]:
        if helper := HELPERS.get(operator):
            return f"{self.helper(helper)} {self.operand(left, ATOM)} {self.operand(right, ATOM)}", APPLICATION
        symbol, level = _INFIX[operator]
        sides = self.operand(left, level + (level == COMPARISON)), self.operand(right, level + (level > AND))
        return f"{sides[0]} {symbol} {sides[1]}", level

    def constant(self, value: int) -> str:
        if value not in INTS:
            shown = f"the integer {value}" if value.bit_length() <= 128 else f"an integer of {value.bit_length()} bits"
            raise InputError(
                "T0201",
                f"{shown} does not fit OCaml's `int`, which has 63 bits",
                help="use `cor2py` or `cor2chc`, whose integers are unbounded",
            ).locate(self.file)
        return f"({value})" if value < 0 else str(value).lower()

    def guard(self) -> list[str]:
        """The assumptions that were held back, as a line that the rest of the block follows."""
        return []

    @abstractmethod
    def assume(self, condition: ir.Expr) -> list[str]: ...

    @abstractmethod
    def within(self, value: ir.Expr, low: int | None, high: int | None) -> list[str]:
        """Assume the bounds. Leaving out one that is too large only adds runs, and none whose numbers fit `int`."""

    @abstractmethod
    def large(self, value: int) -> str:
        """What stands for a constant beyond `int` that is only passed on, such as the result of saturating."""

    @abstractmethod
    def guess(self, sort: ir.Sort) -> str: ...

    @abstractmethod
    def settle(self, future: ir.Expr, now: ir.Expr) -> list[str]: ...

    @abstractmethod
    def input(self, node: ir.Input) -> tuple[str, list[str]]:
        """How to read it, and the statements that follow."""

    @abstractmethod
    def check(self, condition: str, node: ir.Assert) -> str: ...


class MoCHi(Dialect):
    """Assumptions are held back and written in place, several in one test: MoCHi learns predicates for each branch."""

    def __init__(self, file: str, types: Types, opaque: bool) -> None:
        super().__init__(file, types)
        self._opaque = opaque
        self._breaches: list[str] = []  # for each assumption that is held back, when it is false

    def guard(self) -> list[str]:
        breaches, self._breaches = self._breaches, []
        if sum(map(len, breaches)) > _GUARD_WIDTH:
            return self._unless(breaches, "\n  ").splitlines()
        return [self._unless(breaches)] if breaches else []

    def _unless(self, breaches: list[str], gap: str = " ") -> str:
        return f"if {f'{gap}|| '.join(breaches)} then {self.helper('stop')} () else"

    def assume(self, condition: ir.Expr) -> list[str]:
        self._breaches.append(self.operand(negation(condition), OR))
        return []

    def expression(self, expr: ir.Expr) -> tuple[str, int]:
        if beyond := beyond_int(expr):
            return self._loosely(*beyond), ATOM
        text, level = super().expression(expr)
        grows = isinstance(expr, ir.Apply) and expr.operator in ("+", "-", "*")
        if self._opaque and (grows or (isinstance(expr, ir.Const) and abs(expr.value) > _FOLDABLE)):
            return f"{self.helper('opaque')} {f'({text})' if level < ATOM else text}", APPLICATION
        return text, level

    def _loosely(self, value: ir.Expr, bound: int, outcome: bool) -> str:
        """A comparison with a constant beyond `int` has this outcome, or else a number is large and it may have any."""
        self.widened = True
        near = f"{self.operand(value, SUM)} {'<=' if bound > 0 else '>='} {self.constant(SAFE if bound > 0 else -SAFE)}"
        return f"(if {near} then {self.constant(outcome)} else Random.bool ())"

    def within(self, value: ir.Expr, low: int | None, high: int | None) -> list[str]:
        self._breaches += self._outside(value, low, high)
        return []

    def _outside(self, value: ir.Expr, low: int | None, high: int | None) -> list[str]:
        self.widened |= any(bound is not None and abs(bound) > SAFE for bound in (low, high))
        text = self.operand(value, SUM)
        below = [f"{text} < {self.constant(low)}"] if low is not None and low >= -SAFE else []
        above = [f"{text} > {self.constant(high)}"] if high is not None and high <= SAFE else []
        return [" || ".join(below + above)] if below or above else []

    def large(self, value: int) -> str:
        self.widened = True
        return f"let k = Random.int 0 in {self._unless([f'k <= {SAFE}' if value > 0 else f'k >= (-{SAFE})'])} k"

    def guess(self, sort: ir.Sort) -> str:
        return self.types.guess(sort)

    def settle(self, future: ir.Expr, now: ir.Expr) -> list[str]:
        if isinstance(sort := ir.sort_of(future), Adt | ir.Array):
            self._breaches.append(f"not ({self.types.equal(sort, self.passed(future, ATOM), self.passed(now, ATOM))})")
        else:
            self._breaches.append(f"{self.passed(future, SUM)} <> {self.passed(now, SUM)}")
        return []

    def input(self, node: ir.Input) -> tuple[str, list[str]]:
        if node.length is None:
            return self.guess(node.var.sort), self.within(node.var, node.low, node.high)
        cell = ir.Var("cell", ir.cell(node.var.sort))
        checks = f"{self._unless(outside)} " if (outside := self._outside(cell, node.low, node.high)) else ""
        draw = f"let {self.name(cell)} = {self.guess(cell.sort)} in {checks}{self.name(cell)}"
        return f"{self.types.on_arrays('guess')} (fun () -> {draw})", []

    def check(self, condition: str, node: ir.Assert) -> str:
        return f"assert {condition}"


class Runnable(Dialect):
    def __init__(self, file: str, types: Types, futures: Futures) -> None:
        super().__init__(file, types)
        self._futures = futures

    def operand(self, expr: ir.Expr, context: int) -> str:
        if not self._futures.in_value(expr):
            return super().operand(expr, context)
        text = f"Run.known {self.passed(expr, ATOM)}"
        return f"({text})" if context > APPLICATION else text

    def expression(self, expr: ir.Expr) -> tuple[str, int]:
        if beyond := beyond_int(expr):  # a run's numbers all fit `int`
            return f"(Stdlib.ignore {self.operand(beyond[0], ATOM)}; {self.constant(beyond[2])})", ATOM
        return super().expression(expr)

    def assume(self, condition: ir.Expr) -> list[str]:
        return [f"{self.helper('assume')} {self.operand(condition, ATOM)}"]

    def within(self, value: ir.Expr, low: int | None, high: int | None) -> list[str]:
        return [f"Run.fits {self.operand(value, ATOM)} {self._bounds(low, high)}"]

    def _bounds(self, low: int | None, high: int | None) -> str:
        least = "Stdlib.min_int" if low is None or low < INTS[0] else self.constant(low)
        return f"{least} {'Stdlib.max_int' if high is None or high > INTS[-1] else self.constant(high)}"

    def large(self, value: int) -> str:
        return "Run.overflow ()"

    def guess(self, sort: ir.Sort) -> str:
        if isinstance(sort, Adt):
            return f"Run.guess {self.types.function('least', sort)}"
        if isinstance(sort, ir.Array):
            return f"Run.guess (fun () -> {self.types.least(sort)})"
        return "Run.guess Random.bool" if sort == BOOL else "Run.guess Run.some_int"

    def settle(self, future: ir.Expr, now: ir.Expr) -> list[str]:
        sort = ir.sort_of(future)
        equal = self.types.equality(sort) if isinstance(sort, Adt | ir.Array) else "( = )"
        return [f"Run.settle {equal} {self.passed(future, ATOM)} {self.passed(now, ATOM)}"]

    def input(self, node: ir.Input) -> tuple[str, list[str]]:
        sort = ir.innermost(node.var.sort)
        draw = "Run.any_bool ()" if sort == BOOL else f"Run.any_int {self._bounds(node.low, node.high)}"
        if node.length is None:
            return draw, []
        return f"Run.any_cells {self.operand(node.length, ATOM)} (fun () -> {draw}) {self.types.least(sort)}", []

    def check(self, condition: str, node: ir.Assert) -> str:
        position = f"{self.file}:{node.span.line}:{node.span.column}" if node.span else self.file
        text = printable(f"{position}: {node.message}").encode("ascii", "backslashreplace").decode()
        escaped = text.replace("\\", "\\\\").replace('"', '\\"')
        return f'Run.require {condition} "{escaped}"'
