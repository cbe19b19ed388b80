"""Print a functional program as one Python file, which CrossHair checks and plain Python runs."""

import builtins
import keyword
import re
from collections import defaultdict
from functools import cache
from pathlib import Path
from typing import assert_never

from ..translator.core import floats
from ..translator.core.ir import INEXACT
from ..translator.core.types import BOOL, Adt
from ..translator.diagnostics import printable
from ..translator.functional import ir
from ..translator.functional.passes.floats import refusal
from ..translator.graphs import components
from .hoisting import hoist
from .names import Names, plain, primes
from .render import render, verbatim
from .usage import call_groups, read_variables, used_types

_RUNTIME = "python_runtime.py.j2"
_LONGEST_CHAIN = 16  # of labels that may simply call each other
_OR, _AND, _NOT, _COMPARISON, _SUM, _PRODUCT, _ATOM = range(7)
_INFIX = {
    "||": ("or", _OR),
    "&&": ("and", _AND),
    **{operator: (operator, _COMPARISON) for operator in ("==", "!=", "<", "<=", ">", ">=")},
    "+": ("+", _SUM),
    "-": ("-", _SUM),
    "*": ("*", _PRODUCT),
    "div": ("//", _PRODUCT),
    "mod": ("%", _PRODUCT),
}


def print_python(program: ir.Program) -> str:
    module = _Module(program)
    main = module.program.functions[program.main]
    inputs = ", ".join(_input(ir.Input(var)) for var in main.parameters)
    return render(
        "python.py.j2",
        source=_string(program.file),
        types=[module.describe(name) for name in module.types],
        functions=[_Function(module, function).text() for function in module.functions],
        start=f"{module.names[main.name]}({inputs})",
        floats=_floats() if _has_floats(module.functions) else "",
        runtime=verbatim(_RUNTIME).rstrip("\n"),
    )


def _has_floats(functions: list[ir.Function]) -> bool:
    return any(
        (isinstance(node, ir.Input) and node.float_width)
        or (isinstance(node, ir.Let) and isinstance(node.value, ir.FloatOp))
        for function in functions
        for node in ir.walk(function.body)
    )


def _floats() -> str:
    """The core's own arithmetic, without its docstring and imports, and what a run needs around it."""
    source = Path(floats.__file__).read_text(encoding="utf-8")
    return f"{source[source.index('OPEN_NAN = ') :]}\n\n{verbatim('python_floats.py.j2').rstrip()}"


@cache
def _reserved() -> frozenset[str]:
    """The keywords, and each global name that the templates define, import or take from the builtins."""
    text = verbatim("python.py.j2") + verbatim(_RUNTIME) + _floats()
    code = re.sub(r'""".*?"""|# [^\n]*', "", text, flags=re.DOTALL)
    defined = re.findall(r"^(?:def |class )?(\w+)(?:[(:]| =)", code, re.MULTILINE)
    imported = re.findall(r"\w+", " ".join(re.findall(r"^ *(?:from \S+ )?import (.*)", code, re.MULTILINE)))
    return frozenset([*keyword.kwlist, *defined, *imported, *set(re.findall(r"\w+", code)) & vars(builtins).keys()])


def _string(text: str) -> str:
    """A literal on one line, in which no tool can see a comment."""
    escaped = printable(text).encode("ascii", "backslashreplace").decode()
    return '"' + escaped.replace("\\", "\\\\").replace('"', '\\"').replace("#", "\\x23") + '"'


def _number(value: int | None) -> str:
    # Python limits the digits of a decimal literal, but not of a hexadecimal one.
    return hex(value) if value and value.bit_length() > 1000 else str(value)


def _input(node: ir.Input, length: str = "") -> str:
    bounds = "" if node.low is None and node.high is None else f", {_number(node.low)}, {_number(node.high)}"
    reader = "any_bool" if ir.innermost(node.var.sort) == BOOL else "any_int"
    if node.float_width:
        reader, bounds = "any_float", f", {node.float_width}"
    return f"{reader}{'s' * bool(length)}({_string(node.var.name)}{length and f', {length}'}{bounds})"


