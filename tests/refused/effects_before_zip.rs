// expect: error
// 3:54: error[R0107]: this `zip` is not supported, since Rust leaves open how far it runs the `map` before it
fn main() { (0..3).map(|n| assert!(n < 2)).zip(0..2).count(); }
