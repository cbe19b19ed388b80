"""Find the nodes that stand for the same recursive type. It does not recurse, as a chain of names may be long."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from typing import TypeVar

N = TypeVar("N", bound=Hashable)


def minimise(nodes: Sequence[N], label: Callable[[N], Hashable], successors: Callable[[N], Sequence[N]]) -> dict[N, N]:
    """Map each node to the first that unfolds to the same labelled tree, by Hopcroft's partition refinement."""
    by_label: defaultdict[Hashable, set[N]] = defaultdict(set)
    predecessors: defaultdict[N, list[tuple[int, N]]] = defaultdict(list)
    for node in nodes:
        by_label[label(node)].add(node)
        for position, successor in enumerate(successors(node)):
            predecessors[successor].append((position, node))
    blocks = list(by_label.values())
    block_of = {node: index for index, block in enumerate(blocks) for node in block}
    waiting = set(range(len(blocks)))
    while waiting:
        entering: defaultdict[int, list[N]] = defaultdict(list)
        for successor in blocks[waiting.pop()]:
            for position, node in predecessors[successor]:
                entering[position].append(node)
        for group in entering.values():
            touched: defaultdict[int, set[N]] = defaultdict(set)
            for node in group:
                touched[block_of[node]].add(node)
            for old, part in touched.items():
                if len(part) < len(blocks[old]):
                    new = len(blocks)
                    blocks[old] -= part
                    blocks.append(part)
                    block_of.update(dict.fromkeys(part, new))
                    waiting.add(new if old in waiting or len(part) <= len(blocks[old]) else old)
    first: dict[int, N] = {}
    return {node: first.setdefault(block_of[node], node) for node in nodes}
