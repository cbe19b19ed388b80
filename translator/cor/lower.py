"""Lower a checked COR program to the core."""

from collections.abc import Iterator
from typing import assert_never, cast

from ..core import ir
from ..core import types as core
from ..diagnostics import Span
from . import syntax
from .check import CheckedBlock, CheckedFunction, CheckedProgram
from .layout import Layout
from .rules import Typing
from .syntax import Token
from .types import Type, is_bool


def lower(program: CheckedProgram, entry: str, file: str) -> ir.Program:
    reached = _reached(program, entry)
    layout = Layout([*program.named_types, *(type_ for function in reached for type_ in _types(function))])
    functions = [_Lowering(function, layout).run() for function in reached]
    result = program.functions[entry].signature.result
    false_fails = result.kind == "own" and is_bool(result.target)
    by_name = {function.name: function for function in functions}
    return ir.Program(file, "cor", entry, by_name, layout.adts(), false_fails)


def _reached(program: CheckedProgram, entry: str) -> list[CheckedFunction]:
    """In the order of the source."""
    seen, todo = {entry}, [entry]
    while todo:
        for block in program.functions[todo.pop()].function.blocks:
            callees = {call.function.text for call in block.instructions if isinstance(call, syntax.Call)} - seen
            seen |= callees
            todo += callees
    return [function for name, function in program.functions.items() if name in seen]


def _types(function: CheckedFunction) -> Iterator[Type]:
    yield from function.signature.parameters
    yield function.signature.result
    for block in function.blocks:
        for typing in block.instructions + block.exits:
            yield from typing.used.values()
            yield from typing.bound.values()


