//! Escaped characters and bytes, and `Debug` for text.

use crate::fmt::{self, formats, piece, wrote, Debug, Formatter, Write};
use crate::iteration::{exactly, Hint};
use crate::prelude::*;
use crate::sequence::push;
use crate::str::{self as text, Chars};
use crate::string::{Drain, String};
use crate::unicode::{is_in, looked_up, write_each};
use crate::unicode_tables::{EXTENDING, PRINTABLE};
use crate::utf8::*;
use crate::{ascii, char as character};

/// The text that stands for one character, and the ends of what remains of it.
pub struct Escape(String, i128, i128);

fn hex_digit(number: i128) -> u8 {
    narrow(number + if number < 10 { exact('0') } else { exact('a') - 10 })
}

impl Escape {
    fn of(text: String) -> Escape {
        let end = size!(text.as_str());
        Escape(text, 0, end)
    }
    fn as_str(&self) -> &str {
        cut!(self.0.as_str(), self.1, self.2)
    }
    fn unicode(character: char) -> Escape {
        let (mut text, code) = (copied("\\u{"), exact(character));
        crate::sequence::append_copies(&mut text, crate::numerals::digits::<16>(code, 'a', 6).as_bytes());
        push(&mut text, b'}');
        Escape::of(String(text))
    }
    fn short(character: char) -> Option<Escape> {
        let letter = match character {
            '\t' => 't',
            '\n' => 'n',
            '\r' => 'r',
            '\\' | '\'' | '"' => character,
            _ => return None,
        };
        let mut text = copied("\\");
        push(&mut text, narrow(exact(letter)));
        Some(Escape::of(String(text)))
    }
    fn default(character: char) -> Escape {
        match Escape::short(character) {
            Some(escape) => escape,
            None if ' ' <= character && character <= '~' => Escape::of(String::from(character)),
            None => Escape::unicode(character),
        }
    }
    /// None if it stands for itself. A combining character does so only if it `follows` another.
    fn debug(character: char, follows: bool) -> Option<Escape> {
        let printable = match character {
            '\0' => return Some(Escape::of(String(copied("\\0")))),
            '\t' | '\n' | '\r' | '\\' | '\'' | '"' => return Escape::short(character),
            '\0'..='\x7F' => ' ' <= character && character <= '~',
            _ => looked_up(move || is_in(PRINTABLE, character) && (follows || !is_in(EXTENDING, character))),
        };
        if printable { None } else { Some(Escape::unicode(character)) }
    }
    fn debug_or_plain(character: char, follows: bool) -> Escape {
        if let Some(escape) = Escape::debug(character, follows) { escape } else { Escape::of(String::from(character)) }
    }
    pub fn byte(byte: u8) -> Escape {
        if let 9 | 10 | 13 | 32..127 = byte {
            return Escape::default(narrow(exact(byte)));
        }
        let mut text = copied("\\x");
        push(&mut text, hex_digit(exact(byte) / 16));
        push(&mut text, hex_digit(exact(byte) % 16));
        Escape::of(String(text))
    }
    fn first(&mut self) -> Option<char> {
        if self.1 >= self.2 {
            return None;
        }
        let (character, end) = decode(self.0.as_str(), self.1);
        self.1 = end;
        Some(character)
    }
}

macro_rules! escapes {
    ($($type:ty: $item:ty),*) => {$(
        impl Iterator for $type {
            type Item = $item;
            facts!(FUSED, PURE, QUIET_HINT, COUNTABLE);
            fn next(&mut self) -> Option<$item> {
                Some(narrow(exact(some!(self.0.first()))))
            }
            fn size_hint(&self) -> Hint {
                exactly(narrow(count(self.0.as_str())))
            }
        }
        impl ExactSizeIterator for $type {}
        impl Clone for $type {
            fn clone(&self) -> Self {
                duplicate(self)
            }
        }
        formats!(Display: [] $type, |self, f| piece(f, self.0.as_str()););
    )*};
}

