//! The module `std::ascii`, and the ASCII methods of `[u8]` and `str`.

use crate::escaping::Escape;
use crate::prelude::*;
use crate::sequence::{append_copies, element, element_mut, empty, length, part, whole_mut};
use crate::string::String;
use crate::utf8::*;
use crate::vec::Vec;

pub struct EscapeDefault(pub Escape);

pub fn escape_default(byte: u8) -> EscapeDefault {
    EscapeDefault(Escape::byte(byte))
}

impl Scalar<u8> {
    pub fn escape_ascii(self) -> EscapeDefault {
        escape_default(narrow(exact(self)))
    }
}

macro_rules! at {
    ($bytes:expr, $index:expr) => {
        reinterpret::<u8, Scalar<u8>>(*element($bytes, narrow($index)))
    };
}

macro_rules! cases {
    ($($make:ident $to:ident)*) => {$(
        impl On<[u8]> {
            pub fn $make(bytes: &mut [u8]) {
                let (mut index, count) = (0, exact(length(bytes)));
                while index < count {
                    let changed = narrow(exact(at!(bytes, index).$to()));
                    *element_mut(bytes, narrow(index)) = changed;
                    index += 1;
                }
            }
            pub fn $to(bytes: &[u8]) -> Vec<u8> {
                let mut copy = empty();
                append_copies(&mut copy, bytes);
                Self::$make(whole_mut(&mut copy));
                copy
            }
        }
        impl On<str> {
            pub fn $make(text: &mut str) {
                On::<[u8]>::$make(reinterpret(text))
            }
            pub fn $to(text: &str) -> String {
                String(On::<[u8]>::$to(bytes!(text)))
            }
        }
    )*};
}

cases!(make_ascii_lowercase to_ascii_lowercase make_ascii_uppercase to_ascii_uppercase);

impl On<[u8]> {
    pub fn is_ascii(bytes: &[u8]) -> bool {
        let mut index = 0;
        while index < exact(length(bytes)) {
            if *element(bytes, narrow(index)) >= 0x80 {
                return false;
            }
            index += 1;
        }
        true
    }
    pub fn eq_ignore_ascii_case(one: &[u8], other: &[u8]) -> bool {
        if length(one) != length(other) {
            return false;
        }
        let mut index = 0;
        while index < exact(length(one)) {
            if !at!(one, index).eq_ignore_ascii_case(&at!(other, index)) {
                return false;
            }
            index += 1;
        }
        true
    }
    pub fn trim_ascii_start(bytes: &[u8]) -> &[u8] {
        let (mut start, end) = (0, exact(length(bytes)));
        while start < end && at!(bytes, start).is_ascii_whitespace() {
            start += 1;
        }
        crate::kani::assume((0 <= start) & (start <= end));
        part(bytes, narrow(start), narrow(end - start))
    }
    pub fn trim_ascii_end(bytes: &[u8]) -> &[u8] {
        let mut end = exact(length(bytes));
        while end > 0 && at!(bytes, end - 1).is_ascii_whitespace() {
            end -= 1;
        }
        crate::kani::assume((0 <= end) & (end <= exact(length(bytes))));
        part(bytes, 0, narrow(end))
    }
    pub fn trim_ascii(bytes: &[u8]) -> &[u8] {
        Self::trim_ascii_end(Self::trim_ascii_start(bytes))
    }
}

impl On<str> {
    pub fn is_ascii(text: &str) -> bool {
        On::<[u8]>::is_ascii(bytes!(text))
    }
    pub fn eq_ignore_ascii_case(one: &str, other: &str) -> bool {
        On::<[u8]>::eq_ignore_ascii_case(bytes!(one), bytes!(other))
    }
    pub fn trim_ascii_start(text: &str) -> &str {
        as_text!(On::<[u8]>::trim_ascii_start(bytes!(text)))
    }
    pub fn trim_ascii_end(text: &str) -> &str {
        as_text!(On::<[u8]>::trim_ascii_end(bytes!(text)))
    }
    pub fn trim_ascii(text: &str) -> &str {
        as_text!(On::<[u8]>::trim_ascii(bytes!(text)))
    }
}
