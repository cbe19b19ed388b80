// expect: unsafe
// Multiplication by repeated addition.
fn times(a: i32, b: i32) -> i32 {
    let (mut left, mut p) = (b, 0);
    while left > 1 {
        p += a;
        left -= 1;
    }
    p
}
fn check(a: i32, b: i32) {
    if b >= 0 {
        assert!(times(a, b) == a * b);
    }
}
