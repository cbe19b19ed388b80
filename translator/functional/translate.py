"""The one translation from the core to the functional program: run each function on expressions, not on values."""

from collections.abc import Sequence
from typing import assert_never

from ..core import ir as core
from ..core.bits import MEANINGS
from ..core.liveness import live_locals, operands, used
from ..core.types import BOOL, INT, LENGTH, Adt, Seq, Type
from ..diagnostics import Span
from . import ir, sequences
from .borrows import Borrows
from .flatten import Flattening, fresh_name
from .sequences import Row
from .store import NoRun, Store
from .structure import find_structure


def translate(program: core.Program, bits: bool = False) -> ir.Program:
    """With `bits`, a function on bits is one operation, named by its meaning."""
    flat = Flattening(program.adts)
    taken = set(program.functions)
    borrows = Borrows(flat, taken)
    functions: dict[str, ir.Function] = {}
    for function in program.functions.values():
        if bits and function.meaning in MEANINGS:
            functions[function.name] = _operation(function)
        else:
            functions |= {part.name: part for part in _Translation(program, function, flat, borrows, taken).functions()}
    main = _main(program, flat, borrows, fresh_name("main", taken))
    functions = {**borrows.functions, **functions, main.name: main}
    return ir.Program(program.file, program.entry, main.name, functions, flat.types())


def _operation(function: core.Function) -> ir.Function:
    parameters = tuple(ir.Var("", INT) for _ in range(function.arity))
    body = ir.Block((), ir.Return((ir.Apply(function.meaning, parameters),)))
    return ir.Function(function.name, parameters, (INT,), body, (1,) * function.arity, library=True)


def _main(program: core.Program, flat: Flattening, borrows: Borrows, name: str) -> ir.Function:
    """Call the entry on any arguments. The inputs before the first variant, array or float are parameters."""
    entry = program.functions[program.entry]
    formals = entry.locals[: entry.arity]
    if not all(flat.facts.inhabited(local.type) for local in formals):
        return ir.Function(name, (), (), ir.Block((), ir.Stop()), ())
    reads: list[ir.Statement] = []
    arguments = tuple(part for local in formals for part in borrows.arbitrary(local.name, local.type, reads))
    parameters: list[ir.Var] = []
    body: list[ir.Statement] = []
    leading = True
    for statement in reads:
        is_special = isinstance(statement, ir.Input) and (statement.length or statement.float_width)
        leading = leading and not isinstance(statement, ir.Call) and not is_special
        if leading and isinstance(statement, ir.Input):
            parameters.append(statement.var)
            if statement.low is not None and statement.high is not None:
                body.append(ir.Fits(statement.var, statement.low, statement.high))
        else:
            body.append(statement)
    results = flat.variables("", entry.result)
    body.append(ir.Call(results, entry.name, arguments))
    if program.false_fails:
        body.append(ir.Assert(results[0], f"`{entry.name}` returned false", entry.span))
    return ir.Function(name, tuple(parameters), (), ir.Block(tuple(body), ir.Return(())), (1,) * len(parameters))


class _Join:
    """The end of an arm that goes on at a merge point. It is filled in once all arms have said what they change."""

    def __init__(self, changed: dict[int, Row | None]) -> None:
        self.changed = changed


class _Draft:
    """A block whose ends may still be `_Join`s."""

    def __init__(self, statements: list[ir.Statement], end: "ir.End | _Join | _Branch") -> None:
        self.statements, self.end = statements, end


class _Branch:
    def __init__(self, subject: ir.Expr, arms: list[tuple[tuple[ir.Var, ...], _Draft]]) -> None:
        self.subject, self.arms = subject, arms


