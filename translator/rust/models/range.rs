//! Ranges of integers and characters as iterators.

use crate::iteration::*;
use crate::ops::{Range, RangeFrom, RangeInclusive};
use crate::prelude::*;

/// Counts the characters, which leave out the surrogates.
fn char_rank(character: char) -> i128 {
    if exact(character) < 0xD800 { exact(character) } else { exact(character) - 0x800 }
}

fn ranked_char(rank: i128) -> char {
    narrow(if rank < 0xD800 { rank } else { rank + 0x800 })
}

/// What a range answers without going through its items.
macro_rules! shortcuts {
    ($type:ty) => {
        type Item = $type;
        facts!(TRUSTED_LEN, FUSED, PURE);
        fn size_hint(&self) -> Hint {
            hint_for(self.length())
        }
        fn count(self) -> usize {
            let Some(count) = fitting(self.length()) else { panic!("count overflowed usize") };
            count
        }
        fn last(mut self) -> Option<$type> {
            self.next_back()
        }
        fn min(mut self) -> Option<$type> {
            self.next()
        }
        fn max(mut self) -> Option<$type> {
            self.next_back()
        }
        fn is_sorted(self) -> bool {
            true
        }
    };
}

/// `advance`, by way of `nth`.
macro_rules! advance {
    ($advance:ident by $nth:ident) => {
        fn $advance(&mut self, count: usize) -> usize {
            let taken = if self.length() < exact(count) { narrow(self.length()) } else { count };
            if taken > 0 {
                self.$nth(less(taken, 1));
            }
            less(count, taken)
        }
    };
}

macro_rules! steps {
    ([$($parameter:ident)?] $type:ty, $rank:ident, $ranked:ident, $random_access:expr) => {
        impl<$($parameter)?> Range<$type> {
            fn length(&self) -> i128 {
                if $rank(self.start) < $rank(self.end) { $rank(self.end) - $rank(self.start) } else { 0 }
            }
        }

        impl<$($parameter)?> RangeInclusive<$type> {
            fn length(&self) -> i128 {
                let distance = $rank(self.end) - $rank(self.start);
                if self.exhausted || distance < 0 { 0 } else { distance + 1 }
            }
        }

        impl<$($parameter)?> Iterator for Range<$type> {
            const RANDOM_ACCESS: bool = $random_access;
            shortcuts!($type);
            advance!(advance by nth);
            fn next(&mut self) -> Option<$type> {
                let item = self.start;
                if $rank(item) < $rank(self.end) {
                    self.start = $ranked($rank(item) + 1);
                    Some(item)
                } else {
                    None
                }
            }
            fn nth(&mut self, skipped: usize) -> Option<$type> {
                let item = $rank(self.start) + exact(skipped);
                if item < $rank(self.end) {
                    self.start = $ranked(item + 1);
                    Some($ranked(item))
                } else {
                    self.start = self.end;
                    None
                }
            }
        }

        impl<$($parameter)?> DoubleEndedIterator for Range<$type> {
            advance!(advance_back by nth_back);
            fn next_back(&mut self) -> Option<$type> {
                if $rank(self.start) < $rank(self.end) {
                    self.end = $ranked($rank(self.end) - 1);
                    Some(self.end)
                } else {
                    None
                }
            }
            fn nth_back(&mut self, skipped: usize) -> Option<$type> {
                let item = $rank(self.end) - exact(skipped) - 1;
                if $rank(self.start) <= item {
                    self.end = $ranked(item);
                    Some(self.end)
                } else {
                    self.end = self.start;
                    None
                }
            }
        }

        impl<$($parameter)?> ExactSizeIterator for Range<$type> {
            fn len(&self) -> usize {
                narrow(self.length())
            }
        }

        impl<$($parameter)?> Iterator for RangeInclusive<$type> {
            shortcuts!($type);
            advance!(advance by nth);
            fn next(&mut self) -> Option<$type> {
                let item = self.start;
                if self.exhausted || $rank(item) > $rank(self.end) {
                    return None;
                }
                if $rank(item) < $rank(self.end) {
                    self.start = $ranked($rank(item) + 1)
                } else {
                    self.exhausted = true
                }
                Some(item)
            }
            fn nth(&mut self, skipped: usize) -> Option<$type> {
                if self.exhausted || $rank(self.start) > $rank(self.end) {
                    return None;
                }
                let item = $rank(self.start) + exact(skipped);
                if item < $rank(self.end) {
                    self.start = $ranked(item + 1);
                } else {
                    self.start = self.end;
                    self.exhausted = true;
                }
                if item <= $rank(self.end) { Some($ranked(item)) } else { None }
            }
        }

        impl<$($parameter)?> DoubleEndedIterator for RangeInclusive<$type> {
            advance!(advance_back by nth_back);
            fn next_back(&mut self) -> Option<$type> {
                self.nth_back(0)
            }
            fn nth_back(&mut self, skipped: usize) -> Option<$type> {
                if self.exhausted || $rank(self.start) > $rank(self.end) {
                    return None;
                }
                let item = $rank(self.end) - exact(skipped);
                if $rank(self.start) < item {
                    self.end = $ranked(item - 1);
                } else {
                    self.end = self.start;
                    self.exhausted = true;
                }
                if $rank(self.start) <= item { Some($ranked(item)) } else { None }
            }
        }

        impl<$($parameter)?> ExactSizeIterator for RangeInclusive<$type> {
            fn len(&self) -> usize {
                narrow(self.length())
            }
        }
    };
}

steps!([T] Int<T>, exact, narrow, width::<T>() <= 64);
steps!([] char, char_rank, ranked_char, false);

macro_rules! endless {
    ($([$($parameter:ident)?] $type:ty, $rank:ident, $ranked:ident, |$next:ident| $checked:expr;)*) => {$(
        impl<$($parameter)?> Iterator for RangeFrom<$type> {
            type Item = $type;
            facts!(TRUSTED_LEN, FUSED);
            fn next(&mut self) -> Option<$type> {
                self.nth(0)
            }
            fn nth(&mut self, skipped: usize) -> Option<$type> {
                let item = $rank(self.start) + exact(skipped);
                let $next = item + 1;
                self.start = $checked;
                Some($ranked(item))
            }
            fn size_hint(&self) -> Hint {
                endless()
            }
        }
    )*};
}

endless! {
    [T] Int<T>, exact, narrow, |next| checked(next, "add");
    [] char, char_rank, ranked_char, |next| {
        if next > char_rank('\u{10FFFF}') { panic!("overflow in `Step::forward`") } else { ranked_char(next) }
    };
}
