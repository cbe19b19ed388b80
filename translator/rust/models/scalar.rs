//! The methods of `bool` and `char`, and those that `u8` shares with `char`.

use crate::prelude::*;

/// Without branches, each of which would be a path for the provers.
macro_rules! classes {
    ($($name:ident: $($first:literal..=$last:literal),*;)*) => {$(
        pub fn $name(&self) -> bool {
            let code = exact(*self);
            $(((exact($first) <= code) & (code <= exact($last))))|*
        }
    )*};
}

drops_as_real!();

impl<T> Scalar<T> {
    pub fn then_some<U>(self, value: U) -> Option<U> {
        if exact(self) == 1 { Some(value) } else { None }
    }
    pub fn then<U, F: FnOnce() -> U>(self, value: F) -> Option<U> {
        if exact(self) == 1 { Some(value()) } else { None }
    }

    pub fn is_ascii(&self) -> bool {
        exact(*self) < 128
    }
    classes! {
        is_ascii_digit: '0'..='9';
        is_ascii_lowercase: 'a'..='z';
        is_ascii_uppercase: 'A'..='Z';
        is_ascii_alphabetic: 'a'..='z', 'A'..='Z';
        is_ascii_alphanumeric: 'a'..='z', 'A'..='Z', '0'..='9';
        is_ascii_hexdigit: 'a'..='f', 'A'..='F', '0'..='9';
        is_ascii_graphic: '!'..='~';
        is_ascii_punctuation: '!'..='/', ':'..='@', '['..='`', '{'..='~';
        is_ascii_control: '\0'..='\x1F', '\x7F'..='\x7F';
        is_ascii_whitespace: '\t'..='\n', '\x0C'..='\r', ' '..=' ';
    }
    pub fn eq_ignore_ascii_case(&self, other: &Self) -> bool {
        exact(self.to_ascii_lowercase()) == exact(other.to_ascii_lowercase())
    }
    pub fn len_utf8(self) -> usize {
        if exact(self) < 0x80 { 1 } else if exact(self) < 0x800 { 2 } else if exact(self) < 0x10000 { 3 } else { 4 }
    }
    pub fn len_utf16(self) -> usize {
        if exact(self) < 0x10000 { 1 } else { 2 }
    }
    pub fn to_digit(self, radix: u32) -> Option<u32> {
        if radix < 2 || radix > 36 {
            panic!("to_digit: invalid radix -- radix must be in the range 2 to 36 inclusive")
        }
        let digit = if self.is_ascii_digit() {
            exact(self) - exact('0')
        } else if self.is_ascii_alphabetic() {
            exact(self.to_ascii_lowercase()) - exact('a') + 10
        } else {
            return None;
        };
        if digit < exact(radix) { Some(narrow(digit)) } else { None }
    }
    pub fn is_digit(self, radix: u32) -> bool {
        self.to_digit(radix).is_some()
    }
    pub fn to_ascii_lowercase(&self) -> Self {
        if self.is_ascii_uppercase() { narrow(exact(*self) + 32) } else { *self }
    }
    pub fn to_ascii_uppercase(&self) -> Self {
        if self.is_ascii_lowercase() { narrow(exact(*self) - 32) } else { *self }
    }
    pub fn make_ascii_lowercase(&mut self) {
        *self = self.to_ascii_lowercase()
    }
    pub fn make_ascii_uppercase(&mut self) {
        *self = self.to_ascii_uppercase()
    }
}
