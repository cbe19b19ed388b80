//! `String` and its methods. `strings` has its conversions, comparisons and collecting.

use crate::borrow::Cow;
use crate::char::decode_utf16;
use crate::fmt::Display;
use crate::input::{Input, Text};
use crate::iteration::Hint;
use crate::kani::assume;
use crate::ops::RangeBounds;
use crate::prelude::*;
use crate::sequence::{append_copies, append_within, element, empty, length, part, truncate, whole, whole_mut};
use crate::str::{check_span, from_utf8, Chars, Rest, Utf8Error};
use crate::utf8::*;
use crate::vec::Vec;

pub struct String(pub Vec<u8>);

pub struct FromUtf8Error {
    pub bytes: Vec<u8>,
    pub error: Utf8Error,
}

pub struct FromUtf16Error(pub ());

pub type ParseError = Infallible;

/// There are no destructors, so the text has left the string already. With the ends of what remains of it.
pub struct Drain<'a>(String, i128, i128, ::std::marker::PhantomData<&'a ()>);

pub trait ToString {
    fn to_string(&self) -> String;
}

impl<T: Display + ?Sized> ToString for T {
    fn to_string(&self) -> String {
        T::text(self)
    }
}

macro_rules! text {
    ($string:expr) => {
        as_text!(crate::sequence::whole(&$string.0))
    };
}

pub(crate) use text;

macro_rules! require_boundary {
    ($string:expr, $at:expr, $message:literal) => {
        if !is_boundary(text!($string), $at) {
            panic!($message)
        }
    };
}

// `as_mut_vec` is left out on purpose: nothing could check that the bytes are UTF-8 when the borrow ends.
impl String {
    pub const fn new() -> String {
        String(empty())
    }
    pub fn with_capacity(capacity: usize) -> String {
        String(Vec::with_capacity(capacity))
    }
    pub fn capacity(&self) -> usize {
        unsupported("`String::capacity`")
    }
    pub fn reserve(&mut self, additional: usize) {
        self.0.reserve(additional)
    }
    pub fn reserve_exact(&mut self, additional: usize) {
        self.reserve(additional)
    }
    pub fn shrink_to_fit(&mut self) {
        self.0.shrink_to_fit()
    }
    pub fn shrink_to(&mut self, capacity: usize) {
        self.0.shrink_to(capacity)
    }

