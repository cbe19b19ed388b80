"""Programs on integers whose functions come in pairs that are equal, or differ in one small place.

They reach what borrowing programs seldom do: merging functions and parameters, pairing recursions, and folding.
A function is a tree over its parameters `n`, `x` and `y`. It calls itself only where `n` is 1 to 3, with `n - 1`.
"""

import itertools

from cor2x.translator.core import ir
from cor2x.translator.core.types import BOOL, INT, Tuple

from .graph import Graph, operand

ARITHMETIC, COMPARISONS, LOGIC = ("+", "-", "*", "/", "%"), ("==", "!=", "<", "<=", ">", ">="), ("&&", "||", "==", "!=")
_EFFECTS = ("assert", "assume", "fits", "input")


def generate_twins(rng, pairs=2):
    """`main` returns the results of its calls of each function and its twin, on arguments that are often the same."""
    trees = {}
    for index in range(pairs):
        tree = _Trees(rng, list(trees)).function()
        trees[f"f{index}"], trees[f"g{index}"] = tree, _changed(rng, tree) if rng.random() < 0.85 else tree
    calls = []
    for index in range(pairs):
        arguments = ["n", rng.choice("xxy"), rng.choice(["x", "y", "y", 2])]
        for name in (f"f{index}", f"g{index}"):
            calls.append(("call", name, *arguments))
            if rng.random() < 0.3:
                arguments[rng.randrange(3)] = rng.choice(["x", "y", 1])
    return program_of(trees, calls)


def program_of(trees, results):
    """Of these functions, and a `main` that returns the values of these trees."""
    lines = itertools.count(1)
    functions = {name: _Writer(name, lines).function([tree]) for name, tree in trees.items()}
    return ir.Program("twins", "rust", "main", functions | {"main": _Writer("main", lines).function(results)}, {})


class _Trees:
    def __init__(self, rng, callees):
        self._rng, self._callees, self._is_pure = rng, callees, rng.random() < 0.6

    def function(self):
        shape = self._rng.choice(("plain", "recursion", "recursion", "loop"))
        if shape == "plain":
            return self.number(3)
        if shape == "loop":
            return ("loop", self.number(1), ("+", "x", self.number(2)))
        again = ("again", self._rng.choice(["x", "y", self.number(1)]), self._rng.choice(["y", "y", "x"]))
        return ("if", "small", (self._rng.choice("+-"), again, self.number(2)), self.number(1))

    def number(self, depth):
        rng = self._rng
        if not depth or rng.random() < 0.1:
            return rng.choice(["x", "x", "y", "y", "n", rng.randint(-2, 3)])
        kind = rng.choice(["+", "-", "-", "scale", "if", "if", "call", *_EFFECTS[: 0 if self._is_pure else None]])
        if kind == "scale":
            return (rng.choice("*/%"), self.number(depth - 1), rng.choice([-3, -1, 1, 2, 3]))
        if kind == "if":
            return ("if", self.truth(depth - 1), self.number(depth - 1), self.number(depth - 1))
        if kind == "call" and self._callees:
            return ("call", rng.choice(self._callees), "n", self.number(depth - 1), self.number(0))
        if kind in ("assert", "assume"):
            return (kind, ("||", self.truth(0), self.truth(0)), self.number(depth - 1))
        if kind in ("fits", "input"):
            return (kind, self.number(depth - 1))
        return (kind if kind in "+-" else "-", self.number(depth - 1), self.number(depth - 1))

    def truth(self, depth):
        kind = self._rng.choice(["compare", "compare", "not", "if", *LOGIC]) if depth else "compare"
        if kind == "compare":
            return (self._rng.choice(COMPARISONS), self.number(depth), self.number(0))
        if kind == "if":
            arms = [self.truth(depth - 1), self._rng.random() < 0.5]
            return ("if", self.truth(0), *self._rng.sample(arms, 2))
        return (kind, *(self.truth(depth - 1) for _ in range(1 if kind == "not" else 2)))


