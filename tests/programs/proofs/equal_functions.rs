// expect: safe
// Two names for one function.
fn steps(n: i32) -> i32 {
    if n <= 1 {
        0
    } else if n % 2 == 0 {
        steps(n / 2) + 1
    } else {
        steps(3 * n + 1) + 1
    }
}
fn hops(k: i32) -> i32 {
    if k <= 1 {
        0
    } else if k % 2 == 0 {
        1 + hops(k / 2)
    } else {
        1 + hops(k * 3 + 1)
    }
}
fn check(n: i32) {
    assert!(steps(n) == hops(n));
}
