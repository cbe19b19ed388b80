"""The readers of rustc's output and of the source's tokens, on text that they do not expect."""

import copy
import random
import re

import pytest
from cor2x.translator.core.inputs import ScalarInputs
from cor2x.translator.core.interpreter import run
from cor2x.translator.core.unsupported import unsupported_points
from cor2x.translator.diagnostics import InputError
from cor2x.translator.entries import Request
from cor2x.translator.limits import with_deep_stack
from cor2x.translator.load import load, refusal_at
from cor2x.translator.rust import refusal
from cor2x.translator.rust.driver.lexer import tokens
from cor2x.translator.rust.driver.outline import outline
from cor2x.translator.rust.driver.single import compile_file
from cor2x.translator.rust.driver.text import Text
from cor2x.translator.rust.lower.program import lower_program, new_worklist, share
from cor2x.translator.rust.lower.worklist import Known
from cor2x.translator.rust.read.items import Instance
from cor2x.translator.rust.resolve.catalog import Catalog
from cor2x.translator.source import Source
from support import FUZZ, needs, seeds

ROUNDS = 200 * FUZZ
SAMPLE = """
static LIMIT: u8 = 3;
enum Shape<T> { Dot, Line { length: T } }
fn grow<T: Copy>(by: T) -> impl Fn(i32) -> (T, i32) { move |n| (by, -n << 1) }
fn main() {
    let (mut cells, mut shape) = ([1u8; 2], Shape::Line { length: Box::new('x') });
    let f: fn(u8) -> Option<u8> = Some;
    std::mem::swap(&mut shape, &mut Shape::Dot);
    if let Shape::Line { length } = &shape { cells[**length as usize] /= LIMIT }
    assert_eq!(f(grow(cells[0])(2).0), None, "text {}", 1);
}
"""
PIECE = re.compile(r"\w+|\s+|.", re.S)


@pytest.fixture(scope="module")
def crate():
    return compile_file(Source("sample.rs", SAMPLE, "rust"), Request())


def lower_with(crate, name, text):
    """Raises the first unsupported point."""
    changed = copy.copy(crate)
    changed.built = lambda definition, alone=False: text if definition == name else crate.built(definition, alone)
    program = lower_program(new_worklist(share(Catalog(changed))), Instance("crate::main"), Known()).program
    for point, calls in unsupported_points(program):
        raise refusal_at(point, calls)


def mutate(text, chance):
    lines = text.split("\n")
    index = chance.choice([i for i, line in enumerate(lines) if not line.lstrip().startswith(("//", "|", "Storage"))])
    code, mark, comment = lines[index].partition("  //")
    pieces, others = PIECE.findall(code) or [""], PIECE.findall(chance.choice(lines).partition("//")[0]) or ["9" * 5000]
    at = chance.randrange(len(pieces))
    match chance.randrange(6):
        case 0:
            del pieces[at : at + chance.randint(1, 5)]
        case 1:
            pieces.insert(at, chance.choice(others) * chance.choice([1, 1, 2000]))
        case 2:
            pieces[at] = chance.choice(others)
        case 3:
            pieces = [
                re.sub(r"\d+", lambda _: str(chance.randrange(30)), piece) if chance.random() < 0.3 else piece
                for piece in pieces
            ]
        case 4:
            pieces, mark, comment = [chance.choice(lines)], "", ""
        case _:
            return text[: chance.randrange(len(text))]
    lines[index] = "".join(pieces) + mark + comment
    return "\n".join(lines)


@needs("rustc")
def test_damaged_mir_is_lowered_or_refused(crate):
    def fuzz():
        refused = 0
        for seed in seeds(200):
            chance = random.Random(seed)
            name = chance.choice(["main", "main", "main", "grow", "grow::{closure#0}"])
            try:
                lower_with(crate, name, mutate(crate.built(name), chance))
            except InputError:
                refused += 1
            except Exception as error:
                raise AssertionError(f"seed {seed}") from error
        return refused

    assert ROUNDS / 4 < with_deep_stack(fuzz) < ROUNDS


@needs("rustc")
def test_an_array_in_a_place_without_fields_is_refused(crate):
    local = re.search(r"(_\d+) = \[const ", crate.built("main"))[1]
    with pytest.raises(InputError, match="an array in the place"):
        lower_with(crate, "main", re.sub(rf"let mut {local}: .*?\];", f"let mut {local}: char;", crate.built("main")))


@needs("rustc")
def test_a_variable_in_an_undeclared_local_is_refused(crate):
    with pytest.raises(InputError, match="debug cells"):
        lower_with(crate, "main", re.sub(r"debug cells => _\d+", "debug cells => _9999", crate.built("main")))


@needs("rustc")
def test_unknown_statement_is_refused_at_its_place(crate):
    with pytest.raises(InputError) as caught:
        lower_with(crate, "grow::{closure#0}", crate.built("grow::{closure#0}").replace("Neg(", "Frobnicate(?"))
    assert (caught.value.code, caught.value.labels[0].span[:2]) == (refusal.UNREADABLE, (4, 69))


@needs("rustc")
def test_literals_are_only_text():
    message = '"; // scope 0 at\n}\n\nalloc1 (static: X) {\n │ bb0: { #[kani::proof] include!("x") é'
    text = (
        f"""/* /* mod a; */ " */ fn main() {{ if ('"', '\\'') != ('{{', '"') {{ panic!("{{}}", r#"{message}"#) }} }}"""
    )
    outcome = run(load(Source("a.rs", text, "rust"))[0], ScalarInputs([]))
    assert (outcome.message, outcome.span[:2]) == (message, (1, 65))


def test_tokens():
    text = """a::b 'c' 'd /* /* */ */ br#"e"f"# "\\"g" // h\n r#i '\\u{7d}' "open"""
    expected = ["a", "::", "b", "'c'", "'d", 'br#"e"f"#', '"\\"g"', "r#i", "'\\u{7d}'", '"open']
    assert [token.text for token in tokens(text)] == expected


@pytest.mark.parametrize(
    ("text", "kept"),
    [
        ("fn f() -> A<{ 1 }> { assert!(!gone); if !(gone) {} }", False),
        ("impl A { fn f(x: [u8; { 1 }]) where A: B, { gone } }", False),
        ("fn f() { gone; struct S; }", True),
        ("fn f() { gone; declare!(); }", True),
        ("macro_rules! assert { () => {} } fn f() { gone; assert!(); }", True),
        ("m! { fn f() { gone } }", True),
    ],
)
def test_outline_keeps_every_body_that_may_declare_something(text, kept):
    result = outline(Text(text)).text
    assert len(result) == len(text)
    assert ("gone" in result) == kept
    assert ("{ 1 }" in result) == ("{ 1 }" in text)
