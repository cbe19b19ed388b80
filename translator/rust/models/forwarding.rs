//! The adapters and pointers that hand on the items of one iterator as they are.

use crate::iter::*;
use crate::iteration::*;
use crate::joining::{count_of, hint_of, last_of};
use crate::ops::ControlFlow::*;
use crate::prelude::*;

drops_as_real!();

clones! {
    [I: Clone] Rev<I> { 0 }
    [I: Clone] Fuse<I> { 0 }
    [T: Clone, I: Clone + Iterator<Item = T>] Peekable<I> { inner peeked }
}

macro_rules! pointer {
    ($next:ident $nth:ident $advance:ident $walk:ident $fold:ident $find:ident) => {
        fn $next(&mut self) -> Option<I::Item> {
            I::$next(&mut **self)
        }
        fn $nth(&mut self, skipped: usize) -> Option<I::Item> {
            I::$nth(&mut **self, skipped)
        }
    };
}

macro_rules! reference {
    ($next:ident $nth:ident $advance:ident $walk:ident $fold:ident $find:ident) => {
        pointer!($next $nth $advance $walk $fold $find);
        fn $advance(&mut self, count: usize) -> usize {
            I::$advance(&mut **self, count)
        }
        walk!($walk(self, start, step) { I::$walk(&mut **self, start, step) });
        fold!($fold(self, start, step) {
            finished(I::$walk(self, start, move |total, item| Continue(step(total, item))))
        });
    };
}

macro_rules! pointers {
    ($($pointer:ty, $methods:ident { $($more:tt)* })*) => {$(
        impl<I: Iterator + ?Sized> Iterator for $pointer {
            type Item = I::Item;
            forwards!($methods);
            fn size_hint(&self) -> Hint {
                I::size_hint(&**self)
            }
            $($more)*
        }
        impl<I: DoubleEndedIterator + ?Sized> DoubleEndedIterator for $pointer {
            backwards!($methods);
        }
        impl<I: ExactSizeIterator + ?Sized> ExactSizeIterator for $pointer {
            fn len(&self) -> usize {
                I::len(&**self)
            }
        }
    )*};
}

pointers! {
    &mut I, reference {
        facts!(I: TRUSTED_LEN, FUSED, ONE_SHOT);
        facts!(I: QUIET_HINT, COUNTABLE);
    }
    Box<I>, pointer {
        facts!(I: FUSED);
        facts!(I: QUIET_HINT, COUNTABLE);
        fn last(self) -> Option<I::Item> {
            if is_object::<I>() { self.fold(None, |_, item| Some(item)) } else { I::last(*self) }
        }
    }
}

macro_rules! reversed {
    (
        $next:ident $nth:ident $advance:ident $walk:ident $fold:ident $find:ident
        $to_next:ident $to_nth:ident $to_advance:ident $to_walk:ident $to_fold:ident $to_find:ident
    ) => {
        fn $next(&mut self) -> Option<I::Item> {
            self.0.$to_next()
        }
        fn $nth(&mut self, skipped: usize) -> Option<I::Item> {
            self.0.$to_nth(skipped)
        }
        fn $advance(&mut self, count: usize) -> usize {
            self.0.$to_advance(count)
        }
        fn $find<P: FnMut(&I::Item) -> bool>(&mut self, wanted: P) -> Option<I::Item> {
            self.0.$to_find(wanted)
        }
        walk!($walk(self, start, step) { self.0.$to_walk(start, step) });
        fold!($fold(self, start, step) { self.0.$to_fold(start, step) });
    };
}

impl<I: DoubleEndedIterator> Iterator for Rev<I> {
    type Item = I::Item;
    facts!(I: TRUSTED_LEN, FUSED, PURE);
    facts!(I: QUIET_HINT, COUNTABLE);
    forwards!(reversed next_back nth_back advance_back walk_back rfold rfind);
    fn size_hint(&self) -> Hint {
        self.0.size_hint()
    }
}

impl<I: DoubleEndedIterator> DoubleEndedIterator for Rev<I> {
    backwards!(reversed next nth advance walk fold find);
}

impl<I: DoubleEndedIterator + ExactSizeIterator> ExactSizeIterator for Rev<I> {
    fn len(&self) -> usize {
        self.0.len()
    }
}

impl<I: Iterator> Fuse<I> {
    /// An iterator that says that it is fused is believed, and so is asked again after its end.
    fn ask<F: FnOnce(&mut I) -> Option<I::Item>>(&mut self, ask: F) -> Option<I::Item> {
        if I::FUSED {
            ask(some!(&mut self.0))
        } else {
            ask_or_clear(&mut self.0, ask)
        }
    }
}

macro_rules! fuse {
    ($next:ident $nth:ident $advance:ident $walk:ident $fold:ident $find:ident) => {
        fn $next(&mut self) -> Option<I::Item> {
            self.ask(|inner| I::$next(inner))
        }
        fn $nth(&mut self, skipped: usize) -> Option<I::Item> {
            self.ask(move |inner| I::$nth(inner, skipped))
        }
        fn $find<P: FnMut(&I::Item) -> bool>(&mut self, wanted: P) -> Option<I::Item> {
            self.ask(move |inner| I::$find(inner, wanted))
        }
        walk!($walk(self, start, step) {
            let Some(inner) = &mut self.0 else { return Continue(start) };
            let total = go!(I::$walk(inner, start, step));
            if !I::FUSED {
                self.0 = None
            }
            Continue(total)
        });
        fold!($fold(self, start, step) { if let Some(inner) = self.0 { inner.$fold(start, step) } else { start } });
    };
}

