// expect: unsafe
// No fold in the program: generic measures must do.
enum List {
    Cons(i32, Box<List>),
    Nil,
}
use List::*;
fn count(mut xs: &List) -> i32 {
    let mut n = 0;
    while let Cons(_, rest) = xs {
        n += 1;
        xs = rest;
    }
    n
}
fn push_back(mut xs: &mut List, x: i32) {
    while let Cons(_, rest) = xs {
        xs = rest;
    }
    *xs = if x == 9 { Nil } else { Cons(x, Box::new(Nil)) };
}
fn check(mut xs: List, x: i32) {
    let n = count(&xs);
    push_back(&mut xs, x);
    assert!(count(&xs) == n + 1);
}
