//! The entries of a hash map or set.
//!
//! A key has a code, which is all that it tells a hasher. Where equal codes mean equal keys, a table leads from the
//! code to the entry, so a lookup has no loop. Each lookup assumes what always holds of the one entry that it touches.

use super::turns::{draw, drop_rest, Turns};
use crate::borrow::Borrow;
use crate::facts::{enter, has_plain_hash, look_up, table};
use crate::hash::{BuildHasher, Hash};
use crate::hashers::code_of;
use crate::kani::assume;
use crate::prelude::*;
use crate::sequence::*;
use crate::vec::Vec;

pub struct Slot<K, V> {
    pub key: K,
    pub value: V,
    code: i128,
}

pub struct Table<K, V> {
    pub slots: Vec<Slot<K, V>>,
    /// For each code, the position of its slot plus 1. Only plain keys use it.
    places: Vec<usize>,
    /// Counts what may have changed the order.
    pub version: i128,
}

/// Runs a hasher of the user's, which may panic. Its result does not matter, since the order is open.
pub fn run_hasher<S: BuildHasher, Q: Hash + ?Sized>(hasher: &S, key: &Q) {
    if is_users::<S>() {
        hasher.hash_one(key);
    }
}

/// An entry takes a byte more than its size, and the library rounds their number up, to less than three times.
pub fn check_room<K, V>(count: i128) {
    let (least, room) = (count * (least_size::<(K, V)>() + 1), highest::<isize>());
    if least > room || (3 * least > room && choose(2, "the capacity of a hash map or set") == 1) {
        panic!("Hash table capacity overflow")
    }
    if least_size::<(K, V)>() != most_size::<(K, V)>() && 3 * count * (most_size::<(K, V)>() + 1) > room {
        unsupported("asking for so many entries that only their exact size tells whether they fit")
    }
}

impl<K, V> Table<K, V> {
    pub const fn new() -> Self {
        Table { slots: empty(), places: table(), version: 0 }
    }
    pub fn len(&self) -> usize {
        self.slots.len()
    }

    /// The position of the key's entry, or else its code.
    pub fn find<Q: Hash + PartialEq + ?Sized>(&self, key: &Q) -> Result<usize, i128>
    where
        K: Borrow<Q> + Hash,
    {
        if !has_plain_hash::<K>() || !has_plain_hash::<Q>() {
            return self.scan(key);
        }
        let code = if is_scalar::<K>() { exact(duplicate(reinterpret::<&Q, &K>(key))) } else { code_of(key) };
        let place = look_up(&self.places, code);
        if place == 0 {
            return Err(code);
        }
        assume(place <= length(whole(&self.slots)));
        let slot = element(whole(&self.slots), before!(place));
        assume(slot.code == code);
        if is_scalar::<K>() {
            assume(exact(duplicate(&slot.key)) == code)
        }
        Ok(before!(place))
    }
    /// The library may compare the key with any other, whose hash happens to be alike.
    fn scan<Q: Hash + PartialEq + ?Sized>(&self, key: &Q) -> Result<usize, i128>
    where
        K: Borrow<Q> + Hash,
    {
        let (code, mut found) = (code_of(key), None);
        each!(position in 0, self.len() => {
            let slot = element(whole(&self.slots), position);
            if Q::eq(key, K::borrow(&slot.key)) {
                if found.is_some() {
                    unsupported("a key that is equal to two different keys of a hash map or set")
                }
                if code != if is_scalar::<K>() { code_of(&slot.key) } else { slot.code } {
                    unsupported("a hash map or set with keys that are equal but hash differently")
                }
                found = Some(position)
            }
        });
        let position = match found {
            Some(position) => position,
            None => return Err(code),
        };
        assume(position < self.len());
        Ok(position)
    }

