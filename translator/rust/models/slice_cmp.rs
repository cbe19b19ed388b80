//! Comparing and hashing slices, arrays and vectors, and looking for elements.

use crate::hash::{Hash, Hasher};
use crate::iteration::{least, less};
use crate::prelude::*;
use crate::sequence::*;
use crate::vec::Vec;

drops_as_real!();

fn equal<T: PartialEq<U>, U>(one: &[T], other: &[U]) -> bool {
    let count = length(one);
    if count != length(other) {
        return false;
    }
    if is_scalar::<T>() && is_same::<T, U>() {
        return same_elements(one, other);
    }
    each!(index in 0, count => {
        if T::ne(element(one, index), element(other, index)) {
            return false;
        }
    });
    true
}

/// What has a slice in it.
pub trait Elements {
    type Element;
    fn elements(&self) -> &[Self::Element];
}

macro_rules! elements {
    ($([$($parameters:tt)*] $type:ty, |$self:ident| $slice:expr;)*) => {$(
        impl<$($parameters)*> Elements for $type {
            type Element = T;
            fn elements(&$self) -> &[T] {
                $slice
            }
        }
        impl<$($parameters)*> Eq for $type where T: Eq {}
        impl<$($parameters)*> PartialOrd for $type where T: PartialOrd {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                let (one, other) = (self.elements(), other.elements());
                each!(index in 0, least(length(one), length(other)) => {
                    match T::partial_cmp(element(one, index), element(other, index)) {
                        Some(Equal) => {}
                        order => return order,
                    }
                });
                Some(by_length(one, other))
            }
        }
        impl<$($parameters)*> Ord for $type where T: Ord {
            fn cmp(&self, other: &Self) -> Ordering {
                let (one, other) = (self.elements(), other.elements());
                each!(index in 0, least(length(one), length(other)) => {
                    if let order @ (Less | Greater) = T::cmp(element(one, index), element(other, index)) {
                        return order;
                    }
                });
                by_length(one, other)
            }
        }
        impl<$($parameters)*> Hash for $type where T: Hash {
            fn hash<H: Hasher>(&$self, state: &mut H) {
                state.write_usize(length($slice));
                T::hash_slice($slice, state)
            }
        }
    )*};
}

elements! {
    [T] [T], |self| self;
    [T, const N: usize] [T; N], |self| self;
    [T] Vec<T>, |self| whole(self);
}

fn by_length<T>(one: &[T], other: &[T]) -> Ordering {
    let (one, other) = (length(one), length(other));
    if one < other { Less } else if one == other { Equal } else { Greater }
}

macro_rules! equalities {
    ($($([$constant:ident])? ($left:ty, $right:ty)),*) => {$(
        impl<T: PartialEq<U>, U, $(const $constant: usize)?> PartialEq<$right> for $left {
            fn eq(&self, other: &$right) -> bool {
                equal::<T, U>(self.elements(), other.elements())
            }
        }
    )*};
}

equalities! {
    ([T], [U]), (Vec<T>, Vec<U>), (Vec<T>, [U]), (Vec<T>, &[U]), (Vec<T>, &mut [U]),
    ([T], Vec<U>), (&[T], Vec<U>), (&mut [T], Vec<U>), [N] (Vec<T>, [U; N]), [N] (Vec<T>, &[U; N]),
    [N] ([T; N], [U; N]), [N] ([T; N], [U]), [N] ([T; N], &[U]), [N] ([T; N], &mut [U]),
    [N] ([T], [U; N]), [N] (&[T], [U; N]), [N] (&mut [T], [U; N])
}

impl<T: PartialEq> On<[T]> {
    pub fn contains(slice: &[T], wanted: &T) -> bool {
        each!(index in 0, length(slice) => {
            if T::eq(element(slice, index), wanted) {
                return true;
            }
        });
        false
    }
    pub fn starts_with(slice: &[T], prefix: &[T]) -> bool {
        length(prefix) <= length(slice) && equal(prefix, part(slice, 0, length(prefix)))
    }
    pub fn ends_with(slice: &[T], suffix: &[T]) -> bool {
        let (all, count) = (length(slice), length(suffix));
        count <= all && equal(suffix, part(slice, less(all, count), count))
    }
    pub fn strip_prefix<'a, P: Elements<Element = T> + ?Sized>(slice: &'a [T], prefix: &P) -> Option<&'a [T]> {
        let (head, rest) = some!(Self::split_at_checked(slice, length(prefix.elements())));
        if equal(head, prefix.elements()) { Some(rest) } else { None }
    }
    pub fn strip_suffix<'a, P: Elements<Element = T> + ?Sized>(slice: &'a [T], suffix: &P) -> Option<&'a [T]> {
        let middle = some!(fitting(exact(length(slice)) - exact(length(suffix.elements()))));
        let (rest, tail) = crate::slice::halves(slice, middle);
        if equal(tail, suffix.elements()) { Some(rest) } else { None }
    }
}
