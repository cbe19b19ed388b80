//! What a `str` can be searched for, and the methods that search, trim and replace.

use crate::kani::assume;
use crate::prelude::*;
use crate::sequence::{append_copies, element, empty, length, same_elements};
use crate::string::{text, String};
use crate::unicode::is_whitespace;
use crate::utf8::*;

/// A match is given by its start and its end. The real trait is unstable, so only the library implements it.
pub trait Pattern {
    /// Where a match that starts at `start` ends, if that is by `limit`.
    fn match_at(&mut self, text: &str, start: i128, limit: i128) -> Option<i128>;
    fn match_before(&mut self, text: &str, limit: i128, end: i128) -> Option<i128>;
    fn first_match(&mut self, text: &str, front: i128, back: i128) -> Option<(i128, i128)>;
    fn last_match(&mut self, text: &str, front: i128, back: i128) -> Option<(i128, i128)>;
}

macro_rules! forward {
    ($by_byte:expr, $text:ident, $start:ident) => {
        if $by_byte { (narrow::<char>(byte!($text, $start)), $start + 1) } else { decode($text, $start) }
    };
}

macro_rules! backward {
    ($by_byte:expr, $text:ident, $end:ident) => {
        if $by_byte { (narrow::<char>(byte!($text, $end - 1)), $end - 1) } else { decode_back($text, $end) }
    };
}

/// Patterns that accept single characters. Each character is asked about once.
/// If `$ascii` holds, only ASCII is accepted, so that no character has to be decoded.
macro_rules! classes {
    ($([$($parameters:tt)*] $type:ty, |$self:ident, $character:ident| $accepts:expr, $ascii:expr;)*) => {$(
        impl<$($parameters)*> Pattern for $type {
            fn match_at(&mut $self, text: &str, start: i128, limit: i128) -> Option<i128> {
                if start >= limit {
                    return None;
                }
                let ($character, end) = forward!($ascii, text, start);
                assume(end <= limit);
                if $accepts { Some(end) } else { None }
            }
            fn match_before(&mut $self, text: &str, limit: i128, end: i128) -> Option<i128> {
                if end <= limit {
                    return None;
                }
                let ($character, start) = backward!($ascii, text, end);
                assume(limit <= start);
                if $accepts { Some(start) } else { None }
            }
            fn first_match(&mut $self, text: &str, front: i128, back: i128) -> Option<(i128, i128)> {
                let mut start = front;
                while start < back {
                    let ($character, end) = forward!($ascii, text, start);
                    if $accepts {
                        assume((front <= start) & (end <= back));
                        return Some((start, end));
                    }
                    start = end;
                }
                None
            }
            fn last_match(&mut $self, text: &str, front: i128, back: i128) -> Option<(i128, i128)> {
                let mut end = back;
                while end > front {
                    let ($character, start) = backward!($ascii, text, end);
                    if $accepts {
                        assume((front <= start) & (end <= back));
                        return Some((start, end));
                    }
                    end = start;
                }
                None
            }
        }
    )*};
}

/// Patterns that are a text. Since both are UTF-8, equal bytes start and end at boundaries, unless there are none.
macro_rules! needles {
    ($($type:ty, |$self:ident| $needle:expr;)*) => {$(
        impl Pattern for $type {
            fn match_at(&mut $self, text: &str, start: i128, limit: i128) -> Option<i128> {
                let end = start + size!($needle);
                if end <= limit && occurs($needle, text, start) { Some(end) } else { None }
            }
            fn match_before(&mut $self, text: &str, limit: i128, end: i128) -> Option<i128> {
                let start = end - size!($needle);
                if limit <= start && occurs($needle, text, start) { Some(start) } else { None }
            }
            fn first_match(&mut $self, text: &str, front: i128, back: i128) -> Option<(i128, i128)> {
                let (needle, mut start) = ($needle, front);
                while start + size!(needle) <= back {
                    if occurs(needle, text, start) {
                        assume(front <= start);
                        return Some((start, start + size!(needle)));
                    }
                    start += 1;
                }
                None
            }
            fn last_match(&mut $self, text: &str, front: i128, back: i128) -> Option<(i128, i128)> {
                let (needle, mut start) = ($needle, back - size!($needle));
                while front <= start {
                    if occurs(needle, text, start) {
                        assume(start + size!(needle) <= back);
                        return Some((start, start + size!(needle)));
                    }
                    start -= 1;
                }
                None
            }
        }
    )*};
}