impl<I: Iterator> Iterator for Fuse<I> {
    type Item = I::Item;
    facts!(I: RANDOM_ACCESS, RANDOM_FOLD, TRUSTED_LEN, PURE);
    facts!(I: QUIET_HINT, COUNTABLE);
    facts!(FUSED);
    forwards!(fuse);
    fn size_hint(&self) -> Hint {
        hint_of(&self.0)
    }
    fn count(self) -> usize {
        count_of(self.0)
    }
    fn last(self) -> Option<I::Item> {
        last_of(self.0)
    }
}

impl<I: DoubleEndedIterator> DoubleEndedIterator for Fuse<I> {
    backwards!(fuse);
    fn cut_at(&mut self, index: usize) -> Option<I::Item> {
        I::cut_at(some!(&mut self.0), index)
    }
}

impl<I: ExactSizeIterator> ExactSizeIterator for Fuse<I> {
    fn len(&self) -> usize {
        if let Some(inner) = &self.0 {
            I::len(inner)
        } else {
            0
        }
    }
}

impl<I: Iterator> Peekable<I> {
    fn fetched(&mut self) -> &mut Option<I::Item> {
        let inner = &mut self.inner;
        self.peeked.get_or_insert_with(|| I::next(inner))
    }
    pub fn peek(&mut self) -> Option<&I::Item> {
        self.fetched().as_ref()
    }
    pub fn peek_mut(&mut self) -> Option<&mut I::Item> {
        self.fetched().as_mut()
    }
    pub fn next_if_map<R, F: FnOnce(I::Item) -> Result<R, I::Item>>(&mut self, function: F) -> Option<R> {
        self.peeked = Some(match self.next().map(function) {
            Some(Ok(result)) => return Some(result),
            Some(Err(item)) => Some(item),
            None => None,
        });
        None
    }
    pub fn next_if_map_mut<R, F: FnOnce(&mut I::Item) -> Option<R>>(&mut self, function: F) -> Option<R> {
        self.next_if_map(move |mut item| function(&mut item).ok_or(item))
    }
    pub fn next_if<F: FnOnce(&I::Item) -> bool>(&mut self, wanted: F) -> Option<I::Item> {
        self.next_if_map(move |item| if wanted(&item) { Ok(item) } else { Err(item) })
    }
    pub fn next_if_eq<T: ?Sized>(&mut self, expected: &T) -> Option<I::Item>
    where
        I::Item: PartialEq<T>,
    {
        self.next_if(move |item| PartialEq::eq(item, expected))
    }
}

impl<I: Iterator> Iterator for Peekable<I> {
    type Item = I::Item;
    facts!(I: TRUSTED_LEN, FUSED);
    facts!(I: QUIET_HINT, COUNTABLE);
    fn next(&mut self) -> Option<I::Item> {
        if let Some(item) = self.peeked.take() {
            item
        } else {
            self.inner.next()
        }
    }
    fn nth(&mut self, skipped: usize) -> Option<I::Item> {
        let skipped = match self.peeked.take() {
            Some(Some(_)) if skipped > 0 => less(skipped, 1),
            Some(item) => return item,
            None => skipped,
        };
        self.inner.nth(skipped)
    }
    fn size_hint(&self) -> Hint {
        match &self.peeked {
            Some(None) => exactly(0),
            peeked => added(self.inner.size_hint(), exactly(if peeked.is_some() { 1 } else { 0 })),
        }
    }
    fn count(self) -> usize {
        match self.peeked {
            Some(None) => 0,
            peeked => (if peeked.is_some() { 1 } else { 0 }) + self.inner.count(),
        }
    }
    fn last(self) -> Option<I::Item> {
        match self.peeked {
            Some(None) => None,
            peeked => self.inner.last().or(peeked.flatten()),
        }
    }
    walk!(walk(self, start, step) {
        let total = match self.peeked.take() {
            Some(None) => return Continue(start),
            Some(Some(item)) => go!(step(start, item)),
            None => start,
        };
        self.inner.walk(total, step)
    });
    fold!(fold(self, start, step) {
        let total = match self.peeked {
            Some(None) => return start,
            Some(Some(item)) => step(start, item),
            None => start,
        };
        self.inner.fold(total, step)
    });
}

impl<I: DoubleEndedIterator> DoubleEndedIterator for Peekable<I> {
    fn next_back(&mut self) -> Option<I::Item> {
        if let Some(None) = self.peeked {
            return None;
        }
        if let item @ Some(_) = self.inner.next_back() {
            item
        } else {
            some!(&mut self.peeked).take()
        }
    }
    walk!(walk_back(self, start, step) {
        let total = if let Some(None) = self.peeked { start } else { go!(self.inner.walk_back(start, &mut step)) };
        if let Some(Some(item)) = self.peeked.take() { step(total, item) } else { Continue(total) }
    });
    fold!(rfold(self, start, step) {
        match self.peeked {
            Some(None) => start,
            Some(Some(item)) => {
                let total = self.inner.rfold(start, &mut step);
                step(total, item)
            }
            None => self.inner.rfold(start, step),
        }
    });
}

impl<I: ExactSizeIterator> ExactSizeIterator for Peekable<I> {}
