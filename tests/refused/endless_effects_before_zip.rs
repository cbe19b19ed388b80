// expect: error
// 3:59: error[R0107]: this `zip` is not supported, since Rust leaves open how far it runs the `repeat_with` before it
fn main() { std::iter::repeat_with(|| panic!()).zip(0..0).count(); }
