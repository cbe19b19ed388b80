"""From written types to type graphs: names, `mu`, guardedness, and the limits on size."""

from collections.abc import Callable, Container, Iterator, Mapping, Sequence

from .. import limits
from ..diagnostics import InputError, Label, Span
from ..graphs import components, cycles
from .errors import check_distinct, check_lifetime_count, unknown
from .syntax import Token, TypeDefinition, TypeSyntax
from .types import BOOL, INT, POINTERS, UNIT, Type

_BASIC = {"int": INT, "unit": UNIT, "bool": BOOL}
_GUARD = "put a pointer on the way back, as in `int * own List + unit`"


class TypeTable:
    """The types of one program."""

    def __init__(self, definitions: Sequence[TypeDefinition]) -> None:
        check_distinct((definition.name for definition in definitions), "type")
        self._definitions = {definition.name.text: definition for definition in definitions}
        self._instances: dict[tuple[str, ...], Type] = {}
        self._made: dict[tuple[object, ...], Type] = {}
        self._resolved: dict[tuple[object, ...], Type] = {}
        self._parts = 0
        self._new: list[Type] = []
        self._unfilled: list[tuple[Type, TypeDefinition, tuple[str, ...]]] = []
        for definition in definitions:
            self.check(definition.body, declared(definition.name, definition.lifetimes))
        self._check_guarded()
        # Resolved even where unused, to hold them to the limits and to lend their names to equal types.
        self.named = [
            self.resolve(TypeSyntax("name", name.span, lifetimes=lifetimes, name=name.text))
            for name, lifetimes, _ in definitions
        ]

    def check(self, written: TypeSyntax, live: Callable[[Token], None], bound: Mapping[str, bool] = {}) -> None:
        """Refuse a type that has no meaning. `bound` says of each `mu` variable whether a pointer guards it here."""
        for lifetime in written.lifetimes:
            live(lifetime)
        name, span = written.name, written.span
        if written.kind == "mu":
            bound = {**bound, name: False}
        elif written.kind in POINTERS:
            bound = dict.fromkeys(bound, True)
        elif name in bound:
            if written.lifetimes:
                message = f"`{name}` is bound by `mu` and takes no lifetimes"
                raise InputError("C0310", message, [Label(span)], f"write `{name}` alone")
            if not bound[name]:
                raise InputError("C0405", f"`{name}` contains itself", [Label(span, "behind no pointer")], _GUARD)
        elif name in self._definitions:
            definition = self._definitions[name]
            check_lifetime_count(name, span, len(written.lifetimes), definition.name, definition.lifetimes)
        elif name:
            known = [*bound, *self._definitions, *_BASIC]
            raise unknown(name, span, "type", known, f"define it with `type {name} = …;`")
        for part in written.parts:
            self.check(part, live, bound)

    def resolve(self, written: TypeSyntax, renaming: Mapping[str, str] = {}) -> Type:
        """The graph of a type that has passed `check`, with its lifetimes renamed."""
        key = (written.span, *renaming.items())  # no two whole types start at one place
        if key not in self._resolved:
            self._resolved[key] = self._resolve(written, renaming)
        return self._resolved[key]

    def _resolve(self, written: TypeSyntax, renaming: Mapping[str, str]) -> Type:
        root = self._node(written, renaming, {})
        instances = 0
        while self._unfilled:
            link, definition, arguments = self._unfilled.pop()
            instances += bool(arguments)
            if instances > limits.GENERIC_INSTANCES:
                raise limits.too_many_instances(written.span)
            if len(self._new) > limits.TYPE_SIZE:
                raise limits.type_too_large(written.span)
            parameters = (lifetime.text for lifetime in definition.lifetimes)
            body = self._node(definition.body, dict(zip(parameters, arguments, strict=True)), {})
            link.parts = (body,)
            if body.kind != "link" and body not in _BASIC.values():
                body.name = definition.name.text
                body.spelling = f"{body.name}<{', '.join(arguments)}>" if arguments else body.name
        nodes, self._new = self._new, []
        self._parts += len(nodes)
        if self._parts > limits.TYPE_PARTS:
            raise limits.too_many_type_parts(written.span)
        for node in nodes:
            node.parts = tuple(map(_follow, node.parts))
        _measure(nodes, written.span)
        return _follow(root)

    def make(self, kind: str, parts: tuple[Type, ...], span: Span, lifetime: str = "") -> Type:
        """The type that an instruction builds out of others."""
        key = (kind, lifetime, *parts)
        if key not in self._made:
            self._made[key] = Type(kind, parts, lifetime)
            _measure_node(self._made[key], (), span)
        return self._made[key]

    def _node(self, written: TypeSyntax, renaming: Mapping[str, str], bound: Mapping[str, Type]) -> Type:
        """A name or a `mu` gives a link, which stands in for a body that may not exist yet."""
        if written.kind in _BASIC:
            return _BASIC[written.kind]
        lifetimes = tuple(renaming.get(lifetime.text, lifetime.text) for lifetime in written.lifetimes)
        if written.kind == "name":
            if written.name in bound:
                return bound[written.name]
            key = (written.name, *lifetimes)
            if key not in self._instances:
                self._instances[key] = Type("link")
                self._unfilled.append((self._instances[key], self._definitions[written.name], lifetimes))
            return self._instances[key]
        if written.kind == "mu":
            link = Type("link")
            body = self._node(written.parts[0], renaming, {**bound, written.name: link})
            link.parts = (body,)
            if body.kind != "link" and body not in _BASIC.values():
                body.binder = written.name
            return body
        node = Type(written.kind, tuple(self._node(part, renaming, bound) for part in written.parts), *lifetimes)
        self._new.append(node)
        return node

    def _check_guarded(self) -> None:
        uses = {name: list(_unguarded(definition.body)) for name, definition in self._definitions.items()}
        for cycle in cycles(uses, lambda name: [use.name for use in uses[name]]):
            name = self._definitions[cycle[0]].name
            use = next(use for member in cycle for use in uses[member] if use.name == name.text)
            labels = [Label(use.span, "behind no pointer"), Label(name.span, "defined here")]
            raise InputError("C0405", f"`{name.text}` contains itself", labels, _GUARD)


