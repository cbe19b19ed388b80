//! The traits and types of `std::iter`. The types' impls are in the files that the comments name.
//!
//! A program can tell which of its methods and closures the library calls, and how often. So each provided method
//! goes through the same others as the real one, and each adapter overrides the same ones.

use crate::cmp;
use crate::facts::{has_plain_order, is_stateless};
use crate::flattening::Flat;
use crate::iteration::*;
use crate::ops::{ControlFlow, ControlFlow::*, Try};
use crate::prelude::*;
use crate::unordered;
use crate::vec::Vec;

drops_as_real!();

// `mapping`
pub struct Map<I, F>(pub I, pub F);
pub struct Inspect<I, F>(pub I, pub F);
pub struct Cloned<I>(pub I);
pub struct Copied<I>(pub I);
pub struct Enumerate<I> {
    pub inner: I,
    pub count: usize,
}

// `filtering`
pub struct Filter<I, P>(pub I, pub P);
pub struct FilterMap<I, F>(pub I, pub F);
pub struct MapWhile<I, F>(pub I, pub F);
pub struct Scan<I, S, F>(pub I, pub F, pub S);
pub struct TakeWhile<I, P> {
    pub inner: I,
    pub wanted: P,
    pub done: bool,
}
pub struct SkipWhile<I, P> {
    pub inner: I,
    pub unwanted: P,
    pub done: bool,
}

// `skipping`
pub struct Take<I> {
    pub inner: I,
    pub left: usize,
}
pub struct Skip<I> {
    pub inner: I,
    pub left: usize,
}
pub struct StepBy<I> {
    pub inner: I,
    pub gap: usize,
    pub fresh: bool,
}

// `joining`
pub struct Zip<A, B>(pub A, pub B);
pub struct Chain<A, B>(pub Option<A>, pub Option<B>);
pub struct Cycle<I> {
    pub whole: I,
    pub rest: I,
}

// `flattening`
pub struct FlatMap<I, U: IntoIterator, F>(pub Flat<Map<I, F>, U::IntoIter>);
pub struct Flatten<I: Iterator>(pub Flat<I, <I::Item as IntoIterator>::IntoIter>)
where
    I::Item: IntoIterator;

// `forwarding`
pub struct Rev<I>(pub I);
pub struct Fuse<I>(pub Option<I>);
pub struct Peekable<I: Iterator> {
    pub inner: I,
    pub peeked: Option<Option<I::Item>>,
}

// `collecting`
/// The values inside the items, up to the first `None` or `Err`, which is put aside. The real one is private.
pub struct GenericShunt<'a, I, R> {
    pub inner: I,
    pub failure: &'a mut Option<R>,
}

// `sources`
pub struct Empty<T>(pub Option<T>);
pub struct Once<T>(pub Option<T>);
pub struct OnceWith<F>(pub Option<F>);
pub struct Repeat<T>(pub T);
pub struct RepeatWith<F>(pub F);
pub struct FromFn<F>(pub F);
pub struct Successors<T, F>(pub Option<T>, pub F);
pub struct RepeatN<T> {
    pub item: Option<T>,
    pub left: usize,
}

pub fn empty<T>() -> Empty<T> {
    Empty(None)
}

pub fn once<T>(item: T) -> Once<T> {
    Once(Some(item))
}

pub fn once_with<T, F: FnOnce() -> T>(item: F) -> OnceWith<F> {
    OnceWith(Some(item))
}

pub fn repeat<T>(item: T) -> Repeat<T> {
    Repeat(item)
}

pub fn repeat_n<T>(item: T, left: usize) -> RepeatN<T> {
    RepeatN { item: if left > 0 { Some(item) } else { None }, left }
}

pub fn repeat_with<T, F: FnMut() -> T>(next: F) -> RepeatWith<F> {
    RepeatWith(next)
}

pub fn from_fn<T, F: FnMut() -> Option<T>>(next: F) -> FromFn<F> {
    FromFn(next)
}

pub fn successors<T, F>(first: Option<T>, next: F) -> Successors<T, F> {
    Successors(first, next)
}

