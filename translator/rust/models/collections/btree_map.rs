use super::tree::Tree;
use crate::borrow::Borrow;
use crate::facts::has_plain_order;
use crate::iter::{Extend, FromIterator};
use crate::iteration::{exactly, least, less, Hint};
use crate::kani::assume;
use crate::ops::{Bound::Unbounded, RangeBounds, RangeFull};
use crate::prelude::*;
use crate::sequence::*;
use crate::vec::{self, Vec};
use ::std::marker::PhantomData;

pub struct BTreeMap<K, V> {
    pub store: Tree<K, V>,
}

pub enum Entry<'a, K, V> {
    Vacant(VacantEntry<'a, K, V>),
    Occupied(OccupiedEntry<'a, K, V>),
}

entries!(Tree);

/// With the ranks from the next to past the last.
pub struct Iter<'a, K, V>(pub &'a Tree<K, V>, pub usize, pub usize);
pub struct IterMut<'a, K, V>(&'a mut Tree<K, V>, usize, usize);
pub struct IntoIter<K, V>(Tree<K, V>, usize, usize);
pub struct Range<'a, K, V>(Iter<'a, K, V>);
pub struct RangeMut<'a, K, V>(IterMut<'a, K, V>);
pub struct Keys<'a, K, V>(Iter<'a, K, V>);
pub struct Values<'a, K, V>(Iter<'a, K, V>);
pub struct ValuesMut<'a, K, V>(IterMut<'a, K, V>);
pub struct IntoKeys<K, V>(IntoIter<K, V>);
pub struct IntoValues<K, V>(IntoIter<K, V>);

pub struct ExtractIf<'a, K, V, R, F> {
    pub store: &'a mut Tree<K, V>,
    pub next: usize,
    pub end: usize,
    pub wanted: F,
    range: PhantomData<R>,
}

impl<K, V> BTreeMap<K, V> {
    pub const fn new() -> Self {
        BTreeMap { store: Tree::new() }
    }
    map_views!();
    pub fn clear(&mut self) {
        self.store = Tree::new()
    }
    pub fn iter(&self) -> Iter<'_, K, V> {
        Iter(&self.store, 0, self.store.len())
    }
    pub fn iter_mut(&mut self) -> IterMut<'_, K, V> {
        let count = self.store.len();
        IterMut(&mut self.store, 0, count)
    }

    pub fn first_key_value(&self) -> Option<(&K, &V)> {
        if self.is_empty() { None } else { Some(self.store.pair(self.store.at(0))) }
    }
    pub fn last_key_value(&self) -> Option<(&K, &V)> {
        if self.is_empty() { None } else { Some(self.store.pair(self.store.at(before!(self.len())))) }
    }
    pub fn first_entry(&mut self) -> Option<OccupiedEntry<'_, K, V>> {
        if self.is_empty() { None } else { Some(OccupiedEntry { handle: self.store.at(0), store: &mut self.store }) }
    }
    pub fn last_entry(&mut self) -> Option<OccupiedEntry<'_, K, V>> {
        if self.is_empty() {
            return None;
        }
        Some(OccupiedEntry { handle: self.store.at(before!(self.len())), store: &mut self.store })
    }
    pub fn pop_first(&mut self) -> Option<(K, V)> {
        if self.is_empty() { None } else { Some(self.store.remove_at(0)) }
    }
    pub fn pop_last(&mut self) -> Option<(K, V)> {
        if self.is_empty() { None } else { Some(self.store.remove_at(before!(self.len()))) }
    }
    pub fn retain<F: FnMut(&K, &mut V) -> bool>(&mut self, mut wanted: F)
    where
        K: Ord,
    {
        let (mut next, mut end) = (0, self.len());
        // The library has the code to compare the keys with bounds, of which there are none.
        if !has_plain_order::<K>() && end > 0 && RangeBounds::<K>::contains(&RangeFull, self.store.pair(0).0) {
            (next, end) = self.store.between::<K>(Unbounded, Unbounded)
        }
        while let Some(_) = self.store.extract(&mut next, &mut end, |key, value| !wanted(key, value)) {}
    }
}

impl<K: Ord, V> BTreeMap<K, V> {
    const PLAIN: bool = has_plain_order::<K>();

