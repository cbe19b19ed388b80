//! The adapters that draw on two iterators.

use crate::iter::*;
use crate::iteration::*;
use crate::ops::ControlFlow::*;
use crate::prelude::*;

drops_as_real!();

clones! {
    [A: Clone, B: Clone] Zip<A, B> { 0 1 }
    [A: Clone, B: Clone] Chain<A, B> { 0 1 }
    [I: Clone] Cycle<I> { whole rest }
}

// With random access the library reads both sides by index. For an item that exists, that has the effects of `next`,
// so it is enough to ask for none that does not.
impl<A: Iterator, B: Iterator> Iterator for Zip<A, B> {
    type Item = (A::Item, B::Item);
    facts!(A & B: RANDOM_ACCESS, RANDOM_FOLD, TRUSTED_LEN, FUSED, PURE, QUIET_HINT);
    const COUNTABLE: bool = A::COUNTABLE || B::COUNTABLE;
    fn next(&mut self) -> Option<Self::Item> {
        if Self::RANDOM_ACCESS && !Self::PURE && self.is_spent() {
            return None;
        }
        Some((some!(self.0.next()), some!(self.1.next())))
    }
    fn size_hint(&self) -> Hint {
        let (one, other) = (self.0.size_hint(), self.1.size_hint());
        let upper = match (one.1, other.1) {
            (Some(one), Some(other)) => Some(least(one, other)),
            (upper, None) | (None, upper) => upper,
        };
        (least(one.0, other.0), upper)
    }
    fn nth(&mut self, skipped: usize) -> Option<Self::Item> {
        if Self::RANDOM_ACCESS && Self::PURE {
            let (one, other) = (self.0.nth(skipped), self.1.nth(skipped));
            return one.zip(other);
        }
        if self.advance(skipped) > 0 {
            None
        } else {
            self.next()
        }
    }
    fold!(fold(self, start, step) {
        let mut total = start;
        loop {
            if (Self::RANDOM_FOLD || Self::TRUSTED_LEN) && (!Self::PURE || needs_drop::<A::Item>()) && self.is_spent() {
                return total;
            }
            let Some(one) = self.0.next() else { return total };
            let Some(other) = self.1.next() else { return total };
            total = step(total, (one, other));
        }
    });
}

impl<A: Iterator, B: Iterator> Zip<A, B> {
    fn is_spent(&self) -> bool {
        is_spent(&self.0) || is_spent(&self.1)
    }
}

fn trim<I: DoubleEndedIterator>(items: &mut I, mut surplus: usize) {
    if I::PURE && !needs_drop::<I::Item>() {
        I::advance_back(items, surplus);
    } else {
        while surplus > 0 {
            I::next_back(items);
            surplus = less(surplus, 1);
        }
    }
}

impl<A: DoubleEndedIterator + ExactSizeIterator, B: DoubleEndedIterator + ExactSizeIterator> DoubleEndedIterator
    for Zip<A, B>
{
    fn next_back(&mut self) -> Option<Self::Item> {
        let (one, other) = (self.0.len(), self.1.len());
        if Self::RANDOM_ACCESS && (one == 0 || other == 0) {
            return None;
        }
        if !(Self::RANDOM_ACCESS && Self::PURE) {
            if one > other {
                trim(&mut self.0, less(one, other))
            } else if other > one {
                trim(&mut self.1, less(other, one))
            }
        }
        if Self::RANDOM_ACCESS {
            return self.cut_at(less(least(one, other), 1));
        }
        match (self.0.next_back(), self.1.next_back()) {
            (Some(one), Some(other)) => Some((one, other)),
            (None, None) => None,
            _ => panic!("internal error: entered unreachable code"),
        }
    }
    fn cut_at(&mut self, index: usize) -> Option<Self::Item> {
        Some((some!(self.0.cut_at(index)), some!(self.1.cut_at(index))))
    }
}

impl<A: ExactSizeIterator, B: ExactSizeIterator> ExactSizeIterator for Zip<A, B> {}

