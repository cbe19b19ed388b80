// expect: safe
use std::mem;
fn check(mut a: i32, mut b: i32) {
    let (first, second) = (a, b);
    let (mut p, mut q) = (&mut a, &mut b);
    mem::swap(&mut p, &mut q);
    let taken = mem::take(p);
    mem::forget(p);
    let replaced = mem::replace(q, taken);
    drop(q);
    assert!(replaced == first && a == second && b == 0);
}
