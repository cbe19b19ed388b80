//! What `#[should_panic(expected = "…")]` asks of the message of a panic.

use crate::prelude::*;
use ::std::fmt::Arguments;

pub fn panic_fmt(message: Arguments<'_>, expected: &str) -> bool {
    On::<str>::contains(crate::fmt::format(message).as_str(), expected)
}

pub fn panic_display<T: crate::fmt::Display>(message: &T, expected: &str) -> bool {
    On::<str>::contains(crate::string::ToString::to_string(message).as_str(), expected)
}
