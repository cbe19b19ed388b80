//! The traits and types of `std::fmt`. `builders`, `debug` and `numerals` have most of the impls.
//!
//! A writer of the user's can tell how the text is cut into calls, so it is cut as the real library does.

use crate::prelude::*;
use crate::sequence::{append_copies, empty};
use crate::string::String;
use crate::utf8::{self, *};
use ::std::fmt::Arguments;

drops_as_real!();

pub struct Error;

pub type Result = crate::result::Result<(), Error>;

/// `?` on a `fmt::Result`.
macro_rules! wrote {
    ($result:expr) => {
        if let Err(error) = $result {
            return Err(error);
        }
    };
}

pub(crate) use wrote;

pub enum Alignment {
    Left,
    Right,
    Center,
}

pub struct Formatter<'a> {
    /// What has been written, if there is no writer.
    pub text: String,
    writer: Option<&'a mut dyn Write>,
    flags: i128,
    width: i128,
    precision: i128,
    /// The levels of indentation in `{:#?}`, and how many of them are due before the next character.
    pub depth: i128,
    pub due: i128,
}

// The real encoding of the flags. The fill is below the first, and the alignment above the last.
const PLUS: i128 = 0x20_0000;
const MINUS: i128 = 0x40_0000;
const ALTERNATE: i128 = 0x80_0000;
const ZERO_PAD: i128 = 0x100_0000;
pub const LOWER_HEX: i128 = 0x200_0000;
pub const UPPER_HEX: i128 = 0x400_0000;
const WIDTH: i128 = 0x800_0000;
const PRECISION: i128 = 0x1000_0000;
const ALIGNMENT: i128 = 0x2000_0000;
const NO_FLAGS: i128 = 0x6000_0020;

macro_rules! has {
    ($formatter:expr, $flag:expr) => {
        $formatter.flags / $flag % 2 == 1
    };
}

pub struct Builder<'a, 'b> {
    pub formatter: &'a mut Formatter<'b>,
    pub failed: bool,
    pub parts: i128,
}

pub struct DebugStruct<'a, 'b>(pub Builder<'a, 'b>);
/// With whether it has no name.
pub struct DebugTuple<'a, 'b>(pub Builder<'a, 'b>, pub bool);
pub struct DebugList<'a, 'b>(pub Builder<'a, 'b>);
pub struct DebugSet<'a, 'b>(pub Builder<'a, 'b>);
/// With whether a key waits for its value.
pub struct DebugMap<'a, 'b>(pub Builder<'a, 'b>, pub bool);

pub struct FromFn<F>(F);

pub trait Display {
    fn fmt(&self, f: &mut Formatter) -> Result;
    /// Hidden: `to_string`, for which the library's simplest types need no formatter.
    fn text(&self) -> String {
        let mut f = Formatter::after(String(empty()));
        if let Err(_) = Display::fmt(self, &mut f) {
            panic!("a Display implementation returned an error unexpectedly: Error")
        }
        f.text
    }
}

macro_rules! traits {
    ($($trait:ident)*) => {
        $(pub trait $trait {
            fn fmt(&self, f: &mut Formatter) -> Result;
        })*
    };
}

traits!(Debug Binary Octal LowerHex UpperHex LowerExp UpperExp Pointer);

macro_rules! through {
    ($pointer:ty: $($trait:ident)*) => {$(
        impl<T: $trait + ?Sized> $trait for $pointer {
            fn fmt(&self, f: &mut Formatter) -> Result {
                <T as $trait>::fmt(&**self, f)
            }
        }
    )*};
}

through!(&T: Debug Binary Octal LowerHex UpperHex LowerExp UpperExp);
through!(&mut T: Display Debug Binary Octal LowerHex UpperHex LowerExp UpperExp);
through!(Box<T>: Display Debug);

impl<T: Display + ?Sized> Display for &T {
    fn fmt(&self, f: &mut Formatter) -> Result {
        T::fmt(*self, f)
    }
    fn text(&self) -> String {
        T::text(*self)
    }
}

pub trait Write {
    fn write_str(&mut self, text: &str) -> Result;
    fn write_char(&mut self, character: char) -> Result {
        self.write_str(String::from(character).as_str())
    }
    fn write_fmt(&mut self, arguments: Arguments<'_>) -> Result {
        if let Some(text) = literal(arguments) { self.write_str(text) } else { write(&mut Lent(self), arguments) }
    }
}

/// Makes a trait object of a writer that may have no size.
struct Lent<'a, W: ?Sized>(&'a mut W);

impl<W: Write + ?Sized> Write for Lent<'_, W> {
    fn write_str(&mut self, text: &str) -> Result {
        W::write_str(self.0, text)
    }
    fn write_char(&mut self, character: char) -> Result {
        W::write_char(self.0, character)
    }
    fn write_fmt(&mut self, arguments: Arguments<'_>) -> Result {
        write(self, arguments)
    }
}

