"""Recipes for the library's types that are no inputs by themselves."""

from collections.abc import Callable

from ..read import types
from ..read.types import Ty, reference
from .instances import STRING, vector
from .recipes import HOLE, NOTHING, Bind, Choice, Form, Recipe, Then, Variable, choice
from .spelling import Spelling, Unavailable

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
_SAMPLES = {"std::io::Error": "std::io::Error::from(std::io::ErrorKind::Other)"}


def recipe(type_: Ty, value: Callable[[Ty], Recipe], spelling: Spelling) -> tuple[Recipe, bool]:
    """The second result says that it makes one sample, and not every value."""
    if type_.name in _CONSTANTS | _SAMPLES:
        return Form((_CONSTANTS | _SAMPLES)[type_.name]), type_.name in _SAMPLES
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
            owner = STRING if target is types.STR else vector(target.args[0]) if target.kind == "slice" else target
            forms = (("Owned", owner), ("Borrowed", reference(target)))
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
            return Form(f"{type_.name}::new({HOLE})", (value(target),)), True
    raise Unavailable(f"an arbitrary value of type `{type_}` is not supported")
