// Impls that only a bound or a detail of a type tells apart. No call shows which one a constant or a type comes from,
// so we have to work it out. Each `case_…` is held against a native run, and each `doubt_…` must be refused.
use std::marker::PhantomData;

trait Number { const N: i32; }
struct Pair<A: ?Sized, B: ?Sized>(PhantomData<A>, PhantomData<B>);
impl Number for u8 { const N: i32 = 1; }
impl Number for i8 { const N: i32 = 2; }
impl Number for u16 { const N: i32 = 3; }
fn number<T: Number + ?Sized>() -> i32 { T::N }

// What is `Copy`.
trait Copied { const N: i32; }
impl<T: Copy> Copied for T { const N: i32 = 1; }
struct Moved;
impl Copied for Moved { const N: i32 = 2; }
impl Copied for &mut Moved { const N: i32 = 3; }
impl Copied for Box<Moved> { const N: i32 = 4; }
fn copied<T: Copied>(_: &T) -> i32 { T::N }
fn case_copy(a: i32, _: i32, _: i32) -> i32 { copied(&a) * 1000 + copied(&Moved) * 100 + copied(&&mut Moved) * 10 + copied(&Box::new(Moved)) }
fn case_copy_of_parts(a: i32, _: i32, _: i32) -> i32 {
    copied(&[a; 2]) + copied(&(a, &Moved)) + copied(&move || a) + copied(&PhantomData::<Moved>) + copied(&Some(a))
}

// What is `Sized`.
trait Size { const N: i32; }
impl<T> Size for T { const N: i32 = 1; }
struct Tail<T: ?Sized>(u8, T);
struct Text(str);
trait Object {}
impl Size for str { const N: i32 = 2; }
impl Size for Tail<[u8]> { const N: i32 = 3; }
impl Size for Text { const N: i32 = 4; }
impl Size for dyn Object { const N: i32 = 5; }
impl Size for std::path::Path { const N: i32 = 6; }
impl Size for std::cell::RefCell<[u8]> { const N: i32 = 7; }
impl Size for (u8, [u8]) { const N: i32 = 8; }
impl Size for std::cell::UnsafeCell<[u8]> { const N: i32 = 9; }
impl Size for std::io::BufReader<dyn std::io::Read> { const N: i32 = 10; }
impl Size for std::sync::Mutex<str> { const N: i32 = 11; }
fn size<T: Size + ?Sized>() -> i32 { T::N }
fn case_sized(_: i32, _: i32, _: i32) -> i32 { size::<Tail<u8>>() * 1000 + size::<str>() * 100 + size::<Tail<[u8]>>() * 10 + size::<Text>() }
fn case_unsized_object(_: i32, _: i32, _: i32) -> i32 { size::<dyn Object>() * 10 + size::<Box<dyn Object>>() }
fn case_unsized_path(_: i32, _: i32, _: i32) -> i32 { size::<std::path::Path>() * 10 + size::<std::path::PathBuf>() }
fn case_unsized_content(_: i32, _: i32, _: i32) -> i32 { size::<std::cell::RefCell<[u8]>>() * 100 + size::<(u8, [u8])>() * 10 + size::<std::sync::Mutex<str>>() }
fn case_unsized_without_a_model(_: i32, _: i32, _: i32) -> i32 { size::<std::cell::UnsafeCell<[u8]>>() }
fn doubt_unsized_reader(_: i32, _: i32, _: i32) -> i32 { size::<std::io::BufReader<dyn std::io::Read>>() }

// Kinds of pointers, and the never type.
impl Number for *const u8 { const N: i32 = 4; }
impl Number for *mut u8 { const N: i32 = 5; }
impl Number for fn() -> ! { const N: i32 = 6; }
impl Number for fn() { const N: i32 = 7; }
fn case_pointers(_: i32, _: i32, _: i32) -> i32 { number::<*const u8>() * 1000 + number::<*mut u8>() * 100 + number::<fn() -> !>() * 10 + number::<fn()>() }

// Const arguments: named, negative, computed and by default.
const TWO: i32 = 2;
struct Level<const L: i32 = 7>;
impl Number for Level<TWO> { const N: i32 = 1; }
impl Number for Level<-2> { const N: i32 = 2; }
impl Number for Level<{ TWO + 1 }> { const N: i32 = 3; }
impl Number for Level { const N: i32 = 4; }
fn case_const_arguments(_: i32, _: i32, _: i32) -> i32 { number::<Level<2>>() * 1000 + number::<Level<-2>>() * 100 + number::<Level<3>>() * 10 + number::<Level<7>>() }
impl<const L: i32> Level<L> { fn get() -> i32 { L } }
fn case_negative_argument_of_a_call(_: i32, _: i32, _: i32) -> i32 { Level::<-2>::get() * 10 + Level::<2>::get() }

