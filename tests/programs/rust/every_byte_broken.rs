// expect: unsafe
// No prover follows this loop, but there are only 256 runs.
fn settles(start: u8) {
    let (mut n, mut steps) = (start as u64 + 1, 0);
    while n != 1 {
        n = if n % 2 == 0 { n / 2 } else { 3 * n + 1 };
        steps += 1;
    }
    assert!(steps < 127);
}
