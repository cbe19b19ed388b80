// expect: error
// 7:21: error[R0109]: it is not clear which impl provides `<dyn Job as Cost>::COST`
trait Job {}
trait Cost { const COST: u8; fn spend() {} }
impl Cost for dyn Job { const COST: u8 = 1; fn spend() {} }
impl Cost for dyn Job + Send { const COST: u8 = 2; }
fn main() { assert!(<dyn Job + Send as Cost>::COST == 1) }