// Constants of inherent impls.
impl<T> Pair<T, T> { const K: i32 = 1; }
impl Pair<u8, i8> { const K: i32 = 2; }
impl<T: Copy> Tail<T> { const K: i32 = 3; }
impl Tail<Moved> { const K: i32 = 4; }
fn case_inherent(_: i32, _: i32, _: i32) -> i32 { Pair::<u8, u8>::K * 1000 + Pair::<u8, i8>::K * 100 + Tail::<u8>::K * 10 + Tail::<Moved>::K }

// `Self::Name` and `T::Name`, with two traits that have such a type.
trait Left { type Part: Number; }
trait Right { type Part: Number; type Again: Number; }
trait Below: Left { type Again: Number; }
impl Left for Moved { type Part = u8; }
impl Right for Moved { type Part = i8; type Again = Self::Part; }
impl Below for Moved { type Again = Self::Part; }
fn case_own_associated_type(_: i32, _: i32, _: i32) -> i32 { number::<<Moved as Right>::Again>() * 10 + number::<<Moved as Below>::Again>() }
struct Through<T>(T);
impl<T: Below> Right for Through<T> { type Part = T::Part; type Again = u16; }
fn case_type_of_a_supertrait(_: i32, _: i32, _: i32) -> i32 { number::<<Through<Moved> as Right>::Part>() }
trait Given<T = <Self as Left>::Part>: Left { const N: i32; }
impl Given for Moved { const N: i32 = 1; }
impl Given<i8> for Moved { const N: i32 = 2; }
fn case_default_that_is_an_associated_type(_: i32, _: i32, _: i32) -> i32 { <Moved as Given>::N * 10 + <Moved as Given<i8>>::N }
trait Source { type Item: Number; }
trait Fixed: Source<Item = i8> {}
fn item<S: Source + ?Sized>() -> i32 { <S::Item as Number>::N }
fn case_types_of_objects(_: i32, _: i32, _: i32) -> i32 { item::<dyn Source<Item = u16>>() * 10 + item::<dyn Fixed>() }
impl Number for dyn Source<Item = u8> { const N: i32 = 8; }
impl Number for dyn Source<Item = i8> { const N: i32 = 9; }
fn case_objects_that_differ_in_a_type(_: i32, _: i32, _: i32) -> i32 { number::<dyn Source<Item = u8>>() * 10 + number::<dyn Source<Item = i8>>() }
trait Calls { fn call(&self) -> i32; }
impl Calls for dyn Source<Item = u8> { fn call(&self) -> i32 { 1 } }
impl Calls for dyn Source<Item = i8> { fn call(&self) -> i32 { 2 } }
impl Source for u8 { type Item = u8; }
impl Source for i8 { type Item = i8; }
fn case_calls_on_objects_that_differ_in_a_type(_: i32, _: i32, _: i32) -> i32 { (&0u8 as &dyn Source<Item = u8>).call() * 10 + (&0i8 as &dyn Source<Item = i8>).call() }

// Items inside methods, printed after the impl's types.
trait Inner { fn inner() -> i32; }
impl Inner for u8 { fn inner() -> i32 { const K: i32 = 1; K } }
impl Inner for i8 { fn inner() -> i32 { const K: i32 = 2; K } }
impl Inner for Tail<u8> { fn inner() -> i32 { const K: i32 = 3; K } }
impl Inner for Tail<i8> { fn inner() -> i32 { const K: i32 = 4; K } }
impl Inner for Moved { fn inner() -> i32 { const K: i32 = 5; K } }
impl Moved { fn inner() -> i32 { const K: i32 = 6; K } }
trait Other { fn inner() -> i32; }
impl Other for Moved { fn inner() -> i32 { const K: i32 = 7; K } }
impl Text { fn inner() -> i32 { const K: i32 = 8; K } }
fn case_inside_methods(_: i32, _: i32, _: i32) -> i32 { u8::inner() * 1000 + i8::inner() * 100 + Tail::<u8>::inner() * 10 + Tail::<i8>::inner() }
fn case_inside_methods_of_one_type(_: i32, _: i32, _: i32) -> i32 { <Moved as Inner>::inner() * 1000 + Moved::inner() * 100 + <Moved as Other>::inner() * 10 + Text::inner() }

