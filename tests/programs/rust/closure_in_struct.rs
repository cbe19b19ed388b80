// expect: safe
struct Repeat<F> { action: F, times: u8 }
impl<R, F: FnMut(u8) -> R> Repeat<F> {
    fn step(&mut self) -> R { self.times += 1; (self.action)(self.times) }
}
fn check(start: i32) {
    let mut n = start;
    let mut repeat = Repeat { action: |k| { let mut add = || n += k as i32; add() }, times: 0 };
    repeat.step();
    repeat.step();
    assert!(n == start + 3);
}
