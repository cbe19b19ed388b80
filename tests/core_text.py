"""Core programs as text, in Python's syntax. The statements outside any `def` are those of `main(x, y)`.

`r.it` is what a pointer points to, `p._1` a field, and `o.Yes_0` one of a variant. A place is moved if it owns a box or
a mutable reference, and else copied. `label(n)` and `goto(n)` make any graph. The drops are added as for Rust.
"""

import ast
from collections import defaultdict
from functools import partial

from cor2x.translator.core import ir, types
from cor2x.translator.core.release import insert_drops
from cor2x.translator.core.types import BOOL, F32, INT, UNIT, Adt, Box, Int, MutRef, Seq, SharedRef, Tuple
from cor2x.translator.diagnostics import Span
from core_generator.graph import Graph
from functional_text import SIGNS, items
from small_cases import cases

CASES = cases("core")
_SCALARS = {"int": INT, "bool": BOOL, "f32": F32, "small": Int("small", 0, 3), "char": Int("char", 0, 0x10FFFF)}
_MAKERS = {"mut": MutRef, "ref": SharedRef, "box": Box, "seq": Seq}
_EFFECTS = {"push": "po", "truncate": "po", "swap": "pp", "assume": "o", "extend": "ppoo", "copy_range": "popoo"}
_DECLARED = {
    "Opt": "No: (); Yes: int",
    "Point": "Point: (int, int)",
    "List": "Nil: (); Cons: (int, box(List))",
    "Lent": "Nothing: (); Both: (ref(int), mut(int))",
    "Never": "",
    "Sure": "Bad: Never; Good: int",
    "Many": "Gone: Never; A: (); B: bool; C: (int, int); D: ()",
    "Tree": "Tree: (int, seq(Tree))",
    "Bag": "Empty: (); Full: (seq(int), box(Bag))",
    "Heap": "Bare: int; Piled: (int, seq(int))",
    "Odd": "Odd: ()",
    "Result": "Ok: int; Err: Odd",
    "Formatter": "Formatter: int",
}


def type_of(node):
    match node:
        case ast.Name(name):
            return _SCALARS.get(name) or Adt(name)
        case ast.Call(ast.Name(name), [inner, *length]):
            return _MAKERS[name](type_of(inner), *map(ast.literal_eval, length))
    return Tuple(tuple(map(type_of, items(node))))


ADTS = {
    name: tuple(
        types.Variant(each.target.id, tuple(map(type_of, items(each.annotation)))) for each in ast.parse(text).body
    )
    for name, text in _DECLARED.items()
}
_VARIANTS = {variant.name: (Adt(name), at) for name, all_ in ADTS.items() for at, variant in enumerate(all_)}
FACTS = types.TypeFacts(ADTS)


def parse(text, entry="main"):
    nodes = ast.parse(text).body
    definitions = [node for node in nodes if isinstance(node, ast.FunctionDef)]
    definitions.append(main := ast.parse("def main(x: small, y: small): pass").body[0])
    main.body = [node for node in nodes if node not in definitions]
    results = {each.name: type_of(each.returns) for each in definitions}
    functions = {each.name: insert_drops(_Body(results).function(each), FACTS) for each in definitions}
    return ir.Program("small", "rust", entry, functions, ADTS)


