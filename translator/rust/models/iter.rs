use crate::cmp;
use crate::ops::{ControlFlow, Try};
use crate::prelude::*;

// The adapters' impls are in `adapters`.
pub struct Rev<I>(pub I);
pub struct Map<I, F>(pub I, pub F);
pub struct Filter<I, P>(pub I, pub P);
pub struct FilterMap<I, F>(pub I, pub F);
pub struct MapWhile<I, F>(pub I, pub F);
pub struct Scan<I, S, F>(pub I, pub S, pub F);
pub struct Inspect<I, F>(pub I, pub F);
pub struct Cloned<I>(pub I);
pub struct Copied<I>(pub I);
pub struct Zip<A, B>(pub A, pub B);
pub struct Chain<A, B>(pub Option<A>, pub Option<B>);

pub struct Enumerate<I> {
    pub inner: I,
    pub count: usize,
}

pub struct Take<I> {
    pub inner: I,
    pub left: usize,
}

pub struct Skip<I> {
    pub inner: I,
    pub left: usize,
}

pub struct TakeWhile<I, P> {
    pub inner: I,
    pub wanted: P,
    pub done: bool,
}

pub struct Peekable<I: Iterator> {
    pub inner: I,
    pub peeked: Option<Option<I::Item>>,
}

pub struct SkipWhile<I, P> {
    pub inner: I,
    pub unwanted: P,
    pub done: bool,
}

pub struct FlatMap<I, U: IntoIterator, F> {
    pub outer: I,
    pub function: F,
    pub inner: Option<U::IntoIter>,
    pub done: bool,
}

pub struct Flatten<I: Iterator>
where
    I::Item: IntoIterator,
{
    pub outer: I,
    pub inner: Option<<I::Item as IntoIterator>::IntoIter>,
    pub done: bool,
}

pub struct Once<T>(pub Option<T>);

pub fn once<T>(item: T) -> Once<T> {
    Once(Some(item))
}

pub struct Empty<T>(pub Option<T>);

pub fn empty<T>() -> Empty<T> {
    Empty(None)
}

pub struct Successors<T, F>(pub Option<T>, pub F);

pub fn successors<T, F>(first: Option<T>, next: F) -> Successors<T, F> {
    Successors(first, next)
}

pub trait FromIterator<A> {
    fn from_iter<I: IntoIterator<Item = A>>(items: I) -> Self;
}

pub struct FromFn<F>(pub F);

pub fn from_fn<T, F: FnMut() -> Option<T>>(next: F) -> FromFn<F> {
    FromFn(next)
}

pub struct RepeatWith<F>(pub F);

pub fn repeat_with<T, F: FnMut() -> T>(next: F) -> RepeatWith<F> {
    RepeatWith(next)
}

pub fn zip<A: IntoIterator, B: IntoIterator>(one: A, other: B) -> Zip<A::IntoIter, B::IntoIter> {
    one.into_iter().zip(other)
}

pub struct StepBy<I> {
    pub inner: I,
    pub gap: usize,
    pub fresh: bool,
}

pub trait IntoIterator {
    type Item;
    type IntoIter: Iterator<Item = Self::Item>;
    fn into_iter(self) -> Self::IntoIter;
}

impl<I: Iterator> IntoIterator for I {
    type Item = I::Item;
    type IntoIter = I;
    fn into_iter(self) -> I {
        self
    }
}

pub trait Iterator: Sized {
    type Item;
    fn next(&mut self) -> Option<Self::Item>;

