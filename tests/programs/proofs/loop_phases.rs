// expect: safe
// The loop changes its ways halfway.
fn check(n: i32) {
    if n < 0 {
        return;
    }
    let (mut x, mut y) = (0, n);
    while x < 2 * n {
        x += 1;
        if x > n {
            y += 1;
        }
    }
    assert!(y == 2 * n);
}
