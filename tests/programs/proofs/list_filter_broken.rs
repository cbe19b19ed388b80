// expect: unsafe
// Removing negative cells never lowers the sum.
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
fn keep_positive(xs: List) -> List {
    match xs {
        Cons(x, rest) => {
            if x >= 0 {
                Cons(x, Box::new(keep_positive(*rest)))
            } else {
                keep_positive(*rest)
            }
        }
        Nil => Nil,
    }
}
fn check(xs: List) {
    let (n, s) = (len(&xs), total(&xs));
    let ys = keep_positive(xs);
    assert!(len(&ys) <= n && total(&ys) >= s && total(&ys) >= len(&ys));
}