class _Module:
    """What all functions share: the global names, and the facts about the whole program."""

    def __init__(self, program: ir.Program) -> None:
        self.program, self.futures, self.drops = hoist(program)
        groups = call_groups(self.program)
        self.functions = [function for group, _ in groups for function in group]
        self.recursive = {function.name for group, recursive in groups if recursive for function in group}
        self.types = used_types(self.program, self.functions)
        self.names = Names(_reserved())
        for function in self.functions:
            self.names.give(function.name, plain(function.name, "f"))
        for name in self.types:
            identifier = self.names.give(Adt(name), plain(name, "Sum"))
            for index, constructor in enumerate(program.types[name]):
                self.names.give((name, index), f"{identifier}_{plain(constructor.name, 'Case')}")
        self.bouncing = self._bouncing_owners()

    def _bouncing_owners(self) -> set[str]:
        """The functions whose labels could jump to each other for long enough to fill the stack."""
        jumps: dict[str, dict[str, list[str]]] = defaultdict(dict)
        for label in self.functions:
            if label.owner:
                jumps[label.owner][label.name] = [n.function for n in ir.walk(label.body) if isinstance(n, ir.Jump)]
        return {
            owner
            for owner, labels in jumps.items()
            if len(labels) > _LONGEST_CHAIN or len(components(labels, labels.__getitem__)) < len(labels)
        }

    def annotation(self, sort: ir.Sort, is_open: bool = False) -> str:
        if isinstance(sort, ir.Array):
            return f"Array[{self.annotation(sort.element)}]"
        name = self.names[sort] if isinstance(sort, Adt) else "bool" if sort == BOOL else "int"
        return f"Open[{name}]" if is_open else name

    def describe(self, name: str) -> tuple[str, list[tuple[str, str, list[str]]]]:
        """A type's identifier, and each constructor's identifier, name for the user and field types."""
        constructors = []
        for index, (tag, sorts) in enumerate(self.program.types[name]):
            fields = [self.annotation(sort, self.futures.in_field(name, index, at)) for at, sort in enumerate(sorts)]
            constructors.append((self.names[name, index], plain(tag, "Case"), fields))
        return self.names[Adt(name)], constructors


