"""An outline has every run of its program, so that no proof of it hides a failure."""

import pytest
from cor2x.translator.core.outlining import outlined
from cor2x.translator.load import Request, find_entries, lower
from cor2x.translator.source import Source
from cor2x.verifier.engines.arrays import prove_by_lengths
from cor2x.verifier.engines.unrolling import unroll
from cor2x.verifier.evidence.claims import check
from cor2x.verifier.task import Task
from support import needs

pytestmark = needs("rustc")

SOURCE = Source(
    "a.rs",
    """
    fn halve(x: &mut u8) { while *x > 9 { *x /= 2 } }
    enum Lent<'a> { Nothing, Both(&'a u8, &'a mut u8) }
    fn through(lent: &mut Lent) { if let Lent::Both(_, x) = lent { halve(x) } }
    fn by_value(pair: (u8, &mut u8)) { halve(pair.1) }
    fn reseat<'a>(at: &mut &'a u8, other: &'a u8) { while **at > *other { *at = other } }
    fn checked(mut x: u8) -> Result<u8, Odd> { halve(&mut x); if x == 7 { Err(Odd) } else { Ok(x) } }
    fn unchecked(mut x: u8) -> Result<u8, Odd> { halve(&mut x); Ok(x) }
    fn loud(x: &mut u8) { halve(x); assert!(*x != 7) }
    fn grow(x: &mut u8) { while *x > 9 { *x += 9 } }
    fn deep(x: &mut u8) { loud(x) }
    fn in_a_box(x: Box<&mut u8>) { halve(*x) }
    fn exchange<'a>(x: &mut &'a u8, y: &mut &'a u8) { while **x > **y { std::mem::swap(x, y) } }
    fn pick<'a>(x: &'a mut u8, y: &'a mut u8) -> &'a mut u8 { halve(x); y }
    fn pass(mut x: u8, given: Result<u8, Odd>) -> Result<u8, Odd> { halve(&mut x); given }
    struct Odd;
    fn units(mut x: u8) -> &'static [()] { halve(&mut x); &[(); usize::MAX] }
    fn larger<'a>(mut at: &'a u8, other: &'a u8) -> &'a u8 { while *at < *other { at = other } at }

    pub fn untouched(a: u8, mut b: u8) { let c = a; through(&mut Lent::Both(&a, &mut b)); assert!(a == c) }
    pub fn changed_broken(a: u8, mut b: u8) { let c = b; through(&mut Lent::Both(&a, &mut b)); assert!(b == c) }
    pub fn moved_broken(mut b: u8) { let c = b; by_value((0, &mut b)); assert!(b == c) }
    pub fn reseated_broken(a: u8, b: u8) { let mut at = &a; reseat(&mut at, &b); assert!(*at == a) }
    pub fn returned(a: u8, b: u8) { let c = a; assert!(*larger(&a, &b) / 2 < 128 && a == c) }
    pub fn returned_broken(a: u8, b: u8) { assert!(*larger(&a, &b) == a) }
    pub fn no_error(a: u8) { assert!(unchecked(a).is_ok()) }
    pub fn error_broken(a: u8) { assert!(checked(a).is_ok()) }
    pub fn inner_broken(mut a: u8) { loud(&mut a) }
    pub fn overflow_broken(mut a: u8) { grow(&mut a) }
    pub fn deep_broken(mut a: u8) { deep(&mut a) }
    pub fn boxed_broken(mut a: u8) { let c = a; in_a_box(Box::new(&mut a)); assert!(a == c) }
    pub fn swapped_broken(a: u8, b: u8) { let (mut x, mut y) = (&a, &b); exchange(&mut x, &mut y); assert!(*x == a) }
    pub fn picked_broken(mut a: u8, mut b: u8) { *pick(&mut a, &mut b) = 1; assert!(b != 1) }
    pub fn passed_broken(a: u8) { assert!(pass(a, Err(Odd)).is_ok()) }
    pub fn long_broken(a: u8) { assert!(units(a).len() != usize::MAX) }
    pub fn printed(a: u64) { assert!(a.to_string().is_empty() || a.wrapping_add(0) == a) }
    pub fn silent(mut a: u8) { halve(&mut a) }
    """,
    "rust",
)


@pytest.fixture(scope="module")
def programs():
    return {entry.name: lower(SOURCE, entry, True) for entry in find_entries(SOURCE, Request(kind="public"))}


@pytest.mark.parametrize("name", ["untouched", "no_error", "printed", "silent"])
def test_a_smaller_program_is_proved(name, programs):
    outline = Task(outlined(programs[name], only_printing=False))
    assert programs[name].functions.keys() - outline.core.functions.keys() or name == "printed"
    assert [check(answer, outline, 30).verdict for answer in prove_by_lengths(outline, 30)] == ["safe"]


def test_only_a_loose_outline_leaves_out_what_returns_a_reference(programs):
    assert outlined(programs["returned"], only_printing=False) is programs["returned"]
    outline = Task(outlined(programs["returned"], only_printing=False, loosely=True))
    assert not outline.has_loops
    assert [check(answer, outline, 30).verdict for answer in prove_by_lengths(outline, 30)] == ["safe"]


def test_no_stub_stands_for_a_slice_that_is_longer_than_any_input(programs):
    outline = outlined(programs["long_broken"], only_printing=False, loosely=True)
    assert outline.functions["units"] == programs["long_broken"].functions["units"]
    assert outline.functions["halve"] != programs["long_broken"].functions["halve"]


@pytest.mark.parametrize("loosely", [False, True])
@pytest.mark.parametrize(
    "name",
    [
        "changed",
        "moved",
        "reseated",
        "returned",
        "error",
        "inner",
        "overflow",
        "deep",
        "boxed",
        "swapped",
        "picked",
        "passed",
    ],
)
def test_a_failure_stays(name, loosely, programs):
    answers = unroll(Task(outlined(programs[f"{name}_broken"], False, loosely)), 30)
    assert next(answer.verdict for answer in answers if answer.verdict != "unknown") == "unsafe"
