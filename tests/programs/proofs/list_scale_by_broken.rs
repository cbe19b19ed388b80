// expect: unsafe
// Adding a variable amount is not linear.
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
fn add(xs: &mut List, k: i32) {
    if let Cons(x, rest) = xs {
        *x += k;
        add(rest, k + 1);
    }
}
fn check(mut xs: List, k: i32) {
    let (n, s) = (len(&xs), total(&xs));
    add(&mut xs, k);
    assert!(total(&xs) == s + k * n);
}
