"""An input of a run as a Rust expression. The value has the raw form that `models/input.rs` gives its type."""

from collections.abc import Callable

from ...core.floats import FLOATS
from ...core.values import Data, Value, quoted
from ..read import types
from ..read.types import Ty
from ..resolve import builtin
from .recipes import HOLE, filled
from .spelling import Unavailable, outside
from .surface import Surface

Lend = Callable[[str, bool, bool], str]  # given an expression, whether it is lent mutably, and whether it is constant

_REPEATED = 5  # equal elements, from which on they are written as `[x; n]`
_COLLECTED = ("VecDeque", "LinkedList", "BinaryHeap", "BTreeSet", "HashSet", "BTreeMap", "HashMap")
_UNSTABLE_KINDS = ("FilesystemLoop", "InProgress", "Uncategorized")  # which stable Rust cannot name
_FROM_THE_SYSTEM = (
    "(1..20_000).map(|code| std::io::Error::from_raw_os_error(code).kind())"
    f'.find(|kind| format!("{{:?}}", kind) == "{HOLE}").unwrap()'
)
_RANGES = {
    "Range": "({}..{})",
    "RangeFrom": "({}..)",
    "RangeTo": "(..{})",
    "RangeToInclusive": "(..={})",
    "RangeFull": "(..)",
}


class Literals:
    def __init__(self, surface: Surface, home: Callable[[str], str], lend: Lend) -> None:
        self._surface, self._home, self._lend = surface, home, lend

    def of(self, value: Value, type_: Ty, nested: bool = False) -> str:
        """Where it is `nested`, an array does not turn into a slice by itself."""
        if isinstance(value, int) and types.is_word(type_):
            return _scalar(value, type_)
        if type_.kind in ("&", "&mut"):
            return self._reference(value, type_.args[0], type_.kind == "&mut", nested)
        if type_.kind == "tuple":
            parts = self._all(value, type_.args)
            return f"({', '.join(parts)}{',' * (len(parts) == 1)})"
        if type_.kind == "array":
            return self._list(value, type_.args[0])
        return self._of_library(value, type_) or self._variant(value, type_)

    def _all(self, value: Value, parts: tuple[Ty, ...]) -> list[str]:
        return [self.of(*pair, nested=True) for pair in zip(_items(value), parts, strict=True)]

    def _list(self, value: Value, element: Ty) -> str:
        items = _items(value)
        if len(items) >= _REPEATED and len(set(items)) == 1 and types.is_word(element):
            return f"[{self.of(items[0], element)}; {len(items)}]"
        return f"[{', '.join(self.of(item, element, nested=True) for item in items)}]"

    def _reference(self, value: Value, target: Ty, mutable: bool, nested: bool) -> str:
        if target is types.STR:
            return self._lend(f"String::from({_text(value)})", True, False) + "[..]" if mutable else _text(value)
        is_constant = not mutable and all(_is_constant(part) for part in target.walk())
        if target.kind == "slice":
            return self._lend(self._list(value, target.args[0]), mutable, is_constant) + "[..]" * nested
        return self._lend(self.of(value, target, nested=True), mutable, is_constant)

    def _of_library(self, value: Value, type_: Ty) -> str | None:
        name = type_.name.rpartition("::")[2] if type_.name.startswith("std::") else ""
        match name, type_.args:
            case "String", _:
                return f"String::from({_text(value)})"
            case "Vec", (element,):
                return f"vec!{self._list(value, element)}"
            case "Box", (target,) if target is types.STR:
                return f"Box::<str>::from({_text(value)})"
            case "Box", (target,) if target.kind == "slice":
                return f"vec!{self._list(value, target.args[0])}.into_boxed_slice()"
            case "Box", (target,):
                return f"Box::new({self.of(value, target, nested=True)})"
            case "NonZero", (number,):
                return f"std::num::NonZero{number.name.capitalize()}::new({value}).unwrap()"
            case "ErrorKind", _ if isinstance(value, int):
                kinds = self._surface.layout.variants(type_)
                kind = kinds[min(value, len(kinds) - 1)].name
                return _FROM_THE_SYSTEM.replace(HOLE, kind) if kind in _UNSTABLE_KINDS else f"{type_.name}::{kind}"
            case "Duration", _:
                return "std::time::Duration::new({}, {})".format(*_items(value))
            case "SystemTime", _:
                seconds, nanoseconds = (int(part) for part in _items(value) if isinstance(part, int))
                sign = "-" if seconds < 0 else "+"
                whole = f"std::time::UNIX_EPOCH {sign} std::time::Duration::from_secs({abs(seconds)})"
                return f"({whole}{f' + std::time::Duration::new(0, {nanoseconds})' * bool(nanoseconds)})"
            case _ if name in _COLLECTED:
                element = Ty("tuple", "", type_.args[:2]) if name.endswith("Map") else type_.args[0]
                holes = ", ".join("_" * len(type_.args))
                return f"vec!{self._list(value, element)}.into_iter().collect::<std::collections::{name}<{holes}>>()"
            case _ if name in _RANGES and isinstance(value, Data):
                return _RANGES[name].format(*self._all(value.fields, type_.args * len(value.fields)))
        return type_.name if type_.name == builtin.PHANTOM else None

    def _variant(self, value: Value, type_: Ty) -> str:
        if not isinstance(value, Data):
            raise Unavailable(f"a `{type_}` cannot be written")
        fields = self._surface.layout.variants(type_)[value.variant].fields
        template = self._home(outside(self._surface.spelling.variant(type_, value.variant, [HOLE] * len(fields))))
        return filled(template, self._all(value.fields, fields))


def _items(value: Value) -> tuple[Value, ...]:
    assert isinstance(value, tuple)
    return value


def _text(value: Value) -> str:
    return quoted([code for code in _items(value) if isinstance(code, int)], '"')


def _is_constant(type_: Ty) -> bool:
    return type_.kind in ("primitive", "&", "tuple", "array", "slice", "value") and type_ not in types.IEEE


def _scalar(number: int, type_: Ty) -> str:
    if type_ in types.IEEE:
        return FLOATS[types.IEEE[type_]].literal(number)
    if type_ is types.BOOL:
        return str(bool(number)).lower()
    if type_ is types.CHAR:
        return quoted([number], "'")
    low, high = types.bounds(type_)
    return f"{type_}::{'MAX' if number > 0 else 'MIN'}" if abs(number) > 255 and number in (low, high) else str(number)
