//! The iterators that are made of a value or a closure.

use crate::iter::*;
use crate::iteration::*;
use crate::prelude::*;
use crate::{option, result};

drops_as_real!();

clones! {
    [T: Clone] Once<T> { 0 }
    [F: Clone] OnceWith<F> { 0 }
    [T: Clone] Repeat<T> { 0 }
    [T: Clone] RepeatN<T> { item } + { left }
    [F: Clone] RepeatWith<F> { 0 }
    [F: Clone] FromFn<F> { 0 }
    [T: Clone, F: Clone] Successors<T, F> { 0 1 }
    [T: Clone] option::IntoIter<T> { 0 }
    [T: Clone] result::IntoIter<T> { 0 }
    ['a, T] option::Iter<'a, T> { 0 }
    ['a, T] result::Iter<'a, T> { 0 }
}

impl<T> Clone for Empty<T> {
    fn clone(&self) -> Self {
        Empty(None)
    }
}

impl<T> Default for Empty<T> {
    fn default() -> Self {
        Empty(None)
    }
}

macro_rules! at_most_one {
    ($([$($parameters:tt)*] $source:ty => $item:ty, $pure:literal, |$held:ident| $result:expr;)*) => {$(
        impl<$($parameters)*> Iterator for $source {
            type Item = $item;
            facts!(TRUSTED_LEN, FUSED, ONE_SHOT, QUIET_HINT);
            const PURE: bool = $pure;
            fn next(&mut self) -> Option<$item> {
                let $held = some!(self.0.take());
                Some($result)
            }
            fn size_hint(&self) -> Hint {
                exactly(if self.0.is_some() { 1 } else { 0 })
            }
        }
        impl<$($parameters)*> DoubleEndedIterator for $source {
            fn next_back(&mut self) -> Option<$item> {
                self.next()
            }
        }
        impl<$($parameters)*> ExactSizeIterator for $source {}
    )*};
}

at_most_one! {
    [T] Empty<T> => T, true, |item| item;
    [T] Once<T> => T, true, |item| item;
    [T, F: FnOnce() -> T] OnceWith<F> => T, false, |make| make();
    [T] option::IntoIter<T> => T, true, |item| item;
    ['a, T] option::Iter<'a, T> => &'a T, true, |item| item;
    ['a, T] option::IterMut<'a, T> => &'a mut T, true, |item| item;
    [T] result::IntoIter<T> => T, true, |item| item;
    ['a, T] result::Iter<'a, T> => &'a T, true, |item| item;
    ['a, T] result::IterMut<'a, T> => &'a mut T, true, |item| item;
}

macro_rules! into_iterators {
    (
        $([$($parameters:tt)*] $type:ty => $module:ident::$name:ident<$($lifetime:lifetime)?> of $item:ty,
        |$self:ident| $held:expr;)*
    ) => {$(
        impl<$($parameters)*> IntoIterator for $type {
            type Item = $item;
            type IntoIter = $module::$name<$($lifetime,)? T>;
            fn into_iter($self) -> Self::IntoIter {
                $module::$name($held)
            }
        }
    )*};
}

into_iterators! {
    [T] Option<T> => option::IntoIter< > of T, |self| self;
    ['a, T] &'a Option<T> => option::Iter<'a> of &'a T, |self| self.as_ref();
    ['a, T] &'a mut Option<T> => option::IterMut<'a> of &'a mut T, |self| self.as_mut();
    [T, E] Result<T, E> => result::IntoIter< > of T, |self| self.ok();
    ['a, T, E] &'a Result<T, E> => result::Iter<'a> of &'a T, |self| self.as_ref().ok();
    ['a, T, E] &'a mut Result<T, E> => result::IterMut<'a> of &'a mut T, |self| self.as_mut().ok();
}

macro_rules! repeat {
    ($next:ident $nth:ident $advance:ident $walk:ident $fold:ident $find:ident) => {
        fn $next(&mut self) -> Option<T> {
            Some(T::clone(&self.0))
        }
        fn $advance(&mut self, _count: usize) -> usize {
            0
        }
    };
}

impl<T: Clone> Iterator for Repeat<T> {
    type Item = T;
    facts!(TRUSTED_LEN, FUSED, QUIET_HINT);
    forwards!(repeat);
    fn size_hint(&self) -> Hint {
        endless()
    }
    fn count(self) -> usize {
        panic!("iterator is infinite")
    }
    fn last(self) -> Option<T> {
        panic!("iterator is infinite")
    }
}

impl<T: Clone> DoubleEndedIterator for Repeat<T> {
    backwards!(repeat);
}

/// The last item is the original, and a skipped one is never made.
macro_rules! repeat_n {
    ($next:ident $nth:ident $advance:ident $walk:ident $fold:ident $find:ident) => {
        fn $next(&mut self) -> Option<T> {
            self.left = beyond(self.left, 1);
            if self.left > 0 {
                self.item.as_ref().cloned()
            } else {
                self.item.take()
            }
        }
        fn $advance(&mut self, count: usize) -> usize {
            let missing = beyond(count, self.left);
            self.left = beyond(self.left, count);
            if self.left == 0 {
                self.item = None
            }
            missing
        }
    };
}

impl<T: Clone> Iterator for RepeatN<T> {
    type Item = T;
    facts!(TRUSTED_LEN, FUSED, QUIET_HINT);
    forwards!(repeat_n);
    fn size_hint(&self) -> Hint {
        exactly(self.left)
    }
    fn count(self) -> usize {
        self.left
    }
    fn last(self) -> Option<T> {
        self.item
    }
}

impl<T: Clone> DoubleEndedIterator for RepeatN<T> {
    backwards!(repeat_n);
}

impl<T: Clone> ExactSizeIterator for RepeatN<T> {}

impl<T, F: FnMut() -> T> Iterator for RepeatWith<F> {
    type Item = T;
    facts!(TRUSTED_LEN, FUSED, QUIET_HINT);
    fn next(&mut self) -> Option<T> {
        Some((self.0)())
    }
    fn size_hint(&self) -> Hint {
        endless()
    }
}

impl<T, F: FnMut() -> Option<T>> Iterator for FromFn<F> {
    type Item = T;
    facts!(QUIET_HINT);
    const FUSED: bool = false;
    fn next(&mut self) -> Option<T> {
        (self.0)()
    }
}

impl<T, F: FnMut(&T) -> Option<T>> Iterator for Successors<T, F> {
    type Item = T;
    facts!(FUSED, QUIET_HINT);
    fn next(&mut self) -> Option<T> {
        let item = some!(self.0.take());
        self.0 = (self.1)(&item);
        Some(item)
    }
    fn size_hint(&self) -> Hint {
        if self.0.is_some() {
            (1, None)
        } else {
            exactly(0)
        }
    }
}
