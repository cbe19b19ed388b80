"""The core's places and operands for those of one function's MIR."""

from collections.abc import Iterator

from ...core import ir
from ...diagnostics import InputError
from .. import refusal
from ..read import mir, types
from ..read.types import Environment, Ty
from . import arithmetic
from .builder import Slot, Value, expect_type, scalar
from .calls import Caller
from .constants import constant, static
from .dataflow import Dataflow
from .layout import U8, array_length, element


class Places:
    def __init__(self, caller: Caller, flow: Dataflow, environment: Environment) -> None:
        self._caller, self._code, self._resolver = caller, caller.code, caller.resolver
        self._flow, self._environment = flow, environment
        self._slots: dict[int, Slot] = {}
        self.constants: dict[int, ir.Const] = {}  # the locals whose one value is known

    def type(self, term: Ty) -> Ty:
        return self._resolver.concrete(term, self._environment)

    def local(self, local: int) -> Slot:
        if local not in self._slots:
            type_ = self.type(self._flow.body.locals[local])
            if local in self._flow.lasting:
                self._slots[local] = self._code.local(Ty("adt", types.BOX, (type_,))).deref()
            else:
                self._slots[local] = self._code.local(type_, self._flow.names.get(local, ""))
        return self._slots[local]

    def place(self, place: mir.Place) -> Slot:
        code, slot, variant = self._code, self.local(place.local), 0
        for step in place.steps:
            if step.kind == "deref":
                code.layout.require(slot.type)
                slot = slot.deref()
            elif step.kind in ("index", "element", "part"):
                slot = self._in_sequence(slot, step)
            elif step.kind == "variant" and step.key in (
                names := [one.name for one in code.layout.variants(slot.type)]
            ):
                variant = names.index(str(step.key))
            elif isinstance(step.key, int) and step.key < len(fields := code.fields(slot, variant)):
                slot, variant = fields[step.key], 0
                expect_type(slot.type, self.type(step.type) if step.type else slot.type)
            else:
                code.layout.require(slot.type)
                raise refusal.unreadable("this part of a value", f"{slot.type}.{step.key}")
        return slot

    def _in_sequence(self, slot: Slot, step: mir.Step) -> Slot:
        code = self._code
        if step.kind == "index":
            return code.element(slot, self.operand(mir.Read(mir.Place(int(step.key)), False)).operand)
        start = step.key if isinstance(step.key, int) else 0
        if step.kind == "element":
            return code.element(slot, ir.Const(start) if start >= 0 else code.binary("+", code.length(slot), start))
        if slot.type.kind != "array":
            return code.part(slot, ir.Const(start), code.binary("+", code.length(slot), step.end - start), slot.type)
        end = step.end if step.end > 0 or step.key == "empty" else array_length(slot.type) + step.end
        array = Ty("array", "", (slot.type.args[0], Ty("value", str(end - start), (types.USIZE,))))
        return code.part(slot, ir.Const(start), ir.Const(end - start), array)

    def type_of(self, place: mir.Place) -> Ty:
        if not place.steps:
            return self.local(place.local).type
        mark = self._code.mark()
        type_ = self.place(place).type
        self._code.undo(mark)
        return type_

    def target(self, place: mir.Place) -> Iterator[Slot]:
        """Loop over this to store a new value. A local that lives in a box gets a new box around it."""
        slot = self.place(place)
        if slot.window is not None:
            raise refusal.unreadable("an assignment to this type", types.show(slot.type))
        if place.steps or place.local not in self._flow.lasting:
            yield slot
            return
        yield (content := self._code.local(slot.type))
        self._code.emit(ir.Assign(ir.Place(slot.place.local), ir.Build((content.take().operand,)), self._code.span))

    def remember(self, target: mir.Place, value: ir.Operand | None) -> None:
        if isinstance(value, ir.Const) and target.local in self._flow.definitions:
            self.constants[target.local] = value

    def operand(self, operand: mir.Operand) -> Value:
        if isinstance(operand, mir.Constant):
            return self._constant(operand)
        slot = self.place(operand.place)
        if operand.place.local in self.constants:
            return Value(self.constants[operand.place.local], slot.type)
        return self._code.read(slot, operand.move)

    def _constant(self, operand: mir.Constant) -> Value:
        code = self._code
        if operand.kind == "path" and (limit := arithmetic.named_limit(operand.type, self._resolver.library_name)):
            return limit
        if operand.kind in ("path", "static"):
            read = static if operand.kind == "static" else constant
            return read(self._caller, self._resolver.reference(operand.type, self._environment))
        type_ = self.type(operand.type)
        code.layout.require(type_)
        match operand.kind:
            case "scalar" if types.is_word(type_):
                return scalar(operand.number, type_)
            case "parameter" if type_.kind == "value" and types.is_scalar(type_.args[0]):
                return scalar(int(type_.name), type_.args[0])
            case "empty" if [variant.fields for variant in code.layout.variants(type_)] == [()]:
                return code.compute(type_, ir.Build(()))
            case "bytes" if element(type_.args[0]) is U8:
                return code.literal(operand.data, type_.args[0])
        raise InputError(refusal.CONSTRUCT, f"a literal of type `{type_}` is not supported")
