// expect: unsafe
// A loop walks a mutable reference down the list.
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
fn add_to_all(mut xs: &mut List) {
    while let Cons(x, rest) = xs {
        *x += 2;
        xs = rest;
    }
}
fn check(mut xs: List) {
    let (n, s) = (len(&xs), total(&xs));
    add_to_all(&mut xs);
    assert!(total(&xs) == s + 3 * n);
}
