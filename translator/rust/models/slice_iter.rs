//! The iterators that go through the elements of a sequence by their position.

use crate::allocation::in_memory;
use crate::convert::AsRef;
use crate::iteration::*;
use crate::kani::assume;
use crate::prelude::*;
use crate::sequence::*;
use crate::slice::{Iter, IterMut};
use crate::vec::Vec;
use crate::{array, vec};

drops_as_real!();

/// What becomes of the items that an iterator passes over.
trait Skips {
    fn skip_over(&mut self, _start: usize, _count: usize) {}
    fn skip_back(&mut self, start: usize, count: usize) {
        self.skip_over(start, count)
    }
}

impl<'a, T> Skips for Iter<'a, T> {}
impl<'a, T> Skips for IterMut<'a, T> {}

macro_rules! destructors {
    ($([$($parameters:tt)*] $type:ty { $($more:tt)* })*) => {$(
        impl<$($parameters)*> Skips for $type {
            fn skip_over(&mut self, start: usize, count: usize) {
                if needs_drop::<T>() {
                    drop_in_place(part_mut(whole_mut(&mut self.items), start, count))
                }
            }
            $($more)*
        }
        impl<$($parameters)*> crate::ops::Drop for $type {
            type Owned = T;
            fn drop(&mut self) {
                self.skip_over(self.front, self.left());
                truncate(&mut self.items, 0)
            }
        }
    )*};
}

destructors! {
    [T] vec::IntoIter<T> {}
    [T, const N: usize] array::IntoIter<T, N> {}
    ['a, T] vec::Drain<'a, T> {
        fn skip_back(&mut self, start: usize, mut count: usize) {
            while needs_drop::<T>() && count > 0 {
                count = before!(count);
                self.skip_over(narrow(exact(start) + exact(count)), 1)
            }
        }
    }
}

/// For a struct with the fields `front` and `back`, of which `$item` is the item at `$index`.
macro_rules! positions {
    (
        [$($parameters:tt)*] $type:ty => $output:ty, |$self:ident, $index:ident| $item:expr, $slice:expr,
        { $($facts:tt)* }
    ) => {
        impl<$($parameters)*> $type {
            fn left(&self) -> usize {
                assume(self.front <= self.back);
                in_memory::<T>(narrow(exact(self.back) - exact(self.front)))
            }
            fn rest(&$self) -> &[T] {
                part($slice, $self.front, $self.left())
            }
        }
        impl<$($parameters)*> Iterator for $type {
            type Item = $output;
            facts!(TRUSTED_LEN, FUSED, PURE, QUIET_HINT, COUNTABLE);
            $($facts)*
            fn next(&mut $self) -> Option<$output> {
                let $index = $self.front;
                if $index >= $self.back {
                    return None;
                }
                $self.front = after!($index);
                Some($item)
            }
            fn size_hint(&self) -> Hint {
                exactly(self.left())
            }
            fn nth(&mut self, skipped: usize) -> Option<$output> {
                self.advance(skipped);
                self.next()
            }
            fn advance(&mut self, count: usize) -> usize {
                let taken = least(count, self.left());
                self.skip_over(self.front, taken);
                self.front = narrow(exact(self.front) + exact(taken));
                less(count, taken)
            }
            fn count(self) -> usize {
                self.left()
            }
            fn last(mut self) -> Option<$output> {
                self.next_back()
            }
            fold!(fold($self, start, step) {
                let (mut total, mut $index) = (start, $self.front);
                while $index < $self.back {
                    total = step(total, $item);
                    $index = after!($index);
                }
                $self.front = $self.back;
                total
            });
        }
        impl<$($parameters)*> DoubleEndedIterator for $type {
            fn next_back(&mut $self) -> Option<$output> {
                if $self.front >= $self.back {
                    return None;
                }
                let $index = before!($self.back);
                $self.back = $index;
                Some($item)
            }
            fn advance_back(&mut self, count: usize) -> usize {
                let taken = least(count, self.left());
                self.back = less(self.back, taken);
                self.skip_back(self.back, taken);
                less(count, taken)
            }
        }
        impl<$($parameters)*> ExactSizeIterator for $type {
            fn len(&self) -> usize {
                self.left()
            }
        }
        impl<$($parameters)*> AsRef<[T]> for $type {
            fn as_ref(&self) -> &[T] {
                self.rest()
            }
        }
    };
}

positions!(['a, T] Iter<'a, T> => &'a T, |self, index| element(self.slice, index), self.slice, {
    facts!(RANDOM_ACCESS);
});
positions!(['a, T] IterMut<'a, T> => &'a mut T, |self, index| element_mut(self.slice, index), self.slice, {
    facts!(RANDOM_ACCESS);
});
positions!([T] vec::IntoIter<T> => T, |self, index| move_out!(self.items, index), whole(&self.items), {
    const RANDOM_FOLD: bool = is_copy::<T>();
    fn into_vec(self) -> Vec<T> {
        let Self { mut items, front, back } = self;
        truncate(&mut items, back);
        if front == 0 {
            return items;
        }
        let rest = items.split_off(front);
        discard(items);
        rest
    }
});
positions!(['a, T] vec::Drain<'a, T> => T, |self, index| move_out!(self.items, index), whole(&self.items), {});
positions!(
    [T, const N: usize] array::IntoIter<T, N> => T, |self, index| move_out!(self.items, index), whole(&self.items), {
        const RANDOM_FOLD: bool = is_copy::<T>();
        const ONE_SHOT: bool = N <= 1;
    }
);

impl<T> On<[T]> {
    pub fn iter(slice: &[T]) -> Iter<'_, T> {
        Iter { front: 0, back: in_memory::<T>(length(slice)), slice }
    }
    pub fn iter_mut(slice: &mut [T]) -> IterMut<'_, T> {
        IterMut { front: 0, back: in_memory::<T>(length(slice)), slice }
    }
}

