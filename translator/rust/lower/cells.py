"""The functions of `models/heap.rs`, and the statics that hold a cell."""

from collections.abc import Callable, Hashable

from ...core import ir
from ...diagnostics import InputError
from .. import refusal
from ..read import names, types
from ..read.items import Instance
from ..read.types import Ty
from ..resolve import builtin
from .builder import Builder, Slot, Value, scalar
from .calls import Caller, Site
from .casts import unsize
from .destructors import drop
from .findings import CELLS, COUNTS
from .layout import is_address, is_open, is_unsized
from .ownership import needs_drop, owns_mutable
from .sequences import value
from .uses import NEW_CELL, Use
from .worklist import Generated

_LAZY = "std::sync::LazyLock"

Access = Callable[[Caller, Slot, list[Slot], Slot], None]  # given the heap, the other parameters and the result


def _on_heap(
    caller: Caller,
    heap: Hashable,
    content: Ty,
    name: str,
    write: Access,
    arguments: list[Value],
    result: Slot,
    uses: tuple[Use, ...] = (),
) -> None:
    work, code = caller.work, caller.code
    if is_unsized(content):
        raise InputError(refusal.TYPE, f"a cell that holds a `{content}` is not supported")

    def start(code: Builder, parameters: list[Slot], result: Slot) -> None:
        write(Caller(work, code, in_model=True), parameters[0].deref(), parameters[1:], result)

    whole = types.reference(Ty("adt", builtin.HEAP, (content,)), mutable=True)
    signature = [whole, *(each.type for each in (*arguments, result))]
    function = work.generate((heap, name), Generated(name, signature, start, None, uses=uses))
    work.heaps[function] = heap
    code.emit(ir.Call(result.place, function, tuple(each.operand for each in arguments), code.span))


def _allocate(site: Site) -> None:
    def write(caller: Caller, heap: Slot, parameters: list[Slot], result: Slot) -> None:
        caller.code.assign(result, caller.code.length(heap))
        caller.code.emit(ir.Push(heap.place, parameters[0].take().operand, caller.code.span))

    site.caller.work.findings.found.add(CELLS)
    _on_heap(
        site.caller, site.type, site.type, f"allocate::<{site.type}>", write, site.arguments, site.result, (NEW_CELL,)
    )


def _access(caller: Caller, address: Value, result: Slot, owned: bool = False) -> None:
    """Borrow the content as the result's type says, or take it."""
    content = address.type.args[0]

    def write(inner: Caller, heap: Slot, parameters: list[Slot], result: Slot) -> None:
        cell = inner.code.element(heap, parameters[0].take().operand)
        if owned:
            inner.code.store(result, cell.take())
        else:
            inner.code.borrow_into(result, cell)

    def dispatch(inner: Caller, parameters: list[Slot], result: Slot) -> None:
        code = inner.code
        for variant in code.each_variant(parameters[0].place, len(code.layout.variants(address.type))):
            with code.guarded():
                [own] = code.fields(parameters[0], variant)
                _access(inner, own.take(), reference := code.local(Ty(result.type.kind, "", own.type.args)))
                code.store(result, unsize(inner, reference.take(), result.type))

    name = f"{'take' if owned else 'borrow'}::<{result.type}>"
    if is_open(address.type):
        caller.call_generated(name, name, dispatch, [address], result, address.type)
    else:
        _on_heap(caller, content, content, name, write, [address], result)


