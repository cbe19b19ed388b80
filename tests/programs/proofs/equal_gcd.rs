// expect: safe
// A loop and a recursion that take the same steps.
fn gcd(a: i32, b: i32) -> i32 {
    if a == b {
        a
    } else if a > b {
        gcd(a - b, b)
    } else {
        gcd(a, b - a)
    }
}
fn euclid(mut a: i32, mut b: i32) -> i32 {
    while a != b {
        if a < b {
            b -= a;
        } else {
            a -= b;
        }
    }
    a
}
fn check(a: i32, b: i32) {
    if a > 0 && b > 0 {
        assert!(gcd(a, b) == euclid(a, b));
    }
}
