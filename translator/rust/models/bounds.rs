//! Ranges as pairs of bounds. `range` has them as iterators.

use crate::hash::{Hash, Hasher};
use crate::ops::{Bound::*, *};
use crate::prelude::*;

derives! {
    Range { start end }
    RangeFrom { start }
    RangeTo { end }
    RangeToInclusive { end }
}

singletons!(RangeFull = RangeFull);

clones!([T: Clone] RangeInclusive<T> { start end } + { exhausted });

impl<A: PartialEq> PartialEq for RangeInclusive<A> {
    fn eq(&self, other: &Self) -> bool {
        self.exhausted == other.exhausted && A::eq(&self.start, &other.start) && A::eq(&self.end, &other.end)
    }
}

impl<A: Eq> Eq for RangeInclusive<A> {}

impl<A: Hash> Hash for RangeInclusive<A> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.start, &self.end, self.exhausted).hash(state)
    }
}

impl<A: Default> Default for Range<A> {
    fn default() -> Self {
        Range { start: A::default(), end: A::default() }
    }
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
    pub fn into_inner(self) -> (A, A) {
        (self.start, self.end)
    }
}

impl<A: PartialOrd> Range<A> {
    pub fn is_empty(&self) -> bool {
        !A::lt(&self.start, &self.end)
    }
}

impl<A: PartialOrd> RangeInclusive<A> {
    pub fn is_empty(&self) -> bool {
        self.exhausted || !A::le(&self.start, &self.end)
    }
}

macro_rules! bounds {
    ([$($parameters:tt)*] $range:ty, |$self:ident| $start:expr, $end:expr) => {
        impl<$($parameters)*> RangeBounds<T> for $range {
            fn start_bound(&$self) -> Bound<&T> {
                $start
            }
            fn end_bound(&$self) -> Bound<&T> {
                $end
            }
        }
    };
    ($($range:ident, |$self:ident| $start:expr, $end:expr;)*) => {$(
        bounds!([T] $range<T>, |$self| $start, $end);
        impl<T> $range<T> {
            pub fn contains<U: PartialOrd<T> + ?Sized>(&self, item: &U) -> bool
            where
                T: PartialOrd<U>,
            {
                <Self as RangeBounds<T>>::contains(self, item)
            }
        }
    )*};
}

bounds! {
    Range, |self| Included(&self.start), Excluded(&self.end);
    RangeFrom, |self| Included(&self.start), Unbounded;
    RangeTo, |self| Unbounded, Excluded(&self.end);
    RangeToInclusive, |self| Unbounded, Included(&self.end);
    RangeInclusive, |self| Included(&self.start),
        if self.exhausted { Excluded(&self.end) } else { Included(&self.end) };
}

bounds!([T] Range<&T>, |self| Included(self.start), Excluded(self.end));
bounds!([T] RangeFrom<&T>, |self| Included(self.start), Unbounded);
bounds!([T] RangeTo<&T>, |self| Unbounded, Excluded(self.end));
bounds!([T] RangeToInclusive<&T>, |self| Unbounded, Included(self.end));
bounds!([T] RangeInclusive<&T>, |self| Included(self.start), Included(self.end));
bounds!([T: ?Sized] RangeFull, |self| Unbounded, Unbounded);
bounds!([T] (Bound<T>, Bound<T>), |self| self.0.as_ref(), self.1.as_ref());
bounds!(['a, T: ?Sized] (Bound<&'a T>, Bound<&'a T>), |self| Clone::clone(&self.0), Clone::clone(&self.1));

impl<T> Bound<T> {
    pub fn as_ref(&self) -> Bound<&T> {
        match self {
            Included(value) => Included(value),
            Excluded(value) => Excluded(value),
            Unbounded => Unbounded,
        }
    }
    pub fn map<U, F: FnOnce(T) -> U>(self, function: F) -> Bound<U> {
        match self {
            Included(value) => Included(function(value)),
            Excluded(value) => Excluded(function(value)),
            Unbounded => Unbounded,
        }
    }
}

impl<T: Clone> Bound<&T> {
    pub fn cloned(self) -> Bound<T> {
        self.map(|value| T::clone(value))
    }
}

impl<T: Clone> Clone for Bound<T> {
    fn clone(&self) -> Self {
        self.as_ref().cloned()
    }
}

impl<T: PartialEq> PartialEq for Bound<T> {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Included(one), Included(other)) | (Excluded(one), Excluded(other)) => T::eq(one, other),
            (Unbounded, Unbounded) => true,
            _ => false,
        }
    }
}

impl<T: Eq> Eq for Bound<T> {}
