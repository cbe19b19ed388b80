//! The adapters in which a closure decides which items are left.

use crate::facts::is_stateless;
use crate::iter::*;
use crate::iteration::*;
use crate::ops::ControlFlow::*;
use crate::prelude::*;

drops_as_real!();

clones! {
    [I: Clone, P: Clone] Filter<I, P> { 0 1 }
    [I: Clone, F: Clone] FilterMap<I, F> { 0 1 }
    [I: Clone, F: Clone] MapWhile<I, F> { 0 1 }
    [I: Clone, S: Clone, F: Clone] Scan<I, S, F> { 0 1 2 }
    [I: Clone, P: Clone] TakeWhile<I, P> { inner wanted } + { done }
    [I: Clone, P: Clone] SkipWhile<I, P> { inner unwanted } + { done }
}

fn at_most<I: Iterator>(items: &I) -> Hint {
    (0, items.size_hint().1)
}

macro_rules! filter {
    ($next:ident $nth:ident $advance:ident $walk:ident $fold:ident $find:ident) => {
        fn $next(&mut self) -> Option<I::Item> {
            self.0.$find(&mut self.1)
        }
        walk!($walk(self, start, step) {
            let Filter(inner, wanted) = self;
            inner.$walk(start, move |total, item| if wanted(&item) { step(total, item) } else { Continue(total) })
        });
        fold!($fold(self, start, step) {
            let Filter(inner, mut wanted) = self;
            inner.$fold(start, move |total, item| if wanted(&item) { step(total, item) } else { total })
        });
    };
}

impl<I: Iterator, P: FnMut(&I::Item) -> bool> Iterator for Filter<I, P> {
    type Item = I::Item;
    facts!(I: FUSED, ONE_SHOT);
    facts!(I: QUIET_HINT, COUNTABLE);
    open_order!(I if is_stateless::<P>());
    forwards!(filter);
    fn size_hint(&self) -> Hint {
        at_most(&self.0)
    }
    fn count(mut self) -> usize {
        if Self::SHUFFLED {
            self.ignore_order()
        }
        let Filter(inner, mut wanted) = self;
        let promised = if I::QUIET_HINT { None } else { inner.size_hint().1 };
        let hits = inner.map(move |item| wanted(&item));
        let count = hits.fold(0, |count, hit| if hit { counted::<I>(count, 1) } else { count });
        if let Some(promised) = promised {
            checked::<usize>(exact(promised) - exact(count), "subtract");
        }
        count
    }
}

impl<I: DoubleEndedIterator, P: FnMut(&I::Item) -> bool> DoubleEndedIterator for Filter<I, P> {
    backwards!(filter);
}

macro_rules! filter_map {
    ($next:ident $nth:ident $advance:ident $walk:ident $fold:ident $find:ident) => {
        walk!($walk(self, start, step) {
            let FilterMap(inner, function) = self;
            inner.$walk(start, move |total, item| match function(item) {
                Some(item) => step(total, item),
                None => Continue(total),
            })
        });
        fold!($fold(self, start, step) {
            let FilterMap(inner, mut function) = self;
            inner.$fold(start, move |total, item| match function(item) {
                Some(item) => step(total, item),
                None => total,
            })
        });
    };
}

impl<B, I: Iterator, F: FnMut(I::Item) -> Option<B>> Iterator for FilterMap<I, F> {
    type Item = B;
    facts!(I: FUSED, ONE_SHOT);
    facts!(I: QUIET_HINT, COUNTABLE);
    open_order!(I if is_stateless::<F>());
    forwards!(filter_map);
    fn next(&mut self) -> Option<B> {
        self.0.find_map(&mut self.1)
    }
    fn size_hint(&self) -> Hint {
        at_most(&self.0)
    }
}

impl<B, I: DoubleEndedIterator, F: FnMut(I::Item) -> Option<B>> DoubleEndedIterator for FilterMap<I, F> {
    backwards!(filter_map);
    fn next_back(&mut self) -> Option<B> {
        self.walk_back((), |(), item| Break(item)).break_value()
    }
}

/// An adapter that ends, for now, at the first item of which `$result` is `None`.
macro_rules! until_none {
    ($fields:pat => $inner:ident, |$item:ident| $result:expr) => {
        type Item = B;
        const FUSED: bool = false;
        facts!(I: QUIET_HINT, COUNTABLE);
        fn next(&mut self) -> Option<B> {
            let $fields = self;
            let $item = some!($inner.next());
            $result
        }
        fn size_hint(&self) -> Hint {
            at_most(&self.0)
        }
        walk!(walk(self, start, step) {
            let $fields = self;
            unnested($inner.walk(start, move |total, $item| match $result {
                Some(item) => nested(step(total, item)),
                None => Break(Continue(total)),
            }))
        });
        fold!(fold by walk);
    };
}

impl<B, I: Iterator, F: FnMut(I::Item) -> Option<B>> Iterator for MapWhile<I, F> {
    until_none!(MapWhile(inner, function) => inner, |item| function(item));
}

impl<B, I: Iterator, S, F: FnMut(&mut S, I::Item) -> Option<B>> Iterator for Scan<I, S, F> {
    until_none!(Scan(inner, function, state) => inner, |item| function(state, item));
}

impl<I: Iterator, P: FnMut(&I::Item) -> bool> Iterator for TakeWhile<I, P> {
    type Item = I::Item;
    facts!(I: FUSED);
    facts!(I: QUIET_HINT, COUNTABLE);
    fn next(&mut self) -> Option<I::Item> {
        if self.done {
            return None;
        }
        let item = some!(self.inner.next());
        self.done = !(self.wanted)(&item);
        if self.done {
            None
        } else {
            Some(item)
        }
    }
    fn size_hint(&self) -> Hint {
        if self.done {
            exactly(0)
        } else {
            at_most(&self.inner)
        }
    }
    walk!(walk(self, start, step) {
        let TakeWhile { inner, wanted, done } = self;
        if *done {
            return Continue(start);
        }
        unnested(inner.walk(start, move |total, item| {
            *done = !wanted(&item);
            if *done { Break(Continue(total)) } else { nested(step(total, item)) }
        }))
    });
    fold!(fold by walk);
}

impl<I: Iterator, P: FnMut(&I::Item) -> bool> Iterator for SkipWhile<I, P> {
    type Item = I::Item;
    facts!(I: FUSED);
    facts!(I: QUIET_HINT, COUNTABLE);
    fn next(&mut self) -> Option<I::Item> {
        let SkipWhile { inner, unwanted, done } = self;
        inner.find(move |item| {
            *done = *done || !unwanted(item);
            *done
        })
    }
    fn size_hint(&self) -> Hint {
        at_most(&self.inner)
    }
    walk!(walk(self, start, step) {
        let mut total = start;
        if !self.done {
            let Some(first) = self.next() else { return Continue(total) };
            total = go!(step(total, first));
        }
        self.inner.walk(total, step)
    });
    fold!(fold(self, start, step) {
        let mut total = start;
        if !self.done {
            let Some(first) = self.next() else { return total };
            total = step(total, first);
        }
        self.inner.fold(total, step)
    });
}
