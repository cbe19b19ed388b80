// Around the cases of test_text_models.py.
use std::borrow::{Borrow, Cow};
use std::error::Error;
use std::fmt::{self, Debug, Display, Formatter, Write as _};
use std::hash::{Hash, Hasher};
use std::io::{self, Cursor, ErrorKind, Read, Write as _};
use std::num::*;
use std::ops::Bound::*;
use std::str::{self, FromStr};

// A plain way to show a value, so that a fault in formatting hides no other.
trait Show { fn show(&self, out: &mut Vec<u8>); }
fn shown(value: impl Show) -> Vec<u8> { let mut out = Vec::new(); value.show(&mut out); out }
fn number(n: u128, out: &mut Vec<u8>) { if n > 9 { number(n / 10, out) } out.push(b'0' + (n % 10) as u8) }
macro_rules! numbers { ($($t:ty)*) => { $(impl Show for $t {
    fn show(&self, out: &mut Vec<u8>) { number(*self as u128, out); out.push(b' ') }
})* } }
numbers!(u8 i8 u16 u32 i32 i64 u64 i128 usize bool char std::cmp::Ordering);
macro_rules! pointers { ($($t:ty),*) => { $(impl<A: Show + ?Sized> Show for $t {
    fn show(&self, out: &mut Vec<u8>) { A::show(self, out) }
})* } }
pointers!(&A, &mut A, Box<A>);
impl Show for () { fn show(&self, _: &mut Vec<u8>) {} }
impl Show for str { fn show(&self, out: &mut Vec<u8>) { out.extend_from_slice(self.as_bytes()); out.push(b'|') } }
impl Show for String { fn show(&self, out: &mut Vec<u8>) { self.as_str().show(out) } }
impl<B: Show + ToOwned + ?Sized> Show for Cow<'_, B> {
    fn show(&self, out: &mut Vec<u8>) { (matches!(self, Cow::Owned(_)), &**self).show(out) }
}
impl<A: Show> Show for Option<A> {
    fn show(&self, out: &mut Vec<u8>) { match self { Some(a) => a.show(out), None => out.push(b'~') } }
}
impl<A: Show, E: Debug + Display> Show for Result<A, E> {
    fn show(&self, out: &mut Vec<u8>) { match self { Ok(a) => a.show(out), Err(e) => format!("{e:>40} {e:?}").show(out) } }
}
impl<A: Show, B: Show> Show for (A, B) { fn show(&self, out: &mut Vec<u8>) { self.0.show(out); self.1.show(out) } }
impl<A: Show> Show for [A] { fn show(&self, out: &mut Vec<u8>) { for a in self { a.show(out) } out.push(b']') } }
impl<A: Show> Show for Vec<A> { fn show(&self, out: &mut Vec<u8>) { self[..].show(out) } }
impl<A: Show, const N: usize> Show for [A; N] { fn show(&self, out: &mut Vec<u8>) { self[..].show(out) } }
struct Shown(Vec<u8>);
impl Show for Shown { fn show(&self, out: &mut Vec<u8>) { out.extend_from_slice(&self.0) } }

fn each(mut items: impl Iterator<Item: Show>) -> Shown {
    let mut out = shown(items.size_hint());
    while let Some(item) = items.next() { (item, items.size_hint()).show(&mut out) }
    (items.size_hint(), items.next()).show(&mut out);
    Shown(out)
}
// From the ends that the bits of `ends` say.
fn both(mut items: impl DoubleEndedIterator<Item: Show>, mut ends: usize) -> Shown {
    let mut out = Vec::new();
    while let Some(item) = if ends % 2 == 0 { items.next_back() } else { items.next() } {
        (item, items.size_hint()).show(&mut out);
        ends /= 2;
    }
    (items.next(), items.next_back()).show(&mut out);
    Shown(out)
}

fn first(text: &str) -> char { text.chars().next().unwrap_or(',') }
fn changed<R>(text: &str, change: impl FnOnce(&mut String) -> R) -> (R, String) {
    let mut string = String::from(text);
    (change(&mut string), string)
}
// The bytes of one text with those of the other put in at any place, and then cut short at any place.
fn spliced(s: &str, t: &str, a: usize, b: usize) -> Vec<u8> {
    let (head, tail) = s.as_bytes().split_at(a.min(s.len()));
    let mut bytes = [head, t.as_bytes(), tail].concat();
    bytes.truncate(bytes.len().saturating_sub(b % 3));
    bytes
}
fn units(s: &str, a: usize) -> Vec<u16> {
    s.encode_utf16().enumerate().filter(|(index, _)| *index != a).map(|(_, unit)| unit).collect()
}

// It records how the text was cut into calls, and fails when it has had enough of them.
struct Log(String, usize);
impl Log {
    fn note(&mut self, text: &str, mark: char) -> fmt::Result {
        self.1 = self.1.checked_sub(1).ok_or(fmt::Error)?;
        self.0.push_str(text);
        Ok(self.0.push(mark))
    }
}
impl fmt::Write for Log {
    fn write_str(&mut self, text: &str) -> fmt::Result { self.note(text, '/') }
    fn write_char(&mut self, c: char) -> fmt::Result { self.note(c.encode_utf8(&mut [0; 4]), '!') }
}
fn logged(calls: usize, arguments: fmt::Arguments) -> (bool, String) {
    let mut log = Log(String::new(), calls);
    (log.write_fmt(arguments).is_ok(), log.0)
}
macro_rules! log { ($($t:tt)*) => { logged(1000, format_args!($($t)*)) } }

