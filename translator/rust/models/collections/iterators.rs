//! Shorthands for the iterators of the collections, and for what the collections do by iterating.

use crate::prelude::*;

/// Takes and drops that many items one by one, and tells how many were missing.
pub fn skip<T, F: FnMut() -> Option<T>>(mut count: usize, mut next: F) -> usize {
    while count > 0 && next().is_some() {
        count = before!(count)
    }
    count
}

/// For a struct whose first field is an iterator of the library's, of whose `$inner` items it makes `$outer`.
macro_rules! wrappers {
    ($ends:ident: $(
        [$($parameters:tt)*] $type:ty: $source:ty => $item:ty, |$inner:pat_param| $outer:expr $(, $more:ident)*;
    )*) => {$(
        impl<$($parameters)*> Iterator for $type {
            type Item = $item;
            facts!(FUSED, QUIET_HINT, COUNTABLE);
            const PURE: bool = <$source>::PURE;
            const TRUSTED_LEN: bool = <$source>::TRUSTED_LEN;
            const SHUFFLED: bool = <$source>::SHUFFLED;
            const UNORDERED: bool = <$source>::UNORDERED;
            fn next(&mut self) -> Option<$item> {
                let $inner = some!(self.0.next());
                Some($outer)
            }
            fn size_hint(&self) -> crate::iteration::Hint {
                self.0.size_hint()
            }
            fn advance(&mut self, count: usize) -> usize {
                if needs_drop::<<$source as Iterator>::Item>() {
                    return crate::collections::iterators::skip(count, || self.next());
                }
                self.0.advance(count)
            }
            fn ignore_order(&mut self) {
                self.0.ignore_order()
            }
            $(overrides!($more);)*
        }
        wrappers!(@ $ends [$($parameters)*] $type => $item, |$inner| $outer);
    )*};
    (@ sized [$($parameters:tt)*] $type:ty => $($rest:tt)*) => {
        impl<$($parameters)*> ExactSizeIterator for $type {}
    };
    (@ double [$($parameters:tt)*] $type:ty => $item:ty, |$inner:pat_param| $outer:expr) => {
        impl<$($parameters)*> ExactSizeIterator for $type {}
        impl<$($parameters)*> DoubleEndedIterator for $type {
            fn next_back(&mut self) -> Option<$item> {
                let $inner = some!(self.0.next_back());
                Some($outer)
            }
            fn advance_back(&mut self, count: usize) -> usize {
                if needs_drop::<Self>() && count > 1 {
                    unsupported("skipping from the back over several items that have a destructor")
                }
                if needs_drop::<Self>() {
                    return crate::collections::iterators::skip(count, || self.next_back());
                }
                self.0.advance_back(count)
            }
        }
    };
}

/// What an iterator knows without looking at all its items.
macro_rules! overrides {
    (random_access) => {
        facts!(RANDOM_ACCESS);
    };
    (last) => {
        fn last(mut self) -> Option<Self::Item> {
            self.next_back()
        }
    };
    (min) => {
        fn min(mut self) -> Option<Self::Item> {
            self.next()
        }
    };
    (max) => {
        fn max(mut self) -> Option<Self::Item> {
            self.next_back()
        }
    };
}

/// `IntoIterator` for references, by `iter` and `iter_mut`.
macro_rules! iterable {
    ($([$($parameters:tt)*] $type:ty => $iterator:ty: $item:ty, $method:ident;)*) => {$(
        impl<$($parameters)*> IntoIterator for $type {
            type Item = $item;
            type IntoIter = $iterator;
            fn into_iter(self) -> $iterator {
                self.$method()
            }
        }
    )*};
}

/// Order and hash, by the items that `iter` gives.
macro_rules! lexicographic {
    ($name:ident<$($parameter:ident),*>) => {
        impl<$($parameter: Eq),*> Eq for $name<$($parameter),*> {}
        impl<$($parameter: PartialOrd),*> PartialOrd for $name<$($parameter),*> {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                Iterator::partial_cmp(self.iter(), other.iter())
            }
        }
        impl<$($parameter: Ord),*> Ord for $name<$($parameter),*> {
            fn cmp(&self, other: &Self) -> Ordering {
                Iterator::cmp(self.iter(), other.iter())
            }
        }
        impl<$($parameter: crate::hash::Hash),*> crate::hash::Hash for $name<$($parameter),*> {
            fn hash<H: crate::hash::Hasher>(&self, state: &mut H) {
                crate::hash::hash_length(self.len(), state);
                let mut items = self.iter();
                while let Some(item) = items.next() {
                    crate::hash::Hash::hash(&item, state)
                }
            }
        }
    };
}

/// `Clone`, for a collection whose `clone_from` in the library keeps some of what it has.
macro_rules! cloned {
    ([$($parameters:tt)*] $type:ty, |$self:ident| $clone:expr) => {
        impl<$($parameters)*> Clone for $type {
            fn clone(&$self) -> Self {
                $clone
            }
            fn clone_from(&mut self, source: &Self) {
                if needs_drop::<Self>() {
                    unsupported("`clone_from` on a collection whose elements have a destructor")
                }
                *self = Self::clone(source)
            }
        }
    };
}

/// The methods about room that change nothing a program can see.
macro_rules! unobserved_capacity {
    ($what:literal) => {
        pub fn capacity(&self) -> usize {
            unsupported($what)
        }
        pub fn shrink_to_fit(&mut self) {}
        pub fn shrink_to(&mut self, _capacity: usize) {}
    };
}