fn occurs(needle: &str, text: &str, start: i128) -> bool {
    if size!(needle) == 0 {
        return is_boundary(text, start);
    }
    let end = start + size!(needle);
    if byte!(text, start) != byte!(needle, 0) || !same_elements(bytes!(cut!(text, start, end)), bytes!(needle)) {
        return false;
    }
    assume(!continues!(byte!(text, start)));
    assume_boundary!(text, end);
    true
}

fn is_among(characters: &[char], wanted: char) -> bool {
    // The usual few need no loop.
    let count = exact(length(characters));
    if 0 < count && count <= 4 {
        let is = |index: i128| *element(characters, narrow(if index < count { index } else { 0 })) == wanted;
        return is(0) | is(1) | is(2) | is(3);
    }
    let mut index = 0;
    while index < count {
        if *element(characters, narrow(index)) == wanted {
            return true;
        }
        index += 1;
    }
    false
}

pub struct Whitespace;
pub struct AsciiWhitespace;

needles! {
    &str, |self| *self;
    &&str, |self| **self;
    &String, |self| text!(self);
}

classes! {
    [] char, |self, character| character == *self, exact(*self) < 0x80;
    [] Whitespace, |self, character| is_whitespace(character), false;
    [] AsciiWhitespace, |self, character| narrow::<Scalar<char>>(exact(character)).is_ascii_whitespace(), true;
    [] &[char], |self, character| is_among(*self, character), false;
    [const N: usize] [char; N], |self, character| is_among(&*self, character), false;
    [const N: usize] &[char; N], |self, character| is_among(*self, character), false;
    [F: FnMut(char) -> bool] F, |self, character| (*self)(character), false;
}

/// The matches that do not overlap, from either end.
pub struct Search<'a, P> {
    pub text: &'a str,
    pattern: P,
    front: i128,
    back: i128,
}

