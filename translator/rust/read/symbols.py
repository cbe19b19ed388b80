"""Read a symbol in Rust's v0 mangling, which names an instance in full: its impl, its trait and its arguments.

The grammar is in the rustc book, under "v0 Symbol Format".
"""

import re
from collections.abc import Callable
from typing import NamedTuple, NoReturn, TypeVar

from ... import limits
from ...diagnostics import InputError
from . import types
from .names import Names
from .types import Ty

T = TypeVar("T")

_BASIC = {
    **{"a": "i8", "s": "i16", "l": "i32", "x": "i64", "n": "i128", "i": "isize", "b": "bool", "c": "char", "e": "str"},
    **{"h": "u8", "t": "u16", "m": "u32", "y": "u64", "o": "u128", "j": "usize", "d": "f64", "f": "f32", "z": "!"},
}
_UNNAMED = {"C": "closure", "c": "constructor", "K": "constant", "k": "constant", "S": "shim"}
_DIGITS = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
_NUMBER = re.compile(r"([0-9a-zA-Z]*)_")
_LENGTH = re.compile(r"(u?)(0|[1-9][0-9]*)_?")
_VALUE = re.compile(r"(n?)([0-9a-f]*)_")
_ANY = Ty("foreign")


class Symbol(NamedTuple):
    """A closure or a shim has the types of the function that it is in."""

    definition: str  # exact for the user's code; for the library's, only if it is no member of an impl
    subject: Ty | None = None  # `Self`, in a member of an impl or a trait
    trait: Ty | None = None  # a `trait` term
    arguments: tuple[Ty, ...] = ()  # its own
    text: str = ""


class _Path(NamedTuple):
    crate: str
    names: tuple[str, ...] = ()
    subject: Ty | None = None
    trait: Ty | None = None
    arguments: tuple[Ty, ...] = ()
    holder: bool = False  # an impl or a trait, whose member comes next


class _Unreadable(Exception):
    pass


def read_symbol(text: str, naming: Names) -> Symbol | None:
    """Nothing for a form that we do not know."""
    try:
        reader = _Reader(text, naming)
        reader.expect("_R")
        path = reader.path()
        return Symbol(naming.definition(path.crate, path.names), path.subject, path.trait, path.arguments, text)
    except (_Unreadable, InputError, UnicodeError):
        return None


