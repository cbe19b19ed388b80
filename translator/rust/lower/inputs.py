"""Arbitrary values: the results of `rand…()` and `kani::any()`, and the entry's arguments.

A `String` or a `HashMap` has fields that are not arbitrary. It is made, or cooked, from a raw value that is, as
`models/input.rs` says. So is whatever holds one.
"""

from ... import limits
from ...core import ir
from ...core import types as core
from ...diagnostics import InputError
from .. import refusal
from ..read import types
from ..read.items import Instance
from ..read.names import in_library
from ..read.types import Ty
from ..resolve import builtin
from ..resolve.builtin import ARBITRARY
from . import vectors
from .builder import Slot, Value, expect_type
from .calls import Caller
from .conventions import CLIENT
from .layout import ITEMS, RAW, TEXT, Layout, array_length, element, is_address, is_open, is_unsized
from .worklist import Worklist

FORMATTER = types.reference(Ty("adt", "std::fmt::Formatter"), mutable=True)

_INPUT = "std::input::Input"
# Their buffer can become that of a vector.
_WITH_BUFFER = ("std::collections::vec_deque::VecDeque", "std::collections::binary_heap::BinaryHeap")
# Only their models have a field that takes room.
_WITHOUT_SIZE = ("std::num::TryFromIntError", "std::iter::Empty")
# The library's types of which every value that the model allows is a value that Rust allows.
OPEN = (
    *(types.BOX, builtin.VEC, builtin.PHANTOM, TEXT.name, "std::option::Option", "std::result::Result"),
    *("std::cmp::Ordering", "std::cmp::Reverse", "std::num::Wrapping", "std::num::Saturating", "std::ops::Bound"),
    *(
        "std::ops::Range",
        "std::ops::RangeFrom",
        "std::ops::RangeTo",
        "std::ops::RangeToInclusive",
        "std::ops::RangeFull",
    ),
)
# For a proof alone, any fields may stand for these. Their models keep no state elsewhere, as a cell or a table does.
_SELF_CONTAINED = (
    *("std::borrow::Cow", "std::slice::", "std::str::", "std::iter::", "std::char::", "std::array::", "std::option::"),
    *("std::vec::IntoIter", "std::ops::RangeInclusive", "std::num::", "std::string::FromUtf", "std::fmt::Error"),
)


def _recipe(work: Worklist, type_: Ty) -> Ty | None:
    """What the models make a value of this type from, where it is not simply arbitrary."""
    target = types.pointee(type_)
    closed = type_.kind == "adt" and in_library(type_.name) and type_.name not in OPEN
    if not (closed or type_ is FORMATTER or (target and is_unsized(target))):
        return None
    work.layout.require(type_)
    trait = Ty("trait", _INPUT, (type_,))
    if not work.resolver.traits.choices(trait):
        if work.layout.any_fields and type_.kind == "adt" and type_.name.startswith(_SELF_CONTAINED):
            return None
        raise _not_arbitrary(type_)
    return work.resolver.traits.project(trait, "Raw")


def ingredients(work: Worklist, type_: Ty) -> list[Ty]:
    """The type, and those of all the values that an arbitrary one is made from."""
    found = [type_]
    for current in found:
        recipe = _recipe(work, current)
        found += [
            part for part in dict.fromkeys([recipe] if recipe else work.layout.parts(current)) if part not in found
        ]
        if len(found) > limits.TYPE_SIZE:
            raise types.too_large()
    return found


