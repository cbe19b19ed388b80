"""Generated Rust: the native run, the heap interpreter, the generated Python and the verdict must agree."""

import time
from collections import Counter
from functools import partial
from itertools import islice

import cor2x
import pytest
from agreement import Ending, heap_run, python_of, python_run
from cor2x.translator.core.inputs import ScalarInputs
from cor2x.translator.core.interpreter import run
from cor2x.translator.core.unsupported import unsupported_points
from cor2x.translator.limits import with_deep_stack
from cor2x.translator.load import Request, find_entries, lower
from cor2x.translator.rust import refusal
from cor2x.translator.source import Source
from cor2x.verifier.engines.unrolling import unroll
from cor2x.verifier.task import Task
from rust_generator.compiler import PRELUDE, keep_accepted, native_results
from rust_generator.dispatch import write_dispatch
from rust_generator.text import show, walk
from rust_generator.writer import write_case
from support import needs, seeds

pytestmark = needs("rustc")

BATCH = 8  # cases in one file, which share the calls of rustc
INPUTS = [(1, 2, 3), (-7, 5, -2), (4, -3, 0), (0, 1, 8), (6, 4, -5)]
FEATURES = {
    *("borrow", "reborrow", "returned reference", "index", "call", "move", "partial move", "conditional move"),
    *("overwrite", "overwrite in a loop", "overwrite behind a reference", "swap", "replace", "take", "two-phase"),
    *("guard", "guard with ref mut", "closure", "move closure", "closure call", "Fn", "FnMut", "FnOnce"),
    *("loop", "break", "continue", "return", "division", "cast"),
}
SEQUENCES = {
    *("subslice", "split", "reverse", "rotate", "sort", "element", "push", "insert", "remove", "truncate", "retain"),
    *("split_off", "iter_mut", "chunks_mut", "drain", "into_iter"),
}
write_sequences = partial(write_case, sequences=True)


def accepted_cases(write, numbers, folder):
    cases = {f"case{number}": write(number) for number in numbers}
    keep_accepted(list(cases.values()), folder)
    return {name: items for name, items in cases.items() if items and name in items[-1].declares}


def claims(name, results):
    """A safe function that asserts the native results, and a twin that fails if one native run can happen."""
    runs = [(f"a == {a} && b == {b} && c == {c}", result) for (a, b, c), result in zip(INPUTS, results, strict=True)]
    returning = [(pinned, result) for pinned, result in runs if result is not None]
    wanted = "".join(f"if {pinned} {{ {result} }} else " for pinned, result in returning[:2])
    pinned, result = runs[-1]
    denial = f"{name}(a, b, c);" if result is None else f"assert!({name}(a, b, c) != {result});"
    return (
        f"pub fn {name}_holds(a: i32, b: i32, c: i32) {{\n"
        f"    let native: i32 = {wanted}{{ return }};\n"
        f"    assert!({name}(a, b, c) == native);\n}}\n"
        f"pub fn {name}_broken(a: i32, b: i32, c: i32) {{ if {pinned} {{ {denial} }} }}\n"
    )


def unrolled(core):
    """The answer before any check of it: a replay would hide a failing run that only the functional program has."""
    task, began = Task(core), time.process_time()
    for answer in islice(unroll(task, 1.0), 6):
        if answer.verdict != "unknown" or time.process_time() - began > 0.5:
            return answer.verdict
    return "unknown"


def lowering(text):
    """A function that gives the core program of a public function by its name."""
    source = Source("generated.rs", text + PRELUDE, "rust")
    entries = {entry.name: entry for entry in find_entries(source, Request(kind="public"))}
    return lambda name, overflow: lower(source, entries[name], overflow)


