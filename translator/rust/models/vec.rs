//! `Vec` and its methods. `vec_traits` has its conversions and `collect`, and `slice_iter` its iterators.

use crate::allocation::{MOST, allocate, check_room, in_memory, reallocate};
use crate::iteration::{Hint, less};
use crate::kani::assume;
use crate::ops::RangeBounds;
use crate::prelude::*;
use crate::sequence::*;
use crate::slice_copy::append_clones;
use crate::slice_index::bounded;
use ::std::marker::PhantomData;

drops_as_real!();

/// One of the core's sequences. Its field only makes rustc say where it is dropped.
pub struct Vec<T>(Box<[T]>);

pub struct IntoIter<T> {
    pub items: Vec<T>,
    pub front: usize,
    pub back: usize,
}

/// The vector is changed when this is made, as nothing can look at it until this is dropped.
pub struct Drain<'a, T> {
    pub items: Vec<T>,
    pub front: usize,
    pub back: usize,
    lender: PhantomData<&'a ()>,
}

pub struct Splice<'a, I: Iterator>(pub Drain<'a, I::Item>);

pub struct ExtractIf<'a, T, F> {
    pub vector: &'a mut Vec<T>,
    pub next: usize,
    pub end: usize,
    pub wanted: F,
}

pub fn from_elem<T: Clone>(value: T, count: usize) -> Vec<T> {
    let mut items = allocate(exact(count));
    if clones_by_copy::<T>() {
        return repeat(value, count);
    }
    items.pad(count, value);
    items
}

impl<T> Vec<T> {
    pub const fn new() -> Self {
        empty()
    }
    pub fn with_capacity(capacity: usize) -> Self {
        allocate(exact(capacity))
    }
    pub fn capacity(&self) -> usize {
        if most_size::<T>() == 0 {
            return narrow(highest::<usize>());
        }
        if least_size::<T>() == 0 {
            unsupported("the capacity of a vector whose elements may have the size zero")
        }
        assume(capacity(self) >= self.len());
        in_memory::<T>(capacity(self))
    }
    pub fn reserve(&mut self, additional: usize) {
        let wanted = exact(self.len()) + exact(additional);
        check_room::<T>(wanted);
        if counts_capacity() && wanted > exact(capacity(self)) {
            reallocate(self, wanted, wanted + MOST)
        }
    }
    pub fn reserve_exact(&mut self, additional: usize) {
        self.reserve(additional)
    }
    pub fn shrink_to_fit(&mut self) {
        self.shrink_to(0)
    }
    pub fn shrink_to(&mut self, least: usize) {
        if counts_capacity() && capacity(self) > least {
            let least = if least > self.len() { least } else { self.len() };
            reallocate(self, exact(least), exact(capacity(self)))
        }
    }

    pub fn len(&self) -> usize {
        in_memory::<T>(length(whole(self)))
    }
    pub const fn is_empty(&self) -> bool {
        length(whole(self)) == 0
    }
    pub const fn as_slice(&self) -> &[T] {
        whole(self)
    }
    pub fn as_mut_slice(&mut self) -> &mut [T] {
        whole_mut(self)
    }
    pub fn into_boxed_slice(self) -> Box<[T]> {
        reinterpret(Box::new(self))
    }
    pub fn leak<'a>(self) -> &'a mut [T] {
        crate::mem::never_dropped::<T>();
        whole_mut(leak(self))
    }

