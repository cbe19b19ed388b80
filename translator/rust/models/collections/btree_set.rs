use super::btree_map::{self, BTreeMap};
use super::tree::Tree;
use crate::borrow::Borrow;
use crate::facts::has_plain_order;
use crate::iter::{Extend, FromIterator};
use crate::iteration::{beyond, least, Hint};
use crate::ops::RangeBounds;
use crate::prelude::*;
use crate::sequence::whole_mut;
use crate::vec::Vec;

pub struct BTreeSet<T>(BTreeMap<T, ()>);

pub struct Iter<'a, T>(btree_map::Iter<'a, T, ()>);
pub struct Range<'a, T>(btree_map::Iter<'a, T, ()>);
pub struct IntoIter<T>(btree_map::IntoIter<T, ()>);
pub struct ExtractIf<'a, T, R, F>(btree_map::ExtractIf<'a, T, (), R, F>);
pub struct Union<'a, T>(Merge<'a, T>);
pub struct Intersection<'a, T>(Merge<'a, T>);
pub struct Difference<'a, T>(Merge<'a, T>);
pub struct SymmetricDifference<'a, T>(Merge<'a, T>);

/// Two sets side by side.
struct Merge<'a, T>(Iter<'a, T>, Iter<'a, T>);

impl<'a, T: Ord> Merge<'a, T> {
    /// The least value that is left, from the sides that have it.
    fn next(&mut self) -> (Option<&'a T>, Option<&'a T>) {
        let order = match (self.0.clone().next(), self.1.clone().next()) {
            (Some(one), Some(other)) => T::cmp(one, other),
            _ => Equal,
        };
        match order {
            Less => (self.0.next(), None),
            Equal => (self.0.next(), self.1.next()),
            Greater => (None, self.1.next()),
        }
    }
}

impl<T> BTreeSet<T> {
    pub const fn new() -> Self {
        BTreeSet(BTreeMap::new())
    }
    pub fn len(&self) -> usize {
        self.0.store.len()
    }
    pub fn is_empty(&self) -> bool {
        self.0.store.len() == 0
    }
    pub fn clear(&mut self) {
        self.0.clear()
    }
    pub fn iter(&self) -> Iter<'_, T> {
        Iter(self.0.iter())
    }
    pub fn first(&self) -> Option<&T> {
        Some(some!(self.0.first_key_value()).0)
    }
    pub fn last(&self) -> Option<&T> {
        Some(some!(self.0.last_key_value()).0)
    }
    pub fn pop_first(&mut self) -> Option<T> {
        Some(some!(self.0.pop_first()).0)
    }
    pub fn pop_last(&mut self) -> Option<T> {
        Some(some!(self.0.pop_last()).0)
    }
}

impl<T: Ord> BTreeSet<T> {
    set_methods!([Ord]);
    pub fn range<Q: Ord + PartialEq + ?Sized, R: RangeBounds<Q>>(&self, range: R) -> Range<'_, T>
    where
        T: Borrow<Q>,
    {
        let (front, back) = self.0.store.span(&range, true);
        Range(btree_map::Iter(&self.0.store, front, back))
    }
    pub fn retain<F: FnMut(&T) -> bool>(&mut self, mut wanted: F) {
        self.0.retain(move |value, _| wanted(value))
    }
    pub fn extract_if<F, R: RangeBounds<T>>(&mut self, range: R, wanted: F) -> ExtractIf<'_, T, R, F> {
        ExtractIf(self.0.extract_if(range, wanted))
    }
    pub fn append(&mut self, other: &mut Self) {
        self.0.append(&mut other.0)
    }
    pub fn split_off<Q: Ord + ?Sized>(&mut self, value: &Q) -> Self
    where
        T: Borrow<Q>,
    {
        BTreeSet(self.0.split_off(value))
    }

    /// The library merges the two or searches one, by their sizes. That comes to the same if the order is total.
    fn beside<'a>(&'a self, other: &'a Self) -> Merge<'a, T> {
        if !has_plain_order::<T>() {
            self.check_ranks_in(other);
            other.check_ranks_in(self);
        }
        Merge(self.iter(), other.iter())
    }
    fn check_ranks_in(&self, other: &Self) {
        let (mut values, mut least) = (self.iter(), 0);
        while let Some(value) = values.next() {
            let (rank, equal) = other.0.store.scan::<T>(value, 0, true);
            if rank < least {
                unsupported("a B-tree whose keys have an `Ord` that is no total order")
            }
            least = if equal { after!(rank) } else { rank }
        }
    }
    pub fn union<'a>(&'a self, other: &'a Self) -> Union<'a, T> {
        Union(Merge(self.iter(), other.iter()))
    }
    pub fn symmetric_difference<'a>(&'a self, other: &'a Self) -> SymmetricDifference<'a, T> {
        SymmetricDifference(Merge(self.iter(), other.iter()))
    }
    pub fn difference<'a>(&'a self, other: &'a Self) -> Difference<'a, T> {
        Difference(self.beside(other))
    }
    pub fn intersection<'a>(&'a self, other: &'a Self) -> Intersection<'a, T> {
        // The library gives the values of a set that is much smaller, which equal ours but may not be the same.
        let searched = !has_plain_order::<T>() && !other.is_empty() && other.len() <= self.len() / 16;
        let swapped = searched && choose(2, "which of two equal values an intersection gives") == 0;
        Intersection(if swapped { other.beside(self) } else { self.beside(other) })
    }
    pub fn is_subset(&self, other: &Self) -> bool {
        self.len() <= other.len() && self.difference(other).next().is_none()
    }
    pub fn is_disjoint(&self, other: &Self) -> bool {
        Intersection(self.beside(other)).next().is_none()
    }
    fn from_operator<I: Iterator<Item = T>>(items: I) -> Self
    where
        T: PartialEq,
    {
        BTreeSet(BTreeMap { store: Tree::from_sorted(items.map(|value| (value, ())).into_vec()) })
    }
}