// Parameters that are printed like something else.
fn keyword<r#dyn: Number, r#fn: Number>(_: r#dyn, other: &r#fn) -> i32 { let _: (Option<r#dyn>, &r#fn) = (None, other); r#dyn::N * 10 + r#fn::N }
fn case_parameters_named_like_keywords(_: i32, _: i32, _: i32) -> i32 { keyword(0u8, &0i8) }
impl<T: Number> Number for &T { const N: i32 = T::N + 4; }
fn keywords<r#mut: Number, r#impl: Number>() -> i32 { <&r#mut as Number>::N * 10 + r#impl::N }
fn case_more_keywords(_: i32, _: i32, _: i32) -> i32 { keywords::<u8, i8>() }
mod r#dyn { pub struct r#dyn(pub i32); pub trait r#mut { fn get(&self) -> i32; } impl r#mut for r#dyn { fn get(&self) -> i32 { self.0 } } }
fn case_items_named_like_keywords(a: i32, _: i32, _: i32) -> i32 { (&r#dyn::r#dyn(a) as &dyn r#dyn::r#mut).get() }
fn two(first: impl for<'a> Fn(&'a i32) -> i32, second: impl for<'a> Fn(&'a i32) -> i32) -> i32 { first(&1) * 10 + second(&1) }
fn case_parameters_with_binders(a: i32, b: i32, _: i32) -> i32 { two(|n| n + a, |n| n + b) }
fn of<T: Number>(_: T) -> i32 { T::N }
fn unnamed(given: impl Number) -> i32 { of(given) }
fn case_unnamed_parameter_as_an_argument(_: i32, _: i32, _: i32) -> i32 { unnamed(0u8) * 10 + unnamed(0i8) }

// We keep nothing of a function pointer but its types, and no auto traits of a trait object.
impl<T: ?Sized> Number for Pair<T, T> { const N: i32 = 1; }
impl Number for Pair<fn(), unsafe fn()> { const N: i32 = 2; }
impl Number for Pair<dyn Object, dyn Object + Send> { const N: i32 = 3; }
fn case_equal_pointers(_: i32, _: i32, _: i32) -> i32 { number::<Pair<fn(u8), fn(u8)>>() }
fn doubt_pointers_that_seem_equal(_: i32, _: i32, _: i32) -> i32 { number::<Pair<fn(), unsafe fn()>>() }
fn doubt_objects_that_seem_equal(_: i32, _: i32, _: i32) -> i32 { number::<Pair<dyn Object, dyn Object + Send>>() }
impl Pair<fn(), extern "C" fn()> { const K: i32 = 3; }
fn doubt_inherent(_: i32, _: i32, _: i32) -> i32 { Pair::<fn(), extern "C" fn()>::K }
trait Names { type It; }
impl Names for u8 { type It = fn(); }
impl Names for i8 { type It = unsafe fn(); }
impl Number for Tail<<u8 as Names>::It> { const N: i32 = 1; }
impl Number for Tail<unsafe fn()> { const N: i32 = 2; }
fn doubt_pointer_behind_an_associated_type(_: i32, _: i32, _: i32) -> i32 { number::<Tail<unsafe fn()>>() }
struct Own<T>(T);
impl TryFrom<Own<fn()>> for Own<unsafe fn()> { type Error = u8; fn try_from(_: Own<fn()>) -> Result<Self, u8> { Err(0) } }
impl Number for std::convert::Infallible { const N: i32 = 9; }
fn error<A, B: TryFrom<A>>() -> i32 where B::Error: Number { number::<B::Error>() }
fn doubt_impl_beside_the_librarys(_: i32, _: i32, _: i32) -> i32 { error::<Own<fn()>, Own<unsafe fn()>>() }
fn doubt_librarys_impl_beside_ours(_: i32, _: i32, _: i32) -> i32 { error::<Own<fn()>, Own<fn()>>() }
trait Both { const N: i32; fn both() -> i32 { 0 } }
impl Both for fn(u8) { const N: i32 = 1; fn both() -> i32 { 1 } }
impl Both for unsafe fn(u8) { const N: i32 = 2; fn both() -> i32 { 2 } }
fn doubt_constant_beside_a_call(_: i32, _: i32, _: i32) -> i32 { <fn(u8)>::both() * 10 + <unsafe fn(u8) as Both>::N }
fn doubt_two_calls(_: i32, _: i32, _: i32) -> i32 { <fn(u8)>::both() * 10 + <unsafe fn(u8)>::both() }
fn both<T: Both>() -> i32 { T::both() }
fn doubt_two_instances(_: i32, _: i32, _: i32) -> i32 { both::<fn(u8)>() * 10 + both::<unsafe fn(u8)>() }
impl Inner for fn() { fn inner() -> i32 { const K: i32 = 8; K } }
impl Inner for unsafe fn() { fn inner() -> i32 { const K: i32 = 9; K } }
fn doubt_inside_methods(_: i32, _: i32, _: i32) -> i32 { <unsafe fn()>::inner() }
trait Takes<A> { const N: i32; }
trait Callable: Fn() {}
impl<F: Fn() + ?Sized> Takes<fn()> for F { const N: i32 = 1; }
impl<F: ?Sized> Takes<unsafe fn()> for F { const N: i32 = 2; }
fn doubt_object_that_can_be_called(_: i32, _: i32, _: i32) -> i32 { <dyn Callable as Takes<fn()>>::N }

