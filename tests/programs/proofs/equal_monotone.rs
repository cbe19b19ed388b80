// expect: safe
// One function, on two arguments.
fn triangle(n: i32) -> i32 {
    if n <= 0 {
        0
    } else {
        n + triangle(n - 1)
    }
}
fn check(a: i32, b: i32) {
    if a <= b {
        assert!(triangle(a) <= triangle(b));
    }
}