escapes!(character::EscapeDebug: char, character::EscapeDefault: char, character::EscapeUnicode: char);
escapes!(ascii::EscapeDefault: u8);

impl DoubleEndedIterator for ascii::EscapeDefault {
    fn next_back(&mut self) -> Option<u8> {
        if self.0.1 >= self.0.2 {
            return None;
        }
        self.0.2 -= 1;
        Some(narrow(byte!(self.0.0.as_str(), self.0.2)))
    }
}

impl Scalar<char> {
    pub fn escape_debug(self) -> character::EscapeDebug {
        character::EscapeDebug(Escape::debug_or_plain(narrow(exact(self)), false))
    }
    pub fn escape_default(self) -> character::EscapeDefault {
        character::EscapeDefault(Escape::default(narrow(exact(self))))
    }
    pub fn escape_unicode(self) -> character::EscapeUnicode {
        character::EscapeUnicode(Escape::unicode(narrow(exact(self))))
    }
}

/// What remains of the current character's escape, and the characters after it.
pub struct Escapes<'a>(Escape, Chars<'a>);

impl<'a> Escapes<'a> {
    fn of(source: &'a str) -> Self {
        Escapes(Escape::of(String::new()), On::<str>::chars(source))
    }
}

macro_rules! texts {
    ($($method:ident $name:ident, |$character:ident, $follows:ident| $escape:expr;)*) => {$(
        impl On<str> {
            pub fn $method(source: &str) -> text::$name<'_> {
                text::$name(Escapes::of(source))
            }
        }
        impl Iterator for text::$name<'_> {
            type Item = char;
            facts!(FUSED, PURE, QUIET_HINT, COUNTABLE);
            fn next(&mut self) -> Option<char> {
                let Escapes(current, rest) = &mut self.0;
                if current.1 >= current.2 {
                    let ($follows, $character) = (rest.0.front > 0, some!(rest.next()));
                    *current = $escape;
                }
                current.first()
            }
            fn size_hint(&self) -> Hint {
                let begun = narrow(count(self.0.0.as_str()));
                (begun, if size!(self.0.1.as_str()) == 0 { Some(begun) } else { None })
            }
        }
        impl Clone for text::$name<'_> {
            fn clone(&self) -> Self {
                text::$name(Escapes(duplicate(&self.0.0), Clone::clone(&self.0.1)))
            }
        }
        formats!(Display: [] text::$name<'_>, |self, f| write_each(Clone::clone(self), f););
    )*};
}

texts! {
    escape_debug EscapeDebug, |character, follows| Escape::debug_or_plain(character, follows);
    escape_default EscapeDefault, |character, _follows| Escape::default(character);
    escape_unicode EscapeUnicode, |character, _follows| Escape::unicode(character);
}

impl Debug for str {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        wrote!(Write::write_char(f, '"'));
        let (mut written, mut at) = (0, 0);
        while at < size!(self) {
            let (character, end) = decode(self, at);
            if let Some(escape) = if character == '\'' { None } else { Escape::debug(character, false) } {
                wrote!(piece(f, cut!(self, written, at)));
                wrote!(piece(f, escape.as_str()));
                written = end;
            }
            at = end;
        }
        wrote!(piece(f, cut!(self, written, size!(self))));
        Write::write_char(f, '"')
    }
}

formats! { Debug:
    [] char, |self, f| {
        wrote!(Write::write_char(f, '\''));
        wrote!(match if *self == '"' { None } else { Escape::debug(*self, false) } {
            Some(escape) => piece(f, escape.as_str()),
            None => Write::write_char(f, *self),
        });
        Write::write_char(f, '\'')
    };
    [] String, |self, f| Debug::fmt(self.as_str(), f);
    [] Drain<'_>, |self, f| crate::debug::wrapped(f, "Drain", &self.as_str());
    [] Chars<'_>, |self, f| {
        wrote!(piece(f, "Chars("));
        wrote!(f.debug_list().entries(Clone::clone(self)).finish());
        piece(f, ")")
    };
}
