"""All runs of a program up to a depth, as conditions in a circuit: where one fails, and where we lose it."""

import heapq
from collections import Counter
from collections.abc import Hashable, Sequence
from typing import NamedTuple, Protocol, assert_never

from ...backends.theory import cell_bounds
from ...translator.core.types import BOOL, INT
from ...translator.functional import ir
from ...translator.functional.analysis import CallGraph
from ...translator.functional.scope import Scope
from .circuit import Circuit, Condition, Number, OutOfReach, Truth, Word, bounds, text
from .floats import Floats
from .values import Data, Drawn, Filled, Future, Spliced, Value, Values, Written

_LARGEST = 300_000  # steps
_COMPARED = 64  # cells of a range, or as many as the depth


class Flow(NamedTuple):
    """Some of the runs, and the values that they carry."""

    guard: Truth
    values: tuple[Value, ...]


class Loops(Protocol):
    """Cuts each loop at its head, where there would else be an unrolling. `place` tells the calls of it apart."""

    def enter(self, runs: "Runs", place: Hashable, label: ir.Function, flow: Flow) -> Flow: ...

    def repeat(self, runs: "Runs", place: Hashable, flow: Flow) -> None: ...


class Input(NamedTuple):
    guard: Truth
    value: Number | Truth | Drawn
    length: Number = 1


class _Frame:
    """One call. Its jumps are followed earliest label first, so that paths meet before they go on."""

    def __init__(self, place: Hashable) -> None:
        self.place = place
        self.waiting: dict[tuple[int, int, str], list[Flow]] = {}
        self.queue: list[tuple[int, int, str]] = []
        self.at: tuple[int, int, str] = (0, -1, "")  # the backward jumps made, the label's rank, and the label


class _Lost(Exception):
    """No run goes on in this block."""