class _Body(Graph):
    def __init__(self, results):
        super().__init__(None)
        self._results, self._names, self._labels, self._line = results, {}, defaultdict(self.label), 1

    def span(self):
        return Span(self._line, 1)

    def function(self, node):
        for each in node.args.args:
            self._declare(each.arg, type_of(each.annotation) if each.annotation else INT)
        self._result = self._results[node.name]
        self._block(node.body)
        self.end(ir.Return(self._operand(ast.Tuple([])), self.span()) if self._result == UNIT else ir.Unreachable())
        heading = (node.name, len(node.args.args), tuple(self.locals), self._result)
        return ir.Function(*heading, self.blocks(), Span(node.lineno, 1), bool(node.decorator_list))

    def _declare(self, name, type_):
        self._names[name] = self.local(type_)
        self.locals[-1] = ir.Local(name, type_)
        return self._names[name]

    def _type(self, thing):
        if isinstance(thing, ir.Const):
            return BOOL if isinstance(thing.value, bool) else INT
        return ir.place_type(getattr(thing, "place", thing), self, ADTS)

    def _place(self, node):
        match node:
            case ast.Name(name):
                return self._names[name]
            case ast.Attribute(inner, "it"):
                return self._place(inner).then(ir.DEREF)
            case ast.Attribute(inner, field):
                variant, index = field.split("_")
                return self._place(inner).then(ir.Field(int(index), _VARIANTS[variant][1] if variant else 0))
        return self._place(node.value).then(ir.Index(self.let(INT, self._operand(node.slice)).local))

    def _target(self, node, type_):
        is_new = isinstance(node, ast.Name) and node.id not in self._names
        return self._declare(node.id, type_) if is_new else self._place(node)

    def _read(self, place):
        owned = FACTS.reachable(self._type(place), owned=True)
        return (ir.Move if any(isinstance(part, Box | MutRef) for part in owned) else ir.Copy)(place)

    def _operand(self, node):
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in self._results:
            self.emit(ir.Call, place := self.local(self._results[node.func.id]), *self._call(node))
            return self._read(place)
        value, type_ = self._value(node)
        return value if isinstance(value, ir.Operand) else self._read(self.let(type_, value))

    def _call(self, node):
        return node.func.id, self._row(node.args)

    def _row(self, nodes, kinds=""):
        """`p` among the `kinds` asks for a place."""
        return tuple(self._place(n) if kinds[at : at + 1] == "p" else self._operand(n) for at, n in enumerate(nodes))

    def _value(self, node):
        match node:
            case ast.Constant() | ast.UnaryOp(ast.USub()):
                value = ir.Const(ast.literal_eval(node))
            case ast.Name() | ast.Attribute() | ast.Subscript():
                value = self._read(self._place(node))
            case ast.UnaryOp(_, operand):
                return ir.Not(self._operand(operand)), BOOL
            case ast.BinOp(ast.List([element]), _, count):
                return ir.Repeat(element := self._operand(element), self._operand(count)), Seq(self._type(element))
            case ast.BinOp(left, sign, right) | ast.Compare(left, [sign], [right]) | ast.BoolOp(sign, [left, right]):
                type_ = INT if isinstance(node, ast.BinOp) else BOOL
                return ir.Binary(SIGNS[type(sign)], *self._row([left, right])), type_
            case ast.Tuple(parts) | ast.List(parts):
                inner = tuple(map(self._type, fields := self._row(parts)))
                return ir.Build(fields), Tuple(inner) if isinstance(node, ast.Tuple) else Seq(inner[0])
            case ast.Call(ast.Attribute(_, name), given):
                return ir.FloatOp(name, 32, self._row(given)), BOOL if name == "lt" else F32
            case ast.Call(ast.Name(name), given):
                return self._built_in(name, given)
        return value, self._type(value)

    def _built_in(self, name, given):
        match name:
            case "mut" | "ref" | "move" | "len":
                type_ = self._type(place := self._place(given[0]))
                other = (ir.Move(place), type_) if name == "move" else (ir.Length(place), INT)
                return (ir.Borrow(place, name == "mut"), _MAKERS[name](type_)) if name in _MAKERS else other
            case "box":
                return ir.Build(fields := self._row(given)), Box(self._type(fields[0]))
            case "any" | "empty":
                return ir.Arbitrary() if name == "any" else ir.Build(()), type_of(given[0])
            case "below":
                return ir.Arbitrary("a choice", *self._row(given, "op")), INT
            case "same":
                return ir.SameRange(*self._row(given, "popoo")), BOOL
            case "table":
                return ir.Table(), Seq(INT)
        return ir.Build(self._row(given), _VARIANTS[name][1]), _VARIANTS[name][0]

    def _block(self, nodes):
        for node in nodes:
            self._line = node.lineno
            self._statement(node)

    def _branch(self, terminator, bodies, again=None):
        starts, after = [self.label() for _ in bodies], self.label()
        self.end(terminator(*starts))
        for start, body in zip(starts, bodies, strict=True):
            self._current = start
            self._block(body)
            self.end(ir.Goto(again if again and body else after), after)

    def _statement(self, node):
        match node:
            case ast.If(test, then, otherwise):
                self._branch(partial(ir.If, self._operand(test)), [then, otherwise])
            case ast.While(test, body):
                self.end(ir.Goto(head := self.label()), head)
                self._branch(partial(ir.If, self._operand(test)), [body, []], head)
            case ast.Match(subject, arms):
                self._branch(lambda *to: ir.Switch(self._place(subject), to), [arm.body for arm in arms])
            case ast.Return(value):
                self._result = self._type(operand := self._operand(value))
                self.end(ir.Return(operand, self.span()), self.label())
            case ast.Assert(test):
                self.emit(ir.Assert, self._operand(test), f"line {self._line}")
            case ast.Assign([ast.Tuple(halves)], ast.Call(_, given)):
                place, middle = self._row(given, "po")
                self.emit(ir.Split, *(self._target(each, MutRef(self._type(place))) for each in halves), place, middle)
            case ast.Assign([target], ast.Call(ast.Name("pop"), [sequence])):
                place = self._place(sequence)
                self.emit(ir.Pop, self._target(target, self._type(place).element), place)
            case ast.Assign([target], ast.Call(ast.Name(name)) as call) if name in self._results:
                given = self._call(call)
                self.emit(ir.Call, self._target(target, self._results[name]), *given)
            case ast.Assign([target], value):
                value, type_ = self._value(value)
                self.emit(ir.Assign, self._target(target, type_), value)
            case ast.Expr(ast.Call(ast.Name(name), given) as call):
                self._effect(name, given) if name not in self._results else self._operand(call)

    def _effect(self, name, given):
        ends = {"fail": ir.Fail("it fails", self.span()), "unreachable": ir.Unreachable()}
        ends["unsupported"] = ir.Unsupported("R0000", "it is not modelled", "", self.span())
        if name in ("label", "goto"):
            target = self._labels[given[0].value]
            self.end(ir.Goto(target), target if name == "label" else self.label())
        elif name in ends:
            self.end(ends[name], self.label())
        elif name in ("fits", "cover"):
            self.emit(getattr(ir, name.title()), self._operand(given[0]), *map(ast.literal_eval, given[1:]), name)
        else:
            self.emit(getattr(ir, name.title().replace("_", "")), *self._row(given, _EFFECTS[name]))