impl<W: Write + ?Sized> Write for &mut W {
    fn write_str(&mut self, text: &str) -> Result {
        W::write_str(*self, text)
    }
    fn write_char(&mut self, character: char) -> Result {
        W::write_char(*self, character)
    }
    fn write_fmt(&mut self, arguments: Arguments<'_>) -> Result {
        W::write_fmt(*self, arguments)
    }
}

impl Write for String {
    fn write_str(&mut self, text: &str) -> Result {
        append_copies(&mut self.0, bytes!(text));
        Ok(())
    }
    fn write_char(&mut self, character: char) -> Result {
        encode(&mut self.0, character);
        Ok(())
    }
    fn write_fmt(&mut self, arguments: Arguments<'_>) -> Result {
        let mut f = Formatter::after(replace(self, String(empty())));
        let result = render(arguments, &mut f);
        *self = f.text;
        result
    }
}

impl Write for Formatter<'_> {
    fn write_str(&mut self, text: &str) -> Result {
        piece(self, text)
    }
    fn write_char(&mut self, character: char) -> Result {
        if self.depth > 0 {
            wrote!(self.indent(character == '\n'));
        }
        match &mut self.writer {
            Some(writer) => return Write::write_char(&mut **writer, character),
            None => encode(&mut self.text.0, character),
        }
        Ok(())
    }
    fn write_fmt(&mut self, arguments: Arguments<'_>) -> Result {
        Formatter::write_fmt(self, arguments)
    }
}

/// Calls `piece` for each piece of the template, and `configure` and then the argument's `fmt` for each placeholder.
pub fn render(arguments: Arguments<'_>, f: &mut Formatter) -> Result {
    loop {}
}

/// The template, if it has no placeholder.
pub fn literal<'a>(arguments: Arguments<'a>) -> Option<&'static str> {
    loop {}
}

pub fn piece(f: &mut Formatter, text: &str) -> Result {
    if f.depth > 0 { f.write_lines(text) } else { f.emit(text) }
}

pub fn configure(f: &mut Formatter, flags: u32, width: u16, precision: u16) {
    (f.flags, f.width, f.precision) = (exact(flags), exact(width), exact(precision));
}

pub fn write(output: &mut dyn Write, arguments: Arguments<'_>) -> Result {
    let mut f = Formatter::after(String(empty()));
    f.writer = Some(output);
    render(arguments, &mut f)
}

/// Takes so many bytes. An empty write at that point, and each write after one that failed, may go either way.
struct Sink(Option<i128>);

impl Sink {
    fn take(&mut self, count: usize) -> Result {
        if let Some(room) = &mut self.0 {
            let is_open = (*room < 0) | ((*room == 0) & (exact(count) == 0));
            *room -= exact(count);
            let mut fails = *room < 0;
            if is_open {
                let writer_differs: bool = crate::kani::any();
                fails = fails != writer_differs
            }
            if fails {
                *room = -1;
                return Err(Error);
            }
        }
        Ok(())
    }
}

impl Write for Sink {
    fn write_str(&mut self, text: &str) -> Result {
        self.take(text.len())
    }
    fn write_char(&mut self, character: char) -> Result {
        self.take(character.len_utf8())
    }
    fn write_fmt(&mut self, arguments: Arguments<'_>) -> Result {
        write(self, arguments)
    }
}

impl<'a, 'b> crate::input::Input for &'a mut Formatter<'b> {
    /// The fill with its alignment, the sign `+` or `-`, `#`, `0`, the width, the precision, and the writer's room.
    type Raw = (Option<(char, crate::cmp::Ordering)>, Option<bool>, bool, bool, Option<u16>, Option<u16>, Option<usize>);
    fn cook((fill, sign, alternate, zeros, width, precision, room): Self::Raw) -> Self {
        use crate::cmp::Ordering::*;
        let mut f = Formatter::after(String(empty()));
        if let Some((fill, side)) = fill {
            f.flags = exact(fill) + match side { Less => 0, Greater => ALIGNMENT, Equal => 2 * ALIGNMENT }
        }
        f.flags += match sign { Some(true) => PLUS, Some(false) => MINUS, None => 0 };
        f.flags += if alternate { ALTERNATE } else { 0 } + if zeros { ZERO_PAD } else { 0 };
        if let Some(width) = width {
            (f.flags, f.width) = (f.flags + WIDTH, exact(width))
        }
        if let Some(precision) = precision {
            (f.flags, f.precision) = (f.flags + PRECISION, exact(precision))
        }
        f.writer = Some(leak(Sink(if let Some(room) = room { Some(exact(room)) } else { None })));
        leak(f)
    }
}

