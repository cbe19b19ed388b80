"""Vectors, slices and arrays, against the real library: the same value and elements, or the same panic."""

import itertools
import os
import random
import re
from pathlib import Path

import pytest
from cor2x.translator.core.inputs import ScalarInputs
from cor2x.translator.core.interpreter import Interpreter
from cor2x.translator.limits import with_deep_stack
from cor2x.translator.load import Request, find_entries, lower
from cor2x.translator.source import Source
from rust_generator.compiler import by_halves
from sequence_cases import ANY, COPIED, SORTING
from support import FUZZ, SEED, needs, run

pytestmark = needs("rustc")

HELPERS = Path(__file__).with_name("sequence_cases.rs").read_text(encoding="utf-8")
MOST = 2**64 - 1
MAIN = """
fn main() {
    std::panic::set_hook(Box::new(|info| println!("{}", info.payload_as_str().unwrap())));
    for number in 0..COUNT { for (v, w, a, b) in INPUTS {
        DROPPED.set(0);
        let _ = std::panic::catch_unwind(|| println!("{}", case(number, v, w, a, b)));
    } }
}
"""


def inputs():
    """The vectors are the digits of two numbers, the last digit first."""
    rng = random.Random(SEED)
    edges = [(0, 0, 0, 0), (7, 7, 1, 0), (21, 21, 0, 2), (5521, 21, 2, 4), (83321, 833, 3, 1), (4321, 5, 5, 5)]
    edges += [(123456, 12, 1, 3), (321, 4, MOST, 1), (321, 4, 1, MOST), (rng.randrange(10**24, 10**25), 9132, 2, 2)]
    lengths = [(rng.randint(0, 8), rng.randint(0, 4)) for _ in range(3 * FUZZ)]
    return edges + [
        (rng.randrange(10**n), rng.randrange(10**m), rng.randint(0, n), rng.randint(0, n)) for n, m in lengths
    ]


def program(type_, expressions):
    functions = "".join(
        f"fn case{number}(v: &mut Vec<T>, mut w: Vec<T>, a: usize, b: usize) -> i64 {{ Code::code(&({text})) }}\n"
        for number, text in enumerate(expressions)
    )
    choice = by_halves([f"case{number}(&mut v, w, a, b)" for number in range(len(expressions))])
    ending = "{ let code = v.code(); drop(v); mix(code, DROPPED.get()) }" if type_ == "Noisy" else "v.code()"
    return (
        f"{HELPERS}type T = {type_};\n{functions}"
        "fn case(number: usize, v: u128, w: u128, a: usize, b: usize) -> i64 {\n"
        f"    let (mut v, w) = (digits(v), digits(w));\n    let result = {choice};\n    mix(result, {ending})\n}}\n"
    )


def native_lines(text, count, arguments, folder):
    text += MAIN.replace("COUNT", str(count)).replace("INPUTS", str(arguments))
    (folder / "cases.rs").write_text(text, encoding="utf-8")
    options = ("--edition=2021", "--cap-lints=allow", "-Coverflow-checks=on")
    built = run(os.environ.get("RUSTC", "rustc"), "cases.rs", *options, cwd=folder)
    assert built.returncode == 0, built.stderr
    return run(folder / "cases", check=True).stdout.splitlines()


def agrees(real, outcome):
    if outcome.status == "failed":
        return (
            re.fullmatch(re.escape(outcome.message).replace(r"\{\}", r"\d+") + "(: the len is .*)?", real) is not None
        )
    return outcome.status == "returned" and str(outcome.result) == real


def share(number):
    """`make test` tries an expression with one type of element, and `make fuzz` with each."""
    return ANY if FUZZ > 1 else ANY[(SEED + number) % 3 :: 3]


# Where there are cells, a comparison might count its calls, and a long slice cannot be sorted.
UNSORTED = [text for text in share(2) if text not in SORTING]


@pytest.mark.parametrize(
    ("type_", "expressions"),
    [("u8", share(0) + COPIED), ("Own", share(1)), ("Noisy", UNSORTED)],
    ids=["u8", "own", "noisy"],
)
def test_sequences_agree_with_native_runs(type_, expressions, tmp_path):
    text, arguments = program(type_, expressions), inputs()
    native = native_lines(text, len(expressions), arguments, tmp_path)
    source = Source("cases.rs", text, "rust")
    interpreter = Interpreter(lower(source, *find_entries(source, Request("case")), overflow=True))

    def outcome(number, scalars):
        # Where the library has a choice, the first is the one that it makes for short slices.
        return interpreter.run(ScalarInputs(itertools.chain([number], scalars, itertools.repeat(0))), 500_000)

    cases = list(itertools.product(range(len(expressions)), arguments))
    outcomes = with_deep_stack(lambda: [outcome(*case) for case in cases])
    different = [
        f"{expressions[number]} on {scalars}: {real}, not {ours.status} {ours.result} {ours.message}"
        for (number, scalars), real, ours in zip(cases, native, outcomes, strict=True)
        if not agrees(real, ours)
    ]
    assert not different, "\n".join(different)
