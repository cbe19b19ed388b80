"""Find the type behind an `impl Trait` result: that of a value which its function stores under it."""

from collections.abc import Iterator

from ..diagnostics import InputError
from . import mir, refusal, types
from .catalog import Catalog
from .types import Ty

_COMPARISONS = ("Eq", "Ne", "Lt", "Le", "Gt", "Ge")


def hidden_type(catalog: Catalog, opaque: str) -> Ty:
    """In terms of the function's own generic parameters."""
    function = catalog.around(opaque)
    if function is not None:
        body = catalog.body(function.path)
        own = tuple(Ty("parameter", parameter.name) for parameter in catalog.parameters(function))
        for block in body.blocks.values():
            for line in block:
                target, stored = mir.written(line.action), _stored(catalog, line.action, body, own)
                for found in _under(opaque, target and _place_type(target, body), stored):
                    return found
    raise InputError(refusal.TYPE, f"the type behind the `impl Trait` of `{opaque.rpartition('::')[0]}` is not known")


def _under(opaque: str, declared: Ty | None, stored: Ty | None) -> Iterator[Ty]:
    if declared is None or stored is None or declared is stored:
        return
    if (declared.kind, declared.name) == ("opaque", opaque):
        if stored.kind != "foreign" and stored is not types.NEVER and stored.name != opaque:
            yield stored
    elif (declared.kind, declared.name, len(declared.args)) == (stored.kind, stored.name, len(stored.args)):
        for pair in zip(declared.args, stored.args, strict=True):
            yield from _under(opaque, *pair)


def _place_type(place: mir.Place, body: mir.Body) -> Ty:
    type_ = body.locals[place.local]
    for step in place.steps:
        if step.kind != "variant":
            inner = type_.args[1:] if type_.kind == "segment" else type_.args
            type_ = step.type or (inner[0] if inner and type_.kind != "opaque" else Ty("foreign"))
    return type_


def _operand_type(catalog: Catalog, operand: mir.Operand, body: mir.Body) -> Ty:
    if isinstance(operand, mir.Read):
        return _place_type(operand.place, body)
    if operand.kind == "path" and (name := types.plain_name(operand.type)) in catalog.crate.bodies:
        return catalog.body(name).locals[0]
    return operand.type if operand.kind in ("scalar", "empty", "bytes") else Ty("foreign")


def _stored(catalog: Catalog, action: mir.Action, body: mir.Body, own: tuple[Ty, ...]) -> Ty | None:
    parts = tuple(_operand_type(catalog, operand, body) for operand in mir.operands(action))
    if isinstance(action, mir.Call):
        signature = parts[0].args[0] if parts[0].kind == "item" else parts[0]
        return signature.args[-1] if signature.kind == "pointer" else None
    match action.value if isinstance(action, mir.Assign) else None:
        case mir.Borrow(place, mutable):
            return Ty("&mut" if mutable else "&", "", (_place_type(place, body),))
        case mir.Cast(_, type_):
            return type_
        case mir.Operation(name) if name in _COMPARISONS:
            return types.BOOL
        case mir.Aggregate("tuple"):
            return Ty("tuple", "", parts)
        case mir.Aggregate("array" | "repeat", _, length) if parts:
            return Ty("array", "", (parts[0], length or Ty("value", str(len(parts)), (types.USIZE,))))
        case mir.Aggregate("closure", closure=closure):
            return Ty("closure", closure, own)
        case mir.Aggregate("adt", _, Ty() as path):
            enum = catalog.type(_declared_name(path.args[0]))
            return path.args[0] if enum and enum.kind == "enum" else path
        case mir.Aggregate():
            return None
    return parts[0] if parts else None


def _declared_name(path: Ty) -> str:
    name = types.plain_name(path)
    return types.library_name(name.split("::")[1:]) if name.startswith("std::") else name
