//! The adapters that make one item of each.

use crate::facts::{has_hidden_effects, is_stateless};
use crate::iter::*;
use crate::iteration::*;
use crate::ops::ControlFlow::*;
use crate::prelude::*;

drops_as_real!();

clones! {
    [I: Clone, F: Clone] Map<I, F> { 0 1 }
    [I: Clone, F: Clone] Inspect<I, F> { 0 1 }
    [I: Clone] Cloned<I> { 0 }
    [I: Clone] Copied<I> { 0 }
    [I: Clone] Enumerate<I> { inner } + { count }
}

/// `$result` is what becomes of `$item`, and `$function` is the adapter's closure.
macro_rules! each_item {
    (
        $next:ident $nth:ident $advance:ident $walk:ident $fold:ident $find:ident
        |$item:ident $(, $function:ident)?| $result:expr $(, first $first:ident)?
    ) => {
        fn $next(&mut self) -> Option<Self::Item> {
            let Self(inner $(, $function)?) = self;
            let $item = some!(inner.$next());
            Some($result)
        }
        walk!($walk(self, start, step) {
            let Self(inner $(, $function)?) = self;
            inner.$walk(start, move |total, $item| step(total, $result))
        });
        fold!($fold(self, start, step) {
            let Self(inner $(, mut $function)?) = self;
            inner.$fold(start, move |total, $item| {
                // What a closure names first is dropped first.
                $(let _ = &$first;)?
                step(total, $result)
            })
        });
    };
}

macro_rules! mapping {
    (
        [$($parameter:tt)*] $adapter:ty, $source:ty => $target:ty, |$item:ident $(, $function:ident)?| $result:expr,
        $(first $first:ident,)? { $($forwards:tt)* } { $($backwards:tt)* }
    ) => {
        impl<$($parameter)*, I: Iterator<Item = $source>> Iterator for $adapter {
            type Item = $target;
            fn size_hint(&self) -> Hint {
                self.0.size_hint()
            }
            forwards!(each_item |$item $(, $function)?| $result $(, first $first)?);
            $($forwards)*
        }
        impl<$($parameter)*, I: DoubleEndedIterator<Item = $source>> DoubleEndedIterator for $adapter {
            backwards!(each_item |$item $(, $function)?| $result $(, first $first)?);
            fn cut_at(&mut self, index: usize) -> Option<$target> {
                let Self(inner $(, $function)?) = self;
                let $item = some!(inner.cut_at(index));
                Some($result)
            }
            $($backwards)*
        }
        impl<$($parameter)*, I: ExactSizeIterator<Item = $source>> ExactSizeIterator for $adapter {
            fn len(&self) -> usize {
                self.0.len()
            }
        }
    };
}

mapping!([A, B, F: FnMut(A) -> B] Map<I, F>, A => B, |item, function| function(item), {
    open_order!(I if is_stateless::<F>());
    facts!(I: RANDOM_ACCESS, RANDOM_FOLD, TRUSTED_LEN, FUSED, ONE_SHOT);
    facts!(I: QUIET_HINT, COUNTABLE);
} {});

mapping!([A, F: FnMut(&A)] Inspect<I, F>, A => A, |item, action| { action(&item); item }, first action, {
    facts!(I: FUSED);
    facts!(I: QUIET_HINT, COUNTABLE);
} {});

mapping!(['a, T: Clone + 'a] Cloned<I>, &'a T => T, |item| T::clone(item), {
    open_order!(I if !has_hidden_effects());
    facts!(I: RANDOM_ACCESS, RANDOM_FOLD, TRUSTED_LEN, FUSED, ONE_SHOT);
    facts!(I: QUIET_HINT, COUNTABLE);
} {});

mapping!(['a, T: Copy + 'a] Copied<I>, &'a T => T, |item| *item, {
    open_order!(I if true);
    facts!(I: RANDOM_ACCESS, RANDOM_FOLD, TRUSTED_LEN, FUSED, ONE_SHOT, PURE);
    facts!(I: QUIET_HINT, COUNTABLE);
    fn nth(&mut self, skipped: usize) -> Option<T> {
        self.0.nth(skipped).copied()
    }
    fn last(self) -> Option<T> {
        self.0.last().copied()
    }
    fn count(self) -> usize {
        self.0.count()
    }
    fn advance(&mut self, count: usize) -> usize {
        self.0.advance(count)
    }
} {
    fn advance_back(&mut self, count: usize) -> usize {
        self.0.advance_back(count)
    }
});

impl<I: Iterator> Iterator for Enumerate<I> {
    type Item = (usize, I::Item);
    facts!(I: RANDOM_ACCESS, RANDOM_FOLD, TRUSTED_LEN, FUSED);
    facts!(I: QUIET_HINT, COUNTABLE);
    const PURE: bool = I::PURE && I::RANDOM_FOLD;

    fn next(&mut self) -> Option<Self::Item> {
        let (item, index) = (some!(self.inner.next()), self.count);
        self.count = counted::<I>(index, 1);
        Some((index, item))
    }
    fn size_hint(&self) -> Hint {
        self.inner.size_hint()
    }
    fn nth(&mut self, skipped: usize) -> Option<Self::Item> {
        let (item, index) = (some!(self.inner.nth(skipped)), counted::<I>(self.count, skipped));
        self.count = counted::<I>(index, 1);
        Some((index, item))
    }
    fn count(self) -> usize {
        self.inner.count()
    }
    fn advance(&mut self, count: usize) -> usize {
        let missing = self.inner.advance(count);
        self.count = counted::<I>(self.count, less(count, missing));
        missing
    }
    walk!(walk(self, start, step) {
        let count = &mut self.count;
        self.inner.walk(start, move |total, item| {
            let flow = step(total, (*count, item));
            *count = counted::<I>(*count, 1);
            flow
        })
    });
    fold!(fold(self, start, step) {
        let mut count = self.count;
        self.inner.fold(start, move |total, item| {
            let total = step(total, (count, item));
            count = counted::<I>(count, 1);
            total
        })
    });
}

impl<I: ExactSizeIterator> Enumerate<I> {
    fn end(&self) -> usize {
        position_in::<I>(exact(self.count) + exact(self.inner.len()))
    }
}

macro_rules! counting_down {
    ($self:ident.$method:ident($start:ident, $step:ident)) => {{
        let mut index = $self.end();
        $self.inner.$method($start, move |total, item| {
            index = position_in::<I>(exact(index) - 1);
            $step(total, (index, item))
        })
    }};
}

impl<I: DoubleEndedIterator + ExactSizeIterator> DoubleEndedIterator for Enumerate<I> {
    fn next_back(&mut self) -> Option<Self::Item> {
        let item = some!(self.inner.next_back());
        Some((self.end(), item))
    }
    fn nth_back(&mut self, skipped: usize) -> Option<Self::Item> {
        let item = some!(self.inner.nth_back(skipped));
        Some((self.end(), item))
    }
    fn advance_back(&mut self, count: usize) -> usize {
        self.inner.advance_back(count)
    }
    fn cut_at(&mut self, index: usize) -> Option<Self::Item> {
        Some((counted::<I>(self.count, index), some!(self.inner.cut_at(index))))
    }
    walk!(walk_back(self, start, step) { counting_down!(self.walk_back(start, step)) });
    fold!(rfold(self, start, step) { counting_down!(self.rfold(start, step)) });
}

impl<I: ExactSizeIterator> ExactSizeIterator for Enumerate<I> {
    fn len(&self) -> usize {
        self.inner.len()
    }
}
