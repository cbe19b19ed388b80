"""Functional programs as text, in Python's syntax. The statements outside any `def` are those of `main(x, y)`.

An `if` or a `match` that is not last in its block is a `Bind` of nothing, and `with bind(a, b):` is one of `a` and `b`.
A name that ends in `_` is a future. `jump.name(…)` goes to a function that is marked `@label(owner)`.
"""

import ast
from collections import Counter
from functools import cache
from itertools import product

from agreement import python_run
from cor2x.backends.python import print_python
from cor2x.translator.core.types import BOOL, INT, Adt, Int
from cor2x.translator.functional import ir
from small_cases import cases

SORTS = {"int": INT, "bool": BOOL, "Opt": Adt("Opt"), "List": Adt("List"), "Tree": Adt("Tree")}
SORTS |= {"ints": ir.Array(Int("small", 0, 9)), "bools": ir.Array(BOOL)}
SORTS |= {f"{name}s": ir.Array(Adt(name)) for name in ("Opt", "List", "Tree")}
TYPES = {
    "Opt": (ir.Constructor("No", ()), ir.Constructor("Yes", (INT,))),
    "List": (ir.Constructor("Nil", ()), ir.Constructor("Cons", (INT, Adt("List")))),
    "Tree": (ir.Constructor("Leaf", ()), ir.Constructor("Node", (INT, SORTS["Trees"]))),
}
GRID = list(product(range(4), repeat=2))
CASES = cases("functional")
SIGNS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Mod: "%", ast.FloorDiv: "div", ast.And: "&&"}
SIGNS |= {ast.Or: "||", ast.Eq: "==", ast.NotEq: "!=", ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">="}
_NAMES = {sort: name for name, sort in SORTS.items()}
_CONSTRUCTORS = {each.name: (Adt(name), at) for name, all_ in TYPES.items() for at, each in enumerate(all_)}


def items(node):
    return [] if node is None else node.elts if isinstance(node, ast.Tuple) else [node]


def parse(text):
    nodes = ast.parse(text).body
    definitions = [node for node in nodes if isinstance(node, ast.FunctionDef)]
    definitions.append(main := ast.parse("def main(x, y): pass").body[0])
    main.body = [node for node in nodes if node not in definitions]
    reader = _Reader({each.name: tuple(SORTS[sort.id] for sort in items(each.returns)) for each in definitions})
    return ir.Program("small", "main", "main", {each.name: reader.function(each) for each in definitions}, TYPES)


def on_grid(name):
    """The case, with `x` and `y` from 0 to 3."""
    program = parse(CASES[name][0])
    main = program.functions["main"]
    body = main.body._replace(statements=(*(ir.Fits(var, 0, 3) for var in main.parameters), *main.body.statements))
    return program._replace(functions=program.functions | {"main": main._replace(body=body)})


def endings(program):
    """For each point of the grid: `F` fails, `s` stops, and `.` returns. Each further input is `x` again."""
    text, marks = print_python(program), {"failed": "F", "stopped": "s", "returned": "."}
    return "".join(marks[python_run(text, [x, y, *[x] * 8]).status] for x, y in GRID)


@cache
def failing(name):
    return [point for point, mark in zip(GRID, endings(on_grid(name)), strict=True) if mark == "F"]


