"""Entries built in the core itself, so that what the verifier does with them is tested without a front end."""

from cor2x.translator.core import ir
from cor2x.translator.core.types import BOOL, UNIT, Int
from cor2x.translator.diagnostics import Span
from cor2x.translator.entries import Entry
from cor2x.translator.source import Source
from cor2x.verifier.portfolio.judgement import verify_entry
from cor2x.verifier.portfolio.settings import Settings

SOURCE = Source("a.rs", "".join(f"line {number}\n" for number in range(1, 100)), "rust")
U32 = Int("u32", 0, 2**32 - 1)
X, TEST, NOTHING, SUM = map(ir.Place, range(4))
RARE = 918_273_645  # computed in two steps below, so that no random run is handed it


def at(line, file=""):
    return Span(line, 1, 4, file)


def compare(operator, number):
    shifted = ir.Assign(SUM, ir.Binary("+", ir.Copy(X), ir.Const(1_000_003)), at(1))
    return shifted, ir.Assign(TEST, ir.Binary(operator, ir.Copy(SUM), ir.Const(number + 1_000_003)), at(1))


def returns(*statements):
    return ir.Block((*statements, ir.Assign(NOTHING, ir.Build(()), at(9))), ir.Return(ir.Move(NOTHING), at(9)))


def panics(message="boom", span=None):
    return ir.Block((), ir.Fail(message, span or at(3)))


def point(*statements):
    return ir.Block(statements, ir.Unsupported("R0106", "`sqrt` is not supported", "do without", at(5)))


def spins():
    return ir.Block((), ir.Goto(-1))


def calls(name, span=None):
    return returns(ir.Call(NOTHING, name, (ir.Copy(X),), span or at(7)))


def assume(operator, number):
    return *compare(operator, number), ir.Assume(ir.Copy(TEST), at(2))


def add(number):
    total = ir.Assign(SUM, ir.Binary("+", ir.Copy(X), ir.Const(number)), at(4))
    return total, ir.Fits(ir.Copy(SUM), 0, 2**32 - 1, "attempt to add with overflow", at(4))


def cover(operator, number, line):
    return *compare(operator, number), ir.Cover(ir.Copy(TEST), f"x {operator} {number}", at(line))


def function(*cases, name="f", given=None, library=False):
    """`if x OPERATOR NUMBER { BLOCK } else if … else { BLOCK }`, where `x` is an argument unless it is `given`."""
    blocks = [ir.Block(() if given is None else (ir.Assign(X, ir.Const(given), at(1)),), ir.Goto(1))]
    for operator, number, block in cases[:-1]:
        blocks += [ir.Block(compare(operator, number), ir.If(ir.Copy(TEST), len(blocks) + 1, len(blocks) + 2)), block]
    blocks = [
        block._replace(terminator=ir.Goto(index)) if block == spins() else block
        for index, block in enumerate([*blocks, cases[-1]])
    ]
    locals_ = (ir.Local("x", U32), ir.Local("", BOOL), ir.Local("", UNIT), ir.Local("", U32))
    return ir.Function(name, int(given is None), locals_, UNIT, tuple(blocks), at(1), library)


def entry(*functions, **marks):
    name, table = functions[0].name, {each.name: each for each in functions}
    return Entry(name, at(1), lambda overflow: ir.Program("a.rs", "rust", name, table, {}, overflow=overflow), **marks)


def verdict_on(*functions, overflow=None, engine="auto", timeout=60, **marks):
    return verify_entry(SOURCE, entry(*functions, **marks), Settings(engine, timeout, overflow))
