//! The types of `std::str`, and the methods of `str` that take no pattern.

use crate::convert::{AsMut, AsRef};
use crate::hash::{Hash, Hasher};
use crate::hint::required;
use crate::input::{Input, Text};
use crate::ops::{Bound, Index, IndexMut, Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};
use crate::patterns::Search;
use crate::prelude::*;
use crate::sequence::{append_copies, empty, part_mut, split_mut, whole};
use crate::slice::SliceIndex;
use crate::slice_index::Span;
use crate::splitting::Pieces;
use crate::string::String;
use crate::utf8::*;
use crate::vec::Vec;

/// The part of a text that an iterator has yet to go through.
pub struct Rest<'a> {
    pub text: &'a str,
    pub front: i128,
    pub back: i128,
}

// `chars` has the impls of these.
pub struct Chars<'a>(pub Rest<'a>);
pub struct CharIndices<'a>(pub Rest<'a>);
pub struct Bytes<'a>(pub Rest<'a>);
pub struct EncodeUtf16<'a> {
    pub chars: Chars<'a>,
    /// The second half of a pair, or zero.
    pub waiting: u16,
}

// `splitting`
pub struct Lines<'a>(pub Rest<'a>);
pub struct SplitWhitespace<'a>(pub Rest<'a>);
pub struct SplitAsciiWhitespace<'a>(pub Rest<'a>);
pub struct Split<'a, P>(pub Pieces<'a, P>);
pub struct RSplit<'a, P>(pub Pieces<'a, P>);
pub struct SplitTerminator<'a, P>(pub Pieces<'a, P>);
pub struct RSplitTerminator<'a, P>(pub Pieces<'a, P>);
pub struct SplitInclusive<'a, P>(pub Pieces<'a, P>);
pub struct SplitN<'a, P>(pub Pieces<'a, P>, pub i128);
pub struct RSplitN<'a, P>(pub Pieces<'a, P>, pub i128);
pub struct Matches<'a, P>(pub Search<'a, P>);
pub struct RMatches<'a, P>(pub Search<'a, P>);
pub struct MatchIndices<'a, P>(pub Search<'a, P>);
pub struct RMatchIndices<'a, P>(pub Search<'a, P>);

// `escaping`
pub struct EscapeDebug<'a>(pub crate::escaping::Escapes<'a>);
pub struct EscapeDefault<'a>(pub crate::escaping::Escapes<'a>);
pub struct EscapeUnicode<'a>(pub crate::escaping::Escapes<'a>);

// `parsing`
pub struct ParseBoolError;

pub trait FromStr: Sized {
    type Err;
    fn from_str(text: &str) -> Result<Self, Self::Err>;
}

pub struct Utf8Error {
    pub valid_up_to: usize,
    pub error_len: Option<u8>,
}

impl Utf8Error {
    pub fn valid_up_to(&self) -> usize {
        self.valid_up_to
    }
    pub fn error_len(&self) -> Option<usize> {
        Some(narrow(exact(*some!(&self.error_len))))
    }
}

pub fn from_utf8(source: &[u8]) -> Result<&str, Utf8Error> {
    match first_fault(source) {
        None => Ok(as_text!(source)),
        Some((at, count)) => {
            Err(Utf8Error { valid_up_to: narrow(at), error_len: if count > 0 { Some(narrow(count)) } else { None } })
        }
    }
}

pub fn from_utf8_mut(source: &mut [u8]) -> Result<&mut str, Utf8Error> {
    if let Err(error) = from_utf8(source) {
        return Err(error);
    }
    Ok(reinterpret(source))
}

pub fn from_utf8_unchecked(source: &[u8]) -> &str {
    require_valid(source);
    as_text!(source)
}

pub fn from_utf8_unchecked_mut(source: &mut [u8]) -> &mut str {
    require_valid(source);
    reinterpret(source)
}

pub fn from_boxed_utf8_unchecked(source: Box<[u8]>) -> Box<str> {
    require_valid(&*source);
    reinterpret(source)
}

/// A range that can index a `str`.
pub trait TextIndex: Sized {
    /// The start and the end, which nothing has checked.
    fn span(self, size: i128) -> (i128, i128);
    /// The same, unless it panics.
    fn checked(self, text: &str) -> (i128, i128) {
        let (start, end) = self.span(size!(text));
        check_span(text, start, end);
        (start, end)
    }
}

macro_rules! spans {
    ($($type:ty, |$self:ident, $size:ident| $span:expr;)*) => {$(
        impl TextIndex for $type {
            fn span($self, $size: i128) -> (i128, i128) {
                $span
            }
        }
    )*};
}