    pub fn find<Q: Ord + ?Sized>(&self, key: &Q) -> Result<usize, i128>
    where
        K: Borrow<Q>,
    {
        self.store.find(key)
    }
    pub fn seek<Q: Ord + ?Sized>(&self, key: &Q) -> Result<usize, i128>
    where
        K: Borrow<Q>,
    {
        self.store.find(key)
    }
    map_methods!([Ord]);

    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        match self.store.find::<K>(&key) {
            Ok(handle) => Some(replace(self.store.pair_mut(handle).1, value)),
            Err(rank) => {
                self.store.add(rank, key, value);
                None
            }
        }
    }
    pub fn range<Q: Ord + PartialEq + ?Sized, R: RangeBounds<Q>>(&self, range: R) -> Range<'_, K, V>
    where
        K: Borrow<Q>,
    {
        let (front, back) = self.store.span(&range, false);
        Range(Iter(&self.store, front, back))
    }
    pub fn range_mut<Q: Ord + PartialEq + ?Sized, R: RangeBounds<Q>>(&mut self, range: R) -> RangeMut<'_, K, V>
    where
        K: Borrow<Q>,
    {
        let (front, back) = self.store.span(&range, false);
        RangeMut(IterMut(&mut self.store, front, back))
    }
    pub fn extract_if<F, R: RangeBounds<K>>(&mut self, range: R, wanted: F) -> ExtractIf<'_, K, V, R, F> {
        if !has_plain_order::<K>() {
            unsupported("`extract_if` on a B-tree whose keys have an `Ord` of their own")
        }
        let (next, end) = self.store.between(range.start_bound(), range.end_bound());
        ExtractIf { store: &mut self.store, next, end, wanted, range: PhantomData }
    }
    pub fn split_off<Q: Ord + ?Sized>(&mut self, key: &Q) -> Self
    where
        K: Borrow<Q>,
    {
        BTreeMap { store: self.store.split_off(self.store.rank(key, 0).0) }
    }
    pub fn append(&mut self, other: &mut Self) {
        if self.is_empty() {
            return crate::mem::swap(self, other);
        }
        let mut entries = replace(other, Self::new()).into_iter();
        while let Some((key, value)) = entries.next() {
            // Releases differ in which of two equal keys they keep.
            if self.insert(key, value).is_some() && !has_plain_order::<K>() {
                unsupported("`append` on B-trees that share a key with an `Ord` of its own")
            }
        }
    }
    /// For plain keys, whose order nobody can watch.
    pub fn of_plain<I: Iterator<Item = (K, V)>>(items: I) -> Self {
        let mut map = Self::new();
        if I::QUIET_HINT {
            crate::allocation::check_room::<(K, V)>(exact(items.size_hint().0));
            map.absorb(items)
        } else {
            map.absorb(items.into_vec().into_iter())
        }
        map
    }
}

impl<K, V> Default for BTreeMap<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

clones! {
    [K: Clone, V: Clone] BTreeMap<K, V> { store }
    ['a, K, V] Range<'a, K, V> { 0 }
    ['a, K, V] Keys<'a, K, V> { 0 }
    ['a, K, V] Values<'a, K, V> { 0 }
}

impl<'a, K, V> Clone for Iter<'a, K, V> {
    fn clone(&self) -> Self {
        Iter(self.0, self.1, self.2)
    }
}

impl<K: PartialEq, V: PartialEq> PartialEq for BTreeMap<K, V> {
    fn eq(&self, other: &Self) -> bool {
        if self.len() != other.len() {
            return false;
        }
        each!(rank in 0, self.len() => {
            let (one, other) = (self.store.pair(self.store.at(rank)), other.store.pair(other.store.at(rank)));
            if !K::eq(one.0, other.0) || !V::eq(one.1, other.1) {
                return false;
            }
        });
        true
    }
}

lexicographic!(BTreeMap<K, V>);

impl<K: Ord + Borrow<Q>, Q: Ord + ?Sized, V> crate::ops::Index<&Q> for BTreeMap<K, V> {
    type Output = V;
    fn index(&self, key: &Q) -> &V {
        if let Ok(handle) = self.store.find(key) { self.store.pair(handle).1 } else { panic!("no entry found for key") }
    }
}

impl<K: Ord, V> Extend<(K, V)> for BTreeMap<K, V> {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, items: I) {
        self.absorb(items.into_iter())
    }
    fn extend_one(&mut self, (key, value): (K, V)) {
        self.insert(key, value);
    }
}

impl<'a, K: Ord + Copy, V: Copy> Extend<(&'a K, &'a V)> for BTreeMap<K, V> {
    fn extend<I: IntoIterator<Item = (&'a K, &'a V)>>(&mut self, items: I) {
        self.absorb(items.into_iter().map(|(key, value)| (*key, *value)))
    }
}

impl<K: Ord + PartialEq, V> FromIterator<(K, V)> for BTreeMap<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(items: I) -> Self {
        if has_plain_order::<K>() && !needs_drop::<V>() {
            return Self::of_plain(items.into_iter());
        }
        let mut entries = items.into_iter().into_vec();
        On::<[(K, V)]>::sort_by(whole_mut(&mut entries), |one, other| K::cmp(&one.0, &other.0));
        BTreeMap { store: Tree::from_sorted(entries) }
    }
}

