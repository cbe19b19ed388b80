// expect: unsafe
fn check(n: i32) {
    let mut count = 0;
    for _ in 0..n { count += 1; }
    assert!(n < 0 || count == n);
    for i in 0..=n { assert!(i > 0); }
}
