"""Read one function's MIR dump. A line that we do not know becomes `Refused`, and a dump that makes no sense an error.

The verbose dump gives strings and characters as numbers, so no text of the user's but names can confuse the reader.
"""

import re
from collections.abc import Callable

from ... import limits
from ...diagnostics import InputError, Span
from .. import refusal
from ..driver.text import Extent
from . import mir, types
from .names import DEFINITION, Names
from .type_reader import Context, TypeReader
from .types import Ty

Locate = Callable[[Extent], Span | None]

_N = r"([0-9]{1,9})"
_EXTENT = rf"(?:(.+):{_N}:{_N}: {_N}:{_N})?"
_NOTE = re.compile(rf"scope {_N} at ?{_EXTENT}")
_CALLEE = re.compile(rf"// \+ span: {_EXTENT}")
_CLOSURE = re.compile(r"\{closure@.*?:\d+:\d+: \d+:\d+[^}]*\}")
_BLOCK = re.compile(rf"bb{_N}( \(cleanup\))?: \{{$")
_SCOPE = re.compile(rf"scope {_N} \{{$")
_DECLARATION = re.compile(rf"let (?:mut )?_{_N}: ")
_VARIABLE = re.compile(r"debug (?:r#)?(\w+) => ")
_ALLOCATION = re.compile(rf"^alloc{_N} \((?:static: (.*?)(?:, size: .*|, error.*|\))$|size: .*\{{\n((?: .*\n)*))", re.M)
_LOCAL = re.compile(rf"_{_N}")
_NUMBER = re.compile(_N)
_TARGET = re.compile(rf"bb{_N}")
_CASE = re.compile(rf"([0-9]{{1,39}}): bb{_N}, ")
_VARIANT = re.compile(r" as (?:r#)?(\w+)\)")
_FIELD_NAME = re.compile(r"[\w#]+: ")
_ELEMENT = re.compile(r"\[(-?[0-9]{1,9}) of [0-9]+\]")
_PART = re.compile(rf"\[{_N}?(?::(-[0-9]{{1,9}})?|\.\.{_N})\]")
_OPERATION = re.compile(
    r"((?:Add|Sub|Mul)(?:WithOverflow)?|Div|Rem|Bit(?:And|Or|Xor)|Sh[lr]|Eq|Ne|[LG][te]|Not|Neg|PtrMetadata)\("
)
_SCALAR = re.compile(r"(?:ConstValue\(Scalar|ValTree\(Leaf)\(0x([0-9a-f]{1,32})\): ")
_POINTER = re.compile(rf"ConstValue\((?:Scalar\(alloc{_N}(?:<imm>)?\)|Slice \{{ alloc_id: alloc{_N}, meta: {_N} \}}): ")
_BYTES = re.compile(r"ValTree\(Branch\(\[((?:ValTree\(Leaf\(0x[0-9a-f]{2}\): u8\)(?:, )?)*)\]\): ")
_CAST = re.compile(r" \((\w+)(?:\((\w+).*)?\)$")
_MESSAGE = re.compile(r', "([^"]*)"')
_CALL_END = re.compile(rf" -> (?:\[return: bb{_N}, unwind[^\]]*\]|bb{_N}|unwind [\w()]+)$")
_CHECK_END = re.compile(rf".* -> \[success: bb{_N}, unwind[^\]]*\]$")
_DROP_END = re.compile(rf"\) -> \[return: bb{_N}, unwind[^\]]*\]$")
_JUMP = re.compile(rf"goto -> bb{_N}$|false(?:Edge|Unwind) -> \[real: bb{_N}, [^\]]*\]$")
_WITHOUT_EFFECT = (
    *("StorageLive(", "StorageDead(", "FakeRead(", "PlaceMention(", "AscribeUserType(", "ConstEvalCounter", "nop"),
    "BackwardIncompatibleDropHint(",
)
_FAKE_BORROW = re.compile(r"_[0-9]+ = &\S* ?fake ")


def read_body(text: str, context: Context, locate: Locate) -> mir.Body:
    return _Reader(context).body(text, locate)


def read_locals(text: str, context: Context) -> dict[int, Ty]:
    """Also from a later stage of MIR, whose statements we do not know."""
    return _Reader(context).locals(text)


