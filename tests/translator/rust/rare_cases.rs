// Each `case_…` takes a rare way through the lowering. A comment above it says how many results the library's open
// choices give it, or why it is refused. Otherwise it has one result. The native result must be among them.
use std::any::{Any, TypeId};
use std::borrow::{Borrow, Cow};
use std::cell::{Cell, RefCell};
use std::collections::{BinaryHeap, HashMap, HashSet};
use std::fmt::{self, Debug, Display};
use std::rc::Rc;
use std::sync::LazyLock;

fn set() -> HashSet<u8> { HashSet::from([1, 2, 3]) }
fn digits(items: impl IntoIterator<Item = u8>) -> i32 { let mut n = 0; for x in items { n = n * 10 + x as i32 } n }

// Loops whose rounds do not commute.

// 3 results
fn case_write_through_a_reference() -> i32 { let mut n = 0; let r = &mut n; for x in set() { *r = x } n as i32 }
// 3 results
fn case_write_through_two_references() -> i32 { let mut n = 0; let r = &mut &mut n; for x in set() { **r = x } n as i32 }
// 3 results
fn case_write_into_a_box() -> i32 { let mut n = (Box::new(0), 0); for x in set() { *n.0 = x } *n.0 as i32 }
// 3 results
fn case_write_to_a_capture() -> i32 { let mut n = 0; (|| for x in set() { n = x })(); n as i32 }
// 3 results
fn case_write_to_a_cell() -> i32 { let n = Cell::new(0); for x in set() { n.set(x) } n.get() as i32 }
fn case_exit_before_a_panic() -> i32 {
    fn leave(x: u8) { if cfg!(not(native)) && x == 1 { std::process::exit(0) } }
    for x in set() { leave(x); assert!(x < 2, "big") }
    0
}
// 2 results
fn case_signed_total_by_reference() -> i32 { let mut n = 126i8; for x in &HashSet::from([2i8, -2]) { n += x } n as i32 }
// 2 results
fn case_negative_constant() -> i32 { let mut n = 126i8; for x in set() { if x == 1 { n += 2 } else { n += -2 } } n as i32 }
// 2 results
fn case_signed_variable() -> i32 { let mut n = 126i8; for x in HashSet::from([2i8, -2]) { n += x } n as i32 }
// 2 results
fn case_other_operator_by_reference() -> i32 { let mut n = 20u8; for x in &HashSet::from([3u8, 7, 11]) { n %= x } n as i32 }
// 2 results
fn case_total_that_is_read() -> i32 { let mut n = 0u8; for x in set() { n += x; assert!(n != 1) } n as i32 }
// 3 results
fn case_function_that_never_returns() -> i32 {
    fn leave(x: u8) -> ! { match x { 1 => panic!("one"), 2 => panic!("two"), _ => panic!("three") } }
    for x in set() { if x > 0 { leave(x) } }
    0
}
// 3 results
fn case_iterator_with_a_second_use() -> i32 {
    let (mut items, mut n) = (set().into_iter(), 0u8);
    while let Some(x) = items.next() { n += x; items.next(); }
    n as i32
}
// 3 results
fn case_search_in_a_parameter() -> i32 {
    fn search(items: &mut impl Iterator<Item = u8>) -> bool { items.any(|x| x == 1) }
    let mut items = set().into_iter();
    search(&mut items);
    items.count() as i32
}
// 3 results
fn case_search_through_a_named_borrow() -> i32 {
    let items = &mut set().into_iter();
    items.any(|x| x == 1);
    items.count() as i32
}
// 2 results
fn case_search_that_is_made_twice() -> i32 {
    let (mut items, mut n) = (set().into_iter(), 0);
    for wanted in [1, 2] { n += items.any(|x| x == wanted) as i32 }
    n
}

// Closures that keep a state.

// 3 results
fn case_closure_with_a_captured_reference() -> i32 { let mut n = 0; set().into_iter().for_each(|x| n = x); n as i32 }
// 3 results
fn case_closure_that_calls_one_with_a_state() -> i32 {
    let mut n = 0;
    let mut note = |x| n = x;
    set().into_iter().for_each(|x| note(x));
    n as i32
}
// 3 results
fn case_closure_that_calls_an_object() -> i32 {
    let mut n = 0;
    let note: &mut dyn FnMut(u8) = &mut |x| n = x;
    set().into_iter().for_each(|x| note(x));
    n as i32
}
// 3 results
fn case_object_in_place_of_a_closure() -> i32 {
    let mut n = 0;
    set().into_iter().for_each(&mut (|x: u8| n = x) as &mut dyn FnMut(u8));
    n as i32
}
// 6 results
fn case_closure_that_lends_a_capture() -> i32 { let mut all = vec![]; set().into_iter().for_each(|x| all.push(x)); digits(all) }
// 3 results
fn case_closure_that_lends_a_captured_reference() -> i32 {
    let mut n = 0;
    let r = &mut n;
    set().into_iter().for_each(move |mut x| std::mem::swap(r, &mut x));
    n as i32
}

