"""Refuse a key whose comparisons change a cell. The models of maps and heaps do not make as many as the library."""

import re

from ...core import ir
from ...graphs import postorder
from .. import refusal
from ..read import names
from .findings import CELLS
from .worklist import Generated, Worklist

_KEYED = re.compile(r"std::collections::(table|tree|binary_heap|hash_|btree_)")
_ASKED = re.compile(r"std::(cmp::|hash::|borrow::Borrow$)")
_WRITES = re.compile(
    r"std::(cell|atomics|sync|thread)::.*::(set|replace\w*|take|swap|update|store|write|\w*borrow_mut|\w*lock|fetch_\w+"
    r"|compare_exchange\w*|get_or_init)"
)


def counted_calls(work: Worklist, calls: dict[str, list[str]], call: ir.Call) -> ir.Unsupported | None:
    """For a call of a model. `calls` has the callees of each function."""
    if CELLS not in work.findings.found:
        return None

    def definition(name: str) -> str:
        job = work.jobs[name]
        return "" if isinstance(job, Generated) else job.instance.definition

    def is_model(name: str) -> bool:
        path = definition(name)
        return not path or names.in_library(path) or work.shared.catalog.is_derived(path)

    def within_models(starts: list[str]) -> list[str]:
        return postorder(starts, lambda name: calls[name] if is_model(name) else [])

    keyed = [name for name in within_models([call.function]) if _KEYED.match(definition(name))]
    # The order in which a hash table clones its entries is open too.
    cloned = within_models([name for name in keyed if re.fullmatch(r".*::table::.*::clone", definition(name))])
    for name in within_models(keyed):
        catalog = work.shared.catalog
        impl = None if is_model(name) else catalog.owner(catalog.value(definition(name)))
        asked = impl and impl.trait and (_ASKED.match(impl.trait.name) or name in cloned)
        if asked and any(_WRITES.fullmatch(definition(other)) for other in postorder([name], calls.__getitem__)):
            message = f"`{name}` changes a cell, which is not supported where a map, a set or a heap calls it"
            return ir.Unsupported(refusal.LIBRARY, message, "", call.span)
    return None
