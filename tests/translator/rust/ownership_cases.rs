// Destructors, cells and counted pointers. Each `case_…` is held against a native run.
use std::cell::{Cell, LazyCell, OnceCell, Ref, RefCell, RefMut};
use std::mem::{self, ManuallyDrop};
use std::rc::{Rc, Weak};
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicU8, Ordering::*};
use std::sync::{Arc, LazyLock, Mutex, RwLock};

// Each destructor appends its digit to the log.
struct Noisy<'a>(&'a Cell<i32>, i32);
impl Drop for Noisy<'_> { fn drop(&mut self) { self.0.set((self.0.get() * 10 + self.1) % 100_000_000) } }
impl Clone for Noisy<'_> { fn clone(&self) -> Self { Noisy(self.0, self.1 + 1) } }
fn logged(work: impl FnOnce(&Cell<i32>)) -> i32 { let log = Cell::new(0); work(&log); log.get() }
fn consume<T>(_: T) {}

struct Pair<'a> { left: Noisy<'a>, right: Noisy<'a> }
struct Outer<'a>(Noisy<'a>, Noisy<'a>);
impl Drop for Outer<'_> { fn drop(&mut self) { Noisy(self.0.0, 9); } }
enum Choice<'a> { Neither, One(Noisy<'a>), Both(Noisy<'a>, Box<Noisy<'a>>) }

fn case_scopes(a: i32, _: i32, _: i32) -> i32 { logged(|l| {
    let _first = Noisy(l, 1);
    let _ = Noisy(l, 2);
    let _outer = Outer(Noisy(l, 3), Noisy(l, 4));
    if a > 0 { return }
    let _last = (Noisy(l, 5), [Noisy(l, 6), Noisy(l, 7)]);
}) }
fn case_moved_on_one_path(a: i32, b: i32, _: i32) -> i32 { logged(|l| {
    let (one, late);
    let two = Noisy(l, 2);
    one = Noisy(l, 1);
    if a > 0 { consume(two) }
    if b > 0 { late = Noisy(l, 3); Noisy(l, late.1 + one.1); }
}) }
fn case_moved_fields(a: i32, b: i32, _: i32) -> i32 { logged(|l| {
    let mut pair = Box::new(Pair { left: Noisy(l, 1), right: Noisy(l, 2) });
    if a > 0 { consume(pair.right); if b > 0 { pair.right = Noisy(l, 3) } }
    pair.left = Noisy(l, 4);
}) }
fn case_matches(a: i32, b: i32, _: i32) -> i32 { logged(|l| {
    let choice = if a < 0 { Choice::Neither } else if a == 0 { Choice::One(Noisy(l, 1)) } else { Choice::Both(Noisy(l, 2), Box::new(Noisy(l, 3))) };
    match choice { Choice::Both(_, boxed) if b > 0 => consume(*boxed), Choice::One(ref kept) => consume(kept.clone()), _ => {} }
    let [_, middle, rest @ ..] = [Noisy(l, 4), Noisy(l, 5), Noisy(l, 6)];
    consume(middle);
}) }
fn case_loops(a: i32, _: i32, _: i32) -> i32 { logged(|l| {
    let mut kept = Noisy(l, 9);
    for n in 0..a { let made = Noisy(l, n); if n == 1 { kept = made } else if n == 3 { break } }
}) }
fn case_closures(a: i32, _: i32, _: i32) -> i32 { logged(|l| {
    let pair = Pair { left: Noisy(l, 1), right: Noisy(l, 2) };
    let (borrows, eats) = (Noisy(l, 3), || consume(pair.left));
    let reads = move || { let _ = &borrows; };
    let once: Box<dyn FnOnce() + '_> = Box::new(reads);
    if a > 0 { once(); eats() }
    Noisy(l, 4);
}) }
fn case_skipped(a: i32, _: i32, _: i32) -> i32 { logged(|l| {
    mem::forget(Noisy(l, 1));
    Box::leak(Box::new(Noisy(l, 2)));
    let kept = ManuallyDrop::new(Noisy(l, 3));
    if a > 0 { ManuallyDrop::into_inner(kept); }
    let mut slot = Some(Noisy(l, 4));
    mem::replace(&mut slot, Some(Noisy(l, 5)));
    slot.take().map(|n| n.1);
    drop(vec![Noisy(l, 6), Noisy(l, 7)]);
}) }
struct Restore<'a>(&'a mut i32, i32);
impl Drop for Restore<'_> { fn drop(&mut self) { *self.0 += self.1 } }
fn case_guard(mut a: i32, b: i32, c: i32) -> i32 {
    { let guard = Restore(&mut a, b); *guard.0 *= 2; if c > 0 { mem::forget(guard) } }
    a
}

