"""What can be told about a function's MIR before its generic arguments are known."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ...diagnostics import Span
from ..read import mir, types
from ..read.types import Ty
from ..resolve.builtin import ARGUMENT, ARGUMENTS
from .idioms import rewrite_idioms
from .templates import format_string
from .two_phase import delay_borrows

PANICS = re.compile(r"std::(panicking::\w+|rt::(begin_)?panic\w*)")
PRINTS = ("std::io::_print", "std::io::_eprint")
FORMAT_ARGS = f"{ARGUMENTS}::new"

_CALL_SITE = "cor2x_call_site"  # the variable of the stand-ins for macros
_MESSAGES = ("message", "verb", "what")  # a model's parameter of such a name is the text of its panic
_OWNERS = ("panicking", "rt", "io", "boxed", "Box", "Arguments", "Argument")  # of the callees that matter here
_WITHOUT_FAILURE = ("Eq", "Ne", "Lt", "Le", "Gt", "Ge", "BitAnd")

# From a line, a column and a file to the macro's name there.
Locate = Callable[[int, int, str], Span | None]


class Format(NamedTuple):
    """One use of `format_args!`."""

    template: bytes
    arguments: list[int]  # the locals that hold each `Argument`


def is_overflow_check(check: mir.Check) -> bool:
    """We check each operation ourselves."""
    return check.message.endswith("which would overflow")


class Dataflow:
    def __init__(
        self, body: mir.Body, library_name: Callable[[Ty], str], locate: Locate | None, expected: str = ""
    ) -> None:
        """A model has no positions, and so nothing to `locate`. A test may have `expected` a text of a panic."""
        self._expected = expected
        self._library_name = library_name
        self._callees: dict[Ty, str] = {}
        self.body = body = delay_borrows(rewrite_idioms(body, self.callee_name))
        self.names = {
            place.local: name
            for name, place, _, span in body.variables
            if (span or not locate) and not place.steps and not _holds_argument(name, body.locals[place.local])
        }
        parameters = range(1, body.arity + 1)
        self.takes_message = not locate and any(
            self.names.get(local, "").lstrip("_") in _MESSAGES for local in parameters
        )
        actions = [line.action for number in mir.reachable(body) for line in body.blocks[number]]
        changes = self._changes(actions)
        # For each local that gets its value in one place and then keeps it, that place.
        self.definitions = {
            target.local: action for action in actions if (target := mir.written(action)) and changes[target.local] == 1
        }
        # The parameters that are worth knowing, since a mask or a shift is linear only if it is a constant.
        bitwise = any(map(self._is_bitwise, actions))
        self.masks = {local for local in parameters if bitwise and changes[local] == 1}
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
        # The results of `format_args!` that go straight to be printed.
        self.printed = {
            operand.place.local
            for action in actions
            if isinstance(action, mir.Call) and self.callee_name(action) in PRINTS
            for operand in action.arguments
            if isinstance(operand, mir.Read) and self.uses[operand.place.local] == 1
            if isinstance(self.definitions.get(operand.place.local), mir.Call)
        }
        self._sites = self._call_sites(locate) if locate else {}

    def callee_name(self, call: mir.Call) -> str:
        """For the functions of the library that have to do with panics, text and `vec!`."""
        if not isinstance(call.callee, mir.Constant) or call.callee.type.kind != "item":
            return ""
        path = call.callee.type.args[1]
        if path not in self._callees:
            wanted = path.kind == "segment" and path.args[0].name in _OWNERS
            self._callees[path] = self._library_name(path) if wanted else ""
        return self._callees[path]

    def renders(self, panic: mir.Call) -> bool:
        """Whether only its whole message tells if a panic has the expected text."""
        if not self._expected or not self.callee_name(panic).endswith(("::panic_fmt", "::panic_display")):
            return False
        pieces = re.split(r"\{[^{}]*\}|[{}]", self.text(panic.arguments[0]) or "{}")
        return len(pieces) > 1 and not any(self._expected in piece for piece in pieces)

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

    def _needed(self, action: mir.Action) -> list[mir.Place]:
        if isinstance(action, mir.Check) and is_overflow_check(action):
            return []
        if isinstance(action, mir.Drop):  # so that a destructor is not overlooked
            return [action.place]
        places = mir.inspected(action)
        if isinstance(action, mir.Call) and PANICS.fullmatch(self.callee_name(action)):
            places = places if self.renders(action) else []
        elif isinstance(action, mir.Call) and (found := self.format(action)):
            places = list(map(mir.Place, found.arguments))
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
            formats = (f"{ARGUMENT}::new_", f"{ARGUMENTS}::from_str", FORMAT_ARGS)
            return isinstance(action, mir.Call) and self.callee_name(action).startswith(formats)
        # A constant that we cannot read may still hide a failure, so only literals are passed over.
        if any(isinstance(operand, mir.Constant) and operand.kind == "path" for operand in mir.operands(action)):
            return False
        return not isinstance(action.value, mir.Operation) or action.value.name in _WITHOUT_FAILURE

    def _call_sites(self, locate: Locate) -> dict[int, Span]:
        sites: dict[int, Span] = {}
        for variable in self.body.variables:
            match self.definitions.get(variable.place.local) if variable.name == _CALL_SITE else None:
                case mir.Assign(_, mir.Aggregate(_, (mir.Constant(number=line), mir.Constant(number=column), file))):
                    if span := locate(line, column, self.text(file) or ""):
                        sites[variable.scope] = span
        for scope, parent in sorted(self.body.scopes.items()):
            if scope not in sites and parent in sites:
                sites[scope] = sites[parent]
        return sites

    def span(self, line: mir.Line) -> Span | None:
        return line.span or self._sites.get(line.scope)

    def origin(self, operand: mir.Operand) -> mir.Rvalue | mir.Call | None:
        """What an operand goes back to, through moves and borrows."""
        found: mir.Rvalue | mir.Call | None = operand
        for _ in range(len(self.definitions) + 1):
            if not isinstance(found, mir.Read | mir.Borrow):
                return found
            if any(step.kind != "deref" for step in found.place.steps):
                break
            action = self.definitions.get(found.place.local)
            found = action.value if isinstance(action, mir.Assign) else action if isinstance(action, mir.Call) else None
        return None

    def format(self, call: mir.Call) -> Format | None:
        match [*map(self.origin, call.arguments)] if self.callee_name(call) == FORMAT_ARGS else None:
            case [mir.Constant("bytes", data=template), mir.Aggregate("array", operands)]:
                return Format(template, [each.place.local for each in operands if isinstance(each, mir.Read)])
        return None

    def text(self, operand: mir.Operand) -> str | None:
        """The literal or the format string that an operand goes back to."""
        match self.origin(operand):
            case mir.Constant("bytes", data=data):
                return data.decode(errors="replace")
            case mir.Aggregate("adt", (inner,)):
                return self.text(inner)
            case mir.Call(_, _, (first, *_)) as call if self.callee_name(call).startswith(f"{ARGUMENTS}::"):
                found = self.format(call)
                return format_string(found.template).decode(errors="replace") if found else self.text(first)
        return None


def _holds_argument(name: str, type_: Ty) -> bool:
    """Whether it is a variable of `format_args!`."""
    return name == "args" and any(
        part.name == "Argument" and part.args[0].name == "rt" for part in type_.walk() if part.args
    )


def _captured(actions: list[mir.Action]) -> Iterator[int]:
    """The references made just before a closure, which it may hold though its line does not show them."""
    capturing = False
    for action in reversed(actions):
        if capturing and isinstance(action, mir.Assign) and isinstance(action.value, mir.Borrow):
            yield action.target.local
        else:
            capturing = mir.builds_closure(action)
