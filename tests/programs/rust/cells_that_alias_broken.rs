// expect: unsafe
use std::cell::{Cell, RefCell};
fn check(same: bool, n: u8) {
    let (one, other) = (Cell::new(0), Cell::new(0));
    let chosen = if same { &one } else { &other };
    one.set(n);
    assert!(chosen.get() == if same { n } else { 0 });
    let cell = RefCell::new(n);
    let reader = cell.borrow();
    let seen = *reader;
    if n != 7 { drop(reader) }
    *cell.borrow_mut() = seen / 2;
    assert!(*cell.borrow() <= n);
}
