// expect: error
// 6:13: error[R0105]: the raw pointer `*u8` is not supported
trait Number { fn number() -> u8; }
impl Number for *mut u8 { fn number() -> u8 { 1 } }
impl<T> Number for *const T { fn number() -> u8 { 2 } }
fn main() { <*const u8>::number(); }
