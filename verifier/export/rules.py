"""From the printed program to Horn clauses whose predicates stand where Boogie and Coq take an invariant.

Each join and each expanded call has a predicate too, so that every piece of the program is walked once.
"""

from collections.abc import Iterable, Sequence
from itertools import count
from typing import NamedTuple, assert_never

from ...backends import smt
from ...backends.clauses import Predicate
from ...backends.contracts import Copy
from ...backends.logic import Signature, Variables
from ...backends.loops import Structure
from ...backends.smt import Term, Var
from ...translator.core.types import Adt
from ...translator.functional import ir
from ...translator.functional.analysis import mentioned_within
from . import steps
from .steps import Rule, Step, Use, Walk


class Style(NamedTuple):
    with_loops: bool  # functions with loops are expanded too, so that each call has its own invariants
    contexts: bool  # a function that cannot fail has a precondition too


class Rules:
    def __init__(self, program: ir.Program, style: Style) -> None:
        """The program is `explicit`."""
        self.program, self._style = program, style
        self.signature, self.structure = Signature(program), Structure(program)
        self.expanded = self.structure.expanded(style.with_loops)
        self.predicates: dict[str, Predicate] = {}
        self.kept: set[str] = set()  # the predicates that a contract or a loop invariant states
        self.rules: list[Rule] = []
        self.copies: list[Copy] = []
        self.walks: list[Walk] = []
        self._symbols, self._failing = smt.Symbols(), self.structure.graph.reaching(ir.Assert)
        self._shared = {name: self._shared_copy(name) for name in self.structure.labels if name not in self.expanded}
        for copy in self._shared.values():
            self._walk(copy)

    def declare(self, function: str, role: str, parameters: Sequence[ir.Var], is_kept: bool = False) -> str:
        name = f"{self._symbols.stem(f'{function} {role}')}/{role}"
        typed, labels = Variables(self.signature).all(parameters), tuple(var.name for var in parameters)
        self.predicates[name] = Predicate(name, typed, labels, f"`{function}` {role}", function if is_kept else "")
        self.kept |= {name} if is_kept else set()
        return name

    def callee(self, name: str, carried: Iterable[ir.Var]) -> Copy:
        if name in self._shared:
            return self._shared[name]
        copy = Copy(name, False, tuple(var.copy() for var in carried))
        copy.entered[name] = self.declare(name, "called", (*copy.carried, *self.program.functions[name].parameters))
        self._declare_rest(copy)
        self._walk(copy)
        return copy

    def _shared_copy(self, name: str) -> Copy:
        parameters, is_main = self.program.functions[name].parameters, name == self.program.main
        copy = Copy(name, True, () if is_main else tuple(ir.Var(var.name, var.sort) for var in parameters))
        if not is_main and (self._style.contexts or name in self._failing):
            copy.entered[name] = self.declare(name, "called", parameters, is_kept=True)
        self._declare_rest(copy)
        return copy

    def _declare_rest(self, copy: Copy) -> None:
        functions, name = self.program.functions, copy.function
        if name != self.program.main:
            results = (ir.Var("result", sort) for sort in functions[name].results)
            copy.returns = self.declare(name, "returns", (*copy.carried, *results), copy.is_shared)
        for label in self.structure.labels[name]:
            if label != name:
                parameters = (*copy.carried, *functions[label].parameters)
                copy.entered[label] = self.declare(label, "reached", parameters, label in self.structure.loop_heads)

    def _walk(self, copy: Copy) -> None:
        for name in reversed(self.structure.labels[copy.function]):
            self.walks.append(_Walker(self, copy, self.program.functions[name]).walk())
        self.copies.append(copy)


Path = tuple[tuple[int, Term], ...]  # the hypotheses, with their numbers


class _Place(NamedTuple):
    """Where a block stands."""

    scope: tuple[ir.Var, ...]  # bound before it
    later: frozenset[ir.Var]  # used after it
    target: tuple[str, *tuple[Term, ...]] | None  # what a `Return` must establish, but for the values


