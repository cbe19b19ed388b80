// expect: error
// 3:1: error[R0111]: an arbitrary value of type `fn() -> u8` is not supported
fn check(f: fn() -> u8) { assert!(f() == 0) }