pub fn format(arguments: Arguments<'_>) -> String {
    let mut f = Formatter::after(String(empty()));
    if let Err(_) = render(arguments, &mut f) {
        panic!("a formatting trait implementation returned an error when the underlying stream did not: Error")
    }
    f.text
}

pub fn from_fn<F: Fn(&mut Formatter) -> Result>(write: F) -> FromFn<F> {
    FromFn(write)
}

impl<'a> On<Arguments<'a>> {
    pub fn as_str(arguments: &Arguments<'a>) -> Option<&'static str> {
        literal(*arguments)
    }
}

impl<'a> Formatter<'a> {
    pub fn after(text: String) -> Self {
        Formatter { text, writer: None, flags: NO_FLAGS, width: 0, precision: 0, depth: 0, due: 0 }
    }
    fn emit(&mut self, text: &str) -> Result {
        match &mut self.writer {
            Some(writer) => return Write::write_str(&mut **writer, text),
            None => append_copies(&mut self.text.0, bytes!(text)),
        }
        Ok(())
    }
    fn indent(&mut self, before_newline: bool) -> Result {
        while self.due > 0 {
            self.due -= 1;
            wrote!(self.emit("    "));
        }
        if before_newline {
            self.due = self.depth
        }
        Ok(())
    }
    fn write_lines(&mut self, text: &str) -> Result {
        let (mut start, mut end) = (0, 0);
        while end < size!(text) {
            let newline = byte!(text, end) == exact('\n');
            end += 1;
            if newline || end == size!(text) {
                wrote!(self.indent(newline));
                wrote!(self.emit(cut!(text, start, end)));
                start = end;
            }
        }
        Ok(())
    }

    pub fn write_str(&mut self, text: &str) -> Result {
        piece(self, text)
    }
    pub fn write_fmt(&mut self, arguments: Arguments<'_>) -> Result {
        let options = (self.flags, self.width, self.precision);
        let result = render(arguments, self);
        (self.flags, self.width, self.precision) = options;
        result
    }

    pub fn pads(&self) -> bool {
        self.flags != NO_FLAGS && (has!(self, WIDTH) || has!(self, PRECISION))
    }
    pub fn pad(&mut self, text: &str) -> Result {
        if !self.pads() {
            return piece(self, text);
        }
        let end = if has!(self, PRECISION) { skip(text, 0, size!(text), self.precision).0 } else { size!(text) };
        self.pad_whole(cut!(text, 0, end))
    }
    fn pad_whole(&mut self, shown: &str) -> Result {
        let room = self.width - utf8::count(shown);
        let (before, fill) = (self.share_before(room, 0), self.fill());
        wrote!(self.repeat(fill, before));
        wrote!(piece(self, shown));
        self.repeat(fill, room - before)
    }
    pub fn pad_integral(&mut self, nonnegative: bool, prefix: &str, digits: &str) -> Result {
        if self.flags == NO_FLAGS {
            if !nonnegative {
                wrote!(Write::write_char(self, '-'));
            }
            return piece(self, digits);
        }
        let (signed, prefixed) = (!nonnegative || has!(self, PLUS), has!(self, ALTERNATE));
        let room = self.width - size!(digits) - exact(signed) - if prefixed { utf8::count(prefix) } else { 0 };
        let zeros = if has!(self, ZERO_PAD) { room } else { 0 };
        let (before, fill) = (self.share_before(room - zeros, room - zeros), self.fill());
        wrote!(self.repeat(fill, before));
        if signed {
            wrote!(Write::write_char(self, if nonnegative { '+' } else { '-' }));
        }
        if prefixed {
            wrote!(piece(self, prefix));
        }
        wrote!(self.repeat('0', zeros));
        wrote!(piece(self, digits));
        self.repeat(fill, room - zeros - before)
    }
    /// The library hands a fraction to a writer in several pieces, which depend on its algorithm.
    fn require_no_writer(&self) {
        if let Some(_) = self.writer {
            unsupported("formatting a number with a fraction into this writer")
        }
    }
    /// Like `pad`, but the precision is not for it.
    pub fn pad_quantity(&mut self, text: &str) -> Result {
        self.require_no_writer();
        self.pad_whole(text)
    }
    pub fn pad_float(&mut self, sign: &str, digits: &str) -> Result {
        self.require_no_writer();
        let room = self.width - size!(sign) - size!(digits);
        let zeros = if has!(self, ZERO_PAD) { room } else { 0 };
        let (before, fill) = (self.share_before(room - zeros, room - zeros), self.fill());
        wrote!(self.repeat(fill, before));
        wrote!(piece(self, sign));
        wrote!(self.repeat('0', zeros));
        wrote!(piece(self, digits));
        self.repeat(fill, room - zeros - before)
    }
    /// How much of the padding comes first. With no room, neither share is positive.
    fn share_before(&self, room: i128, usual: i128) -> i128 {
        match self.align() {
            Some(Alignment::Left) => 0,
            Some(Alignment::Right) => room,
            Some(Alignment::Center) => room / 2,
            None => usual,
        }
    }
    fn repeat(&mut self, fill: char, mut count: i128) -> Result {
        while count > 0 {
            wrote!(Write::write_char(self, fill));
            count -= 1;
        }
        Ok(())
    }