class _Lowering:
    def __init__(self, checked: CheckedFunction, layout: Layout) -> None:
        self.checked = checked
        self.layout = layout
        self.locals: list[ir.Local] = []
        self.variables: dict[tuple[str, Type], ir.Place] = {}
        self.positions = {block.block.label.text: position for position, block in enumerate(checked.blocks)}
        self.arms: list[ir.Block] = []  # they follow the source's own blocks
        self.statements: list[ir.Statement] = []
        # Of the statement being lowered.
        self.typing = Typing({}, {})
        self.span = checked.function.name.span

    def run(self) -> ir.Function:
        function, signature, checked_blocks = self.checked
        for parameter, type_ in zip(function.parameters, signature.parameters, strict=True):
            self._variable(parameter.name, type_)
        blocks = [self._block(block) for block in checked_blocks]
        name, arity, result = function.name, len(function.parameters), self.layout.variable(signature.result)
        return ir.Function(name.text, arity, tuple(self.locals), result, (*blocks, *self.arms), name.span)

    def _block(self, checked: CheckedBlock) -> ir.Block:
        label, instructions, terminator = checked.block
        self.statements = []
        for instruction, typing in zip(instructions, checked.instructions, strict=True):
            self.typing, self.span = typing, instruction.span
            self._instruction(instruction)
        statements = tuple(self.statements)
        return ir.Block(statements, self._terminator(terminator, checked.exits), label.text)

    def _terminator(self, terminator: syntax.Terminator, exits: list[Typing]) -> ir.Terminator:
        match terminator:
            case syntax.Goto(label):
                return ir.Goto(self.positions[label.text])
            case syntax.Return(variable, span):
                self.typing = exits[0]
                return ir.Return(ir.Move(self._used(variable)), span)
            case syntax.Match(variable, arms, span):
                zero, one = (self._arm(variable, arms[side], side, exits[side], span) for side in (0, 1))
                if is_bool(self._type(variable).target):
                    return ir.If(ir.Copy(self._target(variable)), one, zero)
                return ir.Switch(self._target(variable), (zero, one))
            case _:
                assert_never(terminator)

    def _arm(self, source: Token, arm: syntax.Arm, side: int, typing: Typing, span: Span) -> int:
        self.statements, self.typing, self.span = [], typing, span
        pointer, payload = self._type(source), self._bound(arm.variable)
        if not is_bool(pointer.target):
            self._take(payload, pointer, self._target(source).then(ir.Field(0, side)))
        elif pointer.kind == "own":
            self._assign(payload, ir.Build(()))
        else:
            # A core bool has no payload to point to. Any unit will do, since all units are alike.
            self._take(payload, pointer, self._temporary(core.UNIT, ir.Build(())))
        self._release(source)
        self.arms.append(ir.Block(tuple(self.statements), ir.Goto(self.positions[arm.label.text])))
        return len(self.positions) + len(self.arms) - 1

    def _instruction(self, instruction: syntax.Instruction) -> None:
        emit, span = self.statements.append, self.span
        match instruction:
            case syntax.Drop(variables):
                self.statements += [ir.Drop(self._used(variable), span) for variable in variables]
            case syntax.Operation():
                self._operation(instruction)
            case syntax.Borrow(target, _, source):
                self._assign(self._bound(target), ir.Borrow(self._target(source), mutable=True))
            case syntax.Immut(variable):
                self._assign(self._bound(variable), ir.Borrow(self._target(variable), mutable=False))
                self._release(variable)
            case syntax.Swap(left, right):
                emit(ir.Swap(self._target(left), self._target(right), span))
            case syntax.Box(target, source):
                self._box(target, source)
            case syntax.Deref(target, source):
                self._deref(target, source)
            case syntax.Copy(target, source):
                self._assign(self._bound(target), ir.Copy(self._target(source)))
            case syntax.Call(target, function, _, arguments):
                emit(ir.Call(self._bound(target), function.text, self._moves(*arguments), span))
            case syntax.Literal(target, value):
                self._assign(self._bound(target), ir.Build(()) if value is None else ir.Const(value))
            case syntax.Rand(target):
                self._assign(self._bound(target), ir.Arbitrary())
            case syntax.Inject(target, side, _, source):
                boolean = is_bool(self.typing.bound[target.text].target)
                self._assign(
                    self._bound(target), ir.Const(side == 1) if boolean else ir.Build(self._moves(source), side)
                )
            case syntax.Pair(target, left, right):
                self._assign(self._bound(target), ir.Build(self._moves(left, right)))
            case syntax.Split(left, right, source):
                # A pair is never its own part, so neither part is stored over the source.
                for index, part in enumerate((left, right)):
                    self._take(self._bound(part), self._type(source), self._target(source).then(ir.Field(index)))
                self._release(source)
            case syntax.Condition(keyword, variable):
                holds = ir.Copy(self._target(variable))
                message = f"assertion failed: *{variable.text}"
                emit(ir.Assert(holds, message, span) if keyword == "assert" else ir.Assume(holds, span))
            case syntax.Cast() | syntax.Intro() | syntax.Now() | syntax.Order():
                pass  # only lifetimes change, and the core has none
            case _:
                assert_never(instruction)

    def _operation(self, operation: syntax.Operation) -> None:
        left, right = (
            ir.Copy(self._target(operand)) if isinstance(operand, Token) else ir.Const(operand.value)
            for operand in (operation.left, operation.right)
        )
        if operation.operator in ("/", "%") and not (isinstance(right, ir.Const) and right.value):
            nonzero = self._temporary(core.BOOL, ir.Binary("!=", right, ir.Const(0)))
            self.statements.append(ir.Assert(ir.Copy(nonzero), "division by zero", self.span))
        self._assign(self._bound(operation.target), ir.Binary(cast(ir.Operator, operation.operator), left, right))

    def _box(self, target: Token, source: Token) -> None:
        """`let *y = x`. A stored owner gets back the box that its variable goes without."""
        pointer = self._type(source)
        value = ir.Build(self._moves(source)) if pointer.kind == "own" else ir.Move(self._used(source))
        if self.layout.is_wrapped(pointer):
            value = ir.Build((ir.Move(self._temporary(self.layout.unwrapped(pointer), value)),))
        self._assign(self._bound(target), value)

    def _deref(self, target: Token, source: Token) -> None:
        """`let y = *x`."""
        outer = self._type(source)
        inner, stored = outer.target, self._target(source)
        if self.layout.is_wrapped(inner):
            stored = stored.then(ir.Field(0))
        if outer.kind == "own":
            value = ir.Move(stored.then(ir.DEREF) if inner.kind == "own" else stored)
        elif inner.kind == "immut":
            value = ir.Copy(stored)
        else:
            value = ir.Borrow(stored.then(ir.DEREF), mutable=outer.kind == "mut")
        result = self._bound(target)
        if result == self._used(source):
            # `let x = *x` on a type like `mu X. own X`: the old reference must be released before it is replaced.
            held = self._temporary(self.locals[result.local].type, value)
            self._release(source)
            self._assign(result, ir.Move(held))
        else:
            self._assign(result, value)
            self._release(source)

    def _take(self, target: ir.Place, pointer: Type, part: ir.Place) -> None:
        """Hand a part on to a new variable, with the same kind of pointer as the whole had."""
        self._assign(target, ir.Move(part) if pointer.kind == "own" else ir.Borrow(part, pointer.kind == "mut"))

    def _release(self, name: Token) -> None:
        """End a mutable reference whose parts were reborrowed."""
        if self._type(name).kind == "mut":
            self.statements.append(ir.Drop(self._used(name), self.span))

    def _assign(self, target: ir.Place, value: ir.Rvalue) -> None:
        self.statements.append(ir.Assign(target, value, self.span))

    def _moves(self, *names: Token) -> tuple[ir.Move, ...]:
        return tuple(ir.Move(self._used(name)) for name in names)

    def _type(self, name: Token) -> Type:
        return self.typing.used[name.text]

    def _target(self, name: Token) -> ir.Place:
        """The place of `*name`."""
        place = self._used(name)
        return place if self._type(name).kind == "own" else place.then(ir.DEREF)

    def _used(self, name: Token) -> ir.Place:
        return self._variable(name, self._type(name))

    def _bound(self, name: Token) -> ir.Place:
        return self._variable(name, self.typing.bound[name.text])

    def _variable(self, name: Token, type_: Type) -> ir.Place:
        """One local for each name and type, so that all jumps to a label agree on where a variable is."""
        key = (name.text, self.layout.canonical[type_])
        if key not in self.variables:
            self.variables[key] = self._local(name.text, self.layout.variable(type_))
        return self.variables[key]

    def _temporary(self, type_: core.Type, value: ir.Rvalue) -> ir.Place:
        place = self._local("", type_)
        self._assign(place, value)
        return place

    def _local(self, name: str, type_: core.Type) -> ir.Place:
        self.locals.append(ir.Local(name, type_))
        return ir.Place(len(self.locals) - 1)
