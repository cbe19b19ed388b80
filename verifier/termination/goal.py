"""What `--termination` and `--progress F` ask of a program, and the functional program on which that is decided."""

from collections.abc import Iterable
from functools import cached_property

from ...translator.core import ir as core
from ...translator.core.bits import MEANINGS
from ...translator.core.repetition import Watcher
from ...translator.core.types import INT
from ...translator.core.vagueness import without_details
from ...translator.functional import functional_program, ir
from ...translator.functional.analysis import CallGraph
from ...translator.functional.passes import INLINING, optimise
from ...translator.functional.passes.merge import merge_equal_functions
from ...translator.functional.rewrite import map_statements
from ...translator.graphs import on_cycles, postorder

# Merging could put a function that needs no rank in the place of a user's that looks the same.
_PASSES = tuple(each for each in INLINING if each is not merge_equal_functions)


class Goal:
    """Every endless run calls one of the `counted` functions again and again. Without any, every run ends."""

    def __init__(self, program: core.Program, progress: str = "", counted: frozenset[str] = frozenset()) -> None:
        self.core, self.progress, self.counted = program, progress, counted

    def watcher(self, largest_bits: int | None = None) -> Watcher:
        return Watcher(self.core, self.progress, self.counted, largest_bits)

    @cached_property
    def _own(self) -> list[str]:
        """The functions that a run executes. One with a meaning stands for an operation of the machine."""
        functions = without_details(self.core).functions

        def callees(name: str) -> list[str]:
            return [each for each in core.callees(functions[name]) if functions[each].meaning not in MEANINGS]

        return postorder([self.core.entry], callees)

    @property
    def is_trivial(self) -> bool:
        """Whether there is neither a loop nor a recursion."""
        functions = {name: self.core.functions[name] for name in self._own}

        calls = {name: [each for each in core.callees(f) if each in functions] for name, f in functions.items()}
        return not any(map(core.has_loop, functions.values())) and not on_cycles(calls, calls.__getitem__)

    @cached_property
    def program(self) -> ir.Program:
        """If all of its runs end, the goal is met."""
        program = _without_limits(functional_program(without_details(self.core), passes=False))
        return optimise(_with_budget(program, self.counted) if self.counted else program, _PASSES)

    @cached_property
    def given(self) -> frozenset[str]:
        """The functions whose recursion is no part of a run: they make an input, drop a value, or work on bits."""
        own = {*self._own, self.program.main}
        return frozenset(name for name, f in self.program.functions.items() if f.owner is None and name not in own)

    @cached_property
    def drops(self) -> frozenset[str]:
        return frozenset(name for name in self.given if name.startswith("release_") and name not in self.core.functions)


def _without_limits(program: ir.Program) -> ir.Program:
    """Where overflows are left aside, each counter would end at its type's limit. A proof may not rest on that.

    It may rest on an unsigned number being no less than 0. The limits in `main` are those of the inputs.
    """

    def weakened(statement: ir.Statement) -> Iterable[ir.Statement]:
        if not isinstance(statement, ir.Fits):
            return [statement]
        return [] if statement.low else [ir.Assume(ir.Apply(">=", (statement.value, ir.integer(0))))]

    functions = {
        name: function if name == program.main else function._replace(body=map_statements(function.body, weakened))
        for name, function in program.functions.items()
    }
    return program._replace(functions=functions)


def _with_budget(program: ir.Program, counted: frozenset[str]) -> ir.Program:
    """A run guesses how often it will call the counted functions, and is cut off at one call more.

    So the endless runs that remain are those that stop calling them.
    """
    graph = CallGraph(program)
    owners = set(postorder(counted.intersection(graph.order), graph.callers.__getitem__))
    paying = {name for name, function in program.functions.items() if (function.owner or name) in owners}

    def threaded(block: ir.Block, budget: ir.Var, returns: bool = True) -> ir.Block:
        statements: list[ir.Statement] = []
        for statement in block.statements:
            if isinstance(statement, ir.Call) and statement.function in paying:
                arguments, budget = (*statement.arguments, budget), budget.copy()
                statement = statement._replace(vars=(*statement.vars, budget), arguments=arguments)
            elif isinstance(statement, ir.Bind):
                case, budget = in_arms(statement.case, budget), budget.copy()
                statement = ir.Bind((*statement.vars, budget), case)
            statements.append(statement)
        end = block.end
        if isinstance(end, ir.Case):
            end = in_arms(end, budget)
        elif isinstance(end, ir.Jump):
            end = end._replace(arguments=(*end.arguments, budget))
        elif isinstance(end, ir.Return) and returns:
            end = ir.Return((*end.values, budget))
        return ir.Block(tuple(statements), end)

    def in_arms(case: ir.Case, budget: ir.Var) -> ir.Case:
        return ir.Case(case.subject, tuple(ir.Arm(arm.fields, threaded(arm.body, budget)) for arm in case.arms))

    def paid(function: ir.Function) -> ir.Function:
        budget = left = ir.Var("calls_left", INT)
        if function.name == program.main:
            body = threaded(function.body, budget, returns=False)
            return function._replace(body=ir.Block((ir.Guess(budget), *body.statements), body.end))
        start: tuple[ir.Statement, ...] = ()
        if function.name in counted:
            left, zero, one = budget.copy(), ir.integer(0), ir.integer(1)
            start = (ir.Assume(ir.Apply(">", (budget, zero))), ir.Let(left, ir.Apply("-", (budget, one))))
        body = threaded(function.body, left)
        return function._replace(
            parameters=(*function.parameters, budget),
            results=(*function.results, INT),
            groups=(*function.groups, 1),
            body=ir.Block(start + body.statements, body.end),
        )

    return program._replace(functions={n: paid(f) if n in paying else f for n, f in program.functions.items()})
