// expect: safe
// A run that overflows is no failure, and does not go on with a wrapped value either.
fn check(n: u8) {
    let next = n + 1;
    assert!(next > n);
}