class _Reader:
    def __init__(self, results):
        self._results = results

    def function(self, node):
        scope, marks = {}, {ast.unparse(each).partition("(")[0]: each for each in node.decorator_list}
        sorts = [SORTS[each.annotation.id] if each.annotation else INT for each in node.args.args]
        parameters = self._bind([each.arg for each in node.args.args], sorts, scope)
        body, owner = self._block(node.body, scope), marks["label"].args[0].id if "label" in marks else None
        groups = (1,) * len(parameters)
        return ir.Function(node.name, parameters, self._results[node.name], body, groups, owner, "library" in marks)

    def _bind(self, names, sorts, scope):
        made = [ir.Var(name, sort, name.endswith("_")) for name, sort in zip(names, sorts, strict=True)]
        scope.update(zip(names, made, strict=True))
        return tuple(made)

    def _row(self, nodes, scope):
        return tuple(self._expr(node, scope) for node in nodes)

    def _expr(self, node, scope):
        match node:
            case ast.Name(name) if name in scope:
                return scope[name]
            case ast.Constant() | ast.UnaryOp(ast.USub()):
                return ir.Const(value := ast.literal_eval(node), BOOL if isinstance(value, bool) else INT)
            case ast.UnaryOp(_, operand):
                return ir.Apply("not", self._row([operand], scope))
            case ast.BinOp(left, sign, right) | ast.Compare(left, [sign], [right]) | ast.BoolOp(sign, [left, right]):
                return ir.Apply(SIGNS[type(sign)], self._row([left, right], scope))
            case ast.Call(ast.Attribute(ast.Name("f32"), name), given):
                return ir.FloatOp(name, 32, self._row(given, scope))
        name, given = node.func.id, self._row(node.args, scope)
        if name in _CONSTRUCTORS:
            return ir.Construct(*_CONSTRUCTORS[name], given)
        sort = ir.sort_of(given[0])
        sort = SORTS[f"{_NAMES[sort]}s"] if name == "fill" else ir.cell(sort) if name == "read" else sort
        return ir.ArrayOp(name, BOOL if name == "same" else sort, given)

    def _block(self, nodes, scope):
        scope, nodes = dict(scope), [node for node in nodes if not isinstance(node, ast.Pass)]
        end = bool(nodes) and _is_end(nodes[-1])
        statements = tuple(self._statement(node, scope) for node in nodes[: len(nodes) - end])
        return ir.Block(statements, self._end(nodes[-1], scope) if end else ir.Return(()))

    def _end(self, node, scope):
        match node:
            case ast.Return(value):
                return ir.Return(self._row(items(value), scope))
            case ast.If(test, then, otherwise):
                arms = (then, otherwise)
                return ir.Case(self._expr(test, scope), tuple(ir.Arm((), self._block(arm, scope)) for arm in arms))
            case ast.Match(subject, arms):
                return ir.Case(self._expr(subject, scope), tuple(self._arm(arm, dict(scope)) for arm in arms))
            case ast.Expr(ast.Call(ast.Attribute(_, label), given)):
                return ir.Jump(label, self._row(given, scope))
        return ir.Stop()

    def _arm(self, arm, scope):
        sort, at = _CONSTRUCTORS[arm.pattern.cls.id]
        fields = self._bind([each.name for each in arm.pattern.patterns], TYPES[sort.name][at].fields, scope)
        return ir.Arm(fields, self._block(arm.body, scope))

    def _branches(self, names, node, scope):
        case = self._end(node, scope)
        row = next((each.values for each in _ends(case) if isinstance(each, ir.Return)), ())
        return ir.Bind(self._bind(names, map(ir.sort_of, row), scope), case)

    def _statement(self, node, scope):
        names = [each.id for each in items(node.targets[0])] if isinstance(node, ast.Assign) else []
        match node if isinstance(node, ast.If | ast.Match | ast.With | ast.Assert) else node.value:
            case ast.If() | ast.Match():
                return self._branches([], node, scope)
            case ast.With([item], [inner]):
                return self._branches([each.id for each in item.context_expr.args], inner, scope)
            case ast.IfExp(test, then, otherwise):
                return self._branches(names, ast.If(test, [ast.Return(then)], [ast.Return(otherwise)]), scope)
            case ast.Assert(test):
                return ir.Assert(self._expr(test, scope), "", None)
            case ast.Call(ast.Name("assume" | "settle" as name), given):
                return (ir.Assume if name == "assume" else ir.Settle)(*self._row(given, scope))
            case ast.Call(ast.Name("fits"), [value, *ends]):
                return ir.Fits(self._expr(value, scope), *map(ast.literal_eval, ends))
            case ast.Call(ast.Name("guess"), [sort]):
                return ir.Guess(*self._bind(names, [SORTS[sort.id]], scope))
            case ast.Call(ast.Name("any"), [sort, *length]):
                ends, length = (None, None) if "bool" in sort.id else (0, 9), self._row(length, scope)
                return ir.Input(*self._bind(names, [SORTS[sort.id]], scope), *ends, *length)
            case ast.Call(ast.Name(name), given) if name in self._results:
                arguments = self._row(given, scope)
                return ir.Call(self._bind(names, self._results[name], scope), name, arguments)
        value = self._expr(node.value, scope)
        return ir.Let(*self._bind(names, [ir.sort_of(value)], scope), value)