pub fn zip<A: IntoIterator, B: IntoIterator>(one: A, other: B) -> Zip<A::IntoIter, B::IntoIter> {
    Zip(one.into_iter(), other.into_iter())
}

pub fn chain<A: IntoIterator, B: IntoIterator>(one: A, other: B) -> Chain<A::IntoIter, B::IntoIter> {
    Chain(Some(one.into_iter()), Some(other.into_iter()))
}

// `collecting` has the impls of the next four.
pub trait FromIterator<A> {
    fn from_iter<I: IntoIterator<Item = A>>(items: I) -> Self;
}

pub trait Extend<A> {
    fn extend<I: IntoIterator<Item = A>>(&mut self, items: I);
    fn extend_one(&mut self, item: A) {
        self.extend(Some(item))
    }
    fn extend_reserve(&mut self, _additional: usize) {}
}

pub trait Sum<A = Self> {
    fn sum<I: Iterator<Item = A>>(items: I) -> Self;
}

pub trait Product<A = Self> {
    fn product<I: Iterator<Item = A>>(items: I) -> Self;
}

pub trait IntoIterator {
    type Item;
    type IntoIter: Iterator<Item = Self::Item>;
    /// Hidden: the number of items, for an array or a reference to one.
    const LENGTH: i128 = -1;
    fn into_iter(self) -> Self::IntoIter;
}

impl<I: Iterator> IntoIterator for I {
    type Item = I::Item;
    type IntoIter = I;
    fn into_iter(self) -> I {
        self
    }
}

/// Only the user's types have impls. The models set `Iterator::FUSED`.
pub trait FusedIterator: Iterator {}

macro_rules! provided {
    ($next:ident $nth:ident $advance:ident $walk:ident $fold:ident $find:ident $try_fold:ident) => {
        // Hidden: what the library's own calls of `try_fold` come to. Stable Rust cannot override that.
        walk!($walk(self, start, step) {
            let mut total = start;
            while let Some(item) = self.$next() {
                total = go!(step(total, item));
            }
            Continue(total)
        });
        fold!($fold(self, start, step) {
            let mut total = start;
            while let Some(item) = self.$next() {
                total = step(total, item);
            }
            total
        });
        fn $try_fold<B, F: FnMut(B, Self::Item) -> R, R: Try<Output = B>>(&mut self, start: B, mut step: F) -> R {
            match self.$walk(start, move |total, item| step(total, item).branch()) {
                Continue(total) => R::from_output(total),
                Break(residual) => R::from_residual(residual),
            }
        }
        fn $nth(&mut self, skipped: usize) -> Option<Self::Item> {
            if self.$advance(skipped) > 0 { None } else { self.$next() }
        }
        fn $find<P: FnMut(&Self::Item) -> bool>(&mut self, mut wanted: P) -> Option<Self::Item> {
            self.$walk((), move |(), item| if wanted(&item) { Break(item) } else { Continue(()) }).break_value()
        }
    };
}

macro_rules! extremes {
    ($($end:ident $by:ident $by_key:ident $better:ident;)*) => {$(
        fn $end(self) -> Option<Self::Item>
        where
            Self::Item: Ord,
        {
            if Self::SHUFFLED && has_plain_order::<Self::Item>() {
                return unordered::ignoring(self).reduce(|best, item| cmp::$end(best, item));
            }
            self.$by(|one, other| <Self::Item as Ord>::cmp(one, other))
        }
        fn $by<F: FnMut(&Self::Item, &Self::Item) -> Ordering>(self, mut compare: F) -> Option<Self::Item> {
            if Self::UNORDERED && is_stateless::<F>() {
                return unordered::best(self, $better, compare);
            }
            self.reduce(move |best, item| cmp::$by(best, item, &mut compare))
        }
        fn $by_key<K: Ord, F: FnMut(&Self::Item) -> K>(self, mut key: F) -> Option<Self::Item> {
            let keyed = self.map(move |item| (key(&item), item));
            Some(some!(keyed.$by(|one, other| K::cmp(&one.0, &other.0))).1)
        }
    )*};
}