// Two of one name.
fn case_constants_in_two_blocks(_: i32, _: i32, _: i32) -> i32 { ({ const K: i32 = 1; K }) * 10 + { const K: i32 = 2; K } }
fn case_types_in_two_blocks(_: i32, _: i32, _: i32) -> i32 {
    ({ struct S; impl Number for S { const N: i32 = 1; } number::<S>() }) * 10 + { struct S; impl Number for S { const N: i32 = 2; } number::<S>() }
}
mod core { pub mod cmp { pub enum Ordering { Greater, Equal, Less } } pub mod u8 { pub const MAX: u8 = 1; } }
fn doubt_type_named_like_the_librarys(_: i32, _: i32, _: i32) -> i32 { let it = core::cmp::Ordering::Less; it as i32 }
fn doubt_constant_named_like_the_librarys(_: i32, _: i32, _: i32) -> i32 { core::u8::MAX as i32 + ::core::u8::MAX as i32 }

// Trait objects with auto traits alone.
impl Calls for dyn Send + Sync { fn call(&self) -> i32 { 3 } }
impl Calls for dyn Send { fn call(&self) -> i32 { 4 } }
fn case_auto_traits(_: i32, _: i32, _: i32) -> i32 { let boxed: Box<dyn Sync + Send> = Box::new(Moved); (&*boxed).call() }
fn doubt_auto_traits(_: i32, _: i32, _: i32) -> i32 { (&0u8 as &(dyn Send + Sync)).call() * 10 + (&0u8 as &dyn Send).call() }

// A call for one type says nothing of a member of another that looks the same.
struct Hook<F, T>(F, T);
impl<T> Hook<fn(), T> { const K: i32 = 1; fn get() -> i32 { 1 } }
impl<T> Hook<unsafe fn(), T> { fn K() -> i32 { 2 } const fn get() -> i32 { 2 } }
const GOT: i32 = Hook::<unsafe fn(), u8>::get();
fn case_inherent_call(_: i32, _: i32, _: i32) -> i32 { Hook::<fn(), u8>::get() }
fn doubt_inherent_constant_beside_a_call(_: i32, _: i32, _: i32) -> i32 { Hook::<fn(), u8>::K * 10 + Hook::<unsafe fn(), u8>::K() }
fn doubt_inherent_call_in_a_constant(_: i32, _: i32, _: i32) -> i32 { GOT * 10 + Hook::<fn(), u8>::get() }

// An alias whose parameters are called like those of the impl, but the other way round.
type First<A: Left, B: Right> = (A, B, A::Part);
impl<A: Right, B: Left + Right> Number for First<B, A> { const N: i32 = 1; }
fn case_associated_type_in_an_alias(_: i32, _: i32, _: i32) -> i32 { number::<(Moved, Moved, u8)>() }

// Types of the library's that are alike.
impl<T> Number for std::collections::HashSet<T> { const N: i32 = 1; }
impl<T> Number for std::collections::HashSet<T, Moved> { const N: i32 = 2; }
impl Number for std::num::NonZeroU8 { const N: i32 = 3; }
impl Number for std::num::NonZeroI8 { const N: i32 = 4; }
fn case_default_of_the_library(_: i32, _: i32, _: i32) -> i32 { number::<std::collections::HashSet<u8>>() * 10 + number::<std::collections::HashSet<u8, Moved>>() }
fn case_alias_of_the_library(_: i32, _: i32, _: i32) -> i32 { number::<std::num::NonZeroU8>() * 10 + number::<std::num::NonZeroI8>() }
impl Number for std::num::TryFromIntError { const N: i32 = 2; }
fn case_conversions_that_cannot_fail(_: i32, _: i32, _: i32) -> i32 {
    let errors = [error::<u16, usize>(), error::<u32, usize>(), error::<usize, u64>(), error::<u16, isize>(), error::<u8, isize>(), error::<i16, isize>(), error::<isize, i128>(), error::<usize, usize>()];
    errors.iter().fold(0, |all, digit| all * 10 + digit)
}