class Runs:
    def __init__(self, program: ir.Program, depth: int, loops: Loops | None = None) -> None:
        self._program, self._depth, self._loops = program, depth, loops
        order = CallGraph(program).order
        self._rank = {name: rank for rank, name in enumerate(reversed(order))}
        jumps = ((name, node) for name in order for node in ir.walk(program.functions[name].body))
        self._heads = {
            node.function
            for name, node in jumps
            if isinstance(node, ir.Jump) and self._rank[node.function] <= self._rank[name]
        }
        self.circuit = Circuit()
        self._floats, self._values = Floats(self.circuit), Values(self.circuit, self._spend)
        self._narrowed: Scope[Word, Number] = Scope()
        self._active: Counter[str] = Counter()
        self._guard: Truth = True
        self.steps = 0
        self.failures: list[Truth] = []
        self.cuts: list[Truth] = []  # the runs that reach the depth, or look at a future that we have left open
        main = program.functions[program.main]
        limits = _parameter_bounds(main)
        self.inputs = [Input(True, self._any(var.sort, *limits.get(var, (None, None)))) for var in main.parameters]
        self._call(main, Flow(True, tuple(each.value for each in self.inputs)), ())

    def script(self, goal: Truth) -> str:
        logic = "QF_BVFP" if self._floats.used else "QF_BV"
        return "\n".join([f"(set-logic {logic})", *self.circuit.lines, f"(assert {text(goal)})", "(check-sat)", ""])

    def _spend(self) -> None:
        self.steps += 1
        if self.steps > _LARGEST:
            raise OutOfReach

    def _any(self, sort: ir.Sort, low: int | None, high: int | None) -> Number | Truth:
        return self.circuit.any_truth() if sort == BOOL else self.circuit.any_number(low, high)

    def any_array(self, var: ir.Var, limits: tuple[int | None, int | None] | None = None) -> Drawn:
        if ir.cell(var.sort) not in (INT, BOOL):
            raise OutOfReach
        return Drawn(lambda: self._any(ir.cell(var.sort), *(limits or cell_bounds(var))))

    # Guards

    def _assume(self, condition: Truth) -> None:
        self._guard = self.circuit.all(self._guard, condition)
        if self._guard is False:
            raise _Lost
        for word, low, high in condition.if_true if isinstance(condition, Condition) else ():
            now = self._narrowest(word)
            if isinstance(now, Word) and (low > now.low or high < now.high):
                narrower = self.circuit.narrowed(now, low, high)
                self._narrowed.set(now, None if narrower == now else narrower)

    def _cut_unless(self, condition: Truth) -> None:
        if condition is not True:
            self.cuts.append(self.circuit.all(self._guard, self.circuit.negation(condition)))
            self._assume(condition)

    def _narrowest(self, value: Value) -> Value:
        while isinstance(value, Word) and (narrower := self._narrowed.get(value)) is not None:
            value = narrower
        return value

    # Expressions

    def _known(self, value: Value, when: Truth = True) -> Value:
        found, where = self._values.known(value)
        self._cut_unless(self.circuit.any(self.circuit.negation(when), where) if found is not None else False)
        assert found is not None
        return self._narrowest(found)

    def _number(self, expr: ir.Expr, names: dict[ir.Var, Value]) -> Number:
        number = self._known(self._value(expr, names))
        assert isinstance(number, Word | int)
        return number

    def _truth(self, expr: ir.Expr, names: dict[ir.Var, Value]) -> Truth:
        truth = self._known(self._value(expr, names))
        assert isinstance(truth, Condition | bool)
        return truth

    def _row(self, exprs: Sequence[ir.Expr], names: dict[ir.Var, Value]) -> tuple[Value, ...]:
        return tuple([self._value(expr, names) for expr in exprs])

    def _value(self, expr: ir.Expr, names: dict[ir.Var, Value]) -> Value:
        match expr:
            case ir.Var():
                return self._narrowest(names[expr])
            case ir.Const(value):
                return value
            case ir.Construct(_, variant, arguments):
                return Data({variant: (True, self._row(arguments, names))})
            case ir.Apply(operator, arguments) if ir.sort_of(arguments[0]) == BOOL:
                return self._logic(operator, *[self._truth(argument, names) for argument in arguments])
            case ir.Apply(operator, arguments):
                function = self.circuit.compare if ir.sort_of(expr) == BOOL else self.circuit.compute
                return self._narrowest(function(operator, *[self._number(argument, names) for argument in arguments]))
            case ir.FloatOp(operator, width, arguments):
                return self._floats.apply(operator, width, [self._number(argument, names) for argument in arguments])
            case ir.ArrayOp():
                return self._on_arrays(expr, names)
            case _:
                assert_never(expr)

    def _logic(self, operator: str, *truths: Truth) -> Truth:
        circuit = self.circuit
        if operator in ("&&", "||"):
            return circuit.all(*truths) if operator == "&&" else circuit.any(*truths)
        opposite = circuit.negation(truths[-1])
        if operator == "not":
            return opposite
        return circuit.either(truths[0], *((truths[1], opposite) if operator == "==" else (opposite, truths[1])))

    def _on_arrays(self, expr: ir.ArrayOp, names: dict[ir.Var, Value]) -> Value:
        numbers = [self._number(expr.arguments[position], names) for position in ir.POSITIONS[expr.operator]]
        first = self._value(expr.arguments[0], names)
        match expr.operator:
            case "fill":
                return Filled(first)
            case "read":
                return self._narrowest(self._values.read(first, numbers[0]))
            case "write":
                return Written(first, numbers[0], self._value(expr.arguments[2], names))
            case "splice":
                return Spliced(first, numbers[0], numbers[1], self._value(expr.arguments[3], names), numbers[2])
            case "same":
                return self._same(first, numbers[0], numbers[1], self._value(expr.arguments[3], names), numbers[2])
            case _:
                assert_never(expr.operator)

    def _same(self, array: Value, start: Number, count: Number, other: Value, origin: Number) -> Truth:
        circuit, equal = self.circuit, list[Truth]()
        most = count if isinstance(count, int) else min(bounds(count)[1], max(_COMPARED, self._depth))
        self._cut_unless(circuit.compare("<=", count, most))
        for at in range(most):
            inside = circuit.compare("<", at, count)
            sides = ((array, start), (other, origin))
            left, right = (self._known(self._values.read(a, circuit.compute("+", i, at)), inside) for a, i in sides)
            if isinstance(left, Condition | bool) and isinstance(right, Condition | bool):
                same = self._logic("==", left, right)
            else:
                assert isinstance(left, Word | int) and isinstance(right, Word | int)
                same = circuit.compare("==", left, right)
            equal.append(circuit.any(circuit.negation(inside), same))
        return circuit.all(*equal)

    # Control flow

    def _join(self, flows: list[Flow]) -> Flow:
        """Flows never overlap, so each value is that of the one flow whose guard holds."""
        values = flows[0].values if flows else ()
        for guard, others in flows[1:]:
            values = tuple([self._values.merge(guard, *pair) for pair in zip(others, values, strict=True)])
        return Flow(self.circuit.any(*(flow.guard for flow in flows)), values)

    def _call(self, function: ir.Function, flow: Flow, place: Hashable) -> Flow:
        if self._active[function.name] >= self._depth:
            self.cuts.append(flow.guard)
            return Flow(False, ())
        self._active[function.name] += 1
        frame, returns, current = _Frame(place), list[Flow](), function
        while True:
            self._block(
                current.body, flow.guard, dict(zip(current.parameters, flow.values, strict=True)), frame, returns
            )
            if not frame.queue:
                break
            frame.at = heapq.heappop(frame.queue)
            current, flow = self._program.functions[frame.at[2]], self._join(frame.waiting.pop(frame.at))
            if self._loops and current.name in self._heads:
                flow = self._loops.enter(self, (place, current.name), current, flow)
        self._active[function.name] -= 1
        return self._join(returns)

    def _jump(self, label: str, flow: Flow, frame: _Frame) -> None:
        laps, rank, _ = frame.at
        is_backward = self._rank[label] <= rank
        if is_backward and self._loops:
            return self._loops.repeat(self, (frame.place, label), flow)
        key = (laps + is_backward, self._rank[label], label)
        if key[0] >= self._depth:
            return self.cuts.append(flow.guard)
        if key not in frame.waiting:
            heapq.heappush(frame.queue, key)
        return frame.waiting.setdefault(key, []).append(flow)

    def _block(
        self,
        block: ir.Block,
        guard: Truth,
        names: dict[ir.Var, Value],
        frame: _Frame,
        out: list[Flow],
        given: Truth = True,
    ) -> None:
        self._guard, mark = guard, self._narrowed.mark()
        try:
            self._assume(given)
            for node in (*block.statements, block.end):
                self._spend()
                self._node(node, names, frame, out)
        except _Lost:
            pass
        self._narrowed.undo(mark)

    def _node(self, node: ir.Statement | ir.End, names: dict[ir.Var, Value], frame: _Frame, out: list[Flow]) -> None:
        match node:
            case ir.Let(var, value):
                names[var] = self._value(value, names)
            case ir.Guess(var):
                names[var] = Future()
            case ir.Settle(future, now):
                self._values.settle(self._value(future, names), self._value(now, names), self._guard)
            case ir.Input(var, low, high, length):
                count = 1 if length is None else self._number(length, names)
                names[var] = value = self.any_array(var, (low, high)) if length else self._any(var.sort, low, high)
                self.inputs.append(Input(self._guard, value, count))
            case ir.Assume(condition):
                self._assume(self._truth(condition, names))
            case ir.Fits(value, low, high):
                self._assume(self.circuit.within(self._number(value, names), low, high))
            case ir.Assert(condition):
                holds = self._truth(condition, names)
                self.failures.append(self.circuit.all(self._guard, self.circuit.negation(holds)))
                self._assume(holds)
            case ir.Call(vars_, name, arguments):
                given = self._row(arguments, names)
                returned = self._call(self._program.functions[name], Flow(self._guard, given), (frame.place, id(node)))
                self._resume(returned, vars_, names)
            case ir.Bind(vars_, case):
                flows: list[Flow] = []
                self._case(case, names, frame, flows)
                self._resume(self._join(flows), vars_, names)
            case ir.Case():
                self._case(node, names, frame, out)
            case ir.Jump(label, arguments):
                given = self._row(arguments, names)
                self._jump(label, Flow(self._guard, given), frame)
            case ir.Return(values):
                given = self._row(values, names)
                out.append(Flow(self._guard, given))
            case ir.Stop():
                pass
            case _:
                assert_never(node)

    def _resume(self, flow: Flow, vars_: tuple[ir.Var, ...], names: dict[ir.Var, Value]) -> None:
        self._guard = flow.guard
        self._assume(True)
        names.update(zip(vars_, flow.values, strict=True))

    def _case(self, case: ir.Case, names: dict[ir.Var, Value], frame: _Frame, out: list[Flow]) -> None:
        subject = self._known(self._value(case.subject, names))
        guard = self._guard
        if not isinstance(subject, Data):
            assert isinstance(subject, Condition | bool)
            subject = Data({0: (subject, ()), 1: (self.circuit.negation(subject), ())})
        for index, (chosen, fields) in subject.variants.items():
            names.update(zip(case.arms[index].fields, fields, strict=True))
            self._block(case.arms[index].body, guard, names, frame, out, chosen)


def _parameter_bounds(main: ir.Function) -> dict[ir.Expr, tuple[int, int]]:
    """Those that are assumed before anything can fail."""
    found: dict[ir.Expr, tuple[int, int]] = {}
    for statement in main.body.statements:
        if isinstance(statement, ir.Fits):
            found.setdefault(statement.value, (statement.low, statement.high))
        elif not isinstance(statement, ir.Let | ir.Guess | ir.Assume):
            break
    return found
