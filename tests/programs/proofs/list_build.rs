// expect: safe
// A loop builds the list.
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
fn check(n: i32) {
    let mut xs = Nil;
    let mut i = 0;
    while i < n {
        xs = Cons(2, Box::new(xs));
        i += 1;
    }
    assert!(n < 0 || total(&xs) == 2 * n && len(&xs) == n);
}