def declared(owner: Token, lifetimes: Sequence[Token]) -> Callable[[Token], None]:
    """The check that a lifetime is a parameter of this type or function."""
    check_distinct(lifetimes, "lifetime")
    names = {lifetime.text for lifetime in lifetimes}

    def check(lifetime: Token) -> None:
        if lifetime.text not in names:
            message = f"`{lifetime.text}` is not a lifetime parameter of `{owner.text}`"
            way_out = f"declare it after the name: `{owner.text}<{lifetime.text}>`"
            raise InputError("C0301", message, [Label(lifetime.span, "not declared")], way_out)

    return check


def _unguarded(written: TypeSyntax, bound: tuple[str, ...] = ()) -> Iterator[TypeSyntax]:
    """The uses of defined names that stand behind no pointer."""
    if written.kind == "name" and written.name not in bound:
        yield written
    elif written.kind not in POINTERS:
        for part in written.parts:
            yield from _unguarded(part, (*bound, written.name) if written.kind == "mu" else bound)


def _follow(node: Type) -> Type:
    links = []
    while node.kind == "link":
        links.append(node)
        node = node.target
    for link in links:
        link.parts = (node,)
    return node


def _measure(nodes: list[Type], span: Span) -> None:
    """Set the lifetimes, size and depth of new nodes."""
    new = set(nodes)
    for component in components(nodes, lambda node: [part for part in node.parts if part in new]):
        if len(component) == 1:
            _measure_node(component[0], (), span)
            continue
        # A recursive type is expanded until it comes back to a sum of its own cycle.
        members = set(component)
        sums = {node for node in component if node.kind == "+"}
        inner = {node: [part for part in node.parts if part in members and part not in sums] for node in component}
        for group in components(component, inner.__getitem__):
            for node in reversed(group):
                _measure_node(node, sums, span)
        lifetimes = frozenset[str]().union(*(node.lifetimes for node in component))
        for node in component:
            node.lifetimes = lifetimes


def _measure_node(node: Type, unexpanded: Container[Type], span: Span) -> None:
    lifetimes, size, depth = frozenset([node.lifetime]) if node.lifetime else node.lifetimes, 1, 0
    for part in node.parts:
        if not part.lifetimes <= lifetimes:
            lifetimes = part.lifetimes if lifetimes <= part.lifetimes else lifetimes | part.lifetimes
        size += 1 if part in unexpanded else part.size
        depth = depth if part in unexpanded else max(depth, part.depth)
    node.lifetimes, node.size, node.depth = lifetimes, size, depth + 1
    limits.check_type(node.depth, node.size, span)
