// Programs whose meaning cannot be told from the names that rustc prints. Each `case_…` is held against a native run.
use std::fmt::{self, Debug, Display, Write};

trait Tag { fn tag(&self) -> i32 { 0 } }

// Overlapping impls, told apart by a bound, an alias, a default argument or a marker.
struct Wrap<A, B = u8>(A, B);
type Count = std::ffi::c_long;
impl Tag for Wrap<Count> { fn tag(&self) -> i32 { 1 } }
impl Tag for Wrap<Count, i8> { fn tag(&self) -> i32 { 2 } }
impl Tag for Wrap<u8> {}
impl<A> Tag for Option<&A> { fn tag(&self) -> i32 { 3 } }
impl Tag for Option<&[u8]> { fn tag(&self) -> i32 { 4 } }
impl Tag for *const u8 { fn tag(&self) -> i32 { 5 } }
fn case_aliases(_: i32, _: i32, _: i32) -> i32 { Wrap(0 as Count, 0u8).tag() * 100 + Wrap(0 as Count, 0i8).tag() * 10 + Wrap(0u8, 0u8).tag() }
fn case_sized(_: i32, _: i32, _: i32) -> i32 { Some(&1u8).tag() * 10 + Some(&[1u8][..]).tag() }

trait Takes { fn takes(&self) -> i32; }
impl<F: Fn(u8) -> u8> Takes for F { fn takes(&self) -> i32 { 1 } }
impl<A: Debug> Takes for fn(A, A) -> A { fn takes(&self) -> i32 { 2 } }
fn case_call_bounds(_: i32, _: i32, _: i32) -> i32 {
    let (one, two): (fn(u8) -> u8, fn(u8, u8) -> u8) = (|n| n, |n, _| n);
    one.takes() * 10 + two.takes()
}

#[derive(Clone, Copy)]
struct Metres(i32);
impl std::ops::Sub for Metres { type Output = i32; fn sub(self, other: Self) -> i32 { self.0 - other.0 } }
impl std::ops::Sub<&Metres> for Metres { type Output = i32; fn sub(self, _: &Self) -> i32 { 7 } }
fn case_default_trait_argument(a: i32, b: i32, _: i32) -> i32 { (Metres(a) - Metres(b)) * (Metres(a) - &Metres(b)) }

// Names that hide others.
mod core { pub mod settings { pub const LIMIT: i32 = 3; } pub mod cmp { pub fn min<T>(_: T, last: T) -> T { last } } }
fn case_own_core(a: i32, b: i32, _: i32) -> i32 { core::cmp::min(a, b) * core::settings::LIMIT + least(a, b) }
fn least(a: i32, b: i32) -> i32 { ::core::cmp::min(a, b) }

struct Gauge { level: i32 }
impl Gauge { fn top() -> i32 { 1 } }
fn Gauge(level: i32) -> Gauge { fn top() -> i32 { 50 } Gauge { level: level + top() } }
fn case_function_named_like_a_struct(a: i32, _: i32, _: i32) -> i32 { Gauge(a).level }
fn case_method_named_like_an_inner_function(_: i32, _: i32, _: i32) -> i32 { Gauge::top() }

struct Mul(i32, i32);
struct Not(i32);
impl Tag for Mul { fn tag(&self) -> i32 { self.0 - self.1 } }
impl Tag for Not { fn tag(&self) -> i32 { self.0 } }
impl Tag for i32 { fn tag(&self) -> i32 { 99 } }
fn product(a: i32, b: i32) -> impl Tag { Mul(a, b) }
fn negation(a: i32) -> impl Tag { Not(a) }
fn case_structs_named_like_operators(a: i32, b: i32, _: i32) -> i32 { product(a, b).tag() + negation(a).tag() }