set_operators!([T: Ord + PartialEq + Clone] BTreeSet<T>);

impl<T> Default for BTreeSet<T> {
    fn default() -> Self {
        Self::new()
    }
}

clones! {
    [T: Clone] BTreeSet<T> { 0 }
    ['a, T] Iter<'a, T> { 0 }
    ['a, T] Range<'a, T> { 0 }
    ['a, T] Merge<'a, T> { 0 1 }
    ['a, T] Union<'a, T> { 0 }
    ['a, T] Intersection<'a, T> { 0 }
    ['a, T] Difference<'a, T> { 0 }
    ['a, T] SymmetricDifference<'a, T> { 0 }
}

impl<T: PartialEq> PartialEq for BTreeSet<T> {
    fn eq(&self, other: &Self) -> bool {
        PartialEq::eq(&self.0, &other.0)
    }
}

lexicographic!(BTreeSet<T>);

impl<T: Ord> Extend<T> for BTreeSet<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        self.0.absorb(items.into_iter().map(|value| (value, ())))
    }
    fn extend_one(&mut self, value: T) {
        self.insert(value);
    }
}

impl<'a, T: Ord + Clone + 'a> Extend<&'a T> for BTreeSet<T> {
    fn extend<I: IntoIterator<Item = &'a T>>(&mut self, items: I) {
        <Self as Extend<T>>::extend(self, items.into_iter().cloned::<T>())
    }
}

impl<T: Ord + PartialEq> FromIterator<T> for BTreeSet<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        if has_plain_order::<T>() && I::IntoIter::QUIET_HINT {
            return BTreeSet(BTreeMap::of_plain(items.into_iter().map(|value| (value, ()))));
        }
        let mut values = items.into_iter().into_vec();
        On::<[T]>::sort(whole_mut(&mut values));
        Self::from_operator(values.into_iter())
    }
}

impl<T: Ord + PartialEq, const N: usize> From<[T; N]> for BTreeSet<T> {
    fn from(values: [T; N]) -> Self {
        Self::from_iter(values)
    }
}

impl<T: Ord + PartialEq> crate::input::Input for BTreeSet<T> {
    type Raw = Vec<T>;
    fn cook(raw: Vec<T>) -> Self {
        Self::from_iter(raw)
    }
}

iterable!(['a, T] &'a BTreeSet<T> => Iter<'a, T>: &'a T, iter;);

impl<T> IntoIterator for BTreeSet<T> {
    type Item = T;
    type IntoIter = IntoIter<T>;
    fn into_iter(self) -> IntoIter<T> {
        IntoIter(self.0.into_iter())
    }
}

wrappers! { double:
    ['a, T] Iter<'a, T>: btree_map::Iter<'a, T, ()> => &'a T, |(value, _)| value, last, min, max;
    ['a, T] Range<'a, T>: btree_map::Iter<'a, T, ()> => &'a T, |(value, _)| value, last, min, max;
    [T] IntoIter<T>: btree_map::IntoIter<T, ()> => T, |(value, _)| value;
}

impl<'a, T, R, F: FnMut(&T) -> bool> Iterator for ExtractIf<'a, T, R, F> {
    type Item = T;
    facts!(FUSED, QUIET_HINT, COUNTABLE);
    fn next(&mut self) -> Option<T> {
        let btree_map::ExtractIf { store, next, end, wanted, .. } = &mut self.0;
        Some(some!(store.extract(next, end, |value, _| wanted(value))).0)
    }
    fn size_hint(&self) -> Hint {
        (0, Some(self.0.store.len()))
    }
}

/// `$more` says whether anything can still come, and `$wanted` binds what to give of a step of the merge.
macro_rules! merges {
    ($(
        $name:ident, |$one:ident, $other:ident| $more:expr, $lower:expr, $upper:expr, $wanted:pat => $value:ident;
    )*) => {$(
        impl<'a, T: Ord> Iterator for $name<'a, T> {
            type Item = &'a T;
            facts!(FUSED, QUIET_HINT, COUNTABLE);
            fn next(&mut self) -> Option<&'a T> {
                loop {
                    let ($one, $other) = (self.0.0.len(), self.0.1.len());
                    if !$more {
                        return None;
                    }
                    if let $wanted = self.0.next() {
                        return Some($value);
                    }
                }
            }
            fn size_hint(&self) -> Hint {
                let ($one, $other) = (self.0.0.len(), self.0.1.len());
                ($lower, Some($upper))
            }
            overrides!(min);
        }
    )*};
}

merges! {
    Union, |one, other| one > 0 || other > 0, if one > other { one } else { other }, narrow(exact(one) + exact(other)),
        (Some(value), _) | (None, Some(value)) => value;
    SymmetricDifference, |one, other| one > 0 || other > 0, 0, narrow(exact(one) + exact(other)),
        (Some(value), None) | (None, Some(value)) => value;
    Intersection, |one, other| one > 0 && other > 0, 0, least(one, other), (Some(value), Some(_)) => value;
    Difference, |one, other| one > 0, beyond(one, other), one, (Some(value), None) => value;
}