def _drop_behind(caller: Caller, pointer: Value) -> None:
    """The value at an address, or behind the last shared reference to it."""
    code, content = caller.code, pointer.type.args[0]
    if content.kind == "dyn":

        def dispatch(inner: Caller, parameters: list[Slot], result: Slot) -> None:
            object_ = parameters[0] if is_address(pointer.type) else parameters[0].deref()
            for variant in inner.code.each_variant(object_.place, len(inner.code.layout.variants(object_.type))):
                with inner.code.guarded():
                    [own] = inner.code.fields(object_, variant)
                    _drop_behind(inner, own.take() if is_address(own.type) else inner.code.borrow(own.deref()))
            inner.code.build(result, [])

        enum = pointer.type if is_address(pointer.type) else content
        caller.call_generated("drop behind", f"drop::<{content}>", dispatch, [pointer], code.local(types.UNIT), enum)
    elif not needs_drop(caller.work, content):
        return
    elif is_address(pointer.type):
        _access(caller, pointer, taken := code.local(content), owned=True)
        drop(caller, taken)
    elif is_unsized(content):
        slice_ = code.slot(pointer).deref()
        for index in code.repeatedly(code.length(slice_)):
            _drop_behind(caller, code.borrow(code.element(slice_, index)))
    else:
        drop(caller, code.slot(_unshare(caller, code.slot(pointer).deref())))


def _unshare(caller: Caller, slot: Slot) -> Value:
    """A copy of a mutable reference would have a future that is settled already."""
    if owns_mutable(caller.work, slot.type):
        raise InputError(
            refusal.LIBRARY, f"taking a `{slot.type}` out of an `Rc` is not supported, since it holds a `&mut`"
        )
    return caller.code.compute(slot.type, ir.Copy(slot.place))


def _reopen(site: Site) -> None:
    code, shared = site.code, site.target(0)
    if is_unsized(site.type) or site.type.kind == "dyn":
        raise InputError(refusal.LIBRARY, f"changing a `{site.type}` in an `Rc` is not supported")
    content = code.boxed(_unshare(site.caller, shared.deref()))
    code.borrow_into(site.result, content)
    code.borrow_into(shared, content)


def _drop_at(site: Site) -> None:
    _drop_behind(site.caller, site.arguments[0])
    site.code.build(site.result, [])


def _observe_counts(site: Site) -> None:
    site.caller.work.findings.found.add(COUNTS)
    site.code.build(site.result, [])


def holds_cell(caller: Caller, type_: Ty) -> bool:
    parts = caller.code.layout.inside(type_)
    return any(is_address(part) or (part.kind == "dyn" and caller.work.findings.holds(CELLS)) for part in parts)


def global_(caller: Caller, key: Instance, initializer: Instance) -> Value:
    """A reference to a static or a thread-local that may change. It has a heap of its own, filled at its first use."""
    work = caller.work
    type_, name = caller.shared.signature(initializer)[-1], "::".join(names.words(key.definition))
    if not work.starts_process and not (type_.name == _LAZY and not holds_cell(caller, type_.args[0])):
        message = f"the static `{name}` is not supported here, since earlier calls may have changed it"
        raise InputError(refusal.CONSTRUCT, message, help="verify a harness or a test that makes those calls")

    def write(inner: Caller, heap: Slot, _: list[Slot], result: Slot) -> None:
        code = inner.code
        for first in code.either(code.binary("==", code.length(heap), 0)):
            if first:
                code.emit(ir.Push(heap.place, inner.call_for(initializer, []).operand, code.span))
        code.borrow_into(result, code.element(heap, ir.Const(0)))

    _on_heap(caller, key, type_, f"&{name}", write, [], result := caller.code.local(types.reference(type_)))
    return result.take()


HEAP: dict[str, Callable[[Site], None]] = {
    "allocate": _allocate,
    "nowhere": lambda site: site.code.emit(ir.Assign(site.result.place, ir.Const(0), site.code.span)),
    "number": value(lambda site: Value(site.operand(0), types.USIZE)),
    "at": lambda site: _access(site.caller, site.arguments[0], site.result),
    "at_mut": lambda site: _access(site.caller, site.arguments[0], site.result),
    "take_at": lambda site: _access(site.caller, site.arguments[0], site.result, owned=True),
    "drop_at": _drop_at,
    "drop_shared": _drop_at,
    "unshare": value(lambda site: _unshare(site.caller, site.target(0))),
    "reopen": _reopen,
    "counts_matter": value(lambda site: scalar(site.caller.work.findings.holds(COUNTS), types.BOOL)),
    "observe_counts": _observe_counts,
}
