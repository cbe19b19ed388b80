// expect: unsafe
// The fold has a parameter.
enum List {
    Cons(i32, Box<List>),
    Nil,
}
use List::*;
fn count(xs: &List, v: i32) -> i32 {
    match xs {
        Cons(x, rest) => count(rest, v) + if *x == v { 1 } else { 0 },
        Nil => 0,
    }
}
fn insert(xs: &mut List, v: i32) {
    match xs {
        Cons(x, rest) if *x < v => insert(rest, v),
        _ => {
            let old = std::mem::replace(xs, Nil);
            *xs = Cons(v + 1, Box::new(old));
        }
    }
}
fn check(mut xs: List, v: i32) {
    let before = count(&xs, v);
    insert(&mut xs, v);
    assert!(count(&xs, v) == before + 1);
}
