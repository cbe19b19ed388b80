//! The Unicode properties and cases of characters. ASCII needs no table, and no particular version of Unicode.

use crate::char::{ToLowercase, ToUppercase};
use crate::fmt::{self, formats, wrote, Write};
use crate::iteration::{exactly, Hint};
use crate::kani::assume;
use crate::prelude::*;
use crate::sequence::{append_copies, element, empty, length, push};
use crate::string::String;
use crate::unicode_tables as tables;
use crate::utf8::*;
use crate::vague::vaguely;

pub fn looked_up<R, F: Fn() -> R>(in_tables: F) -> R {
    if !tables::ARE_CURRENT {
        unsupported("a character beyond ASCII in this compiler's version of Unicode")
    }
    vaguely(in_tables)
}

/// How many of the rows, which are sorted by their first column, start with at most `code`.
fn rows_up_to<const COLUMNS: u8>(table: &[u32], code: i128) -> i128 {
    let (mut low, mut high) = (0, exact(length(table)) / exact(COLUMNS));
    while low < high {
        let middle = (low + high) / 2;
        if exact(*element(table, narrow(middle * exact(COLUMNS)))) <= code { low = middle + 1 } else { high = middle }
    }
    low
}

/// The table lists where the property starts and stops holding, beyond ASCII.
pub fn is_in(table: &[u32], character: char) -> bool {
    rows_up_to::<1>(table, exact(character)) % 2 == 1
}

pub fn is_whitespace(character: char) -> bool {
    let code = exact(character);
    if code < 0x80 {
        return (code == 0x20) | ((0x9 <= code) & (code <= 0xD));
    }
    let spaces = (code == 0xA0) | (code == 0x1680) | ((0x2000 <= code) & (code <= 0x200A)) | (code == 0x202F);
    spaces | (code == 0x205F) | (code == 0x3000) | (code == 0x85) | (code == 0x2028) | (code == 0x2029)
}

/// What a character becomes in another case: those of the three from `front` to `back`.
pub struct Cased {
    characters: (char, char, char),
    front: i128,
    back: i128,
}

impl Cased {
    fn one(code: i128) -> Cased {
        Cased { characters: (narrow(code), '\0', '\0'), front: 0, back: 1 }
    }
    /// A row of `runs` is the first and the last character, the step between them, and what the first becomes.
    /// A row of `expansions` is a character and the two or three that it becomes.
    fn search(runs: &[u32], expansions: &[u32], code: i128) -> (i128, i128, i128) {
        let cell = |table: &[u32], row: i128, column: i128| exact(*element(table, narrow(4 * (row - 1) + column)));
        let row = rows_up_to::<4>(expansions, code);
        if row > 0 && cell(expansions, row, 0) == code {
            return (cell(expansions, row, 1), cell(expansions, row, 2), cell(expansions, row, 3));
        }
        let row = rows_up_to::<4>(runs, code);
        if row == 0 || code > cell(runs, row, 1) {
            return (code, 0, 0);
        }
        let offset = code - cell(runs, row, 0);
        (if cell(runs, row, 2) == 2 && offset % 2 == 1 { code } else { cell(runs, row, 3) + offset }, 0, 0)
    }
    fn found<F: Fn() -> (i128, i128, i128)>(search: F) -> Cased {
        let characters: (char, char, char) = looked_up(|| {
            let (first, second, third) = search();
            (narrow(first), narrow(second), narrow(third))
        });
        Cased { characters, front: 0, back: 1 + exact(characters.1 != '\0') + exact(characters.2 != '\0') }
    }
    fn lower(code: i128) -> Cased {
        if code >= 0x80 {
            return Cased::found(move || Cased::search(tables::LOWER_RUNS, tables::LOWER_EXPANSIONS, code));
        }
        Cased::one(if exact('A') <= code && code <= exact('Z') { code + 32 } else { code })
    }
    fn upper(code: i128) -> Cased {
        if code >= 0x80 {
            return Cased::found(move || Cased::search(tables::UPPER_RUNS, tables::UPPER_EXPANSIONS, code));
        }
        Cased::one(if exact('a') <= code && code <= exact('z') { code - 32 } else { code })
    }
    fn at(&self, index: i128) -> char {
        if index == 0 { self.characters.0 } else if index == 1 { self.characters.1 } else { self.characters.2 }
    }
    fn encoded(self) -> String {
        let (mut text, mut index) = (String::new(), 0);
        while index < self.back {
            text.push(self.at(index));
            index += 1;
        }
        text
    }
}