macro_rules! orderings {
    ($($method:ident $wanted:pat,)*) => {$(
        fn $method<I: IntoIterator>(self, other: I) -> bool
        where
            Self::Item: PartialOrd<I::Item>,
        {
            if let Some($wanted) = Iterator::partial_cmp(self, other) { true } else { false }
        }
    )*};
}

pub trait Iterator: Sized {
    type Item;

    // The constants are hidden, and stand for the traits on which the library specializes.
    /// `TrustedRandomAccess`: `zip` and `take` look at the length, and take no item that they would throw away.
    const RANDOM_ACCESS: bool = false;
    /// `TrustedRandomAccessNoCoerce`: the same, but only in the `fold` of a `zip`.
    const RANDOM_FOLD: bool = Self::RANDOM_ACCESS;
    /// `size_hint` is exact.
    const TRUSTED_LEN: bool = false;
    const FUSED: bool = declares_fused::<Self>();
    /// `flatten` asks such an iterator for one item only.
    const ONE_SHOT: bool = false;
    /// Taking an item runs no code of the user's, cannot fail, and leaves no trace outside the iterator.
    const PURE: bool = false;
    /// `size_hint` runs no code of the user's.
    const QUIET_HINT: bool = !is_users::<Self>();
    /// The number of items fits a `usize`, so counting them needs no check.
    const COUNTABLE: bool = Self::RANDOM_FOLD;
    /// The order of some items is open, and nothing on their way here depends on it.
    const SHUFFLED: bool = false;
    /// The same, where every order of all items is possible and none holds a `&mut`.
    const UNORDERED: bool = false;

    /// Hidden, and only for `SHUFFLED`: from now on, any one order will do.
    fn ignore_order(&mut self) {}
    fn next(&mut self) -> Option<Self::Item>;
    fn size_hint(&self) -> Hint {
        (0, None)
    }
    /// Hidden, for `advance_by`: skips items, and tells how many of them were missing.
    fn advance(&mut self, count: usize) -> usize {
        if count == 0 { 0 } else { missing(self.walk(count, |left, _| count_down(left))) }
    }
    forwards!(provided try_fold);
    /// Hidden: what `collect` does for a vector.
    fn into_vec(self) -> Vec<Self::Item> {
        crate::vec_traits::extended(Vec::new(), self)
    }

    fn reduce<F: FnMut(Self::Item, Self::Item) -> Self::Item>(mut self, step: F) -> Option<Self::Item> {
        let first = some!(self.next());
        Some(self.fold(first, step))
    }
    fn for_each<F: FnMut(Self::Item)>(mut self, mut action: F) {
        if Self::SHUFFLED && is_stateless::<F>() {
            self.ignore_order()
        }
        self.fold((), move |(), item| action(item))
    }
    fn count(mut self) -> usize {
        if Self::SHUFFLED {
            self.ignore_order()
        }
        self.fold(0, |count, _| counted::<Self>(count, 1))
    }
    fn last(self) -> Option<Self::Item> {
        self.fold(None, |_, item| Some(item))
    }
    extremes! {
        max max_by max_by_key Greater;
        min min_by min_by_key Less;
    }

    fn sum<S: Sum<Self::Item>>(self) -> S {
        if Self::SHUFFLED && unordered::Summing::<Self, S>::APPLIES {
            return unordered::sum(self);
        }
        S::sum(self)
    }
    fn product<P: Product<Self::Item>>(self) -> P {
        P::product(self)
    }
    fn collect<B: FromIterator<Self::Item>>(self) -> B {
        B::from_iter(self)
    }
    fn partition<B: Default + Extend<Self::Item>, F: FnMut(&Self::Item) -> bool>(self, mut wanted: F) -> (B, B) {
        self.fold((B::default(), B::default()), move |(mut yes, mut no), item| {
            if wanted(&item) { yes.extend_one(item) } else { no.extend_one(item) }
            (yes, no)
        })
    }
    fn unzip<A, B, FromA: Default + Extend<A>, FromB: Default + Extend<B>>(self) -> (FromA, FromB)
    where
        Self: Iterator<Item = (A, B)>,
    {
        FromIterator::from_iter(self)
    }

