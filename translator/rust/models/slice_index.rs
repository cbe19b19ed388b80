//! Indexing of slices, arrays and vectors.

use crate::ops::{Bound::*, *};
use crate::prelude::*;
use crate::sequence::*;
use crate::slice::{GetDisjointMutError, SliceIndex};
use crate::vec::Vec;

drops_as_real!();

fn out_of_range(start: i128, end: i128, length: usize) -> ! {
    if start > exact(length) {
        panic!("range start index {{}} out of range for slice of length {{}}")
    }
    if end <= exact(length) && start > end {
        panic!("slice index starts at {{}} but ends at {{}}")
    }
    panic!("range end index {{}} out of range for slice of length {{}}")
}

/// A range that can index a slice.
pub trait Span: Sized {
    /// Where it starts, and the first position after it.
    fn limits(self, length: usize) -> (i128, i128);
    /// Its start and its length, unless it panics.
    fn within(self, length: usize) -> (usize, usize) {
        let (start, end) = self.limits(length);
        if start > end || end > exact(length) {
            out_of_range(start, end, length)
        }
        (narrow(start), narrow(end - start))
    }
}

/// The same for the methods that take any bounds, which look at the end first.
pub fn bounded<R: RangeBounds<usize>>(range: R, length: usize) -> (usize, usize) {
    (range.start_bound().map(|start| *start), range.end_bound().map(|end| *end)).within(length)
}

macro_rules! spans {
    ($($range:ty, |$self:ident, $length:pat_param| $limits:expr;)*) => {$(
        impl Span for $range {
            fn limits($self, $length: usize) -> (i128, i128) {
                $limits
            }
        }
    )*};
}

spans! {
    Range<usize>, |self, _| (exact(self.start), exact(self.end));
    RangeTo<usize>, |self, _| (0, exact(self.end));
    RangeFrom<usize>, |self, length| (exact(self.start), exact(length));
    RangeFull, |self, length| (0, exact(length));
    RangeToInclusive<usize>, |self, _| (0, exact(self.end) + 1);
    RangeInclusive<usize>, |self, length| {
        let end = exact(self.end) + 1;
        (if self.exhausted && self.end < length { end } else { exact(self.start) }, end)
    };
}

impl Span for (Bound<usize>, Bound<usize>) {
    fn limits(self, length: usize) -> (i128, i128) {
        let start = match self.0 {
            Included(start) => exact(start),
            Excluded(start) => exact(start) + 1,
            Unbounded => 0,
        };
        let end = match self.1 {
            Included(end) => exact(end) + 1,
            Excluded(end) => exact(end),
            Unbounded => exact(length),
        };
        (start, end)
    }
    fn within(self, length: usize) -> (usize, usize) {
        let written = if let Included(start) | Excluded(start) = self.0 { exact(start) } else { 0 };
        let (start, end) = self.limits(length);
        if start > end || end > exact(length) {
            out_of_range(if end > exact(length) { 0 } else { written }, end, length)
        }
        (narrow(start), narrow(end - start))
    }
}

macro_rules! by_position {
    ($get:ident $index:ident $element:ident $($mut:tt)?) => {
        fn $get(self, slice: &$($mut)? [T]) -> Option<&$($mut)? T> {
            if self < length(slice) { Some($element(slice, self)) } else { None }
        }
        fn $index(self, slice: &$($mut)? [T]) -> &$($mut)? T {
            &$($mut)? slice[self]
        }
    };
}

impl<T> SliceIndex<[T]> for usize {
    type Output = T;
    by_position!(get index element);
    by_position!(get_mut index_mut element_mut mut);
}

macro_rules! by_span {
    ($get:ident $index:ident $part:ident $($mut:tt)?) => {
        fn $get(self, slice: &$($mut)? [T]) -> Option<&$($mut)? [T]> {
            let (start, end) = self.limits(length(slice));
            if start > end || end > exact(length(slice)) {
                return None;
            }
            Some($part(slice, narrow(start), narrow(end - start)))
        }
        fn $index(self, slice: &$($mut)? [T]) -> &$($mut)? [T] {
            let (start, count) = self.within(length(slice));
            $part(slice, start, count)
        }
    };
}

impl<T, R: Span> SliceIndex<[T]> for R {
    type Output = [T];
    by_span!(get index part);
    by_span!(get_mut index_mut part_mut mut);
}

/// A position has impls of its own, so that `vector[i]` is one call.
macro_rules! indexed {
    ($([$($parameters:tt)*] $type:ty, |$self:ident| $shared:expr, $mutable:expr;)*) => {$(
        impl<$($parameters)*> Index<usize> for $type {
            type Output = T;
            fn index(&$self, index: usize) -> &T {
                &$shared[index]
            }
        }
        impl<$($parameters)*> IndexMut<usize> for $type {
            fn index_mut(&mut $self, index: usize) -> &mut T {
                &mut $mutable[index]
            }
        }
        impl<R: Span, $($parameters)*> Index<R> for $type {
            type Output = [T];
            fn index(&$self, range: R) -> &[T] {
                let (start, count) = range.within(length($shared));
                part($shared, start, count)
            }
        }
        impl<R: Span, $($parameters)*> IndexMut<R> for $type {
            fn index_mut(&mut $self, range: R) -> &mut [T] {
                let (start, count) = range.within(length($shared));
                part_mut($mutable, start, count)
            }
        }
    )*};
}

indexed! {
    [T] [T], |self| self, self;
    [T, const N: usize] [T; N], |self| self, self;
    [T] Vec<T>, |self| whole(self), whole_mut(self);
}

/// What `get_disjoint_mut` is modelled for.
pub trait Position: Copy {}

impl Position for usize {}

impl<T> On<[T]> {
    pub fn get_disjoint_mut<I: Position, const N: usize>(
        slice: &mut [T],
        positions: [I; N],
    ) -> Result<[&mut T; N], GetDisjointMutError> {
        if !is_same::<I, usize>() {
            unsupported("`get_disjoint_mut` with ranges")
        }
        let mut index = 0;
        while index < N {
            if exact(positions[index]) >= exact(length(slice)) {
                return Err(GetDisjointMutError::IndexOutOfBounds);
            }
            let mut earlier = 0;
            while earlier < index {
                if exact(positions[earlier]) == exact(positions[index]) {
                    return Err(GetDisjointMutError::OverlappingIndices);
                }
                earlier = after!(earlier);
            }
            index = after!(index);
        }
        Ok(crate::array::from_fn(|index| element_mut(slice, narrow(exact(positions[index])))))
    }
}

impl Clone for GetDisjointMutError {
    fn clone(&self) -> Self {
        duplicate(self)
    }
}

impl PartialEq for GetDisjointMutError {
    fn eq(&self, other: &Self) -> bool {
        variant_number(self) == variant_number(other)
    }
}

impl Eq for GetDisjointMutError {}
