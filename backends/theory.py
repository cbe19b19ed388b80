"""How the functional program's sorts and operators are written in SMT-LIB's theories."""

from collections.abc import Iterable
from typing import assert_never

from ..translator.core.types import Adt, Bool, Int
from ..translator.functional import ir
from . import smt
from .smt import Term

_RENAMED = {"==": "=", "&&": "and", "||": "or"}


class Sorts:
    """The sorts that a program uses. A variant type is declared when it is first asked for."""

    def __init__(self, program: ir.Program) -> None:
        self._program = program
        self._symbols = smt.Symbols()
        self.named: dict[str, smt.Datatype] = {}
        self.declared: smt.Datatypes = {}

    def sort(self, sort: ir.Sort) -> smt.Sort:
        match sort:
            case Int():
                return smt.INT
            case Bool():
                return smt.BOOL
            case Adt():
                return self._datatype(sort)
            case ir.Array():
                bounds = (sort.element.low, sort.element.high) if isinstance(sort.element, Int) else ()
                return smt.Array(self.sort(sort.element), *bounds)
            case _:
                assert_never(sort)

    def _datatype(self, sort: Adt) -> smt.Datatype:
        if sort.name not in self.named:
            stem = self._symbols.stem(sort.name)
            datatype = self.named[sort.name] = smt.Datatype(f"{stem}/type")
            inner = smt.Symbols()
            inner.stem("type")
            constructors: list[smt.Constructor] = []
            for each in self._program.types[sort.name]:
                symbol = f"{stem}/{inner.stem(each.name)}"
                selectors = tuple((f"{symbol}/{index}", self.sort(field)) for index, field in enumerate(each.fields))
                constructors.append(smt.Constructor(symbol, selectors))
            self.declared[datatype] = tuple(constructors)
        return self.named[sort.name]

    def constructor(self, sort: Adt, variant: int) -> smt.Constructor:
        return self.declared[self._datatype(sort)][variant]

    def construct(self, sort: Adt, variant: int, fields: Iterable[Term]) -> Term:
        return (self.constructor(sort, variant).name, *fields)

    def filled(self, sort: ir.Sort, value: Term) -> Term:
        array = self.sort(sort)
        assert isinstance(array, smt.Array)
        return (smt.Filled(array), value)


def cell_bounds(array: ir.Expr) -> tuple[int | None, int | None]:
    """What the type of its elements says of each cell."""
    sort = ir.sort_of(array)
    assert isinstance(sort, ir.Array)
    return (sort.element.low, sort.element.high) if isinstance(sort.element, Int) else (None, None)


def operation(operator: str, arguments: tuple[Term, ...]) -> Term:
    """SMT-LIB's `div` and `mod` are Euclidean, which is truncating only where the dividend is not negative."""
    if operator == "!=":
        return ("not", ("=", *arguments))
    if operator in ("/", "%"):
        (left, right), name = arguments, "div" if operator == "/" else "mod"
        return ("ite", (">=", left, 0), (name, left, right), ("-", (name, ("-", left), right)))
    return (_RENAMED.get(operator, operator), *arguments)