    fn try_for_each<F: FnMut(Self::Item) -> R, R: Try<Output = ()>>(&mut self, mut action: F) -> R {
        self.try_fold((), move |(), item| action(item))
    }
    fn find_map<B, F: FnMut(Self::Item) -> Option<B>>(&mut self, mut function: F) -> Option<B> {
        self.walk((), move |(), item| stop_at(function(item))).break_value()
    }
    fn any<F: FnMut(Self::Item) -> bool>(&mut self, mut wanted: F) -> bool {
        self.walk((), move |(), item| if wanted(item) { Break(()) } else { Continue(()) }).is_break()
    }
    fn all<F: FnMut(Self::Item) -> bool>(&mut self, mut wanted: F) -> bool {
        self.walk((), move |(), item| if wanted(item) { Continue(()) } else { Break(()) }).is_continue()
    }
    fn position<P: FnMut(Self::Item) -> bool>(&mut self, mut wanted: P) -> Option<usize> {
        let step = move |index, item| if wanted(item) { Break(index) } else { Continue(counted::<Self>(index, 1)) };
        self.walk(0, step).break_value()
    }
    fn rposition<P: FnMut(Self::Item) -> bool>(&mut self, mut wanted: P) -> Option<usize>
    where
        Self: DoubleEndedIterator + ExactSizeIterator,
    {
        let length = self.len();
        let found = self.walk_back(length, move |after, item| {
            let index = position_in::<Self>(exact(after) - 1);
            if wanted(item) { Break(index) } else { Continue(index) }
        });
        found.break_value()
    }

    fn cmp<I: IntoIterator<Item = Self::Item>>(self, other: I) -> Ordering
    where
        Self::Item: Ord,
    {
        let differ = |one, other| match Ord::cmp(&one, &other) {
            Equal => None,
            order => Some(order),
        };
        match in_step(self, other.into_iter(), differ) {
            Continue(order) | Break(order) => order,
        }
    }
    fn partial_cmp<I: IntoIterator>(self, other: I) -> Option<Ordering>
    where
        Self::Item: PartialOrd<I::Item>,
    {
        let differ = |one: Self::Item, other: I::Item| match PartialOrd::partial_cmp(&one, &other) {
            Some(Equal) => None,
            order => Some(order),
        };
        match in_step(self, other.into_iter(), differ) {
            Continue(order) => Some(order),
            Break(order) => order,
        }
    }
    orderings! {
        lt Less,
        le Less | Equal,
        gt Greater,
        ge Greater | Equal,
    }
    fn eq<I: IntoIterator>(self, other: I) -> bool
    where
        Self::Item: PartialEq<I::Item>,
    {
        let other = other.into_iter();
        if Self::TRUSTED_LEN && I::IntoIter::TRUSTED_LEN {
            match (self.size_hint().1, other.size_hint().1) {
                (Some(one), Some(other)) if one == other => {}
                (None, None) => {}
                _ => return false,
            }
        }
        let differ = |one: Self::Item, other: I::Item| if PartialEq::eq(&one, &other) { None } else { Some(()) };
        if let Continue(Equal) = in_step(self, other, differ) { true } else { false }
    }
    fn ne<I: IntoIterator>(self, other: I) -> bool
    where
        Self::Item: PartialEq<I::Item>,
    {
        !Iterator::eq(self, other)
    }
    fn is_sorted(self) -> bool
    where
        Self::Item: PartialOrd,
    {
        self.is_sorted_by(|one, other| PartialOrd::le(one, other))
    }
    fn is_sorted_by<F: FnMut(&Self::Item, &Self::Item) -> bool>(mut self, mut ordered: F) -> bool {
        let Some(mut previous) = self.next() else { return true };
        self.all(move |item| {
            let holds = ordered(&previous, &item);
            if holds {
                previous = item
            }
            holds
        })
    }
    fn is_sorted_by_key<F: FnMut(Self::Item) -> K, K: PartialOrd>(self, key: F) -> bool {
        self.map(key).is_sorted()
    }