    pub fn push(&mut self, value: T) {
        push(self, value)
    }
    pub fn push_mut(&mut self, value: T) -> &mut T {
        let index = self.len();
        push(self, value);
        element_mut(whole_mut(self), index)
    }
    pub fn pop(&mut self) -> Option<T> {
        if length(whole(self)) == 0 { None } else { Some(pop(self)) }
    }
    pub fn pop_if<F: FnOnce(&mut T) -> bool>(&mut self, wanted: F) -> Option<T> {
        if wanted(some!(On::<[T]>::last_mut(whole_mut(self)))) { Some(pop(self)) } else { None }
    }
    pub fn clear(&mut self) {
        if needs_drop::<T>() {
            drop_in_place(whole_mut(self))
        }
        truncate(self, 0)
    }
    pub fn truncate(&mut self, count: usize) {
        let all = length(whole(self));
        if count < all {
            if needs_drop::<T>() {
                drop_in_place(part_mut(whole_mut(self), count, less(all, count)))
            }
            truncate(self, count)
        }
    }
    pub fn set_len(&mut self, count: usize) {
        if count > self.len() {
            unsupported("lengthening a vector with `set_len`")
        }
        crate::mem::never_dropped::<T>();
        truncate(self, count)
    }
    pub fn insert(&mut self, index: usize, value: T) {
        let mut last = self.len();
        if index > last {
            panic!("insertion index (is {{}}) should be <= len (is {{}})")
        }
        if is_copy::<T>() {
            push(self, duplicate(&value));
            overwrite_within(whole_mut(self), after!(index), index, less(last, index));
            return put_element(whole_mut(self), index, value);
        }
        push(self, value);
        let slice = whole_mut(self);
        while last > index {
            swap_elements(slice, last, before!(last));
            last = before!(last);
        }
    }
    pub fn insert_mut(&mut self, index: usize, value: T) -> &mut T {
        self.insert(index, value);
        element_mut(whole_mut(self), index)
    }
    pub fn remove(&mut self, index: usize) -> T {
        let count = self.len();
        if index >= count {
            panic!("removal index (is {{}}) should be < len (is {{}})")
        }
        if is_copy::<T>() {
            let value = duplicate(element(whole(self), index));
            self.close(index, 1);
            return value;
        }
        let slice = whole_mut(self);
        each!(later in after!(index), count => { swap_elements(slice, before!(later), later) });
        pop(self)
    }
    pub fn swap_remove(&mut self, index: usize) -> T {
        let count = self.len();
        if index >= count {
            panic!("swap_remove index (is {{}}) should be < len (is {{}})")
        }
        swap_elements(whole_mut(self), index, before!(count));
        pop(self)
    }

    /// Moves `count` elements of the source to our end, and may leave holes there.
    fn take_from(&mut self, source: &mut Self, start: usize, count: usize) {
        if is_copy::<T>() {
            return append_copies(self, part(whole(source), start, count));
        }
        let (total, slice) = (exact(self.len()) + exact(count), part_mut(whole_mut(source), start, count));
        each!(index in 0, count => { push(self, take_element(slice, index)) });
        assume(exact(self.len()) == total)
    }
    /// Removes the places of elements that `take_from` has taken.
    fn close(&mut self, start: usize, count: usize) {
        let (kept, slice) = (less(self.len(), count), whole_mut(self));
        if is_copy::<T>() {
            overwrite_within(slice, start, narrow(exact(start) + exact(count)), less(kept, start))
        } else {
            each!(index in start, kept => {
                let value = take_element(slice, narrow(exact(index) + exact(count)));
                put_element(slice, index, value)
            });
        }
        truncate(self, kept)
    }
    pub fn append(&mut self, other: &mut Self) {
        self.take_from(other, 0, other.len());
        truncate(other, 0)
    }
    pub fn split_off(&mut self, at: usize) -> Self {
        let (count, mut tail) = (self.len(), empty());
        if at > count {
            panic!("`at` split index (is {{}}) should be <= len (is {{}})")
        }
        tail.take_from(self, at, less(count, at));
        truncate(self, at);
        tail
    }
    fn cut<'a>(&mut self, start: usize, count: usize) -> Drain<'a, T> {
        let mut items = empty();
        items.take_from(self, start, count);
        self.close(start, count);
        Drain { items, front: 0, back: count, lender: PhantomData }
    }
    pub fn drain<R: RangeBounds<usize>>(&mut self, range: R) -> Drain<'_, T> {
        let (start, count) = bounded(range, self.len());
        self.cut(start, count)
    }
    pub fn splice<R: RangeBounds<usize>, I>(&mut self, range: R, replacement: I) -> Splice<'_, I::IntoIter>
    where
        I: IntoIterator<Item = T>,
    {
        if !I::IntoIter::PURE && (needs_drop::<T>() || needs_drop::<I::IntoIter>()) {
            unsupported("`splice` with destructors and a replacement that is computed")
        }
        let (start, count) = bounded(range, self.len());
        let (removed, mut tail) = (self.cut(start, count), self.split_off(start));
        crate::iter::Extend::extend(self, replacement);
        self.append(&mut tail);
        Splice(removed)
    }
    pub fn extract_if<F, R: RangeBounds<usize>>(&mut self, range: R, wanted: F) -> ExtractIf<'_, T, F> {
        let (next, count) = bounded(range, self.len());
        ExtractIf { vector: self, next, end: narrow(exact(next) + exact(count)), wanted }
    }

    /// `wanted` is given the position of an element, and the number of those kept before it, which have moved up.
    fn sift<F: FnMut(&mut [T], usize, usize) -> bool>(&mut self, mut wanted: F) {
        let (count, slice, mut kept) = (self.len(), whole_mut(self), 0);
        each!(index in 0, count => {
            let keeps = wanted(slice, index, kept);
            if needs_drop::<T>() {
                let item = take_element(slice, index);
                if keeps {
                    put_element(slice, kept, item)
                }
            } else if keeps {
                swap_elements(slice, kept, index)
            }
            if keeps {
                kept = after!(kept)
            }
        });
        assume(kept <= count);
        truncate(self, kept)
    }
    pub fn retain<F: FnMut(&T) -> bool>(&mut self, mut wanted: F) {
        self.sift(move |slice, index, _| wanted(element(slice, index)))
    }
    pub fn retain_mut<F: FnMut(&mut T) -> bool>(&mut self, mut wanted: F) {
        self.sift(move |slice, index, _| wanted(element_mut(slice, index)))
    }
    pub fn dedup_by<F: FnMut(&mut T, &mut T) -> bool>(&mut self, mut same: F) {
        self.sift(move |slice, index, kept| {
            kept == 0 || !same(element_mut(slice, index), element_mut(slice, before!(kept)))
        })
    }
    pub fn dedup_by_key<F: FnMut(&mut T) -> K, K: PartialEq>(&mut self, mut key: F) {
        self.dedup_by(move |one, other| K::eq(&key(one), &key(other)))
    }
    pub fn dedup(&mut self)
    where
        T: PartialEq,
    {
        self.sift(|slice, index, kept| kept == 0 || !T::eq(element(slice, index), element(slice, before!(kept))))
    }

    pub fn resize_with<F: FnMut() -> T>(&mut self, count: usize, mut value: F) {
        if count <= self.len() {
            return self.truncate(count);
        }
        self.reserve(less(count, self.len()));
        each!(_index in self.len(), count => { push(self, value()) });
        assume(self.len() == count)
    }
}

