//! `flatten` and `flat_map`.

use crate::iter::*;
use crate::iteration::*;
use crate::joining::hint_of;
use crate::ops::ControlFlow::{self, *};
use crate::prelude::*;

drops_as_real!();

/// With the inner iterators that have been begun from either end. One that is `ONE_SHOT` is never kept.
pub struct Flat<I, U> {
    outer: Fuse<I>,
    front: Option<U>,
    back: Option<U>,
}

clones! {
    [I: Clone, U: Clone] Flat<I, U> { outer front back }
}

impl<I: Iterator, U> Flat<I, U> {
    pub fn over(outer: I) -> Self {
        Flat { outer: outer.fuse(), front: None, back: None }
    }
}

fn only<T: IntoIterator>(items: T) -> Option<T::Item> {
    items.into_iter().next()
}

/// `walk` and `fold` over the inner iterators themselves.
macro_rules! over_parts {
    ($bound:ident $walk:ident $fold:ident $walk_parts:ident $fold_parts:ident $near:ident $far:ident) => {
        impl<T: IntoIterator<IntoIter = U>, I: $bound<Item = T>, U> Flat<I, U> {
            fn $walk_parts<B, X, F: FnMut(B, &mut U) -> ControlFlow<X, B>>(
                &mut self,
                mut total: B,
                mut step: F,
            ) -> ControlFlow<X, B> {
                let Flat { outer, $near: near, $far: far } = self;
                if let Some(part) = near {
                    total = go!(step(total, part));
                }
                *near = None;
                total = go!(outer.$walk(total, |total, items| {
                    let mut part = items.into_iter();
                    // The library drops a finished part only once it has the next.
                    if needs_drop::<U>() {
                        return step(total, near.insert(part));
                    }
                    let flow = step(total, &mut part);
                    if let Break(_) = flow {
                        *near = Some(part)
                    }
                    flow
                }));
                *near = None;
                if let Some(part) = far {
                    total = go!(step(total, part));
                }
                *far = None;
                Continue(total)
            }
            fn $fold_parts<B, F: FnMut(B, U) -> B>(self, mut total: B, mut step: F) -> B {
                if let Some(part) = self.$near {
                    total = step(total, part);
                }
                total = self.outer.$fold(total, |total, items| step(total, items.into_iter()));
                if let Some(part) = self.$far {
                    step(total, part)
                } else {
                    total
                }
            }
        }
    };
}

over_parts!(Iterator walk fold walk_parts fold_parts front back);
over_parts!(DoubleEndedIterator walk_back rfold walk_parts_back fold_parts_back back front);

macro_rules! flat {
    (
        $next:ident $nth:ident $advance:ident $walk:ident $fold:ident $find:ident
        $walk_parts:ident $fold_parts:ident $near:ident $far:ident
    ) => {
        fn $next(&mut self) -> Option<U::Item> {
            let flat = &mut self.0;
            loop {
                if U::ONE_SHOT {
                    if let item @ Some(_) = only(some!(flat.outer.$next())) {
                        return item;
                    }
                } else {
                    if let item @ Some(_) = ask_or_clear(&mut flat.$near, |part| U::$next(part)) {
                        return item;
                    }
                    let Some(items) = flat.outer.$next() else {
                        return ask_or_clear(&mut flat.$far, |part| U::$next(part))
                    };
                    flat.$near = Some(items.into_iter());
                }
            }
        }
        fn $advance(&mut self, count: usize) -> usize {
            if !U::ONE_SHOT {
                missing(self.0.$walk_parts(count, |left, part| match U::$advance(part, left) {
                    0 => Break(()),
                    left => Continue(left),
                }))
            } else if count == 0 {
                0
            } else {
                missing(self.$walk(count, |left, _| count_down(left)))
            }
        }
        walk!($walk(self, start, step) {
            if U::ONE_SHOT {
                self.0.outer.$walk(start, move |total, items| match only(items) {
                    Some(item) => step(total, item),
                    None => Continue(total),
                })
            } else {
                self.0.$walk_parts(start, move |total, part| U::$walk(part, total, &mut step))
            }
        });
        fold!($fold(self, start, step) {
            if U::ONE_SHOT {
                self.0.outer.$fold(start, move |total, items| match only(items) {
                    Some(item) => step(total, item),
                    None => total,
                })
            } else {
                self.0.$fold_parts(start, move |total, part| part.$fold(total, &mut step))
            }
        });
    };
}

fn size_hint<T: IntoIterator, I: Iterator<Item = T>>(flat: &Flat<I, T::IntoIter>) -> Hint {
    let begun = if T::IntoIter::ONE_SHOT { exactly(0) } else { added(hint_of(&flat.front), hint_of(&flat.back)) };
    let (lower, upper) = flat.outer.size_hint();
    if T::IntoIter::ONE_SHOT && T::LENGTH <= 0 {
        (0, if T::LENGTH == 0 { Some(0) } else { upper })
    } else if T::LENGTH >= 0 {
        let upper = if let Some(upper) = upper { fitting(exact(upper) * T::LENGTH) } else { None };
        added(begun, (saturate(exact(lower) * T::LENGTH), upper))
    } else if let (0, Some(0)) = (lower, upper) {
        begun
    } else {
        (begun.0, None)
    }
}

macro_rules! flattening {
    ($([$($parameters:tt)*] $adapter:ty, $source:ty, $outer:ty;)*) => {$(
        impl<T, U, I, $($parameters)*> Iterator for $adapter
        where
            T: IntoIterator<IntoIter = U, Item = U::Item>,
            U: Iterator,
            I: Iterator<Item = $source>,
        {
            type Item = U::Item;
            facts!(I: FUSED);
            facts!(I & U: QUIET_HINT);
            const TRUSTED_LEN: bool = I::TRUSTED_LEN && T::LENGTH >= 0;
            const SHUFFLED: bool = <$outer>::SHUFFLED;
            fn ignore_order(&mut self) {
                if let Some(outer) = &mut self.0.outer.0 {
                    outer.ignore_order()
                }
            }
            forwards!(flat walk_parts fold_parts front back);
            fn size_hint(&self) -> Hint {
                size_hint(&self.0)
            }
            fn count(mut self) -> usize {
                if Self::SHUFFLED {
                    self.ignore_order()
                }
                if U::ONE_SHOT {
                    self.fold(0, |count, _| count + 1)
                } else {
                    self.0.fold_parts(0, |count, part| count + part.count())
                }
            }
            fn last(self) -> Option<U::Item> {
                if U::ONE_SHOT {
                    self.fold(None, |_, item| Some(item))
                } else {
                    self.0.fold_parts(None, |last, part| part.last().or(last))
                }
            }
        }
        impl<T, U, I, $($parameters)*> DoubleEndedIterator for $adapter
        where
            T: IntoIterator<IntoIter = U, Item = U::Item>,
            U: DoubleEndedIterator,
            I: DoubleEndedIterator<Item = $source>,
        {
            backwards!(flat walk_parts_back fold_parts_back back front);
        }
    )*};
}

flattening! {
    [] Flatten<I>, T, I;
    [A, F: FnMut(A) -> T] FlatMap<I, T, F>, A, Map<I, F>;
}

clones! {
    [T: IntoIterator<IntoIter = U>, U: Clone, I: Clone + Iterator<Item = T>] Flatten<I> { 0 }
    [T: IntoIterator<IntoIter = U>, U: Clone, I: Clone, F: Clone] FlatMap<I, T, F> { 0 }
}