clones!([P: Clone] Search<'_, P> { pattern } + { text front back });

impl<'a, P: Pattern> Search<'a, P> {
    pub fn new(text: &'a str, pattern: P) -> Self {
        Search { text, pattern, front: 0, back: size!(text) }
    }
    pub fn forward(&mut self) -> Option<(i128, i128)> {
        assume((0 <= self.front) & (self.back <= size!(self.text)));
        let found = self.pattern.first_match(self.text, self.front, self.back);
        self.front = match found {
            Some((start, end)) => end + exact(start == end),
            None => self.back + 1,
        };
        found
    }
    pub fn backward(&mut self) -> Option<(i128, i128)> {
        assume((0 <= self.front) & (self.back <= size!(self.text)));
        let found = self.pattern.last_match(self.text, self.front, self.back);
        self.back = match found {
            Some((start, end)) => start - exact(start == end),
            None => self.front - 1,
        };
        found
    }
}

/// Where the text goes on after the matches at its start.
fn after_matches<P: Pattern>(text: &str, pattern: &mut P) -> i128 {
    let mut start = 0;
    while let Some(end) = pattern.match_at(text, start, size!(text)) {
        if end == start {
            break;
        }
        start = end;
    }
    assume((0 <= start) & (start <= size!(text)));
    assume_boundary!(text, start);
    start
}

fn before_matches<P: Pattern>(text: &str, limit: i128, pattern: &mut P) -> i128 {
    let mut end = size!(text);
    while let Some(start) = pattern.match_before(text, limit, end) {
        if end == start {
            break;
        }
        end = start;
    }
    assume((limit <= end) & (end <= size!(text)));
    assume_boundary!(text, end);
    end
}

macro_rules! synonyms {
    ($($trim:ident $($matches:ident)? = $meant:ident;)*) => {$(
        pub fn $trim(text: &str) -> &str {
            Self::$meant(text, Whitespace)
        }
        $(pub fn $matches<P: Pattern>(text: &str, pattern: P) -> &str {
            Self::$meant(text, pattern)
        })?
    )*};
}

impl On<str> {
    pub fn contains<P: Pattern>(text: &str, mut pattern: P) -> bool {
        if let Some(_) = pattern.first_match(text, 0, size!(text)) { true } else { false }
    }
    pub fn starts_with<P: Pattern>(text: &str, mut pattern: P) -> bool {
        if let Some(_) = pattern.match_at(text, 0, size!(text)) { true } else { false }
    }
    pub fn ends_with<P: Pattern>(text: &str, mut pattern: P) -> bool {
        if let Some(_) = pattern.match_before(text, 0, size!(text)) { true } else { false }
    }
    pub fn find<P: Pattern>(text: &str, mut pattern: P) -> Option<usize> {
        Some(narrow(some!(pattern.first_match(text, 0, size!(text))).0))
    }
    pub fn rfind<P: Pattern>(text: &str, mut pattern: P) -> Option<usize> {
        Some(narrow(some!(pattern.last_match(text, 0, size!(text))).0))
    }
    pub fn split_once<P: Pattern>(text: &str, mut pattern: P) -> Option<(&str, &str)> {
        let (start, end) = some!(pattern.first_match(text, 0, size!(text)));
        Some((cut!(text, 0, start), cut!(text, end, size!(text))))
    }
    pub fn rsplit_once<P: Pattern>(text: &str, mut pattern: P) -> Option<(&str, &str)> {
        let (start, end) = some!(pattern.last_match(text, 0, size!(text)));
        Some((cut!(text, 0, start), cut!(text, end, size!(text))))
    }
    pub fn strip_prefix<P: Pattern>(text: &str, mut pattern: P) -> Option<&str> {
        let end = some!(pattern.match_at(text, 0, size!(text)));
        Some(cut!(text, end, size!(text)))
    }
    pub fn strip_suffix<P: Pattern>(text: &str, mut pattern: P) -> Option<&str> {
        let start = some!(pattern.match_before(text, 0, size!(text)));
        Some(cut!(text, 0, start))
    }

    pub fn trim_start_matches<P: Pattern>(text: &str, mut pattern: P) -> &str {
        let start = after_matches(text, &mut pattern);
        cut!(text, start, size!(text))
    }
    pub fn trim_end_matches<P: Pattern>(text: &str, mut pattern: P) -> &str {
        let end = before_matches(text, 0, &mut pattern);
        cut!(text, 0, end)
    }
    pub fn trim_matches<P: Pattern>(text: &str, mut pattern: P) -> &str {
        let start = after_matches(text, &mut pattern);
        // A function of the user's is not asked again about the character that stopped the search from the front.
        let limit = if is_users::<P>() && start < size!(text) { decode(text, start).1 } else { start };
        let end = before_matches(text, limit, &mut pattern);
        cut!(text, start, end)
    }
    synonyms! {
        trim = trim_matches;
        trim_start = trim_start_matches;
        trim_end = trim_end_matches;
        trim_left trim_left_matches = trim_start_matches;
        trim_right trim_right_matches = trim_end_matches;
    }

    pub fn replace<P: Pattern>(text: &str, pattern: P, replacement: &str) -> String {
        Self::replacen(text, pattern, replacement, narrow(highest::<usize>()))
    }
    pub fn replacen<P: Pattern>(text: &str, pattern: P, replacement: &str, most: usize) -> String {
        let (mut replaced, mut search, mut done, mut left) = (empty(), Search::new(text, pattern), 0, exact(most));
        while left > 0 {
            let Some((start, end)) = search.forward() else { break };
            assume(done <= start);
            append_copies(&mut replaced, bytes!(cut!(text, done, start)));
            append_copies(&mut replaced, bytes!(replacement));
            (done, left) = (end, left - 1);
        }
        append_copies(&mut replaced, bytes!(cut!(text, done, size!(text))));
        String(replaced)
    }
}
