"""Recipes for the library's types that are no inputs by themselves."""

from collections.abc import Callable

from ..read import types
from ..read.types import Ty, reference
from .instances import owner_of, vector
from .recipes import HOLE, NOTHING, Bind, Choice, Form, Recipe, Then, Variable, choice
from .spelling import Unavailable
from .surface import Surface

_BYTES, _TEXT = vector(types.PRIMITIVES["u8"]), reference(types.STR)
_CONSTANTS = {
    "std::fmt::Error": "std::fmt::Error",
    "std::hash::RandomState": "std::hash::RandomState::new()",
    "std::num::TryFromIntError": "<u8 as std::convert::TryFrom<i8>>::try_from(-1).unwrap_err()",
}
# Every such error is that of this call, on some argument.
_ERRORS = {
    "std::num::ParseIntError": (f"{HOLE}.parse::<std::num::NonZeroI8>()", _TEXT),
    "std::num::ParseFloatError": (f"{HOLE}.parse::<f64>()", _TEXT),
    "std::str::ParseBoolError": (f"{HOLE}.parse::<bool>()", _TEXT),
    "std::str::Utf8Error": (f"std::str::from_utf8({HOLE})", reference(Ty("slice", "", _BYTES.args))),
    "std::string::FromUtf8Error": (f"std::string::String::from_utf8({HOLE})", _BYTES),
}
_IO_ERROR = "std::io::Error"
_SHARING = r"::\s*(strong_count|weak_count|try_unwrap|into_inner|get_mut|make_mut|unwrap_or_clone|downgrade|ptr_eq)\b"
_IO_KIND = "std::io::ErrorKind"
_UNSTABLE_KINDS = ("FilesystemLoop", "InProgress", "Uncategorized")
_FURTHER = ("clone", "downgrade")
# What tells the values that are made here from the others.
_TELLING = {_IO_ERROR: r"\b(raw_os_error)\b", "std::rc::Rc": _SHARING, "std::sync::Arc": _SHARING}


def telling(type_: Ty, surface: Surface) -> str:
    return surface.words.mention(_TELLING[type_.name])


def _kinds(surface: Surface) -> list[str]:
    """Those that the crate names, and one that stands for the rest."""
    variants = surface.layout.variants(Ty("adt", _IO_KIND)) if surface.words.mention(r"\b(kind)\b") else ()
    stable = dict.fromkeys(("Other", *(one.name for one in variants if one.name not in _UNSTABLE_KINDS)))
    named = [name for name in stable if surface.words.mention(rf"\b({name})\b")]
    return [*[name for name in stable if name not in named][:1], *named]


def recipe(type_: Ty, value: Callable[[Ty], Recipe], surface: Surface) -> tuple[Recipe, bool]:
    """The second result says that it makes samples, and not every value."""
    spelling = surface.spelling
    if type_.name in _CONSTANTS:
        return Form(_CONSTANTS[type_.name]), False
    if type_.name == _IO_ERROR:
        kind, forms = choice([Form(f"{_IO_KIND}::{name}") for name in _kinds(surface)]), [f"from({HOLE})"]
        forms += [f"new({HOLE}, std::fmt::Error)"] * bool(surface.words.mention(r"\b(get_ref|into_inner)\b"))
        return choice([Form(f"{_IO_ERROR}::{form}", (kind,)) for form in forms]), True
    if type_.name in _ERRORS:
        (template, argument), error = _ERRORS[type_.name], Variable("error")
        return Bind((error,), Form(template, (value(argument),)), error, f"std::result::Result::Err({HOLE})"), False
    match type_.name, type_.args:
        case "std::vec::IntoIter", (element,):
            return Form(f"{HOLE}.into_iter()", (value(vector(element)),)), False
        case "std::slice::Iter", (element,):
            return Form(f"<[_]>::iter({HOLE})", (value(reference(Ty("slice", "", (element,)))),)), False
        case (("std::str::Chars" | "std::str::Bytes" | "std::str::CharIndices"), _):
            method = {"Chars": "chars", "Bytes": "bytes"}.get(type_.name.rpartition("::")[2], "char_indices")
            rest, start = Variable("rest"), Form(f"{HOLE}.{method}()", (value(_TEXT),))
            ends = ("next", "next_back")[: 1 + (method == "bytes")]  # which may cut a character
            step = choice([Then(Form(f"{HOLE}.{end}()", (rest,)), NOTHING) for end in ends])
            return Bind((rest,), start, Then(step, rest, repeated=True)), False
        case "std::borrow::Cow", (target,):
            forms = (("Owned", owner_of(target)), ("Borrowed", reference(target)))
            head = f"std::borrow::Cow::<{spelling.type(target)}>"
            return Choice(tuple(Form(f"{head}::{name}({HOLE})", (value(part),)) for name, part in forms)), False
        case "std::ops::RangeInclusive", (limit,):
            range_, start = Variable("range"), Form(f"({HOLE}..={HOLE})", (value(limit), value(limit)))
            step = Choice((NOTHING, Then(Form(f"{HOLE}.next()", (range_,)), NOTHING)))  # which may exhaust it
            return Bind((range_,), start, Then(step, range_), spelled=spelling.type(type_)) if types.is_scalar(
                limit
            ) else start, False
        case (("std::rc::Rc" | "std::sync::Arc"), (target,)) if (
            target.kind not in ("dyn", "slice") and target is not types.STR
        ):
            pointer, new = Variable("shared"), Form(f"{type_.name}::new({HOLE})", (value(target),))
            if not telling(type_, surface):
                return new, True
            others = [Form(f"std::mem::forget({type_.name}::{one}(&{HOLE}))", (pointer,)) for one in _FURTHER]
            return Bind((pointer,), new, Then(choice([*others]), pointer, repeated=True)), True
    raise Unavailable(f"an arbitrary value of type `{type_}` is not supported")