class _Translation:
    def __init__(
        self, program: core.Program, function: core.Function, flat: Flattening, borrows: Borrows, taken: set[str]
    ) -> None:
        self._structure = find_structure(function)
        self._function = function = self._structure.function
        self._program, self._flat, self._borrows = program, flat, borrows
        self._live = live_locals(function)
        self._labels: dict[int, str] = {}
        for number, (index, is_loop) in enumerate(self._structure.labels.items(), 1):
            hint = function.blocks[index].label or f"{'loop' if is_loop else 'join'}{number}"
            self._labels[index] = fresh_name(f"{function.name}_{hint}", taken)
            taken.add(self._labels[index])

    def functions(self) -> list[ir.Function]:
        first = self._define(self._function.name, range(self._function.arity), 0, None)
        owner = first.name
        return [first, *(self._define(name, sorted(self._live[at]), at, owner) for at, name in self._labels.items())]

    def _define(self, name: str, locals_: Sequence[int], start: int, owner: str | None) -> ir.Function:
        self._store = Store(self._function, self._flat)
        rows = [self._flat.variables(*self._function.locals[local]) for local in locals_]
        for local, row in zip(locals_, rows, strict=True):
            self._store.rows.set(local, row)
        body = self._finish(self._run(start, None, entered=owner is not None), [], [])
        parameters = tuple(var for row in rows for var in row)
        results = self._flat.sorts(self._function.result)
        groups = tuple(len(row) for row in rows if row)
        return ir.Function(name, parameters, results, body, groups, owner, self._function.library)

    # Control flow

    def _run(self, index: int, merge: tuple[int, int] | None, entered: bool = False) -> _Draft:
        """Translate from a block on. `merge` is the block to stop at, and the store's mark where its branch began."""
        out: list[ir.Statement] = []
        try:
            while True:
                if merge and index == merge[0]:
                    return _Draft(out, _Join(self._store.rows.since(merge[1])))
                if index in self._labels and not entered:
                    arguments = tuple(part for local in sorted(self._live[index]) for part in self._store.row(local))
                    return _Draft(out, ir.Jump(self._labels[index], arguments))
                entered = False
                for statement in self._function.blocks[index].statements:
                    self._statement(statement, out)
                following = self._terminator(index, merge, out)
                if not isinstance(following, int):
                    return _Draft(out, following)
                index = following
        except NoRun:
            return _Draft(out, ir.Stop())

    def _terminator(self, index: int, merge: tuple[int, int] | None, out: list[ir.Statement]) -> int | ir.End | _Branch:
        terminator = self._function.blocks[index].terminator
        self._require_values(terminator)
        match terminator:
            case core.Goto(target):
                return target
            case core.Return(value):
                return ir.Return(self._operand(value, out))
            case core.Fail(message, span) | core.Unsupported(_, message, _, span):
                out.append(self._assert(ir.FALSE, message, span))
                return ir.Stop()
            case core.Unreachable():
                return ir.Stop()
            case core.If(condition, then, otherwise):
                (subject,) = self._operand(condition, out)
                return self._branch(index, subject, [0, 1], [then, otherwise], merge, out)
            case core.Switch(place, targets):
                type_ = self._type(place)
                assert isinstance(type_, Adt)
                variants = self._flat.facts.variants.get(type_.name)
                if not variants:
                    raise NoRun
                row = self._store.read(place, out)
                if len(variants) == 1:
                    return self._branch(index, ir.TRUE, variants, [targets[variants[0]]], merge, out)
                return self._branch(index, row[0], variants, [targets[variant] for variant in variants], merge, out)
            case _:
                assert_never(terminator)

    def _branch(
        self,
        index: int,
        subject: ir.Expr,
        variants: list[int],
        targets: list[int],
        merge: tuple[int, int] | None,
        out: list[ir.Statement],
    ) -> int | _Branch:
        meeting, guard = self._structure.merges.get(index), self._structure.guards.get(index)
        known = self._store.constructed(subject)
        if known or len(targets) == 1:
            target = targets[known.variant if known else 0]
            if meeting is None:
                return target
            # Branches inside the one arm still share the merge point.
            arm = self._arm(ir.TRUE, 0, target, (meeting, self._store.rows.mark()))
            self._merge(_Branch(ir.TRUE, [arm, ((), _Draft([], ir.Stop()))]), meeting, out)
            return meeting
        if meeting is not None:
            inner = (meeting, self._store.rows.mark())
            arms = [self._arm(subject, arm, target, inner) for arm, target in enumerate(targets)]
            self._merge(_Branch(subject, arms), meeting, out)
            return meeting
        if guard is None or guard not in variants:
            return _Branch(subject, [self._arm(subject, arm, target, merge) for arm, target in enumerate(targets)])
        kept = variants.index(guard)
        others = [ir.Arm((), ir.Block((), ir.Return(())))] * len(targets)
        for arm, target in enumerate(targets):
            if arm != kept:
                fields, draft = self._arm(subject, arm, target, None)
                others[arm] = ir.Arm(fields, self._finish(draft, [], []))
        if ir.sort_of(subject) == BOOL:
            out.append(ir.Bind((), ir.Case(subject, tuple(others))))
        else:
            self._store.narrow(subject, kept, others, out)
        return targets[kept]

    def _arm(
        self, subject: ir.Expr, arm: int, target: int, merge: tuple[int, int] | None
    ) -> tuple[tuple[ir.Var, ...], _Draft]:
        marks = self._store.rows.mark(), self._store.known.mark()
        sort, fields = ir.sort_of(subject), ()
        if isinstance(sort, Adt):
            fields = self._store.pattern(sort, arm)
            self._store.known.set(subject, ir.Construct(sort, arm, fields))
        draft = self._run(target, merge)
        self._store.rows.undo(marks[0])
        self._store.known.undo(marks[1])
        return fields, draft

    def _merge(self, branch: _Branch, meeting: int, out: list[ir.Statement]) -> None:
        """Bind the locals that some arm changes, so that the text does not grow with those that are only alive."""
        joins = _joins(_Draft([], branch))
        if not joins:
            out.append(ir.Bind((), self._finish_case(branch, [], [])))
            raise NoRun
        changed = sorted({local for join in joins for local in join.changed if local in self._live[meeting]})
        rows = [self._flat.variables(*self._function.locals[local]) for local in changed]
        before = [self._store.row(local) for local in changed]
        out.append(ir.Bind(tuple(var for row in rows for var in row), self._finish_case(branch, changed, before)))
        for local, row in zip(changed, rows, strict=True):
            self._store.rows.set(local, row)

    def _finish(self, draft: _Draft, changed: list[int], before: list[Row]) -> ir.Block:
        end = draft.end
        if isinstance(end, _Branch):
            end = self._finish_case(end, changed, before)
        elif isinstance(end, _Join):
            rows = (end.changed.get(local, old) for local, old in zip(changed, before, strict=True))
            end = ir.Return(tuple(part for row in rows for part in row or ()))
        return ir.Block(tuple(draft.statements), end)

    def _finish_case(self, branch: _Branch, changed: list[int], before: list[Row]) -> ir.Case:
        arms = (ir.Arm(fields, self._finish(draft, changed, before)) for fields, draft in branch.arms)
        return ir.Case(branch.subject, tuple(arms))

    # Statements

    def _statement(self, statement: core.Statement, out: list[ir.Statement]) -> None:
        if not isinstance(statement, core.Drop | core.Cover):
            self._require_values(statement)
        match statement:
            case core.Assign(target, value):
                self._store.write(target, self._rvalue(value, self._type(target), out), out)
            case core.Call(target, function, arguments, span):
                row = tuple(part for argument in arguments for part in self._operand(argument, out))
                results = self._flat.variables("", self._type(target))
                enters_library = self._program.functions[function].library and not self._function.library
                out.append(ir.Call(results, function, row, span if enters_library else None))
                self._store.write(target, results, out)
            case core.Drop(place) if self._flat.facts.owns_borrow(self._type(place)):
                self._borrows.release(self._operand(core.Move(place), out), self._type(place), out)
            case core.Drop() | core.Cover():
                pass
            case core.Swap(left, right):
                one, other = self._store.read(left, out), self._store.read(right, out)
                self._store.write(left, other, out)
                self._store.write(right, one, out)
            case core.Assert(condition, message, span):
                out.append(self._assert(self._operand(condition, out)[0], message, span))
            case core.Assume(condition):
                out.append(ir.Assume(self._operand(condition, out)[0]))
            case core.Fits(value, low, high, message, span):
                (number,) = self._operand(value, out)
                sides = (ir.Apply("<=", (ir.integer(low), number)), ir.Apply("<=", (number, ir.integer(high))))
                checked = self._assert(ir.Apply("&&", sides), message, span)
                out.append(checked if self._program.overflow else ir.Fits(number, low, high))
            case core.Push() | core.Pop() | core.Truncate() | core.Split() | core.CopyRange() | core.Extend():
                self._on_sequence(statement, out)
            case _:
                assert_never(statement)

    def _on_sequence(self, statement: core.SeqStatement, out: list[ir.Statement]) -> None:
        place, type_, store = statement.place, self._type(statement.place), self._store
        assert isinstance(type_, Seq)
        given = [self._operand(operand, out) for operand in operands(statement)]
        row = store.read(place, out)
        length, arrays = row[0], row[1:]
        results: list[tuple[core.Place, Row]] = []
        match statement:
            case core.Push():
                arrays = store.with_element(row, type_, length, given[0], out)[1:]
                length = sequences.plus(length, ir.integer(1), out)
            case core.Pop(target):
                length = sequences.last(length, out)
                results.append((target, store.element(row, type_, length, out)))
                if self._flat.facts.owns_borrow(type_):
                    arrays = store.with_element(row, type_, length, store.hole(type_.element), out)[1:]
            case core.Truncate():
                (length,) = given[0]
                self._borrows.release_from(length, row, type_, out)
            case core.Split(left, right):
                name = self._function.locals[place.local].name
                below, above = (self._borrows.guess(name, type_, out, skip=1) for _ in range(2))
                results += [(left, (*row, length, *below)), (right, (*row, length, *above))]
                arrays = sequences.splice(above, ir.integer(0), given[0][0], below, ir.integer(0), out)
            case core.CopyRange(source=source):
                (start,), (source_start,), (count,) = given
                arrays = sequences.splice(arrays, start, count, store.read(source, out)[1:], source_start, out)
            case core.Extend(source=source):
                (source_start,), (count,) = given
                arrays = sequences.splice(arrays, length, count, store.read(source, out)[1:], source_start, out)
                length = sequences.plus(length, count, out)
            case _:
                assert_never(statement)
        for target, value in [(place, (length, *arrays)), *results]:
            store.write(target, value, out)

    def _rvalue(self, value: core.Rvalue, type_: Type, out: list[ir.Statement]) -> Row:
        match value:
            case core.Binary(operator, left, right):
                computed = ir.Apply(operator, self._operand(left, out) + self._operand(right, out))
            case core.Not(operand):
                computed = ir.Apply("not", self._operand(operand, out))
            case core.FloatOp(operator, width, given):
                computed = ir.FloatOp(operator, width, tuple(self._operand(each, out)[0] for each in given))
            case core.Borrow(place, mutable):
                now = self._store.read(place, out)
                if not mutable:
                    return now
                future = self._borrows.guess(self._function.locals[place.local].name, self._type(place), out)
                self._store.write(place, future, out)
                return now + future
            case core.Build(fields) if isinstance(type_, Seq):
                row = (ir.integer(len(fields)), *sequences.blank(type_, self._flat, out))
                for index, field in enumerate(fields):
                    row = self._store.with_element(row, type_, ir.integer(index), self._operand(field, out), out)
                return row
            case core.Build(fields, variant):
                row = tuple(part for field in fields for part in self._operand(field, out))
                if isinstance(type_, Adt) and self._flat.is_variant(type_):
                    return (
                        self._store.construct(type_, self._flat.facts.variants[type_.name].index(variant), row, out),
                    )
                return row
            case core.Table():
                assert isinstance(type_, Seq)
                return (ir.integer(0), *sequences.blank(type_, self._flat, out))
            case core.Arbitrary(bound=bound) if bound is not None:
                limit, number = self._operand(bound, out), self._borrows.arbitrary("", LENGTH, out)
                out.append(ir.Assume(ir.Apply("<", number + limit)))
                return number
            case core.Arbitrary():
                if not self._flat.facts.inhabited(type_):
                    raise NoRun
                return self._borrows.arbitrary("", type_, out)
            case core.Length(place):
                return self._store.read(place, out)[:1]
            case core.Repeat(element, count):
                assert isinstance(type_, Seq)
                cells = sequences.as_cells(self._operand(element, out), type_, self._flat, out)
                return self._operand(count, out) + sequences.fill(cells, type_, self._flat, out)
            case core.SameRange(left, _, right):
                (_, one), (_, other) = self._store.read(left, out), self._store.read(right, out)
                (start,), (other_start,), (count,) = (self._operand(operand, out) for operand in operands(value))
                computed = ir.ArrayOp("same", BOOL, (one, start, count, other, other_start))
            case core.Const() | core.Copy() | core.Move():
                return self._operand(value, out)
            case _:
                assert_never(value)
        return (sequences.named(computed, out),)

    def _operand(self, operand: core.Operand, out: list[ir.Statement]) -> Row:
        if isinstance(operand, core.Const):
            return (ir.Const(operand.value, BOOL) if isinstance(operand.value, bool) else ir.integer(operand.value),)
        row, type_ = self._store.read(operand.place, out), self._type(operand.place)
        if self._flat.facts.owns_borrow(type_):
            assert isinstance(operand, core.Move), f"`{self._function.name}` copies a mutable reference"
            self._store.write(operand.place, self._store.hole(type_), out)
        return row

    def _require_values(self, node: core.Statement | core.Terminator) -> None:
        if not all(self._flat.facts.inhabited(self._function.locals[local].type) for local in used(node)):
            raise NoRun

    def _assert(self, condition: ir.Expr, message: str, span: Span) -> ir.Assert:
        return ir.Assert(condition, message, None if self._function.library else span)

    def _type(self, place: core.Place) -> Type:
        return core.place_type(place, self._function, self._program.adts)


def _joins(draft: _Draft) -> list[_Join]:
    if isinstance(draft.end, _Branch):
        return [join for _, arm in draft.end.arms for join in _joins(arm)]
    return [draft.end] if isinstance(draft.end, _Join) else []
