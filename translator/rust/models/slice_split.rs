//! The iterators over parts of a slice whose ends a closure finds.

use crate::iteration::*;
use crate::kani::assume;
use crate::prelude::*;
use crate::sequence::*;
use crate::slice::*;
use crate::slice_chunks::cut_off;

drops_as_real!();

/// How many elements from the front on pass the test, which is given their position.
macro_rules! leading {
    ($start:expr, $end:expr, |$index:ident| $passes:expr) => {{
        let (mut $index, end): (usize, usize) = ($start, $end);
        while $index < end && $passes {
            $index = after!($index)
        }
        assume($index <= end);
        $index
    }};
}

fn up_to_one_each<T>(rest: &[T]) -> Hint {
    (least(1, length(rest)), Some(length(rest)))
}

macro_rules! limited {
    ($name:ident [$($mut:tt)?] $next:ident) => {
        impl<'a, T, P: FnMut(&T) -> bool> Iterator for $name<'a, T, P> {
            type Item = &'a $($mut)? [T];
            facts!(FUSED, QUIET_HINT, COUNTABLE);
            fn next(&mut self) -> Option<Self::Item> {
                if self.1 == 0 {
                    return None;
                }
                self.1 = before!(self.1);
                if self.1 == 0 { self.0.finish() } else { self.0.$next() }
            }
            fn size_hint(&self) -> Hint {
                let (lower, upper) = self.0.size_hint();
                (least(lower, self.1), Some(least(upper.unwrap_or(self.1), self.1)))
            }
        }
    };
}

