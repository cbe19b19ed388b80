// expect: safe
// An accumulator moves the cells, and two folds measure them.
enum List {
    Cons(i32, Box<List>),
    Nil,
}
use List::*;
fn len(xs: &List) -> i32 {
    match xs {
        Cons(_, rest) => 1 + len(rest),
        Nil => 0,
    }
}
fn total(xs: &List) -> i32 {
    match xs {
        Cons(x, rest) => *x + total(rest),
        Nil => 0,
    }
}
fn reverse(xs: List, done: List) -> List {
    match xs {
        Cons(x, rest) => reverse(*rest, Cons(x, Box::new(done))),
        Nil => done,
    }
}
fn check(xs: List) {
    let (n, s) = (len(&xs), total(&xs));
    let ys = reverse(xs, Nil);
    assert!(len(&ys) == n && total(&ys) == s);
}
