"""Write a core function as a Python function that takes the same steps on the heap, for the interpreter to call.

The words of a small local that is never borrowed are Python variables: `v3_0`, `v3_1`. Any other local is a block of
its own, `m3`. The text holds only numbers and names made here. For all that is rare it calls the interpreter, `run`.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, assert_never

from ..diagnostics import InternalError, Span
from ..graphs import postorder
from . import ir
from .floats import FLOATS
from .memory import Layout
from .types import Bool, Box, Int, Seq, SharedRef, Type

SMALL = 12  # words of a value that is moved word by word, and not as a list
_DEEPEST = 40  # of nested branches, well below what Python's parser takes
_INFIX = {"div": "//", "mod": "%", "&&": "&", "||": "|"}


class Text(NamedTuple):
    lines: list[str]
    spans: list[Span]  # for each line
    in_blocks: set[int]  # the locals that are blocks


class _Address(NamedTuple):
    block: str  # or the stem of a local's variables
    base: str | None  # a part of the offset that only the run knows; none for variables
    offset: int
    type: Type

    def at(self, word: int) -> str:
        offset = self.offset + word
        return f"{self.base} + {offset}" if self.base and offset else self.base or str(offset)

    def word(self, word: int) -> str:
        return f"{self.block}{self.offset + word}" if self.base is None else f"{self.block}[{self.at(word)}]"


class _Value(NamedTuple):
    items: list[str]  # each is one word, or with a `*` a list of them
    size: int

    def listed(self) -> str:
        return self.items[0][1:] if len(self.items) == 1 and self.is_packed() else f"[{', '.join(self.items)}]"

    def is_packed(self) -> bool:
        return any(item[0] == "*" for item in self.items)


def _joined(values: Iterable[_Value]) -> _Value:
    values = list(values)
    return _Value([item for value in values for item in value.items], sum(value.size for value in values))


def _holes(count: int) -> _Value:
    return _Value(["H"] * count if count <= SMALL else [f"*[H] * {count}"], count)


def _literal(value: int) -> str:
    # Python limits the digits of a decimal literal, but not of a hexadecimal one.
    return str(value) if 0 <= value < 2**64 else f"({value:#x})"


class Writer:
    """`name` gives the Python name of a function, and `constant` that of any object."""

    def __init__(
        self,
        program: ir.Program,
        function: ir.Function,
        layout: Layout,
        name: Callable[[str], str],
        constant: Callable[[object], str],
        largest_bits: int | None,
    ) -> None:
        self._program, self._function, self._layout = program, function, layout
        self._name, self._constant, self._largest_bits = name, constant, largest_bits
        self._sizes = [layout.size(local.type) for local in function.locals]
        self._text = Text([], [], {local for local, size in enumerate(self._sizes) if size > SMALL})
        self._indent, self._span = 0, function.span
        self._temporaries = 0
        self._moved: list[str] = []  # variables that become holes once the statement is done
        self._partial: set[int] = set()  # locals that are written in part
        order = postorder([0], lambda index: ir.successors(function.blocks[index].terminator))[::-1]
        self._labels = self._find_labels(order)
        for index in order:
            for statement in function.blocks[index].statements:
                node = statement.value if isinstance(statement, ir.Assign) else statement
                if isinstance(node, ir.Borrow | ir.Split) and all(type(s) is ir.Field for s in node.place.path):
                    self._text.in_blocks.add(node.place.local)

    def _find_labels(self, order: list[int]) -> dict[int, int]:
        """Number the blocks that are jumped to. Each other one is written where its one predecessor ends."""
        onward = {index: ir.successors(self._function.blocks[index].terminator) for index in order}
        entries = Counter(target for targets in onward.values() for target in targets)
        rank = {index: position for position, index in enumerate(order)}
        self._loops = any(rank[target] <= rank[index] for index in order for target in onward[index])
        labels: dict[int, int] = {}
        depth: dict[int, int] = {}
        for index in order:
            if index == 0 or entries[index] > 1 or depth[index] > _DEEPEST:
                labels[index], depth[index] = len(labels), 0
            depth.update(dict.fromkeys(onward[index], depth[index] + (len(onward[index]) - 1).bit_length()))
        return labels

    def write(self) -> Text:
        function, in_blocks = self._function, self._text.in_blocks
        words = [
            [f"v{local}_{word}" for word in range(size * (size <= SMALL))] for local, size in enumerate(self._sizes)
        ]
        parameters = ([f"m{at}"] if self._sizes[at] > SMALL else words[at] for at in range(function.arity))
        self._add(f"def {self._name(function.name)}({', '.join(word for each in parameters for word in each)}):")
        self._indent = 1
        self._add("global fuel")
        self._charge(1)
        for local in sorted(in_blocks):
            if local >= function.arity:
                self._add(f"m{local} = {_holes(self._sizes[local]).listed()}")
            elif self._sizes[local] <= SMALL:
                self._add(f"m{local} = [{', '.join(words[local])}]")
        start = len(self._text.lines)
        self._add("b = 0")
        if self._loops:
            self._add("while True:")
            self._indent += 1
        self._dispatch(list(self._labels))
        unset = [word for local in sorted(self._partial) if local >= function.arity for word in words[local]]
        self._text.lines[start] += "".join(f"; {word} = H" for word in unset)
        return self._text

    def _add(self, line: str) -> None:
        self._text.lines.append(" " * self._indent + line)
        self._text.spans.append(self._span)

    def _temporary(self, value: str) -> str:
        if value.isidentifier():
            return value
        self._temporaries += 1
        self._add(f"t{self._temporaries} = {value}")
        return f"t{self._temporaries}"

    def _charge(self, steps: int) -> None:
        self._add(f"if (fuel := fuel - {steps}) < 0: raise OutOfFuel")

    # Control flow

    def _dispatch(self, labels: list[int]) -> None:
        """A jump sets `b`. One that goes forward falls through to its label, and one that goes back starts over."""
        indent = self._indent
        while len(labels) > 4:
            half = len(labels) // 2
            self._add(f"if b < {self._labels[labels[half]]}:")
            self._indent += 1
            self._dispatch(labels[:half])
            self._indent, labels = indent, labels[half:]
        for label in labels:
            self._label = self._labels[label]
            if self._loops or label:
                self._add(f"if b == {self._label}:")
                self._indent += 1
            self._block(label, 0 if label else -1)
            self._indent = indent

    def _block(self, index: int, steps: int) -> None:
        """`steps` are those taken and not yet charged."""
        while True:
            statements, end, _ = self._function.blocks[index]
            for statement in statements:
                self._span, self._temporaries = statement.span, 0
                self._statement(statement)
                self._punch()
            steps += len(statements) + 1
            if not isinstance(end, ir.Goto) or end.target in self._labels:
                return self._terminator(end, steps)
            index = end.target

    def _go(self, target: int, steps: int) -> None:
        if target not in self._labels:
            return self._block(target, steps)
        self._add(f"b = {self._labels[target]}")
        if self._labels[target] > self._label:
            return self._add(f"fuel -= {steps}")
        self._charge(max(steps, 1))
        return self._add("continue")

    def _terminator(self, end: ir.Terminator, steps: int) -> None:
        match end:
            case ir.Goto(target):
                self._go(target, steps)
            case ir.If(condition, then, otherwise):
                test = self._scalar(condition)
                self._either(test, lambda: self._go(then, steps), lambda: self._go(otherwise, steps))
            case ir.Switch(place, targets) if targets:
                tag = self._temporary(self._address(place).word(0)) if len(targets) > 1 else ""
                self._switch(tag, 0, targets, steps)
            case ir.Return(operand, span):
                self._span = span
                value = self._operand(operand)
                self._moved.clear()
                if self._program.false_fails and self._function.name == self._program.entry:
                    self._add(f"if not {value.items[0]}: run.returns_false()")
                if steps:
                    self._add(f"fuel -= {steps}")
                self._check_size(value, self._function.result)
                self._add(f"return {value.listed() if value.size > SMALL else ', '.join(value.items)}")
            case ir.Fail(message, span):
                self._span = span
                self._add(self._ending("failed", message))
            case ir.Unsupported():
                self._span = end.span
                self._add(f"run.refuse({self._constant(end)})")
            case ir.Unreachable() | ir.Switch():
                self._add("run.unreachable()")
            case _:
                assert_never(end)

    def _either(self, test: str, then: Callable[[], None], otherwise: Callable[[], None]) -> None:
        for head, arm in ((f"if {test}:", then), ("else:", otherwise)):
            self._add(head)
            self._indent += 1
            arm()
            self._indent -= 1

    def _switch(self, tag: str, first: int, targets: Sequence[int], steps: int) -> None:
        if len(targets) == 1:
            return self._go(targets[0], steps)
        half = len(targets) // 2
        return self._either(
            f"{tag} < {first + half}",
            lambda: self._switch(tag, first, targets[:half], steps),
            lambda: self._switch(tag, first + half, targets[half:], steps),
        )

    def _ending(self, status: str, message: str) -> str:
        return f"run.end('{status}', {self._constant(message)})"

    # Statements

    def _statement(self, statement: ir.Statement) -> None:
        match statement:
            case ir.Assign(target, value):
                self._store(target, self._rvalue(value, target))
            case ir.Call(target, function, arguments):
                callee = self._program.functions[function]
                values = self._operands(arguments)
                for value, parameter in zip(values, callee.locals[: callee.arity], strict=True):
                    self._check_size(value, parameter.type)
                passed = (item for each in values for item in ([each.listed()] if each.size > SMALL else each.items))
                call, size = f"{self._name(function)}({', '.join(passed)})", self._layout.size(callee.result)
                if size == 0 or target.path:
                    self._temporaries += 1
                    self._add(f"t{self._temporaries} = {call}")
                    call = f"t{self._temporaries}"
                self._store(target, _Value([call if size == 1 else f"*{call}"] if size else [], size))
            case ir.Drop():
                pass  # what a dead local holds may still be borrowed
            case ir.Swap(left, right):
                one, other = self._address(left), self._address(right)
                if size := self._layout.size(one.type):
                    held = self._held(self._load(one, size))
                    self._put(one, self._load(other, size))
                    self._put(other, held)
            case ir.Assert(condition, message):
                self._add(f"if not {self._scalar(condition)}: {self._ending('failed', message)}")
            case ir.Assume(condition):
                self._add(f"if not {self._scalar(condition)}: {self._ending('stopped', 'this assumption is false')}")
            case ir.Fits(value, low, high, message):
                ending = self._ending("failed" if self._program.overflow else "stopped", message)
                self._add(f"if not {_literal(low)} <= {self._scalar(value)} <= {_literal(high)}: {ending}")
            case ir.Cover(condition):
                self._add(f"if {self._scalar(condition)}: run.covered.add({self._constant(statement)})")
            case ir.Push() | ir.Pop() | ir.Truncate() | ir.Split() | ir.CopyRange() | ir.Extend():
                self._on_sequence(statement)
            case _:
                assert_never(statement)

    def _on_sequence(self, statement: ir.SeqStatement) -> None:
        address = self._address(statement.place)
        assert isinstance(address.type, Seq), f"`{self._function.name}` takes {address.type} for a sequence"
        cells, element = address.word(0), address.type.element
        size, stride = self._layout.size(element), self._layout.stride(element)
        match statement:
            case ir.Push(_, operand):
                value = self._operand(operand)
                self._check_size(value, element)
                self._add(f"{cells}.append({value.items[0]})" if size == 1 else f"{cells}.extend({_padded(value)})")
            case ir.Pop(target):
                cells = self._temporary(cells)
                last = _Address(cells, self._temporary(f"len({cells}) - {stride}"), 0, element)
                value = self._held(self._load(last, size))
                self._add(f"{cells}.pop()" if stride == 1 else f"{cells}.pop(); del {cells}[{last.base}:]")
                self._store(target, value)
            case ir.Truncate(_, count):
                self._add(f"run.truncate({cells}, {self._scalar(count)} * {stride})")
            case ir.Split(left, right):
                pointer = self._held(_Value([address.block, address.at(0)], 2))
                self._store(left, pointer)
                self._store(right, pointer)
            case ir.CopyRange(_, start, source, source_start, count):
                copies = self._range("copies", source, source_start, count)
                self._add(f"run.overwrite({cells}, {self._scalar(start)} * {stride}, {copies})")
            case ir.Extend(_, source, source_start, count):
                self._add(f"run.extend({cells}, {self._range('copies', source, source_start, count)})")
            case _:
                assert_never(statement)

    def _range(self, method: str, place: ir.Place, start: ir.Operand, count: ir.Operand) -> str:
        address = self._address(place)
        assert isinstance(address.type, Seq)
        element = self._constant(address.type.element)
        return f"run.{method}({address.word(0)}, {self._scalar(start)}, {self._scalar(count)}, {element})"

    def _rvalue(self, value: ir.Rvalue, target: ir.Place) -> _Value:
        match value:
            case ir.Const() | ir.Copy() | ir.Move():
                return self._operand(value)
            case ir.Binary(operator, left, right):
                text = self._binary(operator, self._scalar(left), self._scalar(right))
                is_linear = operator != "*" or isinstance(left, ir.Const) or isinstance(right, ir.Const)
                return _Value([text if is_linear else self._not_too_large(text)], 1)
            case ir.Not(operand):
                return _Value([f"not {self._scalar(operand)}"], 1)
            case ir.FloatOp(operator, width, operands):
                texts = ", ".join(map(self._scalar, operands))
                if operator in ir.INEXACT:
                    return _Value([f"run.approximate({self._constant(operator)}, {width:d}, {texts})"], 1)
                return _Value([f"{self._constant(getattr(FLOATS[width], operator))}({texts})"], 1)
            case ir.Borrow(place):
                address = self._address(place)
                return _Value([address.block, address.at(0)], 2)
            case ir.Build(fields, variant):
                return self._build(self._operands(fields), variant, self._type(target))
            case ir.Table():
                return _Value(["Table()"], 1)
            case ir.Arbitrary(choice, bound, about, step) if bound is not None:
                key = f"{self._address(about).word(0)}, {self._scalar(step or ir.Const(0))}" if about else "None, 0"
                return _Value([f"run.choose({self._constant(choice)}, {self._scalar(bound)}, {key})"], 1)
            case ir.Arbitrary(choice):
                name = "" if target.path else self._function.locals[target.local].name
                drawn = f"run.draw({', '.join(map(self._constant, (name, self._type(target), choice)))})"
                return self._unpacked(drawn, self._layout.size(self._type(target)))
            case ir.Length(place):
                address = self._address(place)
                assert isinstance(address.type, Seq)
                stride = self._layout.stride(address.type.element)
                return _Value([f"len({address.word(0)})" + f" // {stride}" * (stride > 1)], 1)
            case ir.Repeat(operand, count):
                type_, element = self._type(target), self._operand(operand)
                assert isinstance(type_, Seq)
                self._check_size(element, type_.element)
                arguments = f"{_padded(element)}, {self._scalar(count)}, {self._constant(type_.element)}"
                return _Value([f"run.repeat({arguments})"], 1)
            case ir.SameRange(left, left_start, right, right_start, count):
                sides = self._range("copies", left, left_start, count), self._range("copies", right, right_start, count)
                return _Value([" == ".join(sides)], 1)
            case _:
                assert_never(value)

    def _binary(self, operator: ir.Operator, left: str, right: str) -> str:
        if operator in ("/", "%"):
            left, right = self._temporary(left), self._temporary(right)
            if operator == "%":
                return f"{left} % abs({right}) if {left} >= 0 else -(-{left} % abs({right}))"
            return f"{left} // {right} if ({left} < 0) == ({right} < 0) else -(-{left} // {right})"
        return f"{left} {_INFIX.get(operator, operator)} {right}"

    def _not_too_large(self, text: str) -> str:
        """A few dozen rounds of squaring would fill the memory."""
        if self._largest_bits:
            text, ending = self._temporary(text), self._ending("unfinished", "a number grew too large")
            self._add(f"if {text}.bit_length() > {self._largest_bits}: {ending}")
        return text

    def _build(self, fields: list[_Value], variant: int, type_: Type) -> _Value:
        if isinstance(type_, Seq):
            for field in fields:
                self._check_size(field, type_.element)
            return _Value([_joined(field if field.size else _holes(1) for field in fields).listed()], 1)
        if isinstance(type_, Box):
            self._check_size(fields[0], type_.target)
            return _Value([fields[0].listed(), "0"], 2)
        for field, (_, wanted) in zip(fields, self._layout.fields(type_, variant), strict=True):
            self._check_size(field, wanted)
        value = _joined([_Value([str(variant)], 1), *fields] if self._layout.is_tagged(type_) else fields)
        return _joined([value, _holes(self._layout.size(type_) - value.size)])

    # Places

    def _type(self, place: ir.Place) -> Type:
        return ir.place_type(place, self._function, self._program.adts)

    def _address(self, place: ir.Place) -> _Address:
        local, type_ = place.local, self._function.locals[place.local].type
        in_block = local in self._text.in_blocks
        address = _Address(f"m{local}", "", 0, type_) if in_block else _Address(f"v{local}_", None, 0, type_)
        for step in place.path:
            inner = ir.step_type(address.type, step, self._program.adts)
            match step:
                case ir.Field(index, variant):
                    offset = address.offset + self._layout.fields(address.type, variant)[index][0]
                    address = _Address(address.block, address.base, offset, inner)
                case ir.Deref():
                    address = _Address(self._temporary(address.word(0)), self._temporary(address.word(1)), 0, inner)
                case ir.Index(number):
                    stride = self._layout.stride(inner)
                    base = self._address(ir.Place(number)).word(0) + f" * {stride}" * (stride > 1)
                    address = _Address(self._temporary(address.word(0)), self._temporary(base), 0, inner)
                case _:
                    assert_never(step)
        return address

    def _scalar(self, operand: ir.Operand) -> str:
        return _literal(operand.value) if isinstance(operand, ir.Const) else self._address(operand.place).word(0)

    def _operand(self, operand: ir.Operand) -> _Value:
        if isinstance(operand, ir.Const):
            return _Value([_literal(operand.value)], 1)
        address = self._address(operand.place)
        value = self._load(address, self._layout.size(address.type))
        if isinstance(address.type, Int | Bool | SharedRef):
            return value
        if isinstance(operand, ir.Copy):
            if not self._layout.holds_sequence(address.type):
                return value
            return self._unpacked(f"run.copy({value.listed()}, {self._constant(address.type)})", value.size)
        if address.base is None:
            self._moved += value.items
            return value
        value = self._held(value)
        self._put(address, _holes(value.size))
        return value

    def _operands(self, operands: Sequence[ir.Operand]) -> list[_Value]:
        """A word of a block is read before a later move can leave a hole there."""
        last = max((at for at, each in enumerate(operands) if isinstance(each, ir.Move)), default=0)
        values: list[_Value] = []
        for at, operand in enumerate(operands):
            value = self._operand(operand)
            values.append(self._held(value) if at < last and any("[" in item for item in value.items) else value)
        return values

    def _load(self, address: _Address, size: int) -> _Value:
        if size > SMALL:
            return _Value([f"*{address.block}[{address.at(0)}:{address.at(size)}]"], size)
        return _Value([address.word(word) for word in range(size)], size)

    def _held(self, value: _Value) -> _Value:
        """The value as it is now, whatever is written next."""
        items: list[str] = []
        for item in value.items:
            self._temporaries += 1
            self._add(f"t{self._temporaries} = {item.lstrip('*')}")
            items.append(f"{'*' * (item[0] == '*')}t{self._temporaries}")
        return _Value(items, value.size)

    def _unpacked(self, words: str, size: int) -> _Value:
        return self._load(_Address(self._temporary(words), "", 0, Bool()), size)

    def _store(self, place: ir.Place, value: _Value) -> None:
        address = self._address(place)
        self._check_size(value, address.type)
        if address.base is None:
            written = {address.word(word) for word in range(value.size)}
            self._moved = [variable for variable in self._moved if variable not in written]
            if place.path:
                self._partial.add(place.local)
        self._put(address, value)

    def _put(self, address: _Address, value: _Value) -> None:
        if value.size > SMALL:
            return self._add(f"{address.block}[{address.at(0)}:{address.at(value.size)}] = {value.listed()}")
        targets = [address.word(word) for word in range(value.size)]
        if value.is_packed():
            return self._add(f"{', '.join(targets)} = {value.listed()}")
        # One word after another is faster, and right unless a later one reads what an earlier one wrote.
        if any(address.block in item if address.base is None else "[" in item for item in value.items[1:]):
            return self._add(f"{', '.join(targets)} = {', '.join(value.items)}")
        return self._add("; ".join(map("{} = {}".format, targets, value.items))) if targets else None

    def _punch(self) -> None:
        if self._moved:
            self._add(" = ".join([*self._moved, "H"]))
            self._moved = []

    def _check_size(self, value: _Value, type_: Type) -> None:
        if value.size != self._layout.size(type_):
            raise InternalError(f"`{self._function.name}` takes a value of {value.size} words for one of {type_}")


def _padded(element: _Value) -> str:
    return element.listed() if element.size else "[H]"
