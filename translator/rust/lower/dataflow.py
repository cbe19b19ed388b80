"""What can be told about a function's MIR before its generic arguments are known."""

import re
from collections import Counter
from collections.abc import Iterator

from ..diagnostics import Span
from . import mir, types
from .driver.text import Extent, Text
from .two_phase import delay_borrows

_CALL_SITE = "cor2x_call_site"  # the variable of the macros in kani.rs
# These take text, and nothing that they are given decides how a run goes on.
_MESSAGE_ONLY = re.compile(
    r"std::(panicking::\w+|rt::(begin_)?panic\w*|io::_e?print|fmt::Arguments::(new|from_str)\w*)"
)
_FORMATS = re.compile(r"std::fmt::rt::Argument::new_\w+")
_WITHOUT_FAILURE = ("Eq", "Ne", "Lt", "Le", "Gt", "Ge", "BitAnd")


def callee_name(call: mir.Call) -> str:
    if isinstance(call.callee, mir.Constant) and call.callee.type.kind == "item":
        return types.plain_name(call.callee.type.args[1])
    return ""


def is_overflow_check(check: mir.Check) -> bool:
    """We check each operation ourselves."""
    return check.message.endswith("which would overflow")


class Facts:
    def __init__(self, body: mir.Body, text: Text, runs_formatters: bool, library: bool) -> None:
        self.body = body = delay_borrows(body)
        self._runs_formatters = runs_formatters
        self.names = {
            place.local: name for name, place, _, span in body.variables if (span or library) and not place.steps
        }
        actions = [line.action for number in mir.reachable(body) for line in body.blocks[number]]
        changes = self._changes(actions)
        # For each local that gets its value in one place and then keeps it, that place.
        self.definitions = {
            target.local: action for action in actions if (target := mir.written(action)) and changes[target.local] == 1
        }
        # The parameters that are worth knowing, since a mask or a shift is linear only if it is a constant.
        bitwise = any(map(self._is_bitwise, actions))
        self.masks = {local for local in range(1, body.arity + 1) if bitwise and changes[local] == 1}
        self.uses = Counter(place.local for action in actions for place in self._needed(action))
        self.uses.update(_captured(actions))
        self.unused = self._find_unused(actions)
        # rustc later turns a borrowed constant into a static, so such a temporary may outlive its function.
        self.lasting = {
            action.value.place.local
            for action in actions
            if isinstance(action, mir.Assign)
            and isinstance(action.value, mir.Borrow)
            and not action.value.mutable
            and all(step.kind != "deref" for step in action.value.place.steps)
            and action.value.place.local > body.arity
            and action.value.place.local not in self.names
        }
        self._sites = self._call_sites(text)

    def _changes(self, actions: list[mir.Action]) -> Counter[int]:
        """It is 1 for the locals that get one value and keep it."""
        changes = Counter(range(1, self.body.arity + 1))
        for action in actions:
            if (target := mir.written(action)) is not None:
                changes[target.local] += 2 if target.steps else 1
            if isinstance(action, mir.Assign) and isinstance(action.value, mir.Borrow) and action.value.mutable:
                changes[action.value.place.local] += 2
        return changes

    def _is_bitwise(self, action: mir.Action) -> bool:
        match action:
            case mir.Assign(target, mir.Operation("BitAnd" | "BitOr" | "BitXor", (mir.Read(), mir.Read()))):
                return bool(target.steps) or self.body.locals[target.local] is not types.BOOL
            case mir.Assign(_, mir.Operation("Shl" | "Shr", (_, mir.Read()))):
                return True
        return False

    def is_message_only(self, call: mir.Call) -> bool:
        name = callee_name(call)
        return bool(_MESSAGE_ONLY.fullmatch(name) or (_FORMATS.fullmatch(name) and not self._runs_formatters))

    def _needed(self, action: mir.Action) -> list[mir.Place]:
        if isinstance(action, mir.Check) and is_overflow_check(action):
            return []
        if isinstance(action, mir.Drop):  # so that a destructor is not overlooked
            return [action.place]
        places = [] if isinstance(action, mir.Call) and self.is_message_only(action) else mir.inspected(action)
        if (target := mir.written(action)) is not None and target.steps:
            places = [*places, target]
        return [*places, *(mir.Place(local) for place in places for local in mir.indices(place))]

    def _find_unused(self, actions: list[mir.Action]) -> set[int]:
        """The temporaries that only messages depend on."""
        assignments: dict[int, list[mir.Action]] = {}
        for action in actions:
            if (target := mir.written(action)) is not None and not target.steps:
                assignments.setdefault(target.local, []).append(action)
        unused: set[int] = set()
        todo = [local for local in assignments if not self.uses[local]]
        while todo:
            local = todo.pop()
            if local > self.body.arity and local not in self.names and all(map(self._is_idle, assignments[local])):
                unused.add(local)
                for place in (place for action in assignments[local] for place in self._needed(action)):
                    self.uses[place.local] -= 1
                    todo += [place.local] * (not self.uses[place.local] and place.local in assignments)
        return unused

    def _is_idle(self, action: mir.Action) -> bool:
        if not isinstance(action, mir.Assign):
            return isinstance(action, mir.Call) and self.is_message_only(action)
        # A constant that we cannot read may still hide a failure, so only literals are passed over.
        if any(isinstance(operand, mir.Constant) and operand.kind == "path" for operand in mir.operands(action)):
            return False
        return not isinstance(action.value, mir.Operation) or action.value.name in _WITHOUT_FAILURE

    def _call_sites(self, text: Text) -> dict[int, Span]:
        sites: dict[int, Span] = {}
        for variable in self.body.variables:
            match self.definitions.get(variable.place.local) if variable.name == _CALL_SITE else None:
                case mir.Assign(_, mir.Aggregate(_, (mir.Constant(number=line), mir.Constant(number=column)))):
                    sites[variable.scope] = text.span(
                        Extent(line, column, line, column + text.word_length(line, column))
                    )
        for scope, parent in sorted(self.body.scopes.items()):
            if scope not in sites and parent in sites:
                sites[scope] = sites[parent]
        return sites

    def span(self, line: mir.Line) -> Span | None:
        return line.span or self._sites.get(line.scope)

    def text(self, operand: mir.Operand) -> str | None:
        """The literal or the format string that an operand goes back to."""
        data, formatted = None, False
        for _ in range(len(self.definitions) + 1):
            if isinstance(operand, mir.Constant):
                data = operand.data if operand.kind == "bytes" else None
                break
            match self.definitions.get(operand.place.local):
                case mir.Assign(_, mir.Borrow(place)):
                    operand = mir.Read(place, False)
                case mir.Assign(_, mir.Read() | mir.Constant() | mir.Aggregate("adt", (_,))) as action:
                    [operand] = mir.operands(action)
                case mir.Call(_, _, (first, *rest)) as call if callee_name(call).startswith("std::fmt::Arguments::"):
                    operand, formatted = first, bool(rest)
                case _:
                    break
        return None if data is None else (_format_string(data) if formatted else data).decode(errors="replace")


def _captured(actions: list[mir.Action]) -> Iterator[int]:
    """The references made just before a closure, which it may hold though its line does not show them."""
    capturing = False
    for action in reversed(actions):
        if capturing and isinstance(action, mir.Assign) and isinstance(action.value, mir.Borrow):
            yield action.target.local
        else:
            capturing = mir.builds_closure(action)


def _format_string(template: bytes) -> bytes:
    """Undo the compiler's encoding: pieces of text after their length, and a byte of flags for each placeholder."""
    text, at = b"", 0
    while at < len(template) and (mark := template[at]):
        if mark >= 0xC0:
            text += b"{}"
            at += 1 + 4 * (mark & 1) + 2 * (mark & 0b1110).bit_count()
        else:
            start = at + (1 if mark < 0x80 else 3)
            at = start + (mark if mark < 0x80 else int.from_bytes(template[at + 1 : start], "little"))
            text += template[start:at]
    return text
