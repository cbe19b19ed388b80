"""Lower one instance of a function from MIR to the core."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from ..core import ir
from ..core.types import UNIT
from ..diagnostics import InputError, Span
from . import arithmetic, mir, refusal, types
from .builder import Builder, Slot, Value, expect_type, scalar
from .calls import Caller
from .captures import complete_captures
from .catalog import in_library
from .facts import callee_name, is_overflow_check
from .formatting import panic_message
from .items import Instance, Known
from .layout import unsupported
from .types import Ty

if TYPE_CHECKING:
    from .program import Lowering

_CHECKS = {
    "attempt to divide": "attempt to divide by zero",
    "attempt to calculate the remainder": "attempt to calculate the remainder with a divisor of zero",
    "index out of bounds": "index out of bounds",
}


class BodyLowering:
    def __init__(self, program: Lowering, instance: Instance, span: Span, known: Known) -> None:
        """A model takes the span of the call that it is lowered for."""
        self._program, self._resolver, self._layout = program, program.resolver, program.layout
        self._facts = program.facts(instance.definition)
        self._body = self._facts.body
        self._environment = self._resolver.environment(instance)
        self._library = in_library(instance.definition)
        self._code = Builder(self._layout, span)
        self._caller = Caller(program, self._code, known.text)
        self._slots: dict[int, Slot] = {}
        self._views: dict[int, Ty] = {}  # the temporaries that see an array as a slice, and what they really are
        self._constants = {local: ir.Const(number) for local, number in known.numbers}
        self._indices: dict[int, int] = {}  # in the branch being written, what each index is
        self._blocks: dict[int, int] = {}
        self._waiting: list[int] = []
        self._in_macro = False

    def lower(self, name: str) -> ir.Function:
        code = self._code
        try:
            for local in range(1, self._body.arity + 1):
                self._local(local)
            result = self._layout.lower(self._type(self._body.locals[0]))
            code.end(ir.Goto(self._block(0)))
            while self._waiting:
                number = self._waiting.pop()
                code.enter(self._blocks[number])
                self._lower_block(self._body.blocks[number])
        except InputError as error:
            if self._in_macro:
                self._refuse_variables()
            raise refusal.place(error, code.span) from None
        return code.finish(name, self._body.arity, result, self._library)

    def _refuse_variables(self) -> None:
        """What `vec![…]` expands to means nothing to its user, but the type of their variable does."""
        for _, place, _, span in self._body.variables:
            if span is not None:
                with refusal.at(span):
                    self._local(place.local)

    def _type(self, term: Ty) -> Ty:
        return self._resolver.concrete(term, self._environment)

    def _block(self, number: int) -> int:
        if number not in self._blocks:
            self._blocks[number] = self._code.new_block()
            self._waiting.append(number)
        return self._blocks[number]

    def _lower_block(self, lines: list[mir.Line]) -> None:
        for index, line in enumerate(lines):
            span = self._facts.span(line)
            self._code.span, self._in_macro = span or self._code.span, span is None
            match line.action, lines[-1].action:
                case mir.Assign(target, mir.Discriminant(place)), mir.Branch(mir.Read(tested, _)) as branch if (
                    target == tested and index == len(lines) - 2 and self._facts.uses[target.local] == 1
                ):
                    for _ in self._each_index(line.action):
                        self._switch(self._place(place), branch, self._type(self._body.locals[target.local]))
                        self._code.enter(self._code.new_block())
                    return self._code.end(ir.Unreachable())
                case mir.Assign(target, value), _:
                    if target.local not in self._facts.unused:
                        for _ in self._each_index(line.action):
                            self._assign(target, self._completed(value, target, lines, index))
                case mir.Refused(error), _:
                    raise InputError(error.code, error.message, help=error.help)
                case action, _:
                    for _ in self._each_index(action):
                        self._code.end(self._terminator(action))
                        self._code.enter(self._code.new_block())
                    self._code.end(ir.Unreachable())

    def _each_index(self, action: mir.Action) -> Iterator[None]:
        """An array is a tuple, so a line that indexes one is written once for each element that it may mean."""
        for place in mir.mentioned(action):
            for depth, (kind, local, _) in enumerate(place.steps):
                if kind == "index" and local not in self._indices:
                    array = self._place(place._replace(steps=place.steps[:depth])).type
                    index = self._operand(mir.Read(mir.Place(int(local)), False)).operand
                    for number in self._code.each_number(index, 0, len(self._layout.variants(array)[0].fields) - 1):
                        self._indices[int(local)] = number
                        yield from self._each_index(action)
                        del self._indices[int(local)]
                    return
        yield

    def _local(self, local: int) -> Slot:
        if local not in self._slots:
            type_ = self._views.get(local) or self._type(self._body.locals[local])
            if local in self._facts.lasting:
                self._slots[local] = self._code.local(Ty("adt", types.BOX, (type_,))).deref()
            else:
                self._slots[local] = self._code.local(type_, self._facts.names.get(local, ""))
        return self._slots[local]

    def _place(self, place: mir.Place) -> Slot:
        slot, variant = self._local(place.local), 0
        for kind, key, type_ in place.steps:
            variants = self._layout.variants(slot.type)
            if kind == "deref":
                slot = slot.deref()
            elif kind == "variant" and key in (names := [variant.name for variant in variants]):
                variant = names.index(str(key))
            elif isinstance(key, int) and variants:
                index, fields = self._indices[key] if kind == "index" else key, variants[variant].fields
                if index >= len(fields):
                    raise refusal.unreadable("this field", f"{slot.type}.{index}")
                expect_type(fields[index], self._type(type_) if type_ else fields[index])
                slot, variant = Slot(slot.place.then(ir.Field(index, variant)), fields[index]), 0
            else:
                raise refusal.unreadable("this part of a value", f"{slot.type}.{key}")
        return slot

    def _operand(self, operand: mir.Operand) -> Value:
        if isinstance(operand, mir.Constant):
            return self._constant(operand)
        slot = self._place(operand.place)
        if operand.place.local in self._constants:
            return Value(self._constants[operand.place.local], slot.type)
        return slot.take() if operand.move else Value(ir.Copy(slot.place), slot.type)

    def _constant(self, constant: mir.Constant) -> Value:
        code = self._code
        if constant.kind == "path" and (limit := arithmetic.named_limit(constant.type)):
            return limit
        if constant.kind in ("path", "static"):
            value = self._caller.constant(self._resolver.reference(constant.type, self._environment))
            return code.lasting(value) if constant.kind == "static" else value
        type_ = self._type(constant.type)
        self._layout.lower(type_.args[0] if constant.kind == "parameter" else type_)
        match constant.kind:
            case "scalar" if types.is_scalar(type_):
                return scalar(constant.number, type_)
            case "parameter" if type_.kind == "value":
                return scalar(int(type_.name), type_.args[0])
            case "empty" if self._layout.lower(type_) == UNIT:
                return code.compute(type_, ir.Build(()))
            case "empty" if [variant.fields for variant in self._layout.variants(type_)] == [()]:
                return code.compute(type_, ir.Build(()))
            case "bytes" if type_.args[0] is types.STR:
                return code.lasting(Value(ir.Const(self._program.literal(constant.data)), types.STR))
            case "bytes" if type_.args[0].kind == "array" and type_.args[0].args[0].name == "u8":
                array = code.local(type_.args[0])
                code.build(array, [Value(ir.Const(byte), array.type.args[0]) for byte in constant.data])
                return code.lasting(array.take())
        raise InputError(refusal.CONSTRUCT, f"a literal of type `{type_}` is not supported")

    def _completed(self, value: mir.Rvalue, target: mir.Place, lines: list[mir.Line], index: int) -> mir.Rvalue:
        if not (isinstance(value, mir.Aggregate) and value.kind == "closure"):
            return value
        closure = self._place(target).type
        if closure.kind != "closure" or closure.name != value.closure:
            raise refusal.unreadable("this closure", value.closure)
        captured = self._layout.variants(closure)[0].fields
        if len(value.operands) == len(captured):
            return value
        operands = complete_captures(
            value.operands,
            self._resolver.catalog.body(closure.name),
            captured,
            self._body,
            lines[max(0, index - len(captured)) : index],
            self._layout,
            lambda place: self._place(place).type,
            "macro_rules" in self._resolver.catalog.crate.words,
        )
        return value._replace(operands=tuple(operands))

    def _target(self, place: mir.Place) -> Iterator[Slot]:
        """Where to put a new value. A local that lives in a box gets a new box around it."""
        slot = self._place(place)
        if place.steps or place.local not in self._facts.lasting:
            yield slot
            return
        yield (content := self._code.local(slot.type))
        self._code.emit(ir.Assign(ir.Place(slot.place.local), ir.Build((content.take().operand,)), self._code.span))

    def _assign(self, target: mir.Place, value: mir.Rvalue) -> None:
        code = self._code
        match value:
            case mir.Operation(name, operands) if self._place(target).type is Ty("adt", name):
                # A struct of the user's that is called like an operation, say `Add(1, 2)`, is printed like one.
                self._assign(target, mir.Aggregate("adt", operands, Ty("segment", name, (types.ROOT,))))
            case mir.Aggregate():
                values = [self._operand(operand) for operand in value.operands]
                for slot in self._target(target):
                    self._aggregate(slot, value, values)
            case mir.Borrow(place, mutable):
                lender = self._place(place)
                type_ = self._viewing(target, Ty("&mut" if mutable else "&", "", (lender.type,)))
                for slot in self._target(target):
                    expect_type(type_, slot.type)
                    code.assign(slot, ir.Borrow(lender.place, mutable))
            case _:
                result = self._evaluate(value, target)
                self._viewing(target, result.type)
                for slot in self._target(target):
                    code.store(slot, result)
                self._remember(target, result.operand)

    def _remember(self, target: mir.Place, value: ir.Operand | None) -> None:
        if isinstance(value, ir.Const) and target.local in self._facts.definitions and not self._indices:
            self._constants[target.local] = value

    def _viewing(self, target: mir.Place, type_: Ty) -> Ty:
        """A reference to a slice that can only be one array keeps that array's type."""
        if not target.steps and type_.kind in ("&", "&mut"):
            declared, array = self._type(self._body.locals[target.local]), type_.args[0]
            if array.kind == "array" and declared is Ty(type_.kind, "", (Ty("slice", "", array.args[:1]),)):
                if target.local not in self._slots:
                    self._views[target.local] = type_
                elif self._slots[target.local].type is not type_:
                    raise unsupported(declared.args[0])
        return type_

    def _evaluate(self, value: mir.Rvalue, target: mir.Place) -> Value:
        code, caller = self._code, self._caller
        match value:
            case mir.Read() | mir.Constant():
                return self._operand(value)
            case mir.Discriminant(place):
                return caller.discriminant(self._place(place), self._place(target).type)
            case mir.Cast((operand,), type_, kind):
                return caller.cast(self._operand(operand), self._type(type_), kind)
            case mir.Operation("PtrMetadata", (operand,)):
                array = code.slot(self._operand(operand)).deref()
                return Value(ir.Const(len(code.fields(array))), types.USIZE)
            case mir.Operation(name, operands):
                values = [self._operand(operand) for operand in operands]
                result = arithmetic.operate(code, name.removesuffix("WithOverflow"), values, caller.model)
                if name.endswith("WithOverflow"):
                    return code.compute(
                        Ty("tuple", "", (result.type, types.BOOL)), ir.Build((result.operand, ir.Const(False)))
                    )
                return result
        raise AssertionError(value)

    def _aggregate(self, slot: Slot, value: mir.Aggregate, values: list[Value]) -> None:
        if value.kind == "adt" and value.type is not None:
            self._caller.construct(self._resolver.reference(value.type, self._environment), values, slot)
        elif value.kind == "repeat":
            count = len(self._code.fields(slot))
            self._code.build(
                slot, [self._operand(_copied(value.operands[0])) for _ in range(count - 1)] + values[:count]
            )
        else:
            self._code.build(slot, values)

    def _terminator(self, action: mir.Action) -> ir.Terminator:
        code = self._code
        match action:
            case mir.Goto(target) | mir.Drop(_, target):
                return ir.Goto(self._block(target))
            case mir.End(True):
                return ir.Return(self._local(0).take().operand, code.span)
            case mir.Branch():
                return self._branch(action)
            case mir.Check(condition, expected, message, target):
                if not is_overflow_check(action):
                    known = [text for start, text in _CHECKS.items() if message.startswith(start)]
                    if not known:
                        raise refusal.unreadable("this check", message)
                    holds = self._operand(condition).operand
                    holds = holds if expected else code.negation(holds)
                    if holds != ir.Const(True):
                        code.emit(ir.Assert(holds, known[0], code.span))
                return ir.Goto(self._block(target))
            case mir.Call():
                return self._call(action)
        return ir.Unreachable()

    def _branch(self, branch: mir.Branch) -> ir.Terminator:
        code, (operand, type_) = self._code, self._operand(branch.operand)
        if not types.is_scalar(type_):
            raise refusal.unreadable("a branch on this type", types.show(type_))
        cases = {types.from_bits(bits, type_): target for bits, target in branch.cases}
        if isinstance(operand, ir.Const):
            return ir.Goto(self._block(cases.get(operand.value, branch.otherwise)))
        if type_ is types.BOOL:
            return ir.If(operand, *(self._block(cases.get(truth, branch.otherwise)) for truth in (1, 0)))
        for number, target in cases.items():
            equal, following = code.binary("==", operand, number), code.new_block()
            code.end(ir.If(equal, self._block(target), following))
            code.enter(following)
        return ir.Goto(self._block(branch.otherwise))

    def _switch(self, slot: Slot, branch: mir.Branch, type_: Ty) -> None:
        cases = {types.from_bits(bits, type_): target for bits, target in branch.cases}
        targets = [
            self._block(cases.get(number, branch.otherwise)) for number in self._program.discriminants(slot.type)
        ]
        self._code.end(ir.Switch(slot.place, tuple(targets)) if targets else ir.Unreachable())

    def _call(self, call: mir.Call) -> ir.Terminator:
        texts = [text for text in map(self._facts.text, call.arguments) if text is not None]
        if self._facts.is_message_only(call):
            if call.target is None:
                message = texts[0] if texts else self._caller.message
                return ir.Fail(panic_message(callee_name(call), message, self._assertion(call)), self._code.span)
            for slot in self._target(call.result) if call.result.local not in self._facts.unused else ():
                self._code.assign(slot, ir.Build(()))
        else:
            if isinstance(call.callee, mir.Constant) and call.callee.type.kind == "item":
                callee = self._reference(call)
                invoke = partial(self._caller.call, callee, text=texts[-1] if texts else None)
            else:
                invoke = partial(self._caller.call_value, self._code.slot(self._operand(call.callee)))
            arguments = [self._operand(argument) for argument in call.arguments]
            for slot in self._target(call.result):
                invoke(arguments, slot)
                self._remember(call.result, self._code.constant_in(slot))
        return ir.Unreachable() if call.target is None else ir.Goto(self._block(call.target))

    def _reference(self, call: mir.Call) -> Instance:
        assert isinstance(call.callee, mir.Constant)
        path = call.callee.type.args[1]
        match path.args[0].args, call.arguments:
            case (Ty(kind="slice"),), (mir.Read(mir.Place(local, ())), *_) if local in self._views:
                # A method of slices, called on an array: the models have it on arrays.
                path = Ty("segment", path.name, (Ty("impl", "", self._views[local].args), *path.args[1:]))
        return self._resolver.reference(path, self._environment)

    def _assertion(self, call: mir.Call) -> str:
        """For the failure of `assert_eq!` or `assert_ne!`, which of them: `Eq` or `Ne`."""
        operand = call.arguments[0] if call.arguments else None
        while isinstance(operand, mir.Read) and (action := self._facts.definitions.get(operand.place.local)):
            if isinstance(action, mir.Assign) and isinstance(action.value, mir.Aggregate) and action.value.type:
                return action.value.type.name
            operand = next(iter(mir.operands(action)), None)
        return ""


def _copied(operand: mir.Operand) -> mir.Operand:
    return operand._replace(move=False) if isinstance(operand, mir.Read) else operand