class _Reader:
    def __init__(self, text: str, naming: Names) -> None:
        self._text, self._naming = text, naming
        self._position = self._depth = 0
        self._earlier: dict[tuple[int, object], object] = {}

    def _fail(self) -> NoReturn:
        raise _Unreadable

    def _take(self, text: str) -> bool:
        found = self._text.startswith(text, self._position)
        self._position += len(text) * found
        return found

    def expect(self, text: str) -> None:
        if not self._take(text):
            self._fail()

    def _next(self) -> str:
        self._position += 1
        return self._text[self._position - 1 : self._position] or self._fail()

    def _match(self, pattern: re.Pattern[str]) -> re.Match[str]:
        found = pattern.match(self._text, self._position) or self._fail()
        self._position = found.end()
        return found

    def _number(self) -> int:
        digits, number = self._match(_NUMBER)[1], 0
        for digit in digits:
            number = number * 62 + _DIGITS.index(digit)
        return number + bool(digits)

    def _tagged(self, tag: str) -> int:
        return self._number() + 1 if self._take(tag) else 0

    def _name(self) -> str:
        encoded, length = self._match(_LENGTH).groups()
        name = self._text[self._position : self._position + int(length)]
        self._position += int(length)
        if not encoded:
            return name
        plain, mark, rest = name.rpartition("_")
        return f"{plain}{'-' * bool(mark)}{rest}".encode().decode("punycode")

    def _back(self, read: Callable[[], T]) -> T:
        """A reference to an earlier part. Each is read once, since they can nest to a size far beyond the text's."""
        target = self._number() + len("_R")
        key = (target, read.__name__)
        if key not in self._earlier:
            self._depth += 1
            if target >= self._position or self._depth > limits.NESTING:
                self._fail()
            after, self._position = self._position, target
            self._earlier[key] = read()
            self._position, self._depth = after, self._depth - 1
        return self._earlier[key]  # pyright: ignore[reportReturnType]

    def _list(self, read: Callable[[], Ty | None]) -> tuple[Ty, ...]:
        found: list[Ty | None] = []
        while not self._take("E"):
            found.append(read())
        return tuple(term for term in found if term is not None)

    def path(self) -> _Path:
        match self._next():
            case "C":
                number = self._tagged("s")
                return _Path(f"{self._name()}[{number >> 48:04x}]")
            case "N":
                return self._nested(self._next())
            case "M" | "X" as tag:
                number, module, subject = self._tagged("s"), self.path(), self._type()
                trait = self._trait(subject, self.path()) if tag == "X" else None
                return _Path(module.crate, (*module.names, f"{{impl#{number}}}"), subject, trait, (), True)
            case "Y":
                subject, trait = self._type(), self.path()
                return _Path(trait.crate, trait.names, subject, self._trait(subject, trait), (), True)
            case "I":
                return self.path()._replace(arguments=self._list(self._argument))
            case "B":
                return self._back(self.path)
        self._fail()

    def _nested(self, namespace: str) -> _Path:
        parent, number, name = self.path(), self._tagged("s"), self._name()
        if namespace in _UNNAMED:
            return parent._replace(names=(*parent.names, f"{{{_UNNAMED[namespace]}#{number}}}"), holder=False)
        names = (*parent.names, f"{name}#{number}" if number else name) if name else parent.names
        return _Path(parent.crate, names, parent.subject, parent.trait) if parent.holder else _Path(parent.crate, names)

    def _trait(self, subject: Ty, path: _Path) -> Ty:
        return Ty("trait", self._naming.definition(path.crate, path.names), (subject, *path.arguments))

    def _argument(self) -> Ty | None:
        if self._tagged("L"):
            return None
        return self._value() if self._take("K") else self._type()

    def _value(self) -> Ty:
        if self._take("B"):
            return self._back(self._value)
        if self._take("p"):
            return _ANY
        type_ = self._type()
        sign, digits = self._match(_VALUE).groups()
        return Ty("value", str(int(digits or "0", 16) * (-1 if sign else 1)), (type_,))

    def _type(self) -> Ty:
        tag = self._next()
        if tag in _BASIC:
            return Ty("primitive", _BASIC[tag])
        match tag:
            case "u":
                return types.UNIT
            case "p":
                return _ANY
            case "R" | "Q":
                self._tagged("L")
                return types.reference(self._type(), tag == "Q")
            case "P" | "O":
                return Ty("raw", "const" if tag == "P" else "mut", (self._type(),))
            case "A":
                return Ty("array", "", (self._type(), self._value()))
            case "S":
                return Ty("slice", "", (self._type(),))
            case "T":
                return Ty("tuple", "", self._list(self._type))
            case "F":
                return self._pointer()
            case "D":
                return self._object()
            case "B":
                return self._back(self._type)
        self._position -= 1
        return self._defined()

    def _defined(self) -> Ty:
        start = self._position
        path = self.path()
        name = self._naming.definition(path.crate, path.names)
        if path.names and path.names[-1].startswith("{closure"):
            return Ty("closure", name)
        return Ty("adt", name, path.arguments) if self._namespace(start) == "t" else Ty("item", name)

    def _namespace(self, start: int) -> str:
        """Of the last name in the path that starts there."""
        after, self._position = self._position, start
        while (tag := self._next()) in "IB":
            self._position = self._number() + len("_R") if tag == "B" else self._position
        namespace, self._position = self._next(), after
        return namespace

    def _pointer(self) -> Ty:
        self._tagged("G")
        self._take("U")
        if self._take("K") and not self._take("C"):
            self._name()
        return Ty("pointer", "", (*self._list(self._type), self._type()))

    def _object(self) -> Ty:
        def bound() -> Ty:
            path, bindings = self.path(), list[Ty]()
            while self._take("p"):
                bindings.append(Ty("binding", self._name(), (self._type(),)))
            name = types.principal(self._naming.definition(path.crate, path.names))
            return Ty("dyn", name, (*path.arguments, *bindings))

        self._tagged("G")
        bounds = self._list(bound)
        self._tagged("L")
        return bounds[0] if bounds else self._fail()
