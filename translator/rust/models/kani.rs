//! What `stand_in/kani.rs` declares and the core does not have itself.

use crate::prelude::*;
use ::std::ops::Range;
use ::std::vec::Vec;

drops_as_real!();

pub fn any<T>() -> T {
    loop {}
}

pub fn assume(condition: bool) {
    loop {}
}

pub fn any_where<T, F: FnOnce(&T) -> bool>(wanted: F) -> T {
    let value = any();
    assume(wanted(&value));
    value
}

pub trait Invariant: Sized {
    fn is_safe(&self) -> bool;
}

impl<T> Invariant for Scalar<T> {
    fn is_safe(&self) -> bool {
        true
    }
}

impl Invariant for () {
    fn is_safe(&self) -> bool {
        true
    }
}

pub fn any_vec<T, const MOST: usize>() -> Vec<T> {
    let items: Vec<T> = any();
    assume(items.len() <= MOST);
    items
}

pub fn exact_vec<T, const LENGTH: usize>() -> Vec<T> {
    reinterpret(any::<[T; LENGTH]>())
}

pub fn any_slice_of_array<T, const N: usize>(array: &[T; N]) -> &[T] {
    &array[within(N)]
}

pub fn any_slice_of_array_mut<T, const N: usize>(array: &mut [T; N]) -> &mut [T] {
    &mut array[within(N)]
}

fn within(length: usize) -> Range<usize> {
    let (start, end): (usize, usize) = (any(), any());
    assume(start <= end && end <= length);
    start..end
}
