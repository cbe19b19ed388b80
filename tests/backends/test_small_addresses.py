"""Small programs in the baseline with addresses."""

import pytest
from cor2x.backends.addresses import addressed_program
from cor2x.translator.core.addresses import with_addresses
from cor2x.translator.core.types import INT, Seq, Tuple
from core_text import CASES, parse
from functional_text import show
from small_cases import assert_as_committed
from test_addresses import hold_pinned


@pytest.mark.parametrize("name", [name for name, (_, words) in CASES.items() if "plain" not in words])
def test_the_results_are_the_same(name):
    statuses = [status for seed in range(3) for status in hold_pinned(parse(CASES[name][0]), seed)]
    assert len(statuses) == 3 and "unfinished" not in statuses


def test_the_committed_programs_are_current():
    programs = {name: parse(text) for name, (text, words) in CASES.items() if "addresses" in words}
    assert_as_committed("addresses", {name: show(addressed_program(each)) for name, each in programs.items()})


def test_a_function_gets_only_the_memory_that_it_uses_and_its_caller_sees():
    text = """def reads(r: mut(int), unused: mut(bool)) -> int: return r.it
def writes(r: mut(int)): r.it = 1
def through(r: mut(int)): writes(r)
def own(n) -> int:
    r = mut(n); r.it = 1; return n
def makes() -> box(int): return box(1)
def passes() -> box(int): return makes()
a = 0; b = False; reads(mut(a), mut(b)); through(mut(a)); own(1); passes()"""
    found = with_addresses(parse(text)).functions
    passed = {name: [local.name for local in one.locals[: one.arity]] for name, one in found.items()}
    assert [passed[name] for name in ("reads", "through", "own", "passes", "main")] == [
        ["r", "unused", "memory"],
        ["r", "memory"],
        ["n"],
        ["memory", "free"],
        ["x", "y", "free"],
    ]
    wanted = [(INT,), (Seq(INT),), (INT,), (INT, Seq(INT), INT)]
    assert [found[name].result for name in ("reads", "through", "own", "passes")] == list(map(Tuple, wanted))
