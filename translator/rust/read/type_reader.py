"""Read types and paths as rustc prints them under `-Zverbose-internals`, the one form that tells all types apart."""

import re
from collections.abc import Callable, Mapping
from typing import NamedTuple, NoReturn, TypeVar

from ... import limits
from .. import refusal
from . import types
from .names import DEFINITION, LIBRARY, Names, in_library
from .types import Ty

T = TypeVar("T")

_NAME = re.compile(r"(?:r#)?([^\W\d]\w*(?:#\d+)?|\{(?:closure|constant|constructor|anon_assoc)#\d+\})")
_REGION = re.compile(r"'(?:\{\w+\}|[\w^?./#]+)")
_FUNCTION = re.compile(r'(?:unsafe )?(?:extern "[\w-]+" )?fn\(')
_LEAF = re.compile(r"ValTree\(Leaf\(0x([0-9a-f]{1,32})\): ")
_CONST_PARAMETER = re.compile(r"(\w+)/#\d+")
_BRACKET = re.compile(r"->|[][(){}<>,]")
_BINDING = re.compile(r"(?:r#)?(\w+) = ")
_ANY_REGION = re.compile(r"'[^,\]> ]*(?:\(DefId\([^)]*\)\))?")


class Context(NamedTuple):
    """What it takes to read the text of one function."""

    names: Names
    crate: str  # the definition of the crate that it is in
    parameters: Mapping[str, str] = {}  # each generic parameter's name, by the text that is printed for it
    function: str = ""  # that it is, or that it stands in
    renamed: Mapping[str, str] = {}  # the types that were given another name to be printed under
    hidden: Mapping[Ty, Ty] = {}  # the type behind each `impl Trait`


class TypeReader:
    """A cursor over one line."""

    def __init__(self, context: Context) -> None:
        self.context, self._root = context, Ty("root", context.crate)
        # An `impl Trait` parameter is named by its own source text, so only the declaration tells where it ends.
        self._anonymous = sorted((name for name in context.parameters if " " in name), key=len, reverse=True)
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

    def _keyword(self, word: str) -> bool:
        """A parameter such as `r#dyn` is printed without its prefix."""
        is_parameter = word in self.context.parameters and self.sees(f"{word} as ")
        return not is_parameter and self.take(f"{word} ")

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
            return Ty("&mut" if self._keyword("mut") else "&", "", (self.type(),))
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
        if self.take("*const "):
            return Ty("raw", "const", (self.type(),))
        if self.take("*mut "):
            return Ty("raw", "mut", (self.type(),))
        if self.take("{"):
            return self._closure()
        if self._keyword("dyn"):
            return self._object()
        self._binder()
        if self.match(_FUNCTION):
            return self._signature()
        if self.sees("Opaque(DefId("):
            self.expect("Opaque(")
            name = self.context.names.of(self.need(DEFINITION))
            opaque = Ty("opaque", name, (Ty("foreign", _ANY_REGION.sub("", self.skip())),))
            self.expect(")")
            return self.context.hidden.get(opaque, opaque)
        if self.take("UnevaluatedConst { def: "):
            name = self.context.names.of(self.need(DEFINITION))
            self.expect(", args: [")
            arguments = self._arguments("]")
            self.expect(" }")
            return Ty("foreign", f"the constant `{name}`") if in_library(name) else Ty("constant", name, arguments)
        return self.const_argument() or self._named()

    def const_argument(self) -> Ty | None:
        if leaf := self.match(_LEAF):
            type_ = self.type()
            self.expect(")")
            return Ty("value", str(types.from_bits(int(leaf[1], 16), type_)), (type_,))
        parameter = self.match(_CONST_PARAMETER)
        return parameter and Ty("parameter", parameter[1])

    def _binder(self) -> None:
        if self.take("for<"):
            self.skip()
            self.expect("> ")

    def _named(self) -> Ty:
        parameters = self.context.parameters
        for name in self._anonymous:
            if self.take(name):
                return Ty("parameter", parameters[name])
        start = self.position
        path = self.path()
        name = self.text[start : self.position].removeprefix("r#")
        if name in parameters:
            return Ty("parameter", parameters[name])
        return types.primitive(name, self.context.crate == LIBRARY) if name in types.PRIMITIVES else path

    def _object(self) -> Ty:
        self._binder()
        trait = self.path()
        while self.take(" + "):
            _ = self.region() or self.path()
        bindings = [argument for argument in trait.args if argument.kind == "binding"]
        arguments = tuple(argument for argument in trait.args if argument.kind != "binding")
        return Ty("dyn", "", (Ty(trait.kind, trait.name, arguments), *bindings))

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
        return self._own_closure(path) or path

    def _own_closure(self, path: Ty) -> Ty | None:
        """Until an `impl Trait` is revealed, a function mentions no closures but its own."""
        written = [part.name for part in types.segments(path)]
        count = next((count for count, name in enumerate(reversed(written)) if not name.startswith("{")), 0)
        function = self.context.function
        if not count or written[-count - 1] != function.rpartition("::")[2]:
            return None
        own = (Ty("parameter", name) for name in self.context.parameters.values())
        return Ty("closure", "::".join([function, *written[-count:]]), tuple(own))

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
        return tuple(argument for argument in self.until(close, self._argument) if argument is not None)

    def _argument(self) -> Ty | None:
        if found := self.match(_BINDING):
            return Ty("binding", found[1], (self.type(),))
        return None if self.region() else self.type()

    def path(self) -> Ty:
        path = self._root
        while True:
            if self.take("<"):
                path = self._impl()
            else:
                name = self.need(_NAME)[1]
                generic = self.take("<") or (not self.sees("::<impl ") and self.take("::<"))
                generic = generic or (self._sees_anonymous_argument() and self.take("::<"))
                name = self.context.renamed.get(name, name)
                path = Ty("segment", name, (path, *(self._arguments(">") if generic else ())))
            if not self.take("::"):
                return path

    def _sees_anonymous_argument(self) -> bool:
        """Tell `f::<impl Copy>` from `module::<impl Type>::f`."""
        return any(self.sees((f"::<{name}>", f"::<{name},")) for name in self._anonymous)

    def _impl(self) -> Ty:
        if not any(self.sees((f"{name} as ", f"{name}>")) for name in self._anonymous):
            self._keyword("impl")
        parts = [self.type()]
        if self.take(" as "):
            parts.append(self.path())
        elif self.take(" for "):
            parts.insert(0, self.type())
        self.expect(">")
        return Ty("impl", "", (*parts,))
