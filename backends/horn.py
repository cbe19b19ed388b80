"""From the functional program to Horn clauses: one clause for each path between two predicates."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, assert_never

from ..translator.core.types import INT, Adt
from ..translator.functional import ir
from ..translator.functional.analysis import CallGraph, any_node, mentioned, returned, size
from ..translator.functional.passes.floats import refusal, without_floats
from . import ranges, smt
from .clauses import Atom, Clause, Predicate, System
from .smt import Term, Var
from .theory import Sorts, cell_bounds, operation


class Style(NamedTuple):
    """Ways to write the same program. Solvers are very sensitive to the choice."""

    forward: bool = True  # a label's predicate says which states reach it, not what it returns
    contexts: bool = False  # each function has a predicate for the arguments that it is called with
    path_length: int = 40  # a longer path gets a predicate before it forks, so that the text grows linearly
    paths: int = 2  # and so do more paths that go on side by side
    quantifiers: bool = False  # for ranges of arrays, in place of recursions
    in_place: int = 0  # with contexts: up to this size in all, each call gets a copy of a callee that is not recursive


def horn_clauses(program: ir.Program, style: Style = Style()) -> System:  # noqa: B008 (immutable)
    program = without_floats(program, "the Horn clauses")
    system = _System(program, style)
    if style.in_place:
        system.need(program.main, _ONCE)
    for name, site in system.todo if style.in_place else ((name, _ONCE) for name in system.graph.order):
        _Body(system, program.functions[name], site).write()
    return System(system.sorts.declared, system.predicates, tuple(system.clauses), system.sorts.named)


class _Site(NamedTuple):
    """One copy of a function and its labels. It carries the caller's live variables along, so it needs no summary."""

    number: int
    carried: tuple[ir.Var, ...]


_ONCE = _Site(0, ())  # the copy that all other calls share


class _Path(NamedTuple):
    premises: list[Atom]
    constraints: list[Term]

    def fork(self, *constraints: Term) -> "_Path":
        return _Path(list(self.premises), [*self.constraints, *constraints])


class _System:
    def __init__(self, program: ir.Program, style: Style) -> None:
        self.program, self.style = program, style
        self.graph = CallGraph(program)
        self.failing = self.graph.reaching(ir.Assert)
        self.sorts = Sorts(program)
        self.predicates: dict[str, Predicate] = {}
        self.clauses: list[Clause] = []
        symbols = smt.Symbols()
        self._stems = {name: symbols.stem(name) for name in self.graph.order}
        self.todo: list[tuple[str, _Site]] = []  # it grows while it is worked off
        self._needed: set[tuple[str, _Site]] = set()
        self._recursive = self.graph.recursive() if style.in_place else set()
        self._room, self._sites = style.in_place, 0
        self._ranges: dict[tuple[str, ir.Sort], str] = {}

    def need(self, name: str, site: _Site) -> None:
        if (name, site) not in self._needed:
            self._needed.add((name, site))
            self.todo.append((name, site))
            self._room -= size(self.program.functions[name].body) if site.number else 0

    def is_copied(self, name: str) -> bool:
        return self._room > 0 and name not in self._recursive

    def site(self, carried: Iterable[ir.Var]) -> _Site:
        self._sites += 1
        return _Site(self._sites, tuple(var.copy() for var in carried))

    def over_ranges(self, operation: ir.ArrayOp, values: tuple[Term, ...]) -> Atom:
        array = operation.arguments[0]
        if (key := (operation.operator, ir.sort_of(array))) not in self._ranges:
            name = self._ranges[key] = f"array/{len(self._ranges)}/{operation.operator}"
            sort = self.sorts.sort(ir.sort_of(array))
            self.predicates[name], clauses = ranges.recursion(name, sort, key[0] == "same", *cell_bounds(array))
            self.clauses += clauses
        return Atom(self._ranges[key], values)

    def declare(self, function: str, role: str, parameters: Sequence[ir.Var], meaning: str, site: _Site = _ONCE) -> str:
        name = f"{self._stems[function]}/{f'call{site.number}/' if site.number else ''}{role}"
        if name not in self.predicates:
            symbols = smt.Symbols()
            typed = tuple(symbols.variable(var.name, self.sorts.sort(var.sort)) for var in parameters)
            self.predicates[name] = Predicate(name, typed, tuple(var.name for var in parameters), meaning, function)
        return name

    def returns(self, name: str, values: Iterable[Term], site: _Site = _ONCE) -> Atom:
        function = self.program.functions[name]
        single = len(function.results) == 1
        results = [ir.Var("result" if single else f"result_{i}", sort) for i, sort in enumerate(function.results)]
        parameters = (*(site.carried if site.number else function.parameters), *results)
        return Atom(self.declare(name, "returns", parameters, f"`{name}` returns", site), tuple(values))

    def entered(self, name: str, arguments: Iterable[Term]) -> Atom:
        """With contexts, the function is called with these arguments. Without, it fails on them."""
        role, meaning = ("called", "is called") if self.style.contexts else ("fails", "fails")
        parameters = self.program.functions[name].parameters
        self.need(name, _ONCE)
        return Atom(self.declare(name, role, parameters, f"`{name}` {meaning}"), tuple(arguments))

    def history(self, function: ir.Function, site: _Site) -> tuple[ir.Var, ...]:
        """A forward label remembers what its owner was called with, for the owner's summary."""
        if site.number:
            return site.carried
        if function.owner is None or function.owner == self.program.main:
            return ()
        return tuple(ir.Var(f"old_{var.name}", var.sort) for var in self.program.functions[function.owner].parameters)

    def reached(self, name: str, values: Iterable[Term], site: _Site) -> Atom:
        function = self.program.functions[name]
        self.need(name, site)
        parameters = (*self.history(function, site), *function.parameters)
        return Atom(self.declare(name, "reached", parameters, f"`{name}` is reached", site), tuple(values))


