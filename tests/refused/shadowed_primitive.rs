// expect: error
// 3:1: error[R0109]: the name `u8` cannot be told from the one that Rust provides
struct u8;
fn main() {}
