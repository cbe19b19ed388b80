//! The sifts compare as the library's do, so that equal elements come out in the order of a native run.

use super::turns::{drop_rest, shuffled, Turns};
use crate::allocation::{allocate, check_room};
use crate::facts::{has_plain_order, holds_mutable, is_stateless};
use crate::iter::{Extend, FromIterator};
use crate::kani::assume;
use crate::ops::{Deref, DerefMut};
use crate::prelude::*;
use crate::sequence::*;
use crate::vec::Vec;
use ::std::marker::PhantomData;

pub struct BinaryHeap<T> {
    items: Vec<T>,
    /// Counts the changes to the heap.
    version: i128,
    /// The first element was lent through a `PeekMut`, and has yet to sink. That would take a destructor.
    stale: bool,
}

pub struct PeekMut<'a, T>(&'a mut BinaryHeap<T>);
pub struct Iter<'a, T>(&'a Vec<T>, Turns);
pub struct IntoIter<T>(Vec<T>, Turns);
pub struct Drain<'a, T>(IntoIter<T>, PhantomData<&'a ()>);

fn child_of(position: usize) -> i128 {
    2 * exact(position) + 1
}

fn levels(count: usize) -> i128 {
    if count < 2 { 0 } else { 1 + levels(count / 2) }
}

fn number<T>(items: &[T], position: usize) -> i128 {
    exact(duplicate(element(items, position)))
}

fn rise<T: PartialOrd>(items: &mut [T], mut position: usize) -> usize {
    while position > 0 {
        let parent = narrow((exact(position) - 1) / 2);
        assume(position < length(items));
        if T::le(element(items, position), element(items, parent)) {
            break;
        }
        swap_elements(items, position, parent);
        position = parent;
    }
    position
}

/// Among the first `end` elements.
fn sink<T: PartialOrd>(items: &mut [T], mut position: usize, end: usize) {
    while child_of(position) < exact(end) {
        let mut child = narrow(child_of(position));
        assume(end <= length(items));
        if after!(child) == end {
            if T::lt(element(items, position), element(items, child)) {
                swap_elements(items, position, child)
            }
            return;
        }
        if T::le(element(items, child), element(items, after!(child))) {
            child = after!(child)
        }
        if T::ge(element(items, position), element(items, child)) {
            return;
        }
        swap_elements(items, position, child);
        position = child;
    }
}

/// Takes the first element down to a leaf, and from there up to its place.
fn dive<T: PartialOrd>(items: &mut [T]) {
    let (mut position, end) = (0, length(items));
    while child_of(position) < exact(end) {
        let mut child = narrow(child_of(position));
        if after!(child) < end && T::le(element(items, child), element(items, after!(child))) {
            child = after!(child)
        }
        swap_elements(items, position, child);
        position = child;
    }
    rise(items, position);
}

impl<T> BinaryHeap<T> {
    pub const fn new() -> Self {
        Self::of(empty())
    }
    const fn of(items: Vec<T>) -> Self {
        BinaryHeap { items, version: 0, stale: false }
    }
    pub fn with_capacity(capacity: usize) -> Self {
        Self::of(allocate(exact(capacity)))
    }
    unobserved_capacity!("`BinaryHeap::capacity`");
    pub fn reserve(&mut self, additional: usize) {
        self.items.reserve(additional)
    }
    pub fn reserve_exact(&mut self, additional: usize) {
        self.items.reserve(additional)
    }
    pub fn len(&self) -> usize {
        self.items.len()
    }
    pub fn is_empty(&self) -> bool {
        length(whole(&self.items)) == 0
    }
    pub fn clear(&mut self) {
        *self = Self::new()
    }

    pub fn iter(&self) -> Iter<'_, T> {
        Iter(&self.items, Turns::over(&self.items, self.version))
    }
    pub fn drain(&mut self) -> Drain<'_, T> {
        Drain(replace(self, Self::new()).into_iter(), PhantomData)
    }
    pub fn into_vec(self) -> Vec<T> {
        self.into_iter().into_vec()
    }
    pub fn as_slice(&self) -> &[T] {
        if !clones_by_copy::<T>() {
            unsupported("`BinaryHeap::as_slice`, for elements that cannot be copied")
        }
        whole(leak(self.iter().map(|value| duplicate(value)).into_vec()))
    }
}

