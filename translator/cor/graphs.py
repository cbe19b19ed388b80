"""Two algorithms on the graphs that recursive types form. Neither recurses, as a chain of names may be long."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import TypeVar

N = TypeVar("N", bound=Hashable)


def components(roots: Iterable[N], successors: Callable[[N], Iterable[N]]) -> Iterator[list[N]]:
    """Tarjan's strongly connected components, each after all that it reaches."""
    low: dict[N, int] = {}
    done: set[N] = set()
    stack: list[N] = []
    path: list[tuple[N, int, Iterator[N]]] = []

    def enter(node: N) -> None:
        low[node] = len(stack)
        path.append((node, len(stack), iter(successors(node))))
        stack.append(node)

    for root in roots:
        if root not in low:
            enter(root)
        while path:
            node, position, rest = path[-1]
            for successor in rest:
                if successor not in low:
                    enter(successor)
                    break
                if successor not in done:
                    low[node] = min(low[node], low[successor])
            else:
                path.pop()
                if low[node] < position:
                    parent = path[-1][0]
                    low[parent] = min(low[parent], low[node])
                else:
                    component = stack[position:]
                    del stack[position:]
                    done.update(component)
                    yield component


def cycles(roots: Iterable[N], successors: Callable[[N], Sequence[N]]) -> Iterator[list[N]]:
    """The components in which a path comes back to its start."""
    return (nodes for nodes in components(roots, successors) if len(nodes) > 1 or nodes[0] in successors(nodes[0]))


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
