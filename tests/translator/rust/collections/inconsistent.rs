//! Keys whose traits disagree, so that what the library does is not defined. Each test is refused.
use std::cmp::Ordering;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::hash::{Hash, Hasher};

#[derive(Hash, Eq)]
struct Loose(u8);

impl PartialEq for Loose {
    fn eq(&self, other: &Self) -> bool {
        self.0 / 2 == other.0 / 2
    }
}

#[test]
fn equal_but_hashed_apart() {
    assert!(!HashSet::from([Loose(2)]).contains(&Loose(3)));
}

#[derive(Eq)]
struct Near(u8);

impl PartialEq for Near {
    fn eq(&self, other: &Self) -> bool {
        self.0.abs_diff(other.0) < 2
    }
}

impl Hash for Near {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

#[test]
fn equal_to_two_keys() {
    assert_eq!(HashMap::from([(Near(1), 1), (Near(3), 3)])[&Near(2)], 1);
}

#[derive(PartialEq, Eq, PartialOrd)]
struct Clock(u8);

impl Ord for Clock {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.0.wrapping_sub(other.0) as i8).cmp(&0)
    }
}

#[test]
fn a_large_tree_in_a_circular_order() {
    let mut set = BTreeSet::new();
    set.extend((0..25).map(|hour| Clock(hour * 10)));
}

#[test]
fn the_greatest_in_a_circular_order() {
    HashSet::from([0, 100, 200]).into_iter().max_by(|one, other| Clock(*one).cmp(&Clock(*other)));
}

#[test]
fn sorted_in_a_circular_order() {
    let mut hours: Vec<_> = HashSet::from([0, 100, 200]).into_iter().collect();
    hours.sort_by(|one, other| Clock(*one).cmp(&Clock(*other)));
}

#[derive(PartialEq, Eq)]
struct Counted<'a>(&'a std::cell::Cell<u8>);

impl Hash for Counted<'_> {
    fn hash<H: Hasher>(&self, _: &mut H) {
        self.0.set(self.0.get() + 1)
    }
}

#[test]
fn a_hash_that_counts_its_calls() {
    let calls = std::cell::Cell::new(0);
    HashSet::from([Counted(&calls)]);
    assert_eq!(calls.get(), 1);
}