impl<T: PartialOrd> BinaryHeap<T> {
    /// The position of the element that `peek` and `pop` give, in a heap that has one.
    fn top(&self) -> usize {
        let (items, mut top) = (whole(&self.items), 0);
        if has_plain_order::<T>() && self.stale {
            if length(items) > 1 && T::lt(element(items, top), element(items, 1)) {
                top = 1
            }
            if length(items) > 2 && T::lt(element(items, top), element(items, 2)) {
                top = 2
            }
        }
        top
    }
    fn settle(&mut self) {
        if has_plain_order::<T>() && self.stale {
            let count = self.len();
            sink(whole_mut(&mut self.items), 0, count);
            assume(self.len() == count);
            self.stale = false
        }
    }
    fn rebuild(&mut self) {
        let (count, items) = (self.len(), whole_mut(&mut self.items));
        let mut position = count / 2;
        while position > 0 {
            position = before!(position);
            sink(items, position, count)
        }
        self.stale = false;
        self.version += 1
    }
    /// Takes in the elements from `start` on. The library picks the cheaper of two ways, which differ on ties.
    fn restore(&mut self, start: usize) {
        let count = self.len();
        if has_plain_order::<T>() {
            return self.rebuild();
        }
        let (added, depth) = (exact(count) - exact(start), if count > 2048 { 11 } else { levels(start) });
        if exact(start) < added || 2 * exact(count) < added * depth {
            return self.rebuild();
        }
        let mut position = start;
        while position < count {
            rise(whole_mut(&mut self.items), position);
            position = after!(position)
        }
        assume(self.len() == count);
        self.version += 1
    }

    pub fn peek(&self) -> Option<&T> {
        if self.is_empty() { None } else { Some(element(whole(&self.items), self.top())) }
    }
    pub fn peek_mut(&mut self) -> Option<PeekMut<'_, T>> {
        self.settle();
        if self.is_empty() { None } else { Some(PeekMut(self)) }
    }
    pub fn push(&mut self, value: T) {
        self.settle();
        let (position, pushed) = (self.len(), if is_scalar::<T>() { exact(duplicate(&value)) } else { 0 });
        let first = if is_scalar::<T>() && position > 0 { number(whole(&self.items), 0) } else { pushed };
        push(&mut self.items, value);
        let items = whole_mut(&mut self.items);
        let place = rise(items, position);
        assume(place <= position);
        if is_scalar::<T>() {
            assume(number(items, 0) == if first > pushed { first } else { pushed })
        }
        self.version += 1
    }
    pub fn pop(&mut self) -> Option<T> {
        if self.is_empty() {
            return None;
        }
        self.settle();
        let last = before!(self.len());
        swap_elements(whole_mut(&mut self.items), 0, last);
        let (value, items) = (pop(&mut self.items), whole_mut(&mut self.items));
        if has_plain_order::<T>() { sink(items, 0, last) } else { dive(items) }
        if is_scalar::<T>() {
            assume(last == 0 || number(items, 0) <= exact(duplicate(&value)))
        }
        self.version += 1;
        Some(value)
    }
    pub fn into_sorted_vec(mut self) -> Vec<T> {
        self.settle();
        let (count, mut end) = (self.len(), self.len());
        while end > 1 {
            assume(end <= self.len());
            end = before!(end);
            let items = whole_mut(&mut self.items);
            swap_elements(items, 0, end);
            sink(items, 0, end)
        }
        assume(self.len() == count);
        // In a new vector, about which no choice is remembered.
        self.items.split_off(0)
    }
    pub fn append(&mut self, other: &mut Self) {
        if self.len() < other.len() {
            crate::mem::swap(self, other)
        }
        let start = self.len();
        self.items.append(&mut replace(other, Self::new()).items);
        self.restore(start)
    }
    pub fn retain<F: FnMut(&T) -> bool>(&mut self, mut wanted: F) {
        if !is_stateless::<F>() {
            if !has_plain_order::<T>() {
                unsupported("`BinaryHeap::retain` with a closure that keeps state, on an `Ord` of the user's")
            }
            self.items = replace(self, Self::new()).into_vec()
        }
        let (mut unmoved, mut whole_so_far) = (0, true);
        self.items.retain(|item| {
            let kept = wanted(item);
            whole_so_far &= kept;
            if whole_so_far {
                unmoved = after!(unmoved)
            }
            kept
        });
        self.restore(unmoved)
    }
}