    fn nth(&mut self, skipped: usize) -> Option<Self::Item> {
        let mut left = skipped;
        loop {
            match self.next() {
                Some(_) if left > 0 => left -= 1,
                item => return item,
            }
        }
    }
    fn fold<B, F: FnMut(B, Self::Item) -> B>(mut self, start: B, mut step: F) -> B {
        let mut total = start;
        while let Some(item) = self.next() {
            total = step(total, item);
        }
        total
    }
    fn reduce<F: FnMut(Self::Item, Self::Item) -> Self::Item>(mut self, step: F) -> Option<Self::Item> {
        self.next().map(|first| self.fold(first, step))
    }
    fn for_each<F: FnMut(Self::Item)>(self, mut action: F) {
        self.fold((), |(), item| action(item))
    }
    fn count(self) -> usize {
        self.fold(0, |count, _| count + 1)
    }
    fn last(self) -> Option<Self::Item> {
        self.fold(None, |_, item| Some(item))
    }
    fn sum<S: Sum<Self::Item>>(self) -> S {
        S::sum(self)
    }
    fn product<P: Product<Self::Item>>(self) -> P {
        P::product(self)
    }
    fn max(self) -> Option<Self::Item>
    where
        Self::Item: Ord,
    {
        self.reduce(|best, item| if Ord::cmp(&best, &item).is_gt() { best } else { item })
    }
    fn min(self) -> Option<Self::Item>
    where
        Self::Item: Ord,
    {
        self.reduce(|best, item| if Ord::cmp(&best, &item).is_gt() { item } else { best })
    }
    fn max_by<F: FnMut(&Self::Item, &Self::Item) -> Ordering>(self, mut compare: F) -> Option<Self::Item> {
        self.reduce(|best, item| cmp::max_by(best, item, &mut compare))
    }
    fn min_by<F: FnMut(&Self::Item, &Self::Item) -> Ordering>(self, mut compare: F) -> Option<Self::Item> {
        self.reduce(|best, item| cmp::min_by(best, item, &mut compare))
    }
    fn max_by_key<K: Ord, F: FnMut(&Self::Item) -> K>(self, mut key: F) -> Option<Self::Item> {
        self.map(|item| (key(&item), item)).max_by(|one, other| K::cmp(&one.0, &other.0)).map(|best| best.1)
    }
    fn min_by_key<K: Ord, F: FnMut(&Self::Item) -> K>(self, mut key: F) -> Option<Self::Item> {
        self.map(|item| (key(&item), item)).min_by(|one, other| K::cmp(&one.0, &other.0)).map(|best| best.1)
    }
    fn collect<B: FromIterator<Self::Item>>(self) -> B {
        B::from_iter(self)
    }
    fn try_fold<B, F: FnMut(B, Self::Item) -> R, R: Try<Output = B>>(&mut self, start: B, mut step: F) -> R {
        let mut total = start;
        while let Some(item) = self.next() {
            match step(total, item).branch() {
                ControlFlow::Continue(next) => total = next,
                ControlFlow::Break(residual) => return R::from_residual(residual),
            }
        }
        R::from_output(total)
    }
    fn try_for_each<F: FnMut(Self::Item) -> R, R: Try<Output = ()>>(&mut self, mut action: F) -> R {
        self.try_fold((), |(), item| action(item))
    }
    fn find_map<B, F: FnMut(Self::Item) -> Option<B>>(&mut self, mut function: F) -> Option<B> {
        while let Some(item) = self.next() {
            if let found @ Some(_) = function(item) {
                return found;
            }
        }
        None
    }
    fn find<P: FnMut(&Self::Item) -> bool>(&mut self, mut wanted: P) -> Option<Self::Item> {
        self.find_map(|item| if wanted(&item) { Some(item) } else { None })
    }
    fn any<F: FnMut(Self::Item) -> bool>(&mut self, mut wanted: F) -> bool {
        while let Some(item) = self.next() {
            if wanted(item) {
                return true;
            }
        }
        false
    }
    fn all<F: FnMut(Self::Item) -> bool>(&mut self, mut wanted: F) -> bool {
        !self.any(|item| !wanted(item))
    }
    fn position<P: FnMut(Self::Item) -> bool>(&mut self, mut wanted: P) -> Option<usize> {
        let mut index = 0;
        while let Some(item) = self.next() {
            if wanted(item) {
                return Some(index);
            }
            index += 1;
        }
        None
    }

    fn by_ref(&mut self) -> &mut Self {
        self
    }
    fn rev(self) -> Rev<Self> {
        Rev(self)
    }
    fn map<B, F: FnMut(Self::Item) -> B>(self, function: F) -> Map<Self, F> {
        Map(self, function)
    }
    fn filter<P>(self, wanted: P) -> Filter<Self, P> {
        Filter(self, wanted)
    }
    fn filter_map<B, F>(self, function: F) -> FilterMap<Self, F> {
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
        Scan(self, state, function)
    }
    fn flat_map<U: IntoIterator, F>(self, function: F) -> FlatMap<Self, U, F> {
        FlatMap { outer: self, function, inner: None, done: false }
    }
    fn flatten(self) -> Flatten<Self>
    where
        Self::Item: IntoIterator,
    {
        Flatten { outer: self, inner: None, done: false }
    }
    fn peekable(self) -> Peekable<Self> {
        Peekable { inner: self, peeked: None }
    }
    fn step_by(self, step: usize) -> StepBy<Self> {
        if step == 0 {
            panic!("assertion failed: step != 0")
        }
        StepBy { inner: self, gap: step - 1, fresh: true }
    }
}

pub trait DoubleEndedIterator: Iterator {
    fn next_back(&mut self) -> Option<Self::Item>;

    fn nth_back(&mut self, skipped: usize) -> Option<Self::Item> {
        let mut left = skipped;
        loop {
            match self.next_back() {
                Some(_) if left > 0 => left -= 1,
                item => return item,
            }
        }
    }
}

pub trait ExactSizeIterator: Iterator {
    fn len(&self) -> usize;
}

macro_rules! totals {
    ($($trait:ident $method:ident $start:literal $operator:ident $operate:ident;)*) => {$(
        pub trait $trait<A = Self> {
            fn $method<I: Iterator<Item = A>>(items: I) -> Self;
        }
        impl<T> $trait for Int<T> {
            fn $method<I: Iterator<Item = Self>>(items: I) -> Self {
                items.fold(narrow($start), <Self as crate::ops::$operator>::$operate)
            }
        }
        impl<'a, T> $trait<&'a Int<T>> for Int<T> {
            fn $method<I: Iterator<Item = &'a Self>>(items: I) -> Self {
                items.fold(narrow($start), <Self as crate::ops::$operator<&Self>>::$operate)
            }
        }
    )*};
}

totals! {
    Sum sum 0 Add add;
    Product product 1 Mul mul;
}
