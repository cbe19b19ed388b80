// expect: unsafe
fn check(n: u16) {
    assert!((n & 0xFF00) >> 8 == n / 256);
    assert!((n | 1) & 1 == 1 && !n == u16::MAX - n);
    assert!((n << 1) & 2 == 0);
}
