//! The adapters that leave out items by their position.

use crate::iter::*;
use crate::iteration::*;
use crate::ops::ControlFlow::{self, *};
use crate::prelude::*;

drops_as_real!();

clones! {
    [I: Clone] Take<I> { inner } + { left }
    [I: Clone] Skip<I> { inner } + { left }
    [I: Clone] StepBy<I> { inner } + { gap fresh }
}

impl<I: ExactSizeIterator> ExactSizeIterator for Take<I> {}
impl<I: ExactSizeIterator> ExactSizeIterator for Skip<I> {}
impl<I: ExactSizeIterator> ExactSizeIterator for StepBy<I> {}
impl<T: Clone> ExactSizeIterator for Take<Repeat<T>> {}
impl<T, F: FnMut() -> T> ExactSizeIterator for Take<RepeatWith<F>> {}

/// Whether there were that many items to drop.
fn dropped<I: Iterator>(items: &mut I, count: usize) -> bool {
    count == 0 || I::nth(items, less(count, 1)).is_some()
}

fn dropped_back<I: DoubleEndedIterator>(items: &mut I, count: usize) -> bool {
    count == 0 || I::nth_back(items, less(count, 1)).is_some()
}

/// Counts an item off, and ends the walk after the last.
fn rationed<X, B>(left: &mut usize, flow: ControlFlow<X, B>) -> Nested<X, B> {
    *left = less(*left, 1);
    if *left == 0 {
        Break(flow)
    } else {
        nested(flow)
    }
}

impl<I: Iterator> Iterator for Take<I> {
    type Item = I::Item;
    facts!(I: TRUSTED_LEN, FUSED, PURE);
    facts!(I: QUIET_HINT, COUNTABLE);
    fn next(&mut self) -> Option<I::Item> {
        if self.left == 0 {
            return None;
        }
        self.left = less(self.left, 1);
        self.inner.next()
    }
    fn nth(&mut self, skipped: usize) -> Option<I::Item> {
        let left = self.left;
        if skipped < left {
            self.left = less(less(left, skipped), 1);
            return self.inner.nth(skipped);
        }
        dropped(&mut self.inner, left);
        self.left = 0;
        None
    }
    fn size_hint(&self) -> Hint {
        if self.left == 0 {
            return exactly(0);
        }
        let (lower, upper) = self.inner.size_hint();
        (least(lower, self.left), Some(least(upper.unwrap_or(self.left), self.left)))
    }
    fn advance(&mut self, count: usize) -> usize {
        let asked = least(self.left, count);
        let got = less(asked, self.inner.advance(asked));
        self.left = less(self.left, got);
        less(count, got)
    }
    walk!(walk(self, start, step) {
        let Take { inner, left } = self;
        if *left == 0 {
            return Continue(start);
        }
        unnested(inner.walk(start, move |total, item| rationed(left, step(total, item))))
    });
    fold!(fold(self, start, step) {
        if I::RANDOM_ACCESS {
            let mut total = start;
            while I::PURE || !is_spent(&self.inner) {
                let Some(item) = self.next() else { break };
                total = step(total, item);
            }
            total
        } else {
            finished(self.walk(start, move |total, item| Continue(step(total, item))))
        }
    });
}

impl<I: ExactSizeIterator> Take<I> {
    /// How many items of the inner iterator lie after the last of ours.
    fn surplus(&self) -> usize {
        beyond(self.inner.len(), self.left)
    }
}

