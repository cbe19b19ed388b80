"""Bounded unrolling: all runs up to a depth as one SMT formula, for a depth that grows."""

import heapq
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import compress
from typing import NamedTuple, assert_never

from ...backends import smt
from ...backends.smt import Term, Var
from ...backends.theory import Sorts, cell_bounds, operation
from ...translator.core.constants import DIVISIONS, MEANING
from ...translator.core.types import BOOL, Adt
from ...translator.functional import ir
from ...translator.functional.analysis import CallGraph
from ...translator.functional.passes.floats import approximate_floats, refusal
from ..answers import Answer
from ..smt.kept import is_unsat
from ..smt.solver import Solver, assertions
from ..task import Task
from .unrolled_arrays import Arrays

_LARGEST = 400_000  # steps of one unrolling
_DEEPEST = 16_384
_LENGTHS = (2, 8, 70, 300, 5_000, 70_000, 2**22)  # of inputs: the shortest failing ones are preferred
_PLAIN_TEXT = 16  # characters
_LONGEST_LITERAL = 400  # bits


def unroll(task: Task, seconds: float) -> Iterator[Answer]:
    depth = 1
    while depth <= _DEEPEST:
        try:
            formula = Formula(task.inlined, depth)
        except TooLarge:
            return
        script = formula.script()
        with Solver(seconds) as solver:
            answer = solver.send(f"{script}(assert {smt.show(smt.disjunction(formula.failures))})(check-sat)")
            inputs = model_inputs(formula, solver) if answer == "sat" else None
        if inputs is not None:
            yield Answer("unsafe", inputs=inputs)
        elif answer == "sat":
            yield Answer("unknown", "a run may fail, but only with a sequence that is too long to replay")
        if answer != "unsat" and (answer != "sat" or not formula.cuts or not formula.has_lengths):
            return
        if answer == "unsat":
            yield Answer("unknown", f"no failure up to depth {depth}")
        if answer == "unsat" and (not formula.cuts or _is_unsat(script, formula.cuts)):
            yield _proved(_escape(formula, script))
            return
        depth = depth * 2 if formula.steps < 100 * depth else depth + 1 + depth // 4


def by_one_query(task: Task, seconds: float) -> Iterator[Answer]:
    """A proof, for a program without loops. The passes would take longer than the query."""
    formula = Formula(approximate_floats(task.translated), 1)
    if is_unsat(question := _escape(formula, formula.script()), seconds):
        yield _proved(question)


def _escape(formula: "Formula", script: str) -> str:
    """That some run fails, or goes deeper."""
    return f"{script}(assert {smt.show(smt.disjunction([*formula.failures, *formula.cuts]))})\n"


def _proved(escape: str) -> Answer:
    title = "; A proof by cor2x: no run fails, and none goes deeper than this unrolling. The answer must be unsat."
    return Answer("safe", all_paths=True, query=f"{title}\n(set-logic ALL)\n{escape}(check-sat)\n")


def model_inputs(formula: "Formula", solver: Solver) -> tuple[int, ...] | None:
    """After `sat`. The solver knows of a range only at the cells that are read, so short ones are spelled out."""
    if not formula.has_lengths:
        return _inputs(formula, solver)
    arrays = [each for each in formula.inputs if each.length is not None]
    # What the library does with other characters is in part left open, so a run on ASCII is likelier to replay.
    texts = [each.value for each in arrays if each.high == sys.maxunicode]
    plain = [("<", ("select", text, index), 128) for text in texts for index in range(_PLAIN_TEXT)]
    for longest, wishes in [*[(_PLAIN_TEXT, plain)] * bool(plain), *((longest, []) for longest in _LENGTHS)]:
        short = [("or", smt.negation(each.guard), ("<=", each.length or 0, longest)) for each in arrays]
        solver.send(f"(push){assertions([*short, *wishes, *formula.arrays.spelled_out(longest)])}")
        if solver.send("(check-sat)") == "sat":
            return _inputs(formula, solver)
        solver.send("(pop)")
    return None


def _inputs(formula: "Formula", solver: Solver) -> tuple[int, ...]:
    drawn = list(compress(formula.inputs, solver.values([each.guard for each in formula.inputs])))
    lengths = solver.values([1 if each.length is None else each.length for each in drawn])
    inputs: list[int] = []
    for (_, value, count, low, high), length in zip(drawn, lengths, strict=True):
        cells = solver.values([value]) if count is None else formula.arrays.cells(value, length, solver)
        # A cell that nothing has read may have any value.
        inputs += [int(min(max(cell, cell if low is None else low), cell if high is None else high)) for cell in cells]
    return tuple(inputs)


