// expect: unsafe
// The right handle has a counter of its own.
use std::cell::RefCell;
use std::rc::Rc;

fn check(rounds: u16) {
    let counter = Rc::new(RefCell::new(0u32));
    let (left, right) = (Rc::clone(&counter), Rc::new(RefCell::clone(&counter)));
    for _ in 0..rounds {
        *left.borrow_mut() += 1;
        *right.borrow_mut() += 2;
    }
    assert!(*counter.borrow() == 3 * rounds as u32);
}
