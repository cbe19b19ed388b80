"""Add a `Drop` wherever a mutable reference dies, for a front end whose source does not say so.

rustc keeps every borrow in a local's type alive for as long as any part of that local is still to be used. So it
is early enough to drop a local whole when it dies, and never too early. Parts moved out before are holes.
"""

from ..diagnostics import Span
from ..records import replace
from . import ir
from .liveness import defined, live_locals, operands, targets, used
from .types import TypeFacts


def insert_drops(function: ir.Function, facts: TypeFacts) -> ir.Function:
    if not any(facts.owns_borrow(part) for local in function.locals for part in facts.reachable(local.type)):
        return function
    return _drop_dying(_drop_overwritten(function, facts), facts)


def _drop_overwritten(function: ir.Function, facts: TypeFacts) -> ir.Function:
    """Evaluate into a temporary where the old value must be released between evaluating and storing."""
    locals_ = list(function.locals)

    def temporary(place: ir.Place) -> ir.Place:
        locals_.append(ir.Local("", ir.place_type(place, function, facts.adts)))
        return ir.Place(len(locals_) - 1)

    blocks: list[ir.Block] = []
    for block in function.blocks:
        statements: list[ir.Statement] = []
        for statement in block.statements:
            stores: list[ir.Statement] = []
            fields = ("left", "right") if isinstance(statement, ir.Split) else ("target",)
            for field, target in zip(fields, targets(statement), strict=False):
                if target.local in used(statement) and facts.owns_borrow(ir.place_type(target, function, facts.adts)):
                    new = temporary(target)
                    statement = replace(statement, **{field: new})
                    stores += [ir.Drop(target, statement.span), ir.Assign(target, ir.Move(new), statement.span)]
            statements += [statement, *stores]
        end = block.terminator
        if isinstance(end, ir.Return) and not isinstance(end.value, ir.Const) and end.value.place.path:
            result = temporary(end.value.place)
            statements.append(ir.Assign(result, end.value, end.span))
            end = ir.Return(ir.Move(result), end.span)
        blocks.append(ir.Block(tuple(statements), end, block.label))
    return function._replace(locals=tuple(locals_), blocks=tuple(blocks))


def _drop_dying(function: ir.Function, facts: TypeFacts) -> ir.Function:
    owners = {index for index, local in enumerate(function.locals) if facts.owns_borrow(local.type)}
    live = live_locals(function, owners.__contains__)
    # Every block moves up by one, to make room for a first block that drops the unused parameters.
    blocks = [ir.Block((), ir.Unreachable()) for _ in range(len(function.blocks) + 1)]

    def edge(alive: set[int], target: int) -> int:
        if not alive - live[target]:
            return target + 1
        blocks.append(ir.Block(_drops(alive - live[target], function.span), ir.Goto(target + 1)))
        return len(blocks) - 1

    start = edge(owners.intersection(range(function.arity)), 0)
    blocks[0] = ir.Block((), ir.Goto(start))
    for index in live:
        block = function.blocks[index]
        onward = ir.successors(block.terminator)
        alive = owners.intersection(used(block.terminator)).union(*(live[target] for target in onward))
        end = ir.retarget(block.terminator, tuple(edge(alive, target) for target in onward))
        backwards: list[ir.Statement] = []
        for statement in reversed(block.statements):
            reads, written = owners.intersection(used(statement)), defined(statement)
            dying = (reads - _emptied(statement) | owners.intersection(written)) - alive
            backwards += [*_drops(dying, statement.span), statement]
            alive.difference_update(written)
            alive |= reads
        blocks[index + 1] = ir.Block(tuple(reversed(backwards)), end, block.label)
    return function._replace(blocks=tuple(blocks))


def _emptied(statement: ir.Statement) -> set[int]:
    """The locals that the statement leaves as one hole."""
    places = [operand.place for operand in operands(statement) if isinstance(operand, ir.Move)]
    if isinstance(statement, ir.Drop):
        places.append(statement.place)
    return {place.local for place in places if not place.path}


def _drops(locals_: set[int], span: Span) -> tuple[ir.Statement, ...]:
    return tuple(ir.Drop(ir.Place(local), span) for local in sorted(locals_))
