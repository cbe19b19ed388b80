"""Print a functional program as OCaml: for MoCHi to verify, or for plain `ocaml` to run."""

from collections import Counter
from typing import assert_never

from ..translator.core.types import BOOL, Adt
from ..translator.functional import ir
from ..translator.functional.analysis import mentioned
from ..translator.functional.passes.floats import float_operations, refusal
from .hoisting import hoist
from .names import Names, primes
from .ocaml_dialects import ATOM, HELPERS, OR, Dialect, MoCHi, Runnable
from .ocaml_folding import may_overflow
from .ocaml_types import KEYWORDS, Types, applied, lower
from .render import render, verbatim
from .usage import bound_variables, call_groups, read_variables, used_types

_ON_ARRAYS = (*ir.POSITIONS, "beyond", "guess_cells", "equal_cells")
_RESERVED = KEYWORDS | {"assume", "stop", "opaque", "not", *HELPERS.values(), *_ON_ARRAYS}
_SECTION = 500  # statements
_WIDTH = 80  # of what is put on one line

Lines = list[str]


def print_ocaml(program: ir.Program, runnable: bool = False) -> str:
    for operation in float_operations(program):  # before a constant's bits are refused as too large an integer
        raise refusal(operation, "the OCaml output").locate(program.file)
    futures, drops = None, set[str]()
    if runnable:
        program, futures, drops = hoist(program)
    groups = call_groups(program)
    functions = [function for group, _ in groups for function in group]
    names = Names(_RESERVED)
    for function in functions:
        names.give(function.name, lower(function.name, "f"))
    types = Types(program, used_types(program, functions), names, runnable)
    dialect = Runnable(program.file, types, futures) if futures else MoCHi(program.file, types, may_overflow(functions))
    definitions: list[str] = []
    for group, recursive in groups:
        texts = [_Function(program, one, names, dialect).text(recursive, one.name in drops) for one in group]
        definitions.append(("let rec " if recursive or group[0].name in drops else "let ") + "\nand ".join(texts))
    if runnable:
        definitions.append(_Function(program, program.functions[program.main], names, dialect).start())
    return render(
        "ocaml.ml.j2",
        runnable=runnable,
        runtime=verbatim("ocaml_runtime.ml.j2").rstrip("\n") if runnable else "",
        definitions=types.definitions() + definitions,
        helpers=dialect.helpers,
        divides=not dialect.helpers.isdisjoint(HELPERS.values()),
        arrays=not dialect.helpers.isdisjoint(_ON_ARRAYS),
        widened=dialect.widened,
    )


def _numbered(name: str, number: int) -> str:
    return f"{name.rstrip(chr(39))}_{number}{chr(39) * primes(name)}"


def _tuple(parts: list[str]) -> str:
    return parts[0] if len(parts) == 1 else f"({', '.join(parts)})"


def _indented(lines: Lines) -> Lines:
    return [f"  {line}" for line in lines]


def _fits_line(lines: Lines, used: int = 0) -> bool:
    return len(lines) <= 3 and used + sum(map(len, lines)) <= _WIDTH and not any(line[0] in " |" for line in lines)