    pub fn pair(&self, position: usize) -> (&K, &V) {
        let slot = element(whole(&self.slots), position);
        (&slot.key, &slot.value)
    }
    pub fn pair_mut(&mut self, position: usize) -> (&mut K, &mut V) {
        let slot = element_mut(whole_mut(&mut self.slots), position);
        (&mut slot.key, &mut slot.value)
    }
    /// A number for the entry that no insertion changes.
    pub fn slot_of(&self, position: usize) -> usize {
        position
    }
    /// Tells the provers that a lookup of this entry's key finds it.
    pub fn recognize(&self, position: usize) {
        let slot = element(whole(&self.slots), position);
        if has_plain_hash::<K>() {
            assume(look_up(&self.places, slot.code) == after!(position))
        }
        if is_scalar::<K>() {
            assume(exact(duplicate(&slot.key)) == slot.code)
        }
    }

    /// The real table makes room before it knows that it needs any, which may change the order.
    pub fn may_grow(&mut self) {
        self.version += 1
    }
    pub fn add(&mut self, code: i128, key: K, value: V) -> usize {
        let position = length(whole(&self.slots));
        push(&mut self.slots, Slot { key, value, code });
        if has_plain_hash::<K>() {
            enter(&mut self.places, code, after!(position))
        }
        self.version += 1;
        position
    }
    fn swap(&mut self, one: usize, other: usize) {
        self.recognize(one);
        self.recognize(other);
        swap_elements(whole_mut(&mut self.slots), one, other);
        if has_plain_hash::<K>() {
            enter(&mut self.places, element(whole(&self.slots), one).code, after!(one));
            enter(&mut self.places, element(whole(&self.slots), other).code, after!(other));
        }
    }
    /// The last entry takes its position.
    pub fn remove(&mut self, position: usize) -> (K, V) {
        self.swap(position, before!(self.len()));
        let slot = pop(&mut self.slots);
        if has_plain_hash::<K>() {
            enter(&mut self.places, slot.code, 0)
        }
        self.version += 1;
        (slot.key, slot.value)
    }
    /// Puts the entries in the order of iteration, from the back.
    pub fn shuffle(&mut self) {
        let (count, mut left) = (self.len(), self.len());
        while left > 1 {
            assume(left <= self.len());
            self.swap(draw::<_, false>(&self.slots, self.version, left), before!(left));
            left = before!(left);
        }
        assume(self.len() == count);
        self.version += 1
    }
    /// Goes down from the position `left` to an entry that is wanted, and removes it.
    pub fn extract<F: FnMut(&K, &mut V) -> bool>(&mut self, left: &mut usize, mut wanted: F) -> Option<(K, V)> {
        while *left > 0 {
            *left = before!(*left);
            assume(*left < self.len());
            let (key, value) = self.pair_mut(*left);
            if wanted(key, value) {
                return Some(self.remove(*left));
            }
        }
        None
    }
    /// When the table grows or shrinks.
    pub fn rehash<S: BuildHasher>(&mut self, hasher: &S)
    where
        K: Hash,
    {
        if !has_plain_hash::<K>() || is_users::<S>() {
            each!(position in 0, self.len() => {
                code_of(self.pair(position).0);
                run_hasher(hasher, self.pair(position).0)
            })
        }
        self.version += 1
    }
}

impl<K, V> crate::ops::Drop for Table<K, V> {
    type Owned = (K, V);
    fn drop(&mut self) {
        let mut turns = Turns::over(&self.slots, self.version);
        drop_rest::<_, false>(&mut self.slots, &mut turns)
    }
}

impl<K: Clone, V: Clone> Clone for Table<K, V> {
    fn clone(&self) -> Self {
        if clones_by_copy::<K>() && clones_by_copy::<V>() {
            return duplicate(self);
        }
        let mut slots = empty();
        each!(position in 0, self.len() => {
            let slot = element(whole(&self.slots), position);
            push(&mut slots, Slot { key: K::clone(&slot.key), value: V::clone(&slot.value), code: slot.code })
        });
        assume(length(whole(&slots)) == self.len());
        Table { slots, places: duplicate(&self.places), version: 0 }
    }
}
