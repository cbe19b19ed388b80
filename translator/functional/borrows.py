"""The heart of RustHorn (section 3.5): a borrow guesses its future, and a drop assumes that the guess was right."""

from collections.abc import Callable, Iterable
from typing import TypeVar, assert_never

from ..core.inputs import LISTED, columns
from ..core.types import BOOL, INT, LENGTH, Adt, Bool, Box, Int, MutRef, Seq, SharedRef, Tuple, Type, float_width
from ..core.values import gap
from . import ir, sequences
from .flatten import Flattening, fresh_name
from .sequences import Row

Kind = TypeVar("Kind", Adt, Seq)


class Borrows:
    """Writes borrows, drops and arbitrary values. A variant type or a sequence may get a function for those."""

    def __init__(self, flat: Flattening, taken: set[str]) -> None:
        self._flat = flat
        self._taken = taken
        self._names: dict[tuple[str, Adt | Seq], str] = {}
        self.functions: dict[str, ir.Function] = {}

    def guess(self, name: str, type_: Type, out: list[ir.Statement], skip: int = 0) -> Row:
        """What a place will hold when its borrow ends, without the first `skip` variables."""
        now = self._flat.variables(name, type_)[skip:]
        future = tuple(ir.Var(var.name and f"{var.name}'", var.sort) for var in now)
        out += map(ir.Guess, future)
        return future

    def release(self, value: Row, type_: Type, out: list[ir.Statement]) -> None:
        """Settle each mutable reference that the value owns. What lies behind one goes back to its lender."""
        if not self._flat.facts.owns_borrow(type_) or not value:
            return
        match type_:
            case MutRef():
                half = len(value) // 2
                out += (ir.Settle(future, now) for now, future in zip(value[:half], value[half:], strict=True))
            case Box(target):
                self.release(value, target, out)
            case Adt() if self._flat.is_variant(type_):
                out.append(ir.Call((), self._function("release", type_, self._releaser), value))
            case Adt() | Tuple():
                self._release_fields(value, self._flat.fields(type_), out)
            case Seq() if self._borrows_in_variant(self._flat.stored(type_)):
                self.release_from(ir.integer(0), value, type_, out)
            case Seq():
                self.release(value[1:], self._flat.stored(type_), out)  # whole columns, as if they were one element
            case Int() | Bool() | SharedRef():
                pass
            case _:
                assert_never(type_)

    def _borrows_in_variant(self, type_: Type) -> bool:
        facts = self._flat.facts
        parts = [self._flat.stored(p) if isinstance(p, Seq) else p for p in facts.reachable(type_, owned=True)]
        return any(self._flat.is_variant(part) and facts.owns_borrow(part) for part in parts)

    def release_from(self, start: ir.Expr, value: Row, type_: Seq, out: list[ir.Statement]) -> None:
        """Release a sequence's last elements, one by one. Their references then equal their futures, as holes do."""
        if self._flat.facts.owns_borrow(type_):
            out.append(ir.Call((), self._function("release", Seq(type_.element), self._each_releaser), (*value, start)))

    def _each_releaser(self, name: str, type_: Seq) -> ir.Function:
        row, start = self._flat.variables("items", type_), ir.Var("start", INT)
        body: list[ir.Statement] = []
        index = sequences.last(row[0], body)
        self.release(sequences.read(row[1:], index, body), self._flat.stored(type_), body)
        body.append(ir.Call((), name, (index, *row[1:], start)))
        loop = _unless(row[0], start, (), ir.Block(tuple(body), ir.Return(())))
        return ir.Function(name, (*row, start), (), loop, (len(row), 1), library=True)

    def _release_fields(self, value: Row, fields: Iterable[Type], out: list[ir.Statement]) -> None:
        start = 0
        for field in fields:
            width = len(self._flat.sorts(field))
            self.release(value[start : start + width], field, out)
            start += width

    def _releaser(self, name: str, type_: Adt) -> ir.Function:
        value = ir.Var("value", type_)
        arms: list[ir.Arm] = []
        for variant in self._flat.facts.variants[type_.name]:
            fields = self._flat.fields(type_, variant)
            row = tuple(var for field in fields for var in self._flat.variables("part", field))
            body: list[ir.Statement] = []
            self._release_fields(row, fields, body)
            arms.append(ir.Arm(row, ir.Block(tuple(body), ir.Return(()))))
        return ir.Function(name, (value,), (), ir.Block((), ir.Case(value, tuple(arms))), (1,), library=True)

    def arbitrary(self, name: str, type_: Type, out: list[ir.Statement]) -> Row:
        """Read a value from scalar inputs, in the order that `ScalarInputs` reads them."""
        match type_:
            case Int(_, low, high):
                var = ir.Var(name, INT)
                out.append(ir.Input(var, low, high, None, float_width(type_)))
                if unused := gap(type_):
                    sides = (
                        ir.Apply("<", (var, ir.integer(unused.start))),
                        ir.Apply(">", (var, ir.integer(unused[-1]))),
                    )
                    out.append(ir.Assume(ir.Apply("||", sides)))
                return (var,)
            case Bool():
                var = ir.Var(name, BOOL)
                out.append(ir.Input(var))
                return (var,)
            case Box(target) | SharedRef(target):
                return self.arbitrary(name, target, out)
            case MutRef(target):
                return self.arbitrary(name, target, out) + self.guess(name, target, out)
            case Adt() if self._flat.is_variant(type_):
                var = ir.Var(name, type_)
                out.append(ir.Call((var,), self._function("any", type_, self._generator), ()))
                return (var,)
            case Adt() | Tuple():
                fields = [(name and f"{name}_{index}", field) for index, field in enumerate(self._flat.fields(type_))]
                return tuple(part for hint, field in fields for part in self.arbitrary(hint, field, out))
            case Seq():
                return self._arbitrary_sequence(name, type_, out)
            case _:
                assert_never(type_)

    def _arbitrary_sequence(self, name: str, type_: Seq, out: list[ir.Statement]) -> Row:
        if not self._flat.facts.inhabited(type_.element):
            return (ir.integer(0),)
        fixed, arrays = type_.length, self._flat.variables(name, type_)[1:]
        (length,) = self.arbitrary(name and f"{name}_len", LENGTH, out) if fixed is None else (ir.integer(fixed),)
        if (scalars := columns(type_, self._flat.facts)) is not None:
            for var, scalar in zip(arrays, scalars, strict=True):
                low, high = (scalar.low, scalar.high) if isinstance(scalar, Int) else (None, None)
                out.append(ir.Input(var, low, high, length, float_width(scalar)))
        elif fixed is not None and fixed <= LISTED:
            arrays = sequences.blank(type_, self._flat, out)
            for index in range(fixed):
                arrays = self._with_arbitrary(arrays, ir.integer(index), name and f"{name}_{index}", type_, out)
        else:
            out.append(ir.Call(arrays, self._function("any", Seq(type_.element), self._each_generator), (length,)))
        return (length, *arrays)

    def _with_arbitrary(self, arrays: Row, index: ir.Expr, name: str, type_: Seq, out: list[ir.Statement]) -> Row:
        cells = sequences.as_cells(self.arbitrary(name, type_.element, out), type_, self._flat, out)
        return sequences.write(arrays, index, cells, out)

    def _each_generator(self, name: str, type_: Seq) -> ir.Function:
        count, sorts = ir.Var("count", INT), self._flat.sorts(type_)[1:]
        body: list[ir.Statement] = []
        index, before = sequences.last(count, body), self._flat.variables("items", type_)[1:]
        body.append(ir.Call(before, name, (index,)))
        end = ir.Return(self._with_arbitrary(before, index, "", type_, body))
        loop = _unless(count, ir.integer(0), tuple(map(self._flat.inert, sorts)), ir.Block(tuple(body), end))
        return ir.Function(name, (count,), sorts, loop, (1,), library=True)

    def _generator(self, name: str, type_: Adt) -> ir.Function:
        variants = self._flat.facts.variants[type_.name]

        def build(constructor: int) -> ir.Block:
            body: list[ir.Statement] = []
            fields = self._flat.fields(type_, variants[constructor])
            row = tuple(part for field in fields for part in self.arbitrary("", field, body))
            return ir.Block(tuple(body), ir.Return((ir.Construct(type_, constructor, row),)))

        block = build(0)
        for constructor in range(len(variants) - 1, 0, -1):
            chosen = ir.Var("", BOOL)
            block = ir.Block((ir.Input(chosen),), ir.Case(chosen, (ir.Arm((), build(constructor)), ir.Arm((), block))))
        return ir.Function(name, (), (type_,), block, (), library=True)

    def _function(self, verb: str, type_: Kind, define: Callable[[str, Kind], ir.Function]) -> str:
        if (verb, type_) not in self._names:
            noun = type_.name if isinstance(type_, Adt) else "elements"
            name = self._names[verb, type_] = fresh_name(f"{verb}_{noun}", self._taken)
            self._taken.add(name)
            self.functions[name] = define(name, type_)
        return self._names[verb, type_]


def _unless(length: ir.Expr, least: ir.Expr, result: Row, step: ir.Block) -> ir.Block:
    """One round of a loop that counts down, and returns `result` at the end."""
    done = ir.Arm((), ir.Block((), ir.Return(result)))
    return ir.Block((), ir.Case(ir.Apply("<=", (length, least)), (done, ir.Arm((), step))))
