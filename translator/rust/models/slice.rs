//! The types of `std::slice`, and the methods of slices that only look at one or take it apart.
//! The files that the comments name have the types' impls and the other methods.

use crate::allocation::in_memory;
use crate::convert::{AsMut, AsRef};
use crate::hint::required;
use crate::iteration::less;
use crate::prelude::*;
use crate::sequence::*;

drops_as_real!();

// `slice_index`
pub trait SliceIndex<T: ?Sized> {
    type Output: ?Sized;
    fn get(self, slice: &T) -> Option<&Self::Output>;
    fn get_mut(self, slice: &mut T) -> Option<&mut Self::Output>;
    fn index(self, slice: &T) -> &Self::Output;
    fn index_mut(self, slice: &mut T) -> &mut Self::Output;
}

pub enum GetDisjointMutError {
    IndexOutOfBounds,
    OverlappingIndices,
}

// `slice_copy`
pub trait Concat<Item: ?Sized> {
    type Output;
    fn concat(slice: &Self) -> Self::Output;
}

pub trait Join<Separator> {
    type Output;
    fn join(slice: &Self, separator: Separator) -> Self::Output;
}

macro_rules! iterators {
    ($($shared:ident $mutable:ident <$($parameter:ident)?> { $($view:ident)* } { $($field:ident: $type:ty),* })*) => {$(
        pub struct $shared<'a, T, $($parameter)?> {
            $(pub $view: &'a [T],)*
            $(pub $field: $type),*
        }
        pub struct $mutable<'a, T, $($parameter)?> {
            $(pub $view: &'a mut [T],)*
            $(pub $field: $type),*
        }
    )*};
}

iterators! {
    // `slice_iter`
    Iter IterMut < > { slice } { front: usize, back: usize }
    // `slice_chunks`
    Chunks ChunksMut < > { rest } { size: usize }
    RChunks RChunksMut < > { rest } { size: usize }
    ChunksExact ChunksExactMut < > { rest remainder } { size: usize }
    RChunksExact RChunksExactMut < > { rest remainder } { size: usize }
    // `slice_split`
    ChunkBy ChunkByMut <P> { rest } { together: P }
    Split SplitMut <P> { rest } { separates: P, done: bool }
    SplitInclusive SplitInclusiveMut <P> { rest } { separates: P }
}

pub struct Windows<'a, T> {
    pub slice: &'a [T],
    pub front: usize,
    pub size: usize,
}
pub struct ArrayWindows<'a, T, const N: usize>(pub Windows<'a, T>);
pub struct RSplit<'a, T, P>(pub Split<'a, T, P>);
pub struct RSplitMut<'a, T, P>(pub SplitMut<'a, T, P>);
pub struct SplitN<'a, T, P>(pub Split<'a, T, P>, pub usize);
pub struct SplitNMut<'a, T, P>(pub SplitMut<'a, T, P>, pub usize);
pub struct RSplitN<'a, T, P>(pub Split<'a, T, P>, pub usize);
pub struct RSplitNMut<'a, T, P>(pub SplitMut<'a, T, P>, pub usize);

/// The two parts, unchecked.
pub fn halves<T>(slice: &[T], middle: usize) -> (&[T], &[T]) {
    (part(slice, 0, middle), part(slice, middle, less(length(slice), middle)))
}

/// The same of a reference that is then overwritten, and so never used again.
pub fn halves_mut<'a, T>(slice: &mut [T], middle: usize) -> (&'a mut [T], &'a mut [T]) {
    split_mut(reinterpret::<&mut [T], &'a mut [T]>(slice), middle)
}

/// A copy of the elements stands for them, as nothing can change them while it is borrowed.
pub fn as_array<T, const N: usize>(slice: &[T]) -> &[T; N] {
    if !is_copy::<T>() && !clones_by_copy::<T>() {
        unsupported("viewing a slice as an array, where the elements are not `Copy`,")
    }
    let mut items = empty();
    append_copies(&mut items, slice);
    leak::<[T; N]>(reinterpret(items))
}

pub fn from_ref<T>(value: &T) -> &[T] {
    crate::array::from_ref(value)
}

