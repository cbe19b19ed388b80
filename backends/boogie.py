"""Print a functional program as Boogie procedures, with contracts and loop invariants if a proof gives them."""

from collections.abc import Iterable, Sequence
from typing import assert_never

from ..translator.core.types import INT, Adt
from ..translator.functional import ir
from . import smt
from .boogie_terms import Theory, comment
from .contracts import Contracts, Copy
from .logic import Variables, explicit, numbered
from .loops import Loop, Structure
from .names import Names, plain
from .render import render
from .smt import Term
from .usage import bound_variables

OUTPUT = "the Boogie output"

Lines = list[str]


def print_boogie(program: ir.Program) -> str:
    return print_procedures(explicit(program, OUTPUT), None)


def print_procedures(program: ir.Program, contracts: Contracts | None) -> str:
    """The program is `explicit`."""
    module = _Module(program, contracts)
    procedures = [_Procedure(module, copy).text() for copy in module.copies]
    definitions = module.theory.definitions()  # last, since they include the helpers that were used
    return render(
        "boogie.bpl.j2",
        title=comment(f"`{program.entry}` in {program.file}"),
        proved=contracts is not None,
        types=module.theory.types(),
        helpers=module.theory.helpers,
        definitions=definitions,
        procedures=procedures,
    )


class _Module:
    def __init__(self, program: ir.Program, contracts: Contracts | None) -> None:
        self.program, self.contracts = program, contracts
        self.structure, self.theory = Structure(program), Theory(program, contracts)
        self.expanded = contracts.expanded if contracts else self.structure.expanded(with_loops=False)
        order = {name: index for index, name in enumerate(self.structure.labels)}
        copies = contracts.copies if contracts else [Copy(name, name not in self.expanded, ()) for name in order]
        distinct = {self._key(copy): copy for copy in copies}
        self.copies = sorted(distinct.values(), key=lambda copy: order[copy.function])
        for copy in self.copies:
            self.theory.names.give(self._key(copy), plain(copy.function, "f"))

    def has_ghosts(self, copy: Copy) -> bool:
        """The loop invariants of an expanded function differ from call to call, and speak of the caller."""
        return self.contracts is not None and self.expanded.get(copy.function, False)

    def _key(self, copy: Copy) -> Copy | str:
        return copy if self.has_ghosts(copy) else copy.function

    def name(self, copy: Copy) -> str:
        return self.theory.names[self._key(copy)]


