use crate::iter::*;
use crate::prelude::*;

macro_rules! pointers {
    ($($pointer:ty),*) => {$(
        impl<I: Iterator> Iterator for $pointer {
            type Item = I::Item;
            fn next(&mut self) -> Option<I::Item> {
                I::next(&mut **self)
            }
            fn nth(&mut self, skipped: usize) -> Option<I::Item> {
                I::nth(&mut **self, skipped)
            }
        }
    )*};
}

pointers!(&mut I, Box<I>);

impl<I: Iterator, F: FnMut(&I::Item)> Iterator for Inspect<I, F> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> {
        self.0.next().inspect(&mut self.1)
    }
}

impl<T, F: FnMut() -> T> Iterator for RepeatWith<F> {
    type Item = T;
    fn next(&mut self) -> Option<T> {
        Some((self.0)())
    }
}

impl<I: DoubleEndedIterator> Iterator for Rev<I> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> {
        self.0.next_back()
    }
    fn nth(&mut self, skipped: usize) -> Option<I::Item> {
        self.0.nth_back(skipped)
    }
}

impl<I: DoubleEndedIterator> DoubleEndedIterator for Rev<I> {
    fn next_back(&mut self) -> Option<I::Item> {
        self.0.next()
    }
    fn nth_back(&mut self, skipped: usize) -> Option<I::Item> {
        self.0.nth(skipped)
    }
}

impl<I: Iterator> Iterator for StepBy<I> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> {
        let skipped = if self.fresh { 0 } else { self.gap };
        self.fresh = false;
        self.inner.nth(skipped)
    }
}

impl<I: DoubleEndedIterator + ExactSizeIterator> DoubleEndedIterator for StepBy<I> {
    fn next_back(&mut self) -> Option<I::Item> {
        let (left, step) = (exact(self.inner.len()), exact(self.gap) + 1);
        self.inner.nth_back(narrow(if self.fresh { (left + step - 1) % step } else { left % step }))
    }
}

impl<B, I: Iterator, F: FnMut(I::Item) -> B> Iterator for Map<I, F> {
    type Item = B;
    fn next(&mut self) -> Option<B> {
        self.0.next().map(&mut self.1)
    }
}

impl<B, I: DoubleEndedIterator, F: FnMut(I::Item) -> B> DoubleEndedIterator for Map<I, F> {
    fn next_back(&mut self) -> Option<B> {
        self.0.next_back().map(&mut self.1)
    }
}

impl<I: Iterator, P: FnMut(&I::Item) -> bool> Iterator for Filter<I, P> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> {
        self.0.find(&mut self.1)
    }
}

impl<I: DoubleEndedIterator, P: FnMut(&I::Item) -> bool> DoubleEndedIterator for Filter<I, P> {
    fn next_back(&mut self) -> Option<I::Item> {
        loop {
            match self.0.next_back() {
                Some(item) if !(self.1)(&item) => {}
                item => return item,
            }
        }
    }
}

impl<B, I: Iterator, F: FnMut(I::Item) -> Option<B>> Iterator for FilterMap<I, F> {
    type Item = B;
    fn next(&mut self) -> Option<B> {
        self.0.find_map(&mut self.1)
    }
}

impl<'a, T: Clone + 'a, I: Iterator<Item = &'a T>> Iterator for Cloned<I> {
    type Item = T;
    fn next(&mut self) -> Option<T> {
        self.0.next().cloned()
    }
}

impl<'a, T: Copy + 'a, I: Iterator<Item = &'a T>> Iterator for Copied<I> {
    type Item = T;
    fn next(&mut self) -> Option<T> {
        self.0.next().copied()
    }
}

impl<A: Iterator, B: Iterator> Iterator for Zip<A, B> {
    type Item = (A::Item, B::Item);
    fn next(&mut self) -> Option<Self::Item> {
        let Some(one) = self.0.next() else { return None };
        let Some(other) = self.1.next() else { return None };
        Some((one, other))
    }
}

