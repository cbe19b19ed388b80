//! Sums, products and collections of the types that are no collections themselves.

use crate::iter::*;
use crate::iteration::*;
use crate::num::{Saturating, Wrapping};
use crate::ops::{Add, ControlFlow::*, Mul, Try};
use crate::prelude::*;

drops_as_real!();

impl<'a, T: Try<Residual = R>, I: Iterator<Item = T>, R> Iterator for GenericShunt<'a, I, R> {
    type Item = T::Output;
    const FUSED: bool = false;
    facts!(I: QUIET_HINT, COUNTABLE);
    fn next(&mut self) -> Option<T::Output> {
        self.walk((), |(), item| Break(item)).break_value()
    }
    fn size_hint(&self) -> Hint {
        if self.failure.is_some() {
            exactly(0)
        } else {
            (0, self.inner.size_hint().1)
        }
    }
    walk!(walk(self, start, step) {
        let failure = &mut *self.failure;
        unnested(self.inner.walk(start, move |total, item| match item.branch() {
            Continue(value) => nested(step(total, value)),
            Break(residual) => {
                *failure = Some(residual);
                Break(Continue(total))
            }
        }))
    });
    fold!(fold by walk);
}

macro_rules! unless_failed {
    ($trait:ident $method:ident $source:ident) => {
        unless_failed!($trait $method $source [] Option<A> => Option<T>);
        unless_failed!($trait $method $source [E] Result<A, E> => Result<T, E>);
    };
    ($trait:ident $method:ident $source:ident [$($error:ident)?] $item:ty => $whole:ty) => {
        impl<A, T: $trait<A>, $($error)?> $trait<$item> for $whole {
            fn $method<I: $source<Item = $item>>(items: I) -> Self {
                let mut failure = None;
                let whole = T::$method(GenericShunt { inner: items.into_iter(), failure: &mut failure });
                match failure {
                    Some(residual) => crate::ops::FromResidual::from_residual(residual),
                    None => Try::from_output(whole),
                }
            }
        }
    };
}

unless_failed!(FromIterator from_iter IntoIterator);
unless_failed!(Sum sum Iterator);
unless_failed!(Product product Iterator);

macro_rules! totals {
    ($trait:ident $method:ident $operator:ident $operate:ident $start:literal) => {
        totals!($trait $method $operator $operate: Int<T> = narrow($start));
        totals!($trait $method $operator $operate: Wrapping<Int<T>> = Wrapping(narrow($start)));
        totals!($trait $method $operator $operate: Saturating<Int<T>> = Saturating(narrow($start)));
    };
    ($trait:ident $method:ident $operator:ident $operate:ident: $type:ty = $start:expr) => {
        impl<T> $trait for $type {
            fn $method<I: Iterator<Item = Self>>(items: I) -> Self {
                items.fold($start, |total, item| <Self as $operator>::$operate(total, item))
            }
        }
        impl<'a, T> $trait<&'a $type> for $type {
            fn $method<I: Iterator<Item = &'a Self>>(items: I) -> Self {
                items.fold($start, |total, item| <Self as $operator<&Self>>::$operate(total, item))
            }
        }
    };
}

totals!(Sum sum Add add 0);
totals!(Product product Mul mul 1);

impl Extend<()> for () {
    fn extend<I: IntoIterator<Item = ()>>(&mut self, items: I) {
        items.into_iter().for_each(|()| {})
    }
}

impl FromIterator<()> for () {
    fn from_iter<I: IntoIterator<Item = ()>>(items: I) {
        items.into_iter().for_each(|()| {})
    }
}

macro_rules! tuple {
    ($($item:ident $part:ident $field:tt)*) => {
        tuple!(@ $($item $part $field)*, |self, items| {
            let (lower, _) = items.size_hint();
            if lower > 0 {
                self.extend_reserve(lower)
            }
            items.for_each(move |item| self.extend_one(item))
        });
    };
    (@ $($item:ident $part:ident $field:tt)*, |$self:ident, $items:ident| $extend:expr) => {
        impl<$($item, $part: Extend<$item>),*> Extend<($($item,)*)> for ($($part,)*) {
            fn extend<I: IntoIterator<Item = ($($item,)*)>>(&mut $self, items: I) {
                let $items = items.into_iter();
                $extend
            }
            fn extend_one(&mut self, item: ($($item,)*)) {
                $(self.$field.extend_one(item.$field);)*
            }
            fn extend_reserve(&mut self, additional: usize) {
                $(self.$field.extend_reserve(additional);)*
            }
        }
        impl<$($item, $part: Default + Extend<$item>),*> FromIterator<($($item,)*)> for ($($part,)*) {
            fn from_iter<I: IntoIterator<Item = ($($item,)*)>>(items: I) -> Self {
                let mut parts = ($($part::default(),)*);
                parts.extend(items);
                parts
            }
        }
    };
}

tuple!(@ A P 0, |self, items| self.0.extend(items.map(|item| item.0)));
tuple!(A P 0 B Q 1);
tuple!(A P 0 B Q 1 C R 2);
tuple!(A P 0 B Q 1 C R 2 D S 3);
