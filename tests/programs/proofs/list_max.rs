// expect: safe
// The maximum bounds the head, and grows with every cell.
enum List {
    Cons(i32, Box<List>),
    Nil,
}
use List::*;
fn largest(xs: &List) -> i32 {
    match xs {
        Cons(x, rest) => {
            let m = largest(rest);
            if *x > m {
                *x
            } else {
                m
            }
        }
        Nil => 0,
    }
}
fn bump(xs: &mut List) {
    if let Cons(x, rest) = xs {
        *x += 1;
        bump(rest);
    }
}
fn check(mut xs: List) {
    let m = largest(&xs);
    bump(&mut xs);
    let n = largest(&xs);
    assert!(m <= n && n <= m + 1);
}