impl<A: Iterator, B: Iterator<Item = A::Item>> Iterator for Chain<A, B> {
    type Item = A::Item;
    fn next(&mut self) -> Option<A::Item> {
        if let Some(first) = &mut self.0 {
            if let item @ Some(_) = first.next() {
                return item;
            }
            self.0 = None;
        }
        if let Some(second) = &mut self.1 { second.next() } else { None }
    }
}

impl<I: Iterator> Iterator for Enumerate<I> {
    type Item = (usize, I::Item);
    fn next(&mut self) -> Option<Self::Item> {
        let Some(item) = self.inner.next() else { return None };
        let index = self.count;
        self.count += 1;
        Some((index, item))
    }
}

impl<I: Iterator> Iterator for Take<I> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> {
        if self.left == 0 {
            return None;
        }
        self.left -= 1;
        self.inner.next()
    }
}

impl<I: Iterator> Iterator for Skip<I> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> {
        if self.left == 0 { self.inner.next() } else { self.inner.nth(replace(&mut self.left, 0)) }
    }
}

impl<I: Iterator, P: FnMut(&I::Item) -> bool> Iterator for TakeWhile<I, P> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> {
        if self.done {
            return None;
        }
        let Some(item) = self.inner.next() else { return None };
        self.done = !(self.wanted)(&item);
        if self.done { None } else { Some(item) }
    }
}

impl<I: Iterator> Peekable<I> {
    pub fn peek(&mut self) -> Option<&I::Item> {
        let inner = &mut self.inner;
        self.peeked.get_or_insert_with(|| inner.next()).as_ref()
    }
}

impl<I: Iterator> Iterator for Peekable<I> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> {
        if let Some(item) = replace(&mut self.peeked, None) { item } else { self.inner.next() }
    }
}

impl<T, F: FnMut() -> Option<T>> Iterator for FromFn<F> {
    type Item = T;
    fn next(&mut self) -> Option<T> {
        (self.0)()
    }
}

impl<T> Iterator for Once<T> {
    type Item = T;
    fn next(&mut self) -> Option<T> {
        self.0.take()
    }
}

impl<T> Iterator for Empty<T> {
    type Item = T;
    fn next(&mut self) -> Option<T> {
        None
    }
}

impl<T, F: FnMut(&T) -> Option<T>> Iterator for Successors<T, F> {
    type Item = T;
    fn next(&mut self) -> Option<T> {
        let Some(item) = self.0.take() else { return None };
        self.0 = (self.1)(&item);
        Some(item)
    }
}

impl<I: Iterator, P: FnMut(&I::Item) -> bool> Iterator for SkipWhile<I, P> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> {
        loop {
            let Some(item) = self.inner.next() else { return None };
            if self.done || !(self.unwanted)(&item) {
                self.done = true;
                return Some(item);
            }
        }
    }
}

impl<B, I: Iterator, F: FnMut(I::Item) -> Option<B>> Iterator for MapWhile<I, F> {
    type Item = B;
    fn next(&mut self) -> Option<B> {
        self.0.next().and_then(&mut self.1)
    }
}

impl<B, I: Iterator, S, F: FnMut(&mut S, I::Item) -> Option<B>> Iterator for Scan<I, S, F> {
    type Item = B;
    fn next(&mut self) -> Option<B> {
        let Some(item) = self.0.next() else { return None };
        (self.2)(&mut self.1, item)
    }
}

macro_rules! next_of_inner {
    ($nested:ident, $item:ident => $items:expr) => {{
        while !$nested.done {
            if let Some(item) = $nested.inner.as_mut().and_then(Iterator::next) {
                return Some(item);
            }
            $nested.inner = if let Some($item) = $nested.outer.next() { Some($items.into_iter()) } else { None };
            $nested.done = $nested.inner.is_none();
        }
        None
    }};
}

impl<I: Iterator, U: IntoIterator, F: FnMut(I::Item) -> U> Iterator for FlatMap<I, U, F> {
    type Item = U::Item;
    fn next(&mut self) -> Option<U::Item> {
        next_of_inner!(self, item => (self.function)(item))
    }
}

impl<U: IntoIterator, I: Iterator<Item = U>> Iterator for Flatten<I> {
    type Item = U::Item;
    fn next(&mut self) -> Option<U::Item> {
        next_of_inner!(self, items => items)
    }
}
