// expect: unsafe
// A loop and a recursion compute one power.
fn power(n: i32) -> i32 {
    if n <= 0 {
        1
    } else {
        2 * power(n - 1) + n
    }
}
fn looped(n: i32) -> i32 {
    let (mut i, mut p) = (0, 1);
    while i < n {
        i += 1;
        p = 2 * p + 1;
    }
    p
}
fn check(n: i32) {
    assert!(power(n) == looped(n));
}
