"""Generated chains of iterator adapters: the models make the same calls as the real library, in the same order."""

import itertools
import random

import pytest
from cor2x.translator.core.inputs import ScalarInputs
from cor2x.translator.core.interpreter import Interpreter
from cor2x.translator.limits import with_deep_stack
from cor2x.translator.load import Request, find_entries, lower
from cor2x.translator.source import Source
from rust_generator.chains import RECORDERS, write_chain
from rust_generator.compiler import by_halves, results_of
from support import needs, seeds

pytestmark = needs("rustc")

BATCH = 25
# Both clocks read 1, 2, 3 and so on. Ours is an input, which costs less than a cell.
CLOCK = "fn tick() -> i64 { rand() }\nfn rand() -> i64 { unimplemented!() }\n"
NATIVE_CLOCK = """
thread_local!(static NOW: std::cell::Cell<i64> = 0.into());
fn tick() -> i64 { NOW.set(NOW.get() + 1); NOW.get() }
"""
# Each destructor stirs the clock, so that their order shows. Every closure owns a `Log`.
DESTRUCTORS = """
fn stir(event: i64) { NOW.set((NOW.get() * 31 + event) % MODULUS) }
impl Drop for Loud { fn drop(&mut self) { stir(self.0) } }
impl Drop for Log<'_> { fn drop(&mut self) { self.note(99); stir(1) } }
"""


@pytest.mark.parametrize(("count", "destructors"), [(BATCH, ""), (5, DESTRUCTORS)], ids=["plain", "destructors"])
def test_chains_call_what_the_real_library_calls(count, destructors, tmp_path):
    numbers = seeds(count)
    for start in range(0, len(numbers), BATCH):
        check_batch(numbers[start : start + BATCH], destructors, tmp_path)


def test_a_finished_part_of_a_flat_map_is_dropped_late(tmp_path):
    check_batch([306, 361], DESTRUCTORS, tmp_path)


def check_batch(numbers, destructors, folder):
    rng = random.Random(numbers[0])
    inputs = [tuple(rng.randint(-9, 9) for _ in "abc") for _ in range(12)]
    cases = {f"case{number}": write_chain(number, bool(destructors)) for number in numbers}
    text = "".join(cases.values()) + RECORDERS + destructors
    native = results_of(text + NATIVE_CLOCK, cases, inputs, folder, before="NOW.set(0);")

    choice = by_halves([f"{name}(a, b, c)" for name in cases])
    text += NATIVE_CLOCK if destructors else CLOCK
    text += f"fn case(number: usize, a: i32, b: i32, c: i32) -> i32 {{ {choice} }}\n"
    (folder / "chains.rs").write_text(text, encoding="utf-8")
    source = Source(str(folder / "chains.rs"), text, "rust")
    interpreter = Interpreter(lower(source, *find_entries(source, Request("case")), overflow=True))

    def result(number, arguments):
        outcome = interpreter.run(ScalarInputs(itertools.chain([number], arguments, itertools.count(1))), 500_000)
        return {"returned": outcome.result, "failed": None}.get(outcome.status, f"{outcome.status}: {outcome.message}")

    ours = with_deep_stack(lambda: {name: [result(n, each) for each in inputs] for n, name in enumerate(cases)})
    # A chain is refused where the calls that the model could make are not those in rustc's graph.
    refused = {name: each for name in cases for each in ours[name] if str(each).startswith("refused")}
    different = [
        f"{cases[name]}on {inputs}\n{native[name]}\n{ours[name]}"
        for name in cases
        if any(each not in (real, refused.get(name, real)) for each, real in zip(ours[name], native[name], strict=True))
    ]
    assert not different, "\n".join(different)
    print(*refused.values(), sep="\n")
    assert len(refused) <= len(cases) / 5
    assert sum(result is not None for results in native.values() for result in results) > len(cases) * len(inputs) / 2