    pub fn from_utf8(bytes: Vec<u8>) -> Result<String, FromUtf8Error> {
        match from_utf8(whole(&bytes)) {
            Ok(_) => Ok(String(bytes)),
            Err(error) => Err(FromUtf8Error { bytes, error }),
        }
    }
    pub fn from_utf8_unchecked(bytes: Vec<u8>) -> String {
        require_valid(whole(&bytes));
        String(bytes)
    }
    pub fn from_utf8_lossy(source: &[u8]) -> Cow<'_, str> {
        let (mut mended, mut rest) = (empty(), source);
        while let Some((at, count)) = first_fault(rest) {
            append_copies(&mut mended, part(rest, 0, narrow(at)));
            encode(&mut mended, '\u{FFFD}');
            let after = if count == 0 { exact(length(rest)) } else { at + count };
            rest = part(rest, narrow(after), narrow(exact(length(rest)) - after));
        }
        if length(whole(&mended)) == 0 {
            return Cow::Borrowed(as_text!(source));
        }
        append_copies(&mut mended, rest);
        Cow::Owned(String(mended))
    }
    pub fn from_utf16(units: &[u16]) -> Result<String, FromUtf16Error> {
        let (mut decoded, mut characters) = (empty(), decode_utf16(On::<[u16]>::iter(units).map(|unit| *unit)));
        while let Some(character) = characters.next() {
            let Ok(character) = character else { return Err(FromUtf16Error(())) };
            encode(&mut decoded, character);
        }
        Ok(String(decoded))
    }
    pub fn from_utf16_lossy(units: &[u16]) -> String {
        let (mut decoded, mut characters) = (empty(), decode_utf16(On::<[u16]>::iter(units).map(|unit| *unit)));
        while let Some(character) = characters.next() {
            encode(&mut decoded, character.unwrap_or('\u{FFFD}'));
        }
        String(decoded)
    }

    pub fn len(&self) -> usize {
        crate::allocation::in_memory::<u8>(length(whole(&self.0)))
    }
    pub fn is_empty(&self) -> bool {
        length(whole(&self.0)) == 0
    }
    pub fn as_str(&self) -> &str {
        text!(self)
    }
    pub fn as_mut_str(&mut self) -> &mut str {
        reinterpret(whole_mut(&mut self.0))
    }
    pub fn as_bytes(&self) -> &[u8] {
        whole(&self.0)
    }
    pub fn into_bytes(self) -> Vec<u8> {
        self.0
    }
    pub fn into_boxed_str(self) -> Box<str> {
        reinterpret(reinterpret::<Box<Vec<u8>>, Box<[u8]>>(Box::new(self.0)))
    }
    pub fn leak<'a>(self) -> &'a mut str {
        reinterpret(whole_mut(leak(self.0)))
    }

    pub fn push(&mut self, character: char) {
        encode(&mut self.0, character)
    }
    pub fn push_str(&mut self, text: &str) {
        append_copies(&mut self.0, bytes!(text))
    }
    pub fn pop(&mut self) -> Option<char> {
        if size!(text!(self)) == 0 {
            return None;
        }
        let (character, start) = decode_back(text!(self), size!(text!(self)));
        truncate(&mut self.0, narrow(start));
        Some(character)
    }
    pub fn clear(&mut self) {
        truncate(&mut self.0, 0)
    }
    pub fn truncate(&mut self, count: usize) {
        if exact(count) <= size!(text!(self)) {
            require_boundary!(self, exact(count), "assertion failed: self.is_char_boundary(new_len)");
            truncate(&mut self.0, count)
        }
    }
    fn splice(&mut self, start: i128, end: i128, replacement: &str) {
        let tail = copied(cut!(text!(self), end, size!(text!(self))));
        truncate(&mut self.0, narrow(start));
        append_copies(&mut self.0, bytes!(replacement));
        append_copies(&mut self.0, whole(&tail));
    }
    pub fn insert(&mut self, index: usize, character: char) {
        self.insert_str(index, text!(String::from(character)))
    }
    pub fn insert_str(&mut self, index: usize, text: &str) {
        require_boundary!(self, exact(index), "assertion failed: self.is_char_boundary(idx)");
        self.splice(exact(index), exact(index), text)
    }
    pub fn remove(&mut self, index: usize) -> char {
        check_span(text!(self), exact(index), size!(text!(self)));
        if exact(index) == size!(text!(self)) {
            panic!("cannot remove a char from the end of a string")
        }
        let (character, end) = decode(text!(self), exact(index));
        self.splice(exact(index), end, "");
        character
    }
    pub fn retain<F: FnMut(char) -> bool>(&mut self, mut wanted: F) {
        let (mut kept, mut at, text) = (empty(), 0, text!(self));
        while at < size!(text) {
            let (character, end) = decode(text, at);
            if wanted(character) {
                encode(&mut kept, character)
            }
            at = end;
        }
        assume(exact(length(whole(&kept))) <= size!(text));
        truncate(&mut self.0, 0);
        append_copies(&mut self.0, whole(&kept))
    }
    pub fn split_off(&mut self, at: usize) -> String {
        require_boundary!(self, exact(at), "assertion failed: self.is_char_boundary(at)");
        let tail = copied(cut!(text!(self), exact(at), size!(text!(self))));
        truncate(&mut self.0, at);
        String(tail)
    }

    fn span<R: RangeBounds<usize>>(&self, range: R) -> (i128, i128) {
        let (start, count) = crate::slice_index::bounded(range, self.len());
        (exact(start), exact(start) + exact(count))
    }
    fn span_of_characters<R: RangeBounds<usize>>(&self, range: R) -> (i128, i128) {
        let (start, end) = self.span(range);
        require_boundary!(self, start, "assertion failed: self.is_char_boundary(start)");
        require_boundary!(self, end, "assertion failed: self.is_char_boundary(end)");
        (start, end)
    }
    pub fn extend_from_within<R: RangeBounds<usize>>(&mut self, range: R) {
        let (start, end) = self.span_of_characters(range);
        append_within(&mut self.0, narrow(start), narrow(end - start))
    }
    pub fn drain<R: RangeBounds<usize>>(&mut self, range: R) -> Drain<'_> {
        let (start, end) = self.span_of_characters(range);
        let removed = String(copied(cut!(text!(self), start, end)));
        self.splice(start, end, "");
        Drain(removed, 0, end - start, ::std::marker::PhantomData)
    }
    pub fn replace_range<R: RangeBounds<usize>>(&mut self, range: R, replacement: &str) {
        let (start, end) = self.span(range);
        require_boundary!(self, start, "start of range should be a character boundary");
        require_boundary!(self, end, "end of range should be a character boundary");
        self.splice(start, end, replacement)
    }
}

impl FromUtf8Error {
    pub fn as_bytes(&self) -> &[u8] {
        whole(&self.bytes)
    }
    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }
    pub fn utf8_error(&self) -> Utf8Error {
        duplicate(&self.error)
    }
}

impl Drain<'_> {
    pub fn as_str(&self) -> &str {
        cut!(text!(self.0), self.1, self.2)
    }
    fn chars(&self) -> Chars<'_> {
        Chars(Rest { text: text!(self.0), front: self.1, back: self.2 })
    }
}

impl Iterator for Drain<'_> {
    type Item = char;
    facts!(FUSED, PURE, QUIET_HINT, COUNTABLE);
    fn next(&mut self) -> Option<char> {
        let mut chars = self.chars();
        let character = chars.next();
        self.1 = chars.0.front;
        character
    }
    fn size_hint(&self) -> Hint {
        self.chars().size_hint()
    }
}

impl DoubleEndedIterator for Drain<'_> {
    fn next_back(&mut self) -> Option<char> {
        let mut chars = self.chars();
        let character = chars.next_back();
        self.2 = chars.0.back;
        character
    }
}

impl Input for String {
    type Raw = Text;
    fn cook(raw: Text) -> String {
        let characters: Vec<char> = reinterpret(raw);
        let (mut encoded, mut index) = (empty(), 0);
        while index < exact(length(whole(&characters))) {
            encode(&mut encoded, *element(whole(&characters), narrow(index)));
            index += 1;
        }
        assume(exact(length(whole(&encoded))) <= crate::allocation::MOST);
        if crate::sequence::counts_capacity() {
            let size = exact(length(whole(&encoded)));
            crate::allocation::reallocate(&mut encoded, size, size + crate::allocation::MOST)
        }
        String(encoded)
    }
}