impl<T: Clone> Vec<T> {
    /// The last new element is the original.
    fn pad(&mut self, count: usize, value: T) {
        if count > self.len() {
            each!(_index in after!(self.len()), count => { push(self, T::clone(&value)) });
            push(self, value);
            assume(self.len() == count)
        }
    }
    pub fn resize(&mut self, count: usize, value: T) {
        if count <= self.len() {
            return self.truncate(count);
        }
        let more = less(count, self.len());
        self.reserve(more);
        if clones_by_copy::<T>() { append_copies(self, whole(&repeat(value, more))) } else { self.pad(count, value) }
    }
    pub fn extend_from_slice(&mut self, source: &[T]) {
        append_clones(self, source)
    }
    pub fn extend_from_within<R: RangeBounds<usize>>(&mut self, range: R) {
        let (start, count) = bounded(range, self.len());
        if clones_by_copy::<T>() {
            append_within(self, start, count)
        } else {
            let mut clones = On::<[T]>::to_vec(part(whole(self), start, count));
            self.append(&mut clones)
        }
    }
}

impl<T, const N: usize> Vec<[T; N]> {
    pub fn into_flattened(mut self) -> Vec<T> {
        let mut items = empty();
        each!(index in 0, self.len() => { items.append(&mut reinterpret(take_element(whole_mut(&mut self), index))) });
        discard(self);
        items
    }
}

impl<'a, I: Iterator> Iterator for Splice<'a, I> {
    type Item = I::Item;
    facts!(PURE, QUIET_HINT);
    const FUSED: bool = false;
    fn next(&mut self) -> Option<I::Item> {
        self.0.next()
    }
    fn size_hint(&self) -> Hint {
        self.0.size_hint()
    }
}

impl<'a, I: Iterator> DoubleEndedIterator for Splice<'a, I> {
    fn next_back(&mut self) -> Option<I::Item> {
        self.0.next_back()
    }
}

impl<'a, I: Iterator> ExactSizeIterator for Splice<'a, I> {}

impl<'a, T, F: FnMut(&mut T) -> bool> Iterator for ExtractIf<'a, T, F> {
    type Item = T;
    facts!(QUIET_HINT);
    const FUSED: bool = false;
    fn next(&mut self) -> Option<T> {
        while self.next < self.end {
            assume(self.end <= self.vector.len());
            if (self.wanted)(element_mut(whole_mut(self.vector), self.next)) {
                self.end = before!(self.end);
                return Some(self.vector.remove(self.next));
            }
            self.next = after!(self.next);
        }
        None
    }
    fn size_hint(&self) -> Hint {
        (0, Some(less(self.end, self.next)))
    }
}
