// expect: safe
// Z3 prints `(error …)` for its own errors, and for this variable.
fn drift(steps: u16, error: u16) {
    let (mut left, mut sum) = (steps, 0u32);
    while left > 0 {
        sum += error as u32;
        left -= 1;
    }
    assert!(sum == steps as u32 * error as u32);
}
