"""Print a functional program as Coq definitions, with the statement that no run fails."""

from collections.abc import Iterable, Sequence
from typing import assert_never

from ..translator.core.types import Adt
from ..translator.functional import ir
from ..translator.graphs import components, postorder
from . import smt
from .coq_terms import ATOM, Terms, Theory, comment, lower
from .logic import Variables, capital, explicit
from .loops import Structure
from .render import render

OUTPUT = "the Coq output"

Lines = list[str]


def print_coq(program: ir.Program) -> str:
    return Module(explicit(program, OUTPUT)).text()


class Module:
    """Of a program that is `explicit`. Coq's functions must end, so recursions and loops go through `call`."""

    def __init__(self, program: ir.Program) -> None:
        self.program, self.structure, self.theory = program, Structure(program), Theory(program)
        graph, names = self.structure.graph, self.theory.names
        on_cycles = self.structure.recursive | self.structure.loop_heads.keys()
        self.called = dict.fromkeys(filter(on_cycles.__contains__, graph.order))  # a set that keeps the order
        direct = {name: [c for c in graph.callees[name] if c not in self.called] for name in graph.order}
        self.order = postorder(graph.order, direct.__getitem__)
        for name in self.order:
            wanted = lower(name, "f")
            names.give(("function", name), "c_" if wanted == "c" else wanted)  # `body` binds `c`
        for name in self.called:
            names.give(("call", name), capital(name, "F"))

    def text(self) -> str:
        program, names = self.program, self.theory.names
        main = _Definition(self, program.functions[program.main])
        return render(
            "coq.v.j2",
            title=comment(f"`{program.entry}` in {program.file}"),
            types=self._types(),
            calls=[_Definition(self, program.functions[name]).call() for name in self.called],
            definitions=[_Definition(self, program.functions[name]).text() for name in self.order],
            inputs=main.binders(),
            main=" ".join([names["function", program.main], *main.parameters()]),
        )

    def _types(self) -> list[str]:
        theory, datatypes = self.theory, self.theory.signature.datatypes

        def constructor(each: smt.Constructor) -> str:
            return " ".join([f"\n| {theory.names[each.name]}", *(f"(_ : {theory.sort(s)})" for _, s in each.fields)])

        def declaration(sort: smt.Datatype) -> str:
            return f"{theory.names[sort]} : Set :={''.join(map(constructor, datatypes[sort]))}"

        groups = components(datatypes, lambda sort: _inner_types(datatypes[sort]))
        return ["Inductive " + "\nwith ".join(map(declaration, group)) + "." for group in groups]

    def use(self, name: str, arguments: Iterable[str]) -> str:
        """A call of a function, or a jump to a label."""
        if name not in self.called:
            return " ".join([self.theory.names["function", name], *arguments])
        applied = " ".join([self.theory.names["call", name], *arguments])
        return f"call ({applied})" if " " in applied else f"call {applied}"


def _inner_types(constructors: Iterable[smt.Constructor]) -> list[smt.Datatype]:
    found: list[smt.Datatype] = []
    for sort in (sort for each in constructors for _, sort in each.fields):
        while isinstance(sort, smt.Array):
            sort = sort.element
        found += [sort] if isinstance(sort, smt.Datatype) else []
    return found


def tuple_of(parts: Sequence[str]) -> str:
    return "tt" if not parts else parts[0] if len(parts) == 1 else f"({', '.join(parts)})"


def pattern_of(names: Sequence[str]) -> str:
    return "_" if not names else names[0] if len(names) == 1 else f"'{tuple_of(names)}"


