// expect: safe
// `skip` goes through the iterator's own `nth`, and a `zip` of known lengths computes no item that it would drop.
struct Ones;
impl Iterator for Ones {
    type Item = u8;
    fn next(&mut self) -> Option<u8> { Some(1) }
    fn nth(&mut self, _: usize) -> Option<u8> { None }
}
fn check(length: u32) {
    assert!(Ones.skip(1).next().is_none());
    for _ in (0..u32::MAX).map(|n| assert!(n < length)).zip(0..length) {}
}
