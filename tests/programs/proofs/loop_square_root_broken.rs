// expect: unsafe
// Odd numbers sum to squares.
fn check(n: i32) {
    if n < 0 {
        return;
    }
    let (mut a, mut s, mut t) = (0, 1, 1);
    while s < n {
        a += 1;
        t += 2;
        s += t;
    }
    assert!(a * a <= n && n < (a + 1) * (a + 1));
}