/// The side that comes first is given up when it runs out. The other is asked again and again.
macro_rules! chain {
    ($next:ident $nth:ident $advance:ident $walk:ident $fold:ident $find:ident $first:tt $second:tt) => {
        fn $next(&mut self) -> Option<A::Item> {
            if let Some(first) = &mut self.$first {
                if let item @ Some(_) = first.$next() {
                    return item;
                }
                self.$first = None;
            }
            some!(&mut self.$second).$next()
        }
        fn $nth(&mut self, mut skipped: usize) -> Option<A::Item> {
            if let Some(first) = &mut self.$first {
                skipped = first.$advance(skipped);
                if skipped == 0 {
                    if let item @ Some(_) = first.$next() {
                        return item;
                    }
                }
                self.$first = None;
            }
            some!(&mut self.$second).$nth(skipped)
        }
        fn $advance(&mut self, mut count: usize) -> usize {
            if let Some(first) = &mut self.$first {
                count = first.$advance(count);
                if count == 0 {
                    return 0;
                }
                self.$first = None;
            }
            if let Some(second) = &mut self.$second { second.$advance(count) } else { count }
        }
        fn $find<P: FnMut(&A::Item) -> bool>(&mut self, mut wanted: P) -> Option<A::Item> {
            if let item @ Some(_) = ask_or_clear(&mut self.$first, |first| first.$find(&mut wanted)) {
                return item;
            }
            some!(&mut self.$second).$find(wanted)
        }
        walk!($walk(self, start, step) {
            let total = if let Some(first) = &mut self.$first { go!(first.$walk(start, &mut step)) } else { start };
            self.$first = None;
            if let Some(second) = &mut self.$second { second.$walk(total, step) } else { Continue(total) }
        });
        fold!($fold(self, start, step) {
            let total = if let Some(first) = self.$first { first.$fold(start, &mut step) } else { start };
            if let Some(second) = self.$second { second.$fold(total, step) } else { total }
        });
    };
}

pub fn hint_of<I: Iterator>(items: &Option<I>) -> Hint {
    if let Some(items) = items {
        I::size_hint(items)
    } else {
        exactly(0)
    }
}

pub fn count_of<I: Iterator>(items: Option<I>) -> usize {
    if let Some(items) = items {
        items.count()
    } else {
        0
    }
}

pub fn last_of<I: Iterator>(items: Option<I>) -> Option<I::Item> {
    some!(items).last()
}

impl<A: Iterator, B: Iterator<Item = A::Item>> Iterator for Chain<A, B> {
    type Item = A::Item;
    facts!(A & B: TRUSTED_LEN, FUSED, QUIET_HINT);
    const SHUFFLED: bool = A::SHUFFLED || B::SHUFFLED;
    fn ignore_order(&mut self) {
        if let (true, Some(first)) = (A::SHUFFLED, &mut self.0) {
            first.ignore_order()
        }
        if let (true, Some(second)) = (B::SHUFFLED, &mut self.1) {
            second.ignore_order()
        }
    }
    forwards!(chain 0 1);
    fn size_hint(&self) -> Hint {
        added(hint_of(&self.0), hint_of(&self.1))
    }
    fn count(self) -> usize {
        count_of(self.0) + count_of(self.1)
    }
    fn last(self) -> Option<A::Item> {
        let first = last_of(self.0);
        last_of(self.1).or(first)
    }
}

impl<A: DoubleEndedIterator, B: DoubleEndedIterator<Item = A::Item>> DoubleEndedIterator for Chain<A, B> {
    backwards!(chain 1 0);
}

impl<I: Clone> Cycle<I> {
    fn rewind(&mut self) {
        self.rest = I::clone(&self.whole)
    }
}

impl<I: Iterator + Clone> Iterator for Cycle<I> {
    type Item = I::Item;
    facts!(FUSED);
    facts!(I: QUIET_HINT);
    fn next(&mut self) -> Option<I::Item> {
        if let item @ Some(_) = self.rest.next() {
            return item;
        }
        self.rewind();
        self.rest.next()
    }
    fn size_hint(&self) -> Hint {
        match self.whole.size_hint() {
            (0, Some(0)) => exactly(0),
            (0, _) => (0, None),
            _ => endless(),
        }
    }
    fn advance(&mut self, count: usize) -> usize {
        let mut left = self.rest.advance(count);
        while left > 0 {
            self.rewind();
            let before = left;
            left = self.rest.advance(left);
            if left == before {
                break;
            }
        }
        left
    }
    // Only the first whole round may find that there are no items.
    walk!(walk(self, start, step) {
        let (mut total, mut seen) = (go!(self.rest.walk(start, &mut step)), false);
        loop {
            self.rewind();
            let noting = |(total, _), item| Continue((go!(step(total, item)), true));
            (total, seen) = go!(self.rest.walk((total, seen), noting));
            if !seen {
                return Continue(total);
            }
        }
    });
}
