"""Small functional programs with one run, written directly, and whether that run fails. Python is the judge.

Their numbers are inputs with an assumed value as often as constants, so that a prover cannot merely fold them.
"""

import itertools
import random

from cor2x.translator.core.types import BOOL, INT, Int
from cor2x.translator.functional import ir

_CELLS = ir.Array(Int("small", 0, 3))
_SIZE = 6


class _Main:
    def __init__(self):
        self.statements = []

    def unknown(self, value):
        self.statements.append(ir.Input(var := ir.Var("n", INT), value, value))
        return var

    def let(self, value):
        self.statements.append(ir.Let(var := ir.Var("v", ir.sort_of(value)), value))
        return var

    def endings(self, pairs):
        """One program asserts that each expression has its value, and the other denies that."""
        holds = ir.TRUE
        for expr, value in pairs:
            holds = self.let(ir.Apply("&&", (holds, ir.Apply("==", (expr, ir.Const(value, ir.sort_of(expr)))))))
        for condition, fails in ((holds, False), (ir.Apply("not", (holds,)), True)):
            body = ir.Block((*self.statements, ir.Assert(condition, "", None)), ir.Return(()))
            yield ir.Program("built", "main", "main", {"main": ir.Function("main", (), (), body, ())}, {}), fails


def divisions(by_unknowns=True):
    main, pairs = _Main(), []
    for left, right in itertools.product((-4, -3, -1, 0, 1, 3, 4), (-2, -1, 1, 2)):
        quotient = int(left / right)
        for divisor in (ir.integer(right), *([main.unknown(right)] if by_unknowns else [])):
            for sign, value in (("/", quotient), ("%", left - quotient * right)):
                pairs.append((main.let(ir.Apply(sign, (main.unknown(left), divisor))), value))
    return main.endings(pairs)


def long_copy(size, by_unknown=False):
    """Too long to be written out cell by cell. It is read on both sides of each of its ends."""
    main, zero = _Main(), ir.integer(0)
    below, source = (main.let(ir.ArrayOp("fill", _CELLS, (ir.integer(value),))) for value in (0, 1))
    for at, value in ((5, 2), (size + 4, 3)):
        source = main.let(ir.ArrayOp("write", _CELLS, (source, ir.integer(at), ir.integer(value))))
    count = main.unknown(size) if by_unknown else ir.integer(size)
    copy = main.let(ir.ArrayOp("splice", _CELLS, (below, ir.integer(2), count, source, ir.integer(5))))
    cells = {1: 0, 2: 2, 3: 1, size: 1, size + 1: 3, size + 2: 0}
    pairs = [(main.let(ir.ArrayOp("read", INT, (copy, ir.integer(at)))), cell) for at, cell in cells.items()]
    return main.endings([*pairs, (main.let(ir.ArrayOp("same", BOOL, (copy, zero, count, copy, zero))), True)])


def arrays(seed):
    rng, main, pairs = random.Random(seed), _Main(), []
    unknown = rng.choice([0, 0.3, 1])  # the share of such numbers

    def number(value):
        return main.unknown(value) if rng.random() < unknown else ir.integer(value)

    def apply(operator, sort, *arguments):
        return main.let(ir.ArrayOp(operator, sort, arguments))

    made = [(apply("fill", _CELLS, number(value)), [value] * _SIZE) for value in (0, 3)]
    for operator in ("write", "write", "splice", "write", "splice", "same", "same"):
        (array, cells), (other, theirs) = rng.choice(made[-2:]), rng.choice(made)
        start, source, count = rng.randint(0, 3), rng.randint(0, 3), rng.randint(0, 3)
        if operator == "write":
            changed = [*cells[:start], source, *cells[start + 1 :]]
            made.append((apply(operator, _CELLS, array, number(start), number(source)), changed))
            continue
        given = (array, number(start), number(count), other, number(source))
        changed = [*cells[:start], *theirs[source : source + count], *cells[start + count :]]
        if operator == "splice":
            made.append((apply(operator, _CELLS, *given), changed))
        else:
            pairs.append((apply(operator, BOOL, *given), changed == cells))
    array, cells = made[-1]
    return main.endings([*pairs, *((apply("read", INT, array, number(at)), cell) for at, cell in enumerate(cells))])
