"""The core's locals during translation: each holds a row of expressions, and a place is a part of that row."""

from typing import assert_never

from ..core import ir as core
from ..core.types import Adt, MutRef, Seq, Type
from . import ir, sequences
from .flatten import Flattening
from .scope import Scope
from .sequences import Row

Path = tuple[core.Step, ...]


class NoRun(Exception):
    """No run gets here, because the code needs a value that cannot exist."""


class Store:
    def __init__(self, function: core.Function, flat: Flattening) -> None:
        self._locals = function.locals
        self._flat = flat
        self.rows: Scope[int, Row] = Scope()
        self.known: Scope[ir.Expr, ir.Construct] = Scope()  # the values whose constructor is known here

    def row(self, local: int) -> Row:
        row = self.rows.get(local)
        return self.hole(self._locals[local].type) if row is None else row

    def hole(self, type_: Type) -> Row:
        return tuple(map(self._flat.inert, self._flat.sorts(type_)))

    def read(self, place: core.Place, out: list[ir.Statement]) -> Row:
        row, type_ = self.row(place.local), self._locals[place.local].type
        for step in place.path:
            row, part, type_ = self._open(row, type_, step, out)
            row = row[part]
        return row

    def write(self, place: core.Place, value: Row, out: list[ir.Statement]) -> None:
        name, type_ = self._locals[place.local]
        row = self._replace(self.row(place.local), type_, place.path, value, out) if place.path else value
        for part, hint in zip(row, self._flat.names(name, type_), strict=True):
            if isinstance(part, ir.Var) and not part.name:
                part.name = hint
        self.rows.set(place.local, row)

    def construct(self, type_: Adt, constructor: int, fields: Row, out: list[ir.Statement]) -> ir.Var:
        # Always named, so that a value used twice is not written twice.
        var, value = ir.Var("", type_), ir.Construct(type_, constructor, fields)
        out.append(ir.Let(var, value))
        self.known.set(var, value)
        return var

    def constructed(self, value: ir.Expr) -> ir.Construct | None:
        return value if isinstance(value, ir.Construct) else self.known.get(value)

    def pattern(self, type_: Adt, constructor: int) -> tuple[ir.Var, ...]:
        fields = self._flat.fields(type_, self._flat.facts.variants[type_.name][constructor])
        return tuple(ir.Var("", sort) for sort in self._flat.row(fields))

    def narrow(self, value: ir.Expr, constructor: int, others: list[ir.Arm], out: list[ir.Statement]) -> ir.Construct:
        """Go on with the fields of one constructor. `others` has an arm for each; none of them returns."""
        type_ = ir.sort_of(value)
        assert isinstance(type_, Adt)
        inner, outer = self.pattern(type_, constructor), self.pattern(type_, constructor)
        others[constructor] = ir.Arm(inner, ir.Block((), ir.Return(inner)))
        out.append(ir.Bind(outer, ir.Case(value, tuple(others))))
        known = ir.Construct(type_, constructor, outer)
        self.known.set(value, known)
        return known

    def element(self, row: Row, type_: Seq, index: ir.Expr, out: list[ir.Statement]) -> Row:
        return self._element(row, type_, index, out)[1]

    def _element(self, row: Row, type_: Seq, index: ir.Expr, out: list[ir.Statement]) -> tuple[Row, Row]:
        """The cells, and the element that they hold."""
        if not self._flat.facts.inhabited(type_.element):
            raise NoRun
        cells = sequences.read(row[1:], index, out)
        if not self._flat.wraps(type_):
            return cells, cells
        return cells, self._open(cells, self._flat.stored(type_), core.Field(0, 1), out)[0]

    def with_element(
        self, row: Row, type_: Seq, index: ir.Expr, element: Row, out: list[ir.Statement], before: Row | None = None
    ) -> Row:
        if not self._flat.facts.inhabited(type_.element):
            raise NoRun
        cells = sequences.as_cells(element, type_, self._flat, out)
        return (row[0], *sequences.write(row[1:], index, cells, out, before))

    def _replace(self, row: Row, type_: Type, path: Path, value: Row, out: list[ir.Statement]) -> Row:
        if not path:
            return value
        step = path[0]
        if isinstance(step, core.Index):
            assert isinstance(type_, Seq)
            (index,), cells = self.row(step.local), None
            if path[1:]:
                cells, element = self._element(row, type_, index, out)
                value = self._replace(element, type_.element, path[1:], value, out)
            return self.with_element(row, type_, index, value, out, cells)
        row, part, inner = self._open(row, type_, step, out)
        row = row[: part.start] + self._replace(row[part], inner, path[1:], value, out) + row[part.stop :]
        if isinstance(step, core.Field) and isinstance(type_, Adt) and self._flat.is_variant(type_):
            return (self.construct(type_, self._flat.facts.variants[type_.name].index(step.variant), row, out),)
        return row

    def _open(self, row: Row, type_: Type, step: core.Step, out: list[ir.Statement]) -> tuple[Row, slice, Type]:
        """One step into a value: the row of all its parts, where in it the step leads, and to what type."""
        inner = core.step_type(type_, step, self._flat.facts.adts)
        match step:
            case core.Deref():
                return row, slice(0, len(row) // 2 if isinstance(type_, MutRef) else len(row)), inner
            case core.Index(local):
                assert isinstance(type_, Seq)
                return self.element(row, type_, self.row(local)[0], out), slice(None), inner
            case core.Field():
                return *self._open_field(row, type_, step, len(self._flat.sorts(inner)), out), inner
            case _:
                assert_never(step)

    def _open_field(
        self, row: Row, type_: Type, step: core.Field, width: int, out: list[ir.Statement]
    ) -> tuple[Row, slice]:
        if isinstance(type_, Adt):
            constructor = self._flat.constructor(type_, step.variant)
            if constructor is None:
                raise NoRun
            if self._flat.is_variant(type_):
                known = self.constructed(row[0])
                if known is None:
                    count = len(self._flat.facts.variants[type_.name])
                    others = [ir.Arm(self.pattern(type_, other), ir.Block((), ir.Stop())) for other in range(count)]
                    known = self.narrow(row[0], constructor, others, out)
                if known.variant != constructor:
                    raise NoRun
                row = known.arguments
        start = len(self._flat.row(self._flat.fields(type_, step.variant)[: step.index]))
        return row, slice(start, start + width)