def judge(lowered, name, results):
    """The verdicts on the two claims, once all ways to run the case have given the native results."""
    # Natively an overflow is a panic, so it must be a failure wherever a native run panics.
    overflow = None in results
    core = lowered(name, overflow)
    if any(point.code == refusal.TWO_PHASE for point, _ in unsupported_points(core)):
        return ("refused",)
    native = [Ending("failed") if result is None else Ending("returned", (result,)) for result in results]
    assert [heap_run(core, scalars, 200_000) for scalars in INPUTS] == native, "the heap interpreter"
    for passes in (False, True):
        text = python_of(core, passes)
        assert [python_run(text, scalars, 200_000) for scalars in INPUTS] == native, f"Python, passes={passes}"
    holds, broken = (unrolled(lowered(f"{name}_{claim}", overflow)) for claim in ("holds", "broken"))
    assert holds != "unsafe", "a functional run has a result that the native run has not"
    assert broken != "safe", "the native run is no functional run"
    return holds, broken


def batches(count, folder):
    numbers = seeds(count)
    for start in range(0, len(numbers), BATCH):
        (folder / str(start)).mkdir()
        yield numbers[start : start + BATCH], folder / str(start)


def test_generated_rust_agrees_with_its_native_run(tmp_path):
    for numbers, folder in batches(BATCH, tmp_path):
        decided, results = check_batch(write_case, numbers, folder)
        assert len(decided) >= BATCH // 4
        name = decided[0]
        for claim, wanted in (("holds", "safe"), ("broken", "unsafe")):
            file, overflow = folder / f"{name}.rs", None in results[name]
            [result] = cor2x.verify(file, entry=f"{name}_{claim}", overflow=overflow)
            assert result.verdict == wanted, f"{result.reason}\n{result.details}\nin {file}"


def test_generated_sequences_agree_with_their_native_runs(tmp_path):
    """The solver is too slow for most of these, so it need only not contradict the runs."""
    for numbers, folder in batches(2, tmp_path):
        _, results = check_batch(write_sequences, numbers, folder)
        assert results


def check_batch(write, numbers, folder):
    """The cases of which the solver decides both claims, and the native results of all."""
    cases = accepted_cases(write, numbers, folder)
    results = native_results(cases, INPUTS, folder)
    texts = {name: show(items) + claims(name, results[name]) for name, items in cases.items()}
    lowered = lowering("".join(texts.values()))
    verdicts, decided = Counter(), []
    for name, text in texts.items():
        file = folder / f"{name}.rs"
        file.write_text(text + PRELUDE, encoding="utf-8")
        try:
            pair = with_deep_stack(lambda name=name: judge(lowered, name, results[name]))
        except Exception as error:
            error.add_note(f"in {file}:\n{text}")
            raise
        verdicts.update(pair)
        decided += [name] * (pair == ("safe", "unsafe"))
    print(f"{len(cases)} of {len(numbers)} cases accepted, with the verdicts {dict(verdicts)}")
    return decided, results


def test_names_mean_what_they_mean_to_rustc(tmp_path):
    """Impls that nearly overlap and items that shadow others: a case gets its native result, or is refused."""
    for numbers, folder in batches(BATCH, tmp_path):
        cases = accepted_cases(write_dispatch, numbers, folder)
        results = native_results(cases, INPUTS[:1], folder)
        lowered, refused = lowering("".join(map(show, cases.values()))), []
        for name, items in cases.items():
            outcome = with_deep_stack(partial(run, lowered(name, False), ScalarInputs(INPUTS[0]), 200_000))
            if outcome.status == "refused":
                refused.append(f"{name}: {outcome.message}")
            else:
                assert (outcome.status, [outcome.result]) == ("returned", results[name]), show(items)
        print(*refused, sep="\n")
        assert len(cases) - len(refused) >= BATCH / 2


@pytest.mark.parametrize(("write", "features"), [(write_case, FEATURES), (write_sequences, SEQUENCES)])
def test_every_feature_gets_past_the_borrow_checker(write, features, tmp_path):
    cases = accepted_cases(write, range(60), tmp_path)
    counts = Counter(feature for items in cases.values() for each in walk(items) for feature in each.features)
    print(f"{len(cases)} cases with {dict(counts.most_common())}")
    assert len(cases) >= 45
    assert features <= set(counts) <= features | FEATURES
