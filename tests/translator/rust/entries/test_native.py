"""A native run gets the very inputs of a heap run, wherever the entry and their types are declared."""

import json

from cargo_workspace import write
from cor2x.translator.core.inputs import ScalarInputs
from cor2x.translator.core.interpreter import run as interpret
from cor2x.translator.entries import Request
from cor2x.translator.load import lower, only_entry
from cor2x.translator.rust.entries.native import PANICKED, run_native
from cor2x.translator.source import Source
from cor2x.verifier.evidence.runs import describe_inputs
from cor2x.verifier.evidence.witness import Witness, witness_of
from support import needs, run

pytestmark = needs("rustc")

NESTED = """fn rand<T>() -> T { unimplemented!() }
mod private {
    enum Tree<'a, T: Copy = i8> where T: Sized { Leaf, Node { r#ref: &'a mut T, rest: Box<Self> } }
    impl<'a> Tree<'a> { fn check(self, letter: &char) {
        struct Local([bool; 2], Option<(u128,)>);
        let Local([a, b], c) = super::rand();
        if let Tree::Node { r#ref: -5, .. } = self { println!("{letter} {a} {b} {c:?}"); panic!("boom") }
    } }
}"""
# For each type: the value in a witness, as we show it, and as Rust's `{:?}` does.
INPUTS = {
    "Vec<Vec<i8>>": ([[1, -2], []], "[[1, -2], []]", "[[1, -2], []]"),
    "&[u8]": ([7] * 9, "[7; 9]", str([7] * 9)),
    "&mut [(bool, u8)]": ([[True, 3]], "[(true, 3)]", "[(true, 3)]"),
    "Box<[[u8; 2]]>": ([[1, 2]], "[[1, 2]]", "[[1, 2]]"),
    "String": ("a é", '"a é"', '"a é"'),
    "&str": ("\n😀", '"\\n😀"', '"\\n😀"'),
    "Vec<&str>": (["", "x"], '["", "x"]', '["", "x"]'),
    "Named": ({"Named": {"name": "n"}}, 'Named { name: "n" }', 'Named { name: "n" }'),
    "VecDeque<u8>": ([2, 1], "[2, 1]", "[2, 1]"),
    "LinkedList<u8>": ([2, 1], "[2, 1]", "[2, 1]"),
    "BinaryHeap<u8>": ([4], "[4]", "[4]"),
    "BTreeSet<u8>": ([1, 2], "[1, 2]", "{1, 2}"),
    "HashSet<u8>": ([5], "[5]", "{5}"),
    "BTreeMap<u8, String>": ([[1, "a"]], '[(1, "a")]', '{1: "a"}'),
    "HashMap<String, u8>": ([["k", 1]], '[("k", 1)]', '{"k": 1}'),
    "std::num::NonZeroU8": (9, "9", "9"),
}
CRATE = {
    "Cargo.toml": 'package = { name = "top", version = "0.1.0" }\ndependencies.below.path = "below"',
    "below/Cargo.toml": 'package = { name = "below", version = "0.1.0", edition = "2021" }',
    "below/src/lib.rs": "mod inner { pub struct Pair<T>(pub T, pub T); } pub use inner::Pair;",
    "src/lib.rs": """
        #![no_std]
        #![forbid(unsafe_code)]
        extern crate below;
        pub mod limits;
        #[cfg(test)]
        mod tests {
            macro_rules! tests { ($name:ident) => { #[test] fn $name() -> Result<(), u8> { Err(4) } } }
            tests!(errs);
        }""",
    "src/limits.rs": """
        macro_rules! one { ($item:item) => { $item } }
        one! { pub enum Side { Left, Right } }
        pub trait Pick<T> { fn pick(&self, from: T) -> u8; }
        impl Pick<::below::Pair<u8>> for Side {
            fn pick(&self, from: ::below::Pair<u8>) -> u8 { match *self { Side::Left => 0, _ => 9 / (from.1 ^ 7) } }
        }
        macro_rules! method { ($name:ident) => { impl $name { pub fn made(self, n: u8) { assert!(n != 3) } } } }
        method!(Side);
        // no end of line""",
}


def natively(text, entry, inputs, name="a.rs", fuel=100_000, seconds=10):
    source = Source(name, text, "rust")
    program = lower(source, found := only_entry(source, Request(entry)), False)
    outcome = interpret(program, inputs, fuel)
    return program, outcome, run_native(found, program, outcome, seconds)


def test_it_reads_private_and_local_types_and_panics_at_the_users_line():
    inputs = ScalarInputs([1, -5, 0, ord("é"), 0, 1, 1, 2**128 - 1])
    _, outcome, native = natively(NESTED, "check", inputs, "odd 'name'.rs")
    assert native.status == PANICKED
    assert f"é false true Some(({2**128 - 1},))" in native.output
    assert f"odd 'name'.rs:{outcome.span.line}:{outcome.span.column}:\nboom" in native.output


def test_sequences_strings_and_collections_are_shown_stored_and_replayed():
    parameters = ", ".join(f"a{index}: {type_}" for index, type_ in enumerate(INPUTS))
    printing = "".join(f'println!("{{a{index}:?}}"); ' for index in range(len(INPUTS)))
    text = f"""use std::collections::*; #[derive(Debug)] struct Named {{ name: String }}
        fn f({parameters}) {{
            let (items, array) = (kani::vec::any_vec::<u8, 3>(), [1, 2, 3]);
            println!("{{items:?}} {{:?}}", kani::slice::any_slice_of_array(&array)); {printing}
        }}"""
    arguments = {f"a{index}": stored for index, (stored, _, _) in enumerate(INPUTS.values())}
    program, outcome, native = natively(text, "f", Witness("w", "f", arguments, [[8, 9], 1, 3]))
    assert outcome.status == "returned", outcome.message
    assert native == (0, "".join(f"{line}\n" for line in ["[8, 9] [2, 3]", *(one[2] for one in INPUTS.values())]))
    assert witness_of(outcome, program)["arguments"] == arguments
    for index, (_, shown, _) in enumerate(INPUTS.values()):
        assert f"a{index} = {shown}" in describe_inputs(outcome, program)


def test_it_is_ended_when_time_is_up():
    *_, native = natively('fn main() { loop { println!("again") } }', None, ScalarInputs([]), fuel=100, seconds=0.3)
    assert native.status is None and "again" in native.output


@needs("cargo")
def test_the_entries_of_a_crate(tmp_path):
    write(tmp_path, CRATE)
    rows = [json.loads(line) for line in run("cargo", "cor", "--json", cwd=tmp_path).stdout.splitlines()]
    assert [row["verdict"] for row in rows] == ["unsafe", "unsafe"]
    for row in rows:
        (tmp_path / "w.json").write_text(json.dumps(row["witness"]))
        done = run("cor", "run", ".", "--native", "--witness", "w.json", cwd=tmp_path)
        assert done.returncode == 1 and f"panicked at {row['position']}:" in done.stdout, done.stderr
    done = run("cor", "run", ".", "--native", "--entries", "tests", cwd=tmp_path)
    assert done.returncode == 1 and "Error: 4" in done.stdout, done.stderr