def _is_end(node):
    return isinstance(node, ast.Return | ast.If | ast.Match) or ast.unparse(node).startswith(("stop(", "jump."))


def _ends(end):
    return [inner for arm in end.arms for inner in _ends(arm.body.end)] if isinstance(end, ir.Case) else [end]


def show(program):
    return "\n".join(_Shown(program).function(each) for each in program.functions.values())


class _Shown:
    def __init__(self, program):
        self._types, self._names, self._counts = program.types, {}, Counter()

    def function(self, function):
        marks = f" of {function.owner}" * bool(function.owner) + " in the library" * function.library
        marks += f" in groups {function.groups}" * (function.groups != (1,) * len(function.parameters))
        parameters = ", ".join(self._expr(var) + "?" * var.is_future for var in function.parameters)
        head = f"def {function.name}({parameters}) -> {len(function.results)}{marks}:"
        return "\n".join([head, *self._block(function.body)])

    def _row(self, exprs):
        return ", ".join(map(self._expr, exprs))

    def _expr(self, expr):
        match expr:
            case ir.Var():
                if expr not in self._names:
                    self._names[expr] = f"{expr.name or 't'}{self._counts[expr.name or 't'] or ''}"
                    self._counts[expr.name or "t"] += 1
                return self._names[expr]
            case ir.Const(value):
                return str(value)
            case ir.Apply(sign, (left, right)):
                return f"({self._expr(left)} {sign} {self._expr(right)})"
            case ir.Construct(sort, variant, given):
                return f"{self._types[sort.name][variant].name}({self._row(given)})"
        return f"{expr.operator}({self._row(expr.arguments)})"

    def _block(self, block):
        """A run of statements without branches is one line."""
        lines, is_open = [], False
        for node in (*block.statements, block.end):
            arms, own = ir.arms(node), self._node(node)
            lines[len(lines) - is_open :] = [f"{lines[-1]}; {own}" if is_open else own]
            for arm in arms:
                fields = self._row(arm.fields)
                first, *rest = self._block(arm.body)
                lines += [f"| {fields and f'({fields}) '}{first.lstrip()}", *rest]
            is_open = not arms and len(lines[-1]) < 70
        return [f"  {line}" for line in lines]

    def _node(self, node):
        given, kind = self._row(ir.expressions(node)), type(node).__name__.lower()
        match node:
            case ir.Let(var):
                return f"{self._expr(var)} = {given}"
            case ir.Guess(var):
                return f"guess {self._expr(var)}"
            case ir.Input(var, low, high):
                return f"{self._expr(var)} = any({low}, {high}{given and f', {given}'})"
            case ir.Fits(_, low, high):
                return f"fits {given}, {low}, {high}"
            case ir.Assert(span=span):
                return f"assert {given}{f' at {span.line}' if span else ''}"
            case ir.Call(vars_, name, _, span):
                return f"{self._row(vars_)}{' = ' * bool(vars_)}{name}({given}){f' at {span.line}' if span else ''}"
            case ir.Jump(name):
                return f"jump {name}({given})"
            case ir.Bind(vars_):
                return f"({self._row(vars_)}) = case {given}"
        return f"{kind} {given}".rstrip()