fn case_cells(a: i32, b: i32, _: i32) -> i32 {
    let cells = [const { Cell::new(1) }; 2];
    let (one, other) = (&cells[0], &cells[(a > 0) as usize]);
    one.set(a);
    other.swap(&Cell::new(b));
    let mut copy = cells.clone();
    *copy[0].get_mut() += 5;
    one.take() * 100 + other.get() * 10 + copy[0].replace(0) + (cells == copy) as i32
}
fn case_borrows(a: i32, b: i32, c: i32) -> i32 {
    let cell = RefCell::new((a, vec![b]));
    let reader = (a > 0).then(|| Ref::map(cell.borrow(), |pair| &pair.0));
    if b > 0 { drop(reader) }
    let mut writer = RefMut::map(cell.borrow_mut(), |pair| &mut pair.1);
    writer.push(c);
    if c < 0 { mem::forget(writer) } else { drop(writer) }
    let seen = cell.try_borrow().map_or(-1, |pair| pair.1.iter().sum());
    seen
}
fn case_once(a: i32, b: i32, _: i32) -> i32 {
    let (once, calls) = (OnceCell::new(), Cell::new(0));
    let lazy = LazyCell::new(|| calls.replace(5) + b);
    if a > 0 { once.set(*lazy).unwrap() }
    once.get_or_init(|| if a < 0 { *once.get_or_init(|| 1) } else { 2 }) * 10 + calls.get()
}

struct Node<'a> { noisy: Noisy<'a>, next: Option<Rc<RefCell<Node<'a>>>>, back: Weak<RefCell<Node<'a>>> }
fn case_counts(a: i32, b: i32, _: i32) -> i32 { logged(|l| {
    let node = |digit, next| Rc::new(RefCell::new(Node { noisy: Noisy(l, digit), next, back: Weak::new() }));
    let tail = node(1, None);
    let head = node(2, Some(tail.clone()));
    tail.borrow_mut().back = Rc::downgrade(&head);
    if a > 0 { drop(head) } else if b > 0 { tail.borrow_mut().next = Some(head) }
    Noisy(l, Rc::strong_count(&tail) as i32 + 4 * tail.borrow().back.upgrade().is_some() as i32);
}) }
fn case_unique(a: i32, b: i32, _: i32) -> i32 {
    let mut one = Rc::new(vec![a]);
    let (other, weak) = ((a > 0).then(|| one.clone()), Rc::downgrade(&one));
    Rc::make_mut(&mut one).push(b);
    Rc::get_mut(&mut one).unwrap()[0] += 1;
    let alive = weak.strong_count() as i32;
    Rc::try_unwrap(one).unwrap().iter().sum::<i32>() * 100 + other.map_or(0, |items| items.len() as i32) * 10 + alive
}
trait Count { fn bump(&mut self) -> i32; }
impl Count for Noisy<'_> { fn bump(&mut self) -> i32 { self.1 += 1; self.1 } }
impl Count for i32 { fn bump(&mut self) -> i32 { *self += 2; *self } }
fn case_shared_objects(a: i32, _: i32, _: i32) -> i32 { logged(|l| {
    let number = Rc::new(RefCell::new(1));
    let object: Rc<RefCell<dyn Count + '_>> = if a > 0 { number.clone() } else { Rc::new(RefCell::new(Noisy(l, 1))) };
    object.borrow_mut().bump();
    let (items, text): (Rc<[Noisy]>, Arc<str>) = (Rc::new([Noisy(l, 7), Noisy(l, 8)]), Arc::from("four"));
    Noisy(l, *number.borrow() + (items.len() + text.len()) as i32);
}) }

