"""Spare the n! orders of a hash map where it takes the code around a call to tell that they come to the same."""

from collections import Counter
from collections.abc import Iterator

from ...core import ir
from ...diagnostics import InputError
from ..read import mir, names
from ..read.items import Instance, member
from ..read.types import Environment, Ty
from ..resolve import builtin
from .builder import Slot, Value
from .calls import Caller
from .commuting import commutes
from .constants import constant
from .dataflow import Dataflow
from .facts import has_hidden_effects, has_plain_order, is_stateless

_ITERATOR = "std::iter::Iterator"
_SOURCES = ("std::collections::hash_", "std::collections::binary_heap")
_SEARCHES = tuple(f"{_ITERATOR}::{name}" for name in ("any", "all", "find", "find_map"))
_SEQUENCES = (builtin.VEC, "std::collections::vec_deque::VecDeque", "std::string::String")
_FILTERS = (
    *("std::iter::Filter", "std::iter::FilterMap"),
    *("std::collections::hash_set::Intersection", "std::collections::hash_set::Difference"),
)
# The model in `unordered.rs` that takes the place of each sort with a closure.
_SORTS = {
    **dict.fromkeys(("sort", "sort_unstable")),
    **dict.fromkeys(("sort_by", "sort_unstable_by"), "std::unordered::sort_by"),
    **dict.fromkeys(("sort_by_key", "sort_unstable_by_key", "sort_by_cached_key"), "std::unordered::sort_by_key"),
}