def _is_unsat(script: str, guards: list[Term]) -> bool:
    with Solver(2.0) as solver:
        return solver.send(f"{script}(assert {smt.show(smt.disjunction(guards))})(check-sat)") == "unsat"


class TooLarge(Exception):
    pass


class _Flow(NamedTuple):
    """Some of the runs, and the values that they carry."""

    guard: Term
    values: tuple[Term, ...]


class _Input(NamedTuple):
    guard: Term
    value: Term
    length: Term | None = None  # of an array
    low: int | None = None
    high: int | None = None


class _Frame:
    """One call: the jumps still to be followed, earliest label first, so that paths meet before they go on."""

    def __init__(self, caller: "_Frame | None") -> None:
        self.caller = caller
        self.waiting: dict[tuple[int, int, str], list[_Flow]] = {}
        self.queue: list[tuple[int, int, str]] = []
        self.at: tuple[int, int, str] = (0, -1, "")  # backward jumps made, the label's rank, and the label


class Visit(NamedTuple):
    """Some of the runs enter a function or a label."""

    function: ir.Function
    frame: _Frame
    guard: Term
    values: tuple[Term, ...]


class Formula:
    def __init__(self, program: ir.Program, depth: int) -> None:
        self._program, self._depth = program, depth
        self._rank = {name: rank for rank, name in enumerate(reversed(CallGraph(program).order))}
        self._sorts = Sorts(program)
        self._lines: list[str] = []
        self.arrays = Arrays(self._fresh, self._named, self._sorts)
        self._built: dict[Term, tuple[int, tuple[Term, ...]]] = {}
        self._active: Counter[str] = Counter()
        self.steps = 0
        self.failures: list[Term] = []
        self.cuts: list[Term] = []  # the runs that reach the bound
        self.visits: list[Visit] = []
        main = program.functions[program.main]
        arguments = tuple(self._fresh(var.sort) for var in main.parameters)
        self.inputs = [_Input(smt.TRUE, argument) for argument in arguments]
        self._call(main, _Flow(smt.TRUE, arguments), None)
        self.has_lengths = self.arrays.has_ranges or any(each.length is not None for each in self.inputs)

    def script(self) -> str:
        return "\n".join(
            [smt.declare_datatypes(self._sorts.declared), *self._lines, assertions(self.arrays.facts()), ""]
        )

    def _fresh(self, sort: ir.Sort) -> Var:
        var = Var(f"v.{len(self._lines)}", self._sorts.sort(sort))
        self._lines.append(smt.declare_constant(var))
        return var

    def _named(self, term: Term, sort: ir.Sort) -> Term:
        if not smt.arguments_of(term):
            return term
        name = self._fresh(sort)
        self.arrays.note(("=", name, term))
        self._lines.append(f"(assert (= {name.name} {smt.show(term)}))")
        return name

    def _narrow(self, guard: Term, condition: Term) -> Term:
        return self._named(smt.conjunction([guard, condition]), BOOL)

    def _term(self, expr: ir.Expr, values: dict[ir.Var, Term]) -> Term:
        match expr:
            case ir.Var():
                return values[expr]
            case ir.Const():
                return smt.literal(expr.value)
            case ir.Construct():
                fields = tuple([self._term(argument, values) for argument in expr.arguments])
                term = self._named(self._sorts.construct(expr.sort, expr.variant, fields), expr.sort)
                self._built[term] = expr.variant, fields
                return term
            case ir.Apply():
                return self._apply(expr, tuple([self._term(argument, values) for argument in expr.arguments]))
            case ir.ArrayOp():
                return self.arrays.apply(expr, tuple([self._term(argument, values) for argument in expr.arguments]))
            case ir.FloatOp():
                raise refusal(expr, "an unrolling")
            case _:
                assert_never(expr)

    def _apply(self, expr: ir.Apply, arguments: tuple[Term, ...]) -> Term:
        constants = [smt.value_of(argument) for argument in arguments]
        if None not in constants and not (expr.operator in DIVISIONS and constants[1] == 0):
            value = MEANING[expr.operator](*constants)
            if value.bit_length() <= _LONGEST_LITERAL:
                return smt.literal(value)
        return self._named(operation(expr.operator, arguments), ir.sort_of(expr))

    def _join(self, flows: list[_Flow], sorts: Sequence[ir.Sort]) -> _Flow:
        """Flows never overlap, so each value is that of the one flow whose guard holds."""
        if not flows:
            return _Flow(smt.FALSE, ())
        values = list(flows[0].values)
        for guard, others in flows[1:]:
            for index, (other, sort) in enumerate(zip(others, sorts, strict=True)):
                if other != values[index]:
                    values[index] = self._named(("ite", guard, other, values[index]), sort)
        return _Flow(self._named(smt.disjunction(flow.guard for flow in flows), BOOL), tuple(values))

    def _call(self, function: ir.Function, flow: _Flow, caller: _Frame | None) -> _Flow:
        if self._active[function.name] >= self._depth:
            self.cuts.append(flow.guard)
            return _Flow(smt.FALSE, ())
        self._active[function.name] += 1
        frame, returns, current = _Frame(caller), list[_Flow](), function
        while True:
            self.visits.append(Visit(current, frame, *flow))
            self._block(
                current.body, flow.guard, dict(zip(current.parameters, flow.values, strict=True)), frame, returns
            )
            if not frame.queue:
                break
            frame.at = heapq.heappop(frame.queue)
            current = self._program.functions[frame.at[2]]
            flow = self._join(frame.waiting.pop(frame.at), [var.sort for var in current.parameters])
        self._active[function.name] -= 1
        return self._join(returns, function.results)

    def _jump(self, label: str, flow: _Flow, frame: _Frame) -> None:
        laps, rank, _ = frame.at
        key = (laps + (self._rank[label] <= rank), self._rank[label], label)
        if key[0] >= self._depth:
            return self.cuts.append(flow.guard)
        if key not in frame.waiting:
            heapq.heappush(frame.queue, key)
        return frame.waiting.setdefault(key, []).append(flow)

    def _block(self, block: ir.Block, guard: Term, values: dict[ir.Var, Term], frame: _Frame, out: list[_Flow]) -> None:
        for node in (*block.statements, block.end):
            if guard == smt.FALSE:
                return
            self.steps += 1
            if self.steps > _LARGEST:
                raise TooLarge
            terms = tuple([self._term(expr, values) for expr in ir.expressions(node)])
            guard = self._narrow(guard, smt.conjunction(self.arrays.bounds_of_reads()))
            match node:
                case ir.Let(var):
                    values[var] = terms[0]
                case ir.Guess(var):
                    values[var] = self._fresh(var.sort)
                case ir.Input(var) if terms:
                    values[var] = self._fresh(var.sort)
                    self.inputs.append(_Input(guard, values[var], terms[0], *cell_bounds(var)))
                case ir.Input(var, low, high):
                    values[var] = self._fresh(var.sort)
                    self.inputs.append(_Input(guard, values[var]))
                    self._lines += [f"(assert {smt.show(bound)})" for bound in smt.bounds(values[var], low, high)]
                case ir.Settle():
                    guard = self._narrow(guard, ("=", *terms))
                case ir.Assume():
                    guard = self._narrow(guard, terms[0])
                case ir.Fits(_, low, high):
                    guard = self._narrow(guard, smt.conjunction(smt.bounds(terms[0], low, high)))
                case ir.Assert():
                    self.failures.append(smt.conjunction([guard, smt.negation(terms[0])]))
                    guard = self._narrow(guard, terms[0])
                case ir.Call(vars_, name):
                    guard, results = self._call(self._program.functions[name], _Flow(guard, terms), frame)
                    values.update(zip(vars_, results, strict=False))
                case ir.Bind(vars_, case):
                    flows: list[_Flow] = []
                    self._case(case, _Flow(guard, terms), values, frame, flows)
                    guard, results = self._join(flows, [var.sort for var in vars_])
                    values.update(zip(vars_, results, strict=False))
                case ir.Case():
                    self._case(node, _Flow(guard, terms), values, frame, out)
                case ir.Jump(label):
                    self._jump(label, _Flow(guard, terms), frame)
                case ir.Return():
                    out.append(_Flow(guard, terms))
                case ir.Stop():
                    pass
                case _:
                    assert_never(node)

    def _case(self, case: ir.Case, flow: _Flow, values: dict[ir.Var, Term], frame: _Frame, out: list[_Flow]) -> None:
        (subject,), sort = flow.values, ir.sort_of(case.subject)
        for index, arm in enumerate(case.arms):
            chosen = smt.negation(subject) if index else subject
            if subject in self._built:
                variant, fields = self._built[subject]
                chosen = smt.literal(variant == index)
                values.update(zip(arm.fields, fields, strict=False))
            elif isinstance(sort, Adt):
                name, selectors = self._sorts.constructor(sort, index)
                chosen = (smt.Tester(name), subject)
                for var, (selector, _) in zip(arm.fields, selectors, strict=True):
                    values[var] = self._named((selector, subject), var.sort)
            self._block(arm.body, self._narrow(flow.guard, chosen), values, frame, out)