struct U;
impl Tag for U { fn tag(&self) -> i32 { 6 } }
macro_rules! both { ($name:ident) => { fn $name<U: Tag>(given: U) -> i32 { given.tag() * 10 + crate::U.tag() } }; }
both!(both);
fn case_struct_named_like_a_parameter(a: i32, _: i32, _: i32) -> i32 { both(Not(a)) }

fn twin() -> i32 { 1 }
fn Twin() -> i32 { 2 }
fn case_names_that_differ_in_case(_: i32, _: i32, _: i32) -> i32 { twin() * 10 + Twin() }
fn case_two_inner_items_of_one_name(a: i32, _: i32, _: i32) -> i32 {
    if a > 0 { fn pick() -> i32 { 1 } pick() } else { fn pick() -> i32 { 2 } pick() }
}

// Formatting runs the user's code exactly when the real library does.
struct Loud(i32);
impl Display for Loud { fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result { write!(f, "{}", 6 / self.0) } }
impl Debug for Loud { fn fmt(&self, _: &mut fmt::Formatter) -> fmt::Result { if self.0 < 0 { Err(fmt::Error) } else { Ok(()) } } }
struct Deaf;
impl Deaf { fn write_fmt(&self, _: fmt::Arguments) {} }
fn case_text_that_is_dropped(a: i32, _: i32, _: i32) -> i32 { write!(Deaf, "{}", Loud(a)); let _: &dyn Display = &Loud(a); 1 }
fn case_text_that_is_written(a: i32, _: i32, _: i32) -> i32 { let mut text = String::new(); write!(text, "<{}>", Loud(a)).unwrap(); text.len() as i32 }
fn case_text_that_is_printed(a: i32, _: i32, _: i32) -> i32 { eprint!("{}", &&Loud(a)); 1 }
fn case_formatter_that_fails(a: i32, _: i32, _: i32) -> i32 { eprint!("{:?}", Some(Loud(a))); 1 }
fn case_width_out_of_range(a: i32, _: i32, _: i32) -> i32 { eprint!("{:.*}", a as usize, ""); 1 }

// Trait objects.
trait Shape: Tag { fn grow(&mut self, by: i32); fn finish(self: Box<Self>) -> i32 { self.tag() + 1 } }
impl Shape for Mul { fn grow(&mut self, by: i32) { self.0 += by } }
impl Shape for Not { fn grow(&mut self, by: i32) { self.0 -= by } fn finish(self: Box<Self>) -> i32 { -1 } }
impl dyn Shape { fn twice(&mut self) { self.grow(1); self.grow(1) } }
fn case_objects(a: i32, b: i32, c: i32) -> i32 {
    let (mut one, mut other) = (Mul(a, 1), Not(b));
    let chosen: &mut dyn Shape = if c > 0 { &mut one } else { &mut other };
    chosen.twice();
    let upcast: &dyn Tag = chosen;
    let seen = upcast.tag();
    let boxes: Vec<Box<dyn Shape>> = vec![Box::new(one), Box::new(other)];
    seen + boxes.into_iter().map(|shape| shape.finish()).sum::<i32>()
}
fn case_closure_objects(a: i32, b: i32, _: i32) -> i32 {
    let mut total = 0;
    let steps: [&mut dyn FnMut(i32); 2] = [&mut |n| total += n, &mut |n| assert!(n != 0)];
    for step in steps { step(a) }
    let boxed = Box::new(b);
    let last: Box<dyn FnOnce() -> i32> = Box::new(move || *boxed);
    total * last()
}

// Patterns over slices and arrays.
fn case_slice_patterns(a: i32, b: i32, c: i32) -> i32 {
    let mut items = vec![a, b, c, 4];
    items.truncate(a.unsigned_abs() as usize);
    match &mut items[..] {
        [] => {}
        [only] => *only += 1,
        [first, middle @ .., last] => { middle.reverse(); std::mem::swap(first, last) }
    }
    items.iter().fold(0, |sum, item| sum * 10 + item)
}
fn case_array_patterns(a: i32, b: i32, c: i32) -> i32 {
    let [first, rest @ ..] = [Box::new(a), Box::new(b), Box::new(c)];
    let [ref front @ .., _] = [a, b, c];
    *first * 100 + *rest[1] * 10 + front[1] + b"".len() as i32
}

