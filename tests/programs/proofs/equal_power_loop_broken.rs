// expect: unsafe
// The recursion has a parameter that stays.
fn power(base: i64, n: i64) -> i64 {
    if n == 0 {
        1
    } else {
        base * power(base, n - 1)
    }
}
fn check(base: i64, n: i64) {
    if n < 0 {
        return;
    }
    let (mut i, mut p) = (1, 1);
    while i < n {
        p *= base;
        i += 1;
    }
    assert!(p == power(base, n));
}