impl<I: DoubleEndedIterator + ExactSizeIterator> DoubleEndedIterator for Take<I> {
    fn next_back(&mut self) -> Option<I::Item> {
        if self.left == 0 {
            return None;
        }
        let surplus = self.surplus();
        self.left = less(self.left, 1);
        self.inner.nth_back(surplus)
    }
    fn nth_back(&mut self, skipped: usize) -> Option<I::Item> {
        let (length, left) = (self.inner.len(), self.left);
        if skipped < left {
            self.left = less(less(left, skipped), 1);
            return self.inner.nth_back(narrow(exact(beyond(length, left)) + exact(skipped)));
        }
        dropped_back(&mut self.inner, length);
        None
    }
    fn advance_back(&mut self, count: usize) -> usize {
        let surplus = self.surplus();
        let asked = saturate(exact(surplus) + exact(count));
        let got = less(asked, self.inner.advance_back(asked)) - surplus;
        self.left -= got;
        less(count, got)
    }
    walk!(walk_back(self, start, step) {
        if self.left == 0 {
            return Continue(start);
        }
        let surplus = self.surplus();
        if dropped_back(&mut self.inner, surplus) { self.inner.walk_back(start, step) } else { Continue(start) }
    });
    fold!(rfold(self, start, step) {
        if self.left == 0 {
            return start;
        }
        let surplus = self.surplus();
        if dropped_back(&mut self.inner, surplus) { self.inner.rfold(start, step) } else { start }
    });
}

impl<T: Clone> DoubleEndedIterator for Take<Repeat<T>> {
    fn next_back(&mut self) -> Option<T> {
        self.next()
    }
    fn nth_back(&mut self, skipped: usize) -> Option<T> {
        self.nth(skipped)
    }
    fn advance_back(&mut self, count: usize) -> usize {
        self.advance(count)
    }
}

impl<I: Iterator> Skip<I> {
    /// Whether the inner iterator got as far as our first item.
    fn begin(&mut self) -> bool {
        dropped(&mut self.inner, replace(&mut self.left, 0))
    }
}

impl<I: Iterator> Iterator for Skip<I> {
    type Item = I::Item;
    facts!(I: RANDOM_ACCESS, RANDOM_FOLD, FUSED, PURE);
    facts!(I: QUIET_HINT, COUNTABLE);
    const TRUSTED_LEN: bool = I::RANDOM_ACCESS;
    fn next(&mut self) -> Option<I::Item> {
        if self.left == 0 {
            self.inner.next()
        } else {
            self.inner.nth(replace(&mut self.left, 0))
        }
    }
    fn nth(&mut self, skipped: usize) -> Option<I::Item> {
        if let Some(both) = fitting(exact(self.left) + exact(skipped)) {
            self.left = 0;
            return self.inner.nth(both);
        }
        if self.begin() {
            self.inner.nth(skipped)
        } else {
            None
        }
    }
    fn size_hint(&self) -> Hint {
        let (lower, upper) = self.inner.size_hint();
        (beyond(lower, self.left), if let Some(upper) = upper { Some(beyond(upper, self.left)) } else { None })
    }
    fn count(mut self) -> usize {
        if self.begin() {
            self.inner.count()
        } else {
            0
        }
    }
    fn last(mut self) -> Option<I::Item> {
        if self.begin() {
            self.inner.last()
        } else {
            None
        }
    }
    fn advance(&mut self, count: usize) -> usize {
        let asked = saturate(exact(self.left) + exact(count));
        let got = less(asked, self.inner.advance(asked));
        let missing = less(count, beyond(got, self.left));
        self.left = beyond(self.left, got);
        if got == asked && missing > 0 {
            self.inner.advance(missing)
        } else {
            missing
        }
    }
    walk!(walk(self, start, step) { if self.begin() { self.inner.walk(start, step) } else { Continue(start) } });
    fold!(fold(self, start, step) { if self.begin() { self.inner.fold(start, step) } else { start } });
}

impl<I: DoubleEndedIterator + ExactSizeIterator> DoubleEndedIterator for Skip<I> {
    fn next_back(&mut self) -> Option<I::Item> {
        if self.len() > 0 {
            self.inner.next_back()
        } else {
            None
        }
    }
    fn nth_back(&mut self, skipped: usize) -> Option<I::Item> {
        let length = self.len();
        if skipped < length {
            return self.inner.nth_back(skipped);
        }
        dropped_back(&mut self.inner, length);
        None
    }
    fn advance_back(&mut self, count: usize) -> usize {
        let asked = least(self.len(), count);
        if self.inner.advance_back(asked) > 0 {
            panic!("ExactSizeIterator contract violation")
        }
        less(count, asked)
    }
    // The skipped items are computed when the first item is, from whichever end.
    fn cut_at(&mut self, index: usize) -> Option<I::Item> {
        if !I::PURE && index == 0 {
            self.begin();
        }
        self.inner.cut_at(narrow(exact(self.left) + exact(index)))
    }
    walk!(walk_back(self, start, step) {
        let mut left = self.len();
        if left == 0 {
            return Continue(start);
        }
        unnested(self.inner.walk_back(start, move |total, item| rationed(&mut left, step(total, item))))
    });
    fold!(rfold by walk_back);
}