macro_rules! cases {
    ($($name:ident)*) => {$(
        impl Iterator for $name {
            type Item = char;
            facts!(RANDOM_ACCESS, TRUSTED_LEN, FUSED, PURE, QUIET_HINT, COUNTABLE);
            fn next(&mut self) -> Option<char> {
                if self.0.front >= self.0.back {
                    return None;
                }
                self.0.front += 1;
                Some(self.0.at(self.0.front - 1))
            }
            fn size_hint(&self) -> Hint {
                assume((0 <= self.0.front) & (self.0.front <= self.0.back) & (self.0.back <= 3));
                exactly(narrow(self.0.back - self.0.front))
            }
        }
        impl DoubleEndedIterator for $name {
            fn next_back(&mut self) -> Option<char> {
                if self.0.front >= self.0.back {
                    return None;
                }
                self.0.back -= 1;
                Some(self.0.at(self.0.back))
            }
        }
        impl ExactSizeIterator for $name {}
        impl Clone for $name {
            fn clone(&self) -> Self {
                duplicate(self)
            }
        }
        formats!(Display: [] $name, |self, f| write_each(duplicate(self), f););
    )*};
}

cases!(ToLowercase ToUppercase);

pub fn write_each<I: Iterator<Item = char>>(mut characters: I, f: &mut fmt::Formatter) -> fmt::Result {
    while let Some(character) = characters.next() {
        wrote!(Write::write_char(f, character));
    }
    Ok(())
}

macro_rules! properties {
    ($($method:ident $ascii:ident $table:ident,)*) => {$(
        pub fn $method(self) -> bool {
            if exact(self) < 0x80 {
                return self.$ascii();
            }
            looked_up(move || is_in(tables::$table, narrow(exact(self))))
        }
    )*};
}

impl Scalar<char> {
    properties! {
        is_alphabetic is_ascii_alphabetic ALPHABETIC,
        is_lowercase is_ascii_lowercase LOWERCASE,
        is_uppercase is_ascii_uppercase UPPERCASE,
        is_numeric is_ascii_digit NUMERIC,
    }
    pub fn is_alphanumeric(self) -> bool {
        if exact(self) < 0x80 { self.is_ascii_alphanumeric() } else { self.is_alphabetic() || self.is_numeric() }
    }
    pub fn is_whitespace(self) -> bool {
        is_whitespace(narrow(exact(self)))
    }
    pub fn is_control(self) -> bool {
        exact(self) < 0x20 || (0x7F <= exact(self) && exact(self) < 0xA0)
    }
    pub fn to_lowercase(self) -> ToLowercase {
        ToLowercase(Cased::lower(exact(self)))
    }
    pub fn to_uppercase(self) -> ToUppercase {
        ToUppercase(Cased::upper(exact(self)))
    }
}

/// Whether the first character that counts for case has one.
fn starts_cased<I: Iterator<Item = char>>(mut characters: I) -> bool {
    while let Some(character) = characters.next() {
        match character {
            'a'..='z' | 'A'..='Z' => return true,
            '\'' | '.' | ':' | '^' | '`' => {}
            _ if is_in(tables::CASE_IGNORABLE, character) => {}
            _ => return is_in(tables::CASED, character),
        }
    }
    false
}

/// The lower case of the character between two positions, which for a sigma depends on whether it ends a word.
fn lowered(text: &str, character: char, start: i128, end: i128) -> Cased {
    let ends_word = character == 'Σ'
        && starts_cased(On::<str>::chars(cut!(text, 0, start)).rev())
        && !starts_cased(On::<str>::chars(cut!(text, end, size!(text))));
    if ends_word { Cased::one(exact('ς')) } else { Cased::lower(exact(character)) }
}

macro_rules! conversions {
    ($($method:ident $ascii:ident, |$text:ident, $character:ident, $start:ident, $end:ident| $cased:expr;)*) => {$(
        pub fn $method($text: &str) -> String {
            let (mut converted, mut $start) = (empty::<u8>(), 0);
            while $start < size!($text) {
                let ($character, $end) = decode($text, $start);
                if exact($character) < 0x80 {
                    push(&mut converted, narrow(exact(narrow::<Scalar<char>>(exact($character)).$ascii())))
                } else {
                    let encoded = looked_up(move || $cased.encoded());
                    assume(size!(encoded.as_str()) > 0);
                    append_copies(&mut converted, encoded.as_bytes())
                }
                $start = $end;
            }
            String(converted)
        }
    )*};
}

impl On<str> {
    conversions! {
        to_lowercase to_ascii_lowercase, |text, character, start, end| lowered(text, character, start, end);
        to_uppercase to_ascii_uppercase, |text, character, start, end| Cased::upper(exact(character));
    }
}