macro_rules! splits {
    (
        [$($mut:tt)?] $halves:ident $part:ident: $split:ident $Split:ident, $rsplit:ident $RSplit:ident,
        $splitn:ident $SplitN:ident, $rsplitn:ident $RSplitN:ident, $inclusive:ident $Inclusive:ident,
        $chunk_by:ident $ChunkBy:ident
    ) => {
        impl<T> On<[T]> {
            pub fn $split<P>(slice: &$($mut)? [T], separates: P) -> $Split<'_, T, P> {
                $Split { rest: slice, separates, done: false }
            }
            pub fn $rsplit<P>(slice: &$($mut)? [T], separates: P) -> $RSplit<'_, T, P> {
                $RSplit(Self::$split(slice, separates))
            }
            pub fn $splitn<P>(slice: &$($mut)? [T], most: usize, separates: P) -> $SplitN<'_, T, P> {
                $SplitN(Self::$split(slice, separates), most)
            }
            pub fn $rsplitn<P>(slice: &$($mut)? [T], most: usize, separates: P) -> $RSplitN<'_, T, P> {
                $RSplitN(Self::$split(slice, separates), most)
            }
            pub fn $inclusive<P>(slice: &$($mut)? [T], separates: P) -> $Inclusive<'_, T, P> {
                $Inclusive { rest: slice, separates }
            }
            pub fn $chunk_by<P>(slice: &$($mut)? [T], together: P) -> $ChunkBy<'_, T, P> {
                $ChunkBy { rest: slice, together }
            }
        }

        impl<'a, T, P> $Split<'a, T, P> {
            fn finish(&mut self) -> Option<&'a $($mut)? [T]> {
                if replace(&mut self.done, true) {
                    return None;
                }
                Some(cut_off!($halves, self, front, length(self.rest)))
            }
        }
        impl<'a, T, P: FnMut(&T) -> bool> Iterator for $Split<'a, T, P> {
            type Item = &'a $($mut)? [T];
            facts!(FUSED, QUIET_HINT, COUNTABLE);
            fn next(&mut self) -> Option<Self::Item> {
                let left = length(self.rest);
                let count = leading!(0, left, |index| !(self.separates)(element(self.rest, index)));
                if count == left {
                    return self.finish();
                }
                Some($part(cut_off!($halves, self, front, after!(count)), 0, count))
            }
            fn size_hint(&self) -> Hint {
                if self.done { exactly(0) } else { (1, Some(after!(length(self.rest)))) }
            }
        }
        impl<'a, T, P: FnMut(&T) -> bool> DoubleEndedIterator for $Split<'a, T, P> {
            fn next_back(&mut self) -> Option<Self::Item> {
                let left = length(self.rest);
                let count = leading!(0, left, |back| !(self.separates)(element(self.rest, less(before!(left), back))));
                if count == left {
                    return self.finish();
                }
                Some($part(cut_off!($halves, self, back, after!(count)), 1, count))
            }
        }

        impl<'a, T, P: FnMut(&T) -> bool> Iterator for $RSplit<'a, T, P> {
            type Item = &'a $($mut)? [T];
            facts!(FUSED, QUIET_HINT, COUNTABLE);
            fn next(&mut self) -> Option<Self::Item> {
                self.0.next_back()
            }
            fn size_hint(&self) -> Hint {
                self.0.size_hint()
            }
        }
        impl<'a, T, P: FnMut(&T) -> bool> DoubleEndedIterator for $RSplit<'a, T, P> {
            fn next_back(&mut self) -> Option<Self::Item> {
                self.0.next()
            }
        }
        limited!($SplitN [$($mut)?] next);
        limited!($RSplitN [$($mut)?] next_back);

        impl<'a, T, P: FnMut(&T) -> bool> Iterator for $Inclusive<'a, T, P> {
            type Item = &'a $($mut)? [T];
            facts!(FUSED, QUIET_HINT, COUNTABLE);
            fn next(&mut self) -> Option<Self::Item> {
                let left = length(self.rest);
                if left == 0 {
                    return None;
                }
                let count = leading!(0, left, |index| !(self.separates)(element(self.rest, index)));
                Some(cut_off!($halves, self, front, least(after!(count), left)))
            }
            fn size_hint(&self) -> Hint {
                up_to_one_each(self.rest)
            }
        }
        impl<'a, T, P: FnMut(&T) -> bool> DoubleEndedIterator for $Inclusive<'a, T, P> {
            fn next_back(&mut self) -> Option<Self::Item> {
                let left = length(self.rest);
                if left == 0 {
                    return None;
                }
                let count = leading!(1, left, |back| !(self.separates)(element(self.rest, less(before!(left), back))));
                Some(cut_off!($halves, self, back, count))
            }
        }

        impl<'a, T, P: FnMut(&T, &T) -> bool> Iterator for $ChunkBy<'a, T, P> {
            type Item = &'a $($mut)? [T];
            facts!(FUSED, QUIET_HINT, COUNTABLE);
            fn next(&mut self) -> Option<Self::Item> {
                let left = length(self.rest);
                if left == 0 {
                    return None;
                }
                let count = leading!(1, left, |index| self.joins(index));
                Some(cut_off!($halves, self, front, count))
            }
            fn size_hint(&self) -> Hint {
                up_to_one_each(self.rest)
            }
            fn last(mut self) -> Option<Self::Item> {
                self.next_back()
            }
        }
        impl<'a, T, P: FnMut(&T, &T) -> bool> DoubleEndedIterator for $ChunkBy<'a, T, P> {
            fn next_back(&mut self) -> Option<Self::Item> {
                let left = length(self.rest);
                if left == 0 {
                    return None;
                }
                let count = leading!(1, left, |back| self.joins(less(left, back)));
                Some(cut_off!($halves, self, back, count))
            }
        }
        impl<'a, T, P: FnMut(&T, &T) -> bool> $ChunkBy<'a, T, P> {
            fn joins(&mut self, index: usize) -> bool {
                (self.together)(element(self.rest, before!(index)), element(self.rest, index))
            }
        }
    };
}

splits! {
    [] halves part: split Split, rsplit RSplit, splitn SplitN, rsplitn RSplitN, split_inclusive SplitInclusive,
    chunk_by ChunkBy
}
splits! {
    [mut] halves_mut part_mut: split_mut SplitMut, rsplit_mut RSplitMut, splitn_mut SplitNMut, rsplitn_mut RSplitNMut,
    split_inclusive_mut SplitInclusiveMut, chunk_by_mut ChunkByMut
}

clones! {
    ['a, T, P: Clone] Split<'a, T, P> { separates } + { rest done }
    ['a, T, P: Clone] RSplit<'a, T, P> { 0 }
    ['a, T, P: Clone] SplitInclusive<'a, T, P> { separates } + { rest }
    ['a, T, P: Clone] ChunkBy<'a, T, P> { together } + { rest }
}
