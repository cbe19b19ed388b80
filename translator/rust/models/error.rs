//! `std::error::Error`, and the traits of the library's errors.

use crate::array::TryFromSliceError;
use crate::borrow::Cow;
use crate::char::{CharTryFromError, DecodeUtf16Error, ParseCharError, TryFromCharError};
use crate::debug::wrapped;
use crate::fmt::{self, formats, piece, plain_data, wrote, Debug, Display, Formatter, LowerHex};
use crate::num::{IntErrorKind, ParseFloatError, ParseIntError, TryFromIntError};
use crate::prelude::*;
use crate::sequence::{length, same_elements, whole};
use crate::str::{ParseBoolError, Utf8Error};
use crate::string::{FromUtf16Error, FromUtf8Error, String};

drops_as_real!();

pub trait Error: Debug + Display {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        None
    }
    fn description(&self) -> &str {
        "description() is deprecated; use Display"
    }
    fn cause(&self) -> Option<&dyn Error> {
        Some(some!(self.source()))
    }
}

macro_rules! pointers {
    ($([$($parameters:tt)*] $pointer:ty),*) => {$(
        impl<$($parameters)*> Error for $pointer {
            fn source(&self) -> Option<&(dyn Error + 'static)> {
                E::source(&**self)
            }
            fn cause(&self) -> Option<&dyn Error> {
                E::cause(&**self)
            }
        }
    )*};
}

pointers!([E: Error] Box<E>, [E: Error + ?Sized] &E);

crate::any::downcasts!(Error);

/// A text as an error.
pub struct Message(String);

/// What can become a `Box<dyn Error>`. The front end drops `Send` and `Sync` from that type.
pub trait Boxable {
    fn boxed<'a>(self) -> Box<dyn Error + 'a>
    where
        Self: 'a;
}

macro_rules! boxables {
    ($([$($parameters:tt)*] $type:ty, |$self:ident| $error:expr;)*) => {$(
        impl<$($parameters)*> Boxable for $type {
            fn boxed<'a>($self) -> Box<dyn Error + 'a>
            where
                Self: 'a,
            {
                Box::new($error)
            }
        }
    )*};
}

boxables! {
    [] String, |self| Message(self);
    [] &str, |self| Message(String::from(self));
    [] Cow<'_, str>, |self| Message(self.into_owned());
    [E: Error] E, |self| self;
}

impl<'a, E: Boxable + 'a> From<E> for Box<dyn Error + 'a> {
    fn from(error: E) -> Self {
        error.boxed()
    }
}

macro_rules! errors {
    ($($type:ty, |$self:ident, $f:ident| $display:expr, $debug:expr;)*) => {$(
        impl Error for $type {}
        formats!(Display: [] $type, |$self, $f| $display;);
        formats!(Debug: [] $type, |$self, $f| $debug;);
    )*};
}

pub(crate) use errors;

