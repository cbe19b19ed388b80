"""Leave aside the runs that panic in certain places, so that a failure anywhere else can be found or ruled out."""

from collections.abc import Callable, Collection

from ..diagnostics import Span
from . import ir
from .types import BOOL


def silence_calls(program: ir.Program, callees: Collection[str]) -> ir.Program:
    """No panic counts while the entry's call of one of these is under way."""
    silencer = _Silencer(program, lambda function: True)

    def is_silent(node: ir.Statement | ir.Terminator) -> bool:
        return isinstance(node, ir.Call) and node.function in callees

    return silencer.finish(lambda function: is_silent if function.name == program.entry else None)


def silence_places(program: ir.Program, places: Collection[Span]) -> ir.Program:
    """No panic counts that users would be shown at one of these places, also inside the library's models."""
    silencer = _Silencer(program, lambda function: function.library)

    def is_silent(node: ir.Statement | ir.Terminator) -> bool:
        return isinstance(node, ir.Call | ir.Assert | ir.Fits | ir.Fail) and node.span in places

    return silencer.finish(lambda function: None if function.library else is_silent)


_Test = Callable[[ir.Statement | ir.Terminator], bool]


class _Silencer:
    """A silenced call goes to a copy of its callee that never panics, if `has_copy` says so."""

    def __init__(self, program: ir.Program, has_copy: Callable[[ir.Function], bool]) -> None:
        self._program = program
        functions = {name: function for name, function in program.functions.items() if has_copy(function)}
        self._loud = {name for name, function in functions.items() if any(map(_is_panic, ir.nodes(function)))}
        callers: dict[str, list[str]] = {}
        for name, function in functions.items():
            for callee in ir.callees(function):
                callers.setdefault(callee, []).append(name)
        todo = list(self._loud)
        while todo:
            fresh = set(callers.get(todo.pop(), ())) - self._loud
            self._loud |= fresh
            todo += fresh
        self._originals: dict[str, str] = {}

    def finish(self, test_for: Callable[[ir.Function], _Test | None]) -> ir.Program:
        done, order = dict[str, ir.Function](), [self._program.entry]
        for name in order:
            if name not in done:
                function = self._program.functions[self._originals.get(name, name)]
                test = (lambda node: True) if name in self._originals else test_for(function)
                done[name] = self._rewritten(function._replace(name=name), test) if test else function
                order += ir.callees(done[name])
        return self._program._replace(functions=done)

    def _quiet(self, name: str) -> str:
        if name not in self._loud:
            return name
        copy = f"{name}'"
        while copy in self._program.functions:
            copy += "'"
        self._originals[copy] = name
        return copy

    def _rewritten(self, function: ir.Function, is_silent: _Test) -> ir.Function:
        locals_ = list(function.locals)

        def assumed(condition: ir.Rvalue, span: Span) -> list[ir.Statement]:
            locals_.append(ir.Local("", BOOL))
            holds = ir.Place(len(locals_) - 1)
            return [ir.Assign(holds, condition, span), ir.Assume(ir.Move(holds), span)]

        def statement(node: ir.Statement) -> list[ir.Statement]:
            match node if is_silent(node) else None:
                case ir.Assert(condition, _, span):
                    return [ir.Assume(condition, span)]
                case ir.Fits(value, low, high, _, span):
                    value = ir.Copy(value.place) if isinstance(value, ir.Move) else value
                    above, below = ir.Binary(">=", value, ir.Const(low)), ir.Binary("<=", value, ir.Const(high))
                    return assumed(above, span) + assumed(below, span)
                case ir.Call(target, callee, arguments, span):
                    return [ir.Call(target, self._quiet(callee), arguments, span)]
            return [node]

        def block(old: ir.Block) -> ir.Block:
            statements, end = [new for node in old.statements for new in statement(node)], old.terminator
            if isinstance(end, ir.Fail) and is_silent(end):
                statements, end = [*statements, ir.Assume(ir.Const(False), end.span)], ir.Unreachable()
            return ir.Block(tuple(statements), end, old.label)

        blocks = tuple(map(block, function.blocks))
        return function._replace(locals=tuple(locals_), blocks=blocks)


def _is_panic(node: ir.Statement | ir.Terminator) -> bool:
    return isinstance(node, ir.Assert | ir.Fits | ir.Fail)
