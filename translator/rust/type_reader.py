"""Read types and paths as rustc prints them under `-Zverbose-internals`, the one form that tells all types apart."""

import re
from collections.abc import Callable, Iterable
from typing import NoReturn, TypeVar

from .. import limits
from . import refusal, types
from .types import ROOT, Ty

T = TypeVar("T")

KANI_ALIAS = "cor2x_kani"
DEFINITION = re.compile(r"DefId\(\d+:\d+ ~ (\w+)\[\w+\]((?:::(?:[\w#']+|\{[\w#]+\}))*)\)")
CRATE, MODELS = "program", "models"

_NAME = re.compile(r"(?:r#)?([^\W\d]\w*(?:#\d+)?|\{(?:closure|constant|constructor|anon_assoc)#\d+\})")
_REGION = re.compile(r"'(?:\{\w+\}|[\w^?./#]+)")
_FUNCTION = re.compile(r'(?:unsafe )?(?:extern "[\w-]+" )?fn\(')
_LEAF = re.compile(r"ValTree\(Leaf\(0x([0-9a-f]{1,32})\): ")
_CONST_PARAMETER = re.compile(r"(\w+)/#\d+")
_BRACKET = re.compile(r"->|[][(){}<>,]")
_STANDARD = ("std", "core", "alloc")


def definition(crate: str, path: str) -> str:
    """Our name for what a `DefId` stands for, where the path starts with `::`."""
    if crate == CRATE:
        return path[2:]
    if crate in _STANDARD:
        return types.library_name(path[2:].split("::"))
    return {MODELS: "std", "kani": "std::kani"}.get(crate, crate) + path


