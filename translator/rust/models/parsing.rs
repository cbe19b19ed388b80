//! `FromStr` for the library's types.

use crate::char::ParseCharError;
use crate::num::{IntErrorKind, NonZero, ParseIntError};
use crate::prelude::*;
use crate::str::{FromStr, ParseBoolError};
use crate::string::String;
use crate::utf8::*;

impl On<str> {
    pub fn parse<F: FromStr>(text: &str) -> Result<F, F::Err> {
        F::from_str(text)
    }
}

/// A macro, so that the arithmetic is linear where the radix is a constant.
macro_rules! number {
    ($text:ident, $radix:expr) => {{
        if size!($text) == 0 {
            return Err(ParseIntError(IntErrorKind::Empty));
        }
        let negative = (lowest::<T>() < 0) & (byte!($text, 0) == exact('-'));
        let mut at = exact((size!($text) > 1) & (negative | (byte!($text, 0) == exact('+'))));
        let mut magnitude = 0;
        while at < size!($text) {
            let digit = digit_value(byte!($text, at));
            if digit >= $radix {
                return Err(ParseIntError(IntErrorKind::InvalidDigit));
            }
            magnitude = magnitude * $radix + digit;
            if (negative & (magnitude > -lowest::<T>())) | (!negative & (magnitude > highest::<T>())) {
                return Err(ParseIntError(if negative { IntErrorKind::NegOverflow } else { IntErrorKind::PosOverflow }));
            }
            at += 1;
        }
        let number = if negative { -magnitude } else { magnitude };
        crate::kani::assume((0 <= magnitude) & (lowest::<T>() <= number) & (number <= highest::<T>()));
        Ok(narrow(number))
    }};
}

/// 36 if it is a digit in no radix.
fn digit_value(byte: i128) -> i128 {
    if (exact('0') <= byte) & (byte <= exact('9')) {
        byte - exact('0')
    } else if (exact('a') <= byte) & (byte <= exact('z')) {
        byte - exact('a') + 10
    } else if (exact('A') <= byte) & (byte <= exact('Z')) {
        byte - exact('A') + 10
    } else {
        36
    }
}

impl<T> Int<T> {
    pub fn from_str_radix(text: &str, radix: u32) -> Result<Self, ParseIntError> {
        if radix < 2 || radix > 36 {
            panic!("from_ascii_radix: radix must lie in the range `[2, 36]` - found {{}}")
        }
        number!(text, exact(radix))
    }
}

impl<T> FromStr for Int<T> {
    type Err = ParseIntError;
    fn from_str(text: &str) -> Result<Self, ParseIntError> {
        number!(text, 10)
    }
}

impl<T> FromStr for NonZero<Int<T>> {
    type Err = ParseIntError;
    fn from_str(text: &str) -> Result<Self, ParseIntError> {
        match <Int<T> as FromStr>::from_str(text) {
            Ok(number) if exact(number) != 0 => Ok(NonZero(number)),
            Ok(_) => Err(ParseIntError(IntErrorKind::Zero)),
            Err(error) => Err(error),
        }
    }
}

impl FromStr for bool {
    type Err = ParseBoolError;
    fn from_str(text: &str) -> Result<bool, ParseBoolError> {
        if PartialEq::eq(text, "true") {
            Ok(true)
        } else if PartialEq::eq(text, "false") {
            Ok(false)
        } else {
            Err(ParseBoolError)
        }
    }
}

impl FromStr for char {
    type Err = ParseCharError;
    fn from_str(text: &str) -> Result<char, ParseCharError> {
        if size!(text) == 0 {
            return Err(ParseCharError(true));
        }
        let (character, end) = decode(text, 0);
        if end == size!(text) { Ok(character) } else { Err(ParseCharError(false)) }
    }
}

impl FromStr for String {
    type Err = Infallible;
    fn from_str(text: &str) -> Result<String, Infallible> {
        Ok(String(copied(text)))
    }
}

impl ParseIntError {
    pub fn kind(&self) -> &IntErrorKind {
        &self.0
    }
}