class Unordered:
    """Emits the calls of one function, with the models in `unordered.rs` in the place of some.

    Items that are collected and sorted at once are taken in any one order, and the sort leaves its ties open. A search
    may take them in any one order too, if nothing asks the iterator for those that are left. So may a loop
    whose rounds commute.
    """

    def __init__(self, caller: Caller, flow: Dataflow, environment: Environment) -> None:
        self._caller, self._flow, self._body, self._environment = caller, flow, flow.body, environment
        self._replaced: dict[int, Instance] = {}

    def call(self, call: mir.Call, callee: Instance, arguments: list[Value], result: Slot, text: str | None) -> None:
        if model := self._replaced.get(id(call)) or self._search(call, callee):
            self._caller.call_instance(model, arguments, result)
            return
        collects = result.type.name == builtin.VEC and _collects(callee, arguments)
        if collects and (sort := self._sort_after(call)) and self._takes_over(*sort, arguments[0].type, result.type):
            arguments = [self._caller.call_for(Instance("std::unordered::ignoring", (arguments[0].type,)), arguments)]
        elif self._heads_commuting_loop(call, callee):
            model = Instance("std::unordered::ignored", arguments[0].type.args)
            arguments = [self._caller.call_for(model, arguments)]
        elif self._selects(callee, arguments, result):
            model = Instance("std::unordered::selection", (arguments[0].type, result.type))
            self._caller.call_instance(model, arguments, result)
            return
        self._caller.call(callee, arguments, result, text)

    def _holds(self, fact: str, items: Ty) -> bool:
        # Only the library's collections have an open order, and a look at the type is cheaper than the constant.
        possible = any(part.name.startswith(_SOURCES) for part in items.walk())
        return possible and constant(self._caller, member(_ITERATOR, fact, items)).operand == ir.Const(True)

    def _selects(self, callee: Instance, arguments: list[Value], result: Slot) -> bool:
        """Whether it collects, into a sequence, only those items of an open order that pass a filter."""
        if result.type.name not in _SEQUENCES or not _collects(callee, arguments):
            return False
        items = arguments[0].type
        return any(part.name in _FILTERS for part in items.walk()) and self._holds("UNORDERED", items)

    def _search(self, call: mir.Call, callee: Instance) -> Instance | None:
        if callee.definition not in _SEARCHES or callee.trait is None:
            return None
        items, own = callee.trait.args[0], callee.arguments[1:]
        if (
            not self._holds("UNORDERED", items)
            or not is_stateless(self._caller, own[-1])
            or not self._is_temporary(call.arguments[0])
        ):
            return None
        return Instance(f"std::unordered::{names.last(callee.definition)}", (items, *own))

    def _only_use(self, receiver: mir.Operand) -> int | None:
        """The local of which this is the only borrow, if the program has no name for that borrow."""
        named = {variable.place.local for variable in self._body.variables}
        actions = [line.action for block in self._body.blocks.values() for line in block]
        place = receiver.place if isinstance(receiver, mir.Read) else None
        uses = Counter(place.local for action in actions for place in mir.inspected(action))
        while place and place.local not in named and place.local > self._body.arity and uses[place.local] == 1:
            match [action for action in actions if mir.written(action) == mir.Place(place.local)]:
                case [mir.Assign(_, mir.Borrow(mir.Place(local, ()), True))]:
                    return local if uses[local] == 1 else None
                case [mir.Assign(_, mir.Borrow(mir.Place(_, (mir.Step("deref"),)) as place, True))]:
                    pass
                case _:
                    break
        return None

    def _is_temporary(self, receiver: mir.Operand) -> bool:
        local = self._only_use(receiver)
        return (
            local is not None
            and local > self._body.arity
            and all(each.place.local != local for each in self._body.variables)
        )

    def _heads_commuting_loop(self, call: mir.Call, callee: Instance) -> bool:
        if (
            callee.definition != f"{_ITERATOR}::next"
            or not callee.trait
            or not self._holds("SHUFFLED", callee.trait.args[0])
        ):
            return False
        iterator = self._only_use(call.arguments[0])
        if iterator is None or has_hidden_effects(self._caller):
            return False
        return commutes(self._flow, call, iterator, self._callee)

    def _takes_over(self, call: mir.Call, sort: Instance, items: Ty, vector: Ty) -> bool:
        caller, model = self._caller, _SORTS[names.last(sort.definition)]
        if not self._holds("UNORDERED" if model else "SHUFFLED", items):
            return False
        if model is None:
            return has_plain_order(caller, vector.args[0])
        *_, key, function = sort.arguments
        if not is_stateless(caller, function) or (model.endswith("key") and not has_plain_order(caller, key)):
            return False
        self._replaced[id(call)] = Instance(model, sort.arguments)
        return True

    def _sort_after(self, collect: mir.Call) -> tuple[mir.Call, Instance] | None:
        """The sort that is the first to touch the vector, on a way without branches."""
        holders = {collect.result.local}
        for action in self._following(collect) if not collect.result.steps else ():
            places = [*mir.mentioned(action), *([action.place] if isinstance(action, mir.Drop) else [])]
            if not any(place.local in holders for place in places):
                continue
            match action:
                case mir.Assign(mir.Place(local, ()), mir.Borrow(place, True)) if place.local in holders:
                    holders.add(local)
                case mir.Call(mir.Place(local, ()), _, (mir.Read(place), *_)) if place.local in holders:
                    callee = self._callee(action)
                    if callee and names.last(callee.definition) in _SORTS:
                        return action, callee
                    if not callee or callee.definition != "std::ops::DerefMut::deref_mut":
                        return None
                    holders.add(local)
                case _:
                    return None
        return None

    def _following(self, action: mir.Action) -> Iterator[mir.Action]:
        blocks = self._body.blocks
        entries = Counter(
            target for number in mir.reachable(self._body) for target in mir.successors(blocks[number][-1].action)
        )
        while len(targets := mir.successors(action)) == 1 and entries[targets[0]] == 1:
            for action, _, _ in blocks[targets[0]]:
                if isinstance(action, mir.Refused):
                    return
                yield action

    def _callee(self, call: mir.Call) -> Instance | None:
        """If it is the library's."""
        if not isinstance(call.callee, mir.Constant) or call.callee.type.kind != "item":
            return None
        try:
            callee = self._caller.resolver.reference(call.callee.type.args[1], self._environment, self._caller.within)
        except InputError:
            return None  # it is refused where it stands
        return callee if names.in_library(callee.definition) else None


def _collects(callee: Instance, arguments: list[Value]) -> bool:
    """Whether it makes a collection of an iterator. `from_iter` takes other things too, such as a map itself."""
    if callee.definition != "std::iter::FromIterator::from_iter":
        return callee.definition == f"{_ITERATOR}::collect"
    source = arguments[0].type.name
    return source.startswith(("std::iter::", *_SOURCES)) and not source.endswith(("HashMap", "HashSet", "BinaryHeap"))
