"""Drop whatever nothing reads, across functions: bindings, parameters, results, and futures with their `Settle`s."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import compress
from typing import assert_never

from .. import ir
from ..analysis import CallGraph, mentioned, returned
from ..rewrite import keep_parameters, map_arms

Slot = ir.Var | tuple[str, int]  # a variable, or one result of a function


def drop_unread(program: ir.Program) -> ir.Program:
    reached = set(CallGraph(program).order)
    functions = {name: function for name, function in program.functions.items() if name in reached}
    flow = _Flow(functions)
    flow.roots += functions[program.main].parameters
    if program.entry in functions:
        flow.roots += [(program.entry, index) for index in range(len(functions[program.entry].results))]
    read = flow.read()

    def flags(slots: Iterable[Slot]) -> list[bool]:
        return [slot in read for slot in slots]

    passed = {name: flags(function.parameters) for name, function in functions.items()}
    results = {name: flags((f.owner or name, i) for i in range(len(f.results))) for name, f in functions.items()}

    def block(body: ir.Block, kept: list[bool]) -> ir.Block:
        statements: list[ir.Statement] = []
        for statement in body.statements:
            match statement:
                case ir.Let(var) | ir.Guess(var) if var not in read:
                    continue
                case ir.Settle() if id(statement) not in flow.needed:
                    continue
                case ir.Call(vars_, name, arguments):
                    arguments = tuple(compress(arguments, passed[name]))
                    statement = ir.Call(tuple(compress(vars_, results[name])), name, arguments, statement.span)
                case ir.Bind(vars_, case):
                    inner = flags(vars_)
                    statement = ir.Bind(tuple(compress(vars_, inner)), branches(case, inner))
                case ir.Let() | ir.Guess() | ir.Settle() | ir.Input() | ir.Assume() | ir.Fits() | ir.Assert():
                    pass
                case _:
                    assert_never(statement)
            statements.append(statement)
        match end := body.end:
            case ir.Return(values):
                end = ir.Return(tuple(compress(values, kept)))
            case ir.Jump(name, arguments):
                end = ir.Jump(name, tuple(compress(arguments, passed[name])))
            case ir.Case():
                end = branches(end, kept)
            case ir.Stop():
                pass
            case _:
                assert_never(end)
        return ir.Block(tuple(statements), end)

    def branches(case: ir.Case, kept: list[bool]) -> ir.Case:
        return map_arms(case, lambda body: block(body, kept))

    return program._replace(
        functions={
            name: keep_parameters(function, passed[name])._replace(
                body=block(function.body, results[name]), results=tuple(compress(function.results, results[name]))
            )
            for name, function in functions.items()
        }
    )


class _Flow:
    """Where each slot's value comes from, and where it may be copied to."""

    def __init__(self, functions: dict[str, ir.Function]) -> None:
        self.roots: list[Slot] = []
        self.needed: set[int] = set()  # the `Settle`s that may fix a guess that is read
        self._sources: defaultdict[Slot, list[Slot]] = defaultdict(list)
        self._copies: defaultdict[Slot, list[Slot]] = defaultdict(list)
        self._settles: defaultdict[Slot, list[ir.Settle]] = defaultdict(list)
        self._guesses: set[Slot] = set()
        for name, function in functions.items():
            for row in returned(function.body.end):
                self._pass([(function.owner or name, index) for index in range(len(row))], row)
            for node in ir.walk(function.body):
                self._note(node, functions)

    def _pass(self, slots: Iterable[Slot], values: Iterable[ir.Expr]) -> None:
        for slot, value in zip(slots, values, strict=True):
            for var in ir.variables(value):
                self._sources[slot].append(var)
                if not isinstance(value, ir.Apply | ir.FloatOp):
                    self._copies[var].append(slot)

    def _note(self, node: ir.Statement | ir.End, functions: dict[str, ir.Function]) -> None:
        match node:
            case ir.Let(var, value):
                self._pass([var], [value])
            case ir.Guess(var):
                self._guesses.add(var)
            case ir.Settle():
                for var in mentioned(node):
                    self._settles[var].append(node)
            case ir.Call(_, name, arguments) | ir.Jump(name, arguments):
                self._pass(functions[name].parameters, arguments)
                for index, var in enumerate(node.vars if isinstance(node, ir.Call) else ()):
                    self._sources[var].append((name, index))
                    self._copies[name, index].append(var)
            case ir.Return() | ir.Stop():
                pass
            case ir.Input() | ir.Assume() | ir.Fits() | ir.Assert() | ir.Bind() | ir.Case():
                self.roots += mentioned(node)
                for row in returned(node.case) if isinstance(node, ir.Bind) else ():
                    self._pass(node.vars if isinstance(node, ir.Bind) else (), row)
                for var in mentioned(node):
                    self._copies[var] += [field for arm in ir.arms(node) for field in arm.fields]
            case _:
                assert_never(node)

    def read(self) -> set[Slot]:
        """Reading goes back to the sources. From a guess it goes on to each `Settle` that a copy can reach."""
        read: set[Slot] = set()
        holding: set[Slot] = set()
        backward, forward = list(self.roots), list[Slot]()
        while backward or forward:
            if backward:
                if (slot := backward.pop()) not in read:
                    read.add(slot)
                    backward += self._sources.get(slot, ())
                    forward += [slot] if slot in self._guesses else []
            elif (slot := forward.pop()) not in holding:
                holding.add(slot)
                forward += self._copies.get(slot, ())
                for settle in self._settles.get(slot, ()):
                    self.needed.add(id(settle))
                    backward += mentioned(settle)
        return read
