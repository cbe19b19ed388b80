"""Values as a user sees them: trees without addresses, where a pointer stands for what it points to."""

from __future__ import annotations

import math
import re
import unicodedata

from ..diagnostics import InternalError
from ..records import record
from .floats import FLOATS
from .types import INT, LENGTH, Adt, Adts, Box, Int, MutRef, Pointer, Seq, SharedRef, Tuple, Type, float_width

_SURROGATES = range(0xD800, 0xE000)
_ESCAPES = {"\\": "\\", "\n": "n", "\r": "r", "\t": "t", "\0": "0"}
_LISTED = 8  # equal elements; more are shown as `[x; n]`


@record
class Data:
    variant: int
    fields: tuple[Value, ...] = ()


Value = int | bool | tuple["Value", ...] | Data  # a tuple stands for a sequence too


def pointee(type_: Type) -> Type:
    """The type behind all outer pointers."""
    while isinstance(type_, Pointer):
        type_ = type_.target
    return type_


def gap(type_: Int) -> range:
    """The numbers within the type's bounds that are no values of it."""
    return _SURROGATES if type_.name == "char" else range(0)


def in_range(number: int, type_: Int) -> bool:
    above = type_.low is None or type_.low <= number
    return above and (type_.high is None or number <= type_.high) and number not in gap(type_)


def float_as_json(bits: int, width: int) -> float | str:
    """A number where JSON has one, and else Rust's name for it."""
    literal = FLOATS[width].literal(bits)
    return literal.partition("::")[2] or float(literal)


def float_from_json(data: object, width: int) -> int | None:
    format_ = FLOATS[width]
    if isinstance(data, str):
        if written := re.fullmatch(r"from_bits\((0x[0-9a-f]+)\)", data):
            return int(written[1], 16) if int(written[1], 16) < 2**width else None
        return {"NAN": format_.nan, "INFINITY": format_.infinity, "NEG_INFINITY": format_.encode(-math.inf)}.get(data)
    if type(data) is float:
        return format_.nan if math.isnan(data) else format_.encode(data)
    return format_.from_int(data) if type(data) is int else None


def _escaped(char: int, quote: str) -> str:
    """As Rust's `{:?}` writes it, which also escapes marks that would join the character before."""
    text = chr(char)
    if text in (quote, *_ESCAPES):
        return f"\\{_ESCAPES.get(text, text)}"
    return text if text.isprintable() and unicodedata.category(text) not in ("Mn", "Me") else f"\\u{{{char:x}}}"


def quoted(codes: list[int], quote: str) -> str:
    """A character or a string as Rust source."""
    return f"{quote}{''.join(_escaped(code, quote) for code in codes)}{quote}"


def _is_str(pointer: Type) -> bool:
    return isinstance(pointer, SharedRef) and isinstance(pointer.target, Seq) and pointer.target.text


def show(value: Value, type_: Type, adts: Adts, language: str) -> str:
    """The value in the syntax of the source language."""

    def text(value: Value, type_: Type) -> str:
        match value, type_:
            case _, Box(target) | MutRef(target) | SharedRef(target):
                if language != "rust":
                    return text(value, target)
                forms = {Box: "Box::new({})", MutRef: "&mut {}", SharedRef: "&{}"}
                return forms[type(type_)].format(text(value, target))
            case bool(), _:
                return "true" if value else "false"
            case int(), Int() if width := float_width(type_):
                return FLOATS[width].literal(value)
            case int(), Int("char"):
                return quoted([value], "'")
            case int(), Int():
                return str(value)
            case tuple(), Seq(element, text=True):
                codes = [code for code in value if isinstance(code, int)]
                codes = (
                    codes
                    if isinstance(element, Int) and element.name == "char"
                    else list(map(ord, bytes(codes).decode(errors="replace")))
                )
                return quoted(codes, '"')
            case (tuple(cells), int(start), int(count)), Tuple((pointer, *numbers)) if numbers == [LENGTH, LENGTH]:
                return text(cells[start : start + count], pointer).removeprefix("&" if _is_str(pointer) else "")
            case tuple(), Seq(element):
                shown = [text(each, element) for each in value]
                if len(shown) > _LISTED and len(set(shown)) == 1:
                    return f"[{shown[0]}; {len(shown)}]"
                return f"[{', '.join(shown)}]"
            case tuple(), Tuple(items):
                return f"({', '.join(map(text, value, items))}{',' * (len(items) == 1)})"
            case Data(index, fields), Adt(name):
                variant = adts[name][index]
                if variant.sealed:
                    is_string = variant.name == "String"
                    return text(fields[0], Seq(INT, text=True)) if is_string else f"{variant.name} {{ .. }}"
                shown = list(map(text, fields, variant.fields))
                if variant.field_names:
                    named = (f"{field}: {part}" for field, part in zip(variant.field_names, shown, strict=True))
                    return f"{variant.name} {{ {', '.join(named)} }}"
                if language != "rust" and len(shown) == 1 and shown[0].startswith("("):
                    return f"{variant.name} {shown[0]}"
                return f"{variant.name}({', '.join(shown)})" if shown else variant.name
            case _:
                raise InternalError(f"{value} is no value of {type_}")

    return text(value, type_)
