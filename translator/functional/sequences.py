"""A sequence as a row: its length, then its columns, one array for each variable that an element would have.

Past the length, each mutable reference in the columns equals its future. So one `Settle` of two columns releases all.
"""

from ..core.types import Adt, Seq
from . import ir
from .flatten import Flattening

Row = tuple[ir.Expr, ...]
Out = list[ir.Statement]


def named(value: ir.Expr, out: Out) -> ir.Var:
    """So that a value used twice is not written twice."""
    var = ir.Var("", ir.sort_of(value))
    out.append(ir.Let(var, value))
    return var


def plus(left: ir.Expr, right: ir.Expr, out: Out) -> ir.Var:
    return named(ir.Apply("+", (left, right)), out)


def last(length: ir.Expr, out: Out) -> ir.Var:
    return named(ir.Apply("-", (length, ir.integer(1))), out)


def blank(type_: Seq, flat: Flattening, out: Out) -> Row:
    """The columns of an empty sequence."""
    return tuple([named(flat.inert(sort), out) for sort in flat.sorts(type_)[1:]])


def as_cells(element: Row, type_: Seq, flat: Flattening, out: Out) -> Row:
    """An element as the columns hold it."""
    stored = flat.stored(type_)
    return (named(ir.Construct(stored, 1, element), out),) if isinstance(stored, Adt) and flat.wraps(type_) else element


def fill(cells: Row, type_: Seq, flat: Flattening, out: Out) -> Row:
    pairs = zip(flat.sorts(type_)[1:], cells, strict=True)
    return tuple([named(ir.ArrayOp("fill", sort, (cell,)), out) for sort, cell in pairs])


def read(columns: Row, index: ir.Expr, out: Out) -> Row:
    return tuple([named(ir.ArrayOp("read", ir.cell(ir.sort_of(each)), (each, index)), out) for each in columns])


def write(columns: Row, index: ir.Expr, cells: Row, out: Out, before: Row | None = None) -> Row:
    """A column stays as it is where its cell is the one read `before`."""
    return tuple(
        [
            column if cell is old else named(ir.ArrayOp("write", ir.sort_of(column), (column, index, cell)), out)
            for column, cell, old in zip(columns, cells, before or [None] * len(cells), strict=True)
        ]
    )


def splice(columns: Row, start: ir.Expr, count: ir.Expr, sources: Row, source_start: ir.Expr, out: Out) -> Row:
    return tuple(
        [
            named(ir.ArrayOp("splice", ir.sort_of(column), (column, start, count, source, source_start)), out)
            for column, source in zip(columns, sources, strict=True)
        ]
    )
