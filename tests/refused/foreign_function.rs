// expect: error
// 5:14: error[R0107]: `abs` has no body in this program
extern "C" { fn abs(n: i32) -> i32; }
fn main() {
    unsafe { abs(1) };
}
