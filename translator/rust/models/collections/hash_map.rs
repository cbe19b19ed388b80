use super::table::{check_room, run_hasher, Slot, Table};
use super::turns::{drop_rest, shuffled, Turns};
use crate::borrow::Borrow;
use crate::facts::{enter, has_plain_hash, is_stateless, look_up, table};
use crate::hash::{BuildHasher, Hash, RandomState};
use crate::hashers::default_hasher;
use crate::iter::{Extend, FromIterator};
use crate::iteration::Hint;
use crate::prelude::*;
use crate::sequence::*;
use crate::vec::Vec;
use ::std::marker::PhantomData;

pub struct HashMap<K, V, S = RandomState> {
    pub store: Table<K, V>,
    hasher: S,
}

pub enum Entry<'a, K, V> {
    Occupied(OccupiedEntry<'a, K, V>),
    Vacant(VacantEntry<'a, K, V>),
}

entries!(Table);

pub struct Iter<'a, K, V>(&'a Table<K, V>, Turns);
pub struct IterMut<'a, K, V>(&'a mut Vec<Slot<K, V>>, Turns);
pub struct IntoIter<K, V>(Vec<Slot<K, V>>, Turns);
pub struct Keys<'a, K, V>(Iter<'a, K, V>);
pub struct Values<'a, K, V>(Iter<'a, K, V>);
pub struct ValuesMut<'a, K, V>(IterMut<'a, K, V>);
pub struct IntoKeys<K, V>(IntoIter<K, V>);
pub struct IntoValues<K, V>(IntoIter<K, V>);
pub struct Drain<'a, K, V>(IntoIter<K, V>, PhantomData<&'a ()>);
pub struct ExtractIf<'a, K, V, F>(pub &'a mut Table<K, V>, pub usize, pub F);

impl<K, V> HashMap<K, V, RandomState> {
    pub fn new() -> Self {
        HashMap { store: Table::new(), hasher: RandomState(None) }
    }
    pub fn with_capacity(capacity: usize) -> Self {
        check_room::<K, V>(exact(capacity));
        Self::new()
    }
}

impl<K, V, S> HashMap<K, V, S> {
    pub const fn with_hasher(hasher: S) -> Self {
        HashMap { store: Table::new(), hasher }
    }
    pub fn with_capacity_and_hasher(capacity: usize, hasher: S) -> Self {
        check_room::<K, V>(exact(capacity));
        Self::with_hasher(hasher)
    }
    pub fn hasher(&self) -> &S {
        &self.hasher
    }
    pub fn capacity(&self) -> usize {
        unsupported("the capacity of a hash map or set")
    }
    map_views!();
    pub fn iter(&self) -> Iter<'_, K, V> {
        Iter(&self.store, Turns::over(&self.store.slots, self.store.version))
    }
    pub fn iter_mut(&mut self) -> IterMut<'_, K, V> {
        let turns = Turns::over(&self.store.slots, self.store.version);
        IterMut(&mut self.store.slots, turns)
    }
    pub fn clear(&mut self) {
        self.store = Table::new()
    }
    pub fn drain(&mut self) -> Drain<'_, K, V> {
        Drain(IntoIter::of(replace(&mut self.store, Table::new())), PhantomData)
    }
    pub fn retain<F: FnMut(&K, &mut V) -> bool>(&mut self, mut wanted: F) {
        if !is_stateless::<F>() {
            self.store.shuffle()
        }
        let mut left = self.len();
        while let Some(_) = self.store.extract(&mut left, |key, value| !wanted(key, value)) {}
    }
    pub fn extract_if<F>(&mut self, wanted: F) -> ExtractIf<'_, K, V, F> {
        self.store.shuffle();
        let left = self.len();
        ExtractIf(&mut self.store, left, wanted)
    }
}

impl<K: Hash + PartialEq, V, S: BuildHasher> HashMap<K, V, S> {
    const PLAIN: bool = has_plain_hash::<K>();