macro_rules! parts {
    (
        [$($mut:tt)?] $element:ident $part:ident $halves:ident: $first:ident $last:ident $get:ident $get_unchecked:ident
        $split_at:ident $split_checked:ident $split_unchecked:ident $split_first:ident $split_last:ident
        $split_off_first:ident $split_off_last:ident
    ) => {
        pub fn $first(slice: &$($mut)? [T]) -> Option<&$($mut)? T> {
            if length(slice) == 0 { None } else { Some($element(slice, 0)) }
        }
        pub fn $last(slice: &$($mut)? [T]) -> Option<&$($mut)? T> {
            let count = length(slice);
            if count == 0 { None } else { Some($element(slice, narrow(exact(count) - 1))) }
        }
        pub fn $get<I: SliceIndex<[T]>>(slice: &$($mut)? [T], index: I) -> Option<&$($mut)? I::Output> {
            index.$get(slice)
        }
        pub fn $get_unchecked<I: SliceIndex<[T]>>(slice: &$($mut)? [T], index: I) -> &$($mut)? I::Output {
            required(index.$get(slice))
        }
        pub fn $split_at(slice: &$($mut)? [T], middle: usize) -> (&$($mut)? [T], &$($mut)? [T]) {
            if middle > length(slice) {
                panic!("mid > len")
            }
            $halves(slice, middle)
        }
        pub fn $split_checked(slice: &$($mut)? [T], middle: usize) -> Option<(&$($mut)? [T], &$($mut)? [T])> {
            if middle > length(slice) { None } else { Some($halves(slice, middle)) }
        }
        pub fn $split_unchecked(slice: &$($mut)? [T], middle: usize) -> (&$($mut)? [T], &$($mut)? [T]) {
            required(Self::$split_checked(slice, middle))
        }
        pub fn $split_first(slice: &$($mut)? [T]) -> Option<(&$($mut)? T, &$($mut)? [T])> {
            let count = length(slice);
            if count == 0 { None } else { Some(($element(slice, 0), $part(slice, 1, less(count, 1)))) }
        }
        pub fn $split_last(slice: &$($mut)? [T]) -> Option<(&$($mut)? T, &$($mut)? [T])> {
            let count = length(slice);
            if count == 0 { None } else { Some(($element(slice, less(count, 1)), $part(slice, 0, less(count, 1)))) }
        }
        pub fn $split_off_first<'a>(slice: &mut &'a $($mut)? [T]) -> Option<&'a $($mut)? T> {
            let (first, rest) = some!(Self::$split_first(reinterpret(&$($mut)? **slice)));
            *slice = rest;
            Some(first)
        }
        pub fn $split_off_last<'a>(slice: &mut &'a $($mut)? [T]) -> Option<&'a $($mut)? T> {
            let (last, rest) = some!(Self::$split_last(reinterpret(&$($mut)? **slice)));
            *slice = rest;
            Some(last)
        }
    };
}

impl<T> On<[T]> {
    pub fn len(slice: &[T]) -> usize {
        in_memory::<T>(length(slice))
    }
    pub const fn is_empty(slice: &[T]) -> bool {
        length(slice) == 0
    }
    parts! {
        [] element part halves: first last get get_unchecked split_at split_at_checked split_at_unchecked
        split_first split_last split_off_first split_off_last
    }
    parts! {
        [mut] element_mut part_mut split_mut: first_mut last_mut get_mut get_unchecked_mut split_at_mut
        split_at_mut_checked split_at_mut_unchecked split_first_mut split_last_mut split_off_first_mut
        split_off_last_mut
    }

    pub fn as_array<const N: usize>(slice: &[T]) -> Option<&[T; N]> {
        if length(slice) == N { Some(as_array(slice)) } else { None }
    }
    pub fn first_chunk<const N: usize>(slice: &[T]) -> Option<&[T; N]> {
        Some(some!(Self::split_first_chunk(slice)).0)
    }
    pub fn last_chunk<const N: usize>(slice: &[T]) -> Option<&[T; N]> {
        Some(some!(Self::split_last_chunk(slice)).1)
    }
    pub fn split_first_chunk<const N: usize>(slice: &[T]) -> Option<(&[T; N], &[T])> {
        let (chunk, rest) = some!(Self::split_at_checked(slice, N));
        Some((as_array(chunk), rest))
    }
    pub fn split_last_chunk<const N: usize>(slice: &[T]) -> Option<(&[T], &[T; N])> {
        let (rest, chunk) = halves(slice, some!(fitting(exact(length(slice)) - exact(N))));
        Some((rest, as_array(chunk)))
    }
}

impl<T> AsRef<[T]> for [T] {
    fn as_ref(&self) -> &[T] {
        self
    }
}

impl<T> AsMut<[T]> for [T] {
    fn as_mut(&mut self) -> &mut [T] {
        self
    }
}

impl<T> Default for &[T] {
    fn default() -> Self {
        whole(leak(empty()))
    }
}

impl<T> Default for &mut [T] {
    fn default() -> Self {
        whole_mut(leak(empty()))
    }
}
