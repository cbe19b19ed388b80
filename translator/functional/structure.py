"""Find the `if` and `match` expressions in a control-flow graph. Any other join point becomes a label."""

from collections import Counter
from typing import NamedTuple

from ..core import ir
from ..graphs import dominators, postorder

_SMALL = 4  # statements in a block that is cheaper to repeat than to share
_DEEPEST = 16  # of nested branches, far below what Python's parser takes
_NOWHERE, _SEVERAL = -1, -2  # where a piece of code goes on, if not at one join point


class Structure(NamedTuple):
    function: ir.Function
    labels: dict[int, bool]  # the blocks that become functions, and whether each heads a loop
    merges: dict[int, int]  # a branch, and the block at which all its arms meet again
    guards: dict[int, int]  # a branch, and its one arm that does not end the run


def find_structure(function: ir.Function) -> Structure:
    function = _repeat_small_joins(function)
    blocks = function.blocks

    def successors(index: int) -> tuple[int, ...]:
        return ir.successors(blocks[index].terminator)

    order = postorder([0], successors)
    rank = {index: position for position, index in enumerate(order)}
    entries = Counter(target for index in order for target in successors(index))
    dominator = dominators(0, successors)
    labels = {target: True for index in order for target in successors(index) if rank[target] >= rank[index]}
    merges: dict[int, int] = {}
    guards: dict[int, int] = {}
    onward: dict[int, tuple[int, int]] = {}  # where the code from a block on goes, and how deeply it nests

    def through(target: int) -> tuple[int, int]:
        return (_SEVERAL, 0) if target in labels else (target, 0) if entries[target] > 1 else onward[target]

    for index in order:
        ways = [through(target) for target in successors(index)]
        going = [arm for arm, (goal, _) in enumerate(ways) if goal != _NOWHERE]
        goals = {ways[arm][0] for arm in going}
        goal = _SEVERAL if len(goals) > 1 or isinstance(blocks[index].terminator, ir.Return) else _NOWHERE
        goal = goals.pop() if len(goals) == 1 else goal
        depth = max((nesting + (len(ways) > 1) for _, nesting in ways), default=0)
        if len(ways) > 1 and len(going) <= 1:
            kept = guards[index] = going[0] if going else min(range(len(ways)), key=lambda arm: -ways[arm][1])
            depth = max(nesting + (arm != kept) for arm, (_, nesting) in enumerate(ways))
        elif len(ways) > 1 and goal >= 0 and dominator[goal] == index:
            merges[index] = goal
            goal, depth = onward[goal][0], max(depth, onward[goal][1])
        onward[index] = (goal, depth)
        if depth > _DEEPEST and index != 0:
            labels.setdefault(index, False)
    merged = set(merges.values())
    labels |= {index: False for index in order if entries[index] > 1 and index not in merged and index not in labels}
    return Structure(function, {index: labels[index] for index in reversed(order) if index in labels}, merges, guards)


def _repeat_small_joins(function: ir.Function) -> ir.Function:
    """Give each way into a short shared block its own copy, so that a common `return` forces no label."""
    blocks = list(function.blocks)
    order = postorder([0], lambda index: ir.successors(blocks[index].terminator))
    entries = Counter(target for index in order for target in ir.successors(blocks[index].terminator))
    done: set[int] = set()

    def is_small(index: int) -> bool:
        statements, end, _ = blocks[index]
        leaves = not ir.successors(end) or (isinstance(end, ir.Goto) and (entries[end.target] > 1 or not statements))
        return index in done and leaves and len(statements) <= _SMALL

    for index in order:
        statements, end, label = blocks[index]
        targets = list(ir.successors(end))
        if isinstance(end, ir.Goto) and is_small(end.target):
            blocks[index] = ir.Block(statements + blocks[end.target].statements, blocks[end.target].terminator, label)
        elif not isinstance(end, ir.Goto):
            for position, target in enumerate(targets):
                if entries[target] > 1 and is_small(target):
                    targets[position] = len(blocks)
                    blocks.append(blocks[target])
            blocks[index] = ir.Block(statements, ir.retarget(end, tuple(targets)), label)
        done.add(index)
    return function._replace(blocks=tuple(blocks))
