// expect: safe
// Indexing below the length never reaches the end.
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
fn nth(xs: &mut List, i: i32) -> &mut i32 {
    match xs {
        Cons(x, rest) => {
            if i == 0 {
                x
            } else {
                nth(rest, i - 1)
            }
        }
        Nil => panic!("out of range"),
    }
}
fn check(mut xs: List, i: i32) {
    let n = len(&xs);
    if 0 <= i && i < n {
        *nth(&mut xs, i) = 0;
        assert!(len(&xs) == n);
    }
}