def check_input(work: Worklist, type_: Ty, references: bool) -> None:
    for part in ingredients(work, type_):
        work.layout.require(part)
        if work.layout.capacities and part.name in _WITH_BUFFER:
            raise vectors.refuse_input()
        if part.name == builtin.VEC and part.kind == "adt" and has_no_size(work.layout, part.args[0]):
            message = f"any number of `{part.args[0]}` is not supported as an input, since no memory limits it"
            raise InputError(refusal.INPUT, message)
        if is_open(part) or is_unsized(part) or part.kind in ("closure", "item"):
            raise _not_arbitrary(part)
        if part.kind in ("&", "&mut") and not references:
            raise InputError(
                refusal.INPUT,
                f"an arbitrary value of type `{type_}` is not supported, since it holds a reference",
                help="make an arbitrary value and borrow it, or take the reference as an argument of the entry",
            )
    lowered = work.layout.lower(raw_type(work, type_))
    if not core.TypeFacts(work.layout.adts).inhabited(lowered):
        raise InputError(refusal.INPUT, f"the type `{type_}` has no values to choose from")


def has_no_size(layout: Layout, type_: Ty) -> bool:
    """Whether its values may take no memory in the real program, so that nothing limits how many a vector holds."""
    if type_.kind == "adt" and type_.name in _WITHOUT_SIZE:
        return True
    if type_.kind == "array" or is_address(type_):  # a real cell holds its content
        return (type_.kind == "array" and array_length(type_) == 0) or has_no_size(layout, type_.args[0])
    if is_open(type_):
        return False
    layout.lower(type_)
    inhabited = core.TypeFacts(layout.adts).inhabited
    variants = [one for one in layout.variants(type_) if all(inhabited(layout.lower(field)) for field in one.fields)]
    return len(variants) == 1 and all(has_no_size(layout, field) for field in variants[0].fields)


def holds_references(work: Worklist, type_: Ty) -> bool:
    """Whether its raw value does, which only an entry's argument may."""
    return any(part.kind in ("&", "&mut") for part in work.layout.inside(raw_type(work, type_)))


def _not_arbitrary(type_: Ty) -> InputError:
    return InputError(refusal.INPUT, f"an arbitrary value of type `{type_}` is not supported")


def raw_type(work: Worklist, type_: Ty) -> Ty:
    """The type that stands for this one among inputs. For most types that is the same."""
    if not any(_recipe(work, part) or work.layout.has_capacity(part) for part in ingredients(work, type_)):
        return type_
    if work.layout.has_capacity(type_):
        return Ty("adt", ITEMS, (raw_type(work, type_.args[0]),))
    if recipe := _recipe(work, type_):
        return raw_type(work, recipe)
    if target := types.pointee(type_):
        return Ty("adt", types.BOX, (raw_type(work, target),))
    if type_.kind == "tuple" or element(type_):
        return Ty(
            type_.kind, type_.name, tuple(part if part.kind == "value" else raw_type(work, part) for part in type_.args)
        )
    twin = Ty("adt", RAW, (type_,))
    if not work.layout.is_lowered(twin):
        work.layout.lower(twin)
        for variant in work.layout.variants(type_):
            fields = tuple(raw_type(work, field) for field in variant.fields)
            work.layout.add_variant(twin, variant.name, variant._replace(fields=fields))
    return twin


def cook(caller: Caller, raw: Value, result: Slot) -> None:
    if raw.type is result.type:
        caller.code.store(result, raw)
    else:
        expect_type(raw.type, raw_type(caller.work, result.type))
        caller.call_generated("cook", f"<{result.type}>::from_input", _cook, [raw], result)


def _cook(caller: Caller, parameters: list[Slot], result: Slot) -> None:
    code, type_, [raw] = caller.code, result.type, parameters

    def cooked(part: Slot, wanted: Ty) -> Value:
        cook(caller, part.take(), slot := code.local(wanted))
        return slot.take()

    if recipe := _recipe(caller.work, type_):
        method = caller.resolver.traits.select_model(Ty("trait", _INPUT, (type_,)), "cook").member("cook")
        caller.call_instance(method, [cooked(raw, recipe)], result)
    elif target := types.pointee(type_):
        content = cooked(raw.deref(), target)
        if type_.kind == "adt":
            code.assign(result, ir.Build((content.operand,)))
        else:
            code.borrow_into(result, code.boxed(content))
    elif item := element(type_):
        items = vectors.make(code, Ty("adt", builtin.VEC, raw.type.args[:1]), raw.take().operand)
        if raw.type.args[0] is not item:
            items = caller.call_for(Instance("std::input::cook_each", (raw.type.args[0], item)), [items])
        code.assign(result, (vectors.converted(code, items, type_) or items).operand)
        vectors.widen(code, result)
    else:
        variants = code.layout.variants(type_)
        for index in code.each_variant(raw.place, len(variants)) if type_.kind == "adt" else [0]:
            pairs = zip(code.fields(raw, index), variants[index].fields, strict=True)
            code.build(result, [cooked(*pair) for pair in pairs], index)


