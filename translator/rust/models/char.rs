//! The module `std::char`. The type's methods are in `scalar`.

use crate::prelude::*;

pub struct TryFromCharError(pub ());
pub struct CharTryFromError(pub ());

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
