// expect: safe
// The invariant is quadratic.
fn check(n: i32) {
    if n < 0 {
        return;
    }
    let (mut i, mut s) = (0, 0);
    while i < n {
        i += 1;
        s += i;
    }
    assert!(2 * s == n * (n + 1));
}
