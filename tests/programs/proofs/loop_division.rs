// expect: safe
// Division by repeated subtraction.
fn check(a: i32, b: i32) {
    if a < 0 || b <= 0 {
        return;
    }
    let (mut q, mut r) = (0, a);
    while r >= b {
        r -= b;
        q += 1;
    }
    assert!(a == q * b + r && 0 <= r && r < b);
}