    pub fn flags(&self) -> u32 {
        if let Some(_) = &self.writer {
            // That of an entry never has those of `{:x?}`, which nothing else shows.
            unsupported("the deprecated `Formatter::flags` outside `format!`")
        }
        narrow(self.flags / PLUS % 64)
    }
    pub fn debugs_in(&self, flag: i128) -> bool {
        if flag == LOWER_HEX { has!(self, LOWER_HEX) } else { has!(self, UPPER_HEX) }
    }
    pub fn fill(&self) -> char {
        narrow(self.flags % PLUS)
    }
    pub fn align(&self) -> Option<Alignment> {
        let code = self.flags / ALIGNMENT % 4;
        if code == 0 {
            Some(Alignment::Left)
        } else if code == 1 {
            Some(Alignment::Right)
        } else if code == 2 {
            Some(Alignment::Center)
        } else {
            None
        }
    }
    pub fn width(&self) -> Option<usize> {
        if has!(self, WIDTH) { Some(narrow(self.width)) } else { None }
    }
    pub fn precision(&self) -> Option<usize> {
        if has!(self, PRECISION) { Some(narrow(self.precision)) } else { None }
    }
    pub fn sign_plus(&self) -> bool {
        has!(self, PLUS)
    }
    pub fn sign_minus(&self) -> bool {
        has!(self, MINUS)
    }
    pub fn alternate(&self) -> bool {
        has!(self, ALTERNATE)
    }
    pub fn sign_aware_zero_pad(&self) -> bool {
        has!(self, ZERO_PAD)
    }
}

/// Impls of a formatting trait.
macro_rules! formats {
    ($trait:ident: $([$($parameters:tt)*] $type:ty, |$self:ident, $f:ident| $body:expr;)*) => {$(
        impl<$($parameters)*> crate::fmt::$trait for $type {
            fn fmt(&$self, $f: &mut crate::fmt::Formatter) -> crate::fmt::Result {
                $body
            }
        }
    )*};
}

pub(crate) use formats;

formats! { Display:
    [] bool, |self, f| f.pad(if *self { "true" } else { "false" });
    [] Arguments<'_>, |self, f| f.write_fmt(*self);
    [] Infallible, |self, _f| match *self {};
    [F: Fn(&mut Formatter) -> Result] FromFn<F>, |self, f| (self.0)(f);
}

formats! { Debug:
    [] Arguments<'_>, |self, f| f.write_fmt(*self);
    [F: Fn(&mut Formatter) -> Result] FromFn<F>, |self, f| (self.0)(f);
}

impl Display for str {
    fn fmt(&self, f: &mut Formatter) -> Result {
        f.pad(self)
    }
    fn text(&self) -> String {
        String(copied(self))
    }
}

impl Display for String {
    fn fmt(&self, f: &mut Formatter) -> Result {
        f.pad(self.as_str())
    }
    fn text(&self) -> String {
        duplicate(self)
    }
}

impl Display for char {
    fn fmt(&self, f: &mut Formatter) -> Result {
        if f.pads() { f.pad(String::from(*self).as_str()) } else { Write::write_char(f, *self) }
    }
    fn text(&self) -> String {
        String::from(*self)
    }
}

impl Clone for Arguments<'_> {
    fn clone(&self) -> Self {
        *self
    }
}

impl Default for Error {
    fn default() -> Error {
        Error
    }
}

/// `derive(Clone, PartialEq, Eq)`, for types that are plain data and whose `eq` is given.
macro_rules! plain_data {
    ($($type:ty, |$one:ident, $other:ident| $equal:expr;)*) => {$(
        impl Clone for $type {
            fn clone(&self) -> Self {
                duplicate(self)
            }
        }
        impl PartialEq for $type {
            fn eq(&self, $other: &Self) -> bool {
                let $one = self;
                $equal
            }
        }
        impl Eq for $type {}
    )*};
}

pub(crate) use plain_data;

singletons!(Error = Error);

impl PartialOrd for Error {
    fn partial_cmp(&self, _other: &Error) -> Option<Ordering> {
        Some(Equal)
    }
}

impl Ord for Error {
    fn cmp(&self, _other: &Error) -> Ordering {
        Equal
    }
}

impl crate::hash::Hash for Error {
    fn hash<H: crate::hash::Hasher>(&self, _state: &mut H) {}
}

plain_data!(Alignment, |one, other| variant_number(one) == variant_number(other););