impl<'a, T> Iter<'a, T> {
    pub fn as_slice(&self) -> &'a [T] {
        part(self.slice, self.front, self.left())
    }
}

impl<'a, T> IterMut<'a, T> {
    pub fn as_slice(&self) -> &[T] {
        self.rest()
    }
    pub fn into_slice(self) -> &'a mut [T] {
        let count = self.left();
        part_mut(self.slice, self.front, count)
    }
}

impl<'a, T> vec::Drain<'a, T> {
    pub fn as_slice(&self) -> &[T] {
        self.rest()
    }
}

clones!(['a, T] Iter<'a, T> {} + { slice front back });

impl<'a, T> Default for Iter<'a, T> {
    fn default() -> Self {
        On::<[T]>::iter(Default::default())
    }
}

impl<'a, T> Default for IterMut<'a, T> {
    fn default() -> Self {
        On::<[T]>::iter_mut(Default::default())
    }
}

macro_rules! owners {
    ($([$($parameters:tt)*] $type:ty),*) => {$(
        impl<T, $($parameters)*> $type {
            pub fn as_slice(&self) -> &[T] {
                self.rest()
            }
            pub fn as_mut_slice(&mut self) -> &mut [T] {
                let count = self.left();
                part_mut(whole_mut(&mut self.items), self.front, count)
            }
        }
        impl<T: Clone, $($parameters)*> Clone for $type {
            fn clone(&self) -> Self {
                Self { items: On::<[T]>::to_vec(self.rest()), front: 0, back: self.left() }
            }
        }
        impl<T, $($parameters)*> Default for $type {
            fn default() -> Self {
                Self { items: empty(), front: 0, back: 0 }
            }
        }
    )*};
}

owners!([] vec::IntoIter<T>, [const N: usize] array::IntoIter<T, N>);

macro_rules! borrowed {
    ($([$($parameters:tt)*] $type:ty, $length:expr, |$self:ident| $shared:expr, $mutable:expr;)*) => {$(
        impl<'a, $($parameters)*> IntoIterator for &'a $type {
            type Item = &'a T;
            type IntoIter = Iter<'a, T>;
            const LENGTH: i128 = $length;
            fn into_iter($self) -> Iter<'a, T> {
                Iter { front: 0, back: in_memory::<T>(length($shared)), slice: $shared }
            }
        }
        impl<'a, $($parameters)*> IntoIterator for &'a mut $type {
            type Item = &'a mut T;
            type IntoIter = IterMut<'a, T>;
            const LENGTH: i128 = $length;
            fn into_iter($self) -> IterMut<'a, T> {
                IterMut { front: 0, back: in_memory::<T>(length($shared)), slice: $mutable }
            }
        }
    )*};
}

borrowed! {
    [T] [T], -1, |self| self, self;
    [T, const N: usize] [T; N], N as i128, |self| self, self;
    [T] Vec<T>, -1, |self| whole(self), whole_mut(self);
    [T] Box<[T]>, -1, |self| &**self, &mut **self;
}

impl<T> IntoIterator for Vec<T> {
    type Item = T;
    type IntoIter = vec::IntoIter<T>;
    fn into_iter(self) -> vec::IntoIter<T> {
        vec::IntoIter { front: 0, back: in_memory::<T>(length(whole(&self))), items: self }
    }
}

impl<T> IntoIterator for Box<[T]> {
    type Item = T;
    type IntoIter = vec::IntoIter<T>;
    fn into_iter(self) -> vec::IntoIter<T> {
        IntoIterator::into_iter(On::<[T]>::into_vec(self))
    }
}

impl<T, const N: usize> IntoIterator for [T; N] {
    type Item = T;
    type IntoIter = array::IntoIter<T, N>;
    const LENGTH: i128 = N as i128;
    fn into_iter(self) -> array::IntoIter<T, N> {
        array::IntoIter { items: reinterpret(self), front: 0, back: N }
    }
}