spans! {
    Range<usize>, |self, _size| (exact(self.start), exact(self.end));
    RangeFrom<usize>, |self, size| (exact(self.start), size);
    RangeTo<usize>, |self, _size| (0, exact(self.end));
    RangeFull, |self, size| (0, size);
    RangeToInclusive<usize>, |self, _size| (0, exact(self.end) + 1);
}

impl TextIndex for RangeInclusive<usize> {
    fn span(self, size: i128) -> (i128, i128) {
        let end = exact(self.end) + 1;
        (if self.exhausted && end <= size { end } else { exact(self.start) }, end)
    }
    fn checked(self, text: &str) -> (i128, i128) {
        let (start, end) = self.span(size!(text));
        if end == size!(text) + 1 {
            check_span(text, start, end - 1) // which the real one blames first
        }
        check_span(text, start, end);
        (start, end)
    }
}

impl TextIndex for (Bound<usize>, Bound<usize>) {
    fn span(self, size: i128) -> (i128, i128) {
        self.limits(narrow(size))
    }
    /// With the messages of a slice.
    fn checked(self, text: &str) -> (i128, i128) {
        let (start, count) = self.within(narrow(size!(text)));
        let (start, end) = (exact(start), exact(start) + exact(count));
        check_span(text, start, end);
        (start, end)
    }
}

fn is_span(text: &str, start: i128, end: i128) -> bool {
    (start <= end) & (end <= size!(text)) && !splits!(text, start) && !splits!(text, end)
}

pub fn check_span(text: &str, start: i128, end: i128) {
    if (start > end) | (end > size!(text)) {
        if start > size!(text) {
            panic!("start byte index {{}} is out of bounds {{}}")
        }
        if end > size!(text) {
            panic!("end byte index {{}} is out of bounds {{}}")
        }
        panic!("byte range starts at {{}} but ends at {{}}")
    }
    if splits!(text, start) {
        panic!("start byte index {{}} is not a char boundary; it is inside {{}}")
    }
    if splits!(text, end) {
        panic!("end byte index {{}} is not a char boundary; it is inside {{}}")
    }
}

fn cut_mut(text: &mut str, start: i128, end: i128) -> &mut str {
    reinterpret(part_mut(reinterpret::<&mut str, &mut [u8]>(text), narrow(start), narrow(end - start)))
}

impl<I: TextIndex> Index<I> for str {
    type Output = str;
    fn index(&self, index: I) -> &str {
        let (start, end) = index.checked(self);
        cut!(self, start, end)
    }
}

impl<I: TextIndex> IndexMut<I> for str {
    fn index_mut(&mut self, index: I) -> &mut str {
        let (start, end) = index.checked(self);
        cut_mut(self, start, end)
    }
}

impl<I: TextIndex> SliceIndex<str> for I {
    type Output = str;
    fn get(self, text: &str) -> Option<&str> {
        On::<str>::get(text, self)
    }
    fn get_mut(self, text: &mut str) -> Option<&mut str> {
        On::<str>::get_mut(text, self)
    }
    fn index(self, text: &str) -> &str {
        Index::index(text, self)
    }
    fn index_mut(self, text: &mut str) -> &mut str {
        IndexMut::index_mut(text, self)
    }
}

// `as_bytes_mut` is left out on purpose: nothing could check that the bytes are UTF-8 when the borrow ends.
impl On<str> {
    pub fn len(text: &str) -> usize {
        crate::allocation::in_memory::<u8>(crate::sequence::length(bytes!(text)))
    }
    pub fn is_empty(text: &str) -> bool {
        size!(text) == 0
    }
    pub fn as_bytes(text: &str) -> &[u8] {
        bytes!(text)
    }
    pub fn from_utf8(source: &[u8]) -> Result<&str, Utf8Error> {
        from_utf8(source)
    }
    pub fn from_utf8_mut(source: &mut [u8]) -> Result<&mut str, Utf8Error> {
        from_utf8_mut(source)
    }
    pub fn from_utf8_unchecked(source: &[u8]) -> &str {
        from_utf8_unchecked(source)
    }
    pub fn from_utf8_unchecked_mut(source: &mut [u8]) -> &mut str {
        from_utf8_unchecked_mut(source)
    }

