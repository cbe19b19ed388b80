"""The parts of the translation that only Rust reaches: types without values, early returns, and checked sums."""

import itertools

import pytest
from agreement import assert_agree
from cor2x.translator.entries import Request
from cor2x.translator.load import find_entries, lower
from cor2x.translator.source import Source
from support import needs

pytestmark = needs("rustc")

SOURCE = Source(
    "shapes.rs",
    """
    pub enum Never {}
    pub enum Three { Gone(Never), One(u8), Two(u8, bool) }
    pub struct Node { value: u8, next: Option<Box<Node>> }
    fn sure(x: u8) -> Result<u8, Never> { Ok(x) }
    fn half(x: u8) -> Option<u8> { if x % 2 == 0 { Some(x / 2) } else { None } }
    fn pick<'a>(c: bool, a: &'a mut u8, b: &'a mut u8) -> Result<&'a mut u8, &'a mut u8> {
        if c { Ok(a) } else { Err(b) }
    }

    pub fn one_variant(a: u8, b: u8) -> u8 { match sure(a) { Ok(x) => x - b, Err(never) => match never {} } }
    pub fn first_variant_gone(a: u8, b: u8) -> u8 {
        let three = if a > 1 { Three::Two(a, b > 0) } else { Three::One(b) };
        match three { Three::Gone(_) => 9, Three::One(x) => x, Three::Two(x, c) => x - 2 + c as u8 }
    }
    pub fn known_variant(a: u8, b: u8) -> u8 {
        let mut n = b;
        if let Some(x) = Some(a) { if x > 1 { n = 7 } else if b > 1 { return 5 } }
        n
    }
    pub fn early(a: u8, b: u8) -> Option<u8> { let x = half(a)?; if b == 1 { return None } Some(x + half(b)?) }
    pub fn guards(a: u8, b: u8) -> u8 {
        let Some(x) = half(a) else { assert!(b != 1); panic!() };
        if b == 2 { assert!(a != 0); unreachable!() }
        x
    }
    pub fn sum(a: u8, b: u8) -> u8 { a + b }
    pub fn lent(mut a: u8, mut b: u8) -> (u8, u8) {
        match pick(a > b, &mut a, &mut b) { Ok(x) => *x = 1, Err(_) => {} }
        (a, b)
    }
    pub fn list(a: u8, b: u8) -> u8 {
        let mut node = Node { value: a, next: Some(Box::new(Node { value: b, next: None })) };
        let mut at = &mut node;
        while let Some(next) = &mut at.next { at = next }
        at.value /= 2;
        node.value / 2 + node.next.unwrap().value
    }
    pub fn nested(a: u8, b: u8) -> u8 {
        let mut n = 0;
        'outer: for i in 0..a.min(3) {
            for j in 0..3 { if j == b { continue 'outer } if i > j { break 'outer } n += 1 }
        }
        n
    }
    """,
    "rust",
)


@pytest.mark.parametrize(("overflow", "passes"), [(True, True), (False, False)])
def test_the_functional_program_has_the_heaps_runs(overflow, passes):
    entries = find_entries(SOURCE, Request(kind="public"))
    assert len(entries) == 9
    for entry in entries:
        assert_agree(
            lower(SOURCE, entry, overflow), list(map(list, itertools.product((0, 1, 2, 255), repeat=2))), passes
        )
