// expect: error
// 8:5: error[R0112]: a reference is both read and reassigned while a call's arguments borrow through it
struct N(i32);
impl N { fn add(&mut self, n: i32) { self.0 += n } }
fn main() {
    let (mut a, mut b) = (N(1), N(2));
    let mut r = &mut a;
    r.add({ r = &mut b; r.0 });
}
