use super::hash_map::{self, HashMap};
use crate::borrow::Borrow;
use crate::facts::{has_plain_hash, is_stateless};
use crate::hash::{BuildHasher, Hash, RandomState};
use crate::iter::{Chain, Extend, FromIterator};
use crate::iteration::Hint;
use crate::prelude::*;
use crate::vec::Vec;

pub struct HashSet<T, S = RandomState>(HashMap<T, (), S>);

pub struct Iter<'a, T>(hash_map::Iter<'a, T, ()>);
pub struct IntoIter<T>(hash_map::IntoIter<T, ()>);
pub struct Drain<'a, T>(hash_map::Drain<'a, T, ()>);
pub struct ExtractIf<'a, T, F>(hash_map::ExtractIf<'a, T, (), F>);
pub struct Intersection<'a, T, S>(Iter<'a, T>, &'a HashSet<T, S>);
pub struct Difference<'a, T, S>(Iter<'a, T>, &'a HashSet<T, S>);
pub struct SymmetricDifference<'a, T, S>(Difference<'a, T, S>, Difference<'a, T, S>);
pub struct Union<'a, T, S>(Iter<'a, T>, Difference<'a, T, S>);

impl<T> HashSet<T, RandomState> {
    pub fn new() -> Self {
        HashSet(HashMap::new())
    }
    pub fn with_capacity(capacity: usize) -> Self {
        HashSet(HashMap::with_capacity(capacity))
    }
}

impl<T, S> HashSet<T, S> {
    pub const fn with_hasher(hasher: S) -> Self {
        HashSet(HashMap::with_hasher(hasher))
    }
    pub fn with_capacity_and_hasher(capacity: usize, hasher: S) -> Self {
        HashSet(HashMap::with_capacity_and_hasher(capacity, hasher))
    }
    pub fn hasher(&self) -> &S {
        self.0.hasher()
    }
    pub fn capacity(&self) -> usize {
        self.0.capacity()
    }
    pub fn len(&self) -> usize {
        self.0.store.len()
    }
    pub fn is_empty(&self) -> bool {
        self.0.store.len() == 0
    }
    pub fn iter(&self) -> Iter<'_, T> {
        Iter(self.0.iter())
    }
    pub fn clear(&mut self) {
        self.0.clear()
    }
    pub fn drain(&mut self) -> Drain<'_, T> {
        Drain(self.0.drain())
    }
    pub fn retain<F: FnMut(&T) -> bool>(&mut self, mut wanted: F) {
        self.0.retain(move |value, _| wanted(value))
    }
    pub fn extract_if<F>(&mut self, wanted: F) -> ExtractIf<'_, T, F> {
        ExtractIf(self.0.extract_if(wanted))
    }
}

impl<T: Hash + PartialEq, S: BuildHasher> HashSet<T, S> {
    set_methods!([Hash + PartialEq]);
    pub fn reserve(&mut self, additional: usize) {
        self.0.reserve(additional)
    }
    pub fn shrink_to_fit(&mut self) {
        self.0.shrink_to_fit()
    }
    pub fn shrink_to(&mut self, capacity: usize) {
        self.0.shrink_to(capacity)
    }

    pub fn difference<'a>(&'a self, other: &'a Self) -> Difference<'a, T, S> {
        Difference(self.iter(), other)
    }
    pub fn symmetric_difference<'a>(&'a self, other: &'a Self) -> SymmetricDifference<'a, T, S> {
        SymmetricDifference(self.difference(other), other.difference(self))
    }
    pub fn intersection<'a>(&'a self, other: &'a Self) -> Intersection<'a, T, S> {
        if self.len() <= other.len() { Intersection(self.iter(), other) } else { Intersection(other.iter(), self) }
    }
    pub fn union<'a>(&'a self, other: &'a Self) -> Union<'a, T, S> {
        let (large, small) = if self.len() >= other.len() { (self, other) } else { (other, self) };
        Union(large.iter(), small.difference(large))
    }
    /// Whether each of ours is in the other set, or none.
    fn all_in(&self, other: &Self, present: bool) -> bool {
        let mut values = self.iter();
        if !has_plain_hash::<T>() || is_users::<S>() {
            return crate::unordered::all(&mut values, move |value| other.contains::<T>(value) == present);
        }
        // Nothing can fail, so the order does not matter.
        values.ignore_order();
        while let Some(value) = values.next() {
            if other.contains::<T>(value) != present {
                return false;
            }
        }
        true
    }
    pub fn is_subset(&self, other: &Self) -> bool {
        self.len() <= other.len() && self.all_in(other, true)
    }
    pub fn is_disjoint(&self, other: &Self) -> bool {
        if self.len() <= other.len() { self.all_in(other, false) } else { other.all_in(self, false) }
    }
    fn from_operator<I: Iterator<Item = T>>(items: I) -> Self
    where
        S: Default,
    {
        Self::from_iter(items)
    }
}

set_operators!([T: Hash + PartialEq + Clone, S: BuildHasher + Default] HashSet<T, S>);

