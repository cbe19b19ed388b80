// expect: unsafe
struct Counter(i32);
impl Counter { fn add(&mut self, n: i32) -> i32 { self.0 += n; self.0 } }
impl std::ops::SubAssign<i32> for Counter { fn sub_assign(&mut self, n: i32) { self.0 -= n } }
fn grow(c: &mut Box<Counter>) -> i32 { c.add(if c.0 < 0 { return c.0 } else { c.0 }) }
fn check(start: i32) {
    let mut c = Box::new(Counter(start));
    assert!(grow(&mut c) == if start < 0 { start } else { 2 * start });
    *c -= c.0 - 1;
    assert!(c.0 == 0);
}
