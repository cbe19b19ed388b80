// expect: error
// 3:43: error[R0113]: a type is nested past the limit of 200 levels
fn nest<T>(x: T, n: u8) { if n > 0 { nest((x,), n - 1) } }
fn main() { nest(1, 2) }