    fn by_ref(&mut self) -> &mut Self {
        self
    }
    fn rev(self) -> Rev<Self> {
        Rev(self)
    }
    fn fuse(self) -> Fuse<Self> {
        Fuse(Some(self))
    }
    fn map<B, F: FnMut(Self::Item) -> B>(self, function: F) -> Map<Self, F> {
        Map(self, function)
    }
    fn filter<P: FnMut(&Self::Item) -> bool>(self, wanted: P) -> Filter<Self, P> {
        Filter(self, wanted)
    }
    fn filter_map<B, F: FnMut(Self::Item) -> Option<B>>(self, function: F) -> FilterMap<Self, F> {
        FilterMap(self, function)
    }
    fn inspect<F>(self, action: F) -> Inspect<Self, F> {
        Inspect(self, action)
    }
    fn cloned<T>(self) -> Cloned<Self> {
        Cloned(self)
    }
    fn copied<T>(self) -> Copied<Self> {
        Copied(self)
    }
    fn zip<U: IntoIterator>(self, other: U) -> Zip<Self, U::IntoIter> {
        Zip(self, other.into_iter())
    }
    fn chain<U: IntoIterator>(self, other: U) -> Chain<Self, U::IntoIter> {
        Chain(Some(self), Some(other.into_iter()))
    }
    fn cycle(self) -> Cycle<Self>
    where
        Self: Clone,
    {
        Cycle { whole: Self::clone(&self), rest: self }
    }
    fn enumerate(self) -> Enumerate<Self> {
        Enumerate { inner: self, count: 0 }
    }
    fn take(self, left: usize) -> Take<Self> {
        Take { inner: self, left }
    }
    fn skip(self, left: usize) -> Skip<Self> {
        Skip { inner: self, left }
    }
    fn take_while<P>(self, wanted: P) -> TakeWhile<Self, P> {
        TakeWhile { inner: self, wanted, done: false }
    }
    fn skip_while<P>(self, unwanted: P) -> SkipWhile<Self, P> {
        SkipWhile { inner: self, unwanted, done: false }
    }
    fn map_while<B, F>(self, function: F) -> MapWhile<Self, F> {
        MapWhile(self, function)
    }
    fn scan<S, B, F>(self, state: S, function: F) -> Scan<Self, S, F> {
        Scan(self, function, state)
    }
    fn flat_map<U: IntoIterator, F: FnMut(Self::Item) -> U>(self, function: F) -> FlatMap<Self, U, F> {
        FlatMap(Flat::over(self.map(function)))
    }
    fn flatten(self) -> Flatten<Self>
    where
        Self::Item: IntoIterator,
    {
        Flatten(Flat::over(self))
    }
    fn peekable(self) -> Peekable<Self> {
        Peekable { inner: self, peeked: None }
    }
    fn step_by(self, step: usize) -> StepBy<Self> {
        if step == 0 {
            panic!("assertion failed: step != 0")
        }
        StepBy { inner: self, gap: less(step, 1), fresh: true }
    }
}

pub trait DoubleEndedIterator: Iterator {
    fn next_back(&mut self) -> Option<Self::Item>;
    /// Hidden, for `advance_back_by`.
    fn advance_back(&mut self, count: usize) -> usize {
        let mut left = count;
        while left > 0 && self.next_back().is_some() {
            left = less(left, 1);
        }
        left
    }
    backwards!(provided try_rfold);

    /// Hidden, and only for `RANDOM_ACCESS`: takes the item at `index`, and drops those after it uncomputed.
    /// This default suits an iterator that is `PURE`.
    fn cut_at(&mut self, index: usize) -> Option<Self::Item> {
        let after = less(less(self.size_hint().0, index), 1);
        self.nth_back(after)
    }
}

pub trait ExactSizeIterator: Iterator {
    fn len(&self) -> usize {
        match self.size_hint() {
            (length, _) if Self::TRUSTED_LEN || Self::PURE => length,
            (length, Some(upper)) if upper == length => length,
            _ => panic!("assertion `left == right` failed"),
        }
    }
}
