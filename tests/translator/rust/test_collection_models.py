"""The models of the collections, against the real library. Of all their choices, one must give the native result."""

import itertools
import os
import random
from pathlib import Path

import pytest
from collection_cases import ANY, DROPS, OPEN, ORDERS, PLAIN
from cor2x.translator.core.interpreter import Interpreter
from cor2x.translator.entries import Request
from cor2x.translator.load import lower, only_entry
from cor2x.translator.source import Source
from open_choices import all_results, among
from rust_generator.compiler import by_halves
from support import FUZZ, SEED, needs, run

pytestmark = needs("rustc")

HELPERS = "".join(
    Path(__file__).with_name(name).read_text(encoding="utf-8") for name in ("sequence_cases.rs", "collection_cases.rs")
)
MOST = 2**64 - 1
MAIN = """
fn main() {
    std::panic::set_hook(Box::new(|info| println!("{}", info.payload_as_str().unwrap())));
    for number in 0..COUNT { for (v, w, a, b) in INPUTS {
        let _ = std::panic::catch_unwind(|| println!("{}", case(number, v, w, a, b)));
    } }
}
"""


def inputs():
    """The vectors are the digits of two numbers."""
    rng = random.Random(SEED)
    edges = [(0, 0, 1, 0), (7, 7, 1, 1), (21, 321, 0, 2), (5521, 21, 2, 5), (8321, 833, 3, 1), (321, 4, 1, MOST)]
    drawn = (
        (rng.randrange(10**5), rng.randrange(10**3), rng.randint(0, 5), rng.randint(0, 9)) for _ in range(2 * FUZZ)
    )
    return edges + list(drawn)


def share(expressions, offset):
    """A third in `make test`, and all in `make fuzz`."""
    return expressions if FUZZ > 1 else expressions[(SEED + offset) % 3 :: 3]


class Cases:
    def __init__(self, type_, expressions):
        self.count = len(expressions)
        self.text = f"{HELPERS}type T = {type_};\n"
        for number, text in enumerate(expressions):
            self.text += (
                f"fn case{number}(v: Vec<T>, w: Vec<T>, a: usize, b: usize) -> i64 {{ Code::code(&({text})) }}\n"
            )
        self.text += "fn case(number: usize, v: u128, w: u128, a: usize, b: usize) -> i64 {\n"
        choice = by_halves([f"case{number}(v, w, a, b)" for number in range(self.count)])
        body = f"{{ let (v, w) = (digits(v), digits(w)); {choice} }}"
        self.text += f"logged(|| {body}) }}\n" if type_ == "Logging" else f"{body} }}\n"
        # As a harness, which starts with fresh statics.
        source = Source("cases.rs", self.text.replace("\nfn case(", "\n#[kani::proof] fn case("), "rust")
        self.interpreter = Interpreter(lower(source, only_entry(source, Request("case")), overflow=True))

    def native(self, arguments, folder):
        main = MAIN.replace("COUNT", str(self.count)).replace("INPUTS", str(arguments))
        (folder / "cases.rs").write_text(self.text + main, encoding="utf-8")
        options = ("--edition=2021", "--cap-lints=allow", "-Coverflow-checks=on")
        built = run(os.environ.get("RUSTC", "rustc"), "cases.rs", *options, cwd=folder)
        assert built.returncode == 0, built.stderr
        lines = run(folder / "cases", check=True).stdout.splitlines()
        return zip(itertools.product(range(self.count), arguments), lines, strict=True)

    def results(self, number, scalars, wanted=None):
        return all_results(self.interpreter, [number, *scalars], wanted)


@pytest.mark.parametrize("type_", ["u8", "Plain", "Own"] if FUZZ > 1 else ["u8"])
def test_collections_agree_with_native_runs(type_, tmp_path):
    expressions = share(ANY if type_ == "Own" else ANY + PLAIN, 0)
    cases, different = Cases(type_, expressions), {}
    for (number, scalars), real in cases.native(inputs(), tmp_path):
        results = cases.results(number, scalars)
        if not among(real, results) or (type_ != "Own" and len(results) > 1):
            different.setdefault(number, f"{expressions[number]} on {scalars}: {real}, not {results[:3]}")
    assert not different, "\n".join(different.values())


def test_destructors_run_as_they_do_natively(tmp_path):
    unordered_and_long = ("churn!(HashMap", "HashSet::from([keys")
    skipping_back = "both(c.clone().into_iter()"
    expressions = [
        text for text in share(ANY + DROPS, 1) if not text.startswith(unordered_and_long) and skipping_back not in text
    ]
    cases, different = Cases("Logging", expressions), {}
    for (number, scalars), real in cases.native(
        [(0, 0, 0, 1), (21, 3, 1, 2), (331, 1, 3, 1), (52, 21, 2, 2)], tmp_path
    ):
        results = cases.results(number, scalars, real)
        # Here each closure writes to the log, so it keeps state.
        if not among(real, results) and not results[0].startswith("refused: `BinaryHeap::retain` with a closure"):
            different.setdefault(number, f"{expressions[number]} on {scalars}: {real}, not {results[:3]}")
    assert not different, "\n".join(different.values())


def test_open_orders(tmp_path):
    """A consumer that ignores the order has the results that trying every order gives, and no others."""
    expressions = [text.replace("ORDER", how) for text in OPEN for how in ("", "drawn")]
    cases, spared = Cases("u8", [*expressions, *ORDERS]), set()
    for (number, scalars), real in cases.native(
        [(0, 0, 0, 0), (21, 0, 0, 0), (5321, 0, 0, 0), (862, 0, 0, 0)], tmp_path
    ):
        results = cases.results(number, scalars)
        assert among(real, results), (number, scalars)
        if number < len(expressions) and number % 2 == 0:
            every = cases.results(number + 1, scalars)
            assert set(results) == set(every), expressions[number]
            spared.update([number] * (len(results) < len(every)))
    assert [text for index, text in enumerate(OPEN) if 2 * index not in spared] == []
    counts = {
        text: len(set(cases.results(number, (321, 0, 0, 0)))) for number, text in enumerate(ORDERS, len(expressions))
    }
    assert counts == ORDERS
