// expect: error
// 3:1: error[R0104]: a program must be one file, and this refers to another
include!("/dev/zero");
fn main() {}