class _Function:
    def __init__(self, program: ir.Program, function: ir.Function, globals_: Names, dialect: Dialect) -> None:
        self._program, self._function, self._globals, self._dialect = program, function, globals_, dialect
        self._names = Names(globals_, _numbered)
        self._read = read_variables(function.body)
        self._runs = isinstance(dialect, Runnable)
        self._coins = set() if self._runs else _coins(function.body)
        dialect.name = self._name

    def text(self, recursive: bool, is_drop: bool) -> str:
        function = self._function
        parameters = [self._name(var) for var in function.parameters]
        if function.name == self._program.main:
            # MoCHi would have to choose a type for an argument that is only compared.
            typed = zip(parameters, function.parameters, strict=True)
            parameters = [f"({name} : {self._dialect.types.name(var.sort)})" for name, var in typed]
        head = " ".join([self._globals[function.name], *(parameters or ["()"])])
        body = ["Run.step ();"] * (recursive and self._runs) + self._block(function.body)
        if is_drop:
            body.insert(0, f"if Run.waits {parameters[0]} (fun () -> {head}) then () else")
            body[1:] = ["begin", *_indented(body[1:]), "end"]
        if not function.results and function.name != self._program.main:
            head += " : unit"  # `ocamlc` warns where a statement could have any type
        if len(body) == 1 and _fits_line(body, len(head)):
            return f"{head} = {body[0]}"
        return "\n".join([f"{head} =", *_indented(body)])

    def start(self) -> str:
        """Read the arguments of `main`, in order, and run it."""
        main = self._function
        reads = [f"let {self._name(var)} = {self._dialect.input(ir.Input(var))[0]} in" for var in main.parameters]
        call = self._call(main.name, main.parameters)
        return "\n".join(["let () = Run.command_line (fun () ->", *_indented([*reads, f"{call})"])])

    def _name(self, var: ir.Var) -> str:
        return self._names.give(var, lower(var.name, "t") + "'" * min(primes(var.name), 8))

    def _binder(self, var: ir.Var) -> str:
        return self._name(var) if var in self._read else "_"

    def _call(self, name: str, arguments: tuple[ir.Expr, ...]) -> str:
        """Arguments are not grouped in tuples, which would make the function a higher-order one to MoCHi."""
        return " ".join([self._globals[name], *([self._dialect.passed(each, ATOM) for each in arguments] or ["()"])])

    def _values(self, values: tuple[ir.Expr, ...], context: int) -> str:
        return _tuple([self._dialect.passed(value, context if len(values) == 1 else OR) for value in values])

    def _block(self, block: ir.Block) -> Lines:
        statements, end = block
        last = statements[-1] if statements else None
        if (
            isinstance(last, ir.Call)
            and isinstance(end, ir.Return)
            and end.values == last.vars
            and not self._reports(last)
        ):
            statements, end = statements[:-1], ir.Jump(last.function, last.arguments)
        if not self._runs and isinstance(end, ir.Return) and not end.values:
            match statements[-2:]:
                case (ir.Call((var,), name, arguments), ir.Assert(condition)) if condition is var:
                    return [*self._statements(statements[:-2], block), f"assert ({self._call(name, arguments)})"]
        lines = self._statements(statements, block)
        match end:
            case ir.Return(()) | ir.Stop() if lines[-1:] == ["assert false;"]:
                lines[-1] = "assert false"
            case ir.Return(()) if lines and lines[-1].endswith(";"):
                lines[-1] = lines[-1][:-1]
            case ir.Return(values):
                lines.append(self._values(values, OR))
            case ir.Jump(name, arguments):
                lines.append(self._call(name, arguments))
            case ir.Case():
                lines += self._case(end)
            case ir.Stop():
                lines.append(f"{self._dialect.helper('stop')} ()")
            case _:
                assert_never(end)
        return lines

    def _statements(self, statements: tuple[ir.Statement, ...], block: ir.Block) -> Lines:
        """The first statements of the block. Many go in sections, since `ocamlc` recurses once for each `let`."""
        if len(statements) <= _SECTION:
            return self._guarded(statements)
        last_read: dict[ir.Var, int] = {}
        for index, node in enumerate((*block.statements, block.end)):
            alone = ir.Block((), node) if isinstance(node, ir.End) else ir.Block((node,), ir.Stop())
            last_read.update(dict.fromkeys(read_variables(alone), index))
        lines: Lines = []
        for start in range(0, len(statements), _SECTION):
            section = statements[start : start + _SECTION]
            bound = (var for statement in section for var in bound_variables(statement) if var not in self._coins)
            kept = tuple(var for var in bound if last_read.get(var, 0) >= start + len(section))
            inner = [*self._statements(section, block), self._values(kept, OR)]
            lines += [f"let {self._values(kept, OR)} = begin", *inner, "end in"]
        return lines

    def _guarded(self, statements: tuple[ir.Statement, ...]) -> Lines:
        lines: Lines = []
        for statement in statements:
            lines += [] if _can_precede_its_guard(statement) else self._dialect.guard()
            lines += self._statement(statement)
        return lines + self._dialect.guard()

    def _reports(self, call: ir.Call) -> bool:
        return self._runs and (self._function.name, call.function) == (self._program.main, self._program.entry)

    def _statement(self, statement: ir.Statement) -> Lines:
        dialect = self._dialect
        match statement:
            case ir.Let(var, value):
                return [f"let {self._binder(var)} = {dialect.passed(value, OR)} in"]
            case ir.Guess(var) | ir.Input(var) if var in self._coins:
                return []
            case ir.Guess(var):
                return [f"let {self._binder(var)} = {dialect.guess(var.sort)} in"]
            case ir.Settle(future, now):
                return [f"{check};" for check in dialect.settle(future, now)]
            case ir.Input(var) if statement.length and var not in self._read and not self._runs:
                return []
            case ir.Input(var):
                value, checks = dialect.input(statement)
                is_bounded = not self._runs and (statement.low, statement.high) != (None, None)
                return [
                    f"let {self._name(var) if is_bounded else self._binder(var)} = {value} in",
                    *(f"{c};" for c in checks),
                ]
            case ir.Assume(condition):
                return [f"{check};" for check in dialect.assume(condition)]
            case ir.Fits(value, low, high):
                return [f"{check};" for check in dialect.within(value, low, high)]
            case ir.Assert(condition):
                return [f"{dialect.check(dialect.operand(condition, ATOM), statement)};"]
            case ir.Call(vars, name, arguments) if vars and self._reports(statement):
                shown = "; ".join(dialect.types.show(var.sort, self._name(var)) for var in vars)
                call = f"let {_tuple(list(map(self._name, vars)))} = {self._call(name, arguments)} in"
                return [call, f"Run.result := (fun () -> [{shown}]);"]
            case ir.Call(vars, name, arguments):
                return self._bind(vars, [self._call(name, arguments)])
            case ir.Bind((), case):
                lines = self._case(case)
                return [f"({lines[0]});"] if len(lines) == 1 else ["begin", *_indented(lines), "end;"]
            case ir.Bind(vars, case):
                return self._bind(vars, self._case(case))
            case _:
                assert_never(statement)

    def _bind(self, vars: tuple[ir.Var, ...], value: Lines) -> Lines:
        if not vars:
            return [f"{value[0]};"]
        pattern = _tuple(list(map(self._binder, vars)))
        return [f"let {pattern} = {value[0]} in"] if len(value) == 1 else [f"let {pattern} =", *_indented(value), "in"]

    def _case(self, case: ir.Case) -> Lines:
        sort = ir.sort_of(case.subject)
        subject = self._dialect.guess(sort) if case.subject in self._coins else self._dialect.operand(case.subject, OR)
        if not isinstance(sort, Adt):
            then = self._arm(f"if {subject} then", case.arms[0].body)
            otherwise = self._arm("else", case.arms[1].body, is_last=True)
            return [" ".join(then + otherwise)] if _fits_line(then + otherwise) else then + otherwise
        types = self._dialect.types
        lines = [f"match {subject} with"]
        for index, arm in enumerate(case.arms):
            pattern = applied(types.constructor(sort, index), list(map(self._binder, arm.fields)))
            lines += self._arm(f"| {pattern} ->", arm.body)
        return lines + ([f"| _ -> {self._dialect.helper('stop')} ()"] if types.is_merged(sort) else [])

    def _arm(self, head: str, block: ir.Block, is_last: bool = False) -> Lines:
        """An arm is in brackets unless it is a plain value or call, so that no `;`, `else` or `|` can bind wrongly."""
        lines = self._block(block)
        is_if = lines[0].startswith("if ") and not block.statements
        if is_last and is_if:
            return [f"{head} {lines[0]}", *lines[1:]]
        if len(lines) == 1 and not is_if:
            return [f"{head} {lines[0]}"]
        if _fits_line(lines, len(head)):
            return [f"{head} ({' '.join(lines)})"]
        return [f"{head} begin", *_indented(lines), "end"]


def _coins(body: ir.Block) -> set[ir.Expr]:
    """The arbitrary bools that only choose one branch. MoCHi needs no predicate for one that is drawn in the `if`."""
    nodes = list(ir.walk(body))
    uses = Counter(var for node in nodes for var in mentioned(node))
    drawn = {node.var for node in nodes if isinstance(node, ir.Input | ir.Guess) and node.var.sort == BOOL}
    return {var for node in nodes if ir.arms(node) and (var := ir.expressions(node)[0]) in drawn and uses[var] == 1}


def _can_precede_its_guard(statement: ir.Statement) -> bool:
    """It cannot fail, even where an assumption before it is false."""

    def divides(expr: ir.Expr) -> bool:
        is_division = isinstance(expr, ir.Apply) and expr.operator in HELPERS
        return is_division or (isinstance(expr, ir.Compound) and any(map(divides, expr.arguments)))

    return not isinstance(statement, ir.Assert | ir.Call | ir.Bind) and not any(map(divides, ir.expressions(statement)))
