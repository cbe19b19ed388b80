//! Making vectors, and converting between them, arrays, slices and boxed slices.

use crate::allocation::{MOST, check_room, reallocate};
use crate::borrow::{Borrow, BorrowMut};
use crate::convert::{AsMut, AsRef, TryFrom};
use crate::iter::{Extend, FromIterator};
use crate::iteration::{finished, least};
use crate::kani::assume;
use crate::ops::{ControlFlow::Continue, Deref, DerefMut};
use crate::prelude::*;
use crate::sequence::*;
use crate::slice::halves;
use crate::vec::Vec;

drops_as_real!();

impl<T> crate::input::Input for Vec<T> {
    type Raw = Vec<T>;
    fn cook(raw: Vec<T>) -> Self {
        raw
    }
}

impl<T> Default for Vec<T> {
    fn default() -> Self {
        empty()
    }
}

impl<T: Clone> Clone for Vec<T> {
    fn clone(&self) -> Self {
        if clones_by_copy::<Self>() { duplicate(self) } else { On::<[T]>::to_vec(whole(self)) }
    }
    fn clone_from(&mut self, source: &Self) {
        self.assign(whole(source))
    }
}

impl<T: Clone> Vec<T> {
    /// For `clone_from` and `clone_into`.
    pub fn assign(&mut self, source: &[T]) {
        let kept = if clones_by_copy::<T>() { 0 } else { least(self.len(), length(source)) };
        let (head, tail) = halves(source, kept);
        self.truncate(kept);
        On::<[T]>::clone_from_slice(whole_mut(self), head);
        self.extend_from_slice(tail)
    }
}

impl<T> Deref for Vec<T> {
    type Target = [T];
    fn deref(&self) -> &[T] {
        whole(self)
    }
}

impl<T> DerefMut for Vec<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        whole_mut(self)
    }
}

macro_rules! views {
    ($([$($parameters:tt)*] $type:ty => $target:ty:
        $($trait:ident $method:ident)*, $($trait_mut:ident $method_mut:ident)*, |$self:ident| $shared:expr, $mutable:expr;
    )*) => {$(
        views!(@ [$($parameters)*] $type => $target: $($trait $method)*, |$self| [] $shared);
        views!(@ [$($parameters)*] $type => $target: $($trait_mut $method_mut)*, |$self| [mut] $mutable);
    )*};
    (@ [$($parameters:tt)*] $type:ty => $target:ty: $trait:ident $method:ident $($more:ident)*,
        |$self:ident| [$($mut:tt)?] $view:expr
    ) => {
        impl<$($parameters)*> $trait<$target> for $type {
            fn $method(&$($mut)? $self) -> &$($mut)? $target {
                $view
            }
        }
        views!(@ [$($parameters)*] $type => $target: $($more)*, |$self| [$($mut)?] $view);
    };
    (@ $parameters:tt $type:ty => $target:ty:, $($rest:tt)*) => {};
}

views! {
    [T] Vec<T> => [T]: AsRef as_ref Borrow borrow, AsMut as_mut BorrowMut borrow_mut,
        |self| whole(self), whole_mut(self);
    [T, const N: usize] [T; N] => [T]: AsRef as_ref Borrow borrow, AsMut as_mut BorrowMut borrow_mut, |self| self, self;
    [T] Vec<T> => Vec<T>: AsRef as_ref, AsMut as_mut, |self| self, self;
}

macro_rules! conversions {
    ($([$($parameters:tt)*] $source:ty, |$value:ident| $vector:expr;)*) => {$(
        impl<$($parameters)*> From<$source> for Vec<T> {
            fn from($value: $source) -> Self {
                $vector
            }
        }
    )*};
    (boxed $([$($parameters:tt)*] $source:ty),*) => {$(
        impl<$($parameters)*> From<$source> for Box<[T]> {
            fn from(value: $source) -> Self {
                <Vec<T> as From<$source>>::from(value).into_boxed_slice()
            }
        }
    )*};
}

