"""Write one core function, statement by statement."""

from contextlib import contextmanager

from cor2x.translator.core import ir
from cor2x.translator.core.types import BOOL, INT
from cor2x.translator.diagnostics import Span


def operand(value):
    """From a constant, or from a place to copy."""
    return ir.Const(value) if isinstance(value, int) else ir.Copy(value)


class Graph:
    def __init__(self, lines):
        self.locals, self._lines = [], lines
        self._statements, self._ends = [[]], {}
        self._current = 0

    def span(self):
        return Span(next(self._lines), 1)

    def local(self, type_):
        self.locals.append(ir.Local("", type_))
        return ir.Place(len(self.locals) - 1)

    def emit(self, kind, *fields):
        self._statements[self._current].append(kind(*fields, self.span()))

    def let(self, type_, value):
        self.emit(ir.Assign, place := self.local(type_), value)
        return place

    def compute(self, operator, left, right):
        return self.let(INT if operator in "+-*" else BOOL, ir.Binary(operator, operand(left), operand(right)))

    def label(self):
        self._statements.append([])
        return len(self._statements) - 1

    def end(self, terminator, following=None):
        self._ends[self._current], self._current = terminator, following

    def unless(self, condition, exit_):
        self.end(ir.If(ir.Copy(condition), following := self.label(), exit_), following)

    def unless_variant(self, place, variant, exit_):
        following = self.label()
        self.end(ir.Switch(place, (exit_, following) if variant else (following, exit_)), following)

    @contextmanager
    def skippable(self):
        """Gives the label of its own end."""
        yield (exit_ := self.label())
        self.end(ir.Goto(exit_), exit_)

    @contextmanager
    def counting(self, start, stop):
        counter, head, exit_ = self.let(INT, operand(start)), self.label(), self.label()
        self.end(ir.Goto(head), head)
        self.unless(self.compute("<", counter, stop), exit_)
        yield counter
        self.emit(ir.Assign, counter, ir.Binary("+", ir.Copy(counter), ir.Const(1)))
        self.end(ir.Goto(head), exit_)

    def blocks(self):
        return tuple(ir.Block(tuple(each), self._ends[index]) for index, each in enumerate(self._statements))
