//! Each function whose name has `bad` can panic, and no other can. For those with `gap`, no proof may be claimed.

use std::fmt;

pub mod ring {
    pub struct Ring { slots: Vec<u8>, head: usize, len: usize }
    impl Ring {
        /// # Panics
        /// If there is no room.
        pub fn bad_new(room: usize) -> Ring { assert!(room > 0 && room < 1000); Ring { slots: vec![0; room], head: 0, len: 0 } }
        pub fn put(&mut self, byte: u8) -> bool {
            if self.len == self.slots.len() { return false }
            let mut at = self.head + self.len;
            if at >= self.slots.len() { at -= self.slots.len() }
            self.slots[at] = byte;
            self.len += 1;
            true
        }
        pub fn take(&mut self) -> Option<u8> {
            if self.len == 0 { return None }
            let byte = self.slots[self.head];
            self.head = if self.head + 1 == self.slots.len() { 0 } else { self.head + 1 };
            self.len -= 1;
            Some(byte)
        }
        pub fn len(&self) -> usize { self.len }
        pub fn bad_third(&self) { assert!(self.head != 2) }
    }
}

mod hidden {
    pub struct Even(u8);
    pub struct Builder { half: u8 }
    impl Builder {
        pub fn new() -> Self { Builder { half: 0 } }
        pub fn half(mut self, half: u8) -> Self { self.half = half; self }
        pub fn reset(&mut self) -> &mut Self { self.half = 0; self }
        pub fn build(&self) -> Result<Even, ()> { if self.half < 100 { Ok(Even(self.half * 2)) } else { Err(()) } }
    }
    impl Even {
        pub fn next(&self) -> u8 { self.0 + 1 }
        pub fn bad_not_ten(&self) { assert!(self.0 != 10) }
    }
}
pub use hidden::{Builder, Even as Pair};

pub struct Field { pub index: usize, cells: [u8; 2] }
impl Field {
    pub const START: Field = Field { index: 0, cells: [0; 2] };
    pub fn bad_get(&self) -> u8 { self.cells[self.index] }
}

#[derive(Default)]
pub struct Lender { index: usize }
impl Lender {
    pub fn index_mut(&mut self) -> Option<&mut usize> { Some(&mut self.index) }
    pub fn bad_get(&self) -> u8 { [1, 2][self.index] }
}

#[derive(Default)]
pub struct Guarded { depth: u8 }
pub struct Guard<'a>(&'a mut Guarded);
impl Guarded {
    pub fn enter(&mut self) -> Guard<'_> { self.depth = 1; Guard(self) }
    pub fn bad_idle(&self) { assert!(self.depth == 0) }
    pub fn shallow(&self) { assert!(self.depth < 2) }
}
impl Drop for Guard<'_> { fn drop(&mut self) { self.0.depth = 0 } }

pub struct Unit(u8);
pub static ODD: Unit = Unit(7);
impl Unit {
    pub fn zero() -> Unit { Unit(0) }
    pub fn bad_zero(&self) { assert!(self.0 == 0) }
    pub fn consume(self) { assert!(self.0 == 0) }
}

pub struct Inner(u8);
pub struct Outer { pub inner: Inner }
impl Inner {
    pub fn new() -> Inner { Inner(0) }
    pub fn bad_check(&self) { assert!(self.0 == 0) }
}
impl Outer { pub fn spoil(&mut self) { self.inner.0 = 1 } }

pub struct Visited(u8);
impl Visited {
    pub fn new() -> Visited { Visited(0) }
    pub fn gap_check(&self) { assert!(self.0 == 0) }
}
pub fn visit(mut visitor: impl FnMut(&Visited)) { visitor(&Visited(1)) }

pub struct Yielded(u8);
impl Yielded {
    pub fn new() -> Yielded { Yielded(0) }
    pub fn gap_check(&self) { assert!(self.0 == 0) }
}
struct Source;
impl Iterator for Source { type Item = Yielded; fn next(&mut self) -> Option<Yielded> { Some(Yielded(1)) } }
pub fn source() -> impl Iterator<Item = Yielded> { Source }

mod sealed { pub trait Spoil { fn spoil(&mut self); } }
pub struct Sealed(u8);
impl sealed::Spoil for Sealed { fn spoil(&mut self) { self.0 = 1 } }
pub fn spoil<T: sealed::Spoil>(value: &mut T) { value.spoil() }
impl Sealed {
    pub fn new() -> Sealed { Sealed(0) }
    pub fn gap_check(&self) { assert!(self.0 == 0) }
}

pub struct Stack<T> { items: Vec<T> }
impl<T: Clone> Stack<T> {
    pub fn new(first: T) -> Self { Stack { items: vec![first] } }
    pub fn push(&mut self, item: T) { self.items.push(item) }
    pub fn first(&self) -> T { self.items[0].clone() }
    pub fn bad_second(&self) -> &T { &self.items[1] }
}

