// expect: unsafe
// One recursion takes two steps at a time.
fn one(n: i32) -> i32 {
    if n <= 0 {
        0
    } else {
        one(n - 1) + 3
    }
}
fn two(n: i32) -> i32 {
    if n <= 0 {
        0
    } else if n == 1 {
        2
    } else {
        two(n - 2) + 6
    }
}
fn check(n: i32) {
    assert!(one(n) == two(n));
}
