//! Text as UTF-8 bytes. Positions are exact integers here, and nothing checks them: its caller has.
//!
//! Every `str` is valid, since each way to make one from bytes checks them. The assumptions here repeat parts of that
//! for the provers, which then need no fact about all bytes.

use crate::allocation::MOST;
use crate::kani::assume;
use crate::prelude::*;
use crate::sequence::{append_copies, element, length, push};
use crate::vec::Vec;

// These are macros because each call is a function in the program.
macro_rules! bytes {
    ($text:expr) => {
        reinterpret::<&str, &[u8]>($text)
    };
}

macro_rules! as_text {
    ($bytes:expr) => {
        reinterpret::<&[u8], &str>($bytes)
    };
}

macro_rules! size {
    ($text:expr) => {
        exact(crate::sequence::length(bytes!($text)))
    };
}

macro_rules! byte {
    ($text:expr, $at:expr) => {
        exact(*crate::sequence::element(bytes!($text), narrow($at)))
    };
}

macro_rules! cut {
    ($text:expr, $start:expr, $end:expr) => {
        as_text!(crate::sequence::part(bytes!($text), narrow($start), narrow($end - $start)))
    };
}

/// Whether a byte goes on with a character that an earlier one began.
macro_rules! continues {
    ($byte:expr) => {{
        let byte = $byte;
        (0x80 <= byte) & (byte < 0xC0)
    }};
}

macro_rules! assume_boundary {
    ($text:expr, $at:expr) => {
        if $at < size!($text) {
            crate::kani::assume(!continues!(byte!($text, $at)))
        }
    };
}

/// Whether a position, which may be any, is inside a character.
macro_rules! splits {
    ($text:expr, $at:expr) => {
        (0 < $at) & ($at < size!($text)) && continues!(byte!($text, $at)) && {
            crate::kani::assume(byte!($text, $at - 1) >= 0x80);
            true
        }
    };
}

pub(crate) use {as_text, assume_boundary, byte, bytes, continues, cut, size, splits};

pub fn is_boundary(text: &str, at: i128) -> bool {
    at <= size!(text) && !splits!(text, at)
}

/// The code of the character of that many bytes at a position. What is subtracted is the bits that mark the bytes.
macro_rules! code {
    (2, $text:ident, $at:expr) => {{
        let code = 64 * byte!($text, $at) + byte!($text, $at + 1) - 0x3080;
        assume((0x80 <= code) & (code < 0x800));
        code
    }};
    (3, $text:ident, $at:expr) => {{
        let code = 4096 * byte!($text, $at) + 64 * byte!($text, $at + 1) + byte!($text, $at + 2) - 0xE_2080;
        assume((0x800 <= code) & (code < 0x10000) & ((code < 0xD800) | (0xE000 <= code)));
        code
    }};
    (4, $text:ident, $at:expr) => {{
        let high = 262144 * byte!($text, $at) + 4096 * byte!($text, $at + 1);
        let code = high + 64 * byte!($text, $at + 2) + byte!($text, $at + 3) - 0x3C8_2080;
        assume((0x10000 <= code) & (code < 0x110000));
        code
    }};
}

/// The character that starts at a boundary before the end, and where it ends.
pub fn decode(text: &str, at: i128) -> (char, i128) {
    let first = byte!(text, at);
    if first < 0x80 {
        return (narrow(first), at + 1);
    }
    let (code, end) = if first < 0xE0 {
        (code!(2, text, at), at + 2)
    } else if first < 0xF0 {
        (code!(3, text, at), at + 3)
    } else {
        (code!(4, text, at), at + 4)
    };
    assume((0xC0 <= first) & (end <= size!(text)));
    assume_boundary!(text, end);
    (narrow(code), end)
}

/// The character that ends at a boundary after the start, and where it starts.
pub fn decode_back(text: &str, end: i128) -> (char, i128) {
    let last = byte!(text, end - 1);
    if last < 0x80 {
        return (narrow(last), end - 1);
    }
    let (code, start) = if byte!(text, end - 2) >= 0xC0 {
        (code!(2, text, end - 2), end - 2)
    } else if byte!(text, end - 3) >= 0xC0 {
        (code!(3, text, end - 3), end - 3)
    } else {
        (code!(4, text, end - 4), end - 4)
    };
    assume((0 <= start) & (0xC0 <= byte!(text, start)));
    (narrow(code), start)
}

pub fn encode(target: &mut Vec<u8>, character: char) {
    let code = exact(character);
    if code < 0x80 {
        return push(target, narrow(code));
    }
    let (above_6, above_12, above_18) = (code >> 6, code >> 12, code >> 18);
    if code < 0x800 {
        push(target, narrow(0xC0 + above_6));
    } else {
        if code < 0x10000 {
            push(target, narrow(0xE0 + above_12));
        } else {
            push(target, narrow(0xF0 + above_18));
            push(target, narrow(0x80 + above_12 - 64 * above_18));
        }
        push(target, narrow(0x80 + above_6 - 64 * above_12));
    }
    push(target, narrow(0x80 + code - 64 * above_6));
}

/// The number of characters.
pub fn count(text: &str) -> i128 {
    let (mut at, mut count, end) = (0, 0, size!(text));
    while at < end {
        if !continues!(byte!(text, at)) {
            count += 1;
        }
        at += 1;
    }
    assume((count <= end) & (end <= 4 * count) & (end <= MOST));
    count
}

/// Where it is after so many characters, and how many were missing.
pub fn skip(text: &str, start: i128, end: i128, count: i128) -> (i128, i128) {
    let (mut at, mut left) = (start, count);
    while left > 0 && at < end {
        let first = byte!(text, at);
        at += if first < 0x80 { 1 } else if first < 0xE0 { 2 } else if first < 0xF0 { 3 } else { 4 };
        left -= 1;
    }
    assume((start + count - left <= at) & (at <= end) & (0 <= left) & (left <= count));
    assume_boundary!(text, at);
    (at, left)
}

/// Where the bytes stop being UTF-8, and the length of the invalid sequence there, or 0 if they end too soon.
pub fn first_fault(source: &[u8]) -> Option<(i128, i128)> {
    let (mut at, end) = (0, exact(length(source)));
    while at < end {
        let first = exact(*element(source, narrow(at)));
        if first < 0x80 {
            at += 1;
            continue;
        }
        if first < 0xC2 || first > 0xF4 {
            return Some((at, 1));
        }
        let width = if first < 0xE0 { 2 } else if first < 0xF0 { 3 } else { 4 };
        // The second byte rules out overlong forms, surrogates and numbers that are too large.
        let mut low = if first == 0xE0 { 0xA0 } else if first == 0xF0 { 0x90 } else { 0x80 };
        let mut high = if first == 0xED { 0x9F } else if first == 0xF4 { 0x8F } else { 0xBF };
        let mut read = 1;
        while read < width {
            if at + read >= end {
                return Some((at, 0));
            }
            let next = exact(*element(source, narrow(at + read)));
            if next < low || next > high {
                return Some((at, read));
            }
            (low, high, read) = (0x80, 0xBF, read + 1);
        }
        at += width;
    }
    None
}

/// For the `unchecked` conversions.
pub fn require_valid(source: &[u8]) {
    if let Some(_) = first_fault(source) {
        panic!("unsafe precondition(s) violated: the bytes of a string must be UTF-8")
    }
}

pub fn copied(text: &str) -> Vec<u8> {
    let mut copy = crate::sequence::empty();
    append_copies(&mut copy, bytes!(text));
    copy
}