class _Definition:
    def __init__(self, module: Module, function: ir.Function) -> None:
        self._module, self._function, self._theory = module, function, module.theory
        self._terms, self._variables = Terms(module.theory), Variables(module.theory.signature)

    def parameters(self) -> list[str]:
        return self._show(self._function.parameters)

    def binders(self) -> str:
        return self._terms.binders(self._variables.all(self._function.parameters))

    def _result(self) -> str:
        sorts = [self._theory.sort(self._theory.signature.sorts.sort(sort), True) for sort in self._function.results]
        return "unit" if not sorts else sorts[0] if len(sorts) == 1 else f"({' * '.join(sorts)})"

    def call(self) -> tuple[str, str, str]:
        """Its constructor's declaration, a pattern for that, and what it stands for."""
        constructor, name = (self._theory.names[kind, self._function.name] for kind in ("call", "function"))
        declared = f"{constructor}{self.binders()} : function {self._result()}"
        return declared, " ".join([constructor, *self.parameters()]), " ".join([name, *self.parameters()])

    def text(self) -> str:
        name = self._theory.names["function", self._function.name]
        head = f"Definition {name}{self.binders()} : program function {self._result()} :="
        return "\n".join([head, *_indented(self._block(self._function.body))]) + "."

    def _show(self, exprs: Iterable[ir.Expr], level: int = ATOM) -> list[str]:
        return [self._terms.value(term, level) for term in self._variables.terms(exprs)]

    def _proposition(self, condition: ir.Expr) -> str:
        return self._terms.proposition(self._theory.signature.proposition(self._variables.term(condition)), ATOM)

    def _block(self, block: ir.Block) -> Lines:
        lines = [line for statement in block.statements for line in self._statement(statement)]
        match end := block.end:
            case ir.Return(values):
                return [*lines, f"ret {tuple_of(self._show(values, ATOM if len(values) == 1 else 99))}"]
            case ir.Jump(label, arguments):
                return [*lines, self._module.use(label, self._show(arguments))]
            case ir.Case():
                return lines + self._case(end)
            case ir.Stop():
                return [*lines, "stop"]
            case _:
                assert_never(end)

    def _case(self, case: ir.Case) -> Lines:
        sort, (subject,) = ir.sort_of(case.subject), self._show([case.subject], 99)
        if not isinstance(sort, Adt):
            then, otherwise = (_indented(self._block(arm.body)) for arm in case.arms)
            return [f"if {subject} then", *then, "else", *otherwise]
        lines = [f"match {subject} with"]
        for index, arm in enumerate(case.arms):
            constructor = self._theory.names[self._theory.signature.sorts.constructor(sort, index).name]
            head, body = f"| {' '.join([constructor, *self._show(arm.fields)])} =>", self._block(arm.body)
            lines += [f"{head} {body[0]}"] if len(body) == 1 else [head, *_indented(body)]
        return [*lines, "end"]

    def _statement(self, statement: ir.Statement) -> Lines:
        match statement:
            case ir.Let(var, value):
                return [f"let {self._show([var])[0]} := {self._show([value], 200)[0]} in"]
            case ir.Guess(var):
                return self._bind([var], [f"guess {self._theory.sort(self._variables(var).sort, True)}"])
            case ir.Settle(future, now):
                return [f"assume {self._terms.proposition(('=', *self._variables.terms((future, now))), ATOM)};;"]
            case ir.Assume(condition):
                return [f"assume {self._proposition(condition)};;"]
            case ir.Assert(condition, message, span):
                where = f"{span.line_position()}: " if span else ""
                return [f"assert {self._proposition(condition)};; (* {comment(where + message)} *)"]
            case ir.Call(vars_, name, arguments):
                return self._bind(vars_, [self._module.use(name, self._show(arguments))])
            case ir.Bind(vars_, case):
                # The type is stated, since an arm that stops does not tell it.
                sorts = [self._theory.sort(var.sort, True) for var in self._variables.all(vars_)] or ["unit"]
                result = sorts[0] if len(sorts) == 1 else f"({' * '.join(sorts)})"
                return self._bind(vars_, ["(", *_indented(self._case(case)), f": program function {result})"])
            case ir.Input() | ir.Fits():
                raise AssertionError("the program is not explicit")
            case _:
                assert_never(statement)

    def _bind(self, variables: Sequence[ir.Var], lines: Lines) -> Lines:
        lines[0] = f"{pattern_of(self._show(variables))} <- {lines[0]}" if variables else lines[0]
        return [*lines[:-1], f"{lines[-1]};;"]


def _indented(lines: Lines) -> Lines:
    return [f"  {line}" for line in lines]
