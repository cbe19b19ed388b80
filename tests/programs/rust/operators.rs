// expect: safe
use std::ops::{Add, AddAssign, Neg};
#[derive(Clone, Copy, PartialEq)]
struct V(i32, i32);
impl Add for V { type Output = V; fn add(self, o: V) -> V { V(&self.0 + o.0, self.1 + &o.1) } }
impl Neg for V { type Output = V; fn neg(self) -> V { V(-self.0, -self.1) } }
impl AddAssign for V { fn add_assign(&mut self, o: V) { *self = *self + o } }
fn double<T: Add<Output = T> + Copy>(x: T) -> T { x + x }
fn check(mut v: V) {
    v += -double(v) + v;
    assert!(v == V(double(0), 0));
}