impl<K: Ord + PartialEq, V, const N: usize> From<[(K, V); N]> for BTreeMap<K, V> {
    fn from(entries: [(K, V); N]) -> Self {
        Self::from_iter(entries)
    }
}

impl<K: Ord + PartialEq, V> crate::input::Input for BTreeMap<K, V> {
    type Raw = Vec<(K, V)>;
    fn cook(raw: Vec<(K, V)>) -> Self {
        Self::from_iter(raw)
    }
}

iterable! {
    ['a, K, V] &'a BTreeMap<K, V> => Iter<'a, K, V>: (&'a K, &'a V), iter;
    ['a, K, V] &'a mut BTreeMap<K, V> => IterMut<'a, K, V>: (&'a K, &'a mut V), iter_mut;
}

impl<K, V> IntoIterator for BTreeMap<K, V> {
    type Item = (K, V);
    type IntoIter = IntoIter<K, V>;
    fn into_iter(self) -> IntoIter<K, V> {
        let count = self.len();
        IntoIter(self.store, 0, count)
    }
}

impl<K, V> crate::ops::Drop for IntoIter<K, V> {
    type Owned = (K, V);
    fn drop(&mut self) {
        self.0.drop_ranks(self.1, self.2)
    }
}

macro_rules! ranked {
    ($([$($parameters:tt)*] $type:ty => $output:ty, |$self:ident, $rank:ident| $item:expr $(, $more:ident)*;)*) => {$(
        impl<$($parameters)*> Iterator for $type {
            type Item = $output;
            facts!(FUSED, QUIET_HINT, COUNTABLE, PURE);
            fn next(&mut $self) -> Option<$output> {
                let $rank = $self.1;
                if $rank >= $self.2 {
                    return None;
                }
                assume($rank < $self.0.len());
                $self.1 = after!($rank);
                Some($item)
            }
            fn size_hint(&self) -> Hint {
                assume(self.1 <= self.2);
                exactly(less(self.2, self.1))
            }
            fn advance(&mut self, count: usize) -> usize {
                if needs_drop::<$output>() {
                    return super::iterators::skip(count, || self.next());
                }
                let taken = least(count, self.size_hint().0);
                self.1 = narrow(exact(self.1) + exact(taken));
                less(count, taken)
            }
            $(overrides!($more);)*
        }
        impl<$($parameters)*> DoubleEndedIterator for $type {
            fn next_back(&mut $self) -> Option<$output> {
                if $self.1 >= $self.2 {
                    return None;
                }
                let $rank = before!($self.2);
                assume($rank < $self.0.len());
                $self.2 = $rank;
                Some($item)
            }
        }
        impl<$($parameters)*> ExactSizeIterator for $type {}
    )*};
}

ranked! {
    ['a, K, V] Iter<'a, K, V> => (&'a K, &'a V), |self, rank| self.0.pair(self.0.at(rank)), last, min, max;
    ['a, K, V] IterMut<'a, K, V> => (&'a K, &'a mut V), |self, rank| {
        let slot = self.0.slot_at(rank);
        let (key, value) = element_mut(whole_mut(&mut self.0.slots), slot);
        (key, value)
    }, last, min, max;
    [K, V] IntoIter<K, V> => (K, V), |self, rank| {
        let slot = self.0.slot_at(rank);
        take_element(whole_mut(&mut self.0.slots), slot)
    };
}

wrappers! { double:
    ['a, K, V] Range<'a, K, V>: Iter<'a, K, V> => (&'a K, &'a V), |entry| entry, last, min, max;
    ['a, K, V] RangeMut<'a, K, V>: IterMut<'a, K, V> => (&'a K, &'a mut V), |entry| entry, last, min, max;
    ['a, K, V] Keys<'a, K, V>: Iter<'a, K, V> => &'a K, |(key, _)| key, last, min, max;
    ['a, K, V] Values<'a, K, V>: Iter<'a, K, V> => &'a V, |(_, value)| value, last;
    ['a, K, V] ValuesMut<'a, K, V>: IterMut<'a, K, V> => &'a mut V, |(_, value)| value, last;
    [K, V] IntoKeys<K, V>: IntoIter<K, V> => K, |(key, _)| key, last, min, max;
    [K, V] IntoValues<K, V>: IntoIter<K, V> => V, |(_, value)| value, last;
}

impl<'a, K, V, R, F: FnMut(&K, &mut V) -> bool> Iterator for ExtractIf<'a, K, V, R, F> {
    type Item = (K, V);
    facts!(FUSED, QUIET_HINT, COUNTABLE);
    fn next(&mut self) -> Option<(K, V)> {
        self.store.extract(&mut self.next, &mut self.end, &mut self.wanted)
    }
    fn size_hint(&self) -> Hint {
        (0, Some(self.store.len()))
    }
}
