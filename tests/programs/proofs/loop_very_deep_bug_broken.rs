// expect: unsafe
// The twin fails only in round 5,000, which a long random run reaches before unrolling does.
fn check(n: u32) {
    let mut i = 0;
    while i < n {
        i += 1;
        assert!(i != 5000);
    }
}
