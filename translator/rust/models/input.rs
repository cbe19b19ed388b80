//! Arbitrary values of the library's types whose fields are not arbitrary.

use crate::prelude::*;
use crate::vec::Vec;

/// A value is made from an arbitrary `Raw`, which is what users are shown and what a native run reads.
pub trait Input {
    type Raw;
    fn cook(raw: Self::Raw) -> Self;
}

/// A `Vec<char>` that is shown as a string.
pub struct Text(());

/// The elements of a vector, without its capacity.
pub struct Items<T>(Vec<T>);

/// From a value of the type that stands for `T` among inputs.
fn cooked<R, T>(raw: R) -> T {
    loop {}
}

pub fn cook_each<R, T>(mut raw: Vec<R>) -> Vec<T> {
    let (mut items, count) = (crate::sequence::empty(), crate::sequence::length(crate::sequence::whole(&raw)));
    let mut index = 0;
    while index < count {
        let item = crate::sequence::take_element(crate::sequence::whole_mut(&mut raw), index);
        crate::sequence::push(&mut items, cooked::<R, T>(item));
        index = after!(index);
    }
    items
}

impl<T> Input for Box<[T]> {
    type Raw = Vec<T>;
    fn cook(raw: Vec<T>) -> Self {
        reinterpret(Box::new(raw))
    }
}

impl<'a, T> Input for &'a [T] {
    type Raw = Vec<T>;
    fn cook(raw: Vec<T>) -> Self {
        crate::sequence::whole(leak(raw))
    }
}

impl<'a, T> Input for &'a mut [T] {
    type Raw = Vec<T>;
    fn cook(raw: Vec<T>) -> Self {
        crate::sequence::whole_mut(leak(raw))
    }
}

impl<T> Input for crate::num::NonZero<Int<T>> {
    type Raw = Int<T>;
    fn cook(raw: Int<T>) -> Self {
        crate::kani::assume(exact(raw) != 0);
        crate::num::NonZero(raw)
    }
}
