"""The functional program in terms of logic, for the outputs in which a program and its invariants share a language."""

from collections.abc import Callable, Iterable, Iterator
from typing import assert_never

from ..translator.core.types import Adt, Int
from ..translator.functional import ir
from ..translator.functional.passes.floats import refusal, without_floats
from ..translator.functional.rewrite import map_arms, map_bodies
from . import smt
from .loops import Structure
from .names import plain
from .smt import Sort, Term, Var
from .theory import Sorts, operation
from .usage import call_groups, subexpressions, used_types

# Beyond SMT-LIB's, terms here have these functions, and `splice` and `same` as the functional program has them.
QUOTIENT, REMAINDER = "quot", "rem"

_ALL_WITHIN = "all within"  # an operator of explicit programs, on an array and two bounds
_EACH = Var("bounded/k", smt.INT)

COMPARISONS = {"<": ">=", "<=": ">", ">": "<=", ">=": "<"}  # each with its opposite


def explicit(program: ir.Program, output: str) -> ir.Program:
    """Inputs become guesses, and all bounds become assumptions.

    Those of a cell are assumed where it is read. An invariant may also speak of cells that are never read, so those of
    all cells are assumed where an array is guessed, and at the head of each loop.
    """

    def block(old: ir.Block) -> ir.Block:
        statements = [new for each in old.statements for new in (*_cell_bounds(each), *statement(each))]
        end = map_arms(old.end, block) if isinstance(old.end, ir.Case) else old.end
        return ir.Block((*statements, *_cell_bounds(end)), end)

    def statement(old: ir.Statement) -> list[ir.Statement]:
        if isinstance(old, ir.Input):
            return [ir.Guess(old.var), *(_all_within(old.var) if old.length else _within(old.var, old.low, old.high))]
        if isinstance(old, ir.Guess):
            return [old, *_all_within(old.var)]
        if isinstance(old, ir.Bind):
            return [ir.Bind(old.vars, map_arms(old.case, block))]
        return _within(*old) if isinstance(old, ir.Fits) else [old]

    program = map_bodies(without_floats(program, output), block)
    heads = (program.functions[name] for name in Structure(program).loop_heads)
    return program._replace(functions=program.functions | {head.name: _with_bounds(head) for head in heads})


def _with_bounds(head: ir.Function) -> ir.Function:
    assumed = (each for var in head.parameters for each in _all_within(var))
    return head._replace(body=head.body._replace(statements=(*assumed, *head.body.statements)))


def _all_within(var: ir.Var) -> list[ir.Statement]:
    match var.sort:
        case ir.Array(Int(low=int(low), high=int(high))):
            return [ir.Assume(ir.Apply(_ALL_WITHIN, (var, ir.integer(low), ir.integer(high))))]
        case _:
            return []


def _cell_bounds(node: ir.Statement | ir.End) -> Iterator[ir.Statement]:
    for part in dict.fromkeys(part for expr in ir.expressions(node) for part in subexpressions(expr)):
        if isinstance(part, ir.ArrayOp) and part.operator == "read":
            sort = ir.sort_of(part.arguments[0])
            if isinstance(sort, ir.Array) and isinstance(sort.element, Int):
                yield from _within(part, sort.element.low, sort.element.high)


def _within(value: ir.Expr, low: int | None, high: int | None) -> list[ir.Statement]:
    ends = ((">=", low), ("<=", high))
    bounds = [ir.Apply(sign, (value, ir.integer(end))) for sign, end in ends if end is not None]
    return [ir.Assume(each) for each in ([ir.Apply("&&", tuple(bounds))] if len(bounds) > 1 else bounds)]


