// expect: error
// 4:1: error[R0104]: a program must be one file, and this refers to another
#[path = "/dev/zero"]
mod elsewhere;
fn main() {}
