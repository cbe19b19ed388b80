// expect: unsafe
fn check(n: u32) {
    for i in (0..n).rev() { assert!(i < n); }
    for i in (0..n).step_by(3) { assert!(i % 2 == 0); }
}