class _Reader(TypeReader):
    def locals(self, text: str) -> dict[int, Ty]:
        lines = [line.strip() for line in text.partition("\n    bb0")[0].split("\n")]
        found = self._header(next((line for line in lines if line.startswith("fn ")), ""))
        for line in lines:
            self.start(line.partition("// ")[0].rstrip().removesuffix(";"))
            if declared := self.match(_DECLARATION):
                found[int(declared[1])] = self._declared()
        return found

    def body(self, text: str, locate: Locate) -> mir.Body:
        code, closed, allocations = text.partition("\n}\n")
        if not closed:
            raise refusal.unreadable("the end of this MIR", text[-80:])
        self._allocations = {int(found[1]): found for found in _ALLOCATION.finditer(allocations)}
        self._unwinding: set[int] = set()  # the lone targets of calls, which we take never to return
        lines = [line.strip() for line in code.split("\n") if line and not line.startswith(("|", "//"))]
        locals_ = self._header(lines[0] if lines else "")
        arity, captures = len(locals_), self._captures
        variables: list[mir.Variable] = []
        scopes: dict[int, int] = {}
        open_scopes = [0]
        blocks: dict[int, list[mir.Line]] = {}
        block: list[mir.Line] | None = None
        start, unwinding, fresh_call = None, False, False
        for line in lines[1:]:
            if line == "}":
                if block is None and len(open_scopes) > 1:
                    open_scopes.pop()
                block, unwinding = None, False
            elif unwinding or not line or line.startswith(_WITHOUT_EFFECT):
                continue
            elif line.startswith("//"):
                if block and line.startswith("// + def_id: "):
                    _name_closure(block, line, self.context.names)
                elif block and fresh_call and line.startswith("// + span: "):
                    # Rust reports a method's panic at the method's name, which is where its callee stands.
                    fresh_call, note = False, _CALLEE.match(line)
                    block[-1] = block[-1]._replace(span=_span(note, locate) or block[-1].span)
            elif found := _BLOCK.match(line):
                unwinding = bool(found[2])
                block = [] if unwinding else blocks.setdefault(int(found[1]), [])
            elif found := _SCOPE.match(line):
                # A parent has a lower number than its children, which also rules out a cycle.
                if int(found[1]) <= open_scopes[-1]:
                    raise refusal.unreadable("this MIR", line)
                scopes[int(found[1])] = open_scopes[-1]
                open_scopes.append(int(found[1]))
            else:
                statement, _, comment = line.partition("// ")
                note = _NOTE.search(comment)
                if note is None:
                    raise refusal.unreadable("this MIR", line)
                span = _span(note, locate)
                self.start(statement.rstrip().removesuffix(";"))
                if block is not None:
                    if not _FAKE_BORROW.match(line):
                        action = self._guarded()
                        fresh_call = isinstance(action, mir.Call) and isinstance(action.callee, mir.Constant)
                        block.append(mir.Line(action, span, int(note[1])))
                elif found := self.match(_DECLARATION):
                    locals_[int(found[1])] = self._declared()
                    start = start or span
                else:
                    name = self.need(_VARIABLE)[1]
                    variables.append(mir.Variable(name, self._place(), open_scopes[-1], span))
        if self._unwinding & blocks.keys():
            raise refusal.unreadable("this MIR", "a call that does not say where it returns")
        body = mir.Body(arity, locals_, tuple(variables), scopes, blocks, start, captures, self.context.hidden)
        _check_whole(body)
        return body

    def _header(self, line: str) -> dict[int, Ty]:
        self.start(line)
        self._captures: tuple[Ty, ...] = ()
        locals_: dict[int, Ty] = {}
        if line.startswith("fn ") and "(_1: " in line:
            self.position = line.index("(_1: ") + 1
            while self.take(f"_{len(locals_) + 1}: "):
                locals_[len(locals_) + 1] = self.type()
                self._captures = self.captures if len(locals_) == 1 else self._captures
                self.take(", ")
            self.expect(") -> ")
        return locals_

    def _declared(self) -> Ty:
        try:
            type_ = self.type()
            if not self.sees(" as UserTypeProjection"):
                self.finish()
        except InputError as error:
            if error.code == refusal.LIMIT:
                raise
            return Ty("foreign", f"the type `{self.text.partition(': ')[2][:80]}`")
        return type_

    def _guarded(self) -> mir.Action:
        try:
            action = self._action()
            self.finish()
        except InputError as error:
            return mir.Refused(error)
        return action

    def _action(self) -> mir.Action:
        if found := self.match(_JUMP):
            return mir.Goto(int(found[1] or found[2]))
        if self.take("return") or self.take("unreachable"):
            return mir.End(self.text == "return")
        if self.take("drop("):
            return mir.Drop(self._place(), int(self.need(_DROP_END)[1]))
        if self.take("switchInt("):
            operand, cases = self._operand(), list[tuple[int, int]]()
            self.expect(") -> ")
            listed = self.take("[")
            while found := self.match(_CASE):
                cases.append((int(found[1]), int(found[2])))
            self.expect("otherwise: " * listed)
            otherwise = int(self.need(_TARGET)[1])
            self.expect("]" * listed)
            return mir.Branch(operand, tuple(cases), otherwise)
        if self.take("assert("):
            expected = not self.take("!")
            return mir.Check(self._operand(), expected, self.need(_MESSAGE)[1], int(self.need(_CHECK_END)[1]))
        if self.sees("asm!"):
            raise InputError(refusal.CONSTRUCT, "inline assembly is not supported")
        target = self._place()
        self.expect(" = ")
        if not _CALL_END.search(self.text, max(self.position, len(self.text) - 80)):
            return mir.Assign(target, self._rvalue())
        callee = self._operand()
        self.expect("(")
        arguments = tuple(self.until(")", self._operand))
        after, unwinding = self.need(_CALL_END).groups()
        self._unwinding.update([int(unwinding)] if unwinding else [])
        return mir.Call(target, callee, arguments, int(after) if after else None)

    def _place(self) -> mir.Place:
        opened: list[bool] = []  # for each bracket, whether it dereferences
        while self.take("("):
            opened.append(self.take("*"))
        if len(opened) > limits.TYPE_SIZE:
            raise types.too_deep()
        local, steps = int(self.need(_LOCAL)[1]), list[mir.Step]()
        while True:
            if found := self.match(_ELEMENT):
                steps.append(mir.Step("element", int(found[1])))
            elif found := self.match(_PART):
                start, end = int(found[1] or 0), int(found[2] or found[3] or 0)
                # The empty part at the start of an array would pass for one that reaches to its end.
                steps.append(mir.Step("part", start, end=end) if end or not found[3] else mir.Step("part", "empty"))
            elif self.take("["):
                steps.append(mir.Step("index", int(self.need(_LOCAL)[1])))
                self.expect("]")
            elif not opened:
                return mir.Place(local, tuple(steps))
            elif opened.pop():
                self.expect(")")
                steps.append(mir.Step("deref"))
            elif self.take("."):
                index = int(self.need(_NUMBER)[1])
                self.expect(": ")
                steps.append(mir.Step("field", index, self.type()))
                self.expect(")")
            else:
                steps.append(mir.Step("variant", self.need(_VARIANT)[1]))

    def _operand(self) -> mir.Operand:
        if self.take("move "):
            return mir.Read(self._place(), True)
        if self.take("copy "):
            return mir.Read(self._place(), False)
        marked = self.take("const ")
        if self.take("ConstValue(ZeroSized: "):
            return mir.Constant("empty", self._constant_type())
        if found := self.match(_SCALAR):
            type_ = self._constant_type()
            return mir.Constant("scalar", type_, types.from_bits(int(found[1], 16), type_))
        if found := self.match(_BYTES):
            data = bytes.fromhex("".join(re.findall(r"0x(..)", found[1])))
            return mir.Constant("bytes", self._constant_type(), data=data)
        if found := self.match(_POINTER):
            return self._allocated(int(found[1] or found[2]), found[3], self._constant_type())
        if not marked or self.sees(("ConstValue(", "ValTree(")):
            self.fail()
        parameter = self.const_argument()
        return mir.Constant("parameter", parameter) if parameter else mir.Constant("path", self.path())

    def _constant_type(self) -> Ty:
        type_ = self.type()
        self.expect(")")
        return type_

    def _allocated(self, number: int, length: str | None, type_: Ty) -> mir.Constant:
        allocation = self._allocations.get(number)
        if type_.kind != "&":
            raise InputError(refusal.CONSTRUCT, "a `static mut` or an external static is not supported")
        if length == "0" or [part.name for part in type_.args[0].args] == ["u8", "0"]:
            return mir.Constant("bytes", type_)
        if allocation is None:
            self.fail()
        if allocation[2]:
            reader = TypeReader(self.context._replace(parameters={}))
            reader.start(allocation[2])
            return mir.Constant("static", reader.path())
        rows = [re.sub(r"^ *0x\w+ │", "", row).partition("│")[0] for row in allocation[3].split("\n")]
        try:
            data = bytes.fromhex("".join(rows))
        except ValueError:
            self.fail()
        if length and len(data) != int(length):
            self.fail()
        return mir.Constant("bytes", type_, data=data)

    def _rvalue(self) -> mir.Rvalue:
        if self.sees("&raw const (fake) "):
            # Taken only to read the length of a slice.
            self.expect("&raw const (fake) ")
            return mir.Borrow(self._place(), False)
        if self.sees(("&raw ", "&/*tls*/")):
            raise InputError(refusal.CONSTRUCT, "taking a raw pointer is not supported")
        if self.take("&"):
            if self.region():
                self.expect(" ")
            mutable = self.take("mut ")
            return mir.Borrow(self._place(), mutable)
        if self.sees(("move ", "copy ", "const ", "ConstValue(")):
            operand = self._operand()
            return self._cast(operand) if self.take(" as ") else operand
        if self.take("("):
            return mir.Aggregate("tuple", tuple(self.until(")", self._operand)))
        if self.take("["):
            return self._array()
        if self.match(_CLOSURE):
            return mir.Aggregate("closure", self._fields())
        if self.sees("{"):
            raise InputError(refusal.CONSTRUCT, "`async` code and coroutines are not supported")
        if self.take("discriminant("):
            place = self._place()
            self.expect(")")
            return mir.Discriminant(place)
        if found := self.match(_OPERATION):
            return mir.Operation(found[1], tuple(self.until(")", self._operand)))
        return mir.Aggregate("adt", type=self.path(), operands=self._fields())

    def _cast(self, operand: mir.Operand) -> mir.Cast:
        kind = _CAST.search(self.text, max(self.text.rfind(" (PointerCoercion("), self.text.rfind(" ("), 0))
        if kind is None:
            self.fail()
        whole, self.text = self.text, self.text[: kind.start()]
        type_ = self.type()
        self.finish()
        self.text, self.position = whole, len(whole)
        return mir.Cast((operand,), type_, kind[2] or kind[1])

    def _array(self) -> mir.Aggregate:
        if self.take("]"):
            return mir.Aggregate("array", ())
        first = self._operand()
        if self.take("; "):
            length = self.type()
            self.expect("]")
            return mir.Aggregate("repeat", (first,), length)
        self.take(", ")
        return mir.Aggregate("array", (first, *self.until("]", self._operand)))

    def _fields(self) -> tuple[mir.Operand, ...]:
        def named() -> mir.Operand:
            self.need(_FIELD_NAME)
            return self._operand()

        if self.take(" { "):
            return tuple(self.until(" }", named))
        return tuple(self.until(")", self._operand)) if self.take("(") else ()