def arbitrary(caller: Caller, result: Slot) -> None:
    code = caller.code
    may_borrow = caller.definition.startswith(CLIENT) and not holds_references(caller.work, result.type)
    check_input(caller.work, result.type, references=may_borrow)
    raw = raw_type(caller.work, result.type)
    if raw is result.type:
        code.assign(result, ir.Arbitrary())
    else:
        cook(caller, code.assign(code.local(raw, code.name_of(result)), ir.Arbitrary()).take(), result)


def _own_any_array(caller: Caller, sequence: Ty) -> Instance | None:
    """Kani makes each array by this method of its element's impl, and each vector from an array."""
    choice = caller.resolver.traits.select(Ty("trait", ARBITRARY, sequence.args[:1]), "any_array")
    if not caller.shared.catalog.value(f"{choice.impl.path}::any_array"):
        return None
    if sequence.kind != "array":
        raise InputError(refusal.INPUT, f"an arbitrary `{sequence}` around an `any_array` is not supported")
    return choice.member("any_array", sequence.args[1:])


def kani_any(caller: Caller, result: Slot) -> None:
    """Any value, but where the user's own `impl Arbitrary` says which."""
    code, traits, type_ = caller.code, caller.resolver.traits, result.type

    def custom(part: Ty) -> bool:
        return bool(traits.user_choices(Ty("trait", ARBITRARY, (part,))))

    def made(part: Ty) -> Value:
        kani_any(caller, slot := code.local(part))
        return slot.take()

    if custom(type_):
        caller.call_instance(traits.select(Ty("trait", ARBITRARY, (type_,)), "any").member("any"), [], result)
    elif not any(map(custom, code.layout.inside(type_))):
        arbitrary(caller, result)
    elif type_.name == types.BOX:
        code.assign(result, ir.Build((made(type_.args[0]).operand,)))
    elif code.layout.has_capacity(type_):
        raise vectors.refuse_input()
    elif element(type_) and custom(type_.args[0]) and (own := _own_any_array(caller, type_)):
        caller.call_instance(own, [], result)
    elif element(type_) and type_ not in code.layout.inside(type_.args[0]):
        items = code.assign(code.local(Ty("slice", "", type_.args[:1])), ir.Build(()))
        count = code.length(result) if type_.kind == "array" else code.compute(types.USIZE, ir.Arbitrary()).operand
        for _ in code.repeatedly(count):
            code.emit(ir.Push(items.place, made(type_.args[0]).operand, code.span))
        code.assign(result, items.take().operand)
    else:
        variants = code.layout.variants(type_)
        recursive = any(type_ in code.layout.inside(field) for field in code.layout.parts(type_))
        if not variants or recursive or _recipe(caller.work, type_):
            raise InputError(refusal.INPUT, f"an arbitrary `{type_}` around an `impl Arbitrary` is not supported")
        # A native run reads the variant's number first too, where there is a choice.
        choice = code.compute(types.USIZE, ir.Arbitrary() if len(variants) > 1 else ir.Const(0)).operand
        code.emit(ir.Assume(code.binary("<", choice, len(variants)), code.span))
        for variant in code.each_number(choice, 0, len(variants) - 1):
            code.build(result, [made(field) for field in variants[variant].fields], variant)
