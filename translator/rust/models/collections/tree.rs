//! The entries of a B-tree map or set, as a sorted list of the numbers of their slots.
//!
//! An entry is known by a handle. That is its rank, except for integer keys: those are found through a table, without a
//! loop, and their handle is the slot.

use crate::borrow::Borrow;
use crate::facts::{enter, has_plain_order, look_up, table};
use crate::iteration::less;
use crate::kani::assume;
use crate::ops::{Bound::*, RangeBounds};
use crate::prelude::*;
use crate::sequence::*;
use crate::vec::Vec;

/// The most entries that the library keeps in one node, which it searches from left to right.
const NODE: usize = 11;

pub struct Tree<K, V> {
    /// A removed entry leaves a hole, which stays.
    pub slots: Vec<(K, V)>,
    pub order: Vec<usize>,
    /// For each integer key, its slot plus 1.
    places: Vec<usize>,
    /// The most entries that it has held since it was made or cleared.
    peak: usize,
}

impl<K, V> Tree<K, V> {
    pub const fn new() -> Self {
        Tree { slots: empty(), order: empty(), places: table(), peak: 0 }
    }
    pub fn len(&self) -> usize {
        self.order.len()
    }
    pub fn slot_at(&self, rank: usize) -> usize {
        let slot = *element(whole(&self.order), rank);
        assume(slot < length(whole(&self.slots)));
        slot
    }
    fn key(&self, rank: usize) -> &K {
        let slot = *element(whole(&self.order), rank);
        assume(slot < length(whole(&self.slots)));
        &element(whole(&self.slots), slot).0
    }
    fn number(&self, rank: usize) -> i128 {
        exact(duplicate(self.key(rank)))
    }
    /// The handle of the entry of this rank.
    pub fn at(&self, rank: usize) -> usize {
        if !is_scalar::<K>() {
            return rank;
        }
        // These always hold, and spare the provers a fact about all entries.
        let (slot, key) = (*element(whole(&self.order), rank), self.number(rank));
        assume(look_up(&self.places, key) == after!(slot));
        assume(rank == 0 || self.number(before!(rank)) < key);
        slot
    }
    /// A number for the entry that no insertion changes.
    pub fn slot_of(&self, handle: usize) -> usize {
        let slot = if is_scalar::<K>() { handle } else { *element(whole(&self.order), handle) };
        assume(slot < length(whole(&self.slots)));
        slot
    }
    pub fn pair(&self, handle: usize) -> (&K, &V) {
        let (key, value) = element(whole(&self.slots), self.slot_of(handle));
        (key, value)
    }
    pub fn pair_mut<'a>(&mut self, handle: usize) -> (&'a mut K, &'a mut V) {
        let slot = self.slot_of(handle);
        let (key, value) = element_mut(whole_mut(&mut self.slots), slot);
        (key, value)
    }

    /// The handle of the key's entry, or else what `add` needs to know.
    pub fn find<Q: Ord + ?Sized>(&self, key: &Q) -> Result<usize, i128>
    where
        K: Borrow<Q>,
    {
        if !is_scalar::<K>() || !is_same::<K, Q>() {
            return match self.rank(key, 0) {
                (rank, true) => Ok(self.at(rank)),
                (rank, false) => Err(exact(rank)),
            };
        }
        let number = exact(duplicate(reinterpret::<&Q, &K>(key)));
        let place = look_up(&self.places, number);
        if place == 0 {
            return Err(0);
        }
        assume(place <= length(whole(&self.slots)) && self.len() > 0);
        assume(exact(duplicate(&element(whole(&self.slots), before!(place)).0)) == number);
        Ok(before!(place))
    }
    /// The first rank from `start` on whose key is not less, and whether that key is equal.
    pub fn rank<Q: Ord + ?Sized>(&self, key: &Q, start: usize) -> (usize, bool)
    where
        K: Borrow<Q>,
    {
        if !has_plain_order::<K>() || !has_plain_order::<Q>() {
            return self.scan(key, start, self.peak > NODE);
        }
        let (mut low, mut high) = (start, self.len());
        while low < high {
            let middle = narrow((exact(low) + exact(high)) / 2);
            assume(middle < self.len());
            match Q::cmp(key, K::borrow(self.key(middle))) {
                Greater => low = after!(middle),
                Equal => return (middle, true),
                Less => high = middle,
            }
        }
        assume(start <= low && low <= self.len());
        if is_scalar::<K>() && is_same::<K, Q>() {
            let number = exact(duplicate(reinterpret::<&Q, &K>(key)));
            assume(low == start || self.number(before!(low)) < number);
            assume(low == self.len() || number < self.number(low));
        }
        (low, false)
    }
    /// With several nodes, the answer must not depend on which of the keys the library looks at.
    pub fn scan<Q: Ord + ?Sized>(&self, key: &Q, start: usize, checked: bool) -> (usize, bool)
    where
        K: Borrow<Q>,
    {
        each!(rank in start, self.len() => {
            let order = Q::cmp(key, K::borrow(self.key(rank)));
            if let Less | Equal = order {
                each!(later in after!(rank), if checked { self.len() } else { 0 } => {
                    if let Equal | Greater = Q::cmp(key, K::borrow(self.key(later))) {
                        unsupported("a B-tree whose keys have an `Ord` that is no total order")
                    }
                });
                return (rank, order.is_eq());
            }
        });
        (self.len(), false)
    }
    /// For integer keys, and without their `Ord`.
    fn rank_of_number(&self, number: i128) -> usize {
        let (mut low, mut high) = (0, self.len());
        while low < high {
            let middle = narrow((exact(low) + exact(high)) / 2);
            assume(middle < self.len());
            if self.number(middle) < number { low = after!(middle) } else { high = middle }
        }
        assume(low <= self.len());
        assume(low == 0 || self.number(before!(low)) < number);
        assume(low == self.len() || number <= self.number(low));
        low
    }
    /// The ranks within the bounds, from the first to past the last.
    pub fn span<Q: Ord + PartialEq + ?Sized, R: RangeBounds<Q>>(&self, range: &R, set: bool) -> (usize, usize)
    where
        K: Borrow<Q>,
    {
        // The library has no node yet, and so does not look at the bounds.
        if self.peak == 0 {
            return (0, 0);
        }
        let (start, end) = (range.start_bound(), range.end_bound());
        match (&start, &end) {
            (Excluded(start), Excluded(end)) if Q::eq(start, end) => match set {
                true => panic!("range start and end are equal and excluded in BTreeSet"),
                false => panic!("range start and end are equal and excluded in BTreeMap"),
            },
            (Included(start) | Excluded(start), Included(end) | Excluded(end)) if Q::gt(start, end) => match set {
                true => panic!("range start is greater than range end in BTreeSet"),
                false => panic!("range start is greater than range end in BTreeMap"),
            },
            _ => self.between(start, end),
        }
    }
    pub fn between<Q: Ord + ?Sized>(&self, start: crate::ops::Bound<&Q>, end: crate::ops::Bound<&Q>) -> (usize, usize)
    where
        K: Borrow<Q>,
    {
        let front = match start {
            Included(key) => self.rank(key, 0).0,
            Excluded(key) => past(self.rank(key, 0)),
            Unbounded => 0,
        };
        let back = match end {
            Included(key) => past(self.rank(key, front)),
            Excluded(key) => self.rank(key, front).0,
            Unbounded => self.len(),
        };
        if is_scalar::<K>() {
            assume(front >= back || self.number(front) <= self.number(before!(back)))
        }
        (front, back)
    }

    pub fn may_grow(&mut self) {}
    pub fn add(&mut self, rank: i128, key: K, value: V) -> usize {
        let rank = if is_scalar::<K>() { self.rank_of_number(exact(duplicate(&key))) } else { narrow(rank) };
        self.add_at(rank, key, value)
    }
    pub fn add_at(&mut self, rank: usize, key: K, value: V) -> usize {
        let (slot, count) = (length(whole(&self.slots)), self.len());
        if is_scalar::<K>() {
            enter(&mut self.places, exact(duplicate(&key)), after!(slot))
        }
        push(&mut self.slots, (key, value));
        push(&mut self.order, slot);
        if rank < count {
            overwrite_within(whole_mut(&mut self.order), after!(rank), rank, less(count, rank));
            put_element(whole_mut(&mut self.order), rank, slot);
        }
        if count >= self.peak {
            self.peak = after!(count)
        }
        if is_scalar::<K>() { slot } else { rank }
    }
    pub fn remove(&mut self, handle: usize) -> (K, V) {
        if !is_scalar::<K>() {
            return self.remove_at(handle);
        }
        let rank = self.rank_of_number(exact(duplicate(self.pair(handle).0)));
        assume(rank < self.len() && *element(whole(&self.order), rank) == handle);
        self.remove_at(rank)
    }
    pub fn remove_at(&mut self, rank: usize) -> (K, V) {
        let (entry, count) = (self.take(rank), before!(self.len()));
        overwrite_within(whole_mut(&mut self.order), rank, after!(rank), less(count, rank));
        truncate(&mut self.order, count);
        entry
    }
    /// Leaves the rank in `order`, for the caller to remove.
    pub fn take(&mut self, rank: usize) -> (K, V) {
        let slot = self.slot_of(self.at(rank));
        let entry = take_element(whole_mut(&mut self.slots), slot);
        if is_scalar::<K>() {
            enter(&mut self.places, exact(duplicate(&entry.0)), 0)
        }
        entry
    }
    pub fn split_off(&mut self, start: usize) -> Self {
        let (mut tail, count) = (Self::new(), self.len());
        // From the back, since `at` looks at the entry before.
        let (mut taken, mut rank) = (empty(), count);
        while rank > start {
            rank = before!(rank);
            push(&mut taken, self.take(rank));
        }
        while let Some((key, value)) = taken.pop() {
            tail.add_at(tail.len(), key, value);
        }
        truncate(&mut self.order, start);
        assume(tail.len() == less(count, start));
        tail.peak = if count > 0 { self.peak } else { 0 };
        tail
    }
    /// Goes up from the rank `next` to an entry below `end` that is wanted, and removes it.
    pub fn extract<F>(&mut self, next: &mut usize, end: &mut usize, mut wanted: F) -> Option<(K, V)>
    where
        F: FnMut(&K, &mut V) -> bool,
    {
        while *next < *end {
            assume(*end <= self.len());
            let (key, value) = self.pair_mut(self.at(*next));
            if wanted(key, value) {
                *end = before!(*end);
                return Some(self.remove_at(*next));
            }
            *next = after!(*next);
        }
        None
    }
    /// Where all the other entries have been taken.
    pub fn drop_ranks(&mut self, start: usize, end: usize) {
        each!(rank in start, end => {
            assume(rank < self.len());
            let slot = self.slot_at(rank);
            drop_in_place(element_mut(whole_mut(&mut self.slots), slot))
        });
        truncate(&mut self.slots, 0);
        truncate(&mut self.order, 0)
    }
    /// From sorted entries. Of a run of equal keys, the last stays.
    pub fn from_sorted(mut entries: Vec<(K, V)>) -> Self
    where
        K: PartialEq,
    {
        let (mut tree, count) = (Self::new(), entries.len());
        each!(index in 0, count => {
            let entry = take_element(whole_mut(&mut entries), index);
            if after!(index) == count || K::ne(&entry.0, &element(whole(&entries), after!(index)).0) {
                tree.add_at(tree.len(), entry.0, entry.1);
            }
        });
        discard(entries);
        tree
    }
}

impl<K, V> crate::ops::Drop for Tree<K, V> {
    type Owned = (K, V);
    fn drop(&mut self) {
        self.drop_ranks(0, self.len())
    }
}

fn past((rank, equal): (usize, bool)) -> usize {
    if equal { after!(rank) } else { rank }
}

impl<K: Clone, V: Clone> Clone for Tree<K, V> {
    fn clone(&self) -> Self {
        let mut tree = Self::new();
        if self.len() == 0 {
            return tree;
        }
        if is_copy::<K>() && clones_by_copy::<(K, V)>() && length(whole(&self.slots)) == self.len() {
            return duplicate(self);
        }
        each!(rank in 0, self.len() => {
            let (key, value) = self.pair(self.at(rank));
            tree.add_at(tree.len(), K::clone(key), V::clone(value))
        });
        assume(tree.len() == self.len());
        tree.peak = self.peak;
        tree
    }
}
