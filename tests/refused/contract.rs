// expect: error
// 4:1: error[R0107]: the attribute `kani::requires` is not supported
#[kani::requires(n > 0)]
fn check(n: u8) { assert!(n > 0) }