class Signature:
    """The datatypes of a program, and the sort of each function's result."""

    def __init__(self, program: ir.Program) -> None:
        self.sorts = Sorts(program)
        for name in used_types(program, (function for group, _ in call_groups(program) for function in group)):
            self.sorts.sort(Adt(name))
        self.datatypes = self.sorts.declared
        self.results: dict[smt.Function, Sort] = {QUOTIENT: smt.INT, REMAINDER: smt.INT, "same": smt.BOOL}
        self.constructors: dict[smt.Function | None, tuple[smt.Datatype, int]] = {}
        for sort, constructors in self.datatypes.items():
            for index, each in enumerate(constructors):
                self.constructors[each.name] = sort, index
                self.results |= {each.name: sort, **dict(each.fields)}

    def sort(self, term: Term) -> Sort:
        match term:
            case ("select", array, _):
                sort = self.sort(array)
                assert isinstance(sort, smt.Array)
                return sort.element
            case ("store" | "splice", inner, *_) | ("ite", _, inner, _):
                return self.sort(inner)
            case (str(function), *_) if function in self.results:
                return self.results[function]
            case _:
                return smt.sort_of(term) or smt.BOOL  # all else is a formula

    def term(self, expr: ir.Expr, name: Callable[[ir.Var], Term]) -> Term:
        if isinstance(expr, ir.Var):
            return name(expr)
        if isinstance(expr, ir.Const):
            return smt.literal(expr.value)
        arguments = tuple([self.term(argument, name) for argument in expr.arguments])
        match expr:
            case ir.Construct():
                return self.sorts.construct(expr.sort, expr.variant, arguments)
            case ir.Apply("/" | "%" as operator):
                return (QUOTIENT if operator == "/" else REMAINDER, *arguments)
            case ir.Apply(operator) if operator == _ALL_WITHIN:
                cell, (low, high) = ("select", arguments[0], _EACH), arguments[1:]
                return smt.Quantified("forall", (_EACH,), ("and", (">=", cell, low), ("<=", cell, high)))
            case ir.Apply():
                return operation(expr.operator, arguments)
            case ir.ArrayOp("fill"):
                return self.sorts.filled(expr.sort, arguments[0])
            case ir.ArrayOp(operator):
                return ({"read": "select", "write": "store"}.get(operator, operator), *arguments)
            case ir.FloatOp():
                raise refusal(expr, "a logic of integers")
            case _:
                assert_never(expr)

    def proposition(self, term: Term, holds: bool = True) -> Term:
        """The formula or its negation, with `not` only on equations, and any other bool equated with a truth."""
        match term:
            case smt.Truth():
                return term if holds else smt.negation(term)
            case ("not", inner):
                return self.proposition(inner, not holds)
            case ("and" | "or" as connective, *parts):
                joined, connect = (
                    ("and", smt.conjunction) if (connective == "and") == holds else ("or", smt.disjunction)
                )
                return connect(each for part in parts for each in smt.operands(joined, self.proposition(part, holds)))
            case ("ite", condition, then, otherwise):
                return self.proposition(("or", ("and", condition, then), ("and", ("not", condition), otherwise)), holds)
            case smt.Quantified(quantifier, variables, body):
                dual = "exists" if quantifier == "forall" else "forall"
                return smt.Quantified(quantifier if holds else dual, variables, self.proposition(body, holds))
            case (str(sign), left, right) if sign in COMPARISONS:
                return (sign if holds else COMPARISONS[sign], left, right)
            case ("=", left, smt.Truth() as truth):
                return self.proposition(left, holds == truth.value)
            case ("=", _, _):
                return term if holds else ("not", term)
            case _:
                return ("=", term, smt.literal(holds))


class Variables:
    """A variable of the logic for each of the program's."""

    def __init__(self, signature: Signature) -> None:
        self._signature, self._symbols = signature, smt.Symbols()
        self._made: dict[ir.Var, Var] = {}

    def __call__(self, var: ir.Var) -> Var:
        if var not in self._made:
            self._made[var] = self._symbols.variable(var.name or "t", self._signature.sorts.sort(var.sort))
        return self._made[var]

    def alias(self, var: ir.Var, other: ir.Var) -> None:
        self._made[var] = self(other)

    def all(self, variables: Iterable[ir.Var]) -> tuple[Var, ...]:
        return tuple(map(self, variables))

    def term(self, expr: ir.Expr) -> Term:
        return self._signature.term(expr, self)

    def terms(self, exprs: Iterable[ir.Expr]) -> tuple[Term, ...]:
        return tuple(map(self.term, exprs))


def hint(var: Var) -> str:
    """The source's name, with a prime for a future."""
    stem = var.name.rpartition("/")[2].partition(".")[0]
    word = plain(stem, "t")
    return word[0].lower() + word[1:] + "'" * min(len(stem) - len(stem.rstrip("!")), 8)


def numbered(name: str, number: int) -> str:
    stem = name.rstrip("'")
    return f"{stem}_{number}{name[len(stem) :]}"


def capital(name: str, fallback: str) -> str:
    word = plain(name, fallback)
    return word[0].upper() + word[1:]
