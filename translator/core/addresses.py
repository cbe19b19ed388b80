"""The baseline of the paper's section 1.1: the same program with memory as arrays, and pointers as indices.

The result is a core program without a borrow, so its translation guesses nothing. It uses no fact of ownership, and is
tuned as a verifier for C would be. A local that is never borrowed stays a variable. Each region has its own array. A
function is passed only the arrays that it uses and its caller can see, and returns only those that it writes. A local
that cannot outlive its call has a fixed address. All else is allocated from a counter, so that no alarm is false.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple, assert_never

from ..diagnostics import InputError
from ..records import replace
from . import ir, types
from .frames import Frame, Memory, in_order
from .regions import BASE, CAPACITY, LENGTH, Region, Target, unify
from .types import BOOL, INT, Adt, Bool, Box, Int, MutRef, Seq, SharedRef, Tuple, Type


def with_addresses(program: ir.Program) -> ir.Program:
    """Each function is written twice: the first time finds the regions, and what the function does to them."""
    memory = Memory(program)
    for frame in memory.todo:  # it grows meanwhile
        _Writer(memory, frame).write()
    memory.settle()
    functions = {frame.function.name: _Writer(memory, frame).write() for frame in memory.todo}
    return program._replace(entry=memory.todo[0].function.name, functions=functions, adts={})


class _Word(NamedTuple):
    operand: ir.Operand
    target: Target | None = None  # if it may be a pointer


class _Spot(NamedTuple):
    """Where a value lies: in variables, or else in memory from an address on."""

    type: Type
    regions: list[Region]
    variables: list[ir.Place] | None = None
    address: ir.Operand = ir.Const(0)


class _Writer:
    def __init__(self, memory: Memory, frame: Frame) -> None:
        self._memory, self._frame, self._words = memory, frame, memory.words
        self._function, self._span = frame.function, frame.function.span
        self._locals: list[ir.Local] = []
        self._blocks = [ir.Block((), ir.Unreachable())] * (len(frame.function.blocks) + 1)  # the first is our own
        self._at, self._statements = 0, list[ir.Statement]()
        self._fresh = 0

    def write(self) -> ir.Function:
        function, frame = self._function, self._frame
        own = [self._variables(local) for local in function.locals[: function.arity]]
        self._arrays = {region: self._local(Seq(region.type), "memory") for region in frame.takes}
        is_start = frame is self._memory.todo[0]
        self._free = self._local(INT, "free")
        self._passes_free = frame.allocates and not is_start
        arity = len(self._locals) - (not self._passes_free)
        if is_start:
            self._set(self._free, ir.Const(self._memory.first_free))
        for region in in_order(frame.used.difference(frame.takes)) if self._memory.is_settled else ():
            self._arrays[region] = self._local(Seq(region.type), "memory")
            self._set(self._arrays[region], ir.Table())
        own += map(self._variables, function.locals[function.arity :])
        self._spots = list(map(_Spot, (local.type for local in function.locals), frame.locals, own))
        for local, home in frame.homes.items():
            passed = self._spots[local]
            address = self._allocate(ir.Const(len(passed.regions))) if home is None else ir.Const(home)
            self._spots[local] = passed._replace(variables=None, address=address)
            if local < function.arity:
                self._store(self._spots[local], self._load(passed))
        for spot in self._spots[function.arity :]:
            self._clear(spot)
        self._end(ir.Goto(1), 1)
        for index, block in enumerate(function.blocks, 1):
            self._at, self._blocks[index] = index, self._blocks[index]._replace(label=block.label)
            for statement in block.statements:
                self._span = statement.span
                self._statement(statement)
            self._terminator(block.terminator)
        # Only a bool that is returned can fail a run.
        result = self._returns(frame) if not is_start else BOOL if self._memory.program.false_fails else Tuple(())
        return function._replace(arity=arity, locals=tuple(self._locals), result=result, blocks=tuple(self._blocks))

    def _returns(self, frame: Frame) -> Tuple:
        arrays = (Seq(region.type) for region in frame.gives)
        return Tuple((*self._words.of(frame.function.result), *arrays, *[INT] * frame.allocates))

    # The new function's variables and blocks

    def _local(self, type_: Type, name: str = "") -> ir.Place:
        self._locals.append(ir.Local(name, type_))
        return ir.Place(len(self._locals) - 1)

    def _variables(self, local: ir.Local) -> list[ir.Place]:
        words = self._words.of(local.type)
        names = (f"{local.name}_{at}" if local.name and len(words) > 1 else local.name for at in range(len(words)))
        return list(map(self._local, words, names))

    def _set(self, place: ir.Place, value: ir.Rvalue) -> None:
        self._statements.append(ir.Assign(place, value, self._span))

    def _computed(self, value: ir.Rvalue, type_: Type = INT) -> ir.Copy:
        self._set(place := self._local(type_), value)
        return ir.Copy(place)

    def _plus(self, left: ir.Operand, right: ir.Operand, times: int = 1) -> ir.Copy:
        return self._computed(ir.Binary("+", left, self._computed(ir.Binary("*", right, ir.Const(times)))))

    def _test(self, left: ir.Operand, operator: ir.Operator, right: ir.Operand) -> ir.Copy:
        return self._computed(ir.Binary(operator, left, right), BOOL)

    def _new_block(self) -> int:
        self._blocks.append(ir.Block((), ir.Unreachable()))
        return len(self._blocks) - 1

    def _end(self, terminator: ir.Terminator, following: int = 0) -> None:
        self._blocks[self._at] = ir.Block(tuple(self._statements), terminator, self._blocks[self._at].label)
        self._at, self._statements = following, []

    @contextmanager
    def _when(self, condition: ir.Operand, again: int | None = None) -> Iterator[None]:
        inside, after = self._new_block(), self._new_block()
        self._end(ir.If(condition, inside, after), inside)
        yield
        self._end(ir.Goto(after if again is None else again), after)

    @contextmanager
    def _each(self, count: ir.Operand) -> Iterator[ir.Operand]:
        index, head = self._computed(ir.Const(0)), self._new_block()
        self._end(ir.Goto(head), head)
        with self._when(self._test(index, "<", count), head):
            yield index
            self._set(index.place, self._plus(index, ir.Const(1)))

    # Memory

    def _target(self, regions: list[Region] | None = None) -> Target:
        """The same one in both rounds."""
        if self._fresh == len(self._frame.fresh):
            self._frame.fresh.append(Target(regions))
        self._fresh += 1
        return self._frame.fresh[self._fresh - 1]

    def _allocate(self, count: ir.Operand, size: int = 1) -> ir.Operand:
        self._frame.allocates = True
        address = self._computed(ir.Copy(self._free))
        self._set(self._free, self._plus(address, count, size))
        return address

    def _cell(self, spot: _Spot, at: int, writes: bool = False) -> ir.Place:
        if spot.variables is not None:
            return spot.variables[at]
        region = spot.regions[at].root()
        if self._memory.is_settled:
            return self._arrays[region].then(ir.Index(self._plus(spot.address, ir.Const(at)).place.local))
        self._frame.used.add(region)
        self._frame.written.update([region] * writes)
        return self._free  # the first round's text is thrown away

    def _read(self, spot: _Spot, at: int = 0) -> _Word:
        return _Word(self._computed(ir.Copy(self._cell(spot, at)), spot.regions[at].type), spot.regions[at].target)

    def _write(self, spot: _Spot, at: int, word: _Word) -> None:
        if word.target:
            unify(spot.regions[at].target, word.target)
        self._set(self._cell(spot, at, writes=True), word.operand)

    def _load(self, spot: _Spot) -> list[_Word]:
        return [self._read(spot, at) for at in range(len(spot.regions))]

    def _store(self, spot: _Spot, value: Sequence[_Word]) -> None:
        for at, word in zip(range(len(spot.regions)), value, strict=True):
            self._write(spot, at, word)

    def _behind(self, pointer: _Word, type_: Type, index: ir.Operand | None = None) -> _Spot:
        assert pointer.target
        regions = self._memory.regions.behind(pointer.target, type_)
        return _Spot(type_, regions, None, self._plus(pointer.operand, index or ir.Const(0), len(regions)))

    def _field(self, spot: _Spot, variant: int, index: int) -> _Spot:
        type_, start = self._words.variants(spot.type)[variant][index], self._words.offset(spot.type, variant, index)
        part = slice(start, start + len(self._words.of(type_)))
        if spot.variables is not None:
            return _Spot(type_, spot.regions[part], spot.variables[part])
        return _Spot(type_, spot.regions[part], None, self._plus(spot.address, ir.Const(start)))

    def _element(self, sequence: _Spot, index: ir.Operand) -> _Spot:
        assert isinstance(sequence.type, Seq)
        return self._behind(self._read(sequence, BASE), sequence.type.element, index)

    def _spot(self, place: ir.Place) -> _Spot:
        spot = self._spots[place.local]
        for step in place.path:
            match step:
                case ir.Field(index, variant):
                    spot = self._field(spot, variant, index)
                case ir.Deref():
                    spot = self._behind(self._read(spot), ir.step_type(spot.type, step, self._memory.program.adts))
                case ir.Index(local):
                    spot = self._element(spot, self._read(self._spots[local]).operand)
                case _:
                    assert_never(step)
        return spot

    def _pointer(self, place: ir.Place) -> _Word:
        spot = self._spot(place)
        return _Word(spot.address, self._target(spot.regions))

    def _temporary(self, type_: Type) -> _Spot:
        spot = _Spot(type_, self._memory.regions.behind(self._target(), type_), self._variables(ir.Local("", type_)))
        self._clear(spot)
        return spot

    def _clear(self, spot: _Spot) -> None:
        """A value is moved with the words of all its variants, so those that are not in use get a value too."""
        for variable, region in zip(spot.variables or (), spot.regions, strict=False):
            self._set(variable, ir.Const(False if region.type == BOOL else 0))

    def _new_box(self, spot: _Spot, target: Type) -> _Spot:
        self._write(spot, 0, pointer := _Word(self._allocate(ir.Const(len(self._words.of(target)))), self._target()))
        return self._behind(pointer, target)

    def _new_sequence(self, spot: _Spot, length: ir.Operand) -> None:
        """One that may grow gets any amount of room, and a run that needs more is cut off. So it never moves."""
        assert isinstance(spot.type, Seq)
        target, capacity = self._target(), length
        if self._memory.is_settled and target.root().grows:
            capacity = self._plus(length, self._computed(ir.Arbitrary(), Int("room", 0)))
        base = self._allocate(capacity, len(self._words.of(spot.type.element)))
        self._store(spot, [_Word(base, target), _Word(length), _Word(capacity)])

    def _push(self, sequence: _Spot, value: list[_Word]) -> None:
        sequence.regions[BASE].target.root().grows = True
        length, capacity = (self._read(sequence, at).operand for at in (LENGTH, CAPACITY))
        self._statements.append(ir.Assume(self._test(length, "<", capacity), self._span))
        self._store(self._element(sequence, length), value)
        self._write(sequence, LENGTH, _Word(self._plus(length, ir.Const(1))))

    # Values

    def _operand(self, operand: ir.Operand) -> list[_Word]:
        if isinstance(operand, ir.Const):
            return [_Word(operand)]
        spot = self._spot(operand.place)
        return self._copied(spot, is_whole=True) if isinstance(operand, ir.Copy) else self._load(spot)

    def _scalar(self, operand: ir.Operand) -> ir.Operand:
        return self._operand(operand)[0].operand

    def _copied(self, spot: _Spot, is_whole: bool = False) -> list[_Word]:
        """With its own sequences."""
        type_, owned = spot.type, list(self._memory.facts.reachable(spot.type, owned=True))
        if not any(isinstance(part, Seq) for part in owned):
            return self._load(spot)
        if helper := self._memory.helper("copy", type_, self._frame if is_whole else None):
            return self._call(helper, self._load(spot))
        if isinstance(type_, Seq):
            return self._load(self._range(spot, ir.Const(0), self._read(spot, LENGTH).operand))
        copy = self._temporary(type_)
        if self._words.is_tagged(type_):
            self._write(copy, 0, self._read(spot))
        for variant, index in self._each_field(copy):
            self._store(self._field(copy, variant, index), self._copied(self._field(spot, variant, index)))
        return self._load(copy)

    def _each_field(self, spot: _Spot) -> Iterator[tuple[int, int]]:
        """Each in the branch for its variant."""
        for variant, fields in enumerate(self._words.variants(spot.type)):
            tag = self._read(spot).operand if self._words.is_tagged(spot.type) else ir.Const(0)
            with self._when(self._test(tag, "==", ir.Const(variant))):
                yield from ((variant, index) for index in range(len(fields)))

    def _range(self, source: _Spot, start: ir.Operand, count: ir.Operand) -> _Spot:
        """A new sequence with copies of these elements."""
        self._new_sequence(copy := self._temporary(source.type), count)
        with self._each(count) as index:
            self._store(self._element(copy, index), self._copied(self._element(source, self._plus(start, index))))
        return copy

    def _arbitrary(self, spot: _Spot, is_whole: bool = False) -> None:
        if not self._memory.facts.inhabited(spot.type):
            return self._statements.append(ir.Assume(ir.Const(False), self._span))
        match type_ := spot.type:
            case Int() | Bool():
                self._write(spot, 0, _Word(self._computed(ir.Arbitrary(), type_)))
            case Box(target) | MutRef(target) | SharedRef(target):
                self._arbitrary(self._new_box(spot, target))
            case Seq(_, length):
                count = self._computed(ir.Arbitrary(), types.LENGTH) if length is None else ir.Const(length)
                self._new_sequence(spot, count)
                with self._each(count) as index:
                    self._arbitrary(self._element(spot, index))
            case Adt() if helper := self._memory.helper("any", type_, self._frame if is_whole else None):
                self._store(spot, self._call(helper, []))
            case Adt() | Tuple():
                if (last := len(self._words.variants(type_)) - 1) > 0:
                    self._write(spot, 0, _Word(self._computed(ir.Arbitrary(), Int("variant", 0, last))))
                for variant, index in self._each_field(spot):
                    self._arbitrary(self._field(spot, variant, index))
            case _:
                assert_never(type_)
        return None

    def _assign(self, place: ir.Place, value: ir.Rvalue) -> None:
        type_ = ir.place_type(place, self._function, self._memory.program.adts)
        match value:
            case ir.Const() | ir.Copy() | ir.Move():
                words = self._operand(value)
            case ir.Binary(operator, left, right):
                words = [_Word(self._computed(ir.Binary(operator, self._scalar(left), self._scalar(right)), type_))]
            case ir.Not(operand):
                words = [_Word(self._computed(ir.Not(self._scalar(operand)), BOOL))]
            case ir.FloatOp(_, _, operands):
                words = [_Word(self._computed(replace(value, operands=tuple(map(self._scalar, operands))), type_))]
            case ir.Borrow(borrowed):
                words = [self._pointer(borrowed)]
            case ir.Length(sequence):
                words = [self._read(self._spot(sequence), LENGTH)]
            case ir.Arbitrary(choice, bound) if bound is not None:
                words = [_Word(self._computed(ir.Arbitrary(choice, self._scalar(bound)), type_))]
            case ir.Arbitrary():
                self._arbitrary(made := self._temporary(type_), is_whole=True)
                words = self._load(made)
            case ir.Build(fields, variant):
                values = list(map(self._operand, fields))
                return self._build(self._spot(place), variant, values)
            case ir.Repeat(element, count):
                assert isinstance(type_, Seq)
                self._store(one := self._temporary(type_.element), self._operand(element))
                self._new_sequence(made := self._temporary(type_), count := self._scalar(count))
                with self._each(count) as index:
                    self._store(self._element(made, index), self._copied(one))
                words = self._load(made)
            case ir.SameRange(left, left_start, right, right_start, count):
                same = self._computed(ir.Const(True), BOOL)
                with self._each(self._scalar(count)) as index:
                    one, other = (
                        self._read(self._element(self._spot(side), self._plus(self._scalar(start), index))).operand
                        for side, start in ((left, left_start), (right, right_start))
                    )
                    self._set(same.place, self._test(same, "&&", self._test(one, "==", other)))
                words = [_Word(same)]
            case ir.Table():
                message = "the clauses with addresses cannot express the table inside a map or a set"
                raise InputError("T0204", message, help="leave out `--memory addresses`")
            case _:
                assert_never(value)
        return self._store(self._spot(place), words)

    def _build(self, spot: _Spot, variant: int, values: list[list[_Word]]) -> None:
        if isinstance(spot.type, Box):
            return self._store(self._new_box(spot, spot.type.target), values[0])
        if isinstance(spot.type, Seq):
            self._new_sequence(spot, ir.Const(len(values)))
        elif self._words.is_tagged(spot.type):
            self._clear(spot)
            self._write(spot, 0, _Word(ir.Const(variant)))
        for index, value in enumerate(values):
            part = (
                self._element(spot, ir.Const(index))
                if isinstance(spot.type, Seq)
                else self._field(spot, variant, index)
            )
            self._store(part, value)
        return None

    # Statements

    def _call(self, callee: Frame, arguments: list[_Word]) -> list[_Word]:
        if not self._memory.is_settled:
            self._frame.callees.append(callee)
        parameters = (region for each in callee.locals[: callee.function.arity] for region in each)
        for region, word in zip(parameters, arguments, strict=True):
            unify(region.target, word.target or region.target)
        free = [self._free] * callee.allocates
        passed = (*(word.operand for word in arguments), *(ir.Copy(self._arrays[each]) for each in callee.takes))
        result = self._local(self._returns(callee))
        self._statements.append(ir.Call(result, callee.function.name, (*passed, *map(ir.Copy, free)), self._span))
        for at, place in enumerate([*(self._arrays[each] for each in callee.gives), *free], len(callee.result)):
            self._set(place, ir.Copy(result.then(ir.Field(at))))
        return [_Word(ir.Copy(result.then(ir.Field(at))), region.target) for at, region in enumerate(callee.result)]

    def _statement(self, statement: ir.Statement) -> None:
        match statement:
            case ir.Assign(target, value):
                self._assign(target, value)
            case ir.Call(target, function, arguments):
                words = self._call(self._memory.frame(function), [w for each in arguments for w in self._operand(each)])
                self._store(self._spot(target), words)
            case ir.Drop() | ir.Cover():
                pass
            case ir.Swap(left, right):
                spots = self._spot(left), self._spot(right)
                for spot, words in zip(spots, [self._load(each) for each in reversed(spots)], strict=True):
                    self._store(spot, words)
            case ir.Assert(condition) | ir.Assume(condition):
                self._statements.append(replace(statement, condition=self._scalar(condition)))
            case ir.Fits(value):
                self._statements.append(replace(statement, value=self._scalar(value)))
            case ir.Push() | ir.Pop() | ir.Truncate() | ir.Split() | ir.CopyRange() | ir.Extend():
                self._on_sequence(statement)
            case _:
                assert_never(statement)

    def _on_sequence(self, statement: ir.SeqStatement) -> None:
        sequence = self._spot(statement.place)
        match statement:
            case ir.Push(_, value):
                self._push(sequence, self._operand(value))
            case ir.Pop(target):
                last = self._plus(self._read(sequence, LENGTH).operand, ir.Const(-1))
                self._write(sequence, LENGTH, _Word(last))
                words = self._load(self._element(sequence, last))
                self._store(self._spot(target), words)
            case ir.Truncate(_, count):
                self._write(sequence, LENGTH, _Word(self._scalar(count)))
            case ir.Split(left, right, place):
                pointer = self._pointer(place)
                for half in (left, right):
                    self._store(self._spot(half), [pointer])
            case ir.CopyRange(_, start, source, source_start, count):
                start, count = self._scalar(start), self._scalar(count)
                copy = self._range(self._spot(source), self._scalar(source_start), count)  # the ranges may overlap
                with self._each(count) as index:
                    self._store(
                        self._element(sequence, self._plus(start, index)), self._load(self._element(copy, index))
                    )
            case ir.Extend(_, source, source_start, count):
                origin, start = self._spot(source), self._scalar(source_start)
                with self._each(self._scalar(count)) as index:
                    self._push(sequence, self._copied(self._element(origin, self._plus(start, index))))
            case _:
                assert_never(statement)

    def _terminator(self, end: ir.Terminator) -> None:
        end = ir.retarget(end, tuple(target + 1 for target in ir.successors(end)))
        match end:
            case ir.If(condition):
                end = replace(end, condition=self._scalar(condition))
            case ir.Switch(place, targets):
                for variant, target in enumerate(targets[:-1]):
                    is_it = self._test(self._read(self._spot(place)).operand, "==", ir.Const(variant))
                    self._end(ir.If(is_it, target, rest := self._new_block()), rest)
                end = ir.Goto(targets[-1]) if targets else ir.Unreachable()
            case ir.Return(value, span):
                end = ir.Return(self._returned(self._operand(value)), span)
            case ir.Goto() | ir.Fail() | ir.Unreachable() | ir.Unsupported():
                pass
            case _:
                assert_never(end)
        self._end(end)

    def _returned(self, words: list[_Word]) -> ir.Operand:
        frame = self._frame
        if frame is self._memory.todo[0]:
            return words[0].operand if self._memory.program.false_fails else self._computed(ir.Build(()), Tuple(()))
        for region, word in zip(frame.result, words, strict=True):
            unify(region.target, word.target or region.target)
        state = [*(self._arrays[each] for each in frame.gives), *[self._free] * frame.allocates]
        return self._computed(ir.Build((*(word.operand for word in words), *map(ir.Copy, state))), self._returns(frame))