    pub fn find<Q: Hash + PartialEq + ?Sized>(&self, key: &Q) -> Result<usize, i128>
    where
        K: Borrow<Q>,
    {
        if is_users::<S>() {
            run_hasher(&self.hasher, key)
        }
        self.store.find(key)
    }
    pub fn seek<Q: Hash + PartialEq + ?Sized>(&self, key: &Q) -> Result<usize, i128>
    where
        K: Borrow<Q>,
    {
        if !is_users::<S>() && has_plain_hash::<Q>() {
            self.store.find(key)
        } else if self.is_empty() {
            Err(0)
        } else {
            self.find(key)
        }
    }
    map_methods!([Hash + PartialEq]);

    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        match self.find::<K>(&key) {
            Ok(position) => {
                // The library makes room before it looks for the key.
                self.store.version += 1;
                Some(replace(self.store.pair_mut(position).1, value))
            }
            Err(code) => {
                self.store.add(code, key, value);
                None
            }
        }
    }
    pub fn get_disjoint_mut<Q, const N: usize>(&mut self, keys: [&Q; N]) -> [Option<&mut V>; N]
    where
        Q: Hash + PartialEq + ?Sized,
        K: Borrow<Q>,
    {
        let (mut positions, mut values, mut lent) = (empty(), empty(), table());
        each!(index in 0, N => {
            let mut value = None;
            if let Ok(position) = self.find(keys[index]) {
                if look_up(&lent, exact(position)) > 0 {
                    panic!("duplicate keys found")
                }
                enter(&mut lent, exact(position), 1);
                value = Some(position)
            }
            push(&mut positions, value)
        });
        each!(index in 0, N => {
            let position = duplicate(element(whole(&positions), index));
            push(&mut values, position.map(|at| &mut element_mut(whole_mut(&mut self.store.slots), at).value))
        });
        reinterpret(values)
    }
    pub fn reserve(&mut self, additional: usize) {
        check_room::<K, V>(exact(self.len()) + exact(additional));
        self.store.rehash(&self.hasher)
    }
    pub fn shrink_to_fit(&mut self) {
        self.store.rehash(&self.hasher)
    }
    pub fn shrink_to(&mut self, _capacity: usize) {
        self.store.rehash(&self.hasher)
    }
}

impl<K, V, S: Default> Default for HashMap<K, V, S> {
    fn default() -> Self {
        Self::with_hasher(default_hasher())
    }
}

cloned!([K: Clone, V: Clone, S: Clone] HashMap<K, V, S>, |self| {
    HashMap { hasher: self.hasher.clone(), store: self.store.clone() }
});

clones! {
    ['a, K, V] Iter<'a, K, V> { 0 1 }
    ['a, K, V] Keys<'a, K, V> { 0 }
    ['a, K, V] Values<'a, K, V> { 0 }
}

impl<K: Hash + PartialEq, V: PartialEq, S: BuildHasher> PartialEq for HashMap<K, V, S> {
    fn eq(&self, other: &Self) -> bool {
        if self.len() != other.len() {
            return false;
        }
        let matched = |(key, value): (&K, &V)| {
            if let Some(found) = other.get::<K>(key) { V::eq(value, found) } else { false }
        };
        let mut entries = self.iter();
        if !has_plain_hash::<(K, V)>() || is_users::<S>() {
            return crate::unordered::all(&mut entries, matched);
        }
        // Nothing can fail, so the order does not matter.
        entries.ignore_order();
        while let Some(entry) = entries.next() {
            if !matched(entry) {
                return false;
            }
        }
        true
    }
}

impl<K: Eq, V: Eq, S> Eq for HashMap<K, V, S> {}

impl<K, Q, V, S> crate::ops::Index<&Q> for HashMap<K, V, S>
where
    K: Hash + PartialEq + Borrow<Q>,
    Q: Hash + PartialEq + ?Sized,
    S: BuildHasher,
{
    type Output = V;
    fn index(&self, key: &Q) -> &V {
        if let Ok(position) = self.seek(key) { self.store.pair(position).1 } else { panic!("no entry found for key") }
    }
}

impl<K: Hash + PartialEq, V, S: BuildHasher> Extend<(K, V)> for HashMap<K, V, S> {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, items: I) {
        let items = items.into_iter();
        check_room::<K, V>(exact(items.size_hint().0));
        self.store.version += 1;
        self.absorb(items)
    }
    fn extend_one(&mut self, (key, value): (K, V)) {
        self.insert(key, value);
    }
}

impl<'a, K: Hash + PartialEq + Copy, V: Copy, S: BuildHasher> Extend<(&'a K, &'a V)> for HashMap<K, V, S> {
    fn extend<I: IntoIterator<Item = (&'a K, &'a V)>>(&mut self, items: I) {
        <Self as Extend<(K, V)>>::extend(self, items.into_iter().map(|(key, value)| (*key, *value)))
    }
}

impl<K: Hash + PartialEq, V, S: BuildHasher + Default> FromIterator<(K, V)> for HashMap<K, V, S> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(items: I) -> Self {
        let items = items.into_iter();
        let mut map = Self::with_capacity_and_hasher(items.size_hint().0, default_hasher());
        map.absorb(items);
        map
    }
}

