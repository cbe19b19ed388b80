//! Ranges of integers and characters as iterators. The types themselves belong to `ops`.

use crate::ops::{Range, RangeFrom, RangeInclusive, RangeTo, RangeToInclusive};
use crate::prelude::*;

impl<A: PartialOrd> Range<A> {
    pub fn contains<U: PartialOrd<A>>(&self, item: &U) -> bool
    where
        A: PartialOrd<U>,
    {
        A::le(&self.start, item) && U::lt(item, &self.end)
    }
    pub fn is_empty(&self) -> bool {
        !A::lt(&self.start, &self.end)
    }
}

impl<A: PartialOrd> RangeInclusive<A> {
    pub fn contains<U: PartialOrd<A>>(&self, item: &U) -> bool
    where
        A: PartialOrd<U>,
    {
        A::le(&self.start, item) && if self.exhausted { U::lt(item, &self.end) } else { U::le(item, &self.end) }
    }
    pub fn is_empty(&self) -> bool {
        self.exhausted || !A::le(&self.start, &self.end)
    }
}

macro_rules! one_sided {
    ($($range:ident $bound:ident $comparison:ident;)*) => {$(
        impl<A> $range<A> {
            pub fn contains<U: PartialOrd<A>>(&self, item: &U) -> bool {
                U::$comparison(item, &self.$bound)
            }
        }
    )*};
}

one_sided! {
    RangeFrom start ge;
    RangeTo end lt;
    RangeToInclusive end le;
}

impl<A> RangeInclusive<A> {
    pub fn new(start: A, end: A) -> Self {
        RangeInclusive { start, end, exhausted: false }
    }
    pub fn start(&self) -> &A {
        &self.start
    }
    pub fn end(&self) -> &A {
        &self.end
    }
}

impl<A: Clone> Clone for Range<A> {
    fn clone(&self) -> Self {
        Range { start: A::clone(&self.start), end: A::clone(&self.end) }
    }
}

impl<A: Clone> Clone for RangeInclusive<A> {
    fn clone(&self) -> Self {
        RangeInclusive { start: A::clone(&self.start), end: A::clone(&self.end), exhausted: self.exhausted }
    }
}

impl<A: PartialEq> PartialEq for Range<A> {
    fn eq(&self, other: &Self) -> bool {
        A::eq(&self.start, &other.start) && A::eq(&self.end, &other.end)
    }
}

impl<A: PartialEq> PartialEq for RangeInclusive<A> {
    fn eq(&self, other: &Self) -> bool {
        self.exhausted == other.exhausted && A::eq(&self.start, &other.start) && A::eq(&self.end, &other.end)
    }
}

/// Counts the characters, which leave out the surrogates.
fn char_rank(character: char) -> i128 {
    if exact(character) < 0xD800 { exact(character) } else { exact(character) - 0x800 }
}

fn ranked_char(rank: i128) -> char {
    narrow(if rank < 0xD800 { rank } else { rank + 0x800 })
}

macro_rules! steps {
    ([$($parameter:ident)?] $type:ty, $rank:ident, $ranked:ident) => {
        impl<$($parameter)?> Iterator for Range<$type> {
            type Item = $type;
            fn next(&mut self) -> Option<$type> {
                let item = self.start;
                if $rank(item) < $rank(self.end) {
                    self.start = $ranked($rank(item) + 1);
                    Some(item)
                } else {
                    None
                }
            }
            fn nth(&mut self, skipped: usize) -> Option<$type> {
                let item = $rank(self.start) + exact(skipped);
                if item < $rank(self.end) {
                    self.start = $ranked(item + 1);
                    Some($ranked(item))
                } else {
                    self.start = self.end;
                    None
                }
            }
        }

        impl<$($parameter)?> DoubleEndedIterator for Range<$type> {
            fn next_back(&mut self) -> Option<$type> {
                if $rank(self.start) < $rank(self.end) {
                    self.end = $ranked($rank(self.end) - 1);
                    Some(self.end)
                } else {
                    None
                }
            }
            fn nth_back(&mut self, skipped: usize) -> Option<$type> {
                let item = $rank(self.end) - exact(skipped) - 1;
                if $rank(self.start) <= item {
                    self.end = $ranked(item);
                    Some(self.end)
                } else {
                    self.end = self.start;
                    None
                }
            }
        }

        impl<$($parameter)?> ExactSizeIterator for Range<$type> {
            fn len(&self) -> usize {
                let length = $rank(self.end) - $rank(self.start);
                narrow(if length < 0 { 0 } else { length })
            }
        }

        impl<$($parameter)?> Iterator for RangeInclusive<$type> {
            type Item = $type;
            fn next(&mut self) -> Option<$type> {
                let item = self.start;
                if self.exhausted || $rank(item) > $rank(self.end) {
                    return None;
                }
                if $rank(item) < $rank(self.end) { self.start = $ranked($rank(item) + 1) } else { self.exhausted = true }
                Some(item)
            }
            fn nth(&mut self, skipped: usize) -> Option<$type> {
                if self.exhausted || $rank(self.start) > $rank(self.end) {
                    return None;
                }
                let item = $rank(self.start) + exact(skipped);
                if item < $rank(self.end) {
                    self.start = $ranked(item + 1);
                } else {
                    self.start = self.end;
                    self.exhausted = true;
                }
                if item <= $rank(self.end) { Some($ranked(item)) } else { None }
            }
        }

        impl<$($parameter)?> DoubleEndedIterator for RangeInclusive<$type> {
            fn next_back(&mut self) -> Option<$type> {
                self.nth_back(0)
            }
            fn nth_back(&mut self, skipped: usize) -> Option<$type> {
                if self.exhausted || $rank(self.start) > $rank(self.end) {
                    return None;
                }
                let item = $rank(self.end) - exact(skipped);
                if $rank(self.start) < item {
                    self.end = $ranked(item - 1);
                } else {
                    self.end = self.start;
                    self.exhausted = true;
                }
                if $rank(self.start) <= item { Some($ranked(item)) } else { None }
            }
        }

        impl<$($parameter)?> ExactSizeIterator for RangeInclusive<$type> {
            fn len(&self) -> usize {
                let length = $rank(self.end) - $rank(self.start) + 1;
                narrow(if self.exhausted || length < 0 { 0 } else { length })
            }
        }
    };
}

steps!([T] Int<T>, exact, narrow);
steps!([] char, char_rank, ranked_char);

impl<T> Iterator for RangeFrom<Int<T>> {
    type Item = Int<T>;
    fn next(&mut self) -> Option<Int<T>> {
        self.nth(0)
    }
    fn nth(&mut self, skipped: usize) -> Option<Int<T>> {
        let item = exact(self.start) + exact(skipped);
        self.start = checked(item + 1, "add");
        Some(narrow(item))
    }
}