conversions! {
    [T: Clone] &[T], |slice| On::<[T]>::to_vec(slice);
    [T: Clone] &mut [T], |slice| On::<[T]>::to_vec(slice);
    [T: Clone, const N: usize] &[T; N], |array| On::<[T]>::to_vec(array);
    [T: Clone, const N: usize] &mut [T; N], |array| On::<[T]>::to_vec(array);
    [T, const N: usize] [T; N], |array| reinterpret(array);
    [T] Box<[T]>, |boxed| On::<[T]>::into_vec(boxed);
}
conversions!(boxed [T: Clone] &[T], [T: Clone] &mut [T], [T, const N: usize] [T; N], [T] Vec<T>);

impl<T, const N: usize> TryFrom<Vec<T>> for [T; N] {
    type Error = Vec<T>;
    fn try_from(vector: Vec<T>) -> Result<Self, Vec<T>> {
        if vector.len() == N { Ok(reinterpret(vector)) } else { Err(vector) }
    }
}

impl<T, const N: usize> TryFrom<Vec<T>> for Box<[T; N]> {
    type Error = Vec<T>;
    fn try_from(vector: Vec<T>) -> Result<Self, Vec<T>> {
        if vector.len() == N { Ok(Box::new(reinterpret(vector))) } else { Err(vector) }
    }
}

impl<T, const N: usize> TryFrom<Box<[T]>> for Box<[T; N]> {
    type Error = Box<[T]>;
    fn try_from(boxed: Box<[T]>) -> Result<Self, Box<[T]>> {
        if length(&*boxed) == N { Ok(Box::new(reinterpret(On::<[T]>::into_vec(boxed)))) } else { Err(boxed) }
    }
}

/// The vector goes through the loop as a value, which spares the provers a reference.
pub fn extended<I: Iterator>(mut vector: Vec<I::Item>, mut items: I) -> Vec<I::Item> {
    if I::TRUSTED_LEN {
        let Some(count) = items.size_hint().1 else { panic!("capacity overflow") };
        let total = exact(vector.len()) + exact(count);
        vector.reserve(count);
        vector = items.fold(vector, |mut vector, item| {
            push(&mut vector, item);
            vector
        });
        assume(exact(vector.len()) == total);
        return vector;
    }
    // Where only the library's iterators are involved, one loop does what a loop around `next` would.
    if I::QUIET_HINT && I::COUNTABLE {
        let count = items.size_hint().0;
        if count > 0 {
            vector.reserve(count)
        }
        return finished(items.walk(vector, |mut vector, item| {
            push(&mut vector, item);
            Continue(vector)
        }));
    }
    // The library asks for a hint whenever the vector is full. This is when one that was empty would be.
    let mut room = exact(vector.len());
    while let Some(item) = items.next() {
        if exact(vector.len()) == room {
            let wanted = room + exact(items.size_hint().0) + 1;
            check_room::<I::Item>(wanted);
            let grown = if room > 0 { 2 * room } else if most_size::<I::Item>() == 1 { 8 } else { 4 };
            room = if I::QUIET_HINT { -1 } else if wanted > grown { wanted } else { grown };
        }
        push(&mut vector, item);
    }
    vector
}

impl<T> FromIterator<T> for Vec<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut vector = items.into_iter().into_vec();
        // It may have the buffer of the vector that the items came from.
        if counts_capacity() {
            let count = exact(vector.len());
            reallocate(&mut vector, count, count + MOST)
        }
        vector
    }
}

impl<T> FromIterator<T> for Box<[T]> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        items.into_iter().into_vec().into_boxed_slice()
    }
}

impl<T> Extend<T> for Vec<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        *self = extended(replace(self, empty()), items.into_iter())
    }
    fn extend_one(&mut self, item: T) {
        push(self, item)
    }
    fn extend_reserve(&mut self, additional: usize) {
        self.reserve(additional)
    }
}

impl<'a, T: Clone + 'a> Extend<&'a T> for Vec<T> {
    fn extend<I: IntoIterator<Item = &'a T>>(&mut self, items: I) {
        let items = items.into_iter();
        if is_same::<I::IntoIter, crate::slice::Iter<'a, T>>() {
            self.extend_from_slice(reinterpret::<_, crate::slice::Iter<'a, T>>(items).as_slice())
        } else {
            *self = extended(replace(self, empty()), items.cloned::<T>())
        }
    }
    fn extend_one(&mut self, item: &'a T) {
        push(self, duplicate(item))
    }
    fn extend_reserve(&mut self, additional: usize) {
        self.reserve(additional)
    }
}