impl<'a, T: PartialOrd> PeekMut<'a, T> {
    pub fn pop(this: Self) -> T {
        // The first element goes, whatever has been made of it.
        let changed = replace(&mut this.0.stale, false);
        assume(!this.0.is_empty());
        if !changed {
            return this.0.pop().unwrap();
        }
        let (value, count) = (this.0.items.swap_remove(0), this.0.len());
        if has_plain_order::<T>() {
            sink(whole_mut(&mut this.0.items), 0, count)
        }
        value
    }
}

impl<'a, T: PartialOrd> Deref for PeekMut<'a, T> {
    type Target = T;
    fn deref(&self) -> &T {
        assume(!self.0.is_empty());
        element(whole(&self.0.items), 0)
    }
}

impl<'a, T: PartialOrd> DerefMut for PeekMut<'a, T> {
    fn deref_mut(&mut self) -> &mut T {
        if !has_plain_order::<T>() {
            unsupported("a change through `PeekMut` to an element with an `Ord` of its own")
        }
        assume(!self.0.is_empty());
        self.0.stale = true;
        self.0.version += 1;
        element_mut(whole_mut(&mut self.0.items), 0)
    }
}

impl<T> Default for BinaryHeap<T> {
    fn default() -> Self {
        Self::new()
    }
}

cloned!([T: Clone] BinaryHeap<T>, |self| {
    BinaryHeap { items: self.items.clone(), version: 0, stale: self.stale }
});

impl<T> crate::ops::Drop for BinaryHeap<T> {
    type Owned = T;
    fn drop(&mut self) {
        let mut turns = Turns::over(&self.items, self.version);
        drop_rest::<T, true>(&mut self.items, &mut turns)
    }
}

impl<T> crate::ops::Drop for IntoIter<T> {
    type Owned = T;
    fn drop(&mut self) {
        drop_rest::<T, true>(&mut self.0, &mut self.1)
    }
}

clones!(['a, T] Iter<'a, T> { 0 1 });

/// The order in which plain elements come does not matter.
fn unsorted<I: Iterator>(mut items: I) -> I {
    if I::SHUFFLED && has_plain_order::<I::Item>() {
        items.ignore_order()
    }
    items
}

impl<T: PartialOrd> Extend<T> for BinaryHeap<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        let mut more = unsorted(items.into_iter()).into_vec();
        if !has_plain_order::<T>() {
            let start = self.len();
            self.items.append(&mut more);
            return self.restore(start);
        }
        let mut more = more.into_iter();
        while let Some(item) = more.next() {
            self.push(item)
        }
    }
    fn extend_one(&mut self, item: T) {
        self.push(item)
    }
}

impl<'a, T: PartialOrd + Clone + 'a> Extend<&'a T> for BinaryHeap<T> {
    fn extend<I: IntoIterator<Item = &'a T>>(&mut self, items: I) {
        <Self as Extend<T>>::extend(self, items.into_iter().cloned::<T>())
    }
}

impl<T: PartialOrd> From<Vec<T>> for BinaryHeap<T> {
    fn from(items: Vec<T>) -> Self {
        let mut heap = Self::of(items);
        heap.rebuild();
        heap
    }
}

impl<T: PartialOrd, const N: usize> From<[T; N]> for BinaryHeap<T> {
    fn from(items: [T; N]) -> Self {
        Self::from(reinterpret::<_, Vec<T>>(items))
    }
}

impl<T: PartialOrd> FromIterator<T> for BinaryHeap<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::from(unsorted(items.into_iter()).into_vec())
    }
}

impl<T> From<BinaryHeap<T>> for Vec<T> {
    fn from(heap: BinaryHeap<T>) -> Self {
        heap.into_vec()
    }
}

impl<T: PartialOrd> crate::input::Input for BinaryHeap<T> {
    type Raw = Vec<T>;
    fn cook(items: Vec<T>) -> Self {
        Self::from(items)
    }
}

iterable!(['a, T] &'a BinaryHeap<T> => Iter<'a, T>: &'a T, iter;);

impl<T> IntoIterator for BinaryHeap<T> {
    type Item = T;
    type IntoIter = IntoIter<T>;
    fn into_iter(self) -> IntoIter<T> {
        let turns = Turns::over(&self.items, self.version);
        IntoIter(self.items, turns)
    }
}

shuffled! {
    ['a, T] Iter<'a, T> => &'a T, true, true, |self, position| self.0, element(whole(self.0), position);
    [T] IntoIter<T> => T, true, !holds_mutable::<T>(), |self, position| &self.0, move_out!(self.0, position);
}

wrappers!(sized: ['a, T] Drain<'a, T>: IntoIter<T> => T, |value| value;);
