"""Move each two-phase borrow down to where it is activated.

In `c.add(c.get())` the receiver is borrowed mutably, then read, and only then is the borrow used. A borrow in the core
takes its lender's value at once, so it has to come after those reads. MIR does not mark these borrows, but no other
allows its lender to be read before the borrow's one use. Nothing may write to the lender in between, so the later
borrow sees the same value, unless a reference on the way to the lender is pointed elsewhere.
"""

from collections import defaultdict
from collections.abc import Iterator

from ...diagnostics import InputError
from .. import refusal
from ..read import mir

Position = tuple[int, int]  # block and line


def delay_borrows(body: mir.Body) -> mir.Body:
    mentions: dict[int, list[Position]] = defaultdict(list)
    predecessors: dict[int, list[int]] = defaultdict(list)
    borrows: list[tuple[Position, int, mir.Place]] = []
    for number in mir.reachable(body):
        block = body.blocks[number]
        for target in mir.successors(block[-1].action):
            predecessors[target].append(number)
        for index, (action, _, _) in enumerate(block):
            for place in mir.mentioned(action):
                mentions[place.local].append((number, index))
            match action:
                case mir.Assign(mir.Place(local, ()), mir.Borrow(lender, True)):
                    borrows.append(((number, index), local, lender))
    named = {variable.place.local for variable in body.variables}
    arrivals: dict[Position, list[mir.Line]] = defaultdict(list)
    departures: set[Position] = set()
    for reserved, local, lender in borrows:
        uses = [position for position in mentions[local] if position != reserved]
        if local <= body.arity or local in named or len(uses) != 1:
            continue
        between = [
            body.blocks[number][index].action for number, index in _between(body, predecessors, reserved, uses[0])
        ]
        user = body.blocks[uses[0][0]][uses[0][1]].action
        if mir.written(user) == mir.Place(local) or not any(_reads(action, lender) for action in between):
            continue
        line = body.blocks[reserved[0]][reserved[1]]
        if any(_redirects(action, lender) for action in between):
            error = InputError(
                refusal.TWO_PHASE,
                "a reference is both read and reassigned while a call's arguments borrow through it",
                help="compute the arguments first, in `let` statements",
            )
            line = line._replace(action=mir.Refused(error))
        departures.add(reserved)
        arrivals[uses[0]].append(line)
    if not departures:
        return body
    blocks = {
        number: [
            moved
            for index, line in enumerate(block)
            for moved in (*arrivals.get((number, index), ()), *[line] * ((number, index) not in departures))
        ]
        for number, block in body.blocks.items()
    }
    return body._replace(blocks=blocks)


def _between(body: mir.Body, predecessors: dict[int, list[int]], start: Position, end: Position) -> Iterator[Position]:
    """The lines on the ways from a borrow to its use. Off those ways the borrow is dead, and so already released."""
    todo, seen = [end], set[int]()
    while todo:
        number, limit = todo.pop()
        reached = number == start[0] and start[1] < limit
        yield from ((number, index) for index in range(start[1] + 1 if reached else 0, limit))
        for earlier in () if reached else predecessors[number]:
            if earlier not in seen:
                seen.add(earlier)
                todo.append((earlier, len(body.blocks[earlier])))


def _overlap(one: mir.Place, other: mir.Place) -> bool:
    pairs = zip(one.steps, other.steps, strict=False)
    return one.local == other.local and not any(a.kind == b.kind == "field" and a.key != b.key for a, b in pairs)


def _reads(action: mir.Action, lender: mir.Place) -> bool:
    return mir.builds_closure(action) or any(_overlap(place, lender) for place in mir.inspected(action))


def _redirects(action: mir.Action, lender: mir.Place) -> bool:
    target = mir.written(action)
    return target is not None and _overlap(target, lender)
