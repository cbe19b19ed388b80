// expect: unsafe
// The fold looks two cells deep.
enum List {
    Cons(i32, Box<List>),
    Nil,
}
use List::*;
fn sorted(xs: &List) -> bool {
    match xs {
        Cons(x, rest) => match &**rest {
            Cons(y, _) => *x <= *y && sorted(rest),
            Nil => true,
        },
        Nil => true,
    }
}
fn insert(xs: List, v: i32) -> List {
    match xs {
        Cons(x, rest) if x < v - 1 => Cons(x, Box::new(insert(*rest, v))),
        other => Cons(v, Box::new(other)),
    }
}
fn sort(xs: List) -> List {
    match xs {
        Cons(x, rest) => insert(sort(*rest), x),
        Nil => Nil,
    }
}
fn check(xs: List) {
    assert!(sorted(&sort(xs)));
}
