"""What happens to the result of `main` and of a test."""

from ...core import ir
from ...diagnostics import InputError
from .. import refusal
from ..read import types
from ..read.items import Instance
from ..read.types import Ty
from . import formatting
from .builder import Slot
from .calls import Caller
from .destructors import drop
from .layout import ARGUMENTS
from .worklist import Role

_DEBUG = "std::fmt::Debug"
_ONE_PLACEHOLDER = b"\xc0\x00"


def end_entry(caller: Caller, role: Role | None, result: Slot) -> None:
    code, type_ = caller.code, result.type
    if role not in ("main", "test") or type_ in (types.UNIT, types.NEVER):
        return
    if type_.name == "std::result::Result":
        for variant in code.each_variant(result.place, 2):
            [field] = code.fields(result, variant)
            if variant == 0:
                end_entry(caller, role, field)
            elif role == "test":
                code.stop(ir.Fail("the test returned an `Err`", code.span))
            elif not formatting.is_inert(caller, _DEBUG, field.type):
                text = code.local(ARGUMENTS)
                formatting.make(caller, _ONE_PLACEHOLDER, [formatting.Argument(_DEBUG, code.borrow(field))], text)
                caller.call_for(Instance("std::io::_eprint"), [text.take()])
            if variant == 1:
                drop(caller, field)
    elif role == "test" or caller.resolver.traits.written(Ty("trait", "std::process::Termination", (type_,))):
        raise InputError(refusal.LIBRARY, f"`{type_}` as the result of `main` or of a test is not supported")
