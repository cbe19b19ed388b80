//! Arrays. What they share with slices and vectors is in the files for those.

use crate::convert::TryFrom;
use crate::kani::assume;
use crate::prelude::*;
use crate::sequence::{self, *};
use crate::slice::as_array;
use crate::vec::Vec;

drops_as_real!();

pub struct IntoIter<T, const N: usize> {
    pub items: Vec<T>,
    pub front: usize,
    pub back: usize,
}

pub struct TryFromSliceError(pub ());

pub fn from_fn<T, const N: usize, F: FnMut(usize) -> T>(mut element: F) -> [T; N] {
    let mut items = empty();
    each!(index in 0, N => { push(&mut items, element(index)) });
    assume(items.len() == N);
    reinterpret(items)
}

pub fn repeat<T: Clone, const N: usize>(value: T) -> [T; N] {
    reinterpret(crate::vec::from_elem(value, N))
}

/// A copy stands for the value, as nothing can change that while it is borrowed.
pub fn from_ref<T>(value: &T) -> &[T; 1] {
    if !is_copy::<T>() && !clones_by_copy::<T>() {
        unsupported("viewing a value that is not `Copy` as a slice or an array")
    }
    leak([duplicate(value)])
}

impl<T, const N: usize> On<[T; N]> {
    pub const fn as_slice(array: &[T; N]) -> &[T] {
        array
    }
    pub fn as_mut_slice(array: &mut [T; N]) -> &mut [T] {
        array
    }
    pub fn each_ref(array: &[T; N]) -> [&T; N] {
        from_fn(|index| element(array, index))
    }
    pub fn each_mut(array: &mut [T; N]) -> [&mut T; N] {
        from_fn(move |index| element_mut(array, index))
    }
    pub fn map<F: FnMut(T) -> U, U>(array: [T; N], mut function: F) -> [U; N] {
        let mut items: Vec<T> = reinterpret(array);
        let mapped = from_fn(|index| function(move_out!(items, index)));
        discard(items);
        mapped
    }
}

impl<T: Clone, const N: usize> Clone for [T; N] {
    fn clone(&self) -> Self {
        if clones_by_copy::<T>() { duplicate(self) } else { from_fn(|index| T::clone(element(self, index))) }
    }
    fn clone_from(&mut self, source: &Self) {
        On::<[T]>::clone_from_slice(self, source)
    }
}

impl<T: Default, const N: usize> Default for [T; N] {
    fn default() -> Self {
        if is_scalar::<T>() { reinterpret(sequence::repeat(T::default(), N)) } else { from_fn(|_| T::default()) }
    }
}

macro_rules! from_slices {
    ($($source:ty => $target:ty, |$slice:ident| $array:expr;)*) => {$(
        impl<'a, T, const N: usize> TryFrom<$source> for $target {
            type Error = TryFromSliceError;
            fn try_from($slice: $source) -> Result<Self, TryFromSliceError> {
                if length($slice) == N { Ok($array) } else { Err(TryFromSliceError(())) }
            }
        }
    )*};
}

from_slices! {
    &'a [T] => [T; N], |slice| copied(slice);
    &'a mut [T] => [T; N], |slice| copied(slice);
    &'a [T] => &'a [T; N], |slice| as_array(slice);
    &'a mut [T] => &'a mut [T; N], |slice| unsupported("viewing a mutable slice as an array");
}

fn copied<T, const N: usize>(slice: &[T]) -> [T; N] {
    let mut items = empty();
    append_copies(&mut items, slice);
    reinterpret(items)
}

clones!([] TryFromSliceError { 0 });
