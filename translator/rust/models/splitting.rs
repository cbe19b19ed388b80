//! The iterators over the pieces of a `str`, and over the matches in it.

use crate::iteration::Hint;
use crate::kani::assume;
use crate::patterns::{AsciiWhitespace, Pattern, Search, Whitespace};
use crate::prelude::*;
use crate::str::*;
use crate::utf8::*;

pub struct Pieces<'a, P> {
    search: Search<'a, P>,
    start: i128,
    end: i128,
    /// Whether an empty piece at the very end is left out.
    terminated: bool,
    finished: bool,
}

clones!([P: Clone] Pieces<'_, P> { search } + { start end terminated finished });

impl<'a, P: Pattern> Pieces<'a, P> {
    fn new(text: &'a str, pattern: P, terminated: bool) -> Self {
        assume(size!(text) <= crate::allocation::MOST);
        Pieces { search: Search::new(text, pattern), start: 0, end: size!(text), terminated, finished: false }
    }
    fn piece(&self, start: i128, end: i128) -> &'a str {
        assume((0 <= start) & (start <= end) & (end <= size!(self.search.text)));
        cut!(self.search.text, start, end)
    }
    fn remainder(&mut self) -> Option<&'a str> {
        let skipped = self.finished || (self.terminated && self.start == self.end);
        self.finished = true;
        if skipped { None } else { Some(self.piece(self.start, self.end)) }
    }
    fn forward(&mut self, inclusive: bool) -> Option<&'a str> {
        if self.finished {
            return None;
        }
        let Some((start, end)) = self.search.forward() else { return self.remainder() };
        let piece = self.piece(self.start, if inclusive { end } else { start });
        self.start = end;
        Some(piece)
    }
    fn last_piece(&mut self, inclusive: bool) -> Option<&'a str> {
        if self.finished {
            return None;
        }
        let Some((start, end)) = self.search.backward() else { return self.remainder() };
        let piece = self.piece(end, self.end);
        self.end = if inclusive { end } else { start };
        Some(piece)
    }
    fn backward(&mut self, inclusive: bool) -> Option<&'a str> {
        let terminated = replace(&mut self.terminated, false);
        let piece = some!(self.last_piece(inclusive));
        if terminated && size!(piece) == 0 { self.last_piece(inclusive) } else { Some(piece) }
    }
}

impl<'a, P: Pattern> Search<'a, P> {
    fn found(&mut self, forward: bool) -> Option<(usize, &'a str)> {
        let (start, end) = some!(if forward { self.forward() } else { self.backward() });
        Some((narrow(start), cut!(self.text, start, end)))
    }
}

macro_rules! iterators {
    ($($name:ident of $item:ty, |$self:ident| $next:expr, $next_back:expr;)*) => {$(
        clones!([P: Clone] $name<'_, P> { 0 });
        impl<'a, P: Pattern> Iterator for $name<'a, P> {
            type Item = $item;
            facts!(FUSED, QUIET_HINT, COUNTABLE);
            const PURE: bool = !is_users::<P>();
            fn next(&mut $self) -> Option<$item> {
                $next
            }
        }
        impl<'a, P: Pattern> DoubleEndedIterator for $name<'a, P> {
            fn next_back(&mut $self) -> Option<$item> {
                $next_back
            }
        }
    )*};
}

iterators! {
    Split of &'a str, |self| self.0.forward(false), self.0.last_piece(false);
    RSplit of &'a str, |self| self.0.last_piece(false), self.0.forward(false);
    SplitTerminator of &'a str, |self| self.0.forward(false), self.0.backward(false);
    RSplitTerminator of &'a str, |self| self.0.backward(false), self.0.forward(false);
    SplitInclusive of &'a str, |self| self.0.forward(true), self.0.backward(true);
    Matches of &'a str, |self| Some(some!(self.0.found(true)).1), Some(some!(self.0.found(false)).1);
    RMatches of &'a str, |self| Some(some!(self.0.found(false)).1), Some(some!(self.0.found(true)).1);
    MatchIndices of (usize, &'a str), |self| self.0.found(true), self.0.found(false);
    RMatchIndices of (usize, &'a str), |self| self.0.found(false), self.0.found(true);
}

macro_rules! limited {
    ($($name:ident $step:ident)*) => {$(
        impl<P: Clone> Clone for $name<'_, P> {
            fn clone(&self) -> Self {
                $name(Clone::clone(&self.0), self.1)
            }
        }
        impl<'a, P: Pattern> Iterator for $name<'a, P> {
            type Item = &'a str;
            facts!(FUSED, QUIET_HINT, COUNTABLE);
            const PURE: bool = !is_users::<P>();
            fn next(&mut self) -> Option<&'a str> {
                if self.1 == 0 {
                    return None;
                }
                self.1 -= 1;
                if self.1 == 0 { self.0.remainder() } else { self.0.$step(false) }
            }
        }
    )*};
}

limited!(SplitN forward RSplitN last_piece);

/// The line between two positions, without its ending.
fn line(text: &str, start: i128, mut end: i128) -> &str {
    assume((0 <= start) & (start < end) & (end <= size!(text)));
    if byte!(text, end - 1) == exact('\n') {
        end -= 1;
        if start < end && byte!(text, end - 1) == exact('\r') {
            end -= 1;
        }
    }
    cut!(text, start, end)
}

impl<'a> Iterator for Lines<'a> {
    type Item = &'a str;
    facts!(FUSED, PURE, QUIET_HINT, COUNTABLE);
    fn next(&mut self) -> Option<&'a str> {
        let Rest { text, front, back } = self.0;
        if front >= back {
            return None;
        }
        let mut end = front + 1;
        while end < back && byte!(text, end - 1) != exact('\n') {
            end += 1;
        }
        self.0.front = end;
        Some(line(text, front, end))
    }
}