impl<I: Iterator> StepBy<I> {
    fn step(&self) -> i128 {
        exact(self.gap) + 1
    }
    /// How many of that many inner items are ours.
    fn share(&self, count: usize) -> usize {
        narrow((exact(count) + if self.fresh { exact(self.gap) } else { 0 }) / self.step())
    }
    /// The first item comes from `next` here, but from `nth` in our own `next`.
    fn pull(&mut self) -> Option<I::Item> {
        if replace(&mut self.fresh, false) {
            self.inner.next()
        } else {
            self.inner.nth(self.gap)
        }
    }
    /// The last of the next `count` steps. More inner items than a `usize` counts are skipped in portions.
    fn stride(&mut self, mut count: i128) -> Option<I::Item> {
        let (mut step, most) = (self.step(), highest::<usize>());
        if !(I::PURE && I::RANDOM_FOLD) {
            if count > most {
                self.inner.nth(self.gap);
                count = most;
            }
            while count * step > most {
                let (steps, counts) = (most / count, most / step);
                let (one, other) = (steps * count, counts * step);
                if one > other {
                    step -= steps
                } else {
                    count -= counts
                }
                self.inner.nth(narrow(if one > other { one } else { other } - 1));
            }
        }
        self.inner.nth(saturate(count * step - 1))
    }
}

impl<I: Iterator> Iterator for StepBy<I> {
    type Item = I::Item;
    facts!(I: PURE);
    facts!(I: QUIET_HINT, COUNTABLE);
    const TRUSTED_LEN: bool = I::RANDOM_ACCESS;
    const FUSED: bool = false;
    fn next(&mut self) -> Option<I::Item> {
        let skipped = if self.fresh { 0 } else { self.gap };
        self.fresh = false;
        self.inner.nth(skipped)
    }
    fn nth(&mut self, skipped: usize) -> Option<I::Item> {
        let mut count = exact(skipped) + 1;
        if self.fresh {
            let first = self.pull();
            if skipped == 0 {
                return first;
            }
            count -= 1;
        }
        self.stride(count)
    }
    fn size_hint(&self) -> Hint {
        let (lower, upper) = self.inner.size_hint();
        (self.share(lower), if let Some(upper) = upper { Some(self.share(upper)) } else { None })
    }
    walk!(walk(self, start, step) {
        let mut total = start;
        while let Some(item) = self.pull() {
            total = go!(step(total, item));
        }
        Continue(total)
    });
    fold!(fold by walk);
}

impl<I: ExactSizeIterator> StepBy<I> {
    /// How many inner items lie after our last.
    fn surplus(&self) -> i128 {
        (exact(self.inner.len()) + if self.fresh { exact(self.gap) } else { 0 }) % self.step()
    }
}

impl<I: DoubleEndedIterator + ExactSizeIterator> DoubleEndedIterator for StepBy<I> {
    fn next_back(&mut self) -> Option<I::Item> {
        let surplus = self.surplus();
        self.inner.nth_back(narrow(surplus))
    }
    fn nth_back(&mut self, skipped: usize) -> Option<I::Item> {
        let skipped = exact(skipped) * self.step() + self.surplus();
        self.inner.nth_back(saturate(skipped))
    }
    walk!(walk_back(self, start, step) {
        let (mut total, mut skipped) = (start, narrow(self.surplus()));
        while let Some(item) = self.inner.nth_back(skipped) {
            total = go!(step(total, item));
            skipped = self.gap;
        }
        Continue(total)
    });
    fold!(rfold by walk_back);
}
