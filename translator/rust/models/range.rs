//! Ranges of integers as iterators. The types themselves belong to `ops`.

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

impl<T> Iterator for Range<Int<T>> {
    type Item = Int<T>;
    fn next(&mut self) -> Option<Int<T>> {
        let item = self.start;
        if exact(item) < exact(self.end) {
            self.start = narrow(exact(item) + 1);
            Some(item)
        } else {
            None
        }
    }
    fn nth(&mut self, skipped: usize) -> Option<Int<T>> {
        let item = exact(self.start) + exact(skipped);
        if item < exact(self.end) {
            self.start = narrow(item + 1);
            Some(narrow(item))
        } else {
            self.start = self.end;
            None
        }
    }
}

impl<T> DoubleEndedIterator for Range<Int<T>> {
    fn next_back(&mut self) -> Option<Int<T>> {
        if exact(self.start) < exact(self.end) {
            self.end = narrow(exact(self.end) - 1);
            Some(self.end)
        } else {
            None
        }
    }
    fn nth_back(&mut self, skipped: usize) -> Option<Int<T>> {
        let item = exact(self.end) - exact(skipped) - 1;
        if exact(self.start) <= item {
            self.end = narrow(item);
            Some(self.end)
        } else {
            self.end = self.start;
            None
        }
    }
}

impl<T> ExactSizeIterator for Range<Int<T>> {
    fn len(&self) -> usize {
        let length = exact(self.end) - exact(self.start);
        narrow(if length < 0 { 0 } else { length })
    }
}

impl<T> Iterator for RangeInclusive<Int<T>> {
    type Item = Int<T>;
    fn next(&mut self) -> Option<Int<T>> {
        let item = self.start;
        if self.exhausted || exact(item) > exact(self.end) {
            return None;
        }
        if exact(item) < exact(self.end) { self.start = narrow(exact(item) + 1) } else { self.exhausted = true }
        Some(item)
    }
    fn nth(&mut self, skipped: usize) -> Option<Int<T>> {
        if self.exhausted || exact(self.start) > exact(self.end) {
            return None;
        }
        let item = exact(self.start) + exact(skipped);
        if item < exact(self.end) {
            self.start = narrow(item + 1);
        } else {
            self.start = self.end;
            self.exhausted = true;
        }
        if item <= exact(self.end) { Some(narrow(item)) } else { None }
    }
}

impl<T> DoubleEndedIterator for RangeInclusive<Int<T>> {
    fn next_back(&mut self) -> Option<Int<T>> {
        self.nth_back(0)
    }
    fn nth_back(&mut self, skipped: usize) -> Option<Int<T>> {
        if self.exhausted || exact(self.start) > exact(self.end) {
            return None;
        }
        let item = exact(self.end) - exact(skipped);
        if exact(self.start) < item {
            self.end = narrow(item - 1);
        } else {
            self.end = self.start;
            self.exhausted = true;
        }
        if exact(self.start) <= item { Some(narrow(item)) } else { None }
    }
}

impl<T> ExactSizeIterator for RangeInclusive<Int<T>> {
    fn len(&self) -> usize {
        let length = exact(self.end) - exact(self.start) + 1;
        narrow(if self.exhausted || length < 0 { 0 } else { length })
    }
}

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
