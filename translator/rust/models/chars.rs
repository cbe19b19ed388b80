//! The iterators over the characters, the bytes and the UTF-16 units of a `str`.

use crate::iteration::{exactly, Hint};
use crate::kani::assume;
use crate::prelude::*;
use crate::str::{Bytes, CharIndices, Chars, EncodeUtf16, Rest};
use crate::utf8::{self, *};

impl<'a> Rest<'a> {
    pub fn of(text: &'a str) -> Self {
        assume(size!(text) <= crate::allocation::MOST);
        Rest { text, front: 0, back: size!(text) }
    }
    fn as_str(&self) -> &'a str {
        assume((0 <= self.front) & (self.front <= self.back) & (self.back <= size!(self.text)));
        assume(self.back <= crate::allocation::MOST);
        cut!(self.text, self.front, self.back)
    }
}

clones! {
    [] Rest<'_> {} + { text front back }
    [] Chars<'_> { 0 }
    [] CharIndices<'_> { 0 }
    [] Bytes<'_> { 0 }
    [] EncodeUtf16<'_> { chars } + { waiting }
}

macro_rules! characters {
    ($($name:ident of $item:ty, |$start:ident, $character:ident| $made:expr;)*) => {$(
        impl Iterator for $name<'_> {
            type Item = $item;
            facts!(FUSED, PURE, QUIET_HINT, COUNTABLE);
            fn next(&mut self) -> Option<$item> {
                let Rest { text, front: $start, back } = self.0;
                if $start >= back {
                    return None;
                }
                let ($character, end) = decode(text, $start);
                assume((0 <= $start) & (end <= back) & (back <= size!(text)));
                self.0.front = end;
                Some($made)
            }
            fn size_hint(&self) -> Hint {
                let size = size!(self.0.as_str());
                (narrow((size + 3) / 4), Some(narrow(size)))
            }
            fn advance(&mut self, count: usize) -> usize {
                let (front, missing) = skip(self.0.text, self.0.front, self.0.back, exact(count));
                self.0.front = front;
                narrow(missing)
            }
            fn count(self) -> usize {
                narrow(utf8::count(self.0.as_str()))
            }
            fn last(mut self) -> Option<$item> {
                self.next_back()
            }
        }
        impl DoubleEndedIterator for $name<'_> {
            fn next_back(&mut self) -> Option<$item> {
                let Rest { text, front, back } = self.0;
                if front >= back {
                    return None;
                }
                let ($character, $start) = decode_back(text, back);
                assume((0 <= front) & (front <= $start) & (back <= size!(text)));
                self.0.back = $start;
                Some($made)
            }
        }
        impl<'a> $name<'a> {
            pub fn as_str(&self) -> &'a str {
                self.0.as_str()
            }
        }
    )*};
}

characters! {
    Chars of char, |start, character| character;
    CharIndices of (usize, char), |start, character| (narrow(start), character);
}

impl CharIndices<'_> {
    pub fn offset(&self) -> usize {
        narrow(self.0.front)
    }
}

impl Iterator for Bytes<'_> {
    type Item = u8;
    facts!(RANDOM_ACCESS, TRUSTED_LEN, FUSED, PURE, QUIET_HINT, COUNTABLE);
    fn next(&mut self) -> Option<u8> {
        let Rest { text, front, back } = self.0;
        if front >= back {
            return None;
        }
        assume((0 <= front) & (back <= size!(text)));
        self.0.front = front + 1;
        Some(narrow(byte!(text, front)))
    }
    fn size_hint(&self) -> Hint {
        exactly(narrow(size!(self.0.as_str())))
    }
    fn advance(&mut self, count: usize) -> usize {
        let missing = exact(count) - (self.0.back - self.0.front);
        self.0.front = if missing > 0 { self.0.back } else { self.0.front + exact(count) };
        narrow(if missing > 0 { missing } else { 0 })
    }
    fn count(self) -> usize {
        self.size_hint().0
    }
    fn last(mut self) -> Option<u8> {
        self.next_back()
    }
}

impl DoubleEndedIterator for Bytes<'_> {
    fn next_back(&mut self) -> Option<u8> {
        let Rest { text, front, back } = self.0;
        if front >= back {
            return None;
        }
        assume((0 <= front) & (back <= size!(text)));
        self.0.back = back - 1;
        Some(narrow(byte!(text, back - 1)))
    }
    fn advance_back(&mut self, count: usize) -> usize {
        let missing = exact(count) - (self.0.back - self.0.front);
        self.0.back = if missing > 0 { self.0.front } else { self.0.back - exact(count) };
        narrow(if missing > 0 { missing } else { 0 })
    }
}

impl ExactSizeIterator for Bytes<'_> {}

impl Iterator for EncodeUtf16<'_> {
    type Item = u16;
    facts!(FUSED, PURE, QUIET_HINT, COUNTABLE);
    fn next(&mut self) -> Option<u16> {
        if self.waiting != 0 {
            return Some(replace(&mut self.waiting, 0));
        }
        let (first, second) = crate::char::utf16_units(some!(self.chars.next()));
        self.waiting = second;
        Some(first)
    }
    fn size_hint(&self) -> Hint {
        let (size, waiting) = (size!(self.chars.as_str()), exact(self.waiting != 0));
        (narrow((size + 2) / 3 + waiting), Some(narrow(size + waiting)))
    }
}

impl On<str> {
    pub fn chars(text: &str) -> Chars<'_> {
        Chars(Rest::of(text))
    }
    pub fn char_indices(text: &str) -> CharIndices<'_> {
        CharIndices(Rest::of(text))
    }
    pub fn bytes(text: &str) -> Bytes<'_> {
        Bytes(Rest::of(text))
    }
    pub fn encode_utf16(text: &str) -> EncodeUtf16<'_> {
        EncodeUtf16 { chars: Self::chars(text), waiting: 0 }
    }
}
