//! Moving and copying the elements of slices.

use crate::allocation::allocate;
use crate::borrow::Borrow;
use crate::iteration::less;
use crate::kani::assume;
use crate::ops::RangeBounds;
use crate::prelude::*;
use crate::sequence::*;
use crate::slice::{Concat, Join};
use crate::slice_index::bounded;
use crate::vec::Vec;

drops_as_real!();

fn reverse_between<T>(slice: &mut [T], start: usize, end: usize) {
    let (mut low, mut high) = (exact(start), exact(end) - 1);
    while low < high {
        swap_elements(slice, narrow(low), narrow(high));
        (low, high) = (low + 1, high - 1);
    }
}

fn rotate<T>(slice: &mut [T], middle: usize) {
    let count = length(slice);
    if is_copy::<T>() {
        let (mut head, rest) = (empty(), less(count, middle));
        append_copies(&mut head, part(slice, 0, middle));
        overwrite_within(slice, 0, middle, rest);
        overwrite(part_mut(slice, rest, middle), whole(&head))
    } else {
        reverse_between(slice, 0, middle);
        reverse_between(slice, middle, count);
        reverse_between(slice, 0, count)
    }
}

fn check_lengths<T>(one: &[T], other: &[T]) {
    if length(one) != length(other) {
        panic!("destination and source slices have different lengths")
    }
}

/// Appends clones, for which there is room.
pub fn append_clones<T: Clone>(vector: &mut Vec<T>, source: &[T]) {
    if clones_by_copy::<T>() {
        return append_copies(vector, source);
    }
    let total = exact(vector.len()) + exact(length(source));
    each!(index in 0, length(source) => { push(vector, T::clone(element(source, index))) });
    assume(exact(vector.len()) == total)
}

impl<T> On<[T]> {
    pub fn swap(slice: &mut [T], one: usize, other: usize) {
        let _ = (&slice[one], &slice[other]);
        swap_elements(slice, one, other)
    }
    pub fn reverse(slice: &mut [T]) {
        reverse_between(slice, 0, length(slice))
    }
    pub fn rotate_left(slice: &mut [T], count: usize) {
        if count > length(slice) {
            panic!("assertion failed: mid <= self.len()")
        }
        rotate(slice, count)
    }
    pub fn rotate_right(slice: &mut [T], count: usize) {
        if count > length(slice) {
            panic!("assertion failed: k <= self.len()")
        }
        rotate(slice, less(length(slice), count))
    }
    pub fn swap_with_slice(slice: &mut [T], other: &mut [T]) {
        check_lengths(slice, other);
        each!(index in 0, length(slice) => { crate::mem::swap(element_mut(slice, index), element_mut(other, index)) });
    }
    pub fn fill_with<F: FnMut() -> T>(slice: &mut [T], mut value: F) {
        each!(index in 0, length(slice) => { *element_mut(slice, index) = value() });
    }
    pub fn copy_from_slice(slice: &mut [T], source: &[T]) {
        if length(slice) != length(source) {
            panic!("copy_from_slice: source slice length ({{}}) does not match destination slice length ({{}})")
        }
        overwrite(slice, source)
    }
    pub fn copy_within<R: RangeBounds<usize>>(slice: &mut [T], source: R, target: usize) {
        let (start, count) = bounded(source, length(slice));
        if target > less(length(slice), count) {
            panic!("dest is out of bounds")
        }
        overwrite_within(slice, target, start, count)
    }
    pub fn repeat(slice: &[T], times: usize) -> Vec<T> {
        if length(slice) == 0 {
            return empty();
        }
        let total = exact(length(slice)) * exact(times);
        let mut items = allocate(total);
        each!(_round in 0, times => { append_copies(&mut items, slice) });
        assume(exact(items.len()) == total);
        items
    }
    pub fn into_vec(slice: Box<[T]>) -> Vec<T> {
        let (count, mut vector) = (length(&*slice), *reinterpret::<Box<[T]>, Box<Vec<T>>>(slice));
        if counts_capacity() {
            set_capacity(&mut vector, count)
        }
        vector
    }
    pub fn concat<Item: ?Sized>(slice: &[T]) -> <[T] as Concat<Item>>::Output
    where
        [T]: Concat<Item>,
    {
        Concat::concat(slice)
    }
    pub fn join<Separator>(slice: &[T], separator: Separator) -> <[T] as Join<Separator>>::Output
    where
        [T]: Join<Separator>,
    {
        Join::join(slice, separator)
    }
}

impl<T: Clone> On<[T]> {
    pub fn to_vec(slice: &[T]) -> Vec<T> {
        let mut items = empty();
        append_clones(&mut items, slice);
        items
    }
    pub fn fill(slice: &mut [T], value: T) {
        let count = length(slice);
        if clones_by_copy::<T>() {
            overwrite(slice, whole(&repeat(value, count)))
        } else if count > 0 {
            each!(index in 0, before!(count) => { T::clone_from(element_mut(slice, index), &value) });
            *element_mut(slice, before!(count)) = value
        }
    }
    pub fn clone_from_slice(slice: &mut [T], source: &[T]) {
        if clones_by_copy::<T>() && is_copy::<T>() {
            return Self::copy_from_slice(slice, source);
        }
        check_lengths(slice, source);
        each!(index in 0, length(slice) => { T::clone_from(element_mut(slice, index), element(source, index)) });
    }
}

fn joined<T: Clone, V: Borrow<[T]>>(parts: &[V], separator: &[T]) -> Vec<T> {
    if is_users::<V>() {
        // The library measures the parts first.
        each!(index in 0, length(parts) => { V::borrow(element(parts, index)); });
    }
    let mut items = empty();
    each!(index in 0, length(parts) => {
        if index > 0 {
            append_clones(&mut items, separator)
        }
        append_clones(&mut items, V::borrow(element(parts, index)))
    });
    items
}

impl<T: Clone, V: Borrow<[T]>> Concat<T> for [V] {
    type Output = Vec<T>;
    fn concat(parts: &[V]) -> Vec<T> {
        joined(parts, whole(&empty()))
    }
}

impl<T: Clone, V: Borrow<[T]>> Join<&[T]> for [V] {
    type Output = Vec<T>;
    fn join(parts: &[V], separator: &[T]) -> Vec<T> {
        joined(parts, separator)
    }
}

impl<T: Clone, V: Borrow<[T]>> Join<&T> for [V] {
    type Output = Vec<T>;
    fn join(parts: &[V], separator: &T) -> Vec<T> {
        if is_users::<V>() {
            each!(index in 0, length(parts) => { V::borrow(element(parts, index)); });
        }
        let mut items = empty();
        each!(index in 0, length(parts) => {
            if index > 0 {
                push(&mut items, T::clone(separator))
            }
            append_clones(&mut items, V::borrow(element(parts, index)))
        });
        items
    }
}
