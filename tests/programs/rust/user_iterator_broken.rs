// expect: unsafe
struct Countdown(u32);
impl Iterator for Countdown {
    type Item = u32;
    fn next(&mut self) -> Option<u32> {
        self.0 = self.0.checked_sub(1)?;
        Some(self.0)
    }
}
fn check(n: u32) {
    for left in Countdown(n) { assert!(left < n); }
    assert!(Countdown(3).map(|x| x + 1).sum::<u32>() == 3);
}