// Sorts that do not hide the order of their input.

// 2 results
fn case_sort_of_borrowed_and_owned() -> i32 {
    let texts = HashMap::from([(1, Cow::Borrowed("a")), (2, Cow::Owned("a".to_string()))]);
    let mut all: Vec<_> = texts.into_values().collect();
    all.sort();
    matches!(all[0], Cow::Borrowed(_)) as i32
}
// 2 results
fn case_sort_of_mutable_references() -> i32 {
    let mut map = HashMap::from([(1, 0), (2, 0)]);
    let mut all: Vec<_> = map.values_mut().collect();
    all.sort();
    *all[0] = 7;
    map[&1]
}
// 2 results
fn case_sort_of_cells() -> i32 {
    let (one, two) = (Cell::new(0), Cell::new(0));
    let mut all: Vec<_> = HashMap::from([(1, &one), (2, &two)]).into_values().collect();
    all.sort();
    all[0].set(7);
    one.get()
}
// 3 results
fn case_look_before_the_sort() -> i32 { let mut all: Vec<_> = set().into_iter().collect(); let x = all[0]; all.sort(); x as i32 }
// 3 results
fn case_change_before_the_sort() -> i32 { let mut all: Vec<_> = set().into_iter().collect(); all.pop(); all.sort(); digits(all) }
// 2 results
fn case_sort_by_a_closure_with_a_state() -> i32 {
    let (mut all, mut first): (Vec<_>, _) = (HashSet::from([1, 2]).into_iter().collect(), 0);
    all.sort_by_key(|x| { if first == 0 { first = *x } *x });
    first
}
fn case_heap_of_mutable_references() -> i32 {
    let (mut one, mut two) = (0, 0);
    *BinaryHeap::from([&mut one, &mut two]).pop().unwrap() = 7;
    one
}
// 2 results
fn case_unstable_sort_of_borrowed_and_owned() -> i32 {
    let mut all = [Cow::Borrowed("a"), Cow::Owned("a".to_string())];
    all.sort_unstable();
    matches!(all[0], Cow::Borrowed(_)) as i32
}

// Keys and equality.

#[derive(PartialEq, Eq, Hash)]
struct Key(u8, u8);
impl Borrow<u8> for Key { fn borrow(&self) -> &u8 { &self.0 } }
// refused: hash differently
fn case_key_that_borrows_as_another() -> i32 { let mut all = HashSet::new(); all.insert(Key(1, 2)); all.contains(&1) as i32 }
// refused: two pointers
fn case_one_shared_nan() -> i32 { let x = Rc::new(f64::NAN); (x == x.clone()) as i32 }
fn case_one_shared_cell_in_use() -> i32 { let x = Rc::new(RefCell::new(1)); let _held = x.borrow_mut(); (x == x.clone()) as i32 }

// Trait objects.

trait Shape { fn size(&self) -> i32; }
impl Shape for u8 { fn size(&self) -> i32 { *self as i32 } }
impl Shape for bool { fn size(&self) -> i32 { let p = &5 as *const i32; unsafe { *p } } }
struct Tail<T: ?Sized>(i32, T);
fn case_boxed_struct_that_ends_in_an_object() -> i32 { let x: Box<Tail<dyn Shape>> = Box::new(Tail(1, 2u8)); x.0 + x.1.size() }
fn case_boxed_array_as_a_slice() -> i32 { let mut x: Box<[u8]> = Box::new([1, 2, 3]); x[1] = 5; digits(x) }
// refused: coercion
fn case_mutable_struct_that_ends_in_a_slice() -> i32 { let mut x = Tail(1, [2u8]); let r: &mut Tail<[u8]> = &mut x; r.0 = 5; x.0 }
// refused: coercion
fn case_shared_struct_around_a_mutable_reference() -> i32 { let mut n = 1; let x = Tail(1, [&mut n]); let r: &Tail<[&mut i32]> = &x; *r.1[0] }
// refused: raw pointer
fn case_object_whose_method_is_refused() -> i32 { let all: [&dyn Shape; 2] = [&1u8, &true]; all[0].size() + all[1].size() }
// refused: downcast
fn case_downcast_to_an_object() -> i32 { let x: Box<dyn Send + Sync> = Box::new(1); (&x as &dyn Any).is::<Box<dyn Send>>() as i32 }
// refused: `TypeId`
fn case_identity_of_an_object() -> i32 { (TypeId::of::<dyn Debug>() == TypeId::of::<dyn Debug + Send>()) as i32 }

