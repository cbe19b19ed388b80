"""Lower one instance of a function from MIR to the core. A line that we cannot lower is an unsupported point."""

from functools import partial

from ...core import ir
from ...diagnostics import InputError
from .. import refusal
from ..read import mir, names, types
from ..read.names import in_library
from ..read.types import Ty
from ..resolve import builtin
from . import arithmetic, casts, floats, formatting, idioms, inputs, vectors
from .builder import Builder, Value
from .calls import Caller
from .captures import with_captures
from .dataflow import PANICS, PRINTS, is_overflow_check
from .endings import end_entry
from .layout import array_length
from .moves import Moves
from .places import Places
from .unordered import Unordered
from .worklist import Requested, Worklist

_CHECKS = {
    "attempt to divide": "attempt to divide by zero",
    "attempt to calculate the remainder": "attempt to calculate the remainder with a divisor of zero",
    "index out of bounds": "index out of bounds",
}


class BodyLowering:
    def __init__(self, work: Worklist, job: Requested) -> None:
        """A model takes the span of the call that it is lowered for."""
        self._job, self._work, self._resolver = job, work, work.resolver
        definition = job.instance.definition
        self._flow = work.shared.dataflow(definition, "" if in_library(definition) else work.expected)
        self._body = self._flow.body
        self._environment = self._resolver.environment(job.instance)
        self._library = in_library(definition)
        self._code = Builder(work.layout, job.span)
        within = () if self._library else self._resolver.callees.made(job.instance)
        self._caller = Caller(work, self._code, self._library, within, definition)
        self._places = Places(self._caller, self._flow, self._environment)
        self._places.constants.update((local, ir.Const(number)) for local, number in job.known.numbers)
        self._unordered = Unordered(self._caller, self._flow, self._environment)
        self._arguments: dict[int, formatting.Argument] = {}
        self._silent: set[int] = set()  # texts whose printing has no effect
        self._blocks: dict[int, int] = {}
        self._waiting: list[int] = []

    def lower(self) -> ir.Function:
        code, places = self._code, self._places
        with refusal.at(code.span):
            self._receive()
            result = code.layout.lower(places.type(self._body.locals[0]))
            blocks = {
                number: with_captures(self._caller, places, self._body, number) for number in mir.reachable(self._body)
            }
            self._moves = Moves(self._caller, places, blocks, self._body.arity)
        code.end(ir.Goto(self._block(0)))
        while self._waiting:
            number = self._waiting.pop()
            code.enter(self._blocks[number])
            self._moves.enter(number)
            self._lower_block(blocks[number])
        return code.finish(self._job.name, self._body.arity, result, self._library)

    def _receive(self) -> None:
        code, places, parameters = self._code, self._places, range(1, self._body.arity + 1)
        if self._job.known.role is None:
            for local in parameters:
                places.local(local)
            return
        declared = {local: inputs.raw_type(self._work, places.type(self._body.locals[local])) for local in parameters}
        raw = {local: code.local(type_, self._flow.names.get(local, "")) for local, type_ in declared.items()}
        for local, slot in raw.items():
            inputs.cook(self._caller, slot.take(), places.local(local))

    def _block(self, number: int) -> int:
        if number not in self._blocks:
            self._blocks[number] = self._code.new_block()
            self._waiting.append(number)
        return self._blocks[number]

    def _lower_block(self, lines: list[mir.Line]) -> None:
        code = self._code
        for index, line in enumerate(lines):
            code.span, mark = self._flow.span(line) or code.span, code.mark()
            try:
                match line.action, lines[-1].action:
                    case mir.Assign(target, mir.Discriminant(place)), mir.Branch(mir.Read(tested, _)) as branch if (
                        target == tested and index == len(lines) - 2 and self._flow.uses[target.local] == 1
                    ):
                        return code.end(self._switch(place, branch, self._places.type_of(target)))
                    case mir.Assign(target, value), _:
                        if target.local not in self._flow.unused:
                            self._assign(target, value)
                        self._moves.passed(line.action)
                    case mir.Refused(error), _:
                        raise InputError(error.code, error.message, help=error.help)
                    case action, _:
                        terminator = self._terminator(action)
                        self._moves.passed(action)
                        code.end(terminator)
            except InputError as error:
                return code.refuse(mark, error)
        return None

    def _assign(self, target: mir.Place, value: mir.Rvalue) -> None:
        code, places = self._code, self._places
        match value:
            case mir.Operation(idioms.INTO_VEC, (array,)):
                elements = places.operand(array)
                vector = vectors.make(code, Ty("adt", builtin.VEC, elements.type.args[:1]), elements.operand)
                for slot in places.target(target):
                    code.store(slot, vector)
            case mir.Operation(name, operands) if (type_ := places.type_of(target)).kind == "adt":
                # A struct that is called like an operation, say `Add(1, 2)`, is printed like one.
                if names.last(type_.name) != name:
                    raise refusal.unreadable("this operation", name)
                values = [places.operand(operand) for operand in operands]
                for slot in places.target(target):
                    code.build(slot, values)
            case mir.Aggregate("repeat", (operand,)):
                self._repeat(target, operand)
            case mir.Aggregate(_, operands, path):
                values = [places.operand(operand) for operand in operands]
                for slot in places.target(target):
                    code.layout.require(slot.type)
                    path = None if slot.type.name in builtin.EMPTY_TYPES else path
                    code.build(slot, values, self._resolver.variant(path, slot.type, self._environment) if path else 0)
            case mir.Borrow(place, mutable):
                lender = places.place(place)
                for slot in places.target(target):
                    if slot.type.kind != ("&mut" if mutable else "&"):
                        raise refusal.unreadable("a borrow as this type", types.show(slot.type))
                    code.borrow_into(slot, lender)
            case _:
                result = self._evaluate(value, target)
                for slot in places.target(target):
                    code.store(slot, result)
                places.remember(target, result.operand)

    def _repeat(self, target: mir.Place, operand: mir.Operand) -> None:
        code, places = self._code, self._places
        array = places.type_of(target)
        count = array_length(array)
        if count <= 1:
            code.build(made := code.local(array), [places.operand(operand)][:count])
        elif code.layout.is_plain(array):
            code.store(item := code.local(array.args[0]), places.operand(operand))
            made = code.assign(code.local(array), ir.Repeat(ir.Copy(item.place), ir.Const(count)))
        elif isinstance(operand, mir.Constant):
            made = code.assign(code.local(Ty("slice", "", array.args[:1])), ir.Build(()))
            for _ in code.repeatedly(ir.Const(count)):
                code.emit(ir.Push(made.place, places.operand(operand).operand, code.span))
        else:
            raise InputError(refusal.CONSTRUCT, f"copying a `{array.args[0]}` is not supported")
        for slot in places.target(target):
            code.assign(slot, made.take().operand)

    def _evaluate(self, value: mir.Rvalue, target: mir.Place) -> Value:
        code, caller, places = self._code, self._caller, self._places
        match value:
            case mir.Read() | mir.Constant():
                return places.operand(value)
            case mir.Discriminant(place):
                return casts.discriminant(caller, places.place(place), places.type_of(target))
            case mir.Cast((operand,), type_, kind):
                return casts.cast(caller, places.operand(operand), places.type(type_), kind)
            case mir.Operation(idioms.LENGTH, (mir.Read(place),)):
                sequence = places.place(place)
                if sequence.type.kind not in ("array", "slice") and sequence.type is not types.STR:
                    raise refusal.unreadable("the length of this type", types.show(sequence.type))
                return Value(code.length(sequence), types.USIZE)
            case mir.Operation(name, operands):
                values = [places.operand(operand) for operand in operands]
                if values and values[0].type in types.IEEE:
                    return floats.operate(code, name, values)
                result = arithmetic.operate(code, name.removesuffix("WithOverflow"), values, caller.model)
                if name.endswith("WithOverflow"):
                    pair = Ty("tuple", "", (result.type, types.BOOL))
                    return code.compute(pair, ir.Build((result.operand, ir.Const(False))))
                return result
        raise AssertionError(value)

    def _terminator(self, action: mir.Action) -> ir.Terminator:
        code = self._code
        match action:
            case mir.Goto(target):
                return ir.Goto(self._block(target))
            case mir.Drop(place, target):
                self._moves.drop(place)
                return ir.Goto(self._block(target))
            case mir.End(True):
                end_entry(self._caller, self._job.known.role, self._places.local(0))
                return ir.Return(self._places.local(0).take().operand, code.span)
            case mir.Branch():
                return self._branch(action)
            case mir.Check(condition, expected, message, target):
                if not is_overflow_check(action):
                    known = [text for start, text in _CHECKS.items() if message.startswith(start)]
                    if not known:
                        raise refusal.unreadable("this check", message)
                    holds = self._places.operand(condition).operand
                    code.check(holds if expected else code.negation(holds), known[0])
                return ir.Goto(self._block(target))
            case mir.Call():
                return self._call(action)
        return ir.Unreachable()

    def _branch(self, branch: mir.Branch) -> ir.Terminator:
        code, (operand, type_) = self._code, self._places.operand(branch.operand)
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

    def _switch(self, place: mir.Place, branch: mir.Branch, type_: Ty) -> ir.Terminator:
        slot = self._places.place(place)
        self._code.layout.require(slot.type)
        cases = {types.from_bits(bits, type_): target for bits, target in branch.cases}
        numbers = self._work.shared.discriminants(slot.type)
        targets = tuple(self._block(cases.get(number, branch.otherwise)) for number in numbers)
        return ir.Switch(slot.place, targets) if targets else ir.Unreachable()

    def _call(self, call: mir.Call) -> ir.Terminator:
        name = self._flow.callee_name(call)
        texts = [text for text in map(self._flow.text, call.arguments) if text is not None]
        if call.target is None and PANICS.fullmatch(name):
            message = texts[0] if texts else self._job.known.text
            kind = self._flow.origin(call.arguments[0]) if call.arguments else None
            assertion = kind.type.name if isinstance(kind, mir.Aggregate) and kind.type else ""
            message = formatting.panic_message(name, message, assertion)
            if self._flow.renders(call):
                return formatting.tested_panic(self._caller, name, self._places.operand(call.arguments[0]), message)
            return ir.Fail(message, self._code.span)
        if call.result.local not in self._flow.unused and not self._formats(call, name):
            self._invoke(call, texts[-1] if texts else self._job.known.text)
        return ir.Unreachable() if call.target is None else ir.Goto(self._block(call.target))

    def _invoke(self, call: mir.Call, text: str | None) -> None:
        caller, places = self._caller, self._places
        if isinstance(call.callee, mir.Constant) and call.callee.type.kind == "item":
            callee = self._resolver.reference(call.callee.type.args[1], self._environment, caller.within)
            invoke = partial(self._unordered.call, call, callee, text=text)
        else:
            invoke = partial(caller.call_value, self._code.slot(places.operand(call.callee)))
        arguments = [places.operand(argument) for argument in call.arguments]
        for slot in places.target(call.result):
            invoke(arguments, slot)
            places.remember(call.result, self._code.constant_in(slot))

    def _formats(self, call: mir.Call, name: str) -> bool:
        """Whether the call is a step of `format_args!`, or prints what has no effect."""
        caller, result, first = self._caller, call.result.local, next(iter(call.arguments), None)
        if name.startswith(f"{builtin.ARGUMENT}::") and first is not None:
            self._arguments[result] = formatting.argument(caller, names.last(name), self._places.operand(first))
        elif name.startswith(f"{builtin.ARGUMENTS}::from_str") and result in self._flow.printed:
            self._silent.add(result)
        elif (use := self._flow.format(call)) and all(local in self._arguments for local in use.arguments):
            arguments = [self._arguments[local] for local in use.arguments]
            inert = (formatting.is_inert(caller, trait, value.type) for trait, value in arguments)
            if result in self._flow.printed and all(inert):
                self._silent.add(result)
                return True
            for slot in self._places.target(call.result):
                formatting.make(caller, use.template, arguments, slot)
        elif name in PRINTS and isinstance(first, mir.Read) and first.place.local in self._silent:
            for slot in self._places.target(call.result):
                self._code.build(slot, [])
        else:
            return False
        return True
