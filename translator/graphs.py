"""Graph algorithms for control flow and call graphs. None of them recurses."""

from collections.abc import Callable, Hashable, Iterable, Sequence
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
    """The strongly connected components, each after all that it reaches (Kosaraju)."""
    order = postorder(roots, successors)
    sources = predecessors(order, successors)
    placed: set[Node] = set()
    found: list[list[Node]] = []
    for node in reversed(order):
        if node not in placed:
            component = postorder([node], lambda n: [source for source in sources[n] if source not in placed])
            placed.update(component)
            found.append(component[::-1])
    return found[::-1]


def on_cycles(roots: Iterable[Node], successors: Callable[[Node], Iterable[Node]]) -> set[Node]:
    """The nodes that can reach themselves."""
    groups = components(roots, successors)
    return {node for group in groups if len(group) > 1 or group[0] in successors(group[0]) for node in group}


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