// Constants.
const SQUARES: [i32; 300] = { let (mut all, mut n) = ([0; 300], 0); while n < 300 { all[n] = (n * n) as i32; n += 1 } all };
const NOTHING: Option<Box<i32>> = None;
fn case_tables(a: i32, _: i32, _: i32) -> i32 { SQUARES[a as usize] + [NOTHING; 3].iter().flatten().count() as i32 }

// A type that we don't model costs nothing while no value of it is made.
struct Later(i32, Option<std::net::TcpStream>);
fn case_unused_field(a: i32, _: i32, _: i32) -> i32 { Later(a, None).0 }

// More that is printed alike, or that we take for one type.
impl From<u8> for Not { fn from(n: u8) -> Not { const SCALE: i32 = 2; struct Step(i32); Not(Step(SCALE).0 * n as i32) } }
impl From<i8> for Not { fn from(n: i8) -> Not { const SCALE: i32 = 3; struct Step(i8, i32); Not(Step(n, SCALE).1) } }
fn case_inner_items_of_two_impls(a: i32, _: i32, _: i32) -> i32 { Not::from(a as u8).0 + Not::from(a as i8).0 }
fn case_capture_after_shadowing(a: i32, b: i32, _: i32) -> i32 {
    let pair = (a, b);
    let pair = (pair.1, 7);
    (move || pair.0 * 10 + pair.1)()
}
fn upto(end: i32) -> impl Iterator<Item = i32> { 0..end }
fn case_impl_trait_of_a_function_value(a: i32, _: i32, _: i32) -> i32 { (0..a).flat_map(upto).sum() }
struct Tail([u8]);
struct Head(u8, Tail);
fn case_wide_references(_: i32, _: i32, _: i32) -> i32 { (size_of::<&std::path::Path>() * 100 + size_of::<&Head>() + size_of::<&Mul>()) as i32 }

// Which type is behind a trait object.
trait Part: std::any::Any {}
impl Part for Mul {}
impl Part for Not {}
fn case_downcasts(a: i32, b: i32, _: i32) -> i32 {
    use std::any::{Any, TypeId};
    let part: Box<dyn Part> = if a > 0 { Box::new(Mul(a, b)) } else { Box::new(Not(b)) };
    let mut any: Box<dyn Any> = part;
    if let Some(Mul(first, _)) = any.downcast_mut() { *first += 1 }
    ((*any).type_id() == TypeId::of::<Not>()) as i32 * 100 + any.downcast::<Mul>().map_or(-1, |product| product.0)
}
fn case_pins(a: i32, b: i32, _: i32) -> i32 {
    let (mut boxed, mut local) = (Box::pin(a), std::pin::pin!(b));
    boxed.set(*local + 1);
    *local.as_mut().get_mut() *= 2;
    *boxed * 10 + *local
}

// Whether a type is `Sized` may hang on the library's.
fn case_vector_of_a_type_that_ends_without_a_model(a: i32, _: i32, _: i32) -> i32 {
    struct Entry(i32, std::path::PathBuf);
    let mut total = a;
    for entry in &Vec::<Entry>::new() { total += entry.0 }
    total
}
trait Kind { const KIND: i32; }
impl<T> Kind for T { const KIND: i32 = 1; }
impl Kind for std::cell::RefCell<[u8]> { const KIND: i32 = 2; }
impl Kind for (u8, str) { const KIND: i32 = 3; }
fn case_unsized_content(_: i32, _: i32, _: i32) -> i32 { <std::cell::RefCell<[u8]>>::KIND * 10 + <(u8, str)>::KIND }
