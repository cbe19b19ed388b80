//! Printing has no effect and never fails.

use crate::fmt::{render, Formatter};
use crate::prelude::*;
use crate::string::String;
use ::std::fmt::Arguments;

pub fn _print(arguments: Arguments<'_>) {
    if let Err(_) = render(arguments, &mut Formatter::after(String::new())) {
        panic!("a formatting trait implementation returned an error when the underlying stream did not")
    }
}

pub fn _eprint(arguments: Arguments<'_>) {
    _print(arguments)
}
