"""The program's own recursions on integers as vocabulary, for invariants such as `product == factorial(i)`."""

from collections.abc import Callable, Iterable
from itertools import islice, permutations

from ...backends import smt
from ...backends.clauses import Predicate
from ...backends.smt import Term, Var
from ...translator.core.constants import MEANING
from ...translator.core.types import INT
from ...translator.functional import ir
from ...translator.functional.analysis import CallGraph
from ..answers import Recursion
from .unfolding import NoTerm, Unfolding, Value, scalar

LOWEST_RANK = -1_000
_MOST_PARAMETERS = 3
_MOST_TERMS = 36  # for one predicate
_MOST_CALLS = 40
_MOST_BITS = 64
OPERATIONS: dict[smt.Function, Callable[..., int]] = {
    **{sign: MEANING[sign] for sign in ("*", "<", "<=", ">", ">=", "not")},
    "=": MEANING["=="],
    "+": lambda *parts: sum(parts),
    "-": lambda first, *rest: first - sum(rest) if rest else -first,
    "and": lambda *parts: all(parts),
    "or": lambda *parts: any(parts),
    "div": lambda left, right: (left - left % abs(right)) // right,
    "mod": lambda left, right: left % abs(right),
}


def program_recursions(program: ir.Program) -> tuple[Recursion, ...]:
    graph, found = CallGraph(program), list[Recursion]()
    for name in filter((graph.recursive() & graph.deterministic()).__contains__, graph.order):
        function = program.functions[name]
        on_integers = function.results == (INT,) and all(var.sort == INT for var in function.parameters)
        if not on_integers or not 0 < len(function.parameters) <= _MOST_PARAMETERS:
            continue
        symbol = f"recursion/{len(found)}"
        parameters = tuple(Var(f"argument.{index}", smt.INT) for index in range(len(function.parameters)))
        kept = {each.label: each.name for each in found} | {name: symbol}
        try:
            if values := _Keeping(program, kept).unfold(name, parameters):
                body = scalar(values[0])
                found.append(Recursion(symbol, name, parameters, body, integer_rank(parameters, _calls(body, symbol))))
        except NoTerm:
            continue
    return tuple(found)


class _Keeping(Unfolding):
    def __init__(self, program: ir.Program, kept: dict[str, str]) -> None:
        super().__init__(program)
        self._kept = kept

    def call(self, name: str, arguments: tuple[Value, ...]) -> tuple[Value, ...] | None:
        return ((self._kept[name], *map(scalar, arguments)),) if name in self._kept else self.unfold(name, arguments)


def _calls(term: Term, symbol: str) -> list[tuple[Term, ...]]:
    return [part[1:] for part in smt.subterms(term) if isinstance(part, tuple) and part[0] == symbol]


def integer_rank(parameters: tuple[Var, ...], calls: list[tuple[Term, ...]]) -> Term:
    """A guess at what each call makes smaller."""
    columns = {name: [call[index] for call in calls] for index, name in enumerate(parameters)}
    fixed = [name for name, column in columns.items() if all(value == name for value in column)]
    for name, column in columns.items():
        if all(_step(value, "-", name) is not None or smt.function_of(value) == "ite" for value in column):
            return name
    for name, column in columns.items():
        if all(isinstance(step := _step(value, "+", name), int) and step for value in column):
            return ("-", fixed[0] if fixed else 0, name)
    return ("+", 0, *parameters)


def _step(value: Term, sign: str, var: Var) -> Term | None:
    """What is added to the variable, or taken from it."""
    parts = smt.arguments_of(value)
    return parts[-1] if smt.function_of(value) == sign and parts[0] is var else None


def total_body(recursion: Recursion) -> Term:
    """The body with a guard on each recursive call, so that it defines a function whatever the rank is."""

    def guard(term: Term) -> Term:
        term = smt.map_parts(term, guard)
        if not isinstance(term, tuple) or term[0] != recursion.name:
            return term
        lower = smt.substitute(recursion.rank, dict(zip(recursion.parameters, term[1:], strict=True)))
        falls = ("and", ("<=", LOWEST_RANK, recursion.rank), ("<", lower, recursion.rank))
        return ("ite", falls, term, 0)

    return guard(recursion.body)


def declare(recursions: Iterable[Recursion]) -> str:
    return "".join(smt.declare_function(each.name, [smt.INT] * len(each.parameters), smt.INT) for each in recursions)


def equations(recursions: Iterable[Recursion], terms: Iterable[Term]) -> list[Term]:
    """The definition, said once of each of these calls."""
    named = {each.name: (each.parameters, total_body(each)) for each in recursions}
    found: list[Term] = []
    for term in dict.fromkeys(terms):
        if isinstance(term, tuple) and isinstance(term[0], str) and term[0] in named:
            parameters, body = named[term[0]]
            found.append(("=", term, smt.substitute(body, dict(zip(parameters, term[1:], strict=True)))))
    return found


def vocabulary(predicate: Predicate, recursions: Iterable[Recursion], neighbours: bool) -> list[Term]:
    """The calls that the predicate's invariant may relate its parameters to. `neighbours` adds `f(i ± 1)`."""
    numbers = [var for var in predicate.parameters if var.sort == smt.INT]
    found: list[Term] = []
    others = [each for each in recursions if each.label != predicate.function]
    for each in recursions:
        if each.label == predicate.function and predicate.role == "returns":
            numbers = numbers[: len(each.parameters)]
            found.append((each.name, *numbers))
    for step in ("", "+", "-") if neighbours and not found else ("",):
        for each in others if predicate.role != "called" else ():
            for arguments in islice(permutations(numbers, len(each.parameters)), _MOST_TERMS):
                pairs = zip(arguments, each.parameters, strict=True)
                found.append((each.name, *((step, a, 1) if step and name == each.rank else a for a, name in pairs)))
    return list(dict.fromkeys(found))[:_MOST_TERMS]


class Calculator:
    """The recursions on constants, as far as that is cheap."""

    def __init__(self, recursions: Iterable[Recursion]) -> None:
        self._bodies = {each.name: (each.parameters, total_body(each)) for each in recursions}
        self._known: dict[Term, int] = {}
        self._calls = 0

    def value(self, call: Term) -> int | None:
        self._calls = 0
        try:
            return self._evaluate(call, {})
        except (NoTerm, ZeroDivisionError):
            return None

    def _evaluate(self, term: Term, values: dict[Var, int]) -> int:
        if isinstance(term, Var):
            return values.get(term, 0)
        if not isinstance(term, tuple):
            return smt.value_of(term) or 0
        if term[0] == "ite":
            condition, then, otherwise = term[1:]
            return self._evaluate(then if self._evaluate(condition, values) else otherwise, values)
        arguments = [self._evaluate(part, values) for part in term[1:]]
        if term[0] in OPERATIONS:
            return OPERATIONS[term[0]](*arguments)
        key = (term[0], *map(int, arguments))
        if key not in self._known:
            self._calls += 1
            if self._calls > _MOST_CALLS or any(argument.bit_length() > _MOST_BITS for argument in arguments):
                raise NoTerm
            parameters, body = self._bodies[str(term[0])]
            self._known[key] = self._evaluate(body, dict(zip(parameters, arguments, strict=True)))
        if self._known[key].bit_length() > _MOST_BITS:
            raise NoTerm
        return self._known[key]
