"""Turn a claim about one heap run into programs whose verdict is known.

The inputs stay inputs, followed by an assumption of their value, so that no pass can fold the run away.
"""

from cor2x.translator.core import interpreter, ir
from cor2x.translator.core.inputs import RandomInputs
from cor2x.translator.core.types import BOOL, INT, UNIT, Pointer, Seq, SharedRef, TypeFacts
from cor2x.translator.core.values import Data
from cor2x.translator.diagnostics import Span

HERE = Span(1, 1)


class _BySite:
    """One value for each parameter and for each `rand` in the text."""

    def __init__(self, seed, facts):
        self._random, self._facts, self._values = RandomInputs(seed, scale=5), facts, {}

    def value(self, site, type_, _facts=None):
        if (site, type_) not in self._values:
            self._values[site, type_] = self._random.rand(HERE, type_, self._facts)
        return self._values[site, type_]

    argument = rand = value


def pinned(core, seed):
    """Programs with one run each, and whether it fails. None if the heap run does not end."""
    inputs = _BySite(seed, TypeFacts(core.adts))
    outcome = interpreter.run(core, inputs, 20_000)
    if outcome.status == "unfinished":
        return []
    functions = {}

    def expect(place, value, type_, locals_, strict):
        """Statements that stop, or with `strict` fail, unless the place holds the value."""
        name = f"expect#{len(functions)}"
        functions[name] = _comparison(name, value, type_, core.adts, strict)
        locals_ += [ir.Local("", SharedRef(type_)), ir.Local("", UNIT)]
        reference, nothing = ir.Place(len(locals_) - 2), ir.Place(len(locals_) - 1)
        return [
            ir.Assign(reference, ir.Borrow(place, False), HERE),
            ir.Call(nothing, name, (ir.Copy(reference),), HERE),
        ]

    for function in core.functions.values():
        locals_, blocks = list(function.locals), []
        for block in function.blocks:
            statements = []
            for statement in block.statements:
                statements.append(statement)
                if isinstance(statement, ir.Assign) and isinstance(statement.value, ir.Arbitrary):
                    type_ = ir.place_type(statement.target, function, core.adts)
                    statements += expect(statement.target, inputs.value(statement.span, type_), type_, locals_, False)
            blocks.append(block._replace(statements=tuple(statements)))
        functions[function.name] = function._replace(locals=tuple(locals_), blocks=tuple(blocks))

    entry = core.functions[core.entry]
    locals_ = [*entry.locals[: entry.arity], ir.Local("result", entry.result), ir.Local("", UNIT)]
    result, nothing = ir.Place(entry.arity), ir.Place(entry.arity + 1)
    body = [ir.Assign(nothing, ir.Build(()), HERE)]
    for index, argument in enumerate(outcome.arguments):
        body += expect(ir.Place(index), argument.value, argument.type, locals_, False)
    body.append(ir.Call(result, entry.name, tuple(ir.Move(ir.Place(index)) for index in range(entry.arity)), HERE))
    if core.false_fails:
        body.append(ir.Assert(ir.Copy(result), "returned false", HERE))
    if outcome.status == "returned":
        body += expect(result, outcome.result, entry.result, locals_, True)

    def ending(end):
        main = ir.Function("pinned#", entry.arity, tuple(locals_), UNIT, (ir.Block(tuple(body), end),), HERE)
        return core._replace(entry=main.name, functions={**functions, main.name: main}, false_fails=False)

    returns, fails = ending(ir.Return(ir.Copy(nothing), HERE)), ending(ir.Fail("got here", HERE))
    if outcome.status == "returned":
        # No functional run has another result, and one has this result.
        return [(returns, False), (fails, True)]
    return [(returns, True)] if outcome.status == "failed" else [(fails, False)]


def _comparison(name, value, type_, adts, strict):
    mismatch = ir.Block((), ir.Fail("another value", HERE))
    if not strict:
        mismatch = ir.Block((ir.Assume(ir.Const(False), HERE),), ir.Unreachable())
    blocks, equal = [ir.Block((), ir.Goto(2)), mismatch], ir.Place(1)
    locals_ = [ir.Local("value", SharedRef(type_)), ir.Local("", BOOL), ir.Local("", UNIT)]

    def number(value):
        locals_.append(ir.Local("", INT))
        blocks.append(ir.Block((ir.Assign(ir.Place(len(locals_) - 1), value, HERE),), ir.Goto(len(blocks) + 1)))
        return len(locals_) - 1

    def compare(place, value, type_):
        following = len(blocks) + 1
        if isinstance(type_, Pointer):
            compare(place.then(ir.DEREF), value, type_.target)
        elif isinstance(type_, Seq):
            compare(ir.Place(number(ir.Length(place))), len(value), INT)
            for index, element in enumerate(value):
                compare(place.then(ir.Index(number(ir.Const(index)))), element, type_.element)
        elif isinstance(value, int):
            test = ir.Assign(equal, ir.Binary("==", ir.Copy(place), ir.Const(value)), HERE)
            blocks.append(ir.Block((test,), ir.If(ir.Copy(equal), following, 1)))
        else:
            variant, fields = (value.variant, value.fields) if isinstance(value, Data) else (0, value)
            if isinstance(value, Data):
                targets = tuple(following if index == variant else 1 for index in range(len(adts[type_.name])))
                blocks.append(ir.Block((), ir.Switch(place, targets)))
            for index, field in enumerate(fields):
                step = ir.Field(index, variant)
                compare(place.then(step), field, ir.step_type(type_, step, adts))

    compare(ir.Place(0, (ir.DEREF,)), value, type_)
    blocks.append(ir.Block((ir.Assign(ir.Place(2), ir.Build(()), HERE),), ir.Return(ir.Copy(ir.Place(2)), HERE)))
    return ir.Function(name, 1, tuple(locals_), UNIT, tuple(blocks), HERE)