class _Body:
    def __init__(self, system: _System, function: ir.Function, site: _Site) -> None:
        self._system, self._function, self._style, self._site = system, function, system.style, site
        self._symbols = smt.Symbols()
        self._names: dict[ir.Var, Var] = {}
        self._variables: dict[Var, ir.Var] = {}
        self._cuts = 0
        self._in_formula = False
        is_forward = (function.owner is not None and self._style.forward) or site.number > 0
        self._owner = function.owner if function.owner and is_forward else function.name
        self._is_main = self._owner == system.program.main
        history = system.history(function, site) if is_forward else () if self._is_main else function.parameters
        self._history = tuple(map(self._name, history))
        parameters = tuple(map(self._name, function.parameters))
        self._start = _Path([], [])
        if is_forward:
            self._start.premises.append(system.reached(function.name, self._history + parameters, site))
        elif self._style.contexts and not self._is_main:
            self._start.premises.append(system.entered(function.name, parameters))
        # A variable is alive until the last place in the text that uses it.
        self._clock = 0
        self._last_use = {var: at for at, node in enumerate(ir.walk(function.body), 1) for var in mentioned(node)}

    def write(self) -> None:
        self._block(self._function.body, [self._start], None)

    def _name(self, var: ir.Var) -> Var:
        if var not in self._names:
            name = self._names[var] = self._symbols.variable(var.name, self._system.sorts.sort(var.sort))
            self._variables[name] = var
        return self._names[var]

    def _term(self, expr: ir.Expr, side: _Path) -> Term:
        """`side` takes what defines any helper variables."""
        match expr:
            case ir.Var():
                return self._name(expr)
            case ir.Const():
                return smt.literal(expr.value)
            case ir.Construct():
                return self._system.sorts.construct(expr.sort, expr.variant, self._arguments(expr.arguments, side))
            case ir.Apply() if expr.operator in ("/", "%"):
                return self._division(expr.operator, self._arguments(expr.arguments, side), side)
            case ir.Apply():
                return operation(expr.operator, self._arguments(expr.arguments, side))
            case ir.ArrayOp():
                return self._on_arrays(expr, self._arguments(expr.arguments, side), side)
            case ir.FloatOp():
                raise refusal(expr, "the Horn clauses")
            case _:
                assert_never(expr)

    def _on_arrays(self, expr: ir.ArrayOp, arguments: tuple[Term, ...], side: _Path) -> Term:
        match expr.operator:
            case "fill":
                return self._system.sorts.filled(expr.sort, arguments[0])
            case "read":
                side.constraints.extend(smt.bounds(("select", *arguments), *cell_bounds(expr.arguments[0])))
                return ("select", *arguments)
            case "write":
                return ("store", *arguments)
            case "splice" | "same":
                result, both = self._name(ir.Var(expr.operator, expr.sort)), ranges.Ranges(*arguments)
                if not self._style.quantifiers:
                    side.premises.append(self._system.over_ranges(expr, (*arguments, result)))
                elif expr.operator == "splice":
                    side.constraints.append(ranges.splice(both, result))
                else:
                    side.constraints.extend(ranges.same(both, result, self._name(ir.Var("witness", INT))))
                return result
            case _:
                assert_never(expr.operator)

    def _arguments(self, exprs: Iterable[ir.Expr], side: _Path) -> tuple[Term, ...]:
        return tuple([self._term(expr, side) for expr in exprs])

    def _division(self, operator: str, arguments: tuple[Term, ...], side: _Path) -> Term:
        left, right = (self._atom(argument, side) for argument in arguments)
        if smt.value_of(right):
            return operation(operator, (left, right))
        # Horn solvers refuse `div` by a variable, but take the equation that defines it.
        quotient, rest = self._name(ir.Var("quotient", INT)), self._name(ir.Var("remainder", INT))
        size = ("ite", (">=", right, 0), right, ("-", right))
        side.constraints.append(("=", left, ("+", ("*", quotient, right), rest)))
        ahead, behind = (
            ("and", ("<=", 0, rest), ("<", rest, size)),
            ("and", ("<", ("-", size), rest), ("<=", rest, 0)),
        )
        side.constraints.append(("ite", (">=", left, 0), ahead, behind))
        return quotient if operator == "/" else rest

    def _atom(self, term: Term, side: _Path) -> Term:
        if isinstance(term, Var | int):
            return term
        name = self._name(ir.Var("", INT))
        side.constraints.append(("=", name, term))
        return name

    def _terms(self, node: ir.Statement | ir.End, paths: list[_Path]) -> tuple[Term, ...]:
        side = _Path([], [])
        terms = self._arguments(ir.expressions(node), side)
        _constrain(paths, side.constraints)
        for path in paths:
            path.premises.extend(side.premises)
        return terms

    def _emit(self, path: _Path, head: Atom | None) -> None:
        if smt.FALSE not in path.constraints:
            atoms = [*path.premises, *([head] if head else [])]
            variables = smt.variables([*(atom.term for atom in atoms), *path.constraints])
            self._system.clauses.append(Clause(variables, tuple(path.premises), tuple(path.constraints), head))

    def _fail(self, path: _Path) -> None:
        is_query = self._is_main or self._style.contexts
        self._emit(path, None if is_query else self._system.entered(self._owner, self._history))

    def _alive(self, paths: list[_Path], *more: Term) -> list[Var]:
        terms = (term for path in paths for term in (*(atom.term for atom in path.premises), *path.constraints))
        known = smt.variables([*terms, *more])
        alive = [name for name in known if self._last_use.get(self._variables[name], 0) > self._clock]
        return list(dict.fromkeys([*self._history, *alive]))

    def _shorten(self, paths: list[_Path]) -> list[_Path]:
        """Sum up paths that are too long or too many by a new predicate over the variables still alive."""
        lengths = [len(path.premises) + len(path.constraints) for path in paths]
        if self._in_formula or (len(paths) <= self._style.paths and max(lengths, default=0) <= self._style.path_length):
            return paths
        names = self._alive(paths)
        self._cuts += 1
        meaning = f"`{self._function.name}` gets to its point {self._cuts}"
        parameters = [self._variables[name] for name in names]
        point = self._system.declare(self._function.name, f"point{self._cuts}", parameters, meaning, self._site)
        atom = Atom(point, tuple(names))
        for path in paths:
            self._emit(path, atom)
        return [_Path([atom], [])]

    def _block(self, block: ir.Block, paths: list[_Path], bound: Sequence[ir.Var] | None) -> list[_Path]:
        """Write the block's clauses. Inside a `Bind` of `bound`, return the paths that go on after it."""
        for statement in block.statements:
            if isinstance(statement, ir.Assert | ir.Call | ir.Bind):
                paths = self._shorten(paths)
            paths = self._statement(statement, paths)
        if isinstance(block.end, ir.Case):
            paths = self._shorten(paths)
        self._clock += 1
        terms = self._terms(block.end, paths)
        match block.end:
            case ir.Case():
                return self._arms(block.end, terms[0], paths, bound)
            case ir.Return() if bound is not None:
                _constrain(paths, [("=", self._name(var), term) for var, term in zip(bound, terms, strict=True)])
                return paths
            case ir.Jump(label) if self._style.forward:
                self._emit_all(paths, self._system.reached(label, self._history + terms, self._site))
            case ir.Jump(label):
                self._return(paths, self._call(label, terms, [ir.Var("", s) for s in self._function.results], paths))
            case ir.Return():
                self._return(paths, terms)
            case ir.Stop():
                pass
            case _:
                assert_never(block.end)
        return []

    def _return(self, paths: list[_Path], values: tuple[Term, ...]) -> None:
        if not self._is_main:
            self._emit_all(paths, self._system.returns(self._owner, self._history + values, self._site))

    def _emit_all(self, paths: list[_Path], head: Atom) -> None:
        for path in paths:
            self._emit(path, head)

    def _arms(self, case: ir.Case, subject: Term, paths: list[_Path], bound: Sequence[ir.Var] | None) -> list[_Path]:
        onward: list[_Path] = []
        for index, arm in enumerate(case.arms):
            chosen = self._chosen(case, index, subject)
            onward += self._block(arm.body, [path.fork(chosen) for path in paths], bound)
        return onward

    def _chosen(self, case: ir.Case, index: int, subject: Term) -> Term:
        sort = ir.sort_of(case.subject)
        if isinstance(sort, Adt):
            fields = map(self._name, case.arms[index].fields)
            return ("=", subject, self._system.sorts.construct(sort, index, fields))
        return smt.negation(subject) if index else subject

    def _call(
        self, name: str, arguments: tuple[Term, ...], vars_: Iterable[ir.Var], paths: list[_Path]
    ) -> tuple[Term, ...]:
        results = tuple(map(self._name, vars_))
        for path in paths:
            if self._style.contexts:
                self._emit(path, self._system.entered(name, arguments))
            elif name in self._system.failing:
                self._fail(_Path([*path.premises, self._system.entered(name, arguments)], path.constraints))
            path.premises.append(self._system.returns(name, arguments + results))
        return results

    def _statement(self, statement: ir.Statement, paths: list[_Path]) -> list[_Path]:
        self._clock += 1
        terms = self._terms(statement, paths)
        match statement:
            case ir.Call(vars_, name) if paths and self._system.is_copied(name):
                alive = self._alive(paths, *terms)
                site = self._system.site(self._variables[each] for each in alive)
                self._emit_all(paths, self._system.reached(name, (*alive, *terms), site))
                return [_Path([self._system.returns(name, (*alive, *map(self._name, vars_)), site)], [])]
            case ir.Call(vars_, name):
                self._call(name, terms, vars_, paths)
            case ir.Bind(vars_, case) if self._is_formula(case):
                # One constraint for all arms: a solver handles a disjunction better than a predicate more.
                outer, self._in_formula = self._in_formula, True
                arms = self._arms(case, terms[0], [_Path([], [])], vars_)
                self._in_formula = outer
                _constrain(paths, [smt.disjunction(smt.conjunction(arm.constraints) for arm in arms)])
            case ir.Bind(vars_, case):
                return self._shorten(self._arms(case, terms[0], paths, vars_))
            case ir.Assert():
                for path in paths:
                    self._fail(path.fork(smt.negation(terms[0])))
                _constrain(paths, terms)
            case ir.Let(var):
                _constrain(paths, [("=", self._name(var), *terms)])
            case ir.Settle():
                _constrain(paths, [("=", *terms)])
            case ir.Assume():
                _constrain(paths, terms)
            case ir.Fits(_, low, high):
                _constrain(paths, smt.bounds(terms[0], low, high))
            case ir.Input(var, low, high, None):
                _constrain(paths, smt.bounds(self._name(var), low, high))
            case ir.Guess() | ir.Input():
                pass  # the cells of an array get their bounds where they are read
            case _:
                assert_never(statement)
        return paths

    def _is_formula(self, case: ir.Case) -> bool:
        return len(returned(case)) > 1 and not any_node(ir.Block((), case), _needs_own_path)


def _needs_own_path(node: ir.Statement | ir.End) -> bool:
    def has_ranges(expr: ir.Expr) -> bool:
        if isinstance(expr, ir.Var | ir.Const):
            return False
        return (isinstance(expr, ir.ArrayOp) and expr.operator in ("splice", "same")) or any(
            map(has_ranges, expr.arguments)
        )

    return isinstance(node, ir.Call | ir.Assert) or any(map(has_ranges, ir.expressions(node)))


def _constrain(paths: list[_Path], terms: Sequence[Term]) -> None:
    for path in paths:
        path.constraints.extend(term for term in terms if term is not smt.TRUE)
