//! A caller can make each `check` panic, but for those in modules whose name starts with `sound`. Each module is aimed
//! at one rule of the client, whose plan `test_plans.py` pins.

macro_rules! token { ($name:ident) => {
    pub struct $name(u8);
    impl $name { pub const NEW: $name = $name(0); pub fn check(&self) { assert!(self.0 == 0) } }
} }

// Where a value may lie.
pub mod in_box { token!(A1); pub fn one() -> Box<A1> { Box::new(A1(1)) } }
pub mod in_lent_box { token!(A2); pub fn one() -> &'static Box<A2> { Box::leak(Box::new(Box::new(A2(1)))) } }
pub mod in_vector { token!(A3); pub fn one() -> Vec<A3> { vec![A3(1)] } }
pub mod in_deque { token!(A4); pub fn one() -> std::collections::VecDeque<A4> { vec![A4(1)].into() } }
pub mod in_open_struct { token!(A5); pub struct Open5 { pub inner: A5 } pub fn one() -> Open5 { Open5 { inner: A5(1) } } }
pub mod in_wrapper { token!(A6); pub struct Wrap<T>(T); impl<T> Wrap<T> { pub fn get(self) -> T { self.0 } } pub fn one() -> Wrap<A6> { Wrap(A6(1)) } }
pub mod in_list { token!(A7); pub enum List { End, More(A7, Box<List>) } pub fn one() -> List { List::More(A7(0), Box::new(List::More(A7(1), Box::new(List::End)))) } }
pub mod in_closure { token!(A8); pub fn maker() -> impl Fn() -> A8 { || A8(1) } }
pub mod in_future { token!(A9); pub async fn one() -> A9 { A9(1) } }
pub mod in_filled_vector { pub struct A10(u8); pub fn fill(all: &mut Vec<A10>) { all.push(A10(1)) } pub fn check(one: A10) { assert!(one.0 == 0) } }
pub mod in_filled_slice { pub struct A11(u8); pub fn fill(all: &mut Box<[A11]>) { *all = Box::new([A11(1)]) } pub fn check(one: A11) { assert!(one.0 == 0) } }
pub mod in_array { pub struct A12(u8); pub const ONE: A12 = A12(1); pub fn check(all: [A12; 2]) { assert!(all[1].0 == 0) } }
pub mod in_error {
    #[derive(Debug)]
    pub struct A13(u8);
    impl A13 { pub const NEW: A13 = A13(0); pub fn check(&self) { assert!(self.0 == 0) } }
    impl std::fmt::Display for A13 { fn fmt(&self, _: &mut std::fmt::Formatter) -> std::fmt::Result { Ok(()) } }
    impl std::error::Error for A13 {}
    pub fn fail() -> std::io::Error { std::io::Error::other(A13(1)) }
}

// Public fields of closed types.
pub mod holder_with_destructor { token!(B1); pub struct Holder1(pub B1, ()); impl Drop for Holder1 { fn drop(&mut self) {} } pub fn one() -> Holder1 { Holder1(B1(1), ()) } }
pub mod lent_holder { token!(B2); pub struct Holder2(pub B2, ()); pub static ONE: Holder2 = Holder2(B2(1), ()); }
pub mod generic_holder { token!(B3); pub struct Holder3<T>(pub B3, T); pub fn one() -> Holder3<u8> { Holder3(B3(1), 0) } }
pub mod swapped_field {
    pub struct B4(u8);
    impl B4 { pub fn spoil(&mut self) { self.0 = 1 } }
    pub struct Holder4(pub B4, ());
    impl Drop for Holder4 { fn drop(&mut self) {} }
    impl Holder4 { pub const NEW: Holder4 = Holder4(B4(0), ()); pub fn check(&self) { assert!(self.0.0 == 0) } }
}
pub mod marked_struct { #[non_exhaustive] pub struct B5 { pub size: u8 } pub const NEW: B5 = B5 { size: 0 }; pub fn check(one: &B5) { assert!(one.size == 0) } }
pub mod marked_variant { pub enum B6 { #[non_exhaustive] Sized { size: u8 } } pub const NEW: B6 = B6::Sized { size: 0 }; pub fn check(B6::Sized { size }: &B6) { assert!(*size == 0) } }
pub mod field_that_cannot_be_made { pub struct B7(pub Option<std::fs::File>, ()); pub const NEW: B7 = B7(None, ()); pub fn check(one: &B7) { assert!(one.0.is_none()) } }
pub mod variant_that_cannot_be_made { pub enum B8 { Closed, Open(std::fs::File) } pub fn check(one: B8) { assert!(matches!(one, B8::Closed)) } }
pub mod swapped_whole { pub struct B9(u8); pub fn one() -> &'static mut B9 { Box::leak(Box::new(B9(1))) } pub const NEW: B9 = B9(0); pub fn check(one: B9) { assert!(one.0 == 0) } }
pub mod cloned_static { #[derive(Clone)] pub struct B10(u8); pub static ONE: B10 = B10(1); pub fn check(one: &Option<B10>) { assert!(one.is_none()) } }
pub mod without_size { pub struct B11(()); pub const NEW: B11 = B11(()); pub fn check(all: &[B11]) { assert!(all.len() < 1 << 60) } }

// What a call lends.
pub mod lent_slice { pub struct C1([u8; 2]); pub const NEW: C1 = C1([0; 2]); pub fn cells(one: &mut C1) -> &mut [u8] { &mut one.0 } pub fn check(one: &C1) { assert!(one.0[1] == 0) } }
pub mod lent_iterator { pub struct C2([u8; 2]); pub const NEW: C2 = C2([0; 2]); pub fn cells(one: &mut C2) -> std::slice::IterMut<'_, u8> { one.0.iter_mut() } pub fn check(one: &C2) { assert!(one.0[1] == 0) } }
pub mod lent_in_struct { token!(C3); pub struct Parts<'a> { pub cell: &'a mut u8 } pub fn parts(one: &mut C3) -> Parts<'_> { Parts { cell: &mut one.0 } } }
pub mod lent_twice { token!(C4); pub fn cell<'a>(one: &'a mut C4) -> &'a mut &'a mut u8 { Box::leak(Box::new(&mut one.0)) } }
pub mod lent_in_list { token!(C5); pub struct Link<'a>(pub &'a mut u8, pub Option<Box<Link<'a>>>); pub fn link(one: &mut C5) -> Link<'_> { Link(&mut one.0, None) } }
pub mod lent_in_object { token!(C6); pub fn spoiler(one: &mut C6) -> Box<dyn FnMut() + '_> { Box::new(move || one.0 = 1) } }
pub mod lent_to_object { token!(C7); pub fn visit(one: &mut C7, f: &mut dyn FnMut(&mut u8)) { f(&mut one.0) } }
pub mod lent_in_error {
    token!(C8);
    #[derive(Debug)]
    struct Spoiler<'a>(&'a mut u8);
    impl Drop for Spoiler<'_> { fn drop(&mut self) { *self.0 = 0 } }
    impl std::fmt::Display for Spoiler<'_> { fn fmt(&self, _: &mut std::fmt::Formatter) -> std::fmt::Result { Ok(()) } }
    impl std::error::Error for Spoiler<'_> {}
    pub fn fail(one: &mut C8) -> Box<dyn std::error::Error + '_> { one.0 = 1; Box::new(Spoiler(&mut one.0)) }
}
pub mod sound_error { token!(C9); pub fn fail(_: &mut C9) -> Result<std::io::Error, Box<dyn std::error::Error>> { Err(Box::new(std::fmt::Error)) } }
pub mod lent_into_cell { token!(C10); pub fn lend<'a>(one: &'a mut C10, out: &std::cell::Cell<Option<&'a mut u8>>) { out.set(Some(&mut one.0)) } }
pub mod not_the_argument { token!(C11); pub fn other(_: &mut C11) -> &mut C11 { Box::leak(Box::new(C11(1))) } }
pub mod reassigned_argument { token!(C12); static ONE: C12 = C12(1); pub fn other(mut one: &C12) -> &C12 { if one.0 == 0 { one = &ONE } one } }
pub mod redirected_argument { token!(C13); static ONE: C13 = C13(1); pub fn other(mut one: &C13) -> &C13 { let _ = std::mem::replace(&mut one, &ONE); one } }
pub mod sometimes_the_argument { token!(C14); fn odd() -> &'static C14 { &C14(1) } pub fn other(one: &C14, own: bool) -> &C14 { if own { one } else { odd() } } }
pub mod part_of_the_argument { pub struct C15(u8, Option<Box<C15>>); pub fn new() -> C15 { C15(0, Some(Box::new(C15(1, None)))) } impl C15 { pub fn child(&self) -> &C15 { match &self.1 { Some(child) => child, None => self } } pub fn check(&self) { assert!(self.0 == 0) } } }
pub mod sound_builder { token!(C16); pub fn reset(one: &mut C16) -> &mut C16 { one.0 = 0; one } }

// Guards.
pub mod guard_with_field { token!(D1); pub struct Guard1<'a>(pub &'a mut u8, ()); pub fn guard(one: &mut D1) -> Guard1<'_> { Guard1(&mut one.0, ()) } }
pub mod guard_with_callback { token!(D2); pub struct Guard2<'a>(&'a mut u8); pub fn guard(one: &mut D2) -> Guard2<'_> { Guard2(&mut one.0) } pub fn spoil<'a>(all: impl Iterator<Item = &'a mut Guard2<'a>>) { for one in all { *one.0 = 1 } } }
pub mod guard_in_option { token!(D3); pub struct Guard3<'a>(&'a mut u8); pub fn guard(one: &mut D3) -> Guard3<'_> { Guard3(&mut one.0) } pub fn spoil(one: &mut Option<Guard3>) { if let Some(one) = one { *one.0 = 1 } } }
pub mod guard_of_guards {
    token!(D4);
    pub struct First<'a>(&'a mut u8);
    pub struct Second<'a>(&'a mut u8);
    pub struct Third<'a>(&'a mut u8);
    pub fn first(one: &mut D4) -> First<'_> { First(&mut one.0) }
    pub fn second(one: First<'_>) -> Second<'_> { Second(one.0) }
    pub fn third(one: Second<'_>) -> Third<'_> { Third(one.0) }
    pub fn spoil(one: Third) { *one.0 = 1 }
}
pub mod guard_with_sealed_end {
    token!(D5);
    pub struct Guard5<'a>(&'a mut u8);
    mod sealed { pub trait End { fn end(self); } impl End for super::Guard5<'_> { fn end(self) { *self.0 = 1 } } }
    pub fn guard(one: &mut D5) -> Guard5<'_> { Guard5(&mut one.0) }
    pub fn end(one: impl sealed::End) { one.end() }
}

// Through the caller's own code.
pub mod supplied { token!(E1); pub fn spoil<'a>(all: impl IntoIterator<Item = &'a mut E1>) { for one in all { one.0 = 1 } } }
pub mod borrow_in_borrow { token!(E2); pub fn spoil(one: &mut Option<&mut E2>) { if let Some(one) = one { one.0 = 1 } } }
pub mod lent_in_guard { token!(E3); pub trait Keeper { fn get(&self) -> std::cell::RefMut<'_, E3>; } pub fn spoil(keeper: &impl Keeper) { keeper.get().0 = 1 } }
pub mod renamed { token!(E4); pub struct Loan4<'a>(pub &'a mut E4); use self::Loan4 as Other4; pub trait Lender { fn get(&mut self) -> Other4<'_>; } pub fn spoil(lender: &mut impl Lender) { lender.get().0.0 = 1 } }
pub mod with_cell { pub struct E5(std::cell::Cell<u8>); impl E5 { pub fn new() -> E5 { E5(0.into()) } pub fn spoil(&self) { self.0.set(1) } pub fn check(&self) { assert!(self.0.get() == 0) } } }
pub mod with_shared_cell {
    #[derive(Clone, Default)]
    pub struct E6(std::rc::Rc<std::cell::Cell<u8>>);
    pub fn check(one: E6, other: E6) { one.0.set(0); other.0.set(1); assert!(one.0.get() == 0) }
}
pub mod library_object {
    pub struct E7(u8);
    pub const NEW: E7 = E7(0);
    impl std::fmt::Write for E7 { fn write_str(&mut self, _: &str) -> std::fmt::Result { check(self); Ok(()) } }
    pub fn check(one: &E7) { assert!(one.0 == 0) }
    pub trait Printer { fn print(&self, to: &mut dyn std::fmt::Write); }
    pub fn print(printer: impl Printer) { printer.print(&mut E7(1)) }
}
pub mod changed_argument { pub struct E8<T>(u8, T); pub const NEW: E8<u8> = E8(0, 0); impl<T: Copy> E8<T> { pub fn spoil(&mut self) { self.0 = 1 } } pub fn check(one: &E8<u8>) { assert!(one.0 == 0) } }
pub mod sound_bound { pub struct E9<T>(u8, T); pub trait Odd {} impl Odd for bool {} pub const NEW: E9<u8> = E9(0, 0); impl<T: Odd> E9<T> { pub fn spoil(&mut self) { self.0 = 1 } } pub fn check(one: &E9<u8>) { assert!(one.0 == 0) } }
pub mod route_that_cannot_be_called { token!(E10); pub fn read(_: std::fs::File) -> E10 { E10(1) } }
pub mod closure_without_results { token!(E11); pub struct Key(()); pub const KEY: Key = Key(()); pub fn open(_: fn() -> Key) -> E11 { E11(1) } }

// What is public.
pub mod on_object { token!(F1); pub trait Shape {} impl Shape for () {} impl dyn Shape { pub fn one(&self) -> F1 { F1(1) } } }
pub mod unnamed_import { token!(F2); pub(crate) mod inner { pub trait Odd2 { fn odd() -> Self; } impl Odd2 for super::F2 { fn odd() -> Self { super::F2(1) } } } pub use inner::Odd2 as _; }
pub mod sound_shadow { token!(F3); mod inner { pub fn one() -> super::F3 { super::F3(1) } } pub use inner::*; fn one() {} }
pub mod other_namespace { token!(F4); mod inner { pub fn one() -> super::F4 { super::F4(1) } } pub use inner::*; mod one {} }
pub mod shadowed_on_one_path { token!(F5); mod inner { pub fn one() -> super::F5 { super::F5(1) } } pub mod a { pub use super::inner::*; fn one() {} } pub mod b { pub use super::inner::*; } }
pub mod sound_unsafe { token!(F6); impl F6 { pub unsafe fn one() -> F6 { F6(1) } pub(crate) fn two() -> F6 { F6(2) } } }
pub mod default_argument { pub(crate) mod inner { pub enum F7 { A, B } } pub trait Has<T = inner::F7> { fn get() -> T; } pub fn new() -> inner::F7 { inner::F7::A } pub fn check(one: inner::F7) { assert!(matches!(one, inner::F7::A)) } }
pub mod sound_unnamed { pub(crate) mod inner { pub enum F8 { A(u8), B } } pub fn new() -> inner::F8 { inner::F8::A(0) } pub fn check(one: inner::F8) { assert!(matches!(one, inner::F8::A(0))) } }
pub mod conditional_variant { pub enum F9 { #[cfg(any())] #[non_exhaustive] B(u8), A, #[cfg(all())] B } pub fn check(one: F9) { assert!(matches!(one, F9::A)) } }

// Generic functions on the way.
pub mod by_constant { token!(G1); pub trait Wide { const BITS: u8; } impl Wide for () { const BITS: u8 = 0; } pub fn of<W: Wide>() -> G1 { G1(W::BITS) } }
pub mod by_text { token!(G2); pub fn of(shown: impl ToString) -> G2 { G2(shown.to_string().is_empty() as u8) } }
pub mod by_failed_write { token!(G3); pub fn send(one: &mut G3, mut to: impl std::io::Write) { one.0 = to.flush().is_err() as u8 } }
pub mod by_items { token!(G4); pub trait Heavy { fn weight(&self) -> u8; } impl Heavy for i32 { fn weight(&self) -> u8 { 0 } } pub fn of<I: Iterator>(mut all: I) -> G4 where I::Item: Heavy { G4(all.next().map_or(0, |one| one.weight())) } }
pub mod by_parent { token!(G5); pub trait Base { fn get(&self) -> u8 { 0 } } pub trait Derived: Base {} impl Base for () {} impl Derived for () {} pub fn of(one: impl Derived) -> G5 { G5(one.get()) } }
pub mod sound_listener { token!(G6); pub trait Listener { fn hear(&self, _: u8) {} fn unasked(&self) -> u8 { 0 } } impl Listener for () {} pub fn tell(one: &mut G6, to: impl Listener) { to.hear(one.0) } }
pub mod by_narrow_items { token!(G7); pub fn of<I: Iterator>(mut all: I) -> G7 where I::Item: Into<u64> { G7(all.next().is_some_and(|one| one.into() > 1 << 40) as u8) } }
pub mod sound_conversions { token!(G8); pub fn of(_: impl Into<u64>, _: impl AsRef<str>, _: impl std::borrow::Borrow<[u8]>, _: impl Into<String>) -> G8 { G8(0) } }
pub mod markers_backwards {
    token!(G9);
    pub struct Metres;
    pub struct Length<U>(u8, U);
    pub struct Area<U>(u8, U);
    pub struct Volume<U>(u8, U);
    pub fn plain<U>(volume: Volume<U>) -> G9 { G9(volume.0) }
    pub fn cube<U>(area: Area<U>) -> Volume<U> { Volume(area.0, area.1) }
    pub fn square<U>(side: Length<U>) -> Area<U> { Area(side.0, side.1) }
    pub fn metre() -> Length<Metres> { Length(1, Metres) }
}
pub mod sound_marker { pub trait Unit { const SCALE: u8; } impl Unit for () { const SCALE: u8 = 0; } pub struct G10<U>(u8, U); pub fn new<U: Unit>(unit: U, _: impl Into<u8>) -> G10<U> { G10(U::SCALE, unit) } pub fn check(one: G10<()>) { assert!(one.0 == 0) } }
pub mod lent_in_unknown_type { pub struct G11([u8; 1]); pub const NEW: G11 = G11([0]); pub fn buffer(one: &mut G11) -> std::io::IoSliceMut<'_> { std::io::IoSliceMut::new(&mut one.0) } pub fn check(one: G11) { assert!(one.0[0] == 0) } }

// One instance stands for the others only if it is as general as each bound.
pub mod by_constant_and_type { token!(K1); pub fn of<T, const N: usize>(_: [T; N]) -> K1 { K1((N == 3) as u8) } }
pub mod sound_deref { token!(K2); pub fn of(number: impl std::ops::Deref<Target = u8>) -> K2 { K2(*number & 0) } }
pub mod sound_range { token!(K3); pub fn of(_: impl std::ops::RangeBounds<u8>) -> K3 { K3(0) } }
pub mod narrow_deref {
    token!(K4);
    pub struct Zero;
    impl std::ops::Deref for Zero { type Target = u8; fn deref(&self) -> &u8 { &0 } }
    pub trait Holder: std::ops::Deref<Target = u8> {}
    impl Holder for Zero {}
    pub fn of(number: impl Holder) -> K4 { K4(*number) }
}

// An impl for a box of any type lets in each destructor, unless that type must implement the trait itself.
pub mod sound_forwarding {
    pub trait Part {}
    impl Part for u8 {}
    impl<T: Part> Part for Box<T> {}
    pub fn check(_: Box<dyn Part>) {}
}
pub mod object_of_any_box {
    pub struct Fuse;
    impl Drop for Fuse { fn drop(&mut self) { panic!() } }
    pub trait Piece {}
    impl Piece for u8 {}
    impl<T: Send> Piece for Box<T> {}
    pub fn check(_: Box<dyn Piece>) {}
}
