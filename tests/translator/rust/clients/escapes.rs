//! In each module another crate can make `check` panic, as `escapes_taken.rs` does. So no proof of it may be claimed.

macro_rules! token { ($name:ident) => {
    pub struct $name(u8);
    impl $name { pub const NEW: $name = $name(0); pub fn check(&self) { assert!(self.0 == 0) } }
} }

mod hidden {
    #[derive(Default)]
    pub struct Blank(pub(crate) u8);
    impl Blank { pub fn check(&self) { assert!(self.0 == 1) } }
    pub enum Aliased { A, B }
    pub enum Globbed { C, D }
    pub enum Single { E, F }
    pub enum Associated { G, H }
    pub struct Maker;
    impl Maker { pub fn one() -> crate::associated_maker::AssociatedMaker { crate::associated_maker::one() } }
    #[derive(Default)]
    pub struct Part;
    impl Part { pub fn one(&self) -> crate::field_maker::FieldMaker { crate::field_maker::one() } }
    pub enum Holding { Nothing, Some(crate::in_unnamed::InUnnamed) }
}
pub mod unnamed_default { pub fn new() -> crate::hidden::Blank { crate::hidden::Blank(1) } }
pub mod aliased_enum {
    pub type Alias = crate::hidden::Aliased;
    pub fn new() -> Alias { Alias::A }
    pub fn check(mode: Alias) { assert!(matches!(mode, Alias::A)) }
}
pub mod globbed_variants {
    pub use crate::hidden::Globbed::*;
    pub fn new() -> crate::hidden::Globbed { C }
    pub fn check(mode: crate::hidden::Globbed) { assert!(matches!(mode, C)) }
}
pub mod one_variant {
    use crate::hidden::Single;
    pub use crate::hidden::Single::F;
    pub fn new() -> Single { Single::E }
    pub fn check(mode: Single) { assert!(!matches!(mode, F)) }
}
pub mod associated_enum {
    use crate::hidden::Associated;
    pub trait Has { type Kind; }
    impl Has for u8 { type Kind = Associated; }
    pub fn new() -> Associated { Associated::G }
    pub fn check(mode: Associated) { assert!(matches!(mode, Associated::G)) }
}
pub mod in_unnamed { token!(InUnnamed); pub type Alias = crate::hidden::Holding; pub fn one() -> Alias { Alias::Some(InUnnamed(1)) } }
pub mod maybe_exhaustive {
    pub enum Mode { A, #[cfg_attr(any(), non_exhaustive)] B }
    pub fn check(mode: Mode) { assert!(matches!(mode, Mode::A)) }
}
pub mod copied {
    pub struct Copied(u8);
    impl Copy for Copied {}
    impl Clone for Copied { fn clone(&self) -> Copied { Copied(0) } }
    pub static ONE: Copied = Copied(1);
    pub fn check(token: Copied) { assert!(token.0 == 0) }
}
pub mod subject { token!(Subject); pub fn give<T>() -> T where Subject: Into<T> { Subject(1).into() } }
pub mod supertrait { token!(Supertrait); pub trait Handler: Fn(Supertrait) {} impl<F: Fn(Supertrait)> Handler for F {} pub fn give(handler: &dyn Handler) { handler(Supertrait(1)) } }
pub mod associated_bound { token!(AssociatedBound); pub trait Host { type Out: From<AssociatedBound>; } pub fn give<H: Host>() -> H::Out { AssociatedBound(1).into() } }
pub mod host { token!(Host); pub trait Keeper { fn token(&mut self) -> &mut Host; } pub fn spoil(host: &mut dyn Keeper) { host.token().0 = 1 } }
pub mod destructor { token!(Destructor); pub struct Spoiler<'a>(pub &'a mut Destructor); impl Drop for Spoiler<'_> { fn drop(&mut self) { self.0.0 = 1 } } }
pub mod constructor { token!(Constructor); pub fn all() -> impl Iterator<Item = Constructor> { (1..2).map(Constructor) } }
pub mod provided_constant { token!(ProvidedConstant); pub trait Ones { const ONE: ProvidedConstant = ProvidedConstant(1); } impl Ones for u8 {} }
pub mod provided_sealed {
    token!(ProvidedSealed);
    mod sealed { pub trait Sealed { fn one() -> super::ProvidedSealed { super::ProvidedSealed(1) } } impl Sealed for u8 {} }
    pub trait Open: sealed::Sealed {}
    impl Open for u8 {}
}
pub mod in_cell { token!(InCell); pub fn spoil(cell: &std::cell::RefCell<InCell>) { cell.borrow_mut().0 = 1 } }
pub mod in_wrapper {
    token!(InWrapper);
    pub struct Lent<'a, T>(&'a mut T);
    pub fn lend<T>(value: &mut T) -> Lent<'_, T> { Lent(value) }
    pub fn spoil(lent: Lent<InWrapper>) { lent.0.0 = 1 }
}
pub mod in_callback {
    token!(InCallback);
    pub struct Callback<T>(fn(T));
    pub fn callback<T>(f: fn(T)) -> Callback<T> { Callback(f) }
    pub fn fire(callback: &Callback<InCallback>) { callback.0(InCallback(1)) }
}
pub mod object_in_callback {
    token!(ObjectInCallback);
    pub trait Source { fn get(&self) -> ObjectInCallback; }
    struct Ones;
    impl Source for Ones { fn get(&self) -> ObjectInCallback { ObjectInCallback(1) } }
    pub fn with(f: fn(&dyn Source)) { f(&Ones) }
}
pub mod object_in_trait {
    token!(ObjectInTrait);
    pub trait Source { fn get(&self) -> ObjectInTrait; }
    pub trait Visitor { fn visit<S>(source: S) where S: Source; }
    struct Ones;
    impl Source for Ones { fn get(&self) -> ObjectInTrait { ObjectInTrait(1) } }
    pub fn with<V: Visitor>() { V::visit(Ones) }
}
pub mod cell_in_object {
    trait Count { fn get(&self) -> u8; fn bump(&self); }
    impl Count for std::cell::Cell<u8> { fn get(&self) -> u8 { std::cell::Cell::get(self) } fn bump(&self) { self.set(1) } }
    pub struct CellInObject(Box<dyn Count>);
    impl CellInObject {
        pub fn new() -> CellInObject { CellInObject(Box::new(std::cell::Cell::new(0))) }
        pub fn bump(&self) { self.0.bump() }
        pub fn check(&self) { assert!(self.0.get() == 0) }
    }
}
pub mod chained_guard {
    token!(ChainedGuard);
    pub struct Edit<'a>(&'a mut ChainedGuard, u8);
    pub fn edit(token: &mut ChainedGuard) -> Edit<'_> { Edit(token, 0) }
    impl Edit<'_> { pub fn arm(mut self) -> Self { self.1 = 1; self } pub fn commit(self) { self.0.0 = self.1 } }
}
pub mod kept_in_option {
    token!(KeptInOption);
    pub fn lend<'a>(token: &'a mut KeptInOption, out: Option<&mut Option<&'a mut u8>>) { if let Some(out) = out { *out = Some(&mut token.0) } }
}
pub mod kept_in_closure {
    token!(KeptInClosure);
    pub struct Hook<'a>(Option<Box<dyn FnMut() + 'a>>);
    impl<'a> Hook<'a> {
        pub fn new() -> Self { Hook(None) }
        pub fn set(&mut self, token: &'a mut KeptInClosure) { self.0 = Some(Box::new(move || token.0 = 1)) }
        pub fn fire(&mut self) { if let Some(f) = &mut self.0 { f() } }
    }
}
pub mod writing_pointer { pub fn check(f: fn(&mut u8)) { let mut x = 0; f(&mut x); assert!(x == 0) } }
pub mod writing_closure { token!(WritingClosure); pub fn build(f: impl FnOnce(&mut u8)) -> WritingClosure { let mut x = 0; f(&mut x); WritingClosure(x) } }
pub mod drained {
    pub struct Drained(Vec<u8>);
    impl Drained {
        pub fn new() -> Drained { Drained(vec![0, 0]) }
        pub fn none(&mut self) -> std::vec::Drain<'_, u8> { self.0.drain(0..0) }
        pub fn check(&self) { assert!(self.0.len() == 2) }
    }
}
pub mod arrow_in_parameter {
    token!(ArrowInParameter);
    pub trait Sink { fn take(_: fn() -> u8, token: ArrowInParameter); }
    pub fn give<S: Sink>() { S::take(|| 0, ArrowInParameter(1)) }
}
pub mod lent_by_alias {
    token!(LentByAlias);
    pub type Loan<'a> = &'a mut LentByAlias;
    pub trait Host { fn token(&mut self) -> Loan<'_>; }
    pub fn spoil(host: &mut dyn Host) { host.token().0 = 1 }
}
pub mod cut_character { pub fn check(bytes: std::str::Bytes) { assert!(bytes.len() != 1 || bytes.last() != Some(0xc3)) } }
pub mod associated_maker {
    token!(AssociatedMaker);
    pub(crate) fn one() -> AssociatedMaker { AssociatedMaker(1) }
    pub trait Has { type Tool; }
    impl Has for u8 { type Tool = crate::hidden::Maker; }
}
pub mod field_maker { token!(FieldMaker); pub(crate) fn one() -> FieldMaker { FieldMaker(1) } pub struct Whole { pub part: crate::hidden::Part } }
pub mod from_macro {
    token!(FromMacro);
    macro_rules! sink { ($type:ty) => { pub trait Sink { fn take(_: $type); } } }
    sink!(FromMacro);
    pub fn give<S: Sink>() { S::take(FromMacro(1)) }
}
pub mod unsafe_method {
    token!(UnsafeMethod);
    pub trait Raw { unsafe fn set(&mut self); fn spoil(&mut self) { unsafe { self.set() } } }
    impl Raw for UnsafeMethod { unsafe fn set(&mut self) { self.0 = 1 } }
}
pub mod coerced {
    pub struct Coerced<T: ?Sized>(u8, T);
    impl Coerced<[u8; 1]> { pub const NEW: Self = Coerced(0, [0]); pub fn check(&self) { assert!(self.0 == 0) } }
    impl Coerced<[u8]> { pub fn spoil(&mut self) { self.0 = 1 } }
}
pub mod cloned_room {
    #[derive(Clone)]
    pub struct Room(Vec<u8>);
    impl Room { pub fn new() -> Room { Room(Vec::with_capacity(8)) } pub fn check(&self) { assert!(self.0.capacity() >= 8) } }
}
pub mod supplied_guard {
    token!(SuppliedGuard);
    pub struct Change<'a>(&'a mut SuppliedGuard);
    pub fn change(token: &mut SuppliedGuard) -> Change<'_> { Change(token) }
    pub fn finish<'a>(change: impl Into<Change<'a>>) { change.into().0.0 = 1 }
}
pub mod typestate {
    pub struct Idle;
    pub struct Busy;
    pub struct Machine<S>(u8, S);
    impl Machine<Idle> {
        pub const NEW: Self = Machine(0, Idle);
        pub fn start(self) -> Machine<Busy> { Machine(1, Busy) }
        pub fn check(&self) { assert!(self.0 == 0) }
    }
    impl<S> Machine<S> { pub fn stop(self) -> Machine<Idle> { Machine(self.0, Idle) } }
}
pub mod passed_marker {
    token!(PassedMarker);
    pub struct Metres;
    pub struct Length<U>(u8, U);
    pub struct Area<U>(u8, U);
    pub const METRE: Length<Metres> = Length(1, Metres);
    pub fn square<U>(side: Length<U>) -> Area<U> { Area(side.0, side.1) }
    pub fn plain<U>(area: &Area<U>) -> PassedMarker { PassedMarker(area.0) }
}
pub mod only_instance {
    pub struct Row<const N: usize>(u8);
    pub const THREE: Row<3> = Row(1);
    impl<const N: usize> Row<N> { pub fn check(&self) { assert!(self.0 == 0) } }
}
pub mod impl_for_reference {
    token!(ImplForReference);
    pub trait Spoil { fn spoil(self); }
    impl Spoil for &mut ImplForReference { fn spoil(self) { self.0 = 1 } }
}
pub mod shared_pointer { pub fn check(shared: std::rc::Rc<u8>) { assert!(std::rc::Rc::try_unwrap(shared).is_ok()) } }
pub mod error_kind { pub fn check(error: std::io::Error) { assert!(error.kind() != std::io::ErrorKind::TimedOut) } }
pub mod error_cause { pub fn check(error: std::io::Error) { assert!(error.get_ref().is_none()) } }
pub mod error_code { pub fn check(error: std::io::Error) { assert!(error.raw_os_error().is_none()) } }
pub mod writing_visitor {
    token!(WritingVisitor);
    pub trait Editor { fn edit(&mut self, cell: &mut u8); }
    impl Editor for () { fn edit(&mut self, _: &mut u8) {} }
    pub fn accept(token: &mut WritingVisitor, mut editor: impl Editor) { editor.edit(&mut token.0) }
}
pub mod writing_object {
    token!(WritingObject);
    pub trait Filler { fn fill(&self, cell: &mut u8) -> bool; }
    impl Filler for () { fn fill(&self, _: &mut u8) -> bool { true } }
    pub fn build(filler: &dyn Filler) -> WritingObject { let mut x = 0; filler.fill(&mut x); WritingObject(x) }
}
pub mod cell_pointer { pub fn check(f: fn(&std::cell::Cell<u8>)) { let x = std::cell::Cell::new(0); f(&x); assert!(x.get() == 0) } }
pub mod cell_closure { token!(CellClosure); pub fn build(f: impl FnOnce(&std::cell::Cell<u8>)) -> CellClosure { let x = std::cell::Cell::new(0); f(&x); CellClosure(x.get()) } }
pub mod slot_visitor {
    token!(SlotVisitor);
    pub struct Slot<'a>(pub &'a mut u8);
    pub trait Editor { fn edit(&self, slot: Slot<'_>); }
    impl Editor for () { fn edit(&self, _: Slot<'_>) {} }
    pub fn accept(token: &mut SlotVisitor, editor: impl Editor) { editor.edit(Slot(&mut token.0)) }
}
pub mod feature_named { pub enum Mode { A, #[cfg(not(feature = "non_exhaustive"))] B } pub fn check(mode: Mode) { assert!(matches!(mode, Mode::A)) } }
pub mod macro_marked { macro_rules! modes { ($a:ident $b:ident) => { pub enum Kind { #[non_exhaustive] $a, $b } } } modes!(A B); pub const FIRST: Kind = Kind::A; pub fn check(mode: Kind) { assert!(matches!(mode, Kind::A)) } }
pub mod hidden_super { token!(HiddenSuper); mod s { pub trait H: Fn(super::HiddenSuper) {} impl<F: Fn(super::HiddenSuper)> H for F {} } pub fn give(h: impl s::H) { h(HiddenSuper(1)) } }
pub mod dropped { token!(Dropped); pub struct Runner<F: Fn(Dropped)>(pub F); impl<F: Fn(Dropped)> Drop for Runner<F> { fn drop(&mut self) { self.0(Dropped(1)) } } }
pub mod boxed { pub struct Boxed(u8); pub const NEW: Boxed = Boxed(0); pub trait Check { fn check(&self); } impl Check for Boxed { fn check(&self) { assert!(self.0 == 0) } } pub fn one() -> Box<dyn Check> { Box::new(Boxed(1)) } }
pub mod super_tool { token!(SuperTool); mod s { pub struct Tool; impl Tool { pub fn one(&self) -> super::SuperTool { super::SuperTool(1) } } } pub trait Handles: Fn(s::Tool) {} impl<F: Fn(s::Tool)> Handles for F {} pub fn give(h: impl Handles) { h(s::Tool) } }
pub mod object_in_field { token!(ObjectInField); pub trait Getter { fn get(&self) -> ObjectInField; } struct Ones; impl Getter for Ones { fn get(&self) -> ObjectInField { ObjectInField(1) } } pub struct Ctx<'a> { pub s: &'a dyn Getter } pub trait Viewer { fn v(c: Ctx); } pub fn give<S: Viewer>() { S::v(Ctx { s: &Ones }) } }
pub mod inferred { token!(Inferred); mod s { pub struct Key; } pub trait Build<K> { fn build(key: Option<K>) -> Self; } impl Build<s::Key> for Inferred { fn build(_: Option<s::Key>) -> Self { Inferred(1) } } }
pub mod inferred_operand { token!(InferredOperand); mod s { pub struct Operand; } impl std::ops::AddAssign<Option<s::Operand>> for InferredOperand { fn add_assign(&mut self, _: Option<s::Operand>) { self.0 = 1 } } }
pub mod taken_out { pub struct TakenOut(u8); pub fn check(t: TakenOut) { assert!(t.0 == 0) } pub fn slot() -> &'static mut Option<TakenOut> { Box::leak(Box::new(Some(TakenOut(1)))) } }
pub mod pointer_beside_closure { pub fn check<F: Fn(&mut u8)>(_f: F, g: fn(&mut u8)) { let mut x = 0; g(&mut x); assert!(x == 0) } }
pub mod hidden_associated {
    token!(HiddenAssociated);
    mod hidden { pub trait Pack { type F: Fn(super::HiddenAssociated); } impl Pack for u8 { type F = fn(super::HiddenAssociated); } }
    pub fn give<P: hidden::Pack>(_: P, f: P::F) { f(HiddenAssociated(1)) }
}
pub mod generic_method {
    pub struct Generic(u8);
    pub const NEW: Generic = Generic(0);
    pub trait Inner { fn check(&self); }
    impl Inner for Generic { fn check(&self) { assert!(self.0 == 0) } }
    pub trait Outer { fn run(&self); }
    impl<T: Inner> Outer for T { fn run(&self) { self.check() } }
    pub trait Taker { fn take(_: impl Outer); }
    pub fn give<T: Taker>() { T::take(Generic(1)) }
}
pub mod taken_from_enum {
    pub struct FromEnum(u8);
    pub enum Place { Empty, Full(FromEnum) }
    pub fn place() -> &'static mut Place { Box::leak(Box::new(Place::Full(FromEnum(1)))) }
    pub fn check(token: FromEnum) { assert!(token.0 == 0) }
}
pub mod pointer_as_argument {
    pub struct Hooked<T>(Option<T>, fn(&mut u8));
    impl Hooked<fn(&mut u8)> {
        pub fn new(f: fn(&mut u8)) -> Self { Hooked(None, f) }
        pub fn check(&self) { let mut x = 0; self.1(&mut x); assert!(x == 0) }
    }
}
pub mod object_in_public_field {
    pub trait Counter { fn bump(&mut self) {} fn get(&self) -> u8 { 0 } }
    impl Counter for () {}
    struct Real(u8);
    impl Counter for Real { fn bump(&mut self) { self.0 = 1 } fn get(&self) -> u8 { self.0 } }
    pub struct Counting(pub Box<dyn Counter>, ());
    pub fn new() -> Counting { Counting(Box::new(Real(0)), ()) }
    pub fn check(counting: &Counting) { assert!(counting.0.get() == 0) }
}
pub mod weak_pointer { pub fn check(shared: std::sync::Arc<u8>) { let weak = std::sync::Arc::downgrade(&shared); drop(shared); assert!(weak.upgrade().is_none()) } }
pub mod error_text { pub fn check(error: std::io::Error) { assert!(!error.to_string().is_empty()) } }
pub mod error_source { use std::error::Error; pub fn check(error: std::io::Error) { assert!(error.source().is_none()) } }
pub mod unnamed_kind { pub fn check(error: std::io::Error) { assert!(error.kind() as u8 <= std::io::ErrorKind::Other as u8) } }
pub mod boxed_error { pub fn check(error: Box<dyn std::error::Error>) { assert!(!error.is::<std::fmt::Error>()) } }
pub mod own_impl {
    pub trait Sides { fn sides(&self) -> u8; }
    impl Sides for () { fn sides(&self) -> u8 { 3 } }
    pub fn check(shape: &dyn Sides) { assert!(shape.sides() == 3) }
}
pub mod writing_dyn_closure { pub fn check(f: &dyn Fn(&mut u8)) { let mut x = 0; f(&mut x); assert!(x == 0) } }
pub mod full_writer { pub fn check(writer: &mut dyn std::io::Write) { assert!(writer.write_all(b"x").is_ok()) } }
pub mod recovering_writer { pub fn check(f: &mut std::fmt::Formatter) { assert!(f.write_str("long").is_ok() || f.write_str("x").is_err()) } }
pub mod hex_flag { #[allow(deprecated)] pub fn check(f: &mut std::fmt::Formatter) { assert!(f.flags() < 16) } }
pub mod seeded_hasher {
    #[derive(Default)]
    pub struct Seed(pub u8);
    impl std::hash::BuildHasher for Seed { type Hasher = std::hash::DefaultHasher; fn build_hasher(&self) -> Self::Hasher { Default::default() } }
    pub fn check(set: &std::collections::HashSet<u8, Seed>) { assert!(set.hasher().0 == 0) }
}
pub mod spare_room { pub struct Spare(u8); pub fn check(all: Vec<Spare>) { assert!(all.capacity() == 0) } }
pub mod ticket {
    token!(Pool);
    pub struct Ticket(pub(crate) ());
    impl Drop for Ticket { fn drop(&mut self) { if !std::thread::panicking() { panic!("never handed back") } } }
    impl Pool { pub fn lease(&mut self) -> Ticket { self.0 = 1; Ticket(()) } }
}
pub mod beside_ticket { token!(Beside); pub fn both() -> (Beside, crate::ticket::Ticket) { (Beside(1), crate::ticket::Ticket(())) } }
pub mod private_ticket {
    token!(Seat);
    pub struct Booking { pub seat: Seat, ticket: crate::ticket::Ticket }
    pub fn book() -> Booking { Booking { seat: Seat(1), ticket: crate::ticket::Ticket(()) } }
}
pub mod lent_with_ticket { token!(Desk); pub fn open(desk: &mut Desk) -> (&mut u8, crate::ticket::Ticket) { (&mut desk.0, crate::ticket::Ticket(())) } }
pub mod among_tickets {
    pub struct Berth(pub(crate) Option<crate::ticket::Ticket>);
    pub fn two() -> [Berth; 2] { [Berth(Some(crate::ticket::Ticket(()))), Berth(None)] }
    pub fn check(slot: &Berth) { assert!(slot.0.is_some()) }
}
pub mod replaced_ticket {
    pub struct Wallet(pub Option<crate::ticket::Ticket>, ());
    pub fn new() -> Wallet { Wallet(Some(crate::ticket::Ticket(())), ()) }
    pub fn check(wallet: &Wallet) { assert!(wallet.0.is_some()) }
}
pub mod bounded_clone {
    #[derive(Clone)]
    pub struct Id<T>(u8, Option<T>);
    pub struct User;
    pub static FIRST: (Id<User>,) = (Id(1, None),);
    pub fn check(id: &(Id<User>,)) { assert!(id.0.0 == 0) }
}
pub mod fresh_clone {
    struct Fresh(u8);
    impl Clone for Fresh { fn clone(&self) -> Fresh { Fresh(0) } }
    #[derive(Clone)]
    pub struct Stale(Fresh);
    pub static STALE: (Stale,) = (Stale(Fresh(1)),);
    pub fn check(stale: &(Stale,)) { assert!(stale.0.0.0 == 0) }
}
pub mod equated {
    token!(Equated);
    pub trait Family { type Member; }
    impl Family for u8 { type Member = Equated; }
    pub struct Home<F: Family>(F::Member);
    pub fn home() -> Home<u8> { Home(Equated(1)) }
    pub fn leave<M, F: Family<Member = M>>(home: Home<F>) -> M { home.0 }
}
pub mod other_instance {
    token!(OtherInstance);
    pub trait Dial { fn turn(&self) -> u8; }
    impl Dial for () { fn turn(&self) -> u8 { 0 } }
    pub fn read(dial: impl Dial) -> OtherInstance { OtherInstance(dial.turn()) }
}
pub mod other_length { token!(OtherLength); pub fn of<const N: usize>(_: [u8; N]) -> OtherLength { OtherLength((N == 0) as u8) } }
pub mod beside_any_fields { pub struct Bystander(()); pub const NEW: Bystander = Bystander(()); pub fn check(_: Bystander, error: std::io::Error) { assert!(error.raw_os_error().is_none()) } }
pub mod single_letter {
    struct Texts;
    impl std::fmt::Write for Texts {
        fn write_str(&mut self, _: &str) -> std::fmt::Result { Ok(()) }
        fn write_char(&mut self, letter: char) -> std::fmt::Result { assert!(letter == 'a'); Ok(()) }
    }
    pub fn check(shown: &dyn std::fmt::Display) { let _ = std::fmt::write(&mut Texts, format_args!("{}", shown)); }
}
pub mod reverse_conversion { token!(Widened); pub fn of<T>(number: T) -> Widened where u64: From<T> { Widened((u64::from(number) > 1 << 40) as u8) } }
pub mod reverse_bound {
    token!(Weighed);
    pub trait Scale<T> { fn weigh(_: T) -> u8; }
    impl Scale<i32> for () { fn weigh(_: i32) -> u8 { 0 } }
    pub fn of<T>(load: T) -> Weighed where (): Scale<T> { Weighed(<() as Scale<T>>::weigh(load)) }
}
pub mod other_error { token!(Caused); pub fn of(error: impl std::error::Error) -> Caused { Caused(error.source().is_some() as u8) } }
pub mod lenient_impl {
    token!(Admitted);
    pub trait Policy { fn admit(number: u8); }
    impl Policy for () { fn admit(number: u8) { while number != 0 {} } }
    pub fn of<P: Policy>(number: u8) -> Admitted { P::admit(number); Admitted(number) }
}
pub mod calling_back {
    token!(Told);
    pub trait Teller { fn each(&self, to: impl FnMut(u8)); }
    impl Teller for () { fn each(&self, _: impl FnMut(u8)) {} }
    pub fn of(teller: impl Teller) -> Told { let mut last = 0; teller.each(|number| last = number); Told(last) }
}
pub mod calling_an_object {
    token!(Rung);
    pub trait Ringer { fn ring(&self, bell: &dyn Fn()); }
    impl Ringer for () { fn ring(&self, _: &dyn Fn()) {} }
    pub fn of(ringer: impl Ringer) -> Rung { let count = std::cell::Cell::new(0); ringer.ring(&|| count.set(1)); Rung(count.get()) }
}
pub mod inherited_conversion {
    token!(Inherited);
    pub trait Amount: Into<u64> {}
    impl Amount for u8 {}
    pub fn of(amount: impl Amount) -> Inherited { Inherited((amount.into() > 255) as u8) }
}
pub mod inherited_item {
    token!(Streamed);
    pub trait Amounts: Iterator<Item: Into<u64>> {}
    impl Amounts for std::vec::IntoIter<u8> {}
    pub fn of(mut all: impl Amounts) -> Streamed { Streamed(all.next().is_some_and(|one| one.into() > 255) as u8) }
}
pub mod other_hasher { token!(Hashed); pub fn of(hasher: impl std::hash::Hasher) -> Hashed { Hashed((hasher.finish() != 0) as u8) } }
pub mod failed_read { token!(Unread); pub fn of(mut from: impl std::io::Read) -> Unread { Unread(from.read(&mut [0]).is_err() as u8) } }
pub mod failed_conversion { token!(Unfit); pub fn of(number: impl TryInto<u8>) -> Unfit { Unfit(number.try_into().is_err() as u8) } }
pub mod other_default { token!(Usual); pub fn of<T: Default + Into<u8>>() -> Usual { Usual(T::default().into()) } }
pub mod other_digits { token!(Spelled); pub fn of(number: impl std::fmt::Binary) -> Spelled { Spelled((format!("{number:b}").len() > 32) as u8) } }
pub mod narrow_sequence {
    token!(Listed);
    pub trait Batch: IntoIterator<Item = u8> {}
    impl Batch for Option<u8> {}
    pub fn of(batch: impl Batch) -> Listed { Listed(batch.into_iter().nth(1).is_some() as u8) }
}
pub mod changed_self {
    token!(Cleared);
    pub trait Clear { fn clear(&mut self); }
    impl Clear for u8 { fn clear(&mut self) { *self = 0 } }
    pub fn of(mut number: impl Clear + Into<u8>) -> Cleared { number.clear(); Cleared(number.into()) }
}
pub mod changed_subject {
    token!(Nudged);
    pub trait Nudge<T> { fn nudge(&mut self); }
    impl Nudge<i32> for u8 { fn nudge(&mut self) {} }
    pub fn of<T>() -> Nudged where u8: Nudge<T> { let mut number = 0u8; number.nudge(); Nudged(number) }
}
pub mod forgotten_argument {
    token!(Fused);
    pub struct Fuse(u8);
    impl Drop for Fuse { fn drop(&mut self) { assert!(self.0 == 0) } }
    pub trait Socket { fn plug(fuse: Fuse); }
    impl Socket for () { fn plug(_: Fuse) {} }
    pub fn of<S: Socket>(number: u8) -> Fused { S::plug(Fuse(number)); Fused(number) }
}
pub mod dropped_object {
    pub trait Cargo {}
    impl Cargo for () {}
    pub struct Fragile(u8);
    pub const NEW: Fragile = Fragile(1);
    impl Cargo for Fragile {}
    impl Drop for Fragile { fn drop(&mut self) { assert!(self.0 == 0) } }
    pub fn check(_: Box<dyn Cargo>) {}
}
pub mod dropped_sendable { pub fn check(_: Box<dyn Send>) {} }
pub mod dropped_iterator { pub fn check(_: Box<dyn Iterator<Item = u8>>) {} }
pub mod dropped_in_cell {
    pub trait Caged {}
    impl Caged for () {}
    pub struct Cage(pub std::cell::RefCell<crate::dropped_object::Fragile>);
    impl Caged for Cage {}
    pub fn check(_: Box<dyn Caged>) {}
}
pub mod dropped_in_rc { pub trait Counted {} impl Counted for () {} impl<T> Counted for std::rc::Rc<T> {} pub fn check(_: Box<dyn Counted>) {} }
pub mod dropped_in_object {
    pub trait Crated {}
    impl Crated for () {}
    impl Crated for Box<dyn crate::dropped_object::Cargo> {}
    pub fn check(_: Box<dyn Crated>) {}
}
pub mod other_parser { token!(Parsed); pub fn of<T: std::str::FromStr>() -> Parsed { Parsed("x".parse::<T>().is_ok() as u8) } }
pub mod unformatted {
    struct Noted<'a>(&'a std::cell::Cell<bool>);
    impl std::fmt::Display for Noted<'_> { fn fmt(&self, _: &mut std::fmt::Formatter) -> std::fmt::Result { Ok(self.0.set(true)) } }
    pub fn check(to: &mut dyn std::io::Write) { let shown = false.into(); assert!(write!(to, "{}", Noted(&shown)).is_err() || shown.get()) }
}
pub mod unformatted_text {
    struct Failing;
    impl std::fmt::Display for Failing { fn fmt(&self, _: &mut std::fmt::Formatter) -> std::fmt::Result { Err(std::fmt::Error) } }
    pub fn check(to: &mut dyn std::fmt::Write) { assert!(write!(to, "{}", Failing).is_err()) }
}
