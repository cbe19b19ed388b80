"""Write one core function, statement by statement."""

import operator
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from ..core import ir
from ..core import types as core
from ..diagnostics import Span
from . import refusal, types
from .layout import Layout, unsupported
from .types import Ty

_ARITHMETIC: dict[str, Callable[[Any, Any], Any]] = {
    **{"+": operator.add, "-": operator.sub, "*": operator.mul, "div": operator.floordiv, "mod": operator.mod},
}
_TESTS: dict[str, Callable[[Any, Any], Any]] = {
    **{"==": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le, ">": operator.gt},
    **{">=": operator.ge, "&&": operator.and_, "||": operator.or_},
}


class Value(NamedTuple):
    operand: ir.Operand
    type: Ty


class Slot(NamedTuple):
    place: ir.Place
    type: Ty

    def deref(self) -> "Slot":
        target = types.pointee(self.type)
        if target is None:
            raise refusal.unreadable("a dereference of this type", types.show(self.type))
        return Slot(self.place.then(ir.DEREF), target)

    def take(self) -> Value:
        copied = types.is_scalar(self.type) or self.type.kind == "&"
        return Value(ir.Copy(self.place) if copied else ir.Move(self.place), self.type)


def scalar(number: int, type_: Ty) -> Value:
    return Value(ir.Const(bool(number) if type_ is types.BOOL else number), type_)


def expect_type(found: Ty, wanted: Ty) -> None:
    """Our own view of the types is checked wherever a value flows, so that a misreading stops us."""
    if found is not wanted:
        for part in (part for part in wanted.walk() if part.kind == "slice"):
            raise unsupported(part)
        raise refusal.unreadable(f"the use of a `{found}` in the place of this type", types.show(wanted))


