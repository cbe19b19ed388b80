// expect: safe
// A fold and a loop over the same list.
enum List {
    Cons(i32, Box<List>),
    Nil,
}
use List::*;
fn hash(xs: &List, h: i32) -> i32 {
    match xs {
        Cons(x, rest) => hash(rest, 3 * h + *x),
        Nil => h,
    }
}
fn looped(mut xs: &List) -> i32 {
    let mut h = 7;
    while let Cons(x, rest) = xs {
        h = *x + h * 3;
        xs = rest;
    }
    h
}
fn check(xs: List) {
    assert!(hash(&xs, 7) == looped(&xs));
}
