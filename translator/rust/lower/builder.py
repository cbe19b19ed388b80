"""Write one core function, statement by statement."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from ...core import ir
from ...core import types as core
from ...core.constants import ARITHMETIC, fold_binary
from ...diagnostics import InputError, Span
from .. import refusal
from ..read import types
from ..read.types import Ty
from ..resolve.resolver import unsupported
from .layout import Layout, array_length, element, is_unsized


class Value(NamedTuple):
    operand: ir.Operand
    type: Ty


class Slot(NamedTuple):
    place: ir.Place
    type: Ty
    window: tuple[ir.Operand, ir.Operand] | None = None  # offset and length, where it is only a part of that sequence

    def deref(self) -> "Slot":
        target = types.pointee(self.type)
        if target is None:
            raise InputError(refusal.CONSTRUCT, f"a dereference of `{self.type}` is not supported")
        if is_unsized(target) and self.type.kind != "adt":
            pointer, offset, length = (self.place.then(ir.Field(index)) for index in range(3))
            return Slot(pointer.then(ir.DEREF), target, (ir.Copy(offset), ir.Copy(length)))
        return Slot(self.place.then(ir.DEREF), target)

    def take(self) -> Value:
        copied = types.is_word(self.type) or self.type.kind == "&"
        return Value(ir.Copy(self.place) if copied else ir.Move(self.place), self.type)

    @property
    def offset(self) -> ir.Operand:
        return self.window[0] if self.window else ir.Const(0)


class Mark(NamedTuple):
    block: int
    statements: list[ir.Statement]
    length: int


def scalar(number: int, type_: Ty) -> Value:
    return Value(ir.Const(bool(number) if type_ is types.BOOL else number), type_)


def expect_type(found: Ty, wanted: Ty) -> None:
    """Our own view of the types is checked wherever a value flows, so that a misreading stops us."""
    if found is not wanted:
        for part in (part for part in (*found.walk(), *wanted.walk()) if part.kind == "foreign"):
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

    def unnamed(self, type_: core.Type, value: ir.Rvalue | None = None) -> ir.Place:
        """A temporary of a type that Rust has no name for."""
        self._locals.append(ir.Local("", type_))
        place = ir.Place(len(self._locals) - 1)
        if value is not None:
            self.emit(ir.Assign(place, value, self.span))
        return place

    def name_of(self, slot: Slot) -> str:
        return "" if slot.place.path else self._locals[slot.place.local].name

    def borrow(self, slot: Slot, mutable: bool = False) -> Value:
        return self.borrow_into(self.local(types.reference(slot.type, mutable)), slot).take()

    def borrow_into(self, reference: Slot, slot: Slot) -> Slot:
        mutable = reference.type.kind == "&mut"
        expect_type(types.reference(slot.type, mutable), reference.type)
        if is_unsized(slot.type):
            length, sequence = self.length(slot), self.layout.lower(slot.type)
            whole = self.unnamed((core.MutRef if mutable else core.SharedRef)(sequence), ir.Borrow(slot.place, mutable))
            return self.assign(reference, ir.Build(((ir.Move if mutable else ir.Copy)(whole), slot.offset, length)))
        if slot.window is None:
            return self.assign(reference, ir.Borrow(slot.place, mutable))
        # A reference to an array has no offset, so it gets an array of its own.
        if mutable or not self.layout.is_plain(slot.type):
            raise InputError(refusal.CONSTRUCT, f"this borrow of a `{slot.type}` in a longer array is not supported")
        return self.assign(reference, self.lasting(self.read(slot, move=False)).operand)

    def read(self, slot: Slot, move: bool) -> Value:
        if is_unsized(slot.type) or slot.type.kind == "dyn":
            raise InputError(refusal.CONSTRUCT, f"a `{slot.type}` by value is not supported")
        if slot.window is None:
            return slot.take() if move else Value(ir.Copy(slot.place), slot.type)
        items = [self.read(self.element(slot, ir.Const(index)), move) for index in range(array_length(slot.type))]
        return self.compute(slot.type, ir.Build(tuple(item.operand for item in items)))

    def boxed(self, value: Value) -> Slot:
        """The value's place in a new box, which stays when the function that made it returns."""
        return self.assign(self.local(Ty("adt", types.BOX, (value.type,))), ir.Build((value.operand,))).deref()

    def lasting(self, value: Value) -> Value:
        """A `'static` reference to the value."""
        return self.borrow(self.boxed(value))

    def literal(self, data: bytes, target: Ty) -> Value:
        """A reference to a `str`, or to an array or a slice of bytes."""
        content = self.compute(target, ir.Build(tuple(map(ir.Const, data))))
        return self.borrow(
            self.boxed(content)._replace(window=(ir.Const(0), ir.Const(len(data))) if is_unsized(target) else None)
        )

    def length(self, sequence: Slot) -> ir.Operand:
        if sequence.window:
            return sequence.window[1]
        if sequence.type.kind == "array":
            return ir.Const(array_length(sequence.type))
        return self.compute(types.USIZE, ir.Length(sequence.place)).operand

    def element(self, sequence: Slot, index: ir.Operand) -> Slot:
        type_ = element(sequence.type)
        if type_ is None:
            raise refusal.unreadable("an index into this type", types.show(sequence.type))
        index = self.binary("+", sequence.offset, index)
        held = index.place if isinstance(index, ir.Copy) and not index.place.path else self.unnamed(core.INT, index)
        return Slot(sequence.place.then(ir.Index(held.local)), type_)

    def part(self, sequence: Slot, start: ir.Operand, count: ir.Operand, type_: Ty) -> Slot:
        return Slot(sequence.place, type_, (self.binary("+", sequence.offset, start), count))

    def fields(self, slot: Slot, variant: int = 0) -> list[Slot]:
        fields = enumerate(self._variant(slot.type, variant))
        return [Slot(slot.place.then(ir.Field(index, variant)), type_) for index, type_ in fields]

    def _variant(self, type_: Ty, variant: int) -> tuple[Ty, ...]:
        variants = self.layout.variants(type_)
        if variant >= len(variants):
            raise self.layout.refusal(type_) or refusal.unreadable("this use of a type's fields", types.show(type_))
        return variants[variant].fields

    def build(self, slot: Slot, values: Sequence[Value], variant: int = 0) -> None:
        listed = slot.type.kind == "array"
        fields = slot.type.args[:1] * array_length(slot.type) if listed else self._variant(slot.type, variant)
        if len(values) != len(fields):
            raise refusal.unreadable("this way to build a value", types.show(slot.type))
        for value, type_ in zip(values, fields, strict=True):
            expect_type(value.type, type_)
        self.assign(slot, ir.Build(tuple(value.operand for value in values), variant))

    def binary(self, name: ir.Operator, left: ir.Operand | int, right: ir.Operand | int) -> ir.Operand:
        """An exact operation, done here and now where its result is known."""
        left, right = (ir.Const(side) if isinstance(side, int) else side for side in (left, right))
        type_ = types.EXACT if name in ARITHMETIC else types.BOOL
        return fold_binary(name, left, right) or self.compute(type_, ir.Binary(name, left, right)).operand

    def negation(self, condition: ir.Operand) -> ir.Operand:
        if isinstance(condition, ir.Const):
            return ir.Const(not condition.value)
        return self.compute(types.BOOL, ir.Not(condition)).operand

    def check(self, condition: ir.Operand, message: str) -> None:
        if condition != ir.Const(True):
            self.emit(ir.Assert(condition, message, self.span))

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

    def repeatedly(self, count: ir.Operand) -> Iterator[ir.Operand]:
        """Loop over this to emit the body of a loop, given the number of the round."""
        done = self.assign(self.local(types.USIZE), ir.Const(0))
        head, body, after = self.new_block(), self.new_block(), self.new_block()
        self.end(ir.Goto(head))
        self.enter(head)
        self.end(ir.If(self.binary("<", done.take().operand, count), body, after))
        self.enter(body)
        yield done.take().operand
        self.assign(done, ir.Binary("+", done.take().operand, ir.Const(1)))
        self.end(ir.Goto(head))
        self.enter(after)

    def stop(self, terminator: ir.Terminator) -> None:
        """What is emitted after this is dead."""
        self.end(terminator)
        self.enter(self.new_block())

    def mark(self) -> Mark:
        return Mark(self._current, self._statements, len(self._statements))

    def undo(self, mark: Mark) -> None:
        self._current, self._statements = mark.block, mark.statements[: mark.length]

    def refuse(self, mark: Mark, error: InputError) -> None:
        """Put a point that no run may reach in the place of what was emitted since the mark."""
        if not refusal.is_local(error):
            raise refusal.place(error, self.span) from None
        self.undo(mark)
        self.stop(ir.Unsupported(error.code, error.message, error.help, self.span))

    @contextmanager
    def guarded(self) -> Iterator[None]:
        mark = self.mark()
        try:
            yield
        except InputError as error:
            self.refuse(mark, error)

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
