"""Values as users see them."""

from cor2x.translator.core import interpreter
from cor2x.translator.core.inputs import ScalarInputs
from cor2x.translator.core.values import show
from cor2x.translator.load import Request, find_entries, lower
from cor2x.translator.source import Source
from support import needs


@needs("rustc")
def test_a_value_of_the_library_shows_nothing_of_its_model():
    text = r"""use std::{cmp::Reverse, collections::VecDeque};
    fn make() -> (String, &'static str, &'static [u8], VecDeque<u8>, Reverse<f32>, Option<char>) {
        ("hé\n".to_string(), &"a\"é"[1..], &[1, 2, 3][1..], VecDeque::new(), Reverse(0.1), Some('\'')) }"""
    source = Source("make.rs", text, "rust")
    program = lower(source, find_entries(source, Request("make"))[0], overflow=True)
    shown = show(
        interpreter.run(program, ScalarInputs([])).result, program.functions["make"].result, program.adts, "rust"
    )
    assert shown == r"""("hé\n", "\"é", &[2, 3], VecDeque { .. }, Reverse(0.1), Some('\''))"""
