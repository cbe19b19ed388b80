// expect: unsafe
struct Ring<const N: u32>(u32);
impl<const N: u32> Ring<N> {
    const LAST: u32 = N - 1;
    fn advance(&mut self) { self.0 = if self.0 > Self::LAST { 0 } else { self.0 + 1 } }
}
fn check(start: u32) {
    let mut ring = Ring::<{ 2 + 3 }>(start);
    ring.advance();
    assert!(ring.0 < 5);
}
