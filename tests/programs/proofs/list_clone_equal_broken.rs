// expect: unsafe
// Two recursions in step over the same list.
enum List {
    Cons(i32, Box<List>),
    Nil,
}
use List::*;
fn copy(xs: &List) -> List {
    match xs {
        Cons(x, rest) => Cons(*x % 100, Box::new(copy(rest))),
        Nil => Nil,
    }
}
fn same(a: &List, b: &List) -> bool {
    match (a, b) {
        (Cons(x, r), Cons(y, s)) => *x == *y && same(r, s),
        (Nil, Nil) => true,
        _ => false,
    }
}
fn check(xs: List) {
    let ys = copy(&xs);
    assert!(same(&xs, &ys));
}