impl<K: Hash + PartialEq, V, const N: usize> From<[(K, V); N]> for HashMap<K, V, RandomState> {
    fn from(entries: [(K, V); N]) -> Self {
        Self::from_iter(entries)
    }
}

/// An input has the default hasher, so there must be no other.
pub fn require_single_hasher<S>() {
    if is_users::<S>() && exact(crate::mem::size_of::<S>()) != 0 {
        unsupported("an arbitrary hash map or set whose hasher has fields")
    }
}

impl<K: Hash + PartialEq, V, S: BuildHasher + Default> crate::input::Input for HashMap<K, V, S> {
    type Raw = Vec<(K, V)>;
    fn cook(raw: Vec<(K, V)>) -> Self {
        require_single_hasher::<S>();
        Self::from_iter(raw)
    }
}

iterable! {
    ['a, K, V, S] &'a HashMap<K, V, S> => Iter<'a, K, V>: (&'a K, &'a V), iter;
    ['a, K, V, S] &'a mut HashMap<K, V, S> => IterMut<'a, K, V>: (&'a K, &'a mut V), iter_mut;
}

impl<K, V, S> IntoIterator for HashMap<K, V, S> {
    type Item = (K, V);
    type IntoIter = IntoIter<K, V>;
    fn into_iter(self) -> IntoIter<K, V> {
        IntoIter::of(self.store)
    }
}

impl<K, V> IntoIter<K, V> {
    fn of(store: Table<K, V>) -> Self {
        let turns = Turns::over(&store.slots, store.version);
        IntoIter(store.slots, turns)
    }
}

impl<K, V> crate::ops::Drop for IntoIter<K, V> {
    type Owned = (K, V);
    fn drop(&mut self) {
        drop_rest::<_, false>(&mut self.0, &mut self.1)
    }
}

shuffled! {
    ['a, K, V] Iter<'a, K, V> => (&'a K, &'a V), false, true, |self, position| &self.0.slots, {
        self.0.recognize(position);
        self.0.pair(position)
    };
    ['a, K, V] IterMut<'a, K, V> => (&'a K, &'a mut V), false, false, |self, position| self.0, {
        let slot = element_mut(whole_mut(self.0), position);
        (&slot.key, &mut slot.value)
    };
    [K, V] IntoIter<K, V> => (K, V), false, !crate::facts::holds_mutable::<(K, V)>(), |self, position| &self.0, {
        let slot = take_element(whole_mut(&mut self.0), position);
        (slot.key, slot.value)
    };
}

wrappers! { sized:
    ['a, K, V] Keys<'a, K, V>: Iter<'a, K, V> => &'a K, |(key, _)| key;
    ['a, K, V] Values<'a, K, V>: Iter<'a, K, V> => &'a V, |(_, value)| value;
    ['a, K, V] ValuesMut<'a, K, V>: IterMut<'a, K, V> => &'a mut V, |(_, value)| value;
    [K, V] IntoKeys<K, V>: IntoIter<K, V> => K, |(key, _)| key;
    [K, V] IntoValues<K, V>: IntoIter<K, V> => V, |(_, value)| value;
    ['a, K, V] Drain<'a, K, V>: IntoIter<K, V> => (K, V), |entry| entry;
}

impl<'a, K, V, F: FnMut(&K, &mut V) -> bool> Iterator for ExtractIf<'a, K, V, F> {
    type Item = (K, V);
    facts!(FUSED, QUIET_HINT);
    fn next(&mut self) -> Option<(K, V)> {
        self.0.extract(&mut self.1, &mut self.2)
    }
    fn size_hint(&self) -> Hint {
        (0, Some(self.1))
    }
}
