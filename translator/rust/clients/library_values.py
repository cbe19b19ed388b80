"""Recipes for the library's types that are no inputs by themselves."""

from collections.abc import Callable

from ..read import types
from ..read.types import Ty, reference
from .instances import owner_of, vector
from .leaks import IO_ERROR
from .objects import IO_KIND, any_error
from .recipes import HOLE, NOTHING, Bind, Choice, Form, Recipe, Then, Variable, choice
from .spelling import Unavailable
from .surface import Surface

_BYTES, _TEXT = vector(types.PRIMITIVES["u8"]), reference(types.STR)
_FIXED = {
    "std::fmt::Error": ["std::fmt::Error"],
    "std::hash::RandomState": ["std::hash::RandomState::new()"],  # whose keys are an open choice
    "std::num::TryFromIntError": [
        f"<{target} as std::convert::TryFrom<i16>>::try_from({number}).unwrap_err()"
        for target, number in (("u8", -1), ("u8", 256), ("std::num::NonZeroI16", 0))
    ],
}
# Every such error is that of this call, on some argument.
_ERRORS = {
    "std::num::ParseIntError": (f"{HOLE}.parse::<std::num::NonZeroI8>()", _TEXT),
    "std::num::ParseFloatError": (f"{HOLE}.parse::<f64>()", _TEXT),
    "std::str::ParseBoolError": (f"{HOLE}.parse::<bool>()", _TEXT),
    "std::str::Utf8Error": (f"std::str::from_utf8({HOLE})", reference(Ty("slice", "", _BYTES.args))),
    "std::string::FromUtf8Error": (f"std::string::String::from_utf8({HOLE})", _BYTES),
}
_SHARING = r"::\s*(strong_count|weak_count|try_unwrap|into_inner|get_mut|make_mut|unwrap_or_clone|downgrade|ptr_eq)\b"
_FURTHER = ("clone", "downgrade")


def recipe(type_: Ty, value: Callable[[Ty], Recipe], surface: Surface) -> Recipe:
    """It makes every value, but for `doubts.of_library`."""
    spelling = surface.spelling
    if type_.name in _FIXED:
        return choice([Form(template) for template in _FIXED[type_.name]])
    if type_.name == IO_ERROR:
        kind = value(IO_KIND)
        bare = Form(f"{IO_ERROR}::from({HOLE})", (kind,))
        return Choice((bare, Form(f"{IO_ERROR}::new({HOLE}, {HOLE})", (kind, any_error(value)))))
    if type_.name in _ERRORS:
        (template, argument), error = _ERRORS[type_.name], Variable("error")
        return Bind((error,), Form(template, (value(argument),)), error, f"std::result::Result::Err({HOLE})")
    match type_.name, type_.args:
        case "std::vec::IntoIter", (element,):
            return Form(f"{HOLE}.into_iter()", (value(vector(element)),))
        case "std::slice::Iter", (element,):
            return Form(f"<[_]>::iter({HOLE})", (value(reference(Ty("slice", "", (element,)))),))
        case (("std::str::Chars" | "std::str::Bytes" | "std::str::CharIndices"), _):
            method = {"Chars": "chars", "Bytes": "bytes"}.get(type_.name.rpartition("::")[2], "char_indices")
            rest, start = Variable("rest"), Form(f"{HOLE}.{method}()", (value(_TEXT),))
            ends = ("next", "next_back")[: 1 + (method == "bytes")]  # which may cut a character
            step = choice([Then(Form(f"{HOLE}.{end}()", (rest,)), NOTHING) for end in ends])
            return Bind((rest,), start, Then(step, rest, repeated=True))
        case "std::borrow::Cow", (target,):
            forms = (("Owned", owner_of(target)), ("Borrowed", reference(target)))
            head = f"std::borrow::Cow::<{spelling.type(target)}>"
            return Choice(tuple(Form(f"{head}::{name}({HOLE})", (value(part),)) for name, part in forms))
        case "std::ops::RangeInclusive", (limit,):
            range_, start = Variable("range"), Form(f"({HOLE}..={HOLE})", (value(limit), value(limit)))
            step = Choice((NOTHING, Then(Form(f"{HOLE}.next()", (range_,)), NOTHING)))  # which may exhaust it
            stepped = Bind((range_,), start, Then(step, range_), spelled=spelling.type(type_))
            return stepped if types.is_scalar(limit) else start
        case (("std::rc::Rc" | "std::sync::Arc"), (target,)) if (
            target.kind not in ("dyn", "slice") and target is not types.STR
        ):
            pointer, new = Variable("shared"), Form(f"{type_.name}::new({HOLE})", (value(target),))
            if not surface.words.mention(_SHARING):  # the others serve only to find a failure
                return new
            others = [Form(f"std::mem::forget({type_.name}::{one}(&{HOLE}))", (pointer,)) for one in _FURTHER]
            return Bind((pointer,), new, Then(choice([*others]), pointer, repeated=True))
    raise Unavailable(f"an arbitrary value of type `{type_}` is not supported")