/// A name where `Debug` is asked for.
pub struct Word(pub &'static str);

formats! { Debug:
    [] Word, |self, f| piece(f, self.0);
    [] IntErrorKind, |self, f| piece(f, match self {
        IntErrorKind::Empty => "Empty",
        IntErrorKind::InvalidDigit => "InvalidDigit",
        IntErrorKind::PosOverflow => "PosOverflow",
        IntErrorKind::NegOverflow => "NegOverflow",
        IntErrorKind::Zero => "Zero",
    });
}

impl Error for Infallible {}

errors! {
    Message, |self, f| Display::fmt(&self.0, f), Debug::fmt(&self.0, f);
    fmt::Error, |self, f| f.pad("an error occurred when formatting an argument"), piece(f, "Error");
    ParseBoolError, |self, f| f.pad("provided string was not `true` or `false`"), piece(f, "ParseBoolError");
    ParseIntError, |self, f|
        f.pad(match self.0 {
            IntErrorKind::Empty => "cannot parse integer from empty string",
            IntErrorKind::InvalidDigit => "invalid digit found in string",
            IntErrorKind::PosOverflow => "number too large to fit in target type",
            IntErrorKind::NegOverflow => "number too small to fit in target type",
            IntErrorKind::Zero => "number would be zero for non-zero type",
        }),
        f.debug_struct("ParseIntError").member("kind", &self.0).finish();
    ParseCharError, |self, f|
        f.pad(if self.0 { "cannot parse char from empty string" } else { "too many characters in string" }),
        f.debug_struct("ParseCharError")
            .member("kind", &Word(if self.0 { "EmptyString" } else { "TooManyChars" }))
            .finish();
    ParseFloatError, |self, f|
        f.pad(if self.0 { "cannot parse float from empty string" } else { "invalid float literal" }),
        f.debug_struct("ParseFloatError").member("kind", &Word(if self.0 { "Empty" } else { "Invalid" })).finish();
    TryFromIntError, |self, f|
        f.pad("out of range integral type conversion attempted"),
        unsupported("the `Debug` text of a `TryFromIntError`, which differs between versions of Rust");
    TryFromSliceError, |self, f| f.pad("could not convert slice to array"), wrapped(f, "TryFromSliceError", &());
    TryFromCharError, |self, f| f.pad("unicode code point out of range"), wrapped(f, "TryFromCharError", &());
    CharTryFromError, |self, f| f.pad("converted integer out of range for `char`"), wrapped(f, "CharTryFromError", &());
    DecodeUtf16Error, |self, f|
        {
            wrote!(piece(f, "unpaired surrogate found: "));
            let mut digits = Formatter::after(String::new());
            wrote!(LowerHex::fmt(&reinterpret::<u16, Int<u16>>(self.0), &mut digits));
            piece(f, digits.text.as_str())
        },
        f.debug_struct("DecodeUtf16Error").member("code", &reinterpret::<u16, Int<u16>>(self.0)).finish();
    FromUtf16Error, |self, f|
        f.pad("invalid utf-16: lone surrogate found"),
        unsupported("the `Debug` text of a `FromUtf16Error`, which differs between versions of Rust");
    Utf8Error, |self, f|
        {
            if let Some(count) = self.error_len() {
                wrote!(piece(f, "invalid utf-8 sequence of "));
                wrote!(piece(f, number(count).text().as_str()));
                wrote!(piece(f, " bytes from index "));
            } else {
                wrote!(piece(f, "incomplete utf-8 byte sequence from index "));
            }
            piece(f, number(self.valid_up_to).text().as_str())
        },
        f.debug_struct("Utf8Error")
            .member("valid_up_to", &number(self.valid_up_to))
            .member("error_len", &self.error_len().map(|count| number(count)))
            .finish();
    FromUtf8Error, |self, f|
        Display::fmt(&self.error, f),
        f.debug_struct("FromUtf8Error")
            .member("bytes", &reinterpret::<&[u8], &[Int<u8>]>(whole(&self.bytes)))
            .member("error", &self.error)
            .finish();
}

/// Under the name for which the models have the traits of integers.
pub fn number(value: usize) -> Int<usize> {
    narrow(exact(value))
}

singletons!(ParseBoolError = ParseBoolError);

plain_data! {
    IntErrorKind, |one, other| variant_number(one) == variant_number(other);
    ParseIntError, |one, other| variant_number(&one.0) == variant_number(&other.0);
    ParseFloatError, |one, other| one.0 == other.0;
    ParseCharError, |one, other| one.0 == other.0;
    DecodeUtf16Error, |one, other| one.0 == other.0;
    Utf8Error, |one, other|
        one.valid_up_to == other.valid_up_to && one.error_len().unwrap_or(0) == other.error_len().unwrap_or(0);
    // The bytes decide the rest.
    FromUtf8Error, |one, other|
        length(one.as_bytes()) == length(other.as_bytes()) && same_elements(one.as_bytes(), other.as_bytes());
}

impl crate::hash::Hash for IntErrorKind {
    fn hash<H: crate::hash::Hasher>(&self, state: &mut H) {
        state.write_isize(narrow(variant_number(self)))
    }
}