class _Walker:
    def __init__(self, rules: Rules, copy: Copy, function: ir.Function) -> None:
        self._rules, self._copy, self._function = rules, copy, function
        self._variables, self._numbers = Variables(rules.signature), count(1)
        self._is_summary = copy.is_shared and function.owner is None
        for old, parameter in zip(copy.carried if self._is_summary else (), function.parameters, strict=False):
            self._variables.alias(old, parameter)
        self._carried = self._variables.all(copy.carried)

    def walk(self) -> Walk:
        copy, function = self._copy, self._function
        parameters = self._variables.all(function.parameters)
        variables = parameters if self._is_summary else (*self._carried, *parameters)
        results = self._variables.all(ir.Var("result", sort) for sort in function.results)
        before = (copy.entered[function.name], *variables) if function.name in copy.entered else None
        target = (copy.returns, *self._carried) if copy.returns else None
        scope = () if self._is_summary and copy.carried else function.parameters
        made = self._block(function.body, ((0, before),) if before else (), _Place(scope, frozenset(), target))
        return Walk(copy, function.name, variables, parameters, results, before, target and (*target, *results), made)

    def _use(self, path: Path, goal: Term) -> Use:
        hypotheses = tuple(term for _, term in path)
        self._rules.rules.append(Rule(smt.variables([*hypotheses, goal]), hypotheses, goal))
        return Use(len(self._rules.rules) - 1, tuple(number for number, _ in path))

    def _enter(self, copy: Copy, name: str, values: tuple[Term, ...], path: Path) -> steps.Enter:
        use = self._use(path, (copy.entered[name], *values)) if name in copy.entered else None
        return steps.Enter(copy, name, values, use)

    def _block(self, block: ir.Block, path: Path, place: _Place) -> tuple[Step, ...]:
        made: list[Step] = []
        scope = list(place.scope)
        for index, statement in enumerate(block.statements):
            number = next(self._numbers)
            if isinstance(statement, ir.Call | ir.Bind):
                later = place.later.union(mentioned_within(ir.Block(block.statements[index + 1 :], block.end)))
                step, path = self._cut(statement, number, path, _Place(tuple(scope), later, None))
                scope += statement.vars
            else:
                step, fact = self._simple(statement, number, path)
                path += () if fact is None else ((number, fact),)
                scope += [statement.var] if isinstance(statement, ir.Let | ir.Guess) else []
            made.append(step)
        return (*made, *self._end(block.end, path, place._replace(scope=tuple(scope))))

    def _simple(self, statement: ir.Statement, number: int, path: Path) -> tuple[Step, Term | None]:
        terms, proposition = self._variables.terms(ir.expressions(statement)), self._rules.signature.proposition
        match statement:
            case ir.Let(var):
                return steps.Let(self._variables(var), number), ("=", self._variables(var), *terms)
            case ir.Guess(var):
                return steps.Guess(self._variables(var)), None
            case ir.Settle():
                return steps.Assume(number), ("=", *terms)
            case ir.Assume():
                return steps.Assume(number), proposition(terms[0])
            case ir.Assert():
                return steps.Check(self._use(path, proposition(terms[0])), number), proposition(terms[0])
            case ir.Input() | ir.Fits() | ir.Call() | ir.Bind():
                raise AssertionError("not a simple statement of an explicit program")
            case _:
                assert_never(statement)

    def _cut(self, statement: ir.Call | ir.Bind, number: int, path: Path, place: _Place) -> tuple[Step, Path]:
        alive = (*self._copy.carried, *(var for var in place.scope if var in place.later))
        kept, results = self._variables.all(alive), self._variables.all(statement.vars)
        if isinstance(statement, ir.Bind):
            target = (self._rules.declare(self._function.name, "joined", (*alive, *statement.vars)), *kept)
            inner = self._end(statement.case, path, place._replace(target=target))
            return steps.Join(inner, results, (*target, *results), number), ((number, (*target, *results)),)
        callee, arguments = self._rules.callee(statement.function, alive), self._variables.terms(statement.arguments)
        self._copy.calls[id(statement)] = callee, alive
        assert callee.returns
        values = arguments if callee.is_shared else (*kept, *arguments)
        step = steps.Call(self._enter(callee, callee.function, values, path), results, number)
        if callee.is_shared:
            return step, (*path, (number, (callee.returns, *arguments, *results)))
        return step, ((number, (callee.returns, *kept, *results)),)

    def _end(self, end: ir.End, path: Path, place: _Place) -> tuple[Step, ...]:
        terms = self._variables.terms(ir.expressions(end))
        match end:
            case ir.Return():
                return (steps.Return(self._use(path, (*place.target, *terms)) if place.target else None),)
            case ir.Jump(label):
                return (self._enter(self._copy, label, (*self._carried, *terms), path),)
            case ir.Case(ir.Const(value), arms):  # Coq takes this step by itself
                return self._block(arms[0 if value else 1].body, path, place)
            case ir.Case(ir.Construct()):
                raise steps.NotExportable("a match on a constructor needs the passes")
            case ir.Case():
                arms = (self._arm(end, index, terms[0], path, place) for index in range(len(end.arms)))
                return (steps.Cases(terms[0], tuple(arms)),)
            case ir.Stop():
                return (steps.Stop(),)
            case _:
                assert_never(end)

    def _arm(self, case: ir.Case, index: int, subject: Term, path: Path, place: _Place) -> steps.Arm:
        arm, sort, number = case.arms[index], ir.sort_of(case.subject), next(self._numbers)
        fields: tuple[Var, ...] = self._variables.all(arm.fields)
        sorts = self._rules.signature.sorts
        value = sorts.construct(sort, index, fields) if isinstance(sort, Adt) else smt.literal(index == 0)
        inner = place._replace(scope=(*place.scope, *arm.fields))
        return steps.Arm(fields, number, self._block(arm.body, (*path, (number, ("=", subject, value))), inner))
