//! The iterators over parts of a slice that have a given size.

use crate::iteration::*;
use crate::prelude::*;
use crate::sequence::*;
use crate::slice::*;

drops_as_real!();

fn check_size(size: usize) {
    if size == 0 {
        panic!("chunk size must be non-zero")
    }
}

/// Takes `$count` elements off an end of `rest`.
macro_rules! cut_off {
    ($halves:ident, $self:ident, front, $count:expr) => {{
        let count = $count;
        let (chunk, rest) = $halves($self.rest, count);
        $self.rest = rest;
        chunk
    }};
    ($halves:ident, $self:ident, back, $count:expr) => {{
        let kept = less(length($self.rest), $count);
        let (rest, chunk) = $halves($self.rest, kept);
        $self.rest = rest;
        chunk
    }};
}

pub(crate) use cut_off;

/// The chunks are counted from the `$near` end, so the one at the `$far` end may be short.
macro_rules! chunks {
    ($name:ident [$($mut:tt)?] $halves:ident $near:ident $far:ident $exact:literal) => {
        impl<'a, T> Iterator for $name<'a, T> {
            type Item = &'a $($mut)? [T];
            facts!(RANDOM_ACCESS, TRUSTED_LEN, FUSED, PURE, QUIET_HINT);
            fn next(&mut self) -> Option<Self::Item> {
                let left = length(self.rest);
                if left == 0 || $exact && left < self.size {
                    return None;
                }
                Some(cut_off!($halves, self, $near, if $exact || self.size < left { self.size } else { left }))
            }
            fn size_hint(&self) -> Hint {
                let left = exact(crate::allocation::in_memory::<T>(length(self.rest)));
                crate::kani::assume(self.size > 0);
                exactly(narrow((left + exact(self.size) - 1) / exact(self.size)))
            }
            fn count(self) -> usize {
                self.size_hint().0
            }
            fn last(mut self) -> Option<Self::Item> {
                self.next_back()
            }
        }
        impl<'a, T> DoubleEndedIterator for $name<'a, T> {
            fn next_back(&mut self) -> Option<Self::Item> {
                let left = length(self.rest);
                if left == 0 || $exact && left < self.size {
                    return None;
                }
                crate::kani::assume(self.size > 0);
                let size = if $exact { self.size } else { narrow((exact(left) - 1) % exact(self.size) + 1) };
                Some(cut_off!($halves, self, $far, size))
            }
        }
        impl<'a, T> ExactSizeIterator for $name<'a, T> {}
    };
}

macro_rules! families {
    ($(
        [$($mut:tt)?] $halves:ident $near:ident $far:ident: $method:ident $name:ident, $exact_method:ident $exact:ident;
    )*) => {$(
        chunks!($name [$($mut)?] $halves $near $far false);
        chunks!($exact [$($mut)?] $halves $near $far true);
        impl<T> On<[T]> {
            pub fn $method(slice: &$($mut)? [T], size: usize) -> $name<'_, T> {
                check_size(size);
                $name { rest: slice, size }
            }
            pub fn $exact_method(slice: &$($mut)? [T], size: usize) -> $exact<'_, T> {
                let mut all = Self::$method(slice, size);
                let remainder = cut_off!($halves, all, $far, narrow(exact(length(all.rest)) % exact(size)));
                $exact { rest: all.rest, remainder, size }
            }
        }
    )*};
}

families! {
    [] halves front back: chunks Chunks, chunks_exact ChunksExact;
    [] halves back front: rchunks RChunks, rchunks_exact RChunksExact;
    [mut] halves_mut front back: chunks_mut ChunksMut, chunks_exact_mut ChunksExactMut;
    [mut] halves_mut back front: rchunks_mut RChunksMut, rchunks_exact_mut RChunksExactMut;
}

macro_rules! remainders {
    ($($shared:ident $mutable:ident),*) => {$(
        impl<'a, T> $shared<'a, T> {
            pub fn remainder(&self) -> &'a [T] {
                self.remainder
            }
        }
        impl<'a, T> $mutable<'a, T> {
            pub fn into_remainder(self) -> &'a mut [T] {
                self.remainder
            }
        }
    )*};
}

