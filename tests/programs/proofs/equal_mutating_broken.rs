// expect: unsafe
// Two recursions that write through references.
fn up(n: i32, x: &mut i32) {
    if n > 0 {
        *x = 2 * *x + n;
        up(n - 1, x);
    }
}
fn pure(n: i32, x: i32) -> i32 {
    if n <= 0 {
        x
    } else {
        pure(n - 1, x + n + n)
    }
}
fn check(n: i32, mut x: i32) {
    let y = pure(n, x);
    up(n, &mut x);
    assert!(x == y);
}