def _span(note: re.Match[str] | None, locate: Locate) -> Span | None:
    if note is None or not note.groups()[-1]:
        return None
    file, line, column, end_line, end_column = note.groups()[-5:]
    return locate(Extent(int(line), int(column), int(end_line), int(end_column), False, file))


def _name_closure(block: list[mir.Line], comment: str, names: Names) -> None:
    action, found = block[-1].action, DEFINITION.search(comment)
    if found and isinstance(action, mir.Assign) and isinstance(action.value, mir.Aggregate):
        value = action.value._replace(closure=names.of(found))
        block[-1] = block[-1]._replace(action=mir.Assign(action.target, value))


def _check_whole(body: mir.Body) -> None:
    """Later stages rely on every block ending in its only terminator, and on every name being declared."""
    if 0 not in body.blocks or 0 not in body.locals:
        raise refusal.unreadable("this MIR", "a function without its first block or its result")
    for variable in body.variables:
        if variable.place.local not in body.locals:
            raise refusal.unreadable("this MIR", f"debug {variable.name}")
    for number, block in body.blocks.items():
        places = [place for line in block for place in mir.mentioned(line.action)]
        indices = {local for place in places for local in mir.indices(place)}
        if not (
            block
            and not isinstance(block[-1].action, mir.Assign)
            and all(isinstance(line.action, mir.Assign | mir.Refused) for line in block[:-1])
            and all(target in body.blocks for target in mir.successors(block[-1].action))
            and all(local in body.locals for local in indices.union(place.local for place in places))
        ):
            raise refusal.unreadable("this MIR", f"bb{number}")