class Builder:
    def __init__(self, layout: Layout, span: Span) -> None:
        self.layout = layout
        self.span = span  # of what is emitted next
        self._start = span
        self._locals: list[ir.Local] = []
        self._blocks = [ir.Block((), ir.Unreachable())]
        self._current = 0
        self._statements: list[ir.Statement] = []

    def local(self, type_: Ty, name: str = "") -> Slot:
        self._locals.append(ir.Local(name, self.layout.lower(type_)))
        return Slot(ir.Place(len(self._locals) - 1), type_)

    def emit(self, statement: ir.Statement) -> None:
        self._statements.append(statement)

    def assign(self, slot: Slot, value: ir.Rvalue) -> Slot:
        self.emit(ir.Assign(slot.place, value, self.span))
        return slot

    def store(self, slot: Slot, value: Value) -> None:
        expect_type(value.type, slot.type)
        self.assign(slot, value.operand)

    def constant_in(self, slot: Slot) -> ir.Const | None:
        """What the last statement has put there."""
        match self._statements[-1:]:
            case [ir.Assign(slot.place, ir.Const() as constant)]:
                return constant
        return None

    def compute(self, type_: Ty, value: ir.Rvalue) -> Value:
        return self.assign(self.local(type_), value).take()

    def slot(self, value: Value) -> Slot:
        """A place that holds the value."""
        if isinstance(value.operand, ir.Const):
            return self.assign(self.local(value.type), value.operand)
        return Slot(value.operand.place, value.type)

    def borrow(self, slot: Slot, mutable: bool = False) -> Value:
        return self.compute(Ty("&mut" if mutable else "&", "", (slot.type,)), ir.Borrow(slot.place, mutable))

    def lasting(self, value: Value) -> Value:
        """A `'static` reference to the value: a box stays when the function that made it returns."""
        box = self.compute(Ty("adt", types.BOX, (value.type,)), ir.Build((value.operand,)))
        return self.borrow(self.slot(box).deref())

    def fields(self, slot: Slot, variant: int = 0) -> list[Slot]:
        variants = self.layout.variants(slot.type)
        if variant >= len(variants):
            raise refusal.unreadable("this way to take a value apart", types.show(slot.type))
        fields = enumerate(variants[variant].fields)
        return [Slot(slot.place.then(ir.Field(index, variant)), type_) for index, type_ in fields]

    def build(self, slot: Slot, values: Sequence[Value], variant: int = 0) -> None:
        variants = self.layout.variants(slot.type)
        if variant >= len(variants) or len(values) != len(variants[variant].fields):
            raise refusal.unreadable("this way to build a value", types.show(slot.type))
        for value, type_ in zip(values, variants[variant].fields, strict=True):
            expect_type(value.type, type_)
        self.assign(slot, ir.Build(tuple(value.operand for value in values), variant))

    def binary(self, name: ir.Operator, left: ir.Operand | int, right: ir.Operand | int) -> ir.Operand:
        """An exact operation, done here and now where both sides are known."""
        left, right = (ir.Const(side) if isinstance(side, int) else side for side in (left, right))
        if isinstance(left, ir.Const) and isinstance(right, ir.Const) and (name in _TESTS or name in _ARITHMETIC):
            return ir.Const((_TESTS.get(name) or _ARITHMETIC[name])(left.value, right.value))
        if isinstance(left, ir.Const) and isinstance(right, ir.Const) and left.value >= 0 < right.value:
            return self.binary("div" if name == "/" else "mod", left, right)
        if (name, right) in (("+", ir.Const(0)), ("-", ir.Const(0)), ("*", ir.Const(1)), ("div", ir.Const(1))):
            return left
        if (name, left) == ("+", ir.Const(0)):
            return right
        return self.compute(types.BOOL if name in _TESTS else types.EXACT, ir.Binary(name, left, right)).operand

    def negation(self, condition: ir.Operand) -> ir.Operand:
        if isinstance(condition, ir.Const):
            return ir.Const(not condition.value)
        return self.compute(types.BOOL, ir.Not(condition)).operand

    def fits(self, value: ir.Operand, low: int, high: int, message: str) -> None:
        if not (isinstance(value, ir.Const) and low <= value.value <= high):
            self.emit(ir.Fits(value, low, high, message, self.span))

    def new_block(self) -> int:
        self._blocks.append(ir.Block((), ir.Unreachable()))
        return len(self._blocks) - 1

    def enter(self, block: int) -> None:
        self._current, self._statements = block, []

    def end(self, terminator: ir.Terminator) -> None:
        self._blocks[self._current] = ir.Block(tuple(self._statements), terminator)

    def _arms(self, count: int, terminator: Callable[[list[int]], ir.Terminator]) -> Iterator[int]:
        blocks, join = [self.new_block() for _ in range(count)], self.new_block()
        self.end(terminator(blocks))
        for index, block in enumerate(blocks):
            self.enter(block)
            yield index
            self.end(ir.Goto(join))
        self.enter(join)

    def either(self, condition: ir.Operand) -> Iterator[bool]:
        """Loop over this to emit the code for a true and for a false condition."""
        if isinstance(condition, ir.Const):
            return iter([bool(condition.value)])
        return (index == 0 for index in self._arms(2, lambda blocks: ir.If(condition, *blocks)))

    def each_variant(self, place: ir.Place, count: int) -> Iterator[int]:
        return self._arms(count, lambda blocks: ir.Switch(place, tuple(blocks)) if blocks else ir.Unreachable())

    def each_number(self, number: ir.Operand, low: int, high: int) -> Iterator[int]:
        """For a number known to lie within the bounds."""
        if low >= high:
            yield from range(low, high + 1)
            return
        middle = (low + high) // 2
        for below in self.either(self.binary("<=", number, middle)):
            yield from self.each_number(number, *((low, middle) if below else (middle + 1, high)))

    def fail(self, message: str) -> None:
        self.end(ir.Fail(message, self.span))
        self.enter(self.new_block())

    def finish(self, name: str, arity: int, result: core.Type, library: bool) -> ir.Function:
        """Without the blocks that nothing leads to, and those that only lead on."""
        onward: dict[int, int] = {}

        def destination(block: int) -> int:
            passed: dict[int, None] = {}
            while block not in onward and block not in passed:
                statements, terminator, _ = self._blocks[block]
                if statements or not isinstance(terminator, ir.Goto):
                    break
                passed[block] = None
                block = terminator.target
            block = onward.get(block, block)
            onward.update(dict.fromkeys(passed, block))
            return block

        order, numbers, blocks = [0], {0: 0}, list[ir.Block]()
        for block in order:
            statements, terminator, _ = self._blocks[block]
            targets = [destination(target) for target in ir.successors(terminator)]
            for target in targets:
                if target not in numbers:
                    numbers[target] = len(order)
                    order.append(target)
            blocks.append(ir.Block(statements, ir.retarget(terminator, tuple(numbers[target] for target in targets))))
        return ir.Function(name, arity, tuple(self._locals), result, tuple(blocks), self._start, library)