class _Procedure:
    def __init__(self, module: _Module, copy: Copy) -> None:
        self._module, self._copy, self._functions = module, copy, module.program.functions
        self._function, self._terms = self._functions[copy.function], module.theory.scope()
        self._variables, self._labels = Variables(module.theory.signature), Names(module.theory.names, numbered)
        self._results = tuple(ir.Var("result", sort) for sort in self._function.results)
        self._open: list[Loop] = []
        self._selectors: dict[Loop, ir.Var] = {}
        for old, parameter in zip(copy.carried if copy.is_shared else (), self._function.parameters, strict=False):
            self._variables.alias(old, parameter)

    def text(self) -> str:
        module, copy, function = self._module, self._copy, self._function
        locals_: list[ir.Var] = []
        for part in (self._functions[name] for name in reversed(module.structure.labels[function.name])):
            locals_ += part.parameters if part.owner else ()
            locals_ += (var for node in ir.walk(part.body) for var in bound_variables(node))
        self._list((*function.parameters, *self._results, *locals_))  # a proof's own variables get their names last
        body = self._parts(module.structure.parts[function.name])
        ghosts = copy.carried if module.has_ghosts(copy) else ()
        attribute = "" if copy.is_shared else "{:inline 1} "
        head = f"procedure {attribute}{module.name(copy)}({self._typed((*function.parameters, *ghosts))})"
        lines = [head + (f" returns ({self._typed(self._results)})" if self._results else "")]
        if copy.is_shared:
            lines += self._contract("requires", copy.entered.get(function.name), function.parameters)
            lines += self._contract("ensures", copy.returns, (*copy.carried, *self._results))
        declared = [*locals_, *self._selectors.values()]
        rows = [f"var {self._typed(declared[at : at + 6])};" for at in range(0, len(declared), 6)]
        return "\n".join([*lines, "{", *_indented([*rows, *body[: -1 if body[-1:] == ["return;"] else None]]), "}"])

    def _typed(self, variables: Iterable[ir.Var]) -> str:
        return self._terms.typed(self._variables.all(variables))

    def _list(self, exprs: Iterable[ir.Expr]) -> str:
        return ", ".join(map(self._terms.show, self._variables.terms(exprs)))

    def _holds(self, predicate: str | None, arguments: Sequence[ir.Var]) -> list[Term]:
        contracts = self._module.contracts
        if contracts is None or predicate not in contracts.invariants:
            return []
        _, parameters, body = contracts.invariants[predicate]
        values = self._variables.all(arguments)
        parts = smt.operands("and", smt.substitute(body, dict(zip(parameters, values, strict=True))))
        if predicate in contracts.ghost_values:
            parts.append(self._module.theory.instance(values[contracts.ghost_values[predicate]]))
        return [part for part in parts if part is not smt.TRUE]

    def _contract(self, keyword: str, predicate: str | None, arguments: Sequence[ir.Var]) -> Lines:
        return [f"  {keyword} {self._terms.show(part)};" for part in self._holds(predicate, arguments)]

    def _lemmas(self, variables: Iterable[ir.Var]) -> Lines:
        return self._terms.lemma_calls(self._variables.all(variables))

    def _label(self, name: str, again: bool = False) -> str:
        short = plain(name.removeprefix(self._function.name), "label")
        return self._labels.give((name, again), f"{short}_again" if again else short)

    def _parts(self, parts: Sequence[str | Loop]) -> Lines:
        lines: Lines = []
        for part in parts:
            if isinstance(part, Loop):
                _place(lines, self._label(part.heads[0]))
                lines += self._loop(part)
                continue
            function = self._functions[part]
            if part in self._module.structure.loop_heads:
                lines += [f"{self._label(f'{part} body')}:"] if self._open[-1].is_tangled else []
            elif function.owner:
                _place(lines, self._label(part))
            ghosts = self._copy.carried if self._module.has_ghosts(self._copy) and not function.owner else ()
            lines += self._lemmas((*function.parameters, *ghosts)) + self._block(function.body, None)
        return lines

    def _loop(self, loop: Loop) -> Lines:
        """One with several heads starts each round by going to the head that a variable selects."""
        invariants, body = list[str](), list[str]()
        for index, head in enumerate(loop.heads):
            parts = self._holds(self._copy.entered.get(head), (*self._copy.carried, *self._functions[head].parameters))
            if loop.is_tangled:
                selected: Term = ("=", self._variables(self._selector(loop)), index)
                body.append(f"if ({self._terms.show(selected)}) {{ goto {self._label(f'{head} body')}; }}")
                parts = [("or", ("not", selected), part) for part in parts]
            invariants += (f"  invariant {self._terms.show(part)};" for part in parts)
        body += ["assume false;", "return;"] if body else []
        self._open.append(loop)
        body += self._parts(loop.parts)
        self._open.pop()
        _place(body, self._label(loop.heads[0], again=True))
        return ["while (true)", *invariants, "{", *_indented(body), "}"]

    def _selector(self, loop: Loop) -> ir.Var:
        return self._selectors.setdefault(loop, ir.Var("head", INT))

    def _assign(self, variables: Iterable[ir.Var], values: Iterable[ir.Expr]) -> Lines:
        pairs = [(var, value) for var, value in zip(variables, values, strict=True) if var is not value]
        return [f"{self._list(var for var, _ in pairs)} := {self._list(v for _, v in pairs)};"] if pairs else []

    def _jump(self, label: str, arguments: Sequence[ir.Expr]) -> Lines:
        lines = self._assign(self._functions[label].parameters, arguments)
        loop = self._module.structure.loop_heads.get(label)
        if loop is None:
            return [*lines, f"goto {self._label(label)};"]
        if loop.is_tangled:
            lines += self._assign([self._selector(loop)], [ir.integer(loop.heads.index(label))])
        return [*lines, f"goto {self._label(loop.heads[0], again=loop in self._open)};"]

    def _block(self, block: ir.Block, bound: Sequence[ir.Var] | None) -> Lines:
        lines = [line for statement in block.statements for line in self._statement(statement)]
        match end := block.end:
            case ir.Return(values) if bound is not None:
                return lines + self._assign(bound, values)
            case ir.Return(values):
                return [*lines, *self._assign(self._results, values), "return;"]
            case ir.Jump(label, arguments):
                return lines + self._jump(label, arguments)
            case ir.Case():
                return lines + self._case(end, bound)
            case ir.Stop():
                return [*lines, "assume false;", "return;"]
            case _:
                assert_never(end)

    def _case(self, case: ir.Case, bound: Sequence[ir.Var] | None) -> Lines:
        sort, subject, show = ir.sort_of(case.subject), self._variables.term(case.subject), self._terms.show
        lines: Lines = []
        for index, arm in enumerate(case.arms):
            test, fields = subject, list[str]()
            if isinstance(sort, Adt):
                constructor = self._module.theory.signature.sorts.constructor(sort, index)
                test = (smt.Tester(constructor.name), subject)
                selected = ", ".join(show((selector, subject)) for selector, _ in constructor.fields)
                fields = [f"{self._list(arm.fields)} := {selected};", *self._lemmas(arm.fields)] if selected else []
            is_last = index == len(case.arms) - 1
            lines.append("} else {" if is_last else f"{'} else ' if index else ''}if ({show(test)}) {{")
            lines += _indented(fields + self._block(arm.body, bound))
        return [*lines[: -1 if lines[-1] == "} else {" else None], "}"]

    def _statement(self, statement: ir.Statement) -> Lines:
        match statement:
            case ir.Let(var, value):
                return self._assign([var], [value]) + self._lemmas([var])
            case ir.Guess(var):
                return [f"havoc {self._list([var])};", *self._lemmas([var])]
            case ir.Settle(future, now):
                return [f"assume {self._terms.show(('=', *self._variables.terms((future, now))))};"]
            case ir.Assume(condition):
                return [f"assume {self._list([condition])};"]
            case ir.Assert(condition, message, span):
                where = f"{span.line_position()}: " if span else ""
                return [f"assert {self._list([condition])}; // {comment(where + message)}"]
            case ir.Call(vars_, name, arguments):
                callee, carried = self._copy.calls.get(id(statement)) or (Copy(name, True, ()), ())
                passed = self._list((*arguments, *(carried if self._module.has_ghosts(callee) else ())))
                call = f"call {self._list(vars_)}{' := ' if vars_ else ''}{self._module.name(callee)}({passed});"
                return [call, *self._lemmas(vars_)]
            case ir.Bind(vars_, case):
                return self._case(case, vars_)
            case ir.Input() | ir.Fits():
                raise AssertionError("the program is not explicit")
            case _:
                assert_never(statement)


def _place(lines: Lines, label: str) -> None:
    """Put a label in the place of a jump to it, if one stands last."""
    lines[len(lines) - (lines[-1:] == [f"goto {label};"]) :] = [f"{label}:"]


def _indented(lines: Lines) -> Lines:
    return [f"  {line}" for line in lines]
