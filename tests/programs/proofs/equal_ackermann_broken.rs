// expect: unsafe
// Nested recursion, with the cases in another order.
fn one(m: i32, n: i32) -> i32 {
    if m <= 0 {
        n + 1
    } else if n <= 0 {
        one(m - 1, 1)
    } else {
        one(m - 1, one(m, n - 1))
    }
}
fn two(m: i32, n: i32) -> i32 {
    if m > 0 && n > 0 {
        let inner = two(m, n - 1);
        two(m - 1, inner)
    } else if m > 0 {
        two(m - 1, 2)
    } else {
        1 + n
    }
}
fn check(m: i32, n: i32) {
    assert!(one(m, n) == two(m, n));
}