remainders!(ChunksExact ChunksExactMut, RChunksExact RChunksExactMut);

clones! {
    ['a, T] Chunks<'a, T> {} + { rest size }
    ['a, T] RChunks<'a, T> {} + { rest size }
    ['a, T] ChunksExact<'a, T> {} + { rest remainder size }
    ['a, T] RChunksExact<'a, T> {} + { rest remainder size }
    ['a, T] Windows<'a, T> {} + { slice front size }
    ['a, T, const N: usize] ArrayWindows<'a, T, N> { 0 }
}

impl<T> On<[T]> {
    pub fn windows(slice: &[T], size: usize) -> Windows<'_, T> {
        if size == 0 {
            panic!("window size must be non-zero")
        }
        Windows { slice, front: 0, size }
    }
    pub fn array_windows<const N: usize>(slice: &[T]) -> ArrayWindows<'_, T, N> {
        ArrayWindows(Self::windows(slice, N))
    }
    pub fn as_chunks<const N: usize>(slice: &[T]) -> (&[[T; N]], &[T]) {
        let chunks = Self::chunks_exact(slice, N);
        (arrays(chunks.rest), chunks.remainder)
    }
    pub fn as_rchunks<const N: usize>(slice: &[T]) -> (&[T], &[[T; N]]) {
        let chunks = Self::rchunks_exact(slice, N);
        (chunks.remainder, arrays(chunks.rest))
    }
}

fn arrays<T, const N: usize>(slice: &[T]) -> &[[T; N]] {
    whole(leak(On::<[T]>::chunks_exact(slice, N).map(|chunk| duplicate(as_array::<T, N>(chunk))).into_vec()))
}

impl<T, const N: usize> On<[[T; N]]> {
    pub fn as_flattened(slice: &[[T; N]]) -> &[T] {
        let mut items = empty();
        each!(index in 0, length(slice) => { append_copies(&mut items, as_array::<T, N>(element::<[T; N]>(slice, index))) });
        whole(leak(items))
    }
}

impl<'a, T> Iterator for Windows<'a, T> {
    type Item = &'a [T];
    facts!(RANDOM_ACCESS, TRUSTED_LEN, FUSED, PURE, QUIET_HINT);
    fn next(&mut self) -> Option<&'a [T]> {
        let start = self.front;
        if exact(start) + exact(self.size) > exact(length(self.slice)) {
            return None;
        }
        self.front = after!(start);
        Some(part(self.slice, start, self.size))
    }
    fn size_hint(&self) -> Hint {
        let end = crate::allocation::in_memory::<T>(length(self.slice));
        let count = exact(end) - exact(self.front) - exact(self.size) + 1;
        exactly(if count > 0 { narrow(count) } else { 0 })
    }
    fn count(self) -> usize {
        self.size_hint().0
    }
}

impl<'a, T> DoubleEndedIterator for Windows<'a, T> {
    fn next_back(&mut self) -> Option<&'a [T]> {
        let (slice, end) = (self.slice, length(self.slice));
        if exact(self.front) + exact(self.size) > exact(end) {
            return None;
        }
        self.slice = part(slice, 0, before!(end));
        Some(part(slice, less(end, self.size), self.size))
    }
}

impl<'a, T> ExactSizeIterator for Windows<'a, T> {}

impl<'a, T, const N: usize> Iterator for ArrayWindows<'a, T, N> {
    type Item = &'a [T; N];
    facts!(RANDOM_ACCESS, TRUSTED_LEN, FUSED, PURE, QUIET_HINT);
    fn next(&mut self) -> Option<&'a [T; N]> {
        Some(as_array(some!(self.0.next())))
    }
    fn size_hint(&self) -> Hint {
        self.0.size_hint()
    }
}

impl<'a, T, const N: usize> DoubleEndedIterator for ArrayWindows<'a, T, N> {
    fn next_back(&mut self) -> Option<&'a [T; N]> {
        Some(as_array(some!(self.0.next_back())))
    }
}

impl<'a, T, const N: usize> ExactSizeIterator for ArrayWindows<'a, T, N> {}
