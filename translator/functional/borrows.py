"""The heart of RustHorn (section 3.5): a borrow guesses its future, and a drop assumes that the guess was right."""

from collections.abc import Callable, Container, Iterable

from ..core.types import BOOL, INT, Adt, Bool, Box, Int, MutRef, SharedRef, Type
from ..core.values import gap
from . import ir
from .flatten import Flattening

Row = tuple[ir.Expr, ...]


def fresh_name(name: str, taken: Container[str]) -> str:
    number, unique = 1, name
    while unique in taken:
        number += 1
        unique = f"{name}_{number}"
    return unique


class Borrows:
    """Writes borrows, drops and arbitrary values. A variant type gets a function for each of the last two."""

    def __init__(self, flat: Flattening, taken: set[str]) -> None:
        self._flat = flat
        self._taken = taken
        self._names: dict[tuple[str, Adt], str] = {}
        self.functions: dict[str, ir.Function] = {}

    def guess(self, name: str, type_: Type, out: list[ir.Statement]) -> Row:
        """What a place will hold when its borrow ends."""
        future = tuple(ir.Var(var.name and f"{var.name}'", var.sort) for var in self._flat.variables(name, type_))
        out += map(ir.Guess, future)
        return future

    def release(self, value: Row, type_: Type, out: list[ir.Statement]) -> None:
        """Settle each mutable reference that the value owns. What lies behind one goes back to its lender."""
        if not self._flat.facts.owns_borrow(type_) or not value:
            return
        if isinstance(type_, MutRef):
            half = len(value) // 2
            out += (ir.Settle(future, now) for now, future in zip(value[:half], value[half:], strict=True))
        elif isinstance(type_, Box):
            self.release(value, type_.target, out)
        elif isinstance(type_, Adt) and self._flat.is_variant(type_):
            out.append(ir.Call((), self._function("release", type_, self._releaser), value))
        else:
            self._release_fields(value, self._flat.fields(type_), out)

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
                out.append(ir.Input(var, low, high))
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
        fields = enumerate(self._flat.fields(type_))
        return tuple(part for index, field in fields for part in self.arbitrary(name and f"{name}_{index}", field, out))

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

    def _function(self, verb: str, type_: Adt, define: Callable[[str, Adt], ir.Function]) -> str:
        if (verb, type_) not in self._names:
            name = self._names[verb, type_] = fresh_name(f"{verb}_{type_.name}", self._taken)
            self._taken.add(name)
            self.functions[name] = define(name, type_)
        return self._names[verb, type_]
