// expect: safe
// Dealing a list into two keeps every cell.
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
fn deal(xs: List) -> (List, List) {
    match xs {
        Cons(x, rest) => {
            let (a, b) = deal(*rest);
            (Cons(x, Box::new(b)), a)
        }
        Nil => (Nil, Nil),
    }
}
fn check(xs: List) {
    let n = len(&xs);
    let (a, b) = deal(xs);
    let (p, q) = (len(&a), len(&b));
    assert!(p + q == n && q <= p && p <= q + 1);
}
