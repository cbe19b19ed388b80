"""A program in outline: a function that cannot fail may return anything, and change anything that it is lent.

That only adds runs, so a proof of the outline is a proof of the program. Most of what a real program does, such as
formatting, has no bearing on whether it panics.
"""

from collections.abc import Callable, Iterator
from functools import cache

from ..diagnostics import Span
from ..graphs import on_cycles
from . import ir
from .types import Adt, Box, MutRef, Seq, SharedRef, Tuple, Type, TypeFacts, float_width, parts

_UNIT = Tuple(())
_ANY = ir.Arbitrary(choice="a result that the provers do not compute")


def cannot_fail(program: ir.Program) -> bool:
    return not program.false_fails and not any(_may_fail(one, program) for one in program.functions.values())


def outlined(program: ir.Program, only_printing: bool, loosely: bool = False) -> ir.Program:
    """Every function with a loop in or below it is left out, or only those that write to a formatter.

    `loosely`, also one that returns or stores a shared reference, which may then point to anything.
    """
    if cannot_fail(program):
        entry = program.functions[program.entry]
        stop = ir.Block((ir.Assume(ir.Const(False), entry.span),), ir.Unreachable())
        return program._replace(functions={entry.name: entry._replace(blocks=(stop,))})
    outliners = [_Outliner(program, only_printing, is_loose) for is_loose in (False, True)[: 1 + loosely]]
    done, order, has_stubs = dict[str, ir.Function](), [program.entry], False
    for name in order:
        if name not in done:
            function = next((one.helpers[name] for one in outliners if name in one.helpers), None)
            fit = next((one for one in outliners if name != program.entry and one.is_fit(name)), None)
            done[name] = fit.stub(program.functions[name]) if fit else function or program.functions[name]
            order += ir.callees(done[name])
            has_stubs |= fit is not None
    return program._replace(functions=done) if has_stubs else program


def _may_fail(function: ir.Function, program: ir.Program) -> bool:
    kinds = (ir.Assert, ir.Fail, ir.Unsupported, *[ir.Fits] * program.overflow)
    return any(isinstance(node, kinds) for node in ir.nodes(function))


class _Outliner:
    def __init__(self, program: ir.Program, only_printing: bool, is_loose: bool) -> None:
        self._program, self._only_printing, self._facts = program, only_printing, TypeFacts(program.adts)
        self._callees = {name: set(ir.callees(function)) for name, function in program.functions.items()}
        self._recursive = on_cycles([program.entry], lambda name: self._callees[name])
        # To the translation a shared reference is the value that it points to, so any value can stand for it.
        self._is_loose, kept = is_loose, MutRef if is_loose else MutRef | SharedRef
        self._holds_references = cache(lambda type_: any(isinstance(one, kept) for one in self._facts.reachable(type_)))
        self._may_fail = cache(lambda name: _may_fail(program.functions[name], program))
        self._loops, self._written, self._built = (
            cache(self._has_loop),
            cache(self._find_written),
            cache(self._find_built),
        )
        self.helpers: dict[str, ir.Function] = {}

    def _below(self, name: str) -> list[str]:
        found, seen = [name], {name}
        for current in found:
            found += sorted(self._callees[current] - seen)
            seen |= self._callees[current]
        return found

    def _has_loop(self, name: str) -> bool:
        """A bare `loop {}` is how a model says that no run gets there."""
        blocks = self._program.functions[name].blocks
        looping = on_cycles([0], lambda index: ir.successors(blocks[index].terminator))
        return name in self._recursive or any(isinstance(blocks[at].terminator, ir.If | ir.Switch) for at in looping)

    def _find_written(self, name: str) -> set[Type]:
        """The types of the places that it overwrites through a pointer."""
        function = self._program.functions[name]
        places = [node.target for node in ir.nodes(function) if isinstance(node, ir.Assign | ir.Call | ir.Pop)]
        places += [
            one
            for node in ir.nodes(function)
            if isinstance(node, ir.Swap | ir.Split)
            for one in (node.left, node.right)
        ]
        return {ir.place_type(place, function, self._program.adts) for place in places if ir.DEREF in place.path}

    def _find_built(self, name: str) -> set[Type]:
        function, found = self._program.functions[name], set[Type]()
        for node in ir.nodes(function):
            if isinstance(node, ir.Assign) and isinstance(node.value, ir.Build | ir.Arbitrary):
                type_ = ir.place_type(node.target, function, self._program.adts)
                found.update([type_] if isinstance(node.value, ir.Build) else self._facts.reachable(type_))
        return found

    def _lent(self, function: ir.Function) -> set[Type]:
        """The types of all that it can change for its caller."""
        given = (one for local in function.locals[: function.arity] for one in self._within(local.type))
        return {inner for one in given if isinstance(one, MutRef) for inner in self._within(one.target)}

    def _within(self, type_: Type) -> list[Type]:
        found = [type_]
        for current in found:
            inner = () if isinstance(current, SharedRef) else parts(current, self._program.adts)
            found += [one for one in dict.fromkeys(inner) if one not in found]
        return found

    def is_fit(self, name: str) -> bool:
        """A stub leaves each reference where it is, so the function must too."""
        function = self._program.functions.get(name)
        if function is None or function.meaning or self._holds_references(function.result):
            return False
        lent = self._lent(function)
        if self._only_printing and not any(isinstance(one, Adt) and one.name == "Formatter" for one in lent):
            return False
        below, fixed = self._below(name), set(filter(self._holds_references, lent))
        if any(map(self._may_fail, below)) or not any(map(self._loops, below)):
            return False
        given = [one for local in function.locals[: function.arity] for one in self._within(local.type)]
        chosen = (*lent, function.result)
        chosen = [one for each in chosen for one in (self._facts.reachable if self._is_loose else self._within)(each)]
        elements = (one.element for one in chosen if isinstance(one, Seq) and one.length is None)
        return not (
            any(isinstance(one, Seq) and (one in fixed or self._facts.owns_borrow(one)) for one in given)
            or any(fixed & self._written(one) for one in below)
            # The NaN that arithmetic gives is no input.
            or any(map(float_width, chosen))
            # Elements that take no memory may be more than an input has.
            or any(map(self._facts.has_no_size, elements))
        )

    def stub(self, function: ir.Function) -> ir.Function:
        body = _Body(function._replace(locals=function.locals[: function.arity]), self._holds_references, self._helper)
        for index in range(function.arity):
            body.change(ir.Place(index), function.locals[index].type, is_lent=False)
        result = body.arbitrary(function.result)
        variants = self._program.adts[function.result.name] if isinstance(function.result, Adt) else ()
        if len(variants) < 2:
            return body.finish(result)
        # An error that nothing here makes is not returned.
        known = {one for name in self._below(function.name) for one in self._built(name)}
        known |= {one for local in function.locals[: function.arity] for one in self._facts.reachable(local.type)}
        for index in body.each_variant(result, len(variants)):
            if any(isinstance(field, Adt) and field not in known for field in variants[index].fields):
                body.statements.append(ir.Assume(ir.Const(False), function.span))
        return body.finish(result)

    def _helper(self, type_: Adt, span: Span) -> str:
        name = f"any {'loose ' * self._is_loose}change to a {type_.name}"
        if name not in self.helpers:
            self.helpers[name] = heading = ir.Function(name, 1, (ir.Local("", MutRef(type_)),), _UNIT, (), span, True)
            body, whole = _Body(heading, self._holds_references, self._helper), ir.Place(0, (ir.DEREF,))
            variants = self._program.adts[type_.name]
            for variant in body.each_variant(whole, len(variants)):
                for index, field in enumerate(variants[variant].fields):
                    body.change(whole.then(ir.Field(index, variant)), field, is_lent=True)
            self.helpers[name] = body.finish(body.local(_UNIT, ir.Build(())))
        return name


