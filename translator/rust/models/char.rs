//! The module `std::char`. Most of the type's methods are in `scalar`, `unicode` and `escaping`.

use crate::iteration::Hint;
use crate::prelude::*;
use crate::sequence::{element_mut, length, overwrite, part_mut};
use crate::string::String;
use crate::unicode::Cased;

pub struct TryFromCharError(pub ());
pub struct CharTryFromError(pub ());
/// With whether the text was empty.
pub struct ParseCharError(pub bool);
pub struct DecodeUtf16Error(pub u16);

pub struct ToLowercase(pub Cased);
pub struct ToUppercase(pub Cased);

pub struct EscapeDebug(pub crate::escaping::Escape);
pub struct EscapeDefault(pub crate::escaping::Escape);
pub struct EscapeUnicode(pub crate::escaping::Escape);

pub struct DecodeUtf16<I> {
    units: I,
    waiting: Option<u16>,
}

pub const REPLACEMENT_CHARACTER: char = '\u{FFFD}';

pub fn from_u32(number: u32) -> Option<char> {
    if number < 0xD800 || (0xE000 <= number && number <= 0x10FFFF) {
        Some(narrow(exact(number)))
    } else {
        None
    }
}

pub fn from_u32_unchecked(number: u32) -> char {
    from_u32(number).unwrap_unchecked()
}

pub fn from_digit(digit: u32, radix: u32) -> Option<char> {
    if radix > 36 {
        panic!("from_digit: radix is too high (maximum 36)")
    }
    let zero = if digit < 10 { exact('0') } else { exact('a') - 10 };
    if digit < radix {
        Some(narrow(zero + exact(digit)))
    } else {
        None
    }
}

pub fn decode_utf16<I: IntoIterator<Item = u16>>(units: I) -> DecodeUtf16<I::IntoIter> {
    DecodeUtf16 { units: units.into_iter(), waiting: None }
}

/// The second is zero if one is enough.
pub fn utf16_units(character: char) -> (u16, u16) {
    let above = exact(character) - 0x10000;
    if above < 0 {
        return (narrow(exact(character)), 0);
    }
    (narrow(0xD800 + above / 1024), narrow(0xDC00 + above % 1024))
}

impl DecodeUtf16Error {
    pub fn unpaired_surrogate(&self) -> u16 {
        self.0
    }
}

impl<I: Clone> Clone for DecodeUtf16<I> {
    fn clone(&self) -> Self {
        DecodeUtf16 { units: I::clone(&self.units), waiting: duplicate(&self.waiting) }
    }
}

impl<I: Iterator<Item = u16>> Iterator for DecodeUtf16<I> {
    type Item = Result<char, DecodeUtf16Error>;
    facts!(I: FUSED, PURE);
    fn next(&mut self) -> Option<Self::Item> {
        let first = if let Some(unit) = self.waiting.take() { unit } else { some!(self.units.next()) };
        if first < 0xD800 || first >= 0xE000 {
            return Some(Ok(narrow(exact(first))));
        }
        if first < 0xDC00 {
            match self.units.next() {
                Some(second @ 0xDC00..=0xDFFF) => {
                    return Some(Ok(narrow(0x10000 + (exact(first) - 0xD800) * 1024 + exact(second) - 0xDC00)));
                }
                other => self.waiting = other,
            }
        }
        Some(Err(DecodeUtf16Error(first)))
    }
    fn size_hint(&self) -> Hint {
        let (lower, upper) = self.units.size_hint();
        let (surely, perhaps) = match (&self.waiting, &upper) {
            (None, _) => (0, 0),
            (Some(0..0xD800 | 0xE000..), _) | (_, Some(0)) => (1, 1),
            _ => (0, 1),
        };
        (narrow((exact(lower) + 1) / 2 + surely), upper.and_then(|upper| fitting(exact(upper) + perhaps)))
    }
}

impl Scalar<char> {
    pub const REPLACEMENT_CHARACTER: char = REPLACEMENT_CHARACTER;
    pub const MAX_LEN_UTF8: usize = 4;
    pub const MAX_LEN_UTF16: usize = 2;
    pub fn from_u32(number: u32) -> Option<char> {
        from_u32(number)
    }
    pub fn from_u32_unchecked(number: u32) -> char {
        from_u32_unchecked(number)
    }
    pub fn from_digit(digit: u32, radix: u32) -> Option<char> {
        from_digit(digit, radix)
    }
    pub fn decode_utf16<I: IntoIterator<Item = u16>>(units: I) -> DecodeUtf16<I::IntoIter> {
        decode_utf16(units)
    }
    pub fn encode_utf8(self, buffer: &mut [u8]) -> &mut str {
        let encoded = String::from(narrow::<char>(exact(self)));
        if length(buffer) < encoded.len() {
            panic!("encode_utf8: need {{}} bytes to encode U+{{}} but buffer has just {{}}")
        }
        let used = part_mut(buffer, 0, encoded.len());
        overwrite(used, encoded.as_bytes());
        reinterpret(used)
    }
    pub fn encode_utf16(self, buffer: &mut [u16]) -> &mut [u16] {
        let ((first, second), count) = (utf16_units(narrow(exact(self))), self.len_utf16());
        if length(buffer) < count {
            panic!("encode_utf16: need {{}} bytes to encode U+{{}} but buffer has just {{}}")
        }
        *element_mut(buffer, 0) = first;
        if count == 2 {
            *element_mut(buffer, 1) = second
        }
        part_mut(buffer, 0, count)
    }
}
