// expect: unsafe
// The invariant is quadratic.
fn check(n: i32) {
    if n < 0 {
        return;
    }
    let (mut i, mut s) = (0, 0);
    while i < n {
        s += i;
        i += 1;
    }
    assert!(2 * s == n * (n + 1));
}