class _Body:
    def __init__(
        self, heading: ir.Function, holds_references: Callable[[Type], bool], helper: Callable[[Adt, Span], str]
    ) -> None:
        self._heading, self._holds_references, self._helper = heading, holds_references, helper
        self._locals, self._span = list(heading.locals), heading.span
        self._blocks: list[ir.Block] = []
        self.statements: list[ir.Statement] = []

    def local(self, type_: Type, value: ir.Rvalue | None = None) -> ir.Place:
        self._locals.append(ir.Local("", type_))
        place = ir.Place(len(self._locals) - 1)
        self.statements += [ir.Assign(place, value, self._span)] if value else []
        return place

    def arbitrary(self, type_: Type) -> ir.Place:
        return self.local(type_, _ANY)

    def change(self, place: ir.Place, type_: Type, is_lent: bool) -> None:
        if not self._holds_references(type_):
            self.statements += [ir.Assign(place, ir.Move(self.arbitrary(type_)), self._span)] if is_lent else []
        elif isinstance(type_, MutRef | Box):
            self.change(place.then(ir.DEREF), type_.target, is_lent or isinstance(type_, MutRef))
        elif isinstance(type_, Tuple):
            for index, item in enumerate(type_.items):
                self.change(place.then(ir.Field(index)), item, is_lent)
        elif isinstance(type_, Adt):
            borrowed = self.local(MutRef(type_), ir.Borrow(place, True))
            call = ir.Call(self.local(_UNIT), self._helper(type_, self._span), (ir.Move(borrowed),), self._span)
            self.statements.append(call)

    def _end(self, terminator: ir.Terminator) -> None:
        self._blocks.append(ir.Block(tuple(self.statements), terminator))
        self.statements = []

    def each_variant(self, place: ir.Place, count: int) -> Iterator[int]:
        first = len(self._blocks) + 1
        self._end(ir.Switch(place, tuple(range(first, first + count))))
        for variant in range(count):
            yield variant
            self._end(ir.Goto(first + count))

    def finish(self, result: ir.Place) -> ir.Function:
        self.statements += [ir.Drop(ir.Place(index), self._span) for index in range(self._heading.arity)]
        self._end(ir.Return(ir.Move(result), self._span))
        return self._heading._replace(locals=tuple(self._locals), blocks=tuple(self._blocks))