struct With<F>(F);
fn with<F: Fn(&mut Formatter) -> fmt::Result>(write: F) -> With<F> { With(write) }
impl<F: Fn(&mut Formatter) -> fmt::Result> Debug for With<F> { fn fmt(&self, f: &mut Formatter) -> fmt::Result { self.0(f) } }
impl<F: Fn(&mut Formatter) -> fmt::Result> Display for With<F> { fn fmt(&self, f: &mut Formatter) -> fmt::Result { self.0(f) } }
fn flat_and_tall(calls: usize, value: &dyn Debug) -> [(bool, String); 3] {
    [log!("{value:?}"), log!("{value:#?}"), logged(calls, format_args!("{value:#?}"))]
}

#[derive(Debug)] struct Unit;
#[derive(Debug)] struct Wide { a: u8, b: (), c: bool, d: char, e: Unit, f: [i8; 1] }
#[derive(Debug)] struct Long(u8, u8, u8, u8, u8, u8);
#[derive(Debug)] enum Tree<'a> { Leaf, Name(&'a str), Pair { left: Box<Tree<'a>>, right: Option<Box<Tree<'a>>> }, Many(Vec<Tree<'a>>) }
fn tree<'a>(s: &'a str) -> Tree<'a> {
    Tree::Pair { left: Box::new(Tree::Many(vec![Tree::Leaf, Tree::Name(s)])), right: Some(Box::new(Tree::Leaf)) }
}

#[derive(Debug)] enum Fault { Empty, Number(ParseIntError) }
impl Display for Fault {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result { match self { Fault::Empty => f.pad("empty"), Fault::Number(e) => write!(f, "bad: {e}") } }
}
impl Error for Fault {
    fn source(&self) -> Option<&(dyn Error + 'static)> { match self { Fault::Number(e) => Some(e), _ => None } }
}
struct Even(u8);
impl FromStr for Even {
    type Err = Fault;
    fn from_str(s: &str) -> Result<Even, Fault> { if s.is_empty() { Err(Fault::Empty) } else { s.parse().map(|n: u8| Even(n / 2)).map_err(Fault::Number) } }
}
fn boxed(s: &str, t: &str) -> Result<u8, Box<dyn Error>> {
    if t.len() == 1 { Err("short")? }
    if t.len() == 2 { return Err(format!("not {t}").into()) }
    t.parse::<char>().or(t.parse::<bool>().map(|_| 'b')).or(Ok::<_, fmt::Error>('c'))?;
    Ok(s.parse::<Even>()?.0)
}

// It takes at most two bytes at a time, and is interrupted every other time.
struct Trickle(Vec<u8>, usize);
impl Trickle {
    fn turn(&mut self) -> io::Result<()> { self.1 += 1; if self.1 % 2 == 0 { Err(ErrorKind::Interrupted.into()) } else { Ok(()) } }
}
impl io::Write for Trickle {
    fn write(&mut self, data: &[u8]) -> io::Result<usize> {
        self.turn()?;
        if self.0.len() > 9 { return Err(io::Error::other("full")) }
        self.0.write(&data[..data.len().min(2)])
    }
    fn flush(&mut self) -> io::Result<()> { Ok(()) }
}
impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.turn()?;
        Ok(self.0.pop().map_or(0, |byte| { buffer[0] = byte; 1 }))
    }
}

// It notes when it is shown and when it is dropped. As an iterator it gives so many more.
struct Noisy<'a>(&'a std::cell::RefCell<String>, usize);
impl Drop for Noisy<'_> { fn drop(&mut self) { write!(self.0.borrow_mut(), "-{}", self.1).unwrap() } }
impl Debug for Noisy<'_> { fn fmt(&self, f: &mut Formatter) -> fmt::Result { write!(self.0.borrow_mut(), "?{}", self.1) } }
impl Display for Noisy<'_> { fn fmt(&self, f: &mut Formatter) -> fmt::Result { Debug::fmt(self, f) } }
impl Error for Noisy<'_> {}
impl Clone for Noisy<'_> { fn clone(&self) -> Self { Noisy(self.0, self.1 + 10) } }
impl fmt::Write for Noisy<'_> { fn write_str(&mut self, text: &str) -> fmt::Result { self.0.borrow_mut().write_str(text) } }
struct Port<'a>(Noisy<'a>);
impl io::Write for Port<'_> {
    fn write(&mut self, data: &[u8]) -> io::Result<usize> { self.flush().map(|()| data.len()) }
    fn flush(&mut self) -> io::Result<()> { write!(self.0, "f").map_err(io::Error::other) }
}
struct Words<'a, T>(Noisy<'a>, T);
impl<T: Clone> Iterator for Words<'_, T> {
    type Item = T;
    fn next(&mut self) -> Option<T> { self.0.0.borrow_mut().push('n'); self.0.1 = self.0.1.checked_sub(1)?; Some(self.1.clone()) }
}
struct Pairs<'a>(Noisy<'a>);
impl<'a> Iterator for Pairs<'a> {
    type Item = (Noisy<'a>, Noisy<'a>);
    fn next(&mut self) -> Option<Self::Item> { self.0.1 = self.0.1.checked_sub(1)?; Some((Noisy(self.0.0, 7), Noisy(self.0.0, 8))) }
}
fn noted<R>(work: impl FnOnce(Noisy) -> R, count: usize) -> (R, String) {
    let notes = std::cell::RefCell::default();
    (work(Noisy(&notes, count % 3)), notes.into_inner())
}

struct Recorder(Vec<u8>);
impl Hasher for Recorder {
    fn finish(&self) -> u64 { 0 }
    fn write(&mut self, bytes: &[u8]) { bytes.show(&mut self.0) }
}
fn hashed(value: impl Hash) -> Shown { let mut state = Recorder(Vec::new()); value.hash(&mut state); Shown(state.0) }
