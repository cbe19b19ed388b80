// expect: unsafe
// The invariant is cubic.
fn check(n: i32) {
    if n < 0 {
        return;
    }
    let (mut i, mut s) = (0, 0);
    while i < n {
        i += 1;
        s += i + i;
    }
    assert!(6 * s == n * (n + 1) * (2 * n + 1));
}