    pub fn is_char_boundary(text: &str, index: usize) -> bool {
        is_boundary(text, exact(index))
    }
    pub fn floor_char_boundary(text: &str, index: usize) -> usize {
        let mut at = if exact(index) < size!(text) { exact(index) } else { size!(text) };
        while !is_boundary(text, at) {
            at -= 1;
        }
        narrow(at)
    }
    pub fn ceil_char_boundary(text: &str, index: usize) -> usize {
        let mut at = if exact(index) < size!(text) { exact(index) } else { size!(text) };
        while !is_boundary(text, at) {
            at += 1;
        }
        narrow(at)
    }
    pub fn get<I: TextIndex>(text: &str, index: I) -> Option<&str> {
        let (start, end) = index.span(size!(text));
        if is_span(text, start, end) { Some(cut!(text, start, end)) } else { None }
    }
    pub fn get_mut<I: TextIndex>(text: &mut str, index: I) -> Option<&mut str> {
        let (start, end) = index.span(size!(text));
        if is_span(text, start, end) { Some(cut_mut(text, start, end)) } else { None }
    }
    pub fn get_unchecked<I: TextIndex>(text: &str, index: I) -> &str {
        required(Self::get(text, index))
    }
    pub fn get_unchecked_mut<I: TextIndex>(text: &mut str, index: I) -> &mut str {
        required(Self::get_mut(text, index))
    }
    pub fn split_at(text: &str, middle: usize) -> (&str, &str) {
        check_span(text, 0, exact(middle));
        (cut!(text, 0, exact(middle)), cut!(text, exact(middle), size!(text)))
    }
    pub fn split_at_mut(text: &mut str, middle: usize) -> (&mut str, &mut str) {
        check_span(text, 0, exact(middle));
        let (left, right) = split_mut(reinterpret::<&mut str, &mut [u8]>(text), middle);
        (reinterpret(left), reinterpret(right))
    }
    pub fn split_at_checked(text: &str, middle: usize) -> Option<(&str, &str)> {
        if is_boundary(text, exact(middle)) { Some(Self::split_at(text, middle)) } else { None }
    }
    pub fn split_at_mut_checked(text: &mut str, middle: usize) -> Option<(&mut str, &mut str)> {
        if is_boundary(text, exact(middle)) { Some(Self::split_at_mut(text, middle)) } else { None }
    }

    pub fn repeat(text: &str, count: usize) -> String {
        let (mut repeated, total) = (empty(), size!(text) * exact(count));
        if total > highest::<isize>() {
            panic!("capacity overflow")
        }
        if size!(text) == 1 {
            return String(crate::sequence::repeat(narrow(byte!(text, 0)), count));
        }
        while exact(crate::sequence::length(whole(&repeated))) < total {
            append_copies(&mut repeated, bytes!(text));
        }
        crate::kani::assume(exact(crate::sequence::length(whole(&repeated))) == total);
        String(repeated)
    }
    pub fn into_string(text: Box<str>) -> String {
        String(*reinterpret::<Box<[u8]>, Box<Vec<u8>>>(reinterpret(text)))
    }
    pub fn into_boxed_bytes(text: Box<str>) -> Box<[u8]> {
        reinterpret(text)
    }
}

impl Eq for str {}

impl PartialOrd for str {
    fn partial_cmp(&self, other: &str) -> Option<Ordering> {
        Some(Ord::cmp(self, other))
    }
}

impl Ord for str {
    fn cmp(&self, other: &str) -> Ordering {
        let mut at = 0;
        while at < size!(self) && at < size!(other) {
            let difference = byte!(self, at) - byte!(other, at);
            if difference != 0 {
                return if difference < 0 { Less } else { Greater };
            }
            at += 1;
        }
        if size!(self) < size!(other) { Less } else if size!(self) == size!(other) { Equal } else { Greater }
    }
}

impl Hash for str {
    fn hash<H: Hasher>(&self, state: &mut H) {
        crate::hash::hash_text(bytes!(self), state)
    }
}

impl AsRef<str> for str {
    fn as_ref(&self) -> &str {
        self
    }
}

impl AsMut<str> for str {
    fn as_mut(&mut self) -> &mut str {
        self
    }
}

impl AsRef<[u8]> for str {
    fn as_ref(&self) -> &[u8] {
        bytes!(self)
    }
}

impl Default for &mut str {
    fn default() -> Self {
        String::new().leak()
    }
}

impl Default for Box<str> {
    fn default() -> Self {
        String::new().into_boxed_str()
    }
}

impl Clone for Box<str> {
    fn clone(&self) -> Self {
        String(copied(&**self)).into_boxed_str()
    }
}

impl<'a> Input for &'a str {
    type Raw = Text;
    fn cook(raw: Text) -> Self {
        as_text!(whole(leak(String::cook(raw).0)))
    }
}

impl<'a> Input for &'a mut str {
    type Raw = Text;
    fn cook(raw: Text) -> Self {
        String::cook(raw).leak()
    }
}

impl Input for Box<str> {
    type Raw = Text;
    fn cook(raw: Text) -> Self {
        String::cook(raw).into_boxed_str()
    }
}