pub fn bad_largest<T: Ord + Copy>(items: &[T]) -> T { *items.iter().max().unwrap() }
pub fn bad_sum(items: impl Iterator<Item = u8>) -> u8 { items.sum() }
pub fn bad_twice<F: Fn(&str) -> i8>(f: F) { assert!(f("a") <= f("b")) }
pub fn bad_bytes<B: AsRef<[u8]>>(bytes: B) -> u8 { bytes.as_ref()[2] }
pub fn read<R: std::io::Read>(mut from: R) -> bool { from.read(&mut [0; 2]).is_ok() }
pub fn array<const N: usize>(cells: [u8; N]) -> u8 { cells[N - 1] }
pub fn bad_places(text: &str, at: usize, by: i32) -> i32 { let rest = &text[at..]; rest.len() as i32 / by }

pub trait Shape { fn sides(&self) -> u8; fn bad_fewer(&self) -> u8 { self.sides() - 3 } }
pub enum Polygon { Dot, Regular { sides: u8 } }
impl Shape for Polygon { fn sides(&self) -> u8 { match self { Polygon::Dot => 3, Polygon::Regular { sides } => *sides } } }
pub fn bad_object(shape: &dyn Shape) { assert!(shape.sides() != 5) }

pub struct Word<'a>(&'a str);
impl<'a> Word<'a> {
    pub fn parse(text: &'a str) -> Option<Word<'a>> { (!text.is_empty()).then_some(Word(text)) }
    pub fn initial(&self) -> u8 { self.0.as_bytes()[0] }
    pub fn bad_initial(&self) -> &str { &self.0[..1] }
}
pub struct Padded_bad(pub u8);
impl fmt::Display for Padded_bad {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result { let _ = f.width().unwrap_or(9) - 3; f.write_str("x") }
}
pub fn bad_writer(f: &mut fmt::Formatter) { f.write_str("ab").unwrap() }
impl std::hash::Hash for Field { fn hash<H: std::hash::Hasher>(&self, state: &mut H) { state.write_usize(self.index) } }
impl std::ops::Add for Inner { type Output = Inner; fn add(self, other: Inner) -> Inner { Inner(self.0 & other.0) } }

pub fn bad_borrowed_closure(f: &mut dyn FnMut(&str) -> bool) { assert!(f("")) }
pub fn bad_pointers(all: Vec<fn() -> u8>) { assert!(all.is_empty()) }
pub struct Typed_bad<T>(pub T);
impl fmt::Display for Typed_bad<u64> { fn fmt(&self, _: &mut fmt::Formatter) -> fmt::Result { assert!(self.0 != 7); Ok(()) } }
impl fmt::Display for Typed_bad<i32> { fn fmt(&self, _: &mut fmt::Formatter) -> fmt::Result { assert!(self.0 != 8); Ok(()) } }
pub trait Wide {}
impl Wide for Vec<u8> {}
impl Wide for Vec<u16> {}
pub fn bad_wide(_: &dyn Wide) { panic!() }

#[derive(Default)]
pub struct Lock(u8);
pub struct Held<'a>(&'a mut Lock);
impl Drop for Held<'_> { fn drop(&mut self) { self.0.0 = 1 } }
impl Lock {
    pub fn try_lock(&mut self) -> Option<Held<'_>> { Some(Held(self)) }
    pub fn bad_dropped(&self) { assert!(self.0 == 0) }
}

pub struct Slot<T>(Option<T>);
impl<T> Slot<T> { pub const EMPTY: Self = Slot(None); pub fn put(&mut self, item: T) { self.0 = Some(item) } }
pub fn bad_slot(slot: Slot<&String>) { assert!(slot.0.is_none()) }

mod unnamed {
    pub struct Anon(pub(crate) u8);
    impl Anon { pub const TWO: Anon = Anon(2); pub fn gap_two(&self) { assert!(self.0 != 2) } }
}
pub fn anon() -> unnamed::Anon { unnamed::Anon(0) }

pub struct Error(u8);
pub trait Failing { type Error: std::error::Error; fn last(&self) -> Option<Error>; }
impl Error { pub const NONE: Error = Error(0); pub fn is_none(&self) { assert!(self.0 == 0) } }