fn case_locks(a: i32, b: i32, _: i32) -> i32 {
    let (shared, table) = (Arc::new(Mutex::new(a)), RwLock::new(b));
    let held = (a > 0).then(|| shared.lock().unwrap());
    let busy = shared.clone().try_lock().is_err() as i32;
    drop(held);
    let (one, other) = (table.read().unwrap(), table.read().unwrap());
    *shared.lock().unwrap() += *one + *other + table.try_write().is_err() as i32;
    let total = *shared.lock().unwrap();
    total * 10 + busy
}
static LEVEL: AtomicI32 = AtomicI32::new(0);
static NAMES: LazyLock<Vec<i32>> = LazyLock::new(|| vec![1, 2]);
thread_local!(static DEPTH: Cell<i32> = panic!("never run"));
thread_local!(static SEEN: RefCell<i32> = const { RefCell::new(0) });
fn case_statics(a: i32, b: i32, _: i32) -> i32 {
    LEVEL.store(a, SeqCst);
    LEVEL.fetch_add(NAMES[1], Relaxed);
    DEPTH.set(b);
    SEEN.with_borrow_mut(|seen| *seen = DEPTH.get());
    let (small, flag) = (AtomicU8::new(1), AtomicBool::new(false));
    small.fetch_sub(2, AcqRel);
    flag.compare_exchange(a > 0, true, SeqCst, if b < 0 { Release } else { Acquire });
    LEVEL.load(SeqCst) * 10 + SEEN.take() + small.into_inner() as i32 * 1000 + flag.load(Relaxed) as i32 * 500
}
fn case_sizes(_: i32, _: i32, _: i32) -> i32 { (mem::size_of::<Choice>() * 100 + mem::align_of::<Pair>()) as i32 + mem::needs_drop::<Pair>() as i32 }

trait Job { fn shared(self: Rc<Self>) -> i32; fn pinned(self: std::pin::Pin<&mut Self>) -> i32; }
impl Job for i32 { fn shared(self: Rc<Self>) -> i32 { *self + Rc::strong_count(&self) as i32 } fn pinned(mut self: std::pin::Pin<&mut Self>) -> i32 { *self += 1; *self } }
trait Step: Fn(i32) -> i32 {}
impl<F: Fn(i32) -> i32> Step for F {}
fn case_receivers(a: i32, b: i32, c: i32) -> i32 {
    let (shared, mut pinned, step): (Rc<dyn Job>, std::pin::Pin<Box<dyn Job>>, &dyn Step) = (Rc::new(a), Box::pin(b), &|n| n * c);
    let any: Rc<dyn std::any::Any> = if a > 0 { Rc::new(a) } else { Rc::new(()) };
    step(shared.clone().shared() + pinned.as_mut().pinned()) + any.downcast::<i32>().map_or(0, |n| *n) + mem::align_of_val(&[1u16]) as i32
}
fn case_locks_as_text(a: i32, _: i32, _: i32) -> i32 {
    let all = (Mutex::new(a), RwLock::new(a), RefCell::new(a), Cell::new(a), OnceCell::from(a), Rc::new(a), AtomicI32::new(a));
    let _held = (a > 0).then(|| (all.0.lock(), all.1.write(), all.2.borrow_mut()));
    format!("{all:?}").bytes().fold(0, |hash, byte| (hash * 31 + byte as i32) % 1_000_003)
}
fn case_shared_text_is_a_copy(a: i32, _: i32, _: i32) -> i32 {
    let mut text = a.to_string();
    let shared: Rc<str> = Rc::from(text.as_str());
    text.clear();
    shared.len() as i32
}
struct Tail<T: ?Sized>(Cell<i32>, T);
fn case_unsized_tails(a: i32, b: i32, _: i32) -> i32 {
    let (array, boxed) = (Tail(Cell::new(0), [Cell::new(a)]), Rc::new(Tail(Cell::new(0), Box::new(b))));
    let (slice, object): (&Tail<[Cell<i32>]>, Rc<Tail<dyn std::fmt::Debug>>) = (&array, boxed.clone());
    slice.1[0].set(slice.1.len() as i32 + a);
    object.0.set(3);
    array.1[0].get() * 100 + boxed.0.get() * 10 + *boxed.1
}
