// expect: error
// 3:53: error[R0113]: a type grows past the limit of 10,000 parts
fn double<T: Copy>(x: T, n: u8) { if n > 0 { double((x, x), n - 1) } }
fn main() { double(1, 2) }
