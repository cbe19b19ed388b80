// expect: error
// 7:21: error[R0109]: it is not clear which impl provides `<Option<i32> as Number>::number`
#![feature(specialization)]
trait Number { fn number(&self) -> u8; }
impl<T> Number for T { default fn number(&self) -> u8 { 1 } }
impl<T: Send> Number for Option<T> { fn number(&self) -> u8 { 2 } }
fn main() { Some(1).number(); }
