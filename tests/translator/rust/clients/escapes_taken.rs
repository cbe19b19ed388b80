//! How a caller makes each `check` of `escapes.rs` panic.

use my_lib::*;

macro_rules! escapes { ($($module:ident $body:block)*) => { $(
    #[test]
    #[should_panic(expected = "assertion failed")]
    fn $module() { use my_lib::$module::*; $body }
)* } }

struct Mine<T>(T);
impl From<subject::Subject> for Mine<subject::Subject> { fn from(x: subject::Subject) -> Self { Mine(x) } }
impl associated_bound::Host for Mine<()> { type Out = associated_bound::AssociatedBound; }
impl host::Keeper for Mine<host::Host> { fn token(&mut self) -> &mut host::Host { &mut self.0 } }
impl lent_by_alias::Host for Mine<lent_by_alias::LentByAlias> { fn token(&mut self) -> lent_by_alias::Loan<'_> { &mut self.0 } }
impl object_in_trait::Visitor for Mine<()> { fn visit<S: object_in_trait::Source>(source: S) { source.get().check() } }
impl arrow_in_parameter::Sink for Mine<()> { fn take(_: fn() -> u8, token: arrow_in_parameter::ArrowInParameter) { token.check() } }
impl from_macro::Sink for Mine<()> { fn take(token: from_macro::FromMacro) { token.check() } }
impl writing_visitor::Editor for Mine<()> { fn edit(&mut self, cell: &mut u8) { *cell = 1 } }
impl writing_object::Filler for Mine<()> { fn fill(&self, cell: &mut u8) -> bool { *cell = 1; true } }
impl slot_visitor::Editor for Mine<()> { fn edit(&self, slot: slot_visitor::Slot) { *slot.0 = 1 } }
impl object_in_field::Viewer for Mine<()> { fn v(context: object_in_field::Ctx) { context.s.get().check() } }
impl generic_method::Taker for Mine<()> { fn take(value: impl generic_method::Outer) { value.run() } }
impl other_instance::Dial for Mine<()> { fn turn(&self) -> u8 { 1 } }
impl reverse_bound::Scale<Mine<()>> for () { fn weigh(_: Mine<()>) -> u8 { 1 } }
impl lenient_impl::Policy for Mine<()> { fn admit(_: u8) {} }
impl calling_back::Teller for Mine<()> { fn each(&self, mut to: impl FnMut(u8)) { to(1) } }
impl calling_an_object::Ringer for Mine<()> { fn ring(&self, bell: &dyn Fn()) { bell() } }
impl inherited_conversion::Amount for Mine<u64> {}
impl From<Mine<u64>> for u64 { fn from(mine: Mine<u64>) -> u64 { mine.0 } }
impl inherited_item::Amounts for Mine<u64> {}
impl Iterator for Mine<u64> { type Item = u64; fn next(&mut self) -> Option<u64> { Some(self.0) } }
impl narrow_sequence::Batch for Mine<[u8; 2]> {}
impl IntoIterator for Mine<[u8; 2]> { type Item = u8; type IntoIter = std::array::IntoIter<u8, 2>; fn into_iter(self) -> Self::IntoIter { self.0.into_iter() } }
impl changed_self::Clear for Mine<u8> { fn clear(&mut self) {} }
impl From<Mine<u8>> for u8 { fn from(mine: Mine<u8>) -> u8 { mine.0 } }
impl changed_subject::Nudge<Mine<()>> for u8 { fn nudge(&mut self) { *self = 1 } }
impl forgotten_argument::Socket for Mine<()> { fn plug(fuse: forgotten_argument::Fuse) { std::mem::forget(fuse) } }
impl std::fmt::Write for Mine<()> { fn write_str(&mut self, _: &str) -> std::fmt::Result { Ok(()) } fn write_fmt(&mut self, _: std::fmt::Arguments) -> std::fmt::Result { Ok(()) } }
impl own_impl::Sides for Mine<()> { fn sides(&self) -> u8 { 0 } }
impl std::fmt::Write for Mine<usize> { fn write_str(&mut self, text: &str) -> std::fmt::Result { if text.len() > self.0 { Err(std::fmt::Error) } else { Ok(()) } } }
impl std::fmt::Debug for Mine<fn(&mut std::fmt::Formatter)> { fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result { Ok(self.0(f)) } }
impl std::fmt::Debug for Mine<()> { fn fmt(&self, _: &mut std::fmt::Formatter) -> std::fmt::Result { Ok(()) } }
impl std::fmt::Display for Mine<()> { fn fmt(&self, _: &mut std::fmt::Formatter) -> std::fmt::Result { Ok(()) } }
impl std::error::Error for Mine<()> { fn source(&self) -> Option<&(dyn std::error::Error + 'static)> { Some(&std::fmt::Error) } }

escapes! {
    unnamed_default { let mut blank = new(); blank.check(); blank = Default::default(); blank.check() }
    aliased_enum { check(Alias::B) }
    globbed_variants { check(D) }
    one_variant { check(F) }
    associated_enum { check(<u8 as Has>::Kind::H) }
    in_unnamed { if let Alias::Some(token) = one() { token.check() } }
    maybe_exhaustive { check(Mode::B) }
    copied { check(ONE) }
    subject { give::<Mine<Subject>>().0.check() }
    supertrait { give(&|token: Supertrait| token.check()) }
    associated_bound { give::<Mine<()>>().check() }
    host { let mut mine = Mine(Host::NEW); spoil(&mut mine); mine.0.check() }
    destructor { let mut token = Destructor::NEW; drop(Spoiler(&mut token)); token.check() }
    constructor { all().for_each(|token| token.check()) }
    provided_constant { u8::ONE.check() }
    provided_sealed { fn get<T: Open>() -> ProvidedSealed { T::one() } get::<u8>().check() }
    in_cell { let cell = InCell::NEW.into(); spoil(&cell); cell.into_inner().check() }
    in_wrapper { let mut token = InWrapper::NEW; spoil(lend(&mut token)); token.check() }
    in_callback { fire(&callback(|token| token.check())) }
    object_in_callback { with(|source| source.get().check()) }
    object_in_trait { with::<Mine<()>>() }
    cell_in_object { let token = CellInObject::new(); token.bump(); token.check() }
    chained_guard { let mut token = ChainedGuard::NEW; edit(&mut token).arm().commit(); token.check() }
    kept_in_option { let (mut token, mut out) = (KeptInOption::NEW, None); lend(&mut token, Some(&mut out)); *out.unwrap() = 1; token.check() }
    kept_in_closure { let mut token = KeptInClosure::NEW; { let mut hook = Hook::new(); hook.set(&mut token); hook.fire() } token.check() }
    writing_pointer { check(|x| *x = 1) }
    writing_closure { build(|x| *x = 1).check() }
    drained { let mut token = Drained::new(); std::mem::forget(token.none()); token.check() }
    arrow_in_parameter { give::<Mine<()>>() }
    lent_by_alias { let mut mine = Mine(LentByAlias::NEW); spoil(&mut mine); mine.0.check() }
    associated_maker { <u8 as Has>::Tool::one().check() }
    field_maker { Whole { part: Default::default() }.part.one().check() }
    from_macro { give::<Mine<()>>() }
    unsafe_method { let mut token = UnsafeMethod::NEW; token.spoil(); token.check() }
    coerced { let mut token = Coerced::NEW; Coerced::<[u8]>::spoil(&mut token); token.check() }
    cloned_room { Room::new().clone().check() }
    supplied_guard { let mut token = SuppliedGuard::NEW; finish(change(&mut token)); token.check() }
    typestate { Machine::NEW.start().stop().check() }
    passed_marker { plain(&square(METRE)).check() }
    only_instance { THREE.check() }
    impl_for_reference { let mut token = ImplForReference::NEW; token.spoil(); token.check() }
    shared_pointer { let shared = std::rc::Rc::new(0); check(shared.clone()) }
    error_kind { check(std::io::ErrorKind::TimedOut.into()) }
    error_cause { check(std::io::Error::other("")) }
    error_code { check(std::io::Error::from_raw_os_error(2)) }
    writing_visitor { let mut token = WritingVisitor::NEW; accept(&mut token, Mine(())); token.check() }
    writing_object { build(&Mine(())).check() }
    cut_character { let mut bytes = "é".bytes(); bytes.next_back(); check(bytes) }
    cell_pointer { check(|x| x.set(1)) }
    cell_closure { build(|x| x.set(1)).check() }
    slot_visitor { let mut token = SlotVisitor::NEW; accept(&mut token, Mine(())); token.check() }
    feature_named { check(Mode::B) }
    macro_marked { check(Kind::B) }
    hidden_super { give(|token: HiddenSuper| token.check()) }
    dropped { drop(Runner(|token: Dropped| token.check())) }
    boxed { one().check() }
    super_tool { give(|tool| tool.one().check()) }
    object_in_field { give::<Mine<()>>() }
    inferred { Inferred::build(None).check() }
    inferred_operand { let mut token = InferredOperand::NEW; token += None; token.check() }
    taken_out { check(slot().take().unwrap()) }
    pointer_beside_closure { check(|_| (), |x| *x = 1) }
    hidden_associated { give(0, |token| token.check()) }
    generic_method { give::<Mine<()>>() }
    pointer_as_argument { Hooked::new(|x| *x = 1).check() }
    object_in_public_field { let mut counting = new(); counting.0.bump(); check(&counting) }
    weak_pointer { let shared = std::sync::Arc::new(0); check(shared.clone()) }
    taken_from_enum { if let Place::Full(token) = std::mem::replace(place(), Place::Empty) { check(token) } }
    error_text { check(std::io::Error::other("")) }
    error_source { check(std::io::Error::other(Mine(()))) }
    unnamed_kind { check(std::io::Error::from_raw_os_error(i32::MAX)) }
    boxed_error { check(Box::new(std::fmt::Error)) }
    own_impl { check(&Mine(())) }
    writing_dyn_closure { check(&|x| *x = 1) }
    full_writer { check(&mut &mut [][..]) }
    recovering_writer { let _ = std::fmt::write(&mut Mine(1usize), format_args!("{:?}", Mine(check as fn(&mut std::fmt::Formatter)))); }
    hex_flag { let _ = format!("{:x?}", Mine(check as fn(&mut std::fmt::Formatter))); }
    seeded_hasher { check(&std::collections::HashSet::with_hasher(Seed(1))) }
    spare_room { check(Vec::with_capacity(1)) }
    ticket { let mut pool = Pool::NEW; let _ticket = pool.lease(); pool.check() }
    beside_ticket { let (token, _ticket) = both(); token.check() }
    private_ticket { book().seat.check() }
    lent_with_ticket { let mut desk = Desk::NEW; let (cell, _ticket) = open(&mut desk); *cell = 1; desk.check() }
    among_tickets { check(&two()[1]) }
    replaced_ticket { let mut wallet = new(); let _ticket = wallet.0.take(); check(&wallet) }
    bounded_clone { check(&FIRST) }
    fresh_clone { check(&STALE) }
    other_instance { read(Mine(())).check() }
    other_length { of([]).check() }
    beside_any_fields { check(NEW, std::io::Error::from_raw_os_error(2)) }
    equated { leave(home()).check() }
    single_letter { check(&'b') }
    reverse_conversion { of(u64::MAX).check() }
    reverse_bound { of(Mine(())).check() }
    other_error { of(Mine(())).check() }
    lenient_impl { of::<Mine<()>>(1).check() }
    calling_back { of(Mine(())).check() }
    calling_an_object { of(Mine(())).check() }
    inherited_conversion { of(Mine(256u64)).check() }
    inherited_item { of(Mine(256u64)).check() }
    other_hasher { of(std::hash::DefaultHasher::new()).check() }
    failed_read { of(Broken).check() }
    failed_conversion { of(256).check() }
    other_default { of::<Broken>().check() }
    other_digits { of(u64::MAX).check() }
    narrow_sequence { of(Mine([0u8; 2])).check() }
    changed_self { of(Mine(1u8)).check() }
    changed_subject { of::<Mine<()>>().check() }
    forgotten_argument { of::<Mine<()>>(1).check() }
    dropped_object { check(Box::new(NEW)) }
    dropped_sendable { check(Box::new(my_lib::dropped_object::NEW)) }
    dropped_iterator { check(Box::new(vec![my_lib::dropped_object::NEW].into_iter().map(|_| 0))) }
    dropped_in_cell { check(Box::new(Cage(my_lib::dropped_object::NEW.into()))) }
    dropped_in_rc { check(Box::new(std::rc::Rc::new(my_lib::dropped_object::NEW))) }
    dropped_in_object { check(Box::new(Box::new(my_lib::dropped_object::NEW) as Box<dyn my_lib::dropped_object::Cargo>)) }
    other_parser { of::<String>().check() }
    unformatted { check(&mut std::io::sink()) }
    unformatted_text { check(&mut Mine(())) }
}

#[derive(Default)]
struct Broken;
impl std::io::Read for Broken { fn read(&mut self, _: &mut [u8]) -> std::io::Result<usize> { Err(std::io::ErrorKind::Other.into()) } }
impl From<Broken> for u8 { fn from(_: Broken) -> u8 { 1 } }
