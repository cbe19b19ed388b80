//! `Debug` for the collections, and for their iterators that show a plain list.

use super::binary_heap::BinaryHeap;
use super::btree_map::{self, BTreeMap};
use super::btree_set::BTreeSet;
use super::hash_map::{self, HashMap};
use super::hash_set::{self, HashSet};
use super::linked_list::LinkedList;
use super::vec_deque::VecDeque;
use crate::fmt::{formats, Debug};
use crate::hash::{BuildHasher, Hash};
use crate::prelude::*;

formats! { Debug:
    [T: Debug] VecDeque<T>, |self, f| f.debug_list().entries(self.iter()).finish();
    [T: Debug] LinkedList<T>, |self, f| f.debug_list().entries(self.iter()).finish();
    [T: Debug] BinaryHeap<T>, |self, f| f.debug_list().entries(self.iter()).finish();
    [T: Debug] BTreeSet<T>, |self, f| f.debug_set().entries(self.iter()).finish();
    [T: Debug, S] HashSet<T, S>, |self, f| f.debug_set().entries(self.iter()).finish();
    [K: Debug, V: Debug] BTreeMap<K, V>, |self, f| f.debug_map().entries(self.iter()).finish();
    [K: Debug, V: Debug, S] HashMap<K, V, S>, |self, f| f.debug_map().entries(self.iter()).finish();
}

macro_rules! lists {
    ($([$($parameters:tt)*] $type:ty,)*) => {
        formats! { Debug: $([$($parameters)*] $type, |self, f| f.debug_list().entries(Self::clone(self)).finish();)* }
    };
}

lists! {
    [K: Debug, V: Debug] btree_map::Iter<'_, K, V>,
    [K: Debug, V: Debug] btree_map::Range<'_, K, V>,
    [K: Debug, V] btree_map::Keys<'_, K, V>,
    [K, V: Debug] btree_map::Values<'_, K, V>,
    [K: Debug, V: Debug] hash_map::Iter<'_, K, V>,
    [K: Debug, V] hash_map::Keys<'_, K, V>,
    [K, V: Debug] hash_map::Values<'_, K, V>,
    [T: Debug] hash_set::Iter<'_, T>,
    [T: Debug + Hash + PartialEq, S: BuildHasher] hash_set::Intersection<'_, T, S>,
    [T: Debug + Hash + PartialEq, S: BuildHasher] hash_set::Difference<'_, T, S>,
    [T: Debug + Hash + PartialEq, S: BuildHasher] hash_set::SymmetricDifference<'_, T, S>,
    [T: Debug + Hash + PartialEq, S: BuildHasher] hash_set::Union<'_, T, S>,
}