class TypeReader:
    """A cursor over one line."""

    def __init__(self, parameters: Iterable[str], library: bool) -> None:
        self._parameters = set(parameters)
        # An `impl Trait` parameter is named by its own source text, so only the declaration tells where it ends.
        self._anonymous = sorted((name for name in self._parameters if " " in name), key=len, reverse=True)
        self._library = library
        self._depth = 0
        self.text, self.position = "", 0
        self.captures: tuple[Ty, ...] = ()  # of the last closure type read

    def start(self, text: str) -> None:
        self.text, self.position, self._depth = text, 0, 0

    def fail(self) -> NoReturn:
        raise refusal.unreadable("this MIR", self.text[max(0, self.position - 40) :])

    def sees(self, text: str | tuple[str, ...]) -> bool:
        return self.text.startswith(text, self.position)

    def take(self, text: str) -> bool:
        found = self.text.startswith(text, self.position)
        self.position += len(text) * found
        return found

    def expect(self, text: str) -> None:
        if not self.take(text):
            self.fail()

    def match(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        found = pattern.match(self.text, self.position)
        if found:
            self.position = found.end()
        return found

    def need(self, pattern: re.Pattern[str]) -> re.Match[str]:
        return self.match(pattern) or self.fail()

    def finish(self) -> None:
        if self.position != len(self.text):
            self.fail()

    def until(self, close: str, read: Callable[[], T]) -> list[T]:
        """A list with commas, and its closing bracket."""
        found: list[T] = []
        while not self.take(close):
            found.append(read())
            if not (self.take(", ") or self.take(",") or self.sees(close)):
                self.fail()
        return found

    def skip(self, commas: bool = True) -> str:
        """Pass over text up to the bracket that closes the one we are in, or without `commas` up to a comma."""
        start, depth = self.position, 0
        for found in _BRACKET.finditer(self.text, start):
            mark = found[0]
            depth += (mark in "([{<") - (mark in ")]}>")
            if depth < 0 or (mark == "," and not depth and not commas):
                self.position = found.start()
                break
        else:
            self.position = len(self.text)
        return self.text[start : self.position]

    def region(self) -> bool:
        if not self.match(_REGION):
            return False
        if self.take("("):
            self.skip()
            self.expect(")")
        return True

    def type(self) -> Ty:
        self._depth += 1
        if self._depth > limits.NESTING:
            raise types.too_deep()
        type_ = self._type()
        self._depth -= 1
        return type_

    def _type(self) -> Ty:
        if self.take("&"):
            if self.region():
                self.expect(" ")
            return Ty("&mut" if self.take("mut ") else "&", "", (self.type(),))
        if self.take("("):
            items = self.until(")", self.type)
            return items[0] if len(items) == 1 and self.text[self.position - 2] != "," else Ty("tuple", "", (*items,))
        if self.take("["):
            element = self.type()
            parts = (element, self.type()) if self.take("; ") else (element,)
            self.expect("]")
            return Ty("array" if len(parts) == 2 else "slice", "", parts)
        if self.take("!"):
            return types.NEVER
        if self.take("*const ") or self.take("*mut "):
            return Ty("foreign", f"the raw pointer `*{self.type()}`")
        if self.take("{"):
            return self._closure()
        if self.sees("dyn "):
            return self._object()
        if self.take("for<"):
            self.skip()
            self.expect("> ")
        if self.match(_FUNCTION):
            return self._signature()
        if self.take("Opaque("):
            name = definition(*self.need(DEFINITION).groups())
            self.expect(", [")
            arguments = self._arguments("]")
            self.expect(")")
            return Ty("opaque", name, arguments)
        if self.take("UnevaluatedConst { def: "):
            name = definition(*self.need(DEFINITION).groups())
            self.expect(", args: [")
            arguments = self._arguments("]")
            self.expect(" }")
            return (
                Ty("foreign", f"the constant `{name}`") if name.startswith("std::") else Ty("constant", name, arguments)
            )
        return self.const_argument() or self._named()

    def const_argument(self) -> Ty | None:
        if leaf := self.match(_LEAF):
            type_ = self.type()
            self.expect(")")
            return Ty("value", str(types.from_bits(int(leaf[1], 16), type_)), (type_,))
        parameter = self.match(_CONST_PARAMETER)
        return parameter and Ty("parameter", parameter[1])

    def _named(self) -> Ty:
        for name in self._anonymous:
            if self.take(name):
                return Ty("parameter", name)
        start = self.position
        path = self.path()
        name = self.text[start : self.position].removeprefix("r#")
        if name in self._parameters:
            return Ty("parameter", name)
        if name in types.PRIMITIVES or name in types.FLOATS:
            return types.primitive(name, self._library)
        return path

    def _object(self) -> Ty:
        text = self.skip(commas=False)
        name = re.sub(r"for<.*?> |[<( ].*", "", text.removeprefix("dyn "))
        return Ty("foreign", f"the trait object `dyn {name.rpartition('::')[2]}`")

    def _closure(self) -> Ty:
        start = self.position
        if self.sees(("async ", "coroutine", "static ", "gen ")):
            self.skip()
            self.expect("}")
            return Ty("foreign", "an `async` block or coroutine")
        path = self.path()
        if not self.take(" closure_kind_ty="):
            self.position = start
            self.skip()
            self.expect("}")
            return Ty("foreign", "an `async` closure or coroutine")
        self.type()
        self.expect(" closure_sig_as_fn_ptr_ty=")
        self.type()
        self.expect(" upvar_tys=")
        self.captures = self.type().args
        self.expect("}")
        return path

    def _signature(self) -> Ty:
        parameters = self.until(")", self.type)
        result = self.type() if self.take(" -> ") else types.UNIT
        if self.take(" {"):
            path = self.path()
            self.expect("}")
            return Ty("item", "", (Ty("pointer", "", (*parameters, result)), path))
        if result.kind == "item":
            # In `fn() -> fn() {f}` the name belongs to the outer function, since no signature can name an item.
            return Ty("item", "", (Ty("pointer", "", (*parameters, result.args[0])), result.args[1]))
        return Ty("pointer", "", (*parameters, result))

    def _arguments(self, close: str) -> tuple[Ty, ...]:
        arguments = self.until(close, lambda: None if self.region() else self.type())
        return tuple(argument for argument in arguments if argument is not None)

    def path(self) -> Ty:
        path = ROOT
        while True:
            if self.take("<"):
                path = self._impl()
            else:
                name = self.need(_NAME)[1]
                if path is ROOT and self.sees("::"):
                    path, name = self._crate(name)
                generic = self.take("<") or (not self.sees("::<impl ") and self.take("::<"))
                generic = generic or (self._sees_anonymous_argument() and self.take("::<"))
                path = Ty("segment", name, (path, *(self._arguments(">") if generic else ())))
            if not self.take("::"):
                return path

    def _sees_anonymous_argument(self) -> bool:
        """Tell `f::<impl Copy>` from `module::<impl Type>::f`."""
        return any(self.sees((f"::<{name}>", f"::<{name},")) for name in self._anonymous)

    def _crate(self, name: str) -> tuple[Ty, str]:
        """Put all that is not the user's under `std`."""
        if name in _STANDARD:
            return ROOT, "std"
        if name == KANI_ALIAS or self._library:
            return Ty("segment", "std", (ROOT,)), "kani" if name == KANI_ALIAS else name
        return ROOT, name

    def _impl(self) -> Ty:
        if not any(self.sees((f"{name} as ", f"{name}>")) for name in self._anonymous):
            self.take("impl ")
        parts = [self.type()]
        if self.take(" as "):
            parts.append(self.path())
        elif self.take(" for "):
            parts.insert(0, self.type())
        self.expect(">")
        return Ty("impl", "", (*parts,))