// Cells and statics.

// refused: `&mut`
fn case_mutable_reference_out_of_an_rc() -> i32 { let mut n = 1; *Rc::into_inner(Rc::new(&mut n)).unwrap() = 2; n }
// refused: in an `Rc`
fn case_slice_changed_in_an_rc() -> i32 { let mut x: Rc<[u8]> = Rc::new([1]); Rc::get_mut(&mut x).unwrap()[0] = 2; x[0] as i32 }
// refused: coercion
fn case_cell_of_a_slice() -> i32 { let x: &RefCell<[u8]> = &RefCell::new([1]); x.borrow_mut()[0] = 2; let n = x.borrow()[0]; n as i32 }
trait Counter: Send + Sync { fn next(&self) -> i32; }
impl Counter for std::sync::Mutex<i32> { fn next(&self) -> i32 { let mut n = self.lock().unwrap(); *n += 1; *n } }
fn case_static_object_with_a_cell() -> i32 {
    static COUNTER: LazyLock<Box<dyn Counter>> = LazyLock::new(|| Box::new(std::sync::Mutex::new(0)));
    COUNTER.next() + COUNTER.next()
}

// Constants and sizes.

mod own { pub mod u8 { pub const MAX: u8 = 7; } }
fn case_own_limit() -> i32 { own::u8::MAX as i32 + char::MAX as i32 }
const fn options() -> [Option<(u8, bool)>; 3] { let mut all = [None; 3]; all[1] = Some((4, true)); all }
fn case_table_of_enums() -> i32 { const ALL: [Option<(u8, bool)>; 3] = options(); digits(ALL.map(|x| x.map_or(1, |x| x.0 + x.1 as u8))) }
const fn pointers() -> [fn() -> i32; 2] { [|| 1, || 2] }
fn case_table_of_functions() -> i32 { const ALL: [fn() -> i32; 2] = pointers(); let other: fn() -> i32 = || 5; other() + 10 * ALL[1]() }
#[repr(align(64))]
struct Wide(u8);
enum Never {}
fn case_sizes() -> i32 {
    let all = [size_of::<Wide>(), size_of::<*const [u8]>(), size_of::<fn()>(), size_of::<&Tail<dyn Debug>>(), size_of::<&Vec<u8>>()];
    (all.iter().sum::<usize>() + 1000 * size_of::<Result<u8, (u64, Never)>>()) as i32
}
// refused: exact size
fn case_capacity_of_wide_elements() -> i32 { Vec::<Wide>::with_capacity(1 << 58).len() as i32 }
fn case_masks_of_constants() -> i32 { let x = 12; (x | 5) ^ (x & 10) ^ !3 }

// Formatting that runs the user's code.

struct Loud;
impl Display for Loud { fn fmt(&self, _: &mut fmt::Formatter) -> fmt::Result { panic!("loud") } }
fn case_object_that_panics_when_printed() -> i32 { let x: &dyn Display = &Loud; eprintln!("{x}"); 0 }
// refused: address
fn case_address_as_text() -> i32 { format!("{:p}", &1).len().min(1) as i32 }

// Captures and patterns.

struct Point { x: String, y: String, x__y: String }
fn point(n: usize) -> Point { Point { x: "a".repeat(n), y: "b".repeat(n + 1), x__y: "c".repeat(n + 2) } }
fn case_fields_of_a_shadowed_variable() -> i32 { shadowing() }
fn shadowing() -> i32 {
    let p = point(1);
    let first = move || p.x.len() + 10 * p.y.len();
    let p = point(4);
    (first() + 100 * (move || p.y.len() + 10 * p.x__y.len())()) as i32
}
// refused: captures
fn case_fields_whose_names_run_together() -> i32 {
    struct Outer { first: String, x: Point, x__y: String }
    let p = Outer { first: String::new(), x: point(1), x__y: String::new() };
    (move || p.first.len() + p.x.y.len())() as i32
}
// refused: captures
fn case_fields_of_a_macros_variables() -> i32 {
    macro_rules! with { ($n:expr, $then:expr) => {{ let p = point($n); (move || p.x.len() + p.y.len())() + $then }} }
    with!(1, with!(4, 0)) as i32
}
fn case_parts_of_two_slices() -> i32 {
    let (mut one, mut two) = ([1, 2, 3], [4, 5]);
    if let ([rest @ .., last], [first, others @ ..]) = (&mut one[..], &mut two[..]) { (rest[0], *last, others[0]) = (*first, 7, 8) }
    digits(one) * 100 + digits(two)
}