pub fn bad_items<'a, E, A>(all: &'a A, _: E) where &'a A: IntoIterator<Item = E> { all.into_iter().next().unwrap(); }
pub fn bad_signed_items<'a, A, E: std::ops::Neg + 'a>(all: &'a A) where &'a A: IntoIterator<Item = &'a E> { all.into_iter().next().unwrap(); }

pub struct Lent(u8);
pub static LENT: Lent = Lent(0);
impl Lent { pub fn one() -> Lent { Lent(1) } pub fn bad_one(&self) { assert!(self.0 == 0) } }

pub fn room(mut items: Vec<u8>, name: String, nested: &[Vec<u8>]) -> usize {
    items.reserve(2);
    let inner = nested.first().map_or(0, |first| first.capacity() - first.len());
    (items.capacity() - items.len() - 2).max(name.len()).max(inner)
}

pub fn bad_room(items: Vec<u8>) -> usize {
    (items.len() - 1).min(items.capacity())
}

/// Callers can borrow one that they could not make, which is no matter if any fields will do.
pub struct Label<'a>(std::borrow::Cow<'a, str>, std::slice::Iter<'a, u8>);

impl<'a> Label<'a> {
    pub fn new(text: &'a str) -> Self {
        Label(text.into(), text.as_bytes().iter())
    }
    pub fn with(&mut self, visit: impl FnOnce(&mut Self)) {
        visit(self)
    }
    pub fn size(&self) -> usize {
        self.0.len() + self.1.as_slice().len()
    }
    pub fn bad_size(&self) -> usize {
        self.0.len() - 1
    }
}

pub unsafe fn left_out(items: &[u8]) -> u8 {
    items[0]
}
pub fn bad_alike(a: impl AsRef<[u8]>, b: impl AsRef<[u8]>) { assert!(a.as_ref().len() == b.as_ref().len()) }
pub fn alike(a: impl AsRef<[u8]>, b: impl AsRef<[u8]>) -> usize { a.as_ref().len() + b.as_ref().len() }

pub fn shown_error(error: &std::io::Error, f: &mut fmt::Formatter) -> fmt::Result { fmt::Display::fmt(error, f) }
pub fn is_retried(error: std::io::Error) -> bool { error.kind() == std::io::ErrorKind::Interrupted }
pub fn gap_debug(error: &std::io::Error, f: &mut fmt::Formatter) -> fmt::Result { fmt::Debug::fmt(error, f) }
pub fn gap_inside(error: std::io::Error) -> bool { error.into_inner().is_some() }
pub fn gap_source(error: &std::io::Error) -> bool { std::error::Error::source(error).is_some_and(|one| one.is::<fmt::Error>()) }
pub fn gap_causes(one: std::num::TryFromIntError, other: std::num::TryFromIntError) { assert!(one == other) }
pub fn shared(number: std::rc::Rc<u8>) -> u8 { *number / 2 }
pub fn gap_same(one: std::rc::Rc<u8>, other: std::rc::Rc<u8>) { assert!(!std::rc::Rc::ptr_eq(&one, &other)) }
pub fn written(to: &mut dyn std::io::Write) -> std::io::Result<usize> { Ok(2 - to.write(b"ab")?) }
pub fn bad_written(to: &mut dyn std::io::Write) -> usize { to.write(b"ab").unwrap() }
pub fn gap_written(to: &mut dyn std::io::Write) { if let Err(error) = to.flush() { assert!(error.raw_os_error().is_none()) } }
pub fn bad_text(to: &mut dyn fmt::Write) { to.write_str("").unwrap() }
pub fn bad_empty_text(f: &mut fmt::Formatter) { f.write_str("").unwrap() }
pub fn halved(f: &dyn Fn() -> u8) -> u8 { f() / 2 }
pub trait Corners { fn corners(&self) -> u8; }
impl Corners for u8 { fn corners(&self) -> u8 { 4 } }
impl Corners for bool { fn corners(&self) -> u8 { 0 } }
pub fn bad_corners(shape: &dyn Corners) -> u8 { shape.corners() - 1 }
pub fn uncalled(_: &dyn Corners) {}

#[derive(Default)]
pub struct Pool(bool, u8);
pub struct Ticket(());
impl Drop for Ticket { fn drop(&mut self) { panic!("never handed back") } }
impl Pool {
    pub fn lease(&mut self) -> Ticket { self.0 = true; Ticket(()) }
    pub fn unspoiled(&self) { assert!(self.1 == 0) }
}

pub fn dropped(_: Box<dyn Corners>) {}
pub trait Voucher {}
impl Voucher for () {}
impl Voucher for Ticket {}
pub fn gap_dropped(_: Box<dyn Voucher>) {}
pub fn undropped(_: &dyn Voucher) {}
pub fn formatted(to: &mut dyn std::io::Write) -> std::io::Result<()> { write!(to, "{}", true) }

pub struct Batched(u8);
pub trait Batch: Into<Vec<u8>> {}
impl Batch for Vec<u8> {}
pub trait Listener { fn hear(&mut self, number: u8); }
impl Listener for u8 { fn hear(&mut self, number: u8) { *self = number } }
impl Batched {
    pub fn of(batch: impl Batch + IntoIterator) -> Batched { Batched(batch.into().is_empty() as u8) }
    pub fn heard(mut listener: impl Listener + Clone) -> Batched { listener.hear(1); Batched(0) }
    pub fn blank<T: Default>() -> Batched { let _ = T::default(); Batched(0) }
    pub fn fed(mut hasher: impl std::hash::Hasher) -> Batched { hasher.write(&[1]); Batched(0) }
    pub fn small(&self) { assert!(self.0 < 2) }
}
