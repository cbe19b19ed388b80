use std::cell::{Cell, Ref, RefCell, RefMut};
use std::rc::{Rc, Weak};

// Destructors and looks write to one log, so its last value tells their order.
thread_local!(static LOG: Cell<i32> = Cell::new(0));
fn note(event: i32) -> i32 { LOG.set((LOG.get() * 31 + event) % 1_000_003); event }
fn consume<T>(_: T) { note(1); }

struct N(i32);
impl Drop for N { fn drop(&mut self) { note(self.0); } }
struct Duo { left: N, right: Box<N> }
struct Shell(N, Option<N>);
impl Drop for Shell { fn drop(&mut self) { note(2); self.1 = None } }
struct Guard<'a>(&'a mut i32, i32);
impl Drop for Guard<'_> { fn drop(&mut self) { *self.0 = note(*self.0 + self.1) } }

trait Look {
    fn look(&self) -> i32;
    fn finish(self: Box<Self>) -> i32 { note(3) }
}
macro_rules! looks { ($($t:ty, |$x:ident| $look:expr;)*) => { $(impl Look for $t { fn look(&self) -> i32 { let $x = self; $look } })* } }
looks! {
    N, |x| x.0;
    Duo, |x| x.left.0 + 2 * x.right.0;
    Shell, |x| x.0.0 + x.1.look();
    Guard<'_>, |x| *x.0;
    Option<N>, |x| x.as_ref().map_or(4, N::look);
    Vec<N>, |x| x.len() as i32;
    Box<dyn Look>, |x| (**x).look();
    Box<dyn FnOnce() -> i32>, |_x| 5;
    Rc<dyn Look>, |x| (**x).look() + Rc::strong_count(x) as i32;
    Rc<RefCell<N>>, |x| x.try_borrow().map_or(6, |n| n.0) + 7 * x.try_borrow_mut().is_ok() as i32 + Rc::strong_count(x) as i32;
    Weak<RefCell<N>>, |x| x.upgrade().map_or(8, |x| x.look());
    Cell<Option<N>>, |x| { let held = x.take(); let seen = held.look(); x.set(held); seen };
    Ref<'_, N>, |x| x.0;
    RefMut<'_, N>, |x| x.0;
}
