"""Every program under examples/ and tests/programs/ gets its verdict. Adding a test is adding two files."""

import cor2x
import pytest
from cor2x.translator.core import interpreter
from cor2x.translator.entries import Request
from cor2x.translator.load import lower_whole, only_entry
from cor2x.translator.rust.entries.native import PANICKED, run_native
from cor2x.translator.source import read_source
from cor2x.verifier.evidence.witness import Witness
from cor2x.verifier.portfolio import race as portfolio
from cor2x.verifier.portfolio import search
from cor2x.verifier.portfolio.strategies import Strategy, _equations, _long_trials, _proving
from support import EXAMPLES, PROGRAMS, ROOT, expected, needs

FILES = sorted(path for name in ("*.cor", "*.rs") for path in (*EXAMPLES.glob(name), *PROGRAMS.rglob(name)))


# Programs that need one strategy, which then runs alone: the whole portfolio would only take longer.
NEEDS = {
    "candidates": ["list_of_structs", "list_all_positive", "tree_mirror"],
    "relational": ["equal_power_loop", "equal_fibonacci_loop", "equal_loop_recursion", "equal_list_folds"],
    "unfolded": ["equal_ackermann", "tree_mirror_twice", "list_write_read", "loop_in_an_adapter"],
    "global": ["list_count"],
    "polynomial": ["loop_squares", "loop_nested", "loop_square_root", "loop_product", "loop_gauss"],
}
BY_EQUATIONS = {"list_reversed_twice", "list_reverse_of_append", "tree_flatten"}
BY_EQUATIONS |= {"equal_factorial_accumulator", "equal_power_accumulator"}


@pytest.fixture(autouse=True)
def one_core(monkeypatch):
    """Other tests use the other cores, so no strategy starts before its time."""
    monkeypatch.setattr(portfolio, "cores", lambda: 1)


def cases(verdict):
    return [
        pytest.param(path, id=str(path.relative_to(ROOT)), marks=[needs("rustc")] * (path.suffix == ".rs"))
        for path in FILES
        if expected(path) == verdict
    ]


def counts_overflow(path):
    return path.parent.name == "sequences"


def replay(path, witness):
    source = read_source(str(path))
    program = lower_whole(source, entry := only_entry(source, Request(witness["entry"])), counts_overflow(path))
    inputs = Witness("w", None, witness["arguments"], witness["rand"], choices=witness.get("choices", ()))
    return entry, program, interpreter.run(program, inputs, 10**6)


def test_each_safe_program_has_a_broken_twin():
    safe = {path for path in FILES if expected(path) == "safe"}
    assert {path.with_stem(f"{path.stem}_broken") for path in safe} == set(FILES) - safe


@pytest.mark.parametrize("path", cases("safe"))
def test_a_safe_program_is_proved(path, monkeypatch):
    for plan in (plan for plan, names in NEEDS.items() if path.stem in names):
        monkeypatch.setattr(search, "strategies", lambda _, plan=plan: [Strategy("z3", _proving(plan))])
    if path.stem in BY_EQUATIONS:
        monkeypatch.setattr(search, "strategies", lambda _: [Strategy("z3", _equations)])
    for result in cor2x.verify(path, overflow=counts_overflow(path)):
        assert (result.verdict, result.reason) == ("safe", "")
        assert result.evidence in ("invariants", "all-paths")


@pytest.mark.parametrize("path", cases("unsafe"))
def test_a_broken_program_has_a_witness(path, monkeypatch):
    if path.stem.endswith("deep_bug_broken"):
        monkeypatch.setattr(search, "strategies", lambda _: [Strategy("random", _long_trials)])
    results = cor2x.verify(path, overflow=counts_overflow(path))
    assert {result.verdict for result in results} - {"safe"} == {"unsafe"}, results
    if path.parent.name == "proofs":
        return  # the other folders cover the way from a witness back to a run
    witness = next(result.witness for result in results if result.verdict == "unsafe")
    entry, program, outcome = replay(path, witness)
    assert outcome.status == "failed"
    if path.suffix == ".rs":
        assert run_native(entry, program, outcome, 20).status == PANICKED
    if path.parent == EXAMPLES:
        assert replay(path.with_stem(path.stem.removesuffix("_broken")), witness)[2].status == "returned"