impl<'a> DoubleEndedIterator for Lines<'a> {
    fn next_back(&mut self) -> Option<&'a str> {
        let Rest { text, front, back } = self.0;
        if front >= back {
            return None;
        }
        let mut start = back - 1;
        while start > front && byte!(text, start - 1) != exact('\n') {
            start -= 1;
        }
        self.0.back = start;
        Some(line(text, start, back))
    }
}

macro_rules! words {
    ($self:ident, $pattern:expr; $first:ident $last:ident) => {
        fn $first(&mut $self) -> Option<&'a str> {
            while $self.front < $self.back {
                let (text, start, back) = ($self.text, $self.front, $self.back);
                let (end, after) = $pattern.first_match(text, start, back).unwrap_or((back, back + 1));
                $self.front = after;
                if start < end {
                    assume((0 <= start) & (end <= size!(text)));
                    return Some(cut!(text, start, end));
                }
            }
            $self.front = $self.back + 1;
            None
        }
        fn $last(&mut $self) -> Option<&'a str> {
            while $self.front < $self.back {
                let (text, front, end) = ($self.text, $self.front, $self.back);
                let (before, start) = $pattern.last_match(text, front, end).unwrap_or((front - 1, front));
                $self.back = before;
                if start < end {
                    assume((0 <= start) & (end <= size!(text)));
                    return Some(cut!(text, start, end));
                }
            }
            $self.front = $self.back + 1;
            None
        }
    };
}

// When the last piece has been taken, the ends have crossed.
impl<'a> Rest<'a> {
    words!(self, Whitespace; first_word last_word);
    words!(self, AsciiWhitespace; first_ascii_word last_ascii_word);
}

impl<'a> Iterator for SplitWhitespace<'a> {
    type Item = &'a str;
    facts!(FUSED, PURE, QUIET_HINT, COUNTABLE);
    fn next(&mut self) -> Option<&'a str> {
        self.0.first_word()
    }
}

impl<'a> DoubleEndedIterator for SplitWhitespace<'a> {
    fn next_back(&mut self) -> Option<&'a str> {
        self.0.last_word()
    }
}

impl<'a> Iterator for SplitAsciiWhitespace<'a> {
    type Item = &'a str;
    facts!(FUSED, PURE, QUIET_HINT, COUNTABLE);
    fn next(&mut self) -> Option<&'a str> {
        self.0.first_ascii_word()
    }
    fn size_hint(&self) -> Hint {
        (0, Some(narrow(self.0.back + 1 - self.0.front)))
    }
}

impl<'a> DoubleEndedIterator for SplitAsciiWhitespace<'a> {
    fn next_back(&mut self) -> Option<&'a str> {
        self.0.last_ascii_word()
    }
}

clones! {
    [] Lines<'_> { 0 }
    [] SplitWhitespace<'_> { 0 }
    [] SplitAsciiWhitespace<'_> { 0 }
}

macro_rules! makers {
    ($($method:ident $name:ident $inside:ident($($terminated:literal)?);)*) => {$(
        pub fn $method<P: Pattern>(text: &str, pattern: P) -> $name<'_, P> {
            $name($inside::new(text, pattern $(, $terminated)?))
        }
    )*};
}

impl On<str> {
    makers! {
        split Split Pieces(false);
        rsplit RSplit Pieces(false);
        split_terminator SplitTerminator Pieces(true);
        rsplit_terminator RSplitTerminator Pieces(true);
        split_inclusive SplitInclusive Pieces(true);
        matches Matches Search();
        rmatches RMatches Search();
        match_indices MatchIndices Search();
        rmatch_indices RMatchIndices Search();
    }
    pub fn splitn<P: Pattern>(text: &str, most: usize, pattern: P) -> SplitN<'_, P> {
        SplitN(Pieces::new(text, pattern, false), exact(most))
    }
    pub fn rsplitn<P: Pattern>(text: &str, most: usize, pattern: P) -> RSplitN<'_, P> {
        RSplitN(Pieces::new(text, pattern, false), exact(most))
    }
    pub fn lines(text: &str) -> Lines<'_> {
        Lines(Rest::of(text))
    }
    pub fn split_whitespace(text: &str) -> SplitWhitespace<'_> {
        SplitWhitespace(Rest::of(text))
    }
    pub fn split_ascii_whitespace(text: &str) -> SplitAsciiWhitespace<'_> {
        SplitAsciiWhitespace(Rest::of(text))
    }
}
