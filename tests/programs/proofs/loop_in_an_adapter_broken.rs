// expect: unsafe
// The loop inside `filter` has helpers around it, which must be unfolded for the invariant to be simple.
fn check(n: u32) {
    let s: u32 = (0..n).filter(|x| x % 2 == 0).map(|_| 2).sum();
    assert!(s > n);
}
