"""Turn a function that was found into an entry: what it promises, and how it is lowered."""

from contextlib import suppress
from functools import partial

from ...diagnostics import InputError
from ...entries import Entry
from .. import refusal
from ..clients.building import Clients
from ..lower import inputs
from ..lower.conventions import kani_attributes
from ..lower.program import Lowered, lower_program, new_worklist
from ..lower.shared import Shared
from ..lower.worklist import Known, Role, Worklist
from ..read import types
from ..read.items import Instance, Item
from .calling import Calling
from .documentation import documents_panics
from .find import Function
from .tests import as_test

# We prove every loop in full, and bring our own solvers.
_UNDERSTOOD = ("proof", "unwind", "solver", "should_panic")


def make_entry(function: Function, clients: Clients, file: str, from_outside: bool) -> Entry:
    """`from_outside`, a caller cannot choose the private fields of an argument."""
    catalog, item = function.shared.catalog, function.item
    crate = catalog.crate(item.path) or catalog.root
    test = as_test(crate, item)
    is_exported = from_outside and crate.compiled.kind == "lib"  # so it can be called again
    role = "test" if test else "main" if item.name == "main" and not (item.owner or is_exported) else "function"
    attributes = kani_attributes(crate, item.path)
    calling = Calling(clients, item, function.name, partial(_lower, attributes, role, file, from_outside), from_outside)
    return Entry(
        function.name,
        catalog.span(item),
        calling.program,
        "test" if test and test.should_panic else "harness" if "should_panic" in attributes else None,
        test and test.expected,
        documents_panics(crate, item),
        function.passed_over,
        calling,
        item.extent.end_line if item.extent and not item.extent.expanded else 0,
    )


def _lower(
    attributes: list[str],
    role: Role,
    file: str,
    from_outside: bool,
    shared: Shared,
    item: Item,
    name: str,
    overflow: bool,
    any_fields: bool,
) -> Lowered:
    lower = partial(_lower_with, item, name, attributes, role, from_outside)
    lowered = lower(work := new_worklist(shared, any_fields))
    if work.layout.capacity_asked:
        work = new_worklist(shared, any_fields)
        work.layout.capacities = True
        with suppress(InputError):
            lowered = lower(work)
    return lowered._replace(program=lowered.program._replace(file=file, overflow=overflow))


def _lower_with(
    item: Item, entry: str, attributes: list[str], role: Role, from_outside: bool, work: Worklist
) -> Lowered:
    shared = work.shared
    work.starts_process = not from_outside or role != "function" or "proof" in attributes
    instance, test = Instance(item.path), as_test(shared.catalog.root, item) if role == "test" else None
    work.expected = (test and test.expected) or ""
    with refusal.at(shared.catalog.span(item)):
        for name in attributes:
            if name not in _UNDERSTOOD:
                raise InputError(refusal.CONSTRUCT, f"the attribute `kani::{name}` is not supported")
        if shared.catalog.parameters(item):
            help = "call it from a function that chooses the types"
            raise InputError(refusal.NO_ENTRY, "a generic function cannot be an entry", help=help)
        if from_outside and item.unsafe:
            help = "call it from a harness that keeps its rules"
            raise InputError(
                refusal.NO_ENTRY, "an `unsafe fn` cannot be an entry, since it asks more of its callers", help=help
            )
        *parameters, result = shared.signature(instance)
        for parameter in parameters:
            inputs.check_input(work, parameter, references=True)
        cooks = any(inputs.raw_type(work, parameter) is not parameter for parameter in parameters)
        known = Known(role=role if cooks or (role != "function" and result is not types.UNIT) else None)
        return lower_program(work, instance, known, entry)
