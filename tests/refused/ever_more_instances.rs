// expect: error
// 5:53: error[R0113]: generic code has more than the limit of 5,000 instances
struct A<T>(T);
struct B<T>(T);
fn fork<T>(n: u8) { if n > 0 { fork::<A<T>>(n - 1); fork::<B<T>>(n - 1) } }
fn main() { fork::<()>(2) }
