// expect: unsafe
// Only the least element says that no cell fails the check.
enum List {
    Cons(i32, Box<List>),
    Nil,
}
use List::*;
fn clamp(xs: &mut List) {
    if let Cons(x, rest) = xs {
        if *x < 0 {
            *x = 1;
        }
        clamp(rest);
    }
}
fn inspect(xs: &List) {
    if let Cons(x, rest) = xs {
        assert!(*x > 0);
        inspect(rest);
    }
}
fn check(mut xs: List) {
    clamp(&mut xs);
    inspect(&xs);
}