class _Function:
    def __init__(self, module: _Module, function: ir.Function) -> None:
        self._module, self._function, self._futures = module, function, module.futures
        self._names = Names(module.names)
        self._read = read_variables(function.body)
        self._bounces = (function.owner or function.name) in module.bouncing
        self._lines: list[str] = []

    def text(self) -> str:
        module, function = self._module, self._function
        name = module.names[function.name]
        names = [self._name(var) for var in function.parameters]
        types = [module.annotation(var.sort, self._futures.in_value(var)) for var in function.parameters]
        parameters = ", ".join(map("{}: {}".format, names, types))
        if _is_table(function):
            self._add(0, "@cache")
        self._add(0, f"def {name}({parameters}) -> {self._result_type()}:")
        if function.name in module.drops:
            self._add(1, f"if waits({names[0]}, lambda: {name}({', '.join(names)})):")
            self._add(2, "return")
        loops = any(isinstance(node, ir.Jump) and node.function == function.name for node in ir.walk(function.body))
        if loops:
            self._add(1, "while True:")
        if function.name in module.recursive:
            self._add(1 + loops, "run.step()")
        self._block(function.body, 1 + loops, None if loops or function.results or self._bounces else ())
        if len(self._lines) == 1:
            self._add(1, "pass")
        return "\n".join(self._lines)

    def _result_type(self) -> str:
        function = self._function
        types = [
            self._module.annotation(s, self._futures.in_result(function, i)) for i, s in enumerate(function.results)
        ]
        result = f"tuple[{', '.join(types)}]" if len(types) > 1 else types[0] if types else "None"
        return f"{result} | Jump[{result}]" if self._bounces and function.owner else result

    def _add(self, indent: int, line: str) -> None:
        self._lines.append("    " * indent + line)

    def _name(self, var: ir.Var) -> str:
        count = primes(var.name)
        return self._names.give(var, plain(var.name, "t") + ("_future" if count else "") + (str(count) * (count > 1)))

    def _pattern(self, vars: tuple[ir.Var, ...]) -> str:
        return ", ".join(self._name(var) if var in self._read else "_" for var in vars)

    # Statements

    def _block(self, block: ir.Block, indent: int, targets: tuple[ir.Var, ...] | None) -> None:
        """A `Return` assigns to `targets` and falls through. Without them, it leaves the function."""
        for statement in block.statements:
            self._statement(statement, indent)
        match block.end:
            case ir.Return(values) if targets is None:
                self._add(indent, f"return {self._row(values)}".rstrip())
            case ir.Return(values) if targets:
                self._add(indent, f"{self._pattern(targets)} = {self._row(values)}")
            case ir.Jump(name, arguments):
                self._jump(name, arguments, indent)
            case ir.Case() as case:
                self._case(case, indent, targets)
            case ir.Stop():
                self._add(indent, "stop()")
            case ir.Return():
                pass
            case _:
                assert_never(block.end)

    def _jump(self, name: str, arguments: tuple[ir.Expr, ...], indent: int) -> None:
        if name == self._function.name:
            moves = [
                (var, new) for var, new in zip(self._function.parameters, arguments, strict=True) if var is not new
            ]
            if moves:
                vars, values = zip(*moves, strict=True)
                self._add(indent, f"{', '.join(map(self._name, vars))} = {self._row(values)}")
            return
        call = f"{self._module.names[name]}({self._row(arguments)})"
        if self._bounces:
            call = f"Jump(lambda: {call})" if self._function.owner else f"follow({call})"
        self._add(indent, f"return {call}")

    def _case(self, case: ir.Case, indent: int, targets: tuple[ir.Var, ...] | None) -> None:
        sort, subject = ir.sort_of(case.subject), self._operand(case.subject, _OR)
        if isinstance(sort, Adt):
            self._add(indent, f"match {subject}:")
            for index, arm in enumerate(case.arms):
                pattern = f"{self._module.names[sort.name, index]}({self._pattern(arm.fields)})"
                self._suite(f"case {pattern}:", arm.body, indent + 1, targets)
            return
        then, otherwise = (arm.body for arm in case.arms)
        if targets == () and _is_empty(then):
            subject, then, otherwise = f"not {self._operand(case.subject, _ATOM)}", otherwise, then
        self._suite(f"if {subject}:", then, indent, targets)
        if targets != () or not _is_empty(otherwise):
            self._suite("else:", otherwise, indent, targets)

    def _suite(self, head: str, block: ir.Block, indent: int, targets: tuple[ir.Var, ...] | None) -> None:
        self._add(indent, head)
        before = len(self._lines)
        self._block(block, indent + 1, targets)
        if len(self._lines) == before:
            self._add(indent + 1, "pass")

    def _statement(self, statement: ir.Statement, indent: int) -> None:
        match statement:
            case ir.Let(var, value):
                self._add(indent, f"{self._name(var)} = {self._row((value,))}")
            case ir.Guess(var):
                self._add(indent, f"{self._name(var)}: Future[{self._module.annotation(var.sort)}] = guess()")
            case ir.Settle(future, now):
                self._add(indent, f"settle({self._row((future, now))})")
            case ir.Input(var, _, _, length):
                value = _input(statement, self._operand(length, _OR) if length else "")
                self._add(indent, f"{self._name(var)} = {value}")
            case ir.Assume(ir.Apply("&&", sides)):
                for side in sides:  # `and` would fork the path
                    self._statement(ir.Assume(side), indent)
            case ir.Assume(condition):
                self._add(indent, f"assume({self._operand(condition, _OR)})")
            case ir.Fits(value, low, high):
                self._add(indent, f"fits({self._operand(value, _OR)}, {_number(low)}, {_number(high)})")
            case ir.Assert(condition, message, span):
                position = f", {span.line}, {span.column}" if span else ""
                self._add(indent, f"require({self._operand(condition, _OR)}, {_string(message)}{position})")
            case ir.Call(vars, name, arguments):
                call = f"{self._module.names[name]}({self._row(arguments)})"
                program = self._module.program
                if vars and (self._function.name, name) == (program.main, program.entry):
                    results = ", ".join(map(self._name, vars))
                    self._add(indent, f"{results} = {call}")
                    self._add(indent, f"run.result = ({results}{',' * (len(vars) == 1)})")
                else:
                    self._add(indent, f"{self._pattern(vars)} = {call}" if vars else call)
            case ir.Bind(vars, case):
                self._case(case, indent, vars)
            case _:
                assert_never(statement)

    # Expressions

    def _row(self, values: tuple[ir.Expr, ...]) -> str:
        """Values that are only passed on, so they may be open."""
        return ", ".join([self._expression(value)[0] for value in values])

    def _operand(self, expr: ir.Expr, context: int) -> str:
        """A value that is looked at, in brackets if it binds more loosely than `context`."""
        text, level = self._expression(expr)
        if self._futures.in_value(expr):
            return f"known({text})"
        return f"({text})" if level < context else text

    def _expression(self, expr: ir.Expr) -> tuple[str, int]:
        match expr:
            case ir.Var():
                return self._name(expr), _ATOM
            case ir.Const(value):
                return _number(value), _ATOM
            case ir.Construct(sort, variant, arguments):
                return f"{self._module.names[sort.name, variant]}({self._row(arguments)})", _ATOM
            case ir.Apply("not", (operand,)):
                return f"not {self._operand(operand, _ATOM)}", _NOT
            case ir.Apply(operator, arguments):
                return self._binary(operator, *arguments)
            case ir.ArrayOp():
                return self._array_operation(expr), _ATOM
            case ir.FloatOp(operator, width, arguments):
                if operator in INEXACT:
                    raise refusal(expr, "the Python output").locate(self._module.program.file)
                operands = ", ".join(self._operand(argument, _OR) for argument in arguments)
                return f"on_floats(FLOATS[{width}].{operator}, {operands})", _ATOM
            case _:
                assert_never(expr)

    def _array_operation(self, expr: ir.ArrayOp) -> str:
        texts = [
            self._operand(argument, _OR) if position in ir.POSITIONS[expr.operator] else self._row((argument,))
            for position, argument in enumerate(expr.arguments)
        ]
        return f"{expr.operator}({', '.join(texts)})"

    def _binary(self, operator: str, left: ir.Expr, right: ir.Expr) -> tuple[str, int]:
        helper = {"/": "quotient", "%": "remainder"}.get(operator)
        if operator == "*" and not isinstance(left, ir.Const) and not isinstance(right, ir.Const):
            helper = "times"
        if helper:
            return f"{helper}({self._operand(left, _OR)}, {self._operand(right, _OR)})", _ATOM
        symbol, level = _INFIX[operator]
        # Python would read `a == b == c` as a chain.
        return (
            f"{self._operand(left, level + (level == _COMPARISON))} {symbol} {self._operand(right, level + 1)}",
            level,
        )


def _is_table(function: ir.Function) -> bool:
    """A constant array, which is worth building only once."""
    is_constant = not function.parameters and all(isinstance(each, ir.Let) for each in function.body.statements)
    return (
        is_constant
        and isinstance(function.body.end, ir.Return)
        and any(isinstance(s, ir.Array) for s in function.results)
    )


def _is_empty(block: ir.Block) -> bool:
    return not block.statements and isinstance(block.end, ir.Return)