def _changed(rng, tree):
    """In one place."""
    if not isinstance(tree, tuple):
        if isinstance(tree, bool):
            return not tree
        return tree + 1 if isinstance(tree, int) else {"x": "y", "y": "x", "n": "x"}[tree]
    kind, *parts = tree
    inner = [at for at, part in enumerate(parts) if part != "small" and (kind, at) != ("call", 0)]
    if rng.random() < 0.6 or kind in ("not", "loop", "fits", "input"):
        at = rng.choice(inner)
        parts[at] = _changed(rng, parts[at])
    elif kind == "call" and rng.random() < 0.7:
        parts[0] = {"f": "g", "g": "f"}[parts[0][0]] + parts[0][1:]
    elif kind in ("assert", "assume"):
        kind = "assume" if kind == "assert" else "assert"
    elif kind in COMPARISONS[2:] and rng.random() < 0.4:
        kind = rng.choice(COMPARISONS[2:])
    elif parts[0] != "small":
        parts[-2:] = parts[-1], parts[-2]
    return (kind, *parts)


def _type_of(tree):
    if not isinstance(tree, tuple):
        return BOOL if isinstance(tree, bool) or tree == "small" else INT
    if tree[0] == "if":
        return _type_of(tree[2])
    return BOOL if tree[0] in (*COMPARISONS, *LOGIC, "not") else INT


class _Writer:
    def __init__(self, name, lines):
        self._name, self._graph = name, Graph(lines)
        self._names = {name: self._graph.local(INT) for name in "nxy"}

    def function(self, trees):
        graph, values = self._graph, [operand(self._value(tree)) for tree in trees]
        type_ = Tuple(tuple(map(_type_of, trees))) if self._name == "main" else _type_of(trees[0])
        result = graph.let(type_, ir.Build(tuple(values)) if self._name == "main" else values[0])
        graph.end(ir.Return(ir.Copy(result), graph.span()))
        return ir.Function(self._name, 3, tuple(graph.locals), type_, graph.blocks(), graph.span())

    def _value(self, tree):
        graph = self._graph
        match tree:
            case "small":
                return self._value(("&&", (">", "n", 0), ("<", "n", 4)))
            case int() | str():
                return self._names.get(tree, tree)
            case ("if", condition, then, otherwise):
                result, other, after = graph.local(_type_of(tree)), graph.label(), graph.label()
                graph.unless(graph.let(BOOL, operand(self._value(condition))), other)
                for arm, following in ((then, other), (otherwise, after)):
                    graph.emit(ir.Assign, result, operand(self._value(arm)))
                    graph.end(ir.Goto(after), following)
                return result
            case ("loop", start, step):
                total, outer = graph.let(INT, operand(self._value(start))), self._names
                with graph.counting(0, self._value(("%", "n", 4))) as counter:
                    self._names = outer | {"x": total, "n": counter}
                    graph.emit(ir.Assign, total, operand(self._value(step)))
                self._names = outer
                return total
            case ("again", *arguments):
                return self._value(("call", self._name, ("-", "n", 1), *arguments))
            case ("call", name, *arguments):
                given = tuple(operand(self._value(argument)) for argument in arguments)
                graph.emit(ir.Call, result := graph.local(INT), name, given)
                return result
            case ("assert" | "assume" as kind, condition, value):
                fields = [operand(self._value(condition)), *["failed"] * (kind == "assert")]
                graph.emit(ir.Assert if kind == "assert" else ir.Assume, *fields)
                return self._value(value)
            case ("fits", inner):
                graph.emit(ir.Fits, operand(value := self._value(inner)), -2, 3, "overflow")
                return value
            case ("input", inner):
                return graph.compute("+", self._value(inner), graph.let(INT, ir.Arbitrary()))
            case ("not", inner):
                return graph.let(BOOL, ir.Not(operand(self._value(inner))))
        kind, left, right = tree[0], *map(self._value, tree[1:])
        if kind in ("/", "%"):
            graph.emit(ir.Assert, ir.Copy(graph.compute("!=", right, 0)), "division by zero")
        return graph.let(_type_of(tree), ir.Binary(kind, operand(left), operand(right)))