impl<T, S: Default> Default for HashSet<T, S> {
    fn default() -> Self {
        HashSet(HashMap::default())
    }
}

cloned!([T: Clone, S: Clone] HashSet<T, S>, |self| HashSet(self.0.clone()));

clones! {
    ['a, T] Iter<'a, T> { 0 }
    ['a, T, S] Intersection<'a, T, S> { 0 1 }
    ['a, T, S] Difference<'a, T, S> { 0 1 }
    ['a, T, S] SymmetricDifference<'a, T, S> { 0 1 }
    ['a, T, S] Union<'a, T, S> { 0 1 }
}

impl<T: Hash + PartialEq, S: BuildHasher> PartialEq for HashSet<T, S> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.all_in(other, true)
    }
}

impl<T: Eq, S> Eq for HashSet<T, S> {}

impl<T: Hash + PartialEq, S: BuildHasher> Extend<T> for HashSet<T, S> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        <HashMap<T, (), S> as Extend<(T, ())>>::extend(&mut self.0, items.into_iter().map(|value| (value, ())))
    }
    fn extend_one(&mut self, value: T) {
        self.insert(value);
    }
}

impl<'a, T: Hash + PartialEq + Clone + 'a, S: BuildHasher> Extend<&'a T> for HashSet<T, S> {
    fn extend<I: IntoIterator<Item = &'a T>>(&mut self, items: I) {
        <Self as Extend<T>>::extend(self, items.into_iter().cloned::<T>())
    }
}

impl<T: Hash + PartialEq, S: BuildHasher + Default> FromIterator<T> for HashSet<T, S> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        HashSet(HashMap::from_iter(items.into_iter().map(|value| (value, ()))))
    }
}

impl<T: Hash + PartialEq, const N: usize> From<[T; N]> for HashSet<T, RandomState> {
    fn from(values: [T; N]) -> Self {
        Self::from_iter(values)
    }
}

impl<T: Hash + PartialEq, S: BuildHasher + Default> crate::input::Input for HashSet<T, S> {
    type Raw = Vec<T>;
    fn cook(raw: Vec<T>) -> Self {
        hash_map::require_single_hasher::<S>();
        Self::from_iter(raw)
    }
}

iterable!(['a, T, S] &'a HashSet<T, S> => Iter<'a, T>: &'a T, iter;);

impl<T, S> IntoIterator for HashSet<T, S> {
    type Item = T;
    type IntoIter = IntoIter<T>;
    fn into_iter(self) -> IntoIter<T> {
        IntoIter(self.0.into_iter())
    }
}

wrappers! { sized:
    ['a, T] Iter<'a, T>: hash_map::Iter<'a, T, ()> => &'a T, |(value, _)| value;
    [T] IntoIter<T>: hash_map::IntoIter<T, ()> => T, |(value, _)| value;
    ['a, T] Drain<'a, T>: hash_map::Drain<'a, T, ()> => T, |(value, _)| value;
}

impl<'a, T, F: FnMut(&T) -> bool> Iterator for ExtractIf<'a, T, F> {
    type Item = T;
    facts!(FUSED, QUIET_HINT, COUNTABLE);
    fn next(&mut self) -> Option<T> {
        let hash_map::ExtractIf(store, left, wanted) = &mut self.0;
        Some(some!(store.extract(left, |value, _| wanted(value))).0)
    }
    fn size_hint(&self) -> Hint {
        (0, Some(self.0.1))
    }
}

macro_rules! selections {
    ($($name:ident $present:literal),*) => {$(
        impl<'a, T: Hash + PartialEq, S: BuildHasher> Iterator for $name<'a, T, S> {
            type Item = &'a T;
            facts!(FUSED, QUIET_HINT, COUNTABLE);
            const SHUFFLED: bool = Iter::<T>::SHUFFLED;
            const UNORDERED: bool = Self::SHUFFLED;
            fn next(&mut self) -> Option<&'a T> {
                loop {
                    let value = some!(self.0.next());
                    if self.1.contains::<T>(value) == $present {
                        return Some(value);
                    }
                }
            }
            fn size_hint(&self) -> Hint {
                (0, self.0.size_hint().1)
            }
            fn ignore_order(&mut self) {
                self.0.ignore_order()
            }
        }
    )*};
}

selections!(Intersection true, Difference false);

macro_rules! chains {
    ($($name:ident),*) => {$(
        impl<'a, T: Hash + PartialEq, S: BuildHasher> Iterator for $name<'a, T, S> {
            type Item = &'a T;
            facts!(FUSED, QUIET_HINT, COUNTABLE);
            const SHUFFLED: bool = Iter::<T>::SHUFFLED;
            fn next(&mut self) -> Option<&'a T> {
                if let Some(value) = self.0.next() { Some(value) } else { self.1.next() }
            }
            fn size_hint(&self) -> Hint {
                crate::iteration::added(self.0.size_hint(), self.1.size_hint())
            }
            fn ignore_order(&mut self) {
                self.0.ignore_order();
                self.1.ignore_order()
            }
        }
    )*};
}

chains!(SymmetricDifference, Union);
