"""Graph algorithms for control flow and call graphs. None of them recurses."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)


def postorder(roots: Iterable[Node], successors: Callable[[Node], Iterable[Node]]) -> list[Node]:
    """The nodes that the roots reach, each after those that a depth-first search enters from it."""
    order: list[Node] = []
    seen: set[Node] = set()
    for root in roots:
        if root in seen:
            continue
        seen.add(root)
        stack = [(root, iter(successors(root)))]
        while stack:
            node, rest = stack[-1]
            for child in rest:
                if child not in seen:
                    seen.add(child)
                    stack.append((child, iter(successors(child))))
                    break
            else:
                order.append(node)
                stack.pop()
    return order


def predecessors(nodes: Sequence[Node], successors: Callable[[Node], Iterable[Node]]) -> dict[Node, list[Node]]:
    """For each node, the source of each edge into it."""
    sources: dict[Node, list[Node]] = {node: [] for node in nodes}
    for node in nodes:
        for target in successors(node):
            sources[target].append(node)
    return sources


def components(roots: Iterable[Node], successors: Callable[[Node], Iterable[Node]]) -> list[list[Node]]:
    """Tarjan's strongly connected components, each after all that it reaches."""
    low: dict[Node, int] = {}
    done: set[Node] = set()
    stack: list[Node] = []
    found: list[list[Node]] = []
    path: list[tuple[Node, int, Iterator[Node]]] = []

    def enter(node: Node) -> None:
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
                    found.append(component)
    return found


def cycles(roots: Iterable[Node], successors: Callable[[Node], Iterable[Node]]) -> list[list[Node]]:
    """The components in which a path comes back to its start."""
    return [nodes for nodes in components(roots, successors) if len(nodes) > 1 or nodes[0] in successors(nodes[0])]


def on_cycles(roots: Iterable[Node], successors: Callable[[Node], Iterable[Node]]) -> set[Node]:
    """The nodes that can reach themselves."""
    return {node for cycle in cycles(roots, successors) for node in cycle}


def cycle_heads(edges: dict[Node, list[Node]]) -> set[Node]:
    """Where a search that starts from each key in turn enters a cycle. Each cycle has such a node."""
    rank = {node: index for index, node in enumerate(postorder(edges, edges.__getitem__))}
    return {target for node, targets in edges.items() for target in targets if rank[target] >= rank[node]}


def dominators(root: Node, successors: Callable[[Node], Iterable[Node]]) -> dict[Node, Node]:
    """The immediate dominator of each node that the root reaches (Cooper, Harvey and Kennedy)."""
    order = postorder([root], successors)
    rank = {node: index for index, node in enumerate(order)}
    sources = predecessors(order, successors)
    parent = {root: root}
    changed = True
    while changed:
        changed = False
        for node in reversed(order[:-1]):
            common, *others = sorted((source for source in sources[node] if source in parent), key=rank.__getitem__)
            for other in others:
                while common != other:
                    if rank[common] < rank[other]:
                        common = parent[common]
                    else:
                        other = parent[other]
            if node not in parent or parent[node] != common:
                parent[node] = common
                changed = True
    return parent
